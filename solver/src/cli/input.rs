//! The arguments that name a problem.

use super::output::print_warnings;
use super::signals;
use crate::Problem;
use crate::syntax::{self, Limits, Source, SyntaxError};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(crate) struct Input {
    /// A problem file, or - for standard input; also TPTP, GAP, Magma, Sage, SnapPy or KBMAG
    #[arg(required_unless_present = "text")]
    file: Option<PathBuf>,
    /// The problem itself, in place of a file
    #[arg(short = 'e', long, conflicts_with = "file", allow_hyphen_values = true)]
    text: Option<String>,
    /// A question, in place of the file's own; may be repeated
    #[arg(long, value_name = "QUESTION", allow_hyphen_values = true)]
    ask: Vec<String>,
    /// Read an equation in Bogosian's notation: aXb*Y is a*X*b^-1*Y = 1
    #[arg(long, conflicts_with = "ask")]
    thesis: bool,
    #[command(flatten)]
    limits: InputLimits,
}

impl Input {
    /// The problem, which may have no question. Its warnings are printed.
    pub(crate) fn load(&self) -> Result<Problem, SyntaxError> {
        self.load_quietly().inspect(|problem| print_warnings(problem.warnings()))
    }

    /// For a verb that may put the warnings in its JSON.
    pub(crate) fn load_quietly(&self) -> Result<Problem, SyntaxError> {
        let source = self.source()?;
        if !self.thesis {
            return syntax::read(&source, &self.ask);
        }
        let mut problem = syntax::read_thesis(&source)?;
        problem.warnings.extend(source.take_warnings());
        Ok(problem)
    }

    /// The files from which this problem was loaded.
    pub(crate) fn files<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = &'a Path> {
        self.file.as_deref().into_iter().chain(problem.included())
    }

    fn source(&self) -> Result<Source, SyntaxError> {
        let Some(path) = &self.file else {
            return Ok(inline(self.text.as_deref().unwrap_or_default(), self.limits.get()));
        };
        open(path, self.limits.get())
    }

    /// What to call the problem in messages.
    pub(crate) fn name(&self) -> String {
        match &self.file {
            Some(path) if path == Path::new("-") => STANDARD_INPUT.to_string(),
            Some(path) => path.display().to_string(),
            None => INLINE.to_string(),
        }
    }
}

const STANDARD_INPUT: &str = "stdin";
const INLINE: &str = "input";

/// A text from the command line.
pub(crate) fn inline(text: &str, limits: Limits) -> Source {
    beside_current_folder(Source::new(INLINE, text, limits))
}

/// Reads a word or a term from the command line, and prints its warnings.
pub(super) fn argument<T>(
    name: &str,
    text: &str,
    read: impl FnOnce(&Source) -> Result<T, SyntaxError>,
) -> Result<T, SyntaxError> {
    let source = Source::new(name, text, Limits::DEFAULT);
    read(&source).inspect(|_| print_warnings(source.take_warnings()))
}

/// Reads a file, or standard input for `-`.
pub(crate) fn open(path: &Path, limits: Limits) -> Result<Source, SyntaxError> {
    signals::while_using(path, || {
        if path != Path::new("-") {
            return Source::open(path, limits);
        }
        Source::read(STANDARD_INPUT, std::io::stdin().lock(), limits).map(beside_current_folder)
    })
}

/// Lets a text that is in no file include the files of the current folder.
fn beside_current_folder(source: Source) -> Source {
    source.at_path(Path::new("-"))
}

#[derive(clap::Args)]
pub(crate) struct InputLimits {
    /// The largest problem file, such as 500M
    #[arg(long, value_name = "SIZE", default_value = "64M", value_parser = super::resources::size)]
    #[arg(help_heading = "Limits on input", hide_short_help = true)]
    max_input: u64,
    /// The deepest nesting of brackets
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.nesting)]
    #[arg(help_heading = "Limits on input", hide_short_help = true)]
    max_nesting: usize,
    /// The most decimal digits in an exponent
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.digits)]
    #[arg(help_heading = "Limits on input", hide_short_help = true)]
    max_exponent_digits: u64,
}

impl InputLimits {
    pub(crate) fn get(&self) -> Limits {
        Limits {
            bytes: self.max_input,
            nesting: self.max_nesting,
            digits: self.max_exponent_digits,
        }
    }
}
