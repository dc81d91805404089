//! Looks for a solution by guessing values, one unknown at a time.
//!
//! A long constant must cancel against something, most likely the unknowns on its two sides. So a
//! guess for one of those is the inverse of a piece of that constant, with a few more letters. The
//! number of such further letters grows from round to round, so every solution is reached in the end.

use super::equation::{FreeEquation, Values};
use super::exact::abelian_obstruction;
use super::moves::NielsenMove;
use super::search::attempt;
use crate::algebra::{Generator, Letter, Word, letters};
use crate::budget::{Budget, Stop};

/// How many letters a guess may take from the constant, for each round so far.
const LETTERS_PER_ROUND: usize = 6;
const TICKS_PER_LETTER: u64 = 40;

pub(super) fn guess(equation: &FreeEquation, budget: &mut Budget) -> Result<Values, Stop> {
    let word = equation.core().spell()?;
    let alphabet = equation.generators().into_iter().flat_map(Generator::letters).collect();
    let mut guesser = Guesser { equation, alphabet, piece: 0, guessed: false, budget };
    let mut spare = 0;
    loop {
        guesser.piece += LETTERS_PER_ROUND;
        match guesser.solve(&word, spare)? {
            Some(values) => return Ok(values),
            None if guesser.guessed => spare += 1,
            None => return Err(Stop::gave_up("there is nothing to guess")),
        }
    }
}

struct Guesser<'a> {
    equation: &'a FreeEquation,
    alphabet: Vec<Letter>,
    piece: usize,
    guessed: bool,
    budget: &'a mut Budget,
}

impl Guesser<'_> {
    /// Solves the cyclic word, guessing so many letters that do not come from a constant.
    fn solve(&mut self, word: &[Letter], spare: usize) -> Result<Option<Values>, Stop> {
        self.budget.spend(TICKS_PER_LETTER * (10 + word.len() as u64))?;
        let met = self.equation.with(Word::from_letters(word));
        if abelian_obstruction(&met).is_some() {
            return Ok(None);
        }
        if let Some(values) = attempt(&met, self.budget)? {
            return Ok(Some(values));
        }
        if met.degrees(&met.word).len() < 2 {
            return Ok(None);
        }
        self.guessed = true;
        for word in [word, &letters::inverse(word)] {
            let (x, constant) = longest_constant(word, self.equation.rank);
            for length in 0..=constant.len().min(self.piece) {
                let mut guess = constant[..length].to_vec();
                let next = constant.get(length).copied();
                if let Some(values) = self.extend(word, x, &mut guess, next, spare)? {
                    return Ok(Some(values));
                }
            }
        }
        Ok(None)
    }

    /// Tries x = guess⁻¹, and then longer guesses that do not go on with the letter `tried`.
    fn extend(
        &mut self,
        word: &[Letter],
        x: Letter,
        guess: &mut Vec<Letter>,
        tried: Option<Letter>,
        spare: usize,
    ) -> Result<Option<Values>, Stop> {
        let shifted = NielsenMove::Append(x, letters::inverse(guess)).apply(word);
        let rest = NielsenMove::Erase(x.generator()).apply(&shifted);
        self.budget.hold(self.equation.unknowns as usize * 4 * size_of_val(&shifted[..]))?;
        let solved = crate::stack::with_stack(|| self.solve(&rest, spare))?;
        if let Some(mut values) = solved {
            values[self.equation.index(x.generator())] =
                Word::from_letters(guess).inverse_if(!x.is_inverse());
            return Ok(Some(values));
        }
        let Some(spare) = spare.checked_sub(1) else { return Ok(None) };
        for number in 0..self.alphabet.len() {
            let letter = self.alphabet[number];
            if Some(letter) != tried && guess.last() != Some(&letter.inverse()) {
                guess.push(letter);
                if let Some(values) = self.extend(word, x, guess, None, spare)? {
                    return Ok(Some(values));
                }
                guess.pop();
            }
        }
        Ok(None)
    }
}

/// The longest constant of a cyclic word that has an unknown, and the letter before it.
fn longest_constant(word: &[Letter], rank: u32) -> (Letter, Vec<Letter>) {
    let twice = word.repeat(2);
    let runs = twice
        .chunk_by(|_, next| next.generator().is_below(rank))
        .filter(|run| !run[0].generator().is_below(rank));
    let longest = runs.max_by_key(|run| run.len()).unwrap_or(word);
    (longest[0], longest[1..].to_vec())
}
