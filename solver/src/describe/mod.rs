//! Proves what it can of a group or monoid, without being asked. `docs/describing.md` describes it.
//!
//! Nobody knows beforehand which questions are easy, so all get rounds of growing work.

mod carrying;
mod dossier;
mod draft;
mod group;
mod inquiry;
mod monoid;
mod naming;
mod projections;

pub(crate) use dossier::{Dossier, Entry, Topic};
pub(crate) use naming::GroupName;

use crate::budget::{Grant, Rounds};
use crate::options::Options;
use crate::portfolio::Known;
use inquiry::Inquiry;

const ROUNDS: Rounds = Rounds::new(40_000_000, 4);
/// Each theorem repeats the presentation, so no more generators than this get their order.
const MAX_GENERATORS: usize = 100;
/// Nor are more pairs of them tried for commuting.
const MAX_PAIRS: usize = 300;

/// Fills the dossier until nothing is open or the call is over.
pub(crate) fn describe(dossier: &mut Dossier, options: &Options, grant: &Grant, known: &mut Known) {
    let mut inquiry = Inquiry::new(options, grant, known);
    let ending = match dossier.problem.group().cloned() {
        Some(stated) => group::describe(&stated, dossier, &mut inquiry, options, grant),
        None => monoid::describe(dossier, &mut inquiry, grant),
    };
    dossier.faults.append(&mut inquiry.faults);
    if let Err(stop) = ending {
        dossier.abandon(|_| true, &stop.into());
    }
}
