//! U6 and U7: images along xx⁻¹, or along a relator, lead only back to where they started.

use super::automaton::{Automaton, START, State};
use super::listing::Listing;
use super::states::{Masks, States};
use crate::budget::spend;
use crate::error::{At, Result, cite, each, ensure, narrow, one_each, reject, within};
use crate::free::Free;
use crate::list::List;
use crate::presented::{Presented, sides};
use crate::table::Table;
use crate::threads::in_order;
use crate::word::inverse_of;
use dehn_format::v2 as stored;

/// A spelling can double with each product, so it is never written out.
#[derive(Clone, Copy)]
enum Spelling {
    Empty,
    Symbol(usize),
    /// Those of two covers, of which neither is empty.
    Both(u32, u32),
}

#[derive(Clone, Copy)]
struct Cover<'a> {
    automaton: usize,
    ends: &'a [State],
    spelling: Spelling,
}

/// A product's number, with its left and right covers and its own.
type Product<'a> = (usize, [Cover<'a>; 3]);

pub fn check(group: Presented, automata: &[Automaton], stored: &stored::Automata) -> Result {
    let mut covers = List::new();
    for (symbol, ends) in stored.symbols.iter().enumerate() {
        covers.push(Cover { automaton: 0, ends, spelling: Spelling::Symbol(symbol) })?;
    }
    covers.push(Cover { automaton: 0, ends: &stored.points, spelling: Spelling::Empty })?;
    // The products that can share a listing, by their three automata.
    let mut alike = Table::<_, List<Product>>::new();
    each("product", stored.products.iter().enumerate(), |(number, product)| {
        let left = *cite(&covers, product.left, "cover")?;
        let right = *cite(&covers, product.right, "cover")?;
        cite(automata, product.automaton, "automaton")?.check_ends(&product.ends)?;
        let spelling = match (left.spelling, right.spelling) {
            (Spelling::Empty, only) | (only, Spelling::Empty) => only,
            _ => Spelling::Both(product.left, product.right),
        };
        let cover = Cover { automaton: product.automaton as usize, ends: &product.ends, spelling };
        let three = [left, right, cover];
        alike.or_insert(three.map(|cover| cover.automaton), List::new())?.push((number, three))?;
        covers.push(cover)
    })?;
    check_closed(group, automata, &covers, &stored.closed)?;
    let alike = List::of(alike.iter())?;
    let task = |number: usize| {
        let (&[left, right, own], products) = *alike.at(number)?;
        check_products([*automata.at(left)?, *automata.at(right)?, *automata.at(own)?], products)
    };
    in_order(alike.len(), task, |_, ()| Ok(()))
}

/// Checks U6 for products that have these three automata.
fn check_products([left, right, own]: [Automaton; 3], products: &[Product]) -> Result {
    let listing = Listing::new(left, |listing, first, second, third| {
        for &(p, q, next_first) in left.edges(first) {
            for &(_, r, next_second) in right.reading(second, q)? {
                listing.add(next_first, next_second, own.next(third, p, r)?)?;
            }
        }
        Ok(())
    })?;
    for batch in products.chunks(Masks::SETS) {
        let mut ends = [Masks::new(left)?, Masks::new(right)?, Masks::new(own)?];
        for (bit, (_, covers)) in batch.iter().enumerate() {
            for (masks, cover) in ends.iter_mut().zip(covers) {
                masks.add(bit, cover.ends)?;
            }
        }
        let [left_ends, right_ends, own_ends] = &ends;
        for first in (0..narrow(left.states())?).filter(|first| left_ends.of(*first) != 0) {
            listing.each_with(first, |second, third| {
                let failing = left_ends.of(first) & right_ends.of(second) & !own_ends.of(third);
                if failing == 0 {
                    return Ok(());
                }
                let (number, _) = batch.at(failing.trailing_zeros() as usize)?;
                within(format!("product {number}"), reject("U6", "it lacks part of the composite"))
            })?;
        }
    }
    Ok(())
}

/// Checks U7.
fn check_closed(
    group: Presented,
    automata: &[Automaton],
    covers: &[Cover],
    closed: &[u32],
) -> Result {
    one_each(closed, group.symbols() + group.relations.len(), "closed covers")?;
    let astray = List::collect(automata.iter().map(|automaton| off_the_diagonal(*automaton)))?;
    let check = |number: u32, symbols: &[usize]| {
        let cover = cite(covers, number, "cover")?;
        ensure(is_spelt(covers, cover, symbols)?, "U7", "its cover has another spelling")?;
        let astray = astray.at(cover.automaton)?;
        each("end", cover.ends, |end| {
            ensure(!astray.has(*end), "U7", "two different strings lead its cover to this end")
        })
    };
    let (of_symbols, of_relations) = closed.split_at(group.symbols());
    each("symbol", of_symbols.iter().enumerate(), |(symbol, number)| {
        check(*number, &[symbol, inverse_of(symbol)])
    })?;
    each("relation", of_relations.iter().zip(group.relations), |(number, relation)| {
        let (left, right) = sides(relation);
        check(*number, &Free::PLAIN.difference(left, right)?.core()?.spell()?)
    })
}

fn is_spelt(covers: &[Cover], cover: &Cover, symbols: &[usize]) -> Result<bool> {
    let mut symbols = symbols.iter();
    let mut pending = List::copy(&[cover.spelling])?;
    while let Some(spelling) = pending.pop() {
        match spelling {
            Spelling::Symbol(symbol) if symbols.next() != Some(&symbol) => return Ok(false),
            Spelling::Both(left, right) => {
                pending.push(covers.at(right as usize)?.spelling)?;
                pending.push(covers.at(left as usize)?.spelling)?;
            }
            _ => {}
        }
    }
    Ok(symbols.next().is_none())
}

/// The states that some path from state 0 reaches after an edge whose input is not its output.
fn off_the_diagonal(automaton: Automaton) -> Result<States> {
    let neighbours = |state| Ok(automaton.edges(state).iter().map(|&(_, _, next)| next));
    let (mut reached, mut astray) = (States::new(automaton)?, States::new(automaton)?);
    reached.insert(START)?;
    reached.close(neighbours)?;
    for &(input, output, next) in reached.iter().flat_map(|state| automaton.edges(*state)) {
        spend(1)?;
        if input != output {
            astray.insert(next)?;
        }
    }
    astray.close(neighbours)?;
    Ok(astray)
}
