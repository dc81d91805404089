//! Words and terms as values, which know the names that they are written in.

use crate::algebra::{Generator, Syllable, Word};
use crate::syntax::show_term;
use dehn_format::v2::{Node, Symbol, Term};
use num_bigint::BigInt;
use num_traits::One;
use serde::{Serialize, Serializer};
use std::fmt;
use std::sync::Arc;

/// A product of powers of named letters.
///
/// It displays and serialises in the notation of problem files, such as `a^-2*b`. It is freely
/// reduced, unless it is a side of a rewriting rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NamedWord {
    syllables: Vec<Syllable>,
    names: Arc<[String]>,
}

impl NamedWord {
    pub(super) fn new(word: &Word, names: &Arc<[String]>) -> NamedWord {
        NamedWord::unreduced(word.syllables().to_vec(), names)
    }

    pub(super) fn unreduced(syllables: Vec<Syllable>, names: &Arc<[String]>) -> NamedWord {
        NamedWord { syllables, names: names.clone() }
    }

    /// Each letter, as its place among the `names`, with its exponent. The word 1 has none.
    pub fn syllables(&self) -> impl ExactSizeIterator<Item = (usize, &BigInt)> {
        self.syllables.iter().map(|(letter, exponent)| (Generator::index(*letter), exponent))
    }

    /// The names of all the letters that it could have.
    pub fn names(&self) -> &[String] {
        &self.names
    }
}

// Long names can make the text far larger than the word, so it is never held whole.
impl fmt::Display for NamedWord {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.syllables.is_empty() {
            return f.write_str("1");
        }
        for (place, (letter, exponent)) in self.syllables().enumerate() {
            write!(f, "{}{}", if place == 0 { "" } else { "*" }, self.names[letter])?;
            if !exponent.is_one() {
                write!(f, "^{exponent}")?;
            }
        }
        Ok(())
    }
}

impl Serialize for NamedWord {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A term of an equational theory. It displays in the notation of problem files.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NamedTerm {
    pub(super) nodes: Term,
    pub(super) symbols: Arc<[Symbol]>,
}

/// A variable or a symbol in a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NamedNode<'a> {
    /// The variable with this number.
    Variable(u32),
    /// A symbol's name, and the number of its arguments.
    Symbol(&'a str, u32),
}

impl NamedTerm {
    /// Its nodes in prefix order: each symbol comes before its arguments.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NamedNode<'_>> {
        self.nodes.iter().map(|node| match *node {
            Node::Variable(number) => NamedNode::Variable(number),
            Node::Symbol(symbol) => {
                let (name, arity) = &self.symbols[symbol as usize];
                NamedNode::Symbol(name, *arity)
            }
        })
    }
}

impl fmt::Display for NamedTerm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&show_term(&self.symbols, &self.nodes))
    }
}
