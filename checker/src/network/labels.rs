//! Permutations with a word on each edge: the wreath product of a free group and a symmetric one.

use crate::budget::spend;
use crate::error::{At, Result, narrow};
use crate::evaluate::Monoid;
use crate::free::Free;
use crate::integer::Integer;
use crate::list::List;
use crate::word::{Syllable, Word, symbol};
use dehn_format::Op;

/// Where a point goes, and with which label.
pub struct Edge {
    pub end: u32,
    pub label: Word,
}

/// An edge for each point.
pub type Edges = List<Edge>;

pub struct Labels {
    points: usize,
    /// The edges of each symbol.
    symbols: List<Edges>,
}

impl Labels {
    /// Each generator has an edge for each point, and permutes them.
    pub fn new(points: usize, generators: List<Edges>) -> Result<Labels> {
        let mut labels = Labels { points, symbols: List::with_room(2 * generators.len())? };
        for generator in generators {
            let inverse = labels.inverse(&generator)?;
            labels.symbols.extend([generator, inverse].into_iter())?;
        }
        Ok(labels)
    }

    /// The edge of an expression at point 0. To follow its letters from there is quicker than to
    /// evaluate it at every point, unless its powers make it very long.
    pub fn at_point_0(&self, expression: &[Op]) -> Result<Edge> {
        if Length.evaluate(expression)? > self.points.saturating_mul(expression.len()) {
            return first(self.evaluate(expression)?);
        }
        let mut edge = Edge { end: 0, label: Word::EMPTY };
        for symbol in Free::PLAIN.evaluate(expression)?.spell()? {
            edge.follow(self.symbols.at(symbol)?)?;
        }
        Ok(edge)
    }

    /// The label of a word at point 0.
    pub fn label(&self, word: &Word) -> Result<Word> {
        Ok(self.word_at_point_0(word)?.label)
    }

    /// The edge of a word at point 0. Only a large power is evaluated at every point.
    pub fn word_at_point_0(&self, word: &Word) -> Result<Edge> {
        let mut edge = Edge { end: 0, label: Word::EMPTY };
        for Syllable { letter, exponent } in word.iter() {
            if exponent.count() > self.points {
                edge.follow(&self.power(self.letter(*letter)?, exponent)?)?;
            } else {
                let edges = self.symbols.at(symbol(*letter, exponent.is_negative()))?;
                (0..exponent.count()).try_for_each(|_| edge.follow(edges))?;
            }
        }
        Ok(edge)
    }
}

fn first(mut edges: Edges) -> Result<Edge> {
    let Edge { end, label } = edges.at_mut(0)?;
    Ok(Edge { end: *end, label: std::mem::replace(label, Word::EMPTY) })
}

impl Edge {
    /// Goes on along the edge that starts where this one ends.
    fn follow(&mut self, edges: &[Edge]) -> Result {
        spend(1)?;
        let next = edges.at(self.end as usize)?;
        self.end = next.end;
        self.label.append(&next.label)
    }
}

impl Monoid for Labels {
    type Element = Edges;

    fn one(&self) -> Result<Edges> {
        List::of((0..narrow(self.points)?).map(|end| Edge { end, label: Word::EMPTY }))
    }

    fn letter(&self, letter: usize) -> Result<Edges> {
        self.product(&[self.symbols.at(symbol(letter, false))?])
    }

    fn multiply(&self, left: &mut Edges, right: &Edges) -> Result {
        left.iter_mut().try_for_each(|edge| edge.follow(right))
    }

    fn inverse(&self, edges: &Edges) -> Result<Edges> {
        let mut inverse = self.one()?;
        for (point, edge) in edges.iter().enumerate() {
            spend(1)?;
            let back = Edge { end: narrow(point)?, label: edge.label.inverse()? };
            *inverse.at_mut(edge.end as usize)? = back;
        }
        Ok(inverse)
    }

    fn multiply_in_place(&self, left: &mut Edges, letter: usize, n: &Integer) -> Result<bool> {
        if n.count() != 1 {
            return Ok(false);
        }
        self.multiply(left, self.symbols.at(symbol(letter, n.is_negative()))?)?;
        Ok(true)
    }

    /// If no point moves, the power is that of each label, which is quick or is refused at once.
    fn power(&self, mut base: Edges, exponent: &Integer) -> Result<Edges> {
        spend(base.len())?;
        if base.iter().enumerate().any(|(point, edge)| edge.end as usize != point) {
            return self.power_by_squaring(base, exponent);
        }
        for edge in base.iter_mut() {
            edge.label = edge.label.power(exponent)?;
        }
        Ok(base)
    }
}

/// At least the number of letters in any part of an expression, or `usize::MAX`.
struct Length;

impl Monoid for Length {
    type Element = usize;

    fn one(&self) -> Result<usize> {
        Ok(0)
    }

    fn letter(&self, _: usize) -> Result<usize> {
        Ok(1)
    }

    fn multiply(&self, left: &mut usize, right: &usize) -> Result {
        *left = left.saturating_add(*right);
        Ok(())
    }

    fn inverse(&self, length: &usize) -> Result<usize> {
        Ok(*length)
    }

    fn power(&self, length: usize, exponent: &Integer) -> Result<usize> {
        Ok(length.saturating_mul(exponent.count().max(1)))
    }
}
