//! The conditions as `docs/format.md` words them, and the action by brute force.

use super::builder::*;
use std::collections::BTreeSet;

/// `None` is the dead state.
type State = Option<u32>;

fn next(automaton: &Automaton, state: State, input: u32, output: u32) -> State {
    let edges = &automaton[state? as usize];
    edges.iter().find(|edge| (edge.0, edge.1) == (input, output)).map(|edge| edge.2)
}

fn is_in(ends: &[u32], state: State) -> bool {
    state.is_some_and(|state| ends.contains(&state))
}

fn reached<K: Clone + Ord>(start: K, neighbours: impl Fn(&K) -> Vec<K>) -> BTreeSet<K> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(key) = pending.pop() {
        if reached.insert(key.clone()) {
            pending.extend(neighbours(&key));
        }
    }
    reached
}

fn reading(automaton: &Automaton, state: u32, input: u32) -> impl Iterator<Item = (u32, u32)> {
    automaton[state as usize].iter().filter(move |e| e.0 == input).map(|e| (e.1, e.2))
}

fn has_images(automata: &Automata) -> bool {
    let multiplier = &automata.automata[0];
    let targets = |state, input| reading(multiplier, state, input).map(|(_, next)| next);
    let pairs = reached((0, BTreeSet::from([0])), |(l, set)| {
        let copying = multiplier[*l as usize].iter().filter(|e| e.0 == e.1);
        copying.map(|e| (e.2, set.iter().flat_map(|s| targets(*s, e.0)).collect())).collect()
    });
    pairs.iter().filter(|(l, _)| automata.points.contains(l)).all(|(_, set)| {
        let near = |state: &u32| reached(*state, |state| targets(*state, 0).collect());
        let near = BTreeSet::from_iter(set.iter().flat_map(near));
        automata.symbols.iter().all(|ends| ends.iter().any(|end| near.contains(end)))
    })
}

fn images_are_points(automata: &Automata) -> bool {
    let multiplier = &automata.automata[0];
    let pairs = reached((0, Some(0)), |&(state, l)| {
        multiplier[state as usize].iter().map(|e| (e.2, next(multiplier, l, e.1, e.1))).collect()
    });
    let ends = automata.symbols.concat();
    pairs.iter().all(|(state, l)| !ends.contains(state) || is_in(&automata.points, *l))
}

fn contains_composite(automata: &Automata, product: &Product) -> bool {
    let [(left, left_ends), (right, right_ends)] =
        [product.left, product.right].map(|number| cover(automata, number));
    let [left, right, own] =
        [left, right, product.automaton as usize].map(|n| &automata.automata[n]);
    let triples = reached((0, 0, Some(0)), |&(s, t, u)| {
        let onwards =
            |&(p, q, s)| reading(right, t, q).map(move |(r, t)| (s, t, next(own, u, p, r)));
        left[s as usize].iter().flat_map(onwards).collect()
    });
    let mut ends =
        triples.iter().filter(|(s, t, _)| left_ends.contains(s) && right_ends.contains(t));
    ends.all(|(_, _, state)| is_in(&product.ends, *state))
}

fn is_closed(automata: &Automata, relators: &str) -> bool {
    let count = automata.symbols.len() as u32;
    let mut spellings = Vec::from_iter((0..count).map(|x| vec![x]).chain([vec![]]));
    for Product { left, right, .. } in &automata.products {
        spellings.push([&spellings[*left as usize][..], &spellings[*right as usize]].concat());
    }
    let cores = relators.split_whitespace().map(|relator| symbols(&core(relator)));
    (0..count).map(|x| vec![x, x ^ 1]).chain(cores).zip(&automata.closed).all(|(wanted, number)| {
        let (automaton, ends) = cover(automata, *number);
        let paths = reached((0, false), |&(state, astray)| {
            let edges = automata.automata[automaton][state as usize].iter();
            edges.map(|e| (e.2, astray || e.0 != e.1)).collect()
        });
        spellings[*number as usize] == wanted && !ends.iter().any(|e| paths.contains(&(*e, true)))
    })
}

/// Those of U3 to U7 that fail.
pub fn failures(automata: &Automata, relators: &str) -> Vec<&'static str> {
    let stays = |ends: &Vec<u32>| {
        ends.iter().all(|end| is_in(ends, next(&automata.automata[0], Some(*end), 0, 0)))
    };
    failed(&[
        ("U3", automata.symbols.iter().all(stays) && stays(&automata.points)),
        ("U4", has_images(automata)),
        ("U5", images_are_points(automata)),
        ("U6", automata.products.iter().all(|product| contains_composite(automata, product))),
        ("U7", is_closed(automata, relators)),
    ])
}

pub fn failed(conditions: &[(&'static str, bool)]) -> Vec<&'static str> {
    conditions.iter().filter(|(_, holds)| !holds).map(|(name, _)| *name).collect()
}

/// More blanks than any multiplier of these tests needs to come to an end.
const BLANKS: usize = 8;

pub fn state_after(automata: &Automata, u: &[u32], v: &[u32], digits: usize) -> State {
    let step = |state, place| next(&automata.automata[0], state, digit(u, place), digit(v, place));
    (0..digits).fold(Some(0), step)
}

pub fn is_point(automata: &Automata, u: &[u32]) -> bool {
    is_in(&automata.points, state_after(automata, u, u, u.len() + BLANKS))
}

pub fn trimmed(string: &[u32]) -> Vec<u32> {
    string[..string.iter().rposition(|digit| *digit != 0).map_or(0, |last| last + 1)].to_vec()
}

/// It follows every path, and there must be just one image.
pub fn image(automata: &Automata, u: &[u32], symbol: u32) -> Vec<u32> {
    let mut paths = vec![(vec![], 0)];
    for place in 0..u.len() + BLANKS {
        let onwards = |(v, state): &(Vec<u32>, u32)| {
            let edges = reading(&automata.automata[0], *state, digit(u, place));
            Vec::from_iter(edges.map(|(output, next)| ([v, &[output][..]].concat(), next)))
        };
        paths = paths.iter().flat_map(onwards).collect();
    }
    paths.retain(|(_, state)| automata.symbols[symbol as usize].contains(state));
    assert_eq!(paths.len(), 1);
    trimmed(&paths[0].0)
}

pub fn act(automata: &Automata, u: &[u32], letters: &str) -> Vec<u32> {
    symbols(letters).iter().fold(trimmed(u), |u, symbol| image(automata, &u, *symbol))
}
