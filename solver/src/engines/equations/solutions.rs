//! Lists the solutions of one equation, by the method that suits it, and checks each.

use super::bounded::solutions_within;
use super::equation::{FreeEquation, Sink, Values, footprint, solution};
use super::exact::formula;
use super::families::{SolutionFamily, SolutionSet};
use super::listing::{growing, instances, members, parameters, with_parameters};
use super::short::{has_no_repeated_unknown, short_solutions};
use crate::algebra::Word;
use crate::budget::{Budget, Grant, Stop};
use crate::certified::Certified;
use crate::error::Error;
use crate::problem::Problem;
use dehn_format::v2::Proof;
use std::time::Duration;

/// What is set aside to print a syllable once it has been checked.
const PRINTING_TIME: Duration = Duration::from_nanos(100);

/// Which solutions of an equation to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolutionScope {
    /// All of them, after a formula or families where there are any. The list may never end.
    All,
    /// Those in which no value has more than this many letters.
    Within(usize),
    /// Those in which no two unknowns need cancel. No unknown may occur twice.
    Short,
}

/// One item of a list.
pub(crate) enum Listed<'a> {
    Solution(&'a [Word], Certified),
    /// Values in the generators and in the unknowns with these numbers, which are free.
    Formula(&'a [Word], &'a [usize], Certified),
    Family(&'a SolutionFamily),
    /// The families of this set have all been given.
    EndOfFamilies(&'a SolutionSet),
}

/// How a list ends, if nothing stops it.
pub(crate) enum ListEnd {
    Complete,
    /// The method has no more, but there may be others.
    Exhausted,
    Unsolvable,
    /// The receiver wanted no more.
    Declined,
}

/// Says whether to go on.
type Receiver<'a> = &'a mut dyn FnMut(Listed) -> bool;

/// The problem has one question. `decide` gives one solution, or none if there is none.
pub(crate) fn list_solutions(
    problem: &Problem,
    scope: SolutionScope,
    decide: impl FnOnce(&Grant) -> Result<Option<Values>, Error>,
    receiver: Receiver,
    grant: &Grant,
) -> Result<ListEnd, Error> {
    let budget = &mut Budget::new(grant);
    let equation = &FreeEquation::read(problem, 0, budget)?;
    let grant = grant.sparing_memory(size_of_val(equation.word.syllables()));
    let mut lister = Lister { problem, equation, receiver, grant };
    budget.holding(footprint(&equation.word), |budget| match scope {
        SolutionScope::Within(bound) => {
            lister.stream(|sink| solutions_within(equation, bound, budget, sink))
        }
        SolutionScope::Short if has_no_repeated_unknown(equation) => {
            lister.stream(|sink| short_solutions(equation, budget, sink))
        }
        SolutionScope::Short => Err(Error::Unsuitable(
            "short solutions need an equation in which no unknown occurs twice".into(),
        )),
        SolutionScope::All => match formula(equation) {
            Some(formula) => lister.by_formula(&formula, budget),
            None => match decide(&lister.grant)? {
                Some(known) => lister.around(known, budget),
                None => Ok(ListEnd::Unsolvable),
            },
        },
    })
}

struct Lister<'a> {
    problem: &'a Problem,
    equation: &'a FreeEquation,
    receiver: Receiver<'a>,
    grant: Grant,
}

impl Lister<'_> {
    fn by_formula(&mut self, formula: &[Word], budget: &mut Budget) -> Result<ListEnd, Error> {
        let equation = self.equation;
        let certificate = self.check(&with_parameters(self.problem), formula)?;
        let free = parameters(equation, formula);
        if !(self.receiver)(Listed::Formula(formula, &free, certificate)) {
            return Ok(ListEnd::Declined);
        }
        self.stream(|sink| instances(equation, formula, budget, sink))
    }

    /// Starts from one solution. With one unknown, the others fall into families.
    fn around(&mut self, mut known: Values, budget: &mut Budget) -> Result<ListEnd, Error> {
        let equation = self.equation;
        if known.len() > 1 {
            return self.stream(|sink| growing(equation, known, budget, sink));
        }
        let set = SolutionSet::around(equation, known.remove(0), budget)?;
        for family in &set.families {
            for i in -1..=1 {
                self.check(self.problem, &[family.member(i)?])?;
            }
            if !(self.receiver)(Listed::Family(family)) {
                return Ok(ListEnd::Declined);
            }
        }
        if !set.families.is_empty() && !(self.receiver)(Listed::EndOfFamilies(&set)) {
            return Ok(ListEnd::Declined);
        }
        Ok(match self.stream(|sink| members(&set, budget, sink))? {
            ListEnd::Complete if !set.complete => ListEnd::Exhausted,
            end => end,
        })
    }

    /// Checks what `list` hands over, and passes it on.
    fn stream(&mut self, list: impl FnOnce(Sink) -> Result<bool, Stop>) -> Result<ListEnd, Error> {
        let mut failure = None;
        let finished = list(&mut |values| match self.check(self.problem, &values) {
            Ok(certificate) => (self.receiver)(Listed::Solution(&values, certificate)),
            Err(error) => {
                failure = Some(error);
                false
            }
        });
        match failure {
            Some(error) => Err(error),
            None if finished? => Ok(ListEnd::Complete),
            None => Ok(ListEnd::Declined),
        }
    }

    /// The certificate that the values solve the problem's one question.
    fn check(&self, problem: &Problem, values: &[Word]) -> Result<Certified, Error> {
        let syllables: usize = values.iter().map(|value| value.syllables().len()).sum();
        let bytes: usize = values.iter().map(|value| size_of_val(value.syllables())).sum();
        let grant = self.grant.sparing_time(PRINTING_TIME * syllables as u32).sparing_memory(bytes);
        grant.poll()?;
        let proof = Proof::new(vec![0], solution(values));
        Certified::from_bytes(problem.certificate(vec![proof]), &grant)
    }
}
