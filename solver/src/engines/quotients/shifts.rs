//! The abelianisation of a point's stabiliser (Reidemeister and Schreier), as shifts on an action.
//!
//! Each edge of the action outside a spanning tree has an unknown shift, and each relation at each
//! point is a linear equation in them. A solution in Z/m lifts the action to points × Z/m. On one
//! point this is the abelianisation of the structure itself.

use super::refuter::Refuter;
use super::trees::{edges, spanning_tree, witness};
use crate::algebra::smith::{Character, Diagonal, Row, collect, cost};
use crate::algebra::{Generator, Permutation, Word};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Maps, WordPresentation};
use dehn_format::v2::{Action, Argument};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

const TICKS_PER_EDGE: u64 = 50;
/// For each edge that a relation passes, an entry in the matrix and in its copy.
const BYTES_PER_EDGE: usize = 2 * size_of::<(u32, BigInt)>();
/// For membership, how many of the points that the subgroup fixes are tried as the base.
pub(super) const BASES: usize = 2;

/// The unknown shifts of an action in which every point is reached from point 0.
pub(super) struct Shifts<'a> {
    presentation: &'a WordPresentation,
    pub(super) maps: &'a Maps,
    /// For each letter and point, the unknown of that edge, unless it is in the tree.
    unknown: Vec<Option<u32>>,
    unknowns: usize,
    relations: Vec<Row>,
}

impl<'a> Shifts<'a> {
    pub(super) fn new(
        presentation: &'a WordPresentation,
        maps: &'a Maps,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let letters = presentation.generators as usize + presentation.roots.len();
        budget.hold(
            (BYTES_PER_EDGE * (letters + presentation.syllables())).saturating_mul(maps.points),
        )?;
        let mut unknown = vec![Some(0); letters * maps.points];
        budget.spend(TICKS_PER_EDGE * unknown.len() as u64)?;
        for (from, generator, _) in spanning_tree(&edges(maps), 0, maps.points) {
            unknown[generator.index() * maps.points + from as usize] = None;
        }
        // Each edge outside the tree is a Schreier generator.
        let mut unknowns = 0;
        for slot in unknown.iter_mut().flatten() {
            *slot = unknowns as u32;
            unknowns += 1;
        }
        let mut shifts = Shifts { presentation, maps, unknown, unknowns, relations: Vec::new() };
        for (left, right) in &presentation.relations {
            shifts.relations.extend(shifts.differences(left, right, budget)?);
        }
        for (root, body) in Generator::after(presentation.generators).zip(&presentation.roots) {
            shifts.relations.extend(shifts.differences(&Word::generator(root), body, budget)?);
        }
        Ok(shifts)
    }

    /// The abelianisation of the stabiliser.
    pub(super) fn diagonal(&self, budget: &mut Budget) -> Result<Diagonal, Stop> {
        Diagonal::new(self.unknowns, self.relations.clone(), budget)
    }

    /// The same, with the generators of a subgroup that fixes the base as further relators.
    pub(super) fn diagonal_modulo(
        &self,
        subgroup: &[Word],
        base: u32,
        budget: &mut Budget,
    ) -> Result<Diagonal, Stop> {
        let mut rows = self.relations.clone();
        for generator in subgroup {
            rows.push(collect(self.walk(generator, base, budget)?));
        }
        Diagonal::new(self.unknowns, rows, budget)
    }

    /// Answers the questions that some lift settles, given that the points alone settle none.
    /// Tells whether there was one.
    pub(super) fn refute(
        &self,
        refuter: &Refuter,
        diagonal: &Diagonal,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        if diagonal.factors.is_empty() {
            return Ok(false);
        }
        refuter.refute_each(budget, |goal, budget| {
            let action = match goal {
                Goal::Equal(left, right) => {
                    self.separate(diagonal, &self.differences(left, right, budget)?, 0, budget)?
                }
                Goal::Member(word, subgroup) => self.exclude(word, subgroup, budget)?,
                Goal::Order => self.unbounded(diagonal, budget)?,
                Goal::Index(subgroup) => self.infinite_index(subgroup, budget)?,
                Goal::SubgroupOrder(subgroup) => self.infinite_order(diagonal, subgroup, budget)?,
                Goal::Conjugate(u, v) => self.tell_classes(diagonal, [u, v], budget)?,
                Goal::Convergent | Goal::AbelianInvariants => None,
            };
            Ok(action.map(Argument::Action))
        })
    }

    /// The generators' maps on points × Z/m, where m divides the character's modulus.
    pub(super) fn lift(&self, character: &Character, m: u32) -> Vec<Permutation> {
        let lift = |(generator, map): (Generator, &Permutation)| {
            let mut lifted = Vec::new();
            for (point, image) in (0..).zip(map.iter()) {
                let shift = self.shift(character, generator, point).mod_floor(&m.into());
                let shift = shift.to_u32().unwrap_or(0);
                lifted.extend((0..m).map(|k| image * m + (k + shift) % m));
            }
            lifted.into()
        };
        Generator::after(0).zip(self.maps.of_generators()).map(lift).collect()
    }

    /// A lift in which one of the targets is not 0.
    fn separate(
        &self,
        diagonal: &Diagonal,
        targets: &[Row],
        base: u32,
        budget: &mut Budget,
    ) -> Result<Option<Action>, Stop> {
        let ticks: u64 = targets.iter().map(cost).sum();
        let mut factors: Vec<usize> = (0..diagonal.factors.len()).filter(|_| ticks > 0).collect();
        // With many factors it is cheaper to ask each target which of them sees it.
        if factors.len() > 2 * targets.len() {
            let seeing = targets.iter().map(|target| diagonal.first_factor_of(target, budget));
            factors = seeing.filter_map(Result::transpose).collect::<Result<_, _>>()?;
        }
        for factor in factors {
            budget.spend(ticks)?;
            let mut character = diagonal.character(factor, budget)?;
            if let Some(value) = targets.iter().map(|t| character.of(t)).find(|v| !v.is_zero()) {
                // A small modulus keeps the shifts to a byte each.
                let serves =
                    |m: &BigInt| character.modulus.is_multiple_of(m) && !value.is_multiple_of(m);
                character.modulus =
                    (2..64).map(BigInt::from).find(serves).unwrap_or(character.modulus);
                return Ok(Some(self.store(&character, base)));
            }
        }
        Ok(None)
    }

    /// A lift in which the subgroup fixes a point that the word moves.
    fn exclude(
        &self,
        word: &Word,
        subgroup: &[Word],
        budget: &mut Budget,
    ) -> Result<Option<Action>, Stop> {
        for base in self.maps.fixed(subgroup, budget)?.into_iter().take(BASES) {
            let diagonal = self.diagonal_modulo(subgroup, base, budget)?;
            let target = collect(self.walk(word, base, budget)?);
            if let Some(action) = self.separate(&diagonal, &[target], base, budget)? {
                return Ok(Some(action));
            }
        }
        Ok(None)
    }

    /// A lift to Z in which a closed walk has a shift.
    fn unbounded(&self, diagonal: &Diagonal, budget: &mut Budget) -> Result<Option<Action>, Stop> {
        // In a monoid the shifts may be on edges that lie on no closed walk through point 0.
        let bases = if self.presentation.is_group { 1 } else { self.maps.points as u32 };
        for factor in (0..diagonal.factors.len()).take_while(|f| diagonal.factors[*f].1.is_zero()) {
            let character = diagonal.character(factor, budget)?;
            for base in 0..bases {
                budget.spend(4 * TICKS_PER_EDGE * self.unknown.len() as u64)?;
                let shift = |generator, point| self.shift(&character, generator, point);
                if let Some(witness) = witness(self.maps, base, shift) {
                    return Ok(Some(Action {
                        witness: witness.store(),
                        ..self.store(&character, base)
                    }));
                }
            }
        }
        Ok(None)
    }

    pub(super) fn store(&self, character: &Character, base: u32) -> Action {
        let shift = |generator, point| character.reduce(self.shift(character, generator, point));
        self.maps.store(base, character.modulus.clone(), shift)
    }

    fn unknown(&self, generator: Generator, point: u32) -> Option<u32> {
        self.unknown[generator.index() * self.maps.points + point as usize]
    }

    fn shift(&self, character: &Character, generator: Generator, point: u32) -> BigInt {
        self.unknown(generator, point)
            .map_or(BigInt::ZERO, |u| character.values[u as usize].clone())
    }

    /// For each point, the shift of the first word less that of the second.
    fn differences(
        &self,
        left: &Word,
        right: &Word,
        budget: &mut Budget,
    ) -> Result<Vec<Row>, Stop> {
        let difference = |point| {
            let mut terms = self.walk(left, point, budget)?;
            terms.extend(self.walk(right, point, budget)?.into_iter().map(|(u, n)| (u, -n)));
            Ok(collect(terms))
        };
        (0..self.maps.points as u32).map(difference).collect()
    }

    /// The terms of the word's shift from a point. A long power goes round its cycle only once.
    pub(super) fn walk(
        &self,
        word: &Word,
        mut point: u32,
        budget: &mut Budget,
    ) -> Result<Row, Stop> {
        let mut terms = Vec::new();
        for (generator, exponent) in word.syllables() {
            let backwards = exponent.is_negative();
            let map = self.maps.of_letter(generator.letter().inverse_if(backwards));
            let mut advance = |point: &mut u32, steps: usize, times: BigUint| {
                let times = BigInt::from_biguint(exponent.sign(), times);
                for _ in 0..steps {
                    let from = std::mem::replace(point, map[*point as usize]);
                    let edge = self.unknown(*generator, if backwards { *point } else { from });
                    terms.extend(edge.map(|unknown| (unknown, times.clone())));
                }
                budget.spend(TICKS_PER_EDGE * steps as u64)
            };
            // After as many steps as there are points, the walk is on a cycle.
            let lead = exponent.magnitude().to_usize().unwrap_or(usize::MAX).min(self.maps.points);
            advance(&mut point, lead, 1u32.into())?;
            if lead == self.maps.points {
                let onwards =
                    std::iter::successors(Some(map[point as usize]), |p| Some(map[*p as usize]));
                let cycle = 1 + onwards.take_while(|p| *p != point).count();
                let (laps, rest) = (exponent.magnitude() - lead).div_rem(&cycle.into());
                advance(&mut point, cycle, laps)?;
                advance(&mut point, rest.to_usize().unwrap_or(0), 1u32.into())?;
            }
        }
        Ok(terms)
    }
}
