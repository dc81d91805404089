//! Where normal forms come from: a convergent system, or failing that an automatic structure.

use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Stop};
use crate::engines::Knowledge;
use crate::engines::rewriting::{AutomaticForms, ConvergentSystem, Preference, Unfinished};
use crate::model::Model;
use crate::portfolio::Known;
use dehn_format::v2::{Proof, StringOrder, System};

/// The most ticks for completion before an automatic structure is tried, and for that.
const FIRST_COMPLETION: u64 = 2_000_000_000;
const AUTOMATIC: u64 = 60_000_000_000;
/// Nor does either get more than one part in this many of the call.
const PARTS: u32 = 4;

pub(super) enum Forms {
    /// With the proof that each word equals its form.
    BySystem(Vec<Word>, Proof, System),
    ByAutomata(AutomaticForms),
}

impl Forms {
    /// For the words of the model's goals w = 1. A system comes first and last, as it proves more.
    pub(super) fn find(
        model: &Model,
        preference: &Preference,
        is_only_automatic: bool,
        known: &mut Known,
        budget: &mut Budget,
    ) -> Result<Forms, Stop> {
        let by_automata = |budget: &mut Budget| {
            let _seeking = budget.grant().activity(|| "seeking an automatic structure".into());
            let order = preference.symbols.as_ref().map(|all| all.iter().copied().map(Letter::new));
            AutomaticForms::find(model, order.map(Vec::from_iter), budget).map(Forms::ByAutomata)
        };
        if is_only_automatic {
            return by_automata(budget);
        }
        let mut by_system = |ticks, budget: &mut Budget| {
            let found = with_system(model, preference, known, ticks, budget, |system, budget| {
                let (forms, equalities) = system.normal_forms(model, budget)?;
                Ok(Forms::BySystem(forms, equalities, system.proved(model, budget)?))
            });
            found.map_err(|unfinished| unfinished.stop)
        };
        if !model.base.is_group || preference.kind == Some(StringOrder::Recursive) {
            return by_system(u64::MAX, budget);
        }
        let timeout = budget.grant().elapsed().saturating_add(budget.grant().time_left());
        let part = u64::try_from((timeout / PARTS).as_nanos()).unwrap_or(u64::MAX);
        let failure = match by_system(part.min(FIRST_COMPLETION), budget) {
            Err(Stop::Work) => None,
            Err(stop) if stop.is_local() => Some(stop),
            result => return result,
        };
        match budget.within(part.min(AUTOMATIC), by_automata) {
            Ok(Some(forms)) => Ok(forms),
            Err(stop) if !stop.is_local() => Err(stop),
            _ => failure.map_or_else(|| by_system(u64::MAX, budget), Err),
        }
    }
}

/// Does some work with a convergent system: a known one that suits, or else one that it finds within
/// these ticks, and keeps.
pub(super) fn with_system<T>(
    model: &Model,
    preference: &Preference,
    known: &mut Known,
    ticks: u64,
    budget: &mut Budget,
    work: impl FnOnce(&mut ConvergentSystem, &mut Budget) -> Result<T, Stop>,
) -> Result<T, Unfinished> {
    known.fit(budget.grant().memory());
    let recalled =
        known.take(|system: &ConvergentSystem| system.is_about(model) && system.suits(preference));
    let held = model.bytes() + known.bytes();
    let find = |budget: &mut Budget| {
        let _seeking = budget.grant().activity(|| "seeking a convergent system".into());
        Ok(budget.holding(held, |budget| ConvergentSystem::find(model, preference, budget)))
    };
    let mut system = match recalled {
        Some(system) => system,
        None => Box::new(budget.within(ticks, find)?.ok_or(Stop::Work)??),
    };
    let result = budget.holding(held, |budget| work(&mut system, budget));
    known.extend([system as Box<dyn Knowledge>]);
    Ok(result?)
}
