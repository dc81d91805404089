//! `dehn solve`: answers a problem's questions, and writes their certificate.

use super::input::Input;
use super::output::{
    Failure, Status, abridge, add_reading, clip_area, print_warnings, with_remedy,
};
use super::output::{say, vet_output, warn, write_file};
use super::progress;
use super::resources::{Resources, START};
use crate::algebra::{Word, show};
use crate::options::Method;
use crate::portfolio::{Outcome, Reply};
use crate::problem::Problem;
use crate::statements::Statements;
use crate::syntax::{show_question, show_structure};
use dehn_check::Answer;
use dehn_format::{Argument, Question};
use serde_json::json;
use std::cell::LazyCell;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  dehn solve examples/baumslag-solitar.dehn -o proof.dcert
  dehn solve -e 'group <a, b | a^2, b^3, (a*b)^5>' --ask order --ask '(a*b)^5 = 1' --json
  dehn solve -e 'group <a, b | >' --ask 'exists X: X*a*X^-1 = b*a*b^-1'";

/// Longer lines of the problem are cut in the plain output.
const LONGEST_LINE: usize = 2000;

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
    /// Then explain the answers, as `dehn explain` does
    #[arg(long, conflicts_with = "json")]
    explain: bool,
    /// Use only this method
    #[arg(long, value_name = "NAME", default_value = "auto")]
    method: Method,
    /// Look only for solutions of an equation with at most N letters in each value, by SAT
    #[arg(long, value_name = "N")]
    bound: Option<usize>,
    #[command(flatten)]
    resources: Resources,
}

impl Solve {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let problem =
            self.input.load_quietly(&self.resources.options(), &self.resources.control())?;
        let vetted = self.vet(&problem);
        if !self.json || vetted.is_err() {
            print_warnings(problem.warnings());
        }
        vetted?;
        let outcome = self.search(&problem);
        outcome
            .faults
            .iter()
            .for_each(|fault| warn(format_args!("warning: this is a bug: {fault}")));
        // The file comes first, so that it does not depend on anyone reading the output.
        let written = match (&self.output, &outcome.certificate) {
            (Some(path), Some(bytes)) => {
                write_file(path, bytes).map(|()| Some((path, bytes.len())))
            }
            _ => Ok(None),
        };
        let solutions = solutions(&problem, &outcome);
        if self.json {
            let statements = LazyCell::new(|| Statements::of(&problem));
            for (number, (reply, solution)) in outcome.replies.iter().zip(solutions).enumerate() {
                let mut line = json_line(&problem, reply, solution);
                line["statement"] = match &reply.result {
                    Ok(theorem) => json!(theorem.statement),
                    Err(_) => json!(statements.with(Some(number))),
                };
                say(line)?;
            }
        } else {
            self.print(&problem, &outcome, solutions)?;
        }
        match written? {
            Some((path, size)) if !self.json => {
                say(format_args!("certificate: {} ({size} bytes, checked)", path.display()))?;
            }
            None if self.output.is_some() => warn("nothing was proved, so no file was written"),
            _ => {}
        }
        if let Some(bytes) = outcome.certificate.as_ref().filter(|_| self.explain) {
            say("")?;
            super::explain::print(bytes, crate::export::Format::Text, None)?;
        }
        let answered = outcome.replies.iter().all(|reply| reply.result.is_ok());
        Ok(if answered { Status::Success } else { Status::Unknown })
    }

    /// Refuses what is wrong with the request, before any time goes into it.
    fn vet(&self, problem: &Problem) -> Result<(), Failure> {
        if problem.questions.is_empty() {
            let hint = "add one on a line after the structure, or with --ask, such as --ask order";
            let name = self.input.name();
            return Err(Failure::bad_input(format!("{name} has no question: {hint}")));
        }
        if self.bound.is_some()
            && !problem.questions.iter().all(|q| matches!(q, Question::Exists(..)))
        {
            return Err(Failure::bad_input("--bound applies only to `exists` questions"));
        }
        vet_output(self.output.as_deref(), self.input.files(problem))
    }

    fn search(&self, problem: &Problem) -> Outcome {
        let mut options = self.resources.options();
        options.method = self.method;
        options.bound = self.bound;
        let questions = problem.questions.len();
        let control = self.resources.control().with_progress(move |state| {
            progress::show(|| {
                let seconds = START.elapsed().as_secs();
                let reports = state.reports.join("; ");
                format!("{seconds} s, {}/{questions} answered; {reports}", state.answered)
            });
        });
        dehn::Solver::new(problem.clone(), options).solve(&control)
    }

    /// Echoes the problem as it was understood, with each answer under its question.
    fn print(
        &self,
        problem: &Problem,
        outcome: &Outcome,
        solutions: Vec<Solution>,
    ) -> Result<(), Failure> {
        let echo = |text: String| say(abridge(&text, LONGEST_LINE, "characters"));
        echo(show_structure(&problem.structure))?;
        for ((question, reply), solution) in
            problem.questions.iter().zip(&outcome.replies).zip(solutions)
        {
            echo(show_question(&problem.structure, question))?;
            say(format_args!("  {}", verdict(reply)))?;
            for (unknown, value) in solution {
                say(format_args!("  {unknown} = {value}"))?;
            }
            if let Some(status) = szs_status(problem, reply) {
                say(format_args!("% SZS status {status} for {}", self.input.name()))?;
            }
        }
        if problem.is_symbolic() {
            say("The certificate states the problem in these atoms:")?;
        }
        problem.atoms().iter().try_for_each(|atom| say(format_args!("  {atom}")).map(drop))
    }
}

/// Each unknown with its value. It is empty unless an equation was solved.
type Solution = Vec<(String, String)>;

fn solutions(problem: &Problem, outcome: &Outcome) -> Vec<Solution> {
    let mut solutions = vec![Solution::new(); problem.questions.len()];
    let has_equation = problem.questions.iter().any(|q| matches!(q, Question::Exists(..)));
    let bytes = outcome.certificate.as_deref().filter(|_| has_equation);
    let (Some(Ok(certificate)), Some(group)) = (bytes.map(dehn_format::decode), problem.group())
    else {
        return solutions;
    };
    let answered: Vec<usize> =
        (0..solutions.len()).filter(|&q| outcome.replies[q].result.is_ok()).collect();
    for proof in &certificate.proofs {
        for question in proof.questions.iter().map(|&number| answered[number as usize]) {
            if let (Argument::Solution(values), Question::Exists(unknowns, ..)) =
                (&proof.argument, &problem.questions[question])
            {
                let values = values.iter().map(|value| show(&Word::load(value), &group.generators));
                solutions[question] = unknowns.iter().cloned().zip(values).collect();
            }
        }
    }
    solutions
}

fn json_line(problem: &Problem, reply: &Reply, solution: Solution) -> serde_json::Value {
    let seconds = reply.time.as_micros() as f64 / 1e6;
    let mut line =
        json!({ "answer": reply.answer(), "method": reply.method.to_string(), "seconds": seconds });
    if let Err(reason) = &reply.result {
        line["reason"] = json!(with_remedy(reason, reply.cause()));
    }
    if !solution.is_empty() {
        line["solution"] = solution.into_iter().collect();
    }
    if let Some(status) = szs_status(problem, reply) {
        line["szs"] = json!(status);
    }
    add_reading(&mut line, problem);
    line
}

fn verdict(reply: &Reply) -> String {
    let (method, seconds) = (reply.method, reply.time.as_secs_f64());
    match &reply.result {
        Ok(theorem) => {
            let area = theorem
                .area
                .as_ref()
                .map(|area| format!(", area {}", clip_area(area)))
                .unwrap_or_default();
            format!("{}  ({method}{area}, {seconds:.3} s)", theorem.answer)
        }
        Err(reason) => format!("unknown: {}", with_remedy(reason, reply.cause())),
    }
}

/// The answer in the words of TPTP's SZS ontology, for a problem that came as TPTP.
fn szs_status(problem: &Problem, reply: &Reply) -> Option<&'static str> {
    let conjecture = problem.szs_role()? == dehn::SzsRole::Conjecture;
    Some(match (&reply.result, conjecture) {
        (Ok(theorem), true) if theorem.answer == Answer::Yes => "Theorem",
        (Ok(theorem), false) if theorem.answer == Answer::Yes => "Unsatisfiable",
        (Ok(_), true) => "CounterSatisfiable",
        (Ok(_), false) => "Satisfiable",
        (Err(_), _) if reply.cause() == Some(dehn::Cause::Timeout) => "Timeout",
        (Err(_), _) => "GaveUp",
    })
}
