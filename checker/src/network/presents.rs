//! Presents: a homomorphism that a map undoes is an isomorphism onto its image.

use super::bounds::Bounds;
use super::formula::Formula;
use super::isomorphism::Classes;
use super::lists::Name;
use super::transfer::Map;
use crate::error::{Result, ensure};
use crate::list::List;
use crate::table::Set;
use crate::word::Word;

/// Each list with the groups that present it.
pub struct Presenters(Set<(Name, usize)>);

/// Each list with the roots of its presenters' classes, so that a finding takes one look-up.
pub struct Copies(Set<(Name, usize)>);

impl Presenters {
    pub fn new() -> Presenters {
        Presenters(Set::new())
    }

    /// This comes after the last inference, as joining two classes changes a root.
    pub fn copies(&self, classes: &mut Classes) -> Result<Copies> {
        let mut copies = Set::new();
        for &(list, group) in self.0.keys() {
            copies.insert((list, classes.root(group)?))?;
        }
        Ok(Copies(copies))
    }
}

impl Copies {
    /// Whether the group is in the class of one that presents the list.
    pub fn has(&self, classes: &mut Classes, list: Name, group: usize) -> Result<bool> {
        self.0.contains(&(list, classes.root(group)?))
    }
}

pub fn presents(
    bounds: &mut Bounds,
    presenters: &mut Presenters,
    forth: &Map,
    back: &Map,
    a: Name,
) -> Result {
    ensure(forth.points == 1, "J17", "the first map has more than one point")?;
    ensure(back.source == forth.target, "J17", "the second map starts in another group")?;
    ensure(back.target == forth.source, "J17", "the second map ends in another group")?;
    ensure(a.group() == forth.target, "J17", "the list is not of the first map's target")?;
    let (there, home) = (forth.labels(bounds)?, back.labels(bounds)?);
    let labels = List::from_each("generator", 0..forth.presented.generators(), |generator| {
        let x = Word::letter(generator)?;
        let w = there.label(&x)?;
        let edge = home.word_at_point_0(&w)?;
        ensure(edge.end == 0, "J18", "its label moves point 0")?;
        let change = Word::product(&[&x.inverse()?, &edge.label])?;
        let trivial = bounds.is_known_trivial(forth.source, &Formula::word(&change)?)?;
        ensure(trivial, "J19", "the two maps are not known to bring it back to itself")?;
        Ok(w)
    })?;
    let w = bounds.list(forth.target, labels.iter().map(Formula::word))?;
    ensure(bounds.lies_in(w, a)?, "J20", "the labels are not known to lie in the list")?;
    ensure(bounds.lies_in(a, w)?, "J20", "the list is not known to lie in the labels")?;
    presenters.0.insert((a, forth.source))?;
    Ok(())
}
