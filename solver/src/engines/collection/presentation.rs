//! A polycyclic presentation whose every relation is proved from the given ones.

use super::conjugates::Derivation;
use super::consistency;
use super::outline::Outline;
use crate::algebra::polycyclic::{Factor, PolycyclicGroup};
use crate::algebra::{Generator, Letter, Word};
use crate::budget::{Budget, Stop};
use crate::model::WordPresentation;
use crate::proof::collector::{Collector, PowerRule, Rewritten, Rules};
use crate::proof::{Builder, Consequence, Fact};
use num_traits::Signed;

/// A word that is 1: its source is the empty word.
pub(super) type Relator = Rewritten;

/// The relator with its first `place` syllables moved to the end.
pub(super) fn rotated(relator: &Relator, place: usize) -> Relator {
    let moved: Word = relator.word.syllables()[..place].iter().cloned().collect();
    conjugated(relator.clone(), &moved)
}

/// by⁻¹ · relator · by
fn conjugated(Rewritten { word, proof }: Relator, by: &Word) -> Relator {
    let back = by.inverse();
    Rewritten { word: word.left_conjugate(&back), proof: proof.left_conjugate(&back) }
}

/// The rule for the first letter of a relator, which comes before all of its others.
pub(super) fn power_rule(relator: &Relator) -> Option<(Generator, PowerRule)> {
    let ((letter, exponent), rest) = relator.word.syllables().split_first()?;
    let word = rest.iter().cloned().collect::<Word>().inverse();
    let value = Rewritten { word, proof: relator.proof.clone().inverse() };
    let value = value.inverse_if(exponent.is_negative());
    Some((*letter, PowerRule { order: exponent.abs(), value }))
}

pub(super) struct ProvedPresentation {
    builder: Builder,
    rules: Rules,
    /// The given relators and the definitions.
    relators: Vec<Relator>,
    /// The same rules without proofs. The group is this one, if they are consistent.
    pub(super) group: PolycyclicGroup,
    /// Whether they are known to be.
    pub(super) is_consistent: bool,
    generators: u32,
    bytes: usize,
}

impl ProvedPresentation {
    pub(super) fn derive(
        given: &WordPresentation,
        outline: &Outline,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let builder = Builder::new(given.generators, given.relations.len(), &given.roots);
        let mut collector = Collector::new(builder, Rules::new(outline.series.clone()), budget);
        let relators = prove_relators(&mut collector, given, outline)?;
        let mut is_used = vec![false; relators.len()];
        for (relator, is_used) in relators.iter().zip(&mut is_used) {
            *is_used = set_power(&mut collector, relator);
        }
        Derivation::run(&mut collector, &relators, &mut is_used)?;
        let unused = relators.iter().zip(is_used).filter(|(_, is_used)| !is_used);
        consistency::impose(&mut collector, unused.map(|(relator, _)| relator.clone()).collect())?;
        Ok(ProvedPresentation::new(collector, relators, false))
    }

    /// The consistent presentation that this one refines to.
    pub(super) fn refined(&self, budget: &mut Budget) -> Result<Self, Stop> {
        self.collecting(budget, |mut collector| {
            consistency::refine(&mut collector, &self.relators)?;
            Ok(ProvedPresentation::new(collector, self.relators.clone(), true))
        })
    }

    fn new(collector: Collector, relators: Vec<Relator>, is_consistent: bool) -> Self {
        let Collector { builder, rules, meter, .. } = collector;
        let generators = builder.generators();
        let group = without_proofs(&rules, generators);
        let bytes = 2 * meter.kept_bytes();
        ProvedPresentation { builder, rules, relators, group, is_consistent, generators, bytes }
    }

    /// Runs the work with a collector of its own, whose lemmas no other work has to carry.
    pub(super) fn collecting<T>(
        &self,
        budget: &mut Budget,
        work: impl FnOnce(Collector) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        budget.spend(self.bytes as u64 / 4)?;
        budget.holding(2 * self.bytes, |budget| {
            work(Collector::new(self.builder.clone(), self.rules.clone(), budget))
        })
    }

    /// The normal form of a word in the generators and these roots.
    pub(super) fn value(
        &self,
        word: &Word,
        roots: &[Word],
        budget: &mut Budget,
    ) -> Result<Word, Stop> {
        if word.is_within(self.generators) {
            return self.group.collect(&in_places(&self.rules, word), budget);
        }
        let image = |generator| in_places(&self.rules, &Word::generator(generator));
        let mut values: Vec<Word> = Generator::first(self.generators).map(image).collect();
        for body in roots {
            values.push(self.group.product(body, &values, budget)?);
        }
        self.group.product(word, &values, budget)
    }
}

/// The outline's relators and definitions, in cyclic form.
fn prove_relators(
    collector: &mut Collector,
    given: &WordPresentation,
    outline: &Outline,
) -> Result<Vec<Relator>, Stop> {
    let Collector { builder, meter, .. } = collector;
    let relator = |word, proof: Consequence| Rewritten { word, proof: proof.inverse() };
    let mut relators = Vec::new();
    for (body, word) in outline.definitions.bodies().zip(outline.definitions.relators()) {
        relators.push(relator(word, Consequence::of(builder.define(body).1)));
    }
    for (place, (written, respelt)) in given.relators().zip(&outline.relators).enumerate() {
        let mut proof = Consequence::of(Fact::relator(place));
        if *written != **respelt {
            // Both are the same word once their defined letters are written out.
            let (_, unfolding) = builder.unfold(written, given.generators, meter)?;
            let (_, folding) = builder.unfold(respelt, given.generators, meter)?;
            proof = builder.product([&folding.inverse(), &unfolding, &proof], meter)?;
        }
        relators.push(relator(respelt.clone().into_owned(), proof));
    }
    for relator in &mut relators {
        meter.keep(&relator.word)?;
        let conjugator = relator.word.cyclic_form().0;
        if !conjugator.is_one() {
            *relator = conjugated(std::mem::take(relator), &conjugator);
        }
    }
    Ok(relators)
}

/// Makes a rule of the relator, if it is the first to have its earliest letter in just one syllable.
fn set_power(collector: &mut Collector, relator: &Relator) -> bool {
    let rules = &collector.rules;
    let places = || relator.word.syllables().iter().map(|(letter, _)| rules.place(*letter));
    let Some(Some(earliest)) = places().min() else { return false };
    let mut found = places().enumerate().filter(|(_, place)| *place == Some(earliest));
    let (Some((syllable, _)), None) = (found.next(), found.next()) else { return false };
    let rule = power_rule(&rotated(relator, syllable));
    let Some((letter, rule)) = rule.filter(|(letter, _)| rules.power(*letter).is_none()) else {
        return false;
    };
    collector.set_power(letter, rule);
    true
}

/// The word with each letter numbered by its place in the series.
fn in_places(rules: &Rules, word: &Word) -> Word {
    word.rename(|letter| Generator::at(rules.place(letter).unwrap_or_default()))
}

fn without_proofs(rules: &Rules, generators: u32) -> PolycyclicGroup {
    let factor = |(place, letter): (usize, &Generator)| {
        let conjugates = |by: Letter| {
            let later = rules.series().iter().enumerate().skip(place + 1);
            let rule = |(place, letter): (usize, &Generator)| {
                Some((Generator::at(place), in_places(rules, &rules.conjugate(*letter, by)?.word)))
            };
            later.filter_map(rule).collect()
        };
        let rule = rules.power(*letter);
        Factor {
            order: rule.map(|rule| rule.order.clone()).unwrap_or_default(),
            power: rule.map(|rule| in_places(rules, &rule.value.word)).unwrap_or_default(),
            conjugates: letter.letters().map(conjugates),
        }
    };
    let image = |generator| in_places(rules, &Word::generator(generator));
    let images = Generator::first(generators).map(image).collect();
    PolycyclicGroup::new(rules.series().iter().enumerate().map(factor).collect(), images)
}
