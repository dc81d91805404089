//! What the functions do, whatever a language calls them.

use super::dialect::Program;
use super::functions::Function;
use super::interpreter::{Interpreter, Nodes};
use super::tree::{Form, Infix, NodeId, Prefix, Span, Understood, unclear};
use super::values::small;
use crate::syntax::scope::{Element, Value};
use dehn_format::v2::Op;

impl Interpreter<'_> {
    pub(super) fn call(
        &mut self,
        nodes: Nodes,
        span: &Span,
        called: NodeId,
        arguments: &[NodeId],
    ) -> Understood<Value> {
        let (function, receiver) = match nodes[called.0].form {
            Form::Name(name) if !self.scope.variables.contains_key(name) => {
                (self.program.function(name), None)
            }
            Form::Field(receiver, name) if self.program.is_python() => match nodes[name.0].form {
                Form::Name(name) => (self.program.method(name), Some(receiver)),
                _ => (None, None),
            },
            _ => return self.coerce(nodes, span, called, arguments),
        };
        let Some(function) = function else {
            let span = &nodes[called.0].span;
            return unclear(span, format_args!("`{}` is not understood", self.quote(span)));
        };
        let form = |node: &NodeId| &nodes[node.0].form;
        let forms: Vec<&Form> = arguments.iter().map(form).collect();
        let arguments: Vec<NodeId> =
            receiver.into_iter().chain(arguments.iter().copied()).collect();
        match (function, &forms[..]) {
            (Function::Setting, _)
                if !forms.iter().any(|form| matches!(form, Form::Foreign(_))) =>
            {
                Ok(Value::Unknown)
            }
            (Function::Print, _) => self.print(nodes, &arguments),
            (Function::Call, [Form::Function(statements), Form::List(none)]) if none.is_empty() => {
                self.call_function(nodes, statements)
            }
            (Function::Copy, [_, Form::Lambda(name, body)]) if self.program == Program::Gap => {
                let list = self.value(nodes, arguments[0])?;
                let entries = self.each(nodes, name, &list, *body)?;
                Ok(Value::List(self.new_list(entries)))
            }
            // Magma changes a sequence only if it is given as `~name`.
            (Function::Add, [list, _]) if self.program == Program::Magma => {
                let entry = self.item(nodes, arguments[1])?;
                if let Form::Prefix(Prefix::Tilde, list) = list {
                    let list = self.value(nodes, *list)?;
                    return self.apply(span, function, vec![list, entry]);
                }
                let list = self.value(nodes, arguments[0])?;
                let entries = [self.entries(span, &list)?, vec![entry]].concat();
                Ok(Value::List(self.new_list(entries)))
            }
            _ => {
                let argument = |node: &NodeId| match (function, form(node)) {
                    // These choose how GAP stores words.
                    (
                        Function::FreeGroup | Function::FreeMonoid | Function::FreeSemigroup,
                        Form::Name(filter),
                    ) if filter.ends_with("WordsFamily") => None,
                    (Function::FreeGroup, Form::Keyword("names" | "n", value)) => {
                        Some(self.value(nodes, *value))
                    }
                    (Function::NameGenerators, Form::Keyword("verbose", _)) => None,
                    (Function::Add, _) => Some(self.item(nodes, *node)),
                    _ => Some(self.value(nodes, *node)),
                };
                let values = arguments.iter().filter_map(argument).collect::<Understood<_>>()?;
                self.apply(span, function, values)
            }
        }
    }

    /// `G(w)`, `G!w` or `map(w)`: a word taken in the group G.
    fn coerce(
        &mut self,
        nodes: Nodes,
        span: &Span,
        into: NodeId,
        arguments: &[NodeId],
    ) -> Understood<Value> {
        match (self.value(nodes, into)?, arguments) {
            (Value::Group(group) | Value::Map(group), [word]) if self.program != Program::Gap => {
                let word = self.value(nodes, *word)?;
                Ok(Value::Element(Element { group, word: self.word_in(span, group, word)? }))
            }
            _ => self.undefined(span),
        }
    }

    pub(super) fn apply(
        &mut self,
        span: &Span,
        function: Function,
        mut values: Vec<Value>,
    ) -> Understood<Value> {
        use Function::*;
        Ok(match (function, &values[..]) {
            (FreeGroup | FreeMonoid | FreeSemigroup, _)
            | (FreeGroupAndGenerators | FreeGroupAndList | FreeGroupAndVariables, _) => {
                self.free(span, function, &values)?
            }
            (Quotient, [Value::Group(group), relators]) => {
                self.hold(relators);
                self.quotient(span, *group, values.split_off(1))?
            }
            (QuotientAndMap, [Value::Group(group), _]) => {
                let group = self.add_quotient(span, *group, values.split_off(1))?;
                Value::List(self.new_list(vec![Value::Group(group), Value::Map(group)]))
            }
            (Subgroup, [Value::Group(group), _]) => {
                self.subgroup(span, *group, values.split_off(1))?
            }
            (SubgroupAndMap, [Value::Group(group), _, ..]) => {
                let subgroup = self.subgroup(span, *group, values.split_off(1))?;
                Value::List(self.new_list(vec![subgroup, Value::Unknown]))
            }
            (Generators, [Value::Group(group)]) => {
                let generators = self.generators(span, *group)?;
                Value::List(self.new_list(generators))
            }
            (Generator, [group, number]) => self.generator(span, group, number)?,
            (Rank, [Value::Group(group)]) => Value::Number(self.scope.names(*group).len().into()),
            (Relators, [Value::Group(group)]) => {
                self.relators(span, *group).inspect(|list| self.hold(list))?
            }
            (FreeGroupOf, [Value::Group(group)]) => Value::Group(self.scope.group(*group).free),
            (NameGenerators, [Value::Group(group)]) => self.bind_generators(span, *group)?,
            (ParseRelators, [generators, Value::Text(text)]) => {
                self.parse_relators(span, generators, text)?
            }

            (Identity, [Value::Group(group) | Value::Element(Element { group, .. })]) => {
                Value::Element(Element { group: *group, word: vec![Op::Product(0)] })
            }
            (Inverse, [Value::Element(_)]) => self.inverse(span, values.remove(0))?,
            (Commutator, [_, _]) => self.commutator(span, values)?,
            (Conjugate, [_, Value::Element(_)]) => {
                self.power(span, values.remove(0), values.remove(0))?
            }
            (LeftNormedCommutator, [list]) => {
                let entries = self.entries(span, list)?;
                self.commutator(span, entries)?
            }
            (Product, [list]) => {
                let mut factors = self.entries(span, list)?.into_iter();
                let Some(first) = factors.next() else { return self.undefined(span) };
                self.chain(span, first, factors.map(|factor| (Infix::Times, factor)).collect())?
            }

            (Add | Extend | Concatenation | Copy | Length | Range, _) => {
                self.on_lists(span, function, values)?
            }
            (Order | IsIdentity | AreEqual | Report, _) => self.ask(span, function, values)?,
            (Index | AbelianInvariants | IsConjugate | IsIsomorphic | IsAbelian | IsNormal, _) => {
                self.ask(span, function, values)?
            }
            _ => return self.undefined(span),
        })
    }

    fn hold(&mut self, relators: &Value) {
        if let (Program::SymPy, Value::List(list)) = (self.program, relators) {
            self.held.insert(*list);
        }
    }

    fn on_lists(
        &mut self,
        span: &Span,
        function: Function,
        mut values: Vec<Value>,
    ) -> Understood<Value> {
        let entries = match (function, &values[..]) {
            (Function::Add, [Value::List(list), _]) => {
                self.changed(span, *list)?.extend(values.pop());
                return Ok(Value::Unknown);
            }
            (Function::Extend, [Value::List(list), more]) => {
                let more = self.entries(span, more)?;
                self.changed(span, *list)?.extend(more);
                return Ok(Value::Unknown);
            }
            (Function::Length, [Value::List(list)]) => {
                return Ok(Value::Number(self.list_mut(span, *list)?.len().into()));
            }
            (Function::Range, _) => {
                let numbers = values.iter().map(|value| small(span, value));
                return match numbers.collect::<Understood<Vec<_>>>()?[..] {
                    [end] => self.range(span, 0, end, 1),
                    [first, end] => self.range(span, first, end, 1),
                    [first, end, step] => self.range(span, first, end, step),
                    _ => self.undefined(span),
                };
            }
            (Function::Copy, [list]) => self.entries(span, list)?,
            (Function::Concatenation, _) => {
                // GAP also takes one list of lists.
                if let ([lists], Program::Gap) = (&values[..], self.program) {
                    values = self.entries(span, lists)?;
                }
                let lists = values.iter().map(|list| self.entries(span, list));
                lists.collect::<Understood<Vec<_>>>()?.into_iter().flatten().collect()
            }
            _ => return self.undefined(span),
        };
        Ok(Value::List(self.new_list(entries)))
    }
}
