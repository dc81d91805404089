//! Large powers of a product that no change of generators makes a letter, such as [a, b]^(10^18).
//!
//! If the relator is an n-th power then every element of finite order has an order that divides n
//! (Karrass, Magnus and Solitar). So where a root's n-th power is 1, its exponents fall below n.

use super::attempt::MagnusAttempt;
use super::hierarchy::TOP;
use super::lift::RELATOR;
use super::membership::SubgroupVerdict;
use super::trace::trace;
use super::writer::DerivationWriter;
use crate::algebra::GeneratorTally;
use crate::algebra::rotations::period;
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::{Consequence, Replacement, trim_trace};
use dehn_format::v2::{Argument, Judgement, Level, Rule};
use rustc_hash::FxHashMap;

/// A root's n-th power, and the rewriting of its image to 1.
type TorsionPower = (Word, Consequence);

/// The greatest n such that a word in cyclic form is a list of syllables repeated n times.
fn repetitions(word: &Word) -> usize {
    let all = word.syllables();
    all.len().checked_div(period(all)).unwrap_or(1)
}

/// The answer to an equality that has such a power, or `None` for any other question.
pub(super) fn decide_modulo_torsion(attempt: &mut MagnusAttempt) -> Result<Option<Argument>, Stop> {
    let orders = orders(attempt)?;
    if orders.is_empty() {
        return Ok(None);
    }
    let (word, rewriting) = fold(attempt, &orders)?;
    Ok(Some(match attempt.decide(&word)? {
        SubgroupVerdict::Member { proof, .. } => {
            let factors = [&rewriting.inverse(), &attempt.prove(&word, &proof)?];
            let consequence = attempt.writer.lemmas.product(factors, attempt.hierarchy.meter)?;
            attempt.conclude(&consequence, &Word::one())
        }
        SubgroupVerdict::Outside(judgement) => refute(attempt, &orders, judgement)?,
    }))
}

fn orders(attempt: &mut MagnusAttempt) -> Result<Vec<TorsionPower>, Stop> {
    let statement = attempt.statement;
    let mut orders = Vec::new();
    if statement.roots.is_empty() || statement.relators.len() != 1 || statement.subgroup.is_some() {
        return Ok(orders);
    }
    let n = repetitions(&attempt.hierarchy.levels[TOP].relator);
    for usage in GeneratorTally::of(&statement.element).iter() {
        let product = attempt.frame.images[usage.generator].core().1.syllables().len() > 1;
        if n > 1 && product && !usage.generator.is_below(statement.generators) {
            let power = Word::syllable(usage.generator, n);
            if let SubgroupVerdict::Member { proof, .. } = attempt.decide(&power)? {
                orders.push((power, proof));
            }
        }
    }
    Ok(orders)
}

/// Rewrites the element with small exponents, in the generators alone.
fn fold(attempt: &mut MagnusAttempt, orders: &[TorsionPower]) -> Result<(Word, Consequence), Stop> {
    let mut rules = FxHashMap::default();
    for (power, proof) in orders {
        let (generator, exponent) = power.syllables()[0].clone();
        let proof = attempt.prove(power, proof)?.inverse();
        rules.insert(generator, Replacement { exponent, image: Word::one(), proof });
    }
    let writer = &mut attempt.writer;
    let meter = &mut *attempt.hierarchy.meter;
    let (word, folding) =
        writer.lemmas.replace(&attempt.statement.element, |x| rules.get(&x), meter)?;
    let (word, unfolding) = writer.unfold(&word, meter)?;
    Ok((word, writer.lemmas.product([&unfolding, &folding], meter)?))
}

/// Puts a level with the user's letters and roots above the hierarchy, and folds again there.
fn refute(
    attempt: &mut MagnusAttempt,
    orders: &[TorsionPower],
    premise: usize,
) -> Result<Argument, Stop> {
    let statement = attempt.statement;
    let (relator, _) = attempt.writer.unfold(&statement.relators[0], attempt.hierarchy.meter)?;
    attempt.writer = DerivationWriter::new(
        statement.generators,
        std::slice::from_ref(&relator),
        &statement.roots,
    );
    let (word, rewriting) = fold(attempt, orders)?;
    let (_, unfolding) = attempt.writer.unfold(&statement.relators[0], attempt.hierarchy.meter)?;
    let factors = [&unfolding.inverse(), &Consequence::of(RELATOR)];
    let relation = attempt.writer.lemmas.product(factors, attempt.hierarchy.meter)?;

    let fact = attempt.relation(&relator)?.number();
    let letters: Vec<Word> = Generator::first(statement.generators).map(Word::generator).collect();
    let relations = vec![attempt.writer.lemmas.fact(&relation)];
    let mut trace = trace(&mut attempt.hierarchy, premise, &letters, relations)?;
    trace.fact = attempt.writer.lemmas.fact(&rewriting.inverse()).number();
    let images = attempt.frame.basis.forward.iter().map(Word::store).collect();
    let rule = Rule::Map { premise: premise as u32, fact, images, word: word.store() };
    trace.judgements.push(Judgement {
        level: trace.levels.len() as u32,
        subgroup: Vec::new(),
        rule,
    });
    let derivation = attempt.writer.lemmas.derivation().clone();
    trace.levels.push(Level {
        letters: statement.generators,
        relator: relator.store(),
        derivation,
    });
    Ok(Argument::Trace(trim_trace(trace)))
}
