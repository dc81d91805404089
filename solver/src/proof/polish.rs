//! The passes that shrink a derivation in a group, from the cheapest to the dearest.
//!
//! Every pass replaces steps by others that give the same word with no more area, so the
//! derivation is valid whenever the budget stops it.

use super::draft::{Draft, Objective};
use super::golf::golf;
use super::restate::{MAX_SPELT, bytes, restate};
use super::tidy::{inline, merge_duplicates};
use super::trim::trim;
use super::{Fact, Facts};
use crate::algebra::{Meter, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Derivation, Step};
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

/// No fact is taken apart into more conjugates than this.
const MAX_FACTORS: usize = 1 << 12;
/// Nor is one taken apart if its factors times its bytes are more than this.
const MAX_EXPANSION: usize = 1 << 22;
/// Less area is worth twice the bytes, and this many more.
const SPARE_BYTES: usize = 1024;

/// Says whether it changed the draft.
type Pass = fn(&mut Draft, &Facts, &mut Budget) -> Result<bool, Stop>;

const PASSES: [Pass; 4] =
    [merge_duplicates, |draft, _, budget| inline(draft, budget), golf_facts, restate_steps];

/// A smaller derivation of the cited facts, whose numbers are changed in place.
pub(super) fn polish(
    derivation: &Derivation,
    generators: u32,
    relators: Vec<Word>,
    mut cited: Vec<&mut u32>,
    objective: Objective,
    budget: &mut Budget,
) -> Derivation {
    let numbers = cited.iter_mut().map(|number| &mut **number);
    let trimmed = trim(derivation, generators, relators.len() as u32, numbers);
    if trimmed.steps.is_empty() {
        return trimmed;
    }
    let wanted = cited.iter().map(|number| Fact::new(**number)).collect();
    let mut draft = Draft::new(trimmed, generators, relators, wanted, objective);
    // Whatever stops the passes, the draft is valid.
    let _ = run_passes(&mut draft, budget);
    cited.into_iter().zip(draft.cited).for_each(|(number, fact)| *number = fact.number());
    draft.builder.into_derivation()
}

fn run_passes(draft: &mut Draft, budget: &mut Budget) -> Result<(), Stop> {
    let mut facts = None;
    for pass in PASSES {
        let known = facts.take().map_or_else(|| draft.evaluate(budget), Ok)?;
        let changed = pass(draft, &known, budget);
        if changed == Ok(false) {
            facts = Some(known);
        } else {
            draft.trim();
        }
        changed?;
    }
    Ok(())
}

/// A pass goes on without a fact that is too large for it.
fn unless_too_large<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    result.map(Some).or_else(|stop| if stop.is_local() { Ok(None) } else { Err(stop) })
}

/// Golfs each greatest fact of modest area, flattened down to the relators.
fn golf_facts(draft: &mut Draft, facts: &Facts, budget: &mut Budget) -> Result<bool, Stop> {
    let mut wanted: FxHashSet<Fact> = draft.cited.iter().copied().collect();
    let mut changed = false;
    for fact in draft.builder.derived().rev() {
        let area = facts.area(fact).to_usize().unwrap_or(usize::MAX);
        if !wanted.contains(&fact) || area == 0 {
            continue;
        }
        let word = facts.word(fact);
        let is_modest = area <= MAX_FACTORS && word.is_within(draft.builder.generators());
        let size = if is_modest { support_bytes(draft, fact, facts, budget)? } else { None };
        let Some(size) = size.filter(|size| area * size <= MAX_EXPANSION) else {
            wanted.extend(draft.citations(fact));
            continue;
        };
        let flat = facts.flatten(fact, MAX_FACTORS, &mut Meter::new(budget));
        let Some(flat) = unless_too_large(flat)? else { continue };
        let factors = golf(facts, &flat, budget)?;
        let step = restate(facts, fact, &factors, budget)?;
        let allowed = if factors.len() < area && draft.objective == Objective::Area {
            2 * size + SPARE_BYTES
        } else if draft.cited.iter().all(|cited| *cited <= Fact::relator(0) || *cited == fact) {
            size
        } else {
            // Other facts may need the same lemmas, which would stay.
            draft.builder.step(fact).map_or(0, bytes)
        };
        if bytes(&step) < allowed {
            draft.replace(fact, step);
            changed = true;
        }
    }
    Ok(changed)
}

/// The bytes of all the steps that a fact rests on, unless one of them is unfit to be flattened.
fn support_bytes(
    draft: &mut Draft,
    fact: Fact,
    facts: &Facts,
    budget: &mut Budget,
) -> Result<Option<usize>, Stop> {
    let mut seen = FxHashSet::from_iter([fact]);
    let mut waiting = vec![fact];
    let mut size = 0;
    while let Some(fact) = waiting.pop() {
        let step = draft.builder.step(fact);
        let own = step.map_or(0, bytes);
        budget.spend(100 + 10 * own as u64)?;
        size += own;
        let word = facts.word(fact);
        let has_root = step.is_none() && !word.is_within(draft.builder.generators());
        if has_root || word.length() > MAX_SPELT.into() {
            return Ok(None);
        }
        waiting.extend(draft.citations(fact).into_iter().filter(|cited| seen.insert(*cited)));
    }
    Ok(Some(size))
}

/// Writes each step as the smaller of triples and a path.
fn restate_steps(draft: &mut Draft, facts: &Facts, budget: &mut Budget) -> Result<bool, Stop> {
    let mut changed = false;
    for fact in draft.builder.derived() {
        let (count, size) = match draft.builder.step(fact) {
            // A power is already smaller than any path.
            Some(step @ Step::Triples(all)) if all.iter().all(|t| t.count.0.bits() <= 2) => {
                (3 * all.len(), bytes(step))
            }
            Some(step @ Step::Path(_, all)) => (all.len(), bytes(step)),
            _ => continue,
        };
        if count.saturating_mul(size) > MAX_EXPANSION {
            continue;
        }
        let factors = facts.factors(fact, MAX_FACTORS, &mut Meter::new(budget));
        let Some(factors) = unless_too_large(factors)? else { continue };
        let step = restate(facts, fact, &factors, budget)?;
        if bytes(&step) < size {
            draft.replace(fact, step);
            changed = true;
        }
    }
    Ok(changed)
}
