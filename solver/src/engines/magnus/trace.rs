//! Writes out a hierarchy as an HNN trace, yet to be trimmed.

use super::hierarchy::{Hierarchy, Piece, Reason, Substitution, TOP};
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::proof::Fact;
use dehn_format::{self as format, Int, Judgement, Rule, Trace};

impl Hierarchy<'_, '_> {
    /// The trace that ends in this judgement of `TOP`, given how the presentation maps there.
    pub(super) fn trace(
        &mut self,
        last: usize,
        images: &[Word],
        relations: Vec<Fact>,
    ) -> Result<Trace, Stop> {
        debug_assert_eq!(self.subgroups[self.judgements[last].0].level, TOP);
        (0..self.subgroups.len()).for_each(|subgroup| self.update(subgroup));
        let mut judgements = Vec::new();
        for (subgroup, reason) in &self.judgements[..=last] {
            let level = self.subgroups[*subgroup].level;
            let letters = self.letters(level);
            self.meter.spend(letters as usize)?;
            judgements.push(Judgement {
                level: level as u32,
                subgroup: Generator::first(letters)
                    .filter(|letter| self.has(*subgroup, *letter))
                    .map(Generator::number)
                    .collect(),
                rule: rule(reason, letters),
            });
        }
        let level = |number: usize| format::Level {
            letters: self.letters(number),
            relator: self.levels[number].relator.store(),
            derivation: self.lemmas[number].derivation().clone(),
        };
        Ok(Trace {
            levels: (0..self.levels.len()).map(level).collect(),
            splittings: (0..self.splittings.len()).map(|number| self.splitting(number)).collect(),
            judgements,
            images: images.iter().map(Word::store).collect(),
            relations: relations.into_iter().map(Fact::number).collect(),
            fact: Fact::EMPTY.number(),
        })
    }

    fn splitting(&self, number: usize) -> format::Splitting {
        let splitting = &self.splittings[number];
        let window = |letter| splitting.window(letter).clone().map(|(l, h)| (Int(l), Int(h)));
        format::Splitting {
            level: splitting.level as u32,
            base: splitting.base as u32,
            stable: splitting.stable.number(),
            windows: Generator::first(self.letters(splitting.level)).map(window).collect(),
            names: splitting.names().iter().map(|(x, i)| (x.number(), Int(i.clone()))).collect(),
            conjugator: splitting.conjugator.store(),
        }
    }
}

fn rule(reason: &Reason, letters: u32) -> Rule {
    let piece = |piece: &Piece| match piece {
        Piece::Word(word) => format::Piece::Word(word.store()),
        Piece::Premise(premise) => format::Piece::Premise(*premise as u32),
    };
    match reason {
        Reason::Cyclic(word) => Rule::Cyclic(word.store()),
        Reason::Freiheitssatz(word) => Rule::Freiheitssatz(word.store()),
        Reason::Rewrite { premise, fact, left, right } => Rule::Rewrite {
            premise: *premise as u32,
            fact: fact.number(),
            left: left.store(),
            right: right.store(),
        },
        Reason::Map { premise, fact, substitution, word } => Rule::Map {
            premise: *premise as u32,
            fact: fact.number(),
            images: Generator::first(letters)
                .map(|letter| image(substitution, letter).store())
                .collect(),
            word: word.store(),
        },
        Reason::Britton { splitting, first, rest } => Rule::Britton {
            splitting: *splitting as u32,
            first: piece(first),
            rest: rest.iter().map(|(step, next)| (Int(step.clone()), piece(next))).collect(),
        },
    }
}

fn image(substitution: &Substitution, letter: Generator) -> Word {
    let find = |images: &[(Generator, Word)]| {
        images.iter().find(|(other, _)| *other == letter).map(|(_, image)| image.clone())
    };
    match substitution {
        Substitution::Keep(images) => find(images).unwrap_or_else(|| Word::generator(letter)),
        Substitution::Kill(images) => find(images).unwrap_or_default(),
        Substitution::Conjugate(by) => Word::generator(letter).left_conjugate(by),
    }
}
