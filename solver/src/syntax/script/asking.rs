//! The questions that a script itself asks, such as `Size(G)`.

use super::dialect::Program;
use super::functions::Function;
use super::interpreter::{Asked, Interpreter, Nodes};
use super::tree::{Fault, NodeId, Span, Understood};
use crate::syntax::query::Query;
use crate::syntax::relation::links;
use crate::syntax::scope::{Element, GroupId, Value};
use dehn_format::v2::{Op, Question};

impl Interpreter<'_> {
    /// Notes a question. Only running the script would give its answer a value.
    fn note(&mut self, span: &Span, question: Option<(GroupId, Query)>) -> Value {
        // The meter keeps a stop, which the next charge meets.
        self.scanner.meter().charge(0, size_of::<Asked>()).ok();
        self.asked.push(Asked { place: span.start, question });
        Value::Unknown
    }

    pub(super) fn ask(
        &mut self,
        span: &Span,
        function: Function,
        mut values: Vec<Value>,
    ) -> Understood<Value> {
        match (function, &values[..]) {
            (Function::Order, [Value::Group(group)]) => {
                Ok(self.note(span, Some((*group, Query::Plain(Question::Order)))))
            }
            (Function::Order, [Value::List(_)]) if self.program == Program::Gap => {
                self.apply(span, Function::Length, values)
            }
            (Function::IsIdentity, [Value::Element(element)]) => {
                let one = Element { group: element.group, word: vec![Op::Product(0)] };
                values.push(Value::Element(one));
                self.ask_equal(span, None, values)
            }
            (Function::AreEqual, [Value::Group(group), _, _]) => {
                self.ask_equal(span, Some(*group), values.split_off(1))
            }
            _ => {
                let query = self.query(span, function, &values);
                Ok(self.note(span, query))
            }
        }
    }

    /// Whether words are equal in this group, or else in the one that they are words of.
    fn ask_equal(
        &mut self,
        span: &Span,
        group: Option<GroupId>,
        sides: Vec<Value>,
    ) -> Understood<Value> {
        let owner = |side: &Value| match side {
            Value::Element(element) => Some(element.group),
            _ => None,
        };
        let Some(group) = group.or(sides.iter().filter_map(owner).max()) else {
            return Ok(self.note(span, None));
        };
        let sides = sides.into_iter().map(|side| self.word_in(span, group, side));
        for (left, right) in links(sides.collect::<Understood<_>>()?) {
            self.note(span, Some((group, Query::Plain(Question::Equal(left, right)))));
        }
        Ok(Value::Unknown)
    }

    pub(super) fn ask_member(
        &mut self,
        span: &Span,
        element: Value,
        of: &Value,
    ) -> Understood<Value> {
        let (Value::Element(Element { group: owner, .. }), Value::Subgroup(group, generators)) =
            (&element, of)
        else {
            return Ok(self.note(span, None));
        };
        // A word of another group is in no subgroup of this one, whatever its letters.
        if !self.is_element(*owner, *group) {
            return Ok(self.note(span, None));
        }
        self.entries(span, &Value::List(*generators))?;
        let question =
            Question::Member(self.word_in(span, *group, element)?, self.scope.words(*generators));
        Ok(self.note(span, Some((*group, Query::Plain(question)))))
    }

    /// To show an equation is to ask it.
    pub(super) fn show(&mut self, span: &Span, value: Value) -> Understood<()> {
        if let Value::Equation(sides) = value {
            let sides = self.entries(span, &Value::List(sides))?;
            self.ask_equal(span, None, sides)?;
        }
        Ok(())
    }

    /// Printing changes nothing, so what is printed need not all be understood.
    pub(super) fn print(&mut self, nodes: Nodes, arguments: &[NodeId]) -> Understood<Value> {
        for argument in arguments {
            let span = &nodes[argument.0].span;
            let asked = self.asked.len();
            match self.value(nodes, *argument).and_then(|value| self.show(span, value)) {
                Err(Fault::Unclear(_, cause)) if self.only_reports(span) => {
                    self.asked.truncate(asked);
                    self.scanner.warn(span.start, format_args!("this is passed over: {cause}"));
                }
                other => other?,
            }
        }
        Ok(Value::Unknown)
    }
}
