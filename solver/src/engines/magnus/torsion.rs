//! Large powers of a product that no change of generators makes a letter, such as [a, b]^(10^18).
//!
//! If the relator is an n-th power then every element of finite order has an order that divides n
//! (Karrass, Magnus and Solitar). So where a root's n-th power is 1, its exponents fall below n.

use super::attempt::Attempt;
use super::hierarchy::{TOP, Verdict};
use super::tally::Tally;
use super::writer::Writer;
use crate::algebra::rotations::period;
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::{Consequence, Fact, Replacement, trim_trace};
use dehn_format::{Argument, Judgement, Level, Rule};
use rustc_hash::FxHashMap;

/// A root's n-th power, and the rewriting of its image to 1.
type Order = (Word, Consequence);

/// The greatest n such that a word in cyclic form is a list of syllables repeated n times.
fn repetitions(word: &Word) -> usize {
    let all = word.syllables();
    all.len().checked_div(period(all)).unwrap_or(1)
}

impl Attempt<'_, '_> {
    /// The answer to an equality that has such a power, or `None` for any other question.
    pub(super) fn run_modulo_torsion(&mut self) -> Result<Option<Argument>, Stop> {
        let orders = self.orders()?;
        if orders.is_empty() {
            return Ok(None);
        }
        let (word, rewriting) = self.fold(&orders)?;
        Ok(Some(match self.decide(&word)? {
            Verdict::Member { proof, .. } => {
                let factors = [&rewriting.inverse(), &self.prove(&word, &proof)?];
                let consequence = self.writer.lemmas.product(factors, self.hierarchy.meter)?;
                self.conclude(&consequence, &Word::one())
            }
            Verdict::Outside(judgement) => self.refute(&orders, judgement)?,
        }))
    }

    fn orders(&mut self) -> Result<Vec<Order>, Stop> {
        let statement = self.statement;
        let mut orders = Vec::new();
        if statement.roots.is_empty()
            || statement.relators.len() != 1
            || statement.subgroup.is_some()
        {
            return Ok(orders);
        }
        let n = repetitions(&self.hierarchy.levels[TOP].relator);
        for usage in Tally::of(&statement.element).iter() {
            let product = self.frame.images[usage.letter].core().1.syllables().len() > 1;
            if n > 1 && product && !usage.letter.is_below(statement.generators) {
                let power = Word::syllable(usage.letter, n);
                if let Verdict::Member { proof, .. } = self.decide(&power)? {
                    orders.push((power, proof));
                }
            }
        }
        Ok(orders)
    }

    /// Rewrites the element with small exponents, in the generators alone.
    fn fold(&mut self, orders: &[Order]) -> Result<(Word, Consequence), Stop> {
        let mut rules = FxHashMap::default();
        for (power, proof) in orders {
            let (letter, exponent) = power.syllables()[0].clone();
            let proof = self.prove(power, proof)?.inverse();
            rules.insert(letter, Replacement { exponent, image: Word::one(), proof });
        }
        let (writer, meter) = (&mut self.writer, &mut *self.hierarchy.meter);
        let (word, folding) =
            writer.lemmas.replace(&self.statement.element, |x| rules.get(&x), meter)?;
        let (word, unfolding) = writer.unfold(&word, meter)?;
        Ok((word, writer.lemmas.product([&unfolding, &folding], meter)?))
    }

    /// Puts a level with the user's letters and roots above the hierarchy, and folds again there.
    fn refute(&mut self, orders: &[Order], premise: usize) -> Result<Argument, Stop> {
        let statement = self.statement;
        let (relator, _) = self.writer.unfold(&statement.relators[0], self.hierarchy.meter)?;
        self.writer =
            Writer::new(statement.generators, std::slice::from_ref(&relator), &statement.roots);
        let (word, rewriting) = self.fold(orders)?;
        let (_, unfolding) = self.writer.unfold(&statement.relators[0], self.hierarchy.meter)?;
        let factors = [&unfolding.inverse(), &Consequence::of(Fact::relator(0))];
        let relation = self.writer.lemmas.product(factors, self.hierarchy.meter)?;

        let fact = self.relation(&relator)?.number();
        let letters: Vec<Word> =
            Generator::first(statement.generators).map(Word::generator).collect();
        let relations = vec![self.writer.lemmas.fact(&relation)];
        let mut trace = self.hierarchy.trace(premise, &letters, relations)?;
        trace.fact = self.writer.lemmas.fact(&rewriting.inverse()).number();
        let images = self.frame.basis.forward.iter().map(Word::store).collect();
        let rule = Rule::Map { premise: premise as u32, fact, images, word: word.store() };
        trace.judgements.push(Judgement {
            level: trace.levels.len() as u32,
            subgroup: Vec::new(),
            rule,
        });
        let derivation = self.writer.lemmas.derivation().clone();
        trace.levels.push(Level {
            letters: statement.generators,
            relator: relator.store(),
            derivation,
        });
        Ok(Argument::Trace(trim_trace(trace)))
    }
}
