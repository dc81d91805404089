//! `dehn explain`: writes a certificate out for a person or a proof assistant.

use super::failure::{Failure, Status};
use super::output::{print_warnings, read_certificate};
use super::progress;
use super::resources::Resources;
use super::stdout::Printer;
use dehn::ExplanationFormat;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  dehn explain proof.dcert
  dehn explain proof.dcert --as-certified
  dehn explain proof.dcert --format svg --question 2 > diagram.svg
  dehn explain proof.dcert --format coq > Proof.v && coqc Proof.v";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Explain {
    /// The certificate, which is checked first
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// What to write on standard output
    #[arg(long, default_value = "text")]
    format: ExplanationFormat,
    /// Only this question, counting from 1
    #[arg(long, value_name = "N")]
    question: Option<usize>,
    /// Tell the certificate's own proofs step by step, and look for no simpler ones
    #[arg(long)]
    as_certified: bool,
    #[command(flatten)]
    resources: Resources,
}

impl Explain {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        progress::begin(format!("explaining {}", self.certificate.display()));
        let bytes = read_certificate(&self.certificate, &self.resources)?;
        print(&bytes, self.format, self.question, self.as_certified, &self.resources)?;
        Ok(Status::Success)
    }
}

pub(super) fn print(
    bytes: &[u8],
    format: ExplanationFormat,
    question: Option<usize>,
    as_certified: bool,
    resources: &Resources,
) -> Result<(), Failure> {
    let mut options = resources.options();
    options.polish = !as_certified;
    let explanation = dehn::explain(bytes, format, question, &options, &resources.control())?;
    print_warnings(explanation.warnings);
    let mut printer = Printer::default();
    explanation.text.split('\n').try_for_each(|line| printer.say(line))?;
    printer.flush().map(drop)
}
