//! Drops the steps and definitions that a derivation does not need.

use dehn_format::v2::{Derivation, Step, Word};

/// The derivation of just the cited facts, which are renumbered in place. It serves monoids too.
///
/// Roots stay, since they decide how the statement is read. Other defined letters are renumbered.
pub(super) fn trim<'a>(
    derivation: &Derivation,
    generators: u32,
    relations: u32,
    cited: impl IntoIterator<Item = &'a mut u32>,
) -> Derivation {
    let cited: Vec<&mut u32> = cited.into_iter().collect();
    let fixed_letters = generators as usize + derivation.roots.len();
    let fixed_facts = 1 + relations as usize + derivation.roots.len();
    let definitions: Vec<usize> = (derivation.steps.iter().enumerate())
        .filter_map(|(i, step)| matches!(step, Step::Definition(_)).then_some(fixed_facts + i))
        .collect();

    let mut needed = vec![false; fixed_facts + derivation.steps.len()];
    needed[..fixed_facts].fill(true);
    cited.iter().for_each(|fact| needed[**fact as usize] = true);
    let mut steps = Vec::new();
    for (i, step) in derivation.steps.iter().enumerate().rev() {
        if needed[fixed_facts + i] {
            let mut step = step.clone();
            let (facts, words) = references(&mut step);
            facts.into_iter().for_each(|fact| needed[*fact as usize] = true);
            for (letter, _) in words.into_iter().flatten() {
                if let Some(defined) = (*letter as usize).checked_sub(fixed_letters) {
                    needed[definitions[defined]] = true;
                }
            }
            steps.push(step);
        }
    }
    steps.reverse();

    let new_fact = numbering(needed.iter().copied());
    // A level of a trace may claim billions of letters, so only the defined ones are listed.
    let new_definition = numbering(definitions.iter().map(|&fact| needed[fact]));
    for step in &mut steps {
        let (facts, words) = references(step);
        facts.into_iter().for_each(|fact| *fact = new_fact[*fact as usize]);
        for (letter, _) in words.into_iter().flatten() {
            if let Some(defined) = (*letter as usize).checked_sub(fixed_letters) {
                *letter = fixed_letters as u32 + new_definition[defined];
            }
        }
    }
    cited.into_iter().for_each(|fact| *fact = new_fact[*fact as usize]);
    Derivation { roots: derivation.roots.clone(), steps }
}

/// For each item, how many are kept before it.
pub(super) fn numbering(kept: impl Iterator<Item = bool>) -> Vec<u32> {
    kept.scan(0, |next, keep| Some(std::mem::replace(next, *next + u32::from(keep)))).collect()
}

/// The facts that a step cites, and its words.
pub(crate) fn references(step: &mut Step) -> (Vec<&mut u32>, Vec<&mut Word>) {
    match step {
        Step::Triples(triples) => triples.iter_mut().map(|t| (&mut t.fact, &mut t.word)).unzip(),
        Step::Path(start, path) => (path.iter_mut().map(|r| &mut r.fact).collect(), vec![start]),
        Step::Definition(body) => (Vec::new(), vec![body]),
    }
}
