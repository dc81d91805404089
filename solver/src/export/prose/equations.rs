//! Equations over a free group: a solution, or why there is none.

use super::Writer;
use super::document::{Row, math};
use super::quotients::cycles;
use crate::algebra::{Generator, Syllable, Word, show};
use crate::budget::Stop;
use crate::export::Asked;
use crate::model::reading::Reader;
use crate::plural::counted;
use dehn_format::{Obstruction, Question, Substitution};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

impl Writer<'_> {
    pub(super) fn solution(
        &mut self,
        values: &[dehn_format::Word],
        asked: Asked,
    ) -> Result<(), Stop> {
        let Question::Exists(unknowns, left, _) = asked.question else { return Ok(()) };
        let generators = &self.presentation.generators;
        let values: Vec<Word> = values.iter().map(Word::load).collect();
        let row = |(name, value)| Row::plain(format!("{name} = {}", show(value, generators)));
        self.page.list(unknowns.iter().zip(&values).map(row));
        let both = Reader::plain().read_with(left, |letter| {
            let unknown = letter.beyond(generators.len() as u32);
            unknown.map_or(Word::generator(letter), |unknown| values[unknown].clone())
        })?;
        self.page.say(format!("With these values, both sides cancel to {}.", self.word(&both)));
        Ok(())
    }

    pub(super) fn unsolvable(
        &mut self,
        substitutions: &[Substitution],
        obstruction: &Obstruction,
        asked: Asked,
    ) -> Result<(), Stop> {
        let Question::Exists(unknowns, left, right) = asked.question else { return Ok(()) };
        let names = [&self.presentation.generators[..], unknowns].concat();
        let mut word = Reader::plain().difference(left, right)?;
        let mut rows = Vec::new();
        for Substitution { unknown, left, right } in substitutions {
            let unknown = &Generator::new(*unknown);
            let image = &(&Word::load(left) * &Word::generator(*unknown)) * &Word::load(right);
            word = word
                .substitute(|x| if x == *unknown { image.clone() } else { Word::generator(x) })?;
            rows.push(Row::plain(format!("{} → {}", names[*unknown], show(&image, &names))));
        }
        if !rows.is_empty() {
            self.page
                .say("Change the unknowns by these substitutions in turn. Each can be undone.");
            self.page.list(rows.into_iter());
        }
        let word = word.core().1;
        let equation = math(format!("{} = 1", show(&word, &names)));
        self.page.say(format!("Up to conjugation, the equation is {equation}."));
        match obstruction {
            Obstruction::Abelian(generator, divisor) => {
                self.abelian(&word, *generator, &divisor.0, &names)
            }
            Obstruction::Root => self.root(&word, &names),
            Obstruction::Quotient(images) => {
                self.page.say("Send the generators to these permutations:");
                let row = |(name, image): (_, &Vec<u32>)| {
                    Row::plain(format!("{name} → {}", cycles(image)))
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
            format!("a multiple of {}", math(divisor.to_string()))
        };
        self.page.say(format!(
            "Add up the exponents of {}. The constants give {}. Whatever their values, the unknowns \
             give {share}. So the total is never 0.",
            math(&names[generator as usize]),
            math(word.exponent_sum(Generator::new(generator)).to_string()),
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
        let (power, value) = (Word::syllable(*unknown, n.clone()), rest.inverse());
        self.page.say(format!(
            "That says {}. Once it is cyclically reduced, such a power is one word written {} times. \
             But the right side reduces to {}, which is not.",
            math(format!("{} = {}", show(&power, names), show(&value, names))),
            math(n.abs().to_string()),
            self.word(&value.core().1),
        ));
    }
}
