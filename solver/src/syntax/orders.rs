//! The spellings of the question of the whole structure's order, and of a bound on it.

use super::characters::leading_name;
use super::error::clip;
use super::exponent::Exponent;
use super::phrases::USUAL_LABELS;
use super::presentation::Presented;
use super::scanner::{Parsed, Scanner};
use super::scope::Value;
use dehn_format::v2::{Int, Question};
use num_traits::Signed;

/// Names for the order, in any case.
const ORDER: [&str; 6] = ["order", "size", "cardinality", "card", "ord", "o"];

/// What a sign says of the order and the number after it.
#[derive(Clone, Copy, PartialEq)]
enum Comparison {
    AtLeast,
    Above,
    AtMost,
}

/// `<` is not among them, since it opens a subgroup.
const SIGNS: [(&str, Comparison); 7] = [
    (">=", Comparison::AtLeast),
    ("≥", Comparison::AtLeast),
    ("⩾", Comparison::AtLeast),
    (">", Comparison::Above),
    ("<=", Comparison::AtMost),
    ("≤", Comparison::AtMost),
    ("⩽", Comparison::AtMost),
];

impl Presented {
    /// `|G|`, `Size(G)`, `order of G` or `G.order()`, where G is the structure itself.
    pub(super) fn order(&self, scanner: &mut Scanner) -> Option<Question> {
        self.order_before(scanner, |ahead| ahead.at_line_end())
    }

    /// `order >= 60`, or the same after any other spelling of the order.
    pub(super) fn order_bound(&mut self, scanner: &mut Scanner) -> Parsed<Option<Question>> {
        let mut ahead = *scanner;
        let start = ahead.place();
        let is_sign = |ahead: &mut Scanner| comparison(&mut { *ahead }).is_some();
        // The checker prints `order` even where that spells a word of the group.
        if !(ahead.keyword("order") && is_sign(&mut ahead)) {
            ahead = *scanner;
            if self.order_before(&mut ahead, is_sign).is_none() {
                return Ok(None);
            }
        }
        let Some(sign) = comparison(&mut ahead) else { return Ok(None) };
        *scanner = ahead;
        self.need_group(scanner, start, "a bound on the order can be asked only of a group")?;
        let number = scanner.place();
        if !scanner.peek().is_some_and(|next| next.is_ascii_digit() || next == '(') {
            return Err(scanner.expected("a positive number"));
        }
        let Exponent::Number(mut least) =
            self.words.arithmetic.read_sum(scanner, &self.words.scope)?
        else {
            return Err(scanner.error_from(number, "this must be a number, such as `10^6`"));
        };
        least += u8::from(sign != Comparison::AtLeast);
        if !least.is_positive() {
            return Err(scanner.error_from(number, "this must be a positive number"));
        }
        if sign == Comparison::AtMost {
            let error = scanner.error_from(start, "only a lower bound on the order can be asked");
            let least = clip(&least.to_string());
            return Err(error.with_help(format!("ask `order >= {least}`: a no to that says this")));
        }
        Ok(Some(Question::OrderAtLeast(Int(least))))
    }

    /// Takes a spelling of the order, if what follows it `is_end`.
    fn order_before(
        &self,
        scanner: &mut Scanner,
        is_end: impl Fn(&mut Scanner) -> bool,
    ) -> Option<Question> {
        let mut ahead = *scanner;
        let start = ahead.place();
        let is_barred = ahead.peek() == Some('|');
        let name = order_of(&mut ahead, |name| !self.words.is_word(name))?;
        let name: String = name.split_whitespace().collect();
        if !is_end(&mut ahead) {
            return None;
        }
        let scope = &self.words.scope;
        let readings = match scope.variables.get(&name) {
            Some(Value::Group(group)) if scope.subject == Some(*group) => None,
            Some(_) => return None,
            None if self.subgroups.has(&name) && !self.subgroups.were_passed_over => return None,
            None if name.is_empty() || self.labels.contains(&name) => None,
            None if self.words.alphabet.has_name(&name) || !is_label(&name, is_barred) => {
                return None;
            }
            None if name == "G" && self.words.is_word("G") => Some("the inverse of `g`"),
            None if self.words.is_word(&name) => return None,
            None if self.labels.is_empty() && USUAL_LABELS.contains(&name.as_str()) => None,
            None => Some("a subgroup or an element"),
        };
        if self.subgroups.has(&name) {
            let readings = "the whole structure, and not as the file's subgroup";
            let name = clip(&name);
            ahead.warn(start, format_args!("`{name}` is read as {readings}; write `|<{name}>|`"));
        } else if let Some(other) = readings {
            let cause =
                format!("`{}` is read as the whole structure, and not as {other}", clip(&name));
            ahead.warn(start, cause);
        }
        *scanner = ahead;
        Some(Question::Order)
    }
}

fn comparison(scanner: &mut Scanner) -> Option<Comparison> {
    SIGNS.iter().find(|(sign, _)| scanner.eat(sign)).map(|(_, comparison)| *comparison)
}

pub(super) fn is_order(name: &str) -> bool {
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
