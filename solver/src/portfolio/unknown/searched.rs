//! How far the main searches got with one kind of question, in a reader's words.

use super::Case;
use crate::budget::Gauge;
use crate::error::Cause;
use crate::plural::counted;
use crate::portfolio::race::Note;
use crate::problem::QuestionKind::{self, *};
use itertools::Itertools;

/// The gauges that say the most come first.
const GAUGES: [Gauge; 12] = [
    Gauge::Points,
    Gauge::Cosets,
    Gauge::SubgroupCosets,
    Gauge::Elements,
    Gauge::ModelSize,
    Gauge::ValueLength,
    Gauge::Rules,
    Gauge::Differences,
    Gauge::Class,
    Gauge::Primes,
    Gauge::GroupOrder,
    Gauge::Words,
];
const MAX_LINES: usize = 4;

impl Case<'_> {
    pub(super) fn searched(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if self.why.cause != Cause::CheckerLimit {
            lines.extend(self.stop(Cause::CheckerLimit).map(|why| self.ceilings.explain(why)));
        }
        lines.extend(GAUGES.into_iter().filter_map(|gauge| self.line(gauge)));
        if self.why.cause == Cause::GaveUp {
            lines.extend(self.notes.iter().filter_map(|note| self.last_words(note)).unique());
        }
        lines.truncate(MAX_LINES);
        lines
    }

    /// The strategy that got furthest by this gauge, if that says something of these questions.
    pub(super) fn furthest(&self, gauge: Gauge) -> Option<&Note> {
        // A search that takes one question at a time may have got that far with another.
        let is_own = match gauge {
            Gauge::SubgroupCosets => {
                self.problem.question_kinds().filter(|it| matches!(it, Member | Index)).count() == 1
            }
            Gauge::ModelSize | Gauge::ValueLength => self.only.is_some(),
            _ => true,
        };
        let counts = |note: &&Note| {
            let has_proof = note.ending.as_ref().is_some_and(|it| it.cause == Cause::CheckerLimit);
            let has_closed = note.is_exhausted && is_growing(gauge);
            note.gauge == Some(gauge) && note.reading > 1 && !has_proof && !has_closed
        };
        let furthest = self.notes.iter().filter(counts).max_by_key(|note| note.reading);
        furthest.filter(|_| is_own && !self.record.has_many_models)
    }

    fn line(&self, gauge: Gauge) -> Option<String> {
        let note = self.furthest(gauge)?;
        let line = phrase(gauge, note.reading, self.kind, self.problem.group().is_some())?;
        let is_full = note.ending.as_ref().is_some_and(|why| why.cause == Cause::Memory);
        Some(if is_full { line + ", and then memory ran out" } else { line })
    }

    /// Where no limit was met, what a strategy said as it ended may be the only hint.
    fn last_words(&self, note: &Note) -> Option<String> {
        let own = note.ending.as_ref().filter(|_| !note.is_exhausted).map(|why| &why.reason);
        let words = own.or(note.progress.as_ref()).filter(|words| **words != self.why.reason)?;
        Some(format!("{} ended with: {words}", note.name))
    }
}

/// Whether it counts the parts of something that has yet to close.
fn is_growing(gauge: Gauge) -> bool {
    use Gauge::*;
    matches!(gauge, Cosets | SubgroupCosets | Elements | Rules | Differences)
}

/// Nothing, where that search has no bearing on the question.
fn phrase(gauge: Gauge, reading: u64, kind: QuestionKind, is_group: bool) -> Option<String> {
    let n = roughly(reading);
    Some(match (gauge, kind) {
        (Gauge::Points, Equal) => {
            format!("the two sides agree in every action on up to {reading} points")
        }
        (Gauge::Points, Member) => {
            format!(
                "each subgroup of index up to {reading} that contains the subgroup has the element too"
            )
        }
        (Gauge::Points, Order | OrderAtLeast) if is_group => {
            format!(
                "no subgroup of index up to {reading} maps onto Z, which would make the group infinite"
            )
        }
        (Gauge::Points, Conjugate) => {
            format!("no action on up to {reading} points was seen to tell the two classes apart")
        }
        (Gauge::Points, Index | ElementOrder | SubgroupOrder) => {
            format!("no action on up to {reading} points led to a proof that it is infinite")
        }
        (Gauge::Cosets, Equal | Order | OrderAtLeast) => {
            format!("coset enumeration reached {n} cosets without closing")
        }
        (Gauge::SubgroupCosets, Member | Index) => {
            format!("the enumeration of the subgroup's cosets reached {n} without closing")
        }
        (Gauge::Elements, Equal | Order) => {
            format!("the enumeration of elements reached {n} without closing")
        }
        (Gauge::ModelSize, Follows) => {
            format!("no model of up to {reading} elements is a counterexample")
        }
        (Gauge::ValueLength, Exists) => {
            format!(
                "there is no solution with values of up to {}",
                counted(reading as usize, "letter")
            )
        }
        (Gauge::Rules, Equal | Order | OrderAtLeast | Convergent | Follows) => {
            format!("Knuth–Bendix completion reached {n} rules without ending")
        }
        (Gauge::Differences, Equal | Order | OrderAtLeast | ElementOrder | SubgroupOrder) => {
            format!("the search for an automatic structure reached {n} word differences")
        }
        (Gauge::Class, Equal | Member | ElementOrder | SubgroupOrder) => {
            format!(
                "the nilpotent quotients that were tried, up to class {reading}, do not settle it"
            )
        }
        (Gauge::Primes, Equal | Member | Conjugate) if is_group => {
            format!("the maps to PSL2(p) that were tried, up to p = {reading}, do not settle it")
        }
        (Gauge::GroupOrder, Exists) => {
            format!(
                "the finite groups that were tried, up to order {reading}, do not rule out a solution"
            )
        }
        (Gauge::Words, Equal) => format!("the search for a derivation went through {n} words"),
        _ => return None,
    })
}

/// A large count, rounded down to two digits: "12,000" or "3.1 million".
fn roughly(count: u64) -> String {
    let unit = 10u64.pow(count.max(10).ilog10() - 1);
    match count / unit * unit {
        ..1000 => count.to_string(),
        round @ ..1_000_000 => format!("{},{:03}", round / 1000, round % 1000),
        round => format!("{} million", round as f64 / 1e6),
    }
}
