//! The one builder of derivations, for groups and monoids. It alone numbers facts and defined
//! letters.
//!
//! It evaluates nothing, since an engine knows each word by construction. `Facts` is a builder that
//! also evaluates.

use super::trim::trim;
use super::{Consequence, Fact, Triple, concluded};
use crate::algebra::{Generator, Word};
use dehn_format::v2::{Argument, Conclusion, Derivation, Rewrite, Step};
use num_bigint::BigUint;
use num_traits::One;
use rustc_hash::FxHashMap;

#[derive(Clone, Debug)]
pub(crate) struct Builder {
    generators: u32,
    relations: usize,
    derivation: Derivation,
    /// The body and the fact of each defined letter, the roots first.
    definitions: Vec<(Word, Fact)>,
    /// The consequences that have been made facts.
    named: FxHashMap<Consequence, Fact>,
}

impl Builder {
    /// For a presentation with that many generators and relations, which is read with these roots.
    pub(crate) fn new(generators: u32, relations: usize, roots: &[Word]) -> Builder {
        let facts = (1 + relations..).map(Fact::at);
        Builder {
            generators,
            relations,
            derivation: Derivation {
                roots: roots.iter().map(Word::store).collect(),
                steps: vec![],
            },
            definitions: roots.iter().cloned().zip(facts).collect(),
            named: FxHashMap::default(),
        }
    }

    /// Goes on from a derivation for such a presentation.
    pub(crate) fn resume(generators: u32, relations: usize, derivation: Derivation) -> Builder {
        let roots: Vec<Word> = derivation.roots.iter().map(Word::load).collect();
        let mut builder = Builder::new(generators, relations, &roots);
        for step in derivation.steps {
            builder.push(step);
        }
        builder
    }

    /// Those of the presentation. The defined letters follow them.
    pub(crate) fn generators(&self) -> u32 {
        self.generators
    }

    /// All the steps, whether needed or not.
    pub(crate) fn derivation(&self) -> &Derivation {
        &self.derivation
    }

    pub(crate) fn into_derivation(self) -> Derivation {
        self.derivation
    }

    /// The derivation of just the cited facts, which are renumbered in place.
    pub(crate) fn trimmed<'a>(&self, cited: impl IntoIterator<Item = &'a mut Fact>) -> Derivation {
        let cited: Vec<&mut Fact> = cited.into_iter().collect();
        let mut numbers: Vec<u32> = cited.iter().map(|fact| fact.number()).collect();
        let trimmed = self.trimmed_for(&mut numbers);
        cited.into_iter().zip(numbers).for_each(|(fact, number)| *fact = Fact::new(number));
        trimmed
    }

    /// The same, for facts as a certificate cites them.
    pub(crate) fn trimmed_for<'a>(
        &self,
        cited: impl IntoIterator<Item = &'a mut u32>,
    ) -> Derivation {
        trim(&self.derivation, self.generators, self.relations as u32, cited)
    }

    /// The argument with these conclusions, and only the steps that they need.
    pub(crate) fn argument(&self, mut conclusions: Vec<Conclusion>) -> Argument {
        let derivation = self.trimmed_for(conclusions.iter_mut().flat_map(concluded));
        Argument::Facts(derivation, conclusions)
    }

    /// How many facts there are, the empty one included.
    pub(crate) fn count(&self) -> usize {
        self.given() + self.derivation.steps.len()
    }

    /// The facts that steps give.
    pub(crate) fn derived(&self) -> impl DoubleEndedIterator<Item = Fact> + use<> {
        (self.given()..self.count()).map(Fact::at)
    }

    /// The step that made a fact, unless it is the empty word, a relation or a root.
    pub(crate) fn step(&self, fact: Fact) -> Option<&Step> {
        self.derivation.steps.get(fact.index().checked_sub(self.given())?)
    }

    /// For a root or defined letter d, its body and the fact d⁻¹ · body.
    pub(crate) fn definition(&self, letter: Generator) -> Option<(&Word, Fact)> {
        let (body, fact) = self.definitions.get(letter.beyond(self.generators)?)?;
        Some((body, *fact))
    }

    /// A new letter d, and the fact d⁻¹ · body.
    pub(crate) fn define(&mut self, body: &Word) -> (Generator, Fact) {
        (self.next_letter(), self.push(Step::Definition(body.store())))
    }

    /// In a group, the fact ∏ (gᵢ rᵢ)^nᵢ · (∏ gᵢ^nᵢ)⁻¹. A lone fact is its own product.
    pub(crate) fn triples(&mut self, triples: &[Triple]) -> Fact {
        match triples {
            [] => Fact::EMPTY,
            [Triple { word, count, fact, inverse: false }] if word.is_one() && count.is_one() => {
                *fact
            }
            _ => self.push(Step::Triples(triples.iter().map(Triple::store).collect())),
        }
    }

    /// The fact of a rewrite path: start · end⁻¹ in a group, and (start, end) in a monoid.
    pub(crate) fn path(&mut self, start: &Word, rewrites: Vec<Rewrite>) -> Fact {
        self.push(Step::Path(start.store(), rewrites))
    }

    /// A fact that is exactly this consequence.
    pub(crate) fn fact(&mut self, consequence: &Consequence) -> Fact {
        let Consequence { by, fact, inverse } = consequence;
        if consequence.is_empty() || (by.is_one() && !inverse) {
            return *fact;
        }
        if let Some(fact) = self.named.get(consequence) {
            return *fact;
        }
        let fact = self.triples(&[Triple::once(by.clone(), *fact, *inverse)]);
        self.named.insert(consequence.clone(), fact);
        fact
    }

    /// For each fact, how many relations it uses once its lemmas are expanded.
    pub(crate) fn areas(&self) -> Vec<BigUint> {
        let mut areas = vec![BigUint::ZERO; self.given()];
        Fact::relators(self.relations).for_each(|fact| areas[fact] = BigUint::one());
        for step in &self.derivation.steps {
            areas.push(area(step, &areas));
        }
        areas
    }

    /// Adds a step as it is, even one that says nothing new.
    pub(super) fn push(&mut self, step: Step) -> Fact {
        let fact = Fact::at(self.count());
        if let Step::Definition(body) = &step {
            self.definitions.push((Word::load(body), fact));
        }
        self.derivation.steps.push(step);
        fact
    }

    /// The steps, which may be replaced by others of the same facts. Definitions must stay.
    pub(super) fn steps_mut(&mut self) -> &mut [Step] {
        &mut self.derivation.steps
    }

    pub(super) fn step_mut(&mut self, fact: Fact) -> Option<&mut Step> {
        let place = fact.index().checked_sub(self.given())?;
        self.derivation.steps.get_mut(place)
    }

    /// The letter that the next definition will get.
    pub(super) fn next_letter(&self) -> Generator {
        Generator::at(self.generators as usize + self.definitions.len())
    }

    /// How many facts need no step.
    fn given(&self) -> usize {
        1 + self.relations + self.derivation.roots.len()
    }
}

/// The area of a step, given those of the earlier facts.
pub(super) fn area(step: &Step, areas: &[BigUint]) -> BigUint {
    match step {
        Step::Triples(triples) => {
            triples.iter().map(|t| t.count.0.magnitude() * &areas[Fact::new(t.fact)]).sum()
        }
        Step::Path(_, rewrites) => rewrites.iter().map(|r| &areas[Fact::new(r.fact)]).sum(),
        Step::Definition(_) => BigUint::ZERO,
    }
}
