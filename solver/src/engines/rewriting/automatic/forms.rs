//! Normal forms from an automatic structure, for groups whose completion does not end.

use super::ladders::{self, Reduced};
use super::search::Search;
use super::{answers, stated, suits};
use crate::algebra::{Letter, Word};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Model};
use dehn_format::v2::{Automata, Proof};

pub(crate) struct AutomaticForms {
    /// Of the word of each goal w = 1.
    pub(crate) forms: Vec<Word>,
    /// That each word equals its form.
    pub(crate) equalities: Proof,
    /// The action on the normal forms, which the checker has yet to see.
    pub(crate) automata: Automata,
    /// The least letter first.
    pub(crate) order: Vec<Letter>,
}

impl AutomaticForms {
    /// In the shortlex order of these letters, or else of the generators as they were stated.
    pub(crate) fn find(
        model: &Model,
        order: Option<Vec<Letter>>,
        budget: &mut Budget,
    ) -> Result<AutomaticForms, Stop> {
        if !suits(model) {
            return Err(Stop::gave_up("the presentation is too large for an automatic structure"));
        }
        let mut variant = stated(model, budget)?;
        variant.order = order.unwrap_or(variant.order);
        let found = Search::new(&variant, &[]).run(&mut 0, budget, |_, _, _| Ok(false))?;
        let structure = found.ok_or_else(|| Stop::gave_up("no automatic structure was found"))?;
        let machine = &structure.machine;
        let (mut all, mut held) = (Vec::new(), structure.multiplier.bytes());
        for (question, goal) in &model.goals {
            let Goal::Equal(word, _) = goal else { continue };
            let reduce =
                |budget: &mut Budget| Reduced::new(model, machine, (*question, word), budget);
            let reduced = budget.holding(held, reduce)?;
            held += reduced.bytes();
            all.push(reduced);
        }
        budget.holding(held, |budget| {
            let forms = all.iter().map(|it| Word::from_letters(&variant.spell(machine, &it.form)));
            Ok(AutomaticForms {
                forms: forms.collect(),
                equalities: ladders::prove(model, &variant, machine, &all, budget)?,
                automata: answers::automata(&variant, &structure, budget)?,
                order: variant.order.clone(),
            })
        })
    }
}
