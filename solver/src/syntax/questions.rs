//! The questions that may be asked of a group or monoid, and the refusal of all others.

use super::alphabet::{Alphabet, nearest};
use super::characters::leading_name;
use super::declared::Declared;
use super::error::SyntaxError;
use super::error::clip;
use super::presentation::{Presented, is_set};
use super::relation::links;
use super::scanner::{Parsed, Scanner};
use super::scope::Value;
use crate::footprint::HeapBytes;
use dehn_format::v2::{Expression, Op, Question};

pub(super) const QUESTIONS: &str =
    "the questions are `u = v`, `w in <u, v>`, `order`, `exists X: u = v` and `convergent`";

/// Names for the order, in any case.
const ORDER: [&str; 6] = ["order", "size", "cardinality", "card", "ord", "o"];

/// What a structure is usually called.
const USUAL_LABELS: [&str; 3] = ["G", "M", "Γ"];

impl Presented {
    /// Reads one line, which may be a chain of several questions.
    pub(crate) fn question(&mut self, scanner: &mut Scanner) -> Parsed<Vec<Question>> {
        if let Some(question) = keyword_question(scanner).or_else(|| self.order(scanner)) {
            return Ok(vec![question]);
        }
        scanner.rest();
        let start = *scanner;
        let is_capitalised = scanner.at_keyword("Exists") && !self.words.alphabet.is_word("Exists");
        if scanner.keyword("exists") || (is_capitalised && scanner.keyword("Exists")) {
            return Ok(vec![self.exists(scanner, start.at)?]);
        }
        let first = scanner.peek_name();
        if ["group", "monoid", "theory"].contains(&first) || scanner.peek() == Some('<') {
            return Err(scanner.expected("a question").with_help("a file holds one structure"));
        }
        let is_word = self.words.is_word(first);
        let keywords = ["order", "exists", "convergent"];
        match if is_word { None } else { nearest(first, &keywords) } {
            Some(keyword) if !keyword.eq_ignore_ascii_case(first) => {
                let advice = format!("did you mean `{keyword}`?");
                return Err(scanner.expected("a question").with_help(advice));
            }
            _ if matches!(scanner.peek(), Some('|' | '=')) || (!is_word && is_order(first)) => {
                return Err(no_such_question(start));
            }
            _ => {}
        }
        let mut sides = self.words.sides(scanner).map_err(|error| {
            let has_verb = |line: &str| {
                line.contains('=') || (line.contains(" in ") && !line.contains(" not "))
            };
            if has_verb({ start }.line()) { error } else { no_such_question(start) }
        })?;
        if sides.len() > 1 {
            return Ok(links(sides).map(|(left, right)| Question::Equal(left, right)).collect());
        }
        if scanner.peek().is_some_and(|sign| "!~∼≠∉<>".contains(sign)) {
            return Err(no_such_question(start));
        }
        if !scanner.keyword("in") {
            return Err(scanner.expected("`=` or `in`").with_help(QUESTIONS));
        }
        if self.words.is_monoid {
            return Err(scanner.error_from(start.at, "`in` can be asked only of a group"));
        }
        Ok(vec![Question::Member(sides.remove(0), self.subgroup(scanner)?)])
    }

    /// `|G|`, `Size(G)`, `order of G` or `G.order()`, where G is the structure itself.
    fn order(&self, scanner: &mut Scanner) -> Option<Question> {
        let mut ahead = *scanner;
        let start = ahead.place();
        let is_barred = ahead.peek() == Some('|');
        let name = order_of(&mut ahead, |name| !self.words.is_word(name))?;
        let name: String = name.split_whitespace().collect();
        if !ahead.at_line_end() {
            return None;
        }
        let scope = &self.words.scope;
        let readings = match scope.variables.get(&name) {
            Some(Value::Group(group)) if scope.subject == Some(*group) => None,
            Some(_) => return None,
            None if name.is_empty() || self.labels.contains(&name) => None,
            None if self.words.alphabet.has_name(&name) || !is_label(&name, is_barred) => {
                return None;
            }
            None if name == "G" && self.words.is_word("G") => Some("the inverse of `g`"),
            None if self.words.is_word(&name) => return None,
            None if self.labels.is_empty() && USUAL_LABELS.contains(&name.as_str()) => None,
            None => Some("a subgroup or an element"),
        };
        if let Some(other) = readings {
            let cause =
                format!("`{}` is read as the whole structure, and not as {other}", clip(&name));
            ahead.warn(start, cause);
        }
        *scanner = ahead;
        Some(Question::Order)
    }

    /// `<u, v>`, `<{u, v}>`, or the name that a script gave to a subgroup.
    fn subgroup(&mut self, scanner: &mut Scanner) -> Parsed<Vec<Expression>> {
        let scope = &self.words.scope;
        if let Some(Value::Subgroup(group, list)) = scope.variables.get(scanner.peek_name()) {
            if scope.subject != Some(*group) {
                return Err(scanner.error_here("this is a subgroup of another group"));
            }
            scanner.name();
            let words = scope.words(*list);
            let bytes = words.heap_bytes();
            return scanner.meter().charge(bytes, bytes).map(|()| words);
        }
        scanner.need_open("<")?;
        if !(is_set(scanner.rest()) && scanner.open("{")?.is_some()) {
            return scanner.list(">", |scanner| self.words.word(scanner));
        }
        let generators = scanner.list("}", |scanner| self.words.word(scanner))?;
        scanner.close(">").map(|()| generators)
    }

    fn exists(&mut self, scanner: &mut Scanner, start: usize) -> Parsed<Question> {
        if self.words.is_monoid || !self.relations.is_empty() {
            let cause = "`exists` can be asked only of a free group, which has no relations";
            return Err(scanner.error_from(start, cause));
        }
        let generators = self.words.alphabet.names.len();
        let mut letters = Declared::after(&self.words.alphabet.names);
        letters.read(scanner)?;
        scanner.eat(",");
        letters.read_all(scanner)?;
        if !(scanner.eat(":") || scanner.eat("|")) {
            return Err(scanner.expected("`:` after the unknowns"));
        }
        let extended = Alphabet::new(letters.names, scanner.meter());
        let alphabet = std::mem::replace(&mut self.words.alphabet, extended);
        let unknowns = self.words.alphabet.names[generators..].to_vec();
        let symbolic = self.words.symbolic.take();
        let variables = &mut self.words.scope.variables;
        let hidden: Vec<_> =
            unknowns.iter().filter_map(|name| variables.remove_entry(name)).collect();
        let equation = self.equation(scanner);
        self.words.scope.variables.extend(hidden);
        std::mem::replace(&mut self.words.alphabet, alphabet).discard();
        self.words.symbolic = symbolic;
        equation.map(|(left, right)| Question::Exists(unknowns, left, right))
    }

    fn equation(&mut self, scanner: &mut Scanner) -> Parsed<(Expression, Expression)> {
        let left = self.words.word(scanner)?;
        let right = if scanner.eat("=") { self.words.word(scanner)? } else { vec![Op::Product(0)] };
        Ok((left, right))
    }
}

fn is_order(name: &str) -> bool {
    ORDER.iter().any(|order| order.eq_ignore_ascii_case(name))
}

/// Whether this could name a group, as `H` and `S_3` do, and is not a word such as `a*b`.
fn is_label(name: &str, is_barred: bool) -> bool {
    (is_barred || name.starts_with(char::is_uppercase)) && leading_name(name) == name
}

/// Reads a question of order, and gives what it is asked of. Only `free` names can ask it.
fn order_of<'a>(scanner: &mut Scanner<'a>, free: impl Fn(&str) -> bool) -> Option<&'a str> {
    if scanner.eat("|") {
        return enclosed(scanner, '|', '|');
    }
    let name = scanner.name()?;
    if let Some((group, method)) = name.split_once('.').filter(|(_, method)| is_order(method)) {
        return (free(method) && scanner.eat("(") && scanner.eat(")")).then_some(group);
    }
    if !is_order(name) || !free(name) {
        return None;
    }
    if scanner.eat("(") {
        return enclosed(scanner, '(', ')');
    }
    let has_of = scanner.keyword("of");
    scanner.name().map(|name| name.trim_end_matches('.')).or((!has_of).then_some(""))
}

/// Reads to the sign that closes one just opened, and gives what is between them.
fn enclosed<'a>(scanner: &mut Scanner<'a>, opener: char, closer: char) -> Option<&'a str> {
    let rest = scanner.rest();
    let mut depth = 1;
    let end = rest.find(|c| {
        depth += if c == closer { -1 } else { i64::from(c == opener) };
        depth == 0 || c == '\n'
    })?;
    scanner.at += end + 1;
    (depth == 0 && end > 0).then(|| &rest[..end])
}

/// `order` or `convergent`, alone on its line.
pub(super) fn keyword_question(scanner: &mut Scanner) -> Option<Question> {
    let mut ahead = *scanner;
    let question = match ahead.name()?.trim_end_matches('.') {
        name if name.eq_ignore_ascii_case("order") => Question::Order,
        name if name.eq_ignore_ascii_case("convergent") => Question::Convergent,
        _ => return None,
    };
    ahead.at_line_end().then(|| {
        *scanner = ahead;
        question
    })
}

/// The refusal of the line that starts here.
fn no_such_question(mut scanner: Scanner) -> SyntaxError {
    let start = scanner.place();
    scanner.at += scanner.line().len();
    let cause = format!("dehn has no such question as `{}`", scanner.quote(start));
    scanner.error_from(start, cause).with_help(QUESTIONS)
}
