//! The relators as the facts that an enumeration scans.

use crate::algebra::cycles::{Cycles, squared};
use crate::algebra::rotations::period;
use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Stop};
use crate::model::Setting;
use crate::proof::{Builder, Consequence, Fact};

use std::cmp::Reverse;

/// The most letters that the relators may have in all, and that any other word may have.
pub(super) const MOST_LETTERS: usize = 1 << 21;
/// How many cyclic subgroups are tried before the trivial one.
const CANDIDATES: usize = 2;
const TICKS_PER_LETTER: u64 = 100;

/// The subgroup ⟨h⟩, with the fact that hⁿ is 1.
#[derive(Clone)]
pub(super) struct Cyclic {
    pub(super) generator: Vec<Letter>,
    pub(super) exponent: usize,
    pub(super) power: Fact,
}

pub(super) struct Loops {
    pub(super) builder: Builder,
    /// For each relator, the fact that is its core; a square has a positive exponent.
    pub(super) facts: Vec<Fact>,
    pub(super) words: Vec<Vec<Letter>>,
    pub(super) cycles: Cycles,
}

impl Loops {
    pub(super) fn new(setting: &Setting, budget: &mut Budget) -> Result<Loops, Stop> {
        let mut relators = Vec::new();
        let mut room = MOST_LETTERS;
        for (relator, _) in &setting.relations {
            let too_long = || Stop::gave_up("the relators are too long to scan");
            let letters = setting.spell(relator, room).ok_or_else(too_long)?;
            budget.spend(TICKS_PER_LETTER * letters.len() as u64)?;
            room -= letters.len();
            relators.push(Word::from_letters(&letters));
        }
        let mut builder = Builder::new(setting.generators, relators.len(), &[]);
        let mut facts = Vec::new();
        let mut words = Vec::new();
        for (fact, relator) in Fact::relators(relators.len()).zip(&relators) {
            let (conjugator, core) = relator.core();
            let letters = core.spell()?;
            let inverse = squared(&letters).is_some() && letters[0].is_inverse();
            let fact = if relator.is_one() { Fact::EMPTY } else { fact };
            facts.push(builder.fact(&Consequence::new(conjugator.inverse(), fact, inverse)));
            words.push(core.inverse_if(inverse).spell()?);
        }
        Ok(Loops { builder, facts, cycles: Cycles::new(setting.generators, &words), words })
    }

    /// The subgroups of the relators that are the highest powers, and last the trivial one.
    pub(super) fn cyclic_subgroups(&self) -> Vec<Cyclic> {
        let powers = self.words.iter().zip(&self.facts).filter(|(word, _)| !word.is_empty());
        let mut subgroups: Vec<Cyclic> = powers
            .map(|(word, &power)| {
                let generator = word[..period(word)].to_vec();
                Cyclic { exponent: word.len() / generator.len(), generator, power }
            })
            .filter(|subgroup| subgroup.exponent > 1)
            .collect();
        subgroups.sort_by_key(|subgroup| (Reverse(subgroup.exponent), subgroup.generator.len()));
        subgroups.truncate(CANDIDATES);
        subgroups.push(Cyclic { generator: Vec::new(), exponent: 1, power: Fact::EMPTY });
        subgroups
    }
}
