//! The equations that make each pair (u, v) of the multiplier for x a true equation ux = v.
//!
//! An action alone does not show that, since the automata of any quotient give one too. So each
//! state gets a word d, the normal form of u⁻¹v for the first pair that leads there. An edge (a, b)
//! from d to e needs a⁻¹db = e, and an end of x needs d = x. These suffice, by induction on the
//! pair. A true structure needs them all, since each state leads on to an end.

use super::claimed::Digits;
use crate::algebra::automata::{Automaton, POINTS, Sets, Walker};
use crate::algebra::{Letter, letters};
use crate::budget::{Budget, Stop};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;

const TICKS_PER_EDGE: u64 = 25;
const TICKS_PER_LETTER: u64 = 60;
/// About what an equation takes here, apart from its letters.
const EQUATION_BYTES: usize = 128;

/// The words that must be 1, from the shortest on. The multiplier must be an action, in which each
/// accepted word takes the empty word to itself.
pub(super) fn equations(
    multiplier: &Automaton,
    digits: &Digits,
    budget: &mut Budget,
) -> Result<Vec<Vec<Letter>>, Stop> {
    let mut words = Sets::new();
    let spell = |words: &Sets, n| Vec::from_iter(words.get(n).iter().copied().map(Letter::new));
    // States come in breadth-first order, so each has its word before its edges are read.
    let mut differences = vec![words.number(&[])];
    let mut walker = Walker::new(multiplier, &[]);
    let mut steps = FxHashMap::default();
    let mut equations = Equations::default();
    let mut done = FxHashSet::default();
    for state in multiplier.states() {
        let from = differences[state as usize];
        for edge in multiplier.edges(state) {
            budget.spend(TICKS_PER_EDGE)?;
            let step = (from, edge.digits());
            let product = |words: &Sets| {
                let before = digits.letter(edge.input).map(Letter::inverse).into_iter();
                letters::reduce(before.chain(spell(words, from)).chain(digits.letter(edge.output)))
            };
            if edge.next as usize == differences.len() {
                if let Entry::Vacant(vacant) = steps.entry(step) {
                    walker.walk(&product(&words), budget)?;
                    let form = digits.word(walker.point());
                    walker.walk(&letters::inverse(&form), budget)?;
                    vacant.insert(words.number(&Vec::from_iter(form.iter().map(|x| x.number()))));
                }
                differences.push(steps[&step]);
            }
            let to = differences[edge.next as usize];
            if done.insert((step, to)) {
                equations.add(product(&words), &spell(&words, to), budget)?;
            }
        }
        for &label in multiplier.labels(state) {
            let letter = (label != POINTS).then(|| Letter::new(label));
            equations.add(spell(&words, from), letter.as_slice(), budget)?;
        }
        budget.hold(words.bytes() + EQUATION_BYTES * done.len() + equations.bytes)?;
    }
    let mut equations = Vec::from_iter(equations.words);
    equations.sort_unstable_by(|u, v| u.len().cmp(&v.len()).then_with(|| u.cmp(v)));
    Ok(equations)
}

/// Each is kept once, up to rotation and inversion, unless it holds in the free group.
#[derive(Default)]
struct Equations {
    words: FxHashSet<Vec<Letter>>,
    bytes: usize,
}

impl Equations {
    fn add(
        &mut self,
        left: Vec<Letter>,
        right: &[Letter],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let word = letters::reduce(left.into_iter().chain(letters::inverse(right)));
        let core = letters::core(&word);
        if !core.is_empty() && self.words.insert(letters::cyclic_word(core)) {
            self.bytes += EQUATION_BYTES + size_of_val(core);
        }
        budget.spend(TICKS_PER_LETTER * (1 + word.len() as u64))
    }
}
