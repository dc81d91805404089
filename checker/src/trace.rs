//! HNN traces: in a one-relator group, a word is outside the subgroup on some of the letters.
//!
//! The rules rest on Magnus' Freiheitssatz and Britton's lemma. Both take letters at face value,
//! so the word of a judgement never holds a defined letter.

use crate::argument::Asked;
use crate::budget::spend;
use crate::error::{At, Result, cite, each, ensure, in_range, one_each, reject, unsuited};
use crate::evaluate::Monoid;
use crate::level::{Judgement, Letters, Level, spelt_in};
use crate::list::List;
use crate::presented::{Presented, sides};
use crate::splitting::Splitting;
use crate::theorem::Answer;
use crate::word::Word;
use dehn_format::v2::{self as stored, Rule, Trace};

pub fn trace(presented: Presented, trace: &Trace, asked: &[Asked]) -> Result<List<Answer>> {
    let levels = List::from_each("level", &trace.levels, Level::new)?;
    let splittings =
        List::from_each("splitting", &trace.splittings, |stored| Splitting::new(&levels, stored))?;
    let mut judgements = List::with_room(trace.judgements.len())?;
    each("judgement", &trace.judgements, |stored| {
        let judgement = judge(stored, &levels, &splittings, &judgements)?;
        judgements.push(judgement)
    })?;
    let Some(last) = judgements.last() else { return reject("H2", "there is no judgement") };
    conclude(presented, trace, levels.at(last.level as usize)?, last, asked)
}

/// A judgement before its rule has given its word.
struct Context<'a> {
    level_number: u32,
    level: &'a Level,
    subgroup: &'a Letters,
}

fn judge(
    stored: &stored::Judgement,
    levels: &[Level],
    splittings: &[Splitting],
    earlier: &[Judgement],
) -> Result<Judgement> {
    let level = cite(levels, stored.level, "level")?;
    let mut subgroup = Letters::new();
    for letter in &stored.subgroup {
        subgroup.insert(in_range(*letter, level.letters, "letter")?)?;
    }
    let context = Context { level_number: stored.level, level, subgroup: &subgroup };
    let word = match &stored.rule {
        Rule::Cyclic(word) => context.cyclic(level.plain(word)?)?,
        Rule::Freiheitssatz(word) => context.freiheitssatz(level.plain(word)?)?,
        Rule::Rewrite { premise, fact, left, right } => {
            let premise = cite(earlier, *premise, "judgement")?;
            context.rewrite(premise, *fact, &level.plain(left)?, &level.plain(right)?)?
        }
        Rule::Map { premise, fact, images, word } => {
            let premise = cite(earlier, *premise, "judgement")?;
            let target = levels.at(premise.level as usize)?;
            context.map(premise, target, *fact, images, level.plain(word)?)?
        }
        Rule::Britton { splitting, first, rest } => {
            let splitting = cite(splittings, *splitting, "splitting")?;
            splitting.britton(stored.level, &subgroup, first, rest, earlier)?
        }
    };
    ensure(word.only(|letter| Ok(letter < level.letters))?, "H1", "the word has a defined letter")?;
    Ok(Judgement { level: stored.level, subgroup, word })
}

impl Context<'_> {
    fn has_letter_outside(&self, word: &Word) -> Result {
        ensure(!spelt_in(word, self.subgroup)?, "C4", "the word is spelt in the subgroup")
    }

    /// The group is free or Z/n ∗ free, and the word is a normal form.
    fn cyclic(&self, word: Word) -> Result<Word> {
        ensure(self.level.core.len() <= 1, "C1", "the relator's core has more than one syllable")?;
        self.has_letter_outside(&word)?;
        let Some(relator) = self.level.core.first() else { return Ok(word) };
        for syllable in word.iter().filter(|syllable| syllable.letter == relator.letter) {
            spend(1)?;
            let vanishes = syllable.exponent.modulo(&relator.exponent)?.is_zero();
            ensure(!vanishes, "C2", "a syllable is a power of the relator")?;
        }
        Ok(word)
    }

    /// The letters of the subgroup and of the word are a free basis.
    fn freiheitssatz(&self, word: Word) -> Result<Word> {
        let mut in_word = Letters::new();
        for syllable in word.iter() {
            in_word.insert(syllable.letter)?;
        }
        let used = |letter| Ok(in_word.contains(&letter)? || self.subgroup.contains(&letter)?);
        ensure(!self.level.core.only(used)?, "C3", "no letter of the relator is left out")?;
        self.has_letter_outside(&word)?;
        Ok(word)
    }

    /// Gives fact·left·w′·right.
    fn rewrite(&self, premise: &Judgement, fact: u32, left: &Word, right: &Word) -> Result<Word> {
        ensure(premise.level == self.level_number, "R1", "the premise is in another level")?;
        for letter in self.subgroup.keys() {
            ensure(premise.subgroup.contains(letter)?, "R1", "the subgroup has grown")?;
        }
        for factor in [left, right] {
            ensure(
                spelt_in(factor, self.subgroup)?,
                "R2",
                "a factor is not spelt in the subgroup",
            )?;
        }
        Word::product(&[&self.level.facts.word(fact)?, left, &premise.word, right])
    }

    /// The images define a homomorphism to `target`, the premise's level.
    fn map(
        &self,
        premise: &Judgement,
        target: &Level,
        fact: u32,
        images: &[stored::Word],
        word: Word,
    ) -> Result<Word> {
        one_each(images, self.level.letters, "images")?;
        let images = List::from_each("image", images, |image| target.plain(image))?;
        let kills = self.level.relator.substitute(&images)? == target.facts.word(fact)?;
        ensure(kills, "M1", "the relator's image is not the fact")?;
        for letter in self.subgroup.keys() {
            spend(1)?;
            let inside = spelt_in(images.at(*letter)?, &premise.subgroup)?;
            ensure(inside, "M2", "the subgroup is not mapped into the premise's")?;
        }
        let reaches = word.substitute(&images)? == premise.word;
        ensure(reaches, "M3", "the word's image is not the premise's word")?;
        Ok(word)
    }
}

/// Checks H3 to H5: the presented group maps to the level in which the last judgement holds.
fn conclude(
    presented: Presented,
    trace: &Trace,
    level: &Level,
    last: &Judgement,
    asked: &[Asked],
) -> Result<List<Answer>> {
    one_each(&trace.images, presented.generators(), "images")?;
    one_each(&trace.relations, presented.relations.len(), "facts for relations")?;
    let images = List::from_each("image", &trace.images, |image| level.plain(image))?;
    let phi = level.facts.free().mapping(0, &images);
    each("relation", presented.relations.iter().zip(&trace.relations), |(relation, fact)| {
        let (left, right) = sides(relation);
        let killed = phi.difference(left, right)? == level.facts.word(*fact)?;
        ensure(killed, "H3", "the relation's image is not the fact")
    })?;
    let outsider = Word::product(&[&level.facts.word(trace.fact)?, &last.word])?;
    List::from_each("claim", asked, |question| {
        let element = match question {
            Asked::Equal(left, right) => phi.difference(left, right)?,
            Asked::Member(element, generators) => {
                for generator in *generators {
                    let inside = spelt_in(&phi.evaluate(generator)?, &last.subgroup)?;
                    ensure(inside, "H4", "the subgroup is not mapped into the judgement's")?;
                }
                phi.evaluate(element)?
            }
            _ => return unsuited(),
        };
        ensure(element == outsider, "H5", "the element's image is not the judgement's word")?;
        Ok(Answer::No)
    })
}
