//! The problems of a batch, read one at a time from JSON Lines or from a folder.

use super::Shard;
use crate::problem::Problem;
use crate::syntax::{self, InputLimits, SourceText};
use serde::Deserialize;
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

/// A certificate's name starts with at most this much of its problem's id.
const LONGEST_NAME: usize = 100;
/// Files that a batch writes, which may lie beside the problems.
const NOT_PROBLEMS: [&str; 3] = ["dcert", "jsonl", "lock"];

pub(super) struct Task {
    pub(super) id: String,
    /// A digest of the id, the text and the questions, so an edited problem is a new one.
    pub(super) key: u64,
    source: Result<SourceText, String>,
    asks: Vec<String>,
}

#[derive(Deserialize)]
struct Record {
    id: Option<serde_json::Value>,
    #[serde(alias = "tptp")]
    problem: Option<String>,
    file: Option<String>,
    ask: Option<String>,
}

fn digest(text: &str) -> u64 {
    u64::from_str_radix(&dehn_format::sha256(text.as_bytes())[..16], 16).unwrap_or_default()
}

impl Task {
    fn new(id: String, source: Result<SourceText, String>, asks: Vec<String>) -> Task {
        let text = source.as_ref().map_or_else(|error| error, |source| &*source.text);
        let key = digest(&serde_json::json!([id, text, asks]).to_string());
        Task { id, key, source, asks }
    }

    pub(super) fn problem(&self) -> Result<Problem, String> {
        let source = self.source.as_ref()?;
        let asked: Vec<_> = self.asks.iter().map(|text| source.sibling("--ask", text)).collect();
        syntax::read(source, &asked).map_err(|error| error.to_string())
    }

    /// An id may be any text, so only its plain characters go into a file's name.
    pub(super) fn certificate_name(&self) -> String {
        let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
        let name: String = self.id.chars().take(LONGEST_NAME).map(plain).collect();
        format!("{name}-{:016x}.dcert", self.key).trim_start_matches('-').to_string()
    }
}

type Tasks<'a> = Box<dyn Iterator<Item = io::Result<Task>> + Send + 'a>;

/// The tasks of this shard. A task's shard depends only on its id.
pub(super) fn read<'a>(
    input: &'a Path,
    asks: &'a [String],
    shard: Option<Shard>,
) -> io::Result<Tasks<'a>> {
    let ours = move |id: &str| shard.is_none_or(|s| digest(id) % s.count == s.index - 1);
    if input.is_dir() {
        let task = move |entry: std::fs::DirEntry| {
            let (path, id) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            let other = path.extension().is_some_and(|end| NOT_PROBLEMS.iter().any(|e| end == *e));
            let wanted = !other && !id.starts_with('.') && ours(&id) && path.is_file();
            wanted.then(|| Task::new(id, open(&path), asks.to_vec()))
        };
        return Ok(Box::new(
            input.read_dir()?.filter_map(move |entry| entry.map(task).transpose()),
        ));
    }
    let mut file = BufReader::new(File::open(input)?);
    if let [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, _, ..] | [_, 0, ..] = file.fill_buf()? {
        return Err(io::Error::other("JSON Lines must be saved as UTF-8, and this is UTF-16"));
    }
    let task =
        move |line: Vec<u8>, number| from_line(&line, number, input, asks).filter(|t| ours(&t.id));
    let lines = file.split(b'\n').zip(1..);
    Ok(Box::new(lines.filter_map(move |(line, number)| line.map(|l| task(l, number)).transpose())))
}

fn open(path: &Path) -> Result<SourceText, String> {
    let source = SourceText::open(path, InputLimits::DEFAULT, &syntax::ReadingMeter::unlimited());
    source.map_err(|error| error.naming(&path.display().to_string()).to_string())
}

/// Nothing, for a blank line.
fn from_line(line: &[u8], number: u64, input: &Path, asks: &[String]) -> Option<Task> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii();
    let place = format!("line {number}");
    let record: Record = match serde_json::from_slice(line) {
        Ok(record) => record,
        Err(_) if line.is_empty() => return None,
        Err(error) => {
            let error = error.to_string().replace("at line 1 ", "at ");
            return Some(Task::new(place.clone(), Err(format!("{place}: {error}")), Vec::new()));
        }
    };
    let id = record.id.map_or(place.clone(), |id| id.as_str().map_or(id.to_string(), String::from));
    let source = match (record.problem, record.file) {
        (Some(text), _) => Ok(SourceText::new(&id, &text, InputLimits::DEFAULT)),
        (None, Some(file)) => open(&input.with_file_name("").join(file)),
        (None, None) => Err(format!("{place} has neither `problem` nor `file`")),
    };
    let asks = if asks.is_empty() { record.ask.into_iter().collect() } else { asks.to_vec() };
    Some(Task::new(id, source, asks))
}
