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
        let facts = Facts::derive(free, Some(&relator), &level.derivation)?;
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

/// `level` is an HNN extension of `base`, with some more free letters.
struct Splitting<'a> {
    stored: &'a stored::Splitting,
    base: &'a Level,
    expansions: Vec<Word>,
    /// The letters of the base that are in A, and those that are in B.
    a: Letters,
    b: Letters,
}

fn in_window(window: &Option<(Int, Int)>, subscript: &Int) -> bool {
    window.as_ref().is_none_or(|(low, high)| low.0 <= subscript.0 && subscript.0 <= high.0)
}

fn splitting<'a>(levels: &'a [Level], stored: &'a stored::Splitting) -> Result<Splitting<'a>> {
    let (level, base) = (cite(levels, stored.level, "level")?, cite(levels, stored.base, "level")?);
    let (stable, windows) = (in_range(stored.stable, level.letters, "letter")?, &*stored.windows);
    one_each(windows, level.letters, "windows")?;
    one_each(&stored.names, base.letters, "names")?;
    let mut used = windows.iter().take(stable).chain(windows.iter().skip(stable + 1)).flatten();
    ensure(used.all(|(low, high)| low.0 <= high.0), "B1", "a window is empty")?;
    let (mut seen, mut a, mut b) = (HashSet::new(), Letters::new(), Letters::new());
    let expansions = each("name", stored.names.iter().enumerate(), |(number, name)| {
        let ((letter, subscript), i) = (name, Integer::new(&name.1.0)?);
        let (window, letter) = (cite(windows, *letter, "letter")?, *letter as usize);
        ensure(letter != stable && in_window(window, subscript), "B2", "it is not a base letter")?;
        ensure(seen.insert(name), "B3", "the name is given twice")?;
        a.extend(window.as_ref().is_none_or(|(_, high)| subscript != high).then_some(number));
        b.extend(window.as_ref().is_none_or(|(low, _)| subscript != low).then_some(number));
        Word::product(&[&[(stable, i.clone()), (letter, ONE), (stable, i.negate()?)]])
    })?;
    let conjugator = level.plain(&stored.conjugator)?;
    let expanded = base.relator.substitute(&expansions)?;
    let conjugate = Word::product(&[&conjugator, &expanded, &conjugator.inverse()?])?;
    ensure(conjugate == level.relator, "B4", "the base's relator does not expand to the level's")?;
    let free = base.core.is_empty();
    ensure(free || !spelt_in(&base.core, &a)?, "B5", "the relator has no letter outside A")?;
    ensure(free || !spelt_in(&base.core, &b)?, "B5", "the relator has no letter outside B")?;
    Ok(Splitting { stored, base, expansions, a, b })
}

impl Splitting<'_> {
    /// Whether the piece with this premise, if it has one, avoids a set of base letters.
    fn avoids(&self, premise: Option<&Judgement>, set: impl Fn(usize) -> bool) -> Result<bool> {
        let Some(premise) = premise else { return Ok(false) };
        let covered = |letter| premise.subgroup.contains(&letter) || !set(letter);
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
        let ((mut word, mut premise), mut sum, mut before) = (expand(first)?, ZERO, ZERO);
        each("stable power", rest, |(exponent, piece)| {
            let exponent = Integer::new(&exponent.0)?;
            ensure(exponent != ZERO, "B7", "a power of the stable letter is 0")?;
            let turns = before != ZERO && before.opposes(&exponent);
            let side = if exponent.is_negative() { &self.a } else { &self.b };
            let no_pinch = !turns || self.avoids(premise, |letter| side.contains(&letter))?;
            ensure(no_pinch, "B11", "the piece before it may be pinched")?;
            let (expansion, next_premise) = expand(piece)?;
            (sum, premise, before) = (sum.add(&exponent)?, next_premise, exponent.clone());
            word.push(stable, exponent)?;
            word.append(&expansion, false)
        })?;
        let (has_t, zero) = (subgroup.contains(&stable), &Int::default());
        ensure(!has_t || sum == ZERO, "B9", "the stable letter's exponent sum is not 0")?;
        for letter in subgroup.iter().filter(|letter| **letter != stable) {
            let window = self.stored.windows.at(*letter)?;
            ensure(!has_t || window.is_none(), "B9", "a letter of the subgroup has a window")?;
            ensure(in_window(window, zero), "B8", "a window does not hold 0")?;
        }
        let in_s = |(y, i): &(u32, _)| subgroup.contains(&(*y as usize)) && (has_t || i == zero);
        let named_in_s = |letter| self.stored.names.get(letter).is_none_or(in_s);
        let outside = !rest.is_empty() || self.avoids(premise, named_in_s)?;
        ensure(outside, "B10", "the only piece may be in the subgroup")?;
        Ok(word)
    }
}

fn cyclic(level: &Level, subgroup: &Letters, word: Word) -> Result<Word> {
    ensure(level.core.len() <= 1, "C1", "the relator's core has more than one syllable")?;
    ensure(!spelt_in(&word, subgroup)?, "C4", "the word is spelt in the subgroup")?;
    let Some((x, order)) = level.core.first() else { return Ok(word) };
    for (_, exponent) in word.iter().filter(|(letter, _)| letter == x) {
        ensure(exponent.modulo(order)? != ZERO, "C2", "a syllable is a power of the relator")?;
    }
    Ok(word)
}

fn freiheitssatz(level: &Level, subgroup: &Letters, word: Word) -> Result<Word> {
    let used = word.iter().map(|(letter, _)| letter).chain(subgroup).copied().collect();
    ensure(!spelt_in(&level.core, &used)?, "C3", "no letter of the relator is left out")?;
    ensure(!spelt_in(&word, subgroup)?, "C4", "the word is spelt in the subgroup")?;
    Ok(word)
}

/// Checks the splittings and the judgements, and gives the last of those.
fn last_judgement(levels: &[Level], trace: &Trace) -> Result<Judgement> {
    let splittings = &each("splitting", &trace.splittings, |stored| splitting(levels, stored))?;
    let mut earlier: Vec<Judgement> = Vec::new();
    each("judgement", &trace.judgements, |stored| {
        let level = cite(levels, stored.level, "level")?;
        let letters = stored.subgroup.iter().map(|y| in_range(*y, level.letters, "letter"));
        let subgroup = letters.collect::<Result<Letters>>()?;
        let word = match &stored.rule {
            Rule::Cyclic(word) => cyclic(level, &subgroup, level.plain(word)?)?,
            Rule::Freiheitssatz(word) => freiheitssatz(level, &subgroup, level.plain(word)?)?,
            Rule::Rewrite { premise, fact, left, right } => {
                let premise = cite(&earlier, *premise, "judgement")?;
                let (left, right) = (level.plain(left)?, level.plain(right)?);
                ensure(premise.level == stored.level, "R1", "the premise is in another level")?;
                ensure(subgroup.is_subset(&premise.subgroup), "R1", "the subgroup has grown")?;
                let members = spelt_in(&left, &subgroup)? && spelt_in(&right, &subgroup)?;
                ensure(members, "R2", "a factor is not spelt in the subgroup")?;
                Word::product(&[&level.facts.word(*fact)?, &left, &premise.word, &right])?
            }
            Rule::Map { premise, fact, images, word } => {
                let (premise, word) = (cite(&earlier, *premise, "judgement")?, level.plain(word)?);
                one_each(images, level.letters, "images")?;
                let target = cite(levels, premise.level, "level")?;
                let images = each("image", images, |image| target.plain(image))?;
                let kills = level.relator.substitute(&images)? == target.facts.word(*fact)?;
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
                splitting.britton(&subgroup, (first, rest), &earlier)?
            }
        };
        ensure(word.only(|x| x < level.letters)?, "H1", "the word has a defined letter")?;
        earlier.push(Judgement { level: stored.level, subgroup, word });
        Ok(())
    })?;
    earlier.pop().map_or_else(|| reject("H2", "there is no judgement"), Ok)
}

pub fn trace(presented: Presented, trace: &Trace, asked: Asked) -> Answers {
    let mut levels = each("level", &trace.levels, Level::new)?;
    let Judgement { level, subgroup, word } = &last_judgement(&levels, trace)?;
    let Level { letters, facts, .. } = levels.at_mut(*level as usize)?;
    one_each(&trace.images, presented.generators, "images")?;
    one_each(&trace.relations, presented.relations.len(), "facts for relations")?;
    let images = each("image", &trace.images, |image| Word::read(image, *letters))?;
    facts.free.images = images.into_iter().enumerate().collect();
    each("relation", presented.sides().zip(&trace.relations), |((left, right), fact)| {
        let killed = facts.free.difference(left, right)? == facts.word(*fact)?;
        ensure(killed, "H3", "the relation's image is not the fact")
    })?;
    let outsider = Word::product(&[&facts.word(trace.fact)?, word])?;
    each("claim", asked, |question| {
        let element = match question {
            Question::Equal(left, right) => facts.free.difference(left, right)?,
            Question::Member(element, generators) => {
                for generator in generators {
                    let inside = spelt_in(&facts.free.evaluate(generator)?, subgroup)?;
                    ensure(inside, "H4", "the subgroup is not mapped into the judgement's")?;
                }
                facts.free.evaluate(element)?
            }
            _ => return unsuited(),
        };
        ensure(element == outsider, "H5", "the element's image is not the judgement's word")?;
        Ok(Answer::No)
    })
}
