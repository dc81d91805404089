//! One enumeration, and the answers that it gives on the way and at its end.
//!
//! A word's path is laid into the table first, so cosets are defined around it. It is proved as
//! soon as the path closes, which may happen even where the index is infinite.

use super::enumerator::{Enumerator, Style};
use super::lemmas::Lemmas;
use super::loops::{Cyclic, Loops, MOST_LETTERS};
use super::replay::Replay;
use super::table::Table;
use crate::algebra::cycles::Column;
use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Stop};
use crate::engines::Board;
use crate::model::Maps;
use crate::model::{Goal, Setting};
use crate::plural::counted;
use dehn_format::{Argument, Enumeration, Proof};

/// The paths of longer words would crowd out the cosets that matter in a finite group.
const MOST_LAID: usize = 1 << 12;
/// A table that can never be finished is abandoned at this many cosets.
const MOST_IN_VAIN: usize = 1 << 21;
/// The least work between two looks at the words.
const FEWEST_TICKS: u64 = 2000;
const TICKS_PER_LETTER: u64 = 4;

/// The subgroup whose cosets are enumerated.
pub(super) enum Subgroup {
    /// For orders and equalities.
    Cyclic(Cyclic),
    /// For membership.
    Generated(Vec<Vec<Letter>>),
}

/// A question whose answer is yes if its word leads from the first coset back to it.
struct Path {
    question: usize,
    letters: Vec<Letter>,
    columns: Vec<Column>,
}

pub(super) struct Job<'a> {
    pub(super) setting: &'a Setting,
    pub(super) loops: &'a Loops,
    pub(super) board: &'a dyn Board,
    pub(super) subgroup: Subgroup,
    pub(super) goals: Vec<&'a (usize, Goal)>,
}

impl Job<'_> {
    /// Enumerates until the table is finished or has nothing more to say.
    pub(super) fn run(&self, style: Style, budget: &mut Budget) -> Result<(), Stop> {
        let mut paths = self.paths(budget)?;
        let mut enumerator = Enumerator::new(&self.loops.cycles, style);
        self.lay(&paths, &mut enumerator.table, budget)?;
        let letters: u64 = paths.iter().map(|path| path.letters.len() as u64).sum();
        let (start, mut reported) = (budget.used(), 0);
        let mut replay = None;
        // A word that closed is in the subgroup, so this table has no more to say about it.
        let mut goals = self.goals.clone();
        while !goals.is_empty() {
            let ticks = FEWEST_TICKS + 8 * TICKS_PER_LETTER * letters;
            let finished = enumerator.advance(ticks + (budget.used() - start) / 32, budget)?;
            let table = &mut enumerator.table;
            if table.defined > 2 * reported {
                reported = table.defined;
                budget.report(counted(table.live, "coset"));
            }
            budget.spend(TICKS_PER_LETTER * letters)?;
            paths.retain(|path| self.board.is_open(path.question));
            let first = table.stride();
            let closed: Vec<Path> =
                paths.extract_if(.., |path| table.follow(first, &path.columns) == first).collect();
            if !closed.is_empty() {
                let replay =
                    replay.get_or_insert_with(|| Replay::new(self.loops, self.generators()));
                self.prove(&closed, table, replay, budget)?;
            }
            if table.live > MOST_IN_VAIN && self.has_infinite_index() {
                return Err(Stop::gave_up("the index is infinite"));
            }
            if finished {
                drop(replay);
                return self.conclude(enumerator.table, budget);
            }
            goals
                .retain(|(q, _)| self.board.is_open(*q) && closed.iter().all(|p| p.question != *q));
        }
        Ok(())
    }

    fn generators(&self) -> &[Vec<Letter>] {
        match &self.subgroup {
            Subgroup::Cyclic(cyclic) => std::slice::from_ref(&cyclic.generator),
            Subgroup::Generated(generators) => generators,
        }
    }

    /// True if the relators and the subgroup are too few to kill the abelianisation's free rank.
    fn has_infinite_index(&self) -> bool {
        let rank = match &self.subgroup {
            Subgroup::Cyclic(_) => 0,
            Subgroup::Generated(generators) => generators.len(),
        };
        self.loops.words.len() + rank < self.setting.generators as usize
    }

    fn paths(&self, budget: &mut Budget) -> Result<Vec<Path>, Stop> {
        let mut paths = Vec::new();
        for (question, goal) in &self.goals {
            if let Goal::Equal(word, _) | Goal::Member(word, _) = goal
                && let Some(letters) = self.setting.spell(word, MOST_LETTERS)
            {
                budget.spend(8 * TICKS_PER_LETTER * letters.len() as u64)?;
                let columns = self.loops.cycles.in_columns(&letters);
                paths.push(Path { question: *question, letters, columns });
            }
        }
        Ok(paths)
    }

    fn lay(&self, paths: &[Path], table: &mut Table, budget: &mut Budget) -> Result<(), Stop> {
        for generator in self.generators() {
            table.fix_subgroup(&self.loops.cycles.in_columns(generator), budget)?;
        }
        for path in paths.iter().filter(|path| path.columns.len() <= MOST_LAID) {
            let mut coset = table.stride();
            for column in &path.columns {
                coset = table.define(coset, *column, budget)?;
            }
        }
        Ok(())
    }

    fn prove(
        &self,
        closed: &[Path],
        table: &mut Table,
        replay: &mut Replay,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        replay.catch_up(&table.moves, table.bytes(), budget)?;
        table.other_bytes = replay.bytes();
        let labels: Vec<_> = closed.iter().map(|path| replay.express(&path.letters)).collect();
        let bytes = table.bytes() + replay.bytes();
        let mut lemmas = Lemmas::new(replay, self.loops, self.generators().len(), bytes);
        let (mut questions, mut conclusions) = (Vec::new(), Vec::new());
        for (path, label) in closed.iter().zip(labels) {
            let label = label.ok_or(Stop::gave_up("the replay differs from the enumeration"))?;
            let conclusion = match &self.subgroup {
                Subgroup::Cyclic(cyclic) => lemmas.trivial(label, cyclic, budget)?,
                Subgroup::Generated(_) => Some(lemmas.member(label, budget)?),
            };
            questions.extend(conclusion.is_some().then_some(path.question as u32));
            conclusions.extend(conclusion);
        }
        if !questions.is_empty() {
            let argument = Argument::Facts(lemmas.builder.into_derivation(), conclusions);
            self.board.offer(Proof { questions, argument });
        }
        Ok(())
    }

    /// Draws orders and refutations from a finished table.
    fn conclude(&self, mut table: Table, budget: &mut Budget) -> Result<(), Stop> {
        budget.hold(3 * table.bytes())?;
        let maps = Maps::new(self.setting, table.live, table.permutations(), budget)?;
        let moves = std::mem::take(&mut table.moves);
        drop(table);
        let mut questions = Vec::new();
        for (question, goal) in self.goals.iter().filter(|(q, _)| self.board.is_open(*q)) {
            if matches!(goal, Goal::Order) {
                questions.push(*question as u32);
            } else if let Some(no) = super::blocks::refute(self.setting, &maps, goal, budget)? {
                self.board.answer(*question, no);
            }
        }
        let Subgroup::Cyclic(cyclic) = &self.subgroup else { return Ok(()) };
        let h = Word::from_letters(&cyclic.generator);
        if !questions.is_empty() && maps.of_word(&h, budget)?.order() == cyclic.exponent.into() {
            drop(maps);
            let enumeration = Enumeration {
                derivation: self.loops.builder.derivation().clone(),
                loops: self.loops.facts.iter().map(|fact| fact.number()).collect(),
                subgroup: h.store(),
                power: cyclic.power.number(),
                moves,
            };
            self.board.offer(Proof { questions, argument: Argument::Cosets(enumeration) });
        }
        Ok(())
    }
}
