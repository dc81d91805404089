//! The quotient that a reader would most like to be shown.
//!
//! The other searches take whatever answers first. This one tries the kinds of quotient in the order
//! of how easily they are verified by hand.

use super::refuter::Refuter;
use super::shifts::Shifts;
use super::{low_index, representations};
use crate::algebra::Permutation;
use crate::algebra::images::ShiftedMaps;
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Knowledge, Submission};
use crate::model::{Goal, Maps, Model};
use dehn_format::v2::{Action, Argument, Finding, Inference, Representation};
use itertools::Itertools;
use std::cell::{Cell, RefCell};

/// The most points, and the greatest size of a matrix, that count as few and small.
const FEW_POINTS: u32 = 12;
const SMALL_MATRIX: u32 = 3;
const FEW_SHIFTED_POINTS: u32 = 6;
/// How many actions are kept to be tried with shifts.
const MAX_SHIFTED: usize = 64;
/// The most points in the cycles of tuples by which the checker tells two classes apart.
const MAX_CYCLE_POINTS: usize = 1 << 16;

/// What it takes to follow a refutation. The simplest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Intricacy {
    /// A homomorphism to the integers or their residues.
    Cyclic,
    /// Each with its number of points, or its size.
    Permutations(u32),
    Matrices(u32),
    Shifts(u32),
    Other,
}

pub(crate) struct Refutation {
    /// An action or matrices, as an engine hands them in.
    pub(crate) argument: Argument,
    /// For two classes, the permutations from which that action was made, if they have different
    /// cycles there.
    pub(crate) cycles: Option<Action>,
}

/// Keeps the first argument that is simple enough.
struct FirstSimpler {
    than: Intricacy,
    found: RefCell<Option<Argument>>,
}

impl Intricacy {
    /// The first after the cyclic quotients and the permutations.
    pub(crate) const BEYOND_POINTS: Intricacy = Intricacy::Matrices(0);

    /// That of an argument, for the question at this place of its proof.
    pub(crate) fn of(argument: &Argument, place: usize) -> Intricacy {
        match argument {
            Argument::Action(action) => Intricacy::of_action(action),
            Argument::Matrices(matrices) if matrices.dimension <= SMALL_MATRIX => {
                Intricacy::Matrices(matrices.dimension)
            }
            Argument::Network(network) => {
                let is_orbit = |rule: &Inference| matches!(rule, Inference::Orbit { .. });
                let used = match network.findings.get(place) {
                    Some(Finding::Classes { representation, .. }) => {
                        let place = *representation as usize;
                        network.representations.get(place..=place).unwrap_or_default()
                    }
                    Some(Finding::Bounds) if network.inferences.iter().all(is_orbit) => {
                        &network.representations[..]
                    }
                    _ => &[],
                };
                let each = used.iter().map(|(_, representation)| match representation {
                    Representation::Action(action) => Intricacy::of_action(action),
                    _ => Intricacy::Other,
                });
                each.max().unwrap_or(Intricacy::Other)
            }
            _ => Intricacy::Other,
        }
    }

    fn of_action(action: &Action) -> Intricacy {
        match action.points {
            1 => Intricacy::Cyclic,
            points @ ..=FEW_POINTS if !ShiftedMaps::of(action).has_shifts => {
                Intricacy::Permutations(points)
            }
            points @ ..=FEW_SHIFTED_POINTS => Intricacy::Shifts(points),
            _ => Intricacy::Other,
        }
    }
}

impl Board for FirstSimpler {
    fn is_open(&self, _: usize) -> bool {
        self.found.borrow().is_none()
    }

    fn submit(&self, submission: Submission) {
        let mut arguments = submission.proofs.into_iter().map(|proof| proof.argument);
        if self.is_open(0) {
            self.found.replace(arguments.find(|argument| Intricacy::of(argument, 0) < self.than));
        }
    }

    fn abandon(&self, _: usize, _: Stop) {}

    fn has_room(&self, _: usize) -> bool {
        false
    }

    fn learn(&self, _: Box<dyn Knowledge>) {}
}

/// The simplest that about that many ticks find for the model's one question, if it is simpler than
/// what there is.
pub(crate) fn simplest_refutation(
    model: &Model,
    than: Intricacy,
    ticks: u64,
    budget: &mut Budget,
) -> Result<Option<Refutation>, Stop> {
    let [(_, goal)] = &model.goals[..] else { return Ok(None) };
    let board = FirstSimpler { than, found: RefCell::default() };
    let refuter = &Refuter::new(model, &board);
    let presentation = refuter.presentation;
    let with_shifts = |maps: &Maps, budget: &mut Budget| {
        let shifts = Shifts::new(presentation, maps, budget)?;
        shifts.refute(refuter, &shifts.diagonal(budget)?, budget).map(drop)
    };
    let on_one_point = vec![Permutation::identity(1); presentation.generators as usize];
    let on_one_point = Maps::new(presentation, 1, on_one_point, budget)?;
    budget.within(ticks / 4, |budget| with_shifts(&on_one_point, budget))?;

    let mut seen = Vec::new();
    let mut found = None;
    if board.is_open(0) {
        let search = |budget: &mut _| by_points(model, goal, than, &mut seen, budget);
        found = budget.within(ticks / 2, search)?.flatten();
    }
    if found.is_some() {
        return Ok(found);
    }
    if board.is_open(0) && than > Intricacy::Matrices(2) && matches!(goal, Goal::Equal(..)) {
        budget.within(ticks / 4, |budget| representations(refuter, budget))?;
    }
    budget.within(ticks / 4, |budget| {
        let is_wanted =
            |maps: &&Maps| board.is_open(0) && Intricacy::Shifts(maps.points as u32) < than;
        seen.iter().take_while(is_wanted).try_for_each(|maps| with_shifts(maps, budget))
    })?;
    Ok(board.found.take().map(|argument| Refutation { argument, cycles: None }))
}

/// Tries the actions by their degree, and notes the least of them.
fn by_points(
    model: &Model,
    goal: &Goal,
    than: Intricacy,
    seen: &mut Vec<Maps>,
    budget: &mut Budget,
) -> Result<Option<Refutation>, Stop> {
    // Points alone cannot show anything to be infinite.
    let most = match goal {
        Goal::Equal(..) | Goal::Member(..) | Goal::Conjugate(..) => FEW_POINTS,
        _ => FEW_SHIFTED_POINTS,
    };
    let subgroup = match goal {
        Goal::Member(_, subgroup) | Goal::Index(subgroup) => &subgroup[..],
        _ => &[],
    };
    let is_wanted = Cell::new(than > Intricacy::Permutations(2));
    let mut found = None;
    let mut try_action = |maps: Maps, budget: &mut Budget| {
        let points = maps.points as u32;
        if points > most || Intricacy::Permutations(points) >= than {
            is_wanted.set(false);
            return Ok(());
        }
        found = refute(&maps, goal, budget)?;
        is_wanted.set(found.is_none());
        if points <= FEW_SHIFTED_POINTS && seen.len() < MAX_SHIFTED {
            seen.push(maps);
        }
        Ok(())
    };
    let visit = |actions: Vec<Maps>, budget: &mut Budget| {
        let mut wanted = actions.into_iter().take_while(|_| is_wanted.get());
        wanted.try_for_each(|maps| try_action(maps, budget))
    };
    low_index::enumerate(&model.presentation, subgroup, || is_wanted.get(), budget, visit)?;
    Ok(found)
}

fn refute(maps: &Maps, goal: &Goal, budget: &mut Budget) -> Result<Option<Refutation>, Stop> {
    let Goal::Conjugate(u, v) = goal else {
        return Ok(maps
            .refute(goal, budget)?
            .map(|argument| Refutation { argument, cycles: None }));
    };
    let lengths = |map: Permutation| map.cycles().map(|cycle| cycle.len()).sorted().collect_vec();
    if lengths(maps.of_word(u, budget)?) == lengths(maps.of_word(v, budget)?) {
        return Ok(None);
    }
    let cycles = Some(maps.store(0, 1.into(), |_, _| 0.into()));
    let action = maps.tell_classes([u, v], MAX_CYCLE_POINTS, budget)?;
    Ok(action.map(|action| Refutation { argument: Argument::Action(action), cycles }))
}
