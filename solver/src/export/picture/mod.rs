//! The van Kampen diagram of an equality, as SVG.

mod labels;
mod layout;
mod map;
mod newton;
mod plane;
mod shape;
mod start;
mod svg;

use super::brief;
use super::diagram::KampenDiagram;
use super::error::{ExportError, Result};
use super::flat::{self, AreaLimit};
use super::subject::ExportSubject;
use crate::plural::counted;
use crate::proof::{Consequence, Fact};
use itertools::Itertools;
use layout::Layout;
use map::PlaneMap;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use svg::Legend;

/// More than this cannot be read on a page.
const MAX_AREA: AreaLimit = AreaLimit { format: "svg", max_area: 200, units: "cells" };
const MAX_EDGES: usize = 1000;
/// In the lollipops, before they are folded.
const MAX_LETTERS: usize = 1_000_000;
/// The two sides of an edge, in the diagram and in the tables that turn it into a map.
const BYTES_PER_LETTER: usize = 400;

/// Draws the first of the questions that is an equality proved in a group.
pub(super) fn draw(subject: &ExportSubject) -> Result<String> {
    let equality = &flat::equalities(subject, MAX_AREA.format)?[0];
    let flat = equality.flatten(subject, &MAX_AREA)?;
    let too_large = || ExportError::TooLarge(format!("a diagram is limited to {MAX_EDGES} edges"));
    let relator = |fact: Fact| &flat.relators[fact.relation()];
    let lollipop = |factor: &Consequence| factor.by.length() + relator(factor.fact).length();
    let letters = flat.factors.iter().map(lollipop).sum::<BigUint>().to_usize();
    let letters = letters.filter(|letters| *letters <= MAX_LETTERS).ok_or_else(too_large)?;
    subject.allowance.build(letters * BYTES_PER_LETTER)?;
    let mut diagram = KampenDiagram::default();
    for Consequence { by, fact, inverse } in &flat.factors {
        let word = relator(*fact).inverse_if(*inverse);
        diagram.attach(&by.spell()?, &word.spell()?, fact.relation());
    }
    let map = PlaneMap::new(&diagram, MAX_EDGES).ok_or_else(too_large)?;
    let drawing = || format!("drawing {}", counted(map.faces.len() - 1, "cell"));
    let _drawing = subject.allowance.grant().activity(drawing);
    let generators = &equality.group.generators;
    let used = map.faces.iter().filter_map(|face| face.relator).sorted().dedup();
    let legend = Legend {
        question: &subject.question(equality.question),
        generators,
        boundary: brief::word(&flat.left.over(&flat.right), generators),
        relators: used.map(|i| (i, brief::word(&flat.relators[i], generators))).collect(),
    };
    svg::write(Layout::new(map, &subject.allowance)?, &legend, &subject.allowance)
}
