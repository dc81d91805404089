//! A no in a one-relator group: the groups of the Magnus hierarchy, and then each judgement.

use super::Writer;
use super::chains::fresh_names;
use super::document::{Row, math};
use crate::algebra::{Generator, Word, show};
use crate::budget::Stop;
use crate::export::{Asked, join};
use crate::plural::counted;
use crate::proof::{Fact, Facts};
use dehn_format::{Judgement, Level, Piece, Question, Rule, Splitting, Trace};

const MOST_JUDGEMENTS: usize = 60;
const MOST_LETTERS: u32 = 200;

struct Hierarchy<'a> {
    trace: &'a Trace,
    /// For each level, the names of its letters, and its number in the explanation, once it has them.
    levels: Vec<Option<(Vec<String>, usize)>>,
    /// The word of each judgement so far.
    words: Vec<Word>,
    /// The number of the first judgement.
    first: usize,
}

impl Writer<'_> {
    pub(super) fn trace(&mut self, trace: &Trace, asked: &[Asked]) -> Result<(), Stop> {
        let Some(last) = trace.judgements.last() else { return Ok(()) };
        let is_large = |level: &Level| level.letters > MOST_LETTERS;
        if trace.judgements.len() > MOST_JUDGEMENTS || trace.levels.iter().any(is_large) {
            self.page.say(format!(
                "The proof takes a one-relator group apart into HNN extensions, and shows by Britton's \
                 lemma that a word has no pinch. It is too large to read: it makes {} about {}. The \
                 json format lists them.",
                counted(trace.judgements.len(), "statement"),
                counted(trace.levels.len(), "group"),
            ));
            return Ok(());
        }
        let (levels, first) = (vec![None; trace.levels.len()], self.numbered + 1);
        let mut hierarchy = Hierarchy { trace, levels, words: Vec::new(), first };
        self.numbered += trace.judgements.len();
        self.groups(&mut hierarchy, last.level);
        for judgement in &trace.judgements {
            let (word, reason) = hierarchy.judge(judgement)?;
            let level = judgement.level;
            let subgroup =
                join(judgement.subgroup.iter().map(|&x| hierarchy.letter(level, x)), ", ");
            let (written, group) = (hierarchy.show(level, &word), hierarchy.group(level));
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
        self.page.heading("Conclusion".to_string(), conclusion);
        Ok(())
    }

    /// Names each level after the one above it, and says how they are related.
    fn groups(&mut self, hierarchy: &mut Hierarchy, top: u32) {
        let (trace, generators) = (hierarchy.trace, &self.presentation.generators);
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
                let (sentence, rows) = hierarchy.split(&trace.splittings[*splitting as usize]);
                self.page.say(sentence);
                self.page.list(rows.into_iter());
            }
        }
    }
}

impl Hierarchy<'_> {
    /// Gives the level its number and these or fresh names, and says "G = <… | …>".
    fn name(&mut self, level: u32, names: Option<Vec<String>>, generators: &[String]) -> String {
        let Level { letters, relator, .. } = &self.trace.levels[level as usize];
        if self.levels[level as usize].is_none() {
            let known = self.levels.iter().flatten();
            let taken = known.clone().flat_map(|(names, _)| names).chain(generators);
            let taken: Vec<String> = taken.cloned().collect();
            let fresh = || fresh_names("x", &taken).take(*letters as usize).collect();
            self.levels[level as usize] = Some((names.unwrap_or_else(fresh), known.count() + 1));
        }
        let (letters, relator) =
            (self.names(level).join(", "), self.show(level, &Word::load(relator)));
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
        show(word, self.names(level))
    }

    fn images(&self, level: u32, images: &[dehn_format::Word]) -> String {
        math(join(images.iter().map(|image| self.show(level, &Word::load(image))), ", "))
    }

    fn split(&mut self, splitting: &Splitting) -> (String, Vec<Row>) {
        let Splitting { level, base, stable, windows, names, .. } = splitting;
        let named = names.iter().map(|(x, i)| format!("{}[{}]", self.letter(*level, *x), i.0));
        let group = self.name(*base, Some(named.collect()), &[]);
        let rows = Generator::after(0).zip(names).map(|(letter, (x, _))| {
            let value =
                self.show(*level, &expand(splitting, &Word::generator(letter)).unwrap_or_default());
            let note = match &windows[*x as usize] {
                Some((low, high)) => format!(
                    "subscripts from {} to {}",
                    math(low.0.to_string()),
                    math(high.0.to_string())
                ),
                None => "all subscripts".to_string(),
            };
            Row { note, ..Row::plain(format!("{} = {value}", self.letter(*base, letter.number()))) }
        });
        let sentence = format!(
            "Let {group}. Then {} is an HNN extension of it, with any other subscripts added as free \
             letters. The stable letter {} raises each subscript by 1, so it takes the letters without \
             a top subscript to those without a bottom one. By the Freiheitssatz both sets are free.",
            self.group(*level),
            math(self.letter(*level, *stable)),
        );
        (sentence, rows.collect())
    }

    fn cite(&self, judgement: u32) -> String {
        format!("({})", self.first + judgement as usize)
    }

    /// The judgement's word, and why it holds.
    fn judge(
        &self,
        Judgement { level, subgroup, rule }: &Judgement,
    ) -> Result<(Word, String), Stop> {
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
                let (word, core) = (Word::load(word), relator.core().1);
                let mut letters = core.syllables().iter().map(|(letter, _)| letter.number());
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
                derivation.steps[..needed]
                    .iter()
                    .try_for_each(|step| facts.replay(step).map(drop))?;
                let (left, right) = (Word::load(left), Word::load(right));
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
                    math(self.names(*level).join(", ")),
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
        rest: &[(dehn_format::Int, Piece)],
    ) -> Result<(Word, String), Stop> {
        let (mut word, mut parts, mut premises) = (Word::one(), Vec::new(), Vec::new());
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
            word.append(&(&power * &expand(splitting, &piece)?));
            parts.extend((!power.is_one()).then(|| self.show(splitting.level, &power)));
            parts.extend(
                (!piece.is_one()).then(|| format!("({})", self.show(splitting.base, &piece))),
            );
        }
        premises.sort_unstable();
        premises.dedup();
        let premises = join(premises.iter().map(|premise| self.cite(*premise)), ", ");
        let (form, base) = (math(parts.join("*")), self.group(splitting.base));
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

/// A word of the base, in the letters of the level.
fn expand(splitting: &Splitting, word: &Word) -> Result<Word, Stop> {
    word.substitute(|letter| {
        let (x, subscript) = &splitting.names[letter];
        Word::generator(Generator::new(*x))
            .left_conjugate(&Word::syllable(Generator::new(splitting.stable), subscript.0.clone()))
    })
}
