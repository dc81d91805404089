//! The checker: re-evaluates a certificate by the rules of `docs/format.md`.
//!
//! It never searches and believes nothing that it can recompute. There is a file for each kind of
//! proof, and a function for each rule, under the rule's name.
#![forbid(unsafe_code)]

mod action;
mod argument;
mod assignments;
mod automata;
mod budget;
mod cayley;
mod certificate;
mod checked_system;
mod clauses;
mod command_line;
mod completion;
mod conclusions;
mod coset_table;
mod cosets;
mod equations;
mod error;
mod evaluate;
mod expression;
mod facts;
mod free;
mod glosses;
mod gluing;
mod graph;
mod index;
mod integer;
mod lemmas;
mod level;
mod list;
mod maps;
mod matrices;
mod model;
mod network;
mod order;
mod overlaps;
mod packed;
mod path;
mod polycyclic;
mod presented;
mod quotient;
mod rewriting;
mod sides;
mod splitting;
mod statement;
mod substrings;
mod table;
mod term;
mod text;
mod theorem;
mod threads;
mod trace;
pub mod v2;
mod word;

pub use budget::Limits;
pub use checked_system::CheckedSystem;
#[doc(hidden)]
pub use command_line::run_command_line;
pub use error::Error;
pub use theorem::{Answer, Theorem};

use budget::{lasting, metered};
use dehn_format::{Question, Structure};
use std::borrow::Cow;

/// The theorems that a certificate proves, in the order of its questions.
pub fn check(certificate: &[u8], limits: Limits) -> Result<Vec<Theorem>, Error> {
    check_bytes(certificate.into(), limits)
}

fn check_bytes(certificate: Cow<[u8]>, limits: Limits) -> Result<Vec<Theorem>, Error> {
    metered(limits, None, || certificate::theorems(certificate, limits.file_size))
}

/// As [`check`], but calls `stop` often, and ends with [`Error::Stopped`] if that gives true. It
/// has no other effect on the result.
///
/// The calls are less than a millisecond apart, except across a single operation on integers of
/// many thousands of digits, or on a block of many megabytes. All are on the caller's thread.
pub fn check_until(
    certificate: &[u8],
    limits: Limits,
    stop: impl Fn() -> bool + 'static,
) -> Result<Vec<Theorem>, Error> {
    metered(limits, Some(lasting(stop)), || {
        certificate::theorems(certificate.into(), limits.file_size)
    })
}

/// The text of a problem with this one question.
pub fn statement(structure: &Structure, asked: &Question, limits: Limits) -> Result<String, Error> {
    v2::statement(&structure.clone().into(), &asked.clone().into(), limits)
}

/// The lines that state a structure, and those of each question. `statement` joins the two.
pub fn statement_parts(
    structure: &Structure,
    asked: &[Question],
    limits: Limits,
) -> Result<(String, Vec<String>), Error> {
    let asked: Vec<_> = asked.iter().cloned().map(Into::into).collect();
    v2::statement_parts(&structure.clone().into(), &asked, limits)
}
