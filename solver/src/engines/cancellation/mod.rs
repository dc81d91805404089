//! Groups with the small cancellation condition C′(1/6), where Dehn's algorithm decides equality.
//!
//! `group` finds such a presentation, by the test in `halves`, which also reduces words. Both rest
//! on the automaton of `substrings`. `answers` writes the proofs.
//! `docs/methods/cancellation.md` describes the whole.

mod answers;
mod group;
mod halves;
mod substrings;

use crate::algebra::Meter;
use crate::budget::{Attempt, Budget, Stop};
use crate::engines::{Board, Strategy, proof_of};
use crate::model::{self, Goal, Model};
use crate::options::Method;
use answers::{Answers, Verdict};
use dehn_format::v2::Finding;
use group::CancellationGroup;

const WEIGHT: u64 = 10;
/// Most other groups fail the test in this many ticks, and then get no strategy.
const LOOKING_TICKS: u64 = 30_000;
/// What the proofs that are kept take, at most, for each tick that went into them.
const TICKS_PER_BYTE: u64 = 2;

/// The ways to run this engine that suit the model.
pub(crate) fn strategies<'a>(model: &'a Model) -> Vec<Strategy<'a>> {
    let base = &model.base;
    if !base.is_group || !base.roots.is_empty() || model.problem.is_symbolic() || !model.asks(suits)
    {
        return Vec::new();
    }
    let look = |budget: &mut Budget| Ok(CancellationGroup::find(model, budget)?.is_some());
    if !matches!(Budget::unlimited().within(LOOKING_TICKS, look), Ok(None | Some(true))) {
        return Vec::new();
    }
    let run = |budget: &mut Budget, board: &dyn Board| run(model, budget, board);
    let strategy = Strategy::new(Method::SmallCancellation, "small cancellation", WEIGHT, run);
    // A network would raise the version, and Magnus' method decides one relator without. But on a
    // long question nothing that comes after the first attempts is brief.
    let is_direct = model.problem.questions.iter().all(model::is_direct);
    let waits = is_direct && model.long_question().is_none();
    vec![strategy.deferred_if(waits).late_if(base.relations.len() < 2)]
}

fn suits(goal: &Goal) -> bool {
    matches!(goal, Goal::Equal(..) | Goal::Order | Goal::SubgroupOrder(_))
}

fn run(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let group = CancellationGroup::find(model, budget)?;
    let group = group.ok_or_else(|| Stop::gave_up("the presentation is not C'(1/6)"))?;
    let (held, start) = (group.halves.bytes, budget.used());
    let mut answers = Answers::new(model, group);
    let (mut yeses, mut others, mut failure) = (Vec::new(), Vec::new(), Ok(()));
    let mut open = model.goals.iter().filter(|(q, goal)| suits(goal) && board.is_open(*q));
    let ending = open.try_for_each(|(question, goal)| {
        let held = held + ((budget.used() - start) / TICKS_PER_BYTE) as usize;
        let decide = |budget: &mut Budget| answers.decide(*question, goal, &mut Meter::new(budget));
        match Attempt::within(u64::MAX, budget, |budget| budget.holding(held, decide))? {
            Attempt::Finished(Verdict::Yes(argument)) => {
                yeses.push(proof_of([*question], argument))
            }
            Attempt::Finished(Verdict::InNetwork) => others.push(*question),
            Attempt::Finished(Verdict::Open) | Attempt::Unfinished => {}
            Attempt::Failed(stop) => failure = Err(stop),
        }
        Ok(())
    });
    // What was found before the budget ended still counts.
    board.offer_all(yeses);
    let findings = vec![Finding::Bounds; others.len()];
    board.offer(proof_of(others, answers.network.finish(findings)));
    ending.and(failure)
}
