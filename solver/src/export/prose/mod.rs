//! Says why each answer is right, in a mathematician's words. There is a function for each kind of
//! proof, and none of them expands a proof that is too large to read.

mod chains;
mod document;
mod equations;
mod latex;
mod network;
mod order;
mod quotients;
mod systems;
mod terms;
mod trace;

use super::allowance::Allowance;
use super::brief;
use super::error::Result;
use super::subject::{AskedQuestion, ExportSubject};
use crate::added_law::AddedLaw;
use crate::algebra::Word;
use crate::alternatives::Alternatives;
use crate::footprint::HeapBytes;
use crate::syntax::symbolic::Original;
use crate::syntax::{show_expression, show_presentation};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Expression, Presentation, Question, Structure};
use document::{Document, PageRow, math, maths};
use network::{LeafSetting, generated};

/// An explanation about a group, monoid or semigroup, as it is being written.
struct ProseWriter<'a> {
    subject: &'a ExportSubject<'a>,
    /// The certificate's, or in a leaf of a network that leaf's group.
    structure: &'a Structure,
    presentation: &'a Presentation,
    leaf: Option<LeafSetting>,
    allowance: &'a Allowance,
    alternatives: &'a Alternatives,
    page: Document<'a>,
    /// How many equations and statements have a number.
    numbered: usize,
    /// How many steps the networks so far have taken.
    steps: usize,
    /// Whether the reader has been told how to read a chain.
    knows_chains: bool,
}

pub(super) fn explain<'a>(
    subject: &'a ExportSubject,
    alternatives: &'a Alternatives,
) -> Result<Document<'a>> {
    let Some(presentation) = subject.certificate.structure.presentation() else {
        let (symbols, axioms) = subject.certificate.structure.theory();
        return terms::explain(subject, symbols, axioms);
    };
    let allowance = &subject.allowance;
    let mut writer = ProseWriter {
        subject,
        structure: &subject.certificate.structure,
        presentation,
        leaf: None,
        allowance,
        alternatives,
        page: Document::new(false, allowance),
        numbered: presentation.relations.len(),
        steps: 0,
        knows_chains: false,
    };
    writer.introduce();
    for (argument, asked) in subject.proofs() {
        let outcome = allowance.share(|| writer.argue(argument, &asked));
        writer.page.excuse(outcome)?;
    }
    Ok(writer.page)
}

/// "Question 2", or just "Question" if there is only one.
fn question_name(subject: &ExportSubject, asked: AskedQuestion) -> String {
    if subject.theorems.len() == 1 {
        "Question".into()
    } else {
        format!("Question {}", asked.number + 1)
    }
}

/// A row for the law, and one for each premise. The laws of a premise follow it.
fn law_rows(law: &AddedLaw, label: &str, rows: &mut Vec<PageRow>) {
    let row = |label: &str, formula: &String, note| PageRow {
        label: label.into(),
        note,
        ..PageRow::plain(formula.clone())
    };
    rows.push(row(label, &law.relation, format!("by {}", law.title(|name| math(name)))));
    for (role, premise) in law.introduced() {
        rows.push(row(role, &premise.equation, String::new()));
        premise.laws.iter().for_each(|inner| law_rows(inner, "using", rows));
    }
}

impl ProseWriter<'_> {
    fn introduce(&mut self) {
        if let Some(original) = &self.subject.original {
            self.atoms(original);
        }
        self.page.say(format!(
            "In the {} {}:",
            self.kind(),
            math(show_presentation("", self.presentation))
        ));
    }

    fn atoms(&mut self, original: &Original) {
        let variables = maths(original.variables.iter(), ", ");
        self.page.say(format!(
            "The problem has symbolic exponents, and a yes holds for all natural numbers {variables}:"
        ));
        let text = original.without_laws().text();
        self.page.list(
            text.lines().map(|line| PageRow::plain(line.into())).collect::<Vec<_>>().into_iter(),
        );
        if !original.laws.is_empty() {
            self.page.say(
                "These relations are added. Each follows from premises whose certificates have \
                 been checked, and which assume only the relations before it.",
            );
            let mut rows = Vec::new();
            original.added_laws().iter().for_each(|law| law_rows(law, "", &mut rows));
            self.page.rows(rows);
        }
        self.page.say(
            "The certificate states it in these atoms. Each commutes with its base, and with the \
             other atoms of that base. A no for the atoms leaves the original question unknown.",
        );
        self.page.list(original.definitions().into_iter().map(PageRow::plain));
    }

    /// Tells a simpler argument for each question that has one, and then this one for the rest.
    fn argue(&mut self, argument: &Argument, all: &[AskedQuestion]) -> Result {
        let mut rest = Vec::new();
        for (place, &asked) in all.iter().enumerate() {
            if self.simpler(argument, asked)? {
                continue;
            }
            // A network tells each question by itself, so they can stay in order.
            if let Argument::Network(network) = argument {
                return self.network(network, &all[place..], Some(argument));
            }
            rest.push(asked);
        }
        if rest.is_empty() { Ok(()) } else { self.own_proof(argument, &rest) }
    }

    /// Tells a simpler argument than the certificate's, if there is one.
    fn simpler(&mut self, own: &Argument, asked: AskedQuestion) -> Result<bool> {
        self.page.proceed()?;
        match (asked.question, self.answer(asked).clone()) {
            (Question::Order, Answer::Order(n)) => self.small_order(&n, own, asked),
            (
                Question::Equal(..)
                | Question::Member(..)
                | Question::Conjugate(..)
                | Question::Isomorphic(_),
                Answer::No,
            )
            | (_, Answer::Infinite) => self.simple_refutation(own, asked),
            _ => Ok(false),
        }
    }

    /// Tells a simpler reason than the certificate's, if there is one.
    fn simple_refutation(&mut self, own: &Argument, asked: AskedQuestion) -> Result<bool> {
        let (question, answer) = (asked.question, self.answer(asked));
        let own = (own, asked.place);
        let Some(simpler) = self.alternatives.refutation(self.structure, question, answer, own)
        else {
            return Ok(false);
        };
        self.own_proof(&simpler, &[AskedQuestion { place: 0, ..asked }])?;
        self.page.say("This reason is simpler than the certificate's, and was checked too.");
        Ok(true)
    }

    /// Tells the argument as it is.
    fn own_proof(&mut self, argument: &Argument, asked: &[AskedQuestion]) -> Result {
        self.page.proceed()?;
        match argument {
            Argument::Facts(facts, conclusions) => {
                return self.derivation(facts, conclusions, asked);
            }
            Argument::Network(network) => return self.network(network, asked, None),
            _ => asked.iter().try_for_each(|asked| self.state(*asked))?,
        }
        self.revisit(asked[0])?;
        match argument {
            Argument::Action(action) => self.action(action, asked),
            Argument::Matrices(matrices) => self.matrices(matrices, asked),
            Argument::Trace(trace) => self.trace(trace, asked),
            Argument::Rewriting(system) => self.rewriting(system, asked),
            Argument::Cosets(enumeration) => self.cosets(enumeration, asked[0]),
            Argument::CayleyGraph(graph) => self.cayley_graph(graph, asked),
            Argument::Solution(values) => self.solution(values, asked[0]),
            Argument::Unsolvable(substitutions, obstruction) => self
                .each(asked, |writer, asked| writer.unsolvable(substitutions, obstruction, asked)),
            _ => Ok(()),
        }
    }

    /// Writes a part for each question, while there is room.
    fn each(
        &mut self,
        all: &[AskedQuestion],
        mut write: impl FnMut(&mut Self, AskedQuestion) -> Result,
    ) -> Result {
        let allowance = self.allowance;
        all.iter().try_for_each(|asked| {
            self.page.proceed()?;
            allowance.scope(|| write(self, *asked))
        })
    }

    fn answer(&self, asked: AskedQuestion) -> &Answer {
        self.leaf
            .as_ref()
            .map_or_else(|| &self.subject.theorems[asked.number].answer, |leaf| &leaf.answer)
    }

    /// Pays for a pass over the structure and this question.
    fn revisit(&self, asked: AskedQuestion) -> Result {
        match &self.leaf {
            Some(leaf) => self.allowance.spend(leaf.pass + asked.question.heap_bytes()),
            None => self.subject.revisit(asked.number),
        }
    }

    /// The heading with the question and its answer. A leaf has that of its step.
    fn state(&mut self, asked: AskedQuestion) -> Result {
        self.page.proceed()?;
        if self.leaf.is_some() {
            return Ok(());
        }
        let answer = match self.answer(asked) {
            Answer::Yes => "Yes".to_string(),
            Answer::No => "No".to_string(),
            Answer::Order(order) => brief::natural(order),
            Answer::Invariants(all) => network::invariants(all),
            answer => answer.to_string(),
        };
        let word = |word: &Expression| math(self.written(word));
        let subgroup = |all: &[Expression]| math(generated(&self.presentation.generators, all));
        let statement = match asked.question {
            Question::Order => format!("what is the order? It is {answer}."),
            Question::OrderAtLeast(least) => {
                format!("is the order at least {}? {answer}.", brief::integer(&least.0))
            }
            Question::Convergent => "are these rules a convergent system? Yes.".to_string(),
            Question::Exists(unknowns, left, right) => {
                let generators = &self.presentation.generators;
                let sides = [left, right].map(|side| show_expression(generators, unknowns, side));
                format!("has {} a solution? {answer}.", math(sides.join(" = ")))
            }
            Question::Index(all) => {
                format!("what is the index of {}? It is {answer}.", subgroup(all))
            }
            Question::ElementOrder(u) => {
                format!("what is the order of {}? It is {answer}.", word(u))
            }
            Question::SubgroupOrder(all) => {
                format!("what is the order of {}? It is {answer}.", subgroup(all))
            }
            Question::AbelianInvariants => {
                format!("what are the abelian invariants? They are {answer}.")
            }
            Question::Conjugate(u, v) => {
                format!("are {} and {} conjugate? {answer}.", word(u), word(v))
            }
            Question::SubgroupIsomorphic(all, other) => {
                let other = math(show_presentation("", other));
                format!("is {} isomorphic to {other}? {answer}.", subgroup(all))
            }
            Question::Isomorphic(other) => {
                format!("is it isomorphic to {}? {answer}.", math(show_presentation("", other)))
            }
            _ => format!("is {}? {answer}.", math(self.subject.question(asked.number))),
        };
        self.page.heading(question_name(self.subject, asked), statement);
        Ok(())
    }

    /// A word of the statement, as it was written.
    fn written(&self, word: &Expression) -> String {
        show_expression(&self.presentation.generators, &[], word)
    }

    fn is_group(&self) -> bool {
        matches!(self.structure, Structure::Group(_))
    }

    fn is_semigroup(&self) -> bool {
        matches!(self.structure, Structure::Semigroup(_))
    }

    fn kind(&self) -> &'static str {
        match self.structure {
            Structure::Group(_) => "group",
            Structure::Semigroup(_) => "semigroup",
            _ => "monoid",
        }
    }

    /// A word in the generators, as a formula inside a sentence.
    fn word(&self, word: &Word) -> String {
        math(brief::word(word, &self.presentation.generators))
    }
}
