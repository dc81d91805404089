//! What a batch is to do.

use crate::syntax::SyntaxError;
use std::path::PathBuf;

/// Many problems, and a folder for their certificates and results. Start from `Batch::new`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Batch {
    /// A file of JSON Lines, or a folder of problem files.
    pub input: PathBuf,
    /// Where the certificates and the journal of results go.
    pub folder: PathBuf,
    /// The questions for every problem, in place of its own.
    pub asked: Vec<String>,
    /// The only part to do.
    pub shard: Option<Shard>,
    /// Whether to try again the unknowns that had less time.
    pub retry: bool,
    /// What messages call a question that replaces a problem's own.
    pub asked_name: String,
    /// Puts an error in the calling program's terms, before it goes into a line.
    pub reword: fn(SyntaxError) -> SyntaxError,
}

impl Batch {
    /// All the problems of the input, each with its own questions.
    pub fn new(input: impl Into<PathBuf>, folder: impl Into<PathBuf>) -> Batch {
        Batch {
            input: input.into(),
            folder: folder.into(),
            asked: Vec::new(),
            shard: None,
            retry: false,
            asked_name: "ask".to_string(),
            reword: std::convert::identity,
        }
    }

    /// The file of results, in JSON Lines.
    pub fn journal_path(&self) -> PathBuf {
        self.folder.join(match self.shard {
            Some(Shard { index, count }) => format!("results-{index}-of-{count}.jsonl"),
            None => "results.jsonl".to_string(),
        })
    }
}

/// A part of a batch. Which part a problem is in depends only on its id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl Shard {
    /// Part `index` of `count`, if there is one when counting from 1.
    pub fn new(index: u64, count: u64) -> Option<Shard> {
        (1..=count).contains(&index).then_some(Shard { index, count })
    }

    pub(super) fn has(self, digest: u64) -> bool {
        digest % self.count == self.index - 1
    }
}
