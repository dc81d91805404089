//! What a completion gives.

use super::orders::ChosenOrder;
use crate::certified::Certified;
use crate::engines::terms::RuleOrigin;
use crate::error::{Error, Unknown};
use serde::{Serialize, Serializer};
use std::fmt::{self, Display};

/// The result of a completion. It serialises as the line of `dehn complete --json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RewritingSystem {
    /// How the completion ended.
    #[serde(flatten)]
    pub outcome: CompletionOutcome,
    /// Each rewrites its left side to its right. At a limit these are only the shortest so far.
    pub rules: Vec<PrintedEquation>,
    /// For a theory, the equations that the order cannot orient.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equations: Option<Vec<PrintedEquation>>,
    /// The axioms that were added to a theory, one for each new operator.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub new_axioms: Vec<PrintedEquation>,
    /// There is none if a limit came before any order was tried.
    #[serde(flatten)]
    pub order: Option<ChosenOrder>,
    /// There is one just when the outcome is `Complete` or `Degenerate`.
    #[serde(skip)]
    pub certificate: Option<Certified>,
}

/// How a completion ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionOutcome {
    /// The rules are reduced and convergent.
    Complete,
    /// A variable equals a term without it, so all terms are equal.
    Degenerate,
    /// Only equations that the order cannot orient are left.
    Unorientable,
    /// It was stopped, in the search or in the check.
    Limit(Unknown),
}

impl Display for CompletionOutcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            CompletionOutcome::Complete => "complete",
            CompletionOutcome::Degenerate => "degenerate",
            CompletionOutcome::Unorientable => "unorientable",
            CompletionOutcome::Limit(_) => "limit",
        })
    }
}

impl Serialize for CompletionOutcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = vec![("outcome", self.to_string())];
        if let CompletionOutcome::Limit(unknown) = self {
            fields.push(("reason", unknown.reason.clone()));
        }
        serializer.collect_map(fields)
    }
}

impl RewritingSystem {
    /// How many rules, and how many equations, an unfinished completion gives at most.
    pub(super) const MAX_UNFINISHED: usize = 200;

    /// Takes the result of the check. Rules that it has not accepted are not complete.
    pub(super) fn with_check(mut self, checked: Result<Certified, Error>) -> Result<Self, Error> {
        match checked {
            Ok(certificate) => self.certificate = Some(certificate),
            Err(Error::Unknown(unknown)) => {
                self.outcome = CompletionOutcome::Limit(unknown);
                self.rules.sort_by_key(|rule| (rule.left.len(), rule.right.len()));
                self.rules.truncate(Self::MAX_UNFINISHED);
            }
            Err(error) => return Err(error),
        }
        Ok(self)
    }
}

/// Two words or terms, in the notation of problem files.
///
/// It serialises as a pair. Terms are then in prefix notation, with variables `X0`, `X1`, ….
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrintedEquation {
    /// In a rule, the greater side.
    pub left: String,
    /// The other side.
    pub right: String,
    pub(super) prefix: Option<[String; 2]>,
}

impl Display for PrintedEquation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} = {}", self.left, self.right)
    }
}

impl Serialize for PrintedEquation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.prefix {
            Some(sides) => sides.serialize(serializer),
            None => [&self.left, &self.right].serialize(serializer),
        }
    }
}

/// What a traced completion tells as it goes. None of it has been checked yet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionStep {
    /// A new rule, after its number, which counts from 1.
    Rule(u32, PrintedEquation, RuleOrigin),
    /// An equation that cannot be oriented yet.
    PutOff(PrintedEquation, RuleOrigin),
    /// The completion starts again, with this axiom for a new operator.
    NewOperator(PrintedEquation),
}

impl Display for CompletionStep {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            CompletionStep::Rule(number, PrintedEquation { left, right, .. }, origin) => {
                write!(f, "{number}. {left} -> {right}  ({origin})")
            }
            CompletionStep::PutOff(equation, origin) => write!(f, "put off {equation}  ({origin})"),
            CompletionStep::NewOperator(axiom) => {
                write!(f, "starting again with the axiom {axiom}")
            }
        }
    }
}

/// Words or terms with their normal forms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReducedWords {
    /// One for each word that was given.
    pub forms: Vec<NormalForm>,
    /// The order in which each form is the least of its class.
    pub order: ChosenOrder,
    /// The axioms that were added to a theory, one for each new operator.
    pub new_axioms: Vec<PrintedEquation>,
    /// Other readings of the words.
    pub warnings: Vec<String>,
    /// First that the system is convergent, and then that each word equals its form. With an
    /// automatic structure, first those equalities, and then that different forms are not equal.
    pub certificate: Certified,
    /// Whether the forms come from an automatic structure. Then the certificate does not show that
    /// each is the least of its class.
    pub is_automatic: bool,
}

/// A word or term, and what it reduces to.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NormalForm {
    /// As it was given.
    pub word: String,
    /// In the notation of problem files.
    pub normal_form: String,
}

/// One normal form with its order. It serialises as a line of `dehn reduce --json`.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct NormalFormReport<'a> {
    #[serde(flatten)]
    form: &'a NormalForm,
    #[serde(flatten)]
    order: &'a ChosenOrder,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    new_axioms: &'a [PrintedEquation],
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    automatic: bool,
}

impl ReducedWords {
    /// A report for each word.
    pub fn reports(&self) -> impl Iterator<Item = NormalFormReport<'_>> {
        let ReducedWords { forms, order, new_axioms, .. } = self;
        forms.iter().map(move |form| NormalFormReport {
            form,
            order,
            new_axioms,
            automatic: self.is_automatic,
        })
    }
}

pub(super) fn no_normal_forms(why: impl Into<Unknown>) -> Error {
    let why: Unknown = why.into();
    why.reworded(format_args!("no normal forms were found: {why}")).into()
}
