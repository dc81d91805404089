//! A group's action on a regular set of strings (U1 to U7).
//!
//! This file reads the automata. `images` shows that points have images which are points, and
//! `covers` that those images make an action. `walker` then finds them.

mod automaton;
mod covers;
mod images;
mod listing;
mod states;
mod walker;

pub use automaton::BLANK;
pub use walker::{Walker, without_final_blanks};

use crate::error::{Result, each, ensure, one_each, present, within};
use crate::list::List;
use crate::presented::Presented;
use crate::table::Set;
use crate::threads::both;
use automaton::{Automaton, State};
use dehn_format::v2 as stored;
use states::States;

/// The multiplier of a representation, with its relations.
pub struct Multiplier<'a> {
    automaton: Automaton<'a>,
    /// The ends of each symbol.
    symbols: List<Set<State>>,
    points: States,
}

impl<'a> Multiplier<'a> {
    pub fn read(group: Presented, stored: &'a stored::Automata) -> Result<Multiplier<'a>> {
        ensure(!stored.automata.is_empty(), "U1", "there is no automaton")?;
        let automata = List::from_each("automaton", &stored.automata, Automaton::read)?;
        let automaton = *present(automata.first())?;
        one_each(&stored.symbols, group.symbols(), "lists of ends")?;
        let symbols =
            List::from_each("symbol", &stored.symbols, |ends| read_ends(automaton, ends))?;
        let mut points = States::new(automaton)?;
        for end in within("the points", read_ends(automaton, &stored.points))?.keys() {
            points.insert(*end)?;
        }
        let multiplier = Multiplier { automaton, symbols, points };
        let images = || {
            images::each_point_has_an_image(&multiplier)?;
            images::each_image_is_a_point(&multiplier)
        };
        both(images, || covers::check(group, &automata, stored))?;
        Ok(multiplier)
    }
}

/// Checks X1 and U3 for a relation of the multiplier.
fn read_ends(automaton: Automaton, stored: &[State]) -> Result<Set<State>> {
    automaton.check_ends(stored)?;
    let mut ends = Set::new();
    for end in stored {
        ends.insert(*end)?;
    }
    each("end", stored, |end| {
        let stays = ends.contains(&automaton.next(*end, BLANK, BLANK)?)?;
        ensure(stays, "U3", "blanks do not lead from it to an end")
    })?;
    Ok(ends)
}
