//! A place in a plain text, from which the parsers take names, numbers and signs.

use super::characters::{leading_name, starts_name};
use super::error::{Remedy, SyntaxError, clip};
use super::meter::{ReadingMeter, cost};
use super::notation::{GAP, Plain};
use std::fmt::Display;
use std::ops::Range;

pub(crate) type Parsed<T> = Result<T, SyntaxError>;

/// The characters that `Scanner::rest` passes, where brackets are open.
const BLANKS: [char; 3] = [' ', '\t', '\n'];

#[derive(Clone, Copy)]
pub(crate) struct Scanner<'a> {
    pub(crate) plain: &'a Plain<'a>,
    pub(crate) at: usize,
    /// How many brackets are open. Inside any, a line end is a blank.
    pub(crate) depth: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(plain: &'a Plain<'a>) -> Self {
        Scanner { plain, at: 0, depth: 0 }
    }

    pub(crate) fn meter(&self) -> &'a ReadingMeter {
        let meter = &self.plain.source.meter;
        meter.reach(self.at, self.plain.text.len());
        meter
    }

    /// Passes blanks, and gives the text that is left.
    #[inline]
    pub(crate) fn rest(&mut self) -> &'a str {
        let text = self.plain.text.as_str();
        while let Some(&byte) = text.as_bytes().get(self.at)
            && (byte == b' ' || byte == b'\t' || (byte == b'\n' && self.depth > 0))
        {
            self.at += 1;
        }
        &text[self.at..]
    }

    /// Where the next thing starts.
    pub(crate) fn place(&mut self) -> usize {
        self.rest();
        self.at
    }

    pub(crate) fn peek(&mut self) -> Option<char> {
        self.rest().chars().next()
    }

    #[inline]
    pub(crate) fn eat(&mut self, sign: &str) -> bool {
        let found = self.rest().starts_with(sign);
        self.at += if found { sign.len() } else { 0 };
        found
    }

    /// Takes a sign, if it stands for one of these in the text as it was typed.
    pub(crate) fn eat_typed(&mut self, sign: &str, spellings: &[&str]) -> bool {
        let start = self.place();
        self.rest().starts_with(sign)
            && spellings
                .contains(&&self.plain.source.text[self.plain.typed(start..start + sign.len())])
            && self.eat(sign)
    }

    pub(crate) fn need(&mut self, sign: &str) -> Parsed<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(format_args!("`{sign}`"))) }
    }

    pub(crate) fn peek_name(&mut self) -> &'a str {
        leading_name(self.rest())
    }

    pub(crate) fn name(&mut self) -> Option<&'a str> {
        let name = self.peek_name();
        self.at += name.len();
        Some(name).filter(|name| !name.is_empty())
    }

    /// A name as a generator may be spelt: GAP's `_x1` is one.
    pub(crate) fn peek_spelling(&mut self) -> &'a str {
        let rest = self.rest();
        let underscore = usize::from(rest.starts_with('_') && starts_name(rest));
        &rest[..underscore + leading_name(&rest[underscore..]).len()]
    }

    pub(crate) fn spelling(&mut self) -> Option<&'a str> {
        let spelling = self.peek_spelling();
        self.at += spelling.len();
        Some(spelling).filter(|spelling| !spelling.is_empty())
    }

    pub(crate) fn at_keyword(&mut self, keyword: &str) -> bool {
        self.rest().starts_with(keyword) && self.peek_name() == keyword
    }

    pub(crate) fn keyword(&mut self, keyword: &str) -> bool {
        self.at_keyword(keyword) && self.eat(keyword)
    }

    pub(crate) fn digits(&mut self) -> Option<&'a str> {
        let rest = self.rest();
        let length = rest.bytes().take_while(u8::is_ascii_digit).count();
        self.at += length;
        (length > 0).then(|| &rest[..length])
    }

    /// Passes empty lines and the punctuation of sentences, and tells whether anything is left.
    pub(crate) fn next_line(&mut self) -> bool {
        let rest = self.rest();
        let left = rest.trim_start_matches([' ', '\t', '\n', ';', ',', '.', '?']);
        self.at += rest.len() - left.len();
        !left.is_empty()
    }

    pub(crate) fn skip_line_ends(&mut self) {
        while self.eat("\n") {}
    }

    /// Takes an `=`, at which a chain may be broken over lines, on either side or both.
    pub(crate) fn equals(&mut self) -> bool {
        let mut ahead = *self;
        ahead.skip_line_ends();
        if !ahead.eat("=") {
            return false;
        }
        ahead.skip_line_ends();
        if ahead.after_line_break() {
            ahead.eat("=");
        }
        *self = ahead;
        true
    }

    /// Passes an item of a list or a statement, with its brackets and strings, without reading it.
    pub(crate) fn skip_item(&mut self) {
        let mut depth = 0usize;
        let mut quoted = false;
        while let Some(next) = self.peek().filter(|_| self.meter().charge(1, 0).is_ok()) {
            match next {
                '"' => quoted = !quoted,
                // A `#` or `%` in a string was taken for a comment, to the line's end.
                '\n' if quoted => return,
                _ if quoted => {}
                '(' | '[' => depth += 1,
                ')' | ']' | ',' | ';' | '\n' if depth == 0 => return,
                ')' | ']' => depth -= 1,
                _ => {}
            }
            self.at += next.len_utf8();
        }
    }

    pub(crate) fn at_line_end(&mut self) -> bool {
        matches!(self.peek(), None | Some('\n' | ';' | ',' | '.' | '?')) || self.after_gap()
    }

    pub(crate) fn end_line(&mut self) -> Parsed<()> {
        if self.at_line_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    pub(crate) fn end(&mut self) -> Parsed<()> {
        if self.next_line() { Err(self.expected("the end of the text")) } else { Ok(()) }
    }

    /// Whether a line end lies between the last thing read and the next.
    pub(crate) fn after_line_break(&mut self) -> bool {
        self.blanks_before().contains('\n')
    }

    /// Whether layout that may end a relation lies between the last thing read and the next.
    pub(crate) fn after_gap(&mut self) -> bool {
        self.blanks_before().contains(GAP)
    }

    /// The blanks between the last thing read and the next.
    pub(crate) fn blanks_before(&mut self) -> &'a str {
        let at = self.place();
        let before = &self.plain.text[..at];
        &before[before.trim_end_matches(BLANKS).len()..]
    }

    /// What is left of the line.
    pub(crate) fn line(&mut self) -> &'a str {
        self.rest().lines().next().unwrap_or_default()
    }

    /// The text from `start` to the last thing read, cut short for a message.
    pub(crate) fn quote(&self, start: usize) -> String {
        clip(self.plain.text[start..self.at].trim()).replace(BLANKS, " ")
    }

    /// Counts one more level of nesting, which `leave` or `close` gives back.
    pub(crate) fn enter(&mut self) -> Parsed<()> {
        let limit = self.plain.source.limits.nesting;
        self.depth += 1;
        if self.depth > limit {
            let cause = format!("this is over the nesting limit of {limit} levels");
            return Err(self.error_here(cause).remedied_by(Remedy::RaiseNesting));
        }
        self.meter().afford(cost::TOKEN_TICKS, self.depth * cost::LEVEL_BYTES)
    }

    pub(crate) fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Takes one of these opening brackets, if it is next, and gives the one that closes it.
    pub(crate) fn open(&mut self, brackets: &str) -> Parsed<Option<&'static str>> {
        let closer = match self.peek().filter(|next| brackets.contains(*next)) {
            Some('(') => ")",
            Some('[') => "]",
            Some('{') => "}",
            Some('<') => ">",
            _ => return Ok(None),
        };
        self.enter()?;
        self.at += 1;
        Ok(Some(closer))
    }

    pub(crate) fn need_open(&mut self, bracket: &str) -> Parsed<&'static str> {
        self.open(bracket)?.ok_or_else(|| self.expected(format_args!("`{bracket}`")))
    }

    pub(crate) fn close(&mut self, closer: &str) -> Parsed<()> {
        self.need(closer)?;
        self.leave();
        Ok(())
    }

    /// Reads items, with commas between them, up to and including the closing bracket.
    pub(crate) fn list<T>(
        &mut self,
        closer: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(closer) {
            self.meter().charge(cost::TOKEN_TICKS, size_of::<T>())?;
            items.push(item(self)?);
            let is_separated = self.eat(",") || self.eat(";") || self.after_gap();
            if !(is_separated || self.rest().starts_with(closer)) {
                return Err(self.expected(format_args!("`,` or `{closer}`")));
            }
        }
        self.leave();
        Ok(items)
    }

    /// Reads the rest of the text, a line at a time. Each may give several items.
    pub(crate) fn lines<T>(
        &mut self,
        mut line: impl FnMut(&mut Self) -> Parsed<Vec<T>>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while self.next_line() {
            self.meter().charge(cost::TOKEN_TICKS, size_of::<T>())?;
            items.extend(line(self)?);
            self.end_line()?;
        }
        Ok(items)
    }

    pub(crate) fn error(&self, span: Range<usize>, cause: impl Display) -> SyntaxError {
        self.plain.source.error(self.plain.typed(span), cause)
    }

    /// Warns that what starts at this byte has another reading.
    pub(crate) fn warn(&self, start: usize, cause: impl Display) {
        self.plain.source.warn(self.plain.typed(start..start).start, cause);
    }

    /// The number of the source's line that has this byte.
    pub(crate) fn line_number(&self, at: usize) -> usize {
        self.plain.source.text[..self.plain.typed(at..at).start].matches('\n').count() + 1
    }

    /// An error about everything read since `start`.
    pub(crate) fn error_from(&self, start: usize, cause: impl Display) -> SyntaxError {
        let length = self.plain.text[start..self.at].trim_end().len();
        self.error(start..start + length, cause)
    }

    /// An error about the next thing.
    pub(crate) fn error_here(&mut self, cause: impl Display) -> SyntaxError {
        let length = self.next_thing().len();
        self.error(self.at..self.at + length, cause)
    }

    pub(crate) fn expected(&mut self, what: impl Display) -> SyntaxError {
        let found = match self.next_thing() {
            "" => "the end of the text".to_string(),
            "\n" => "the end of the line".to_string(),
            thing => match thing.chars().find(|c| c.is_control()) {
                Some(control) => format!("the control character U+{:04X}", control as u32),
                None => format!("`{}`", clip(thing)),
            },
        };
        let error = self.error_here(format_args!("expected {what}, found {found}"));
        match self.peek() {
            Some('…') => error.with_help("write out what the dots stand for"),
            Some('\\') => {
                error.with_help("write out what this LaTeX stands for, as in `<a, b | a^2>`")
            }
            _ => error,
        }
    }

    fn next_thing(&mut self) -> &'a str {
        let rest = self.rest();
        let length = match self.peek() {
            Some('\\') => 1 + leading_name(&rest[1..]).len(),
            Some('0'..='9') => rest.bytes().take_while(u8::is_ascii_digit).count(),
            first => leading_name(rest).len().max(first.map_or(0, char::len_utf8)),
        };
        &rest[..length]
    }
}
