//! The relations uᵍ = v between some conjugates of an involution, read from their action on its class.

use super::class::{Class, Member};
use crate::algebra::{Generator, Letter, Permutation, UnionFind, Word, letters};
use crate::budget::{Budget, Stop};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_CLASSES: usize = 3;
const TICKS_PER_EDGE: u64 = 2000;

/// A relator in the conjugates of x that is by · [x, w] · by⁻¹ in the group.
pub(super) struct Conjugation {
    pub(super) relator: Vec<Letter>,
    /// The two generators that it makes conjugate.
    ends: [usize; 2],
    pub(super) by: Word,
    pub(super) w: Word,
}

/// About that many of the shortest. Each is a cycle of the action, or a path between two members.
pub(super) fn shortest(
    class: &Class,
    members: &[Member],
    wanted: usize,
    budget: &mut Budget,
) -> Result<Vec<Conjugation>, Stop> {
    let conjugates = members.iter().map(|member| class.conjugate(&member.by)).collect_vec();
    let maps: Vec<_> = conjugates.iter().map(|t| class.action.of_word(t, budget)).try_collect()?;
    // For each point that is reached, one of the members and a word that takes it there.
    let mut reached = members.iter().map(|member| member.point).collect_vec();
    let starts = (0..members.len()).map(|start| (start, Vec::<Letter>::new()));
    let mut ways: FxHashMap<u32, _> = reached.iter().copied().zip(starts).collect();
    let mut seen = FxHashSet::default();
    let mut relations = Vec::new();
    let mut done = 0;
    while let Some(&point) = reached.get(done).filter(|_| relations.len() < wanted) {
        done += 1;
        for (t, map) in Generator::after(0).zip(&maps) {
            budget.spend(TICKS_PER_EDGE)?;
            let (from, mut way) = ways[&point].clone();
            way.push(t.letter());
            let Some((to, back)) = ways.get(&map.image(point)) else {
                reached.push(map.image(point));
                ways.insert(map.image(point), (from, way));
                continue;
            };
            let g = letters::product(&way, &letters::inverse(back));
            let [u, v] = [from, *to].map(|t| Generator::at(t).letter());
            let relator = [letters::inverse(&g), vec![u], g.clone(), vec![v.inverse()]].concat();
            let relator = letters::reduce(relator);
            if !unsigned(&relator).is_some_and(|cyclic| seen.insert(cyclic)) {
                continue;
            }
            let [u, v] = [from, *to].map(|t| &members[t].by);
            let g = Word::from_letters(&g).substitute(|t| conjugates[t].clone())?;
            let (by, w) = (&v.inverse() * &class.x, (u * &g).over(v));
            relations.push(Conjugation { relator, ends: [from, *to], by, w });
        }
    }
    Ok(relations)
}

/// The action that counts the generators of each of the first few classes modulo 2.
pub(super) fn parities(generators: usize, relations: &[Conjugation]) -> Vec<Permutation> {
    let mut classes = UnionFind::new(generators);
    for Conjugation { ends: [from, to], .. } in relations {
        classes.union(*from as u32, *to as u32);
    }
    let leaders = classes.representatives().take(MAX_CLASSES).collect_vec();
    let flip = |generator: u32| {
        let bit = leaders.binary_search(&classes.find(generator)).unwrap_or(0);
        (0..1 << leaders.len()).map(|point| point ^ (1 << bit)).collect()
    };
    (0..generators as u32).map(flip).collect()
}

/// The cyclic word of a relator in involutions, the same in both directions, unless it is empty.
fn unsigned(relator: &[Letter]) -> Option<Vec<Generator>> {
    let mut word: Vec<Generator> = Vec::new();
    for generator in relator.iter().map(|letter| letter.generator()) {
        if word.pop_if(|last| *last == generator).is_none() {
            word.push(generator);
        }
    }
    let mut core = &word[..];
    while let [first, middle @ .., last] = core
        && first == last
    {
        core = middle;
    }
    let backwards = core.iter().rev().copied().collect_vec();
    (!core.is_empty()).then(|| letters::least_rotated(core).min(letters::least_rotated(&backwards)))
}
