//! U4 and U5: each point has an image under each symbol, and each image is a point.

use super::Multiplier;
use super::automaton::{Automaton, BLANK, START, State};
use super::listing::{Listing, scatter};
use super::states::{Masks, Prefixes, States};
use crate::budget::spend;
use crate::error::{At, Result, ensure, narrow, reject, within};
use crate::list::List;
use crate::table::Numbering;

/// Checks U4.
pub fn each_point_has_an_image(multiplier: &Multiplier) -> Result {
    let Multiplier { automaton, ref symbols, ref points } = *multiplier;
    let prefixes = Subsets::list(automaton)?;
    let sources = blank_sources(automaton)?;
    let mut near = States::new(automaton)?;
    for (batch, symbols) in symbols.chunks(Masks::SETS).enumerate() {
        // For each symbol, the states from which edges with input 0 lead to one of its ends.
        let mut finishes = Masks::new(automaton)?;
        for (bit, ends) in symbols.iter().enumerate() {
            near.clear()?;
            ends.keys().try_for_each(|end| near.insert(*end))?;
            near.close(|state| Ok(sources.at(state as usize)?.iter().copied()))?;
            finishes.add(bit, &near)?;
        }
        for number in 0..prefixes.len() {
            let (diagonal, set) = prefixes.get(number)?;
            spend(set.len())?;
            let finished = set.iter().fold(0, |mask, state| mask | finishes.of(*state));
            let first_without = finished.trailing_ones() as usize;
            if points.has(diagonal) && first_without < symbols.len() {
                let place = format!("symbol {}", batch * Masks::SETS + first_without);
                return within(place, reject("U4", "some point has no image"));
            }
        }
    }
    Ok(())
}

/// For each state, those that have an edge to it with input 0.
fn blank_sources(automaton: Automaton) -> Result<List<List<State>>> {
    let mut sources = List::of((0..automaton.states()).map(|_| List::new()))?;
    for state in 0..narrow(automaton.states())? {
        for &(_, _, next) in automaton.reading(state, BLANK)? {
            sources.at_mut(next as usize)?.push(state)?;
        }
    }
    Ok(sources)
}

/// The subset construction. Sets are hashed and compared in any order, so none is sorted.
struct Subsets {
    prefixes: Prefixes,
    /// Of the prefixes, by a hash. One whose hash is taken has the next that is not.
    numbers: Numbering<u64>,
    scratch: States,
}

/// An edge of the multiplier, without its output. Its input is numbered, to index a list.
#[derive(Clone, Copy)]
struct Move {
    input: u32,
    next: State,
}

impl Subsets {
    /// The pairs (l(p), S(p)) with l(p) live, once each.
    fn list(automaton: Automaton) -> Result<Prefixes> {
        let (moves, inputs) = moves(automaton)?;
        // For each input that l(p) can copy, the states to which it leads from S(p).
        let mut targets = List::of((0..inputs).map(|_| (false, List::new())))?;
        let (prefixes, numbers) = (Prefixes::default(), Numbering::new());
        let mut subsets = Subsets { prefixes, numbers, scratch: States::new(automaton)? };
        subsets.add(START, &[START])?;
        let mut done = 0;
        while done < subsets.prefixes.len() {
            let (diagonal, set) = subsets.prefixes.get(done)?;
            let edges = automaton.edges(diagonal).iter().zip(moves.at(diagonal as usize)?.iter());
            let copying = edges.filter(|((input, output, _), _)| input == output);
            for (_, copy) in copying.clone() {
                targets.at_mut(copy.input as usize)?.0 = true;
            }
            for state in set {
                let moves = moves.at(*state as usize)?;
                spend(1 + moves.len())?;
                for &Move { input, next } in moves.iter() {
                    if let (true, states) = targets.at_mut(input as usize)? {
                        states.push(next)?;
                    }
                }
            }
            for (_, copy) in copying {
                let (is_copied, states) = targets.at_mut(copy.input as usize)?;
                subsets.add(copy.next, states)?;
                *is_copied = false;
                states.truncate(0);
            }
            done += 1;
        }
        Ok(subsets.prefixes)
    }

    /// Lists the pair, unless it is there. The states may have repeats.
    fn add(&mut self, diagonal: State, states: &[State]) -> Result {
        let set = &mut self.scratch;
        set.clear()?;
        states.iter().try_for_each(|state| set.insert(*state))?;
        let mut hash = hash(diagonal, set);
        loop {
            let number = self.numbers.number(hash, 1)?;
            if number == self.prefixes.len() {
                return self.prefixes.push(diagonal, set);
            }
            let (other_diagonal, other) = self.prefixes.get(number)?;
            spend(other.len())?;
            let same_set = other.len() == set.len() && other.iter().all(|state| set.has(*state));
            if other_diagonal == diagonal && same_set {
                return Ok(());
            }
            hash = hash.wrapping_add(1);
        }
    }
}

fn hash(diagonal: State, set: &[State]) -> u64 {
    let scattered = set.iter().map(|state| scatter(u64::from(*state) + 1));
    scattered.fold(u64::from(diagonal), u64::wrapping_add)
}

/// The edges of each state as moves, and the number of distinct inputs.
fn moves(automaton: Automaton) -> Result<(List<List<Move>>, usize)> {
    let (mut numbers, mut inputs) = (Numbering::new(), 0);
    let moves = List::collect((0..narrow(automaton.states())?).map(|state| {
        List::collect(automaton.edges(state).iter().map(|&(input, _, next)| {
            let number = numbers.number(input, 0)?;
            inputs = inputs.max(number + 1);
            Ok(Move { input: narrow(number)?, next })
        }))
    }))?;
    Ok((moves, inputs))
}

/// Checks U5. A pair is listed as a triple whose second state is always 0.
pub fn each_image_is_a_point(multiplier: &Multiplier) -> Result {
    let Multiplier { automaton, ref symbols, ref points } = *multiplier;
    let listing = Listing::new(automaton, |listing, state, _, diagonal| {
        for &(_, output, next) in automaton.edges(state) {
            listing.add(next, START, automaton.next(diagonal, output, output)?)?;
        }
        Ok(())
    })?;
    let mut ends = States::new(automaton)?;
    symbols.iter().flat_map(|ends| ends.keys()).try_for_each(|end| ends.insert(*end))?;
    for &end in ends.iter() {
        let is_point = |_, diagonal| ensure(points.has(diagonal), "U5", "an image is not a point");
        within(format_args!("state {end}"), listing.each_with(end, is_point))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// No small certificate makes hashes collide, so here the hash is given to another pair.
    #[test]
    fn pairs_with_one_hash_are_told_apart() -> Result {
        let states = vec![vec![]; 4];
        for (diagonal, set) in [(0, &[1, 2][..]), (1, &[1]), (1, &[1, 3]), (1, &[1, 2, 3])] {
            let scratch = States::new(Automaton::read(&states)?)?;
            let (prefixes, numbers) = (Prefixes::default(), Numbering::new());
            let mut subsets = Subsets { prefixes, numbers, scratch };
            subsets.numbers.number(hash(1, &[1, 2]), 1)?;
            subsets.prefixes.push(diagonal, set)?;
            subsets.add(1, &[1, 2])?;
            subsets.add(1, &[2, 1, 2])?;
            assert_eq!((subsets.prefixes.len(), subsets.prefixes.get(1)?), (2, (1, &[1, 2][..])));
        }
        Ok(())
    }
}
