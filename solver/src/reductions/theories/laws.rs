//! Instances of a group's laws. Any of them present a group that maps onto the one with the laws.

use super::recognition::WordTheory;
use crate::algebra::prefix::{self, Bindings};
use crate::algebra::{Letter, letters};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Equation, Term};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

const TICKS_PER_NODE: u64 = 40;
const TICKS_PER_TUPLE: u64 = 100;
const BYTES_PER_TUPLE: usize = 96;

/// An axiom, with ground terms for none of its variables or for all.
#[derive(Clone)]
pub(crate) struct Instance {
    pub(super) axiom: usize,
    pub(super) values: Vec<(u32, Term)>,
}

impl Instance {
    pub(super) fn whole(axiom: usize) -> Instance {
        Instance { axiom, values: Vec::new() }
    }

    /// With a word for each variable, in the order in which they occur.
    pub(super) fn on_words(theory: &WordTheory, axiom: usize, words: &[Vec<Letter>]) -> Instance {
        let variables = prefix::variables(prefix::nodes(&theory.axioms[axiom]));
        let terms = words.iter().map(|word| theory.alphabet.closed(word));
        Instance { axiom, values: variables.into_iter().zip(terms).collect() }
    }

    pub(super) fn bindings(&self) -> Bindings<'_> {
        self.values.iter().map(|(variable, value)| (*variable, &value[..])).collect()
    }

    pub(super) fn sides(&self, axioms: &[Equation]) -> [Term; 2] {
        let (left, right) = &axioms[self.axiom];
        [left, right].map(|side| prefix::substitute(side, &self.bindings()))
    }
}

/// Words for the variables of a law: letters, each with the place of its variable, in that order.
struct Tuple {
    law: usize,
    letters: Vec<(usize, Letter)>,
}

/// Instances that give different relators, found by the total length of their words.
pub(crate) struct Instances<'a> {
    theory: &'a WordTheory<'a>,
    pub(crate) found: Vec<Instance>,
    /// Each up to conjugacy and inversion.
    relators: FxHashSet<Vec<Letter>>,
    waiting: VecDeque<Tuple>,
    nodes: usize,
}

impl<'a> Instances<'a> {
    pub(crate) fn new(theory: &'a WordTheory) -> Self {
        let waiting = theory.laws.iter().map(|&law| Tuple { law, letters: Vec::new() }).collect();
        let relators = FxHashSet::from_iter([Vec::new()]);
        Instances { theory, found: Vec::new(), relators, waiting, nodes: 0 }
    }

    pub(crate) fn bytes(&self) -> usize {
        BYTES_PER_TUPLE * self.waiting.len() + 2 * size_of::<u64>() * self.nodes
    }

    /// Takes an instance, and tells whether its relator is new.
    pub(crate) fn add(&mut self, instance: Instance) -> bool {
        let sides = instance.sides(self.theory.axioms);
        let [left, right] = sides.each_ref().map(|side| self.theory.alphabet.read(side));
        let relator = letters::reduce(left.into_iter().chain(letters::inverse(&right)));
        let is_new = self.relators.insert(letters::cyclic_word(letters::core(&relator)));
        if is_new {
            self.nodes += sides[0].len() + sides[1].len();
            self.found.push(instance);
        }
        is_new
    }

    /// Goes on until it has that many. It may be stopped, and called again.
    pub(crate) fn grow(&mut self, count: usize, budget: &mut Budget) -> Result<(), Stop> {
        let theory = self.theory;
        while self.found.len() < count
            && let Some(next) = self.waiting.front()
        {
            let law = &theory.axioms[next.law];
            let variables = prefix::variables(prefix::nodes(law)).len();
            let nodes = prefix::nodes(law).count() * (1 + next.letters.len());
            let children = variables * theory.alphabet.spellings.len();
            budget.spend(TICKS_PER_NODE * nodes as u64 + TICKS_PER_TUPLE * children as u64)?;
            budget.hold(self.bytes() + BYTES_PER_TUPLE * children)?;
            let Some(Tuple { law, letters }) = self.waiting.pop_front() else { break };
            let mut words = vec![Vec::new(); variables];
            letters.iter().for_each(|&(place, letter)| words[place].push(letter));
            self.add(Instance::on_words(theory, law, &words));
            // Only the last word that has begun grows, or a later one, so each tuple comes once.
            for place in letters.last().map_or(0, |(place, _)| *place)..variables {
                let is_reduced = |x: &Letter| letters.last() != Some(&(place, x.inverse()));
                let longer = |x| Tuple { law, letters: [&letters[..], &[(place, x)]].concat() };
                self.waiting.extend(theory.alphabet.all().filter(is_reduced).map(longer));
            }
        }
        Ok(())
    }
}
