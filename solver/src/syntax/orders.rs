//! The spellings of the question of the whole structure's order.

use super::characters::leading_name;
use super::error::clip;
use super::phrases::USUAL_LABELS;
use super::presentation::Presented;
use super::scanner::Scanner;
use super::scope::Value;
use dehn_format::v2::Question;

/// Names for the order, in any case.
const ORDER: [&str; 6] = ["order", "size", "cardinality", "card", "ord", "o"];

impl Presented {
    /// `|G|`, `Size(G)`, `order of G` or `G.order()`, where G is the structure itself.
    pub(super) fn order(&self, scanner: &mut Scanner) -> Option<Question> {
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
