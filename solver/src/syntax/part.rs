//! The part of a pasted text that holds the problem: all of it, unless it is a session that
//! prints a group, or a formula that Wikipedia has copied twice.

use super::error::SyntaxError;
use super::language::{Language, recognise};
use super::notation::{Dialect, Plain};
use super::scanner::{Parsed, Scanner};
use super::session::{is_session, outputs, prompt};
use super::source::SourceText;
use std::ops::Range;

/// The language, and the bytes that are in it.
pub(super) fn holding_problem(source: &SourceText) -> Parsed<(Language, Range<usize>)> {
    let whole = 0..source.text.len();
    if let Some(language) = announced(source) {
        return Ok((language, whole));
    }
    let Some((language, _)) = survey(source, whole.clone()) else {
        let error = SyntaxError::plain(format_args!("{} holds no problem", source.name));
        let advice = "GAP's `#I` lines are comments: give what `Display(G)` prints";
        return Err(if source.text.contains("#I ") { error.with_help(advice) } else { error });
    };
    match language {
        Language::Script(_) | Language::Theory => Ok((language, whole)),
        _ if is_session(&source.text) => printed_group(source),
        Language::Typed => Ok((language, formula_source(source).unwrap_or(0)..whole.end)),
        _ => Ok((language, whole)),
    }
}

/// The language that a problem file names first of all. Most do, and need no second look.
fn announced(source: &SourceText) -> Option<Language> {
    let mut lines = source.text.lines().map(str::trim_start);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'))?;
    match first.split_once('<')?.0.trim_end() {
        "group" | "monoid" | "semigroup" => Some(Language::Typed),
        "theory" => Some(Language::Theory),
        _ => None,
    }
}

/// The language of a part and its plain text, unless it is empty.
fn survey(source: &SourceText, part: Range<usize>) -> Option<(Language, String)> {
    let mut plain = source.quietly(|| Plain::of_part(source, part, Dialect::Words));
    let mut scanner = Scanner::new(&plain);
    let language = scanner.next_line().then(|| recognise(scanner))?;
    Some((language, std::mem::take(&mut plain.text)))
}

/// The one group that a session prints. What was typed before has had its effect on it already.
fn printed_group(source: &SourceText) -> Parsed<(Language, Range<usize>)> {
    let is_group = |part: Range<usize>| match survey(source, part.clone())? {
        (Language::Typed, text) if !(text.contains('<') && text.contains('|')) => None,
        (language, _) => Some((language, part)),
    };
    let mut groups = outputs(&source.text).into_iter().filter_map(is_group);
    let (language, part) = groups.next().ok_or_else(|| {
        let error =
            source.error(0..0, "this session neither makes a free group nor prints a group");
        error.with_help("in GAP, `Display(G)` prints one")
    })?;
    if let Some((_, second)) = groups.next() {
        return Err(source.error(second, "this prints a second group, and a problem has one"));
    }
    let has_input =
        |line: &str| prompt(line).is_some_and(|length| !line[length..].trim().is_empty());
    if source.text[part.end..].lines().any(has_input) {
        source.warn(part.end, "the group is read as it was printed, and the rest is passed over");
    }
    Ok((language, part))
}

/// Where the LaTeX starts, if the text before it is the same formula as it was displayed.
fn formula_source(source: &SourceText) -> Option<usize> {
    let start = source.text.find("{\\displaystyle")?;
    let end = source.text[start..].find('\n').map_or(source.text.len(), |length| start + length);
    let symbols = |part| {
        let (_, text) = survey(source, part)?;
        Some(text.replace(|c: char| c.is_whitespace() || "{}^_.".contains(c), ""))
    };
    (symbols(0..start)? == symbols(start..end)?).then_some(start)
}
