//! A representation by permutations, or in a monoid by any maps, turned into an action.
//!
//! The claim is that the relations hold, and that each question has the answer no. Programs differ
//! on the order in which maps are composed, so it is refuted only if it fails in both.

use super::maps::Map;
use super::representation::{Representation, Witness};
use super::{Audited, Finding, Report, Verdict, refuse_atoms};
use crate::Problem;
use crate::budget::Budget;
use crate::syntax::{SourceText, SyntaxError, claims, show_question};
use dehn_format::{Action, Argument, Int, Proof, Question};

const RELATIONS: &str = "the maps satisfy the relations";

/// The claim that the maps satisfy the relations, and show that each question's answer is no.
/// Without a question, they are taken to show that each generator that moves a point is not 1.
pub(crate) fn permutations(problem: &Problem, text: &SourceText, budget: &mut Budget) -> Audited {
    refuse_atoms(problem)?;
    let is_separable = |question| matches!(question, &Question::Equal(..) | &Question::Member(..));
    let presentation =
        problem.presentation().filter(|_| problem.questions.iter().all(is_separable));
    let presentation = presentation.ok_or_else(|| {
        let error = SyntaxError::plain("permutations refute `u = v` and `w in <u, v>`, only");
        error.remedied_by(crate::Remedy::AskRefutable)
    })?;
    let moves = claims::maps(&presentation.generators, text)?;
    let mut representation = Representation::new(&moves, problem.group().is_some())?;
    let refuted =
        |fault| Report::uncertified(Finding::new(RELATIONS, None, Verdict::Refuted, fault));
    if let Some(lossy) = representation.lossy_generator() {
        return Ok(refuted(format!("{} is not a permutation", presentation.generators[lossy])));
    }
    let mut problem = problem.clone();
    if problem.questions.is_empty() {
        problem.questions = representation.default_questions();
    }
    let mut attempt = |is_left| {
        representation.is_left = is_left;
        let fault = representation.broken_relation(presentation);
        fault.map_or_else(|| Ok(judge(&problem, &representation, budget)), Err)
    };
    Ok(match attempt(false) {
        Ok(right) if right.verdict() == Verdict::Confirmed => right,
        Ok(right) => attempt(true).ok().filter(|l| l.verdict() < right.verdict()).unwrap_or(right),
        Err(fault) => attempt(true).unwrap_or_else(|_| refuted(fault)),
    })
}

/// The report on maps that satisfy the relations.
fn judge(problem: &Problem, representation: &Representation, budget: &mut Budget) -> Report {
    let mut reason = format!("on {} points", representation.points());
    if representation.is_left {
        reason += ", but only when composed from right to left";
    }
    let mut findings = vec![Finding::new(RELATIONS, None, Verdict::Confirmed, reason)];
    let mut proofs = Vec::new();
    for (number, question) in (0..).zip(&problem.questions) {
        let (verdict, reason) = match representation.witness(question, budget) {
            Witness::Refutes(how, Ok(maps)) => {
                proofs.push(Proof { questions: vec![number], argument: action(maps) });
                (Verdict::Confirmed, how)
            }
            Witness::Refutes(how, Err(stop)) => {
                (Verdict::Unknown, format!("{how}, but there is no certificate: {stop}"))
            }
            Witness::Holds(how) => (Verdict::Refuted, how.to_string()),
            Witness::Stopped(stop) => (Verdict::Unknown, stop.to_string()),
        };
        let claim = format!("they refute {}", show_question(&problem.structure, question));
        findings.push(Finding::new(&claim, Some(question), verdict, reason));
    }
    if proofs.is_empty() {
        findings[0] = relations_alone(problem, representation, findings[0].clone(), budget);
    }
    Report::certified(problem, proofs, findings)
}

/// With no proof to carry the maps, the checker sees them in one that a generator is not 1.
/// If there is none, every map is the identity, and every relation holds.
fn relations_alone(
    problem: &Problem,
    representation: &Representation,
    finding: Finding,
    budget: &mut Budget,
) -> Finding {
    let Some(question) = representation.default_questions().pop() else { return finding };
    let Witness::Refutes(_, Ok(maps)) = representation.witness(&question, budget) else {
        return Finding::new(
            RELATIONS,
            None,
            Verdict::Unknown,
            "they seem to, with no certificate",
        );
    };
    let problem = Problem::new(problem.structure.clone(), vec![question]);
    let proof = Proof { questions: vec![0], argument: action(maps) };
    Report::certified(&problem, vec![proof], vec![finding]).findings.remove(0)
}

fn action(maps: Vec<Map>) -> Argument {
    let points = maps.first().map_or(1, Vec::len) as u32;
    let entries = |map: Map| map.into_iter().map(|image| (image, Int(0.into()))).collect();
    let images = maps.into_iter().map(entries).collect();
    Argument::Action(Action { points, modulus: Int(1.into()), images, witness: Vec::new() })
}
