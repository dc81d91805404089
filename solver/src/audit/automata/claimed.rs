//! KBMAG's general multiplier, as a multiplier in the letters of a problem.

use super::super::letters::alphabet;
use crate::Problem;
use crate::algebra::Letter;
use crate::algebra::automata::{Automaton, BLANK, Digit, Label, LivePart, POINTS};
use crate::budget::{Budget, Stop};
use crate::syntax::{Fsa, SourceText, SyntaxError};

/// The automata as they were read.
pub(super) struct Claimed {
    pub(super) multiplier: Fsa,
    pub(super) acceptor: Option<Fsa>,
    pub(super) digits: Digits,
}

/// KBMAG's letters, which are the digits from 1 on, in its order.
pub(super) struct Digits {
    names: Vec<String>,
    letters: Vec<Letter>,
    /// For each letter of the group. One that KBMAG lacks has its inverse's digit.
    digits: Vec<Digit>,
}

impl Claimed {
    /// The texts may come in either order.
    pub(super) fn read(problem: &Problem, texts: &[SourceText]) -> Result<Claimed, SyntaxError> {
        let refuse = |cause: String| {
            let advice = "give a system from kbprog, or autgroup's `.gm` with or without its `.wa`";
            SyntaxError::plain(cause).with_help(advice)
        };
        let (mut multiplier, mut acceptor) = (None, None);
        for text in texts {
            if !Fsa::recognises(text) {
                return Err(refuse(format!("{} is no automaton", text.name)));
            }
            let fsa = Fsa::read(text)?;
            let slot = if fsa.is_multiplier() { &mut multiplier } else { &mut acceptor };
            if let Some((_, first)) = slot.replace((fsa, text)) {
                return Err(refuse(format!("{} and {} are of one kind", first.name, text.name)));
            }
        }
        let (multiplier, text) =
            multiplier.ok_or_else(|| refuse("there is no general multiplier".to_string()))?;
        let names = multiplier.letters().to_vec();
        if let Some((_, other)) = acceptor.as_ref().filter(|(fsa, _)| fsa.letters() != names) {
            let cause = format!("{} and {} have different alphabets", text.name, other.name);
            return Err(SyntaxError::plain(cause));
        }
        let letters = alphabet(problem, text, &names)?;
        let mut digits = vec![BLANK; 2 * problem.generators().len()];
        letters.iter().zip(1..).for_each(|(&letter, digit)| digits[letter.inverse()] = digit);
        letters.iter().zip(1..).for_each(|(&letter, digit)| digits[letter] = digit);
        let (acceptor, digits) = (acceptor.map(|(fsa, _)| fsa), Digits { names, letters, digits });
        Ok(Claimed { multiplier, acceptor, digits })
    }

    /// A state with labels keeps them, and two blanks lead from it to one that reads only blanks.
    pub(super) fn translate(&self, budget: &mut Budget) -> Result<Automaton, Stop> {
        let Claimed { multiplier, digits, .. } = self;
        let digit = |letter: Option<u32>| letter.map_or(BLANK, |letter| letter as Digit + 1);
        let starts = Vec::from_iter(multiplier.initial.map(|state| (state, false)));
        let live = LivePart::new(&starts, budget, |(state, has_ended), expansion| {
            for &label in multiplier.labels(state) {
                expansion.labels.extend(digits.labels(digit(label)));
            }
            expansion.ticks += expansion.labels.len() as u64;
            if !expansion.labels.is_empty() {
                expansion.edges.push((BLANK, BLANK, (state, true)));
            }
            let pairs = multiplier.pairs(state).filter(|_| !has_ended);
            expansion.edges.extend(pairs.map(|([x, y], next)| (digit(x), digit(y), (next, false))));
        })?;
        live.minimal(budget)
    }
}

impl Digits {
    pub(super) fn all(&self) -> impl Iterator<Item = Digit> + use<> {
        1..=self.letters.len() as Digit
    }

    /// The blank has none.
    pub(super) fn letter(&self, digit: Digit) -> Option<Letter> {
        usize::from(digit).checked_sub(1).map(|place| self.letters[place])
    }

    pub(super) fn of(&self, letter: Letter) -> Digit {
        self.digits[letter]
    }

    pub(super) fn word(&self, string: &[Digit]) -> Vec<Letter> {
        string.iter().filter_map(|&digit| self.letter(digit)).collect()
    }

    /// The relations that KBMAG's multiplier for this digit stands for. The blank's is equality.
    fn labels(&self, digit: Digit) -> impl Iterator<Item = Label> + use<> {
        let letter = self.letter(digit);
        let inverse = letter.map(Letter::inverse).filter(|&inverse| self.of(inverse) == digit);
        [letter.map_or(POINTS, Letter::number)].into_iter().chain(inverse.map(Letter::number))
    }

    /// As KBMAG writes a word, with `_` for any padding before its end.
    pub(super) fn show(&self, string: &[Digit]) -> String {
        let length = string.iter().rposition(|&digit| digit != BLANK).map_or(0, |last| last + 1);
        let name = |&digit: &Digit| {
            usize::from(digit).checked_sub(1).map_or("_", |place| self.names[place].as_str())
        };
        let names: Vec<&str> = string[..length].iter().map(name).collect();
        if names.is_empty() { "1".to_string() } else { names.join("*") }
    }

    /// The multiplier with this label, in words.
    pub(super) fn multiplier(&self, label: Label) -> String {
        match label {
            POINTS => "the equality recogniser".to_string(),
            _ => format!("the multiplier for {}", self.show(&[self.of(Letter::new(label))])),
        }
    }
}
