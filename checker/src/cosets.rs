//! The replay of a Todd–Coxeter enumeration over a cyclic subgroup, which gives a group's order.

use crate::argument::Asked;
use crate::budget::spend;
use crate::coset_table::CosetTable;
use crate::error::{At, Result, each, ensure, in_range, narrow, unsuited};
use crate::evaluate::{Equality, Monoid};
use crate::facts::{FIRST_RELATION, Facts};
use crate::integer::{Integer, ONE};
use crate::list::List;
use crate::maps::{Map, Maps};
use crate::presented::Presented;
use crate::theorem::Answer;
use crate::word::Word;
use dehn_format::v2::Enumeration;

pub fn cosets(
    presented: Presented,
    enumeration: &Enumeration,
    asked: &[Asked],
) -> Result<List<Answer>> {
    let Enumeration { derivation, loops, subgroup, power, moves } = enumeration;
    let facts = Facts::derive(presented, derivation)?;
    let loops = List::from_each("loop", loops, |fact| plain(presented, facts.word(*fact)?))?;
    each("relation", 0..presented.relations.len(), |relation| {
        plain(presented, facts.word(narrow(FIRST_RELATION + relation)?)?)?;
        Ok(())
    })?;
    let h = plain(presented, facts.read(subgroup)?)?;

    let table = replay(presented.symbols(), &loops, std::slice::from_ref(&h), moves)?;
    let action = table.into_action()?;
    // The fact of a relation has no defined letter, so it is just left·right⁻¹.
    action.satisfies(presented, "E4")?;
    let m = order_of(&action, &h)?;
    let bounded = facts.word(*power)? == h.power(&m)?;
    ensure(bounded, "E5", "the fact is not the subgroup's generator raised to its order")?;

    let order = m.multiply(&Integer::from_count(action.points)?)?;
    List::from_each("claim", asked, |question| match question {
        Asked::Order => Ok(Answer::Order(order.printable()?)),
        _ => unsuited(),
    })
}

/// Checks E1.
fn plain(presented: Presented, word: Word) -> Result<Word> {
    let is_plain = word.only(|letter| Ok(letter < presented.generators()))?;
    ensure(is_plain, "E1", "the word has a defined letter")?;
    Ok(word)
}

/// Checks E2.
pub fn replay(
    symbols: usize,
    loops: &[Word],
    subgroup: &[Word],
    moves: &[(i32, u32)],
) -> Result<CosetTable> {
    let mut table = CosetTable::new(symbols, loops)?;
    // A loop is spelt when it is first scanned, as one that never is may be a vast power.
    let mut spelt = List::of(loops.iter().map(|_| None))?;
    let first_loop = narrow(symbols)?;
    each("generator", subgroup, |generator| table.scan(0, &generator.spell()?))?;
    each("move", moves.iter().enumerate(), |(number, &(_, what))| {
        let root = table.advance(moves, number)?;
        if what >= first_loop {
            let number = in_range(what - first_loop, loops.len(), "loop")?;
            let string = match spelt.at_mut(number)? {
                Some(string) => string,
                unspelt => unspelt.insert(loops.at(number)?.spell()?),
            };
            return table.scan(root, string);
        }
        let symbol = what as usize;
        ensure(table.get(root, symbol)?.is_none(), "E2", "the entry is already known")?;
        table.define(root, symbol)
    })?;
    Ok(table)
}

/// The order of the permutation p that a word makes. The length n of any of its cycles divides
/// that, so it is n times the order of pⁿ, which moves fewer points.
fn order_of(action: &Maps, word: &Word) -> Result<Integer> {
    let mut power = action.word(word)?;
    let mut order = ONE;
    // A point that one power fixes is fixed by all later ones, so one pass is enough.
    for point in 0..action.points {
        let length = cycle_length(&power, point)?;
        if length > 1 {
            let length = Integer::from_count(length)?;
            power = action.power(power, &length)?;
            order = order.multiply(&length)?;
        }
    }
    Ok(order)
}

fn cycle_length(permutation: &Map, start: usize) -> Result<usize> {
    let mut point = start;
    let mut length = 0;
    loop {
        spend(1)?;
        point = *permutation.images.at(point)? as usize;
        length += 1;
        if point == start {
            return Ok(length);
        }
    }
}
