//! The van Kampen diagram of an equality, as SVG.

mod layout;
mod map;
mod svg;

use super::Subject;
use crate::budget::Stop;
use crate::export::diagram::Diagram;
use crate::proof::{Consequence, Fact};
use map::Map;
use num_bigint::BigUint;

/// More than this cannot be read on a page.
const MOST_CELLS: usize = 200;
const MOST_EDGES: usize = 1000;
/// In the lollipops, before they are folded.
const MOST_LETTERS: u32 = 1_000_000;

/// Draws the first of the questions that is an equality proved in a group.
pub(super) fn draw(subject: &Subject) -> Result<String, Stop> {
    let flat = subject.flat("svg", MOST_CELLS, "cells")?.next().ok_or(Stop::Work)??;
    let too_large = || Stop::gave_up(format!("a diagram is limited to {MOST_EDGES} edges"));
    let relator = |fact: Fact| &flat.relators[fact.relation()];
    let letters = flat
        .factors
        .iter()
        .map(|Consequence { by, fact, .. }| by.length() + relator(*fact).length());
    if letters.sum::<BigUint>() > MOST_LETTERS.into() {
        return Err(too_large());
    }
    let mut diagram = Diagram::default();
    for Consequence { by, fact, inverse } in &flat.factors {
        let word = relator(*fact).inverse_if(*inverse);
        diagram.attach(&by.spell()?, &word.spell()?, fact.relation());
    }
    let map = Map::new(&diagram);
    if map.edges.len() > MOST_EDGES {
        return Err(too_large());
    }
    let points = layout::place(&map).ok_or_else(|| {
        Stop::gave_up("the diagram is nested too deeply to draw without crossings")
    })?;
    Ok(svg::write(subject, &flat, &map, &points))
}
