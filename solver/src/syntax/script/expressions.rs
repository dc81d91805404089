//! The grammar of expressions.
//!
//! From the loosest: `=` and `in`; `+ -`; `* /`; the prefixes `-` and `~`; powers; and calls,
//! fields and indices. Powers group to the right, except in GAP, where they do not group at all.

use super::dialect::{Program, string_length};
use super::tree::{Fault, Form, Infix, Node, NodeId, Prefix, Understood, unclear};
use crate::stack::with_stack;
use crate::syntax::characters::{is_letter, is_name_part};
use crate::syntax::error::clip;
use crate::syntax::exponent::numeral;
use crate::syntax::meter::cost::TOKEN_TICKS;
use crate::syntax::scanner::Scanner;
use std::ops::Range;

const CONSTRUCTORS: [&str; 9] =
    ["Group", "FPGroup", "Monoid", "FPMonoid", "Semigroup", "FPSemigroup", "quo", "sub", "ncl"];

/// The work of parsing an operand, and the memory of a node with its place in a list.
const ATOM_TICKS: usize = 300;
const NODE_BYTES: usize = size_of::<Node>() + 32;

pub(super) struct Parser<'a> {
    pub(super) scanner: Scanner<'a>,
    pub(super) program: Program,
    pub(super) nodes: Vec<Node<'a>>,
    /// How many operators are waiting for their right operand.
    operators: usize,
    /// How many more bytes may be scanned again, for the ends of items that did not parse.
    pub(super) rescans: usize,
    pub(super) is_in_function: bool,
    /// Bytes in which every `;` is known to be inside a list that closes on its line.
    pub(super) inner_semicolons: Range<usize>,
}

/// The identifier that the text starts with, or nothing.
pub(super) fn identifier(text: &str) -> &str {
    let starts = text.starts_with(|c| is_letter(c) || c == '_');
    &text[..if starts { text.find(|c| !is_name_part(c)).unwrap_or(text.len()) } else { 0 }]
}

impl<'a> Parser<'a> {
    pub(super) fn new(mut scanner: Scanner<'a>, program: Program) -> Self {
        // Where statements end at `;`, a line end is a blank, as it is inside brackets.
        scanner.depth = usize::from(program.is_algol());
        let rescans = 100 * scanner.plain.text.len();
        Parser {
            scanner,
            program,
            nodes: vec![],
            operators: 0,
            rescans,
            is_in_function: false,
            inner_semicolons: 0..0,
        }
    }

    pub(super) fn node(&mut self, start: usize, form: Form<'a>) -> NodeId {
        let end = self.scanner.plain.text[..self.scanner.at].trim_end().len().max(start);
        self.nodes.push(Node { form, span: start..end });
        NodeId(self.nodes.len() - 1)
    }

    pub(super) fn expected<T>(&mut self, what: &str) -> Understood<T> {
        Err(self.fault(what))
    }

    pub(super) fn fault(&mut self, what: &str) -> Fault {
        let rest = self.scanner.rest();
        let length = identifier(rest).len().max(rest.chars().next().map_or(0, char::len_utf8));
        let found = match &rest[..length] {
            "" => "the end of the text".to_string(),
            "\n" => "the end of the line".to_string(),
            thing => format!("`{}`", clip(thing)),
        };
        let at = self.scanner.at;
        Fault::Unclear(at..at + length, format!("expected {what}, found {found}"))
    }

    pub(super) fn need(&mut self, sign: &str) -> Understood<()> {
        if self.scanner.eat(sign) { Ok(()) } else { self.expected(&format!("`{sign}`")) }
    }

    pub(super) fn keyword(&mut self, keyword: &str) -> bool {
        let rest = self.scanner.rest();
        rest.starts_with(keyword) && identifier(rest) == keyword && self.scanner.eat(keyword)
    }

    pub(super) fn name(&mut self) -> Understood<&'a str> {
        self.scanner.meter().charge(TOKEN_TICKS, 0)?;
        let rest = self.scanner.rest();
        // Julia has `@macro` and `push!`.
        let is_julia = self.program == Program::Oscar;
        let is_macro = |name: &str| name[identifier(name).len()..].starts_with('(');
        let mut length = usize::from(is_julia && rest.strip_prefix('@').is_some_and(is_macro));
        match identifier(&rest[length..]).len() {
            0 => return self.expected("a name"),
            more => length += more,
        }
        length += usize::from(is_julia && rest[length..].starts_with("!("));
        self.scanner.at += length;
        Ok(&rest[..length])
    }

    /// Reads one level of nesting.
    pub(super) fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Understood<T>,
    ) -> Understood<T> {
        self.scanner.enter()?;
        let result = with_stack(|| read(self));
        self.scanner.leave();
        result
    }

    pub(super) fn expression(&mut self) -> Understood<NodeId> {
        let start = self.scanner.place();
        let first = self.sum()?;
        if !self.program.is_python() && self.scanner.eat("->") {
            return self.lambda(start, first);
        }
        if self.keyword("in") || (self.program == Program::Oscar && self.scanner.eat("∈")) {
            let form = Form::Member(first, self.sum()?);
            return Ok(self.node(start, form));
        }
        if self.program == Program::Oscar && self.scanner.eat(":") {
            let form = Form::Range(first, None, self.sum()?);
            return Ok(self.node(start, form));
        }
        let mut sides = vec![first];
        while self.equals() {
            sides.push(self.sum()?);
        }
        Ok(if sides.len() == 1 { first } else { self.node(start, Form::Equation(sides)) })
    }

    fn equals(&mut self) -> bool {
        match self.program {
            Program::Gap => self.scanner.eat("="),
            Program::Magma => self.scanner.eat("=") || self.keyword("eq"),
            _ => self.scanner.eat("=="),
        }
    }

    fn lambda(&mut self, start: usize, parameter: NodeId) -> Understood<NodeId> {
        let Form::Name(name) = self.nodes[parameter.0].form else {
            return unclear(&self.nodes[parameter.0].span, "expected a name before `->`");
        };
        let form = Form::Lambda(name, self.nested(Self::expression)?);
        Ok(self.node(start, form))
    }

    fn chain(
        &mut self,
        operator: fn(&mut Self) -> Option<Infix>,
        operand: fn(&mut Self) -> Understood<NodeId>,
    ) -> Understood<NodeId> {
        let start = self.scanner.place();
        let first = operand(self)?;
        let mut others = Vec::new();
        while let Some(infix) = operator(self) {
            self.scanner.skip_line_ends();
            others.push((infix, operand(self)?));
        }
        Ok(if others.is_empty() { first } else { self.node(start, Form::Chain(first, others)) })
    }

    fn sum(&mut self) -> Understood<NodeId> {
        self.chain(Self::adding, |parser| parser.chain(Self::multiplying, Self::signed))
    }

    pub(super) fn adding(&mut self) -> Option<Infix> {
        match self.scanner.peek()? {
            '+' if self.scanner.eat("+") => Some(Infix::Plus),
            '-' if !self.scanner.rest().starts_with("->") && self.scanner.eat("-") => {
                Some(Infix::Minus)
            }
            _ if self.program == Program::Magma
                && (self.keyword("cat") || self.keyword("join")) =>
            {
                Some(Infix::Concatenate)
            }
            _ => None,
        }
    }

    pub(super) fn multiplying(&mut self) -> Option<Infix> {
        let program = self.program;
        match self.scanner.peek()? {
            '*' if !self.scanner.rest().starts_with("**") && self.scanner.eat("*") => {
                Some(Infix::Times)
            }
            '/' if program.is_python() && self.scanner.eat("//") => Some(Infix::Quotient),
            '/' if self.scanner.eat("/") => Some(Infix::Over),
            '%' if self.scanner.eat("%") => Some(Infix::Remainder),
            '÷' if program == Program::Oscar && self.scanner.eat("÷") => Some(Infix::Quotient),
            'm' if program.is_algol() && self.keyword("mod") => Some(Infix::Remainder),
            'd' if program == Program::Magma && self.keyword("div") => Some(Infix::Quotient),
            _ => None,
        }
    }

    fn signed(&mut self) -> Understood<NodeId> {
        self.prefixed(Self::power)
    }

    fn prefixed(&mut self, operand: fn(&mut Self) -> Understood<NodeId>) -> Understood<NodeId> {
        let start = self.scanner.place();
        let prefix = match self.scanner.peek() {
            Some('-') => Prefix::Minus,
            Some('~') if self.program != Program::Gap && self.program != Program::Oscar => {
                Prefix::Tilde
            }
            Some('#') => Prefix::Cardinality,
            _ => return operand(self),
        };
        self.scanner.at += 1;
        let form = Form::Prefix(prefix, self.tighter(|parser| parser.prefixed(operand))?);
        Ok(self.node(start, form))
    }

    /// Counts a level of nesting that no bracket opens, so that a line end still ends the line.
    fn tighter(
        &mut self,
        read: impl FnOnce(&mut Self) -> Understood<NodeId>,
    ) -> Understood<NodeId> {
        if self.operators >= self.scanner.plain.source.limits.nesting {
            return unclear(&(self.scanner.at..self.scanner.at), "this is nested too deeply");
        }
        self.operators += 1;
        let result = with_stack(|| read(self));
        self.operators -= 1;
        result
    }

    fn power(&mut self) -> Understood<NodeId> {
        let start = self.scanner.place();
        let base = self.postfixed()?;
        // In Python itself `^` is not a power. Sage makes it one.
        let is_raised = (self.program.is_python() && self.scanner.eat("**"))
            || (self.program != Program::SymPy && self.scanner.eat("^"));
        if !is_raised {
            return Ok(base);
        }
        let exponent = match self.program {
            Program::Gap => self.prefixed(Self::postfixed)?,
            _ => self.tighter(Self::signed)?,
        };
        Ok(self.node(start, Form::Power(base, exponent)))
    }

    fn postfixed(&mut self) -> Understood<NodeId> {
        let start = self.scanner.place();
        let mut value = self.atom()?;
        for _ in 0..self.scanner.plain.source.limits.nesting {
            let rest = self.scanner.rest();
            let form = match rest.as_bytes() {
                [b'(', ..] => Form::Call(value, self.items("(", ")", Self::argument)?),
                [b'[', ..] => match self.items("[", "]", Self::expression)?[..] {
                    [index] => Form::Index(value, index),
                    _ => return unclear(&(start..self.scanner.at), "expected one index"),
                },
                [b'.', next, ..] if !b". \n".contains(next) && self.scanner.eat(".") => {
                    Form::Field(value, self.atom()?)
                }
                // Magma's `G!w` is Sage's `G(w)`.
                [b'!', ..] if self.program == Program::Magma && self.scanner.eat("!") => {
                    Form::Call(value, vec![self.nested(Self::postfixed)?])
                }
                _ => return Ok(value),
            };
            value = self.node(start, form);
        }
        unclear(&(start..self.scanner.at), "this is nested too deeply")
    }

    fn atom(&mut self) -> Understood<NodeId> {
        self.scanner.meter().afford(ATOM_TICKS, self.nodes.len() * NODE_BYTES)?;
        let start = self.scanner.place();
        let rest = self.scanner.rest();
        let form = match self.scanner.peek() {
            Some('0'..='9') => Form::Number(numeral(&mut self.scanner)?.unwrap_or_default()),
            Some('"' | '\'') => {
                let Some(length) = string_length(rest) else {
                    return self.expected("a whole string");
                };
                self.scanner.at += length;
                Form::Text(&rest[1..length - 1])
            }
            Some(':') if self.program == Program::Oscar && self.scanner.eat(":") => {
                Form::Text(self.name()?)
            }
            Some('(') => return self.round(),
            Some('[') => self.list("[", "]")?,
            Some('{') if self.program == Program::Magma => self.list("{", "}")?,
            _ if self.program == Program::Gap && self.keyword("function") => self.function()?,
            _ => match self.name() {
                Ok(name) if self.at_constructor(name) => self.constructor(name)?,
                Ok(name) => Form::Name(name),
                Err(_) => return self.expected("a value"),
            },
        };
        Ok(self.node(start, form))
    }

    fn round(&mut self) -> Understood<NodeId> {
        let start = self.scanner.place();
        let items = self.items("(", ")", Self::entry)?;
        let has_comma = self.scanner.plain.text[..self.scanner.at - 1].trim_end().ends_with(',');
        match items[..] {
            [only] if !has_comma => Ok(only),
            _ => Ok(self.node(start, Form::Tuple(items))),
        }
    }

    fn at_constructor(&mut self, name: &str) -> bool {
        self.program == Program::Magma
            && CONSTRUCTORS.contains(&name)
            && self.scanner.peek() == Some('<')
    }

    fn constructor(&mut self, name: &'a str) -> Understood<Form<'a>> {
        let head = self.items("<", "|", Self::postfixed)?;
        Ok(Form::Constructor { name, head, items: self.items("", ">", Self::expression)? })
    }
}
