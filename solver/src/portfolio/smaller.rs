//! Strategies that try many smaller problems in turn, each with the engines that suit it.

use super::carrying::{Credited, through};
use crate::budget::{Attempt, Budget, Rounds, Stop};
use crate::engines::{self, Board, Strategy, each_question, of_method};
use crate::model::{Goal, Model};
use crate::options::Method;
use crate::problem::Problem;
use crate::reductions::{Reduction, Selection, Selector, by_support};

/// The ticks for the likeliest smaller problem. The k-th likeliest gets a k-th of them.
const CANDIDATE_ROUNDS: Rounds = Rounds::new(1 << 19, 4);
/// A smaller problem waits for a round in which it gets this many.
const MIN_TICKS: u64 = 1 << 17;
/// The ticks for each unit of weight of a strategy on a long question.
const LONG_ROUNDS: Rounds = Rounds::new(1 << 22, 4);
const LONG_WEIGHT: u64 = 10;
/// From this many relations on, most are likely to follow from the shortest, unless there are so
/// many generators that each pair needs one.
const MANY_RELATIONS: usize = 32;

/// A way to choose relations, and what to run on them.
struct Family {
    name: &'static str,
    weight: u64,
    method: Method,
    suits: fn(&Model, &Goal) -> bool,
    selections: fn(&Selector, &mut Budget) -> Result<Vec<Selection>, Stop>,
}

const FAMILIES: [Family; 4] = [
    // Magnus' method decides each of these, so most end at once.
    Family {
        name: "one relator at a time",
        weight: 4,
        method: Method::Magnus,
        suits: |model, goal| model.presentation.is_group && goal.has_words(),
        selections: |selector, budget| selector.single_relations(budget),
    },
    Family {
        name: "fewer relations",
        weight: 2,
        method: Method::Auto,
        suits: |_, goal| goal.has_words(),
        selections: |selector, budget| selector.subsets(budget),
    },
    Family {
        name: "projections",
        weight: 2,
        method: Method::Auto,
        suits: |_, goal| !matches!(goal, Goal::Convergent | Goal::AbelianInvariants),
        selections: |selector, budget| selector.projections(budget),
    },
    Family {
        name: "cosets with the shortest relators",
        weight: 10,
        method: Method::Cosets,
        suits: |model, goal| {
            let pairs = (model.presentation.generators as usize).saturating_pow(2);
            model.presentation.is_group
                && (goal.has_words() || matches!(goal, Goal::Order))
                && model.presentation.relations.len() >= MANY_RELATIONS.max(pairs)
        },
        selections: |selector, budget| selector.shortest(budget),
    },
];

/// The strategies of this method that leave out some of the model's relations.
pub(super) fn with_fewer_relations<'a>(model: &'a Model, method: Method) -> Vec<Strategy<'a>> {
    if model.presentation.relations.len() < 2 {
        return Vec::new();
    }
    let strategy = |family: &'static Family| {
        let method = match (method, family.method) {
            (Method::Auto, only) | (only, Method::Auto) => only,
            (asked, own) => Some(asked).filter(|_| asked == own)?,
        };
        let suited = model.goals.iter().filter(|(_, goal)| (family.suits)(model, goal));
        let questions: Vec<usize> = suited.map(|(question, _)| *question).collect();
        if questions.is_empty() || of_method(method, engines::on_words(model)).is_empty() {
            return None;
        }
        Some(Strategy::new(method, family.name, family.weight, move |budget, board| {
            let groups =
                by_support(model, questions.iter().filter(|q| board.is_open(**q)), budget)?;
            let is_open = |group: usize| groups[group].iter().any(|&q| board.is_open(q));
            CANDIDATE_ROUNDS.after(1).each(0..groups.len(), budget, is_open, |group, budget| {
                let selector = Selector::new(model, &groups[group], budget)?;
                let selections = (family.selections)(&selector, budget)?;
                try_selections(model, &groups[group], selections, method, budget, board)
            })
        }))
    };
    FAMILIES.iter().filter_map(strategy).collect()
}

/// A smaller problem that is still worth trying.
struct Candidate {
    selection: Selection,
    /// The numbers of its strategies that have come to their end.
    ended: Vec<usize>,
}

fn try_selections(
    model: &Model,
    questions: &[usize],
    selections: Vec<Selection>,
    method: Method,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    let fresh = |selection| Candidate { selection, ended: Vec::new() };
    let mut candidates: Vec<Candidate> = selections.into_iter().map(fresh).collect();
    let mut rounds = CANDIDATE_ROUNDS;
    while !candidates.is_empty() {
        // One that is dropped gives its rank to the next, so a run of quick failures takes one round.
        let mut kept = Vec::new();
        for mut candidate in candidates {
            let ticks = rounds.ticks() / (kept.len() as u64 + 1);
            if ticks < MIN_TICKS {
                kept.push(candidate);
                continue;
            }
            let open: Vec<usize> =
                questions.iter().copied().filter(|&q| board.is_open(q)).collect();
            if open.is_empty() {
                return Ok(());
            }
            let select = |budget: &mut Budget| {
                Reduction::selected(model, &open, &candidate.selection, budget)
            };
            let is_unfinished = match Attempt::within(ticks, budget, select)? {
                Attempt::Finished(reduction) => budget.holding(reduction.bytes(), |budget| {
                    candidate.attempt(&reduction, method, ticks, budget, board)
                })?,
                Attempt::Unfinished => true,
                Attempt::Failed(_) => false,
            };
            kept.extend(is_unfinished.then_some(candidate));
        }
        candidates = kept;
        rounds.advance();
    }
    Ok(())
}

impl Candidate {
    /// Shares the ticks among its strategies, and tells whether more could be of use.
    fn attempt(
        &mut self,
        reduction: &Reduction,
        method: Method,
        ticks: u64,
        budget: &mut Budget,
        board: &dyn Board,
    ) -> Result<bool, Stop> {
        let strategies = of_method(method, engines::on_words(reduction.target()));
        let mut going: Vec<(usize, Strategy)> = strategies.into_iter().enumerate().collect();
        going.retain(|(number, _)| !self.ended.contains(number));
        let total: u64 = going.iter().map(|(_, strategy)| strategy.weight).sum();
        let is_open = |q| reduction.can_answer(q) && board.is_open(reduction.source_question(q));
        let mut is_unfinished = false;
        for (number, strategy) in going {
            let ticks = ticks / total * strategy.weight;
            match run_within(&through(reduction, strategy), ticks, budget, board)? {
                Attempt::Unfinished => is_unfinished = true,
                Attempt::Finished(()) | Attempt::Failed(_) => self.ended.push(number),
            }
            if !reduction.target().questions().any(is_open) {
                return Ok(false);
            }
        }
        Ok(is_unfinished)
    }
}

/// The strategy that reads and attempts each of these long questions as a problem of its own.
pub(super) fn each_alone<'a>(
    problem: &'a Problem,
    questions: &'a [usize],
    method: Method,
) -> Option<Strategy<'a>> {
    let run = move |budget: &mut Budget, board: &dyn Board| {
        each_question(questions.iter().copied(), budget, board, |question, budget| {
            let model = Model::read(problem, &[question], budget).inspect_err(|stop| {
                if *stop == Stop::TooLong {
                    board.abandon(question, stop.clone());
                }
            })?;
            let strategies = of_method(method, engines::on_words(&model));
            let mut waiting: Vec<&Strategy> = strategies.iter().collect();
            let mut rounds = LONG_ROUNDS;
            budget.holding(model.bytes(), |budget| {
                while !waiting.is_empty() {
                    for strategy in std::mem::take(&mut waiting) {
                        let ticks = rounds.ticks().saturating_mul(strategy.weight);
                        if board.is_open(question)
                            && let Attempt::Unfinished = run_within(strategy, ticks, budget, board)?
                        {
                            waiting.push(strategy);
                        }
                    }
                    rounds.advance();
                }
                Ok(())
            })
        })
    };
    (!questions.is_empty()).then(|| Strategy::new(method, "long questions", LONG_WEIGHT, run))
}

fn run_within(
    strategy: &Strategy,
    ticks: u64,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<Attempt<()>, Stop> {
    let board = Credited { method: strategy.method, board };
    Attempt::within(ticks, budget, |budget| (strategy.run)(budget, &board))
}
