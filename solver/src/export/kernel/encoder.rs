//! The text that the tactic reads: a list of numbers, in the grammar of docs/lean.md.
//!
//! Users keep this text in their proofs, so a change to it needs a new `MAGIC`.

use super::{Lemma, Pair, Rule, Script, factors, numeral};
use crate::algebra::Word;
use crate::export::allowance::Allowance;
use crate::export::error::{ExportError, Result};
use crate::syntax::symbolic::{Exponent, Tree};
use num_bigint::BigUint;
use num_traits::{One, Signed};

const MAGIC: &str = "dehn1:";
/// The last digit of a number is one of the first 32.
const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_.";
const BASE: u8 = 32;

pub(super) struct Encoder<'a> {
    text: String,
    pub(super) allowance: &'a Allowance,
}

impl<'a> Encoder<'a> {
    pub(super) fn new(allowance: &'a Allowance) -> Self {
        Encoder { text: MAGIC.into(), allowance }
    }

    pub(super) fn finish(self) -> String {
        self.text
    }

    fn natural(&mut self, n: &BigUint) -> Result {
        let digits = n.to_radix_be(BASE.into());
        self.allowance.write(digits.len())?;
        for (place, digit) in (1..).zip(&digits) {
            let more = if place < digits.len() { BASE } else { 0 };
            self.text.push(DIGITS[usize::from(digit + more)].into());
        }
        Ok(())
    }

    pub(super) fn number(&mut self, n: usize) -> Result {
        self.natural(&n.into())
    }

    pub(super) fn list<T>(
        &mut self,
        items: &[T],
        item: impl Fn(&mut Self, &T) -> Result,
    ) -> Result {
        self.number(items.len())?;
        items.iter().try_for_each(|each| item(self, each))
    }

    fn word(&mut self, word: &Word) -> Result {
        self.list(word.syllables(), |this, (letter, n)| {
            this.number(2 * letter.index() + usize::from(n.is_negative()))?;
            this.natural(n.magnitude())
        })
    }

    fn pair(&mut self, (left, right): &Pair) -> Result {
        self.word(left)?;
        self.word(right)
    }

    fn rule(&mut self, rule: &Rule) -> Result {
        match rule {
            Rule::Word(word) => self.number(0).and_then(|()| self.word(word)),
            Rule::Fact(number) => self.number(1).and_then(|()| self.number(*number)),
            Rule::Product(rules) => self.number(2).and_then(|()| self.list(rules, Self::rule)),
            Rule::Inverse(rule) => self.number(3).and_then(|()| self.rule(rule)),
            Rule::Power(rule, n) => {
                self.number(4)?;
                self.rule(rule)?;
                self.natural(n.magnitude())
            }
            Rule::Symmetry(rule) => self.number(5).and_then(|()| self.rule(rule)),
            Rule::Chain(rules) => self.number(6).and_then(|()| self.list(rules, Self::rule)),
        }
    }

    pub(super) fn script(&mut self, script: &Script) -> Result {
        self.number(script.letters as usize)?;
        self.list(&script.bodies, Self::word)?;
        self.number(script.roots)?;
        self.list(&script.given, Self::pair)?;
        let lemma = |this: &mut Self, Lemma { pair, rule }: &Lemma| {
            this.pair(pair)?;
            this.rule(rule)
        };
        self.list(&script.parts, |this, part| this.list(part, lemma))
    }

    /// A word whose exponents are numbers.
    pub(super) fn expression(&mut self, tree: &Tree) -> Result {
        const INVERSE: usize = 1;
        match tree {
            Tree::Letter(letter) => self.number(3 + *letter as usize),
            Tree::Power(base, exponent) => {
                let n = numeral(exponent)?;
                if n.is_negative() {
                    self.number(INVERSE)?;
                    if n.magnitude().is_one() {
                        return self.expression(base);
                    }
                }
                self.number(2)?;
                self.expression(base)?;
                self.natural(n.magnitude())
            }
            _ => {
                self.number(0)?;
                self.list(&factors(tree), |this, &(factor, is_inverted)| {
                    if is_inverted {
                        this.number(INVERSE)?;
                    }
                    this.expression(factor)
                })
            }
        }
    }

    /// A word whose exponents may hold these variables.
    pub(super) fn term(&mut self, tree: &Tree, variables: &[String]) -> Result {
        let power = |this: &mut Self, base, exponent: &Exponent| {
            this.number(1)?;
            this.term(base, variables)?;
            this.exponent(exponent, variables)
        };
        match tree {
            Tree::Letter(letter) => self.number(2 + *letter as usize),
            Tree::Power(base, exponent) => power(self, base, exponent),
            _ => {
                self.number(0)?;
                self.list(&factors(tree), |this, &(factor, is_inverted)| match is_inverted {
                    true => power(this, factor, &Exponent::Number((-1).into())),
                    false => this.term(factor, variables),
                })
            }
        }
    }

    pub(super) fn variable(&mut self, name: &String, variables: &[String]) -> Result {
        self.allowance.spend(variables.len())?;
        let place = variables.iter().position(|other| other == name);
        self.number(place.ok_or(ExportError::Inconsistent("a variable is not declared"))?)
    }

    pub(super) fn exponent(&mut self, exponent: &Exponent, variables: &[String]) -> Result {
        const NEGATIVE: usize = 5;
        let (tag, operands) = match exponent {
            Exponent::Number(n) => {
                if n.is_negative() {
                    self.number(NEGATIVE)?;
                }
                return self.number(0).and_then(|()| self.natural(n.magnitude()));
            }
            Exponent::Variable(name) => {
                return self.number(1).and_then(|()| self.variable(name, variables));
            }
            Exponent::Sum(x, y) => (2, vec![x, y]),
            Exponent::Product(x, y) => (3, vec![x, y]),
            Exponent::Power(x, y) => (4, vec![x, y]),
            Exponent::Negative(x) => (NEGATIVE, vec![x]),
            Exponent::Difference(x, y) => (6, vec![x, y]),
        };
        self.number(tag)?;
        operands.into_iter().try_for_each(|operand| self.exponent(operand, variables))
    }
}
