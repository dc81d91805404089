//! `dehn shrink`: shortens a certificate, whoever wrote it.

use super::failure::{Failure, Status};
use super::output::{clip_area, read_certificate, vet_output, warn, write_file};
use super::progress;
use super::resources::Resources;
use super::stdout::Printer;
use dehn::{AreaChange, Cause};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  dehn shrink proof.dcert -o shorter.dcert")]
pub(crate) struct Shrink {
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Write the result here, which may be the same file
    #[arg(short, long, value_name = "CERT")]
    output: PathBuf,
    #[command(flatten)]
    resources: Resources,
}

impl Shrink {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        progress::begin(format!("shrinking {}", self.certificate.display()));
        let old = read_certificate(&self.certificate, &self.resources)?;
        // The input may be replaced, since the result proves the same theorems.
        vet_output(Some(&self.output), [], &self.resources.options(), &self.resources.control())?;
        let shrunk = dehn::shrink_with(&old, &self.resources.options(), &self.resources.control())?;
        let new = shrunk.certificate.bytes();
        write_file(&self.output, new)?;
        let mut printer = Printer::default();
        printer.say(format_args!("{} bytes to {} bytes", old.len(), new.len()))?;
        for AreaChange { question, before, after, .. } in &shrunk.areas {
            let [before, after] = [before, after].map(clip_area);
            printer.say(format_args!("question {question}: area {before} to {after}"))?;
        }
        printer.flush()?;
        let Some(unknown) = shrunk.unfinished else { return Ok(Status::Success) };
        warn(format_args!("shrinking ended early: {unknown}"));
        // The limits say how hard to try, so to reach one is no failure.
        Ok(if unknown.cause == Cause::Cancelled { Status::Unknown } else { Status::Success })
    }
}
