//! The transitions of a deterministic automaton, from a dense or a sparse table.

use super::GIVE;
use super::sets::Alphabet;
use super::values::{earlier, entries, items, number, one_of, record};
use crate::syntax::scanner::{Parsed, Scanner};

/// A letter, or a pair of letters, and the state to which it leads.
type Transition = (u32, u32);

pub(super) struct Table {
    /// Where each state's transitions start, and where the last end.
    offsets: Vec<usize>,
    transitions: Vec<Transition>,
}

impl Table {
    pub(super) fn read(scanner: &mut Scanner, states: u32, alphabet: &Alphabet) -> Parsed<Table> {
        const DENSE: &str = "dense deterministic";
        let (mut is_dense, mut announced, mut table) = (None, None, None);
        let opening = record(scanner, |field, scanner| {
            let start = scanner.place();
            match field {
                "format" => is_dense = Some(one_of(scanner, &[DENSE, "sparse"])? == DENSE),
                "numTransitions" => announced = Some((start, number(scanner, 0, u32::MAX)?)),
                "transitions" => {
                    let is_dense = *earlier(&is_dense, "format", scanner)?;
                    table = Some(Table::rows(scanner, is_dense, states, alphabet.size())?);
                }
                // To pass over either would be to read another automaton.
                "defaultTarget" | "filename" => {
                    let cause = format!("a table with a `{field}` cannot be read");
                    return Err(scanner.error_here(cause).with_help(GIVE));
                }
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        let table = opening.need(table, "transitions")?;
        let count = table.transitions.len();
        if let Some((start, announced)) = announced.filter(|(_, n)| *n as usize != count) {
            scanner.warn(start, format_args!("the table has {count} transitions, not {announced}"));
        }
        Ok(table)
    }

    fn rows(scanner: &mut Scanner, is_dense: bool, states: u32, letters: u32) -> Parsed<Table> {
        let opening = scanner.place();
        let mut table = Table { offsets: vec![0], transitions: Vec::new() };
        let mut row: Vec<Transition> = Vec::new();
        let places = items(scanner, |scanner, _| {
            let start = scanner.place();
            let length = entries(scanner, is_dense, letters, |scanner, letter| {
                // In a dense table, a number that is not positive stands for no transition.
                if is_dense && scanner.eat("-") {
                    return number(scanner, 0, u32::MAX).map(drop);
                }
                let next = number(scanner, u32::from(!is_dense), states)?;
                row.extend(next.checked_sub(1).map(|next| (letter, next)));
                Ok(())
            })?;
            // GAP's lists have no holes at the end, but KBMAG writes none at all.
            if is_dense && length < letters as usize {
                scanner.warn(start, "a row is short, and has no transition for the last letters");
            }
            row.sort_unstable();
            if let Some(fork) = row.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                let cause = format!("this state has two transitions for letter {}", fork[0].0 + 1);
                return Err(scanner.error_from(start, cause));
            }
            // A vector may have twice the room that it uses.
            scanner.meter().charge(0, 2 * (size_of_val(&row[..]) + size_of::<usize>()))?;
            table.transitions.append(&mut row);
            table.offsets.push(table.transitions.len());
            Ok(())
        })?;
        let rows = table.offsets.len() - 1;
        if rows != states as usize || places != rows {
            let cause = format!("there must be one row for each of the {states} states");
            return Err(scanner.error(opening..opening + 1, cause));
        }
        Ok(table)
    }

    /// In the order of the letters.
    pub(super) fn row(&self, state: u32) -> &[Transition] {
        &self.transitions[self.offsets[state as usize]..self.offsets[state as usize + 1]]
    }
}
