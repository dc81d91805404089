//! Where a script holds the notation that people type: in `ParseRelators`, and by mistake.

use super::interpreter::{Asked, Interpreter, Nodes};
use super::tree::{Fault, Form, NodeId, Span, Understood, unclear};
use crate::syntax::notation::{Dialect, Plain};
use crate::syntax::presentation::Presented;
use crate::syntax::scanner::{Parsed, Scanner};
use crate::syntax::scope::{Element, GroupId, Scope, Value};
use dehn_format::v2::Question;

impl Interpreter<'_> {
    /// The value of a list's item, or of what is assigned.
    ///
    /// If the language gives it none, as with `[a, b]^2` or `ab` in GAP, it is read as typed.
    pub(super) fn item(&mut self, nodes: Nodes, node: NodeId) -> Understood<Value> {
        let is_list = matches!(nodes[node.0].form, Form::List(_));
        match self.value(nodes, node) {
            Err(fault @ Fault::Unclear(..)) if !is_list => {
                self.typed_item(&nodes[node.0].span)?.ok_or(fault)
            }
            other => other,
        }
    }

    pub(super) fn typed_item(&mut self, span: &Span) -> Understood<Option<Value>> {
        let Some(group) = self.latest_group() else { return Ok(None) };
        let text = &self.scanner.plain.text[span.clone()];
        let read = |presented: &mut Presented, scanner: &mut Scanner| {
            scanner.enter()?;
            presented.words.sides(scanner)
        };
        let Ok(sides) = self.read_typed(span, group, text, true, read)? else { return Ok(None) };
        self.warn_of_notation(span);
        let side = |word| self.copy(span, Value::Element(Element { group, word }));
        let mut sides = sides.into_iter().map(side).collect::<Understood<Vec<_>>>()?;
        Ok(if sides.len() == 1 { sides.pop() } else { Some(Value::Equation(self.new_list(sides))) })
    }

    /// Reads a statement as dehn's own questions, and tells whether it is that.
    pub(super) fn typed_questions(&mut self, span: &Span) -> Understood<bool> {
        let Some(group) = self.latest_group() else { return Ok(false) };
        let text = &self.scanner.plain.text[span.clone()];
        let read = |presented: &mut Presented, scanner: &mut Scanner| {
            let questions = scanner.lines(|scanner| presented.question(scanner));
            // A script names its subgroups in its own language.
            presented.subgroups.generators.clear();
            questions
        };
        let questions = self.read_typed(span, group, text, true, read)?.unwrap_or_default();
        // The reader has no relations, so it would let a group that has some be asked `exists`.
        if questions.is_empty()
            || questions.iter().any(|q| matches!(q.plain(), Some(Question::Exists(..))))
        {
            return Ok(false);
        }
        self.warn_of_notation(span);
        let asked = |question| Asked { place: span.start, question: Some((group, question)) };
        self.asked.extend(questions.into_iter().map(asked));
        Ok(true)
    }

    fn warn_of_notation(&self, span: &Span) {
        let quoted = self.quote(span);
        let program = self.program.name();
        let cause = format!("`{quoted}` is read in dehn's own notation, and not as {program}");
        self.scanner.warn(span.start, cause);
    }

    /// GAP's `ParseRelators`, whose string names generators and never variables.
    pub(super) fn parse_relators(
        &mut self,
        span: &Span,
        generators: &Value,
        text: &str,
    ) -> Understood<Value> {
        let group = match generators {
            Value::Group(group) => *group,
            list => match self.entries(span, list)?.first() {
                Some(Value::Element(generator)) => generator.group,
                _ => return unclear(span, "expected a group or its generators"),
            },
        };
        self.need_inverses(span, group)?;
        let read = |presented: &mut Presented, scanner: &mut Scanner| {
            scanner.enter()?;
            let end = presented.relation_list(scanner, "");
            let relations = std::mem::take(&mut presented.relations);
            end.map(|_| relations)
        };
        match self.read_typed(span, group, text, false, read)? {
            Ok(relations) => self.relator_list(span, group, relations),
            Err(error) => unclear(span, format_args!("in {}", error.headline())),
        }
    }

    /// A reader of words in the generators of this group.
    pub(super) fn typed_reader(
        &mut self,
        span: &Span,
        group: GroupId,
    ) -> Understood<&mut Presented> {
        let free = self.scope.group(group).free;
        if self.typed.as_ref().is_none_or(|(kept, _)| *kept != free) {
            self.spend(span, self.scope.names(free).iter().map(String::len).sum())?;
            self.typed = None;
        }
        let kept = self.typed.take().unwrap_or_else(|| {
            let mut presented = self.free_reader(free);
            presented.words.symbolic = None;
            (free, presented)
        });
        Ok(&mut self.typed.insert(kept).1)
    }

    fn read_typed<T>(
        &mut self,
        span: &Span,
        group: GroupId,
        text: &str,
        sees_variables: bool,
        read: impl FnOnce(&mut Presented, &mut Scanner) -> Parsed<T>,
    ) -> Understood<Parsed<T>> {
        self.spend(span, text.len())?;
        self.typed_reader(span, group)?;
        let Some((_, presented)) = &mut self.typed else { return self.undefined(span) };
        let source = self.scanner.plain.source.sibling("the string", text);
        let plain = Plain::new(&source, Dialect::Words);
        let scanner = &mut Scanner::new(&plain);
        let subject = self.scope.subject.replace(group);
        let swap = |scope: &mut Scope, presented: &mut Presented| {
            if sees_variables {
                std::mem::swap(scope, &mut presented.words.scope);
            }
        };
        swap(&mut self.scope, presented);
        let result = read(presented, scanner).and_then(|value| match scanner.rest() {
            "" => presented.words.settle().map(|()| value),
            _ => Err(scanner.expected("the end of the text")),
        });
        swap(&mut self.scope, presented);
        self.scope.subject = subject;
        source.meter.release(text.len());
        if result.is_ok() {
            source
                .take_warnings()
                .iter()
                .for_each(|warning| self.scanner.warn(span.start, warning));
        }
        Ok(result)
    }
}
