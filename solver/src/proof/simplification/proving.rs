//! Proves that a transcript's moves are isomorphisms.
//!
//! A derivation in the first group follows the moves, with a defined letter for each new generator.
//! One in the last group follows them backwards. Only at the end are words written out in the
//! generators, and where those would be long, a group from halfway is put in between.

use super::transcript::{Change, Definition, Rewriting, Step};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::proof::{
    Builder, Consequence, Fact, GroupId, Isomorphism, NetworkBuilder, Replacement, Tietze,
};
use dehn_format::v2::Presentation;
use itertools::{Either, Itertools};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The ticks in which the maps of one isomorphism must be written out and applied to the relators,
/// and some more for each step and for each syllable of the two presentations.
const MAP_TICKS: u64 = 6_000_000;
const MAP_TICKS_PER_ITEM: u64 = 1_500;

/// A presentation of the network, in the transcript's numbers.
#[derive(Clone)]
pub(super) struct Station {
    pub(super) generators: Vec<Generator>,
    pub(super) relators: Vec<(usize, Rc<Word>)>,
}

impl Station {
    fn after(&self, steps: &[Step]) -> Station {
        let mut generators: BTreeSet<_> = self.generators.iter().copied().collect();
        let mut relators: BTreeMap<_, _> = self.relators.iter().cloned().collect();
        for step in steps {
            match step {
                Step::Add(Definition { generator, relator, word }) => {
                    generators.insert(*generator);
                    relators.insert(*relator, Rc::clone(word));
                }
                Step::Remove(Definition { generator, relator, .. }) => {
                    generators.remove(generator);
                    relators.remove(relator);
                }
                Step::Rewrite(Rewriting { relator, new, .. }) => {
                    relators.insert(*relator, Rc::clone(new));
                }
            }
        }
        relators.retain(|_, word| !word.is_one());
        Station { generators: Vec::from_iter(generators), relators: Vec::from_iter(relators) }
    }

    /// The network's number for each generator.
    fn numbers(&self) -> FxHashMap<Generator, Generator> {
        self.generators.iter().copied().zip(Generator::after(0)).collect()
    }

    /// The relators, with the generators numbered as in the network.
    pub(super) fn words(&self) -> Vec<Word> {
        let numbers = self.numbers();
        self.relators.iter().map(|(_, word)| word.rename(|x| numbers[&x])).collect()
    }

    fn size(&self) -> usize {
        self.generators.len() + self.relators.iter().map(|(_, word)| word.size()).sum::<usize>()
    }

    fn presentation(&self) -> Presentation {
        Presentation {
            generators: self.generators.iter().map(|x| format!("t{}", x.number() + 1)).collect(),
            relations: self.words().iter().map(|word| (word.expression(), None)).collect(),
        }
    }
}

/// Some steps, in one direction, and the presentations at their ends.
#[derive(Clone, Copy)]
struct Leg<'a> {
    from: &'a Station,
    to: &'a Station,
    steps: &'a [Step],
    is_backwards: bool,
}

/// Joins the groups of the network that have the first presentation and the last.
pub(super) fn prove(
    network: &mut NetworkBuilder,
    (mut group, mut from): (GroupId, Station),
    mut steps: &[Step],
    (target, last): (GroupId, &Station),
    budget: &mut Budget,
) -> Result<(), Stop> {
    let mut span = steps.len();
    loop {
        let (now, later) = steps.split_at(span.min(steps.len()));
        budget.spend(200 * (now.len() + from.size()) as u64)?;
        let to = if later.is_empty() { last.clone() } else { from.after(now) };
        let forth = Leg { from: &from, to: &to, steps: now, is_backwards: false };
        let back = Leg { from: &to, to: &from, steps: now, is_backwards: true };
        if now.len() > 1 && !has_short_maps([forth, back], budget)? {
            span = now.len() / 2;
            continue;
        }
        let next = if later.is_empty() { target } else { network.group(to.presentation()) };
        let back_images = forth.prove(network, group, budget)?;
        let images = back.prove(network, next, budget)?;
        network.isomorphism([group, next], &Isomorphism([images, back_images]));
        if later.is_empty() {
            return Ok(());
        }
        (group, from, steps, span) = (next, to, later, 2 * now.len());
    }
}

/// Whether all that an isomorphism has to prove is short enough to write out.
fn has_short_maps(legs: [Leg; 2], budget: &mut Budget) -> Result<bool, Stop> {
    let items = legs[0].steps.len() + legs[0].from.size() + legs[0].to.size();
    let attempt = budget.within(MAP_TICKS + MAP_TICKS_PER_ITEM * items as u64, |budget| {
        let meter = &mut Meter::new(budget);
        let meanings = [legs[0].meanings(meter)?, legs[1].meanings(meter)?];
        for (leg, (own, other)) in legs.iter().zip(meanings.iter().circular_tuple_windows()) {
            let relators = leg.to.relators.iter().map(|(_, word)| &**word);
            for word in relators.chain(leg.from.generators.iter().filter_map(|x| other.get(x))) {
                meter.substitute(word, |x| own.get(&x))?;
            }
        }
        Ok(())
    });
    match attempt {
        Err(Stop::TooLong | Stop::Memory) => Ok(false),
        attempt => Ok(attempt?.is_some()),
    }
}

impl Leg<'_> {
    fn steps(&self) -> impl Iterator<Item = &Step> {
        let steps = self.steps.iter();
        if self.is_backwards { Either::Left(steps.rev()) } else { Either::Right(steps) }
    }

    fn adds(&self, step: &Step) -> bool {
        matches!(step, Step::Add(_)) != self.is_backwards
    }

    /// Each generator that comes on the way, in those of the start.
    fn meanings(&self, meter: &mut Meter) -> Result<FxHashMap<Generator, Word>, Stop> {
        let mut meanings = FxHashMap::default();
        for step in self.steps().filter(|step| self.adds(step)) {
            if let Step::Add(definition) | Step::Remove(definition) = step {
                let meaning = meter.substitute(&definition.value(), |x| meanings.get(&x))?;
                meter.keep(&meaning)?;
                meanings.insert(definition.generator, meaning);
            }
        }
        Ok(meanings)
    }

    /// Shows what V3 and J2 need of the group at the start, and gives the end's generators in it.
    fn prove(
        &self,
        network: &mut NetworkBuilder,
        group: GroupId,
        budget: &mut Budget,
    ) -> Result<Vec<Word>, Stop> {
        let meter = &mut Meter::new(budget);
        let generators = self.from.generators.len() as u32;
        let given = Fact::relators(self.from.relators.len()).map(Consequence::of);
        let mut follower = Follower {
            builder: Builder::new(generators, self.from.relators.len(), &[]),
            letters: self.from.numbers(),
            proofs: self.from.relators.iter().map(|(place, _)| *place).zip(given).collect(),
            added: Vec::new(),
            removed: Vec::new(),
        };
        for step in self.steps() {
            match step {
                Step::Rewrite(rewriting) => {
                    follower.rewrite(rewriting, self.is_backwards, meter)?
                }
                Step::Add(it) | Step::Remove(it) if self.adds(step) => follower.add(it, meter)?,
                Step::Add(it) | Step::Remove(it) => follower.remove(it, meter)?,
            }
        }
        let mut unfolding = Tietze::of_rules(follower.added.drain(..).rev());
        let mut folding = Tietze::of_rules(follower.removed.drain(..));
        let mut trivial = Vec::new();
        for (relator, word) in &self.to.relators {
            let (word, proof) = (follower.spell(word), follower.take(*relator));
            let (word, rewriting) = unfolding.rewrite(&mut follower.builder, &word, meter)?;
            trivial.push((word, follower.builder.product([&rewriting, &proof], meter)?));
        }
        let Follower { mut builder, letters, .. } = follower;
        for generator in Generator::first(generators).map(Word::generator) {
            let (image, there) = folding.rewrite(&mut builder, &generator, meter)?;
            let (returned, back) = unfolding.rewrite(&mut builder, &image, meter)?;
            let (inverse, proof) = (generator.inverse(), builder.product([&back, &there], meter)?);
            trivial.push((&inverse * &returned, proof.left_conjugate(&inverse)));
        }
        let ends = self.to.generators.iter().map(|x| Word::generator(letters[x]));
        let images = ends.map(|x| Ok(unfolding.rewrite(&mut builder, &x, meter)?.0)).collect();
        trivial.retain(|(word, _)| !word.is_one());
        network.consequences(group, builder, trivial)?;
        images
    }
}

/// A derivation that has a fact for each relator of the moment.
struct Follower {
    builder: Builder,
    /// The derivation's letter for each generator so far.
    letters: FxHashMap<Generator, Generator>,
    /// Exactly each relator.
    proofs: FxHashMap<usize, Consequence>,
    /// In order, each letter that came or went, and its value in those of that moment.
    added: Vec<(Generator, Replacement)>,
    removed: Vec<(Generator, Replacement)>,
}

impl Follower {
    fn spell(&self, word: &Word) -> Word {
        word.rename(|generator| self.letters[&generator])
    }

    fn take(&mut self, relator: usize) -> Consequence {
        self.proofs.remove(&relator).unwrap_or_default()
    }

    fn add(&mut self, definition: &Definition, meter: &mut Meter) -> Result<(), Stop> {
        let image = self.spell(&definition.value());
        meter.keep(&image)?;
        let (letter, fact) = self.builder.define(&image);
        self.letters.insert(definition.generator, letter);
        // The relator is u·g⁻¹·v where the fact is g⁻¹·v·u, or u·g·v where it is (v·u·g)⁻¹.
        let (syllables, place) = (definition.word.syllables(), definition.place());
        let inverse = syllables[place].1.is_positive();
        let by = self.spell(&syllables[..place + usize::from(inverse)].iter().cloned().collect());
        self.proofs.insert(definition.relator, Consequence::new(by, fact, inverse));
        let rule = Replacement { exponent: BigInt::one(), image, proof: Consequence::of(fact) };
        self.added.push((letter, rule));
        Ok(())
    }

    fn remove(&mut self, definition: &Definition, meter: &mut Meter) -> Result<(), Stop> {
        let word = self.spell(&definition.word);
        meter.keep(&word)?;
        let rule = Replacement::solve(&word, self.take(definition.relator), definition.place());
        self.removed.push((self.letters[&definition.generator], rule));
        Ok(())
    }

    fn rewrite(
        &mut self,
        step: &Rewriting,
        backwards: bool,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let known = self.take(step.relator);
        if if backwards { &step.old } else { &step.new }.is_one() {
            return Ok(());
        }
        meter.pass(&step.old)?;
        let proof_of = |tool| self.proofs.get(tool).cloned().unwrap_or_default();
        let factor = match &step.change {
            Change::Keep | Change::Invert => Consequence::default(),
            Change::Multiply { tool, by, inverse } => {
                proof_of(tool).inverse_if(*inverse).left_conjugate(&self.spell(by))
            }
            Change::Replace { tool, word, place } => {
                let word = self.spell(word);
                let rule = Replacement::solve(&word, proof_of(tool), *place);
                let only = |x| (x == word.syllables()[*place].0).then_some(&rule);
                let turned = self.spell(&step.old.left_conjugate(&step.turn.inverse()));
                self.builder.replace(&turned, only, meter)?.1
            }
        };
        let (turn, margin) = (self.spell(&step.turn), self.spell(&step.margin));
        let (factor, first, last) = match backwards {
            true => (factor.inverse(), margin, turn),
            false => (factor, turn.inverse(), margin.inverse()),
        };
        let known = known.left_conjugate(&first).inverse_if(matches!(step.change, Change::Invert));
        let proof = self.builder.product([&factor, &known], meter)?;
        self.proofs.insert(step.relator, proof.left_conjugate(&last));
        Ok(())
    }
}
