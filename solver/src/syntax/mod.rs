//! Text to statements: problem files as people type them, and other programs' files.
//!
//! A `Source` is respelt in `Plain` notation and read through a `Scanner`. The format is told
//! from the content, and nothing in a file is ever run. Whatever is read satisfies the conditions
//! S1 to S7 of `docs/format.md`.

mod alphabet;
mod error;
mod exponent;
mod notation;
mod presentation;
mod scanner;
mod source;
mod thesis;
mod words;

use crate::Problem;
use dehn_format::{Expression, Question};
pub use error::SyntaxError;
use notation::{Backslash, Plain};
use presentation::Presented;
use scanner::{Parsed, Scanner};
pub(crate) use source::{Limits, Source};
pub(crate) use thesis::read_thesis;
use words::Words;

/// Reads a problem: a structure, and any number of questions. It opens no file.
///
/// ```
/// assert!(dehn::parse("⟨a, b | ab = b²a⟩\n[a^9 b A^9, b] = 1").is_ok());
/// ```
pub fn parse(text: &str) -> Result<Problem, SyntaxError> {
    read(&Source::new("input", text, Limits::DEFAULT), &[])
}

/// Reads a problem in any format. Questions that are `asked` replace its own.
pub(crate) fn read(source: &Source, asked: &[String]) -> Parsed<Problem> {
    let plain = Plain::new(source, Backslash::Layout);
    let mut scanner = Scanner::new(&plain);
    if !scanner.next_line() {
        return Err(SyntaxError::plain(format_args!("{} holds no problem", source.name)));
    }
    let mut presented = Presented::read(&mut scanner)?;
    presented.words.symbolic = None;
    let questions =
        questions(scanner, asked, Backslash::Layout, |scanner| presented.question(scanner))?;
    presented.words.settle()?;
    Ok(Problem::new(presented.structure(), questions))
}

/// The questions that are `asked`, or if there are none, those in the rest of the text.
fn questions(
    rest: Scanner,
    asked: &[String],
    backslash: Backslash,
    mut line: impl FnMut(&mut Scanner) -> Parsed<Vec<Question>>,
) -> Parsed<Vec<Question>> {
    let mut questions = Vec::new();
    let mut read_all = |mut scanner: Scanner| {
        while scanner.next_line() {
            questions.extend(line(&mut scanner)?);
            scanner.end_line()?;
        }
        Ok(())
    };
    if asked.is_empty() {
        read_all(rest)?;
    }
    for text in asked {
        let source = Source::new("--ask", text, rest.plain.source.limits);
        let plain = Plain::new(&source, backslash);
        let mut scanner = Scanner::new(&plain);
        if !scanner.next_line() {
            return Err(scanner.expected("a question"));
        }
        read_all(scanner)?;
    }
    Ok(questions)
}

/// Reads a word in the generators of a group or monoid.
pub(crate) fn word(problem: &Problem, text: &str) -> Parsed<Expression> {
    let presentation =
        problem.presentation().ok_or_else(|| SyntaxError::plain("a theory has no words"))?;
    let mut words = Words::new(presentation.generators.clone(), problem.group().is_none());
    words.starred = true;
    let source = Source::new("word", text, Limits::DEFAULT);
    let plain = Plain::new(&source, Backslash::Layout);
    let mut scanner = Scanner::new(&plain);
    let word = words.word(&mut scanner)?;
    scanner.end()?;
    words.settle().map(|()| word)
}
