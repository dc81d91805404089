//! Coset enumeration, with proofs: orders, indices, equalities and membership in a group.
//!
//! Orders and equalities share one enumeration, over a cyclic subgroup of known order where a
//! relator is a power, since that divides the index. Each subgroup in a question has its own.

mod enumerator;
mod finished;
mod folding;
mod job;
mod lemmas;
mod loops;
mod probe;
mod replay;
mod subgroup;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use probe::{Enumerated, enumerate, normalising};

use crate::algebra::Word;
use crate::algebra::rotations::period;
use crate::budget::{Budget, Gauge, Stop};
use crate::engines::{Board, QUESTION_ROUNDS, Strategy};
use crate::model::{Goal, Model, SubgroupGoals};
use crate::options::Method;
use enumerator::Style;
use job::Job;
use loops::{Loops, MAX_LETTERS};
use std::sync::Arc;
use subgroup::Subgroup;

/// Felsch's strategy defines fewer cosets, but each costs a scan of every rotation of every relator.
/// It gets nearly all the time where the relations, as written, have at most this many operations:
/// a power has few distinct rotations, however long it is.
const SHORT_RELATIONS: usize = 200;
/// They must also have at most this many distinct rotations for each generator, by syllables.
const FEW_ROTATIONS: usize = 14;
/// A syllable beside others has a rotation for each of its letters.
const LONG_SYLLABLE: u32 = 32;
/// Most indices that people ask for are finite, so the enumeration gets this many times its share.
const INDEX_FACTOR: u64 = 6;
const FOLDING_WEIGHT: u64 = 20;

type Enumerate = fn(&Model, &Arc<Loops>, Style, &mut Budget, &dyn Board) -> Result<(), Stop>;

/// The ways to run this engine that suit the model.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    if !model.presentation.is_group {
        return Vec::new();
    }
    let has_many_rotations = |relator: &Word| {
        let mut exponents = relator.syllables().iter().map(|(_, n)| n.magnitude());
        exponents.len() > 1 && exponents.any(|n| *n > LONG_SYLLABLE.into())
    };
    let rotations: usize = model.presentation.relators().map(|it| period(it.syllables())).sum();
    let is_short = rotations <= FEW_ROTATIONS * model.presentation.generators as usize
        && model.relation_operations() <= SHORT_RELATIONS
        && !model.presentation.relators().any(has_many_rotations);
    let (felsch, hlt) = if is_short { (9, 1) } else { (5, 5) };
    let whole = model.asks(is_about_elements);
    let member = model.asks(|goal| matches!(goal, Goal::Member(..) | Goal::Index(_)));
    let factor = if model.asks(|goal| matches!(goal, Goal::Index(_))) { INDEX_FACTOR } else { 1 };
    let of_whole = (whole_group as Enumerate, Gauge::Cosets);
    let of_subgroups = (subgroups as Enumerate, Gauge::SubgroupCosets);
    let all = [
        (whole, "Felsch", felsch, Style::Felsch, of_whole),
        (whole, "HLT", hlt, Style::Hlt, of_whole),
        (member, "Felsch on subgroups", factor * felsch, Style::Felsch, of_subgroups),
        (member, "HLT on subgroups", factor * hlt, Style::Hlt, of_subgroups),
    ];
    let suited = all.into_iter().filter(|(suits, ..)| *suits);
    let enumerations = suited.map(|(_, name, weight, style, (body, gauge))| {
        strategy(model, name, weight, style, body).gauged(gauge)
    });
    let folding = folding::suits(model).then(|| {
        let run = |budget: &mut Budget, board: &dyn Board| folding::refute(model, budget, board);
        Strategy::new(Method::Cosets, "Stallings folding", FOLDING_WEIGHT, run)
    });
    folding.into_iter().chain(enumerations).collect()
}

fn strategy<'a>(
    model: &'a Model,
    name: &str,
    weight: u64,
    style: Style,
    body: Enumerate,
) -> Strategy<'a> {
    Strategy::new(Method::Cosets, name, weight, move |budget, board| {
        let loops = Arc::new(Loops::new(&model.base, budget)?);
        budget.holding(loops.bytes(), |budget| body(model, &loops, style, budget, board))
    })
}

/// Whether the cosets of a finite subgroup would answer the question.
fn is_about_elements(goal: &Goal) -> bool {
    matches!(goal, Goal::Order | Goal::Equal(..))
}

fn whole_group(
    model: &Model,
    loops: &Arc<Loops>,
    style: Style,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    // A cyclic subgroup leaves a question open if its order is less than its relator says.
    for cyclic in loops.cyclic_subgroups() {
        let goals =
            model.goals.iter().filter(|(q, goal)| board.is_open(*q) && is_about_elements(goal));
        let subgroup = Subgroup::Cyclic(cyclic);
        Job { model, loops, board, subgroup, goals: goals.collect() }.run(style, budget)?;
    }
    Ok(())
}

fn subgroups(
    model: &Model,
    loops: &Arc<Loops>,
    style: Style,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let is_open = |family: &SubgroupGoals| family.goals.iter().any(|(q, _)| board.is_open(*q));
    QUESTION_ROUNDS.each(&model.by_subgroup(), budget, is_open, |family, budget| {
        let spelt = family.generators.iter().map(|h| model.presentation.spell(h, MAX_LETTERS));
        let too_long = || Stop::gave_up("the subgroup's generators are too long to scan");
        let subgroup = Subgroup::Generated(spelt.collect::<Option<_>>().ok_or_else(too_long)?);
        let goals = family.goals.iter().copied().filter(|(q, _)| board.is_open(*q)).collect();
        Job { model, loops, board, subgroup, goals }.run(style, budget)
    })
}
