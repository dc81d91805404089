//! The grammar of what has commas: arguments, lists, ranges, and lists made from others.

use super::dialect::Program;
use super::expressions::Parser;
use super::skipping::item_end;
use super::tree::{Fault, Form, NodeId, Understood};
use crate::syntax::meter::cost::OP_TICKS;

type Rule<'a> = fn(&mut Parser<'a>) -> Understood<NodeId>;

impl<'a> Parser<'a> {
    pub(super) fn items(
        &mut self,
        opener: &str,
        closer: &str,
        rule: Rule<'a>,
    ) -> Understood<Vec<NodeId>> {
        self.need(opener)?;
        self.nested(|parser| parser.rest_of_items(Vec::new(), closer, rule))
    }

    fn rest_of_items(
        &mut self,
        mut items: Vec<NodeId>,
        closer: &str,
        rule: Rule<'a>,
    ) -> Understood<Vec<NodeId>> {
        while !self.scanner.eat(closer) {
            items.push(self.item(&[",", closer], rule)?);
            self.comma();
        }
        Ok(items)
    }

    /// What comes before one of these ends. If it is not in the language, it is kept as foreign.
    pub(super) fn item(&mut self, ends: &[&str], rule: Rule<'a>) -> Understood<NodeId> {
        let start = self.scanner.place();
        let fault = match rule(self) {
            Ok(item) if self.at_any(ends) || (ends[1] == "]" && self.at_inner_semicolon()) => {
                return Ok(item);
            }
            Ok(_) => self.fault(&format!("`{}` or `{}`", ends[0], ends[1])),
            Err(fault) => fault,
        };
        self.foreign(start, fault, |text| item_end(text, ends))
    }

    /// The text from `start`, which did not parse, if its `length` can be told all the same.
    pub(super) fn foreign(
        &mut self,
        start: usize,
        fault: Fault,
        length: impl Fn(&str) -> Option<usize>,
    ) -> Understood<NodeId> {
        if self.rescans == 0 || matches!(fault, Fault::Fatal(_)) {
            return Err(fault);
        }
        let text = &self.scanner.plain.text[start..];
        let length = length(text);
        let scanned = length.unwrap_or(text.len());
        self.scanner.meter().charge(scanned * OP_TICKS, 0)?;
        self.rescans = self.rescans.saturating_sub(scanned);
        let Some(length) = length else { return Err(fault) };
        self.scanner.at = start + length;
        Ok(self.node(start, Form::Foreign(fault)))
    }

    /// Whether a `;` is next, in a list that closes before its line ends.
    fn at_inner_semicolon(&mut self) -> bool {
        let rest = self.scanner.rest();
        let at = self.scanner.at;
        if rest.starts_with(';') && !self.inner_semicolons.contains(&at) {
            let end = rest.find([']', '[', '=', '\n']).filter(|end| rest[*end..].starts_with(']'));
            self.inner_semicolons = at..at + end.unwrap_or(0);
        }
        rest.starts_with(';') && self.inner_semicolons.contains(&at)
    }

    fn comma(&mut self) {
        if !self.scanner.eat(",") && self.scanner.eat(";") {
            self.scanner
                .warn(self.scanner.at - 1, "this `;` is read as `,`, and ends no statement");
        }
    }

    fn at_any(&mut self, signs: &[&str]) -> bool {
        signs.iter().any(|sign| self.scanner.rest().starts_with(sign))
    }

    pub(super) fn argument(&mut self) -> Understood<NodeId> {
        let before = self.scanner;
        let start = self.scanner.place();
        if self.program.is_python()
            && let Ok(name) = self.name()
            && !self.at_any(&["=="])
            && self.scanner.eat("=")
        {
            let form = Form::Keyword(name, self.expression()?);
            return Ok(self.node(start, form));
        }
        self.scanner = before;
        self.entry()
    }

    /// An expression, or all of `x^2 for x in list`.
    pub(super) fn entry(&mut self) -> Understood<NodeId> {
        let start = self.scanner.place();
        let body = self.expression()?;
        let is_each = match self.program {
            Program::Gap => false,
            Program::Magma => !self.at_any(&[":="]) && self.scanner.eat(":"),
            _ => self.keyword("for"),
        };
        if !is_each {
            return Ok(body);
        }
        let name = self.name()?;
        if !(self.keyword("in") || (self.program == Program::Oscar && self.scanner.eat("="))) {
            return self.expected("`in`");
        }
        let form = Form::Each { name, list: self.expression()?, body };
        Ok(self.node(start, form))
    }

    /// What is in square brackets, or in Magma's braces.
    pub(super) fn list(&mut self, opener: &str, closer: &str) -> Understood<Form<'a>> {
        self.need(opener)?;
        self.nested(|parser| {
            let has_ranges = !matches!(parser.program, Program::SymPy | Program::Oscar);
            let mut items = Vec::new();
            // A range has at most two numbers before its dots.
            while has_ranges && items.len() < 2 && !parser.at_any(&[closer]) {
                items.push(parser.item(&[",", closer, ".."], Self::entry)?);
                if parser.scanner.eat("..") {
                    let last = parser.expression()?;
                    return parser
                        .need(closer)
                        .map(|()| Form::Range(items[0], items.get(1).copied(), last));
                }
                parser.comma();
            }
            parser.rest_of_items(items, closer, Self::entry).map(Form::List)
        })
    }
}
