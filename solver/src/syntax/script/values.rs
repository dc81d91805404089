//! The values of expressions: variables, lists, and what is picked out of them.

use super::dialect::Program;
use super::interpreter::{Interpreter, Nodes};
use super::tree::{Form, Infix, NodeId, Span, Understood, unclear};
use crate::stack::with_stack;
use crate::syntax::error::clip;
use crate::syntax::scope::{Element, GroupId, Value};
use dehn_format::v2::Op;
use num_traits::{Signed, ToPrimitive};

impl Interpreter<'_> {
    pub(super) fn value(&mut self, nodes: Nodes, node: NodeId) -> Understood<Value> {
        self.spend(&nodes[node.0].span, 1)?;
        with_stack(|| self.evaluate(nodes, node))
    }

    pub(super) fn items(&mut self, nodes: Nodes, items: &[NodeId]) -> Understood<Vec<Value>> {
        let mut values = Vec::new();
        for item in items {
            // `[x^2 for x in list]` stands for all of its values.
            match nodes[item.0].form {
                Form::Each { name, list, body } if items.len() == 1 => {
                    let list = self.value(nodes, list)?;
                    return self.each(nodes, name, &list, body);
                }
                _ => values.push(self.item(nodes, *item)?),
            }
        }
        Ok(values)
    }

    fn evaluate(&mut self, nodes: Nodes, node: NodeId) -> Understood<Value> {
        let span = &nodes[node.0].span;
        match &nodes[node.0].form {
            Form::Number(number) => self.copy(span, Value::Number(number.clone())),
            Form::Text(text) => self.copy(span, Value::Text(text.to_string())),
            Form::Name(name) => self.variable(span, name),
            Form::Tuple(items) if self.program == Program::Magma => {
                let entries = self.items(nodes, items)?;
                self.commutator(span, entries)
            }
            Form::Tuple(_) if self.program == Program::Gap => {
                unclear(span, "in GAP, round brackets with commas are a permutation")
            }
            Form::List(items) | Form::Tuple(items) => {
                let entries = self.items(nodes, items)?;
                Ok(Value::List(self.new_list(entries)))
            }
            Form::Each { .. } => {
                let entries = self.items(nodes, &[node])?;
                Ok(Value::List(self.new_list(entries)))
            }
            Form::Range(first, second, last) => {
                let first = self.integer(nodes, *first)?;
                let last = self.integer(nodes, *last)?;
                let second = second.map(|second| self.integer(nodes, second)).transpose()?;
                let step = second.map_or(1, |second| second - first);
                self.range(span, first, last + step.signum(), step)
            }
            Form::Call(function, arguments) => self.call(nodes, span, *function, arguments),
            Form::Constructor { name, head, items } => {
                self.construct(nodes, span, name, head, items)
            }
            Form::Field(of, field) => self.field(nodes, span, *of, *field),
            Form::Index(of, index) => {
                let of = self.value(nodes, *of)?;
                let index = self.value(nodes, *index)?;
                self.index(span, &of, &index)
            }
            Form::Prefix(prefix, operand) => {
                let operand = self.value(nodes, *operand)?;
                self.prefix(span, *prefix, operand)
            }
            Form::Chain(first, others) => {
                let first = self.value(nodes, *first)?;
                let is_group = matches!(first, Value::Group(_));
                let operand = |(infix, node): &(Infix, NodeId)| match &nodes[node.0].form {
                    // Whatever the language, `F / (r, s)` can only mean a list of relators.
                    Form::Tuple(items) if is_group => {
                        let entries = self.items(nodes, items)?;
                        Ok((*infix, Value::List(self.new_list(entries))))
                    }
                    _ => Ok((*infix, self.value(nodes, *node)?)),
                };
                let others = others.iter().map(operand).collect::<Understood<_>>()?;
                self.chain(span, first, others)
            }
            Form::Power(base, exponent) => {
                let base = self.value(nodes, *base)?;
                let exponent = self.value(nodes, *exponent)?;
                self.power(span, base, exponent)
            }
            Form::Equation(sides) => {
                let sides = sides.iter().map(|side| self.value(nodes, *side));
                let sides = sides.collect::<Understood<_>>()?;
                Ok(Value::Equation(self.new_list(sides)))
            }
            Form::Member(element, subgroup) => {
                let element = self.value(nodes, *element)?;
                let subgroup = self.value(nodes, *subgroup)?;
                self.ask_member(span, element, &subgroup)
            }
            Form::Foreign(fault) => Err(fault.clone()),
            Form::Lambda(..) | Form::Function(_) | Form::Keyword(..) => {
                unclear(span, "this is not understood here")
            }
        }
    }

    pub(super) fn variable(&mut self, span: &Span, name: &str) -> Understood<Value> {
        if let Some(value) = self.scope.variables.get(name) {
            return self.copy(span, value.clone());
        }
        let Some(generator) = self.generator_named(span, name)? else {
            return unclear(span, format_args!("`{}` has no value", clip(name)));
        };
        // Where a question is asked of a script, its generators need no variables.
        if self.scope.subject.is_none() {
            let program = self.program.name();
            let cause =
                format!("{program} has no variable for this name; it is read as the generator");
            self.scanner.warn(span.start, cause);
        }
        Ok(Value::Element(generator))
    }

    /// The generator of this name, in the group that was made last.
    pub(super) fn generator_named(
        &mut self,
        span: &Span,
        name: &str,
    ) -> Understood<Option<Element>> {
        let Some(group) = self.latest_group() else { return Ok(None) };
        let letter = self.typed_reader(span, group)?.words.alphabet.whole(name);
        let letter = letter.filter(|signed| !signed.inverse);
        Ok(letter.map(|signed| Element { group, word: vec![Op::Letter(signed.letter)] }))
    }

    pub(super) fn latest_group(&self) -> Option<GroupId> {
        self.scope.subject.or(self.scope.groups.len().checked_sub(1).map(GroupId))
    }

    /// The body's value for each entry of the list. The name is the entry only meanwhile.
    pub(super) fn each(
        &mut self,
        nodes: Nodes,
        name: &str,
        list: &Value,
        body: NodeId,
    ) -> Understood<Vec<Value>> {
        let entries = self.entries(&nodes[body.0].span, list)?;
        let hidden = self.scope.variables.remove_entry(name);
        let value = |entry| {
            self.scope.variables.insert(name.to_string(), entry);
            self.value(nodes, body)
        };
        let values = entries.into_iter().map(value).collect();
        self.scope.variables.remove(name);
        self.scope.variables.extend(hidden);
        values
    }

    fn integer(&mut self, nodes: Nodes, node: NodeId) -> Understood<i64> {
        small(&nodes[node.0].span, &self.value(nodes, node)?)
    }

    /// The numbers from the first, up to but not including the end.
    pub(super) fn range(
        &mut self,
        span: &Span,
        first: i64,
        end: i64,
        step: i64,
    ) -> Understood<Value> {
        if step == 0 {
            return unclear(span, "a range cannot have a step of 0");
        }
        let count = num_integer::div_ceil(end - first, step).max(0);
        self.allot(span, count as usize, count as usize * size_of::<Value>())?;
        let numbers = (0..count).map(|n| Value::Number((first + n * step).into())).collect();
        Ok(Value::List(self.new_list(numbers)))
    }

    /// `G.1`, GAP's `G.a` and `G.(i)`, Magma's `G.i`, or SymPy's `G.generators`.
    fn field(&mut self, nodes: Nodes, span: &Span, of: NodeId, field: NodeId) -> Understood<Value> {
        let of = self.value(nodes, of)?;
        let is_bracketed = self.scanner.plain.text[span.clone()].ends_with(')');
        if let Form::Name(name) = nodes[field.0].form {
            if let Some(property) = self.program.property(name) {
                return self.apply(span, property, vec![of]);
            }
            if let (Program::Gap, Value::Group(group), false) = (self.program, &of, is_bracketed) {
                self.spend(span, self.scope.names(*group).len() / 64)?;
                let number = self.scope.names(*group).iter().position(|other| other == name);
                return self.generator(
                    span,
                    &of,
                    &Value::Number(number.map_or(0, |n| n + 1).into()),
                );
            }
        }
        let is_number = matches!(nodes[field.0].form, Form::Number(_));
        if !(self.program.is_algol() || (self.program == Program::Sage && is_number)) {
            return unclear(span, format_args!("`{}` is not understood", self.quote(span)));
        }
        let number = self.value(nodes, field)?;
        self.generator(span, &of, &number)
    }

    pub(super) fn generator(
        &mut self,
        span: &Span,
        of: &Value,
        number: &Value,
    ) -> Understood<Value> {
        let number = usize::try_from(small(span, number)?).unwrap_or(usize::MAX);
        let generator = match of {
            Value::Group(group) => self.scope.generator(*group, number),
            _ => return unclear(span, "expected a group"),
        };
        let program = self.program.name();
        let first = self.scope.first_index;
        let missing =
            || unclear(span, format!("there is no such generator: {program} counts from {first}"));
        generator.map_or_else(missing, |generator| Ok(Value::Element(generator)))
    }

    fn index(&mut self, span: &Span, of: &Value, index: &Value) -> Understood<Value> {
        match of {
            Value::Group(_) if self.program == Program::Oscar => self.generator(span, of, index),
            Value::List(list) => {
                let length = self.list_mut(span, *list)?.len();
                let Some(position) = self.position(index, length) else {
                    let program = self.program.name();
                    let first = self.scope.first_index;
                    return unclear(
                        span,
                        format!("there is no such entry: {program} counts from {first}"),
                    );
                };
                let entry = self.list_mut(span, *list)?[position].clone();
                self.copy(span, entry)
            }
            _ => unclear(span, "expected a list before `[`"),
        }
    }

    /// Where an index points in a list of this length. Python counts back from the end too.
    pub(super) fn position(&self, index: &Value, length: usize) -> Option<usize> {
        let Value::Number(index) = index else { return None };
        let position = match index.is_negative() && self.program.is_python() {
            true => length.checked_sub(index.magnitude().to_usize()?),
            false => index.to_usize()?.checked_sub(self.scope.first_index),
        };
        position.filter(|position| *position < length)
    }
}

/// A number that can count or index.
pub(super) fn small(span: &Span, value: &Value) -> Understood<i64> {
    match value {
        Value::Number(number) if number.bits() < 48 => Ok(number.to_i64().unwrap_or_default()),
        _ => unclear(span, "expected a small integer"),
    }
}
