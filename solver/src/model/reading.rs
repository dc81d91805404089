//! The statement's expressions as words, read as a derivation with these roots reads them.

use crate::algebra::{LONGEST, Word};
use crate::budget::Stop;
use dehn_format::{Expression, Op, Presentation, Question};
use num_bigint::BigInt;
use num_traits::{One, Signed};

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
        let mut reader = Reader::new(presentation.generators.len() as u32, Vec::new());
        // A new root also folds shorter powers that were read before it, so read until none is new.
        loop {
            let known = reader.roots.len();
            for expression in &expressions {
                evaluate(expression, Word::letter, |base, n| {
                    let core = base.core().1;
                    let size = core.syllables().len();
                    let long = size >= 2 && n.magnitude() * size > syllables.into();
                    if long && !n.magnitude().is_one() && reader.root(&core).is_none() {
                        reader.roots.push(core);
                    }
                    reader.power(base, n)
                })?;
            }
            if reader.roots.len() == known {
                return Ok(reader);
            }
        }
    }

    pub(crate) fn roots(&self) -> &[Word] {
        &self.roots
    }

    pub(crate) fn read(&self, expression: &Expression) -> Result<Word, Stop> {
        self.read_with(expression, Word::letter)
    }

    /// Reads each letter as its image.
    pub(crate) fn read_with(
        &self,
        expression: &Expression,
        image: impl Fn(u32) -> Word,
    ) -> Result<Word, Stop> {
        evaluate(expression, image, |base, n| self.power(base, n))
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
        Some(Word::syllable(self.letters + number as u32, sign))
    }

    fn power(&self, base: &Word, n: &BigInt) -> Result<Word, Stop> {
        if !self.roots.is_empty() && n.abs() > BigInt::one() {
            let (conjugator, core) = base.core();
            if let Some(root) = self.root(&core).filter(|_| core.syllables().len() >= 2) {
                return Ok(root.power(n)?.conjugate(&conjugator));
            }
        }
        base.power(n)
    }
}

fn evaluate(
    expression: &Expression,
    image: impl Fn(u32) -> Word,
    mut power: impl FnMut(&Word, &BigInt) -> Result<Word, Stop>,
) -> Result<Word, Stop> {
    let malformed = || Stop::gave_up("an expression is malformed");
    let mut stack: Vec<Word> = Vec::new();
    let mut held = 0;
    for op in expression {
        let arity = match op {
            Op::Letter(_) => 0,
            Op::Product(count) => *count as usize,
            Op::Power(_) => 1,
            Op::Conjugate | Op::Commutator => 2,
        };
        let first = stack.len().checked_sub(arity).ok_or_else(malformed)?;
        let operands = &stack[first..];
        let value = match op {
            Op::Letter(letter) => image(*letter),
            Op::Product(_) => operands.iter().flat_map(Word::syllables).cloned().collect(),
            Op::Power(n) => power(&operands[0], &n.0)?,
            Op::Conjugate => operands[0].conjugate(&operands[1].inverse()),
            Op::Commutator => {
                &operands[0].inverse() * &operands[0].conjugate(&operands[1].inverse())
            }
        };
        held += value.syllables().len();
        held -= stack.drain(first..).map(|word| word.syllables().len()).sum::<usize>();
        if held > LONGEST {
            return Err(Stop::TooLong);
        }
        stack.push(value);
    }
    stack.pop().ok_or_else(malformed)
}
