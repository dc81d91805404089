//! A no in a one-relator group: the groups of the Magnus hierarchy, and then each judgement.

mod claims;

use super::ProseWriter;
use super::chains::fresh_names;
use super::document::{PageRow, math};
use crate::algebra::{Generator, Word};
use crate::export::allowance::Allowance;
use crate::export::brief::{self, join};
use crate::export::calculation::conjugator;
use crate::export::error::Result;
use crate::export::subject::AskedQuestion;
use crate::plural::counted;
use crate::proof::{Fact, Facts};
use claims::Reason;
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
    /// The statement and the reason of each claim, and the claim that stands for each judgement.
    claims: Vec<(String, String)>,
    places: Vec<usize>,
    /// The number of the first claim.
    first: usize,
}

/// For each of that many letters the name of the one that goes to it, if the images only rename.
fn renamed(
    images: &[dehn_format::v2::Word],
    names: &[String],
    letters: u32,
) -> Option<Vec<String>> {
    let images = images.iter().map(Word::load).collect_vec();
    let source = |letter| images.iter().position(|image| *image == Word::generator(letter));
    let sources = Generator::first(letters).map(|letter| names.get(source(letter)?).cloned());
    (images.len() == letters as usize).then(|| sources.collect())?
}

fn are_conjugate(u: &Word, v: &Word) -> bool {
    u.size().max(v.size()) <= MAX_LETTERS as usize && conjugator(u, v).is_some()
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
        let mut hierarchy = TraceWriter {
            trace,
            allowance: self.allowance,
            levels: vec![None; trace.levels.len()],
            words: Vec::new(),
            claims: Vec::new(),
            places: Vec::new(),
            first: self.numbered + 1,
        };
        self.groups(&mut hierarchy, last.level)?;
        for judgement in &trace.judgements {
            self.page.proceed()?;
            hierarchy.add(judgement)?;
        }
        for (statement, reason) in std::mem::take(&mut hierarchy.claims) {
            self.numbered += 1;
            self.page.heading(format!("Claim ({})", self.numbered), statement);
            self.page.say(reason);
        }
        let subgroup =
            match asked.iter().any(|asked| matches!(asked.question, Question::Member(..))) {
                true => ", and the subgroup lies in the one of that claim",
                false => "",
            };
        let element =
            if subgroup.is_empty() { "left side divided by the right" } else { "element" };
        let group = hierarchy.group(last.level);
        let claim = hierarchy.cite(trace.judgements.len() as u32 - 1);
        let conclusion = format!("in {group}, the {element} equals the word of {claim}{subgroup}.");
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
        let names = renamed(&trace.images, generators, trace.levels[top as usize].letters);
        let keeps_letters = names.is_some();
        let group = hierarchy.name(top, names, generators);
        let map = match keeps_letters {
            true => String::new(),
            false => format!(" if the generators go to {}", hierarchy.images(top, &trace.images)),
        };
        self.page.say(format!(
            "Let {group}. The relations hold there{map}, so it is enough to answer there."
        ));
        let mut told = Vec::new();
        for Judgement { level, rule, .. } in trace.judgements.iter().rev() {
            if hierarchy.levels[*level as usize].is_none() {
                self.page.say(format!("Let {}.", hierarchy.name(*level, None, generators)));
            }
            if let Rule::Map { premise, images, .. } = rule {
                hierarchy.identify(*level, trace.judgements[*premise as usize].level, images);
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
            self.levels[level as usize] =
                Some((names, known.map(|(_, number)| number + 1).max().unwrap_or(1)));
        }
        let letters = join(self.names(level), ", ");
        let relator = self.show(level, &Word::load(relator));
        format!("{} be {}", self.group(level), math(format!("<{letters} | {relator}>")))
    }

    /// Gives the target the source's names and number, if it is that group with its letters renamed.
    fn identify(&mut self, source: u32, target: u32, images: &[dehn_format::v2::Word]) {
        let [from, to] = [source, target].map(|level| &self.trace.levels[level as usize]);
        let (Some((names, number)), None) =
            (&self.levels[source as usize], &self.levels[target as usize])
        else {
            return;
        };
        let Some(names) = renamed(images, names, to.letters) else { return };
        let image = Word::load(&from.relator).rename(|x| Word::load(&images[x]).syllables()[0].0);
        let relator = Word::load(&to.relator);
        if are_conjugate(&image, &relator) || are_conjugate(&image.inverse(), &relator) {
            self.levels[target as usize] = Some((names, *number));
        }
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

    /// The judgement's word, and why it holds.
    fn judge(&self, Judgement { level, subgroup, rule }: &Judgement) -> Result<(Word, Reason)> {
        let group = self.group(*level);
        let Level { letters, relator, derivation } = &self.trace.levels[*level as usize];
        let relator = Word::load(relator);
        Ok(match rule {
            Rule::Cyclic(word) => {
                let kind =
                    if relator.is_one() { "free" } else { "a free product of cyclic groups" };
                let outside =
                    if subgroup.is_empty() { "is not empty" } else { "has another letter" };
                let reason =
                    format!("The group {group} is {kind}, and this normal form {outside}.");
                (Word::load(word), Reason::Own(reason))
            }
            Rule::Freiheitssatz(word) => {
                let word = Word::load(word);
                let core = relator.core().1;
                let mut letters =
                    core.syllables().iter().map(|(letter, _)| letter.number()).unique();
                let absent =
                    letters.find(|x| !subgroup.contains(x) && !word.contains(Generator::new(*x)));
                let absent = math(self.letter(*level, absent.unwrap_or(0)));
                let subgroup = if subgroup.is_empty() { "does" } else { "and the subgroup do" };
                let reason = format!(
                    "The relator of {group} involves {absent}, and this word {subgroup} not. By \
                     Magnus' Freiheitssatz the other letters are a free basis."
                );
                (word, Reason::Own(reason))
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
                let fact = facts.word(Fact::new(*fact));
                let has_sides = !left.is_one() || !right.is_one();
                let reason = match (fact.is_one(), has_sides) {
                    (true, false) => Reason::Respelling(*premise, String::new()),
                    (true, true) => {
                        let inner = math(self.show(*level, &self.words[*premise as usize]));
                        let link = format!("Between elements of the subgroup, it is {inner}. ");
                        Reason::Respelling(*premise, link)
                    }
                    (false, _) => Reason::Own(format!(
                        "By the relator it equals {}. That is the word of {}{}.",
                        math(self.show(*level, &equal)),
                        self.cite(*premise),
                        if has_sides { ", between elements of the subgroup" } else { "" },
                    )),
                };
                (fact * &equal, reason)
            }
            Rule::Map { premise, images, word, .. } => {
                let target = self.trace.judgements[*premise as usize].level;
                let word = Word::load(word);
                let image = &self.words[*premise as usize];
                let [sources, images] =
                    [math(join(self.names(*level), ", ")), self.images(target, images)];
                let reason = if group == self.group(target) && sources == images {
                    Reason::Respelling(*premise, String::new())
                } else if target == *level && subgroup.is_empty() && are_conjugate(&word, image) {
                    let image = math(self.show(target, image));
                    Reason::Respelling(*premise, format!("It is conjugate to {image}. "))
                } else {
                    Reason::Own(format!(
                        "Sending {sources} to {images} is a homomorphism to {}. It takes the word to that of {}{}.",
                        self.group(target),
                        self.cite(*premise),
                        if subgroup.is_empty() {
                            ""
                        } else {
                            ", and the subgroup into the one there"
                        },
                    ))
                };
                (word, reason)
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
    ) -> Result<(Word, Reason)> {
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
        if let ([], [premise]) = (rest, &premises[..]) {
            let form = math(self.show(splitting.base, &self.words[*premise as usize]));
            let link = format!("It is {form} in {}, which embeds. ", self.group(splitting.base));
            return Ok((word, Reason::Respelling(*premise, link)));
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
        let stable = math(self.letter(splitting.level, splitting.stable));
        let turns = rest.windows(2).any(|pair| pair[0].0.0.sign() != pair[1].0.0.sign());
        let conclusion = format!(
            "So by Britton's lemma the word is outside the base. Any element of the subgroup with the same exponent sum in {stable} is inside."
        );
        let reason = match turns {
            false => format!(
                "It is {form}. That has no pinch, since the exponents of {stable} have one sign. {conclusion}"
            ),
            true => format!(
                "It is {form}. That has no pinch: by {premises}, where the exponent of {stable} changes sign, the piece between is outside the associated subgroup. {conclusion}"
            ),
        };
        Ok((word, Reason::Own(reason)))
    }
}

/// A letter of the base, in the letters of the level.
fn letter_value(splitting: &Splitting, letter: Generator) -> Word {
    let (x, subscript) = &splitting.names[letter];
    let stable = Word::syllable(Generator::new(splitting.stable), subscript.0.clone());
    Word::generator(Generator::new(*x)).left_conjugate(&stable)
}
