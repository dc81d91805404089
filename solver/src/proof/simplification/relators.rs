//! A presentation spelt out in letters, and the elementary moves of the search. Nothing is proved here.

use crate::algebra::cycles::squared;
use crate::algebra::rotations::period;
use crate::algebra::{Generator, Letter, letters};
use crate::budget::{Budget, Stop};
use fastrand::Rng;
use itertools::Itertools;

const TICKS_PER_MOVE: u64 = 120;
const TICKS_PER_LETTER: u64 = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Free,
    /// It occurs where the search cannot see it, so it keeps its meaning.
    Pinned,
    Gone,
}

/// A relator read from `start`, and another, or its inverse, read from `turn`.
#[derive(Clone, Copy)]
pub(super) struct Alignment {
    pub(super) target: usize,
    pub(super) start: usize,
    pub(super) tool: usize,
    pub(super) inverse: bool,
    pub(super) turn: usize,
}

/// Each relator that a move changes is then cyclically reduced.
#[derive(Clone, Copy)]
pub(super) enum Move {
    /// The target becomes tool⁻¹ · target, as they are aligned.
    Divide(Alignment),
    /// The letter at this place is inverted, by the relator that is its square.
    Flip {
        target: usize,
        place: usize,
        square: usize,
    },
    /// The tool has the generator once, and its value replaces it in the target.
    Substitute {
        target: usize,
        tool: usize,
        generator: Generator,
    },
    /// The generator goes with the only relator that has it.
    Remove {
        relator: usize,
        generator: Generator,
    },
    /// A piece of the source gets a generator g, and the relator g⁻¹ · piece.
    Define {
        generator: Generator,
        relator: usize,
        source: usize,
        start: usize,
        length: usize,
    },
    Copy {
        relator: usize,
        source: usize,
    },
    /// The letter is replaced by letter · by, which changes its meaning.
    Nielsen {
        letter: Letter,
        by: Letter,
    },
}

#[derive(Clone, Default)]
pub(super) struct Relator {
    /// Cyclically reduced. It is empty where the place is vacant.
    pub(super) word: Vec<Letter>,
    /// When it last changed, and when no other relator could shorten it.
    pub(super) changed: u64,
    pub(super) checked: u64,
}

#[derive(Clone)]
pub(super) struct Relators {
    pub(super) all: Vec<Relator>,
    pub(super) roles: Vec<Role>,
    /// For each generator that is known to be an involution, the relator that says so.
    pub(super) squares: Vec<Option<usize>>,
    pub(super) clock: u64,
    pub(super) length: usize,
    /// Those that are not gone.
    pub(super) generators: usize,
}

impl Relators {
    pub(super) fn new(roles: Vec<Role>, words: Vec<Vec<Letter>>) -> Relators {
        Relators {
            length: words.iter().map(Vec::len).sum(),
            all: words.into_iter().map(|word| Relator { word, changed: 1, checked: 0 }).collect(),
            squares: vec![None; roles.len()],
            clock: 1,
            generators: roles.len(),
            roles,
        }
    }

    #[inline]
    pub(super) fn word(&self, relator: usize) -> &[Letter] {
        &self.all[relator].word
    }

    /// The relators that are not empty, with their places.
    pub(super) fn live(&self) -> impl Iterator<Item = (usize, &[Letter])> {
        self.all.iter().map(|it| &it.word[..]).enumerate().filter(|(_, word)| !word.is_empty())
    }

    pub(super) fn vacancy(&self) -> usize {
        self.all.iter().position(|it| it.word.is_empty()).unwrap_or(self.all.len())
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Letter>() * self.length + 64 * self.all.len() + 24 * self.roles.len()
    }

    /// Its weight, and the syllables that it takes to write. The weight is a length in which a large
    /// exponent counts for little, or a^100 would lose to a^10 = b, b^10.
    pub(super) fn as_written(&self) -> (usize, usize) {
        let damped = |exponent: usize| exponent.min(3 + exponent.ilog2() as usize);
        let (mut weight, mut syllables) = (0, 0);
        for (_, word) in self.live() {
            let root = &word[..period(word)];
            let power = damped(word.len() / root.len());
            weight +=
                power * root.chunk_by(|x, y| x == y).map(|run| damped(run.len())).sum::<usize>();
            syllables += root.iter().circular_tuple_windows().filter(|(x, y)| x != y).count();
        }
        (weight, syllables)
    }

    /// A hash that ignores the order, rotations and inversions of relators, and the signs of involutions.
    pub(super) fn fingerprint(&self) -> u64 {
        let mix = |x: u64| (x ^ x >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(27);
        let code = |x: Letter| match self.squares[x.generator()] {
            Some(_) => u64::from(x.generator().letter().number()),
            None => u64::from(x.number()),
        };
        let hash = |(_, word): (usize, &[Letter])| {
            // The last eight letters, read forwards and backwards.
            let (mut forth, mut back, mut sum) = (0u64, 0u64, 0u64);
            for (read, letter) in word.iter().cycle().take(word.len() + 8).enumerate() {
                forth = forth << 8 | code(*letter) & 255;
                back = back >> 8 | code(letter.inverse()) << 56;
                if read >= 8 {
                    sum = sum.wrapping_add(mix(mix(forth.min(back))));
                }
            }
            mix(sum)
        };
        self.live().map(hash).fold(0, u64::wrapping_add)
    }

    /// Notes the involutions. A new one makes pieces match that did not.
    pub(super) fn find_squares(&mut self) {
        let mut is_new = false;
        for (place, relator) in self.all.iter().enumerate() {
            if let Some(generator) = squared(&relator.word) {
                is_new |= self.squares[generator].replace(place).is_none();
            }
        }
        if is_new {
            self.all.iter_mut().for_each(|relator| relator.checked = 0);
        }
    }

    /// Stores the core of a reduced word, and gives the letters handled.
    fn set(&mut self, place: usize, mut word: Vec<Letter>) -> usize {
        let handled = word.len();
        let margin = (word.len() - letters::core(&word).len()) / 2;
        word.truncate(word.len() - margin);
        word.drain(..margin);
        if place == self.all.len() {
            self.all.push(Relator::default());
        }
        let relator = &mut self.all[place];
        if let Some(generator) = squared(&relator.word) {
            self.squares[generator].take_if(|square| *square == place);
        }
        self.length = self.length + word.len() - relator.word.len();
        self.clock += 1;
        relator.changed = self.clock;
        handled + std::mem::replace(&mut relator.word, word).len()
    }

    /// Replaces a letter, and so its inverse, in one relator.
    fn substitute(&mut self, target: usize, letter: Letter, image: &[Letter]) -> usize {
        let old = self.word(target);
        if old.iter().all(|x| x.generator() != letter.generator()) {
            return old.len() / 2;
        }
        let mut word = Vec::with_capacity(2 * old.len() + image.len());
        let mut written = 0;
        for &x in old {
            if x == letter {
                image.iter().for_each(|y| letters::push(&mut word, *y));
            } else if x == letter.inverse() {
                image.iter().rev().for_each(|y| letters::push(&mut word, y.inverse()));
            } else {
                letters::push(&mut word, x);
                continue;
            }
            written += image.len();
        }
        written + self.set(target, word)
    }

    /// Gives the letters handled.
    fn apply(&mut self, step: Move) -> usize {
        match step {
            Move::Divide(Alignment { target, start, tool, inverse, turn }) => {
                let (old, tool) = (self.word(target), self.word(tool));
                let mut word = Vec::with_capacity(old.len() + tool.len());
                if inverse {
                    word.extend(rotated(tool, tool.len() - turn));
                } else {
                    word.extend(rotated(tool, turn).rev().map(Letter::inverse));
                }
                rotated(old, start).for_each(|letter| letters::push(&mut word, letter));
                self.set(target, word)
            }
            Move::Flip { target, place, .. } => {
                let old = self.word(target).iter().enumerate();
                let word = letters::reduce(old.map(|(at, letter)| letter.inverse_if(at == place)));
                self.set(target, word)
            }
            Move::Substitute { target, tool, generator } => {
                let tool = self.word(tool);
                let place = tool.iter().position(|x| x.generator() == generator).unwrap_or(0);
                let rest: Vec<Letter> = rotated(tool, place).skip(1).collect();
                self.substitute(target, tool[place].inverse(), &rest)
            }
            Move::Remove { relator, generator } => {
                self.roles[generator] = Role::Gone;
                self.generators -= 1;
                self.set(relator, Vec::new())
            }
            Move::Define { generator, relator, source, start, length } => {
                if generator.index() == self.roles.len() {
                    self.roles.push(Role::Gone);
                    self.squares.push(None);
                }
                self.roles[generator] = Role::Free;
                self.generators += 1;
                let piece = rotated(self.word(source), start).take(length);
                self.set(relator, [generator.letter().inverse()].into_iter().chain(piece).collect())
            }
            Move::Copy { relator, source } => self.set(relator, self.word(source).to_vec()),
            Move::Nielsen { letter, by } => {
                let all = 0..self.all.len();
                all.map(|target| 8 + self.substitute(target, letter, &[letter, by])).sum()
            }
        }
    }
}

pub(super) fn rotated(word: &[Letter], start: usize) -> impl DoubleEndedIterator<Item = Letter> {
    word[start..].iter().chain(&word[..start]).copied()
}

/// A presentation, and the moves that have been made on it. It is valid wherever the budget stops it.
pub(super) struct Walk<'a> {
    pub(super) relators: Relators,
    pub(super) moves: Vec<Move>,
    pub(super) random: &'a mut Rng,
    pub(super) budget: &'a mut Budget,
}

impl Walk<'_> {
    pub(super) fn make(&mut self, step: Move) -> Result<(), Stop> {
        let handled = self.relators.apply(step);
        self.moves.push(step);
        self.budget.spend(TICKS_PER_MOVE + TICKS_PER_LETTER * handled as u64)
    }

    /// Pays for a pass over the whole presentation.
    pub(super) fn charge_pass(&mut self, ticks_per_letter: u64) -> Result<(), Stop> {
        let Relators { all, roles, length, .. } = &self.relators;
        let entries = length + 2 * (all.len() + roles.len());
        self.budget.spend(TICKS_PER_MOVE + ticks_per_letter * entries as u64)
    }
}
