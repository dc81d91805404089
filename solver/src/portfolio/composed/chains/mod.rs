//! Orders far beyond enumeration. `docs/methods/chains.md` describes the method.
//!
//! An action bounds the order from below, and guides a chain of subgroups that bounds it from above.
//! Once the two meet, the permutations answer every question about the group's elements.

mod actions;
mod descent;
mod involutions;
mod lemmas;
mod level;
mod parabolic;
mod stabiliser;

use super::bounds::Wanted;
use super::image::FiniteImage;
use super::nilpotent::quotient_of;
use super::oracle::Oracle;
use super::permutations::{self, Faithful};
use super::{model, relators};
use crate::algebra::Word;
use crate::budget::{Budget, Rounds, Stop};
use crate::engines::{Board, Strategy, Submission};
use crate::model::{is_about_order, is_direct};
use crate::options::Method;
use crate::plural::counted;
use crate::portfolio::knowledge::Known;
use crate::portfolio::race::Race;
use crate::portfolio::unknown::Clues;
use crate::proof::{GroupId, NetworkBuilder};
use actions::ActionSearch;
use dehn_format::v2::{Finding, Presentation, Proof, Question};
use descent::Descent;
use involutions::Involutions;
use itertools::Itertools;
use lemmas::Lemmas;
use level::{Bound, Level};
use num_bigint::BigUint;

const ROUNDS: Rounds = Rounds::new(20_000_000, 2);
/// Those for an action alone.
const ACTION_ROUNDS: Rounds = Rounds::new(2_000_000, 2);
/// A regular action is sure to be faithful, but it is tried only with this much for each element.
const TICKS_PER_ELEMENT: u64 = 10_000;
const MAX_LETTERS: usize = 1 << 16;
/// Most groups whose order is hard to find are finite, which says little of the others.
const ORDER_WEIGHT: u64 = 90;
const WEIGHT: u64 = 15;
const LARGE_ORDER: u32 = 1_000_000;
/// Shares of the time, in percent of the usual: before any image, with a small one, and with a large.
const FIRST_SHARE: u64 = 15;
const SMALL_SHARE: u64 = 50;
const LARGE_SHARE: u64 = 400;

/// One strategy for all the questions that a faithful action would answer.
pub(super) fn strategy<'a>(race: &'a Race, known: &'a [&'a Known]) -> Option<Strategy<'a>> {
    let is_allowed = race.errand.depth == 0 && !race.problem.is_symbolic();
    let group = race.problem.group().filter(|_| is_allowed)?;
    let is_auto = race.options.method == Method::Auto;
    let suits =
        |question: &Question| permutations::suits(question) && (is_auto || !is_direct(question));
    let questions =
        race.problem.questions.iter().enumerate().filter(|(_, it)| suits(it)).collect_vec();
    if questions.is_empty() || !(2..=group.relations.len()).contains(&group.generators.len()) {
        return None;
    }
    let asks_order = questions.iter().any(|(_, question)| is_about_order(question));
    let asks_bound = questions.iter().any(|(_, it)| matches!(it, Question::OrderAtLeast(_)));
    let run = move |budget: &mut Budget, board: &dyn Board| {
        let open = || questions.iter().copied().filter(|(number, _)| board.is_open(*number));
        let is_wanted = || open().next().is_some();
        let submit = |proofs: Vec<Proof>| {
            if !proofs.is_empty() {
                board.submit(Submission {
                    proofs,
                    is_tentative: false,
                    method: Some(Method::Cosets),
                });
            }
        };
        let wanted = Wanted::new(group, race.problem, board, Method::Cosets);
        let raised = |level: &Level, budget: &mut Budget| {
            wanted.offer_image(&level.order, &level.image, budget)
        };
        let unmet = |bound: &Bound, budget: &mut Budget| {
            wanted.offer_upper(&bound.order, &bound.argument)?;
            let orders = open().filter(|(_, question)| is_about_order(question));
            let orders = orders.map(|(number, _)| number as u32).collect_vec();
            submit(Vec::from_iter(if_nilpotent(group, orders, bound, budget)?));
            Ok(())
        };
        let oracle = &mut Oracle::new(race, known, budget);
        let Some(faithful) =
            faithful(group, is_wanted, (raised, unmet), &race.clues, oracle, budget)?
        else {
            return Ok(());
        };
        submit(permutations::answer_all(group, open(), &faithful, budget)?);
        Ok(())
    };
    let weight = if asks_order { ORDER_WEIGHT } else { WEIGHT };
    let strategy = Strategy::new(race.options.method, "chains of subgroups", weight, run);
    // No argument of version 1 answers a bound, so there is none to wait for.
    Some(strategy.late_if(!asks_bound).deferred_if(asks_bound))
}

/// The proof of these orders, if a nilpotent quotient meets the bound. A p-group may have no small
/// faithful action.
fn if_nilpotent(
    group: &Presentation,
    orders: Vec<u32>,
    bound: &Bound,
    budget: &mut Budget,
) -> Result<Option<Proof>, Stop> {
    let quotient = if orders.is_empty() { None } else { quotient_of(group, false, budget)? };
    let Some(quotient) = quotient.filter(|it| it.order() == bound.order) else { return Ok(None) };
    let mut network = NetworkBuilder::new(group.generators.len());
    network.adopt(GroupId::STATED, &Question::Order, bound.argument.clone())?;
    quotient.show_order(&mut network, GroupId::STATED, budget)?;
    let findings = vec![Finding::Bounds; orders.len()];
    Ok(Some(Proof::new(orders, network.finish(findings))))
}

/// Looks for actions and for chains until their bounds meet. If they do not, it leaves both as clues.
fn faithful(
    group: &Presentation,
    is_wanted: impl Fn() -> bool,
    watchers: (impl Watcher<Level>, impl Watcher<Bound>),
    clues: &Clues,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Faithful>, Stop> {
    let level = stated(group, budget)?;
    let model = model(group, budget)?;
    let actions = ActionSearch::new(&level, &model.presentation, budget)?;
    let lemmas = Lemmas::new(&level)?;
    let mut search = Search {
        level,
        actions,
        lemmas,
        involutions: None,
        studied: 1u8.into(),
        best: None,
        quiet_rounds: 0,
    };
    let ending = search.run(is_wanted, watchers, oracle, budget);
    let Search { level, best, .. } = search;
    match best {
        Some(bound) if ending.is_ok() && bound.order == level.order => {
            let mut network = level.network();
            network.adopt(GroupId::STATED, &Question::Order, bound.argument)?;
            Ok(Some(Faithful { network, image: level.image, order: level.order }))
        }
        best => {
            let upper = best.map(|bound| (bound.order, bound.argument));
            clues.keep_bounds((level.order, level.image.generators()), upper);
            ending.map(|()| None)
        }
    }
}

/// Is shown each new bound of one kind.
trait Watcher<T>: Fn(&T, &mut Budget) -> Result<(), Stop> {}

impl<T, F: Fn(&T, &mut Budget) -> Result<(), Stop>> Watcher<T> for F {}

/// An action whose image has this order, which is the group's. It searches until the budget ends.
pub(super) fn action_of_order(
    group: &Presentation,
    order: &BigUint,
    budget: &mut Budget,
) -> Result<FiniteImage, Stop> {
    let mut level = stated(group, budget)?;
    let model = model(group, budget)?;
    let mut actions = ActionSearch::new(&level, &model.presentation, budget)?;
    let random = &mut fastrand::Rng::with_seed(0);
    for (ticks, _) in ACTION_ROUNDS.with_doubling(1) {
        if *order <= (ticks / TICKS_PER_ELEMENT).into() {
            actions.try_regular(ticks, budget)?;
            actions.update(&mut level, budget)?;
        }
        if level.order < *order {
            actions.search(ticks, random, budget)?;
            actions.update(&mut level, budget)?;
        }
        if level.order < *order {
            actions.lift(&mut level, ticks / 2, budget)?;
        }
        if level.order == *order {
            return Ok(level.image);
        }
    }
    Err(Stop::Work)
}

struct Search<'a> {
    /// The stated group. The order of its image is the lower bound.
    level: Level,
    actions: ActionSearch<'a>,
    lemmas: Lemmas,
    involutions: Option<Involutions>,
    /// The order of the image in which those were found.
    studied: BigUint,
    best: Option<Bound>,
    /// How long the image has been the same. The longer, the likelier it is to be faithful.
    quiet_rounds: u32,
}

impl Search<'_> {
    /// Works on each bound in turn, with growing work. It shows `raised` each larger image, and
    /// `unmet` each new upper bound that the image does not meet.
    fn run(
        &mut self,
        is_wanted: impl Fn() -> bool,
        (raised, unmet): (impl Watcher<Level>, impl Watcher<Bound>),
        oracle: &mut Oracle,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let random = &mut fastrand::Rng::with_seed(0);
        for (round, (ticks, _)) in (0..).zip(ROUNDS.with_doubling(1)).take_while(|_| is_wanted()) {
            budget.favour(self.prospect(round));
            let lower = self.level.order.clone();
            self.raise_lower_bound(round, ticks, random, budget)?;
            budget.report(format!("an image on {}", counted(self.level.image.points, "point")));
            budget.favour(self.prospect(round + 1));
            if self.level.order != lower {
                raised(&self.level, budget)?;
            }
            if self.level.image.points > 1 && !self.have_met() && is_wanted() {
                let tries_subsets =
                    round % 2 == 0 || !(self.lemmas.are_exhausted || self.best.is_some());
                let before = self.best.as_ref().map(|bound| bound.order.clone());
                let descent = &mut Descent { oracle, random, round, tries_subsets, end: u64::MAX };
                let held =
                    self.actions.bytes() + self.involutions.as_ref().map_or(0, Involutions::bytes);
                budget.holding(held, |budget| self.lower_upper_bound(descent, ticks, budget))?;
                let new = self.best.as_ref().filter(|bound| Some(&bound.order) != before.as_ref());
                new.filter(|_| !self.have_met()).map_or(Ok(()), |bound| unmet(bound, budget))?;
            }
            if self.have_met() {
                break;
            }
        }
        Ok(())
    }

    /// Its share of the time after so many rounds, in percent of the usual. Only a large image shows
    /// that no enumeration will be quicker.
    fn prospect(&self, rounds: u32) -> u64 {
        match &self.level.order {
            _ if rounds == 0 => FIRST_SHARE,
            order if *order >= LARGE_ORDER.into() => LARGE_SHARE,
            _ if self.level.image.points > 1 => SMALL_SHARE,
            // The group may be trivial, or its actions hard to find.
            _ => (2 << rounds.min(6)).clamp(FIRST_SHARE / 2, 100),
        }
    }

    fn have_met(&self) -> bool {
        self.best.as_ref().is_some_and(|bound| bound.order == self.level.order)
    }

    fn raise_lower_bound(
        &mut self,
        round: u32,
        ticks: u64,
        random: &mut fastrand::Rng,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let is_in_doubt = self.best.is_some() || self.level.image.points == 1;
        let share = if is_in_doubt { ticks } else { ticks >> (1 + self.quiet_rounds.min(2)) };
        let before = self.level.order.clone();
        if round == 0 || self.level.image.points > 1 {
            self.actions.lift(&mut self.level, (share / 4).max(ticks / 8), budget)?;
        }
        if self.actions.is_infinite {
            return Err(Stop::gave_up("the group is infinite"));
        }
        if !self.have_met() {
            self.actions.search(share, random, budget)?;
            self.actions.update(&mut self.level, budget)?;
        }
        self.quiet_rounds += 1;
        if self.level.order != before {
            (self.quiet_rounds, self.involutions) = (0, None);
        }
        tracing::debug!(
            round,
            points = self.level.image.points,
            "an image of order {}",
            self.level.order
        );
        Ok(())
    }

    fn lower_upper_bound(
        &mut self,
        descent: &mut Descent,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let level = &self.level;
        // Where a centraliser's cosets are known, its involutions are the better hope.
        let share = match &self.involutions {
            Some(involutions) if involutions.has_table() => ticks / 8,
            None if self.studied == level.order => 2 * ticks,
            Some(_) if descent.round.is_multiple_of(2) => ticks / 2,
            _ => ticks,
        };
        let found = descent.attempt(share, budget, |descent, budget| {
            descent.bound(level, &mut self.lemmas, budget)
        })?;
        self.best = least(found, self.best.take());
        if self.have_met() {
            return Ok(());
        }
        if self.studied != level.order
            && let Some(found) = budget.within(ticks, |budget| Involutions::new(level, budget))?
        {
            (self.involutions, self.studied) = (found, level.order.clone());
        }
        if let Some(involutions) = self.involutions.as_mut() {
            let way =
                |descent: &mut Descent, budget: &mut _| involutions.bound(descent, level, budget);
            let found = descent.attempt(2 * ticks - share, budget, way)?;
            self.best = least(found, self.best.take());
        }
        Ok(())
    }
}

fn least(new: Option<Bound>, old: Option<Bound>) -> Option<Bound> {
    new.into_iter().chain(old).min_by(|x, y| x.order.cmp(&y.order))
}

fn stated(group: &Presentation, budget: &mut Budget) -> Result<Level, Stop> {
    let mut room = MAX_LETTERS;
    let spell = |word: &Word| {
        let letters = word.spell_within(room).ok_or(Stop::TooLong)?;
        room -= letters.len();
        Ok(letters)
    };
    Ok(Level {
        relators: relators(group, budget)?.iter().map(spell).try_collect()?,
        presentation: group.clone(),
        image: FiniteImage::trivial(group.generators.len()),
        order: 1u8.into(),
    })
}
