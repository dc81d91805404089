mod imports;
mod symbolic;
mod theories;
mod words;

use super::{Limits, Source, read};
use crate::Problem;

#[track_caller]
fn problem(text: &str) -> Problem {
    super::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

/// Each question with its structure, as the checker prints it.
fn statements(problem: &Problem) -> Vec<String> {
    let print = |question| dehn_check::statement(&problem.structure, question, Default::default());
    problem.questions.iter().map(|question| print(question).unwrap()).collect()
}

#[track_caller]
fn understood(text: &str, question: &str) -> String {
    let asked = [question.to_string()];
    let problem = read(&Source::new("input", text, Limits::DEFAULT), &asked);
    statements(&problem.unwrap_or_else(|error| panic!("{error}"))).join("\n\n")
}

#[track_caller]
fn refuses(text: &str, cause: &str) {
    let message = super::parse(text).expect_err(cause).to_string();
    assert!(message.contains(cause), "{message}");
    assert!(message.len() < 1000 && message.chars().all(|c| c == '\n' || !c.is_control()));
}
