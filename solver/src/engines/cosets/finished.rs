//! A finished coset table, which outlives the question that it was made for.

use super::loops::{Loops, MAX_LETTERS};
use super::replay::Replay;
use super::subgroup::{Subgroup, Walk};
use super::table::CosetTable;
use crate::algebra::{Permutation, Word};
use crate::budget::{Budget, Stop};
use crate::engines::blocks::Coarsening;
use crate::engines::{Board, Knowledge, proof_of, refute_each};
use crate::model::{Goal, Maps, Model, WordPresentation};
use crate::options::Method;
use crate::proof::{GroupId, NetworkBuilder};
use dehn_format::v2::{Argument, Enumeration, Finding, Inference};
use std::sync::Arc;

const TICKS_PER_LETTER: u64 = 4;

pub(super) struct FinishedTable {
    presentation: Arc<WordPresentation>,
    loops: Arc<Loops>,
    subgroup: Subgroup,
    /// How each generator permutes the cosets. The subgroup is coset 0.
    permutations: Vec<Permutation>,
    cosets: usize,
    moves: Vec<(i32, u32)>,
    /// It is made for the first yes.
    replay: Option<Replay>,
}

impl FinishedTable {
    pub(super) fn new(
        model: &Model,
        loops: Arc<Loops>,
        subgroup: Subgroup,
        mut table: CosetTable,
    ) -> Self {
        FinishedTable {
            presentation: model.base.clone(),
            loops,
            subgroup,
            permutations: table.permutations(),
            cosets: table.live,
            moves: std::mem::take(&mut table.moves),
            replay: None,
        }
    }

    pub(super) fn footprint(&self) -> usize {
        let action = self.permutations.len() * self.cosets * size_of::<u32>();
        let replay = self.replay.as_ref().map_or(0, Replay::bytes);
        self.loops.bytes() + action + size_of_val(&self.moves[..]) + replay
    }

    /// Answers the orders and indices, and the goals that the action refutes. Unless the table `is_kept`, it
    /// gives up its parts to the proofs.
    pub(super) fn refute_and_count(
        &mut self,
        model: &Model,
        goals: &[&(usize, Goal)],
        is_kept: bool,
        budget: &mut Budget,
        board: &dyn Board,
    ) -> Result<(), Stop> {
        let permutations = clone_or_take(&mut self.permutations, is_kept);
        let maps = Maps::new(&model.presentation, self.cosets, permutations, budget)?;
        let mut coarsening = Coarsening::new(&model.presentation, &maps);
        refute_each(goals.iter().copied(), budget, board, |goal, budget| {
            coarsening.refute(goal, budget)
        })?;

        self.count_cosets(model, goals, is_kept, board);
        let orders =
            goals.iter().filter(|(q, goal)| matches!(goal, Goal::Order) && board.is_open(*q));
        let orders: Vec<usize> = orders.map(|(question, _)| *question).collect();
        let Subgroup::Cyclic(cyclic) = &self.subgroup else { return Ok(()) };
        let h = Word::from_letters(&cyclic.generator);
        // The action has to show that h has the order that its relator says.
        if orders.is_empty() || maps.of_word(&h, budget)?.order() != cyclic.exponent.into() {
            return Ok(());
        }
        drop(maps);
        let enumeration = Enumeration {
            derivation: self.loops.builder.derivation().clone(),
            loops: self.loops.facts.iter().map(|fact| fact.number()).collect(),
            subgroup: h.store(),
            power: cyclic.power.number(),
            moves: clone_or_take(&mut self.moves, is_kept),
        };
        board.offer(proof_of(orders, Argument::Cosets(enumeration)));
        Ok(())
    }

    fn count_cosets(
        &mut self,
        model: &Model,
        goals: &[&(usize, Goal)],
        is_kept: bool,
        board: &dyn Board,
    ) {
        let is_own = |goal: &Goal| matches!(goal, Goal::Index(asked) if self.is_of(model, asked));
        let indices =
            goals.iter().filter(|(question, goal)| board.is_open(*question) && is_own(goal));
        let indices: Vec<usize> = indices.map(|(question, _)| *question).collect();
        for (place, &question) in indices.iter().enumerate() {
            let mut network = NetworkBuilder::new(self.presentation.generators as usize);
            let asked = &model.problem.questions[question];
            let Some([a, b]) = network.lists_of(GroupId::STATED, asked) else { continue };
            let loops = network.one(GroupId::STATED).number();
            let moves = clone_or_take(&mut self.moves, is_kept || place + 1 < indices.len());
            network.infer(Inference::Cosets {
                a: a.number(),
                b: b.number(),
                loops,
                moves,
                exact: true,
            });
            board.answer(question, network.finish(vec![Finding::Bounds]));
        }
    }

    /// Whether the table was made for just these generators of a subgroup.
    fn is_of(&self, model: &Model, asked: &[Word]) -> bool {
        let Subgroup::Generated(own) = &self.subgroup else { return false };
        let spelt = asked.iter().map(|h| model.presentation.spell(h, MAX_LETTERS));
        spelt.eq(own.iter().cloned().map(Some))
    }

    /// Whether a word in the subgroup would be a yes for this goal, or might be.
    fn could_affirm(&self, model: &Model, goal: &Goal) -> bool {
        match (&self.subgroup, goal) {
            (Subgroup::Cyclic(_), Goal::Equal(..)) => true,
            (_, Goal::Member(_, asked)) => self.is_of(model, asked),
            _ => false,
        }
    }

    /// The walks of those goals that could have a yes and that lead back to the subgroup.
    fn closed_walks(
        &self,
        model: &Model,
        goals: &[&(usize, Goal)],
        budget: &mut Budget,
    ) -> Result<Vec<Walk>, Stop> {
        let maps = Maps::new(&self.presentation, self.cosets, self.permutations.clone(), budget)?;
        let mut closed = Vec::new();
        for goal in goals.iter().filter(|(_, goal)| self.could_affirm(model, goal)) {
            let Some(walk) = Walk::of(model, goal, budget)? else { continue };
            budget.spend(TICKS_PER_LETTER * walk.letters.len() as u64)?;
            if walk.letters.iter().fold(0, |coset, letter| maps.of_letter(*letter).image(coset))
                == 0
            {
                closed.push(walk);
            }
        }
        Ok(closed)
    }
}

fn clone_or_take<T: Clone>(items: &mut Vec<T>, is_kept: bool) -> Vec<T> {
    if is_kept { items.clone() } else { std::mem::take(items) }
}

impl Knowledge for FinishedTable {
    fn method(&self) -> Method {
        Method::Cosets
    }

    fn name(&self) -> &'static str {
        "a known coset table"
    }

    fn bytes(&self) -> usize {
        self.footprint()
    }

    fn is_about(&self, model: &Model) -> bool {
        self.presentation == model.base
    }

    fn answer(
        &mut self,
        model: &Model,
        budget: &mut Budget,
        board: &dyn Board,
    ) -> Result<(), Stop> {
        let goals: Vec<_> = model.goals.iter().filter(|(q, _)| board.is_open(*q)).collect();
        let closed = self.closed_walks(model, &goals, budget)?;
        if !closed.is_empty() {
            let new = || Replay::new(self.loops.clone(), self.subgroup.generators());
            let replay = self.replay.get_or_insert_with(new);
            replay.catch_up(&self.moves, 0, budget)?;
            board.offer(self.subgroup.prove(closed.iter(), replay, 0, budget)?);
        }
        self.refute_and_count(model, &goals, true, budget, board)
    }
}
