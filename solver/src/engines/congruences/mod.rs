//! Todd–Coxeter enumeration of the elements of a finite monoid or semigroup.
//!
//! `hlt` and `felsch` scan the `pairs` in a `table`, in the turns that `enumeration` gives them.
//! `finished` answers questions from the Cayley graph: a no by `separating`, and a yes by a `replay`
//! of the moves. `docs/methods/monoids.md` describes the whole.

mod enumeration;
mod equalities;
mod felsch;
mod finished;
mod hlt;
mod lemmas;
mod pairs;
mod replay;
mod separating;
mod table;

use crate::algebra::Permutation;
use crate::budget::{Budget, Gauge, Stop};
use crate::engines::{Board, Knowledge, Strategy};
use crate::model::{Goal, Model, WordPresentation};
use crate::options::Method;
use crate::plural::counted;
use enumeration::Enumerations;
use equalities::Equality;
use finished::FiniteMonoid;
use pairs::Pairs;
use std::sync::Arc;
use table::Table;

/// Whoever asks for the order expects it to be finite. Most other monoids are not.
const ORDER_WEIGHT: u64 = 40;
const EQUALITY_WEIGHT: u64 = 6;
/// The paths of longer or more words would crowd out the nodes that matter in a finite monoid.
const MAX_LAID: usize = 1 << 12;

/// The ways to run this engine that suit the model.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    let asks_order = model.asks(|goal| matches!(goal, Goal::Order));
    if model.presentation.is_group || !(asks_order || model.asks(Goal::has_words)) {
        return Vec::new();
    }
    let weight = if asks_order { ORDER_WEIGHT } else { EQUALITY_WEIGHT };
    let run = |budget: &mut Budget, board: &dyn Board| answer(model, budget, board);
    // Where completion ends quickly, its proofs are far smaller, and of version 1.
    vec![
        Strategy::new(Method::Cosets, "Todd–Coxeter", weight, run)
            .late_if(true)
            .gauged(Gauge::Elements),
    ]
}

/// False if the monoid is easily seen to be infinite.
pub(crate) fn may_be_finite(model: &Model, budget: &mut Budget) -> Result<bool, Stop> {
    Ok(!Pairs::new(&model.base, budget)?.are_infinite(budget)?)
}

/// How each generator multiplies the elements, of which the identity is the first. It goes by the
/// relations that are short enough to scan, and in an infinite monoid ends only with the budget.
pub(crate) fn cayley_graph(
    presentation: &WordPresentation,
    budget: &mut Budget,
) -> Result<Vec<Permutation>, Stop> {
    let mut enumerations = Enumerations::new(&Pairs::new(presentation, budget)?, &[], budget)?;
    while !enumerations.advance(0, budget)? {}
    let mut table = enumerations.into_table();
    table.compact(budget)?;
    table.action(budget)
}

fn answer(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let pairs = Arc::new(Pairs::new(&model.base, budget)?);
    if pairs.are_infinite(budget)? {
        let is_whole = pairs.omitted.is_empty();
        let why =
            if is_whole { "the monoid is infinite" } else { "a relation is too long to scan" };
        return Err(Stop::gave_up(why));
    }
    budget.holding(pairs.bytes(), |budget| {
        let Some(table) = enumerate(model, &pairs, budget, board)? else { return Ok(()) };
        let mut monoid = FiniteMonoid::new(model, pairs.clone(), table, budget)?;
        if !board.has_room(monoid.bytes()) {
            return monoid.decide(model, false, budget, board);
        }
        let outcome = budget.holding(monoid.bytes(), |budget| monoid.answer(model, budget, board));
        board.learn(Box::new(monoid));
        outcome
    })
}

/// Gives the finished table, unless no question waits for it. Equalities are proved on the way.
fn enumerate(
    model: &Model,
    pairs: &Pairs,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<Option<Table>, Stop> {
    let mut waiting = Equality::all(model, board, budget)?;
    budget.holding(waiting.iter().map(Equality::bytes).sum(), |budget| {
        let mut laid = Vec::new();
        let mut room = MAX_LAID;
        for equality in &waiting {
            if let Some(less) = room.checked_sub(equality.letters()) {
                laid.extend(equality.sides.iter().map(Vec::as_slice));
                room = less;
            }
        }
        let mut enumerations = Enumerations::new(pairs, &laid, budget)?;
        let mut most = 0;
        let is_wanted = |(question, goal): &(usize, Goal)| {
            board.is_open(*question) && !matches!(goal, Goal::Convergent)
        };
        while model.goals.iter().any(is_wanted) {
            waiting.retain(|equality| board.is_open(equality.question));
            // The looks at the words take at most a ninth of the time.
            let look = waiting.iter().map(Equality::ticks).sum::<u64>() + model.goals.len() as u64;
            let is_finished = enumerations.advance(8 * look, budget)?;
            budget.favour(enumerations.prospect());
            let live = enumerations.table().live;
            if is_finished || live > most + most / 4 {
                most = live;
                budget.report(format!("{} by {}", counted(live, "node"), enumerations.name()));
                budget.measure(Gauge::Elements, live as u64);
            }
            if is_finished {
                return Ok(Some(enumerations.into_table()));
            }
            budget.spend(look)?;
            let held = enumerations.bytes();
            let table = enumerations.table();
            let joined: Vec<_> = waiting.extract_if(.., |e| e.is_joined(table)).collect();
            let joined: Vec<_> = joined.iter().collect();
            let derive = |budget: &mut Budget| {
                equalities::derive(pairs, &table.moves, &joined, budget, board)
            };
            budget.holding(held, derive)?;
        }
        Ok(None)
    })
}
