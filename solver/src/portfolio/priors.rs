//! The shares of the time that strategies start with, by what is asked.
//!
//! An enumeration gives no sign before it closes, and a search for quotients none before it finds one.
//! But most that succeed do so early. So each starts with a large share, which fades.

use super::race::Race;
use crate::algebra::smith::{Diagonal, row_of};
use crate::budget::{Budget, Gauge, Stop};
use crate::engines::{Prior, Strategy};
use crate::model::Model;
use dehn_format::v2::Question;

/// The most that it may take to see whether a group is infinite.
const LOOKING_TICKS: u64 = 5_000_000;
const TICKS_PER_SYLLABLE: u64 = 100;
const MILLION: u64 = 1_000_000;

/// What the open questions about a group are.
#[derive(Clone, Copy)]
pub(super) enum Outlook {
    Order,
    /// The group may be finite.
    Equality,
    /// It maps onto Z, so no table closes. Small actions take longer with more generators.
    EqualityInInfinite {
        generators: u64,
    },
}

impl Outlook {
    /// There is none for other questions, or for a mixture.
    pub(super) fn of(race: &Race, models: &[Model], budget: &mut Budget) -> Option<Outlook> {
        let model = models.first().filter(|_| race.problem.group().is_some())?;
        let questions = race.problem.questions.iter().enumerate();
        let mut open = questions.filter(|(number, _)| race.is_open(*number)).map(|(_, it)| it);
        if open.clone().all(|question| matches!(question, Question::Order)) {
            return Some(Outlook::Order);
        }
        let generators = model.base.generators.into();
        open.all(|question| matches!(question, Question::Equal(..))).then(|| {
            match budget.within(LOOKING_TICKS, |budget| maps_onto_integers(model, budget)) {
                Ok(Some(true)) => Outlook::EqualityInInfinite { generators },
                _ => Outlook::Equality,
            }
        })
    }

    /// A strategy's gauge tells what kind of search it is.
    pub(super) fn prior(self, strategy: &Strategy) -> Prior {
        let fading = |first, last, patience| Prior { first, last, patience };
        // In proportion to the weight, so that Felsch and HLT fade together.
        let weighted = |millions: u64| millions * MILLION * strategy.weight;
        match (self, strategy.gauge) {
            (Outlook::Order, Some(Gauge::Cosets)) => fading(600, 100, weighted(11)),
            (Outlook::Order, Some(Gauge::Points)) => fading(150, 35, 10 * MILLION),
            (Outlook::Order, Some(Gauge::Primes)) => fading(60, 25, 10 * MILLION),
            (Outlook::Equality, Some(Gauge::Cosets)) => fading(400, 50, weighted(2)),
            (Outlook::Equality, Some(Gauge::Rules)) if strategy.prior.patience == 0 => {
                Prior::steady(250)
            }
            (Outlook::EqualityInInfinite { .. }, Some(Gauge::Cosets)) => Prior::steady(30),
            (Outlook::EqualityInInfinite { generators }, Some(Gauge::Points)) => {
                fading(1500, 100, generators * MILLION)
            }
            _ => strategy.prior,
        }
    }
}

fn maps_onto_integers(model: &Model, budget: &mut Budget) -> Result<bool, Stop> {
    let base = &model.base;
    if !base.roots.is_empty() {
        return Ok(false);
    }
    budget.spend(TICKS_PER_SYLLABLE * base.syllables() as u64)?;
    let rows = base.relators().map(row_of).collect();
    Ok(Diagonal::new(base.generators as usize, rows, budget)?.rank() > 0)
}
