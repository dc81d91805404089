//! Postfix expressions as text, in time linear in their size and without recursion.

use super::words::arity;
use dehn_format::{Int, Op};

/// A line of words is not shown beyond this many bytes. A script can cite a long name very often.
const MAX_LINE: usize = 64 << 20;

/// One line of words, spelt as the checker spells them.
pub(super) struct WordPrinter<'a> {
    generators: &'a [String],
    unknowns: &'a [String],
    pub(super) text: String,
}

/// What is still to be written of a word.
enum Unwritten<'a> {
    /// The operand that ends at this operation, and whether it is bracketed.
    Operand(usize, bool),
    Sign(&'static str),
    Exponent(&'a Int),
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

    pub(super) fn word(&mut self, before: &str, ops: &[Op]) {
        self.text += before;
        let starts = operand_starts(ops);
        let mut pending = vec![Unwritten::Operand(ops.len() - 1, false)];
        while let Some(next) = pending.pop().filter(|_| self.text.len() <= MAX_LINE) {
            match next {
                Unwritten::Sign(sign) => self.text += sign,
                Unwritten::Exponent(Int(exponent)) => self.text += &format!("^{exponent}"),
                Unwritten::Operand(end, true) => {
                    self.text.push('(');
                    pending.extend([Unwritten::Sign(")"), Unwritten::Operand(end, false)]);
                }
                Unwritten::Operand(end, false) => self.open(&ops[..=end], &starts, &mut pending),
            }
        }
    }

    /// Writes what comes first of the last operation, and leaves the rest pending, last first.
    fn open<'o>(&mut self, ops: &'o [Op], starts: &[usize], pending: &mut Vec<Unwritten<'o>>) {
        let mut end = ops.len() - 1;
        let op = &ops[end];
        let (opening, between) = match op {
            Op::Letter(letter) => {
                let letter = *letter as usize;
                let unknown = || &self.unknowns[letter - self.generators.len()];
                (self.generators.get(letter).unwrap_or_else(unknown).as_str(), "")
            }
            Op::Product(0) => ("1", ""),
            Op::Product(_) => ("", "*"),
            Op::Power(exponent) => {
                pending.push(Unwritten::Exponent(exponent));
                ("", "")
            }
            Op::Conjugate => ("", "^"),
            Op::Commutator => {
                pending.push(Unwritten::Sign("]"));
                ("[", ", ")
            }
        };
        self.text += opening;
        for later in 0..arity(op) {
            pending.extend((later > 0).then_some(Unwritten::Sign(between)));
            pending.push(Unwritten::Operand(end - 1, is_bracketed(op, &ops[end - 1])));
            end = starts[end - 1];
        }
    }
}

/// For each operation, where the operand that ends with it starts.
fn operand_starts(ops: &[Op]) -> Vec<usize> {
    let mut starts: Vec<usize> = Vec::with_capacity(ops.len());
    for (end, op) in ops.iter().enumerate() {
        starts.push((0..arity(op)).fold(end, |start, _| starts[start - 1]));
    }
    starts
}

fn is_bracketed(outer: &Op, inner: &Op) -> bool {
    match outer {
        Op::Commutator => false,
        Op::Product(_) => matches!(inner, Op::Product(1..)),
        _ => matches!(inner, Op::Product(1..) | Op::Power(_) | Op::Conjugate),
    }
}
