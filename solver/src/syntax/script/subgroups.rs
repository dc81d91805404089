//! A script's questions about subgroups, elements and pairs of groups.

use super::dialect::Program;
use super::functions::Function;
use super::interpreter::Interpreter;
use super::tree::Span;
use crate::footprint::HeapBytes;
use crate::syntax::query::{Property, Query};
use crate::syntax::scope::{Element, GroupId, ListId, Value};
use dehn_format::v2::{Expression, Presentation, Question};

impl Interpreter<'_> {
    /// What a call asks, and of which group, if dehn has that question.
    pub(super) fn query(
        &mut self,
        span: &Span,
        function: Function,
        values: &[Value],
    ) -> Option<(GroupId, Query)> {
        use {Function::*, Value::Group, Value::List, Value::Subgroup};
        let scanner = self.scanner;
        let several = |property| Query::several(property, &scanner, span.clone());
        let (group, query) = match (function, values) {
            (IsAbelian, [Group(group)]) => return Some((*group, several(Property::Abelian))),
            (IsNormal, [Group(group), Subgroup(of, list)] | [Subgroup(of, list), Group(group)])
                if of == group =>
            {
                (*group, several(Property::Normal(self.words(span, *group, *list)?)))
            }
            (IsNormal, [Subgroup(group, list)]) if self.program.is_python() => {
                (*group, several(Property::Normal(self.words(span, *group, *list)?)))
            }
            (Index, [Group(group), Subgroup(of, list)]) if of == group => {
                (*group, Query::Plain(Question::Index(self.words(span, *group, *list)?)))
            }
            (Index, [Group(group), List(list)]) if self.program == Program::SymPy => {
                (*group, Query::Plain(Question::Index(self.words(span, *group, *list)?)))
            }
            (Order, [Subgroup(group, list)]) => {
                (*group, Query::Plain(Question::SubgroupOrder(self.words(span, *group, *list)?)))
            }
            (Order, [Value::Element(Element { group, word })]) => {
                (*group, Query::Plain(Question::ElementOrder(word.clone())))
            }
            (AbelianInvariants, [Group(group)]) => {
                (*group, Query::Plain(Question::AbelianInvariants))
            }
            (IsConjugate, [Group(group), left, right]) => {
                let (left, right) = (self.word(*group, left)?, self.word(*group, right)?);
                (*group, Query::Plain(Question::Conjugate(left, right)))
            }
            (IsIsomorphic, [Group(group), Group(other)]) => {
                let presentation = self.presentation(span, *other)?;
                self.compared.push((*group, *other));
                (*group, Query::Plain(Question::Isomorphic(presentation)))
            }
            _ => return None,
        };
        self.scope.group(group).kind.has_inverses().then_some((group, query))
    }

    /// Whether a word of the owner is an element of the group. SymPy's quotients have no words of
    /// their own, and a question that is asked of a script takes any word in its group.
    pub(super) fn is_element(&self, owner: GroupId, group: GroupId) -> bool {
        owner == group || self.scope.subject.is_some() || self.program == Program::SymPy
    }

    fn word(&self, group: GroupId, value: &Value) -> Option<Expression> {
        let Value::Element(element) = value else { return None };
        let is_spelt_alike = self.scope.group(element.group).free == self.scope.group(group).free;
        (is_spelt_alike && self.is_element(element.group, group)).then(|| element.word.clone())
    }

    fn words(&mut self, span: &Span, group: GroupId, list: ListId) -> Option<Vec<Expression>> {
        let entries = self.entries(span, &Value::List(list)).ok()?;
        entries.iter().map(|entry| self.word(group, entry)).collect()
    }

    fn presentation(&mut self, span: &Span, group: GroupId) -> Option<Presentation> {
        let relations = self.scope.relations(group);
        let bytes = relations.heap_bytes() + size_of_val(self.scope.names(group));
        self.allot(span, bytes / 32, bytes).ok()?;
        let mut presented = self.free_reader(group);
        presented.relations = relations;
        presented.words.kind.has_inverses().then(|| presented.presentation())
    }
}
