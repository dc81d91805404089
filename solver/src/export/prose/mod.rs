//! Says why each answer is right, in a mathematician's words. There is a function for each kind of
//! proof, and none of them expands a proof that is too large to read.

mod chains;
mod document;
mod equations;
mod quotients;
mod systems;
mod terms;
mod trace;

use super::{Asked, Subject, join};
use crate::algebra::{Word, show};
use crate::budget::Stop;
use crate::syntax::symbolic::{Original, Tree};
use dehn_format::{Argument, Presentation, Question, Structure};
use document::{Document, Row, math};

/// An explanation about a group or monoid, as it is being written.
struct Writer<'a> {
    subject: &'a Subject,
    presentation: &'a Presentation,
    page: Document,
    /// How many equations and statements have a number.
    numbered: usize,
    /// Whether the reader has been told how to read a chain.
    knows_chains: bool,
}

pub(super) fn explain(subject: &Subject) -> Document {
    let presentation = match &subject.certificate.structure {
        Structure::Group(presentation) | Structure::Monoid(presentation) => presentation,
        Structure::Theory(symbols, axioms) => return terms::explain(subject, symbols, axioms),
    };
    let (page, numbered) = (Document::new(false), presentation.relations.len());
    let mut writer = Writer { subject, presentation, page, numbered, knows_chains: false };
    writer.introduce();
    for (argument, asked) in subject.proofs() {
        if let Err(stop) = writer.argue(argument, &asked) {
            writer.page.say(format!("The rest is not shown, because {stop}."));
        }
    }
    writer.page
}

/// "Question 2", or just "Question" if there is only one.
fn question_name(subject: &Subject, asked: Asked) -> String {
    if subject.theorems.len() == 1 {
        "Question".into()
    } else {
        format!("Question {}", asked.number + 1)
    }
}

impl Writer<'_> {
    fn introduce(&mut self) {
        let line = self.subject.theorems[0].statement.lines().next().unwrap_or_default();
        let (kind, presentation) = line.split_once(' ').unwrap_or_default();
        if let Some(original) = &self.subject.original {
            self.atoms(original);
        }
        self.page.say(format!("In the {kind} {}:", math(presentation)));
    }

    fn atoms(&mut self, original: &Original) {
        let variables = join(original.variables.iter().map(math), ", ");
        self.page.say(format!(
            "The problem has symbolic exponents, and a yes holds for all natural numbers {variables}:"
        ));
        let text = original.text();
        self.page
            .list(text.lines().map(|line| Row::plain(line.into())).collect::<Vec<_>>().into_iter());
        self.page.say(
            "The certificate states it in these atoms. Each commutes with its base, and with the \
             other atoms of that base. A no for the atoms leaves the original question unknown.",
        );
        self.page.list(original.atoms.iter().map(|atom| {
            let power = Tree::Power(Box::new(atom.base.clone()), atom.exponent.clone());
            Row::plain(format!("{} = {}", atom.name, power.show(&original.generators)))
        }));
    }

    fn argue(&mut self, argument: &Argument, asked: &[Asked]) -> Result<(), Stop> {
        if let Argument::Facts(derivation, conclusions) = argument {
            return self.derivation(derivation, conclusions, asked);
        }
        asked.iter().for_each(|asked| self.state(*asked));
        match argument {
            Argument::Action(action) => self.action(action, asked),
            Argument::Matrices(matrices) => self.matrices(matrices, asked),
            Argument::Trace(trace) => self.trace(trace, asked),
            Argument::Rewriting(system) => self.rewriting(system, asked),
            Argument::Cosets(enumeration) => self.cosets(enumeration, asked[0]),
            Argument::Solution(values) => self.solution(values, asked[0]),
            Argument::Unsolvable(substitutions, obstruction) => asked
                .iter()
                .try_for_each(|asked| self.unsolvable(substitutions, obstruction, *asked)),
            _ => Ok(()),
        }
    }

    /// The heading with the question and its answer.
    fn state(&mut self, asked: Asked) {
        let written = self.subject.question(asked.number);
        let answer = &self.subject.theorems[asked.number].answer;
        let statement = match asked.question {
            Question::Order => format!("what is the order? It is {answer}."),
            Question::Convergent => "are these rules a convergent system? Yes.".to_string(),
            _ => {
                let answer = if *answer == dehn_check::Answer::Yes { "Yes" } else { "No" };
                match written.split_once(": ") {
                    Some((_, equation)) => format!("has {} a solution? {answer}.", math(equation)),
                    None => format!("is {}? {answer}.", math(written)),
                }
            }
        };
        self.page.heading(question_name(self.subject, asked), statement);
    }

    fn kind(&self) -> &'static str {
        if self.subject.is_group() { "group" } else { "monoid" }
    }

    /// A word in the generators, as a formula inside a sentence.
    fn word(&self, word: &Word) -> String {
        math(show(word, &self.presentation.generators))
    }
}
