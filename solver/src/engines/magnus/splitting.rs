//! A one-relator group as an HNN extension of one with a shorter relator (Hughes, 3.4 and 3.5.2.1).
//!
//! The base letter xᵢ stands for tⁱ·x·t⁻ⁱ. Every letter that may have a window of subscripts gets
//! the smallest one that holds 0 and those of the relator (3.6.4.1).

use super::lift::{Lift, RELATOR};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use crate::proof::Consequence;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The two kinds of pinch.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum PinchSide {
    /// t·g·t⁻¹, which raises subscripts.
    Peak,
    /// t⁻¹·g·t, which lowers them.
    Valley,
}

impl PinchSide {
    /// The change of subscripts after this many pinches.
    pub(super) fn signed(self, steps: BigInt) -> BigInt {
        if self == PinchSide::Peak { steps } else { -steps }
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
    pub(super) doublings: [Vec<PinchLemma>; 2],
    /// For the letters of the relator.
    windows: BTreeMap<Generator, Window>,
    other_windows: Window,
    names: Vec<(Generator, BigInt)>,
    numbers: FxHashMap<(Generator, BigInt), Generator>,
    /// For each base letter and side, how far its subscript can move, if there is a bound.
    rooms: Vec<Option<[BigInt; 2]>>,
}

impl Splitting {
    /// Also gives the relator in the letters of the base. Where the stable letter is in the subgroup,
    /// `unbounded` has the relator's letters that are too.
    pub(super) fn new(
        level: usize,
        base: usize,
        stable: Generator,
        relator: &Word,
        unbounded: Option<&[Generator]>,
    ) -> (Splitting, Word) {
        let (windows, middle) = windows(relator, stable, unbounded.unwrap_or_default());
        let mut splitting = Splitting {
            level,
            base,
            stable,
            conjugator: Word::syllable(stable, middle.clone()),
            doublings: Default::default(),
            windows,
            other_windows: unbounded.is_none().then(Default::default),
            names: Vec::new(),
            numbers: FxHashMap::default(),
            rooms: Vec::new(),
        };
        let subscripted = heights(relator, stable).map(|(_, height, (generator, exponent))| {
            (splitting.generator(*generator, height - &middle), exponent.clone())
        });
        let subscripted = subscripted.collect();
        (splitting, subscripted)
    }

    pub(super) fn names(&self) -> &[(Generator, BigInt)] {
        &self.names
    }

    pub(super) fn window(&self, generator: Generator) -> &Window {
        self.windows.get(&generator).unwrap_or(&self.other_windows)
    }

    /// The base letter with this name.
    pub(super) fn generator(&mut self, generator: Generator, subscript: BigInt) -> Generator {
        let name = (generator, subscript);
        if let Some(number) = self.numbers.get(&name) {
            return *number;
        }
        let number = Generator::at(self.names.len());
        let room = |(low, high): &(BigInt, BigInt)| [high - &name.1, &name.1 - low];
        self.rooms.push(self.window(generator).as_ref().map(room));
        self.names.push(name.clone());
        self.numbers.insert(name, number);
        number
    }

    fn room(&self, generator: Generator, side: PinchSide) -> Option<&BigInt> {
        self.rooms[generator].as_ref().map(|room| &room[side as usize])
    }

    /// Whether the base letter is in the associated subgroup of this side.
    pub(super) fn moves(&self, generator: Generator, side: PinchSide) -> bool {
        !self.room(generator, side).is_some_and(Zero::is_zero)
    }

    /// How many pinches, up to `most`, the word allows as it is spelt.
    pub(super) fn free_steps(&self, word: &Word, side: PinchSide, most: &BigInt) -> BigInt {
        let rooms =
            word.syllables().iter().filter_map(|(generator, _)| self.room(*generator, side));
        rooms.fold(most, Ord::min).clone()
    }

    /// Adds to every subscript.
    pub(super) fn shift(&mut self, word: &Word, by: &BigInt) -> Word {
        let shift = |(generator, exponent): &(Generator, BigInt)| {
            let (name, subscript) = &self.names[*generator];
            (self.generator(*name, subscript + by), exponent.clone())
        };
        word.syllables().iter().map(shift).collect()
    }

    /// Removes the subscripts.
    pub(super) fn expand(&self, word: &Word) -> Word {
        let mut expanded = Word::one();
        let mut height = &BigInt::ZERO;
        for (generator, exponent) in word.syllables() {
            let (name, subscript) = &self.names[*generator];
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
        Ok(Consequence::of(RELATOR).left_conjugate(&self.conjugator.inverse()))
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
    for (_, height, (generator, _)) in heights(relator, stable) {
        let window =
            windows.entry(*generator).or_insert_with(|| Some((height.clone(), height.clone())));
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

/// The lemma that s · x^from · s⁻¹ = x^to, for a power s of the stable letter.
#[derive(Clone)]
pub(super) struct PinchLemma {
    pub(super) shift: BigInt,
    pub(super) from: BigInt,
    pub(super) to: BigInt,
    /// The left side inverted, times the right side.
    pub(super) proof: Consequence,
}
