mod imports;
mod markup;
mod parts;
mod questions;
mod scripts;
mod symbolic;
mod theories;
mod words;

use super::{InputLimits, SourceText, read};
use crate::Problem;

#[track_caller]
fn problem(text: &str) -> Problem {
    super::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

/// Each question with its structure, as the checker prints it.
fn statements(problem: &Problem) -> Vec<String> {
    let print =
        |question| dehn_check::v2::statement(&problem.structure, question, Default::default());
    problem.questions.iter().map(|question| print(question).unwrap()).collect()
}

fn source(text: &str) -> SourceText {
    SourceText::new("input", text, InputLimits::DEFAULT)
}

fn asking(text: &str, question: &str) -> Result<Problem, String> {
    read(&source(text), &[source(question)]).map_err(|error| error.to_string())
}

/// The statements, of a text that may have warnings.
#[track_caller]
fn understood(text: &str, question: &str) -> String {
    statements(&asking(text, question).unwrap_or_else(|error| panic!("{error}"))).join("\n\n")
}

/// The text is read as this structure, with no warning.
#[track_caller]
fn means(text: &str, structure: &str) {
    assert_eq!(understood(text, "order"), format!("{structure}\norder"), "{text}");
    assert_eq!(asking(text, "order").unwrap().warnings, [""; 0], "{text}");
}

/// The text is read as this structure, and a warning names the other reading.
#[track_caller]
fn warns(text: &str, structure: &str, reading: &str) {
    assert_eq!(understood(text, "order"), format!("{structure}\norder"), "{text}");
    let warnings = asking(text, "order").unwrap().warnings;
    assert!(warnings.iter().any(|warning| warning.contains(reading)), "{text}: {warnings:?}");
}

/// Unlike `refuses`, with a question that replaces the text's own.
#[track_caller]
fn refuses_asking(text: &str, question: &str, cause: &str) {
    let message = asking(text, question).expect_err(text);
    assert!(message.contains(cause), "{message}");
}

#[track_caller]
fn refuses(text: &str, cause: &str) {
    let message = super::parse(text).expect_err(cause).to_string();
    assert!(message.contains(cause), "{message}");
    assert!(message.len() < 1000 && message.chars().all(|c| c == '\n' || !c.is_control()));
}
