//! A rewriting system that KBMAG calls confluent, against its presentation.
//!
//! The certificate holds exactly KBMAG's rules, in its order. A letter x that is its own inverse
//! also needs the rule x⁻¹ → x, since a group has a symbol for each inverse. If the rules are not
//! convergent, the portfolio looks for one that is false. That each rule decreases in the order that
//! the record names is tested here, since a certificate has only two of KBMAG's five.

use super::letters::{images, refuse_other_inverses, spell};
use super::orderings::WordOrder;
use super::{AuditFinding, AuditReport, AuditVerdict, Audited, Auditor, refuse_atoms};
use crate::algebra::{MAX_LENGTH, Symbol, Symbols};
use crate::budget::{Budget, Rounds, Stop};
use crate::engines::rewriting::{Flaw, audit_system};
use crate::syntax::{self, Record, SourceText, SyntaxError, clip, show_relation};
use crate::{Answer, Cause, Problem, Unknown};
use dehn_format::v2::{Argument, Expression, Op, Presentation, Proof, Question};
use dehn_format::v2::{StringOrder, Structure};

/// The ordering of a record that names no order.
const UNORDERED: &str = "none";

/// The ticks that completion has to derive the rules.
const ROUNDS: Rounds = Rounds::new(150_000_000, 8);

/// The search for a false rule has this fraction of a round's ticks. Most claims are true.
const DIAGNOSIS_DIVISOR: u64 = 2;

/// In a system that is known to have a flaw, that search ends with a round of this many ticks.
const LAST_DIAGNOSIS: u64 = 4_000_000_000;

/// The claim that the record's equations follow from the relations, and are convergent.
pub(crate) fn system(problem: &Problem, text: &SourceText, auditor: &mut Auditor) -> Audited {
    refuse_atoms(problem)?;
    let presentation = problem.presentation();
    let presentation = presentation.ok_or_else(|| SyntaxError::plain("KBMAG has no theories"))?;
    let record = syntax::record(text)?;
    let claimed = Claimed::new(problem, presentation, text, &record)?;

    // Completion may never end on a false rule, so it takes turns with the search for one.
    let budget = &mut auditor.budget(problem);
    let mut rounds = ROUNDS;
    let mut settled = None;
    loop {
        let attempt = settled.take().map_or_else(|| claimed.attempt(rounds.ticks(), budget), Err);
        let flaw = match attempt {
            Ok(report) => return Ok(report),
            Err(flaw) => flaw,
        };
        let ticks = rounds.ticks() / DIAGNOSIS_DIVISOR;
        let (report, wants_more) = claimed.diagnose(&flaw, ticks, auditor);
        let is_unfinished = stop_of(&flaw) == Some(&Stop::Work);
        let goes_on = match is_unfinished {
            true => report.verdict() != AuditVerdict::Refuted,
            false => wants_more && ticks < LAST_DIAGNOSIS,
        };
        if !goes_on {
            return Ok(report);
        }
        // The search had a grant of its own, so the call is charged for it here.
        if let Err(stop) = budget.spend(ticks).and_then(|()| budget.poll()) {
            return Ok(if is_unfinished { claimed.cut_short(flaw, stop) } else { report });
        }
        settled = (!is_unfinished).then_some(flaw);
        rounds.advance();
    }
}

/// Why there is no verdict, if that is all the flaw is.
fn stop_of(flaw: &Flaw) -> Option<&Stop> {
    match flaw {
        Flaw::Underived { stop, .. } | Flaw::Stopped(stop) => Some(stop),
        _ => None,
    }
}

/// KBMAG's system, in the symbols of the problem.
struct Claimed<'a> {
    problem: &'a Problem,
    record: &'a Record,
    /// The problem's presentation, and then what else the record's inverses say of a monoid.
    with_inverses: Presentation,
    /// KBMAG's name for each symbol.
    names: Vec<String>,
    ranks: Vec<u32>,
    /// The record's, and then one for each involution.
    rules: Vec<(Vec<u32>, Vec<u32>)>,
}

impl<'a> Claimed<'a> {
    fn new(
        problem: &'a Problem,
        presentation: &Presentation,
        source: &SourceText,
        record: &'a Record,
    ) -> Result<Self, SyntaxError> {
        let is_group = problem.group().is_some();
        let images = images(presentation, record, is_group)?;
        let meanings = record.letters.iter().map(|letter| letter.meaning);
        let symbols: Vec<u32> =
            meanings.map(|x| images[x.letter as usize] ^ u32::from(x.inverse)).collect();
        refuse_other_inverses(problem, source, record, &symbols)?;

        let count = images.len() << u8::from(is_group);
        let (mut names, mut ranks) = (vec![String::new(); count], vec![0; count]);
        let mut involutions = Vec::new();
        let mut with_inverses = presentation.clone();
        for (rank, (letter, &symbol)) in record.letters.iter().zip(&symbols).enumerate() {
            names[symbol as usize] = letter.name.clone();
            ranks[symbol as usize] = rank as u32;
            if is_group && letter.inverse == Some(rank) {
                let other = Symbol::new(symbol).inverse();
                names[other] = format!("{}^-1", letter.name);
                ranks[other] = (record.letters.len() + rank) as u32;
                involutions.push((vec![other.number()], vec![symbol]));
            } else if let Some(inverse) = letter.inverse.filter(|_| !is_group) {
                let product =
                    vec![Op::Letter(symbol), Op::Letter(symbols[inverse]), Op::Product(2)];
                let relation = Some((product, None));
                with_inverses
                    .relations
                    .extend(relation.filter(|r| !presentation.relations.contains(r)));
            }
        }
        let mut room = 4 * MAX_LENGTH;
        // To KBMAG, the inverse of an involution is that letter itself.
        let own = |x: u32| x ^ u32::from(ranks[x as usize] as usize >= symbols.len());
        let mut side = |side| {
            let refusal = "the rules are too long to write out, or are not products of powers";
            let word = spell(side, &images, &mut room, &source.meter)
                .ok_or_else(|| SyntaxError::plain(refusal))?;
            Ok(word.into_iter().map(own).collect())
        };
        let rules = record.equations.iter().map(|(left, right)| Ok((side(left)?, side(right)?)));
        let rules: Vec<_> =
            rules.chain(involutions.into_iter().map(Ok)).collect::<Result<_, _>>()?;
        let has_one = with_inverses != *presentation
            || rules.iter().any(|(left, right)| left.is_empty() || right.is_empty());
        if has_one && matches!(problem.structure, Structure::Semigroup(_)) {
            let cause = "the record has an inverse or an empty word, and a semigroup has neither";
            return Err(SyntaxError::plain(cause));
        }
        Ok(Claimed { problem, record, with_inverses, names, ranks, rules })
    }

    fn finding(&self, verdict: AuditVerdict, reason: impl ToString) -> AuditFinding {
        let mut claim = format!("the {} rules follow, and are convergent", self.count());
        if self.record.ordering != UNORDERED {
            claim += &format!(" in the {} order", clip(&self.record.ordering));
        }
        AuditFinding::new(&claim, Some(&Question::Convergent), verdict, reason)
    }

    fn count(&self) -> usize {
        self.record.equations.len()
    }

    fn attempt(&self, ticks: u64, budget: &mut Budget) -> Result<AuditReport, Flaw> {
        // A flaw says which rule the ticks ran out at, so it is passed through as a result.
        let judged = budget.within(ticks, |budget| Ok(self.certify(budget)))?;
        judged.unwrap_or(Err(Flaw::Stopped(Stop::Work)))
    }

    /// The report when the call ends between two rounds.
    fn cut_short(&self, flaw: Flaw, stop: Stop) -> AuditReport {
        AuditReport::uncertified(self.explain(&match flaw {
            Flaw::Underived { rule, .. } => Flaw::Underived { rule, stop },
            _ => Flaw::Stopped(stop),
        }))
    }

    /// The verdict on the system, unless it has a flaw.
    fn certify(&self, budget: &mut Budget) -> Result<AuditReport, Flaw> {
        let named = WordOrder::named(&self.record.ordering, &self.record.grades);
        if let Some(rule) = named.as_ref().and_then(|order| self.rising_rule(order)) {
            return Err(Flaw::NotDecreasing { rule });
        }
        let asked = Problem::new(self.problem.structure.clone(), vec![Question::Convergent]);
        for (order, ranks) in self.certificate_orders() {
            let mut audit =
                |asked| audit_system(asked, order, ranks.clone(), self.rules.clone(), budget);
            let system = match audit(&asked) {
                Err(Flaw::NotDecreasing { .. }) => continue,
                judged => judged?,
            };
            if Some(&self.with_inverses) != self.problem.presentation() {
                audit(&Problem::new(Structure::Monoid(self.with_inverses.clone()), Vec::new()))?;
            }
            let kind = if order == StringOrder::Shortlex { "shortlex" } else { "recursive" };
            let remark = format!("the certificate shows them convergent in a {kind} order");
            let finding = match self.record.ordering.as_str() {
                name if name == kind => self.finding(AuditVerdict::Confirmed, ""),
                name if named.is_some() || name == UNORDERED => {
                    self.finding(AuditVerdict::Confirmed, remark)
                }
                _ => self
                    .finding(AuditVerdict::Unknown, format!("KBMAG has no such order; {remark}")),
            };
            let proof = Proof::new(vec![0], Argument::Rewriting(system));
            return Ok(AuditReport::certified(&asked, vec![proof], vec![finding], budget.grant()));
        }
        let reason = "a certificate's order is shortlex or recursive, and neither suits";
        Ok(AuditReport::uncertified(self.finding(AuditVerdict::Unknown, reason)))
    }

    fn rising_rule(&self, order: &WordOrder) -> Option<usize> {
        let ranked = |word: &[u32]| Vec::from_iter(word.iter().map(|x| self.ranks[*x as usize]));
        let mut rules = self.rules[..self.count()].iter();
        rules.position(|(left, right)| order.compare(&ranked(left), &ranked(right)).is_le())
    }

    /// Under an order that certificates lack, the rules may still decrease in one that they have.
    fn certificate_orders(&self) -> Vec<(StringOrder, Vec<u32>)> {
        let shortlex = StringOrder::Shortlex;
        let recursive = StringOrder::Recursive;
        let mut orders = vec![(shortlex, self.ranks.clone()), (recursive, self.ranks.clone())];
        if self.record.ordering == "recursive" {
            orders.reverse();
        }
        if !self.record.grades.is_empty() {
            let grade =
                |rank: &u32| (*self.record.grades.get(*rank as usize).unwrap_or(&u64::MAX), *rank);
            let mut grades: Vec<_> = self.ranks.iter().map(grade).collect();
            grades.sort_unstable();
            let place = |rank| grades.partition_point(|other| *other < grade(rank)) as u32;
            let by_grade: Vec<u32> = self.ranks.iter().map(place).collect();
            orders.extend([(shortlex, by_grade.clone()), (recursive, by_grade)]);
        }
        orders
    }

    /// Says what the flaw is, and names the first rule that is certified false.
    /// Tells also whether more ticks might find one.
    fn diagnose(&self, flaw: &Flaw, ticks: u64, auditor: &mut Auditor) -> (AuditReport, bool) {
        let mut report = AuditReport::uncertified(self.explain(flaw));
        let suspects = match *flaw {
            Flaw::False { rule } | Flaw::Underived { rule, .. } => rule..rule + 1,
            Flaw::Stopped(_) | Flaw::Malformed => return (report, false),
            _ => 0..self.rules.len(),
        };
        let question = |(left, right): &(Vec<u32>, Vec<u32>)| {
            Question::Equal(self.expression(left), self.expression(right))
        };
        let questions = self.rules[suspects.clone()].iter().map(question).collect();
        let asked = Problem::new(self.problem.structure.clone(), questions);
        let outcome = auditor.solve(&asked, Some(ticks));
        report.faults = outcome.faults;
        let mut answers = outcome.replies.iter().map(|reply| reply.result.as_ref().ok());
        if let Some(first) = answers.position(|found| found.is_some_and(|t| t.answer == Answer::No))
        {
            let claim = format!("{} holds", self.rule(suspects.start + first));
            let (question, reason) = (asked.questions.get(first), "the certified answer is no");
            report.findings.retain(|finding| finding.verdict == AuditVerdict::Refuted);
            report
                .findings
                .insert(0, AuditFinding::new(&claim, question, AuditVerdict::Refuted, reason));
            report.certificate = outcome.certificate;
            return (report, false);
        }
        (report, outcome.replies.iter().any(|reply| reply.cause() == Some(Cause::Work)))
    }

    fn explain(&self, flaw: &Flaw) -> AuditFinding {
        let both = |[u, v]: &[Vec<u32>; 2]| format!("{} and {}", self.word(u), self.word(v));
        let refutation = match flaw {
            Flaw::NotDecreasing { rule } => format!("{} does not decrease", self.rule(*rule)),
            Flaw::Overlap { rules: [first, second], word, forms } => {
                let first = first + 1;
                let second = second + 1;
                let word = self.word(word);
                format!("rules {first} and {second} take {word} to the irreducible {}", both(forms))
            }
            Flaw::Inverse { symbol, form } => {
                let product = self.word(&[*symbol, Symbol::new(*symbol).inverse().number()]);
                format!("{product} reduces to {}, and not to 1", self.word(form))
            }
            Flaw::Relation { relation, forms } => {
                let Presentation { generators, relations } = &self.with_inverses;
                let relation = show_relation(generators, &relations[*relation]);
                format!("the relation {relation} reduces to the irreducible {}", both(forms))
            }
            _ => {
                let cause = stop_of(flaw).map(|stop| Unknown::from(stop.clone()).cause);
                return AuditFinding {
                    cause,
                    ..self.finding(AuditVerdict::Unknown, self.reservation(flaw))
                };
            }
        };
        if self.record.denies_confluence && !matches!(flaw, Flaw::NotDecreasing { .. }) {
            let reason = format!("the record itself says `isConfluent := false`, and {refutation}");
            return self.finding(AuditVerdict::Unknown, reason);
        }
        let mut finding = self.finding(AuditVerdict::Refuted, refutation);
        // Such rules are convergent, and may all follow; but some are missing.
        if matches!(flaw, Flaw::Inverse { .. } | Flaw::Relation { .. }) {
            finding.claim = format!("the {} rules are complete for the presentation", self.count());
        }
        finding
    }

    /// A flaw that does not refute the claim by itself.
    fn reservation(&self, flaw: &Flaw) -> String {
        match flaw {
            Flaw::Contains { outer, inner } => {
                format!(
                    "the left side of {} is reduced by {}",
                    self.rule(*outer),
                    self.rule(*inner)
                )
            }
            Flaw::False { rule } => format!("completion does not derive {}", self.rule(*rule)),
            Flaw::Underived { rule, stop } => format!("{stop} in deriving {}", self.rule(*rule)),
            Flaw::Stopped(stop) => stop.to_string(),
            _ => "the rules do not suit the presentation".to_string(),
        }
    }

    fn rule(&self, number: usize) -> String {
        let (left, right) = &self.rules[number];
        format!("rule {} ({} -> {})", number + 1, self.word(left), self.word(right))
    }

    /// In KBMAG's letters, with nothing cancelled.
    fn word(&self, symbols: &[u32]) -> String {
        let power = |run: &[u32]| match (&self.names[run[0] as usize], run.len()) {
            (name, 1) => name.clone(),
            (name, count) if name.contains('^') => format!("({name})^{count}"),
            (name, count) => format!("{name}^{count}"),
        };
        let powers: Vec<String> = symbols.chunk_by(|x, y| x == y).map(power).collect();
        if powers.is_empty() { "1".to_string() } else { powers.join("*") }
    }

    fn expression(&self, symbols: &[u32]) -> Expression {
        Symbols::of(self.problem.group().is_some()).word(&Symbol::load(symbols)).expression()
    }
}
