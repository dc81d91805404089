//! Covers with positive Betti number, which show that a group is infinite.
//!
//! This follows Dunfield and Thurston's experiments on 3-manifolds. The homology of a cover splits
//! by the representations of its deck group, so each monomial one is tested on its own, modulo a
//! prime. Only a cover that passes is built, and only then is anything computed over Z.

mod covers;
mod echelon;
mod fox;
mod integral;
mod lines;
mod monomial;
mod search;

use super::projective::MAX_GENERATORS;
use super::refuter::Refuter;
use crate::algebra::{Letter, Word, letters};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Model, WordPresentation};
use dehn_format::v2::Argument;

/// The most letters in a relator.
const MAX_LETTERS: usize = echelon::MAX_TERMS / 4;

/// A share of the time, and the ticks after which the search ends.
struct Effort {
    weight: u64,
    ticks: u64,
}

/// A closed 3-manifold group has a presentation with as many relators as generators.
const BALANCED: Effort = Effort { weight: 40, ticks: 30_000_000_000 };
/// With a few more relators it may be one still, or an orbifold's, but is more often finite.
const UNBALANCED: Effort = Effort { weight: 2, ticks: 30_000_000 };

/// With fewer relators than generators the abelianisation is infinite.
fn effort(presentation: &WordPresentation) -> Option<Effort> {
    if !presentation.is_group || !(2..=MAX_GENERATORS).contains(&presentation.generators) {
        return None;
    }
    let relators = presentation.relators().filter(|relator| !relator.is_one()).count();
    match relators.checked_sub(presentation.generators as usize)? {
        0 => Some(BALANCED),
        1 | 2 => Some(UNBALANCED),
        _ => None,
    }
}

fn is_order(goal: &Goal) -> bool {
    matches!(goal, Goal::Order)
}

/// Its share of the time, if it suits the model.
pub(super) fn weight(model: &Model) -> Option<u64> {
    Some(model.asks(is_order).then(|| effort(&model.presentation))??.weight)
}

pub(super) fn search(refuter: &Refuter, budget: &mut Budget) -> Result<(), Stop> {
    let presentation = refuter.presentation;
    let refuter = refuter.only(refuter.open().filter(|(_, goal)| is_order(goal)).collect());
    let spell = |word: &Word| Some(letters::core(&presentation.spell(word, MAX_LETTERS)?).to_vec());
    let relators: Option<Vec<Vec<Letter>>> = presentation.relators().map(spell).collect();
    let (Some(relators), Some(effort)) = (relators, effort(presentation)) else { return Ok(()) };
    let found = budget.within(effort.ticks, |budget| {
        search::search(presentation, &relators, &|| !refuter.is_over(), budget)
    })?;
    let argument = found.flatten().map(Argument::Action);
    refuter.refute_each(budget, |_, _| Ok(argument.clone())).map(drop)
}
