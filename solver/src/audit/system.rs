//! A rewriting system that KBMAG calls confluent, against its presentation.
//!
//! The certificate holds exactly KBMAG's rules, in its order. A letter x that is its own inverse
//! also needs the rule x⁻¹ → x, since a group has a symbol for each inverse. If the rules are not
//! convergent, the portfolio looks for one that is false.

use super::{Audited, Finding, Report, Verdict, refuse_atoms};
use crate::budget::{Budget, Stop};
use crate::rewriting::{Flaw, audit_system};
use crate::syntax::{self, Record, Source, SyntaxError, clip, show_relation};
use crate::word::letters::{Letter, inverse};
use crate::word::{LONGEST, Word};
use crate::{Answer, Options, Problem};
use dehn_format::{Argument, Expression, Int, Op, Presentation, Proof, Question, StringOrder};
use num_traits::{Signed, ToPrimitive};
use std::time::{Duration, Instant};

/// How long completion has at first, to derive the rules.
const FIRST_TURN: Duration = Duration::from_millis(250);

/// How long to look for a false rule, in a system that is known to have a flaw.
const DIAGNOSIS: Duration = Duration::from_secs(10);

/// The claim that the record's equations follow from the relations, and are convergent.
pub(crate) fn system(problem: &Problem, text: &Source, options: &Options) -> Audited {
    refuse_atoms(problem)?;
    let presentation = problem.presentation();
    let presentation = presentation.ok_or_else(|| SyntaxError::plain("KBMAG has no theories"))?;
    let record = syntax::record(text)?;
    let claimed = Claimed::new(problem, presentation, &record)?;
    let (count, ordering) = (record.equations.len(), clip(&record.ordering));
    let claim = format!("the {count} rules follow, and are convergent in the {ordering} order");

    // Completion may never end on a false rule, so it takes turns with the search for one.
    let (start, mut turn) = (Instant::now(), FIRST_TURN);
    loop {
        let left = || options.timeout.saturating_sub(start.elapsed());
        let is_last = turn >= left() / 4;
        let time = if is_last { left() / 4 * 3 } else { turn };
        let mut budget = Budget::alone(Instant::now().checked_add(time), options.memory);
        let flaw = match claimed.certify(&claim, &record.ordering, &mut budget) {
            Ok(report) => return Ok(report),
            Err(flaw) => flaw,
        };
        let is_late =
            matches!(flaw, Flaw::Underived { stop: Stop::Time, .. } | Flaw::Stopped(Stop::Time));
        let timeout = left().min(if is_late { time } else { DIAGNOSIS });
        let report = claimed.diagnose(&claim, &flaw, &Options { timeout, ..options.clone() });
        if is_last || !is_late || report.verdict() == Verdict::Refuted {
            return Ok(report);
        }
        turn = turn.saturating_mul(8);
    }
}

/// KBMAG's system, in the symbols of the problem.
struct Claimed<'a> {
    problem: &'a Problem,
    presentation: &'a Presentation,
    /// KBMAG's name for each symbol.
    names: Vec<String>,
    ranks: Vec<u32>,
    rules: Vec<(Vec<Letter>, Vec<Letter>)>,
}

impl<'a> Claimed<'a> {
    fn new(
        problem: &'a Problem,
        presentation: &'a Presentation,
        record: &Record,
    ) -> Result<Self, SyntaxError> {
        let is_group = problem.group().is_some();
        let images = images(presentation, record, is_group)?;
        let symbols = images.len() << u8::from(is_group);
        let (mut names, mut ranks) = (vec![String::new(); symbols], vec![0; symbols]);
        let mut involutions = Vec::new();
        for (rank, letter) in record.letters.iter().enumerate() {
            let symbol = images[letter.meaning.letter as usize] ^ u32::from(letter.meaning.inverse);
            (names[symbol as usize], ranks[symbol as usize]) = (letter.name.clone(), rank as u32);
            if is_group && letter.inverse == Some(rank) {
                let other = symbol as usize ^ 1;
                names[other] = format!("{}^-1", letter.name);
                ranks[other] = (record.letters.len() + rank) as u32;
                involutions.push((vec![symbol ^ 1], vec![symbol]));
            }
        }
        let mut room = 4 * LONGEST;
        let mut side = |side| {
            let refusal = "the rules are too long to write out, or are not products of powers";
            spell(side, &images, &mut room).ok_or_else(|| SyntaxError::plain(refusal))
        };
        let rules = record.equations.iter().map(|(left, right)| Ok((side(left)?, side(right)?)));
        let rules = rules.chain(involutions.into_iter().map(Ok)).collect::<Result<_, _>>()?;
        Ok(Claimed { problem, presentation, names, ranks, rules })
    }

    /// The verdict on the system, unless it has a flaw.
    fn certify(&self, claim: &str, ordering: &str, budget: &mut Budget) -> Result<Report, Flaw> {
        // Under an order that certificates lack, the rules may still decrease in one they have.
        let orders = match ordering {
            "shortlex" => vec![StringOrder::Shortlex],
            "recursive" => vec![StringOrder::Recursive],
            _ => vec![StringOrder::Shortlex, StringOrder::Recursive],
        };
        let (claim, is_guess) = (claim.to_string(), orders.len() > 1);
        let asked = Problem::new(self.problem.structure.clone(), vec![Question::Convergent]);
        for order in orders {
            let (ranks, rules) = (self.ranks.clone(), self.rules.clone());
            let system = match audit_system(&asked, order, ranks, rules, budget) {
                Err(Flaw::NotDecreasing { .. }) if is_guess => continue,
                judged => judged?,
            };
            let proof = Proof { questions: vec![0], argument: Argument::Rewriting(system) };
            let finding = Finding { claim, verdict: Verdict::Confirmed, reason: String::new() };
            return Ok(Report::certified(&asked, vec![proof], vec![finding]));
        }
        let reason = "a certificate's order is shortlex or recursive, and neither suits";
        Ok(Report::uncertified(claim, Verdict::Unknown, reason))
    }

    /// Says what the flaw is, and names the first rule that is certified false.
    fn diagnose(&self, claim: &str, flaw: &Flaw, options: &Options) -> Report {
        let (verdict, reason) = self.explain(flaw);
        let mut report = Report::uncertified(claim.to_string(), verdict, reason);
        let suspects = match *flaw {
            Flaw::False { rule } | Flaw::Underived { rule, .. } => rule..rule + 1,
            Flaw::Stopped(_) | Flaw::Malformed => return report,
            _ => 0..self.rules.len(),
        };
        let question = |(left, right): &(Vec<Letter>, Vec<Letter>)| {
            Question::Equal(self.expression(left), self.expression(right))
        };
        let questions = self.rules[suspects.clone()].iter().map(question).collect();
        let asked = Problem::new(self.problem.structure.clone(), questions);
        let outcome = crate::solve(&asked, options);
        let mut answers = outcome.replies.iter().map(|reply| reply.result.as_ref().ok());
        if let Some(first) = answers.position(|found| found.is_some_and(|t| t.answer == Answer::No))
        {
            let claim = format!("{} holds", self.rule(suspects.start + first));
            let reason = "the certified answer is no".to_string();
            report.findings.retain(|finding| finding.verdict == Verdict::Refuted);
            report.findings.insert(0, Finding { claim, verdict: Verdict::Refuted, reason });
            report.certificate = outcome.certificate;
        }
        report
    }

    fn explain(&self, flaw: &Flaw) -> (Verdict, String) {
        let both = |[u, v]: &[Vec<Letter>; 2]| format!("{} and {}", self.word(u), self.word(v));
        let refutation = match flaw {
            Flaw::NotDecreasing { rule } => format!("{} does not decrease", self.rule(*rule)),
            Flaw::Overlap { rules: [first, second], word, forms } => {
                let (first, second, word) = (first + 1, second + 1, self.word(word));
                format!("rules {first} and {second} take {word} to the irreducible {}", both(forms))
            }
            Flaw::Inverse { symbol, form } => {
                let product = self.word(&[*symbol, symbol ^ 1]);
                format!("{product} reduces to {}, and not to 1", self.word(form))
            }
            Flaw::Relation { relation, forms } => {
                let Presentation { generators, relations } = self.presentation;
                let relation = show_relation(generators, &relations[*relation]);
                format!("the relation {relation} reduces to the irreducible {}", both(forms))
            }
            _ => return (Verdict::Unknown, self.doubt(flaw)),
        };
        (Verdict::Refuted, refutation)
    }

    /// A flaw that does not refute the claim by itself.
    fn doubt(&self, flaw: &Flaw) -> String {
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
    fn word(&self, symbols: &[Letter]) -> String {
        let power = |run: &[Letter]| match (&self.names[run[0] as usize], run.len()) {
            (name, 1) => name.clone(),
            (name, count) if name.contains('^') => format!("({name})^{count}"),
            (name, count) => format!("{name}^{count}"),
        };
        let powers: Vec<String> = symbols.chunk_by(|x, y| x == y).map(power).collect();
        if powers.is_empty() { "1".to_string() } else { powers.join("*") }
    }

    fn expression(&self, symbols: &[Letter]) -> Expression {
        let shift = u8::from(self.problem.group().is_none());
        let word = Word::from_letters(&symbols.iter().map(|x| x << shift).collect::<Vec<_>>());
        let mut ops = Expression::new();
        for (letter, exponent) in word.syllables() {
            ops.push(Op::Letter(*letter));
            ops.extend((*exponent != 1.into()).then(|| Op::Power(Int(exponent.clone()))));
        }
        let count = word.syllables().len() as u32;
        ops.extend((count != 1).then_some(Op::Product(count)));
        ops
    }
}

/// For each generator of the record, the problem's symbol that has its name, or its inverse's.
fn images(
    presentation: &Presentation,
    record: &Record,
    is_group: bool,
) -> Result<Vec<Letter>, SyntaxError> {
    let mut pairs = Vec::new();
    for letter in &record.letters {
        let generator = presentation.generators.iter().position(|name| *name == letter.name);
        let symbol = |g| ((g as u32) << u8::from(is_group)) ^ u32::from(letter.meaning.inverse);
        pairs.extend(generator.map(|generator| (letter.meaning.letter, symbol(generator))));
    }
    pairs.sort_unstable();
    let count = record.letters.iter().filter(|letter| !letter.meaning.inverse).count();
    let is_bijection = count == presentation.generators.len()
        && pairs.iter().map(|(generator, _)| *generator).eq(0..count as u32);
    if !is_bijection || is_group != record.letters.iter().all(|letter| letter.inverse.is_some()) {
        let letters: Vec<&str> = record.letters.iter().map(|letter| letter.name.as_str()).collect();
        let (letters, generators) = (letters.join(", "), presentation.generators.join(", "));
        let (letters, generators) = (clip(&letters), clip(&generators));
        let cause = format!("the letters {letters} do not match the generators {generators}");
        let advice = "each letter is a generator or its inverse; only in a group have all inverses";
        return Err(SyntaxError::plain(cause).help(advice));
    }
    Ok(pairs.into_iter().map(|(_, symbol)| symbol).collect())
}

/// The symbols of a product of powers, with nothing cancelled, if there is `room` for them.
fn spell(expression: &Expression, images: &[Letter], room: &mut usize) -> Option<Vec<Letter>> {
    let mut stack: Vec<Vec<Letter>> = Vec::new();
    for op in expression {
        let operands = stack.split_off(stack.len() - syntax::arity(op)).concat();
        stack.push(match op {
            Op::Letter(letter) => vec![images[*letter as usize]],
            Op::Product(_) => operands,
            Op::Power(Int(n)) => {
                let count = n.magnitude().to_usize()?;
                *room = room.checked_sub(count.checked_mul(operands.len())?)?;
                if n.is_negative() { inverse(&operands) } else { operands }.repeat(count)
            }
            Op::Conjugate | Op::Commutator => return None,
        });
    }
    stack.pop()
}
