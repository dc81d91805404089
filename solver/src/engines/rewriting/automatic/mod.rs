//! Shortlex automatic structures, for groups and for the cosets of subgroups.
//!
//! `search` alternates completion with rounds of `repair`. `learning` gathers the `differences`, from
//! which come the `acceptor` and the `multiplier`, whose `failures` teach more. `answers` turns a
//! structure into a no or an infinite order, `ladders` proves a yes, and `forms` gives normal forms.
//! `docs/methods/automatic.md` describes the whole.

mod acceptor;
mod alphabet;
mod answers;
mod differences;
mod failures;
mod forms;
mod ladders;
mod learning;
mod multiplier;
mod reduction;
mod repair;
mod search;
mod shortlex;
mod variants;

pub(crate) use forms::AutomaticForms;

use crate::algebra::{Letter, MAX_LENGTH, Word, letters};
use crate::budget::{Attempt, Budget, Gauge, Rounds, Stop};
use crate::engines::{Board, Strategy};
use crate::model::{Goal, Model, SubgroupGoals};
use crate::options::Method;
use answers::AutomaticStructure;
use itertools::Itertools;
use search::Search;
use variants::Variant;

/// A search asks for far more once it has a good prospect.
const WEIGHT: u64 = 4;
/// Other variants are tried once the stated one has had this many ticks.
const STATED_ALONE: u64 = 1_000_000_000;
/// Three are tried at first, and one more each time that these double.
const FIRST_VARIANTS: u64 = 3;
/// The ticks for each of several subgroups.
const SUBGROUP_ROUNDS: Rounds = Rounds::new(100_000_000, 4);
/// Each needs a digit, and so does its inverse unless it is an involution.
const MAX_GENERATORS: u32 = 63;
/// In all the relators together.
const MAX_RELATOR_LETTERS: usize = 1 << 15;
const TICKS_PER_LETTER: u64 = 5;

/// It is late, since it answers with networks.
pub(crate) fn strategy<'a>(model: &'a Model) -> Option<Strategy<'a>> {
    let asks = model.asks(|goal| goal.index(0).is_some());
    let run = move |budget: &mut Budget, board: &dyn Board| {
        let (stated, families) = (stated(model, budget)?, families(model));
        let is_open = |family: &SubgroupGoals| is_open(family, board);
        SUBGROUP_ROUNDS.each(&families, budget, is_open, |family, budget| {
            Task { model, family, board }.answer_somehow(&stated, budget)
        })
    };
    (asks && suits(model) && !model.base.relations.is_empty()).then(|| {
        Strategy::new(Method::Automatic, "automatic structure", WEIGHT, run)
            .late_if(true)
            .gauged(Gauge::Differences)
    })
}

fn suits(model: &Model) -> bool {
    model.base.is_group && model.base.roots.is_empty() && model.base.generators <= MAX_GENERATORS
}

fn stated(model: &Model, budget: &mut Budget) -> Result<Variant, Stop> {
    let (mut relators, mut room) = (Vec::new(), MAX_RELATOR_LETTERS);
    for relator in model.base.relators() {
        let too_long = || Stop::gave_up("the relators are too long");
        let spelt = relator.spell_within(room).ok_or_else(too_long)?;
        budget.spend(TICKS_PER_LETTER * (1 + spelt.len() as u64))?;
        room -= spelt.len();
        relators.push(letters::core(&spelt).to_vec());
    }
    Ok(Variant::stated(model.base.generators, relators))
}

fn spell(model: &Model, word: &Word, budget: &mut Budget) -> Result<Vec<Letter>, Stop> {
    let spelt = model.presentation.spell(word, MAX_LENGTH).ok_or(Stop::TooLong)?;
    budget.spend(TICKS_PER_LETTER * spelt.len() as u64)?;
    Ok(spelt)
}

/// The goals by their subgroups, the trivial one first.
fn families<'a>(model: &'a Model) -> Vec<SubgroupGoals<'a>> {
    let is_own = |(_, goal): &&(usize, Goal)| {
        matches!(goal, Goal::Equal(..) | Goal::Order | Goal::SubgroupOrder(_))
    };
    let own = SubgroupGoals { generators: &[], goals: model.goals.iter().filter(is_own).collect() };
    [own].into_iter().chain(model.by_subgroup()).collect()
}

fn is_open(family: &SubgroupGoals, board: &dyn Board) -> bool {
    family.goals.iter().any(|(question, _)| board.is_open(*question))
}

/// The questions about one subgroup.
struct Task<'a> {
    model: &'a Model<'a>,
    family: &'a SubgroupGoals<'a>,
    board: &'a dyn Board,
}

impl Task<'_> {
    /// Between two stages of the stated variant, the k-th of the others starts afresh with a k-th of
    /// a stage's ticks. One structure answers all that any would.
    fn answer_somehow(&self, stated: &Variant, budget: &mut Budget) -> Result<(), Stop> {
        let start = budget.used();
        self.answer(stated, budget, |ticks, budget| {
            let doublings = ((budget.used() - start) / STATED_ALONE).checked_ilog2();
            for number in 0..doublings.map_or(0, |more| FIRST_VARIANTS + u64::from(more)) {
                let other = stated.other(number);
                let attempt = |budget: &mut Budget| self.answer(&other, budget, |_, _| Ok(false));
                if other.order != stated.order
                    && let Attempt::Finished(()) =
                        Attempt::within(ticks / (number + 1), budget, attempt)?
                {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    /// After each stage that finds no structure it calls `meanwhile` with its ticks, and ends if that
    /// gives true.
    fn answer(
        &self,
        variant: &Variant,
        budget: &mut Budget,
        mut meanwhile: impl FnMut(u64, &mut Budget) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        let Task { model, family, board } = *self;
        let subgroup = family.generators.iter().map(|word| spell(model, word, budget));
        let subgroup: Vec<Vec<Letter>> = subgroup.try_collect()?;
        let mut least = 0;
        // The checker alone tests the relators. If they fail, the completion was too short.
        while least < u64::MAX {
            let search = Search::new(variant, &subgroup);
            let found = search.run(&mut least, budget, |machine, ticks, budget| {
                let prove = |budget: &mut Budget| {
                    ladders::prove_trivial(model, variant, machine, family, budget, board)
                };
                Attempt::within(ticks, budget, prove)?;
                Ok(!is_open(family, board) || meanwhile(ticks, budget)?)
            })?;
            let Some(found) = found else { break };
            let structure = AutomaticStructure::new(model, variant, family.generators, found);
            if structure.decide(model, family, budget, board)? {
                board.learn(Box::new(structure));
                break;
            }
            least = least.saturating_mul(4);
        }
        Ok(())
    }
}
