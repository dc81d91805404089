//! Statements that are not understood.
//!
//! Before the group has its relations, any such statement might change them, and is refused.
//! After that, one that names a new group or sets the group's name is refused. Any other is passed
//! over with a warning, and whatever it might have changed can no longer be used.

use super::dialect::Program;
use super::interpreter::Interpreter;
use super::skipping::{assigned, tokens};
use super::tree::{Fault, Span, Understood};
use crate::syntax::characters::is_among;
use crate::syntax::scope::Value;

const MAKERS: &str = "FreeGroup FreeMonoid FreeSemigroup free_group xfree_group vfree_group FpGroup quo quotient \
    FactorGroup FactorGroupFpGroupByRels AddRelation";

/// These give another form of the same group.
const ISOMORPHIC: &str = "SimplifiedFpGroup IsomorphismPermGroup IsomorphismSimplifiedFpGroup \
    Simplify ReduceGenerators simplified simplify_presentation as_permutation_group \
    Image Range";

/// These change a list, or a variable, and may give a value that is then printed.
const CHANGERS: &str =
    "Add Append Remove Unbind Read append extend insert remove pop clear exec eval";

impl Interpreter<'_> {
    fn mentions(&self, span: &Span, names: &str) -> bool {
        let text = &self.scanner.plain.text[span.clone()];
        tokens(text).any(|(_, token)| is_among(names, token))
    }

    fn makes_group(&self, span: &Span) -> bool {
        let text = &self.scanner.plain.text[span.clone()];
        self.mentions(span, MAKERS)
            || pairs(text).any(|(left, right)| match right {
                "/" => matches!(self.scope.variables.get(left), Some(Value::Group(_))),
                "<" => matches!(left, "Group" | "FPGroup" | "Monoid" | "Semigroup"),
                _ => false,
            })
    }

    /// SymPy lets a group's relators be changed in place.
    fn changes_relators(&self, span: &Span, assigned: &[&str]) -> bool {
        let is_relators = |name: &str| match self.scope.variables.get(name) {
            Some(Value::List(list)) => self.held.contains(list),
            _ => name == "relators",
        };
        let text = &self.scanner.plain.text[span.clone()];
        assigned.iter().any(|name| is_relators(name))
            || (self.mentions(span, CHANGERS) && tokens(text).any(|(_, name)| is_relators(name)))
    }

    /// Whether this can be printed without changing anything.
    pub(super) fn only_reports(&self, span: &Span) -> bool {
        !self.makes_group(span) && !self.mentions(span, CHANGERS)
    }

    /// Passes over a statement, in which the text at `place` is not understood, or refuses it.
    pub(super) fn pass_over(&mut self, span: &Span, place: Span, cause: &str) -> Understood<()> {
        self.spend(span, span.len())?;
        let text = &self.scanner.plain.text[span.clone()];
        let names = assigned(self.program, text);
        let sets_group = names.iter().any(|name| self.names_quotient(name));
        if !self.has_quotient
            || (!names.is_empty() && self.makes_group(span))
            || (sets_group && !keeps_group(text))
            || (self.program == Program::SymPy && self.changes_relators(span, &names))
        {
            let advice = "a script is read and never run, and this could change the group; \
                          list the relators, or print the group";
            return Err(Fault::Fatal(self.scanner.error(place, cause).with_help(advice)));
        }
        if self.program.is_algol() && names.is_empty() && self.typed_questions(span)? {
            return Ok(());
        }
        for (_, token) in tokens(text) {
            if let Some(Value::List(list)) = self.scope.variables.get(token) {
                self.scope.lists[list.0] = None;
            }
        }
        self.scope.variables.extend(names.iter().map(|name| (name.to_string(), Value::Unknown)));
        self.scanner.warn(place.start, format_args!("this statement is passed over: {cause}"));
        Ok(())
    }
}

/// Each token with the one after it.
fn pairs(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut tokens = tokens(text).map(|(_, token)| token).peekable();
    std::iter::from_fn(move || Some((tokens.next()?, *tokens.peek()?)))
}

/// Whether a statement calls something, and only what gives the same group again.
fn keeps_group(statement: &str) -> bool {
    let called: Vec<&str> =
        pairs(statement).filter(|(_, next)| *next == "(").map(|(name, _)| name).collect();
    // The image of an unnamed map could be anything.
    called.iter().all(|name| is_among(ISOMORPHIC, name))
        && called.last().is_some_and(|name| !matches!(*name, "Image" | "Range"))
}
