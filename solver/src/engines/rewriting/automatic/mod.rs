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
use crate::budget::{Attempt, Budget, Rounds, Stop};
use crate::engines::{Board, Strategy};
use crate::model::{Goal, Model, SubgroupGoals};
use crate::options::Method;
use answers::AutomaticStructure;
use itertools::Itertools;
use search::Search;
use variants::Variant;

/// A search asks for far more once it has a good prospect.
const STATED_WEIGHT: u64 = 4;
const OTHER_WEIGHT: u64 = 1;
/// The ticks for the first of the other variants. The k-th gets a k-th of them.
const VARIANT_ROUNDS: Rounds = Rounds::new(100_000_000, 6);
const FIRST_VARIANTS: usize = 3;
/// The ticks for each of several subgroups.
const SUBGROUP_ROUNDS: Rounds = Rounds::new(100_000_000, 4);
/// Each needs a digit, and so does its inverse unless it is an involution.
const MAX_GENERATORS: u32 = 63;
const MAX_RELATOR_LENGTH: usize = 1 << 12;

/// Both are late, since they answer with networks.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    let asks = model.asks(|goal| goal.index(0).is_some());
    if !asks || !suits(model) || model.base.relations.is_empty() {
        return Vec::new();
    }
    let first = Strategy::new(Method::Automatic, "automatic structure", STATED_WEIGHT, {
        move |budget, board| answer(model, &stated(model)?, budget, board)
    });
    let others = Strategy::new(Method::Automatic, "other automatic structures", OTHER_WEIGHT, {
        move |budget, board| try_variants(model, budget, board)
    });
    vec![first.late_if(true), others.late_if(true)]
}

fn suits(model: &Model) -> bool {
    model.base.is_group && model.base.roots.is_empty() && model.base.generators <= MAX_GENERATORS
}

fn stated(model: &Model) -> Result<Variant, Stop> {
    let core = |relator: &Word| {
        let spelt = relator.spell_within(MAX_RELATOR_LENGTH).ok_or(Stop::TooLong)?;
        Ok(letters::core(&spelt).to_vec())
    };
    let relators = model.base.relators().map(core).collect::<Result<_, Stop>>()?;
    Ok(Variant::stated(model.base.generators, relators))
}

fn spell(model: &Model, word: &Word, budget: &mut Budget) -> Result<Vec<Letter>, Stop> {
    const TICKS_PER_LETTER: u64 = 5;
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

fn answer(
    model: &Model,
    variant: &Variant,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let families = families(model);
    let open = families.iter().filter(|family| is_open(family, board));
    SUBGROUP_ROUNDS.each(
        open,
        budget,
        |family| is_open(family, board),
        |family, budget| {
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
                    Ok(!is_open(family, board))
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
        },
    )
}

/// One structure answers all that any would, so this ends with the first that it finds.
fn try_variants(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let stated = stated(model)?;
    for (ticks, count) in VARIANT_ROUNDS.with_doubling(FIRST_VARIANTS) {
        let variants = (0..count as u64).map(|number| stated.other(number));
        for (rank, variant) in (1..).zip(variants.filter(|variant| *variant != stated)) {
            let attempt = |budget: &mut Budget| answer(model, &variant, budget, board);
            if let Attempt::Finished(()) = Attempt::within(ticks / rank, budget, attempt)? {
                return Ok(());
            }
        }
    }
    Ok(())
}
