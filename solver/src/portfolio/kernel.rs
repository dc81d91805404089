//! Looks for proofs that Lean's kernel checks faster than those that came first.
//!
//! The kernel is thousands of times slower than the checker, so a search may take a good part of
//! the time that it hopes to save. Every method has another try, also with a root for each power.

use super::carrying::through;
use super::ledger::Accepted;
use super::race::Race;
use super::runner::{Entrant, Role};
use crate::algebra::{MAX_LENGTH, Meter};
use crate::budget::{Budget, Grant, Rounds};
use crate::engines::{self, of_method};
use crate::locks::lock;
use crate::model::Model;
use crate::options::Method;
use crate::problem::Problem;
use crate::proof::syllables_handled;
use crate::reductions::Reduction;
use dehn_format::v2::{Argument, Proof};

/// The ticks that go into the search, for each syllable that the best proofs so far handle.
const TICKS_PER_SYLLABLE: u64 = 20_000;
const MAX_TICKS: u64 = 3_000_000_000;
/// The ticks for each unit of a strategy's weight.
const ROUNDS: Rounds = Rounds::new(100_000, 4);
const READING_TICKS: u64 = 20_000_000;

/// The syllables that the kernel would handle. A proof that cannot be measured is the worst.
pub(super) fn measure(problem: &Problem, accepted: &Accepted, grant: &Grant) -> usize {
    let budget = &mut Budget::new(grant);
    let each = |proof: Proof| match &proof.argument {
        Argument::Facts(derivation, _) => {
            let asked = proof.questions.iter().map(|&number| &problem.questions[number as usize]);
            syllables_handled(&problem.structure, asked, derivation, &mut Meter::new(budget))
        }
        _ => Ok(0),
    };
    let work = accepted.proofs().and_then(|proofs| proofs.into_iter().map(each).sum());
    work.unwrap_or(MAX_LENGTH)
}

/// The questions whose proofs are worth beating.
pub(super) fn costly(race: &Race) -> Vec<usize> {
    let ledger = lock(&race.ledger);
    (0..race.problem.questions.len()).filter(|&q| ledger.kernel_work(q).is_some()).collect()
}

pub(super) fn work(race: &Race) {
    let questions = costly(race);
    let budget = &mut Budget::new(&race.grant);
    let mut read = |reader: fn(_, _, &mut Budget) -> _| {
        budget.within(READING_TICKS, |budget| reader(race.problem, &questions[..], budget)).ok()?
    };
    let Some(plain) = read(Model::read) else { return };
    let has_more_roots = |model: &Model| model.presentation.roots != plain.presentation.roots;
    let folded = race.problem.group().and_then(|_| read(Model::read_folded)).filter(has_more_roots);
    let simplify = |budget: &mut Budget| Reduction::simplified(&plain, &questions, budget);
    let simplified = budget.within(READING_TICKS, simplify).ok().flatten().flatten();

    let models = folded.iter().chain([&plain]);
    let grant = race.grant.sparing_memory(models.clone().map(Model::bytes).sum());
    let mut strategies: Vec<_> = models.flat_map(engines::on_words).collect();
    if let Some(reduction) = &simplified {
        let on_target = engines::on_words(reduction.target()).into_iter();
        strategies.extend(on_target.map(|strategy| through(reduction, strategy)));
    }
    let mut entrants = Vec::new();
    for strategy in of_method(race.options.method, strategies) {
        // Quotients only refute.
        if strategy.method != Method::Quotients {
            entrants.push(Entrant { note: Default::default(), strategy });
        }
    }

    let mut rounds = ROUNDS;
    let mut spent = 0;
    let is_worthwhile = |spent: u64| {
        let ledger = lock(&race.ledger);
        let work: usize = questions.iter().filter_map(|&q| ledger.kernel_work(q)).sum();
        spent < TICKS_PER_SYLLABLE.saturating_mul(work as u64).min(MAX_TICKS) && !race.is_over()
    };
    while !entrants.is_empty() && is_worthwhile(spent) {
        entrants.retain(|entrant| {
            let ticks = rounds.ticks().saturating_mul(entrant.strategy.weight);
            let has_ended = !is_worthwhile(spent) || entrant.run(race, &grant, Role::Rival, ticks);
            spent += std::mem::take(&mut lock(&entrant.note).ticks);
            !has_ended
        });
        rounds.advance();
    }
}
