//! The Cayley graph of a finite monoid, which outlives the question that it was made for.

use super::equalities::{Equality, derive};
use super::pairs::Pairs;
use super::separating;
use super::table::Table;
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Knowledge, proof_of};
use crate::model::{Goal, Maps, Model, WordPresentation};
use crate::options::Method;
use dehn_format::v2::{Argument, CayleyGraph};
use std::sync::Arc;

pub(super) struct FiniteMonoid {
    presentation: Arc<WordPresentation>,
    pairs: Arc<Pairs>,
    /// It is compacted when its action is first needed.
    table: Table,
}

impl FiniteMonoid {
    /// From a finished table. It fails if a relation that was not scanned does not hold.
    pub(super) fn new(
        model: &Model,
        pairs: Arc<Pairs>,
        table: Table,
        budget: &mut Budget,
    ) -> Result<FiniteMonoid, Stop> {
        let mut monoid = FiniteMonoid { presentation: model.base.clone(), pairs, table };
        if !monoid.pairs.omitted.is_empty() {
            budget.hold(monoid.bytes() + monoid.action_bytes(&model.base))?;
            let action = monoid.action(&model.base, budget)?;
            for (left, right) in monoid.pairs.omitted.iter().map(|r| &model.base.relations[*r]) {
                if !action.agree(left, right, budget)? {
                    return Err(Stop::gave_up("a relation is too long to scan"));
                }
            }
        }
        Ok(monoid)
    }

    /// The maps of the letters, their reverses, and a few more for the values of words.
    fn action_bytes(&self, presentation: &WordPresentation) -> usize {
        let letters = presentation.generators as usize + presentation.roots.len();
        size_of::<u32>() * self.table.live * (3 * letters + 8)
    }

    fn action(&mut self, letters: &WordPresentation, budget: &mut Budget) -> Result<Maps, Stop> {
        if self.table.live * self.table.width as usize != self.table.entries.len() {
            // A table that is left half compacted is of no use, so this is not interrupted.
            self.table.compact(&mut Budget::unlimited())?;
        }
        Maps::new(letters, self.table.live, self.table.action(budget)?, budget)
    }

    /// Answers every question. Unless the monoid `is_kept`, it gives up its moves to the proof.
    pub(super) fn decide(
        &mut self,
        model: &Model,
        is_kept: bool,
        budget: &mut Budget,
        board: &dyn Board,
    ) -> Result<(), Stop> {
        // The caller accounts for a monoid that is kept.
        let held = if is_kept { 0 } else { self.table.bytes() };
        let mut by_graph =
            budget.holding(held, |budget| self.decide_equalities(model, budget, board))?;
        let orders = model.goals.iter().filter(|(_, goal)| matches!(goal, Goal::Order));
        by_graph.extend(orders.map(|(question, _)| *question));
        by_graph.retain(|question| board.is_open(*question));
        // Only facts say which laws of powers a proof rests on.
        if by_graph.is_empty() || model.problem.is_symbolic() {
            return Ok(());
        }
        by_graph.sort_unstable();
        let moves = match is_kept {
            true => self.table.moves.clone(),
            false => std::mem::replace(&mut self.table, Table::new(0)).moves,
        };
        budget.hold(size_of_val(&moves[..]))?;
        let mut pairs: Vec<u32> = self.pairs.all.iter().map(|pair| pair.fact.number()).collect();
        let derivation = self.pairs.builder.trimmed_for(&mut pairs);
        let graph = CayleyGraph::new(derivation, pairs, moves);
        board.offer(proof_of(by_graph, Argument::CayleyGraph(graph)));
        Ok(())
    }

    /// Hands in proofs of version 1, and gives the equalities that hold but may have none.
    fn decide_equalities(
        &mut self,
        model: &Model,
        budget: &mut Budget,
        board: &dyn Board,
    ) -> Result<Vec<usize>, Stop> {
        let spelt = Equality::all(model, board, budget)?;
        let mut joined = Vec::new();
        for equality in &spelt {
            budget.spend(equality.ticks())?;
            joined.extend(equality.is_joined(&mut self.table).then_some(equality));
        }
        let mut holding: Vec<usize> = joined.iter().map(|equality| equality.question).collect();
        let is_left = |(question, goal): &&(usize, Goal)| {
            goal.has_words() && board.is_open(*question) && holding.binary_search(question).is_err()
        };
        let left: Vec<_> = model.goals.iter().filter(is_left).collect();
        let strings = spelt.iter().map(Equality::bytes).sum::<usize>();
        if !left.is_empty() {
            budget.holding(strings + self.action_bytes(&model.presentation), |budget| {
                let action = self.action(&model.presentation, budget)?;
                let mut failing = Vec::new();
                for numbered in left {
                    let (question, Goal::Equal(u, v)) = numbered else { continue };
                    let is_spelt = spelt.binary_search_by_key(question, |e| e.question).is_ok();
                    match !is_spelt && action.agree(u, v, budget)? {
                        true => holding.push(*question),
                        false => failing.push(numbered),
                    }
                }
                separating::refute(model, &action, failing, budget, board)
            })?;
        }
        joined.retain(|equality| board.is_open(equality.question));
        budget.holding(strings, |budget| {
            derive(&self.pairs, &self.table.moves, &joined, budget, board)
        })?;
        Ok(holding)
    }
}

impl Knowledge for FiniteMonoid {
    fn method(&self) -> Method {
        Method::Cosets
    }

    fn name(&self) -> &'static str {
        "the known Cayley graph"
    }

    fn bytes(&self) -> usize {
        self.pairs.bytes() + self.table.bytes()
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
        self.decide(model, true, budget, board)
    }
}
