//! Writes out a hierarchy as an HNN trace, yet to be trimmed.

use super::hierarchy::{Hierarchy, TOP};
use super::membership::{BrittonPiece, SparseMap, TraceRule};
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::Fact;
use dehn_format::v2::{self as format, Int, Judgement, Rule, Trace};

/// The trace that ends in this judgement of `TOP`, given how the presentation maps there.
pub(super) fn trace(
    hierarchy: &mut Hierarchy,
    last: usize,
    images: &[Word],
    relations: Vec<Fact>,
) -> Result<Trace, Stop> {
    debug_assert_eq!(hierarchy.subgroups[hierarchy.judgements[last].0].level, TOP);
    (0..hierarchy.subgroups.len()).for_each(|subgroup| hierarchy.update(subgroup));
    let mut judgements = Vec::new();
    for (subgroup, reason) in &hierarchy.judgements[..=last] {
        let level = hierarchy.subgroups[*subgroup].level;
        let letters = hierarchy.letters(level);
        hierarchy.meter.spend(letters as usize)?;
        judgements.push(Judgement {
            level: level as u32,
            subgroup: Generator::first(letters)
                .filter(|generator| hierarchy.has(*subgroup, *generator))
                .map(Generator::number)
                .collect(),
            rule: rule(reason, letters),
        });
    }
    let level = |number: usize| format::Level {
        letters: hierarchy.letters(number),
        relator: hierarchy.levels[number].relator.store(),
        derivation: hierarchy.lemmas[number].derivation().clone(),
    };
    Ok(Trace {
        levels: (0..hierarchy.levels.len()).map(level).collect(),
        splittings: (0..hierarchy.splittings.len())
            .map(|number| store_splitting(hierarchy, number))
            .collect(),
        judgements,
        images: images.iter().map(Word::store).collect(),
        relations: relations.into_iter().map(Fact::number).collect(),
        fact: Fact::EMPTY.number(),
    })
}

fn store_splitting(hierarchy: &Hierarchy, number: usize) -> format::Splitting {
    let splitting = &hierarchy.splittings[number];
    let window = |generator| splitting.window(generator).clone().map(|(l, h)| (Int(l), Int(h)));
    format::Splitting {
        level: splitting.level as u32,
        base: splitting.base as u32,
        stable: splitting.stable.number(),
        windows: Generator::first(hierarchy.letters(splitting.level)).map(window).collect(),
        names: splitting.names().iter().map(|(x, i)| (x.number(), Int(i.clone()))).collect(),
        conjugator: splitting.conjugator.store(),
    }
}

fn rule(reason: &TraceRule, letters: u32) -> Rule {
    let piece = |piece: &BrittonPiece| match piece {
        BrittonPiece::Word(word) => format::Piece::Word(word.store()),
        BrittonPiece::Premise(premise) => format::Piece::Premise(*premise as u32),
    };
    match reason {
        TraceRule::Cyclic(word) => Rule::Cyclic(word.store()),
        TraceRule::Freiheitssatz(word) => Rule::Freiheitssatz(word.store()),
        TraceRule::Rewrite { premise, fact, left, right } => Rule::Rewrite {
            premise: *premise as u32,
            fact: fact.number(),
            left: left.store(),
            right: right.store(),
        },
        TraceRule::Map { premise, fact, substitution, word } => Rule::Map {
            premise: *premise as u32,
            fact: fact.number(),
            images: Generator::first(letters)
                .map(|generator| image(substitution, generator).store())
                .collect(),
            word: word.store(),
        },
        TraceRule::Britton { splitting, first, rest } => Rule::Britton {
            splitting: *splitting as u32,
            first: piece(first),
            rest: rest.iter().map(|(step, next)| (Int(step.clone()), piece(next))).collect(),
        },
    }
}

fn image(substitution: &SparseMap, generator: Generator) -> Word {
    let find = |images: &[(Generator, Word)]| {
        images.iter().find(|(other, _)| *other == generator).map(|(_, image)| image.clone())
    };
    match substitution {
        SparseMap::Keep(images) => find(images).unwrap_or_else(|| Word::generator(generator)),
        SparseMap::Kill(images) => find(images).unwrap_or_default(),
        SparseMap::Conjugate(by) => Word::generator(generator).left_conjugate(by),
    }
}
