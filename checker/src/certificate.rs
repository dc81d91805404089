//! A whole certificate: its bytes, its statements, and the proof for each question (P1 and P2).

use crate::argument::{Asked, verdicts, without_areas};
use crate::budget::{deduct, grant, hold, poll, return_to_system, spend, withdraw};
use crate::error::{At, Result, cite, ensure, present, reject, unsuited, within};
use crate::list::List;
use crate::statement::{Printer, Setting};
use crate::text::Text;
use crate::theorem::{Theorem, Verdict};
use crate::threads::in_order;
use crate::{cayley, completion, network};
use dehn_format::v2::{Argument, Certificate, DecodeError, Proof, Question, decode_metered};
use std::borrow::Cow;
use std::mem::take;

/// For each byte of the file, the bytes that it may decode to without charge. This covers an
/// ordinary certificate, whose largest part is syllables or operations.
const DECODING_ALLOWANCE: usize = 32;

/// This many proofs may be checked side by side, and are then freed.
const PROOFS_AT_ONCE: usize = 1 << 12;

/// A question on its way to being a theorem.
struct Claim<'a> {
    question: &'a Question,
    statement: Text,
    verdict: Option<Verdict>,
}

/// A proof, with its argument in the types of version 1 if it has none of version 2.
type Converted = (Vec<u32>, Result<dehn_format::Argument, Argument>);

/// Bytes that are owned are freed once they are decoded.
pub fn theorems(bytes: Cow<[u8]>, max_file_size: u64) -> Result<Vec<Theorem>> {
    poll()?;
    deduct(bytes.len() as u64, max_file_size, "file size")?;
    let Certificate { structure, questions, proofs, .. } = within("file", decode(&bytes))?;
    if let Cow::Owned(mut bytes) = bytes {
        return_to_system(&mut bytes);
    }
    let mut printer = within("statement", Printer::new(&structure))?;
    let mut claims = List::from_each("question", &questions, |question| {
        Ok(Claim { question, statement: printer.problem(question)?, verdict: None })
    })?;
    let once = lists_each_once(&proofs, questions.len())?;
    within("file", ensure(once, "P1", "the proofs do not list each question once"))?;
    let count = proofs.len();
    let mut proofs = proofs.into_iter().map(|proof| (proof.questions, proof.argument.try_into()));
    for first in (0..count).step_by(PROOFS_AT_ONCE) {
        let batch = List::of(proofs.by_ref().take(PROOFS_AT_ONCE))?;
        let task = |number| {
            let proved = prove(&printer, batch.at(number)?, &questions);
            within(format_args!("proof {}", first + number), proved)
        };
        in_order(batch.len(), task, |number, (verdicts, rules)| {
            record(&mut claims, &batch.at(number)?.0, verdicts, rules)
        })?;
    }
    let theorems = List::collect(claims.iter_mut().map(theorem))?;
    Ok(theorems.into_vec())
}

/// Checks D1 to D5.
fn decode(bytes: &[u8]) -> Result<Certificate> {
    let mut allowance = bytes.len().saturating_mul(DECODING_ALLOWANCE);
    grant(allowance);
    let decoded = decode_metered(bytes, |cost| {
        allowance = allowance.saturating_sub(cost.bytes);
        hold(cost.bytes)?;
        spend(cost.items)
    })?;
    withdraw(allowance)?;
    decoded.or_else(|DecodeError(condition, reason)| reject(condition, reason))
}

/// Whether there is a question, and the proofs list each just once.
fn lists_each_once(proofs: &[Proof], questions: usize) -> Result<bool> {
    let mut listed = List::filled(false, questions)?;
    for number in proofs.iter().flat_map(|proof| &proof.questions) {
        spend(1)?;
        match listed.get_mut(*number as usize) {
            Some(listed @ false) => *listed = true,
            Some(true) | None => return Ok(false),
        }
    }
    Ok(questions > 0 && !listed.contains(&false))
}

/// Gives a verdict to each claim that a proof lists.
fn record(
    claims: &mut [Claim],
    listed: &[u32],
    verdicts: List<Verdict>,
    mut rules: Text,
) -> Result {
    for (place, (number, verdict)) in listed.iter().zip(verdicts).enumerate() {
        spend(1)?;
        let claim = claims.at_mut(*number as usize)?;
        if matches!(claim.question, Question::Convergent) {
            // The rules may be most of the memory, so the last claim takes them without a copy.
            let is_last = place + 1 == listed.len();
            let rules = if is_last { take(&mut rules) } else { Text::concat(&[rules.bytes()])? };
            claim.statement = rules.after(&claim.statement)?;
        }
        claim.verdict = Some(verdict);
    }
    Ok(())
}

/// The verdicts, and the text of the argument's rules if a question is about them.
fn prove(
    printer: &Printer,
    (listed, argument): &Converted,
    all: &[Question],
) -> Result<(List<Verdict>, Text)> {
    ensure(!listed.is_empty(), "P1", "it lists no question")?;
    let questions = &*List::from_each("claim", listed, |number| cite(all, *number, "question"))?;
    match (printer.setting(), argument) {
        (setting, Ok(argument)) => {
            let asked = List::from_each("claim", questions, |question| Asked::of(question))?;
            let verdicts = verdicts(setting, argument, &asked)?;
            let needs_rules = asked.iter().any(|asked| matches!(asked, Asked::Convergent));
            Ok((verdicts, if needs_rules { printer.rules(argument)? } else { Text::default() }))
        }
        (Setting::Words(presented), Err(Argument::Network(network))) if presented.group => {
            let answers = network::network(presented, network, questions)?;
            Ok((Verdict::without_areas(answers)?, Text::default()))
        }
        (Setting::Words(presented), Err(Argument::CayleyGraph(graph))) if !presented.group => {
            let asked = List::from_each("claim", questions, |question| Asked::of(question))?;
            let answers = cayley::cayley_graph(presented, graph, &asked)?;
            Ok((without_areas(printer.setting(), answers)?, Text::default()))
        }
        (Setting::Terms(theory), Err(Argument::ExtendedCompletion(arities, system))) => {
            let asked = List::from_each("claim", questions, |question| Asked::of(question))?;
            let answers = completion::extended_completion(theory, arities, system, &asked)?;
            Ok((Verdict::without_areas(answers)?, Text::default()))
        }
        _ => unsuited(),
    }
}

/// By P1, every claim has its verdict.
fn theorem(claim: &mut Claim) -> Result<Theorem> {
    let statement = take(&mut claim.statement);
    present(claim.verdict.take())?.into_theorem(claim.question, statement)
}
