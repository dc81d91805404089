//! Looks for a reason why an answer about a group or monoid is false.

use crate::enumeration::Graph;
use crate::models::{Model, models};
use crate::plain::{Letters, inverse, reduce, spell, strings, tuples};
use dehn_check::Answer;
use dehn_format::{Argument, Presentation, Question, System};

const MOST_GENERATORS: usize = 6;
const MOST_TRIES: usize = 3000;
const MOST_REWRITES: usize = 300;

struct Monoid {
    generators: usize,
    group: bool,
    alphabet: Vec<usize>,
    /// In a group, those of the inverses too.
    relations: Vec<(Letters, Letters)>,
}

/// Whether the answer is certainly false, or `None` if the statement is too large to tell.
pub fn refutes(
    presentation: &Presentation,
    group: bool,
    question: &Question,
    answer: &Answer,
    argument: &Argument,
) -> Option<bool> {
    let monoid = Monoid::new(presentation, group)?;
    Some(match (question, answer, argument) {
        (Question::Equal(left, right), ..) => {
            monoid.equal(&spell(left)?, &spell(right)?)? != (*answer == Answer::Yes)
        }
        (Question::Member(word, subgroup), ..) => {
            let subgroup: Vec<Letters> = subgroup.iter().map(spell).collect::<Option<_>>()?;
            monoid.member(&spell(word)?, &subgroup)? != (*answer == Answer::Yes)
        }
        (Question::Order, ..) => match (monoid.explore(&[], &[]), answer) {
            ((graph, true), _) => *answer != Answer::Order(graph.size().into()),
            (_, Answer::Order(order)) => monoid.has_more_elements_than(order.try_into().ok()?),
            _ => false,
        },
        (Question::Exists(unknowns, left, right), ..) => {
            let word = [spell(left)?, inverse(&spell(right)?)].concat();
            monoid.refutes_equation(unknowns.len(), &word, answer, argument)?
        }
        (Question::Convergent, _, Argument::Rewriting(system)) => !monoid.may_converge(system),
        _ => true,
    })
}

impl Monoid {
    fn new(presentation: &Presentation, group: bool) -> Option<Monoid> {
        let generators = Some(presentation.generators.len()).filter(|n| *n <= MOST_GENERATORS)?;
        let alphabet: Vec<usize> = (0..2 * generators).filter(|x| group || x % 2 == 0).collect();
        let cancelling = alphabet.iter().filter(|_| group).map(|&x| (vec![x, x ^ 1], Vec::new()));
        let mut relations: Vec<(Letters, Letters)> = cancelling.collect();
        for (left, right) in &presentation.relations {
            relations.push((spell(left)?, right.as_ref().map_or(Some(Vec::new()), spell)?));
        }
        Some(Monoid { generators, group, alphabet, relations })
    }

    fn explore(&self, subgroup: &[Letters], words: &[&Letters]) -> (Graph, bool) {
        Graph::explore(&self.alphabet, &self.relations, subgroup, words)
    }

    fn models(&self) -> impl Iterator<Item = Model> {
        models(self.generators, self.group, &self.relations)
    }

    fn equal(&self, u: &Letters, v: &Letters) -> Option<bool> {
        let (mut graph, finished) = self.explore(&[], &[u, v]);
        let meet = graph.follow(0, u) == graph.follow(0, v);
        (meet || finished || self.models().any(|model| model.value(u) != model.value(v)))
            .then_some(meet)
    }

    fn member(&self, word: &Letters, subgroup: &[Letters]) -> Option<bool> {
        let (mut graph, finished) = self.explore(subgroup, &[word]);
        let inside = graph.follow(0, word) == 0;
        let separates = |model: Model| {
            subgroup.iter().all(|h| model.value(h)[0] == 0) && model.value(word)[0] != 0
        };
        (inside || finished || self.models().any(separates)).then_some(inside)
    }

    fn has_more_elements_than(&self, order: usize) -> bool {
        let models: Vec<Model> = self.models().take(20).collect();
        let image =
            |word: Letters| models.iter().map(|model| model.value(&word)).collect::<Vec<_>>();
        let images = strings(&self.alphabet, 3).into_iter().map(image);
        images.collect::<std::collections::HashSet<_>>().len() > order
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
            let syllable = |(g, n): &(u32, dehn_format::Int)| {
                Some(crate::plain::power(&[2 * *g as usize], i8::try_from(&n.0).ok()?.into()))
            };
            let value = |w: &dehn_format::Word| {
                Some(w.iter().map(syllable).collect::<Option<Vec<_>>>()?.concat())
            };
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
            symbols.iter().map(|&x| if self.group { x as usize } else { 2 * x as usize }).collect()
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
