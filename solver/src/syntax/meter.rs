//! The account of one reading: its work, and the memory that it has taken.
//!
//! Readers try one reading after another, and so may drop any error, including the one that says
//! to stop. A stop is therefore kept here for good, and the caller must put it before
//! whatever the reader went on to return.

use super::error::SyntaxError;
use crate::budget::{Activity, Budget, Grant, Stop};
use std::cell::RefCell;
use std::rc::Rc;

const REPORT_INTERVAL: u64 = 10_000_000;

/// Clones share the account, as do all the texts of one problem.
#[derive(Clone)]
pub(crate) struct ReadingMeter(Rc<RefCell<ReadingAccount>>);

struct ReadingAccount {
    budget: Budget,
    max_ticks: u64,
    held: usize,
    /// The ticks at which the parser's place is next reported.
    next_report: u64,
    stop: Option<Stop>,
}

impl ReadingMeter {
    pub(crate) fn new(grant: &Grant) -> Self {
        ReadingMeter::within(u64::MAX, grant)
    }

    /// For a reading that gets only this many of the call's ticks.
    pub(crate) fn within(max_ticks: u64, grant: &Grant) -> Self {
        let account = ReadingAccount {
            budget: Budget::new(grant),
            max_ticks,
            held: 0,
            next_report: u64::MAX,
            stop: None,
        };
        ReadingMeter(Rc::new(RefCell::new(account)))
    }

    pub(crate) fn unlimited() -> Self {
        ReadingMeter::new(&Grant::unlimited())
    }

    /// Charges ticks of work, and bytes that stay taken until they are released.
    #[inline]
    pub(crate) fn charge(&self, ticks: usize, bytes: usize) -> Result<(), SyntaxError> {
        let account = &mut *self.0.borrow_mut();
        if account.stop.is_none() {
            account.held = account.held.saturating_add(bytes);
            let held = account.budget.hold(account.held);
            match held.and_then(|()| account.budget.spend(ticks as u64)) {
                Ok(()) if account.budget.used() <= account.max_ticks => return Ok(()),
                Ok(()) => account.stop = Some(Stop::Work),
                Err(stop) => account.stop = Some(stop),
            }
        }
        Err(stopped())
    }

    /// As `charge`, for bytes that are given back before the next charge.
    pub(crate) fn afford(&self, ticks: usize, bytes: usize) -> Result<(), SyntaxError> {
        self.charge(ticks, bytes).map(|()| self.release(bytes))
    }

    pub(crate) fn release(&self, bytes: usize) {
        let account = &mut *self.0.borrow_mut();
        account.held = account.held.saturating_sub(bytes);
    }

    /// Looks at the clock now, for work that ticks do not measure, such as waiting for input.
    pub(crate) fn poll(&self) -> Result<(), SyntaxError> {
        let mut account = self.0.borrow_mut();
        account.stop = account.stop.take().or_else(|| account.budget.poll().err());
        account.budget.grant().show_progress();
        drop(account);
        self.charge(0, 0)
    }

    pub(crate) fn activity(&self, name: impl FnOnce() -> String) -> Activity {
        self.0.borrow().budget.grant().activity(name)
    }

    /// From now on the parser's place is reported too.
    pub(crate) fn parsing(&self, name: &str) -> Activity {
        let mut account = self.0.borrow_mut();
        let activity = account.budget.grant().activity(|| format!("parsing {name}"));
        if activity.is_shown() {
            account.next_report = account.budget.used() + REPORT_INTERVAL;
        }
        activity
    }

    /// The parser is at this place in a text of this length.
    #[inline]
    pub(super) fn reach(&self, place: usize, length: usize) {
        let mut account = self.0.borrow_mut();
        if account.budget.used() >= account.next_report {
            account.next_report = account.budget.used() + REPORT_INTERVAL;
            account.budget.report(format!("{}%", 100 * place as u64 / length.max(1) as u64));
        }
    }

    /// Why the reading was stopped, if it was.
    pub(crate) fn stop(&self) -> Option<Stop> {
        self.0.borrow().stop.clone()
    }
}

#[cold]
fn stopped() -> SyntaxError {
    SyntaxError::plain("the reading was stopped")
}

/// About what each thing costs to read. Bytes count the allocator's share and growing vectors.
pub(super) mod cost {
    /// A name, a sign or an item of a list.
    pub(in crate::syntax) const TOKEN_TICKS: usize = 50;
    /// An operation of a word.
    pub(in crate::syntax) const OP_TICKS: usize = 15;
    pub(in crate::syntax) const OP_BYTES: usize = size_of::<dehn_format::v2::Op>();
    /// A word or a term, apart from its contents.
    pub(in crate::syntax) const SIDE_BYTES: usize = 64;
    /// A name in a list and in a hash table, apart from its characters.
    pub(in crate::syntax) const NAME_TICKS: usize = 300;
    pub(in crate::syntax) const NAME_BYTES: usize = 160;
    /// The stack for a level of brackets.
    pub(in crate::syntax) const LEVEL_BYTES: usize = 1024;
}
