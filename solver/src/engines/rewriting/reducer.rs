//! Rules that shorten words, for searches that need a quick test of equality and no proof.

use super::completion::Completion;
use super::precedence::RelationGraph;
use super::presentation::StringPresentation;
use super::run::Completer;
use crate::algebra::{Letter, Symbols};
use crate::budget::{Budget, Stop};
use crate::model::Model;
use dehn_format::v2::StringOrder;

/// Shortlex rules that hold in a group. Unless they are convergent, equal words may stay apart.
pub(crate) struct Reducer {
    completion: Completion,
    pub(crate) is_convergent: bool,
}

impl Reducer {
    /// The rules that completion finds in about that many ticks.
    pub(crate) fn new(model: &Model, ticks: u64, budget: &mut Budget) -> Result<Reducer, Stop> {
        let strings = StringPresentation::new(model, budget)?;
        let order = RelationGraph::new(&strings, budget)?.order(StringOrder::Shortlex, 0);
        let mut completion = Completion::new(order, strings.invertible());
        let until = budget.used().saturating_add(ticks);
        let mut run = Completer::start(&strings, &mut completion, budget)?;
        let is_convergent = run.complete(budget, |_, _, budget| Ok(budget.used() >= until))?;
        Ok(Reducer { completion, is_convergent })
    }

    pub(crate) fn bytes(&self) -> usize {
        self.completion.bytes()
    }

    pub(crate) fn reduce(
        &mut self,
        word: Vec<Letter>,
        budget: &mut Budget,
    ) -> Result<Vec<Letter>, Stop> {
        let mut string = Symbols::OfGroup.string(word);
        self.completion.rules.reduce(&mut string, &mut Vec::new(), budget)?;
        Ok(string.into_iter().map(|symbol| Symbols::OfGroup.letter(symbol)).collect())
    }
}
