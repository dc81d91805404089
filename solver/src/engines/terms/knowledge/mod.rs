//! What is known of some axioms: models, convergent systems, and consequences.
//!
//! A few of these settle nearly every goal, each in microseconds.

mod consequences;
mod dictionary;

#[cfg(test)]
mod tests;

use super::models::{self, Constraint, Scratch, Specification, Tables};
use super::system::{TermSystem, restated};
use super::term::{self, FlatTerm};
use crate::budget::{Budget, Stop};
use crate::options::Method;
use consequences::Consequences;
use dehn_format::v2::{Argument, Equation, Model, Node, Symbol};
use dictionary::{Dictionary, KeptTheory};

const MAX_MODELS: usize = 200;
const MAX_SYSTEMS: usize = 4;
/// The most ticks for the normal forms of one goal.
const REWRITING_TICKS: u64 = 1_000_000;
/// How many values of a goal's constants are tried in each model: at first, and before giving up.
const WITNESS_TRIES: [usize; 2] = [32, 4096];
/// A model in which the axioms have more instances is slow to check, as a system is.
const FEW_INSTANCES: usize = 1000;
/// What the completion gets for a goal that nothing settles: before a search for a model, and after.
const GROWTH_TICKS: [u64; 2] = [100_000, 1_000_000];

pub(crate) struct TheoryKnowledge {
    theory: KeptTheory,
    axioms: Vec<[FlatTerm; 2]>,
    /// The most variables in an axiom.
    variables: u32,
    /// The smallest first.
    models: Vec<Tables>,
    systems: Vec<TermSystem>,
    consequences: Consequences,
    /// How many answers that are slow to check it has given since it last found a tiny model.
    slow_answers: u64,
}

/// One question's goals, in the kept theory's symbols.
struct Goals<'a> {
    dictionary: &'a Dictionary,
    sides: &'a [[FlatTerm; 2]],
    constraints: Vec<Constraint<'a>>,
    witnesses: Vec<usize>,
    scratch: Scratch,
}

/// How the knowledge reads a problem that it is about.
pub(crate) struct TheoryReading(Dictionary);

impl TheoryKnowledge {
    /// Nothing is known yet. Some theories cannot be kept.
    pub(crate) fn new(
        symbols: &[Symbol],
        axioms: &[Equation],
        budget: &mut Budget,
    ) -> Option<Self> {
        let theory = Dictionary::new(symbols, axioms)?.keep(symbols, axioms);
        let consequences = Consequences::new(&theory, budget).ok()?;
        let axioms = theory.axioms.iter().map(|axiom| term::from_equation(axiom, &theory.arities));
        let axioms: Vec<_> = axioms.collect::<Result<_, _>>().ok()?;
        let variables = axioms.iter().flatten().map(|side| term::variable_bound(side) as u32).max();
        Some(TheoryKnowledge {
            theory,
            axioms,
            variables: variables.unwrap_or(0),
            models: Vec::new(),
            systems: Vec::new(),
            consequences,
            slow_answers: 0,
        })
    }

    /// Nothing, unless these are its axioms under some names.
    pub(crate) fn read(&self, symbols: &[Symbol], axioms: &[Equation]) -> Option<TheoryReading> {
        let dictionary = Dictionary::new(symbols, axioms)?;
        dictionary.leads_to(&self.theory, symbols, axioms).then_some(TheoryReading(dictionary))
    }

    pub(crate) fn bytes(&self) -> usize {
        let models: usize = self.models.iter().map(Tables::bytes).sum();
        let systems: usize = self.systems.iter().map(TermSystem::bytes).sum();
        models + systems + self.consequences.bytes()
    }

    /// Keeps a refutation that the checker has accepted.
    pub(crate) fn learn(&mut self, TheoryReading(dictionary): &TheoryReading, argument: &Argument) {
        let (new_arities, completion) = match argument {
            Argument::Model(Model { size, tables }) => {
                let axiomatic = dictionary.outer[..dictionary.axiomatic].iter();
                let tables = axiomatic.map(|&symbol| tables[symbol as usize].as_slice());
                let all = tables.chain(std::iter::repeat(&[0][..])).take(self.theory.arities.len());
                return Tables::of_model(*size, all).map_or((), |tables| self.keep(tables));
            }
            Argument::Completion(completion) => (&[][..], completion),
            Argument::ExtendedCompletion(arities, completion) => (&arities[..], completion),
            _ => return,
        };
        // A system whose rules have a constant of the goal serves no other goal.
        let (own, all) = (dictionary.inner.len(), self.theory.arities.len());
        let axiomatic = dictionary.outer[..dictionary.axiomatic].iter().map(|&s| Some(s as usize));
        let kept = axiomatic.chain(std::iter::repeat(None)).take(all);
        let sources = Vec::from_iter(kept.chain((own..own + new_arities.len()).map(Some)));
        if self.systems.len() < MAX_SYSTEMS
            && let Some(completion) = restated(completion, &sources)
        {
            let arities = [&self.theory.arities, new_arities].concat();
            self.systems.extend(TermSystem::new(arities, all, completion));
        }
    }

    fn keep(&mut self, tables: Tables) {
        let place = self.models.partition_point(|other| other.size <= tables.size);
        self.models.insert(place, tables);
        self.models.truncate(MAX_MODELS);
    }

    /// An argument for or against the goals, from what is known and about a millisecond of search.
    pub(crate) fn answer(
        &mut self,
        TheoryReading(dictionary): &TheoryReading,
        goals: &[Equation],
        budget: &mut Budget,
    ) -> Result<Option<(Method, Argument)>, Stop> {
        let sides = self.inwards(dictionary, goals)?;
        let arities = &self.theory.arities;
        let constraints = Vec::from_iter(sides.iter().map(|s| Constraint::new(s, false, arities)));
        let witnesses = Vec::from_iter(dictionary.axiomatic..dictionary.outer.len());
        let scratch = Scratch::new(&constraints);
        let goals = &mut Goals { dictionary, sides: &sides, constraints, witnesses, scratch };
        let by_model = |argument| Ok(Some((Method::Sat, argument)));
        let by_rules = |argument| Ok(Some((Method::Rewriting, argument)));

        let is_quick = |model: &Tables| model.size.saturating_pow(self.variables) <= FEW_INSTANCES;
        let quick = self.models.partition_point(is_quick);
        if let Some(argument) = refute(&mut self.models[..quick], goals, WITNESS_TRIES[0], budget)?
        {
            return by_model(argument);
        }
        if let Some(argument) = self.prove_read(dictionary, &sides, budget)? {
            return by_rules(argument);
        }
        if let Some(argument) = refute(&mut self.models[..quick], goals, WITNESS_TRIES[1], budget)?
        {
            return by_model(argument);
        }
        if let Some(slow) = self.refute_slowly(quick, goals, budget)? {
            // A tiny model would be quicker to check, for this goal and for later ones.
            self.slow_answers += 1;
            let is_due = self.slow_answers.is_power_of_two();
            let tiny = is_due.then(|| self.seek_model(goals, FEW_INSTANCES, budget)).transpose()?;
            return tiny.flatten().map_or(Ok(Some(slow)), by_model);
        }
        for (round, ticks) in GROWTH_TICKS.into_iter().enumerate() {
            self.consequences.grow(ticks, budget)?;
            if let Some(argument) = self.prove_read(dictionary, &sides, budget)? {
                return by_rules(argument);
            }
            if round == 0
                && let Some(argument) = self.seek_model(goals, usize::MAX, budget)?
            {
                return by_model(argument);
            }
        }
        Ok(None)
    }

    /// Goes on with the completion for about that many ticks. Is there more to do?
    pub(crate) fn grow(&mut self, ticks: u64, budget: &mut Budget) -> Result<bool, Stop> {
        self.consequences.grow(ticks, budget)?;
        Ok(self.consequences.can_grow())
    }

    /// A proof of one of the goals from the consequences so far.
    pub(crate) fn prove(
        &mut self,
        TheoryReading(dictionary): &TheoryReading,
        goals: &[Equation],
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        self.prove_read(dictionary, &self.inwards(dictionary, goals)?, budget)
    }

    fn inwards(
        &self,
        dictionary: &Dictionary,
        goals: &[Equation],
    ) -> Result<Vec<[FlatTerm; 2]>, Stop> {
        goals
            .iter()
            .map(|goal| term::from_equation(&dictionary.inwards(goal), &self.theory.arities))
            .collect()
    }

    fn prove_read(
        &mut self,
        dictionary: &Dictionary,
        goals: &[[FlatTerm; 2]],
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        // A proof stays one with any constant in place of one that no axiom has.
        let mut constants = dictionary.outer.iter().zip(&self.theory.arities);
        let Some((&filler, _)) = constants.find(|(_, arity)| **arity == 0) else { return Ok(None) };
        for (goal, number) in goals.iter().zip(0..) {
            if let Some((mut chains, lemma)) = self.consequences.prove(goal, budget)? {
                for (start, steps) in &mut chains {
                    let terms = steps.iter_mut().flat_map(|step| &mut step.values).chain([start]);
                    terms.for_each(|term| dictionary.outwards(term, Node::Symbol(filler)));
                }
                return Ok(Some(Argument::Lemmas(chains, vec![(number, lemma)])));
            }
        }
        Ok(None)
    }

    /// By a system, or by a model from this one on.
    fn refute_slowly(
        &mut self,
        first_model: usize,
        goals: &mut Goals,
        budget: &mut Budget,
    ) -> Result<Option<(Method, Argument)>, Stop> {
        for system in &mut self.systems {
            let symbols = goals.dictionary.inner.iter().map(|&symbol| symbol as usize);
            if system.separates(goals.sides, REWRITING_TICKS, budget)?
                && let Some(argument) = system.argument(symbols)
            {
                return Ok(Some((Method::Rewriting, argument)));
            }
        }
        for tries in WITNESS_TRIES {
            if let Some(argument) = refute(&mut self.models[first_model..], goals, tries, budget)? {
                return Ok(Some((Method::Sat, argument)));
            }
        }
        Ok(None)
    }

    /// A brief search for a tiny model, in which an axiom has at most that many instances.
    fn seek_model(
        &mut self,
        goals: &Goals,
        instances: usize,
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        let arities = &self.theory.arities[..goals.dictionary.outer.len()];
        let specification = Specification::new(arities, &self.axioms, goals.sides);
        let Ok(tables) = models::smallest(&specification, budget)? else { return Ok(None) };
        if tables.size.saturating_pow(self.variables) > instances {
            return Ok(None);
        }
        let argument = model_argument(&tables, goals.dictionary);
        self.keep(tables.with_constants(self.theory.arities.len() - arities.len()));
        self.slow_answers = 0;
        Ok(Some(argument))
    }
}

/// The first of the models in which the goals fail, at one of that many values of their constants.
fn refute(
    models: &mut [Tables],
    Goals { dictionary, constraints, witnesses, scratch, .. }: &mut Goals,
    tries: usize,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    for tables in models {
        if models::choose_witnesses(constraints, witnesses, tables, tries, scratch, budget)? {
            return Ok(Some(model_argument(tables, dictionary)));
        }
    }
    Ok(None)
}

fn model_argument(tables: &Tables, dictionary: &Dictionary) -> Argument {
    Argument::Model(tables.model_of(dictionary.inner.iter().map(|&symbol| symbol as usize)))
}
