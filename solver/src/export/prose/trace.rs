//! A no in a one-relator group: the groups of the Magnus hierarchy, and then each judgement.

use super::ProseWriter;
use super::chains::fresh_names;
use super::document::{PageRow, math};
use crate::algebra::{Generator, Word};
use crate::export::allowance::Allowance;
use crate::export::brief::{self, join};
use crate::export::error::Result;
use crate::export::subject::AskedQuestion;
use crate::plural::counted;
use crate::proof::{Fact, Facts};
use dehn_format::v2::{Judgement, Level, Piece, Question, Rule, Splitting, Trace};
use itertools::Itertools;

const MAX_JUDGEMENTS: usize = 60;
const MAX_LETTERS: u32 = 200;

struct TraceWriter<'a> {
    trace: &'a Trace,
    allowance: &'a Allowance,
    /// For each level, the names of its letters, and its number in the explanation, once it has them.
    levels: Vec<Option<(Vec<String>, usize)>>,
    /// The word of each judgement so far.
    words: Vec<Word>,
    /// The number of the first judgement.
    first: usize,
}

impl ProseWriter<'_> {
    pub(super) fn trace(&mut self, trace: &Trace, asked: &[AskedQuestion]) -> Result {
        let Some(last) = trace.judgements.last() else { return Ok(()) };
        let is_large = |level: &Level| level.letters > MAX_LETTERS;
        if trace.judgements.len() > MAX_JUDGEMENTS || trace.levels.iter().any(is_large) {
            self.page.say(format!(
                "The proof takes a one-relator group apart into HNN extensions, and shows by Britton's \
                 lemma that a word has no pinch. It is too large to read: it makes {} about {}. The \
                 json format lists them.",
                counted(trace.judgements.len(), "statement"),
                counted(trace.levels.len(), "group"),
            ));
            return Ok(());
        }
        let levels = vec![None; trace.levels.len()];
        let first = self.numbered + 1;
        let mut hierarchy =
            TraceWriter { trace, allowance: self.allowance, levels, words: Vec::new(), first };
        self.numbered += trace.judgements.len();
        self.groups(&mut hierarchy, last.level)?;
        for judgement in &trace.judgements {
            self.page.proceed()?;
            let (word, reason) = hierarchy.judge(judgement)?;
            let level = judgement.level;
            let subgroup =
                join(judgement.subgroup.iter().map(|&x| hierarchy.letter(level, x)), ", ");
            let written = hierarchy.show(level, &word);
            let group = hierarchy.group(level);
            let statement = if subgroup.is_empty() {
                format!("in {group}, {}.", math(format!("{written} ≠ 1")))
            } else {
                format!(
                    "in {group}, {} is outside {}.",
                    math(written),
                    math(format!("<{subgroup}>"))
                )
            };
            self.page.heading(format!("Claim ({})", first + hierarchy.words.len()), statement);
            self.page.say(reason);
            self.allowance.syllables(word.size())?;
            hierarchy.words.push(word);
        }
        let subgroup =
            match asked.iter().any(|asked| matches!(asked.question, Question::Member(..))) {
                true => ", and the subgroup lies in the one of that claim",
                false => "",
            };
        let element =
            if subgroup.is_empty() { "left side divided by the right" } else { "element" };
        let group = hierarchy.group(last.level);
        let conclusion =
            format!("in {group}, the {element} equals the word of ({}){subgroup}.", self.numbered);
        match self.leaf {
            Some(_) => self.page.say(format!("That ends this step, since {conclusion}")),
            None => self.page.heading("Conclusion".to_string(), conclusion),
        }
        Ok(())
    }

    /// Names each level after the one above it, and says how they are related.
    fn groups(&mut self, hierarchy: &mut TraceWriter, top: u32) -> Result {
        let trace = hierarchy.trace;
        let generators = &self.presentation.generators;
        let images: Vec<Word> = trace.images.iter().map(Word::load).collect();
        let keeps_letters = trace.levels[top as usize].letters as usize == images.len()
            && Generator::after(0)
                .zip(&images)
                .all(|(letter, image)| *image == Word::generator(letter));
        let group = hierarchy.name(top, keeps_letters.then(|| generators.clone()), generators);
        let map =
            if keeps_letters { "themselves".into() } else { hierarchy.images(top, &trace.images) };
        self.page.say(format!(
            "Let {group}. The relations hold there if the generators go to {map}, so it is enough to answer there."
        ));
        let mut told = Vec::new();
        for Judgement { level, rule, .. } in trace.judgements.iter().rev() {
            if hierarchy.levels[*level as usize].is_none() {
                self.page.say(format!("Let {}.", hierarchy.name(*level, None, generators)));
            }
            if let Rule::Britton { splitting, .. } = rule
                && !told.contains(splitting)
            {
                told.push(*splitting);
                let (sentence, rows) = hierarchy.split(&trace.splittings[*splitting as usize])?;
                self.page.say(sentence);
                self.page.list(rows.into_iter());
            }
        }
        Ok(())
    }
}

impl TraceWriter<'_> {
    /// Gives the level its number and these or fresh names, and says "G = <… | …>".
    fn name(&mut self, level: u32, names: Option<Vec<String>>, generators: &[String]) -> String {
        let Level { letters, relator, .. } = &self.trace.levels[level as usize];
        if self.levels[level as usize].is_none() {
            let known = self.levels.iter().flatten();
            let taken = known.clone().flat_map(|(names, _)| names).chain(generators);
            let names = names.unwrap_or_else(|| fresh_names("x", *letters as usize, taken));
            self.levels[level as usize] = Some((names, known.count() + 1));
        }
        let letters = join(self.names(level), ", ");
        let relator = self.show(level, &Word::load(relator));
        format!("{} be {}", self.group(level), math(format!("<{letters} | {relator}>")))
    }

    fn names(&self, level: u32) -> &[String] {
        self.levels[level as usize].as_ref().map_or(&[], |(names, _)| names)
    }

    fn letter(&self, level: u32, letter: u32) -> &str {
        &self.names(level)[letter as usize]
    }

    fn group(&self, level: u32) -> String {
        math(format!("G{}", self.levels[level as usize].as_ref().map_or(0, |(_, number)| *number)))
    }

    fn show(&self, level: u32, word: &Word) -> String {
        brief::word(word, self.names(level))
    }

    fn images(&self, level: u32, images: &[dehn_format::v2::Word]) -> String {
        math(join(images.iter().map(|image| self.show(level, &Word::load(image))), ", "))
    }

    fn split(&mut self, splitting: &Splitting) -> Result<(String, Vec<PageRow>)> {
        let Splitting { level, base, stable, windows, names, .. } = splitting;
        let mut named = Vec::new();
        for (x, subscript) in names {
            let name = format!("{}[{}]", self.letter(*level, *x), brief::integer(&subscript.0));
            // Subscripts pile up from level to level, and each takes long to put in decimal.
            self.allowance.build(32 * name.len())?;
            named.push(name);
        }
        let group = self.name(*base, Some(named), &[]);
        let rows = Generator::after(0).zip(names).map(|(letter, (x, _))| {
            let value = self.show(*level, &letter_value(splitting, letter));
            self.allowance.build(32 * value.len())?;
            let note = match &windows[*x as usize] {
                Some((low, high)) => format!(
                    "subscripts from {} to {}",
                    math(brief::integer(&low.0)),
                    math(brief::integer(&high.0))
                ),
                None => "all subscripts".to_string(),
            };
            self.allowance.build(32 * note.len())?;
            Ok(PageRow {
                note,
                ..PageRow::plain(format!("{} = {value}", self.letter(*base, letter.number())))
            })
        });
        let sentence = format!(
            "Let {group}. Then {} is an HNN extension of it, with any other subscripts added as free \
             letters. The stable letter {} raises each subscript by 1, so it takes the letters without \
             a top subscript to those without a bottom one. By the Freiheitssatz both sets are free.",
            self.group(*level),
            math(self.letter(*level, *stable)),
        );
        Ok((sentence, rows.collect::<Result<_>>()?))
    }

    fn cite(&self, judgement: u32) -> String {
        format!("({})", self.first + judgement as usize)
    }

    /// The judgement's word, and why it holds.
    fn judge(&self, Judgement { level, subgroup, rule }: &Judgement) -> Result<(Word, String)> {
        let Level { letters, relator, derivation } = &self.trace.levels[*level as usize];
        let relator = Word::load(relator);
        Ok(match rule {
            Rule::Cyclic(word) => {
                let kind =
                    if relator.is_one() { "free" } else { "a free product of cyclic groups" };
                let outside =
                    if subgroup.is_empty() { "is not empty" } else { "has another letter" };
                (Word::load(word), format!("The group is {kind}, and this normal form {outside}."))
            }
            Rule::Freiheitssatz(word) => {
                let word = Word::load(word);
                let core = relator.core().1;
                let mut letters =
                    core.syllables().iter().map(|(letter, _)| letter.number()).unique();
                let absent =
                    letters.find(|x| !subgroup.contains(x) && !word.contains(Generator::new(*x)));
                let absent = math(self.letter(*level, absent.unwrap_or(0)));
                (
                    word,
                    format!(
                        "The relator involves {absent}, and the claim does not. By Magnus' Freiheitssatz the other letters are a free basis."
                    ),
                )
            }
            Rule::Rewrite { premise, fact, left, right } => {
                let roots: Vec<Word> = derivation.roots.iter().map(Word::load).collect();
                let mut facts = Facts::new(*letters, vec![relator], &roots);
                let needed = (*fact as usize).saturating_sub(1 + roots.len());
                let steps = &derivation.steps[..needed];
                self.allowance.scope(|| {
                    self.allowance.metered(|meter| {
                        steps.iter().try_for_each(|step| facts.replay(step, meter).map(drop))
                    })
                })?;
                let [left, right] = [left, right].map(Word::load);
                let equal = &(&left * &self.words[*premise as usize]) * &right;
                let sides = if left.is_one() && right.is_one() {
                    ""
                } else {
                    ", between elements of the subgroup"
                };
                let reason = format!(
                    "By the relator it equals {}. That is the word of {}{sides}.",
                    math(self.show(*level, &equal)),
                    self.cite(*premise),
                );
                (facts.word(Fact::new(*fact)) * &equal, reason)
            }
            Rule::Map { premise, images, word, .. } => {
                let target = self.trace.judgements[*premise as usize].level;
                let reason = format!(
                    "Sending {} to {} is a homomorphism to {}. It takes the word to that of {}, and the subgroup into the one there.",
                    math(join(self.names(*level), ", ")),
                    self.images(target, images),
                    self.group(target),
                    self.cite(*premise),
                );
                (Word::load(word), reason)
            }
            Rule::Britton { splitting, first, rest } => {
                self.britton(&self.trace.splittings[*splitting as usize], first, rest)?
            }
        })
    }

    fn britton(
        &self,
        splitting: &Splitting,
        first: &Piece,
        rest: &[(dehn_format::v2::Int, Piece)],
    ) -> Result<(Word, String)> {
        let mut word = Word::one();
        let mut parts = Vec::new();
        let mut premises = Vec::new();
        let powers = rest.iter().map(|(n, piece)| {
            (Word::syllable(Generator::new(splitting.stable), n.0.clone()), piece)
        });
        for (power, piece) in [(Word::one(), first)].into_iter().chain(powers) {
            let piece = match piece {
                Piece::Word(word) => Word::load(word),
                Piece::Premise(premise) => {
                    premises.push(*premise);
                    self.words[*premise as usize].clone()
                }
            };
            word.append(&power);
            for (letter, exponent) in piece.syllables() {
                word.append(&self.allowance.power(&letter_value(splitting, *letter), exponent)?);
            }
            parts.push((power, piece));
        }
        let premises =
            premises.iter().sorted().dedup().map(|premise| self.cite(*premise)).join(", ");
        let parts = parts.iter().flat_map(|(power, piece)| {
            let power = (!power.is_one()).then(|| self.show(splitting.level, power));
            let piece =
                (!piece.is_one()).then(|| format!("({})", self.show(splitting.base, piece)));
            power.into_iter().chain(piece)
        });
        let form = math(join(parts, "*"));
        let base = self.group(splitting.base);
        let stable = math(self.letter(splitting.level, splitting.stable));
        let turns = rest.windows(2).any(|pair| pair[0].0.0.sign() != pair[1].0.0.sign());
        let conclusion = format!(
            "So by Britton's lemma the word is outside the base. Any element of the subgroup with the same exponent sum in {stable} is inside."
        );
        let reason = match (rest.is_empty(), turns) {
            (true, _) => format!("It is {form} in {base}, which embeds, so {premises} applies."),
            (false, false) => format!(
                "It is {form}. That has no pinch, since the exponents of {stable} have one sign. {conclusion}"
            ),
            (false, true) => format!(
                "It is {form}. That has no pinch: by {premises}, where the exponent of {stable} changes sign, the piece between is outside the associated subgroup. {conclusion}"
            ),
        };
        Ok((word, reason))
    }
}

/// A letter of the base, in the letters of the level.
fn letter_value(splitting: &Splitting, letter: Generator) -> Word {
    let (x, subscript) = &splitting.names[letter];
    let stable = Word::syllable(Generator::new(splitting.stable), subscript.0.clone());
    Word::generator(Generator::new(*x)).left_conjugate(&stable)
}
