//! Few and short generators of the subgroup of a coset table, and an enumeration that rebuilds the
//! table from them.
//!
//! The edges outside a breadth-first tree give Schreier's generators. An edge is needless if it is
//! the last unknown one on some cycle of a relator. So the shortest unknown edge is taken, the
//! relators fill in what follows, and so on; then each generator is tried for leaving out.

use super::standard::StandardTable;
use crate::algebra::Letter;
use crate::algebra::cycles::{Column, Cycles};
use crate::algebra::rotations::period;
use crate::budget::{Budget, Stop};
use crate::engines::cosets::enumerate;

const TICKS_PER_STEP: u64 = 5;
/// The most steps for leaving out generators of one subgroup.
const MAX_PRUNING_STEPS: usize = 1 << 18;
/// The work for an enumeration without one generator, and what each letter at each coset adds.
const TRIAL_TICKS: u64 = 60_000;
const TRIAL_TICKS_PER_LETTER: u64 = 40;
const NONE: u32 = u32::MAX;

/// The relators that an enumeration may scan.
pub(super) struct Scannable {
    pub(super) cycles: Cycles,
    /// For each of `cycles.relators`, the length of the word of which it is a power.
    periods: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Generation {
    /// The shortest first.
    pub(crate) words: Vec<Vec<Letter>>,
    /// As the inference `Cosets` takes them.
    pub(super) moves: Vec<(i32, u32)>,
    /// Whether some cycle has given no edge, so that a generator may still be needless.
    is_loose: bool,
}

/// An edge outside the tree, in the direction of its generator.
#[derive(Clone, Copy)]
struct SchreierEdge {
    from: u32,
    column: Column,
    to: u32,
}

/// The unknown edges on a relator's cycle, each as often as it is passed.
#[derive(Clone, Copy, Default)]
struct Unknowns {
    count: u32,
    /// The exclusive or of their numbers, which is the number of the last one.
    mixed: u32,
}

/// A table's Schreier generators, and the cycles that pass along them.
struct CosetComplex<'a> {
    table: &'a StandardTable,
    cycles: &'a Cycles,
    /// For each point but the first, the entry by which the tree comes to it.
    arrivals: Vec<(u32, Column)>,
    /// The shortest first.
    edges: Vec<SchreierEdge>,
    /// For each cycle, its point and relator, and its edges.
    starts: Vec<(u32, u32)>,
    unknowns: Vec<Unknowns>,
    /// Linked lists of the cycles on each edge: the first link, and each link's cycle and next.
    first_pass: Vec<u32>,
    passes: Vec<(u32, u32)>,
}

/// Some edges that were taken as generators, and the cycles that then give others, in order.
#[derive(Default)]
struct Deductions {
    taken: Vec<u32>,
    scans: Vec<u32>,
}

impl Scannable {
    pub(super) fn new(cycles: Cycles) -> Scannable {
        let periods = cycles.relators.iter().map(|relator| period(cycles.word(relator))).collect();
        Scannable { cycles, periods }
    }

    pub(super) fn generate(
        &self,
        table: &StandardTable,
        budget: &mut Budget,
    ) -> Result<Generation, Stop> {
        let complex = CosetComplex::new(table, self, budget)?;
        let steps = complex.edges.len() + complex.starts.len() + complex.passes.len();
        let mut best = complex.deduce(0..complex.edges.len() as u32);
        // The last was unknown with all the others, and an edge on no cycle can never follow.
        let doubtful = best.taken.iter().rev().skip(1).copied();
        let doubtful = doubtful.filter(|edge| complex.first_pass[*edge as usize] != NONE);
        for edge in Vec::from_iter(doubtful.take(MAX_PRUNING_STEPS / (1 + steps))) {
            if best.scans.len() == complex.starts.len() {
                break;
            }
            budget.spend(TICKS_PER_STEP * steps as u64)?;
            let trial = complex.deduce(best.taken.iter().copied().filter(|other| *other != edge));
            if trial.taken.len() + trial.scans.len() == complex.edges.len() {
                best = trial;
            }
        }
        Ok(complex.write(&best))
    }

    /// Fewer generators, if short enumerations of the cosets do without some. These may merge
    /// cosets, so they see more than `generate`, at many times its cost.
    pub(super) fn thin(
        &self,
        generation: &Generation,
        index: usize,
        budget: &mut Budget,
    ) -> Result<Option<Generation>, Stop> {
        if !generation.is_loose {
            return Ok(None);
        }
        let letters: usize = self.cycles.relators.iter().map(|r| self.cycles.word(r).len()).sum();
        let ticks = TRIAL_TICKS + TRIAL_TICKS_PER_LETTER * (index * letters) as u64;
        let mut best = None;
        for place in (0..generation.words.len()).rev() {
            let mut words = best.as_ref().unwrap_or(generation).words.clone();
            words.remove(place);
            budget.spend(TICKS_PER_STEP * (letters + 10 * words.len()) as u64)?;
            let found = budget.within(ticks, |budget| enumerate(&self.cycles, &words, budget))?;
            if let Some(found) = found.filter(|found| found.index == index) {
                best = Some(Generation { words, moves: found.moves, is_loose: false });
            }
        }
        Ok(best)
    }
}

impl<'a> CosetComplex<'a> {
    fn new(
        table: &'a StandardTable,
        scannable: &'a Scannable,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let cycles = &scannable.cycles;
        budget.spend(10 * TICKS_PER_STEP * table.cells() as u64)?;
        let (arrivals, edges) = tree_and_edges(table, cycles);
        let mut numbers = vec![NONE; table.cells()];
        for (number, edge) in (0..).zip(&edges) {
            numbers[table.cell(edge.from, edge.column)] = number;
            numbers[table.cell(edge.to, cycles.inverse[edge.column])] = number;
        }
        let first_pass = vec![NONE; edges.len()];
        let (starts, unknowns, passes) = Default::default();
        let mut complex =
            CosetComplex { table, cycles, arrivals, edges, starts, unknowns, first_pass, passes };
        let mut is_met = vec![false; table.points as usize];
        let mut passed = Vec::new();
        for (relator, period) in cycles.relators.iter().zip(&scannable.periods) {
            let word = cycles.word(relator);
            let steps = period * table.points as usize;
            budget.spend(TICKS_PER_STEP * steps as u64)?;
            budget.hold(32 * (complex.passes.len() + steps))?;
            is_met.fill(false);
            for start in 0..table.points {
                let (mut point, mut length) = (start, 0);
                passed.clear();
                while !std::mem::replace(&mut is_met[point as usize], true) {
                    for column in &word[..*period] {
                        let edge = numbers[table.cell(point, *column)];
                        passed.extend((edge != NONE).then_some(edge));
                        point = table.get(point, *column);
                    }
                    length += period;
                }
                // A cycle that goes round twice has no edge just once.
                if length == word.len() && !passed.is_empty() {
                    complex.add_cycle((start, relator.relator), &passed);
                }
            }
        }
        Ok(complex)
    }

    fn add_cycle(&mut self, start: (u32, u32), edges: &[u32]) {
        for edge in edges {
            let first = &mut self.first_pass[*edge as usize];
            let next = std::mem::replace(first, self.passes.len() as u32);
            self.passes.push((self.starts.len() as u32, next));
        }
        self.starts.push(start);
        let mixed = edges.iter().fold(0, |mixed, edge| mixed ^ edge);
        self.unknowns.push(Unknowns { count: edges.len() as u32, mixed });
    }

    /// Takes each of these edges that has not followed from those before it.
    fn deduce(&self, mut offered: impl Iterator<Item = u32>) -> Deductions {
        let mut deductions = Deductions::default();
        let mut is_known = vec![false; self.edges.len()];
        let mut unknowns = self.unknowns.clone();
        let all = 0..unknowns.len() as u32;
        let mut ripe: Vec<u32> = all.filter(|cycle| unknowns[*cycle as usize].count == 1).collect();
        loop {
            let edge = if let Some(cycle) = ripe.pop() {
                let Unknowns { count: 1, mixed } = unknowns[cycle as usize] else { continue };
                deductions.scans.push(cycle);
                mixed
            } else if let Some(edge) = offered.find(|edge| !is_known[*edge as usize]) {
                deductions.taken.push(edge);
                edge
            } else {
                return deductions;
            };
            is_known[edge as usize] = true;
            let mut link = self.first_pass[edge as usize];
            while let Some(&(cycle, next)) = self.passes.get(link as usize) {
                let left = &mut unknowns[cycle as usize];
                *left = Unknowns { count: left.count - 1, mixed: left.mixed ^ edge };
                ripe.extend((left.count == 1).then_some(cycle));
                link = next;
            }
        }
    }

    /// The points of the tree from this one down, without the root, and the column into each.
    fn descent(&self, mut point: u32) -> impl Iterator<Item = (u32, Column)> {
        std::iter::from_fn(move || {
            let (parent, column) = self.arrivals[point.checked_sub(1)? as usize];
            Some((std::mem::replace(&mut point, parent), column))
        })
    }

    /// The checker numbers the cosets as the generators come to them, and the moves cite those.
    fn write(&self, deductions: &Deductions) -> Generation {
        let Cycles { letter, inverse, .. } = self.cycles;
        let mut numbers = vec![NONE; self.table.points as usize];
        numbers[0] = 0;
        let mut count = 0;
        let mut meet = |point: u32, numbers: &mut [u32]| {
            let is_new = numbers[point as usize] == NONE;
            if is_new {
                count += 1;
                numbers[point as usize] = count;
            }
            is_new
        };
        let mut path = Vec::new();
        let word = |edge: &u32| {
            let SchreierEdge { from, column, to } = self.edges[*edge as usize];
            path.clear();
            path.extend(self.descent(from));
            path.reverse();
            let back = self.descent(to).map(|(point, column)| (point, inverse[column]));
            path.extend([(to, column)].into_iter().chain(back));
            path.iter().for_each(|(point, _)| _ = meet(*point, &mut numbers));
            path.iter().map(|(_, column)| letter[*column]).collect()
        };
        let words = deductions.taken.iter().map(word).collect();

        let mut moves = Vec::with_capacity(deductions.scans.len());
        let mut counter = 0;
        let mut add_move = |coset: u32, what: u32| {
            moves.push((coset as i32 - std::mem::replace(&mut counter, coset) as i32, what));
        };
        for (point, (parent, column)) in (1..).zip(&self.arrivals) {
            if meet(point, &mut numbers) {
                add_move(numbers[*parent as usize], letter[*column].number());
            }
        }
        let symbols = self.cycles.column.len() as u32;
        for (point, relator) in deductions.scans.iter().map(|cycle| self.starts[*cycle as usize]) {
            add_move(numbers[point as usize], symbols + relator);
        }
        Generation { words, moves, is_loose: deductions.scans.len() < self.starts.len() }
    }
}

/// A standard table is numbered breadth first, so the tree is that of the first appearances.
fn tree_and_edges(
    table: &StandardTable,
    cycles: &Cycles,
) -> (Vec<(u32, Column)>, Vec<SchreierEdge>) {
    let mut arrivals: Vec<(u32, Column)> = Vec::with_capacity(table.points as usize);
    let mut depths = Vec::with_capacity(table.points as usize);
    depths.push(0);
    let mut edges = Vec::with_capacity(table.cells() / 2);
    for from in 0..table.points {
        for column in Column::first(cycles.columns() as u32) {
            let (to, back) = (table.get(from, column), cycles.inverse[column]);
            if to as usize == depths.len() {
                arrivals.push((from, column));
                depths.push(depths[from as usize] + 1);
            } else if (column, from) <= (back, to)
                && (from == 0 || arrivals[from as usize - 1] != (to, back))
            {
                edges.push(SchreierEdge { from, column, to });
            }
        }
    }
    edges.sort_by_key(|edge| depths[edge.from as usize] + depths[edge.to as usize]);
    (arrivals, edges)
}
