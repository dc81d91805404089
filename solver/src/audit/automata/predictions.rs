//! What a multiplier says in answer to a question.

use super::claimed::Digits;
use crate::Answer;
use crate::algebra::automata::{Automaton, Census, Pump, Walker};
use crate::algebra::{Generator, Letter, Word, expressions};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use crate::proof::automata::Escape;
use dehn_format::v2::{Expression, Question};

/// The most powers of an element that are tried, and the most ticks.
const MAX_LEAD: usize = 1 << 12;
const MAX_ORBIT_TICKS: u64 = 2_000_000_000;

/// An answer, with its proof if the action gives one. Otherwise the solver must find one.
pub(super) type Prediction = (Answer, Option<Escape>);

/// Whether `predict` can answer it.
pub(super) fn suits(question: &Question) -> bool {
    matches!(question, Question::Order | Question::Equal(..) | Question::ElementOrder(_))
}

/// The multiplier must have passed the tests for flaws.
pub(super) fn predict(
    question: &Question,
    multiplier: &Automaton,
    digits: &Digits,
    budget: &mut Budget,
) -> Result<Prediction, Stop> {
    match question {
        Question::Equal(left, right) => {
            let mut walker = Walker::new(multiplier, &[]);
            walker.walk(&spell(&expressions::over(left, right), budget)?, budget)?;
            Ok(match walker.point() {
                [] => (Answer::Yes, None),
                _ => (Answer::No, Some(Escape::Moves { point: Vec::new() })),
            })
        }
        Question::ElementOrder(element) => {
            let element = spell(element, budget)?;
            let found = budget.within(MAX_ORBIT_TICKS, |b| orbit(multiplier, &element, b))?;
            found.flatten().ok_or_else(|| Stop::gave_up("its powers neither end nor repeat a loop"))
        }
        _ => order(multiplier, digits, budget),
    }
}

pub(super) fn spell(expression: &Expression, budget: &mut Budget) -> Result<Vec<Letter>, Stop> {
    Reader::plain().read_within(expression, Word::generator, budget)?.spell()
}

fn orbit(
    multiplier: &Automaton,
    element: &[Letter],
    budget: &mut Budget,
) -> Result<Option<Prediction>, Stop> {
    let mut walker = Walker::new(multiplier, &[]);
    for power in 1..=MAX_LEAD {
        walker.walk(element, budget)?;
        if walker.point().is_empty() {
            return Ok(Some((Answer::Order(power.into()), None)));
        }
        if power.is_power_of_two()
            && let Some(pump) = Pump::find(multiplier, &[], element, power, budget)?
        {
            let Pump { lead, period, from, to } = pump;
            let words = [lead, period].map(|n| Word::syllable(Generator::new(0), n));
            return Ok(Some(infinite(words, from, to)));
        }
    }
    Ok(None)
}

fn infinite(words: [Word; 2], from: usize, to: usize) -> Prediction {
    (Answer::Infinite, Some(Escape::Pump { point: Vec::new(), words, from, to }))
}

/// The number of accepted words. If p is one and c is a loop after it, then c takes pc to pcc.
fn order(multiplier: &Automaton, digits: &Digits, budget: &mut Budget) -> Result<Prediction, Stop> {
    Ok(match multiplier.census(budget)? {
        Census::Finite(count) => (Answer::Order(count), None),
        Census::Infinite { word, from } => {
            let words = [&word[..], &word[from..]].map(|w| Word::from_letters(&digits.word(w)));
            infinite(words, from, word.len())
        }
    })
}
