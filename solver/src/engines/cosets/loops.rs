//! The relators as the facts that an enumeration scans.

use crate::algebra::cycles::{Cycles, squared};
use crate::algebra::rotations::period;
use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Stop};
use crate::model::WordPresentation;
use crate::proof::{Builder, Consequence, Fact};

use std::cmp::Reverse;

/// The most letters that the relators may have in all, and that any other word may have.
pub(super) const MAX_LETTERS: usize = 1 << 21;
/// How many cyclic subgroups are tried before the trivial one.
const CANDIDATES: usize = 2;
const TICKS_PER_LETTER: u64 = 100;
/// Each letter starts a rotation, which is listed twice.
const BYTES_PER_LETTER: usize = 64;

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
    pub(super) fn new(presentation: &WordPresentation, budget: &mut Budget) -> Result<Loops, Stop> {
        let mut relators = Vec::new();
        let mut room = MAX_LETTERS;
        for (relator, _) in &presentation.relations {
            let too_long = || Stop::gave_up("the relators are too long to scan");
            let letters = presentation.spell(relator, room).ok_or_else(too_long)?;
            budget.spend(TICKS_PER_LETTER * letters.len() as u64)?;
            room -= letters.len();
            budget.hold(BYTES_PER_LETTER * (MAX_LETTERS - room))?;
            relators.push(Word::from_letters(&letters));
        }
        let mut builder = Builder::new(presentation.generators, relators.len(), &[]);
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
        Ok(Loops { builder, facts, cycles: Cycles::new(presentation.generators, &words), words })
    }

    pub(super) fn bytes(&self) -> usize {
        let letters: usize = self.words.iter().map(Vec::len).sum();
        BYTES_PER_LETTER * (letters + self.words.len() + self.cycles.columns())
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
