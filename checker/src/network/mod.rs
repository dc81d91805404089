//! Networks: proofs that build on each other, through bounds on the index [A : B].
//!
//! This file reads what a network stores, and hands each inference to its rule.

mod bound;
mod bounds;
mod cosets;
mod depths;
mod diagonal;
mod distinct;
mod findings;
mod formula;
mod inequalities;
mod infinite_order;
mod invariants;
mod isomorphism;
mod labels;
mod leaf;
mod lists;
mod orbit;
mod presents;
mod small_cancellation;
mod strings;
mod transfer;

use crate::automata::Multiplier;
use crate::error::{At, Result, cite, each, ensure, in_range, one_each, present, unsuited, within};
use crate::integer::Integer;
use crate::list::List;
use crate::maps::Maps;
use crate::matrices::Ring;
use crate::polycyclic::Polycyclic;
use crate::presented::Presented;
use crate::statement::{check_expression, check_group};
use crate::table::Table;
use crate::theorem::{Answer, Verdict};
use crate::threads::in_order;
use crate::{action, matrices};
use bounds::Bounds;
use dehn_format::v2::{self as stored, Expression, Inference, Op, Question};
use formula::Formula;
use isomorphism::Classes;
use lists::Name;
use presents::{Presenters, presents};
use small_cancellation::{Symmetrised, small_cancellation};
use transfer::Map;

/// A list that the network stores.
#[derive(Clone, Copy)]
struct Cited<'a> {
    name: Name,
    group: Presented<'a>,
    expressions: &'a [Expression],
}

impl<'a> Cited<'a> {
    /// Checks N2, and gives the u of [u].
    fn only_expression(self) -> Result<&'a [Op]> {
        ensure(self.expressions.len() == 1, "N2", "the list has not exactly one expression")?;
        Ok(present(self.expressions.first())?)
    }
}

enum Representation<'a> {
    Action(Maps),
    Matrices(Ring),
    Polycyclic(Polycyclic),
    Automata(Multiplier<'a>),
}

/// What a network stores, once it has been checked.
struct Parts<'a> {
    groups: List<Presented<'a>>,
    maps: List<Map<'a>>,
    /// Each with the number of its group.
    representations: List<(usize, Representation<'a>)>,
    lists: List<Cited<'a>>,
}

/// What the inferences have shown so far.
struct Shown {
    bounds: Bounds,
    /// The abelian invariants of each group, where they are known.
    invariants: List<Option<List<Integer>>>,
    classes: Classes,
    presenters: Presenters,
    /// The relators of each group that has been found to be C′(1/6).
    symmetrised: Table<usize, Option<Symmetrised>>,
}

pub fn network(
    presented: Presented,
    network: &stored::Network,
    asked: &[&Question],
) -> Result<List<Answer>> {
    let mut groups = List::with_room(1 + network.groups.len())?;
    groups.push(presented)?;
    // Group 0 has been checked. It is listed so that a rejection has the right number.
    let stored = [None].into_iter().chain(network.groups.iter().map(Some));
    each("group", stored, |group| group.map_or(Ok(()), |group| groups.push(check_group(group)?)))?;
    let mut shown = Shown {
        bounds: Bounds::new(&groups)?,
        invariants: List::of(groups.iter().map(|_| None))?,
        classes: Classes::new(groups.len())?,
        presenters: Presenters::new(),
        symmetrised: Table::new(),
    };
    let parts = Parts::read(groups, network, &mut shown.bounds)?;
    let (groups, lists, inferences) = (&*parts.groups, &*parts.lists, &network.inferences);
    let argue = |number| {
        let verdicts = leaf::argue(groups, lists, inferences.at(number)?);
        within(format_args!("inference {number}"), verdicts)
    };
    in_order(inferences.len(), argue, |number, verdicts| {
        let inferred = infer(&parts, &mut shown, inferences.at(number)?, verdicts);
        within(format_args!("inference {number}"), inferred)
    })?;
    one_each(&network.findings, asked.len(), "findings")?;
    let copies = shown.presenters.copies(&mut shown.classes)?;
    List::from_each("claim", asked.iter().zip(&network.findings), |(question, finding)| {
        findings::answer(&parts, &mut shown, &copies, question, finding)
    })
}

impl<'a> Parts<'a> {
    fn read(
        groups: List<Presented<'a>>,
        network: &'a stored::Network,
        bounds: &mut Bounds,
    ) -> Result<Parts<'a>> {
        let maps = List::from_each("map", &network.maps, |map| Map::read(&groups, map))?;
        let representations =
            List::from_each("representation", &network.representations, |(number, stored)| {
                let group = *cite(&groups, *number, "group")?;
                Ok((*number as usize, read_representation(group, stored)?))
            })?;
        let lists = List::from_each("list", &network.lists, |(number, expressions)| {
            let group = *cite(&groups, *number, "group")?;
            each("expression", expressions, |expression| check_expression(group, expression))?;
            let name = bounds.list(*number as usize, Formula::each_of(expressions))?;
            Ok(Cited { name, group, expressions })
        })?;
        Ok(Parts { groups, maps, representations, lists })
    }

    fn group(&self, number: u32) -> Result<usize> {
        in_range(number, self.groups.len(), "group")
    }

    fn list(&self, number: u32) -> Result<Cited<'a>> {
        cite(&self.lists, number, "list").copied()
    }

    fn list_in(&self, group: usize, number: u32) -> Result<Cited<'a>> {
        list_in(&self.lists, group, number)
    }

    fn pair(&self, a: u32, b: u32) -> Result<(Cited<'a>, Cited<'a>)> {
        pair(&self.lists, a, b)
    }

    fn triple(&self, a: u32, b: u32, c: u32) -> Result<(Cited<'a>, Cited<'a>, Cited<'a>)> {
        let (a, b) = self.pair(a, b)?;
        Ok((a, b, self.list_in(a.name.group(), c)?))
    }

    fn map(&self, number: u32) -> Result<&Map<'a>> {
        cite(&self.maps, number, "map")
    }

    fn representation(&self, number: u32) -> Result<(usize, &Representation<'a>)> {
        let (group, representation) = cite(&self.representations, number, "representation")?;
        Ok((*group, representation))
    }

    /// A representation, and two lists of its group.
    fn represented(
        &self,
        number: u32,
        a: u32,
        b: u32,
    ) -> Result<(&Representation<'a>, Cited<'a>, Cited<'a>)> {
        let (group, representation) = self.representation(number)?;
        Ok((representation, self.list_in(group, a)?, self.list_in(group, b)?))
    }
}

/// Checks N1 for one more list.
fn list_in<'a>(lists: &[Cited<'a>], group: usize, number: u32) -> Result<Cited<'a>> {
    let list = *cite(lists, number, "list")?;
    ensure(list.name.group() == group, "N1", "a list is of another group")?;
    Ok(list)
}

fn pair<'a>(lists: &[Cited<'a>], a: u32, b: u32) -> Result<(Cited<'a>, Cited<'a>)> {
    let a = *cite(lists, a, "list")?;
    Ok((a, list_in(lists, a.name.group(), b)?))
}

fn read_representation<'a>(
    group: Presented,
    stored: &'a stored::Representation,
) -> Result<Representation<'a>> {
    match stored {
        stored::Representation::Action(stored) => {
            let (maps, _witness) = action::read(group, stored)?;
            Ok(Representation::Action(maps))
        }
        stored::Representation::Matrices(stored) => {
            Ok(Representation::Matrices(matrices::read(group, stored)?))
        }
        stored::Representation::Polycyclic(stored) => {
            Ok(Representation::Polycyclic(Polycyclic::read(group, stored)?))
        }
        stored::Representation::Automata(stored) => {
            Ok(Representation::Automata(Multiplier::read(group, stored)?))
        }
        _ => unsuited(),
    }
}

/// The verdicts are those of a leaf's argument.
fn infer(
    parts: &Parts,
    shown: &mut Shown,
    inference: &Inference,
    verdicts: List<Verdict>,
) -> Result {
    let bounds = &mut shown.bounds;
    match *inference {
        Inference::Leaf { a, b, .. } => {
            let (a, b) = parts.pair(a, b)?;
            leaf::leaf(bounds, a, b, &verdicts)
        }
        Inference::OrderLeaf { group, .. } => {
            leaf::order_leaf(bounds, parts.group(group)?, verdicts)
        }
        Inference::Triangle { a, b, c } => {
            let (a, b, c) = parts.triple(a, b, c)?;
            inequalities::triangle(bounds, a.name, b.name, c.name)
        }
        Inference::Power { a, ref exponent } => {
            inequalities::power(bounds, parts.list(a)?, &Integer::new(exponent)?)
        }
        Inference::Period { a, b, period } => {
            let (a, b) = parts.pair(a, b)?;
            inequalities::period(bounds, a, b.name, period)
        }
        Inference::Normalises { a, b, c } => {
            let (a, b, c) = parts.triple(a, b, c)?;
            inequalities::normalises(bounds, a, b, c)
        }
        Inference::Centralises { a, b, c } => {
            let (a, b, c) = parts.triple(a, b, c)?;
            inequalities::centralises(bounds, a, b, c)
        }
        Inference::Transfer { map, a, b } => {
            let map = parts.map(map)?;
            let (a, b) = (parts.list_in(map.source, a)?, parts.list_in(map.source, b)?);
            transfer::transfer(bounds, map, a, b)
        }
        Inference::Cosets { a, b, loops, ref moves, exact } => {
            let (a, b, loops) = parts.triple(a, b, loops)?;
            cosets::cosets(bounds, a, b, loops, moves, exact)
        }
        Inference::Orbit { representation, point, a, b } => {
            let (representation, a, b) = parts.represented(representation, a, b)?;
            orbit::orbit(bounds, representation, point, a, b)
        }
        Inference::Depths { representation, a, b, ref products } => {
            let (representation, a, b) = parts.represented(representation, a, b)?;
            depths::depths(bounds, representation, a, b, products)
        }
        Inference::Moves { representation, ref point, a, b } => {
            let (representation, a, b) = parts.represented(representation, a, b)?;
            strings::moves(bounds, representation, point, a, b)
        }
        Inference::Pump { representation, ref point, a, b, from, to } => {
            let (representation, a, b) = parts.represented(representation, a, b)?;
            strings::pump(bounds, representation, point, a, b, from as usize..to as usize)
        }
        Inference::SmallCancellation { a, powers } => {
            let a = parts.list(a)?;
            small_cancellation(
                bounds,
                shown.symmetrised.or_insert(a.name.group(), None)?,
                a,
                powers,
            )
        }
        Inference::MatrixTrace { representation, a } => {
            let (group, representation) = parts.representation(representation)?;
            infinite_order::matrix_trace(bounds, representation, parts.list_in(group, a)?)
        }
        Inference::OneRelator { a } => infinite_order::one_relator(bounds, parts.list(a)?),
        Inference::Diagonal { group, ref operations } => {
            let group = parts.group(group)?;
            let invariants = diagonal::diagonal(*parts.groups.at(group)?, operations)?;
            *shown.invariants.at_mut(group)? = Some(invariants);
            Ok(())
        }
        Inference::Isomorphism { forth, back } => {
            let (forth, back) = (parts.map(forth)?, parts.map(back)?);
            isomorphism::isomorphism(bounds, &mut shown.classes, forth, back)
        }
        Inference::Presents { forth, back, a } => {
            let (forth, back) = (parts.map(forth)?, parts.map(back)?);
            presents(bounds, &mut shown.presenters, forth, back, parts.list(a)?.name)
        }
        _ => unsuited(),
    }
}
