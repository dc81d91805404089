//! Reduces a word of the statement without writing its powers out.
//!
//! A long power in a group is taken by squaring and multiplying reduced words, with a lemma for each
//! product. If F says A = a, G says B = b and K says ab = c, then F · aGa⁻¹ · K says AB = c: the
//! proof spells only the reduced words, however long A and B are.

use super::completion::Completion;
use super::history::{LemmaFactor, LemmaNumber, Origin, TRIVIAL};
use super::presentation::StringPresentation;
use crate::algebra::square_and_multiply;
use crate::algebra::{Generator, Syllable, Symbol, Symbols, Word, letters};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_traits::Signed;
use rustc_hash::FxHashMap;

/// A power of a generator up to this is written out.
const SHORT_POWER: u32 = 256;
/// The most letters in a product of reduced words.
const MAX_VALUE: usize = 1 << 22;

/// A string, and the lemma that some word equals it.
#[derive(Clone, Default)]
pub(super) struct ReducedString {
    pub(super) string: Vec<Symbol>,
    pub(super) lemma: LemmaNumber,
}

/// The reduced value of a word.
pub(super) fn evaluate(
    strings: &StringPresentation,
    completion: &mut Completion,
    word: &Word,
    budget: &mut Budget,
) -> Result<ReducedString, Stop> {
    Evaluator { strings, completion, budget, roots: FxHashMap::default() }.word(word)
}

/// Whether the word has no root and no long power.
pub(super) fn is_plain(strings: &StringPresentation, word: &Word) -> bool {
    word.syllables().iter().all(|syllable| is_short(strings, syllable))
}

/// A monoid's proofs cannot use long powers, so all of its syllables are written out.
fn is_short(strings: &StringPresentation, (letter, exponent): &Syllable) -> bool {
    let small = u32::try_from(exponent.magnitude()).is_ok_and(|n| n <= SHORT_POWER);
    !strings.is_group || (letter.is_below(strings.generators) && small)
}

struct Evaluator<'a> {
    strings: &'a StringPresentation<'a>,
    completion: &'a mut Completion,
    budget: &'a mut Budget,
    roots: FxHashMap<Generator, ReducedString>,
}

impl Evaluator<'_> {
    fn word(&mut self, word: &Word) -> Result<ReducedString, Stop> {
        let strings = self.strings;
        if is_plain(strings, word) && !word.is_one() {
            let string = strings.spell(word, self.budget)?;
            return self
                .product(&ReducedString::default(), &ReducedString { string, lemma: TRIVIAL });
        }
        let mut value = ReducedString::default();
        for run in word.syllables().chunk_by(|x, y| is_short(strings, x) && is_short(strings, y)) {
            let factor = if is_short(strings, &run[0]) {
                let letters = strings.spell(&run.iter().cloned().collect(), self.budget)?;
                ReducedString { string: letters, lemma: TRIVIAL }
            } else {
                self.power(run[0].0, &run[0].1)?
            };
            value = self.product(&value, &factor)?;
        }
        Ok(value)
    }

    fn power(&mut self, generator: Generator, exponent: &BigInt) -> Result<ReducedString, Stop> {
        let mut base = crate::stack::with_stack(|| self.generator(generator))?;
        if exponent.is_negative() {
            base.string = letters::inverse(&base.string);
            let conjugate = LemmaFactor::new(base.string.clone(), base.lemma, true);
            base.lemma = self.completion.history.product(vec![conjugate]);
        }
        let first = self.product(&ReducedString::default(), &base)?;
        square_and_multiply(first, &base, exponent.magnitude(), |a, b| self.product(a, b))
    }

    /// The value of a generator or root.
    fn generator(&mut self, generator: Generator) -> Result<ReducedString, Stop> {
        let strings = self.strings;
        let d = Symbols::OfGroup.symbol(generator.letter());
        let Some((body, fact)) = strings.builder.definition(generator) else {
            return Ok(ReducedString { string: vec![d], lemma: TRIVIAL });
        };
        if let Some(value) = self.roots.get(&generator) {
            return Ok(value.clone());
        }
        let mut value = self.word(body)?;
        let history = &mut self.completion.history;
        let definition = history.record(Origin::Fact(fact), &[]);
        value.lemma = history.product(vec![
            LemmaFactor::new(vec![d], definition, true),
            LemmaFactor::new(vec![d.inverse()], value.lemma, false),
        ]);
        self.roots.insert(generator, value.clone());
        Ok(value)
    }

    fn product(&mut self, a: &ReducedString, b: &ReducedString) -> Result<ReducedString, Stop> {
        if !a.string.is_empty() && a.string.len() + b.string.len() > MAX_VALUE {
            return Err(Stop::TooLong);
        }
        let mut letters = [&a.string[..], &b.string].concat();
        let reduction = self.completion.reduce(&mut letters, self.budget)?;
        self.budget.spend(200)?;
        if a.lemma == TRIVIAL && b.lemma == TRIVIAL {
            return Ok(ReducedString { string: letters, lemma: reduction });
        }
        let lemma = self.completion.history.product(vec![
            LemmaFactor::new(Vec::new(), a.lemma, false),
            LemmaFactor::new(a.string.clone(), b.lemma, false),
            LemmaFactor::new(letters::inverse(&a.string), reduction, false),
        ]);
        Ok(ReducedString { string: letters, lemma })
    }
}
