//! HNN traces: in a one-relator group, a word is outside the subgroup on some of the letters.
//!
//! The rules rest on Magnus' Freiheitssatz and Britton's lemma. Both take letters at face value,
//! so the word of a judgement never holds a defined letter.

use crate::prelude::*;

type Letters = BTreeSet<usize>;

/// The first piece, and each later one with the power of the stable letter before it.
type Pieces<'a> = (&'a Piece, &'a [(Int, Piece)]);

fn spelt_in(word: &Word, letters: &Letters) -> Result<bool> {
    word.only(|letter| letters.contains(&letter))
}

struct Level {
    letters: usize,
    relator: Word,
    core: Word,
    facts: Facts,
}

impl Level {
    fn new(level: &stored::Level) -> Result<Level> {
        let letters = level.letters as usize;
        let relator = Word::read(&level.relator, letters)?;
        let free = Presented { group: true, generators: letters, names: &[], relations: &[] };
        let facts = Facts::with(free, Some(&relator), &level.derivation)?;
        Ok(Level { letters, core: relator.core()?.1, relator, facts })
    }

    fn plain(&self, word: &stored::Word) -> Result<Word> {
        Word::read(word, self.letters)
    }
}

/// In its level, the word is outside the subgroup that the letters generate.
struct Judgement {
    level: u32,
    subgroup: Letters,
    word: Word,
}

/// A letter of a base: `letter` of the level above, with a subscript.
struct Name {
    letter: usize,
    subscript: Integer,
    in_a: bool,
    in_b: bool,
}

/// `level` is an HNN extension of `base`, with some more free letters.
struct Splitting<'a> {
    stored: &'a stored::Splitting,
    base: &'a Level,
    names: Vec<Name>,
    expansions: List<Word>,
}

fn in_window(window: &Option<(Int, Int)>, subscript: &Int) -> bool {
    window.as_ref().is_none_or(|(low, high)| low.0 <= subscript.0 && subscript.0 <= high.0)
}

fn splitting<'a>(levels: &'a [Level], stored: &'a stored::Splitting) -> Result<Splitting<'a>> {
    let (level, base) = (cite(levels, stored.level, "level")?, cite(levels, stored.base, "level")?);
    let (stable, windows) = (in_range(stored.stable, level.letters, "letter")?, &*stored.windows);
    one_each(windows, level.letters, "windows")?;
    one_each(&stored.names, base.letters, "names")?;
    for (letter, window) in windows.iter().enumerate() {
        let ordered = window.as_ref().is_none_or(|(low, high)| low.0 <= high.0);
        ensure(ordered || letter == stable, "B1", "a window is empty")?;
    }
    let mut seen = HashSet::new();
    let names = each("name", &stored.names, |name @ (letter, subscript)| {
        let (window, letter) = (cite(windows, *letter, "letter")?, *letter as usize);
        ensure(letter != stable && in_window(window, subscript), "B2", "it is not a base letter")?;
        ensure(seen.insert(name), "B3", "the name is given twice")?;
        let in_a = window.as_ref().is_none_or(|(_, high)| subscript != high);
        let in_b = window.as_ref().is_none_or(|(low, _)| subscript != low);
        Ok(Name { letter, subscript: Integer::new(&subscript.0)?, in_a, in_b })
    })?;
    let expansions = List::collect(names.iter().map(|Name { letter, subscript: i, .. }| {
        Word::product(&[&[(stable, i.clone()), (*letter, ONE), (stable, i.negate()?)]])
    }))?;
    let conjugator = level.plain(&stored.conjugator)?;
    let expanded = base.relator.substitute(&expansions)?;
    let conjugate = Word::product(&[&conjugator, &expanded, &conjugator.inverse()?])?;
    ensure(conjugate == level.relator, "B4", "the base's relator does not expand to the level's")?;
    let within_a = base.core.only(|letter| names.get(letter).is_none_or(|name| name.in_a))?;
    let within_b = base.core.only(|letter| names.get(letter).is_none_or(|name| name.in_b))?;
    ensure(base.core.is_empty() || !within_a, "B5", "the relator has no letter outside A")?;
    ensure(base.core.is_empty() || !within_b, "B5", "the relator has no letter outside B")?;
    Ok(Splitting { stored, base, names, expansions })
}

impl Splitting<'_> {
    /// Whether the piece with this premise, if it has one, avoids a set of base letters.
    fn avoids(&self, premise: Option<&Judgement>, set: impl Fn(&Name) -> bool) -> Result<bool> {
        let Some(premise) = premise else { return Ok(false) };
        let covered = |letter| {
            premise.subgroup.contains(&letter) || self.names.get(letter).is_some_and(|n| !set(n))
        };
        Ok(self.base.relator.only(covered)? && premise.word.only(covered)?)
    }

    fn britton(&self, subgroup: &Letters, pieces: Pieces, earlier: &[Judgement]) -> Result<Word> {
        // The expansion of a piece, and its premise if it is one.
        let expand = |piece: &Piece| match piece {
            Piece::Word(word) => Ok((self.base.plain(word)?.substitute(&self.expansions)?, None)),
            Piece::Premise(premise) => {
                let premise = cite(earlier, *premise, "judgement")?;
                ensure(premise.level == self.stored.base, "B6", "a premise is not in the base")?;
                premise.word.substitute(&self.expansions).map(|word| (word, Some(premise)))
            }
        };
        let ((first, rest), stable) = (pieces, self.stored.stable as usize);
        let ((mut word, mut premise), mut sum, mut before) = (expand(first)?, ZERO, None);
        each("stable power", rest, |(exponent, piece)| {
            let exponent = Integer::new(&exponent.0)?;
            ensure(exponent != ZERO, "B7", "a power of the stable letter is 0")?;
            let no_pinch = match (before.replace(exponent.is_negative()), exponent.is_negative()) {
                (Some(false), true) => self.avoids(premise, |name| name.in_a)?,
                (Some(true), false) => self.avoids(premise, |name| name.in_b)?,
                _ => true,
            };
            ensure(no_pinch, "B11", "the piece before it may be pinched")?;
            let (expansion, next_premise) = expand(piece)?;
            (sum, premise) = (sum.add(&exponent)?, next_premise);
            word.push(stable, exponent)?;
            word.append(&expansion, false)
        })?;
        let has_stable = subgroup.contains(&stable);
        ensure(!has_stable || sum == ZERO, "B9", "the stable letter's exponent sum is not 0")?;
        for letter in subgroup.iter().filter(|letter| **letter != stable) {
            let window = self.stored.windows.at(*letter)?;
            ensure(!has_stable || window.is_none(), "B9", "a letter of the subgroup has a window")?;
            ensure(in_window(window, &Int::default()), "B8", "a window does not hold 0")?;
        }
        let in_s = |n: &Name| subgroup.contains(&n.letter) && (has_stable || n.subscript == ZERO);
        let outside = !rest.is_empty() || self.avoids(premise, in_s)?;
        ensure(outside, "B10", "the only piece may be in the subgroup")?;
        Ok(word)
    }
}

fn cyclic(level: &Level, subgroup: &Letters, word: Word) -> Result<Word> {
    ensure(level.core.len() <= 1, "C1", "the relator's core has more than one syllable")?;
    if let Some((x, order)) = level.core.first() {
        for (_, exponent) in word.iter().filter(|(letter, _)| letter == x) {
            ensure(exponent.modulo(order)? != ZERO, "C2", "a syllable is a power of the relator")?;
        }
    }
    ensure(!spelt_in(&word, subgroup)?, "C4", "the word is spelt in the subgroup")?;
    Ok(word)
}

fn freiheitssatz(level: &Level, subgroup: &Letters, word: Word) -> Result<Word> {
    let used = word.iter().map(|(letter, _)| letter).chain(subgroup).copied().collect();
    ensure(!spelt_in(&level.core, &used)?, "C3", "no letter of the relator is left out")?;
    ensure(!spelt_in(&word, subgroup)?, "C4", "the word is spelt in the subgroup")?;
    Ok(word)
}

fn judgement(
    levels: &[Level],
    splittings: &[Splitting],
    earlier: &[Judgement],
    stored: &stored::Judgement,
) -> Result<Judgement> {
    let level = cite(levels, stored.level, "level")?;
    let letters = stored.subgroup.iter().map(|letter| in_range(*letter, level.letters, "letter"));
    let subgroup = letters.collect::<Result<Letters>>()?;
    let word = match &stored.rule {
        Rule::Cyclic(word) => cyclic(level, &subgroup, level.plain(word)?)?,
        Rule::Freiheitssatz(word) => freiheitssatz(level, &subgroup, level.plain(word)?)?,
        Rule::Rewrite { premise, fact, left, right } => {
            let premise = cite(earlier, *premise, "judgement")?;
            let (left, right) = (level.plain(left)?, level.plain(right)?);
            ensure(premise.level == stored.level, "R1", "the premise is in another level")?;
            ensure(subgroup.is_subset(&premise.subgroup), "R1", "the subgroup has grown")?;
            let members = spelt_in(&left, &subgroup)? && spelt_in(&right, &subgroup)?;
            ensure(members, "R2", "a factor is not spelt in the subgroup")?;
            Word::product(&[level.facts.word(*fact)?, &left, &premise.word, &right])?
        }
        Rule::Map { premise, fact, images, word } => {
            let (premise, word) = (cite(earlier, *premise, "judgement")?, level.plain(word)?);
            one_each(images, level.letters, "images")?;
            let target = cite(levels, premise.level, "level")?;
            let images = Word::read_all(images, target.letters)?;
            let kills = level.relator.substitute(&images)? == *target.facts.word(*fact)?;
            ensure(kills, "M1", "the relator's image is not the fact")?;
            for letter in &subgroup {
                let inside = spelt_in(images.at(*letter)?, &premise.subgroup)?;
                ensure(inside, "M2", "the subgroup is not mapped into the premise's")?;
            }
            let reaches = word.substitute(&images)? == premise.word;
            ensure(reaches, "M3", "the word's image is not the premise's word")?;
            word
        }
        Rule::Britton { splitting, first, rest } => {
            let splitting = cite(splittings, *splitting, "splitting")?;
            ensure(splitting.stored.level == stored.level, "B6", "it splits another level")?;
            splitting.britton(&subgroup, (first, rest), earlier)?
        }
    };
    ensure(word.only(|letter| letter < level.letters)?, "H1", "the word has a defined letter")?;
    Ok(Judgement { level: stored.level, subgroup, word })
}

pub fn trace(presented: Presented, trace: &Trace, asked: Asked) -> Answers {
    let levels = each("level", &trace.levels, Level::new)?;
    let splittings = each("splitting", &trace.splittings, |stored| splitting(&levels, stored))?;
    let mut judgements = Vec::new();
    each("judgement", &trace.judgements, |stored| {
        judgements.push(judgement(&levels, &splittings, &judgements, stored)?);
        Ok(())
    })?;
    let Some(Judgement { level, subgroup, word }) = judgements.last() else {
        return reject("H2", "there is no judgement");
    };
    let level = cite(&levels, *level, "level")?;
    one_each(&trace.images, presented.generators, "images")?;
    one_each(&trace.relations, presented.relations.len(), "facts for relations")?;
    let images = Word::read_all(&trace.images, level.letters)?;
    let map = level.facts.free(Some(&images));
    each("relation", presented.sides().zip(&trace.relations), |((left, right), fact)| {
        let killed = map.difference(left, right)? == *level.facts.word(*fact)?;
        ensure(killed, "H3", "the relation's image is not the fact")
    })?;
    let outsider = Word::product(&[level.facts.word(trace.fact)?, word])?;
    each("claim", asked, |question| {
        let element = match question {
            Question::Equal(left, right) => map.difference(left, right)?,
            Question::Member(element, generators) => {
                for generator in generators {
                    let inside = spelt_in(&map.evaluate(generator)?, subgroup)?;
                    ensure(inside, "H4", "the subgroup is not mapped into the judgement's")?;
                }
                map.evaluate(element)?
            }
            _ => return unsuited(),
        };
        ensure(element == outsider, "H5", "the element's image is not the judgement's word")?;
        Ok(Answer::No)
    })
}
