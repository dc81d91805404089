//! A proof that puts earlier theorems together, line by line, in Coq or in Lean.

use super::{Equation, ProofAssistant, Speller, TheoremStatement};
use crate::export::error::Result;
use itertools::Itertools;

pub(super) struct Script<'a> {
    /// With the names that the letters and the variables have within the proof.
    pub(super) speller: Speller<'a>,
    pub(super) lines: Vec<String>,
    generators: usize,
}

impl<'a> Script<'a> {
    /// States the theorem, and brings its letters and hypotheses into the context.
    pub(super) fn open(
        speller: &Speller<'a>,
        name: &str,
        statement: &TheoremStatement,
    ) -> Result<Self> {
        let mut lines = vec![speller.header(name, statement, true)?];
        let mut speller = speller.renamed(speller.names.clone());
        if speller.language == ProofAssistant::Coq {
            // A user's name could hide one that the proof needs.
            speller.names = (1..=speller.names.len()).map(|i| format!("x_{i}")).collect();
            for (i, (_, name)) in (1..).zip(&mut speller.variables) {
                *name = format!("n_{i}");
            }
            let variables = speller.variables.iter().map(|(_, name)| name);
            let hypotheses = statement.hypotheses(speller.language);
            let mut names =
                speller.names[..statement.generators].iter().chain(variables).chain(&hypotheses);
            lines.push(format!("intros G {}.", names.join(" ")));
        }
        Ok(Script { speller, lines, generators: statement.generators })
    }

    pub(super) fn have(&mut self, name: &str, (left, right): &Equation, proof: &str) {
        let equation = self.speller.equation(left, right);
        self.lines.push(match self.speller.language {
            ProofAssistant::Coq => format!("assert ({name} : {equation}) by exact {proof}."),
            ProofAssistant::Lean => format!("have {name} : {equation} := {proof}"),
        });
    }

    /// A theorem about the same generators and variables, of which this one is taken to be 0.
    pub(super) fn instance(
        &self,
        theorem: &str,
        zero: Option<&str>,
        hypotheses: &[String],
    ) -> String {
        let Speller { names, variables, .. } = &self.speller;
        let nought = "0".to_string();
        let numbers =
            variables.iter().map(|(own, name)| if zero == Some(own) { &nought } else { name });
        self.speller
            .applied(theorem, names[..self.generators].iter().chain(numbers).chain(hypotheses))
    }

    /// The whole theorem, which this term ends.
    pub(super) fn close(mut self, proof: &str) -> String {
        self.lines.push(format!("exact {proof}{}", self.speller.language.pick(".\nQed.", "")));
        self.lines.join("\n  ")
    }
}

impl Speller<'_> {
    /// A theorem of the file, applied to the group or monoid and to these arguments.
    pub(super) fn applied<'b>(
        &self,
        theorem: &str,
        arguments: impl IntoIterator<Item = &'b String>,
    ) -> String {
        let arguments = arguments.into_iter().map(|argument| format!(" {argument}")).join("");
        let group = self.language.pick(" G", "");
        self.allowance.text(arguments.len(), || format!("({theorem}{group}{arguments})"))
    }
}
