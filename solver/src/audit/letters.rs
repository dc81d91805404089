//! KBMAG's letters and words, in the symbols of a problem.

use crate::Problem;
use crate::algebra::{Symbol, letters};
use crate::model::reading::Reader;
use crate::syntax::{self, Record, SourceText, SyntaxError, clip};
use dehn_format::{Expression, Int, Op, Presentation};
use num_traits::{Signed, ToPrimitive};

/// Refuses a letter that stands for one inverse in the record, and another in the problem, which
/// was read from `source`. `symbols` has the problem's symbol for each letter.
pub(super) fn refuse_other_inverses(
    problem: &Problem,
    source: &SourceText,
    record: &Record,
    symbols: &[u32],
) -> Result<(), SyntaxError> {
    let Some(group) = problem.group() else { return Ok(()) };
    let inverse_of = |record: &Record, name: &str| {
        let letter = record.letters.iter().find(|letter| letter.name == name)?;
        Some(record.letters[letter.inverse?].name.clone())
    };
    // The copy takes the warnings, which have been given once already.
    let own = syntax::record(&source.clone()).ok();
    let symbol_named = |name| {
        let word = syntax::word(problem, &source.sibling(name, name)).ok()?;
        Reader::plain().read(&word).ok()?.spell().ok()
    };
    for (letter, symbol) in record.letters.iter().zip(symbols) {
        let name = &letter.name;
        let differs = match own.as_ref().and_then(|own| inverse_of(own, name)) {
            _ if group.generators.contains(name) => false,
            Some(partner) => Some(partner) != inverse_of(record, name),
            None => {
                matches!(symbol_named(name).as_deref(), Some([other]) if other.number() != *symbol)
            }
        };
        if differs {
            let (name, generator) = (clip(name), clip(&group.generators[*symbol as usize / 2]));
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
    let mut pairs = Vec::new();
    for letter in &record.letters {
        let generator = presentation.generators.iter().position(|name| *name == letter.name);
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
        let (letters, generators) = (clip(&letters), clip(&generators));
        let cause = format!("the letters {letters} do not match the generators {generators}");
        let advice = "each letter is a generator or its inverse; only in a group have all inverses";
        return Err(SyntaxError::plain(cause).with_help(advice));
    }
    Ok(pairs.into_iter().map(|(_, symbol)| symbol).collect())
}

/// The symbols of a product of powers, with nothing cancelled, if there is `room` for them.
pub(super) fn spell(expression: &Expression, images: &[u32], room: &mut usize) -> Option<Vec<u32>> {
    let mut stack: Vec<Vec<u32>> = Vec::new();
    for op in expression {
        let operands = stack.split_off(stack.len() - syntax::arity(op)).concat();
        stack.push(match op {
            Op::Letter(letter) => vec![images[*letter as usize]],
            Op::Product(_) => operands,
            Op::Power(Int(n)) => {
                let count = n.magnitude().to_usize()?;
                *room = room.checked_sub(count.checked_mul(operands.len())?)?;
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
