//! Reduces a word of the statement without writing its powers out.
//!
//! A long power in a group is taken by squaring and multiplying reduced words, with a lemma for each
//! product. If F says A = a, G says B = b and K says ab = c, then F · aGa⁻¹ · K says AB = c: the
//! proof spells only the reduced words, however long A and B are.

use super::completion::Completion;
use super::history::{Factor, Lemma, Origin, TRIVIAL};
use super::setting::Setting;
use crate::algebra::Word;
use crate::algebra::letters::{self, Letter};
use crate::budget::{Budget, Stop};
use num_bigint::BigInt;
use num_traits::Signed;

/// A power of a generator up to this is written out.
const SHORT_POWER: u32 = 256;
/// The most letters in a product of reduced words.
const LONGEST_VALUE: usize = 1 << 22;

/// A string, and the lemma that some word equals it.
#[derive(Clone, Default)]
pub(super) struct Value {
    pub(super) letters: Vec<Letter>,
    pub(super) lemma: Lemma,
}

/// The reduced value of a word.
pub(super) fn evaluate(
    setting: &Setting,
    completion: &mut Completion,
    word: &Word,
    budget: &mut Budget,
) -> Result<Value, Stop> {
    Evaluator { setting, completion, budget, roots: vec![None; setting.roots().len()] }.word(word)
}

/// Whether the word has no root and no long power.
pub(super) fn is_plain(setting: &Setting, word: &Word) -> bool {
    word.syllables().iter().all(|syllable| is_short(setting, syllable))
}

/// A monoid's proofs cannot use long powers, so all of its syllables are written out.
fn is_short(setting: &Setting, (letter, exponent): &(u32, BigInt)) -> bool {
    let small = u32::try_from(exponent.magnitude()).is_ok_and(|n| n <= SHORT_POWER);
    !setting.is_group || (*letter < setting.generators && small)
}

struct Evaluator<'a> {
    setting: &'a Setting,
    completion: &'a mut Completion,
    budget: &'a mut Budget,
    roots: Vec<Option<Value>>,
}

impl Evaluator<'_> {
    fn word(&mut self, word: &Word) -> Result<Value, Stop> {
        let setting = self.setting;
        let mut value = Value::default();
        for run in word.syllables().chunk_by(|x, y| is_short(setting, x) && is_short(setting, y)) {
            let factor = if is_short(setting, &run[0]) {
                let letters = setting.spell(&run.iter().cloned().collect(), self.budget)?;
                Value { letters, lemma: TRIVIAL }
            } else {
                self.power(run[0].0, &run[0].1)?
            };
            value = self.product(&value, &factor)?;
        }
        Ok(value)
    }

    fn power(&mut self, letter: u32, exponent: &BigInt) -> Result<Value, Stop> {
        let mut base = match letter.checked_sub(self.setting.generators) {
            Some(root) => crate::stack::with_stack(|| self.root(root as usize))?,
            None => Value { letters: vec![2 * letter], lemma: TRIVIAL },
        };
        if exponent.is_negative() {
            base.letters = letters::inverse(&base.letters);
            let conjugate = Factor::new(base.letters.clone(), base.lemma, true);
            base.lemma = self.completion.history.product(vec![conjugate]);
        }
        let mut power = Value::default();
        for bit in (0..exponent.bits()).rev() {
            power = self.product(&power, &power)?;
            if exponent.magnitude().bit(bit) {
                power = self.product(&power, &base)?;
            }
        }
        Ok(power)
    }

    fn root(&mut self, root: usize) -> Result<Value, Stop> {
        if let Some(value) = &self.roots[root] {
            return Ok(value.clone());
        }
        let mut value = self.word(&self.setting.roots()[root])?;
        let (history, d) =
            (&mut self.completion.history, 2 * (self.setting.generators + root as u32));
        let definition = history.record(Origin::Fact(self.setting.root_fact(root)), &[]);
        value.lemma = history.product(vec![
            Factor::new(vec![d], definition, true),
            Factor::new(vec![d ^ 1], value.lemma, false),
        ]);
        Ok(self.roots[root].insert(value).clone())
    }

    fn product(&mut self, a: &Value, b: &Value) -> Result<Value, Stop> {
        if !a.letters.is_empty() && a.letters.len() + b.letters.len() > LONGEST_VALUE {
            return Err(Stop::TooLong);
        }
        let mut letters = [&a.letters[..], &b.letters].concat();
        let reduction = self.completion.reduce(&mut letters, self.budget)?;
        self.budget.spend(200)?;
        if a.lemma == TRIVIAL && b.lemma == TRIVIAL {
            return Ok(Value { letters, lemma: reduction });
        }
        let lemma = self.completion.history.product(vec![
            Factor::new(Vec::new(), a.lemma, false),
            Factor::new(a.letters.clone(), b.lemma, false),
            Factor::new(letters::inverse(&a.letters), reduction, false),
        ]);
        Ok(Value { letters, lemma })
    }
}
