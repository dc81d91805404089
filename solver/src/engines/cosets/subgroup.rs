//! The subgroup whose cosets are enumerated, and proofs that words lie in it.

use super::lemmas::NodeLemmas;
use super::loops::{Cyclic, MAX_LETTERS};
use super::replay::Replay;
use crate::algebra::Letter;
use crate::budget::{Budget, Stop};
use crate::engines::proof_of;
use crate::model::{Goal, Model};
use dehn_format::v2::{Argument, Proof};

const TICKS_TO_SPELL: u64 = 32;

pub(super) enum Subgroup {
    /// For orders and equalities.
    Cyclic(Cyclic),
    /// For membership and the index.
    Generated(Vec<Vec<Letter>>),
}

/// A question whose word is in the subgroup if it leads from the first coset back to it.
pub(super) struct Walk {
    pub(super) question: usize,
    pub(super) letters: Vec<Letter>,
}

impl Walk {
    /// The goal's word, unless it has none or that is too long to write out.
    pub(super) fn of(
        model: &Model,
        (question, goal): &(usize, Goal),
        budget: &mut Budget,
    ) -> Result<Option<Walk>, Stop> {
        let spelt =
            goal.words().next().and_then(|word| model.presentation.spell(word, MAX_LETTERS));
        budget.spend(TICKS_TO_SPELL * spelt.as_ref().map_or(1, Vec::len) as u64)?;
        Ok(spelt.map(|letters| Walk { question: *question, letters }))
    }
}

impl Subgroup {
    pub(super) fn generators(&self) -> &[Vec<Letter>] {
        match self {
            Subgroup::Cyclic(cyclic) => std::slice::from_ref(&cyclic.generator),
            Subgroup::Generated(generators) => generators,
        }
    }

    /// The yes for those of these closed walks that have one. `held` is the memory beside the replay.
    pub(super) fn prove<'a>(
        &self,
        closed: impl Iterator<Item = &'a Walk>,
        replay: &mut Replay,
        held: usize,
        budget: &mut Budget,
    ) -> Result<Proof, Stop> {
        let labels: Vec<_> =
            closed.map(|walk| (walk.question, replay.express(&walk.letters))).collect();
        let mut lemmas = NodeLemmas::new(replay, self.generators().len(), held + replay.bytes());
        let mut questions = Vec::new();
        let mut conclusions = Vec::new();
        for (question, label) in labels {
            let label = label.ok_or(Stop::gave_up("the replay differs from the enumeration"))?;
            let conclusion = match self {
                Subgroup::Cyclic(cyclic) => lemmas.trivial(label, cyclic, budget)?,
                Subgroup::Generated(_) => Some(lemmas.member(label, budget)?),
            };
            questions.extend(conclusion.is_some().then_some(question));
            conclusions.extend(conclusion);
        }
        Ok(proof_of(questions, Argument::Facts(lemmas.builder.into_derivation(), conclusions)))
    }
}
