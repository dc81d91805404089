//! The cases that need no recursion: a relator of one syllable, a letter that occurs once in the
//! relator, and a word that already differs from the subgroup in the abelianisation.

use super::hierarchy::{Hierarchy, LevelAlphabet, SubgroupRule};
use super::inference::rewritten;
use super::lift::RELATOR;
use super::membership::{SparseMap, SubgroupVerdict, TraceRule};
use crate::algebra::{Generator, Word};
use crate::algebra::{GeneratorTally, GeneratorUsage};
use crate::budget::Stop;
use crate::proof::{Chain, Consequence, Fact, Replacement};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

/// In a free group, or Z/n ∗ free, deleting the multiples of the relator gives a normal form.
pub(super) fn cyclic(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    word: &Word,
) -> Result<SubgroupVerdict, Stop> {
    let level = hierarchy.subgroups[subgroup].level;
    let relator = &hierarchy.levels[level].relator;
    let lemmas = &mut hierarchy.lemmas[level];
    let mut normal = Word::one();
    let mut chain = Chain::default();
    for (generator, exponent) in word.syllables() {
        normal.push(*generator, exponent.clone());
        chain.syllable(*generator, exponent.clone());
        if let ([(x, order)], [.., (last, exponent)]) = (relator.syllables(), normal.syllables())
            && x == last
        {
            hierarchy.meter.multiply(exponent, order)?;
            let (count, rest) = exponent.div_rem(order);
            if rest.is_zero() {
                lemmas.power(&mut chain, Word::one(), -count, &Consequence::of(RELATOR));
                normal.push(*x, -exponent.clone());
            }
        }
    }
    let proof = lemmas.close(chain, hierarchy.meter)?;
    if spells(hierarchy, subgroup, &normal) {
        return Ok(SubgroupVerdict::Member { word: normal, proof });
    }
    let verdict = SubgroupVerdict::Outside(hierarchy.judge(subgroup, TraceRule::Cyclic(normal)));
    rewritten(hierarchy, subgroup, proof, verdict)
}

/// The letter at this place of the relator occurs just there, so the others are a free basis.
pub(super) fn eliminate(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    word: &Word,
    place: usize,
) -> Result<SubgroupVerdict, Stop> {
    let level = hierarchy.subgroups[subgroup].level;
    let alphabet = hierarchy.levels[level].alphabet;
    let relator = &hierarchy.levels[level].relator;
    hierarchy.meter.pass(relator)?;
    let generator = relator.syllables()[place].0;
    let rule = Replacement::solve(relator, Consequence::of(RELATOR), place);
    let (normal, proof) = hierarchy.lemmas[level].replace(
        word,
        |x| (x == generator).then_some(&rule),
        hierarchy.meter,
    )?;
    if spells(hierarchy, subgroup, &normal) {
        return Ok(SubgroupVerdict::Member { word: normal, proof });
    }
    hierarchy.meter.keep(&normal)?;
    let free = hierarchy.quotient(alphabet, Word::one())?;
    let free = hierarchy.subgroup(free, SubgroupRule::Same(subgroup));
    let premise = hierarchy.judge(free, TraceRule::Cyclic(normal));
    let substitution = SparseMap::Keep(vec![(generator, rule.value())]);
    let reason = TraceRule::Map { premise, fact: Fact::EMPTY, substitution, word: word.clone() };
    Ok(SubgroupVerdict::Outside(hierarchy.judge(subgroup, reason)))
}

/// A refutation in a cyclic quotient that kills the subgroup, if there is one.
pub(super) fn abelianise(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    word: &Word,
    tally: &GeneratorTally,
) -> Result<Option<usize>, Stop> {
    let relator = &hierarchy.levels[hierarchy.subgroups[subgroup].level].tally;
    let Some(weights) = character(relator, tally, |generator| !hierarchy.has(subgroup, generator))
    else {
        return Ok(None);
    };
    let image = |tally: &GeneratorTally| {
        Word::syllable(
            Generator::new(0),
            weights.iter().map(|(x, weight)| weight * tally.sum(*x)).sum::<BigInt>(),
        )
    };
    let cyclic = hierarchy.quotient(LevelAlphabet::Fixed(1), image(relator))?;
    let cyclic = hierarchy.subgroup(cyclic, SubgroupRule::Nothing);
    let premise = hierarchy.judge(cyclic, TraceRule::Cyclic(image(tally)));
    let images =
        weights.into_iter().map(|(x, weight)| (x, Word::syllable(Generator::new(0), weight)));
    let substitution = SparseMap::Kill(images.collect());
    let reason = TraceRule::Map { premise, fact: RELATOR, substitution, word: word.clone() };
    Ok(Some(hierarchy.judge(subgroup, reason)))
}

fn spells(hierarchy: &Hierarchy, subgroup: usize, word: &Word) -> bool {
    word.syllables().iter().all(|(generator, _)| hierarchy.has(subgroup, *generator))
}

/// Weights on letters that are `outside`, under which the word is no multiple of the relator.
fn character(
    relator: &GeneratorTally,
    word: &GeneratorTally,
    outside: impl Fn(Generator) -> bool,
) -> Option<Vec<(Generator, BigInt)>> {
    let letters = || {
        let unbalanced = |usage: &&GeneratorUsage| !usage.sum.is_zero() && outside(usage.generator);
        relator.iter().chain(word.iter()).filter(unbalanced).map(|usage| usage.generator)
    };
    if let Some(x) = letters().find(|x| !word.sum(*x).is_multiple_of(&relator.sum(*x))) {
        return Some(vec![(x, 1.into())]);
    }
    let x = letters().next()?;
    let y = letters().find(|y| word.sum(x) * relator.sum(*y) != word.sum(*y) * relator.sum(x))?;
    Some(vec![(x, relator.sum(y)), (y, -relator.sum(x))])
}
