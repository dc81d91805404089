//! Letters beyond the generators, above all for the commutators and conjugates that the relations
//! nest, as in `[[a, b], a]`.

use super::outline::MAX_LETTERS;
use crate::algebra::{Generator, Word, expressions};
use dehn_format::v2::{Expression, Op};
use num_traits::One;
use rustc_hash::FxHashMap;

/// A relation is left as it is if a part of it has more syllables than this.
const MAX_SYLLABLES: usize = 256;
/// Nested commutators may double with each level, once they are written in the generators.
const MAX_OPERATIONS: usize = 4096;

/// Defined letters, in the order in which a derivation must define them.
pub(super) struct Definitions {
    first: usize,
    /// Each in the earlier letters, and as an expression in the generators.
    bodies: Vec<(Word, Expression)>,
    /// For each body and its inverse, the letter or its inverse.
    names: FxHashMap<Word, Word>,
}

/// The value of a part of an expression.
struct Part {
    word: Word,
    /// If it is a commutator or conjugate of two syllables, that in the generators.
    expression: Option<Expression>,
}

impl Definitions {
    /// For a derivation that has that many letters already.
    pub(super) fn new(first: usize) -> Self {
        Definitions { first, bodies: Vec::new(), names: FxHashMap::default() }
    }

    pub(super) fn letters(&self) -> impl Iterator<Item = Generator> {
        Generator::after(self.first as u32).take(self.bodies.len())
    }

    pub(super) fn bodies(&self) -> impl Iterator<Item = &Word> {
        self.bodies.iter().map(|(body, _)| body)
    }

    /// The fact of each definition.
    pub(super) fn relators(&self) -> impl Iterator<Item = Word> {
        self.letters().zip(self.bodies()).map(|(letter, body)| &Word::syllable(letter, -1) * body)
    }

    /// A word in the generators and these letters, in the generators.
    pub(super) fn expression(&self, word: &Word) -> Expression {
        let unfold = |op: Op| {
            let Op::Letter(letter) = op else { return vec![op] };
            let body = (letter as usize).checked_sub(self.first).and_then(|i| self.bodies.get(i));
            body.map_or(vec![op], |(_, expression)| expression.clone())
        };
        word.expression().into_iter().flat_map(unfold).collect()
    }

    /// The relator with a letter for each inner commutator or conjugate, if it has one.
    pub(super) fn fold(&mut self, relation: &(Expression, Option<Expression>)) -> Option<Word> {
        let is_binary = |op: &&Op| matches!(op, Op::Commutator | Op::Conjugate);
        crate::model::sides(relation).flatten().filter(is_binary).nth(1)?;
        let mut stack: Vec<Part> = Vec::new();
        for op in &expressions::relator(relation) {
            let plain = |word| Part { word, expression: None };
            let part = match op {
                Op::Letter(letter) => plain(Word::generator(Generator::new(*letter))),
                Op::Product(1) => stack.pop()?,
                Op::Product(count) => {
                    let factors = stack.split_off(stack.len().checked_sub(*count as usize)?);
                    plain(factors.iter().flat_map(|part| part.word.syllables()).cloned().collect())
                }
                Op::Power(n) if n.0.magnitude().is_one() => {
                    let Part { word, expression } = stack.pop()?;
                    let expression = expression.map(|base| expressions::power(&base, n.0.clone()));
                    Part { word: word.power(&n.0).ok()?, expression }
                }
                Op::Power(n) => {
                    let base = self.name(stack.pop()?)?;
                    base.power_size(&n.0).ok().filter(|size| *size <= MAX_SYLLABLES)?;
                    plain(base.power(&n.0).ok()?)
                }
                Op::Conjugate | Op::Commutator => {
                    let [right, left] = [stack.pop()?, stack.pop()?];
                    let [left, right] = [self.name(left)?, self.name(right)?];
                    self.combine(op, &left, &right)
                }
            };
            let operations = part.expression.as_ref().map_or(0, Vec::len);
            if part.word.size() > MAX_SYLLABLES || operations > MAX_OPERATIONS {
                return None;
            }
            stack.push(part);
        }
        stack.pop().map(|part| part.word)
    }

    fn combine(&self, op: &Op, left: &Word, right: &Word) -> Part {
        let mut word = left.left_conjugate(&right.inverse());
        if let Op::Commutator = op {
            word = &left.inverse() * &word;
        }
        let is_simple = [left, right].iter().all(|operand| operand.syllables().len() == 1);
        let expression = (is_simple && word.syllables().len() > 1)
            .then(|| [self.expression(left), self.expression(right), vec![op.clone()]].concat());
        Part { word, expression }
    }

    /// The part as a letter, if it deserves one.
    fn name(&mut self, Part { word, expression }: Part) -> Option<Word> {
        let Some(expression) = expression else { return Some(word) };
        if let Some(name) = self.names.get(&word) {
            return Some(name.clone());
        }
        if self.bodies.len() == MAX_LETTERS {
            return None;
        }
        Some(Word::generator(self.define(word, expression)))
    }

    /// A new letter for a word, which is this expression in the generators.
    pub(super) fn define(&mut self, word: Word, expression: Expression) -> Generator {
        let letter = Generator::at(self.first + self.bodies.len());
        self.names.insert(word.inverse(), Word::syllable(letter, -1));
        self.names.insert(word.clone(), Word::generator(letter));
        self.bodies.push((word, expression));
        letter
    }
}
