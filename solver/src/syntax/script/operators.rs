//! Arithmetic on numbers, words and lists. A word keeps the shape in which it was written.

use super::dialect::Program;
use super::functions::Function;
use super::interpreter::Interpreter;
use super::tree::{Infix, Prefix, Span, Understood, unclear};
use crate::syntax::scope::{Element, GroupId, Value};
use crate::syntax::words::{drop_trivial_conjugator, power};
use dehn_format::v2::{Int, Op};
use num_bigint::BigInt;
use num_traits::Signed;

impl Interpreter<'_> {
    pub(super) fn prefix(
        &mut self,
        span: &Span,
        prefix: Prefix,
        operand: Value,
    ) -> Understood<Value> {
        match (prefix, operand) {
            (Prefix::Minus, Value::Number(number)) => Ok(Value::Number(-number)),
            (Prefix::Tilde, word @ Value::Element(_)) if self.program == Program::Sage => {
                self.inverse(span, word)
            }
            (Prefix::Cardinality, list @ Value::List(_)) => {
                self.apply(span, Function::Length, vec![list])
            }
            (Prefix::Cardinality, group) => self.apply(span, Function::Order, vec![group]),
            _ => self.undefined(span),
        }
    }

    pub(super) fn undefined<T>(&self, span: &Span) -> Understood<T> {
        let quoted = self.quote(span);
        let program = self.program.name();
        unclear(span, format_args!("`{quoted}` is not understood as {program}"))
    }

    pub(super) fn chain(
        &mut self,
        span: &Span,
        first: Value,
        others: Vec<(Infix, Value)>,
    ) -> Understood<Value> {
        if let Value::Element(product) = first {
            return self.product(span, product, others);
        }
        others.into_iter().try_fold(first, |left, (infix, right)| match (left, infix, right) {
            (Value::Number(x), _, Value::Number(y)) => self.arithmetic(span, infix, &x, &y),
            (Value::Group(group), Infix::Over, relators) => {
                self.quotient(span, group, vec![relators])
            }
            (left @ Value::List(_), Infix::Concatenate, right) => {
                self.apply(span, Function::Concatenation, vec![left, right])
            }
            // GAP and Julia add lists entry by entry.
            (left @ Value::List(_), Infix::Plus, right) if self.program.is_python() => {
                self.apply(span, Function::Concatenation, vec![left, right])
            }
            _ => self.undefined(span),
        })
    }

    fn arithmetic(
        &mut self,
        span: &Span,
        infix: Infix,
        x: &BigInt,
        y: &BigInt,
    ) -> Understood<Value> {
        let sign = match infix {
            Infix::Plus => '+',
            Infix::Minus => '-',
            Infix::Times => '*',
            Infix::Over => '/',
            // The languages round differently below zero.
            Infix::Quotient | Infix::Remainder if !x.is_negative() && y.is_positive() => {
                self.spend(span, x.bits() as usize / 8)?;
                return Ok(Value::Number(if infix == Infix::Quotient { x / y } else { x % y }));
            }
            _ => return self.undefined(span),
        };
        self.compute(span, sign, x, y)
    }

    fn compute(&mut self, span: &Span, sign: char, x: &BigInt, y: &BigInt) -> Understood<Value> {
        let mut scanner = self.scanner;
        scanner.at = span.end;
        match self.arithmetic.compute(&scanner, span.start, sign, x, y)? {
            Some(number) => Ok(Value::Number(number)),
            None => unclear(span, "this is not an integer"),
        }
    }

    fn product(
        &mut self,
        span: &Span,
        mut product: Element,
        others: Vec<(Infix, Value)>,
    ) -> Understood<Value> {
        let count = 1 + others.len() as u32;
        for (infix, factor) in others {
            self.push_operand(span, &mut product, factor)?;
            match infix {
                Infix::Times => {}
                Infix::Over => {
                    self.need_inverses(span, product.group)?;
                    product.word.push(power(-1));
                }
                _ => return self.undefined(span),
            }
        }
        product.word.extend((count > 1).then_some(Op::Product(count)));
        Ok(Value::Element(product))
    }

    /// Puts one word after another on the stack of an expression.
    fn push_operand(&mut self, span: &Span, left: &mut Element, right: Value) -> Understood<()> {
        let Value::Element(right) = right else { return self.undefined(span) };
        left.group = self.common_group(span, left.group, right.group)?;
        self.spend(span, right.word.len() / 64)?;
        left.word.extend(right.word);
        Ok(())
    }

    /// The group in which words of these two are taken: the quotient, if one is.
    pub(super) fn common_group(
        &self,
        span: &Span,
        one: GroupId,
        other: GroupId,
    ) -> Understood<GroupId> {
        if self.scope.group(one).free != self.scope.group(other).free {
            return unclear(span, "this mixes the words of two groups");
        }
        Ok(one.max(other))
    }

    pub(super) fn need_inverses(&self, span: &Span, group: GroupId) -> Understood<()> {
        let kind = self.scope.group(group).kind;
        if !kind.has_inverses() {
            return unclear(
                span,
                format_args!("this needs inverses, and a {} has none", kind.name()),
            );
        }
        Ok(())
    }

    pub(super) fn inverse(&mut self, span: &Span, word: Value) -> Understood<Value> {
        self.power(span, word, Value::Number((-1).into()))
    }

    pub(super) fn power(&mut self, span: &Span, base: Value, exponent: Value) -> Understood<Value> {
        match (base, exponent) {
            (Value::Number(x), Value::Number(y)) => self.compute(span, '^', &x, &y),
            (Value::Element(mut base), Value::Number(exponent)) => {
                if exponent.is_negative() {
                    self.need_inverses(span, base.group)?;
                }
                base.word.push(Op::Power(Int(exponent)));
                Ok(Value::Element(base))
            }
            // Python has no conjugate.
            (Value::Element(mut base), conjugator) if !self.program.is_python() => {
                self.need_inverses(span, base.group)?;
                let start = base.word.len();
                self.push_operand(span, &mut base, conjugator)?;
                base.word.push(Op::Conjugate);
                drop_trivial_conjugator(&mut base.word, start);
                Ok(Value::Element(base))
            }
            _ => self.undefined(span),
        }
    }

    /// `[[u, v], w]` and so on, of two words or more.
    pub(super) fn commutator(&mut self, span: &Span, entries: Vec<Value>) -> Understood<Value> {
        let mut entries = entries.into_iter();
        let (Some(Value::Element(mut commutator)), 1..) = (entries.next(), entries.len()) else {
            return self.undefined(span);
        };
        self.need_inverses(span, commutator.group)?;
        for entry in entries {
            self.push_operand(span, &mut commutator, entry)?;
            commutator.word.push(Op::Commutator);
        }
        Ok(Value::Element(commutator))
    }
}
