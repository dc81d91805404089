//! Subgroups of a free group, by Stallings' foldings.
//!
//! With no relator, scanning the subgroup's generators is all there is to do: it folds their loops
//! into the subgroup's graph. Any way of filling in the missing edges then gives an action, as in
//! Marshall Hall's theorem. A yes and a finite index are left to the enumeration, which ends at once.

use super::loops::MAX_LETTERS;
use super::table::CosetTable;
use crate::algebra::cycles::Cycles;
use crate::algebra::{Generator, Letter, Permutation, Word, letters};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, refute_each};
use crate::model::{Goal, Maps, Model};
use dehn_format::v2::{Action, Argument};
use num_bigint::BigInt;
use rustc_hash::FxHashSet;

const TICKS_PER_LETTER: u64 = 40;
const TICKS_PER_EDGE: u64 = 60;
/// In the table, the permutations and the stored action.
const BYTES_PER_EDGE: usize = 64;

/// An edge, by its generator and the point that it leaves.
type Edge = (Generator, u32);

pub(super) fn suits(model: &Model) -> bool {
    let presentation = &model.presentation;
    presentation.generators > 0
        && presentation.relators().all(Word::is_one)
        && model
            .asks(|goal| matches!(goal, Goal::Member(..) | Goal::Index(_) | Goal::Conjugate(..)))
}

pub(super) fn refute(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let cycles = Cycles::new(model.presentation.generators, &[]);
    let graphs = Graphs { model, cycles: &cycles };
    let refuted = refute_each(&model.goals, budget, board, |goal, budget| {
        let action = match goal {
            Goal::Member(word, subgroup) => graphs.exclude(word, subgroup, budget),
            Goal::Index(subgroup) => graphs.unbounded(subgroup, budget),
            Goal::Conjugate(u, v) => graphs.tell_classes([u, v], budget),
            _ => Ok(None),
        };
        match action {
            Err(Stop::TooLong) => Ok(None),
            action => Ok(action?.map(Argument::Action)),
        }
    });
    refuted.map(drop)
}

struct Graphs<'a> {
    model: &'a Model<'a>,
    cycles: &'a Cycles,
}

impl Graphs<'_> {
    /// The word's path, laid into the subgroup's graph, does not close.
    fn exclude(
        &self,
        word: &Word,
        subgroup: &[Word],
        budget: &mut Budget,
    ) -> Result<Option<Action>, Stop> {
        let mut table = self.fold(subgroup, budget)?;
        let mut coset = table.stride();
        for column in self.cycles.in_columns(&self.spell(word, budget)?) {
            coset = table.define(coset, column, budget)?;
        }
        if coset == table.stride() {
            return Ok(None);
        }
        let (maps, _) = self.fill_in(table, budget)?;
        Ok(Some(maps.store(0, 1.into(), |_, _| BigInt::ZERO)))
    }

    /// No generator of the subgroup passes a missing edge, so that may have a shift.
    fn unbounded(&self, subgroup: &[Word], budget: &mut Budget) -> Result<Option<Action>, Stop> {
        let (maps, added) = self.fill_in(self.fold(subgroup, budget)?, budget)?;
        let shifted = |edge| maps.store(0, BigInt::ZERO, |x, p| u8::from((x, p) == edge).into());
        Ok(added.first().copied().map(shifted))
    }

    /// The longer word's cycle has a shift of 1 for each letter. A word that is no longer has as
    /// much only if it goes round that cycle.
    fn tell_classes(&self, words: [&Word; 2], budget: &mut Budget) -> Result<Option<Action>, Stop> {
        let spelt = [self.spell(words[0], budget)?, self.spell(words[1], budget)?];
        let mut cores = spelt.each_ref().map(|word| letters::core(word));
        cores.sort_by_key(|core| core.len());
        let [shorter, longer] = cores;
        if letters::least_rotated(shorter) == letters::least_rotated(longer) {
            return Ok(None);
        }
        let (maps, _) = self.fill_in(self.fold(&[Word::from_letters(longer)], budget)?, budget)?;
        let mut point = 0;
        let mut passed = FxHashSet::default();
        for letter in longer {
            let from = point;
            point = maps.of_letter(*letter).image(from);
            passed.insert((*letter, if letter.is_inverse() { point } else { from }));
        }
        let shift = |generator: Generator, point| {
            let passing = generator.letters().into_iter().find(|x| passed.contains(&(*x, point)));
            passing.map_or(0, Letter::exponent).into()
        };
        Ok(Some(maps.store(0, BigInt::ZERO, shift)))
    }

    fn spell(&self, word: &Word, budget: &mut Budget) -> Result<Vec<Letter>, Stop> {
        let spelt = self.model.presentation.spell(word, MAX_LETTERS).ok_or(Stop::TooLong)?;
        budget.spend(TICKS_PER_LETTER * spelt.len() as u64)?;
        Ok(spelt)
    }

    fn fold(&self, subgroup: &[Word], budget: &mut Budget) -> Result<CosetTable<'_>, Stop> {
        let mut table = CosetTable::new(self.cycles);
        for generator in subgroup {
            table.fix_subgroup(&self.cycles.in_columns(&self.spell(generator, budget)?), budget)?;
        }
        Ok(table)
    }

    /// An action that has the graph's edges, and the edges that were added.
    fn fill_in(
        &self,
        mut table: CosetTable,
        budget: &mut Budget,
    ) -> Result<(Maps, Vec<Edge>), Stop> {
        let presentation = &self.model.presentation;
        let edges = table.live * presentation.generators as usize;
        budget.hold(BYTES_PER_EDGE * edges)?;
        budget.spend(TICKS_PER_EDGE * edges as u64)?;
        table.compact(&mut []);
        let stride = table.stride();
        let points = 0..table.live as u32;
        let image = |point: u32, letter: Letter| {
            (table.get((point + 1) * stride, self.cycles.column[letter]) / stride).checked_sub(1)
        };
        let mut added = Vec::new();
        let mut maps: Vec<Permutation> = Vec::new();
        for generator in Generator::first(presentation.generators) {
            let [forth, back] = generator.letters();
            let mut unreached = points.clone().filter(|point| image(*point, back).is_none());
            let known_or_new = |point| {
                image(point, forth).or_else(|| {
                    added.push((generator, point));
                    unreached.next()
                })
            };
            maps.push(points.clone().filter_map(known_or_new).collect());
        }
        Ok((Maps::new(presentation, table.live, maps, budget)?, added))
    }
}
