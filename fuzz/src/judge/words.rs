//! Looks for a reason why an answer about a monoid, an equation or a rewriting system is false.

use super::models::Model;
use super::monoid::{Kind, Monoid};
use crate::plain::{Letters, inverse, reduce, spell, strings, tuples};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Int, Question, System, Word};
use std::collections::HashSet;

const MOST_TRIES: usize = 3000;
const MOST_REWRITES: usize = 300;

/// Whether the answer is certainly false, or `None` if the statement is too large to tell.
pub fn refutes(
    monoid: &Monoid,
    question: &Question,
    answer: &Answer,
    argument: &Argument,
) -> Option<bool> {
    Some(match (question, argument) {
        (Question::Equal(left, right), _) => {
            monoid.equal(&spell(left)?, &spell(right)?)? != (*answer == Answer::Yes)
        }
        (Question::Order, _) => match (monoid.order(), answer) {
            (Some(order), _) => *answer != Answer::Order(order.into()),
            (_, Answer::Order(order)) => monoid.has_more_elements_than(order.try_into().ok()?),
            _ => false,
        },
        (Question::Exists(unknowns, left, right), _) => {
            let word = [spell(left)?, inverse(&spell(right)?)].concat();
            monoid.refutes_equation(unknowns.len(), &word, answer, argument)?
        }
        (Question::Convergent, Argument::Rewriting(system)) => !monoid.may_converge(system),
        _ => true,
    })
}

impl Monoid {
    fn equal(&self, u: &Letters, v: &Letters) -> Option<bool> {
        let (mut graph, finished) = self.explore(&[], &[u.clone(), v.clone()]);
        let meet = graph.follow(0, u) == graph.follow(0, v);
        (meet || finished || self.models().any(|model| model.value(u) != model.value(v)))
            .then_some(meet)
    }

    /// The order, if the enumeration finishes.
    fn order(&self) -> Option<usize> {
        let (mut graph, finished) = self.explore(&[], &[]);
        let elements = graph.elements(&self.letters()).filter(|_| finished)?;
        let has_identity = self.kind != Kind::Semigroup
            || elements.iter().any(|word| {
                self.alphabet.iter().any(|&x| graph.follow(0, &[&word[..], &[x]].concat()) == 0)
            });
        Some(elements.len() - usize::from(!has_identity))
    }

    fn has_more_elements_than(&self, order: usize) -> bool {
        let models: Vec<Model> = self.models().take(20).collect();
        let image =
            |word: Letters| models.iter().map(|model| model.value(&word)).collect::<Vec<_>>();
        let words = strings(&self.alphabet, 3).into_iter();
        let words = words.filter(|word| self.kind != Kind::Semigroup || !word.is_empty());
        words.map(image).collect::<HashSet<_>>().len() > order
    }

    fn refutes_equation(
        &self,
        unknowns: usize,
        word: &[usize],
        answer: &Answer,
        argument: &Argument,
    ) -> Option<bool> {
        let solves = |values: &[&Letters]| {
            let image = |&letter: &usize| match (letter / 2).checked_sub(self.generators) {
                None => vec![letter],
                Some(x) if letter % 2 == 0 => values[x].clone(),
                Some(x) => inverse(values[x]),
            };
            reduce(&word.iter().flat_map(image).collect::<Letters>()).is_empty()
        };
        if let (Answer::Yes, Argument::Solution(values)) = (answer, argument) {
            let syllable = |(g, n): &(u32, Int)| {
                Some(crate::plain::power(&[2 * *g as usize], i8::try_from(&n.0).ok()?.into()))
            };
            let value =
                |w: &Word| Some(w.iter().map(syllable).collect::<Option<Vec<_>>>()?.concat());
            let values: Vec<Letters> = values.iter().map(value).collect::<Option<_>>()?;
            return Some(values.len() != unknowns || !solves(&values.iter().collect::<Vec<_>>()));
        }
        let short = strings(&self.alphabet, if unknowns == 1 { 3 } else { 2 });
        let mut choices = tuples(short.len(), unknowns, MOST_TRIES.min(100_000 / (1 + word.len())));
        Some(choices.any(|chosen| solves(&chosen.iter().map(|&i| &short[i]).collect::<Vec<_>>())))
    }

    /// The rules must hold, end, join the relations, and agree from the left and from the right.
    fn may_converge(&self, system: &System) -> bool {
        let letters = |symbols: &[u32]| -> Letters {
            symbols
                .iter()
                .map(|&x| x as usize * if self.kind == Kind::Group { 1 } else { 2 })
                .collect()
        };
        let rules: Vec<_> = system.rules.iter().map(|(l, r)| (letters(l), letters(r))).collect();
        let models: Vec<Model> = self.models().take(20).collect();
        let normal = |word: &Letters, leftmost| normal_form(&rules, word.clone(), leftmost);
        let agree = |u: Option<Letters>, v: Option<Letters>| u.zip(v).is_none_or(|(u, v)| u == v);
        rules
            .iter()
            .all(|(l, r)| l != r && models.iter().all(|model| model.value(l) == model.value(r)))
            && self.relations.iter().all(|(l, r)| agree(normal(l, true), normal(r, true)))
            && strings(&self.alphabet, 3).iter().all(|w| agree(normal(w, true), normal(w, false)))
    }
}

fn normal_form(rules: &[(Letters, Letters)], mut word: Letters, leftmost: bool) -> Option<Letters> {
    for _ in 0..MOST_REWRITES {
        let redex = |at: usize| {
            rules.iter().find(|(l, _)| word[at..].starts_with(l)).map(|rule| (at, rule))
        };
        let mut redexes = (0..word.len()).filter_map(redex);
        let Some((at, (left, right))) =
            (if leftmost { redexes.next() } else { redexes.next_back() })
        else {
            return Some(word);
        };
        word.splice(at..at + left.len(), right.iter().copied());
    }
    None
}
