//! The test for C′(1/6), and Dehn's algorithm where it holds.
//!
//! One automaton of the relators' substrings serves both. As pieces are short, the longest suffix
//! of a word that lies in any relator tells whether the word ends in more than half of one. So,
//! unlike `DehnRules`, which take any relators, a letter costs the same however long they are.

use super::substrings::{BYTES_PER_LETTER, Substrings, Suffix};
use crate::algebra::rotations::period;
use crate::algebra::{Letter, Meter, Word, letters};
use crate::budget::{Budget, Stop};
use crate::proof::{Builder, Consequence, Fact, RelatorRotation, RelatorRotations, Trail};
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The most letters that the relators may have in all.
const MAX_LETTERS: usize = 1 << 18;
/// The shortest relators are tested first, in sets of this many letters and then four times more.
const FIRST_LETTERS: usize = 16;
const TICKS_PER_LETTER: u64 = 12;

/// A word that is 1, as a fact has it.
#[derive(Clone)]
pub(super) struct Relator {
    pub(super) word: Word,
    pub(super) fact: Fact,
    letters: usize,
    /// The letters of its core.
    pub(super) length: usize,
}

impl Relator {
    pub(super) fn new(word: Word, fact: Fact) -> Result<Relator, Stop> {
        let count = |word: &Word| word.length().to_usize().filter(|n| *n <= MAX_LETTERS);
        let (letters, length) = count(&word).zip(count(&word.core().1)).ok_or(Stop::TooLong)?;
        Ok(Relator { word, fact, letters, length })
    }
}

/// The relators that are shorter than this are C′(1/6), but not together with those of this length.
pub(super) struct Offender(pub(super) usize);

/// A word that is by · core · by⁻¹ after it has been multiplied on the left by `proof`.
pub(super) struct Conjugate {
    pub(super) by: Word,
    /// No rotation of it holds more than half of a relator.
    pub(super) core: Word,
    pub(super) proof: Consequence,
    pub(super) order: Order,
}

#[derive(Clone, Copy)]
pub(super) enum Order {
    Finite(u32),
    /// Every power of the core is Dehn-reduced.
    Infinite,
    /// A power of the core holds more than half of a relator that is no power of its root.
    Hidden,
}

/// The rules of Dehn's algorithm for a C′(1/6) presentation.
pub(super) struct Halves {
    /// The shortest first.
    rotations: Vec<RelatorRotation>,
    /// The place of a letter is the rotation whose greater half ends with it.
    substrings: Substrings,
    pub(super) bytes: usize,
}

/// The letters in just over half of a rotation.
fn half(rotation: &RelatorRotation) -> usize {
    rotation.letters().len() / 2 + 1
}

impl Halves {
    /// The relators come in the order of their lengths.
    pub(super) fn new(
        relators: &[Relator],
        budget: &mut Budget,
    ) -> Result<Result<Halves, Offender>, Stop> {
        let (mut room, mut tested) = (FIRST_LETTERS, 0);
        while room <= MAX_LETTERS {
            let mut total = 0;
            let fits = |relator: &&Relator| {
                total += relator.letters;
                total <= room
            };
            let count = relators.iter().take_while(fits).count();
            if count > tested || relators.is_empty() {
                let halves = Halves::untested(&relators[..count], budget)?;
                match halves.offender() {
                    Some(offender) => return Ok(Err(offender)),
                    None if count == relators.len() => return Ok(Ok(halves)),
                    None => tested = count,
                }
            }
            room *= 4;
        }
        Err(Stop::TooLong)
    }

    fn untested(relators: &[Relator], budget: &mut Budget) -> Result<Halves, Stop> {
        let cited = relators.iter().map(|relator| (relator.word.clone(), relator.fact));
        let table = RelatorRotations::up_to(MAX_LETTERS, cited, budget)?;
        // A relator and its inverse are each read one and a half times round.
        let read = 3 * relators.iter().map(|relator| relator.length).sum::<usize>();
        let bytes = table.bytes() + BYTES_PER_LETTER * read;
        budget.hold(bytes)?;
        let rotations = table.rotations;
        let mut next = 0;
        let cycles = std::iter::from_fn(|| {
            let (first, rotation) = (next, rotations.get(next)?);
            let (period, before) = (period(rotation.letters()), half(rotation) - 1);
            next += period;
            let place = move |at: usize| (first + (at + period - before % period) % period) as u32;
            let string = rotation.letters().iter().copied().cycle().take(period + before);
            Some(string.zip((0..).map(place)))
        });
        let substrings = Substrings::new(cycles, budget)?;
        Ok(Halves { rotations, substrings, bytes })
    }

    fn offender(&self) -> Option<Offender> {
        let length = |place: u32| self.rotations[place as usize].letters().len();
        let long =
            self.substrings.repeats().filter(|(piece, [first, _])| 6 * piece >= length(*first));
        long.map(|(_, [_, second])| length(second)).min().map(Offender)
    }

    /// The rotation in whose greater half the suffix ends.
    #[inline]
    fn ending(&self, suffix: Suffix) -> Option<&RelatorRotation> {
        let rotation = &self.rotations[self.substrings.place(suffix)? as usize];
        (suffix.length as usize >= half(rotation)).then_some(rotation)
    }

    /// The Dehn-reduced word v, and the P with v = P · word.
    pub(super) fn reduce(
        &self,
        word: &Word,
        builder: &mut Builder,
        meter: &mut Meter,
    ) -> Result<(Vec<Letter>, Consequence), Stop> {
        let length = word.length().to_usize().ok_or(Stop::TooLong)?;
        meter.pass(word)?;
        meter.hold(length.min(crate::algebra::MAX_LENGTH))?;
        let budget = meter.budget();
        let mut trail = Trail::new(word.spell()?);
        // One for each prefix that has been read.
        let mut suffixes = vec![Suffix::default()];
        loop {
            let end = suffixes.len();
            budget.spend(TICKS_PER_LETTER)?;
            trail.seek(end);
            let Some(&letter) = trail.left().get(end - 1) else { break };
            let suffix = self.substrings.read(suffixes[end - 1], letter, budget)?;
            let Some(rotation) = self.ending(suffix) else {
                suffixes.push(suffix);
                continue;
            };
            let (start, length) = (end - half(rotation), rotation.letters().len());
            budget.spend(TICKS_PER_LETTER * length as u64)?;
            trail.cancel(start, rotation);
            // The lesser half cancels nothing before it, or the greater would have ended sooner.
            suffixes.truncate(1 + start.min(trail.left().len()));
        }
        let reduced = trail.word();
        Ok((reduced, Consequence::of(trail.into_fact(word, builder)).inverse()))
    }

    /// Reduces the word as a cyclic one.
    pub(super) fn reduce_cyclically(
        &self,
        mut word: Word,
        builder: &mut Builder,
        meter: &mut Meter,
    ) -> Result<Conjugate, Stop> {
        let (mut by, mut proofs) = (Word::one(), Vec::new());
        loop {
            let (reduced, proof) = self.reduce(&word, builder, meter)?;
            meter.pass(&by)?;
            proofs.push(proof.left_conjugate(&by));
            let core = letters::core(&reduced);
            by.append(&Word::from_letters(&reduced[..(reduced.len() - core.len()) / 2]));
            let order = match self.first_in_powers(core, meter.budget())? {
                None if core.is_empty() => Order::Finite(1),
                None => Order::Infinite,
                Some((_, rotation)) if half(rotation) > core.len() => order_within(core, rotation),
                Some((end, rotation)) => {
                    // With the half in the middle, one pass cancels all that follows from it.
                    let cut = (end + (core.len() - half(rotation)) / 2) % core.len();
                    by.append(&Word::from_letters(&core[..cut]));
                    word = Word::from_letters(&[&core[cut..], &core[..cut]].concat());
                    continue;
                }
            };
            let proof = builder.product(proofs.iter().rev(), meter)?;
            return Ok(Conjugate { by, core: Word::from_letters(core), proof, order });
        }
    }

    /// Where the first greater half of a rotation ends, in the word repeated for ever.
    fn first_in_powers(
        &self,
        core: &[Letter],
        budget: &mut Budget,
    ) -> Result<Option<(usize, &RelatorRotation)>, Stop> {
        let mut suffix = Suffix::default();
        for (end, letter) in (1..).zip(core.iter().cycle()) {
            suffix = self.substrings.read(suffix, *letter, budget)?;
            if let Some(rotation) = self.ending(suffix) {
                return Ok(Some((end, rotation)));
            } else if end - suffix.length as usize >= core.len() {
                break;
            }
        }
        Ok(None)
    }
}

/// The order of a word that lies within the rotation. A relator's root has just the stated order.
fn order_within(core: &[Letter], rotation: &RelatorRotation) -> Order {
    let length = rotation.letters().len();
    if core.len().is_multiple_of(period(rotation.letters())) {
        Order::Finite((length / length.gcd(&core.len())) as u32)
    } else {
        Order::Hidden
    }
}
