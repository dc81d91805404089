//! Small actions that tell two elements of a finite monoid apart.
//!
//! Take a point c with c·u ≠ c·v that reaches few others. Only the points on the way from c to c·u
//! matter, and the rest become one sink. Blocks then make that smaller still.

use crate::algebra::{Permutation, Word};
use crate::budget::{Budget, Stop};
use crate::engines::blocks::Coarsening;
use crate::engines::{Board, refute_each};
use crate::model::{Goal, Maps, Model};

/// The questions that are left after this many actions share the whole Cayley graph.
const MAX_ACTIONS: usize = 16;
/// How often the search moves on to a point that reaches fewer.
const DESCENTS: usize = 6;
const TICKS_PER_ENTRY: u64 = 6;
/// What an entry takes in the copies of an action, and in its proof.
const BYTES_PER_ENTRY: usize = 64;

/// Refutes these equalities, whose sides act differently.
pub(super) fn refute(
    model: &Model,
    whole: &Maps,
    mut goals: Vec<&(usize, Goal)>,
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<(), Stop> {
    for count in 0..=MAX_ACTIONS {
        goals.retain(|(question, _)| board.is_open(*question));
        let Some((_, Goal::Equal(u, v))) = goals.first() else { break };
        let part = (count < MAX_ACTIONS).then(|| part_for(model, whole, u, v, budget));
        let part = part.transpose()?;
        let maps = part.as_ref().unwrap_or(whole);
        budget.hold(BYTES_PER_ENTRY * maps.points * model.presentation.generators as usize)?;
        let mut coarsening = Coarsening::new(&model.presentation, maps);
        refute_each(goals.iter().copied(), budget, board, |goal, budget| {
            coarsening.refute(goal, budget)
        })?;
        goals.remove(0);
    }
    Ok(())
}

fn part_for(
    model: &Model,
    whole: &Maps,
    u: &Word,
    v: &Word,
    budget: &mut Budget,
) -> Result<Maps, Stop> {
    let (by_u, by_v) = (whole.of_word(u, budget)?, whole.of_word(v, budget)?);
    let maps: Vec<&Permutation> = whole.of_generators().collect();
    let forwards = |point: u32| maps.iter().map(move |map| map.image(point));
    let mut start = 0;
    let mut orbit = reach(start, whole.points, forwards, budget)?;
    for _ in 0..DESCENTS {
        let differs = |point: &&u32| by_u.image(**point) != by_v.image(**point);
        start = orbit.iter().rev().find(differs).copied().unwrap_or(start);
        let smaller = reach(start, whole.points, forwards, budget)?;
        if std::mem::replace(&mut orbit, smaller).len() == orbit.len() {
            break;
        }
    }

    let sources = Sources::new(&orbit, whole.points, &maps, budget)?;
    let mut divisors = |end| reach(end, whole.points, |point| sources.of(point), budget);
    let (of_u, of_v) = (divisors(by_u.image(start))?, divisors(by_v.image(start))?);
    let mut kept = if of_u.len() <= of_v.len() { of_u } else { of_v };
    kept.sort_unstable();
    let sink = kept.len() as u32;
    let mut places = vec![sink; whole.points];
    (0..).zip(&kept).for_each(|(place, point)| places[*point as usize] = place);
    let has_sink = kept.len() < orbit.len();
    let restrict = |map: &&Permutation| {
        let images = kept.iter().map(|point| places[map.image(*point) as usize]);
        images.chain(has_sink.then_some(sink)).collect()
    };
    let points = kept.len() + usize::from(has_sink);
    Maps::new(&model.presentation, points, maps.iter().map(restrict).collect(), budget)
}

/// The points that can be reached from this one, the nearest first.
fn reach<I: Iterator<Item = u32>>(
    start: u32,
    points: usize,
    neighbours: impl Fn(u32) -> I,
    budget: &mut Budget,
) -> Result<Vec<u32>, Stop> {
    let mut is_found = vec![false; points];
    is_found[start as usize] = true;
    let mut found = vec![start];
    let mut done = 0;
    while let Some(&point) = found.get(done) {
        for next in neighbours(point) {
            budget.spend(TICKS_PER_ENTRY)?;
            if !std::mem::replace(&mut is_found[next as usize], true) {
                found.push(next);
            }
        }
        done += 1;
    }
    Ok(found)
}

/// For each point, those of an orbit from which an edge leads to it.
struct Sources {
    starts: Vec<u32>,
    points: Vec<u32>,
}

impl Sources {
    fn new(
        orbit: &[u32],
        points: usize,
        maps: &[&Permutation],
        budget: &mut Budget,
    ) -> Result<Sources, Stop> {
        let mut starts = vec![0; points + 1];
        for map in maps {
            budget.spend(TICKS_PER_ENTRY * orbit.len() as u64)?;
            orbit.iter().for_each(|point| starts[map.image(*point) as usize] += 1);
        }
        (0..points).for_each(|point| starts[point + 1] += starts[point]);
        let mut sources = vec![0; orbit.len() * maps.len()];
        for map in maps {
            budget.spend(TICKS_PER_ENTRY * orbit.len() as u64)?;
            for &point in orbit {
                let start = &mut starts[map.image(point) as usize];
                *start -= 1;
                sources[*start as usize] = point;
            }
        }
        Ok(Sources { starts, points: sources })
    }

    fn of(&self, point: u32) -> impl Iterator<Item = u32> {
        let [start, end] = [point, point + 1].map(|point| self.starts[point as usize] as usize);
        self.points[start..end].iter().copied()
    }
}
