//! Claims that come without a proof, and so are solved afresh: answers, and chains of equalities.

use super::{Audited, Finding, Report, Verdict};
use crate::syntax::{SyntaxError, show_question};
use crate::{Answer, Options, Problem, Reply};
use dehn_format::Question;

/// The claim that the problem's questions have these answers.
pub(crate) fn answers(problem: &Problem, claimed: &[String], options: &Options) -> Audited {
    if claimed.len() != problem.questions.len() {
        let (answers, questions) = (claimed.len(), problem.questions.len());
        let cause = format!("the answers number {answers}, and the questions {questions}");
        return Err(SyntaxError::plain(cause).help("give one answer a question, such as `yes,12`"));
    }
    let claimed = claimed.iter().zip(&problem.questions).map(|(text, q)| answer(text, q));
    let claimed = claimed.collect::<Result<Vec<_>, _>>()?;
    Ok(compare(problem, &claimed, options, |number, question| {
        format!("{question}: {}", claimed[number])
    }))
}

/// The claim that each of the problem's questions, which are the links of chains, is true.
pub(crate) fn chain(problem: &Problem, options: &Options) -> Audited {
    let is_link = |question| matches!(question, &Question::Equal(..) | &Question::Follows(_));
    if problem.questions.is_empty() || !problem.questions.iter().all(is_link) {
        return Err(SyntaxError::plain("a chain is made of equalities, such as `u = v = w`"));
    }
    let claimed = vec![Answer::Yes; problem.questions.len()];
    Ok(compare(problem, &claimed, options, |number, link| format!("link {}: {link}", number + 1)))
}

/// An answer as people, GAP and TPTP's provers write it.
fn answer(text: &str, question: &Question) -> Result<Answer, SyntaxError> {
    let is_order = *question == Question::Order;
    let answer = match text.trim().to_lowercase().as_str() {
        "infinite" | "infinity" | "+infinity" | "∞" if is_order => Some(Answer::Infinite),
        digits if is_order => digits.parse().ok().map(Answer::Order),
        "yes" | "true" | "theorem" | "unsatisfiable" => Some(Answer::Yes),
        "no" | "false" | "countersatisfiable" | "satisfiable" => Some(Answer::No),
        _ => None,
    };
    let expected = if is_order { "a number or `infinite`" } else { "`yes` or `no`" };
    answer.ok_or_else(|| SyntaxError::plain(format!("expected {expected}, found `{text}`")))
}

fn compare(
    problem: &Problem,
    claimed: &[Answer],
    options: &Options,
    describe: impl Fn(usize, String) -> String,
) -> Report {
    let outcome = crate::solve(problem, options);
    let finding = |(number, reply): (usize, &Reply)| {
        let (verdict, reason) = match &reply.result {
            Ok(theorem) if theorem.answer == claimed[number] => (Verdict::Confirmed, String::new()),
            Ok(theorem) => {
                (Verdict::Refuted, format!("the certified answer is {}", theorem.answer))
            }
            Err(reason) => (Verdict::Unknown, reason.clone()),
        };
        let question = show_question(&problem.structure, &problem.questions[number]);
        Finding { claim: describe(number, question), verdict, reason }
    };
    let findings = outcome.replies.iter().enumerate().map(finding).collect();
    Report { findings, certificate: outcome.certificate }
}
