//! KBMAG's records of finite state automata: word acceptors and general multipliers.
//!
//! A multiplier can take tens of megabytes, so a record is read in one pass. That needs its fields
//! in the order that KBMAG's manual prescribes, with each size before the numbers that it bounds.

mod sets;
mod table;
mod values;

use crate::syntax::notation::{Place, Plain, Respelling, blank};
use crate::syntax::scanner::{Parsed, Scanner};
use crate::syntax::source::SourceText;
use sets::{Alphabet, States};
use std::cell::Cell;
use table::Table;
use values::{earlier, items, numbers, record};

/// A deterministic automaton. Its states and its letters count from 0.
pub(crate) struct Fsa {
    alphabet: Alphabet,
    states: States,
    /// An automaton without a state has none.
    pub(crate) initial: Option<u32>,
    accepting: Vec<bool>,
    table: Table,
}

impl Fsa {
    /// Whether the text is such a record, and not a rewriting system's.
    pub(crate) fn recognises(source: &SourceText) -> bool {
        let mut lines = source.text.lines().filter_map(|line| line.split('#').next());
        let first = lines.find(|line| line.contains("isFSA") || line.contains("generatorOrder"));
        first.is_some_and(|line| line.contains("isFSA"))
    }

    /// Reads a file that must be a word acceptor or a general multiplier.
    pub(crate) fn read(source: &SourceText) -> Parsed<Fsa> {
        let is_quoted = Cell::new(false);
        let plain = Plain::respelt(source, |place| respell(place, &is_quoted));
        // To GAP, a line end is a blank everywhere.
        let scanner = &mut Scanner { depth: 1, ..Scanner::new(&plain) };
        if !scanner.at_keyword("rec") {
            scanner.spelling().ok_or_else(|| scanner.expected("KBMAG's `_RWS.gm := rec(`"))?;
            scanner.need(":=")?;
        }
        let fsa = fields(scanner)?;
        scanner.end().map(|()| fsa)
    }

    /// Whether it reads pairs of letters, and has labels for its states.
    pub(crate) fn is_multiplier(&self) -> bool {
        self.alphabet.is_paired
    }

    /// From the least to the greatest.
    pub(crate) fn letters(&self) -> &[String] {
        &self.alphabet.letters
    }

    pub(crate) fn accepts(&self, state: u32) -> bool {
        self.accepting[state as usize]
    }

    /// The letters for which a multiplier accepts in this state. `None` is the empty word.
    pub(crate) fn labels(&self, state: u32) -> &[Option<u32>] {
        self.states.labels(state)
    }

    /// An acceptor's transition.
    pub(crate) fn next(&self, state: u32, letter: u32) -> Option<u32> {
        let row = self.table.row(state);
        row.binary_search_by_key(&letter, |(letter, _)| *letter).ok().map(|place| row[place].1)
    }

    /// A multiplier's transitions. `None` is the padding.
    pub(crate) fn pairs(&self, state: u32) -> impl Iterator<Item = ([Option<u32>; 2], u32)> {
        let padding = self.letters().len() as u32;
        self.table.row(state).iter().map(move |&(pair, next)| {
            let pair = [pair / (padding + 1), pair % (padding + 1)];
            (pair.map(|letter| (letter != padding).then_some(letter)), next)
        })
    }
}

/// Drops GAP's comments, and joins the lines that it has broken.
fn respell(place: Place, is_quoted: &Cell<bool>) -> Option<Respelling> {
    match place.first {
        '[' | ']' | ',' | '\t' => None,
        '\\' if place.rest[1..].starts_with('\n') => Some((2, String::new())),
        '#' if !is_quoted.get() => Some((place.line(), String::new())),
        '"' | '\n' => {
            is_quoted.set(place.first == '"' && !is_quoted.get());
            None
        }
        other => blank(other).map(|spelling| (other.len_utf8(), spelling.to_string())),
    }
}

fn fields(scanner: &mut Scanner) -> Parsed<Fsa> {
    let (mut alphabet, mut states, mut table) = (None::<Alphabet>, None::<States>, None);
    let (mut initial, mut accepting) = (None, None);
    let opening = record(scanner, |field, scanner| {
        let start = scanner.place();
        match field {
            "isFSA" => scanner.need("true")?,
            // These say only what its writer knew of the automaton.
            "flags" => _ = items(scanner, |scanner, _| super::string(scanner).map(drop))?,
            "alphabet" => alphabet = Some(Alphabet::read(scanner)?),
            "states" => states = Some(States::read(scanner)?),
            "initial" => {
                let size = earlier(&states, "states", scanner)?.size;
                let chosen = numbers(scanner, size)?;
                let mut all = (0..).zip(&chosen).filter(|(_, is_chosen)| **is_chosen);
                initial = Some(all.next().map(|(state, _)| state));
                if all.next().is_some() {
                    let cause = "there are several initial states, as in a coset automaton";
                    return Err(scanner.error_from(start, cause).with_help(GIVE));
                }
            }
            "accepting" => {
                let states = earlier(&states, "states", scanner)?;
                let chosen = numbers(scanner, states.size)?;
                if chosen.contains(&true) && states.labels_differ_from(&chosen) {
                    scanner.warn(start, "these are not the states with labels: the labels decide");
                }
                accepting = Some(chosen);
            }
            "table" => {
                let alphabet = earlier(&alphabet, "alphabet", scanner)?;
                let states = earlier(&states, "states", scanner)?.size;
                table = Some(Table::read(scanner, states, alphabet)?);
            }
            _ => return Ok(false),
        }
        Ok(true)
    })?;
    let alphabet = opening.need(alphabet, "alphabet")?;
    let states = opening.need(states, "states")?;
    if let Some(cause) = states.clash_with(&alphabet) {
        return Err(opening.error(cause).with_help(GIVE));
    }
    Ok(Fsa {
        alphabet,
        states,
        initial: opening.need(initial, "initial")?,
        accepting: opening.need(accepting, "accepting")?,
        table: opening.need(table, "table")?,
    })
}

/// The advice for any other automaton.
const GIVE: &str = "give the files `.gm` and `.wa` that autgroup wrote";
