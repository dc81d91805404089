//! The replay of a Todd–Coxeter enumeration over any subgroup. The table need not be complete.

use super::Cited;
use super::bound::Bound;
use super::bounds::Bounds;
use crate::budget::spend;
use crate::coset_table::CosetTable;
use crate::cosets::replay;
use crate::error::{At, Result, ensure};
use crate::evaluate::{Equality, Monoid};
use crate::free::Free;
use crate::integer::Integer;
use crate::list::List;
use crate::presented::sides;
use crate::word::{Syllable, Word};

pub fn cosets(
    bounds: &mut Bounds,
    a: Cited,
    b: Cited,
    loops: Cited,
    moves: &[(i32, u32)],
    exact: bool,
) -> Result {
    let group = a.group;
    let trivial = bounds.lies_in(loops.name, bounds.trivial(a.name.group())?)?;
    ensure(trivial, "O1", "a loop is not known to be trivial")?;
    let relators = group.relations.iter().map(sides).map(|(u, v)| Free::PLAIN.difference(u, v));
    let loops = List::collect(relators.chain(words(loops)).map(|word| as_loop(&word?)))?;
    let mut table = replay(group.symbols(), &loops, &List::collect(words(b))?, moves)?;

    let strings = List::collect(words(a).map(|word| word?.spell()))?;
    let n = Bound::count(count_reached(&mut table, &strings)?)?;
    if exact {
        table.into_action()?.satisfies(group, "E4")?;
        bounds.give_low(a.name, b.name, n.clone())?;
    }
    bounds.give_high(a.name, b.name, n)
}

fn words(list: Cited) -> impl Iterator<Item = Result<Word>> {
    list.expressions.iter().map(|expression| Free::PLAIN.evaluate(expression))
}

/// The core. The table takes only g² to make an involution, and g⁻² is then scanned just as g² is.
fn as_loop(word: &Word) -> Result<Word> {
    let core = word.core()?;
    if let [Syllable { exponent: Integer::Small(-2), .. }] = *core {
        core.inverse()
    } else {
        Ok(core)
    }
}

/// Checks O2, and counts the distinct cosets that the strings reach from coset 0.
fn count_reached(table: &mut CosetTable, strings: &[List<usize>]) -> Result<usize> {
    let mut is_reached = List::filled(false, table.numbers())?;
    let mut pending = List::new();
    let mut count = 0;
    // A merge keeps the lesser number, so 0 is a root.
    *is_reached.at_mut(0)? = true;
    pending.push(0)?;
    while let Some(coset) = pending.pop() {
        count += 1;
        for string in strings {
            let end = follow(table, coset, string)?;
            if !std::mem::replace(is_reached.at_mut(end as usize)?, true) {
                pending.push(end)?;
            }
        }
    }
    Ok(count)
}

fn follow(table: &mut CosetTable, mut coset: u32, string: &[usize]) -> Result<u32> {
    spend(1)?;
    for symbol in string {
        let next = table.get(coset, *symbol)?;
        ensure(next.is_some(), "O2", "an entry on the way from a reached coset is not known")?;
        coset = next.unwrap_or(coset);
    }
    Ok(coset)
}
