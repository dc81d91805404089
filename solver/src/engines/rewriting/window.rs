//! Proves that long words are equal in Coxeter groups, braid groups and Artin monoids.
//!
//! In a group, u·v⁻¹ is reduced in a window that grows from the place where the sides meet, towards
//! whichever side has fewer letters in it. Where v comes from u by local changes the window stays
//! short, and the proof is linear in their length.

use super::braiding::{Braiding, Cell};
use super::moves;
use super::presentation::StringPresentation;
use crate::algebra::{Symbol, letters};
use crate::budget::{Budget, Stop};
use crate::engines::{Board, each_question};
use crate::model::{Diagram, Goal, Model};

const MAX_GENERATORS: u32 = 1 << 9;
/// On fewer syllables the other searches are as quick, and find shorter proofs.
const LONG_WORD: usize = 100;
const SYLLABLES_PER_WEIGHT: u64 = 50;
const WEIGHTS: [u64; 2] = [10, 100];
/// The window takes in this fraction of its length at once, as it is read again when it grows leftwards.
const GROWTH: usize = 8;
const TICKS_PER_SYLLABLE: u64 = 50;

type Reduction = fn(&mut Braiding, &mut Vec<Cell>, &mut Budget) -> Result<(), Stop>;

#[derive(Clone, Copy)]
enum Algorithm {
    /// In a group.
    Window(Reduction),
    /// In a monoid.
    Division,
}

fn recognise(model: &Model) -> Option<(Diagram, Algorithm)> {
    let presentation = &model.presentation;
    if presentation.generators > MAX_GENERATORS || !presentation.roots.is_empty() {
        return None;
    }
    let diagram = Diagram::of(presentation);
    let is_right_angled = diagram.labels.values().all(|label| *label == 2);
    let algorithm = match presentation.is_group {
        _ if diagram.labels.is_empty() => return None,
        true if diagram.is_coxeter() => Algorithm::Window(Braiding::exchange),
        _ if !diagram.is_artin() => return None,
        true if is_right_angled || diagram.path().is_some() => {
            Algorithm::Window(Braiding::reduce_handles)
        }
        true => return None,
        false => Algorithm::Division,
    };
    Some((diagram, algorithm))
}

/// The long equalities, each with its syllables.
fn long_goals(model: &Model) -> impl Iterator<Item = (usize, usize)> {
    model.goals.iter().filter_map(|(question, goal)| {
        let Goal::Equal(u, v) = goal else { return None };
        let syllables = u.syllables().len() + v.syllables().len();
        (syllables >= LONG_WORD).then_some((*question, syllables))
    })
}

/// The strategy's share of the time, if it suits the model.
pub(super) fn weight(model: &Model) -> Option<u64> {
    let longest = long_goals(model).map(|(_, syllables)| syllables).max()?;
    recognise(model)?;
    Some((longest as u64 / SYLLABLES_PER_WEIGHT).clamp(WEIGHTS[0], WEIGHTS[1]))
}

pub(super) fn answer(model: &Model, budget: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    let Some((diagram, algorithm)) = recognise(model) else { return Ok(()) };
    let presentation = &*model.presentation;
    let questions = long_goals(model).map(|(question, _)| question);
    each_question(questions, budget, board, |question, budget| {
        let Some([u, v]) = model.sides(question) else { return Ok(()) };
        let table = diagram.orders.len().pow(2);
        budget.spend(TICKS_PER_SYLLABLE * (presentation.syllables() + table) as u64)?;
        let strings = StringPresentation::plain(presentation);
        let mut word = strings.spell(&u, budget)?;
        let other = strings.spell(&v, budget)?;
        let mut braiding = Braiding::new(&diagram, strings.is_group);
        let is_equal = match algorithm {
            Algorithm::Division => divide(&mut braiding, &word, &other, budget)?,
            Algorithm::Window(reduce) => {
                let meeting = if other.is_empty() { 0 } else { word.len() };
                word.extend(letters::inverse(&other));
                grow(&mut braiding, word.split_at(meeting), reduce, budget)?
            }
        };
        if !is_equal {
            return Ok(());
        }
        moves::submit(strings, word, &braiding.moves, question, budget, board)
    })
}

fn cells(string: &[Symbol], is_left: bool) -> impl DoubleEndedIterator<Item = Cell> {
    string.iter().map(move |&symbol| Cell { symbol, is_left })
}

/// Turns u into v from the right, if they are equal.
fn divide(
    braiding: &mut Braiding,
    u: &[Symbol],
    v: &[Symbol],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    braiding.cells.extend(cells(u, true));
    for (place, letter) in v.iter().enumerate().rev() {
        if u.len() != v.len() || !braiding.bring(*letter, place + 1, budget)? {
            return Ok(false);
        }
    }
    Ok(u.len() == v.len())
}

/// Reduces the product of two words from the middle, and tells whether it is 1.
fn grow(
    braiding: &mut Braiding,
    (mut left, mut right): (&[Symbol], &[Symbol]),
    reduce: Reduction,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut unread = Vec::new();
    while !left.is_empty() || !right.is_empty() {
        let length = braiding.cells.len();
        budget.spend(1 + length as u64)?;
        let from_left = braiding.cells.iter().filter(|cell| cell.is_left).count();
        let count = 1 + length / GROWTH;
        let taken;
        if right.is_empty() || (!left.is_empty() && 2 * from_left <= length) {
            (left, taken) = left.split_at(left.len().saturating_sub(count));
            unread.extend(braiding.cells.drain(..).rev().chain(cells(taken, true).rev()));
        } else {
            (taken, right) = right.split_at(count.min(right.len()));
            unread.extend(cells(taken, false).rev());
        }
        braiding.start = left.len();
        reduce(braiding, &mut unread, budget)?;
    }
    Ok(braiding.cells.is_empty())
}
