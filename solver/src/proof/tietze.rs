//! Tietze transformations: a generator that occurs just once in a relator is eliminated with it.
//!
//! The relators are rewritten as the generators go. Other words are rewritten afterwards, on demand.

use super::eliminator::{Eliminator, ProvedRelator, TietzePolicy};
use super::{Builder, Consequence, Replacement};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// A presentation after its eliminations. The default has made none.
#[derive(Clone, Default)]
pub(crate) struct Tietze {
    relators: Vec<ProvedRelator>,
    /// In the order in which they were made.
    eliminations: Vec<Elimination>,
    /// The place of each eliminated generator in that list.
    places: FxHashMap<Generator, usize>,
}

#[derive(Clone)]
struct Elimination {
    generator: Generator,
    /// Its image may hold generators that were eliminated later, until it is resolved.
    rule: Replacement,
    is_resolved: bool,
}

impl Tietze {
    /// Eliminates generators from these relators, each of which comes with its proof.
    ///
    /// The `carried` words are those that will be rewritten, and count towards the growth. No root
    /// is eliminated, nor a generator in the body of one that occurs.
    pub(crate) fn new(
        builder: &mut Builder,
        relators: impl IntoIterator<Item = (Word, Consequence)>,
        carried: &[Word],
        policy: TietzePolicy,
        meter: &mut Meter,
    ) -> Result<Tietze, Stop> {
        let mut eliminator = Eliminator::new(builder, policy, meter)?;
        eliminator.load(relators, carried)?;
        let rules = std::iter::from_fn(|| eliminator.eliminate().transpose());
        let tietze = Tietze::of_rules(rules.collect::<Result<Vec<_>, _>>()?);
        Ok(Tietze { relators: eliminator.into_relators(), ..tietze })
    }

    /// These eliminations, in order, with no relators. No image has a generator that went earlier.
    pub(super) fn of_rules(rules: impl IntoIterator<Item = (Generator, Replacement)>) -> Tietze {
        let mut tietze = Tietze::default();
        for (generator, rule) in rules {
            tietze.places.insert(generator, tietze.eliminations.len());
            tietze.eliminations.push(Elimination { generator, rule, is_resolved: false });
        }
        tietze
    }

    /// The relators of the remaining generators, the shortest first.
    pub(crate) fn relators(&self) -> &[ProvedRelator] {
        &self.relators
    }

    /// Each eliminated generator and its value, which is spelt in the remaining generators and in
    /// those that come before it here.
    pub(crate) fn values(&self) -> impl Iterator<Item = (Generator, Word)> {
        self.eliminations.iter().rev().map(|step| (step.generator, step.rule.value()))
    }

    /// Each of the first `generators` in the remaining ones.
    pub(crate) fn images(&self, generators: u32, meter: &mut Meter) -> Result<Vec<Word>, Stop> {
        let mut images: Vec<Word> = Generator::first(generators).map(Word::generator).collect();
        for (generator, value) in self.values() {
            images[generator] = meter.substitute(&value, |x| images.get(x.index()))?;
            meter.keep(&images[generator])?;
        }
        Ok(images)
    }

    /// The remaining generators, and the same images with those numbered from 0.
    pub(crate) fn renumbered_images(
        &self,
        generators: u32,
        meter: &mut Meter,
    ) -> Result<(Vec<Generator>, Vec<Word>), Stop> {
        let kept: Vec<_> =
            Generator::first(generators).filter(|x| !self.places.contains_key(x)).collect();
        let place = |generator| Generator::at(kept.partition_point(|other| *other < generator));
        let images =
            self.images(generators, meter)?.iter().map(|word| word.rename(place)).collect();
        Ok((kept, images))
    }

    /// The word v in the remaining generators, and the P with v = P · word.
    ///
    /// The lemmas for each generator are made once, so every call needs the same builder.
    pub(crate) fn rewrite(
        &mut self,
        builder: &mut Builder,
        word: &Word,
        meter: &mut Meter,
    ) -> Result<(Word, Consequence), Stop> {
        for place in self.unresolved(word, meter)? {
            let Elimination { generator, rule, .. } = &self.eliminations[place];
            let (image, rewriting) = builder.replace(&rule.image, |x| self.rule(x), meter)?;
            meter.keep(&image)?;
            let rewriting = rewriting.left_conjugate(&Word::syllable(*generator, -&rule.exponent));
            let proof = builder.product([&rewriting, &rule.proof], meter)?;
            let step = &mut self.eliminations[place];
            step.rule.image = image;
            step.rule.proof = proof;
            step.is_resolved = true;
        }
        builder.replace(word, |x| self.rule(x), meter)
    }

    fn rule(&self, generator: Generator) -> Option<&Replacement> {
        self.places.get(&generator).map(|place| &self.eliminations[*place].rule)
    }

    /// The unresolved eliminations on which the word depends, the latest first.
    fn unresolved(&self, word: &Word, meter: &mut Meter) -> Result<Vec<usize>, Stop> {
        let mut found = FxHashSet::default();
        let mut waiting = vec![word];
        while let Some(word) = waiting.pop() {
            meter.pass(word)?;
            for place in word.syllables().iter().filter_map(|(x, _)| self.places.get(x)) {
                let step = &self.eliminations[*place];
                if !step.is_resolved && found.insert(*place) {
                    waiting.push(&step.rule.image);
                }
            }
        }
        let mut places = Vec::from_iter(found);
        places.sort_unstable_by_key(|place| Reverse(*place));
        Ok(places)
    }
}
