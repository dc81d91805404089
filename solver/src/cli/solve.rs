//! `dehn solve`: answers a problem's questions, and writes their certificate.

use super::failure::{Failure, Status};
use super::input::Input;
use super::output::{abridge, clip_area, print_warnings};
use super::output::{say, vet_output, warn, write_file};
use super::progress;
use super::progress::START;
use super::remedy::{Remedy, in_flags};
use super::resources::Resources;
use super::stdout::Printer;
use dehn::{
    AddedLaw, ExplanationFormat, Method, Outcome, Problem, QuestionKind, Reply, Solver, Witness,
};
use dehn::{StructureKind, Summary, SzsStatus, counted};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  dehn solve examples/baumslag-solitar.dehn -o proof.dcert
  dehn solve -e 'group <a, b | a^2, b^3, (a*b)^5>' --ask order --ask '(a*b)^5 = 1' --json
  dehn solve -e 'group <a, b | >' --ask 'exists X: X*a*X^-1 = b*a*b^-1'";

/// Longer lines of the problem are cut in the plain output.
const MAX_LINE_CHARACTERS: usize = 2000;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Solve {
    #[command(flatten)]
    input: Input,
    /// Write the certificate here
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Print one JSON object a line, for each question
    #[arg(long)]
    json: bool,
    /// Add to each line the object that shows its answer, such as an action or a word in a subgroup
    #[arg(long, requires = "json")]
    witness: bool,
    /// Then explain the answers, as `dehn explain` does
    #[arg(long, conflicts_with = "json")]
    explain: bool,
    /// Use only this method
    #[arg(long, value_name = "NAME", default_value = "auto")]
    method: Method,
    /// Look only for solutions of an equation with at most N letters in each value, by SAT
    #[arg(long, value_name = "N")]
    bound: Option<usize>,
    /// Favour a proof that Lean's kernel checks quickly
    #[arg(long)]
    for_kernel: bool,
    /// Prefer the kinds of proof that dehn-verify covers, for as long as the timeout allows
    #[arg(long)]
    for_verify: bool,
    /// Do not try induction on this name in an exponent; may be repeated
    #[arg(long, value_name = "NAME")]
    no_induction: Vec<String>,
    #[command(flatten)]
    resources: Resources,
}

impl Solve {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let problem = self.read()?;
        let vetted = self.vet(&problem);
        if !self.json || vetted.is_err() {
            print_warnings(problem.warnings());
        }
        if vetted.is_err() && problem.szs_role().is_some() && !self.json {
            say(self.szs_line(SzsStatus::InputError))?;
        }
        vetted?;
        let mut solver = Solver::forgetful(problem, self.options());
        let outcome = self.search(&mut solver);
        for fault in &outcome.faults {
            warn(format_args!("warning: this is a bug: {fault}"));
        }
        if let Some(kind) = self.for_verify.then(|| outcome.uncovered_kind()).flatten() {
            warn(format_args!(
                "warning: dehn-verify does not cover {kind}, which the certificate has"
            ));
        }
        // The file comes first, so that it does not depend on anyone reading the output.
        let written = match (&self.output, &outcome.certificate) {
            (Some(path), Some(bytes)) => {
                write_file(path, bytes).map(|()| Some((path, bytes.len())))
            }
            _ => Ok(None),
        };
        let mut printer = Printer::default();
        if self.json {
            print_json(solver.problem(), &outcome, self.witness, &self.resources, &mut printer)?;
        } else {
            self.print(outcome.stated(solver.problem()), &outcome, &mut printer)?;
        }
        printer.flush()?;
        match written? {
            Some((path, size)) if !self.json => {
                say(format_args!("certificate: {} ({size} bytes, checked)", path.display()))?;
            }
            None if self.output.is_some() && !self.json => {
                warn("nothing was proved, so no file was written")
            }
            _ => {}
        }
        if let Some(bytes) = outcome.certificate.as_ref().filter(|_| self.explain) {
            say("")?;
            progress::begin("explaining the answers");
            super::explain::print(bytes, ExplanationFormat::Text, None, false, &self.resources)?;
        }
        Ok(if outcome.is_settled() { Status::Success } else { Status::Unknown })
    }

    /// With `--json`, a reading that was stopped has one line, as its questions are not known.
    fn read(&self) -> Result<Problem, Failure> {
        let problem = self.input.load_quietly(&self.resources.options(), &self.resources.control());
        let status = problem.as_ref().err().and_then(|error| self.input.szs_status(error));
        if let (Some(status), false) = (status, self.json) {
            say(self.szs_line(status))?;
        }
        if let (Err(dehn::Error::Unknown(unknown)), true) = (&problem, self.json) {
            let mut line = serde_json::json!({
                "answer": "unknown",
                "method": self.method.to_string(),
                "seconds": START.elapsed().as_micros() as f64 / 1e6,
                "reason": unknown.reason,
                "cause": unknown.cause,
            });
            if let Some(status) = status {
                line["szs"] = status.to_string().into();
            }
            let mut printer = Printer::default();
            printer.say_json(&Remedy::of(unknown).beside(&line))?;
            printer.flush()?;
        }
        Ok(problem?)
    }

    fn szs_line(&self, status: SzsStatus) -> String {
        format!("% SZS status {status} for {}", self.input.name())
    }

    /// Refuses what is wrong with the request, before any time goes into it.
    fn vet(&self, problem: &Problem) -> Result<(), Failure> {
        if problem.question_count() == 0 {
            let hint = match problem.kind() {
                StructureKind::Theory => "ask one with --ask 's = t', or use `dehn complete`",
                _ => "add one on a line after the structure, or with --ask, such as --ask order",
            };
            let name = self.input.name();
            return Err(Failure::bad_input(format!("{name} has no question: {hint}")));
        }
        if self.bound.is_some() && problem.question_kinds().any(|kind| kind != QuestionKind::Exists)
        {
            return Err(Failure::bad_input("--bound applies only to `exists` questions"));
        }
        vet_output(
            self.output.as_deref(),
            self.input.files(problem),
            &self.resources.options(),
            &self.resources.control(),
        )
    }

    fn options(&self) -> dehn::Options {
        let mut options = self.resources.options();
        options.method = self.method;
        options.bound = self.bound;
        options.for_kernel = self.for_kernel;
        options.for_verify = self.for_verify;
        options.no_induction = self.no_induction.clone();
        options
    }

    fn search(&self, solver: &mut Solver) -> Outcome {
        let questions = solver.problem().question_count();
        let control = match self.explain {
            true => self.resources.control_before_explanation(),
            false => self.resources.control_before_echo(),
        };
        progress::begin(format!("solving {}", counted(questions, "question")));
        solver.solve(&control)
    }

    /// Echoes the problem as it was understood, with each answer under its question.
    fn print(
        &self,
        problem: &Problem,
        outcome: &Outcome,
        printer: &mut Printer,
    ) -> Result<(), Failure> {
        let echo = |text: String| abridge(&text, MAX_LINE_CHARACTERS, "characters");
        printer.say(echo(problem.structure_text()))?;
        let named = |text: String, number: usize| match problem.question_name(number) {
            Some(name) => echo(format!("{text}  # {name}")),
            None => echo(text),
        };
        let replies = outcome.replies.iter().zip(outcome.brief_witnesses(problem));
        let mut witnesses = Vec::new();
        for (number, (question, (reply, witness))) in
            problem.question_texts().zip(replies).enumerate()
        {
            witnesses.extend(witness);
            let summary = outcome.summary_of(number);
            match summary {
                Some(summary) if summary.deciding == number => {
                    printer.say(named(summary.question.clone(), summary.parts.start))?;
                    printer
                        .say(format_args!("  {}", summed_up(summary, &echo(question), reply)))?;
                }
                Some(_) => {}
                None => {
                    printer.say(named(question, number))?;
                    printer.say(format_args!("  {}", verdict(reply)))?;
                }
            }
            if summary.is_none_or(|summary| summary.parts.end == number + 1) {
                let holds = summary.is_none_or(|summary| summary.holds == Some(true));
                witnesses
                    .drain(..)
                    .filter(|_| holds)
                    .try_for_each(|it| print_witness(&it, printer))?;
            }
        }
        if let Some(status) = outcome.szs_status(problem) {
            printer.say(self.szs_line(status))?;
        }
        if let Some(mut texts) = problem.theory_texts() {
            printer.say("The certificate states the problem as a theory:")?;
            texts.try_for_each(|text| printer.say(format_args!("  {}", echo(text))))?;
        }
        if problem.is_symbolic() {
            printer.say("The certificate states the problem in these atoms:")?;
        }
        problem.atoms().iter().try_for_each(|atom| printer.say(format_args!("  {atom}")))?;
        if !problem.laws().is_empty() {
            printer.say("It adds these relations, and holds a proof of each premise:")?;
        }
        let indented = |law: &AddedLaw| format!("  {law}").replace('\n', "\n  ");
        problem.laws().iter().try_for_each(|law| printer.say(indented(law)))?;
        super::unknown::print(outcome, printer)
    }
}

fn print_witness(witness: &Witness, printer: &mut Printer) -> Result<(), Failure> {
    match witness {
        Witness::Solution(values) => {
            values.iter().try_for_each(|(x, value)| printer.say(format_args!("  {x} = {value}")))
        }
        Witness::Instance(values) => {
            values.iter().try_for_each(|(x, value)| printer.say(format_args!("  {x} = {value}")))
        }
        Witness::Conjugator(word) => printer.say(format_args!("  conjugator: {word}")),
        Witness::Embedding(images) => {
            let images = Vec::from_iter(images.iter().map(|(x, image)| format!("{x} -> {image}")));
            printer.say(format_args!("  embedding: {}", images.join(", ")))
        }
        Witness::Isomorphism(maps) => {
            for (name, map) in [("forth", &maps.forth), ("back", &maps.back)] {
                let images = Vec::from_iter(map.iter().map(|(x, image)| format!("{x} -> {image}")));
                printer.say(format_args!("  {name}: {}", images.join(", ")))?;
            }
            Ok(())
        }
        _ => Ok(()),
    }
}

fn print_json(
    problem: &Problem,
    outcome: &Outcome,
    with_witnesses: bool,
    resources: &Resources,
    printer: &mut Printer,
) -> Result<(), Failure> {
    let mut witnesses = with_witnesses.then(|| outcome.witnesses());
    let replies = outcome.replies.iter().map(|it| (it, witnesses.as_mut().and_then(|w| w.next()?)));
    let replies = replies.enumerate().filter(|(number, _)| outcome.is_deciding(*number));
    for (mut report, (_, (reply, witness))) in outcome.reports(problem).zip(replies) {
        // One part's witness shows a no, but not a yes.
        report.witness = witness.filter(|_| report.parts.is_empty() || report.failed.is_some());
        report.advice = reply.diagnosis().iter().flat_map(|it| &it.advice).map(in_flags).collect();
        // Each line repeats the structure, so many unknowns can come to gigabytes.
        if report.cause.is_some()
            && report.statement.len() > MAX_LINE_CHARACTERS
            && resources.is_overdue()
        {
            report.statement = "(not shown: out of time)".into();
        }
        printer.say_json(&report)?;
    }
    Ok(())
}

/// The verdict on all the parts, given the deciding one and its reply.
fn summed_up(summary: &Summary, part: &str, reply: &Reply) -> String {
    let seconds = reply.time.as_secs_f64();
    match (&reply.result, summary.holds) {
        (Err(reason), _) => format!("unknown: for {part}, {}", ending(reply, reason)),
        (_, Some(true)) => {
            format!("yes  ({}, {seconds:.3} s)", counted(summary.parts.len(), "part"))
        }
        _ => format!("no: {part} fails  ({}, {seconds:.3} s)", reply.method),
    }
}

/// What ended the search. The rest of the reason is said below all the answers.
fn ending<'a>(reply: &'a Reply, reason: &'a str) -> &'a str {
    reply.diagnosis().map_or(reason, |diagnosis| &diagnosis.ending)
}

fn verdict(reply: &Reply) -> String {
    match &reply.result {
        Ok(theorem) => {
            let area = theorem.area.as_ref().map(|area| format!(", area {}", clip_area(area)));
            let area = area.unwrap_or_default();
            let seconds = reply.time.as_secs_f64();
            format!("{}  ({}{area}, {seconds:.3} s)", theorem.answer, reply.method)
        }
        Err(reason) => format!("unknown: {}", ending(reply, reason)),
    }
}
