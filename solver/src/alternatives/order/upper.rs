//! The half of the argument that bounds the order from above, line by line as it is told.

use super::chains::Chain;
use super::elements::{Elements, WordOrder};
use super::groups::{self, ProvedSystem};
use super::monoids;
use super::powers::{Letters, Powers};
use super::systems::Sides;
use crate::algebra::{Generator, Letter, Word, letters};
use crate::budget::{Budget, Stop};
use itertools::Itertools;

/// Equations are numbered from 0, with the relations before the lemmas.
pub(crate) struct UpperBound {
    pub(crate) relations: Vec<(Word, Word)>,
    /// The relations that are used without mention, as free cancellation is.
    pub(crate) powers: Vec<PowerRelation>,
    pub(crate) lemmas: Vec<Lemma>,
    /// Each generator outside the alphabet, in the alphabet and in those before it.
    pub(crate) definitions: Vec<Rule>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) alphabet: Vec<Letter>,
    pub(crate) order: WordOrder,
    /// The words in the alphabet that contain no left side.
    pub(crate) forms: Vec<Word>,
    /// If those are the products of a power of each letter in turn, how many powers of each.
    pub(crate) ranges: Option<Vec<usize>>,
}

pub(crate) struct PowerRelation {
    pub(crate) generator: Generator,
    pub(crate) order: usize,
    pub(crate) relation: usize,
}

pub(crate) struct Lemma {
    pub(crate) left: Word,
    pub(crate) right: Word,
    pub(crate) steps: Vec<Substitution>,
}

/// Takes prefix·left·suffix to prefix·right·suffix.
pub(crate) struct Substitution {
    pub(crate) prefix: Word,
    pub(crate) rule: Rule,
    pub(crate) suffix: Word,
}

/// The cited equation, either way round. In a group it may be rearranged.
pub(crate) struct Rule {
    pub(crate) left: Word,
    pub(crate) right: Word,
    pub(crate) cited: usize,
}

/// For each generator that has one, the relation that is its least power but the first.
fn power_relations(relations: &[Sides]) -> Vec<PowerRelation> {
    let power = |(relation, [u, v]): (usize, &Sides)| {
        let relator = letters::product(u, &letters::inverse(v));
        let generator = relator.iter().all_equal_value().ok()?.generator();
        (relator.len() > 1).then_some(PowerRelation { generator, order: relator.len(), relation })
    };
    let all = relations.iter().enumerate().filter_map(power).sorted_by_key(|power| power.order);
    all.unique_by(|power| power.generator).sorted_by_key(|power| power.relation).collect()
}

pub(super) fn modulo(relations: &[PowerRelation], generators: u32) -> Powers {
    let mut orders = vec![0; generators as usize];
    relations.iter().for_each(|power| orders[power.generator] = power.order);
    Powers { orders }
}

impl UpperBound {
    /// Gives nothing if it finds no proof of at most about that many lines.
    pub(super) fn find(
        elements: &Elements,
        relations: &[Sides],
        max_lines: usize,
        budget: &mut Budget,
    ) -> Result<Option<UpperBound>, Stop> {
        let is_group = elements.is_group;
        let silent = if is_group { power_relations(relations) } else { Vec::new() };
        let powers = &modulo(&silent, elements.generators);
        let proved = match is_group {
            true => groups::prove(elements, relations, powers, max_lines, budget)?,
            false => monoids::prove(elements, relations, max_lines, budget)?,
        };
        let Some(ProvedSystem { system, lemmas, cited }) = proved else { return Ok(None) };
        let ends = |chain: &Chain| [chain.words[0].clone(), chain.end().to_vec()];
        let equations = relations.iter().cloned().chain(lemmas.iter().map(ends)).collect_vec();
        let lemma = |chain: &Chain| {
            let step = |((before, after), &cited): ((&Letters, &Letters), &usize)| {
                let literal = as_it_stands([before, after], &equations[cited], is_group, powers);
                let parts = literal.unwrap_or_else(|| difference(before, after, powers));
                let [prefix, left, right, suffix] = parts.map(|part| Word::from_letters(&part));
                Substitution { prefix, rule: Rule { left, right, cited }, suffix }
            };
            let (left, right) = words(&ends(chain));
            let steps = chain.words.iter().tuple_windows().zip(&chain.cited).map(step);
            Lemma { left, right, steps: steps.collect() }
        };
        let rule = |(sides, cited): (&Sides, Option<usize>)| {
            let power = silent.iter().find(|power| power.generator == sides[0][0].generator());
            let (left, right) = words(sides);
            Some(Rule { left, right, cited: cited.or(power.map(|power| power.relation))? })
        };
        let all: Option<Vec<Rule>> = system.equations().zip(cited).map(rule).collect();
        let Some(mut definitions) = all else { return Ok(None) };
        Ok(Some(UpperBound {
            relations: relations.iter().map(words).collect(),
            powers: silent,
            lemmas: lemmas.iter().map(lemma).collect(),
            rules: definitions.split_off(system.definitions.len()),
            definitions,
            forms: system.forms.iter().map(|form| Word::from_letters(form)).collect(),
            ranges: system.ranges(),
            alphabet: system.alphabet,
            order: system.order,
        }))
    }
}

fn words([left, right]: &Sides) -> (Word, Word) {
    (Word::from_letters(left), Word::from_letters(right))
}

/// The prefix, the two sides and the suffix, if one side of the equation is replaced by the other.
fn as_it_stands(
    [before, after]: [&Letters; 2],
    [u, v]: &Sides,
    is_group: bool,
    powers: &Powers,
) -> Option<[Letters; 4]> {
    let moves = [(u, v), (v, u)].into_iter().filter(|(from, _)| !is_group || !from.is_empty());
    moves.cartesian_product(0..=before.len()).find_map(|((from, to), at)| {
        let (prefix, suffix) = (&before[..at], before[at..].strip_prefix(&from[..])?);
        (powers.product(&[prefix, to, suffix]) == *after)
            .then(|| [prefix, from, to, suffix].map(<[Letter]>::to_vec))
    })
}

/// The same with the least parts in which the two words differ.
fn difference(before: &[Letter], after: &[Letter], powers: &Powers) -> [Letters; 4] {
    let start = before.iter().zip(after).take_while(|(x, y)| x == y).count();
    let [x, y] = [&before[start..], &after[start..]];
    let end = x.iter().rev().zip(y.iter().rev()).take_while(|(x, y)| x == y).count();
    let [mut x, y] = [x, y].map(|part| &part[..part.len() - end]);
    let mut prefix = before[..start].to_vec();
    let mut suffix = before[before.len() - end..].to_vec();
    // Of a conjugate of the relator that vanishes, only the relator is marked.
    while let [first, middle @ .., last] = x
        && y.is_empty()
        && powers.product(&[&[*last, *first]]).is_empty()
    {
        prefix.push(*first);
        suffix.insert(0, *last);
        x = middle;
    }
    [prefix, x.to_vec(), y.to_vec(), suffix]
}
