//! Which of a script's groups the problem is about.

use super::dialect::Program;
use super::interpreter::{Asked, Interpreter};
use crate::footprint::HeapBytes;
use crate::syntax::presentation::Presented;
use crate::syntax::query::Query;
use crate::syntax::questions::{PRIME_POWERS, QUESTIONS};
use crate::syntax::scanner::Parsed;
use crate::syntax::scope::{Group, GroupId, Value};
use dehn_format::v2::{Op, Question};
use std::collections::BTreeSet;

impl Interpreter<'_> {
    /// The group, and the script's questions about it.
    pub(super) fn finish(mut self, replaced: bool) -> Parsed<(Presented, Vec<Query>)> {
        let subject = self.subject(replaced)?;
        if !self.has_quotient && self.has_unused_relators() {
            self.scanner.at = self.scanner.plain.text.len();
            let wanted = "the quotient by these relators, such as `G := F / rels;`";
            return Err(self.scanner.expected(wanted));
        }
        let compared = self.compared.iter().filter(|(group, _)| !replaced && *group == subject);
        let used: BTreeSet<GroupId> = compared.map(|(_, other)| *other).chain([subject]).collect();
        let ancestry: BTreeSet<GroupId> =
            used.into_iter().flat_map(|group| self.scope.ancestry(group)).collect();
        let mut groups = (0..self.scope.groups.len()).map(GroupId);
        if let Some(other) = groups.find(|group| !ancestry.contains(group)) {
            let line = self.scanner.line_number(self.scope.group(subject).place);
            let cause =
                format!("this group is passed over: the problem is about that of line {line}");
            self.scanner.warn(self.scope.group(other).place, cause);
        }
        let mut presented = self.free_reader(subject);
        let own = |group| Some(self.scope.group(group).quotient.as_ref()?.1.heap_bytes());
        let bytes = self.scope.ancestry(subject).filter_map(own).sum();
        self.scanner.meter().charge(bytes, bytes)?;
        presented.relations = self.scope.relations(subject);
        if !replaced {
            self.warn_of_prime_powers();
        }
        let mut questions = Vec::new();
        for Asked { place, question } in self.asked.into_iter().filter(|_| !replaced) {
            match question {
                Some((group, question)) if group == subject => questions.push(question),
                Some(_) => {
                    self.scanner.warn(place, "this is passed over: it is asked in another group")
                }
                None => {
                    self.scanner.warn(place, format_args!("dehn has no such question; {QUESTIONS}"))
                }
            }
        }
        self.scope.subject = Some(subject);
        presented.words.scope = self.scope;
        Ok((presented, questions))
    }

    /// Only Magma lists the invariant factors, as dehn does.
    pub(super) fn warn_of_prime_powers(&self) {
        for Asked { place, question } in
            self.asked.iter().filter(|_| self.program != Program::Magma)
        {
            if matches!(question, Some((_, Query::Plain(Question::AbelianInvariants)))) {
                self.scanner.warn(*place, PRIME_POWERS);
            }
        }
    }

    /// The one group that still has a name and is not just the free group behind another.
    /// If there is none, the last quotient; and if there are several, the one that is asked about.
    fn subject(&mut self, replaced: bool) -> Parsed<GroupId> {
        let scope = &self.scope;
        let parent = |group: &Group| Some(group.quotient.as_ref()?.0);
        let parents: BTreeSet<GroupId> = scope.groups.iter().filter_map(parent).collect();
        let is_means =
            |group: &GroupId| scope.group(*group).quotient.is_none() && parents.contains(group);
        let named = scope.variables.values().filter_map(|value| match value {
            Value::Group(group) if !is_means(group) => Some(*group),
            _ => None,
        });
        let mut candidates: BTreeSet<GroupId> = named.collect();
        if candidates.is_empty() {
            let all = (0..scope.groups.len()).map(GroupId);
            candidates = all.filter(|group| !parents.contains(group)).collect();
        }
        let asked_about = |counts: fn(&Query) -> bool| -> BTreeSet<GroupId> {
            let asked = self.asked.iter().filter_map(|asked| asked.question.as_ref());
            let groups = asked.filter(|(_, query)| counts(query)).map(|(group, _)| *group);
            groups.filter(|group| !replaced && !is_means(group)).collect()
        };
        // The first release knew only these questions, and its choice must stand.
        let first_asked = asked_about(|query| {
            matches!(
                query.plain(),
                Some(
                    Question::Equal(..)
                        | Question::Member(..)
                        | Question::Order
                        | Question::Convergent
                )
            )
        });
        let asked = if first_asked.is_empty() { asked_about(|_| true) } else { first_asked };
        if candidates.len() > 1 && asked.len() == 1 {
            candidates = asked;
        }
        let mut candidates = candidates.into_iter();
        let first = candidates
            .next()
            .ok_or_else(|| self.scanner.expected("a free group or a presentation"))?;
        let Some(second) = candidates.next() else { return Ok(first) };
        self.scanner.at = self.scope.group(second).place;
        let error = self.scanner.error_here("this makes a second group, and a problem has one");
        Err(error.with_help("keep only the lines that make the group to be asked about"))
    }

    /// Whether a list looks like relators, in a script that stops before it divides by them.
    fn has_unused_relators(&self) -> bool {
        let is_generator = |entry: &Value| match entry {
            Value::Element(element) => matches!(element.word[..], [Op::Letter(_)]),
            other => !matches!(other, Value::List(_) | Value::Equation(_)),
        };
        let is_relators = |value: &Value| match value {
            Value::List(list) => self
                .scope
                .list(*list)
                .is_some_and(|list| list.is_empty() || !list.iter().all(is_generator)),
            _ => false,
        };
        let values = || self.scope.variables.values();
        values().any(is_relators) && !values().any(|value| matches!(value, Value::Subgroup(..)))
    }
}
