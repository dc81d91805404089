//! Printing, and the reading and writing of certificate files.

use super::failure::Failure;
use super::resources::Resources;
use super::stdout::Printer;
use super::{progress, signals};
use dehn::{Control, Options};
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The flags of a verb that finds groups.
#[derive(clap::Args)]
pub(crate) struct GroupOutput {
    /// Write the certificate here
    #[arg(short = 'o', long = "output", value_name = "CERT")]
    pub(crate) certificate: Option<PathBuf>,
    /// Print one JSON object a line
    #[arg(long)]
    pub(crate) json: bool,
    /// Print a script that defines the given group and the result in GAP
    #[arg(long, conflicts_with = "json")]
    pub(crate) gap: bool,
}

/// The start of a long text, with its length in this unit.
pub(crate) fn abridge(text: &str, max_characters: usize, unit: &str) -> String {
    match text.chars().count() {
        count if count > max_characters => {
            format!("{} ({count} {unit})", dehn::clip(text, max_characters))
        }
        _ => text.to_string(),
    }
}

pub(super) fn brief(line: &str) -> String {
    const MAX_LINE: usize = 2000;
    abridge(line, MAX_LINE, "characters")
}

pub(crate) fn clip_area(area: &num_bigint::BigUint) -> String {
    const MAX_AREA_DIGITS: usize = 30;
    abridge(&area.to_string(), MAX_AREA_DIGITS, "digits")
}

/// Prints a line on standard output at once, and tells whether anyone still reads it.
/// For many lines there is `Printer`.
pub(crate) fn say(line: impl Display) -> Result<bool, Failure> {
    let mut printer = Printer::default();
    printer.say(line)?;
    printer.flush()
}

/// Prints a line on standard error.
pub(crate) fn warn(line: impl Display) {
    progress::erase();
    // There is nowhere left to report a failure to write here.
    io::stderr().write_all(dehn::printable(&format!("{line}\n")).as_bytes()).ok();
}

pub(crate) fn print_warnings(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| warn(format_args!("warning: {warning}")));
}

pub(crate) fn read_certificate(path: &Path, resources: &Resources) -> Result<Vec<u8>, Failure> {
    let read = || dehn::read_certificate(path, &resources.options(), &resources.control());
    Ok(signals::while_using(path, read)?)
}

/// Refuses an output that would replace an input or a problem, or that cannot be written.
/// A verb calls this before it searches.
pub(crate) fn vet_output<'a>(
    path: Option<&Path>,
    inputs: impl IntoIterator<Item = &'a Path>,
    options: &Options,
    control: &Control,
) -> Result<(), Failure> {
    let Some(path) = path else { return Ok(()) };
    // A shell may have opened a file as standard input.
    let behind =
        |input: &'a Path| if input == Path::new("-") { "/dev/stdin".as_ref() } else { input };
    Ok(dehn::vet_output(path, inputs.into_iter().map(behind), options, control)?)
}

/// Writes a certificate, if there is a path for it.
pub(crate) fn write_certificate(
    path: Option<&Path>,
    certificate: &dehn::Certified,
) -> Result<(), Failure> {
    path.map_or(Ok(()), |path| write_file(path, certificate.bytes()))
}

/// Writes a file whole or not at all, at a path that `vet_output` has passed.
pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    Ok(signals::while_using(path, || dehn::write_whole(path, bytes))?)
}

/// What the atoms of a statement stand for, and which of its relations come from laws.
pub(super) fn print_atoms(
    atoms: &[String],
    laws: &[dehn::AddedLaw],
    printer: &mut super::stdout::Printer,
) -> Result<(), Failure> {
    atoms.iter().try_for_each(|atom| printer.say(format_args!("where {atom}")))?;
    laws.iter().try_for_each(|law| printer.say(format_args!("added {law}")))
}
