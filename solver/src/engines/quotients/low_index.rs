//! All actions on a few points, by backtracking over partial tables (Sims's low-index search; for
//! monoids, right congruences as in Anagnostopoulou-Merkouri, Cirpons, Mitchell and Tsalakou).

use super::backtrack::{Backtrack, Branches, Branching, Constraints};
use super::covers::Covers;
use super::refuter::Refuter;
use crate::algebra::cycles::{Column, Cycles};
use crate::algebra::{Letter, Word, letters};
use crate::budget::{Budget, Gauge, Stop};
use crate::model::{Maps, WordPresentation};
use std::cell::RefCell;

/// A longer word takes no part in the search, and is tested on the finished tables.
const MAX_SCANNED: usize = 512;
const TICKS_PER_SYLLABLE: u64 = 100;

/// Examines the actions of each degree in turn, in which the subgroup fixes a point, until `wanted`
/// fails or there can be no more.
pub(super) fn search(
    refuter: &Refuter,
    subgroup: &[Word],
    wanted: impl Fn() -> bool,
    covers: &mut Covers,
    budget: &mut Budget,
) -> Result<(), Stop> {
    enumerate(refuter.presentation, subgroup, wanted, budget, |found, budget| {
        covers.examine(&found, budget)?;
        covers.catch_up(budget)
    })
}

/// The first actions on two or more points in which the subgroup fixes point 0: up to that many,
/// and as many as that many ticks find.
pub(crate) fn small_actions(
    presentation: &WordPresentation,
    subgroup: &[Word],
    count: usize,
    ticks: u64,
    budget: &mut Budget,
) -> Result<Vec<Maps>, Stop> {
    let actions = RefCell::new(Vec::new());
    budget.within(ticks, |budget| {
        enumerate(
            presentation,
            subgroup,
            || actions.borrow().len() < count,
            budget,
            |found, _| {
                actions.borrow_mut().extend(found);
                Ok(())
            },
        )
    })?;
    Ok(actions.into_inner().into_iter().take(count).collect())
}

/// Calls `visit` now and then, with the actions that it has found since.
pub(super) fn enumerate(
    presentation: &WordPresentation,
    subgroup: &[Word],
    wanted: impl Fn() -> bool,
    budget: &mut Budget,
    mut visit: impl FnMut(Vec<Maps>, &mut Budget) -> Result<(), Stop>,
) -> Result<(), Stop> {
    budget.spend(TICKS_PER_SYLLABLE * presentation.syllables() as u64)?;
    let (laws, unscanned) = laws(presentation, subgroup);
    let mut done = 1;
    let mut limit = 2;
    while presentation.generators > 0 && wanted() {
        let whole =
            Backtrack::new(&laws, presentation.generators, limit, Branching::InOrder, budget)?;
        let mut branches = Branches::new(whole);
        while wanted() && branches.is_running() {
            let mut found = Vec::new();
            for images in branches.next(done, budget)? {
                let maps = Maps::new(presentation, images[0].len(), images, budget)?;
                if satisfies(&maps, &unscanned, budget)? {
                    found.push(maps);
                }
            }
            visit(found, budget)?;
        }
        if !branches.met_limit {
            break;
        }
        budget.report(format!("index {limit}"));
        budget.measure(Gauge::Points, limit as u64);
        done = limit;
        limit = limit + 1 + limit / 8;
    }
    Ok(())
}

fn satisfies(maps: &Maps, relations: &[&(Word, Word)], budget: &mut Budget) -> Result<bool, Stop> {
    for (left, right) in relations {
        if !maps.agree(left, right, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The laws, and the relations that are left out of them.
fn laws<'a>(
    presentation: &'a WordPresentation,
    subgroup: &[Word],
) -> (Constraints, Vec<&'a (Word, Word)>) {
    let spell = |word| presentation.spell(word, MAX_SCANNED);
    let mut spelt = Vec::new();
    let mut unscanned = Vec::new();
    for relation in &presentation.relations {
        match spell(&relation.0).zip(spell(&relation.1)) {
            Some(sides) => spelt.push(<[Vec<Letter>; 2]>::from(sides)),
            None => unscanned.push(relation),
        }
    }
    if !presentation.is_group {
        // A monoid's table has a column for each generator.
        let column = |letter: Letter| Column::new(letter.generator().number());
        let in_columns = |side: Vec<Letter>| side.into_iter().map(column).collect();
        spelt.sort_by_key(|[left, right]| left.len() + right.len());
        return (
            Constraints::Monoid(spelt.into_iter().map(|sides| sides.map(in_columns)).collect()),
            unscanned,
        );
    }
    let relators: Vec<_> =
        spelt.iter().map(|[relator, _]| letters::core(relator).to_vec()).collect();
    let cycles = Cycles::new(presentation.generators, &relators);
    let subgroup = subgroup.iter().filter_map(spell).map(|h| cycles.in_columns(&h)).collect();
    (Constraints::Group(cycles, subgroup), unscanned)
}
