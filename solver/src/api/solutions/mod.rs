//! The solutions of an equation over a free group, and the standard form of a quadratic one.

mod items;

pub use crate::engines::equations::SolutionScope;
pub use items::{ParametricWord, QuadraticForm, SolutionEntry, SolutionItem};
pub use items::{SolutionSummary, SolutionsEnding};

use super::assignment::Assignment;
use super::solver::Solver;
use crate::algebra::{Word, show};
use crate::budget::{Budget, Control, Grant, Stop};
use crate::engines::equations::{FreeEquation, ListEnd, Listed, StandardForm, Values};
use crate::engines::equations::{footprint, list_solutions};
use crate::error::{Cause, Error, Unknown};
use crate::problem::Problem;
use dehn_format::v2::{Argument, Question};
use std::ops::ControlFlow;

impl Solver {
    /// Hands the solutions of one `exists` question to `receiver` as they are found, until it
    /// breaks. The checker has accepted each. Questions count from 0.
    ///
    /// A list that reaches a limit is no error: the summary says why it ended.
    pub fn solutions(
        &mut self,
        question: usize,
        scope: SolutionScope,
        control: &Control,
        mut receiver: impl FnMut(SolutionEntry) -> ControlFlow<()>,
    ) -> Result<SolutionSummary, Error> {
        let grant = self.grant(control);
        let (problem, names) = self.one_equation(question)?;
        let mut count = 0;
        let mut relay = |listed: Listed| {
            count += u64::from(matches!(listed, Listed::Solution(..)));
            receiver(SolutionEntry { question, item: names.item(listed) }).is_continue()
        };
        let mut decision = Vec::new();
        let decide = |grant: &Grant| {
            decision = self.decide(&problem, grant)?;
            Ok(solution_in(&decision)?)
        };
        let end = list_solutions(&problem, scope, decide, &mut relay, &grant);
        let ending = match (end, scope) {
            (Ok(ListEnd::Complete), SolutionScope::Within(bound)) if count == 0 => {
                let reason = format!("no solution has values of length at most {bound}");
                SolutionsEnding::Unknown(Unknown::new(Cause::GaveUp, reason))
            }
            (Ok(ListEnd::Complete), _) => SolutionsEnding::Complete,
            (Ok(ListEnd::Exhausted), _) => SolutionsEnding::NotKnownComplete,
            (Ok(ListEnd::Unsolvable), _) => SolutionsEnding::Unsolvable(decision),
            (Ok(ListEnd::Declined), _) => SolutionsEnding::Declined,
            (Err(Error::Unknown(unknown)), _) => SolutionsEnding::Unknown(unknown),
            (Err(error), _) => return Err(error),
        };
        Ok(SolutionSummary { question, scope, count, ending })
    }

    /// The standard form of one `exists` question, in which each unknown must occur twice.
    pub fn standard_form(
        &self,
        question: usize,
        control: &Control,
    ) -> Result<QuadraticForm, Error> {
        let (problem, names) = self.one_equation(question)?;
        let budget = &mut Budget::new(&self.grant(control));
        let equation = FreeEquation::read(&problem, 0, budget)?;
        budget.holding(footprint(equation.word()), |budget| {
            let form = StandardForm::of(&equation, budget)?.ok_or_else(|| {
                Error::Unsuitable(
                    "a standard form needs each unknown to occur exactly twice".into(),
                )
            })?;
            Ok(QuadraticForm {
                question,
                automorphism: names.assignment(&form.automorphism(&equation, budget)?),
                word: form.show(&names.all),
                orientable: form.orientable,
                bound: form.length_bound(&equation),
            })
        })
    }

    /// The group with just this question.
    fn one_equation(&self, question: usize) -> Result<(Problem, EquationNames), Error> {
        let Some(asked @ Question::Exists(unknowns, ..)) = self.problem.questions.get(question)
        else {
            return Err(Error::Unsuitable("that question is no equation over a free group".into()));
        };
        let generators = self.problem.generators();
        let names = EquationNames { all: [generators, unknowns].concat(), rank: generators.len() };
        Ok((Problem::new(self.problem.structure.clone(), vec![asked.clone()]), names))
    }

    /// The certificate of a problem's one question.
    fn decide(&mut self, problem: &Problem, grant: &Grant) -> Result<Vec<u8>, Unknown> {
        let outcome = self.run(problem, grant);
        let reply = &outcome.replies[0];
        match &reply.result {
            Ok(_) => Ok(outcome.certificate.unwrap_or_default()),
            Err(reason) => Err(Unknown::new(reply.cause().unwrap_or(Cause::GaveUp), reason)),
        }
    }
}

/// The values in the certificate of one equation. There are none if it is a refutation.
fn solution_in(certificate: &[u8]) -> Result<Option<Values>, Stop> {
    let contents = dehn_format::v2::decode(certificate).map_err(|error| Stop::gave_up(error.1))?;
    Ok(contents.proofs.iter().find_map(|proof| match &proof.argument {
        Argument::Solution(values) => Some(values.iter().map(Word::load).collect()),
        _ => None,
    }))
}

struct EquationNames {
    /// The generators, and from `rank` on the unknowns.
    all: Vec<String>,
    rank: usize,
}

impl EquationNames {
    fn assignment(&self, values: &[Word]) -> Assignment {
        Assignment::new(&self.all[self.rank..], values, &self.all)
    }

    fn item(&self, listed: Listed) -> SolutionItem {
        match listed {
            Listed::Solution(values, certificate) => {
                SolutionItem::Solution { values: self.assignment(values), certificate }
            }
            Listed::Formula(values, free, certificate) => {
                let mut solved = self.assignment(values);
                solved.0.retain(|(unknown, value)| *unknown != value.to_string());
                let free = free.iter().map(|number| self.all[self.rank + number].clone());
                SolutionItem::Formula { solved, free: free.collect(), certificate }
            }
            Listed::Family(family) => {
                let mut parameter = String::from("i");
                while self.all.contains(&parameter) {
                    parameter.push('_');
                }
                let [u, v, w] = family.parts().map(|word| show(&word, &self.all));
                let unknown = self.all[self.rank].clone();
                let text = family.show(&self.all, &parameter);
                SolutionItem::Family {
                    family: ParametricWord { u, v, w, unknown, parameter, text },
                }
            }
            Listed::EndOfFamilies(set) => {
                SolutionItem::EndOfFamilies { complete: set.complete, isolated: set.isolated.len() }
            }
        }
    }
}
