//! Automorphisms of the free group that shorten the relators: Nielsen's and Whitehead's.

use super::relators::{Move, Relators, Role, Walk};
use crate::algebra::Letter;
use crate::budget::Stop;
use std::cmp::Reverse;

const TICKS_PER_LETTER: u64 = 12;
/// Whitehead's graph is a matrix.
const MAX_GRAPH_GENERATORS: usize = 40;

impl Relators {
    /// Visits each two neighbours in the cyclic relators and in their inverses.
    #[inline]
    fn for_each_pair(&self, mut visit: impl FnMut(Letter, Letter)) {
        for (_, word) in self.live() {
            let mut previous = word[word.len() - 1];
            for &letter in word {
                visit(previous, letter);
                visit(letter.inverse(), previous.inverse());
                previous = letter;
            }
        }
    }
}

impl Walk<'_> {
    /// Makes the Nielsen move that saves the most, and says whether any does.
    ///
    /// Replacing x by x·y⁻¹ saves just if y follows x more often than not, so a vote finds y.
    pub(super) fn shorten_by_nielsen(&mut self) -> Result<bool, Stop> {
        self.charge_pass(TICKS_PER_LETTER)?;
        let relators = &self.relators;
        let mut votes = vec![(Letter::default(), 0isize); 2 * relators.roles.len()];
        relators.for_each_pair(|letter, next| {
            let (leader, lead) = &mut votes[letter];
            *leader = if *lead == 0 { next } else { *leader };
            *lead += if *leader == next { 1 } else { -1 };
        });
        votes.iter_mut().for_each(|(_, lead)| *lead = 0);
        relators.for_each_pair(|letter, next| {
            let (leader, gain) = &mut votes[letter];
            *gain += if *leader == next { 1 } else { -1 };
        });
        let best = Letter::all(relators.roles.len() as u32)
            .zip(votes)
            .filter(|(letter, (next, gain))| *gain > 0 && letter.generator() != next.generator())
            .filter(|(letter, _)| relators.roles[letter.generator()] == Role::Free)
            .min_by_key(|(letter, (_, gain))| Reverse((*gain, *letter)));
        let Some((letter, (next, _))) = best else { return Ok(false) };
        self.make(Move::Nielsen { letter, by: next.inverse() }).map(|()| true)
    }

    /// Makes the best of Whitehead's moves that multiply letters by this one. They are the cuts
    /// between it and its inverse in Whitehead's graph (Roig, Ventura and Weil).
    pub(super) fn shorten_by_whitehead(&mut self, by: Letter) -> Result<(), Stop> {
        let roles = &self.relators.roles;
        let size = 2 * roles.len();
        if roles.len() > MAX_GRAPH_GENERATORS {
            return Ok(());
        }
        let mut room = vec![0usize; size * size];
        self.relators.for_each_pair(|x, y| room[x.index() * size + y.inverse().index()] += 1);
        let is_sink = |letter: Letter| {
            letter == by.inverse() || (letter != by && roles[letter.generator()] != Role::Free)
        };
        let side = loop {
            self.budget.spend(100 + 2 * (size * size) as u64)?;
            let mut parents = vec![None; size];
            let mut reached = vec![by];
            let mut done = 0;
            while let Some(&from) = reached.get(done).filter(|letter| !is_sink(**letter)) {
                for to in Letter::first(size as u32).filter(|to| *to != by) {
                    if parents[to].is_none() && room[from.index() * size + to.index()] > 0 {
                        parents[to] = Some(from);
                        reached.push(to);
                    }
                }
                done += 1;
            }
            let Some(&sink) = reached.get(done) else { break reached };
            let way: Vec<Letter> = std::iter::successors(Some(sink), |to| parents[*to]).collect();
            let edges = way.windows(2).map(|ends| (ends[1].index(), ends[0].index()));
            let flow = edges.clone().map(|(from, to)| room[from * size + to]).min().unwrap_or(0);
            for (from, to) in edges {
                room[from * size + to] -= flow;
                room[to * size + from] += flow;
            }
        };
        self.charge_pass(TICKS_PER_LETTER / 2)?;
        side[1..].iter().try_for_each(|&letter| self.make(Move::Nielsen { letter, by }))
    }
}
