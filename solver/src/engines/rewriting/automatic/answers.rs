//! What a structure shows: the group acts on the accepted words, and the subgroup fixes the empty one.

use super::search::Structure;
use super::variants::Variant;
use super::{families, ladders, spell};
use crate::algebra::automata::{Census, Digit, Pump, Walker};
use crate::algebra::{Letter, Word, letters, short_classes};
use crate::budget::{Attempt, Budget, Stop};
use crate::engines::{Board, Knowledge, Submission};
use crate::model::{Goal, Model, SubgroupGoals, WordPresentation};
use crate::options::Method;
use crate::proof::automata::{Escape, cover, proof};
use dehn_format::v2::Automata;
use itertools::Itertools;
use std::sync::Arc;

/// The powers of an element at which its normal forms are expected to repeat.
const LEADS: [usize; 4] = [2, 8, 32, 128];
/// How many elements of a subgroup are tried for one of infinite order.
const MAX_ELEMENTS: usize = 24;

pub(super) struct AutomaticStructure {
    presentation: Arc<WordPresentation>,
    variant: Variant,
    subgroup: Vec<Word>,
    structure: Structure,
}

impl AutomaticStructure {
    pub(super) fn new(
        model: &Model,
        variant: &Variant,
        subgroup: &[Word],
        structure: Structure,
    ) -> Self {
        let (presentation, variant) = (model.base.clone(), variant.clone());
        AutomaticStructure { presentation, variant, subgroup: subgroup.into(), structure }
    }

    /// Answers what it can, and gives false if the checker finds that it is no action.
    pub(super) fn decide(
        &self,
        model: &Model,
        family: &SubgroupGoals,
        budget: &mut Budget,
        board: &dyn Board,
    ) -> Result<bool, Stop> {
        budget.holding(self.bytes(), |budget| {
            let mut escapes = Vec::new();
            for (question, goal) in family.goals.iter().filter(|(q, _)| board.is_open(*q)) {
                let escape = |budget: &mut Budget| self.escape(model, goal, budget);
                if let Attempt::Finished(Some(found)) = Attempt::within(u64::MAX, budget, escape)? {
                    escapes.push((*question, found));
                }
            }
            let refuted = escapes.iter().map(|(question, _)| *question).collect_vec();
            if !refuted.is_empty() {
                let automata = automata(&self.variant, &self.structure, budget)?;
                let proofs = vec![proof(&model.problem, automata, escapes)?];
                board.submit(Submission { proofs, is_tentative: true, method: None });
            }
            if refuted.into_iter().any(|question| board.is_open(question)) {
                return Ok(false);
            }
            let machine = &self.structure.machine;
            ladders::prove_trivial(model, &self.variant, machine, family, budget, board)?;
            Ok(true)
        })
    }

    fn escape(
        &self,
        model: &Model,
        goal: &Goal,
        budget: &mut Budget,
    ) -> Result<Option<Escape>, Stop> {
        match goal {
            Goal::Equal(word, _) | Goal::Member(word, _) => {
                let mut walker = Walker::new(&self.structure.multiplier, &[]);
                walker.walk(&spell(model, word, budget)?, budget)?;
                Ok((!walker.point().is_empty()).then_some(Escape::Moves { point: Vec::new() }))
            }
            Goal::SubgroupOrder(subgroup) => self.of_infinite_order(model, subgroup, budget),
            _ => {
                let Structure { machine, multiplier } = &self.structure;
                let Census::Infinite { word, from } = multiplier.census(budget)? else {
                    return Ok(None);
                };
                // An added generator acts by several letters, which may take longer to repeat.
                let (point, cycle) = word.split_at(from);
                let [stem, cycle] =
                    [point, cycle].map(|string| self.variant.spell(machine, string));
                let words = [&stem, &cycle].map(|letters| Word::from_letters(letters));
                self.pump(point, &cycle, words, budget)
            }
        }
    }

    /// Tries the generators, and then short products of them.
    fn of_infinite_order(
        &self,
        model: &Model,
        subgroup: &[Word],
        budget: &mut Budget,
    ) -> Result<Option<Escape>, Stop> {
        for product in short_classes(subgroup.len() as u32).take(MAX_ELEMENTS) {
            let product = Word::from_letters(&product);
            let element = spell(model, &product.substitute(|x| subgroup[x].clone())?, budget)?;
            if let Some(escape) = self.pump(&[], &element, [Word::one(), product], budget)? {
                return Ok(Some(escape));
            }
        }
        Ok(None)
    }

    /// The words are in the question's elements. One leads to the point, and the other is the element.
    fn pump(
        &self,
        point: &[Digit],
        element: &[Letter],
        [mut way, word]: [Word; 2],
        budget: &mut Budget,
    ) -> Result<Option<Escape>, Stop> {
        let element = letters::reduce(element.iter().copied());
        for lead in LEADS {
            let found = Pump::find(&self.structure.multiplier, point, &element, lead, budget)?;
            if let Some(Pump { lead, period, from, to }) = found {
                way.append(&word.power(&lead.into())?);
                let words = [way, word.power(&period.into())?];
                return Ok(Some(Escape::Pump { point: Vec::new(), words, from, to }));
            }
        }
        Ok(None)
    }
}

/// The structure as a certificate has it.
pub(super) fn automata(
    variant: &Variant,
    structure: &Structure,
    budget: &mut Budget,
) -> Result<Automata, Stop> {
    let Variant { generators, definitions, relators, .. } = variant;
    cover(&structure.multiplier, *generators, definitions, relators, budget)
}

impl Knowledge for AutomaticStructure {
    fn method(&self) -> Method {
        Method::Automatic
    }

    fn name(&self) -> &'static str {
        "the known automatic structure"
    }

    fn bytes(&self) -> usize {
        self.structure.multiplier.bytes() + self.structure.machine.differences.bytes()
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
        // A root may stand for something else in another model.
        let is_plain = self.subgroup.iter().all(|word| word.is_within(model.base.generators));
        for family in families(model).iter().filter(|it| is_plain && it.generators == self.subgroup)
        {
            self.decide(model, family, budget, board)?;
        }
        Ok(())
    }
}
