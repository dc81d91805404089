//! The statement's expressions as words, read as a derivation with these roots reads them.

use crate::algebra::{Generator, Letter, MAX_LENGTH, Monoid, Syllable, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::Expression;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};

const TICKS_PER_SYLLABLE: u64 = 30;

/// Evaluates expressions in the free group. A monoid's words come out with positive exponents.
#[derive(Clone, Debug)]
pub(crate) struct Reader {
    letters: u32,
    /// Root i is the letter `letters + i`.
    roots: Vec<Word>,
    /// For each body and its inverse, the root or inverse root that stands for it.
    powers: FxHashMap<Word, Letter>,
}

impl Reader {
    /// Writes every power out, and fails on one that is too long.
    pub(crate) fn plain() -> Reader {
        Reader::new(0, Vec::new())
    }

    pub(crate) fn new(letters: u32, roots: Vec<Word>) -> Reader {
        let mut reader = Reader { letters, roots: Vec::new(), powers: FxHashMap::default() };
        roots.into_iter().for_each(|root| reader.add_root(root));
        reader
    }

    fn add_root(&mut self, body: Word) {
        let root = Generator::new(self.letters + self.roots.len() as u32).letter();
        // Of two roots with one body, the checker takes the first.
        self.powers.entry(body.clone()).or_insert(root);
        self.powers.entry(body.inverse()).or_insert(root.inverse());
        self.roots.push(body);
    }

    /// Reads an expression, and gives a new root to each power of more than `longest` syllables.
    /// A new root also folds shorter powers, so what was read before has to be read again.
    pub(super) fn read_adding_roots(
        &mut self,
        expression: &Expression,
        longest: u32,
        budget: &mut Budget,
    ) -> Result<Word, Stop> {
        let reader = RefCell::new(self);
        let power = |base: &Word, n: &BigInt, budget: &mut Budget| {
            let mut reader = reader.borrow_mut();
            if let Some(core) = reader.missing_root(base, n, longest) {
                reader.add_root(core);
            }
            reader.power(base, n, budget)
        };
        FreeGroup(power).evaluate(expression, Word::generator, budget)
    }

    /// Reads an expression, unless `read_adding_roots` would add one.
    pub(super) fn read_with_present_roots(
        &self,
        expression: &Expression,
        longest: u32,
        budget: &mut Budget,
    ) -> Result<Option<Word>, Stop> {
        let lacks_root = Cell::new(false);
        let power = |base: &Word, n: &BigInt, budget: &mut Budget| {
            lacks_root.set(self.missing_root(base, n, longest).is_some());
            if lacks_root.get() { Err(Stop::TooLong) } else { self.power(base, n, budget) }
        };
        let word = FreeGroup(power).evaluate(expression, Word::generator, budget);
        if lacks_root.get() { Ok(None) } else { word.map(Some) }
    }

    /// The core of the base, if the power is long and there is no root for it.
    fn missing_root(&self, base: &Word, n: &BigInt, longest: u32) -> Option<Word> {
        if base.syllables().len() < 2 || n.bits() < 2 {
            return None;
        }
        let core = base.core().1;
        let size = core.syllables().len();
        let is_long = size >= 2 && n.magnitude() * size > longest.into();
        (is_long && !self.powers.contains_key(&core)).then_some(core)
    }

    pub(crate) fn roots(&self) -> &[Word] {
        &self.roots
    }

    pub(crate) fn read(&self, expression: &Expression) -> Result<Word, Stop> {
        self.read_with(expression, Word::generator)
    }

    /// Reads each letter as its image.
    pub(crate) fn read_with(
        &self,
        expression: &Expression,
        image: impl Fn(Generator) -> Word,
    ) -> Result<Word, Stop> {
        self.read_within(expression, image, &mut Budget::unlimited())
    }

    /// The same, under a budget.
    pub(crate) fn read_within(
        &self,
        expression: &Expression,
        image: impl Fn(Generator) -> Word,
        budget: &mut Budget,
    ) -> Result<Word, Stop> {
        let power = |base: &Word, n: &BigInt, budget: &mut Budget| self.power(base, n, budget);
        FreeGroup(power).evaluate(expression, image, budget)
    }

    fn power(&self, base: &Word, n: &BigInt, budget: &mut Budget) -> Result<Word, Stop> {
        if base.syllables().len() >= 2 && n.bits() >= 2 {
            let (conjugator, core) = base.core();
            let size = core.syllables().len();
            if let Some(root) = self.powers.get(&core).filter(|_| size >= 2) {
                let power = Word::syllable(root.generator(), n * root.exponent());
                return Ok(power.left_conjugate(&conjugator));
            }
            // A few characters can ask for a long word, so it is paid for before it is written.
            let count = if size >= 2 { n.magnitude().to_usize() } else { Some(1) };
            let syllables = count.unwrap_or(usize::MAX).saturating_mul(size);
            admit(syllables.saturating_mul(size_of::<Syllable>()), budget)?;
            budget.spend(TICKS_PER_SYLLABLE * syllables as u64)?;
        }
        base.power(n)
    }
}

/// Fails unless an evaluation may hold words of that many bytes.
fn admit(bytes: usize, budget: &Budget) -> Result<(), Stop> {
    // A commutator makes a word twice as long as its operands, and two more on the way.
    const GROWTH: u64 = 4;
    if bytes > MAX_LENGTH * size_of::<Syllable>() {
        Err(Stop::TooLong)
    } else if GROWTH * bytes as u64 > budget.grant().memory() {
        Err(Stop::Memory)
    } else {
        Ok(())
    }
}

/// Words, whose powers this function takes.
struct FreeGroup<P>(P);

impl<P: Fn(&Word, &BigInt, &mut Budget) -> Result<Word, Stop>> Monoid for FreeGroup<P> {
    type Element = Word;

    fn one(&self) -> Word {
        Word::one()
    }

    fn multiply(&self, x: &Word, y: &Word) -> Word {
        x * y
    }

    fn append(&self, x: &mut Word, y: &Word) {
        x.append(y);
    }

    fn inverse(&self, x: &Word) -> Option<Word> {
        Some(x.inverse())
    }

    fn power(&self, x: &Word, n: &BigInt, budget: &mut Budget) -> Result<Word, Stop> {
        budget.spend(self.ticks(x))?;
        self.0(x, n, budget)
    }

    fn ticks(&self, x: &Word) -> u64 {
        TICKS_PER_SYLLABLE * (1 + x.syllables().len() as u64)
    }

    fn bytes(&self, x: &Word) -> usize {
        size_of_val(x.syllables())
    }

    fn admit(&self, bytes: usize, budget: &Budget) -> Result<(), Stop> {
        admit(bytes, budget)
    }
}
