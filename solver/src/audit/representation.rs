//! A map for each generator: what words do under them, and an action that refutes a question.
//!
//! A certificate's action is on the right, and its subgroup fixes the point 0. Where the given
//! maps are not of that shape, it is an action that they induce: on sets of points, or on cosets.

use super::maps::{Composition, inverse, on_preimages, orbit_moved};
use crate::algebra::{
    Generator, Monoid, Permutation, Stabilisers, Symmetric, expressions, induced,
};
use crate::budget::{Budget, Stop};
use crate::syntax::claims::Moves;
use crate::syntax::{SyntaxError, show_relation};
use dehn_format::v2::{Expression, Op, Presentation, Question, Structure};

/// The most points times generators.
const MAX_HELD: usize = 1 << 28;

/// An image under a map, with its copy in a proof.
const ENTRY_BYTES: usize = 48;

pub(super) struct Representation {
    /// What the text calls each point.
    labels: Vec<u64>,
    maps: Vec<Permutation>,
    is_group: bool,
    /// Whether maps are composed from right to left.
    pub(super) is_left: bool,
}

/// What the maps say of a question.
pub(super) enum MapsEvidence {
    /// They refute it in this way. So does this right action, unless it is too large to find.
    Refutes(String, Result<Vec<Permutation>, Stop>),
    /// It holds among the maps.
    Holds(&'static str),
}

impl Representation {
    /// The points that are named. Only these are kept, however large their numbers.
    pub(super) fn labels(moves: &[Moves]) -> Result<Vec<u64>, SyntaxError> {
        let mut labels: Vec<u64> = moves.iter().flatten().flat_map(|(p, q)| [*p, *q]).collect();
        labels.extend(labels.is_empty().then_some(1));
        labels.sort_unstable();
        labels.dedup();
        if labels.len() * moves.len() > MAX_HELD {
            return Err(SyntaxError::plain(format!("the maps are limited to {MAX_HELD} entries")));
        }
        Ok(labels)
    }

    pub(super) fn new(
        labels: Vec<u64>,
        moves: &[Moves],
        is_group: bool,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        budget.hold(labels.len() * moves.len() * ENTRY_BYTES)?;
        let point = |label: &u64| labels.partition_point(|other| other < label);
        let map = |moves: &Moves| {
            budget.spend(labels.len() as u64)?;
            let mut map: Vec<u32> = (0..labels.len() as u32).collect();
            moves.iter().for_each(|(from, to)| map[point(from)] = point(to) as u32);
            Ok(Permutation::from(map))
        };
        Ok(Representation {
            maps: moves.iter().map(map).collect::<Result<_, Stop>>()?,
            labels,
            is_group,
            is_left: false,
        })
    }

    pub(super) fn points(&self) -> usize {
        self.labels.len()
    }

    /// A generator of a group whose map is no permutation.
    pub(super) fn lossy_generator(&self) -> Option<usize> {
        self.maps.iter().position(|map| self.is_group && map.inverse().is_none())
    }

    pub(super) fn broken_relation(
        &self,
        presentation: &Presentation,
        budget: &mut Budget,
    ) -> Result<Option<String>, Stop> {
        let one = vec![Op::Product(0)];
        for (relation, number) in presentation.relations.iter().zip(1..) {
            let right = relation.1.as_ref().unwrap_or(&one);
            if let Some((_, how)) = self.difference(&relation.0, right, budget)? {
                let relation = show_relation(&presentation.generators, relation);
                return Ok(Some(format!("relation {number}, {relation}, fails: {how}")));
            }
        }
        Ok(None)
    }

    /// Whether each generator that moves a point is 1. There is no such question just if the maps
    /// generate one element.
    pub(super) fn default_questions(&self, structure: &Structure) -> Vec<Question> {
        if matches!(structure, Structure::Semigroup(_)) {
            return self.questions_without_one();
        }
        let moving =
            (0..).zip(&self.maps).filter(|(_, map)| **map != Permutation::identity(map.len()));
        moving.map(|(x, _)| Question::Equal(vec![Op::Letter(x)], vec![Op::Product(0)])).collect()
    }

    /// Whether the first generator equals its square, or another generator, where their maps differ.
    fn questions_without_one(&self) -> Vec<Question> {
        let Some(first) = self.maps.first() else { return Vec::new() };
        let square = (first.then(first) != *first).then(|| expressions::power(&[Op::Letter(0)], 2));
        let others = (0..).zip(&self.maps).filter(|(_, map)| *map != first);
        let sides = square.into_iter().chain(others.map(|(x, _)| vec![Op::Letter(x)]));
        sides.map(|side| Question::Equal(side, vec![Op::Letter(0)])).collect()
    }

    pub(super) fn witness(
        &self,
        question: &Question,
        budget: &mut Budget,
    ) -> Result<MapsEvidence, Stop> {
        Ok(match question {
            Question::Equal(left, right) => match self.difference(left, right, budget)? {
                None => MapsEvidence::Holds("the sides act alike"),
                Some((image, how)) if self.is_left && !self.is_group => {
                    let set = (0..self.points() as u32).map(|point| point == image).collect();
                    MapsEvidence::Refutes(how, on_preimages(set, &self.maps, budget))
                }
                Some((_, how)) => MapsEvidence::Refutes(how, Ok(self.right_action())),
            },
            Question::Member(word, subgroup) => {
                budget.hold(subgroup.len() * self.points() * size_of::<u32>())?;
                let subgroup = subgroup.iter().map(|word| self.value(word, budget));
                let subgroup: Vec<Permutation> = subgroup.collect::<Result<_, _>>()?;
                self.outside(&self.value(word, budget)?, &subgroup, budget)?
            }
            _ => return Err(Stop::gave_up("this cannot be shown by permutations")),
        })
    }

    /// The smallest actions are tried first.
    fn outside(
        &self,
        word: &Permutation,
        subgroup: &[Permutation],
        budget: &mut Budget,
    ) -> Result<MapsEvidence, Stop> {
        let action = self.right_action();
        let moves = |map: &Permutation, point: usize| map[point] as usize != point;
        let separates = |p: &usize| moves(word, *p) && !subgroup.iter().any(|map| moves(map, *p));
        if let Some(point) = (0..self.points()).find(separates) {
            let mut exchange = Vec::from_iter(0..self.points() as u32);
            exchange.swap(0, point);
            let exchange = Permutation::from(exchange);
            let action = action.iter().map(|map| exchange.then(map).then(&exchange)).collect();
            let how = format!("the subgroup fixes {}, and the word moves it", self.labels[point]);
            return Ok(MapsEvidence::Refutes(how, Ok(action)));
        }
        if let Some(orbit) = orbit_moved(subgroup, word) {
            let inverses: Vec<Permutation> = action.iter().map(inverse).collect();
            let how = "the word moves a point out of its orbit under the subgroup";
            return Ok(MapsEvidence::Refutes(how.into(), on_preimages(orbit, &inverses, budget)));
        }
        let chain = Stabilisers::exact(self.points(), subgroup, budget)?;
        if chain.contains(word) {
            return Ok(MapsEvidence::Holds("the word acts as an element of the subgroup does"));
        }
        let act = |coset: &[u32], map: &Permutation| {
            chain.least_in_coset(coset.iter().map(|point| map.image(*point)).collect()).to_vec()
        };
        let start = chain.least_in_coset(Permutation::identity(self.points())).to_vec();
        let how = "no element of the subgroup acts as the word does";
        Ok(MapsEvidence::Refutes(how.into(), induced(start, &action, act, budget)))
    }

    /// Inverting permutations turns a left action into a right one.
    fn right_action(&self) -> Vec<Permutation> {
        if self.is_left { self.maps.iter().map(inverse).collect() } else { self.maps.clone() }
    }

    /// Where the first word sends a point that the second sends elsewhere, and the same in words.
    fn difference(
        &self,
        left: &Expression,
        right: &Expression,
        budget: &mut Budget,
    ) -> Result<Option<(u32, String)>, Stop> {
        let left = self.value(left, budget)?;
        let right = self.value(right, budget)?;
        Ok((0..left.len()).find(|point| left[*point] != right[*point]).map(|point| {
            let [from, x, y] =
                [point as u32, left[point], right[point]].map(|p| self.labels[p as usize]);
            (left[point], format!("the sides send {from} to {x} and to {y}"))
        }))
    }

    fn value(&self, expression: &Expression, budget: &mut Budget) -> Result<Permutation, Stop> {
        budget.spend(self.points() as u64)?;
        let composition = Composition { maps: Symmetric(self.points()), is_left: self.is_left };
        composition.evaluate(expression, |x: Generator| self.maps[x.index()].clone(), budget)
    }
}
