//! KBMAG's letters and words, in the symbols of a problem.

use crate::Problem;
use crate::algebra::{Symbol, letters};
use crate::model::reading::Reader;
use crate::syntax::{self, ReadingMeter, Record, SourceText, SyntaxError, clip};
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
    let mut reader = syntax::WordReader::new(problem, &source.meter)?;
    let mut symbol_named = |name| {
        let word = reader.read(&source.sibling(name, name)).ok()?;
        Reader::plain().read(&word).ok()?.spell().ok()
    };
    for (letter, symbol) in record.letters.iter().zip(symbols) {
        let name = &letter.name;
        let differs = match own.get(name) {
            _ if generators.contains(name) => false,
            Some(partner) => Some(partner) != claimed.get(name),
            None => {
                matches!(symbol_named(name).as_deref(), Some([other]) if other.number() != *symbol)
            }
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
        let (letters, generators) = (letters.join(", "), presentation.generators.join(", "));
        let letters = clip(&letters);
        let generators = clip(&generators);
        let cause = format!("the letters {letters} do not match the generators {generators}");
        let advice = "each letter is a generator or its inverse; only in a group have all inverses";
        return Err(SyntaxError::plain(cause).with_help(advice));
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
