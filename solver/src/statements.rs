//! A problem as the checker prints it, for the `statement` field of JSON output.

use crate::Problem;
use crate::budget::Grant;
use dehn_check::Limits;
use dehn_format::v2::{Question, Structure};

/// A problem as the checker prints it, which is the `statement` of JSON output.
///
/// The structure is printed once, however many questions there are.
#[derive(Clone, Debug)]
pub struct Statements {
    heading: String,
    questions: Vec<String>,
    is_theory: bool,
}

impl Statements {
    pub(crate) fn new(structure: &Structure, questions: &[Question], limits: Limits) -> Self {
        let parts = dehn_check::v2::statement_parts(structure, questions, limits);
        let (heading, questions) = parts.unwrap_or_else(|error| {
            (format!("(not shown: {error})"), vec![String::new(); questions.len()])
        });
        Statements { heading, questions, is_theory: matches!(structure, Structure::Theory(..)) }
    }

    /// Prints the structure and every question.
    pub fn of(problem: &Problem) -> Self {
        Statements::new(&problem.structure, &problem.questions, Limits::default())
    }

    /// The same, but what would pass the call's memory is not shown.
    pub(crate) fn within(problem: &Problem, grant: &Grant) -> Self {
        let mut limits = grant.limits();
        limits.memory = limits.memory.min(grant.memory());
        Statements::new(&problem.structure, &problem.questions, limits)
    }

    /// With each question of several parts in place of those parts.
    pub(crate) fn summarised(mut self, problem: &Problem) -> Self {
        let lines = std::mem::take(&mut self.questions).into_iter().enumerate();
        let mut composites = problem.composites.iter().peekable();
        for (number, line) in lines {
            match composites.next_if(|composite| composite.parts.start == number) {
                Some(composite) => self.questions.push(composite.text.clone()),
                None if problem.siblings(number).is_empty() => self.questions.push(line),
                None => {}
            }
        }
        self
    }

    /// The structure, with this question if there is one. It panics if there is no such question.
    pub fn with(&self, question: Option<usize>) -> String {
        self.followed_by(question.map_or("", |number| &self.questions[number]))
    }

    /// The structure, with all the questions.
    pub fn whole(&self) -> String {
        // Unless they are marked off, the goals of several questions read as those of one.
        let is_marked = self.is_theory && self.questions.len() > 1;
        let lines = (1..).zip(&self.questions).map(|(number, question)| match is_marked {
            true => format!("% question {number}\n{question}\n"),
            false => format!("{question}\n"),
        });
        self.followed_by(&lines.collect::<String>())
    }

    fn followed_by(&self, lines: &str) -> String {
        [&self.heading, lines].concat().trim_end().to_string()
    }
}
