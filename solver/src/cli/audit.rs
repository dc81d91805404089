//! `dehn audit`: confirms or refutes a result that was obtained elsewhere.

use super::audit_folder::Folder;
use super::input::InputFlags;
use super::output::{Failure, Status, add_reading, print_warnings};
use super::output::{say, vet_output, warn, write_file};
use super::resources::Resources;
use crate::Problem;
use crate::audit::{self, Finding, Report, Verdict};
use crate::statements::Statements;
use crate::syntax::{self, SourceText};
use serde_json::json;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  dehn audit chain examples/audit/bs12.dehn examples/audit/chain.txt
  dehn audit answer -e '<a, b | a^2, (a*b)^3, a*b^2*a*b^-1>' --ask order 3
  dehn audit kbmag examples/formats/s4.rws examples/audit/s4.kbprog -o s4.dcert
  dehn audit folder results --report report.jsonl

Exit status:
  0  confirmed    1  refuted    2  bad input or usage    3  unknown";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Audit {
    #[command(subcommand)]
    kind: Kind,
}

#[derive(clap::Subcommand)]
enum Kind {
    /// A chain of equalities, u = v = w: certify each link, and name the first false one
    #[command(after_help = "Example:\n  dehn audit chain group.dehn chain.txt")]
    Chain(Claim),
    /// A product of conjugates of the relators r1, r2, …, which is to prove the question
    #[command(
        after_help = "Example:\n  dehn audit conjugates group.dehn --ask 'w = 1' product.txt"
    )]
    Conjugates(Claim),
    /// A permutation for each generator, which is to refute the questions
    #[command(after_help = "Example:\n  dehn audit permutations group.dehn --ask 'a = b' maps.txt")]
    Permutations(Claim),
    /// A rewriting system that KBMAG calls confluent
    #[command(after_help = "Example:\n  dehn audit kbmag group.rws group.kbprog")]
    Kbmag(Claim),
    /// An answer to each question
    #[command(after_help = "Example:\n  dehn audit answer group.g --ask order 168")]
    Answer(Claim),
    /// Every certificate in a folder, against the problem file beside it if there is one
    #[command(after_help = "Example:\n  dehn audit folder results --report report.jsonl")]
    Folder(Folder),
}

#[derive(clap::Args)]
struct Claim {
    /// The problem file, unless there is -e; then the claim, which is a file or - for standard
    /// input, or for `answer` is yes, no, infinite or a number, with commas between several
    #[arg(value_name = "[FILE] CLAIM", required = true)]
    operands: Vec<PathBuf>,
    /// The problem itself, in place of a file
    #[arg(short = 'e', long)]
    text: Option<String>,
    /// A question, in place of the problem's own; may be repeated
    #[arg(long, value_name = "QUESTION", allow_hyphen_values = true)]
    ask: Vec<String>,
    /// Write the certificate of what was proved, for or against the claim, here
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Print one JSON object a line, for each finding
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    limits: InputFlags,
}

impl Audit {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        match self.kind {
            Kind::Chain(claim) => claim.chain(),
            Kind::Conjugates(claim) => claim.audit(|given| {
                audit::conjugates(&given.problem, &given.claim, &claim.resources.options())
            }),
            Kind::Permutations(claim) => claim.audit(|given| {
                audit::permutations(&given.problem, &given.claim, &mut claim.resources.budget())
            }),
            Kind::Kbmag(claim) => claim.audit(|Given { source, problem, claim: text }| {
                audit::system(problem, source, text, &claim.resources.options())
            }),
            Kind::Answer(claim) => claim.answers(),
            Kind::Folder(folder) => folder.run(),
        }
    }
}

fn load(source: dehn::Source) -> Result<SourceText, dehn::Error> {
    source.load(&syntax::ReadingMeter::unlimited())
}

/// What there is to audit.
struct Given {
    source: SourceText,
    problem: Problem,
    claim: SourceText,
}

impl Claim {
    /// The text of the problem, and the operand that gives the claim.
    fn operands(&self) -> Result<(SourceText, &Path), Failure> {
        match (&self.text, &self.operands[..]) {
            (None, [file, claim]) => Ok((load(self.limits.open(file))?, claim)),
            (Some(text), [claim]) => Ok((load(self.limits.inline(text))?, claim)),
            _ => Err(Failure::bad_input("give a problem, as a file or with -e, and then a claim")),
        }
    }

    fn chain(&self) -> Result<Status, Failure> {
        if !self.ask.is_empty() {
            return Err(Failure::bad_input("a chain's links are its questions: leave out --ask"));
        }
        let (source, claim) = self.operands()?;
        let claim = load(self.limits.open(claim))?;
        let problem = syntax::read(&source, std::slice::from_ref(&claim))?;
        self.judge(Given { source, problem, claim }, |given| {
            audit::chain(&given.problem, &self.resources.options())
        })
    }

    fn answers(&self) -> Result<Status, Failure> {
        let (source, claim) = self.operands()?;
        let problem = syntax::read(
            &source,
            &self.ask.iter().map(|text| source.sibling("--ask", text)).collect::<Vec<_>>(),
        )?;
        let claim = SourceText::new("answer", &claim.to_string_lossy(), self.limits.get());
        self.judge(Given { source, problem, claim }, |given| {
            audit::answers(&given.problem, &given.claim, &self.resources.options())
        })
    }

    fn audit(&self, kind: impl Fn(&Given) -> audit::Audited) -> Result<Status, Failure> {
        let (source, claim) = self.operands()?;
        let problem = syntax::read(
            &source,
            &self.ask.iter().map(|text| source.sibling("--ask", text)).collect::<Vec<_>>(),
        )?;
        self.judge(Given { source, problem, claim: load(self.limits.open(claim))? }, kind)
    }

    fn judge(
        &self,
        mut given: Given,
        kind: impl Fn(&Given) -> audit::Audited,
    ) -> Result<Status, Failure> {
        // The problem's warnings do not wait for the search. The claim is read in the audit.
        let early = if self.json { 0 } else { given.problem.warnings.len() };
        print_warnings(&given.problem.warnings[..early]);
        let file = self.text.is_none().then(|| self.operands[0].as_path());
        let inputs = file.into_iter().chain(given.claim.path.as_deref());
        let vetted = vet_output(self.output.as_deref(), inputs.chain(given.problem.included()));
        let report = vetted.and_then(|()| Ok(kind(&given)?));
        given.problem.warnings.extend(given.claim.take_warnings());
        if !self.json || report.is_err() {
            print_warnings(&given.problem.warnings[early..]);
        }
        self.present(&given.problem, &report?)
    }

    fn present(&self, problem: &Problem, report: &Report) -> Result<Status, Failure> {
        // The file comes first, so that it does not depend on anyone reading the output.
        let file = self.output.as_ref().zip(report.certificate.as_ref());
        let written = file.map(|(path, bytes)| write_file(path, bytes).map(|()| path)).transpose();
        if self.json {
            print_json(problem, report)?;
        } else {
            print(problem, report)?;
        }
        match written? {
            Some(path) if !self.json => drop(say(format_args!("certificate: {}", path.display()))?),
            None if self.output.is_some() => warn("nothing was proved, so no file was written"),
            _ => {}
        }
        Ok(match report.verdict() {
            Verdict::Confirmed => Status::Success,
            Verdict::Refuted => Status::Rejected,
            Verdict::Unknown => Status::Unknown,
        })
    }
}

fn print_json(problem: &Problem, report: &Report) -> Result<(), Failure> {
    let questions: Vec<_> = report.findings.iter().filter_map(|f| f.question.clone()).collect();
    let (statements, mut numbers) = (Statements::new(&problem.structure, &questions), 0..);
    for Finding { claim, question, verdict, reason } in &report.findings {
        let mut line = json!({ "claim": claim, "verdict": verdict.name(), "reason": reason });
        line["statement"] = json!(statements.with(question.as_ref().and_then(|_| numbers.next())));
        add_reading(&mut line, problem);
        say(line)?;
    }
    Ok(())
}

/// Echoes the structure as it was understood, then each finding, then the first bad one again.
fn print(problem: &Problem, report: &Report) -> Result<(), Failure> {
    say(brief(&syntax::show_structure(&problem.structure)))?;
    for atom in problem.atoms() {
        say(format_args!("where {atom}"))?;
    }
    for Finding { claim, verdict, reason, .. } in &report.findings {
        let separator = if reason.is_empty() { "" } else { ": " };
        say(format_args!("{}\n  {}{separator}{}", brief(claim), verdict.name(), brief(reason)))?;
    }
    let verdict = report.verdict();
    match report.findings.iter().find(|finding| finding.verdict == verdict) {
        _ if report.findings.len() == 1 => Ok(()),
        Some(first) if verdict != Verdict::Confirmed => {
            say(format_args!("first {}: {}", verdict.name(), brief(&first.claim))).map(drop)
        }
        _ => say(format_args!("all {} confirmed", report.findings.len())).map(drop),
    }
}

pub(super) fn brief(line: &str) -> String {
    const LONGEST_LINE: usize = 2000;
    super::output::abridge(line, LONGEST_LINE, "characters")
}
