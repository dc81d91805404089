//! The entries of a batch, taken one at a time from JSON Lines or from a folder.

use serde::Deserialize;
use std::fs::{DirEntry, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

/// Files that a batch writes, which may lie beside the problems.
const NOT_PROBLEMS: [&str; 3] = ["dcert", "jsonl", "lock"];

/// Threads take these in turn, so as little as possible is done to make one.
pub(super) enum BatchEntry {
    File {
        id: String,
        path: PathBuf,
    },
    Line {
        number: u64,
        bytes: Vec<u8>,
    },
    /// A line that was too long to keep.
    Oversize {
        id: String,
        length: u64,
    },
}

pub(super) type Entries = Box<dyn Iterator<Item = io::Result<BatchEntry>> + Send>;

pub(super) fn entries(input: &Path, longest_line: u64) -> io::Result<Entries> {
    if input.is_dir() {
        let files = input.read_dir()?.filter_map(|entry| entry.map(problem_file).transpose());
        return Ok(Box::new(files));
    }
    let mut file = BufReader::new(File::open(input)?);
    if let [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, _, ..] | [_, 0, ..] = file.fill_buf()? {
        return Err(io::Error::other("JSON Lines must be saved as UTF-8, and this is UTF-16"));
    }
    Ok(Box::new((1..).map_while(move |number| line(&mut file, number, longest_line).transpose())))
}

fn problem_file(entry: DirEntry) -> Option<BatchEntry> {
    let path = entry.path();
    let id = entry.file_name().to_string_lossy().into_owned();
    let is_other = path.extension().is_some_and(|end| NOT_PROBLEMS.iter().any(|e| end == *e));
    (!is_other && !id.starts_with('.') && path.is_file()).then_some(BatchEntry::File { id, path })
}

/// The id that a line gives itself, or else its number.
pub(super) fn id(given: Option<serde_json::Value>, number: u64) -> String {
    match given {
        Some(serde_json::Value::String(id)) => id,
        Some(other) => other.to_string(),
        None => format!("line {number}"),
    }
}

pub(super) fn without_mark(line: &[u8]) -> &[u8] {
    line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line)
}

fn line(file: &mut impl BufRead, number: u64, longest: u64) -> io::Result<Option<BatchEntry>> {
    #[derive(Deserialize)]
    struct IdOnly {
        id: Option<serde_json::Value>,
    }
    let mut bytes = Vec::new();
    file.take(longest).read_until(b'\n', &mut bytes)?;
    if bytes.ends_with(b"\n") || file.fill_buf()?.is_empty() {
        return Ok((!bytes.is_empty()).then_some(BatchEntry::Line { number, bytes }));
    }
    // The id may come last. The other fields are passed over without being kept.
    let mut rest = RestOfLine { file, length: bytes.len() as u64, has_ended: false };
    let whole = BufReader::new(without_mark(&bytes).chain(&mut rest));
    let given = serde_json::from_reader(whole).ok().and_then(|fields: IdOnly| fields.id);
    io::copy(&mut rest, &mut io::sink())?;
    Ok(Some(BatchEntry::Oversize { id: id(given, number), length: rest.length }))
}

struct RestOfLine<'a, R> {
    file: &'a mut R,
    /// Of the line so far.
    length: u64,
    has_ended: bool,
}

impl<R: BufRead> Read for RestOfLine<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_ended {
            return Ok(0);
        }
        let available = self.file.fill_buf()?;
        let available = &available[..available.len().min(buffer.len())];
        let end = available.iter().position(|byte| *byte == b'\n');
        let count = end.map_or(available.len(), |end| end + 1);
        buffer[..count].copy_from_slice(&available[..count]);
        self.file.consume(count);
        self.length += count as u64;
        self.has_ended = end.is_some();
        Ok(count)
    }
}
