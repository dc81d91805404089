//! Presentations under Nielsen moves, products of relators and eliminations, up to renaming.
//!
//! Shortest first, this finds what Whitehead's algorithm does, and goes on to longer relators.

use super::meet::{SearchSpace, meet};
use super::simplified::Simplified;
use crate::algebra::{Generator, Letter, Word, letters};
use crate::budget::{Budget, Stop};
use crate::proof::Isomorphism;
use itertools::Itertools;

const MAX_LETTERS: usize = 1 << 12;
/// For each letter of a presentation, and each way to rename it that is tried.
const TICKS_PER_LETTER: u64 = 30;
/// A generator costs as much as this many letters.
const GENERATOR_COST: usize = 4;

type Relator = Vec<Letter>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Relators {
    generators: u32,
    words: Vec<Relator>,
}

#[derive(Clone, Copy)]
enum NielsenMove {
    /// The first letter becomes the product of the two.
    Multiply(Letter, Letter),
    /// A relator is multiplied by a rotation of another, or of its inverse, at a place of its own.
    Insert { into: usize, place: usize, from: usize, turn: usize, inverse: bool },
    /// The generator at this place of a relator, which has it once, goes.
    Eliminate { relator: usize, place: usize },
}

/// An isomorphism between the two, if moves lead from both to one presentation.
pub(super) fn search(
    groups: &[Simplified; 2],
    budget: &mut Budget,
) -> Result<Option<Isomorphism>, Stop> {
    let start = |group: &Simplified| -> Result<Relators, Stop> {
        let spelt =
            group.relators.iter().map(|word| word.spell_within(MAX_LETTERS).ok_or(Stop::TooLong));
        Ok(Relators { generators: group.generators() as u32, words: spelt.try_collect()? })
    };
    let starts = [start(&groups[0])?.renamed(budget)?, start(&groups[1])?.renamed(budget)?];
    let states = starts.each_ref().map(|(relators, _)| relators.clone());
    let Some(paths) = meet(&mut Presentations, states, false, budget)? else { return Ok(None) };
    let mut ends = Vec::new();
    for ((mut relators, names), path) in starts.into_iter().zip(paths) {
        let mut map = renaming(&names);
        for step in path {
            let moved = relators.isomorphism(step);
            let names;
            (relators, names) = relators.after(step).renamed(budget)?;
            map = map.then(&moved, budget)?.then(&renaming(&names), budget)?;
        }
        ends.push(map);
    }
    ends[0].then(&ends[1].inverse(), budget).map(Some)
}

/// The isomorphism that gives each generator this letter as its name.
fn renaming(names: &[Letter]) -> Isomorphism {
    let mut map = Isomorphism::identity(names.len());
    for (old, new) in Generator::after(0).zip(names) {
        map.0[0][old] = Word::from_letters(&[*new]);
        map.0[1][new.generator()] = Word::syllable(old, new.exponent());
    }
    map
}

struct Presentations;

impl SearchSpace for Presentations {
    type State = Relators;
    type Move = NielsenMove;

    fn cost(&self, relators: &Relators) -> usize {
        relators.length() + GENERATOR_COST * relators.generators as usize
    }

    fn bytes(&self, relators: &Relators) -> usize {
        size_of::<Letter>() * relators.length() + 2 * size_of::<Relator>() * relators.words.len()
    }

    fn moves(
        &mut self,
        relators: &Relators,
        budget: &mut Budget,
    ) -> Result<Vec<(NielsenMove, Relators)>, Stop> {
        let moves = relators.moves(budget)?.into_iter();
        moves.map(|step| Ok((step, relators.after(step).renamed(budget)?.0))).collect()
    }
}

impl Relators {
    fn length(&self) -> usize {
        self.words.iter().map(Vec::len).sum()
    }

    fn moves(&self, budget: &mut Budget) -> Result<Vec<NielsenMove>, Stop> {
        let mut moves = Vec::new();
        for (relator, word) in self.words.iter().enumerate() {
            let counts = word.iter().map(|letter| letter.generator()).counts();
            let once = word.iter().positions(|letter| counts[&letter.generator()] == 1);
            moves.extend(once.map(|place| NielsenMove::Eliminate { relator, place }));
        }
        // Only a move that cancels somewhere is likely to help: x·y⁻¹ becomes x.
        let pairs = self.words.iter().flat_map(|word| word.iter().circular_tuple_windows());
        let pairs = pairs.filter(|(x, y): &(&Letter, &Letter)| x.generator() != y.generator());
        let pairs = pairs.flat_map(|(x, y)| [(*x, y.inverse()), (y.inverse(), *x)]).unique();
        moves.extend(pairs.map(|(x, y)| NielsenMove::Multiply(x, y)));
        for [into, from] in
            (0..self.words.len()).array_combinations().flat_map(|[i, j]| [[i, j], [j, i]])
        {
            let word = &self.words[into];
            for inverse in [false, true] {
                let other = self.oriented(from, inverse);
                budget.spend(4 * (word.len() * other.len()) as u64)?;
                // About half of the other relator has to cancel.
                let shared = other.len().saturating_sub(1).div_ceil(2).max(1);
                for (place, turn) in (0..word.len()).cartesian_product(0..other.len()) {
                    let cancels = |k: usize| {
                        word[(place + k) % word.len()]
                            == other[(turn + other.len() - 1 - k) % other.len()].inverse()
                    };
                    if shared <= word.len() && (0..shared).all(cancels) {
                        moves.push(NielsenMove::Insert { into, place, from, turn, inverse });
                    }
                }
            }
        }
        Ok(moves)
    }

    fn oriented(&self, relator: usize, inverse: bool) -> Relator {
        if inverse { letters::inverse(&self.words[relator]) } else { self.words[relator].clone() }
    }

    /// The image of each generator after the move, and of each new generator before it.
    fn images(&self, step: NielsenMove) -> [Vec<Relator>; 2] {
        let identity = Generator::first(self.generators).map(|x| vec![x.letter()]).collect_vec();
        let [mut forth, mut back] = [identity.clone(), identity];
        let set = |images: &mut Vec<Relator>, letter: Letter, word: Relator| {
            images[letter.generator()] =
                if letter.is_inverse() { letters::inverse(&word) } else { word };
        };
        match step {
            NielsenMove::Multiply(x, y) => {
                set(&mut forth, x, vec![x, y]);
                set(&mut back, x, vec![x, y.inverse()]);
            }
            NielsenMove::Insert { .. } => {}
            NielsenMove::Eliminate { relator, place } => {
                let word = &self.words[relator];
                let gone = word[place].generator();
                set(
                    &mut forth,
                    word[place].inverse(),
                    [&word[place + 1..], &word[..place]].concat(),
                );
                for letter in forth.iter_mut().flatten().filter(|letter| letter.generator() > gone)
                {
                    *letter = Letter::at(letter.index() - 2);
                }
                back.remove(gone.index());
            }
        }
        [forth, back]
    }

    fn isomorphism(&self, step: NielsenMove) -> Isomorphism {
        Isomorphism(
            self.images(step).map(|images| images.iter().map(|w| Word::from_letters(w)).collect()),
        )
    }

    fn after(&self, step: NielsenMove) -> Relators {
        let [forth, back] = self.images(step);
        let mut words = self.words.clone();
        if let NielsenMove::Insert { into, place, from, turn, inverse } = step {
            let mut other = self.oriented(from, inverse);
            other.rotate_left(turn);
            words[into].splice(place..place, other);
        }
        let image = |letter: &Letter| {
            let word = &forth[letter.generator()];
            if letter.is_inverse() { letters::inverse(word) } else { word.clone() }
        };
        let reduced = words.iter().map(|word| letters::reduce(word.iter().flat_map(image)));
        let words =
            reduced.map(|word| letters::core(&word).to_vec()).filter(|word| !word.is_empty());
        Relators { generators: back.len() as u32, words: words.collect() }
    }

    /// The least form that comes of naming the letters as they appear, from some place of a longest
    /// relator on. With it comes the new name of each generator.
    fn renamed(&self, budget: &mut Budget) -> Result<(Relators, Vec<Letter>), Stop> {
        let longest = self.words.iter().map(Vec::len).max().unwrap_or(0);
        let mut namings = vec![];
        for relator in self.words.iter().positions(|word| word.len() == longest) {
            for word in [false, true].map(|inverse| self.oriented(relator, inverse)) {
                budget
                    .spend(TICKS_PER_LETTER * (longest * (1 + self.generators as usize)) as u64)?;
                namings.extend(
                    (0..longest).map(|turn| self.naming(word[turn..].iter().chain(&word[..turn]))),
                );
            }
        }
        namings.extend(namings.is_empty().then(|| self.naming([].iter())));
        let mut best: Option<(Vec<Relator>, Vec<Letter>)> = None;
        for names in namings.into_iter().sorted().dedup() {
            budget.spend(TICKS_PER_LETTER * (self.length() + 4 * self.words.len()) as u64)?;
            let name = |x: &Letter| names[x.generator()].inverse_if(x.is_inverse());
            let words = self
                .words
                .iter()
                .map(|word| letters::cyclic_word(&word.iter().map(name).collect_vec()));
            let words = words.sorted().dedup().collect_vec();
            if best.as_ref().is_none_or(|(least, _)| words < *least) {
                best = Some((words, names));
            }
        }
        let (words, names) = best.unwrap_or_default();
        Ok((Relators { generators: self.generators, words }, names))
    }

    /// For each generator its name, if the letters are named in this order and then in that of the
    /// relators.
    fn naming<'a>(&'a self, first: impl Iterator<Item = &'a Letter>) -> Vec<Letter> {
        let mut names = vec![None; self.generators as usize];
        let mut named = 0;
        let rest = self.words.iter().flatten().copied().chain(Letter::all(self.generators));
        for letter in first.copied().chain(rest) {
            if names[letter.generator()].is_none() {
                names[letter.generator()] =
                    Some(Generator::new(named).letter().inverse_if(letter.is_inverse()));
                named += 1;
            }
            if named == self.generators {
                break;
            }
        }
        names.into_iter().flatten().collect()
    }
}
