//! Postfix expressions as text, in time linear in their size and without recursion.

use super::words::arity;
use dehn_format::v2::{Int, Op};
use num_traits::ToPrimitive;
use std::borrow::Cow;

/// A line of words is not shown beyond this many bytes. A script can cite a long name very often.
const MAX_LINE: usize = 64 << 20;

/// One line of words, spelt as the checker spells them.
pub(super) struct WordPrinter<'a> {
    generators: &'a [String],
    unknowns: &'a [String],
    pub(super) text: String,
}

/// An operation whose operands are being written, from the last to the first.
struct Unfinished<'a> {
    op: &'a Op,
    operands: usize,
    is_bracketed: bool,
}

impl<'a> WordPrinter<'a> {
    pub(super) fn new(generators: &'a [String]) -> Self {
        WordPrinter { generators, unknowns: &[], text: String::new() }
    }

    pub(super) fn with_unknowns(self, unknowns: &'a [String]) -> Self {
        WordPrinter { unknowns, ..self }
    }

    pub(super) fn equation(mut self, before: &str, left: &[Op], right: &[Op]) -> String {
        self.word(before, left);
        self.word(" = ", right);
        self.finish("")
    }

    pub(super) fn finish(self, after: &str) -> String {
        if self.text.len() > MAX_LINE {
            return "(not shown: it is too long)".to_string();
        }
        self.text + after
    }

    /// Postfix gives an operation after its operands, so the text is made from its end. That needs
    /// room only for the depth of the word, however long a product is.
    pub(super) fn word(&mut self, before: &str, ops: &[Op]) {
        self.text += before;
        let room = MAX_LINE.saturating_sub(self.text.len());
        let mut reversed = Vec::new();
        let mut unfinished: Vec<Unfinished> = Vec::new();
        for op in ops.iter().rev() {
            if reversed.len() > room {
                break;
            }
            let mut put = |piece: &str| piece.bytes().rev().for_each(|byte| reversed.push(byte));
            let is_bracketed = unfinished.last().is_some_and(|outer| is_bracketed(outer.op, op));
            put(if is_bracketed { ")" } else { "" });
            put(&self.ending(op));
            unfinished.push(Unfinished { op, operands: arity(op), is_bracketed });
            while let Some(done) = unfinished.pop_if(|last| last.operands == 0) {
                put(if *done.op == Op::Commutator { "[" } else { "" });
                put(if done.is_bracketed { "(" } else { "" });
                if let Some(outer) = unfinished.last_mut() {
                    outer.operands -= 1;
                    put(if outer.operands > 0 { separator(outer.op) } else { "" });
                }
            }
        }
        reversed.reverse();
        // Each piece went in whole, so this is UTF-8 again.
        self.text += std::str::from_utf8(&reversed).unwrap_or_default();
    }

    /// What follows the last operand. For a letter, that is all.
    fn ending(&self, op: &Op) -> Cow<'a, str> {
        match op {
            Op::Letter(letter) => {
                let letter = *letter as usize;
                let unknown = || &self.unknowns[letter - self.generators.len()];
                self.generators.get(letter).unwrap_or_else(unknown).into()
            }
            Op::Product(0) => "1".into(),
            // Half of the letters of a long word are inverses.
            Op::Power(Int(exponent)) if exponent.to_i8() == Some(-1) => "^-1".into(),
            Op::Power(Int(exponent)) => format!("^{exponent}").into(),
            Op::Commutator => "]".into(),
            Op::Product(_) | Op::Conjugate => "".into(),
        }
    }
}

fn separator(op: &Op) -> &'static str {
    match op {
        Op::Conjugate => "^",
        Op::Commutator => ", ",
        _ => "*",
    }
}

fn is_bracketed(outer: &Op, inner: &Op) -> bool {
    match outer {
        Op::Commutator => false,
        Op::Product(_) => matches!(inner, Op::Product(1..)),
        _ => matches!(inner, Op::Product(1..) | Op::Power(_) | Op::Conjugate),
    }
}
