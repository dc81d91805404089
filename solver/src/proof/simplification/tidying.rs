//! The last moves, which change no length: the signs of generators, and the spelling of relators.

use super::proving::Station;
use super::transcript::{Change, Transcript};
use super::writing::{MAX_STUDIED, blemishes};
use crate::algebra::rotations::{least_rotation, period};
use crate::algebra::{Generator, Meter, Word, magnitude};
use crate::budget::Stop;
use itertools::Itertools;
use num_traits::Signed;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The letters from which new names are taken, before they get numbers.
const NEW_NAMES: [&str; 12] = ["x", "y", "z", "u", "v", "w", "s", "t", "p", "q", "r", "k"];

/// The final presentation, and the names of its generators.
pub(super) fn tidy(
    transcript: &mut Transcript,
    names: &[String],
    meter: &mut Meter,
) -> Result<(Station, Vec<String>), Stop> {
    for generator in transcript.generators().into_iter().filter(|x| x.index() >= names.len()) {
        if is_better_inverted(transcript, generator, meter)? {
            let (_, relator) = transcript.add(&Word::syllable(generator, -1), meter)?;
            transcript.eliminate(generator, relator, meter)?;
        }
    }
    // A generator that still means one of the given ones is that one.
    let mut kept = FxHashSet::default();
    let mut key = |generator: Generator| match transcript.meaning(generator).map(Word::syllables) {
        Some([(old, power)]) if *power == 1.into() && kept.insert(*old) => *old,
        _ => generator,
    };
    let keyed = transcript.generators().into_iter().map(|x| (key(x), x)).sorted().collect_vec();
    let ranks: FxHashMap<_, _> = keyed.iter().map(|(_, x)| *x).zip(0..).collect();

    let square = |relator| match transcript.word(relator).syllables() {
        [(generator, power)] if magnitude(power) == 2 => Some((*generator, relator)),
        _ => None,
    };
    let squares = transcript.relators().into_iter().filter_map(square).collect();
    for relator in transcript.relators() {
        respell(transcript, relator, &Speller { ranks: &ranks, squares: &squares }, meter)?;
    }
    let relators = transcript.relators().into_iter().map(|it| (it, Rc::clone(transcript.word(it))));
    let relators = relators.sorted_by_cached_key(|(_, word)| {
        (word.length(), word.syllables().iter().map(|(x, _)| ranks[x]).collect_vec())
    });
    let new_count = keyed.iter().filter(|(key, _)| key.index() >= names.len()).count();
    let mut new_names = new_names(names, new_count).into_iter();
    let name =
        |(key, _): &(Generator, _)| names.get(key.index()).cloned().or_else(|| new_names.next());
    let generators = keyed.iter().map(|(_, generator)| *generator).collect();
    let names = keyed.iter().filter_map(name).collect();
    Ok((Station { generators, relators: relators.collect() }, names))
}

/// That many names that are not taken: single letters if there are enough.
pub(crate) fn new_names(taken: &[String], count: usize) -> Vec<String> {
    // Some readers take a capital for an inverse.
    let taken: FxHashSet<String> = taken.iter().map(|name| name.to_lowercase()).collect();
    let letters = NEW_NAMES.iter().filter(|name| !taken.contains(**name)).collect_vec();
    if count <= letters.len().min(6) {
        return letters[..count].iter().map(ToString::to_string).collect();
    }
    let stem = letters.first().map_or("x", |letter| letter);
    let numbered = (1..).map(|number| format!("{stem}{number}"));
    numbered.filter(|name| !taken.contains(name)).take(count).collect()
}

fn is_better_inverted(
    transcript: &Transcript,
    generator: Generator,
    meter: &mut Meter,
) -> Result<bool, Stop> {
    let meaning = transcript.meaning(generator).map_or(&[][..], Word::syllables);
    if let [(_, power)] = meaning
        && magnitude(power) == 1
    {
        return Ok(power.is_negative());
    }
    let mut saved = 0;
    for word in transcript.relators().into_iter().map(|relator| transcript.word(relator)) {
        meter.budget().spend(10 * word.size() as u64)?;
        let inverses = |flips: bool| {
            let syllables = word.syllables().iter();
            let count = syllables.filter(|(x, n)| n.is_negative() != (flips && *x == generator));
            let count = count.count();
            count.min(word.syllables().len() - count) as isize
        };
        saved += inverses(false) - inverses(true);
    }
    let inverses = meaning.iter().filter(|(_, power)| power.is_negative()).count();
    Ok(saved > 0 || (saved == 0 && 2 * inverses > meaning.len()))
}

struct Speller<'a> {
    ranks: &'a FxHashMap<Generator, u32>,
    /// Each involution, and the relator that says so.
    squares: &'a FxHashMap<Generator, usize>,
}

impl Speller<'_> {
    /// The word with each involution positive, or with those of its first half inverted.
    fn signed(&self, word: &Word, as_commutator: bool) -> Word {
        let syllables = word.syllables();
        let sign = |(place, (generator, power)): (usize, &(Generator, num_bigint::BigInt))| {
            if magnitude(power) > 1 || syllables.len() < 2 || !self.squares.contains_key(generator)
            {
                return (*generator, power.clone());
            }
            (*generator, if as_commutator && 2 * place < syllables.len() { -1 } else { 1 }.into())
        };
        syllables.iter().enumerate().map(sign).collect()
    }

    /// The syllables after which the word may be worth cutting.
    fn cuts(&self, word: &Word) -> Vec<usize> {
        let root = period(word.syllables());
        if root <= MAX_STUDIED {
            return (0..root).collect();
        }
        vec![least_rotation(&self.order(word))]
    }

    fn order(&self, word: &Word) -> Vec<(bool, u32)> {
        word.syllables().iter().map(|(x, power)| (power.is_negative(), self.ranks[x])).collect()
    }
}

/// Turns and inverts a relator, and the involutions in it, so that it reads best.
fn respell(
    transcript: &mut Transcript,
    relator: usize,
    speller: &Speller,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let (merge, cyclic) = transcript.word(relator).cyclic_form();
    let mut spellings = Vec::new();
    // Each inverted involution is a step as long as the relator.
    let is_signed = cyclic.syllables().len() <= 8 * MAX_STUDIED;
    for inverse in [false, true] {
        let word = cyclic.inverse_if(inverse);
        for cut in speller.cuts(&speller.signed(&word, false)) {
            meter.spend(8 * word.size())?;
            let turn: Word = word.syllables()[..cut].iter().cloned().collect();
            let turned = word.left_conjugate(&turn.inverse());
            let signs = [false, true].map(|as_commutator| speller.signed(&turned, as_commutator));
            let choices =
                if is_signed { signs.into_iter().dedup().collect() } else { vec![turned] };
            spellings.extend(choices.into_iter().map(|it| (it, &merge * &turn, inverse)));
        }
    }
    let best = spellings.into_iter().min_by_key(|(it, ..)| (blemishes(it), speller.order(it)));
    let Some((wanted, turn, inverse)) = best else { return Ok(()) };
    if inverse || !turn.is_one() {
        let change = if inverse { Change::Invert } else { Change::Keep };
        transcript.rewrite(relator, turn, change, meter)?;
    }
    for (place, (generator, power)) in wanted.syllables().iter().enumerate() {
        let syllables = transcript.word(relator).syllables();
        if syllables[place].1 != *power {
            let before = (syllables[..place].iter().cloned().collect(), power.is_negative());
            transcript.take_power([relator, speller.squares[generator]], before, meter)?;
        }
    }
    Ok(())
}
