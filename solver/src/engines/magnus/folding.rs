//! Treats a product that the statement raises to powers as one more free letter.
//!
//! This serves where no change of generators makes it a letter, as with u = b²c² in
//! ⟨a, b, c | a·u·a⁻¹ = u²⟩. The group with the free letter maps to the given one, so a yes
//! carries over, and a no does not.

use super::attempt::{MagnusAttempt, MagnusQuestion};
use super::lift::RELATOR;
use super::membership::SubgroupVerdict;
use super::variation::PLAIN;
use super::writer::DerivationWriter;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use crate::model::{Goal, Model};
use crate::proof::{Chain, Consequence};
use dehn_format::v2::Argument;
use num_bigint::BigInt;

/// The proof of an equality in a group with one relation, if it holds with the roots free.
pub(super) fn prove_folded(
    model: &Model,
    question: usize,
    meter: &mut Meter,
) -> Result<Option<Argument>, Stop> {
    if model.presentation.relations.len() != 1
        || !matches!(model.goal(question), Some(Goal::Equal(..)))
    {
        return Ok(None);
    }
    let with_roots = Model::read_folded(&model.problem, &[question], meter.budget())?;
    let statement = MagnusQuestion::of(&with_roots, question, meter.budget())?;
    let mut writer =
        DerivationWriter::new(statement.generators, &statement.relators, &statement.roots);
    let (relator, rewriting) = fold(&statement, &statement.relators[0], &mut writer, meter)?;
    if relator.is_within(statement.generators) {
        return Ok(None);
    }
    let proof = writer.lemmas.product([&rewriting, &Consequence::of(RELATOR)], meter)?;
    let (element, rewriting) = fold(&statement, &statement.element, &mut writer, meter)?;
    writer.free_roots(relator.clone(), proof);

    let generators = statement.generators + statement.roots.len() as u32;
    let folded = MagnusQuestion {
        generators,
        roots: Vec::new(),
        relators: vec![relator],
        element,
        subgroup: None,
    };
    let mut attempt = MagnusAttempt::with_writer(&folded, writer, PLAIN, meter)?;
    let SubgroupVerdict::Member { proof, .. } = attempt.decide(&folded.element)? else {
        return Ok(None);
    };
    let factors = [&rewriting.inverse(), &attempt.prove(&folded.element, &proof)?];
    let consequence = attempt.writer.lemmas.product(factors, attempt.hierarchy.meter)?;
    Ok(Some(attempt.conclude(&consequence, &Word::one())))
}

/// Rewrites each occurrence of a root's body to its letter.
fn fold(
    statement: &MagnusQuestion,
    word: &Word,
    writer: &mut DerivationWriter,
    meter: &mut Meter,
) -> Result<(Word, Consequence), Stop> {
    let mut patterns = Vec::new();
    for root in Generator::after(statement.generators).take(statement.roots.len()) {
        let Some((body, fact)) = writer.lemmas.definition(root) else { continue };
        let generator = Word::generator(root);
        let definition = Consequence::of(fact);
        patterns.push((
            body.inverse(),
            generator.inverse(),
            definition.clone().left_conjugate(&generator),
        ));
        patterns.push((body.clone(), generator, definition.inverse()));
    }
    let mut done = Word::one();
    let mut chain = Chain::default();
    for (generator, exponent) in word.syllables() {
        done.push(*generator, exponent.clone());
        chain.syllable(*generator, exponent.clone());
        for (pattern, name, consequence) in &patterns {
            meter.spend(pattern.syllables().len() / 8)?;
            if let Some(tail) = tail_after(&done, pattern) {
                done.append_inverse(&(pattern * &tail));
                done.append(&(name * &tail));
                chain.insert(&consequence.clone().left_conjugate(&tail.inverse()));
            }
        }
    }
    Ok((done, writer.lemmas.close(chain, meter)?))
}

/// What follows the pattern, if that ends within the last syllable of the word.
fn tail_after(word: &Word, pattern: &Word) -> Option<Word> {
    let start = word.syllables().len().checked_sub(pattern.syllables().len())?;
    let ([first, middle @ .., last], [opening, inner @ .., closing]) =
        (&word.syllables()[start..], pattern.syllables())
    else {
        return None;
    };
    let holds = |(x, m): &(Generator, BigInt), (y, n): &(Generator, BigInt)| {
        x == y && m.sign() == n.sign() && m.magnitude() >= n.magnitude()
    };
    (holds(first, opening) && holds(last, closing) && middle == inner)
        .then(|| Word::syllable(last.0, &last.1 - &closing.1))
}
