//! The script of a derivation in a monoid, where each step of a chain names both its contexts.

use super::Derived;
use super::script::{MAX_CITATIONS, MAX_SYLLABLES, Rule, Script};
use crate::export::allowance::Allowance;
use crate::export::calculation::{Calculation, CalculationLimits, ChainStep};
use crate::export::error::Result;
use std::collections::BTreeSet;

const MAX_STEPS: usize = 200_000;

pub(super) fn script(derived: &Derived, allowance: &Allowance) -> Result<Script> {
    let limits = CalculationLimits { steps: MAX_STEPS, syllables: MAX_SYLLABLES, allowance };
    let claims = [(derived.question, derived.conclusion)];
    let calculation = Calculation::new(derived.structure, derived.derivation, &claims, limits)?;
    let equations = &calculation.equations;
    let cited = calculation.proved().flat_map(|equation| &equation.chain).map(|step| step.cited);
    let used = BTreeSet::from_iter(cited.filter(|cited| *cited < calculation.relations));
    let letters = derived.presentation.generators.len() as u32;
    let mut script = Script::new(letters, used.iter().copied().collect());
    // The number of each equation's fact.
    let mut numbers = vec![0; calculation.relations];
    for relation in used {
        let pair = (equations[relation].left.clone(), equations[relation].right.clone());
        numbers[relation] = script.assume(pair, allowance)?;
    }
    for equation in calculation.proved() {
        let cite = |step: &ChainStep| {
            let is_reversed = step.from != equations[step.cited].left;
            let fact = Rule::Fact(numbers[step.cited]).reversed_if(is_reversed);
            Rule::product([Rule::Word(step.prefix.clone()), fact, Rule::Word(step.suffix.clone())])
        };
        let left = &equation.left;
        let mut so_far = None;
        for steps in equation.chain.chunks(MAX_CITATIONS) {
            let reached = steps[steps.len() - 1].after(allowance)?;
            let chain = so_far.map(Rule::Fact).into_iter().chain(steps.iter().map(cite)).collect();
            so_far = Some(script.prove((left.clone(), reached), Rule::Chain(chain), allowance)?);
        }
        let trivial =
            || script.prove((left.clone(), left.clone()), Rule::Word(left.clone()), allowance);
        numbers.push(so_far.map_or_else(trivial, Ok)?);
    }
    Ok(script)
}
