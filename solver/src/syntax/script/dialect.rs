//! What differs between the languages of scripts, apart from the names of their functions.
//!
//! All five agree that `u^v` is v⁻¹uv and that a commutator is u⁻¹v⁻¹uv, where they have either.

use crate::syntax::characters::{is_among, is_name_part};
use crate::syntax::notation::{Place, Plain, Respelling, blank};
use crate::syntax::session::prompt;
use crate::syntax::source::SourceText;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Program {
    Gap,
    Magma,
    Sage,
    SymPy,
    Oscar,
}

impl Program {
    pub(super) fn name(self) -> &'static str {
        match self {
            Program::Gap => "GAP",
            Program::Magma => "Magma",
            Program::Sage => "Sage",
            Program::SymPy => "SymPy",
            Program::Oscar => "Oscar",
        }
    }

    pub(super) fn is_python(self) -> bool {
        matches!(self, Program::Sage | Program::SymPy)
    }

    /// Whether statements end at `;` and assign by `:=`. Otherwise they end with their line.
    pub(super) fn is_algol(self) -> bool {
        matches!(self, Program::Gap | Program::Magma)
    }

    /// The number of a list's first entry, and of a group's first generator.
    pub(super) fn first_index(self) -> usize {
        usize::from(!self.is_python())
    }

    /// Whether this word opens a block of statements, such as a loop.
    pub(super) fn opens_block(self, word: &str) -> bool {
        let openers = match self {
            Program::Gap => "for while if repeat function",
            Program::Magma => "for while if repeat function procedure case try",
            Program::Sage | Program::SymPy => "for while if def class try with",
            Program::Oscar => "for while if function begin let try",
        };
        is_among(openers, word)
    }

    /// The script without its comments, and without its prompts if it is a session.
    pub(super) fn plain(self, source: &SourceText, is_session: bool) -> Plain<'_> {
        Plain::respelt(source, |place| self.respell(place, is_session))
    }

    fn respell(self, place: Place, is_session: bool) -> Option<Respelling> {
        let Place { before, rest, first, .. } = place;
        let dropped = |length| Some((length, String::new()));
        let starts_line = || before.trim_end_matches(' ').ends_with('\n') || before.is_empty();
        let may_prompt = is_session && (before.is_empty() || before.ends_with('\n'));
        if may_prompt && let Some(length) = prompt(rest) {
            return dropped(length);
        }
        match (first, rest.as_bytes().get(1)) {
            ('"' | '\'', _) if opens_string(before, first) => {
                string_length(rest).map(|length| (length, rest[..length].replace("\\\n", "")))
            }
            ('#', Some(b'=')) if self == Program::Oscar => {
                rest[2..].find("=#").map(|length| (length + 4, " ".into()))
            }
            ('#', _) if self == Program::Magma && is_cardinality(&rest[1..]) => None,
            ('#', _) => dropped(place.line()),
            ('/', Some(b'*')) if self.is_algol() => Some(place.block_comment()),
            ('%', _) if self.is_python() && rest.starts_with("%time ") => dropped("%time ".len()),
            // These are operators in Python and Julia, but no statement starts with one.
            ('/', Some(b'/')) if self.is_algol() || starts_line() => dropped(place.line()),
            ('%', next) if self.is_algol() || (next == Some(&b' ') && starts_line()) => {
                dropped(place.line())
            }
            ('\\', Some(b'\n')) => dropped(2),
            _ => blank(first).map(|spelling| (first.len_utf8(), spelling.into())),
        }
    }
}

/// Whether a `#` before this text is Magma's operator, and does not start a comment.
fn is_cardinality(after: &str) -> bool {
    let next = after.trim_start_matches(is_name_part);
    let goes_on =
        next.trim_start_matches(' ').starts_with([';', ',', ')', ']', '(', '<', '*', '/']);
    next.len() < after.len() && (goes_on || next.starts_with(" eq "))
}

/// Whether a quote opens a string, and is not the prime of `a'`.
pub(super) fn opens_string(before: &str, quote: char) -> bool {
    quote == '"' || !before.ends_with(|c| is_name_part(c) || c == ')' || c == ']')
}

/// The length of the string that the text starts with, with its quotes.
pub(super) fn string_length(text: &str) -> Option<usize> {
    if let Some(triple) = ["\"\"\"", "'''"].iter().find(|triple| text.starts_with(**triple)) {
        return text[3..].find(triple).map(|length| length + 6);
    }
    let mut characters = text.char_indices();
    let (_, quote) = characters.next()?;
    while let Some((at, c)) = characters.next() {
        match c {
            '\\' => drop(characters.next()),
            // GAP's `ParseRelators` is often given a string of several lines.
            '\n' if quote == '\'' => return None,
            _ if c == quote => return Some(at + 1),
            _ => {}
        }
    }
    None
}
