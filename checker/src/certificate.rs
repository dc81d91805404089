//! A whole certificate: its bytes, its statements, and the proof for each question (P1 and P2).

use crate::argument::{Asked, verdicts, without_areas};
use crate::budget::{deduct, grant, hold, poll, spend, withdraw};
use crate::error::{At, Result, cite, each, ensure, present, reject, unsuited, within};
use crate::list::List;
use crate::statement::{Printer, Setting};
use crate::text::Text;
use crate::theorem::{Theorem, Verdict};
use crate::{cayley, completion, network};
use dehn_format::v2::{Argument, Certificate, DecodeError, Proof, Question, decode_metered};

/// For each byte of the file, the bytes that it may decode to without charge. This covers an
/// ordinary certificate, whose largest part is syllables or operations.
const DECODING_ALLOWANCE: usize = 32;

/// A question on its way to being a theorem.
struct Claim<'a> {
    question: &'a Question,
    statement: Text,
    verdict: Option<Verdict>,
}

pub fn theorems(bytes: &[u8], max_file_size: u64) -> Result<Vec<Theorem>> {
    poll()?;
    deduct(bytes.len() as u64, max_file_size, "file size")?;
    let Certificate { structure, questions, proofs, .. } = within("file", decode(bytes))?;
    let mut printer = within("statement", Printer::new(&structure))?;
    let mut claims = List::from_each("question", &questions, |question| {
        Ok(Claim { question, statement: printer.problem(question)?, verdict: None })
    })?;
    let once = lists_each_once(&proofs, questions.len())?;
    within("file", ensure(once, "P1", "the proofs do not list each question once"))?;
    each("proof", proofs, |proof| prove(&printer, proof, &mut claims))?;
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

/// Gives a verdict to each claim that the proof lists.
fn prove(printer: &Printer, proof: Proof, claims: &mut [Claim]) -> Result {
    ensure(!proof.questions.is_empty(), "P1", "it lists no question")?;
    let asked = List::from_each("claim", &proof.questions, |number| {
        Ok(cite(claims, *number, "question")?.question)
    })?;
    let (verdicts, rules) = apply(printer, proof.argument, &asked)?;
    for (number, verdict) in proof.questions.iter().zip(verdicts) {
        spend(1)?;
        let claim = claims.at_mut(*number as usize)?;
        if matches!(claim.question, Question::Convergent) {
            claim.statement = Text::concat(&[claim.statement.bytes(), rules.bytes()])?;
        }
        claim.verdict = Some(verdict);
    }
    Ok(())
}

/// The verdicts, and the text of the argument's rules if a question is about them.
fn apply(
    printer: &Printer,
    argument: Argument,
    questions: &[&Question],
) -> Result<(List<Verdict>, Text)> {
    match (printer.setting(), dehn_format::Argument::try_from(argument)) {
        (setting, Ok(argument)) => {
            let asked = List::from_each("claim", questions, |question| Asked::of(question))?;
            let verdicts = verdicts(setting, &argument, &asked)?;
            let needs_rules = asked.iter().any(|asked| matches!(asked, Asked::Convergent));
            Ok((verdicts, if needs_rules { printer.rules(&argument)? } else { Text::default() }))
        }
        (Setting::Words(presented), Err(Argument::Network(network))) if presented.group => {
            let answers = network::network(presented, &network, questions)?;
            Ok((Verdict::without_areas(answers)?, Text::default()))
        }
        (Setting::Words(presented), Err(Argument::CayleyGraph(graph))) if !presented.group => {
            let asked = List::from_each("claim", questions, |question| Asked::of(question))?;
            let answers = cayley::cayley_graph(presented, &graph, &asked)?;
            Ok((without_areas(printer.setting(), answers)?, Text::default()))
        }
        (Setting::Terms(theory), Err(Argument::ExtendedCompletion(arities, system))) => {
            let asked = List::from_each("claim", questions, |question| Asked::of(question))?;
            let answers = completion::extended_completion(theory, &arities, &system, &asked)?;
            Ok((Verdict::without_areas(answers)?, Text::default()))
        }
        _ => unsuited(),
    }
}

/// By P1, every claim has its verdict.
fn theorem(claim: &mut Claim) -> Result<Theorem> {
    let statement = std::mem::take(&mut claim.statement);
    present(claim.verdict.take())?.into_theorem(claim.question, statement)
}
