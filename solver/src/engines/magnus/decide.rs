//! Magnus' method: is a word in the subgroup on some of the letters? (Hughes, sections 3.5, 3.8.)
//!
//! The cheap tests come first. Otherwise the group is split as an HNN extension of one with a
//! shorter relator, after a change of variables if no letter has exponent sum 0. The whole
//! recursion is here: a word of one level asks about words of the next.

use super::britton::{Profile, ProfilePiece, median};
use super::halves::apply_dehn;
use super::hierarchy::{Hierarchy, LevelLink, SubgroupRule};
use super::inference::{conjugated, flanked, rewritten};
use super::leaves::{abelianise, cyclic, eliminate};
use super::lift::{Lift, RELATOR};
use super::membership::{BrittonPiece, SparseMap, SubgroupVerdict, TraceRule};
use super::plan::{MagnusCase, plan};
use super::runs::pinch_many;
use super::splitting::{PinchSide, Splitting};
use crate::algebra::{Generator, GeneratorTally, GeneratorUsage, Word};
use crate::budget::Stop;
use crate::proof::{Consequence, Replacement};
use crate::stack::with_stack;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// A refutation conjugates every syllable, so a longer conjugator is left on the word.
const MAX_CONJUGATOR: usize = 32;

pub(super) fn decide(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    word: &Word,
) -> Result<SubgroupVerdict, Stop> {
    hierarchy.update(subgroup);
    hierarchy.meter.pass(word)?;
    let syllables = word.syllables();
    let outside = |(generator, _): &(Generator, _)| !hierarchy.has(subgroup, *generator);
    let Some((first, last)) =
        syllables.iter().position(outside).zip(syllables.iter().rposition(outside))
    else {
        return Ok(SubgroupVerdict::Member { word: word.clone(), proof: Consequence::default() });
    };
    if first > 0 || last + 1 < syllables.len() {
        let [left, middle, right] =
            [&syllables[..first], &syllables[first..=last], &syllables[last + 1..]]
                .map(|part| part.iter().cloned().collect::<Word>());
        let verdict = recall(hierarchy, subgroup, &middle)?;
        return flanked(hierarchy, subgroup, left, verdict, right);
    }
    if hierarchy.is_trivial(subgroup) && syllables[first].0 == syllables[last].0 {
        let (conjugator, core) = word.core();
        if conjugator.syllables().len() <= MAX_CONJUGATOR {
            let verdict = recall(hierarchy, subgroup, &core)?;
            return conjugated(hierarchy, subgroup, word, &conjugator, verdict);
        }
    }
    recall(hierarchy, subgroup, word)
}

/// Looks the verdict up, or finds and keeps it.
fn recall(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    word: &Word,
) -> Result<SubgroupVerdict, Stop> {
    if let Some(verdict) = hierarchy.subgroups[subgroup].known.get(word) {
        if let SubgroupVerdict::Member { word, .. } = verdict {
            hierarchy.meter.pass(word)?;
        }
        return Ok(verdict.clone());
    }
    hierarchy.meter.keep(word)?;
    let verdict = with_stack(|| decide_afresh(hierarchy, subgroup, word))?;
    hierarchy.meter.keep(match &verdict {
        SubgroupVerdict::Member { word, .. } => word,
        SubgroupVerdict::Outside(_) => word,
    })?;
    hierarchy.subgroups[subgroup].known.insert(word.clone(), verdict.clone());
    Ok(verdict)
}

/// The word has a letter outside the subgroup.
fn decide_afresh(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    word: &Word,
) -> Result<SubgroupVerdict, Stop> {
    let level = &hierarchy.levels[hierarchy.subgroups[subgroup].level];
    hierarchy.meter.spend(8 + 2 * level.tally.iter().len())?;
    let tally = GeneratorTally::of(word);
    let unused = |usage: &GeneratorUsage| {
        !hierarchy.has(subgroup, usage.generator) && tally.count(usage.generator) == 0
    };
    if level.tally.iter().any(unused) {
        return Ok(SubgroupVerdict::Outside(
            hierarchy.judge(subgroup, TraceRule::Freiheitssatz(word.clone())),
        ));
    }
    let case = plan(hierarchy, subgroup, &tally);
    if !matches!(case, MagnusCase::Cyclic)
        && let Some(judgement) = abelianise(hierarchy, subgroup, word, &tally)?
    {
        return Ok(SubgroupVerdict::Outside(judgement));
    }
    if matches!(case, MagnusCase::Split(_) | MagnusCase::Shear { .. })
        && hierarchy.variation.applies_dehn
        && let Some((shorter, rewriting)) =
            apply_dehn(hierarchy, hierarchy.subgroups[subgroup].level, word)?
    {
        let verdict = decide(hierarchy, subgroup, &shorter)?;
        return rewritten(hierarchy, subgroup, rewriting, verdict);
    }
    match case {
        MagnusCase::Cyclic => cyclic(hierarchy, subgroup, word),
        MagnusCase::Eliminate(place) => eliminate(hierarchy, subgroup, word, place),
        MagnusCase::Split(stable) => split(hierarchy, subgroup, word, stable),
        MagnusCase::Shear { stable, moved } => shear(hierarchy, subgroup, word, stable, moved),
    }
}

/// The stable letter has exponent sum 0 in the relator, and in the word unless it is a member.
fn split(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    word: &Word,
    stable: Generator,
) -> Result<SubgroupVerdict, Stop> {
    let free = hierarchy.has(subgroup, stable) || hierarchy.is_trivial(subgroup);
    let middle =
        if free && hierarchy.variation.centres { median(word, stable) } else { BigInt::ZERO };
    let right = Word::syllable(stable, word.exponent_sum(stable) - &middle);
    let left = Word::syllable(stable, middle);
    let inner = (&left.inverse() * word).over(&right);
    let verdict = normalise(hierarchy, subgroup, &inner, stable)?;
    if hierarchy.has(subgroup, stable) {
        flanked(hierarchy, subgroup, left, verdict, right)
    } else {
        conjugated(hierarchy, subgroup, word, &left, verdict)
    }
}

fn normalise(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    word: &Word,
    stable: Generator,
) -> Result<SubgroupVerdict, Stop> {
    let splitting = hierarchy.find_splitting(subgroup, stable)?;
    hierarchy.meter.spend(4 * word.syllables().len())?;
    let mut profile = Profile::read(word, &mut hierarchy.splittings[splitting]);
    while let Some((number, side, steps)) = profile.pop() {
        let piece = &mut profile.pieces[number];
        match pinch(hierarchy, splitting, piece, side, steps)? {
            Err(judgement) => piece.stuck = Some(judgement),
            Ok(proof) => {
                if !proof.is_empty() {
                    profile.rewritings.push((piece.place, proof));
                }
                hierarchy
                    .meter
                    .spend(4 + profile.merge(number, &hierarchy.splittings[splitting]))?;
            }
        }
    }
    let Splitting { level, base, .. } = hierarchy.splittings[splitting];
    let proof = hierarchy.lemmas[level].close(profile.chain(word, stable), hierarchy.meter)?;
    let verdict = if profile.pieces[0].next.is_some() {
        SubgroupVerdict::Outside(hierarchy.judge(subgroup, profile.refutation(splitting)))
    } else {
        let within = hierarchy.subgroup(base, SubgroupRule::Within(splitting, subgroup));
        let last = std::mem::take(&mut profile.pieces[0].word);
        drop(profile);
        match decide(hierarchy, within, &last)? {
            SubgroupVerdict::Member { word, proof } => SubgroupVerdict::Member {
                word: hierarchy.splittings[splitting].expand(&word),
                proof: hierarchy.lift(LevelLink::Splitting(splitting), &proof)?,
            },
            SubgroupVerdict::Outside(premise) => {
                let first = BrittonPiece::Premise(premise);
                let reason = TraceRule::Britton { splitting, first, rest: Vec::new() };
                SubgroupVerdict::Outside(hierarchy.judge(subgroup, reason))
            }
        }
    };
    rewritten(hierarchy, subgroup, proof, verdict)
}

/// Moves a piece by at least one and at most `steps` heights, and gives the rewriting of the
/// level that this takes, or else the judgement that it cannot move.
fn pinch(
    hierarchy: &mut Hierarchy,
    number: usize,
    piece: &mut ProfilePiece,
    side: PinchSide,
    steps: BigInt,
) -> Result<Result<Consequence, usize>, Stop> {
    hierarchy.meter.pass(&piece.word)?;
    let mut free = hierarchy.splittings[number].free_steps(&piece.word, side, &steps);
    let mut proof = Consequence::default();
    if free.is_zero() {
        if let Some(proof) = pinch_many(hierarchy, number, piece, side, &steps)? {
            return Ok(Ok(proof));
        }
        let edge =
            hierarchy.subgroup(hierarchy.splittings[number].base, SubgroupRule::Edge(number, side));
        match decide(hierarchy, edge, &piece.word)? {
            SubgroupVerdict::Outside(judgement) => return Ok(Err(judgement)),
            SubgroupVerdict::Member { word, proof: below } => {
                let up = hierarchy.splittings[number].stable_power(piece.height.clone());
                proof = hierarchy.lift(LevelLink::Splitting(number), &below)?.left_conjugate(&up);
                piece.word = word;
            }
        }
        if let Some(run) = &mut piece.run {
            run.record(proof.clone());
        }
        free = hierarchy.splittings[number].free_steps(&piece.word, side, &steps);
    }
    debug_assert!(free.is_positive());
    let shift = side.signed(free);
    hierarchy.meter.pass(&piece.word)?;
    piece.word = hierarchy.splittings[number].shift(&piece.word, &shift);
    piece.height -= shift;
    Ok(Ok(proof))
}

/// Neither letter has exponent sum 0 in the relator.
fn shear(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    word: &Word,
    stable: Generator,
    moved: Generator,
) -> Result<SubgroupVerdict, Stop> {
    let level = hierarchy.subgroups[subgroup].level;
    let relator = &hierarchy.levels[level].relator;
    let [(first, _), _] = relator.syllables() else {
        return change_variables(hierarchy, subgroup, word, stable, moved);
    };
    // With a relator xᵐtⁿ, large powers of x become powers of t, which stay syllables.
    let rule = Replacement::solve(relator, Consequence::of(RELATOR), usize::from(*first != moved));
    let (word, proof) = hierarchy.lemmas[level].replace(
        word,
        |x| (x == moved).then_some(&rule),
        hierarchy.meter,
    )?;
    let verdict = if word.contains(moved) {
        change_variables(hierarchy, subgroup, &word, stable, moved)?
    } else {
        decide(hierarchy, subgroup, &word)?
    };
    rewritten(hierarchy, subgroup, proof, verdict)
}

fn change_variables(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    word: &Word,
    stable: Generator,
    moved: Generator,
) -> Result<SubgroupVerdict, Stop> {
    let number = hierarchy.find_shear(hierarchy.subgroups[subgroup].level, stable, moved)?;
    let image = hierarchy.shears[number].apply(word, hierarchy.meter)?;
    let below = hierarchy.subgroup(hierarchy.shears[number].image, SubgroupRule::Same(subgroup));
    let verdict = decide(hierarchy, below, &image)?;
    let shear = &hierarchy.shears[number];
    Ok(match verdict {
        SubgroupVerdict::Member { word, proof } => SubgroupVerdict::Member {
            word: shear.word(&word, &mut 0, hierarchy.meter)?,
            proof: hierarchy.lift(LevelLink::Shear(number), &proof)?,
        },
        SubgroupVerdict::Outside(premise) => {
            let relator = Consequence::of(RELATOR).left_conjugate(&shear.conjugator);
            let fact = hierarchy.lemmas[shear.image].fact(&relator);
            let substitution = SparseMap::Keep(shear.images.clone());
            let reason = TraceRule::Map { premise, fact, substitution, word: word.clone() };
            SubgroupVerdict::Outside(hierarchy.judge(subgroup, reason))
        }
    })
}
