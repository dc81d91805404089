//! The command `dehn-check`: verifies certificates, and prints what they prove.

use crate::{Error, Limits, Theorem, check_bytes};
use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Read, Write};

const SUCCESS: u8 = 0;

// The exit statuses of a failure, gravest first.
const REJECTED: u8 = 1;
const UNUSABLE: u8 = 2;
const OVER_LIMIT: u8 = 3;

const HELP: &str = include_str!("help.txt");
const VERSION: &str = concat!("dehn-check ", env!("CARGO_PKG_VERSION"), "\n");

const UNITS: [(&str, u64); 5] =
    [("", 1), ("K", 1 << 10), ("M", 1 << 20), ("G", 1 << 30), ("T", 1 << 40)];

const OUTPUT_BUFFER: usize = 1 << 16;

struct Failure {
    status: u8,
    message: String,
}

#[derive(Default)]
struct Options {
    files: Vec<OsString>,
    json: bool,
    limits: Limits,
}

enum Command {
    Print(&'static str),
    Verify(Options),
}

/// Runs `dehn-check` with these arguments, which follow the program's name, and gives its exit
/// status. All output is flushed before it returns.
pub fn run_command_line(arguments: impl Iterator<Item = OsString>) -> u8 {
    let outcome = match parse(arguments) {
        Ok(Command::Verify(options)) => return verify_all(&options),
        Ok(Command::Print(text)) => print(|out| out.write_all(text.as_bytes())),
        Err(failure) => Err(failure),
    };
    match outcome {
        Ok(()) => SUCCESS,
        Err(failure) => {
            complain(&failure);
            failure.status
        }
    }
}

fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Command, Failure> {
    let mut options = Options::default();
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-h" | "--help" => return Ok(Command::Print(HELP)),
            "-V" | "--version" => return Ok(Command::Print(VERSION)),
            "--json" => options.json = true,
            "--max-work" => options.limits.work = amount(arguments.next())?,
            "--max-memory" => options.limits.memory = amount(arguments.next())?,
            "--max-file-size" => options.limits.file_size = amount(arguments.next())?,
            "--max-integer-size" => options.limits.integer_size = amount(arguments.next())?,
            "--max-nesting" => options.limits.nesting = amount(arguments.next())?,
            "--threads" => options.limits.threads = threads(arguments.next())?,
            "--" => options.files.extend(arguments.by_ref()),
            flag if flag.starts_with('-') => return Err(usage(&format!("unknown option {flag}"))),
            _ => options.files.push(argument.clone()),
        }
    }
    if options.files.is_empty() {
        return Err(usage("no certificate is given"));
    }
    Ok(Command::Verify(options))
}

/// A number, perhaps followed by K, M, G or T for a power of 1024.
fn amount(argument: Option<OsString>) -> Result<u64, Failure> {
    let text = argument.and_then(|text| text.into_string().ok()).unwrap_or_default();
    for (unit, scale) in UNITS {
        if let Some(digits) = text.strip_suffix(unit)
            && let Ok(number) = digits.parse::<u64>()
            && let Some(amount) = number.checked_mul(scale)
        {
            return Ok(amount);
        }
    }
    Err(usage("a limit needs a number, such as 5000 or 8G"))
}

fn threads(argument: Option<OsString>) -> Result<usize, Failure> {
    let number = argument.and_then(|text| text.to_str()?.parse().ok()).filter(|number| *number > 0);
    number.ok_or_else(|| usage("--threads needs a number that is at least 1"))
}

fn usage(problem: &str) -> Failure {
    Failure { status: UNUSABLE, message: format!("{problem}; see dehn-check --help") }
}

/// One bad file does not stop the others. The status is that of the gravest failure.
fn verify_all(options: &Options) -> u8 {
    let mut statuses = Vec::new();
    for file in &options.files {
        if let Err(failure) = verify(file, options) {
            complain(&failure);
            statuses.push(failure.status);
        }
    }
    statuses.into_iter().min().unwrap_or(SUCCESS)
}

fn verify(file: &OsStr, options: &Options) -> Result<(), Failure> {
    let name = without_controls(&file.to_string_lossy());
    let bytes = read(file, options.limits.file_size).map_err(|error| unread(&name, &error))?;
    let sha256 = dehn_format::sha256(&bytes);
    let theorems =
        check_bytes(bytes.into(), options.limits).map_err(|error| unverified(&name, &error))?;
    if options.json {
        return print(|out| {
            theorems.iter().try_for_each(|theorem| write_object(out, theorem, &sha256, &name))
        });
    }
    print(|out| theorems.iter().try_for_each(|theorem| write_paragraph(out, theorem)))?;
    // Many theorems may repeat a warning. It can be long, so only its digest is kept.
    let mut given = HashSet::new();
    for warning in theorems.iter().flat_map(Theorem::warnings) {
        if given.insert(dehn_format::sha256(warning.as_bytes())) {
            remark(&format!("warning: {name}: {warning}"));
        }
    }
    print(|out| write!(out, "verified: {name}\nsha256: {sha256}\n"))
}

fn read(path: &OsStr, max_size: u64) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    // One byte more than the limit is enough for the checker to refuse.
    let most = max_size.saturating_add(1);
    let expected = file.metadata().map_or(0, |metadata| metadata.len()).min(most);
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(expected).unwrap_or(usize::MAX))?;
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn unread(name: &str, error: &io::Error) -> Failure {
    let status = if error.kind() == ErrorKind::OutOfMemory { OVER_LIMIT } else { UNUSABLE };
    Failure { status, message: format!("{name}: cannot be read: {error}") }
}

fn unverified(name: &str, error: &Error) -> Failure {
    match error {
        Error::Limit(limit) => {
            let flag = format!("--max-{}", limit.replace(' ', "-"));
            Failure { status: OVER_LIMIT, message: format!("{name}: {error}; {flag} raises it") }
        }
        _ if error.is_later_version() => {
            Failure { status: UNUSABLE, message: format!("{name}: cannot be read: {error}") }
        }
        _ => Failure { status: REJECTED, message: format!("{name}: rejected: {error}") },
    }
}

fn write_paragraph(out: &mut Output, theorem: &Theorem) -> io::Result<()> {
    writeln!(out, "{}\nanswer: {}", theorem.statement, theorem.answer)?;
    if let Some(meaning) = theorem.meaning {
        writeln!(out, "meaning: {meaning}")?;
    }
    if let Some(area) = &theorem.area {
        writeln!(out, "area: {area} (an upper bound)")?;
    }
    writeln!(out)
}

/// A line of JSON.
fn write_object(out: &mut Output, theorem: &Theorem, sha256: &str, file: &str) -> io::Result<()> {
    write!(out, r#"{{"answer":"{}","statement":"#, theorem.answer)?;
    write_quoted(out, &theorem.statement)?;
    if let Some(meaning) = theorem.meaning {
        write!(out, r#","meaning":"#)?;
        write_quoted(out, meaning)?;
    }
    if let Some(area) = &theorem.area {
        write!(out, r#","area":"{area}""#)?;
    }
    if let Some((first, others)) = theorem.warnings().split_first() {
        write!(out, r#","warnings":["#)?;
        write_quoted(out, first)?;
        for warning in others {
            write!(out, ",")?;
            write_quoted(out, warning)?;
        }
        write!(out, "]")?;
    }
    write!(out, r#","sha256":"{sha256}","file":"#)?;
    write_quoted(out, file)?;
    writeln!(out, "}}")
}

/// As a JSON string, a text whose only control characters are line breaks.
fn write_quoted(out: &mut Output, text: &str) -> io::Result<()> {
    out.write_all(b"\"")?;
    for part in text.as_bytes().split_inclusive(|byte| matches!(byte, b'\\' | b'"' | b'\n')) {
        match part {
            [plain @ .., b'\n'] => {
                out.write_all(plain)?;
                out.write_all(b"\\n")?;
            }
            [plain @ .., mark @ (b'\\' | b'"')] => {
                out.write_all(plain)?;
                out.write_all(&[b'\\', *mark])?;
            }
            plain => out.write_all(plain)?,
        }
    }
    out.write_all(b"\"")
}

type Output = BufWriter<io::StdoutLock<'static>>;

/// A closed pipe is no failure: the status still tells whether every certificate is valid.
fn print(write: impl FnOnce(&mut Output) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(OUTPUT_BUFFER, io::stdout().lock());
    let written = write(&mut out);
    match written.and(out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure { status: UNUSABLE, message: format!("cannot write the output: {error}") })
        }
        _ => Ok(()),
    }
}

fn without_controls(text: &str) -> String {
    text.replace(char::is_control, "?")
}

fn remark(line: &str) {
    // There is nowhere left to report a failure to write this.
    let _ = writeln!(io::stderr(), "{}", without_controls(line));
}

fn complain(failure: &Failure) {
    remark(&format!("dehn-check: {}", failure.message));
}
