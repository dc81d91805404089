//! The one interpreter of all the languages: statements, and the variables that they set.
//!
//! It works out values and nothing else. There are no loops or branches, no function of the
//! script's own is called, and all work is charged to a budget in proportion to the size limit.

use super::dialect::Program;
use super::tree::{Action, Fault, Form, Infix, Node, NodeId, Span, Statement, Target};
use super::tree::{Understood, unclear};
use crate::syntax::error::{Remedy, clip};
use crate::syntax::exponent::Arithmetic;
use crate::syntax::import::free;
use crate::syntax::meter::cost::{OP_BYTES, TOKEN_TICKS};
use crate::syntax::presentation::Presented;
use crate::syntax::query::Query;
use crate::syntax::scanner::Scanner;
use crate::syntax::scope::{Element, GroupId, ListId, Scope, Value};
use dehn_format::v2::Op;
use rustc_hash::FxHashSet;

/// A question that the script asks, and the group that it is about.
pub(super) struct Asked {
    pub(super) place: usize,
    /// `None` for a question that dehn does not have.
    pub(super) question: Option<(GroupId, Query)>,
}

pub(super) struct Interpreter<'a> {
    /// For the text, and its messages.
    pub(super) scanner: Scanner<'a>,
    pub(super) program: Program,
    pub(super) scope: Scope,
    pub(super) asked: Vec<Asked>,
    /// Each group that is asked about, with one that it is compared with.
    pub(super) compared: Vec<(GroupId, GroupId)>,
    pub(super) arithmetic: Arithmetic,
    /// The names that `F<a, b> :=` gives to the generators of the free group being made.
    pub(super) generator_names: Vec<String>,
    /// A reader of typed words, kept for the free group that it was last used for.
    pub(super) typed: Option<(GroupId, Presented)>,
    pub(super) has_quotient: bool,
    /// The lists that SymPy's groups hold as their relators. It makes no copy.
    pub(super) held: FxHashSet<ListId>,
    budget: u64,
}

/// The nodes of the statement being read.
pub(super) type Nodes<'n, 'a> = &'n [Node<'a>];

impl<'a> Interpreter<'a> {
    pub(super) fn new(scanner: Scanner<'a>, program: Program, scope: Scope) -> Self {
        let source = scanner.plain.source;
        Interpreter {
            scanner,
            program,
            scope,
            asked: Vec::new(),
            compared: Vec::new(),
            arithmetic: Arithmetic::default(),
            generator_names: Vec::new(),
            typed: None,
            has_quotient: false,
            held: FxHashSet::default(),
            // What is written out once costs a few units a byte, so only copies use up the rest.
            budget: source.limits.bytes / 8 + 16 * source.text.len() as u64,
        }
    }

    pub(super) fn spend(&mut self, span: &Span, cost: usize) -> Understood<()> {
        self.allot(span, cost, 0)
    }

    /// Charges for work that takes these bytes. None is given back, as values are seldom dropped.
    pub(super) fn allot(&mut self, span: &Span, cost: usize, bytes: usize) -> Understood<()> {
        self.budget = self.budget.checked_sub(cost as u64).ok_or_else(|| {
            let error =
                self.scanner.error(span.clone(), "written out, this is over the size limit");
            error.remedied_by(Remedy::RaiseBytes)
        })?;
        Ok(self.scanner.meter().charge(cost.saturating_mul(TOKEN_TICKS), bytes)?)
    }

    /// Copies a value, which a short script could do without end.
    pub(super) fn copy(&mut self, span: &Span, value: Value) -> Understood<Value> {
        let size = match &value {
            Value::Element(element) => element.word.iter().map(op_size).sum(),
            Value::Number(number) => number.bits() as usize / 256,
            Value::Text(text) => text.len() / 32,
            _ => 0,
        };
        self.allot(span, 1 + size, size_of::<Value>() + size * OP_BYTES).map(|()| value)
    }

    pub(super) fn quote(&self, span: &Span) -> String {
        clip(&self.scanner.plain.text[span.clone()]).replace('\n', " ")
    }

    pub(super) fn new_list(&mut self, entries: Vec<Value>) -> ListId {
        // The meter keeps a stop, which the next charge meets.
        self.scanner.meter().charge(0, size_of::<Value>() + size_of_val(&entries[..])).ok();
        self.scope.lists.push(Some(entries));
        ListId(self.scope.lists.len() - 1)
    }

    pub(super) fn list_mut(&mut self, span: &Span, list: ListId) -> Understood<&mut Vec<Value>> {
        match &mut self.scope.lists[list.0] {
            Some(entries) => Ok(entries),
            None => unclear(span, "an earlier statement may have changed this list"),
        }
    }

    /// The entries of a list that a statement changes.
    pub(super) fn changed(&mut self, span: &Span, list: ListId) -> Understood<&mut Vec<Value>> {
        if self.held.contains(&list) {
            let cause = "this changes the relators of a group that SymPy has already made";
            let advice = "finish the list before `FpGroup`, or make a new one";
            return Err(self.scanner.error(span.clone(), cause).with_help(advice).into());
        }
        self.list_mut(span, list)
    }

    /// A copy of the entries of a list.
    pub(super) fn entries(&mut self, span: &Span, list: &Value) -> Understood<Vec<Value>> {
        let Value::List(list) = list else { return unclear(span, "expected a list") };
        // Each entry is paid for before the next is copied.
        let length = self.list_mut(span, *list)?.len();
        let entry = |number: usize| {
            let entry = self.list_mut(span, *list)?[number].clone();
            self.copy(span, entry)
        };
        (0..length).map(entry).collect()
    }

    /// A reader of words in the generators of this group, without its relations.
    pub(super) fn free_reader(&self, group: GroupId) -> Presented {
        let names = self.scope.names(group).to_vec();
        free(names, self.scope.group(group).kind, self.scanner.meter())
    }

    /// Gives the value of a `return`.
    pub(super) fn execute(
        &mut self,
        nodes: Nodes,
        statement: &Statement,
    ) -> Understood<Option<Value>> {
        let span = &statement.span;
        match &statement.action {
            Action::Assign(target, value) => {
                if let (Target::Variable(_, names), Form::Call(..)) = (target, &nodes[value.0].form)
                {
                    self.generator_names = names.iter().map(|name| name.to_string()).collect();
                }
                let value = self.item(nodes, *value);
                self.generator_names.clear();
                self.assign(nodes, span, target, value?)?;
            }
            Action::Update(name, infix, value) => self.update(nodes, span, name, *infix, *value)?,
            Action::Show(values) => self.show_statement(nodes, values)?,
            Action::Return(value) => return self.value(nodes, *value).map(Some),
            Action::Local(_) | Action::Import | Action::Quit => {}
        }
        Ok(None)
    }

    fn show_statement(&mut self, nodes: Nodes, values: &[NodeId]) -> Understood<()> {
        for value in values {
            let span = &nodes[value.0].span;
            // In GAP and Magma, `x = y` with a new name x can only be a mistyped `x := y`.
            if let Form::Equation(sides) = &nodes[value.0].form
                && let (Form::Name(name), [_, right]) = (&nodes[sides[0].0].form, &sides[..])
                && self.program.is_algol()
                && !self.scope.variables.contains_key(*name)
                && self.generator_named(span, name)?.is_none()
            {
                self.scanner.warn(span.start, "`=` is read as `:=`, and not as a comparison");
                let value = self.item(nodes, *right)?;
                self.bind(span, name, value)?;
            } else {
                let value = self.value(nodes, *value)?;
                self.show(span, value)?;
            }
        }
        Ok(())
    }

    fn update(
        &mut self,
        nodes: Nodes,
        span: &Span,
        name: &str,
        infix: Infix,
        value: NodeId,
    ) -> Understood<()> {
        let old = self.variable(span, name)?;
        let change = self.value(nodes, value)?;
        let shared = match old {
            Value::List(list) if self.program.is_python() => Some(list),
            _ => None,
        };
        // Python's `+=` changes a list for every name that it has.
        if let (Some(list), Infix::Plus, Form::List(_)) = (shared, infix, &nodes[value.0].form) {
            let more = self.entries(span, &change)?;
            self.changed(span, list)?.extend(more);
            return Ok(());
        }
        let new = self.chain(span, old, vec![(infix, change)])?;
        // It leaves a tuple as it was, and only what is added in `[…]` shows which this is.
        if let Some(list) = shared {
            self.changed(span, list)?;
            self.scope.lists[list.0] = None;
        }
        self.bind(span, name, new)
    }

    fn assign(
        &mut self,
        nodes: Nodes,
        span: &Span,
        target: &Target,
        value: Value,
    ) -> Understood<()> {
        match target {
            Target::Variable(name, generators) => {
                self.name_generators(span, generators, &value)?;
                self.bind(span, name, value)
            }
            Target::Entry(name, index) => {
                let list = self.variable(span, name)?;
                let index = self.value(nodes, *index)?;
                self.set_entry(span, list, &index, value)
            }
            Target::Several(targets) => {
                let values = match (self.program, value) {
                    // Magma's constructors give a map too, if it is wanted.
                    (Program::Magma, Value::Group(group)) => {
                        vec![Value::Group(group), Value::Map(group)]
                    }
                    (Program::Magma, subgroup @ Value::Subgroup(..)) => {
                        vec![subgroup, Value::Unknown]
                    }
                    (Program::Magma, _) => return unclear(span, "this gives only one value"),
                    (_, list) => self.entries(span, &list)?,
                };
                let wanted = targets.len();
                let given = values.len();
                if wanted > given || (wanted < given && self.program.is_python()) {
                    return unclear(span, format_args!("this names {wanted} of {given} values"));
                }
                let mut pairs = targets.iter().zip(values);
                pairs.try_for_each(|(target, value)| self.assign(nodes, span, target, value))
            }
        }
    }

    /// The `<a, b>` of `G<a, b> :=`.
    fn name_generators(&mut self, span: &Span, names: &[&str], value: &Value) -> Understood<()> {
        let group = match value {
            _ if names.is_empty() => return Ok(()),
            Value::Group(group) if self.scope.names(*group).len() == names.len() => *group,
            Value::Subgroup(_, list) => {
                let generators = self.entries(span, &Value::List(*list))?;
                let generators = generators.into_iter().chain(std::iter::repeat(Value::Unknown));
                let mut pairs = names.iter().zip(generators);
                return pairs.try_for_each(|(name, value)| self.bind(span, name, value));
            }
            _ => {
                return unclear(
                    span,
                    format_args!("this does not have {} generators", names.len()),
                );
            }
        };
        for (letter, name) in (0..).zip(names) {
            let element = Element { group, word: vec![Op::Letter(letter)] };
            self.bind(span, name, Value::Element(element))?;
        }
        Ok(())
    }

    fn set_entry(
        &mut self,
        span: &Span,
        list: Value,
        index: &Value,
        value: Value,
    ) -> Understood<()> {
        let Value::List(list) = list else { return unclear(span, "expected a list") };
        let length = self.changed(span, list)?.len();
        let may_grow = self.program.is_algol();
        match self.position(index, length + usize::from(may_grow)) {
            Some(position) if position < length => self.list_mut(span, list)?[position] = value,
            Some(_) => self.list_mut(span, list)?.push(value),
            None => return unclear(span, "the list has no such entry"),
        }
        Ok(())
    }

    pub(super) fn bind(&mut self, span: &Span, name: &str, mut value: Value) -> Understood<()> {
        // Magma's sequences are values, so no two names share one.
        if self.program == Program::Magma && matches!(value, Value::List(_)) {
            let entries = self.entries(span, &value)?;
            value = Value::List(self.new_list(entries));
        }
        if self.names_quotient(name) && matches!(value, Value::Subgroup(..)) {
            let cause =
                format!("this makes `{}` a subgroup, which has no presentation", clip(name));
            return Err(Fault::Fatal(self.scanner.error(span.clone(), cause)));
        }
        self.scope.variables.insert(name.to_string(), value);
        Ok(())
    }

    /// Whether this is the name of a group that has relations.
    pub(super) fn names_quotient(&self, name: &str) -> bool {
        let value = self.scope.variables.get(name);
        matches!(value, Some(Value::Group(group)) if self.scope.group(*group).quotient.is_some())
    }

    /// `CallFuncList(function() … end, [])`. Its local names hide others only while it is read.
    pub(super) fn call_function(
        &mut self,
        nodes: Nodes,
        statements: &[Statement],
    ) -> Understood<Value> {
        let mut hidden = Vec::new();
        let mut result = Ok(None);
        for statement in statements {
            if let Action::Local(names) = &statement.action {
                hidden.extend(
                    names.iter().filter_map(|name| self.scope.variables.remove_entry(*name)),
                );
            }
            result = self.execute(nodes, statement);
            if !matches!(result, Ok(None)) {
                break;
            }
        }
        self.scope.variables.extend(hidden);
        Ok(result?.unwrap_or(Value::Unknown))
    }
}

fn op_size(op: &Op) -> usize {
    if let Op::Power(exponent) = op { 1 + exponent.0.bits() as usize / 256 } else { 1 }
}
