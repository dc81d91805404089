//! The extent of what a grammar could not parse, and the names in it.
//!
//! Nothing is skipped in silence: the callers read it another way, warn of it, or refuse it.

use super::dialect::{Program, opens_string, string_length};
use super::expressions::identifier;

/// Words that unset or replace the names after them.
const TAKERS: [&str; 4] = ["del", "delete", "Unbind", "import"];

/// A name, a string or a single sign, and the byte at which it starts. Blanks are left out.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        at = text.len() - text[at..].trim_start_matches(' ').len();
        let (before, rest) = text.split_at(at);
        let first = rest.chars().next()?;
        let is_string = matches!(first, '"' | '\'') && opens_string(before, first);
        let string = if is_string { string_length(rest) } else { None };
        let length = string.unwrap_or(identifier(rest).len().max(first.len_utf8()));
        at += length;
        Some((before.len(), &rest[..length]))
    })
}

/// The first token outside all brackets that is wanted, or that no item can hold.
fn outside_brackets(text: &str, wanted: impl Fn(&str) -> bool) -> Option<usize> {
    let mut depth = 0usize;
    let found = tokens(text).find(|(at, token)| {
        if depth == 0 && wanted(&text[*at..]) {
            return true;
        }
        depth += usize::from(matches!(*token, "(" | "[" | "{"));
        let closes = matches!(*token, ")" | "]" | "}");
        let is_stray = *token == ";" || (closes && depth == 0);
        depth -= usize::from(closes && !is_stray);
        is_stray
    });
    let end = found.map_or(text.len(), |(at, _)| at);
    (depth == 0).then_some(end)
}

/// The length of an item that is followed by one of these signs.
pub(super) fn item_end(text: &str, ends: &[&str]) -> Option<usize> {
    let is_end = |rest: &str| ends.iter().any(|end| rest.starts_with(end));
    outside_brackets(text, is_end).filter(|at| *at > 0 && is_end(&text[*at..]))
}

/// The length of a value that fills the rest of its statement, and could be a word.
pub(super) fn value_end(program: Program, text: &str) -> Option<usize> {
    let end = outside_brackets(text, |rest| rest.starts_with([';', '\n']))?;
    let is_whole = text[end..].is_empty() || text[end..].starts_with([';', '\n']);
    let has_block =
        tokens(&text[..end]).any(|(_, token)| program.opens_block(token) || token == "<");
    (end > 0 && is_whole && !has_block).then_some(end)
}

/// The length of the statement that the text starts with, with any block that it opens.
pub(super) fn statement_end(program: Program, text: &str, indent: usize) -> usize {
    let mut brackets = 0usize;
    let mut blocks = 0usize;
    let mut previous = "";
    for (at, token) in tokens(text) {
        match (program, token) {
            (_, "(" | "[" | "{") => brackets += 1,
            (_, ")" | "]" | "}") => brackets = brackets.saturating_sub(1),
            (Program::Sage | Program::SymPy, "\n") if brackets == 0 => {
                let next = text[at..].trim_start_matches('\n');
                if next.len() - next.trim_start_matches(' ').len() <= indent {
                    return at;
                }
            }
            (Program::Sage | Program::SymPy, _) => {}
            (Program::Oscar, _) if brackets > 0 => {}
            (Program::Oscar, "\n") | (_, ";") if blocks == 0 => return at,
            (_, "od" | "fi" | "end" | "until") => blocks = blocks.saturating_sub(1),
            // Magma closes a block with `end for`.
            _ if program.opens_block(token) && previous != "end" => blocks += 1,
            _ => {}
        }
        previous = token;
    }
    text.len()
}

/// The names that a statement may give a value to.
pub(super) fn assigned(program: Program, statement: &str) -> Vec<&str> {
    let mut names = Vec::new();
    // The names that an `=` would assign, if one came next.
    let mut left = Vec::new();
    // How many brackets are open since the `(` of a call or the `[` of an index.
    let mut depth = 0usize;
    let mut previous = "";
    for (at, token) in tokens(statement) {
        let after = &statement[at + token.len()..];
        let is_name = !identifier(token).is_empty();
        let assigns = match program.is_algol() {
            true => previous == ":",
            false => !matches!(previous, "=" | "!" | "<") && !after.starts_with('='),
        };
        let is_owner = after.starts_with(['.', '`']) && !after.starts_with(".<");
        let is_taken = left.first().is_some_and(|first| TAKERS.contains(first))
            || matches!(previous, "def" | "as")
            || (previous == "~" && program == Program::Magma);
        match token {
            ";" | "function" => {
                depth = 0;
                left.clear();
            }
            _ if is_name && is_taken => names.push(token),
            "(" | "[" if depth > 0 || !identifier(previous).is_empty() => depth += 1,
            ")" | "]" if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            "=" if assigns => names.append(&mut left),
            "in" if left.first() == Some(&"for") => names.extend(left.drain(..).skip(1)),
            "\n" | "do" | "then" | "else" => left.clear(),
            ":" if !program.is_algol() => left.clear(),
            _ if token == "for" || TAKERS.contains(&token) => left = vec![token],
            _ if is_name && !is_owner => left.push(token),
            _ => {}
        }
        previous = token;
    }
    names
}
