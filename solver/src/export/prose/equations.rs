//! Equations over a free group: a solution, or why there is none.

use super::ProseWriter;
use super::document::{PageRow, math};
use super::quotients::cycles;
use crate::algebra::{Generator, Meter, Syllable, Word};
use crate::export::brief;
use crate::export::error::Result;
use crate::export::subject::AskedQuestion;
use crate::model::reading::Reader;
use crate::plural::counted;
use dehn_format::v2::{Obstruction, Question, Substitution};
use num_bigint::BigInt;
use num_traits::Zero;

impl ProseWriter<'_> {
    pub(super) fn solution(
        &mut self,
        values: &[dehn_format::v2::Word],
        asked: AskedQuestion,
    ) -> Result {
        let Question::Exists(unknowns, left, _) = asked.question else { return Ok(()) };
        let generators = &self.presentation.generators;
        let values: Vec<Word> = values.iter().map(Word::load).collect();
        let row =
            |(name, value)| PageRow::plain(format!("{name} = {}", brief::word(value, generators)));
        self.page.list(unknowns.iter().zip(&values).map(row));
        let both = self.allowance.metered(|meter| {
            Reader::plain().read_with_values(left, generators.len() as u32, &values, meter)
        })?;
        self.page.say(format!("With these values, both sides cancel to {}.", self.word(&both)));
        Ok(())
    }

    pub(super) fn unsolvable(
        &mut self,
        substitutions: &[Substitution],
        obstruction: &Obstruction,
        asked: AskedQuestion,
    ) -> Result {
        let Question::Exists(unknowns, left, right) = asked.question else { return Ok(()) };
        self.subject.revisit(asked.number)?;
        let names = [&self.presentation.generators[..], unknowns].concat();
        let read = |side| self.allowance.metered(|meter| Reader::plain().read_metered(side, meter));
        let mut word = read(left)?.over(&read(right)?);
        let mut images = Vec::new();
        for Substitution { unknown, left, right } in substitutions {
            let unknown = Generator::new(*unknown);
            let image = &(&Word::load(left) * &Word::generator(unknown)) * &Word::load(right);
            self.allowance.syllables(image.size())?;
            let substitute = |meter: &mut Meter| meter.replace(&word, unknown, &image);
            word = self.allowance.metered(substitute)?;
            images.push((unknown, image));
        }
        if !images.is_empty() {
            self.page
                .say("Change the unknowns by these substitutions in turn. Each can be undone.");
            self.page.list(images.iter().map(|(unknown, image)| {
                PageRow::plain(format!("{} → {}", names[*unknown], brief::word(image, &names)))
            }));
        }
        let word = word.core().1;
        let equation = math(format!("{} = 1", brief::word(&word, &names)));
        self.page.say(format!("Up to conjugation, the equation is {equation}."));
        match obstruction {
            Obstruction::Abelian(generator, divisor) => {
                self.abelian(&word, *generator, &divisor.0, &names)
            }
            Obstruction::Root => self.root(&word, &names),
            Obstruction::Quotient(images) => {
                self.allowance.spend(50 * images.iter().map(Vec::len).sum::<usize>())?;
                self.page.say("Send the generators to these permutations:");
                let row = |(name, image): (_, &Vec<u32>)| {
                    PageRow::plain(format!("{name} → {}", cycles(image)))
                };
                self.page.list(names.iter().zip(images).map(row));
                self.page.say(
                    "A solution would go to one in the finite group that they generate. Trying all \
                     values of the unknowns in that group shows that there is none.",
                );
            }
            Obstruction::Gluing(choices) => self.page.say(format!(
                "Each unknown occurs twice, so pairing their occurrences makes a surface, whose \
                 boundary circles read the constants. By the criterion of Culler, Goldstein–Turner \
                 and Olshanskii, there is a solution only if those circles can be glued together, \
                 letter to letter, within the genus that the equation allows. A search through {} \
                 tries every partner of one letter in each, and every branch exceeds that genus.",
                counted(choices.len(), "partial gluing"),
            )),
        }
        Ok(())
    }

    fn abelian(&mut self, word: &Word, generator: u32, divisor: &BigInt, names: &[String]) {
        let share = if divisor.is_zero() {
            "nothing, since each has exponent sum 0".to_string()
        } else {
            format!("a multiple of {}", math(brief::integer(divisor)))
        };
        self.page.say(format!(
            "Add up the exponents of {}. The constants give {}. Whatever their values, the unknowns \
             give {share}. So the total is never 0.",
            math(&names[generator as usize]),
            math(brief::integer(&word.exponent_sum(Generator::new(generator)))),
        ));
    }

    fn root(&mut self, word: &Word, names: &[String]) {
        let syllables = word.syllables();
        let is_unknown =
            |(letter, _): &Syllable| letter.index() >= self.presentation.generators.len();
        let Some(place) = syllables.iter().position(is_unknown) else { return };
        let (unknown, n) = &syllables[place];
        let rest: Word =
            syllables[place + 1..].iter().chain(&syllables[..place]).cloned().collect();
        let power = Word::syllable(*unknown, n.clone());
        let value = rest.inverse();
        self.page.say(format!(
            "That says {}. Once it is cyclically reduced, such a power is one word written {} times. \
             But the right side reduces to {}, which is not.",
            math(format!("{} = {}", brief::word(&power, names), brief::word(&value, names))),
            math(brief::natural(n.magnitude())),
            self.word(&value.core().1),
        ));
    }
}
