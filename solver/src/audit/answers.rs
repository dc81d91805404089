//! Claims that come without a proof, and so are solved afresh: answers, and chains of equalities.

use super::invariants::{CyclicFactors, Misreading};
use super::{AuditFinding, AuditReport, AuditVerdict, Audited, Auditor};
use crate::syntax::{SourceText, SyntaxError, clip, show_question, show_questions};
use crate::{Answer, Outcome, Problem, Remedy, Reply, SzsRole};
use dehn_format::v2::{Node, Question};
use std::ops::Range;

/// The claim that the problem's questions have these answers, which have commas between them.
pub(crate) fn answers(problem: &Problem, text: &SourceText, auditor: &mut Auditor) -> Audited {
    if problem.questions.is_empty() {
        return Err(SyntaxError::plain("the problem has no question").remedied_by(Remedy::Ask));
    }
    let spans = match problem.questions[..] {
        // Any commas are those of its list.
        [Question::AbelianInvariants] => std::iter::once(0..text.text.len()).collect(),
        _ => spans(&text.text),
    };
    // A question of several parts gets one answer, which is claimed of whichever decides it.
    let is_first =
        |number: &usize| problem.siblings(*number).next().is_none_or(|first| first == *number);
    let firsts: Vec<usize> = (0..problem.questions.len()).filter(is_first).collect();
    let (answers, questions) = (spans.len(), firsts.len());
    if answers != questions {
        let cause = format!("the answers number {answers}, and the questions {questions}");
        let help = "give one answer a question, such as `yes,12,[2,0]`";
        return Err(SyntaxError::plain(cause).with_help(help));
    }
    let mut claimed = Vec::new();
    let budget = &mut auditor.budget(problem);
    for (span, number) in spans.into_iter().zip(firsts) {
        let question = &problem.questions[number];
        let claim = match question {
            Question::AbelianInvariants => match abelian_group(text, span)?.invariants(budget) {
                Ok(invariants) => Answer::Invariants(invariants),
                Err(stop) => {
                    let finding = AuditFinding::unknown("the invariants", Some(question), stop);
                    return Ok(AuditReport::uncertified(finding));
                }
            },
            _ => answer(problem, question, text, span)?,
        };
        claimed.resize(number + problem.siblings(number).len().max(1), claim);
    }
    Ok(compare(problem, &claimed, auditor, |number, question| match problem.questions[number] {
        // The system is the solver's own. It need not be the problem's relations.
        Question::Convergent => format!("some system for it is convergent: {}", claimed[number]),
        _ => format!("{question}: {}", claimed[number]),
    }))
}

/// The claim that each of the problem's questions, which are the links of chains, is true.
pub(crate) fn chain(problem: &Problem, auditor: &mut Auditor) -> Audited {
    const SHAPE: &str = "a chain is made of equalities, such as `u = v = w`";
    if let Some(composite) = problem.composites.first() {
        let cause = format!("`{}` is no equality", clip(&composite.text));
        return Err(SyntaxError::plain(cause).with_help(SHAPE));
    }
    if let Some(other) = problem.questions.iter().position(|question| !is_equality(question)) {
        let link = show_question(&problem.structure, &problem.questions[other]);
        let cause = format!("link {}, `{}`, is no equality", other + 1, clip(&link));
        return Err(SyntaxError::plain(cause).with_help(SHAPE));
    }
    if problem.questions.is_empty() {
        return Err(SyntaxError::plain(SHAPE));
    }
    let claimed = vec![Answer::Yes; problem.questions.len()];
    Ok(compare(problem, &claimed, auditor, |number, link| format!("link {}: {link}", number + 1)))
}

/// A goal with a variable holds for some value, and two such links may need different ones.
fn is_equality(question: &Question) -> bool {
    let is_ground = |term: &[Node]| term.iter().all(|node| matches!(node, Node::Symbol(_)));
    match question {
        Question::Equal(..) => true,
        Question::Follows(goals) => matches!(&goals[..], [(u, v)] if is_ground(u) && is_ground(v)),
        _ => false,
    }
}

/// The parts of the text, between those commas that are in no bracket.
fn spans(text: &str) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    let mut start = 0;
    let mut depth = 0usize;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'[' | b'(' => depth += 1,
            b']' | b')' => depth = depth.saturating_sub(1),
            b',' if depth == 0 => spans.push(std::mem::replace(&mut start, at + 1)..at),
            _ => {}
        }
    }
    spans.push(start..text.len());
    spans
}

fn abelian_group(text: &SourceText, span: Range<usize>) -> Result<CyclicFactors, SyntaxError> {
    let written = text.text[span.clone()].trim();
    if written == "0" {
        text.warn(span.start, "0 is read as Z, and not as the trivial group, which is 1");
    }
    CyclicFactors::read(written).map_err(|misreading| {
        let found = clip(written);
        let cause = match misreading {
            Misreading::Unrecognised => format!("expected abelian invariants, found `{found}`"),
            Misreading::Ambiguous(how) => format!("`{found}` has two readings: {how}"),
            Misreading::TooLarge => format!("`{found}` is too large"),
        };
        text.error(span, cause).with_help("write `2 2 8 0`, `[2, 2, 8, 0]` or `(Z/2)^2 x Z/8 x Z`")
    })
}

/// The answer in this part of the text, as people, GAP and TPTP's provers write it.
fn answer(
    problem: &Problem,
    question: &Question,
    text: &SourceText,
    span: Range<usize>,
) -> Result<Answer, SyntaxError> {
    let word = text.text[span.clone()].trim().to_lowercase();
    let refuse = |expected: &str| {
        let found = clip(&text.text[span.clone()]);
        text.error(span.clone(), format_args!("expected {expected}, found `{found}`"))
    };
    use Question::{ElementOrder, Index, Order, SubgroupOrder};
    if matches!(question, Order | Index(_) | ElementOrder(_) | SubgroupOrder(_)) {
        if word == "0" {
            text.warn(span.start, "0 is read as a number, and not as `infinite`");
        }
        return match word.as_str() {
            "infinite" | "infinity" | "+infinity" | "∞" => Ok(Answer::Infinite),
            digits => digits.parse().map(Answer::Order).or(Err(refuse("a number or `infinite`"))),
        };
    }
    // Said of a conjecture, SZS's `Satisfiable` means that it can hold, which is not a no.
    let is_clauses = problem.szs_role() == Some(SzsRole::Clauses);
    let has_conjecture = match question {
        Question::Follows(goals) => !is_clauses || !goals.is_empty(),
        _ => *question != Question::Convergent,
    };
    let holds = match word.as_str() {
        "yes" | "true" => true,
        "no" | "false" => false,
        "unsatisfiable" | "satisfiable" if is_clauses => word == "unsatisfiable",
        "theorem" | "countersatisfiable" if has_conjecture => {
            if is_clauses {
                let cause = "there is no conjecture, so this status is read as that of the goals, \
                             and not of the clauses that deny them";
                text.warn(span.start, cause);
            }
            word == "theorem"
        }
        _ if is_clauses => return Err(refuse("`yes`, `no`, `Unsatisfiable` or `Satisfiable`")),
        _ if has_conjecture => {
            return Err(refuse("`yes`, `no`, `Theorem` or `CounterSatisfiable`"));
        }
        _ => return Err(refuse("`yes` or `no`")),
    };
    Ok(if holds { Answer::Yes } else { Answer::No })
}

fn compare(
    problem: &Problem,
    claimed: &[Answer],
    auditor: &mut Auditor,
    describe: impl Fn(usize, String) -> String,
) -> AuditReport {
    let outcome = auditor.solve(problem, None);
    let problem = outcome.stated(problem);
    let finding = |(number, (reply, text)): (usize, (&Reply, String))| {
        if !outcome.is_deciding(number) {
            return None;
        }
        let summary = outcome.summary_of(number);
        let text = summary.map_or(text, |summary| summary.question.clone());
        let (verdict, reason) = match &reply.result {
            Ok(theorem) if theorem.answer == claimed[number] => {
                (AuditVerdict::Confirmed, String::new())
            }
            Ok(theorem) => {
                (AuditVerdict::Refuted, format!("the certified answer is {}", theorem.answer))
            }
            Err(reason) => (AuditVerdict::Unknown, reason.clone()),
        };
        let question = Some(&problem.questions[number]);
        let finding = AuditFinding::new(&describe(number, text), question, verdict, reason);
        Some(AuditFinding { cause: reply.cause(), ..finding })
    };
    let texts = show_questions(&problem.structure, &problem.questions);
    let findings = outcome.replies.iter().zip(texts).enumerate().filter_map(finding).collect();
    let Outcome { certificate, faults, restated, .. } = outcome;
    AuditReport { findings, certificate, faults, warnings: Vec::new(), restated }
}
