//! The word acceptor: the words that the word differences cannot reduce.
//!
//! It is the subset construction on the candidates for a lesser word. The sets are large, so each is
//! known by a hash, and only those that wait for their turn are kept.

use super::alphabet::{Mask, digits_of};
use super::differences::{Difference, Differences, FRESH, Rival, Standing};
use crate::algebra::automata::{Automaton, Digit, Edge, START, State};
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

const TICKS_PER_RIVAL: u64 = 4;
const TICKS_PER_SET: u64 = 60;
const SETS_PER_TASK: usize = 64;
const TASKS_PER_CORE: usize = 16;

/// Every state accepts.
pub(super) struct Acceptor {
    width: usize,
    table: Vec<State>,
    /// For each state, the digits that have an edge.
    digits: Vec<Mask>,
}

impl Acceptor {
    /// The words are read as cosets, if the machine has a subgroup.
    pub(super) fn new(machine: &Differences, budget: &mut Budget) -> Result<Acceptor, Stop> {
        let subsets = Rivals::new(machine, budget)?.subsets(machine, budget)?;
        let least = subsets.minimised(budget)?;
        let width = machine.width();
        let (mut table, mut digits) = (vec![START; least.len() * width], vec![0; least.len()]);
        for (state, row) in least.states().zip(table.chunks_mut(width)) {
            for edge in least.edges(state) {
                row[edge.input as usize] = edge.next;
                digits[state as usize] |= 1 << edge.input;
            }
        }
        Ok(Acceptor { width, table, digits })
    }

    pub(super) fn len(&self) -> usize {
        self.digits.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.table[..]) + size_of_val(&self.digits[..])
    }

    #[inline]
    pub(super) fn digits(&self, state: State) -> Mask {
        self.digits[state as usize]
    }

    /// The digit must have an edge.
    #[inline]
    pub(super) fn next(&self, state: State, digit: Digit) -> State {
        self.table[state as usize * self.width + digit as usize]
    }
}

/// The candidates, by number, as an automaton that is not deterministic.
struct Rivals {
    /// The digits on which each shows the word to be reducible.
    reducing: Vec<Mask>,
    /// What each becomes on each digit, end to end.
    successors: Vec<u32>,
    offsets: Vec<usize>,
    width: usize,
    /// A random number for each. The sum over a set stands for the set.
    keys: Vec<u64>,
}

/// A digit and the state that it leads to, or else the key and the members of a new set.
type Successor = (Digit, Result<State, (u64, Box<[u32]>)>);

const STANDINGS: [Standing; 4] =
    [Standing::Less, Standing::Same, Standing::Greater, Standing::Shorter];

fn number((difference, standing): Rival) -> u32 {
    u32::from(difference) * STANDINGS.len() as u32 + standing as u32
}

impl Rivals {
    fn new(machine: &Differences, budget: &mut Budget) -> Result<Rivals, Stop> {
        let mut random = fastrand::Rng::with_seed(0);
        let mut rivals = Rivals {
            reducing: Vec::new(),
            successors: Vec::new(),
            offsets: vec![0],
            width: machine.width(),
            keys: (0..machine.len() * STANDINGS.len()).map(|_| random.u64(..)).collect(),
        };
        for difference in 0..machine.len() as Difference {
            for standing in STANDINGS {
                let mut reducing = 0;
                for a in 0..machine.width() as Digit {
                    let list = |_, rival| rivals.successors.push(number(rival));
                    let reduces =
                        a == 0 || machine.advance((difference, standing), a, list).is_some();
                    reducing |= Mask::from(reduces) << a;
                    rivals.offsets.push(rivals.successors.len());
                }
                rivals.reducing.push(reducing);
            }
            budget.spend(TICKS_PER_SET * machine.width() as u64)?;
        }
        Ok(rivals)
    }

    fn subsets(&self, machine: &Differences, budget: &mut Budget) -> Result<Automaton, Stop> {
        let held = size_of_val(&self.offsets[..]) + size_of_val(&self.successors[..]);
        let start = [FRESH].into_iter().chain(machine.first_rivals()).map(number);
        let mut queue: VecDeque<Box<[u32]>> = VecDeque::from([start.collect()]);
        let mut queued = queue[0].len();
        // The start is kept apart, which minimisation undoes if it can.
        let mut numbers: FxHashMap<u64, State> = FxHashMap::default();
        let mut result = Automaton::new();
        while !queue.is_empty() {
            let cores = if queue.len() >= 8 * SETS_PER_TASK { budget.cores() } else { 1 };
            let tasks = if cores == 1 { 1 } else { TASKS_PER_CORE * cores };
            let sets = Vec::from_iter(queue.drain(..queue.len().min(tasks * SETS_PER_TASK)));
            queued -= sets.iter().map(|set| set.len()).sum::<usize>();
            let rows = budget.map(sets.chunks(SETS_PER_TASK).collect(), |sets, budget| {
                let bits = &mut vec![0; self.reducing.len().div_ceil(64)];
                sets.iter().map(|set| self.row(set, &numbers, bits, budget)).collect()
            })?;
            for row in rows.into_iter().flat_map(Vec::<Vec<Successor>>::into_iter) {
                let edges = row.into_iter().map(|(a, known)| {
                    let next = known.unwrap_or_else(|(key, set)| {
                        let fresh = numbers.len() as State + 1;
                        *numbers.entry(key).or_insert_with(|| {
                            queued += set.len();
                            queue.push_back(set);
                            fresh
                        })
                    });
                    Edge { input: a, output: a, next }
                });
                result.push(edges, &[]);
            }
            result.hold_beside(held + 48 * (numbers.len() + queue.len()) + 8 * queued, budget)?;
        }
        Ok(result)
    }

    /// Where each digit leads from a set. The bits are all 0, before and after.
    fn row(
        &self,
        set: &[u32],
        numbers: &FxHashMap<u64, State>,
        bits: &mut [u64],
        budget: &mut Budget,
    ) -> Result<Vec<Successor>, Stop> {
        let reducing = set.iter().fold(0, |mask, &rival| mask | self.reducing[rival as usize]);
        let (mut row, mut next) = (Vec::new(), Vec::with_capacity(2 * set.len()));
        for a in digits_of(!reducing).take_while(|&a| (a as usize) < self.width) {
            bits[0] |= 1 << number(FRESH);
            for &rival in set {
                let row = rival as usize * self.width + a as usize;
                for &next in &self.successors[self.offsets[row]..self.offsets[row + 1]] {
                    bits[next as usize / 64] |= 1 << (next % 64);
                }
            }
            next.clear();
            take_best(bits, &mut next);
            let work = set.len() + next.len() + bits.len() / 2;
            budget.spend(TICKS_PER_SET + TICKS_PER_RIVAL * work as u64)?;
            let key = next.iter().fold(0, |sum, &rival| sum ^ self.keys[rival as usize]);
            row.push((a, numbers.get(&key).copied().ok_or_else(|| (key, next[..].into()))));
        }
        Ok(row)
    }
}

/// Empties the bits into a list. Of the candidates with one difference and length, the least
/// reduces all that the others do.
#[inline]
fn take_best(bits: &mut [u64], rivals: &mut Vec<u32>) {
    const LESS: u64 = 0x1111_1111_1111_1111;
    for (first, word) in (0..).step_by(64).zip(bits) {
        let all = std::mem::take(word);
        let (less, same) = (all & LESS, all & LESS << 1);
        let best = all & !(less << 1 | less << 2 | same << 1);
        rivals.extend(digits_of(best).map(|bit| first + u32::from(bit)));
    }
}
