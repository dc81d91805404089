//! `dehn-check`: verifies certificates, and prints what they prove.
#![forbid(unsafe_code)]
#![deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]

use dehn_check::{Error, Limits, Theorem, check};
use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Write};
use std::process::ExitCode;

const HELP: &str = include_str!("help.txt");

const VERIFIED: u8 = 0;
const REJECTED: u8 = 1;
const UNUSABLE: u8 = 2;
const OVER_LIMIT: u8 = 3;

/// An exit status, and the message that explains it.
type Failure = (u8, String);

#[derive(Default)]
struct Options {
    files: Vec<OsString>,
    json: bool,
    limits: Limits,
}

/// A number, perhaps followed by K, M, G or T for a power of 1024.
fn amount(text: &str) -> Option<u64> {
    let mut units = ["", "K", "M", "G", "T"].into_iter().zip(0..);
    units.find_map(|(unit, n)| {
        text.strip_suffix(unit)?.parse::<u64>().ok()?.checked_mul(1 << (10 * n))
    })
}

fn run(mut arguments: impl Iterator<Item = OsString>) -> Result<u8, Failure> {
    let usage = |problem: String| (UNUSABLE, format!("{problem}; see dehn-check --help"));
    let mut options = Options::default();
    while let Some(argument) = arguments.next() {
        let text = argument.to_string_lossy().into_owned();
        let (flag, value) =
            text.split_once('=').map_or((&*text, None), |(f, v)| (f, Some(v.into())));
        let limit = match flag {
            "--max-work" => &mut options.limits.work,
            "--max-memory" => &mut options.limits.memory,
            "--max-file-size" => &mut options.limits.file_size,
            "--max-integer-size" => &mut options.limits.integer_size,
            "--max-nesting" => &mut options.limits.nesting,
            _ => {
                match &*text {
                    "-h" | "--help" => return print(HELP),
                    "-V" | "--version" => {
                        return print(concat!("dehn-check ", env!("CARGO_PKG_VERSION"), "\n"));
                    }
                    "--json" => options.json = true,
                    "--" => options.files.extend(arguments.by_ref()),
                    _ if text == "-" || !text.starts_with('-') => options.files.push(argument),
                    _ => return Err(usage(format!("unknown option {text}"))),
                }
                continue;
            }
        };
        let value = value.or_else(|| arguments.next()).and_then(|value| amount(value.to_str()?));
        *limit =
            value.ok_or_else(|| usage(format!("{flag} needs a number, such as 5000 or 8G")))?;
    }
    if options.files.is_empty() {
        return Err(usage("no certificate is given".into()));
    }
    let statuses = options.files.iter().map(|file| verify(file, &options).unwrap_or_else(complain));
    // The gravest failure has the least status.
    Ok(statuses.filter(|status| *status != VERIFIED).min().unwrap_or(VERIFIED))
}

/// Reads one byte more than the limit at most, which is enough for the checker to refuse.
fn read(file: &OsStr, limit: u64) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if file == "-" { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(file)?) };
    let mut bytes = Vec::new();
    source.take(limit.saturating_add(1)).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn verify(file: &OsStr, options: &Options) -> Result<u8, Failure> {
    let name = file.to_string_lossy();
    let bytes = read(file, options.limits.file_size);
    let bytes = bytes.map_err(|error| (UNUSABLE, format!("{name}: cannot be read: {error}")))?;
    let theorems = check(&bytes, options.limits).map_err(|error| match error {
        Error::Limit(limit) => {
            (OVER_LIMIT, format!("{name}: {error}; --max-{} raises it", limit.replace(' ', "-")))
        }
        _ => (REJECTED, format!("{name}: rejected: {error}")),
    })?;
    let sha256 = dehn_format::sha256(&bytes);
    for Theorem { statement, answer, area, .. } in &theorems {
        let area = area.as_ref().map(ToString::to_string);
        print(&if options.json {
            let area = area.map(|area| format!(r#","area":"{area}""#)).unwrap_or_default();
            let (statement, file) = (json(statement), json(&name));
            let fields = format!(r#""statement":"{statement}"{area},"sha256":"{sha256}""#);
            format!("{{\"answer\":\"{answer}\",{fields},\"file\":\"{file}\"}}\n")
        } else {
            let area = area.map(|area| format!("area: {area}\n")).unwrap_or_default();
            format!("{statement}\nanswer: {answer}\n{area}\n")
        })?;
    }
    if options.json {
        return Ok(VERIFIED);
    }
    print(&format!("verified: {}\nsha256: {sha256}\n", name.replace(char::is_control, "?")))
}

/// The inside of a JSON string.
fn json(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
    escaped.replace(char::is_control, "?")
}

/// A closed pipe is no failure: the status still tells whether every certificate is valid.
fn print(text: &str) -> Result<u8, Failure> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err((UNUSABLE, format!("cannot write the output: {error}")))
        }
        _ => Ok(VERIFIED),
    }
}

fn complain((status, message): Failure) -> u8 {
    // There is nowhere left to report a failure to write this.
    let _ = writeln!(io::stderr(), "dehn-check: {}", message.replace(char::is_control, "?"));
    status
}

fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os().skip(1)).unwrap_or_else(complain))
}
