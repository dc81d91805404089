//! The derivation in the user's own presentation.
//!
//! On the way in, Tietze transformations eliminate generators until one relator is left. On the
//! way out, a proof in the new letters is read back, with a definition for each letter that stands
//! for a product and may carry a large exponent.

use super::basis::Basis;
use super::lift::{Homomorphism, Lifted, Lifting};
use crate::algebra::GeneratorTally;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use crate::proof::{Builder, Consequence, Fact, Replacement};
use crate::proof::{Tietze, TietzePolicy, TietzeTarget};
use dehn_format::v2::Step;
use num_bigint::BigInt;
use num_traits::One;
use rustc_hash::FxHashMap;

/// While no exponent has more bits, products are written out instead of defined.
const MAX_WRITTEN_BITS: u64 = 3;
const ELIMINATION: TietzePolicy = TietzePolicy { target: TietzeTarget::OneRelator, growth: 64 };

pub(super) struct DerivationWriter {
    pub(super) lemmas: Builder,
    generators: u32,
    roots: usize,
    tietze: Tietze,
    /// Those that are left and not empty, the shortest first, each as a consequence.
    pub(super) relators: Vec<(Word, Consequence)>,
}

/// How the top of a hierarchy lies in the presentation.
pub(super) struct Frame {
    pub(super) basis: Basis,
    /// Each generator and root in the new letters.
    pub(super) images: Vec<Word>,
    /// The image of the first relator is the hierarchy's, conjugated by this.
    pub(super) conjugator: Word,
}

impl Frame {
    pub(super) fn image(&self, word: &Word, meter: &mut Meter) -> Result<Word, Stop> {
        meter.substitute(word, |generator| self.images.get(generator.index()))
    }
}

/// The bits of the largest count or exponent in any lemma.
fn widest(lemmas: &Builder) -> u64 {
    let triples = lemmas.derivation().steps.iter().flat_map(|step| match step {
        Step::Triples(triples) => &triples[..],
        _ => &[],
    });
    let numbers = triples
        .flat_map(|triple| triple.word.iter().map(|(_, exponent)| exponent).chain([&triple.count]));
    numbers.map(|n| n.0.bits()).max().unwrap_or(0)
}

impl DerivationWriter {
    pub(super) fn new(generators: u32, relators: &[Word], roots: &[Word]) -> DerivationWriter {
        let facts = Fact::relators(relators.len()).map(Consequence::of);
        let given = relators.iter().cloned().zip(facts);
        let lemmas = Builder::new(generators, relators.len(), roots);
        DerivationWriter {
            lemmas,
            generators,
            roots: roots.len(),
            tietze: Tietze::default(),
            relators: given.filter(|(word, _)| !word.is_one()).collect(),
        }
    }

    /// From now on the roots count as generators, and this is the one relator.
    pub(super) fn free_roots(&mut self, relator: Word, proof: Consequence) {
        self.generators += std::mem::take(&mut self.roots) as u32;
        self.relators = vec![(relator, proof)];
    }

    /// Eliminates generators while there are two relators. Gives each generator in those left.
    pub(super) fn eliminate(&mut self, meter: &mut Meter) -> Result<Vec<Word>, Stop> {
        if self.relators.len() > 1 {
            let mut unfolded = Vec::new();
            for (word, proof) in std::mem::take(&mut self.relators) {
                let (word, unfolding) = self.unfold(&word, meter)?;
                unfolded.push((word, self.lemmas.product([&unfolding, &proof], meter)?));
            }
            self.tietze = Tietze::new(&mut self.lemmas, unfolded, &[], ELIMINATION, meter)?;
            let left = self.tietze.relators().iter().cloned();
            self.relators = left.map(|relator| (relator.word, relator.proof)).collect();
        }
        self.tietze.images(self.generators, meter)
    }

    /// Rewrites the word in the generators alone.
    pub(super) fn unfold(
        &mut self,
        word: &Word,
        meter: &mut Meter,
    ) -> Result<(Word, Consequence), Stop> {
        self.lemmas.unfold(word, self.generators, meter)
    }

    /// The word as a consequence, given the `proof` in `below` that rewrites its image to 1.
    pub(super) fn prove(
        &mut self,
        word: &Word,
        frame: &Frame,
        below: &Builder,
        proof: &Consequence,
        meter: &mut Meter,
    ) -> Result<Consequence, Stop> {
        let bits = word.syllables().iter().map(|(_, exponent)| exponent.bits());
        let large = bits.fold(widest(below), u64::max) > MAX_WRITTEN_BITS;
        let images: Vec<Word> =
            frame.basis.backward.iter().map(|body| self.abbreviate(body, large)).collect();
        let back =
            |word: &Word, meter: &mut Meter| meter.substitute(word, |x| images.get(x.index()));

        let (relator, given) = self.relators.first().cloned().unwrap_or_default();
        let mut rules = FxHashMap::default();
        for usage in GeneratorTally::of(word).iter().chain(GeneratorTally::of(&relator).iter()) {
            let image = back(&frame.images[usage.generator], meter)?;
            if image != Word::generator(usage.generator) && !rules.contains_key(&usage.generator) {
                rules.insert(usage.generator, self.respell(usage.generator, image, meter)?);
            }
        }
        let (_, respelling) = self.lemmas.replace(&relator, |x| rules.get(&x), meter)?;
        let relator = self.lemmas.product([&respelling, &given], meter)?;
        let relator = relator.left_conjugate(&back(&frame.conjugator, meter)?.inverse());
        let (_, respelling) = self.lemmas.replace(word, |x| rules.get(&x), meter)?;

        let map = &Homomorphism { images, relator };
        let done = &mut Lifted::default();
        let lifted =
            Lifting { map, from: below, to: &mut self.lemmas, done, meter }.consequence(proof)?;
        self.lemmas.product([&respelling.inverse(), &lifted.inverse()], meter)
    }

    /// A new letter for the body if its powers would be long, or else the body.
    fn abbreviate(&mut self, body: &Word, large: bool) -> Word {
        if !large || body.core().1.syllables().len() < 2 {
            return body.clone();
        }
        let (generator, _) = self.lemmas.define(body);
        Word::generator(generator)
    }

    /// The rule that the letter is this word. Unfolding and eliminating takes both to the same.
    fn respell(
        &mut self,
        generator: Generator,
        image: Word,
        meter: &mut Meter,
    ) -> Result<Replacement, Stop> {
        let (word, unfolding) = self.unfold(&Word::generator(generator), meter)?;
        let (_, eliminating) = self.tietze.rewrite(&mut self.lemmas, &word, meter)?;
        let folding = self.unfold(&image, meter)?.1.inverse();
        let proof = self.lemmas.product([&folding, &eliminating, &unfolding], meter)?;
        let proof = proof.left_conjugate(&Word::syllable(generator, -1));
        Ok(Replacement { exponent: BigInt::one(), image, proof })
    }
}
