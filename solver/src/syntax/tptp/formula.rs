//! First-order formulas about equality, in TPTP's syntax.
//!
//! Parts refer to earlier parts by number, and terms are read with an explicit stack, so a term
//! may be nested to any depth. Each quantified or free variable has a number of its own.

use crate::stack::with_stack;
use crate::syntax::characters::is_letter;
use crate::syntax::error::SyntaxError;
use crate::syntax::meter::cost;
use crate::syntax::scanner::{Parsed, Scanner};
use crate::syntax::signature::Signature;
use dehn_format::v2::{Equation, Node, Term};
use rustc_hash::FxHashMap;

pub(super) enum Part {
    Equal(Equation),
    /// `$true`, which stands at this byte.
    True(usize),
    Not(usize),
    /// Two parts, and the byte at which their connective stands.
    And(usize, usize, usize),
    ForAll(Vec<u32>, usize),
}

/// A closed formula, whose whole is its last part.
#[derive(Default)]
pub(super) struct Formula {
    pub(super) parts: Vec<Part>,
    pub(super) variables: Vec<String>,
    /// For each name, the variables that it has stood for; the last is the one in scope.
    scopes: FxHashMap<String, Vec<u32>>,
    free: Vec<u32>,
}

impl Formula {
    /// Free variables are taken to be universal.
    pub(super) fn read(scanner: &mut Scanner, signature: &mut Signature) -> Parsed<Formula> {
        let mut formula = Formula::default();
        let body = formula.binary(scanner, signature)?;
        formula.push(Part::ForAll(formula.free.clone(), body));
        Ok(formula)
    }

    pub(super) fn first_free(&self) -> Option<&str> {
        self.free.first().map(|variable| self.variables[*variable as usize].as_str())
    }

    /// Charges for a step of reading, which needs these bytes beside the formula so far.
    fn afford(&self, scanner: &Scanner, bytes: usize) -> Parsed<()> {
        let parts = self.parts.len() * (size_of::<Part>() + cost::SIDE_BYTES);
        let variables = self.variables.len() * cost::NAME_BYTES;
        scanner.meter().afford(2 * cost::TOKEN_TICKS, parts + variables + bytes)
    }

    fn push(&mut self, part: Part) -> usize {
        self.parts.push(part);
        self.parts.len() - 1
    }

    fn not_if(&mut self, negated: bool, part: usize) -> usize {
        if negated { self.push(Part::Not(part)) } else { part }
    }

    fn binary(&mut self, scanner: &mut Scanner, signature: &mut Signature) -> Parsed<usize> {
        /// Each connective as a conjunction: whether its left, its right and the whole are negated.
        const CONNECTIVES: [(&str, [bool; 3]); 6] = [
            ("&", [false, false, false]),
            ("|", [true, true, true]),
            ("=>", [false, true, true]),
            ("<=", [true, false, true]),
            ("~|", [true, true, false]),
            ("~&", [false, false, true]),
        ];
        let mut whole = self.unary(scanner, signature)?;
        let mut previous = None;
        loop {
            let place = scanner.place();
            if scanner.eat("<=>") || scanner.eat("<~>") {
                return Err(scanner.error_from(place, "an equivalence is outside unit equality"));
            }
            let Some((sign, negated)) = CONNECTIVES.iter().find(|c| scanner.eat(c.0)) else {
                return Ok(whole);
            };
            if previous.replace(sign).is_some_and(|other| other != sign || sign.len() > 1) {
                return Err(scanner.error_from(place, "these connectives need brackets"));
            }
            let right = self.unary(scanner, signature)?;
            let left = self.not_if(negated[0], whole);
            let right = self.not_if(negated[1], right);
            let both = self.push(Part::And(left, right, place));
            whole = self.not_if(negated[2], both);
        }
    }

    fn unary(&mut self, scanner: &mut Scanner, signature: &mut Signature) -> Parsed<usize> {
        self.afford(scanner, 0)?;
        let Some(sign @ ('(' | '~' | '!' | '?')) = scanner.peek() else {
            return self.literal(scanner, signature);
        };
        scanner.enter()?;
        scanner.at += 1;
        let part = with_stack(|| match sign {
            '(' => {
                let part = self.binary(scanner, signature)?;
                scanner.need(")").map(|()| part)
            }
            '~' => self.unary(scanner, signature).map(|part| self.push(Part::Not(part))),
            _ => self.quantified(scanner, signature, sign == '?'),
        });
        scanner.leave();
        part
    }

    fn quantified(
        &mut self,
        scanner: &mut Scanner,
        signature: &mut Signature,
        exists: bool,
    ) -> Parsed<usize> {
        scanner.need_open("[")?;
        let bound = scanner.list("]", |scanner| {
            let name = variable_name(scanner).ok_or_else(|| scanner.expected("a variable"))?;
            self.afford(scanner, 0).map(|()| self.bind(name))
        })?;
        scanner.need(":")?;
        let body = self.unary(scanner, signature)?;
        for variable in &bound {
            self.scopes.get_mut(&self.variables[*variable as usize]).and_then(Vec::pop);
        }
        let body = self.not_if(exists, body);
        let all = self.push(Part::ForAll(bound, body));
        Ok(self.not_if(exists, all))
    }

    fn bind(&mut self, name: &str) -> u32 {
        let variable = self.variables.len() as u32;
        self.variables.push(name.to_string());
        self.scopes.entry(name.to_string()).or_default().push(variable);
        variable
    }

    fn literal(&mut self, scanner: &mut Scanner, signature: &mut Signature) -> Parsed<usize> {
        let start = scanner.place();
        let is_false = scanner.eat("$false");
        if is_false || scanner.eat("$true") {
            let truth = self.push(Part::True(start));
            return Ok(self.not_if(is_false, truth));
        }
        let left = self.term(scanner, signature)?;
        let differs = scanner.eat("!=");
        if !differs && (scanner.rest().starts_with("=>") || !scanner.eat("=")) {
            if !matches!(scanner.peek(), Some(')' | ',' | '|' | '&' | '=' | '<' | '~')) {
                return Err(scanner.expected("`=` or `!=`"));
            }
            let error = scanner.error_from(start, "a predicate is outside unit equality");
            return Err(error.with_help("write `p(X) = true` for `p(X)`"));
        }
        let right = self.term(scanner, signature)?;
        let equal = self.push(Part::Equal((left, right)));
        Ok(self.not_if(differs, equal))
    }

    fn term(&mut self, scanner: &mut Scanner, signature: &mut Signature) -> Parsed<Term> {
        let mut term = Term::new();
        // For each open application: its node, its name, and its arguments so far.
        let mut open: Vec<(usize, String, u32)> = Vec::new();
        loop {
            signature.bill(scanner)?;
            self.afford(scanner, term.len() * size_of::<Node>() + open.len() * cost::SIDE_BYTES)?;
            if let Some(name) = variable_name(scanner) {
                term.push(Node::Variable(self.variable(name)));
            } else {
                let name = functor(scanner)?;
                if scanner.eat("(") {
                    open.push((term.len(), name, 0));
                    term.push(Node::Symbol(0));
                    continue;
                }
                term.push(signature.symbol(&name, 0));
            }
            loop {
                refuse_operator(scanner)?;
                let Some((node, name, arity)) = open.last_mut() else { return Ok(term) };
                *arity += 1;
                if scanner.eat(",") {
                    break;
                }
                if !scanner.eat(")") {
                    return Err(scanner.expected("`,` or `)`"));
                }
                term[*node] = signature.symbol(name, *arity);
                open.pop();
            }
        }
    }

    fn variable(&mut self, name: &str) -> u32 {
        self.scopes.get(name).and_then(|scope| scope.last().copied()).unwrap_or_else(|| {
            let variable = self.bind(name);
            self.free.push(variable);
            variable
        })
    }
}

/// Twee reads `X + zero`, but with precedences that TPTP does not define.
fn refuse_operator(scanner: &mut Scanner) -> Parsed<()> {
    match scanner.peek() {
        Some(sign @ ('+' | '-' | '*' | '/' | '\\' | '^')) if !scanner.rest().starts_with("/*") => {
            let error = scanner.error_here(format_args!("TPTP has no infix operator `{sign}`"));
            Err(error.with_help("write a function, as in `plus(X, Y)`, or use `theory <…>`"))
        }
        _ => Ok(()),
    }
}

fn bare_word<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    let rest = scanner.rest();
    let length = rest.bytes().take_while(|b| b.is_ascii_alphanumeric() || *b == b'_').count();
    scanner.at += length;
    &rest[..length]
}

fn variable_name<'a>(scanner: &mut Scanner<'a>) -> Option<&'a str> {
    scanner.peek().filter(char::is_ascii_uppercase).map(|_| bare_word(scanner))
}

fn functor(scanner: &mut Scanner) -> Parsed<String> {
    let start = scanner.place();
    match scanner.peek() {
        Some('"') => return Err(scanner.error_here("a distinct object is outside unit equality")),
        Some('$') => return Err(scanner.error_here("a built-in symbol is outside unit equality")),
        Some('0'..='9') => scanner.warn(
            start,
            "a numeral is read as an ordinary symbol, which may equal another, and not as a \
             number, which in TPTP differs from every other number",
        ),
        Some(next) if next == '\'' || next.is_ascii_alphabetic() => {}
        _ => return Err(scanner.expected("a term")),
    }
    let name = atomic_word(scanner)?;
    if name.is_empty() || !name.chars().all(|c| is_letter(c) || matches!(c, ' '..='~')) {
        let cause = "a symbol's name must be one or more ASCII characters or Greek letters";
        return Err(scanner.error_from(start, cause));
    }
    Ok(name)
}

/// A bare word or number, or a name in single quotes, which are no part of it.
pub(super) fn atomic_word(scanner: &mut Scanner) -> Parsed<String> {
    let rest = scanner.rest();
    if !rest.starts_with('\'') {
        let word = Some(bare_word(scanner)).filter(|word| !word.is_empty());
        return word.map(String::from).ok_or_else(|| scanner.expected("a name"));
    }
    let length = quoted_length(rest).ok_or_else(|| open_quote(scanner))?;
    let mut name = String::new();
    let mut is_escaped = false;
    for next in rest[1..length - 1].chars() {
        if is_escaped && !matches!(next, '\\' | '\'') {
            let cause = "a backslash that escapes nothing is dropped, and is no part of the name";
            scanner.warn(scanner.at, cause);
        }
        is_escaped = next == '\\' && !is_escaped;
        name.extend((!is_escaped).then_some(next));
    }
    scanner.at += length;
    Ok(name)
}

/// The length of the quotation that the text starts with, if it ends on its line.
pub(super) fn quoted_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

pub(super) fn open_quote(scanner: &mut Scanner) -> SyntaxError {
    scanner.error_here("this quotation is not closed on its line")
}
