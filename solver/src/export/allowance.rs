//! What writing out one certificate may cost.
//!
//! A few bytes can denote a huge word, term or table, and any number of questions can repeat it.
//! So beside the call's limits there are fixed ones on work, memory and text, which grow only with
//! the size of the file. Whatever can outgrow the file is paid for here before it is built.

use super::error::{ExportError, Result};
use crate::algebra::{Meter, Word};
use crate::budget::{Budget, Grant, Stop};
use num_bigint::BigInt;
use std::cell::{Cell, RefCell};

/// A limit, and what each byte of the certificate adds to it.
struct GrowingLimit {
    base: u64,
    per_byte: u64,
}

const MAX_TICKS: GrowingLimit = GrowingLimit { base: 3_000_000_000, per_byte: 4000 };
const MAX_MEMORY: GrowingLimit = GrowingLimit { base: 600 << 20, per_byte: 1000 };
/// The parts of the output, their join, and a copy for whoever prints it.
const COPIES_OF_TEXT: usize = 4;
const BYTES_PER_SYLLABLE: usize = 48;

impl GrowingLimit {
    fn for_file(&self, bytes: usize) -> u64 {
        self.base + self.per_byte * bytes as u64
    }
}

/// The account of one export. Printers share it, so all its methods take `&self`.
pub(super) struct Allowance {
    budget: RefCell<Budget>,
    /// Whether the call has less memory than the fixed limit.
    is_squeezed: bool,
    ticks_left: Cell<u64>,
    /// The bytes that are held until the present `scope` ends.
    built: Cell<usize>,
    /// The bytes that the output holds.
    written: Cell<usize>,
    /// Why a `text` is missing. It fails every later charge.
    refusal: RefCell<Option<ExportError>>,
}

impl Allowance {
    pub(super) fn new(file_bytes: usize, grant: &Grant) -> Allowance {
        let excess = grant.memory().saturating_sub(MAX_MEMORY.for_file(file_bytes));
        let grant = grant.sparing_memory(usize::try_from(excess).unwrap_or(usize::MAX));
        Allowance {
            budget: RefCell::new(Budget::new(&grant)),
            is_squeezed: excess == 0,
            ticks_left: Cell::new(MAX_TICKS.for_file(file_bytes)),
            built: Cell::new(0),
            written: Cell::new(0),
            refusal: RefCell::new(None),
        }
    }

    /// The call's limits, with the memory that is still free.
    pub(super) fn grant(&self) -> Grant {
        self.budget.borrow().grant().sparing_memory(self.held())
    }

    /// The bytes that are still free.
    pub(super) fn room(&self) -> usize {
        usize::try_from(self.grant().memory()).unwrap_or(usize::MAX)
    }

    /// Fails once the call is over, or a text is missing.
    pub(super) fn poll(&self) -> Result {
        self.check_texts()?;
        let budget = self.budget.borrow();
        budget.grant().show_progress();
        Ok(budget.poll()?)
    }

    pub(super) fn spend(&self, ticks: usize) -> Result {
        self.check_texts()?;
        let left = self.ticks_left.get().checked_sub(ticks as u64);
        self.ticks_left.set(left.ok_or_else(ExportError::too_large)?);
        Ok(self.budget.borrow_mut().spend(ticks as u64)?)
    }

    /// Pays for making something of that many bytes, which lasts no longer than the scope.
    pub(super) fn build(&self, bytes: usize) -> Result {
        self.take(&self.built, bytes)
    }

    /// Pays for that many bytes of the output.
    pub(super) fn write(&self, bytes: usize) -> Result {
        self.take(&self.written, bytes.saturating_mul(COPIES_OF_TEXT))
    }

    /// Runs `work`, and then gives back the memory of what it has built.
    pub(super) fn scope<T>(&self, work: impl FnOnce() -> T) -> T {
        let built = self.built.get();
        let result = work();
        self.built.set(built);
        result
    }

    /// Runs `work`, and gives back the memory of what it has built if it fails.
    pub(super) fn attempt<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let built = self.built.get();
        work().inspect_err(|_| self.built.set(built))
    }

    /// Runs `work` on half the ticks, so that one costly proof leaves some to the others.
    pub(super) fn share<T>(&self, work: impl FnOnce() -> T) -> T {
        let spared = self.ticks_left.get() / 2;
        self.ticks_left.set(self.ticks_left.get() - spared);
        let result = self.scope(work);
        self.ticks_left.set(self.ticks_left.get() + spared);
        result
    }

    /// Runs work that keeps its own account, on what is left.
    pub(super) fn run<T>(
        &self,
        work: impl FnOnce(&mut Budget) -> std::result::Result<T, Stop>,
    ) -> Result<T> {
        self.poll()?;
        // A refused charge stays in a budget, so this work has one of its own.
        let mut budget = Budget::new(&self.grant());
        let left = self.ticks_left.get();
        let result = budget.within(left, work);
        self.ticks_left.set(left.saturating_sub(budget.used()));
        match result {
            Err(Stop::Memory) => Err(self.out_of_memory()),
            result => result?.ok_or_else(ExportError::too_large),
        }
    }

    /// The same for work on words. Those that the meter keeps last as long as the scope.
    pub(super) fn metered<T>(
        &self,
        work: impl FnOnce(&mut Meter) -> std::result::Result<T, Stop>,
    ) -> Result<T> {
        let (result, kept) = self.run(|budget| {
            let mut meter = Meter::new(budget);
            Ok((work(&mut meter)?, meter.kept_bytes()))
        })?;
        self.built.set(self.built.get() + kept);
        Ok(result)
    }

    /// Pays for words of this size in all.
    pub(super) fn syllables(&self, size: usize) -> Result {
        self.build(size.saturating_add(1).saturating_mul(BYTES_PER_SYLLABLE))
    }

    pub(super) fn power(&self, base: &Word, n: &BigInt) -> Result<Word> {
        self.syllables(base.power_size(n)?)?;
        Ok(base.power(n)?)
    }

    /// The word with each letter replaced by the image at its place.
    pub(super) fn substitute(&self, word: &Word, images: &[Word]) -> Result<Word> {
        let mut result = Word::one();
        for (letter, exponent) in word.syllables() {
            result.append(&self.power(&images[*letter], exponent)?);
        }
        Ok(result)
    }

    /// A piece of text of about that many bytes, for a format that must be whole.
    ///
    /// If it is too much, the piece is empty and the next charge fails, as the export then does.
    /// That spares each `format!` its own error.
    pub(super) fn text(&self, bytes: usize, make: impl FnOnce() -> String) -> String {
        // A piece is copied into its line, and that line into its theorem.
        self.unless_refused(self.build(bytes.saturating_mul(3)), make)
    }

    /// The digits of a number, in the manner of `text`. They take quadratic time.
    pub(super) fn digits(&self, n: &BigInt) -> String {
        let limbs = n.bits() as usize / 64;
        let paid = self.spend(limbs * limbs / 8).and_then(|()| self.build(60 * limbs));
        self.unless_refused(paid, || n.to_string())
    }

    fn unless_refused(&self, paid: Result, make: impl FnOnce() -> String) -> String {
        paid.map(|()| make()).unwrap_or_else(|error| {
            self.refusal.replace(Some(error));
            String::new()
        })
    }

    fn check_texts(&self) -> Result {
        self.refusal.borrow().clone().map_or(Ok(()), Err)
    }

    fn held(&self) -> usize {
        self.built.get() + self.written.get()
    }

    fn take(&self, account: &Cell<usize>, bytes: usize) -> Result {
        self.check_texts()?;
        let held = self.budget.borrow_mut().hold(self.held().saturating_add(bytes));
        held.map_err(|_| self.out_of_memory())?;
        // To write a byte takes about a tick.
        self.spend(bytes)?;
        account.set(account.get() + bytes);
        Ok(())
    }

    fn out_of_memory(&self) -> ExportError {
        if self.is_squeezed { ExportError::Ended(Stop::Memory) } else { ExportError::too_large() }
    }
}
