//! Convergent systems for their own sake, and normal forms under them.

use super::goals::{self, Goal};
use super::precedence::{Preference, try_orders};
use super::run::Run;
use super::setting::Setting;
use crate::algebra::Word;
use crate::budget::{Budget, Stop};
use crate::problem::Problem;
use dehn_format::{Argument, Certificate, Conclusion, Expression, Proof, Question, System};

/// How many rules an unfinished completion shows.
const SHOWN_RULES: usize = 100;

/// A completion that did not end.
pub(crate) struct Unfinished {
    pub(crate) stop: Stop,
    /// The shortest rules of the longest attempt. They hold in the structure, but come without facts.
    pub(crate) system: Option<Box<System>>,
}

impl From<Stop> for Unfinished {
    fn from(stop: Stop) -> Self {
        Unfinished { stop, system: None }
    }
}

/// The reduced convergent system for the structure, with a fact for each rule.
pub(crate) fn complete(
    problem: &Problem,
    preference: &Preference,
    budget: &mut Budget,
) -> Result<System, Unfinished> {
    let setting = Setting::new(problem, &[], budget)?;
    let mut longest: Option<(u64, System)> = None;
    let outcome = try_orders(&setting, preference, false, budget, |order, budget| {
        let start = budget.used();
        let mut run = Run::new(&setting, order, budget)?;
        let outcome = run.complete(budget, |_, _, _| Ok(false));
        let ticks = budget.used() - start;
        if outcome.is_err() && longest.as_ref().is_none_or(|(most, _)| ticks > 2 * most) {
            longest = Some((ticks, run.shortest_rules(SHOWN_RULES)));
        }
        outcome.map(|_| run.into_system(true))
    });
    outcome.map_err(|stop| Unfinished { stop, system: longest.map(|(_, system)| Box::new(system)) })
}

pub(crate) struct NormalForms {
    pub(crate) forms: Vec<Word>,
    /// The system's order, without its rules.
    pub(crate) order: System,
    /// First of the convergent system, and then that each word equals its normal form.
    pub(crate) certificate: Certificate,
}

/// The least word equal to each of these, under the first order for which completion ends.
pub(crate) fn normal_forms(
    problem: &Problem,
    words: &[Expression],
    preference: &Preference,
    budget: &mut Budget,
) -> Result<NormalForms, Stop> {
    let equal = |word: &Expression, form: &Word| Question::Equal(word.clone(), form.expression());
    let asked: Vec<Question> = words.iter().map(|word| equal(word, &Word::one())).collect();
    let setting = Setting::new(problem, &asked.iter().collect::<Vec<_>>(), budget)?;
    let mut run = try_orders(&setting, preference, false, budget, |order, budget| {
        let mut run = Run::new(&setting, order, budget)?;
        run.complete(budget, |_, _, _| Ok(false)).map(|_| run)
    })?;
    let (mut forms, mut questions, mut reasons) = (vec![], vec![Question::Convergent], vec![]);
    for expression in words {
        let word = setting.read(expression, budget)?;
        let form = setting.word(&run.evaluate(&word, budget)?.string);
        reasons.extend(Goal::new(&[word, form.clone()]).compare(&mut run, budget)?);
        questions.push(equal(expression, &form));
        forms.push(form);
    }
    let (derivation, facts) = goals::prove(&run, &reasons);
    let equalities =
        Argument::Facts(derivation, facts.into_iter().map(Conclusion::Equal).collect());
    let order = run.shortest_rules(0);
    let proofs = vec![
        Proof { questions: vec![0], argument: Argument::Rewriting(run.into_system(true)) },
        Proof { questions: (1..questions.len() as u32).collect(), argument: equalities },
    ];
    let certificate = Problem { questions, ..problem.clone() }.certificate(proofs);
    Ok(NormalForms { forms, order, certificate })
}
