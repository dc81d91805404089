//! A derivation as the checker in `bindings/lean` takes it: a table of equal words, each with a
//! proof from earlier ones by the rules of equational logic.

use crate::algebra::Word;
use crate::export::allowance::Allowance;
use crate::export::error::{ExportError, Result};
use num_bigint::BigInt;
use num_traits::{One, Signed};

/// The kernel recurses along a word, and its stack is finite.
pub(super) const MAX_SYLLABLES: usize = 5000;
/// The most citations in one proof, for the same reason.
pub(super) const MAX_CITATIONS: usize = 50;
/// The syllables that one theorem handles. The kernel keeps all that it computes until the end of it.
const SYLLABLES_PER_PART: usize = 10_000;
/// What a fact costs beyond its words.
const SYLLABLES_PER_FACT: usize = 30;

/// Two equal words.
pub(in crate::export) type Pair = (Word, Word);

/// The rules of `Dehn.Kernel.Proof`, where products and chains have any length.
pub(in crate::export) enum Rule {
    Word(Word),
    Fact(usize),
    Product(Vec<Rule>),
    Inverse(Box<Rule>),
    /// The exponent is positive.
    Power(Box<Rule>, BigInt),
    Symmetry(Box<Rule>),
    Chain(Vec<Rule>),
}

pub(in crate::export) struct Lemma {
    pub(in crate::export) pair: Pair,
    pub(in crate::export) rule: Rule,
}

/// The last fact is the goal.
#[derive(Default)]
pub(in crate::export) struct Script {
    /// The places in the presentation of the relations that it uses.
    pub(in crate::export) relations: Vec<usize>,
    /// How many letters the claim has. The defined ones follow.
    pub(in crate::export) letters: u32,
    pub(in crate::export) bodies: Vec<Word>,
    pub(in crate::export) roots: usize,
    /// The definitions, and then the claim's relations.
    pub(in crate::export) given: Vec<Pair>,
    /// The other facts, as many in each part as one theorem should check.
    pub(in crate::export) parts: Vec<Vec<Lemma>>,
    /// For each fact, the syllables of its words.
    sizes: Vec<usize>,
    /// The work in the last part.
    work: usize,
}

impl Rule {
    /// The product, without the factors that are plainly 1.
    pub(super) fn product(factors: impl IntoIterator<Item = Rule>) -> Rule {
        let counts = |factor: &Rule| !matches!(factor, Rule::Word(word) if word.is_one());
        let mut factors: Vec<Rule> = factors.into_iter().filter(counts).collect();
        if factors.len() == 1 { factors.remove(0) } else { Rule::Product(factors) }
    }

    pub(super) fn power(self, n: &BigInt) -> Rule {
        let base = self.inverse_if(n.is_negative());
        if n.magnitude().is_one() { base } else { Rule::Power(Box::new(base), n.abs()) }
    }

    pub(super) fn inverse_if(self, inverse: bool) -> Rule {
        if inverse { Rule::Inverse(Box::new(self)) } else { self }
    }

    pub(super) fn reversed_if(self, reversed: bool) -> Rule {
        if reversed { Rule::Symmetry(Box::new(self)) } else { self }
    }
}

impl Script {
    pub(super) fn new(letters: u32, relations: Vec<usize>) -> Script {
        Script { letters, relations, ..Script::default() }
    }

    /// How many facts there are.
    pub(in crate::export) fn count(&self) -> usize {
        self.sizes.len()
    }

    /// Adds a fact that needs no proof, and gives its number. These come before any other.
    pub(super) fn assume(&mut self, pair: Pair, allowance: &Allowance) -> Result<usize> {
        let number = self.number(&pair, allowance)?;
        self.given.push(pair);
        Ok(number)
    }

    /// Adds a fact with its proof, and gives its number.
    pub(super) fn prove(&mut self, pair: Pair, rule: Rule, allowance: &Allowance) -> Result<usize> {
        let number = self.number(&pair, allowance)?;
        let work = SYLLABLES_PER_FACT + self.sizes[number] + self.work(&rule);
        allowance.syllables(work)?;
        self.work += work;
        let lemma = Lemma { pair, rule };
        match self.parts.last_mut() {
            Some(part) if self.work <= SYLLABLES_PER_PART => part.push(lemma),
            _ => {
                self.parts.push(vec![lemma]);
                self.work = work;
            }
        }
        Ok(number)
    }

    fn number(&mut self, (left, right): &Pair, allowance: &Allowance) -> Result<usize> {
        self.sizes.push(admit(left, allowance)? + admit(right, allowance)?);
        Ok(self.sizes.len() - 1)
    }

    /// About how many syllables the kernel handles. A long power shows in the fact that it proves.
    fn work(&self, rule: &Rule) -> usize {
        match rule {
            Rule::Word(word) => 2 * word.syllables().len(),
            Rule::Fact(number) => 1 + self.sizes[*number],
            Rule::Product(rules) | Rule::Chain(rules) => rules.iter().map(|r| self.work(r)).sum(),
            Rule::Inverse(rule) | Rule::Symmetry(rule) => self.work(rule),
            Rule::Power(rule, _) => 8 * self.work(rule),
        }
    }
}

/// Pays for a word, and gives its syllables, unless they are too many.
pub(super) fn admit(word: &Word, allowance: &Allowance) -> Result<usize> {
    allowance.syllables(word.size())?;
    let syllables = word.syllables().len();
    if syllables > MAX_SYLLABLES {
        return Err(ExportError::TooLarge(format!(
            "Lean's kernel is limited to words of {MAX_SYLLABLES} syllables"
        )));
    }
    Ok(syllables)
}
