//! KBMAG's letters and words, in the symbols of a problem.

use crate::Problem;
use crate::algebra::{Generator, Letter, Symbol, letters};
use crate::model::reading::Reader;
use crate::syntax::{self, ReadingMeter, Record, SourceText, SyntaxError, WordReader, clip};
use dehn_format::v2::{Expression, Int, Op, Presentation};
use num_traits::{Signed, ToPrimitive};
use rustc_hash::{FxHashMap, FxHashSet};

/// A symbol of a rule, with its copies.
const SYMBOL_BYTES: usize = 3 * size_of::<u32>();

/// Refuses a letter that stands for one inverse in the record, and another in the problem.
/// The record was read from `source`, and `symbols` has the problem's symbol for each letter.
pub(super) fn refuse_other_inverses(
    problem: &Problem,
    source: &SourceText,
    record: &Record,
    symbols: &[u32],
) -> Result<(), SyntaxError> {
    let Some(group) = problem.group() else { return Ok(()) };
    let claimed = syntax::named_inverses(&record.letters);
    let claimed: FxHashMap<_, _> = claimed.iter().map(|(name, inverse)| (name, inverse)).collect();
    let own = problem.vocabulary.inverses.iter().map(|(name, inverse)| (name, inverse));
    let own: FxHashMap<_, _> = own.collect();
    let generators: FxHashSet<_> = group.generators.iter().collect();
    let mut reader = WordReader::new(problem, &source.meter)?;
    for (letter, symbol) in record.letters.iter().zip(symbols) {
        let name = &letter.name;
        let differs = match own.get(name) {
            _ if generators.contains(name) => false,
            Some(partner) => Some(partner) != claimed.get(name),
            None => letter_named(name, &mut reader, source).is_some_and(|x| x.number() != *symbol),
        };
        if differs {
            let name = clip(name);
            let generator = clip(&group.generators[*symbol as usize / 2]);
            return Err(SyntaxError::plain(format_args!(
                "`{name}` is the inverse of `{generator}` in the record, but not in the problem"
            )));
        }
    }
    Ok(())
}

/// The letter that this name is in the words of a problem, such as the inverse of `a` for `A`.
fn letter_named(name: &str, reader: &mut WordReader, source: &SourceText) -> Option<Letter> {
    let word = reader.read(&source.sibling(name, name)).ok()?;
    match Reader::plain().read(&word).ok()?.spell().ok()?[..] {
        [letter] => Some(letter),
        _ => None,
    }
}

/// The letter of the group for each name in an automaton's alphabet, which was read from `source`.
/// An automaton does not say which are inverses, so the problem must.
pub(super) fn alphabet(
    problem: &Problem,
    source: &SourceText,
    names: &[String],
) -> Result<Vec<Letter>, SyntaxError> {
    let generators = problem.generators();
    let own = generators.iter().map(String::as_str).zip(Generator::after(0).map(Generator::letter));
    let mut known: FxHashMap<&str, Letter> = own.collect();
    for (name, inverse) in &problem.vocabulary.inverses {
        if let Some(&letter) = known.get(inverse.as_str()) {
            known.entry(name).or_insert(letter.inverse());
        }
    }
    let mut reader = WordReader::new(problem, &source.meter)?;
    let letter = |name: &String| {
        // A problem's generators have lost the underscore of `_g1`.
        let name = name.strip_prefix('_').unwrap_or(name);
        known.get(name).copied().or_else(|| letter_named(name, &mut reader, source))
    };
    let letters: Option<Vec<Letter>> = names.iter().map(letter).collect();
    let fits = |letters: &Vec<Letter>| {
        let distinct: FxHashSet<Letter> = letters.iter().copied().collect();
        let covered: FxHashSet<Generator> = letters.iter().map(|x| x.generator()).collect();
        distinct.len() == letters.len() && covered.len() == generators.len()
    };
    let advice = "each letter is a generator or its inverse; KBMAG's own input says which";
    letters.filter(fits).ok_or_else(|| mismatch(&names.join(", "), generators).with_help(advice))
}

fn mismatch(letters: &str, generators: &[String]) -> SyntaxError {
    let (letters, generators) = (clip(letters), clip(&generators.join(", ")));
    SyntaxError::plain(format_args!(
        "the letters {letters} do not match the generators {generators}"
    ))
}

/// For each generator of the record, the problem's symbol that has its name, or its inverse's.
pub(super) fn images(
    presentation: &Presentation,
    record: &Record,
    is_group: bool,
) -> Result<Vec<u32>, SyntaxError> {
    let numbers: FxHashMap<_, _> = presentation.generators.iter().zip(0usize..).collect();
    let mut pairs = Vec::new();
    for letter in &record.letters {
        let generator = numbers.get(&letter.name).copied();
        let symbol = |g| ((g as u32) << u8::from(is_group)) ^ u32::from(letter.meaning.inverse);
        pairs.extend(generator.map(|generator| (letter.meaning.letter, symbol(generator))));
    }
    pairs.sort_unstable();
    let count = record.letters.iter().filter(|letter| !letter.meaning.inverse).count();
    let is_bijection = count == presentation.generators.len()
        && pairs.iter().map(|(generator, _)| *generator).eq(0..count as u32);
    if !is_bijection || is_group != record.letters.iter().all(|letter| letter.inverse.is_some()) {
        let letters: Vec<&str> = record.letters.iter().map(|letter| letter.name.as_str()).collect();
        let advice = "each letter is a generator or its inverse; only in a group have all inverses";
        return Err(mismatch(&letters.join(", "), &presentation.generators).with_help(advice));
    }
    Ok(pairs.into_iter().map(|(_, symbol)| symbol).collect())
}

/// The symbols of a product of powers, with nothing cancelled, if there is `room` for them.
pub(super) fn spell(
    expression: &Expression,
    images: &[u32],
    room: &mut usize,
    meter: &ReadingMeter,
) -> Option<Vec<u32>> {
    let mut stack: Vec<Vec<u32>> = Vec::new();
    for op in expression {
        let operands = stack.split_off(stack.len() - syntax::arity(op)).concat();
        stack.push(match op {
            Op::Letter(letter) => vec![images[*letter as usize]],
            Op::Product(_) => operands,
            Op::Power(Int(n)) => {
                let count = n.magnitude().to_usize()?;
                let length = count.checked_mul(operands.len())?;
                *room = room.checked_sub(length)?;
                meter.charge(length, length * SYMBOL_BYTES).ok()?;
                if n.is_negative() {
                    Symbol::store(&letters::inverse(&Symbol::load(&operands)))
                } else {
                    operands
                }
                .repeat(count)
            }
            Op::Conjugate | Op::Commutator => return None,
        });
    }
    stack.pop()
}
