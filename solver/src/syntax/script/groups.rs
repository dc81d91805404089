//! Free groups, their quotients and their subgroups, as scripts make them.

use super::dialect::Program;
use super::functions::Function;
use super::interpreter::{Interpreter, Nodes};
use super::tree::{Form, NodeId, Span, Understood, unclear};
use super::values::small;
use crate::footprint::HeapBytes;
use crate::syntax::declared::{Declared, numbered, stem_and_number};
use crate::syntax::kind::Kind;
use crate::syntax::meter::cost::NAME_BYTES;
use crate::syntax::scope::{Element, Group, GroupId, Value};
use dehn_format::v2::Op;

impl Interpreter<'_> {
    /// A call that makes a free group, monoid or semigroup.
    pub(super) fn free(
        &mut self,
        span: &Span,
        function: Function,
        arguments: &[Value],
    ) -> Understood<Value> {
        let kind = match function {
            Function::FreeMonoid => Kind::Monoid,
            Function::FreeSemigroup => Kind::Semigroup,
            _ => Kind::Group,
        };
        let mut names = self.listed_names(span, arguments, kind)?;
        let given = std::mem::take(&mut self.generator_names);
        if !given.is_empty() && (arguments.is_empty() || given.len() == names.len()) {
            names = given;
        }
        let group = self.add_free(span, names, kind)?;
        let mut generators = self.generators(span, group)?;
        match function {
            Function::FreeGroupAndGenerators => generators.insert(0, Value::Group(group)),
            Function::FreeGroupAndList => {
                generators = vec![Value::Group(group), Value::List(self.new_list(generators))];
            }
            Function::FreeGroupAndVariables => {
                return self.bind_generators(span, group).map(|_| Value::Group(group));
            }
            _ => return Ok(Value::Group(group)),
        }
        Ok(Value::List(self.new_list(generators)))
    }

    /// The generators that the arguments give: names, or a number and perhaps a prefix.
    fn listed_names(
        &mut self,
        span: &Span,
        arguments: &[Value],
        kind: Kind,
    ) -> Understood<Vec<String>> {
        let (count, texts) = match arguments {
            [count @ Value::Number(_), texts @ ..] => (Some(small(span, count)?), texts),
            texts => (None, texts),
        };
        let texts = match texts {
            [list @ Value::List(_)] => self.entries(span, list)?,
            texts => texts.to_vec(),
        };
        let mut names = Vec::new();
        for text in &texts {
            let Value::Text(text) = text else { return unclear(span, "expected a name in quotes") };
            // Each comma or blank may start a name.
            let most = text.bytes().filter(|byte| b", ".contains(byte)).count();
            self.scanner.meter().afford(text.len(), most * NAME_BYTES)?;
            let more = split_names(self.program, text).or_else(|cause| unclear(span, cause))?;
            let bytes = more.heap_bytes();
            names.extend(more);
            self.allot(span, names.len() / 64, bytes)?;
        }
        let Some(count) = count else { return Ok(names) };
        let Ok(count) = usize::try_from(count) else { return self.undefined(span) };
        let is_sage = self.program == Program::Sage;
        let prefix = match &names[..] {
            [] if is_sage => "x",
            [] if kind == Kind::Monoid => "m",
            [] if kind == Kind::Semigroup => "s",
            [] => "f",
            // Sage takes a name for each generator before it takes a prefix.
            [_] if is_sage && count == 1 => return Ok(names),
            [letters] if is_sage && letters.chars().count() == count => {
                return Ok(letters.chars().map(String::from).collect());
            }
            [prefix] => prefix,
            _ if names.len() == count => return Ok(names),
            _ => return unclear(span, format_args!("there are not {count} names here")),
        };
        numbered(prefix, self.scope.first_index, count).or_else(|cause| unclear(span, cause))
    }

    fn add_free(&mut self, span: &Span, names: Vec<String>, kind: Kind) -> Understood<GroupId> {
        let cost = names.iter().map(|name| 1 + name.len() / 8).sum();
        self.allot(span, cost, names.heap_bytes() + names.len() * NAME_BYTES)?;
        let mut declared = Declared::default();
        names
            .iter()
            .try_for_each(|name| declared.add(name))
            .or_else(|cause| unclear(span, cause))?;
        let free = GroupId(self.scope.groups.len());
        self.scope.groups.push(Group { free, quotient: None, names, kind, place: span.start });
        Ok(free)
    }

    pub(super) fn generators(&mut self, span: &Span, group: GroupId) -> Understood<Vec<Value>> {
        let count = self.scope.names(group).len();
        self.allot(span, count, count * NAME_BYTES)?;
        let generator = |letter| Value::Element(Element { group, word: vec![Op::Letter(letter)] });
        Ok((0..count as u32).map(generator).collect())
    }

    /// Gives each generator's name to a variable.
    pub(super) fn bind_generators(&mut self, span: &Span, group: GroupId) -> Understood<Value> {
        let generators = self.generators(span, group)?;
        let names = self.scope.names(group).to_vec();
        self.scope.variables.extend(names.into_iter().zip(generators));
        Ok(Value::Unknown)
    }

    pub(super) fn quotient(
        &mut self,
        span: &Span,
        of: GroupId,
        by: Vec<Value>,
    ) -> Understood<Value> {
        self.add_quotient(span, of, by).map(Value::Group)
    }

    /// Each value is a relation, or a list of them.
    pub(super) fn add_quotient(
        &mut self,
        span: &Span,
        of: GroupId,
        by: Vec<Value>,
    ) -> Understood<GroupId> {
        let mut relations = Vec::new();
        for value in by {
            relations.extend(self.relations(span, of, value)?);
        }
        let &Group { free, kind, .. } = self.scope.group(of);
        let quotient = Some((of, relations));
        self.scope.groups.push(Group { free, quotient, names: vec![], kind, place: span.start });
        self.has_quotient = true;
        Ok(GroupId(self.scope.groups.len() - 1))
    }

    /// Each value is a generator, or a list of them.
    pub(super) fn subgroup(
        &mut self,
        span: &Span,
        group: GroupId,
        by: Vec<Value>,
    ) -> Understood<Value> {
        self.need_inverses(span, group)?;
        let mut generators = Vec::new();
        for value in by {
            let is_list = matches!(value, Value::List(_));
            for word in if is_list { self.entries(span, &value)? } else { vec![value] } {
                generators.push(Value::Element(Element {
                    group,
                    word: self.word_in(span, group, word)?,
                }));
            }
        }
        Ok(Value::Subgroup(group, self.new_list(generators)))
    }

    /// Magma's `Group<a, b | …>`, `quo<F | …>` and `sub<G | …>`.
    pub(super) fn construct(
        &mut self,
        nodes: Nodes,
        span: &Span,
        name: &str,
        head: &[NodeId],
        items: &[NodeId],
    ) -> Understood<Value> {
        match (name, head) {
            ("Group" | "FPGroup", _) => self.present(nodes, span, head, items, Kind::Group),
            ("Monoid" | "FPMonoid", _) => self.present(nodes, span, head, items, Kind::Monoid),
            ("Semigroup" | "FPSemigroup", _) => {
                self.present(nodes, span, head, items, Kind::Semigroup)
            }
            ("quo" | "sub", [group]) => {
                let Value::Group(group) = self.value(nodes, *group)? else {
                    return unclear(&nodes[group.0].span, "expected a group");
                };
                let values = self.items(nodes, items)?;
                if name == "sub" {
                    return self.subgroup(span, group, values);
                }
                self.warn_of_sequences(nodes, items);
                self.quotient(span, group, values)
            }
            _ => self.undefined(span),
        }
    }

    /// Whoever is used to other programs writes `[a, b]` for a commutator in Magma too.
    fn warn_of_sequences(&self, nodes: Nodes, items: &[NodeId]) {
        for item in items.iter().filter(|item| could_be_commutator(nodes, **item, items.len())) {
            let cause = "this is read as Magma's sequence of relators, and not as a commutator";
            self.scanner.warn(nodes[item.0].span.start, format_args!("{cause}; that is `(u, v)`"));
        }
    }

    /// `Group<a, b | …>`, whose names hide any variables only inside it.
    fn present(
        &mut self,
        nodes: Nodes,
        span: &Span,
        head: &[NodeId],
        items: &[NodeId],
        kind: Kind,
    ) -> Understood<Value> {
        let name = |node: &NodeId| match nodes[node.0].form {
            Form::Name(name) => Ok(name.to_string()),
            _ => unclear(&nodes[node.0].span, "expected the name of a generator"),
        };
        let names = head.iter().map(name).collect::<Understood<Vec<_>>>()?;
        let free = self.add_free(span, names.clone(), kind)?;
        let variables = &mut self.scope.variables;
        let hidden: Vec<_> = names.iter().filter_map(|name| variables.remove_entry(name)).collect();
        self.bind_generators(span, free)?;
        let value = |item: &NodeId| match could_be_commutator(nodes, *item, items.len()) {
            // This form is also typed by people who have never used Magma.
            true => {
                self.typed_item(&nodes[item.0].span)?.map_or_else(|| self.item(nodes, *item), Ok)
            }
            false => self.item(nodes, *item),
        };
        let values = items.iter().map(value).collect::<Understood<_>>();
        names.iter().for_each(|name| drop(self.scope.variables.remove(name)));
        self.scope.variables.extend(hidden);
        self.quotient(span, free, values?)
    }
}

/// Whether an item among this many is square brackets that would be odd as a list of relators.
fn could_be_commutator(nodes: Nodes, item: NodeId, count: usize) -> bool {
    let Form::List(entries) = &nodes[item.0].form else { return false };
    let is_letter = |entry: &NodeId| matches!(nodes[entry.0].form, Form::Name(_) | Form::Field(..));
    entries.len() > 1 && (count > 1 || entries.iter().all(is_letter))
}

/// The names in one string. SymPy also splits at blanks, and has the ranges `x:3` and `a:c`.
fn split_names(program: Program, text: &str) -> Result<Vec<String>, String> {
    if program != Program::SymPy {
        return Ok(text.split(',').map(|name| name.trim().to_string()).collect());
    }
    let mut names = Vec::new();
    for name in text.split([',', ' ']).filter(|name| !name.is_empty()) {
        match name.split_once(':').map(|(from, end)| (from, end.parse::<usize>())) {
            Some((from, Ok(end))) if names.len() < 1 << 20 => {
                let (stem, first) = stem_and_number(from).unwrap_or((from, 0));
                names.extend(numbered(stem, first, end.saturating_sub(first))?);
            }
            _ => match *name.as_bytes() {
                [first @ b'a'..=b'z', b':', last @ b'a'..=b'z'] => {
                    names.extend((first..=last).map(|letter| char::from(letter).to_string()));
                }
                _ => names.push(name.to_string()),
            },
        }
    }
    Ok(names)
}
