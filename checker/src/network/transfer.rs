//! Maps, and Transfer. The label at point 0 is a homomorphism from that point's stabiliser.

use super::Cited;
use super::bounds::Bounds;
use super::formula::Formula;
use super::labels::{Edge, Edges, Labels};
use super::lists::Name;
use crate::error::{Result, cite, each, ensure, in_range, one_each};
use crate::evaluate::{Equality, Monoid};
use crate::integer::ONE;
use crate::list::List;
use crate::maps::{self, Maps, is_permutation};
use crate::presented::{Presented, sides};
use dehn_format::v2 as stored;
use std::cell::Cell;

/// A map that meets V1 and V2.
pub struct Map<'a> {
    pub source: usize,
    pub target: usize,
    pub points: usize,
    /// The source.
    pub presented: Presented<'a>,
    labels: Labels,
    /// Whether it has met V3. It then always will, as what is known stays known.
    respects_relations: Cell<bool>,
}

impl<'a> Map<'a> {
    pub fn read(groups: &[Presented<'a>], stored: &stored::Map) -> Result<Map<'a>> {
        let source = *cite(groups, stored.source, "group")?;
        let target = *cite(groups, stored.target, "group")?;
        let points = stored.points as usize;
        ensure(points > 0, "V1", "there is no point")?;
        one_each(&stored.images, source.generators(), "lists of images")?;
        let mut permutations = List::with_room(source.generators())?;
        let generators = List::from_each("generator", &stored.images, |entries| {
            let edges = read_edges(entries, points, target)?;
            let ends = List::of(edges.iter().map(|edge| edge.end))?;
            ensure(is_permutation(&ends)?, "V1", "the points are not permuted")?;
            permutations.push(maps::Map::of_points(ends))?;
            Ok(edges)
        })?;
        Maps::new(points, ONE, permutations)?.satisfies(source, "V2")?;
        Ok(Map {
            source: stored.source as usize,
            target: stored.target as usize,
            points,
            presented: source,
            labels: Labels::new(points, generators)?,
            respects_relations: Cell::new(false),
        })
    }

    /// Checks V3, which is the only way to the labels.
    pub fn labels(&self, bounds: &Bounds) -> Result<&Labels> {
        let labels = &self.labels;
        if self.respects_relations.get() {
            return Ok(labels);
        }
        each("relation", self.presented.relations, |relation| {
            let (left, right) = sides(relation);
            let mut relator = labels.evaluate(left)?;
            labels.multiply(&mut relator, &labels.inverse(&labels.evaluate(right)?)?)?;
            each("point", relator.iter(), |edge| {
                let trivial = bounds.is_known_trivial(self.target, &Formula::word(&edge.label)?)?;
                ensure(trivial, "V3", "the relator's label is not known to be trivial")
            })
        })?;
        self.respects_relations.set(true);
        Ok(labels)
    }
}

fn read_edges(entries: &[(u32, stored::Word)], points: usize, target: Presented) -> Result<Edges> {
    one_each(entries, points, "images")?;
    List::from_each("point", entries, |(end, label)| {
        in_range(*end, points, "point")?;
        Ok(Edge { end: *end, label: target.read(label)? })
    })
}

/// A homomorphism can only merge cosets: [A′ : B′] ≤ [A : B].
pub fn transfer(bounds: &mut Bounds, map: &Map, a: Cited, b: Cited) -> Result {
    let labels = map.labels(bounds)?;
    let a_image = image(bounds, labels, map.target, a)?;
    let b_image = image(bounds, labels, map.target, b)?;
    let in_source = bounds.interval(a.name, b.name)?;
    let in_target = bounds.interval(a_image, b_image)?;
    bounds.give_low(a.name, b.name, in_target.low)?;
    bounds.give_high(a_image, b_image, in_source.high)
}

/// Checks V4, and gives the image of a list.
fn image(bounds: &mut Bounds, labels: &Labels, target: usize, list: Cited) -> Result<Name> {
    let formulas = list.expressions.iter().map(|expression| {
        let edge = labels.at_point_0(expression)?;
        ensure(edge.end == 0, "V4", "an expression moves point 0")?;
        Formula::word(&edge.label)
    });
    bounds.list(target, formulas)
}
