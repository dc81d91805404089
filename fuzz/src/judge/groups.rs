//! Looks for a reason why an answer about a group is false.

use super::indices::{INFINITE, index, is_plainly_abelian};
use super::monoid::{Kind, Monoid};
use super::{abelian, quotients};
use crate::plain::{Letters, core, expression, inverse, spell, strings, substitute, tuples};
use dehn_check::Answer;
use dehn_format::v2::{Expression, Presentation, Question};
use std::collections::BTreeMap;

const LONGEST_CONJUGATOR: usize = 3;
const MOST_MAPS: usize = 4000;

/// Whether the answer is certainly false, or `None` if the judge cannot tell.
pub fn refutes(group: &Monoid, question: &Question, answer: &Answer) -> Option<bool> {
    let all = |words: &[Expression]| words.iter().map(spell).collect::<Option<Vec<_>>>();
    let number = |a: &[Letters], b: &[Letters]| {
        let claim = match answer {
            Answer::Infinite => INFINITE,
            // The judge's own finite bounds are less than this.
            Answer::Order(n) => u128::try_from(n).unwrap_or(INFINITE).min(INFINITE - 1),
            _ => return Some(true),
        };
        Some(!index(group, a, b).contains(&claim))
    };
    let truth = match question {
        Question::Order => return number(&group.letters(), &[]),
        Question::Index(subgroup) => return number(&group.letters(), &all(subgroup)?),
        Question::ElementOrder(word) => return number(&[spell(word)?], &[]),
        Question::SubgroupOrder(subgroup) => return number(&all(subgroup)?, &[]),
        Question::AbelianInvariants => {
            let invariants = abelian::invariants(group, &[])?.into_iter().map(Into::into);
            return Some(*answer != Answer::Invariants(invariants.collect()));
        }
        Question::OrderAtLeast(least) => {
            let (low, high) = index(group, &group.letters(), &[]).into_inner();
            // The judge's own finite bounds are less than this.
            let least = u128::try_from(&least.0).unwrap_or(INFINITE).min(INFINITE - 1);
            (low >= least || high < least).then_some(low >= least)
        }
        Question::Equal(u, v) => member(group, [spell(u)?, inverse(&spell(v)?)].concat(), &[]),
        Question::Member(word, subgroup) => member(group, spell(word)?, &all(subgroup)?),
        Question::Conjugate(u, v) => conjugate(group, &spell(u)?, &spell(v)?),
        Question::Isomorphic(other) => isomorphic(group, &Monoid::new(other, Kind::Group)?),
        Question::SubgroupIsomorphic(subgroup, other) => {
            subgroup_isomorphic(group, &all(subgroup)?, &Monoid::new(other, Kind::Group)?)
        }
        _ => return Some(true),
    };
    Some(*answer != if truth? { Answer::Yes } else { Answer::No })
}

fn member(group: &Monoid, word: Letters, subgroup: &[Letters]) -> Option<bool> {
    let (low, high) = index(group, &[word], subgroup).into_inner();
    (low > 1 || high == 1).then_some(high == 1)
}

fn conjugate(group: &Monoid, u: &[usize], v: &[usize]) -> Option<bool> {
    let (u, v) = (core(u), core(v));
    let turns = u.is_empty() || u.repeat(2).windows(u.len()).any(|turned| turned == v);
    let freely = u.len() == v.len() && turns;
    if freely || group.relators.is_empty() {
        return Some(freely);
    }
    if abelian::index(group, &[[u.clone(), inverse(&v)].concat()], &[])? > 1 {
        return Some(false);
    }
    let (mut graph, finished) = group.explore(&[], &[u.clone(), v.clone()]);
    let conjugators = match finished {
        true => graph.elements(&group.letters())?,
        false => strings(&group.alphabet, LONGEST_CONJUGATOR),
    };
    let found = conjugators
        .iter()
        .any(|g| graph.follow(0, &[&u[..], g].concat()) == graph.follow(0, &[&g[..], &v].concat()));
    (found || finished || quotients::sample(group).any(|quotient| !quotient.conjugates(&u, &v)))
        .then_some(found)
}

fn isomorphic(one: &Monoid, other: &Monoid) -> Option<bool> {
    if abelian::invariants(one, &[])? != abelian::invariants(other, &[])? {
        return Some(false);
    }
    let same = one.generators == other.generators && one.relators == other.relators;
    if same || is_plainly_abelian(one) && is_plainly_abelian(other) {
        return Some(true);
    }
    let [ours, theirs] = [one, other].map(|group| index(group, &group.letters(), &[]));
    if ours.end() < theirs.start() || theirs.end() < ours.start() {
        return Some(false);
    }
    let one_finite_order = ours == theirs && ours.start() == ours.end() && *ours.end() != INFINITE;
    if one_finite_order && let Some(onto) = maps_onto(one, other) {
        return Some(onto);
    }
    (quotients::count(one)? != quotients::count(other)?).then_some(false)
}

fn subgroup_isomorphic(group: &Monoid, subgroup: &[Letters], other: &Monoid) -> Option<bool> {
    let [ours, theirs] = [index(group, subgroup, &[]), index(other, &other.letters(), &[])];
    if ours.end() < theirs.start() || theirs.end() < ours.start() {
        return Some(false);
    }
    isomorphic(&presented(group, subgroup)?, other)
}

/// The subgroup on a generator for each edge of its coset table outside a tree, if that is small.
fn presented(group: &Monoid, subgroup: &[Letters]) -> Option<Monoid> {
    let (mut graph, finished) = group.explore(subgroup, &[]);
    let mut cosets = finished.then(|| vec![graph.follow(0, &[])])?;
    let (mut labels, mut generators, mut done) = (BTreeMap::new(), Vec::new(), 0);
    while let Some(&from) = cosets.get(done) {
        for letter in group.letters().concat() {
            let to = graph.follow(from, &[letter]);
            let mut label = Letters::new();
            if cosets.contains(&to) {
                label.push(2 * generators.len());
                generators.push(format!("s{}", generators.len()));
            } else {
                cosets.push(to);
            }
            labels.extend([((to, letter ^ 1), inverse(&label)), ((from, letter), label)]);
        }
        done += 1;
    }
    let mut relations = Vec::new();
    for (mut coset, relator) in cosets.iter().flat_map(|c| group.relators.iter().map(|r| (*c, r))) {
        let mut word = Letters::new();
        for &letter in relator {
            word.extend(labels.get(&(coset, letter))?);
            coset = graph.follow(coset, &[letter]);
        }
        relations.push((expression(&word), None));
    }
    Monoid::new(&Presentation { generators, relations }, Kind::Group)
}

/// Whether some homomorphism is onto the target, if that is finite and small.
fn maps_onto(source: &Monoid, target: &Monoid) -> Option<bool> {
    let (mut graph, finished) = target.explore(&[], &[]);
    let elements = graph.elements(&target.letters()).filter(|_| finished)?;
    let found = tuples(elements.len(), source.generators, MOST_MAPS).any(|chosen| {
        let images: Vec<Letters> = chosen.iter().map(|&i| elements[i].clone()).collect();
        source.relators.iter().all(|relator| graph.follow(0, &substitute(relator, &images)) == 0)
            && graph.orbit(&images).is_some_and(|image| image.len() == elements.len())
    });
    (found || elements.len().checked_pow(source.generators as u32)? <= MOST_MAPS).then_some(found)
}
