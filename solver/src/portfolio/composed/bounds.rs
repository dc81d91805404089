//! Bounds on the order that fall short of the order itself.
//!
//! Every search for the order answers `order >= N` too. These answer it sooner, and where the order
//! is out of reach: any finite quotient is a lower bound.

use super::image::FiniteImage;
use super::model;
use super::permutations::{self, Faithful};
use crate::algebra::Permutation;
use crate::algebra::stabilisers::orbits;
use crate::budget::{Attempt, Budget, Rounds, Stop};
use crate::engines::lattices::abelianisation_bound;
use crate::engines::nilpotent::FiniteQuotient;
use crate::engines::quotients::small_actions;
use crate::engines::{Board, Strategy, Submission, of_method};
use crate::options::Method;
use crate::portfolio::race::Race;
use crate::problem::Problem;
use crate::proof::{NetworkBuilder, STATED};
use dehn_format::v2::{Argument, Finding, Presentation, Proof, Question};
use itertools::Itertools;
use num_bigint::BigUint;

const ROUNDS: Rounds = Rounds::new(1 << 18, 2);
const FIRST_ACTIONS: usize = 4;

/// A permutation for each generator.
pub(super) type Action = Vec<Permutation>;

/// A finite quotient of the stated group.
pub(super) struct Quotient {
    pub(super) order: BigUint,
    pub(super) kind: Kind,
}

pub(super) enum Kind {
    /// The network has its order as low[G : 1].
    Abelian(NetworkBuilder),
    Nilpotent(FiniteQuotient),
    Image(FiniteImage),
}

impl Quotient {
    pub(super) fn abelian(group: &Presentation, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let bound = abelianisation_bound(group, budget)?;
        Ok(bound.map(|(order, network)| Quotient { order, kind: Kind::Abelian(network) }))
    }

    pub(super) fn nilpotent(quotient: FiniteQuotient) -> Quotient {
        Quotient { order: quotient.order(), kind: Kind::Nilpotent(quotient) }
    }

    /// The proof that the group has at least this order, with one finding.
    pub(super) fn argument(
        &self,
        group: &Presentation,
        budget: &mut Budget,
    ) -> Result<Argument, Stop> {
        let mut network = NetworkBuilder::new(group.generators.len());
        match &self.kind {
            Kind::Abelian(own) => network = own.clone(),
            Kind::Nilpotent(quotient) => quotient.show_order(&mut network, STATED, budget)?,
            Kind::Image(image) => {
                // With no upper bound in its network, this shows just the lower one.
                let action = Faithful { network, image: image.clone(), order: self.order.clone() };
                let argument = permutations::answer(group, &Question::Order, &action, budget)?;
                return argument.ok_or_else(|| Stop::gave_up("the image's order has no proof"));
            }
        }
        Ok(network.finish(vec![Finding::Bounds]))
    }
}

/// Puts the actions side by side, the smallest first, and visits each image that is larger than the
/// last, for as long as the visitor wants more.
pub(super) fn each_image(
    group: &Presentation,
    mut actions: Vec<Action>,
    budget: &mut Budget,
    mut visit: impl FnMut(Quotient, &mut Budget) -> Result<bool, Stop>,
) -> Result<(), Stop> {
    actions.sort_by_key(|action| action.first().map(|map| map.len()));
    let (mut image, mut order) = (FiniteImage::trivial(group.generators.len()), BigUint::from(1u8));
    for action in actions {
        let mut larger = image.clone();
        larger.add(&action);
        let shown = larger.stabilisers(budget)?.order();
        if shown > order {
            (image, order) = (larger, shown);
            if !visit(Quotient { order: order.clone(), kind: Kind::Image(image.clone()) }, budget)?
            {
                break;
            }
        }
    }
    Ok(())
}

/// The action on each orbit.
pub(super) fn constituents(image: &FiniteImage) -> Vec<Action> {
    let all = orbits(image.points, &image.generators());
    all.iter().map(|orbit| image.on_classes(orbit, |point| point).generators()).collect()
}

/// The proof that the order is at most what this argument bounds it by, with one finding.
pub(super) fn from_above(group: &Presentation, bound: Argument) -> Result<Argument, Stop> {
    let mut network = NetworkBuilder::new(group.generators.len());
    network.adopt(STATED, &Question::Order, bound)?;
    Ok(network.finish(vec![Finding::Bounds]))
}

/// The bounds that a problem asks for, and where their proofs go.
pub(super) struct Wanted<'a> {
    group: &'a Presentation,
    /// Each with the number of its question.
    bounds: Vec<(usize, &'a BigUint)>,
    board: &'a dyn Board,
    method: Method,
}

impl<'a> Wanted<'a> {
    pub(super) fn new(
        group: &'a Presentation,
        problem: &'a Problem,
        board: &'a dyn Board,
        method: Method,
    ) -> Self {
        Wanted { group, bounds: bounds_of(problem).collect(), board, method }
    }

    /// The open questions whose numbers suit.
    fn open(&self, suits: impl Fn(&BigUint) -> bool) -> Vec<u32> {
        let open = self.bounds.iter().filter(|(it, least)| suits(least) && self.board.is_open(*it));
        open.map(|(question, _)| *question as u32).collect()
    }

    fn has_open(&self) -> bool {
        self.bounds.iter().any(|(question, _)| self.board.is_open(*question))
    }

    fn submit(&self, questions: Vec<u32>, mut argument: Argument) {
        if let Argument::Network(network) = &mut argument {
            network.findings = vec![Finding::Bounds; questions.len()];
        }
        let proofs = vec![Proof::new(questions, argument)];
        self.board.submit(Submission { proofs, is_tentative: false, method: Some(self.method) });
    }

    /// Says yes to all that the quotient is large enough for, and tells whether any is left.
    fn offer(&self, quotient: &Quotient, budget: &mut Budget) -> Result<bool, Stop> {
        let questions = self.open(|least| *least <= quotient.order);
        if !questions.is_empty() {
            match quotient.argument(self.group, budget) {
                Ok(argument) => self.submit(questions, argument),
                Err(stop) if stop.is_local() => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(self.has_open())
    }

    /// The same for an image of this order, with as few of its orbits as will do.
    pub(super) fn offer_image(
        &self,
        order: &BigUint,
        image: &FiniteImage,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let has_use = || !self.open(|least| least <= order).is_empty();
        if !has_use() {
            return Ok(());
        }
        each_image(self.group, constituents(image), budget, |quotient, budget| {
            self.offer(&quotient, budget).map(|_| has_use())
        })
    }

    /// Says no to all that are beyond an upper bound.
    pub(super) fn offer_upper(&self, most: &BigUint, bound: &Argument) -> Result<(), Stop> {
        let questions = self.open(|least| least > most);
        if !questions.is_empty() {
            self.submit(questions, from_above(self.group, bound.clone())?);
        }
        Ok(())
    }
}

fn bounds_of(problem: &Problem) -> impl Iterator<Item = (usize, &BigUint)> {
    problem.questions.iter().enumerate().filter_map(|(number, question)| match question {
        Question::OrderAtLeast(least) => Some((number, least.0.magnitude())),
        _ => None,
    })
}

type Search = fn(&Wanted, &Race, &mut Budget) -> Result<(), Stop>;

const SEARCHES: [(Method, &str, u64, Search); 3] = [
    (Method::Lattices, "the abelianisation's order", 20, by_abelianisation),
    (Method::Quotients, "images in actions", 20, by_actions),
    (Method::Nilpotent, "orders of nilpotent quotients", 20, by_nilpotent_quotients),
];

/// Those that look for a large enough quotient.
pub(super) fn strategies<'a>(race: &'a Race) -> Vec<Strategy<'a>> {
    let group = race.problem.group().filter(|_| bounds_of(race.problem).next().is_some());
    let Some(group) = group else { return Vec::new() };
    let strategy = |(method, name, weight, search): (Method, &str, u64, Search)| {
        Strategy::new(method, name, weight, move |budget, board| {
            let wanted = Wanted::new(group, race.problem, board, method);
            if wanted.has_open() { search(&wanted, race, budget) } else { Ok(()) }
        })
    };
    of_method(race.options.method, SEARCHES.map(strategy).into())
}

fn by_abelianisation(wanted: &Wanted, _: &Race, budget: &mut Budget) -> Result<(), Stop> {
    let Some(quotient) = Quotient::abelian(wanted.group, budget)? else { return Ok(()) };
    wanted.offer(&quotient, budget).map(drop)
}

fn by_nilpotent_quotients(wanted: &Wanted, _: &Race, budget: &mut Budget) -> Result<(), Stop> {
    FiniteQuotient::each_class(wanted.group, budget, |quotient, budget| {
        wanted.offer(&Quotient::nilpotent(quotient), budget)
    })
}

/// Takes the actions that the other searches have met so far, so that it finds again any bound that
/// an unknown has drawn from those, and adds one of each degree from a search of its own.
fn by_actions(wanted: &Wanted, race: &Race, budget: &mut Budget) -> Result<(), Stop> {
    let words = model(wanted.group, budget)?.presentation;
    for (ticks, count) in ROUNDS.with_doubling(FIRST_ACTIONS).take_while(|_| wanted.has_open()) {
        let start = budget.used();
        let found = small_actions(&words, &[], count, ticks, budget)?;
        let are_all = found.len() < count && budget.used() - start < ticks;
        let own = found.iter().rev().unique_by(|maps| maps.points);
        let own = own.map(|maps| maps.of_generators().cloned().collect());
        let actions = race.clues.actions().into_iter().chain(own).collect();
        let attempt = Attempt::within(ticks.saturating_mul(4), budget, |budget| {
            each_image(wanted.group, actions, budget, |it, budget| wanted.offer(&it, budget))
        })?;
        if are_all && !matches!(attempt, Attempt::Unfinished) {
            break;
        }
    }
    Ok(())
}
