//! Conditions Z1 to Z6: a factor extends the group of the later factors, which has been checked.
//!
//! Each equation is between two values that are collected in that group, one after the other.

use super::collector::{Collector, Factor};
use crate::budget::spend;
use crate::error::{At, Result, ensure, in_range, within};
use crate::integer::{Integer, ONE};
use crate::list::List;
use crate::word::{Syllable, Word};
use dehn_format::v2 as stored;

/// Checks the factor i, and gives it to the collector.
pub fn extend(collector: &mut Collector, i: usize, stored: &stored::Factor) -> Result {
    let order = Integer::new(&stored.order)?;
    ensure(!order.is_negative(), "Z1", "the order is negative")?;
    if order.is_zero() {
        ensure(stored.power.is_empty(), "Z1", "it has infinite order, and a power")?;
    } else {
        let one_list = stored.inverse_conjugates.is_empty();
        ensure(one_list, "Z1", "it has finite order, and conjugates by its inverse")?;
    }
    let power = read_word(collector, i, &stored.power)?;
    let forth = read_conjugates(collector, i, &stored.conjugates)?;
    let back = read_conjugates(collector, i, &stored.inverse_conjugates)?;

    let later = collector.factors.get(i + 1).map_or(0, |next| next.central);
    let central = forth.last().map_or(later, |(last, _)| later.max(last + 1));
    let moved = List::of(forth.iter().map(|(j, _)| *j))?;
    let images = List::of(forth.into_iter().map(|(_, image)| [image, Word::EMPTY]))?;
    let infinite = order.is_zero();
    *collector.factors.at_mut(i)? = Factor { order, power, moved, images, central };

    check_endomorphism(collector, i)?;
    if infinite { check_inverse(collector, i, back) } else { check_power(collector, i) }
}

/// Checks Z2, and gives the normal form.
fn read_word(collector: &mut Collector, i: usize, stored: &stored::Word) -> Result<Word> {
    let later = stored.iter().all(|(letter, _)| *letter as usize > i);
    ensure(later, "Z2", "a word has a letter that is not a later one")?;
    collector.read(stored)
}

/// Checks Z2, and leaves out each letter that is its own conjugate.
fn read_conjugates(
    collector: &mut Collector,
    i: usize,
    stored: &[(u32, stored::Word)],
) -> Result<List<(usize, Word)>> {
    let mut conjugates = List::with_room(stored.len())?;
    let mut previous = i;
    for (letter, word) in stored {
        spend(1)?;
        let j = in_range(*letter, collector.factors.len(), "letter")?;
        ensure(j > previous, "Z2", "the letters do not increase")?;
        previous = j;
        let conjugate = read_word(collector, i, word)?;
        if conjugate != normal_form(collector, j)? {
            conjugates.push((j, conjugate))?;
        }
    }
    Ok(conjugates)
}

fn letter_alone(letter: usize) -> [Syllable; 1] {
    [Syllable { letter, exponent: ONE }]
}

/// A letter of order 1 is not its own normal form.
fn normal_form(collector: &mut Collector, letter: usize) -> Result<Word> {
    collector.multiply(&letter_alone(letter))?;
    collector.take()
}

/// Checks Z3. A central letter is not moved, and commutes with any image.
fn check_endomorphism(collector: &mut Collector, i: usize) -> Result {
    let factor = collector.factors.at(i)?;
    let Some(&last_moved) = factor.moved.last() else { return Ok(()) };
    let (moved, central) = (List::copy(&factor.moved)?, factor.central);
    for j in i + 1..=last_moved {
        within(format_args!("letter {j}"), check_power_relation(collector, i, j))?;
        // If aᵢ moves neither aⱼ nor aₖ, and those two commute, their relation holds by itself.
        let (by_i, by_j) = (collector.factors.at(i)?, collector.factors.at(j)?);
        let partners = if by_i.moves(j) {
            List::of(j + 1..central)?
        } else {
            let mut partners = List::copy(&by_j.moved)?;
            for k in moved.iter().rev().take_while(|k| **k > j) {
                spend(1)?;
                if !by_j.moves(*k) {
                    partners.push(*k)?;
                }
            }
            partners
        };
        for k in partners {
            within(format_args!("letters {j} and {k}"), check_conjugation(collector, i, j, k))?;
        }
    }
    Ok(())
}

/// φᵢ respects aⱼ^mⱼ = wⱼ.
fn check_power_relation(collector: &mut Collector, i: usize, j: usize) -> Result {
    spend(1)?;
    let (by_i, by_j) = (collector.factors.at(i)?, collector.factors.at(j)?);
    if by_j.order.is_zero() || !by_i.moves(j) && by_j.power.only(|l| Ok(!by_i.moves(l)))? {
        return Ok(());
    }
    let (left, right) =
        ([Syllable { letter: j, exponent: by_j.order.clone() }], by_j.power.copy()?);
    let holds = image(collector, i, &[&left])? == image(collector, i, &[&right])?;
    ensure(holds, "Z3", "the images do not satisfy the relation of the power")
}

/// φᵢ respects aₖaⱼ = aⱼφⱼ(aₖ).
fn check_conjugation(collector: &mut Collector, i: usize, j: usize, k: usize) -> Result {
    spend(2)?;
    let by_i = collector.factors.at(i)?;
    let conjugate = match collector.factors.at(j)?.images_of(k) {
        Some([conjugate, _]) => {
            if !by_i.moves(j) && !by_i.moves(k) && conjugate.only(|l| Ok(!by_i.moves(l)))? {
                return Ok(());
            }
            conjugate.copy()?
        }
        None => {
            // The images commute if one is central in a group that has the other.
            let depth = |l| match by_i.images_of(l) {
                Some([image, _]) => image.first().map_or(l, |first| first.letter),
                None => l,
            };
            let (p, q) = (depth(j), depth(k));
            if p.max(q) >= collector.factors.at(p.min(q))?.central {
                return Ok(());
            }
            Word::letter(k)?
        }
    };
    let (j, k) = (letter_alone(j), letter_alone(k));
    let holds = image(collector, i, &[&k, &j])? == image(collector, i, &[&j, &conjugate])?;
    ensure(holds, "Z3", "the images do not satisfy the relation of the conjugate")
}

/// The normal form of a product of words, with φᵢ(aⱼ) in place of each aⱼ.
fn image(collector: &mut Collector, i: usize, words: &[&[Syllable]]) -> Result<Word> {
    for word in words {
        collector.multiply_by_image(i, &ONE, word)?;
    }
    collector.take()
}

/// Checks Z4, and gives ψᵢ to the collector. As φᵢ is then one-to-one, ψᵢ moves the same letters.
fn check_inverse(collector: &mut Collector, i: usize, back: List<(usize, Word)>) -> Result {
    let same = back.iter().map(|(j, _)| j).eq(collector.factors.at(i)?.moved.iter());
    ensure(same, "Z4", "the letter and its inverse do not move the same letters")?;
    for (place, (j, word)) in back.into_iter().enumerate() {
        let inverts = image(collector, i, &[&word])? == normal_form(collector, j)?;
        within(
            format_args!("letter {j}"),
            ensure(inverts, "Z4", "it is not taken back to itself"),
        )?;
        let [_, inverse_image] = collector.factors.at_mut(i)?.images.at_mut(place)?;
        *inverse_image = word;
    }
    Ok(())
}

/// Checks Z5 and Z6. A central letter is fixed by both sides of Z6.
fn check_power(collector: &mut Collector, i: usize) -> Result {
    let factor = collector.factors.at(i)?;
    let (m, w) = (factor.order.clone(), factor.power.copy()?);
    let letters =
        if w.is_empty() { List::copy(&factor.moved)? } else { List::of(i + 1..factor.central)? };
    ensure(image(collector, i, &[&w])? == w, "Z5", "the letter moves its own power")?;
    for j in letters {
        collector.multiply(&w)?;
        collector.multiply_by_image(i, &m, &letter_alone(j))?;
        let left = collector.take()?;
        collector.multiply(&letter_alone(j))?;
        collector.multiply(&w)?;
        let agree = ensure(left == collector.take()?, "Z6", "the two conjugates differ");
        within(format_args!("letter {j}"), agree)?;
    }
    Ok(())
}
