//! Improves proofs that the checker has accepted. Whatever stops that, the first proof stands.

use super::ledger::Accepted;
use super::race::Race;
use crate::budget::Budget;
use crate::engines::quotients::{Intricacy, simplest_refutation};
use crate::engines::search;
use crate::locks::lock;
use crate::model::Model;
use crate::options::Method;
use crate::proof;
use dehn_check::Answer;
use dehn_format::v2::{Proof, Question};
use std::ops::RangeInclusive;
use std::sync::atomic::Ordering::Relaxed;

/// The ticks for improving one proof.
const TICKS: RangeInclusive<u64> = 500_000..=50_000_000;
/// The ticks for all the proofs of a call, so that many questions cost no more than a few.
const TOTAL_TICKS: u64 = 200_000_000;
/// To shrink a larger certificate and check it again would hold up the answer.
const MAX_BYTES: usize = 32 << 10;
/// In a certificate of more questions, the ticks would reach few, and all would be checked again.
const MAX_COMPANY: usize = 1000;
/// A proof of at most this area is not worth shortening.
const TINY_AREA: u32 = 2;
/// Up to this area the search often finds the least, so it gets at least these ticks.
const SMALL_AREA: u32 = 20;
const SMALL_AREA_TICKS: u64 = 2_000_000;
/// The ticks for finding a simple reason for a no. They reach a few points.
const SIMPLE_TICKS: u64 = 60_000;
/// A problem of more questions is not one whose proofs are read.
const MAX_READ_QUESTIONS: usize = 10;

/// The ticks for improving a proof that took this many to find.
pub(super) fn ticks_after(spent: u64) -> u64 {
    (spent / 2).clamp(*TICKS.start(), *TICKS.end())
}

/// Takes the ticks out of the total, if the caller wants polishing and they are there.
fn may_spend(race: &Race, ticks: u64) -> bool {
    race.options.polish && race.polished.fetch_add(ticks, Relaxed) + ticks <= TOTAL_TICKS
}

/// Records the proofs, and also what they shrink to in that many ticks.
pub(super) fn record_and_shrink(race: &Race, accepted: Accepted, method: Method, ticks: u64) {
    let is_worthwhile = !accepted.is_final
        && accepted.certified.bytes().len() <= MAX_BYTES
        && may_spend(race, ticks);
    let original = is_worthwhile.then(|| accepted.proofs().ok()).flatten();
    let intricate = intricate_refutations(race, &accepted);
    race.record(accepted, method);
    let simplified = intricate.iter().filter(|question| simplify(race, **question)).count();
    if simplified > 0 && simplified == race.problem.questions.len() {
        return;
    }
    let Some(original) = original else { return };
    let shrink = |budget: &mut Budget| {
        let each = |proof: &Proof| proof::shrink(race.problem, proof.clone(), budget);
        Ok(original.iter().map(each).collect::<Vec<Proof>>())
    };
    if let Ok(Some(shrunk)) = Budget::new(&race.grant).within(ticks, shrink)
        && shrunk != original
    {
        match race.check(shrunk) {
            Ok(accepted) => race.record(accepted, method),
            Err(error) => race.blame("the shrinker", &error),
        }
    }
}

/// The equalities and memberships that it refutes, unless it does so simply or the caller has chosen
/// a method.
fn intricate_refutations(race: &Race, accepted: &Accepted) -> Vec<usize> {
    let questions = &race.problem.questions;
    if !race.options.polish
        || race.options.method != Method::Auto
        || questions.len() > MAX_READ_QUESTIONS
        || accepted.is_final
        || accepted.intricacy < Intricacy::BEYOND_POINTS
        || accepted.certified.bytes().len() > MAX_BYTES
    {
        return Vec::new();
    }
    let answers = accepted.questions.iter().zip(accepted.certified.theorems());
    let refuted = answers.filter(|(_, theorem)| theorem.answer == Answer::No);
    let has_words = |q: &usize| matches!(questions[*q], Question::Equal(..) | Question::Member(..));
    refuted.map(|(question, _)| *question as usize).filter(has_words).collect()
}

/// Records a cyclic quotient or a few points that refute it too, if there are any at a glance.
fn simplify(race: &Race, question: usize) -> bool {
    let search = |budget: &mut Budget| {
        let model = Model::read(race.problem, &[question], budget)?;
        simplest_refutation(&model, Intricacy::BEYOND_POINTS, 2 * SIMPLE_TICKS, budget)
    };
    let Ok(Some(Some(found))) = Budget::new(&race.grant).within(SIMPLE_TICKS, search) else {
        return false;
    };
    match race.check(vec![Proof::new(vec![question as u32], found.argument)]) {
        Ok(mut accepted) => {
            accepted.is_final = true;
            race.record(accepted, Method::Quotients);
            true
        }
        Err(error) => {
            race.blame("the search for a simple no", &error);
            false
        }
    }
}

/// Lets the graph search try to beat the area of each question's proof, in about that many ticks.
pub(super) fn search_for_less_area(
    race: &Race,
    questions: impl IntoIterator<Item = usize>,
    ticks: u64,
) {
    if !matches!(race.options.method, Method::Auto | Method::Search) {
        return;
    }
    for question in questions {
        let is_final = lock(&race.ledger).is_final(question);
        if is_final || lock(&race.ledger).company(question) > MAX_COMPANY {
            continue;
        }
        let area = lock(&race.ledger).theorem(question).and_then(|theorem| theorem.area.clone());
        let Some(area) = area.filter(|area| *area > TINY_AREA.into()) else { continue };
        let ticks = if area <= SMALL_AREA.into() { ticks.max(SMALL_AREA_TICKS) } else { ticks };
        if race.is_over() || !may_spend(race, ticks) {
            return;
        }
        let budget = &mut Budget::new(&race.grant);
        let Some(proof) = search::shorten(race.problem, question, &area, budget, ticks) else {
            continue;
        };
        match race.check(vec![proof]) {
            Ok(accepted) => record_and_shrink(race, accepted, Method::Search, ticks),
            Err(error) => race.blame("the search for a shorter proof", &error),
        }
    }
}
