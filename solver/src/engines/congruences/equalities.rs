//! Equalities whose sides can be written out, and their proofs from the moves that joined them.

use super::pairs::{Pairs, string_of};
use super::replay::Replay;
use super::table::{Move, Table};
use crate::algebra::MAX_LENGTH;
use crate::budget::{Attempt, Budget, Stop};
use crate::engines::{Board, proof_of};
use crate::model::{Goal, Model};
use dehn_format::v2::Conclusion;

/// The most that a replay may take. Beyond that, and beyond these letters in its lemmas, the Cayley
/// graph is the better proof.
const REPLAY_TICKS: u64 = 2_000_000_000;
const MAX_LEMMA_LETTERS: usize = 1 << 23;
const TICKS_PER_LETTER: u64 = 4;

pub(super) struct Equality {
    pub(super) question: usize,
    pub(super) sides: [Vec<u32>; 2],
}

impl Equality {
    /// The model's open equalities, but for those that are too long.
    pub(super) fn all(
        model: &Model,
        board: &dyn Board,
        budget: &mut Budget,
    ) -> Result<Vec<Equality>, Stop> {
        let mut all = Vec::new();
        let mut bytes = 0;
        for (question, goal) in model.goals.iter().filter(|(q, _)| board.is_open(*q)) {
            let Goal::Equal(left, right) = goal else { continue };
            let mut spell = |side| string_of(&model.presentation, side, MAX_LENGTH, budget);
            let Some(sides) = spell(left)?.zip(spell(right)?) else { continue };
            let equality = Equality { question: *question, sides: sides.into() };
            bytes += equality.bytes();
            budget.hold(bytes)?;
            all.push(equality);
        }
        Ok(all)
    }

    pub(super) fn letters(&self) -> usize {
        self.sides[0].len() + self.sides[1].len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Equality>() + size_of::<u32>() * self.letters()
    }

    /// The ticks that `is_joined` may take.
    pub(super) fn ticks(&self) -> u64 {
        TICKS_PER_LETTER * (2 + self.letters() as u64)
    }

    /// Whether the table knows that both sides lead to one node.
    pub(super) fn is_joined(&self, table: &mut Table) -> bool {
        table.follow(&self.sides[0]).is_some_and(|end| table.follow(&self.sides[1]) == Some(end))
    }
}

/// Hands in facts for equalities that these moves join, and tells whether that was within reach.
pub(super) fn derive(
    pairs: &Pairs,
    moves: &[Move],
    joined: &[&Equality],
    budget: &mut Budget,
    board: &dyn Board,
) -> Result<bool, Stop> {
    if joined.is_empty() {
        return Ok(true);
    }
    let sides: Vec<_> = joined.iter().map(|equality| &equality.sides).collect();
    let prove = |budget: &mut Budget| {
        let mut replay = Replay::new(pairs);
        replay.run(moves, &sides, budget)?;
        replay.prove(&sides, MAX_LEMMA_LETTERS, budget)
    };
    let Attempt::Finished((builder, facts)) = Attempt::within(REPLAY_TICKS, budget, prove)? else {
        return Ok(false);
    };
    let conclusions = facts.into_iter().map(|fact| Conclusion::Equal(fact.number())).collect();
    let argument = builder.argument(conclusions);
    drop(builder);
    board.offer(proof_of(joined.iter().map(|equality| equality.question), argument));
    Ok(true)
}
