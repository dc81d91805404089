//! A representation by permutations, or in a monoid by any maps, turned into an action.
//!
//! The claim is that the relations hold, and that each question has the answer no. Programs differ
//! on the order in which maps are composed, so it is refuted only if it fails in both.

use super::representation::{MapsEvidence, Representation};
use super::{AuditFinding, AuditReport, AuditVerdict, Audited, Auditor, refuse_atoms};
use crate::Problem;
use crate::algebra::Permutation;
use crate::algebra::images::plain_action;
use crate::budget::{Budget, Stop};
use crate::syntax::{
    Remedy, SourceText, SyntaxError,
    claims::{self, Moves},
    show_questions,
};
use dehn_format::v2::{Argument, Presentation, Proof, Question};
use std::borrow::Cow;

/// An image of a point in a proof, with its copies while it is checked.
const IMAGE_BYTES: usize = 64;

const RELATIONS: &str = "the maps satisfy the relations";

/// The claim that the maps satisfy the relations, and show that each question's answer is no.
/// Without a question, they are taken to show that each generator that moves a point is not 1.
pub(crate) fn permutations(problem: &Problem, text: &SourceText, auditor: &mut Auditor) -> Audited {
    refuse_atoms(problem)?;
    let is_separable = |question| matches!(question, &Question::Equal(..) | &Question::Member(..));
    let presentation =
        problem.presentation().filter(|_| problem.questions.iter().all(is_separable));
    let presentation = presentation.ok_or_else(|| {
        let error = SyntaxError::plain("permutations refute `u = v` and `w in <u, v>`, only");
        error.remedied_by(Remedy::AskRefutable)
    })?;
    let moves = claims::maps(&presentation.generators, text)?;
    let labels = Representation::labels(&moves)?;
    let report =
        in_either_order(problem, presentation, labels, &moves, &mut auditor.budget(problem));
    Ok(report.unwrap_or_else(|stop| {
        AuditReport::uncertified(AuditFinding::unknown(RELATIONS, None, stop))
    }))
}

fn in_either_order(
    problem: &Problem,
    presentation: &Presentation,
    labels: Vec<u64>,
    moves: &[Moves],
    budget: &mut Budget,
) -> Result<AuditReport, Stop> {
    let mut representation = Representation::new(labels, moves, problem.group().is_some(), budget)?;
    let refuted = |fault| {
        AuditReport::uncertified(AuditFinding::new(RELATIONS, None, AuditVerdict::Refuted, fault))
    };
    if let Some(lossy) = representation.lossy_generator() {
        return Ok(refuted(format!("{} is not a permutation", presentation.generators[lossy])));
    }
    let mut problem = Cow::Borrowed(problem);
    if problem.questions.is_empty() {
        problem.to_mut().questions = representation.default_questions(&problem.structure);
    }
    let mut attempt = |is_left| {
        representation.is_left = is_left;
        let fault = representation.broken_relation(presentation, budget)?;
        Ok::<_, Stop>(fault.map_or_else(|| Ok(judge(&problem, &representation, budget)), Err))
    };
    // A stop in the second order must not let a failure in the first pass for a refutation.
    Ok(match attempt(false)? {
        Ok(right) if right.verdict() == AuditVerdict::Confirmed => right,
        Ok(right) => match attempt(true) {
            Ok(Ok(left)) if left.verdict() < right.verdict() => left,
            Err(stop) if right.verdict() == AuditVerdict::Refuted => return Err(stop),
            _ => right,
        },
        Err(fault) => attempt(true)?.unwrap_or_else(|_| refuted(fault)),
    })
}

/// The report on maps that satisfy the relations.
fn judge(problem: &Problem, representation: &Representation, budget: &mut Budget) -> AuditReport {
    let mut reason = format!("on {} points", representation.points());
    if representation.is_left {
        reason += ", but only when composed from right to left";
    }
    let mut findings = vec![AuditFinding::new(RELATIONS, None, AuditVerdict::Confirmed, reason)];
    let mut proofs = Vec::new();
    // Each proof has its own copy of the maps.
    let mut images = 0;
    let texts = show_questions(&problem.structure, &problem.questions);
    for ((number, question), text) in (0..).zip(&problem.questions).zip(texts) {
        let claim = format!("they refute {text}");
        let finding =
            |verdict, reason: &str| AuditFinding::new(&claim, Some(question), verdict, reason);
        let held = budget.poll().and_then(|()| budget.hold(images * IMAGE_BYTES));
        findings.push(match held.and_then(|()| representation.witness(question, budget)) {
            Ok(MapsEvidence::Refutes(how, Ok(maps))) => {
                images += maps.iter().map(|map| map.len()).sum::<usize>();
                proofs.push(Proof::new(vec![number], action(maps)));
                finding(AuditVerdict::Confirmed, &how)
            }
            Ok(MapsEvidence::Refutes(how, Err(stop))) => {
                let reason = format!("{how}, but there is no certificate: {stop}");
                AuditFinding { reason, ..AuditFinding::unknown(&claim, Some(question), stop) }
            }
            Ok(MapsEvidence::Holds(how)) => finding(AuditVerdict::Refuted, how),
            Err(stop) => AuditFinding::unknown(&claim, Some(question), stop),
        });
    }
    if proofs.is_empty() {
        findings[0] = relations_alone(problem, representation, findings[0].clone(), budget);
    }
    AuditReport::certified(problem, proofs, findings, budget.grant())
}

/// With no proof to carry the maps, the checker sees them in one that two short words differ.
/// If there is none, the maps generate one element, and every relation holds.
fn relations_alone(
    problem: &Problem,
    representation: &Representation,
    finding: AuditFinding,
    budget: &mut Budget,
) -> AuditFinding {
    let Some(question) = representation.default_questions(&problem.structure).pop() else {
        return finding;
    };
    let Ok(MapsEvidence::Refutes(_, Ok(maps))) = representation.witness(&question, budget) else {
        return AuditFinding::new(
            RELATIONS,
            None,
            AuditVerdict::Unknown,
            "they seem to, with no certificate",
        );
    };
    let problem = Problem::new(problem.structure.clone(), vec![question]);
    let proof = Proof::new(vec![0], action(maps));
    AuditReport::certified(&problem, vec![proof], vec![finding], budget.grant()).findings.remove(0)
}

fn action(maps: Vec<Permutation>) -> Argument {
    let points = maps.first().map_or(1, |map| map.len()) as u32;
    Argument::Action(plain_action(points, maps.iter().map(|map| map.iter().copied())))
}
