//! Flat terms: the cells of a term in prefix order, each with the size of its subterm.
//!
//! Rules and lemmas are stored in this form. Terms under work live in a `TermBank`.

use crate::budget::Stop;
use crate::stack::with_stack;
use dehn_format::v2::{Equation, Node};

/// The most cells in a term.
pub(super) const MAX_SIZE: usize = 20_000;
/// This many levels fit well within the room that `with_stack` guarantees.
const MAX_UNGUARDED_DEPTH: usize = 40;

pub(super) type FlatTerm = Vec<TermCell>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct TermCell {
    /// A symbol's number, or the complement of a variable's.
    pub(super) head: i32,
    pub(super) size: u32,
}

impl TermCell {
    pub(super) fn constant(symbol: usize) -> TermCell {
        TermCell { head: symbol as i32, size: 1 }
    }

    pub(super) fn of_variable(number: usize) -> TermCell {
        TermCell { head: !(number as i32), size: 1 }
    }

    #[inline]
    pub(super) fn variable(self) -> Option<usize> {
        (self.head < 0).then_some(!self.head as usize)
    }
}

/// Runs one level of a recursion that goes at most `depth` levels further.
///
/// Nearly all terms are small, and their recursions are spared the look at the stack.
#[inline]
pub(super) fn recurse<T>(depth: usize, level: impl FnOnce() -> T) -> T {
    if depth <= MAX_UNGUARDED_DEPTH { level() } else { with_stack(level) }
}

pub(super) fn too_large() -> Stop {
    Stop::gave_up(format!("a term has more than {MAX_SIZE} symbols"))
}

#[inline]
pub(super) fn subterm(term: &[TermCell], position: usize) -> &[TermCell] {
    &term[position..position + term[position].size as usize]
}

pub(super) fn arguments(term: &[TermCell]) -> impl Iterator<Item = &[TermCell]> {
    let mut rest = &term[1..];
    std::iter::from_fn(move || {
        let argument;
        (argument, rest) = rest.split_at(rest.first()?.size as usize);
        Some(argument)
    })
}

pub(super) fn apply(symbol: usize, arguments: &[&[TermCell]]) -> FlatTerm {
    let mut term = vec![TermCell::constant(symbol)];
    arguments.iter().for_each(|argument| term.extend_from_slice(argument));
    term[0].size = term.len() as u32;
    term
}

/// The variables, in the order in which they first occur.
pub(super) fn variables(cells: &[TermCell]) -> Vec<usize> {
    let mut seen = vec![false; variable_bound(cells)];
    let all = cells.iter().filter_map(|cell| cell.variable());
    all.filter(|&variable| !std::mem::replace(&mut seen[variable], true)).collect()
}

/// One more than the greatest number of a variable.
pub(super) fn variable_bound(cells: &[TermCell]) -> usize {
    cells.iter().filter_map(|cell| cell.variable()).max().map_or(0, |greatest| greatest + 1)
}

/// Numbers the variables of an equation in the order in which they first occur.
pub(super) fn canonical(left: &[TermCell], right: &[TermCell]) -> [FlatTerm; 2] {
    let mut numbers = vec![None; variable_bound(left).max(variable_bound(right))];
    let mut fresh = (0..).map(TermCell::of_variable);
    let mut rename = |cell: &TermCell| match cell.variable() {
        Some(old) => *numbers[old].get_or_insert_with(|| fresh.next().unwrap_or(*cell)),
        None => *cell,
    };
    [left, right].map(|side| side.iter().map(&mut rename).collect())
}

/// Both sides as flat terms, with the variables numbered by first occurrence.
pub(super) fn from_equation(
    (left, right): &Equation,
    arities: &[u32],
) -> Result<[FlatTerm; 2], Stop> {
    Ok(canonical(&from_nodes(left, arities)?, &from_nodes(right, arities)?))
}

/// Values of variables, by number.
pub(super) type Bindings<'a> = Vec<Option<&'a [TermCell]>>;

/// Extends the bindings so that they take the pattern to the subject, if they can.
pub(super) fn matches<'a>(
    pattern: &[TermCell],
    subject: &'a [TermCell],
    bindings: &mut Bindings<'a>,
) -> bool {
    let mut position = 0;
    pattern.iter().all(|cell| {
        let here = subterm(subject, position);
        let Some(variable) = cell.variable() else {
            position += 1;
            return here[0].head == cell.head;
        };
        position += here.len();
        if bindings.len() <= variable {
            bindings.resize(variable + 1, None);
        }
        *bindings[variable].get_or_insert(here) == here
    })
}

/// Puts a term for each leaf that has an image.
pub(super) fn substitute<'a>(
    term: &[TermCell],
    image: impl Fn(TermCell) -> Option<&'a [TermCell]>,
) -> FlatTerm {
    let mut result: FlatTerm = Vec::with_capacity(term.len());
    // For each unfinished subterm: where it ends in `term`, and where it starts in `result`.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (position, &cell) in term.iter().enumerate() {
        if let Some(image) = image(cell) {
            result.extend_from_slice(image);
        } else {
            open.push((position + cell.size as usize, result.len()));
            result.push(cell);
        }
        while let Some((_, start)) = open.pop_if(|(end, _)| *end == position + 1) {
            result[start].size = (result.len() - start) as u32;
        }
    }
    result
}

/// The term with `new` for its subterm at the position.
pub(super) fn replace(term: &[TermCell], position: usize, new: &[TermCell]) -> FlatTerm {
    let old = term[position].size;
    let mut result = [&term[..position], new, &term[position + old as usize..]].concat();
    for (start, cell) in result[..position].iter_mut().enumerate() {
        if start + cell.size as usize > position {
            cell.size = cell.size - old + new.len() as u32;
        }
    }
    result
}

/// Reads a term of the statement, which is one whole term.
pub(super) fn from_nodes(nodes: &[Node], arities: &[u32]) -> Result<FlatTerm, Stop> {
    if nodes.len() > MAX_SIZE {
        return Err(too_large());
    }
    let mut sizes: Vec<u32> = Vec::new();
    let cell = |node: &Node| {
        let cell = match *node {
            Node::Variable(number) => TermCell::of_variable(number as usize),
            Node::Symbol(symbol) => {
                let first = sizes.len() - arities[symbol as usize] as usize;
                TermCell { head: symbol as i32, size: 1 + sizes.drain(first..).sum::<u32>() }
            }
        };
        sizes.push(cell.size);
        cell
    };
    let mut term: FlatTerm = nodes.iter().rev().map(cell).collect();
    term.reverse();
    Ok(term)
}

pub(super) fn to_nodes(term: &[TermCell]) -> Vec<Node> {
    let node = |cell: &TermCell| match cell.variable() {
        Some(number) => Node::Variable(number as u32),
        None => Node::Symbol(cell.head as u32),
    };
    term.iter().map(node).collect()
}
