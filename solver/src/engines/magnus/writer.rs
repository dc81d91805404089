//! The derivation in the user's own presentation.
//!
//! On the way in, Tietze transformations eliminate generators until one relator is left. On the
//! way out, a proof in the new letters is read back, with a definition for each letter that stands
//! for a product and may carry a large exponent.

use super::basis::Basis;
use super::lift::{Homomorphism, Lifted, Lifting};
use super::tally::Tally;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use crate::proof::{Builder, Consequence, Fact, Replacement};
use dehn_format::Step;
use num_bigint::BigInt;
use num_traits::One;
use rustc_hash::FxHashMap;

/// While no exponent has more bits, products are written out instead of defined.
const SMALL_BITS: u64 = 3;
/// Elimination stops when the relators have grown by this factor.
const GROWTH: usize = 64;

pub(super) struct Writer {
    pub(super) lemmas: Builder,
    generators: u32,
    /// For each defined letter, the roots first.
    definitions: Vec<Replacement>,
    /// In the order in which they were made.
    eliminations: Vec<(Generator, Replacement)>,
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
        meter.substitute(word, |letter| self.images.get(letter.index()))
    }
}

fn definition(body: Word, fact: Fact) -> Replacement {
    Replacement { exponent: BigInt::one(), image: body, proof: Consequence::of(fact) }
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

impl Writer {
    pub(super) fn new(generators: u32, relators: &[Word], roots: &[Word]) -> Writer {
        let facts = Fact::relators(relators.len()).map(Consequence::of);
        let given = relators.iter().cloned().zip(facts);
        let lemmas = Builder::new(generators, relators.len(), roots);
        let defined = Generator::after(generators).map_while(|root| lemmas.definition(root));
        let definitions = defined.map(|(body, fact)| definition(body.clone(), fact)).collect();
        Writer {
            lemmas,
            generators,
            definitions,
            eliminations: Vec::new(),
            relators: given.filter(|(word, _)| !word.is_one()).collect(),
        }
    }

    /// From now on the roots count as generators, and this is the one relator.
    pub(super) fn free_roots(&mut self, relator: Word, proof: Consequence) {
        self.generators += std::mem::take(&mut self.definitions).len() as u32;
        self.relators = vec![(relator, proof)];
    }

    /// Eliminates generators while there are two relators. Gives each generator in those left.
    pub(super) fn eliminate(&mut self, meter: &mut Meter) -> Result<Vec<Word>, Stop> {
        let mut images: Vec<Word> =
            Generator::first(self.generators).map(Word::generator).collect();
        if self.relators.len() > 1 {
            self.rewrite_relators(meter, Writer::unfold)?;
        }
        let size =
            |all: &[(Word, _)]| all.iter().map(|(word, _)| word.syllables().len()).sum::<usize>();
        let most = GROWTH * size(&self.relators);
        while self.relators.len() > 1 && size(&self.relators) <= most {
            let Some((number, place)) = self.cheapest_elimination(meter)? else { break };
            let (relator, proof) = self.relators.remove(number);
            let letter = relator.syllables()[place].0;
            let rule = Replacement::solve(&relator, proof, place);
            let value = rule.image.power(&rule.exponent)?;
            for image in &mut images {
                *image = meter.substitute(image, |x| (x == letter).then_some(&value))?;
            }
            self.rewrite_relators(meter, |writer, word, meter| {
                writer.lemmas.replace(word, |x| (x == letter).then_some(&rule), meter)
            })?;
            self.eliminations.push((letter, rule));
        }
        Ok(images)
    }

    /// The shortest relator in which a letter occurs once, and the place of that letter.
    fn cheapest_elimination(&self, meter: &mut Meter) -> Result<Option<(usize, usize)>, Stop> {
        for (number, (relator, _)) in self.relators.iter().enumerate() {
            meter.pass(relator)?;
            if let Some(usage) = Tally::of(relator).iter().rfind(|usage| usage.count == 1) {
                return Ok(Some((number, usage.place)));
            }
        }
        Ok(None)
    }

    fn rewrite_relators(
        &mut self,
        meter: &mut Meter,
        rewrite: impl Fn(&mut Writer, &Word, &mut Meter) -> Result<(Word, Consequence), Stop>,
    ) -> Result<(), Stop> {
        for (word, proof) in std::mem::take(&mut self.relators) {
            let (word, rewriting) = rewrite(self, &word, meter)?;
            let (conjugator, core) = word.cyclic_form();
            if !core.is_one() {
                let proof = self.lemmas.product([&rewriting, &proof], meter)?;
                self.relators.push((core, proof.left_conjugate(&conjugator.inverse())));
            }
        }
        self.relators.sort_by_cached_key(|(word, _)| word.length());
        Ok(())
    }

    /// Rewrites the word in the generators alone.
    pub(super) fn unfold(
        &mut self,
        word: &Word,
        meter: &mut Meter,
    ) -> Result<(Word, Consequence), Stop> {
        let (mut word, mut rewritings) = (word.clone(), Vec::new());
        while !word.is_within(self.generators) {
            let rule = |x: Generator| self.definitions.get(x.beyond(self.generators)?);
            let rewriting;
            (word, rewriting) = self.lemmas.replace(&word, rule, meter)?;
            rewritings.push(rewriting);
        }
        Ok((word, self.lemmas.product(rewritings.iter().rev(), meter)?))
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
        let large = bits.fold(widest(below), u64::max) > SMALL_BITS;
        let images: Vec<Word> =
            frame.basis.backward.iter().map(|body| self.abbreviate(body, large)).collect();
        let back =
            |word: &Word, meter: &mut Meter| meter.substitute(word, |x| images.get(x.index()));

        let (relator, given) = self.relators.first().cloned().unwrap_or_default();
        let mut rules = FxHashMap::default();
        for usage in Tally::of(word).iter().chain(Tally::of(&relator).iter()) {
            let image = back(&frame.images[usage.letter], meter)?;
            if image != Word::generator(usage.letter) && !rules.contains_key(&usage.letter) {
                rules.insert(usage.letter, self.respell(usage.letter, image, meter)?);
            }
        }
        let (_, respelling) = self.lemmas.replace(&relator, |x| rules.get(&x), meter)?;
        let relator = self.lemmas.product([&respelling, &given], meter)?;
        let relator = relator.left_conjugate(&back(&frame.conjugator, meter)?.inverse());
        let (_, respelling) = self.lemmas.replace(word, |x| rules.get(&x), meter)?;

        let (map, done) = (&Homomorphism { images, relator }, &mut Lifted::default());
        let lifted =
            Lifting { map, from: below, to: &mut self.lemmas, done, meter }.consequence(proof)?;
        self.lemmas.product([&respelling.inverse(), &lifted.inverse()], meter)
    }

    /// A new letter for the body if its powers would be long, or else the body.
    fn abbreviate(&mut self, body: &Word, large: bool) -> Word {
        if !large || body.core().1.syllables().len() < 2 {
            return body.clone();
        }
        let (letter, fact) = self.lemmas.define(body);
        self.definitions.push(definition(body.clone(), fact));
        Word::generator(letter)
    }

    /// The rule that the letter is this word. Unfolding and eliminating takes both to the same.
    fn respell(
        &mut self,
        letter: Generator,
        image: Word,
        meter: &mut Meter,
    ) -> Result<Replacement, Stop> {
        let (mut word, unfolding) = self.unfold(&Word::generator(letter), meter)?;
        let mut rewritings = vec![unfolding];
        for (eliminated, rule) in &self.eliminations {
            let rewriting;
            (word, rewriting) =
                self.lemmas.replace(&word, |x| (x == *eliminated).then_some(rule), meter)?;
            rewritings.push(rewriting);
        }
        rewritings.push(self.unfold(&image, meter)?.1.inverse());
        let proof = self.lemmas.product(rewritings.iter().rev(), meter)?;
        let proof = proof.left_conjugate(&Word::syllable(letter, -1));
        Ok(Replacement { exponent: BigInt::one(), image, proof })
    }
}
