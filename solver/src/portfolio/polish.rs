//! Improves proofs that the checker has accepted. Whatever stops that, the first proof stands.

use super::ledger::Accepted;
use super::race::Race;
use super::turns::lock;
use crate::budget::Budget;
use crate::engines::search;
use crate::options::Method;
use crate::proof;
use dehn_format::v2::Proof;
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
    race.record(accepted, method);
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
