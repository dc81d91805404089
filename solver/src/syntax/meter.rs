//! The account of one reading: its work, and the memory that it has taken.
//!
//! Readers try one reading after another, and so may drop any error, including the one that says
//! to stop. A stop is therefore kept here for good, and `verdict` puts it before whatever the
//! reader went on to return.

use super::error::SyntaxError;
use crate::budget::{Budget, Grant, Stop};
use crate::error::{Error, Unknown};
use std::cell::RefCell;
use std::rc::Rc;

/// Clones share the account, as do all the texts of one problem.
#[derive(Clone)]
pub(crate) struct ReadingMeter(Rc<RefCell<ReadingAccount>>);

struct ReadingAccount {
    budget: Budget,
    held: usize,
    stop: Option<Stop>,
}

impl ReadingMeter {
    pub(crate) fn new(grant: &Grant) -> Self {
        let account = ReadingAccount { budget: Budget::new(grant), held: 0, stop: None };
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
            account.stop = held.and_then(|()| account.budget.spend(ticks as u64)).err();
        }
        account.stop.as_ref().map_or(Ok(()), |stop| Err(SyntaxError::plain(stop)))
    }

    pub(crate) fn release(&self, bytes: usize) {
        let account = &mut *self.0.borrow_mut();
        account.held = account.held.saturating_sub(bytes);
    }

    /// Looks at the clock now, for work that ticks do not measure, such as waiting for input.
    pub(crate) fn poll(&self) -> Result<(), SyntaxError> {
        let mut account = self.0.borrow_mut();
        account.stop = account.stop.take().or_else(|| account.budget.poll().err());
        drop(account);
        self.charge(0, 0)
    }

    /// The result of a reading, unless it was stopped on the way.
    pub(crate) fn verdict<T>(&self, result: Result<T, impl Into<Error>>) -> Result<T, Error> {
        let Some(stop) = self.0.borrow().stop.clone() else { return result.map_err(Into::into) };
        let Unknown { cause, reason } = stop.into();
        Err(Unknown::new(cause, format_args!("{reason} while reading")).into())
    }
}
