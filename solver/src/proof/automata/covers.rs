//! The composites which show that a multiplier is an action of the group.
//!
//! A relator is cut in three, as ABC. One automaton holds A, B, C and C⁻¹, and the checker finds
//! that AB lies in C⁻¹ and C⁻¹C in the identity. So only a third of a relator is ever composed. The
//! pieces are halved down to letters, and all that have been halved equally often share an automaton.

use crate::algebra::automata::{Automaton, Label, POINTS};
use crate::algebra::{Generator, Letter, letters};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Automata, Product};
use rustc_hash::FxHashMap;

/// The automata of a certificate, which the checker accepts if the multiplier is an action.
///
/// The multiplier must be settled. It may have letters for more generators, each of which is the
/// product that `definitions` gives. Writing those out makes each relator its core, as it stands.
pub(crate) fn cover(
    multiplier: &Automaton,
    generators: u32,
    definitions: &[[Letter; 2]],
    relators: &[Vec<Letter>],
    budget: &mut Budget,
) -> Result<Automata, Stop> {
    let mut plan = Plan { letters: 2 * generators, levels: Vec::new(), products: Vec::new() };
    for (generator, &[x, y]) in Generator::after(generators).zip(definitions) {
        let letter = generator.letter();
        for (whole, halves) in [(letter, [x, y]), (letter.inverse(), [y.inverse(), x.inverse()])] {
            plan.product(halves.map(|half| plan.letter(half).cover), 0, whole.number());
        }
    }
    let cancelling = Letter::all(generators).map(|x| vec![x, x.inverse()]);
    let closed = cancelling.chain(relators.iter().cloned()).map(|loop_| plan.close(&loop_));
    let closed = closed.collect();

    let mut ends = vec![ends_by_label(multiplier)];
    let mut automata = vec![multiplier.store()];
    let mut held = 3 * multiplier.bytes();
    let mut last = None;
    for level in &plan.levels {
        let lower = last.as_ref().unwrap_or(multiplier);
        let next = budget.holding(held, |budget| lower.composites(&level.halves, budget))?;
        held += 3 * next.bytes();
        ends.push(ends_by_label(&next));
        automata.push(next.store());
        last = Some(next);
    }
    let ends = |level: usize, label| ends[level].get(&label).cloned().unwrap_or_default();
    let product = |&([left, right], level, label): &([u32; 2], usize, Label)| {
        Product::new(left, right, level as u32, ends(level, label))
    };
    let symbols = Letter::all(generators).map(|letter| ends(0, letter.number())).collect();
    let products = plan.products.iter().map(product).collect();
    Ok(Automata::new(automata, symbols, ends(0, POINTS), products, closed))
}

fn ends_by_label(automaton: &Automaton) -> FxHashMap<Label, Vec<u32>> {
    let mut ends: FxHashMap<Label, Vec<u32>> = FxHashMap::default();
    for state in automaton.states() {
        automaton
            .labels(state)
            .iter()
            .for_each(|&label| ends.entry(label).or_default().push(state));
    }
    ends
}

/// A word's relation at some level.
#[derive(Clone, Copy)]
struct Piece {
    label: Label,
    cover: u32,
}

/// An automaton of composites. Level 0 is the multiplier, and level k has up to 2ᵏ letters a word.
#[derive(Default)]
struct Level {
    pieces: FxHashMap<Vec<Letter>, Piece>,
    /// For each label, those of its halves in the level below.
    halves: Vec<[Label; 2]>,
}

struct Plan {
    /// How many letters the statement has.
    letters: u32,
    /// From level 1 on.
    levels: Vec<Level>,
    /// The two covers, and the relation as a level and a label.
    products: Vec<([u32; 2], usize, Label)>,
}

impl Plan {
    /// The cover of the points comes between the stated letters and the defined ones.
    fn letter(&self, letter: Letter) -> Piece {
        let label = letter.number();
        Piece { label, cover: label + u32::from(label >= self.letters) }
    }

    fn product(&mut self, covers: [u32; 2], level: usize, label: Label) -> u32 {
        self.products.push((covers, level, label));
        self.letters + self.products.len() as u32
    }

    fn piece(&mut self, level: usize, word: &[Letter]) -> Piece {
        let Some(below) = level.checked_sub(1) else {
            let points = Piece { label: POINTS, cover: self.letters };
            return word.first().map_or(points, |&letter| self.letter(letter));
        };
        if let Some(&known) = self.levels[below].pieces.get(word) {
            return known;
        }
        let (front, back) = word.split_at(word.len().div_ceil(2));
        let halves = [front, back].map(|half| self.piece(below, half));
        let label = self.levels[below].halves.len() as Label;
        let piece =
            Piece { label, cover: self.product(halves.map(|half| half.cover), level, label) };
        self.levels[below].halves.push(halves.map(|half| half.label));
        self.levels[below].pieces.insert(word.to_vec(), piece);
        piece
    }

    /// The cover that is spelt as this word, and has the relation of the points.
    fn close(&mut self, word: &[Letter]) -> u32 {
        let third = word.len().div_ceil(3);
        let level = third.next_power_of_two().ilog2() as usize;
        if self.levels.len() < level {
            self.levels.resize_with(level, Level::default);
        }
        // The last piece is the shortest, as its inverse is composed too.
        let (first, rest) = word.split_at(third);
        let (second, last) = rest.split_at(third.min(rest.len()));
        let covers = [first, second].map(|piece| self.piece(level, piece).cover);
        let inverse = self.piece(level, &letters::inverse(last));
        let most = self.product(covers, level, inverse.label);
        if last.is_empty() {
            return most;
        }
        let (last, points) = (self.piece(level, last), self.piece(level, &[]));
        self.product([most, last.cover], level, points.label)
    }
}
