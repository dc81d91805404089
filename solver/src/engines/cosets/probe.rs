//! Enumerations for strategies that choose their own subgroups. They end only with the budget.

use super::enumerator::{Enumerator, Style};
use super::table::CosetTable;
use crate::algebra::cycles::{Column, Cycles};
use crate::algebra::{Letter, Permutation};
use crate::budget::{Budget, Stop};
use std::collections::VecDeque;

/// The least work in a turn of one style.
const TURN_TICKS: u64 = 20_000;
/// Felsch's strategy scans every rotation, so it gets less of the work as the relators grow.
const LETTERS_PER_HANDICAP: usize = 200;
/// With no more letters than this, it gets most.
const FEW_LETTERS: usize = 50;
const MAX_HANDICAP: usize = 5;
/// After this much work a turn is worth a thread, and it is then no longer than this.
const SHARED_FROM: u64 = 4_000_000;
const MAX_SHARED_TURN: u64 = 20_000_000;
const TICKS_PER_ENTRY: u64 = 8;

/// A finished enumeration.
pub(crate) struct Enumerated {
    pub(crate) index: usize,
    /// How each generator permutes the cosets.
    pub(crate) permutations: Vec<Permutation>,
    pub(crate) moves: Vec<(i32, u32)>,
}

impl Enumerated {
    fn of(table: &mut CosetTable) -> Enumerated {
        let (permutations, moves) = (table.permutations(), std::mem::take(&mut table.moves));
        Enumerated { index: table.live, permutations, moves }
    }
}

/// The cosets of the subgroup that these words generate. Felsch and HLT take turns, or have a core
/// each, and one that fills the memory drops out.
pub(crate) fn enumerate(
    cycles: &Cycles,
    subgroup: &[Vec<Letter>],
    budget: &mut Budget,
) -> Result<Enumerated, Stop> {
    let letters: usize = cycles.relators.iter().map(|relator| cycles.word(relator).len()).sum();
    let felsch = 1 + (letters / LETTERS_PER_HANDICAP).min(MAX_HANDICAP);
    let hlt = if letters <= FEW_LETTERS { MAX_HANDICAP } else { 1 };
    let handicaps = [felsch as u64, hlt as u64];
    // Each with its handicap, and its work times that.
    let mut runners = Vec::from_iter(
        start(cycles, subgroup, budget)?
            .into_iter()
            .zip(handicaps)
            .map(|(it, handicap)| (it, handicap, 0)),
    );
    loop {
        runners.sort_by_key(|(.., used)| *used);
        if let [(.., least), _] = runners[..]
            && least >= SHARED_FROM
            && budget.cores() > 1
        {
            let ticks = (least / 8).min(MAX_SHARED_TURN);
            let endings = budget.map(runners.iter_mut().collect(), |(it, _, used), budget| {
                *used += ticks;
                it.table.other_bytes = 0;
                Ok(it.advance(ticks, budget))
            })?;
            for (place, ending) in endings.into_iter().enumerate().rev() {
                match ending {
                    Ok(true) => return Ok(Enumerated::of(&mut runners[place].0.table)),
                    Ok(false) => {}
                    Err(Stop::Memory) => drop(runners.remove(place)),
                    Err(stop) => return Err(stop),
                }
            }
            continue;
        }
        let Some(((next, handicap, used), others)) = runners.split_first_mut() else {
            return Err(Stop::Memory);
        };
        next.table.other_bytes = others.iter().map(|(other, ..)| other.table.bytes()).sum();
        let before = budget.used();
        match next.advance((TURN_TICKS + *used / 8) / *handicap, budget) {
            Ok(true) => return Ok(Enumerated::of(&mut next.table)),
            Ok(false) => *used += *handicap * (budget.used() - before),
            Err(Stop::Memory) => drop(runners.remove(0)),
            Err(stop) => return Err(stop),
        }
    }
}

/// Elements that normalise ⟨h⟩, as many as that many ticks show, and the shortest first. They lead
/// to the cosets of ⟨h⟩ that h fixes.
pub(crate) fn normalising(
    cycles: &Cycles,
    h: &[Letter],
    ticks: u64,
    budget: &mut Budget,
) -> Result<Vec<Vec<Letter>>, Stop> {
    let mut found = Vec::new();
    for mut enumerator in start(cycles, &[h.to_vec()], budget)? {
        // Looking ahead may overrun the ticks, but it is where HLT finds the most.
        enumerator.advance(ticks / 2, budget)?;
        found.extend(fixed_cosets(&enumerator.table, cycles, &cycles.in_columns(h), budget)?);
    }
    found.sort_by(|x, y| (x.len(), x).cmp(&(y.len(), y)));
    found.dedup();
    Ok(found)
}

/// A shortest word for each coset that h fixes, unless the word passes through another such.
fn fixed_cosets(
    table: &CosetTable,
    cycles: &Cycles,
    h: &[Column],
    budget: &mut Budget,
) -> Result<Vec<Vec<Letter>>, Stop> {
    budget.spend(TICKS_PER_ENTRY * (table.rows() * (cycles.columns() + h.len())) as u64)?;
    let first = table.stride();
    let mut arrivals = vec![None; table.rows() + 1];
    let mut waiting = VecDeque::from([first]);
    let mut words = Vec::new();
    while let Some(mut coset) = waiting.pop_front() {
        if coset != first && table.follow(coset, h) == coset {
            let mut word = Vec::new();
            while let Some(column) = arrivals[(coset / first) as usize] {
                word.push(cycles.letter[column]);
                coset = table.get(coset, cycles.inverse[column]);
            }
            word.reverse();
            words.push(word);
            continue;
        }
        for column in Column::first(table.columns) {
            let next = table.get(coset, column);
            let arrival: &mut Option<Column> = &mut arrivals[(next / first) as usize];
            if next > first && arrival.is_none() {
                *arrival = Some(column);
                waiting.push_back(next);
            }
        }
    }
    Ok(words)
}

fn start<'a>(
    cycles: &'a Cycles,
    subgroup: &[Vec<Letter>],
    budget: &mut Budget,
) -> Result<Vec<Enumerator<'a>>, Stop> {
    let with_subgroup = |style| {
        let mut enumerator = Enumerator::new(cycles, style);
        for generator in subgroup {
            enumerator.table.fix_subgroup(&cycles.in_columns(generator), budget)?;
        }
        Ok(enumerator)
    };
    [Style::Felsch, Style::Hlt].into_iter().map(with_subgroup).collect()
}
