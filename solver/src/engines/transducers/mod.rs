//! Actions on strings by small transducers, for groups such as Thompson's that have few finite quotients.
//!
//! `search` chooses the `unknowns` from a family, and puts the `targets` to each homomorphism. The
//! families are pairs of `trees`, whose arithmetic is in `prefixes` and whose proofs are in
//! `multiplier`, and `mealy` automata. `docs/methods/transducers.md` describes the whole.

mod mealy;
mod multiplier;
mod prefixes;
mod search;
mod targets;
mod trees;
mod unknowns;

use crate::algebra::rotations::period;
use crate::algebra::smith::{Diagonal, exponent_sums};
use crate::algebra::{Word, magnitude};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Strategy};
use crate::model::{self, Goal, Model};
use crate::options::Method;
use itertools::Itertools;
use mealy::MealyAutomata;
use search::{Search, Stepwise};
use targets::Target;
use trees::{Matching, TreePairs};
use unknowns::Unknowns;

const WEIGHT: u64 = 4;
/// A larger presentation is left alone.
const MAX_GENERATORS: u32 = 32;
const MAX_LETTERS: u64 = 2000;
const MILLION: u64 = 1_000_000;

/// Each family, with the ticks after which it is given up.
const TREE_PAIRS: [(TreePairs, u64); 4] = [
    (TreePairs { arity: 2, matching: Matching::InOrder, carets: 6 }, 80 * MILLION),
    (TreePairs { arity: 3, matching: Matching::InOrder, carets: 4 }, 20 * MILLION),
    (TreePairs { arity: 2, matching: Matching::Rotated, carets: 4 }, 10 * MILLION),
    (TreePairs { arity: 2, matching: Matching::Any, carets: 3 }, 10 * MILLION),
];
const MEALY_AUTOMATA: [(MealyAutomata, u64); 2] = [
    (MealyAutomata { digits: 2, states: 3, length: 8 }, 20 * MILLION),
    (MealyAutomata { digits: 3, states: 2, length: 5 }, 10 * MILLION),
];

/// The ways to run this engine that suit the model.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    let base = &model.base;
    let exponents = base.relators().flat_map(Word::syllables).map(|(_, n)| magnitude(n));
    if !base.is_group
        || !(2..=MAX_GENERATORS).contains(&base.generators)
        || !base.roots.is_empty()
        || exponents.take(MAX_LETTERS as usize + 1).fold(0, u64::saturating_add) > MAX_LETTERS
    {
        return Vec::new();
    }
    let suited = model.goals.iter().filter(|(_, goal)| {
        !matches!(goal, Goal::Convergent | Goal::AbelianInvariants | Goal::Conjugate(..))
    });
    let (direct, others): (Vec<usize>, _) = suited
        .map(|(question, _)| *question)
        .partition(|question| model::is_direct(&model.problem.questions[*question]));
    let strategy = |(questions, is_late): (Vec<usize>, bool)| {
        let run =
            move |budget: &mut Budget, board: &dyn Board| run(model, &questions, budget, board);
        Strategy::new(Method::Transducers, "transducers", WEIGHT, run).late_if(is_late)
    };
    let both = [(others, false), (direct, true)].into_iter();
    both.filter(|(questions, _)| !questions.is_empty()).map(strategy).collect()
}

fn run(
    model: &Model,
    questions: &[usize],
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let unknowns = &Unknowns::new(model, budget)?;
    let (mut targets, mut held) = (Vec::new(), 0);
    for &question in questions.iter().filter(|question| board.is_open(**question)) {
        let Some(target) = Target::new(model, question, budget)? else { continue };
        held += size_of::<Target>() + 8 * target.letters();
        budget.hold(held)?;
        targets.push(target);
    }
    let mut searches: Vec<Box<dyn Stepwise>> = Vec::new();
    for (family, ticks) in TREE_PAIRS {
        if may_act(&family, model, unknowns, budget)? {
            searches.push(Box::new(Search::new(family, ticks, model, unknowns, &targets)));
        }
    }
    for (family, ticks) in MEALY_AUTOMATA {
        searches.push(Box::new(Search::new(family, ticks, model, unknowns, &targets)));
    }
    while let Some(next) = searches.iter().position_min_by_key(|search| search.usage().0) {
        let all: usize = searches.iter().map(|search| search.usage().1).sum();
        let others = held + all - searches[next].usage().1;
        if !budget.holding(others, |budget| searches[next].step(budget, board))? {
            searches.remove(next);
        }
    }
    Ok(())
}

/// Whether the family is worth a search.
fn may_act(
    family: &TreePairs,
    model: &Model,
    unknowns: &Unknowns,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let base = &model.base;
    // Magnus' method has one relator, and the groups on more digits embed in those on two.
    if base.relations.len() < 2 || unknowns.tests.len() < family.arity.into() {
        return Ok(false);
    }
    if family.matching != Matching::InOrder {
        let is_power = |relator: &Word| match relator.cyclic_form().1.syllables() {
            [(_, exponent)] => magnitude(exponent) > 1,
            syllables => period(syllables) < syllables.len(),
        };
        return Ok(base.relators().any(is_power));
    }
    // The slope at the first point that it starts to move takes a subgroup of F onto Z.
    let rows = base.relators().map(|relator| exponent_sums(&relator.expression(), budget));
    let rows = rows.collect::<Result<_, _>>()?;
    Ok(Diagonal::new(base.generators as usize, rows, budget)?.rank() > 0)
}
