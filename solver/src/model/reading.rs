//! The statement's expressions as words, read as a derivation with these roots reads them.

use crate::algebra::{Generator, MAX_LENGTH, Monoid, Syllable, Word};
use crate::budget::{Budget, Stop};
use dehn_format::{Expression, Presentation, Question};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::cell::RefCell;

const TICKS_PER_SYLLABLE: u64 = 30;
/// A power of more syllables than this gets a root, where roots are being chosen.
const ROOT_FROM: u32 = 4096;

/// Evaluates expressions in the free group. A monoid's words come out with positive exponents.
#[derive(Clone, Debug)]
pub(crate) struct Reader {
    letters: u32,
    /// Root i is the letter `letters + i`.
    roots: Vec<Word>,
}

impl Reader {
    /// Writes every power out, and fails on one that is too long.
    pub(crate) fn plain() -> Reader {
        Reader::new(0, Vec::new())
    }

    pub(crate) fn new(letters: u32, roots: Vec<Word>) -> Reader {
        Reader { letters, roots }
    }

    /// Chooses roots for the long powers in the relations and in these questions.
    pub(crate) fn with_roots<'a>(
        presentation: &'a Presentation,
        questions: impl IntoIterator<Item = &'a Question>,
    ) -> Result<Reader, Stop> {
        Reader::with_roots_from(presentation, questions, ROOT_FROM)
    }

    /// The same, where a power is long if it has more than this many syllables.
    pub(crate) fn with_roots_from<'a>(
        presentation: &'a Presentation,
        questions: impl IntoIterator<Item = &'a Question>,
        syllables: u32,
    ) -> Result<Reader, Stop> {
        let mut expressions: Vec<&Expression> = Vec::new();
        for (left, right) in &presentation.relations {
            expressions.extend([left].into_iter().chain(right));
        }
        for question in questions {
            match question {
                Question::Equal(left, right) => expressions.extend([left, right]),
                Question::Member(word, subgroup) => {
                    expressions.extend([word].into_iter().chain(subgroup))
                }
                _ => {}
            }
        }
        let reader = RefCell::new(Reader::new(presentation.generators.len() as u32, Vec::new()));
        let choosing = FreeGroup(|base: &Word, n: &BigInt| {
            let mut reader = reader.borrow_mut();
            let core = base.core().1;
            let size = core.syllables().len();
            let long = size >= 2 && n.magnitude() * size > syllables.into();
            if long && !n.magnitude().is_one() && reader.root(&core).is_none() {
                reader.roots.push(core);
            }
            reader.power(base, n)
        });
        let budget = &mut Budget::unlimited();
        // A new root also folds shorter powers that were read before it, so read until none is new.
        loop {
            let known = reader.borrow().roots.len();
            for expression in &expressions {
                choosing.evaluate(expression, Word::generator, budget)?;
            }
            if reader.borrow().roots.len() == known {
                return Ok(reader.into_inner());
            }
        }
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
        FreeGroup(|base: &Word, n: &BigInt| self.power(base, n)).evaluate(expression, image, budget)
    }

    /// left · right⁻¹
    pub(crate) fn difference(&self, left: &Expression, right: &Expression) -> Result<Word, Stop> {
        Ok(self.read(left)?.over(&self.read(right)?))
    }

    /// Both sides of each relation.
    pub(crate) fn relations(&self, presentation: &Presentation) -> Result<Vec<(Word, Word)>, Stop> {
        let side = |side: Option<&Expression>| side.map_or(Ok(Word::one()), |e| self.read(e));
        presentation
            .relations
            .iter()
            .map(|(l, r)| Ok((side(Some(l))?, side(r.as_ref())?)))
            .collect()
    }

    pub(crate) fn relators(&self, presentation: &Presentation) -> Result<Vec<Word>, Stop> {
        Ok(self.relations(presentation)?.iter().map(|(left, right)| left.over(right)).collect())
    }

    /// The defined letter, or its inverse, that stands for this core.
    fn root(&self, core: &Word) -> Option<Word> {
        let inverse = core.inverse();
        let number = self.roots.iter().position(|root| root == core || *root == inverse)?;
        let sign = if self.roots[number] == *core { 1 } else { -1 };
        Some(Word::syllable(Generator::new(self.letters + number as u32), sign))
    }

    fn power(&self, base: &Word, n: &BigInt) -> Result<Word, Stop> {
        if !self.roots.is_empty() && n.abs() > BigInt::one() {
            let (conjugator, core) = base.core();
            if let Some(root) = self.root(&core).filter(|_| core.syllables().len() >= 2) {
                return Ok(root.power(n)?.left_conjugate(&conjugator));
            }
        }
        base.power(n)
    }
}

/// Words, whose powers this function takes.
struct FreeGroup<P>(P);

impl<P: Fn(&Word, &BigInt) -> Result<Word, Stop>> Monoid for FreeGroup<P> {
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
        let power = self.0(x, n)?;
        budget.spend(self.ticks(x) + self.ticks(&power))?;
        Ok(power)
    }

    fn ticks(&self, x: &Word) -> u64 {
        TICKS_PER_SYLLABLE * (1 + x.syllables().len() as u64)
    }

    fn bytes(&self, x: &Word) -> usize {
        size_of_val(x.syllables())
    }

    fn admit(&self, bytes: usize, _: &Budget) -> Result<(), Stop> {
        if bytes > MAX_LENGTH * size_of::<Syllable>() { Err(Stop::TooLong) } else { Ok(()) }
    }
}
