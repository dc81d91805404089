//! The covers that one action leads to, and the test of each. Actions can be examined side by side.

use super::echelon::LARGE;
use super::fox::{Character, Stabiliser, Twist};
use super::integral;
use super::monomial::{Monomial, cyclic_cover};
use crate::algebra::{Letter, PrimeField};
use crate::budget::{Budget, Stop};
use crate::locks::lock;
use crate::model::WordPresentation;
use dehn_format::v2::Action;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Mutex;

/// The largest action on sets, as points times generators.
const MAX_EDGES: usize = 1 << 11;
/// The largest action whose own cyclic covers are looked for, likewise.
const MAX_TOWER_EDGES: usize = 1 << 10;
/// The degrees of the steps in a tower, each with the most points from which it is taken. A Betti
/// number is likeliest to come from a character with few conjugates.
const STEPS: [(u32, u32); 4] = [(2, u32::MAX), (3, u32::MAX), (5, 20), (7, 14)];
/// How many cyclic covers of each degree are tried over one action.
const COVERS: usize = 7;
/// Fewer points have a solvable group, which towers reach.
const MIN_POINTS_FOR_SETS: usize = 5;
const TICKS_PER_EDGE: u64 = 25;

pub(super) type Fingerprints = FxHashSet<u64>;

/// What one action gives. Further actions come with their fingerprints.
#[derive(Default)]
pub(super) struct Yield {
    pub(super) proof: Option<Action>,
    /// Its degree, if it is a projective line on which the image is large.
    pub(super) large_image: Option<usize>,
    pub(super) untested: Vec<(u64, Monomial)>,
    pub(super) towers: Vec<(u64, Monomial)>,
}

pub(super) struct Covers<'a> {
    presentation: &'a WordPresentation,
    relators: &'a [Vec<Letter>],
    /// For each order of a character, a large field and a root of unity.
    fields: Mutex<FxHashMap<u32, (PrimeField, u64)>>,
}

impl<'a> Covers<'a> {
    pub(super) fn new(presentation: &'a WordPresentation, relators: &'a [Vec<Letter>]) -> Self {
        Covers { presentation, relators, fields: Mutex::default() }
    }

    /// Tests an action with the characters of its shifts. It leads on to its actions on sets.
    pub(super) fn test(&self, action: Monomial, budget: &mut Budget) -> Result<Yield, Stop> {
        let mut found = Yield::default();
        let stabiliser = Stabiliser::new(self.relators, &action.maps, budget)?;
        for character in action.characters(&stabiliser) {
            // The stabiliser maps onto the diagonal matrices. Other shifts are only signs.
            if character.order == action.modulus && character.order > 2 {
                found.large_image = Some(action.points());
            }
            found.proof = self.proof(&stabiliser, &character, budget)?;
            if found.proof.is_some() {
                return Ok(found);
            }
        }
        let (points, generators) = (action.points(), action.maps.len());
        if points >= MIN_POINTS_FOR_SETS {
            let limit = MAX_EDGES / generators;
            for sets in [action.on_sets([0, 1], limit), action.on_sets([0, 1, 2], limit)] {
                let edges = sets.as_ref().map_or(limit, Monomial::points) * generators;
                budget.spend(TICKS_PER_EDGE * edges as u64)?;
                if let Some(sets) = sets {
                    found.untested.push((sets.fingerprint(budget)?, sets));
                }
            }
        }
        if points * generators <= MAX_TOWER_EDGES {
            let plain = Monomial::plain(action.maps);
            found.towers.push((plain.fingerprint(budget)?, plain));
        }
        Ok(found)
    }

    /// Tests the cyclic covers of an action, but for those that have been climbed to before.
    pub(super) fn climb(
        &self,
        action: Monomial,
        climbed: &Fingerprints,
        budget: &mut Budget,
    ) -> Result<Yield, Stop> {
        let mut found = Yield::default();
        let stabiliser = Stabiliser::new(self.relators, &action.maps, budget)?;
        let edges = action.points() * action.maps.len();
        for (prime, _) in STEPS.into_iter().filter(|(_, most)| stabiliser.graph.points() <= *most) {
            for character in stabiliser.characters(prime, COVERS, budget)? {
                if edges * prime as usize <= MAX_TOWER_EDGES {
                    let cover = Monomial::plain(cyclic_cover(&stabiliser, &character));
                    let print = cover.fingerprint(budget)?;
                    if climbed.contains(&print) || found.towers.iter().any(|it| it.0 == print) {
                        continue;
                    }
                    found.towers.push((print, cover));
                }
                found.proof = self.proof(&stabiliser, &character, budget)?;
                if found.proof.is_some() {
                    return Ok(found);
                }
            }
        }
        Ok(found)
    }

    /// The proof, if the cohomology with this twist is not 0.
    fn proof(
        &self,
        stabiliser: &Stabiliser,
        character: &Character,
        budget: &mut Budget,
    ) -> Result<Option<Action>, Stop> {
        let order = character.order.into();
        let (field, root) = *lock(&self.fields).entry(character.order).or_insert_with(|| {
            let field = PrimeField::with_roots(order, LARGE);
            (field, field.root_of_unity(order))
        });
        if stabiliser.cohomology(&Twist::new(character, field, root), budget)?.is_none() {
            return Ok(None);
        }
        integral::action(self.presentation, stabiliser, character, budget)
    }
}
