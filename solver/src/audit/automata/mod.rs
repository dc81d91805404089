//! The automatic structure that KBMAG's `autgroup` wrote, against its presentation.
//!
//! The certificate holds KBMAG's multipliers as an action of the group. That they are the action of
//! the group itself, and not of a quotient, takes the equations between their word differences, or
//! for a finite group its order. The solver proves those, into the same certificate. That all this
//! makes a shortlex automatic structure rests on the tests in `flaws`, which no checker repeats.

mod claimed;
mod differences;
mod flaws;
mod ledger;
mod predictions;
mod search;

use super::{AuditFinding, AuditReport, AuditVerdict, Audited, Auditor, refuse_atoms};
use crate::algebra::automata::Automaton;
use crate::algebra::{Letter, Word, expressions, letters};
use crate::budget::{Budget, Stop};
use crate::plural::counted;
use crate::proof::automata::{Escape, cover, proof};
use crate::syntax::{SourceText, SyntaxError, clip, show_expression, show_question};
use crate::{Answer, Error, Problem, Unknown};
use claimed::Claimed;
use dehn_format::v2::{Presentation, Question};
use flaws::{Inspector, Loop};
use ledger::Ledger;
use predictions::{predict, spell, suits};
use std::ops::Range;

const STRUCTURE: &str = "the automata are a shortlex automatic structure for the group";
const ACTION: &str = "the multipliers are an action of the group on the accepted words";

/// The entry for the order, which is always asked.
const ORDER: usize = 0;

/// The claim that these texts, a general multiplier and perhaps a word acceptor, are an automatic
/// structure for the group; and that their answers to its questions are right.
pub(super) fn automata(problem: &Problem, texts: &[SourceText], auditor: &mut Auditor) -> Audited {
    refuse_atoms(problem)?;
    let refusal = "automata are audited only for a group";
    let group = problem.group().ok_or_else(|| SyntaxError::plain(refusal))?;
    let claimed = Claimed::read(problem, texts)?;
    let budget = &mut auditor.budget(problem);
    let ledger = Ledger::new(problem);
    let mut audit = Audit { problem, group, claimed, ledger, shown: Vec::new() };
    let findings = audit.findings(auditor, budget);
    let findings = findings.unwrap_or_else(|why| vec![AuditFinding::unknown(STRUCTURE, None, why)]);
    let passed_over = |question| {
        let question = clip(&show_question(&problem.structure, question));
        format!("the automata do not answer `{question}`, so it is passed over")
    };
    let warnings = problem.questions.iter().filter(|q| !suits(q)).map(passed_over).collect();
    let Ledger { certificate, faults, .. } = audit.ledger;
    Ok(AuditReport { findings, certificate, warnings, faults, restated: None })
}

struct Audit<'a> {
    problem: &'a Problem,
    group: &'a Presentation,
    claimed: Claimed,
    ledger: Ledger,
    /// For each of the problem's questions but the order, its entry, or why it has none.
    shown: Vec<Result<usize, AuditFinding>>,
}

impl Audit<'_> {
    fn findings(
        &mut self,
        auditor: &mut Auditor,
        budget: &mut Budget,
    ) -> Result<Vec<AuditFinding>, Unknown> {
        let multiplier = &self.claimed.translate(budget)?;
        // What was read stays in memory too.
        let held = 3 * multiplier.bytes();
        if let Some(flaw) =
            budget.holding(held, |budget| self.certify_action(multiplier, budget))?
        {
            return Ok(vec![AuditFinding::new(STRUCTURE, None, AuditVerdict::Refuted, flaw)]);
        }
        let has_action = self.ledger.certificate.is_some();
        let action =
            has_action.then(|| AuditFinding::new(ACTION, None, AuditVerdict::Confirmed, ""));
        let is_infinite = self.ledger.entries[ORDER].predicted == Answer::Infinite;
        let equations = is_infinite
            .then(|| budget.holding(held, |budget| self.add_equations(multiplier, budget)));
        self.ledger.settle(auditor, budget);

        let mut findings = Vec::from_iter(action.into_iter().chain([self.finding(ORDER)]));
        findings.extend(equations.map(|added| match added {
            Ok(equations) => self.finding_of_all(equations),
            Err(stop) => AuditFinding::unknown(STRUCTURE, None, stop),
        }));
        // The last of these completes the structure.
        if let Some(last) = findings.last_mut().filter(|f| f.verdict == AuditVerdict::Confirmed) {
            last.reason = self.remark();
        }
        findings.extend(self.shown.iter().map(|shown| match shown {
            Ok(entry) => self.finding(*entry),
            Err(finding) => finding.clone(),
        }));
        Ok(findings)
    }

    fn remark(&self) -> String {
        let subject = match self.claimed.acceptor {
            Some(_) => "the automata are",
            None => "the multipliers, without a word acceptor, are",
        };
        format!("so {subject} a shortlex automatic structure, by tests outside the certificate")
    }

    /// Enters the predictions, and certifies those that the action proves. Or else gives a flaw.
    fn certify_action(
        &mut self,
        multiplier: &Automaton,
        budget: &mut Budget,
    ) -> Result<Option<String>, Unknown> {
        let relators = self.relators(budget)?;
        if let Some(flaw) = self.inspector(multiplier).flaw(&relators, budget)? {
            return Ok(Some(flaw));
        }
        let escapes = self.predict(multiplier, budget)?;
        if escapes.is_empty() {
            // There is one word, and every group acts on that.
            return Ok(None);
        }
        let generators = self.group.generators.len() as u32;
        let cores = Vec::from_iter(relators.iter().map(|relator| relator.letters.clone()));
        let automata = cover(multiplier, generators, &[], &cores, budget)?;
        let proof = proof(&self.ledger.asked, automata, escapes)?;
        let Err(error) = self.ledger.certify(vec![proof], budget) else { return Ok(None) };
        if let Error::Rejected(_) = error {
            let cancelling = Letter::all(generators).map(|x| {
                let letters = vec![x, x.inverse()];
                let digits = [x, x.inverse()].map(|letter| self.claimed.digits.of(letter));
                Loop { name: self.claimed.digits.show(&digits), letters }
            });
            let loops: Vec<Loop> = cancelling.chain(relators).collect();
            let moved = self.inspector(multiplier).moved_word(&loops, budget).map_err(|stop| {
                let Unknown { cause, reason, .. } = stop.into();
                let what = "the checker rejects the action, and the search for a witness ended";
                Unknown::new(cause, format_args!("{what}: {reason}"))
            })?;
            if moved.is_some() {
                return Ok(moved);
            }
        }
        Err(self.ledger.reason(error))
    }

    fn inspector<'a>(&'a self, multiplier: &'a Automaton) -> Inspector<'a> {
        let Claimed { acceptor, digits, .. } = &self.claimed;
        Inspector { multiplier, acceptor: acceptor.as_ref(), digits }
    }

    fn relators(&self, budget: &mut Budget) -> Result<Vec<Loop>, Stop> {
        let mut held = 0;
        let relator = |relation| {
            let word = spell(&expressions::relator(relation), budget)?;
            let letters = letters::core(&word).to_vec();
            held += 2 * size_of_val(&letters[..]);
            budget.hold(held)?;
            // A witness is for the core, which need not be the relation as it is written.
            let shown = match relation {
                (left, right)
                    if letters == word && right.iter().all(|r| *r == expressions::one()) =>
                {
                    left
                }
                _ => &Word::from_letters(&letters).expression(),
            };
            let shown = show_expression(&self.group.generators, &[], shown);
            let name = format!("the relator {}", clip(&shown));
            Ok(Loop { name, letters })
        };
        self.group.relations.iter().map(relator).collect()
    }

    /// Gives the entries that the action proves. There is one, unless the action is trivial.
    fn predict(
        &mut self,
        multiplier: &Automaton,
        budget: &mut Budget,
    ) -> Result<Vec<(usize, Escape)>, Stop> {
        let Audit { problem, claimed, ledger, shown, .. } = self;
        let mut escapes = Vec::new();
        let mut enter = |question: &Question, budget: &mut Budget| {
            let (answer, escape) = predict(question, multiplier, &claimed.digits, budget)?;
            let entry = ledger.add(question.clone(), answer);
            escapes.extend(escape.map(|escape| (entry, escape)));
            Ok::<_, Stop>(entry)
        };
        enter(&Question::Order, budget)?;
        for question in problem.questions.iter().filter(|q| suits(q) && **q != Question::Order) {
            shown.push(match enter(question, budget) {
                Ok(entry) => Ok(entry),
                Err(stop) if stop.is_local() => {
                    let claim = show_question(&problem.structure, question);
                    Err(AuditFinding::unknown(&claim, Some(question), stop))
                }
                Err(stop) => return Err(stop),
            });
        }
        // A proof must answer something. An accepted letter is not 1.
        let accepted =
            claimed.digits.all().find(|&x| multiplier.trace(&[x], &[x]).nth(1).is_some());
        if let Some(letter) = accepted.filter(|_| escapes.is_empty()) {
            let entry = ledger.add(is_one(&claimed.digits.word(&[letter])), Answer::No);
            escapes.push((entry, Escape::Moves { point: Vec::new() }));
        }
        Ok(escapes)
    }

    /// Gives their entries.
    fn add_equations(
        &mut self,
        multiplier: &Automaton,
        budget: &mut Budget,
    ) -> Result<Range<usize>, Stop> {
        let first = self.ledger.entries.len();
        for word in differences::equations(multiplier, &self.claimed.digits, budget)? {
            self.ledger.add(is_one(&word), Answer::Yes);
        }
        Ok(first..self.ledger.entries.len())
    }

    fn finding(&self, entry: usize) -> AuditFinding {
        let (question, entry) = (&self.ledger.asked.questions[entry], &self.ledger.entries[entry]);
        let claim = show_question(&self.problem.structure, question);
        let (claim, about) = (&format!("{claim}: {}", entry.predicted), Some(question));
        match &entry.certified {
            Ok(answer) if entry.is_refuted() => {
                let reason = format!("the certified answer is {answer}");
                AuditFinding::new(claim, about, AuditVerdict::Refuted, reason)
            }
            Ok(_) => AuditFinding::new(claim, about, AuditVerdict::Confirmed, ""),
            Err(why) => AuditFinding::unknown(claim, about, why.clone()),
        }
    }

    /// One finding for all the equations, which names the first that is false or unproved.
    fn finding_of_all(&self, equations: Range<usize>) -> AuditFinding {
        let claim =
            &format!("the word differences satisfy their {}", counted(equations.len(), "equation"));
        let entries = self.ledger.entries[equations.clone()].iter();
        let mut all = entries.zip(&self.ledger.asked.questions[equations]);
        let show = |question| show_question(&self.problem.structure, question);
        if let Some((_, question)) = all.clone().find(|(entry, _)| entry.is_refuted()) {
            let reason = format!("they need {}, and the certified answer is no", show(question));
            return AuditFinding::new(claim, Some(question), AuditVerdict::Refuted, reason);
        }
        match all.find_map(|(entry, question)| Some((entry.certified.as_ref().err()?, question))) {
            Some((Unknown { cause, reason, .. }, question)) => {
                let reason = format!("they need {}: {reason}", show(question));
                AuditFinding::unknown(claim, Some(question), Unknown::new(*cause, reason))
            }
            None => AuditFinding::new(claim, None, AuditVerdict::Confirmed, ""),
        }
    }
}

fn is_one(word: &[Letter]) -> Question {
    Question::Equal(Word::from_letters(word).expression(), expressions::one())
}
