//! Where one relation ends and the next starts, in a text that does not say so with a comma.

use crate::syntax::scanner::{Parsed, Scanner};
use std::ops::Range;

/// What is known of how the relation being read, and those before it, are laid out.
#[derive(Clone, Default)]
pub(crate) struct Layout {
    /// Whether the text has ended a row of LaTeX with a comma.
    pub(crate) ends_rows_with_commas: bool,
    /// Whether this relation has a product that is written without a blank.
    pub(super) is_tight: bool,
    /// How many earlier relations are equations, and how many are bare relators.
    equations: usize,
    relators: usize,
    start: usize,
    /// How many `=` this relation has so far.
    signs: usize,
    /// The blanks between the factors of this side.
    blanks: Vec<Blank>,
    /// A blank between two `=`, at which a comma may be missing.
    inner_blank: Option<Blank>,
    /// The brackets that closed last, and how many entries they held.
    brackets: (Range<usize>, u32),
}

#[derive(Clone, Copy)]
struct Blank {
    at: usize,
    follows_identity: bool,
}

impl Layout {
    pub(super) fn start_relation(&mut self, start: usize) {
        self.start = start;
        self.signs = 0;
        self.is_tight = false;
        self.inner_blank = None;
        self.blanks.clear();
    }

    pub(super) fn start_side(&mut self) {
        if self.signs > 0 {
            let after_identity = self.blanks.iter().find(|blank| blank.follows_identity);
            let only = self.blanks.first().filter(|_| self.blanks.len() == 1);
            self.inner_blank = after_identity.or(only).copied().or(self.inner_blank);
        }
        self.signs += 1;
        self.blanks.clear();
    }

    pub(super) fn end_relation(&mut self, scanner: &Scanner) {
        // A writer who leaves no blank in some products may not mean one by a blank.
        if let Some(blank) = self.inner_blank.filter(|b| b.follows_identity || self.is_tight) {
            let cause = "this blank is read as a product, and not as the start of a new equation";
            scanner.warn(blank.at, format_args!("{cause}; write `*` or `,`"));
        }
        *(if self.signs > 0 { &mut self.equations } else { &mut self.relators }) += 1;
    }

    pub(super) fn note_brackets(&mut self, span: Range<usize>, entries: u32) {
        self.brackets = (span, entries);
    }

    /// Whether the relation ends before the next factor, which follows the `last` with no sign.
    pub(super) fn ends(&mut self, scanner: &mut Scanner, last: usize) -> Parsed<bool> {
        let last = scanner.plain.text[last..scanner.at].trim_end();
        if scanner.after_gap() {
            return Ok((self.signs > 0 && last == "1") || self.ends_at_gap(scanner));
        }
        if scanner.after_line_break() {
            let cause = "this line has two readings: a new relation, or more of the last one";
            let advice = "end the line before it with `,` for the first, or `*` for the second";
            return Err(scanner.error_here(cause).with_help(advice));
        }
        if scanner.blanks_before().is_empty() {
            self.is_tight = true;
        } else {
            let follows_identity = last == "1" || (last == "e" && self.blanks.is_empty());
            self.blanks.push(Blank { at: scanner.at, follows_identity });
        }
        Ok(false)
    }

    /// A row of LaTeX is a relation, unless the text shows that a long one was broken there.
    fn ends_at_gap(&self, scanner: &mut Scanner) -> bool {
        if self.signs > 0 && row_has_equals(scanner.rest()) {
            return true;
        }
        // Outside a presentation, a bare word is never a whole line.
        let needs_equations = scanner.depth == 0 || (self.equations > 0 && self.relators == 0);
        let goes_on = self.ends_rows_with_commas || needs_equations;
        let readings = ["the start of a new relation", "more of the last relation"];
        let taken = readings[usize::from(goes_on)];
        let other = readings[usize::from(!goes_on)];
        let cause =
            format!("this is read as {taken}, and not as {other}; write `,` or `*` before it");
        scanner.warn(scanner.at, cause);
        !goes_on
    }

    /// Warns if a presentation's only relator, which ends here, may be a list of several.
    ///
    /// In a `canonical` text, two powers in brackets are a commutator as the checker prints it.
    /// In a `spaced` one, blanks are expected between syllables.
    pub(crate) fn warn_if_list(
        &self,
        scanner: &Scanner,
        end: usize,
        canonical: bool,
        spaced: bool,
    ) {
        if self.signs > 0 {
            return;
        }
        let relator = scanner.plain.text[self.start..end].trim_end();
        let (brackets, entries) = &self.brackets;
        if *brackets == (self.start..self.start + relator.len()) && *entries > 1 {
            let are_long = relator[1..relator.len() - 1].split(',').all(is_long);
            if *entries > 2 || (are_long && !canonical) {
                let readings = format!("a commutator, and not as a list of {entries} relators");
                let advice = "for a list, leave out the brackets";
                scanner.warn(self.start, format_args!("this is read as {readings}; {advice}"));
            }
        } else if let Some(blank) = self.blanks.first() {
            let mut pieces = relator.split_whitespace();
            let are_powers =
                !spaced && pieces.clone().all(|piece| piece.contains('^') && !piece.contains('-'));
            if (self.is_tight || are_powers) && pieces.all(is_long) {
                let cause =
                    "this blank is read as a product, and not as the start of a new relator";
                scanner.warn(blank.at, format_args!("{cause}; write `*` or `,`"));
            }
        }
    }
}

/// Whether a word is more than a letter or its inverse, which nobody would list as a relator.
fn is_long(word: &str) -> bool {
    let word = word.trim().trim_end_matches("^-1").trim_end_matches("^{-1}");
    word.contains('^') || word.chars().filter(|c| c.is_alphabetic()).count() > 1
}

/// Whether the row that starts here has an `=`. A gap before the sign, as in `&=`, is in the row.
pub(crate) fn row_has_equals(row: &str) -> bool {
    let mut depth = 0usize;
    for (at, c) in row.char_indices() {
        match c {
            '=' => return true,
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            '\t' | '\n' => return row[at..].trim_start().starts_with('='),
            ',' | ';' | '>' | '∧' if depth == 0 => return false,
            _ => {}
        }
    }
    false
}
