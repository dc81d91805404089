//! The rules for typed text, where a sign's meaning may depend on the markup around it.

use super::{Dialect, GAP, Place, Respelling, html, latex, unicode};
use crate::syntax::characters::{is_letter, is_name_part};
use crate::syntax::source::SourceText;
use std::cell::Cell;

/// The languages that a typed text is marked up in. They are decided before any of it is read.
pub(super) struct Markup {
    dialect: Dialect,
    is_latex: bool,
    is_html: bool,
    /// Whether `''a''` is an italic a, as on a wiki, and not a twice inverted one.
    is_wiki: bool,
    has_stars: bool,
    /// The place of the `$` that opened the formula being read.
    open_formula: Cell<Option<usize>>,
}

impl Markup {
    pub(super) fn of(text: &str, dialect: Dialect) -> Self {
        let opens_italics = |(at, _): (usize, &str)| {
            !text[..at].ends_with(|c| is_name_part(c) || "')]}".contains(c))
                && text[at + 2..].starts_with(is_letter)
        };
        Markup {
            dialect,
            is_latex: text.split('\\').skip(1).any(|after| after.starts_with(char::is_alphabetic)),
            is_html: html::recognises(text),
            is_wiki: text.match_indices("''").any(opens_italics),
            has_stars: text.contains('*'),
            open_formula: None.into(),
        }
    }

    pub(super) fn respell(&self, place: Place) -> Option<Respelling> {
        let to = |length: usize, spelling: &str| Some((length, spelling.to_string()));
        let Place { rest, first, .. } = place;
        if self.is_html
            && let Some(change) = html::respell(place)
        {
            return Some(change);
        }
        match (first, rest.as_bytes().get(1)) {
            ('$', _) if self.dialect == Dialect::MagmaPrintout => to(1, "G"),
            ('\n', _) if self.dialect == Dialect::MagmaPrintout && is_broken(place) => to(1, " "),
            ('&' | '~', _) if self.dialect == Dialect::Terms => None,
            ('#' | '%', _) | ('/', Some(b'/')) => to(place.line(), ""),
            ('/', Some(b'*')) => Some(place.block_comment()),
            ('*', Some(b'*')) => to(2, "^"),
            ('-', Some(b'>')) | ('=', Some(b'=')) => to(2, "="),
            ('\'', Some(b'\'')) if self.is_wiki => to(2, ""),
            ('&', next) => {
                if !self.is_latex && next != Some(&b'=') {
                    place.warn("`&` is read as LaTeX's alignment, which may end a relation");
                }
                to(1, GAP)
            }
            ('~', _) => self.is_tie(place).then(|| (1, " ".into())),
            ('$', _) => Some(self.dollar(place)),
            ('_', _) => latex::subscript(rest),
            ('^', _) => latex::superscript(rest),
            ('\\', _) => latex::command(place, self.dialect),
            _ if first.is_ascii_graphic() || matches!(first, '\n' | ' ') => None,
            _ => unicode::respell(rest, first),
        }
    }

    /// Whether a `~` is LaTeX's unbreakable space. Sage inverts by it, and others conjugate.
    fn is_tie(&self, place: Place) -> bool {
        const PUNCTUATION: [char; 7] = [',', ';', ':', '|', '=', '<', '>'];
        /// Bounds the time spent on a long run of them.
        const MAX_TIES: usize = 100;
        let before = place.before;
        let after = &place.rest[1..];
        if after.starts_with('=') && !after.starts_with("=~") {
            return self.is_latex && !before.ends_with(' ');
        }
        if self.is_latex {
            return true;
        }
        let next = after.chars().take(MAX_TIES).find(|c| !matches!(c, ' ' | '~'));
        let is_tie = next.is_some_and(|next| PUNCTUATION.contains(&next))
            || (before.ends_with(PUNCTUATION) && (!self.has_stars || after.starts_with(' ')));
        if is_tie {
            place.warn("`~` is read as LaTeX's space, and not as Sage's inverse");
        }
        is_tie
    }

    /// The `$` or `$$` around a formula. Two formulas in a row may be two relations.
    fn dollar(&self, place: Place) -> Respelling {
        let length = place.rest.bytes().take_while(|byte| *byte == b'$').count();
        if length % 2 == 1 {
            let opened = self.open_formula.take();
            self.open_formula.set(opened.xor(Some(place.before.len())));
        }
        let is_gap = place.rest[length..].trim_start().starts_with('$');
        (length, if is_gap { GAP } else { "" }.into())
    }

    pub(super) fn finish(&self, source: &SourceText) {
        if let Some(at) = self.open_formula.get() {
            source.warn(at, "this `$` has no partner, and is read as the edge of a LaTeX formula");
        }
    }
}

/// Whether this line end is inside a relation that Magma printed, as the sign beside it shows.
fn is_broken(Place { before, rest, .. }: Place) -> bool {
    const SIGNS: [char; 3] = ['*', '=', '^'];
    before.trim_end_matches(' ').ends_with(SIGNS)
        || rest[1..].trim_start_matches(' ').starts_with(SIGNS)
}
