//! Makes an accepted proof smaller, whoever wrote it, and never adds area.

use super::draft::Objective;
use super::polish::polish;
use super::shrink_network::shrink_network;
use super::trim::trim;
use super::trim_trace::{rebuild_trace, retain};
use crate::algebra::{Meter, Word};
use crate::budget::Budget;
use crate::model::reading::Reader;
use crate::problem::Problem;
use dehn_format::v2::{Argument, Chain, Conclusion, Derivation, Proof, Structure};

/// For each relation or axiom, the cost of numbering the facts of a proof.
const TICKS_PER_RELATION: u64 = 10;
/// A level with more letters is only trimmed, since its letters and their inverses need numbers.
const MAX_LEVEL_LETTERS: u32 = 1 << 30;

/// The proof must be one that the checker accepts. The result answers the same questions, and is
/// valid however soon the budget ends.
pub(crate) fn shrink(problem: &Problem, mut proof: Proof, budget: &mut Budget) -> Proof {
    let structure = &problem.structure;
    match (&mut proof.argument, problem.group()) {
        (Argument::Network(network), Some(group)) => {
            let question = |number: &u32| &problem.questions[*number as usize];
            let questions: Vec<_> = proof.questions.iter().map(question).collect();
            shrink_network(group, &questions, network, budget);
        }
        (argument @ Argument::Facts(..), _) => {
            shrink_argument(structure, argument, Objective::Area, budget);
        }
        (argument, _) => shrink_argument(structure, argument, Objective::Bytes, budget),
    }
    proof
}

/// The same for any argument but a network.
pub(super) fn shrink_argument(
    structure: &Structure,
    argument: &mut Argument,
    objective: Objective,
    budget: &mut Budget,
) {
    let relations =
        structure.presentation().map_or(structure.theory().1.len(), |words| words.relations.len());
    if budget.spend(TICKS_PER_RELATION * relations as u64).is_err() {
        return;
    }
    let mut shorten = |derivation: &mut Derivation, cited: Vec<&mut u32>| {
        let Some(presentation) = structure.presentation() else { return };
        let generators = presentation.generators.len() as u32;
        let reader = Reader::new(generators, derivation.roots.iter().map(Word::load).collect());
        let is_polished = matches!(structure, Structure::Group(_)) && !derivation.steps.is_empty();
        let read = || reader.relators_metered(presentation, &mut Meter::new(budget));
        *derivation = match is_polished.then(read) {
            Some(Ok(relators)) => {
                polish(derivation, generators, relators, cited, objective, budget)
            }
            _ => trim(derivation, generators, relations as u32, cited),
        };
    };
    match argument {
        Argument::Facts(derivation, conclusions) => {
            shorten(derivation, conclusions.iter_mut().flat_map(concluded).collect());
        }
        Argument::Rewriting(system) => {
            if let Some((derivation, cited)) = &mut system.facts {
                shorten(derivation, cited.iter_mut().collect());
            }
        }
        Argument::Cosets(table) => {
            shorten(
                &mut table.derivation,
                table.loops.iter_mut().chain([&mut table.power]).collect(),
            );
        }
        Argument::CayleyGraph(graph) => {
            shorten(&mut graph.derivation, graph.pairs.iter_mut().collect());
        }
        Argument::Trace(trace) => rebuild_trace(trace, |level, cited| {
            if level.letters > MAX_LEVEL_LETTERS {
                return trim(&level.derivation, level.letters, 1, cited);
            }
            let relators = vec![Word::load(&level.relator)];
            polish(&level.derivation, level.letters, relators, cited, objective, budget)
        }),
        Argument::Lemmas(chains, instances) => {
            trim_chains(structure, chains, instances.iter_mut().map(|(_, lemma)| lemma).collect());
        }
        Argument::Completion(completion) => {
            if let Some((chains, cited)) = &mut completion.lemmas {
                trim_chains(structure, chains, cited.iter_mut().collect());
            }
        }
        _ => {}
    }
}

/// The numbers of the facts that a conclusion cites.
pub(crate) fn concluded(conclusion: &mut Conclusion) -> Vec<&mut u32> {
    match conclusion {
        Conclusion::Equal(fact) => vec![fact],
        Conclusion::Member(links) => links.iter_mut().map(|(fact, _)| fact).collect(),
    }
}

/// Drops the lemmas of an equational proof that nothing cites.
fn trim_chains(structure: &Structure, chains: &mut Vec<Chain>, cited: Vec<&mut u32>) {
    let Structure::Theory(_, axioms) = structure else { return };
    let axioms = axioms.len();
    let mut needed = vec![false; axioms + chains.len()];
    cited.iter().for_each(|lemma| needed[**lemma as usize] = true);
    for (number, (_, replacements)) in chains.iter().enumerate().rev() {
        if needed[axioms + number] {
            replacements.iter().for_each(|replacement| needed[replacement.lemma as usize] = true);
        }
    }
    let renumbered = retain(chains, &needed[axioms..]);
    let in_chains = chains.iter_mut().flat_map(|(_, all)| all).map(|step| &mut step.lemma);
    for lemma in in_chains.chain(cited).filter(|lemma| **lemma as usize >= axioms) {
        *lemma = axioms as u32 + renumbered[*lemma as usize - axioms];
    }
}
