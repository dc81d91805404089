//! A one-relator group as an HNN extension of one with a shorter relator (Hughes, 3.4 and 3.5.2.1).
//!
//! The base letter xᵢ stands for tⁱ·x·t⁻ⁱ. Every letter that may have a window of subscripts gets
//! the smallest one that holds 0 and those of the relator (3.6.4.1).

use super::hierarchy::{Alphabet, Hierarchy};
use super::lift::Lift;
use super::runs::Rung;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use crate::proof::{Consequence, Fact};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The two kinds of pinch.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    /// t·g·t⁻¹, which raises subscripts.
    Peak,
    /// t⁻¹·g·t, which lowers them.
    Valley,
}

impl Side {
    /// The change of subscripts after this many pinches.
    pub(super) fn signed(self, steps: BigInt) -> BigInt {
        if self == Side::Peak { steps } else { -steps }
    }
}

/// The least and greatest subscript, if there are bounds.
pub(super) type Window = Option<(BigInt, BigInt)>;

pub(super) struct Splitting {
    pub(super) level: usize,
    pub(super) base: usize,
    pub(super) stable: Generator,
    /// The level's relator is that of the base, expanded and conjugated by this.
    pub(super) conjugator: Word,
    /// For each side, the lemmas that make 1, 2, 4, … pinches at once.
    pub(super) ladders: [Vec<Rung>; 2],
    /// For the letters of the relator.
    windows: BTreeMap<Generator, Window>,
    other_windows: Window,
    names: Vec<(Generator, BigInt)>,
    numbers: FxHashMap<(Generator, BigInt), Generator>,
    /// For each base letter and side, how far its subscript can move, if there is a bound.
    rooms: Vec<Option<[BigInt; 2]>>,
}

impl Splitting {
    pub(super) fn names(&self) -> &[(Generator, BigInt)] {
        &self.names
    }

    pub(super) fn window(&self, letter: Generator) -> &Window {
        self.windows.get(&letter).unwrap_or(&self.other_windows)
    }

    /// The base letter with this name.
    pub(super) fn letter(&mut self, letter: Generator, subscript: BigInt) -> Generator {
        let name = (letter, subscript);
        if let Some(number) = self.numbers.get(&name) {
            return *number;
        }
        let number = Generator::at(self.names.len());
        let room = |(low, high): &(BigInt, BigInt)| [high - &name.1, &name.1 - low];
        self.rooms.push(self.window(letter).as_ref().map(room));
        self.names.push(name.clone());
        self.numbers.insert(name, number);
        number
    }

    fn room(&self, letter: Generator, side: Side) -> Option<&BigInt> {
        self.rooms[letter].as_ref().map(|room| &room[side as usize])
    }

    /// Whether the base letter is in the associated subgroup of this side.
    pub(super) fn moves(&self, letter: Generator, side: Side) -> bool {
        !self.room(letter, side).is_some_and(Zero::is_zero)
    }

    /// How many pinches, up to `most`, the word allows as it is spelt.
    pub(super) fn free_steps(&self, word: &Word, side: Side, most: &BigInt) -> BigInt {
        let rooms = word.syllables().iter().filter_map(|(letter, _)| self.room(*letter, side));
        rooms.fold(most, Ord::min).clone()
    }

    /// Adds to every subscript.
    pub(super) fn shift(&mut self, word: &Word, by: &BigInt) -> Word {
        let shift = |(letter, exponent): &(Generator, BigInt)| {
            let (name, subscript) = &self.names[*letter];
            (self.letter(*name, subscript + by), exponent.clone())
        };
        word.syllables().iter().map(shift).collect()
    }

    /// Removes the subscripts.
    pub(super) fn expand(&self, word: &Word) -> Word {
        let (mut expanded, mut height) = (Word::one(), &BigInt::ZERO);
        for (letter, exponent) in word.syllables() {
            let (name, subscript) = &self.names[*letter];
            expanded.push(self.stable, subscript - height);
            expanded.push(*name, exponent.clone());
            height = subscript;
        }
        expanded.push(self.stable, -height);
        expanded
    }

    pub(super) fn stable_power(&self, exponent: BigInt) -> Word {
        Word::syllable(self.stable, exponent)
    }
}

impl Lift for Splitting {
    fn word(&self, word: &Word, _: &mut u64, meter: &mut Meter) -> Result<Word, Stop> {
        meter.pass(word)?;
        Ok(self.expand(word))
    }

    fn relator(&self, _: u64, _: &mut Meter) -> Result<Consequence, Stop> {
        Ok(Consequence::of(Fact::relator(0)).left_conjugate(&self.conjugator.inverse()))
    }
}

/// The syllables of other letters, each with its place and the exponent sum of `stable` before it.
pub(super) fn heights(
    word: &Word,
    stable: Generator,
) -> impl Iterator<Item = (usize, BigInt, &(Generator, BigInt))> {
    let mut height = BigInt::ZERO;
    word.syllables().iter().enumerate().filter_map(move |(place, syllable)| {
        if syllable.0 == stable {
            height += &syllable.1;
        }
        (syllable.0 != stable).then(|| (place, height.clone(), syllable))
    })
}

impl Hierarchy<'_, '_> {
    /// The splitting along this letter that suits the subgroup.
    pub(super) fn find_splitting(
        &mut self,
        subgroup: usize,
        stable: Generator,
    ) -> Result<usize, Stop> {
        let level = self.subgroups[subgroup].level;
        let letters = self.levels[level].tally.iter().map(|usage| usage.letter);
        let unbounded = (self.has(subgroup, stable))
            .then(|| letters.filter(|letter| self.has(subgroup, *letter)).collect());
        let key = (level, stable, unbounded);
        if let Some(number) = self.splitting_numbers.get(&key) {
            return Ok(*number);
        }
        let number = self.splittings.len();
        let relator = &self.levels[level].relator;
        self.meter.spend(4 * relator.syllables().len())?;
        let (windows, middle) = windows(relator, stable, key.2.as_deref().unwrap_or_default());
        let mut splitting = Splitting {
            level,
            base: self.levels.len(),
            stable,
            conjugator: Word::syllable(stable, middle.clone()),
            ladders: Default::default(),
            windows,
            other_windows: key.2.is_none().then(Default::default),
            names: Vec::new(),
            numbers: FxHashMap::default(),
            rooms: Vec::new(),
        };
        let subscripted = heights(relator, stable).map(|(_, height, (letter, exponent))| {
            (splitting.letter(*letter, height - &middle), exponent.clone())
        });
        let (_, conjugator) = self.add_level(Alphabet::Base(number), &subscripted.collect())?;
        splitting.conjugator.append(&splitting.expand(&conjugator));
        self.splittings.push(splitting);
        self.splitting_numbers.insert(key, number);
        Ok(number)
    }
}

/// The windows of the relator's letters, and the height that becomes subscript 0.
///
/// That is the middle of the widest window, which so stays tight, as the Freiheitssatz needs.
fn windows(
    relator: &Word,
    stable: Generator,
    unbounded: &[Generator],
) -> (BTreeMap<Generator, Window>, BigInt) {
    let mut windows: BTreeMap<Generator, Window> = unbounded.iter().map(|x| (*x, None)).collect();
    let widen = |(low, high): &mut (BigInt, BigInt), height: &BigInt| {
        if height < low {
            low.clone_from(height);
        } else if height > high {
            high.clone_from(height);
        }
    };
    for (_, height, (letter, _)) in heights(relator, stable) {
        let window =
            windows.entry(*letter).or_insert_with(|| Some((height.clone(), height.clone())));
        window.iter_mut().for_each(|window| widen(window, &height));
    }
    let widest = windows.values().flatten().max_by_key(|(low, high)| high - low);
    let two = BigInt::one() + 1;
    let middle = widest.map_or(BigInt::ZERO, |(low, high)| (low + high).div_floor(&two));
    for window in windows.values_mut().flatten() {
        widen(window, &middle);
        window.0 -= &middle;
        window.1 -= &middle;
    }
    (windows, middle)
}
