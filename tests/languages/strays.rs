//! No token is passed over: one more, anywhere, gets a refusal or changes the statement.
//!
//! A warning counts as a refusal, since a file that the first release read must still be read.
//! The few insertions that a language gives no effect, such as a last comma, are named below.

use super::reading::read;
use super::text::Language::*;
use super::text::{COMMENT, Language, assert_no_faults, test_each_language};

pub const STRAYS: [&str; 32] = [
    "q", "a", "7", "(", ")", "[", "]", "{", "}", "<", ">", ",", ";", ":", ".", "=", "*", "/", "^",
    "-", "+", "~", "!", "?", "|", "&", "$", "@", "'", "\"", "\\foo", "×",
];

test_each_language!(notices_strays);

fn notices_strays(language: Language) {
    let (mut faults, mut tried) = (Vec::new(), 0);
    // A text that asks nothing costs a run of the binary for each stray that is not refused.
    for seed in 0..if language.text(0, 1).asks { 12 } else { 3 } {
        let source = language.text(seed, 1).source;
        // The round trip reports a text that is refused as it stands.
        let Ok(original) = read(&source) else { continue };
        for (before, after) in boundaries(&source).map(|at| source.split_at(at)) {
            for stray in STRAYS {
                let place = Insertion { language, before, stray, after };
                if place.keeps_the_meaning() {
                    continue;
                }
                tried += 1;
                let Ok(reading) = read(&place.text()) else { continue };
                let changed = reading.presentation != original.presentation
                    || reading.questions != original.questions;
                if !changed && reading.warnings.len() <= original.warnings.len() {
                    let warnings = reading.warnings;
                    faults
                        .push(format!("{before}⟦{stray}⟧{after}\n=> unchanged, with {warnings:?}"));
                }
            }
        }
    }
    assert!(tried > 1000, "only {tried} insertions were tried");
    assert_no_faults(faults);
}

fn is_wordy(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The places between tokens, outside comments.
pub fn boundaries(source: &str) -> impl Iterator<Item = usize> {
    let between = |&at: &usize| {
        let (before, after) = source.split_at(at);
        let (Some(x), Some(y)) = (before.chars().last(), after.chars().next()) else { return true };
        let line = before.rsplit('\n').next().unwrap();
        let commented = ["# ", "// ", "/* "].iter().any(|opener| {
            source[at - line.len()..]
                .find(&format!("{opener}{COMMENT}"))
                .is_some_and(|start| start < line.len() && !line.ends_with("*/"))
        });
        let sign = [":=", "**", "+=", "..", "  "].contains(&format!("{x}{y}").as_str());
        !(commented || sign || x == '\\' || is_wordy(x) && is_wordy(y))
    };
    (0..=source.len()).filter(|&at| source.is_char_boundary(at)).filter(between)
}

struct Insertion<'a> {
    language: Language,
    before: &'a str,
    stray: &'a str,
    after: &'a str,
}

impl Insertion<'_> {
    /// With spaces only where the stray would join a name or a number.
    fn text(&self) -> String {
        let gap = |x: &str, y: &str| {
            if x.ends_with(is_wordy) && y.starts_with(is_wordy) { " " } else { "" }
        };
        let Insertion { before, stray, after, .. } = *self;
        [before, gap(before, stray), stray, gap(stray, after), after].concat()
    }

    /// Whether the result is another way, in the same language, to write the same thing.
    fn keeps_the_meaning(&self) -> bool {
        self.is_punctuation()
            || self.is_implied()
            || self.is_in_a_name()
            || self.is_layout()
            || self.is_an_idle_statement()
    }

    fn is(&self, strays: &str) -> bool {
        strays.split(' ').any(|stray| stray == self.stray)
    }

    /// The text on each side, without the blanks next to the stray.
    fn sides(&self) -> (&str, &str) {
        (self.before.trim_end_matches(' '), self.after.trim_start_matches(' '))
    }

    fn is_script(&self) -> bool {
        matches!(self.language, Gap | Magma | Sage | Sympy | Oscar)
    }

    /// It ends a list, a statement or a sentence, where one ends already.
    fn is_punctuation(&self) -> bool {
        let (before, after) = self.sides();
        let starts_line = before.is_empty() || before.ends_with('\n');
        let at_edge = starts_line || after.is_empty() || after.starts_with('\n');
        let ends_list = after.starts_with([')', ']', '>', '⟩', '}', '|', '∣', ':', ';', '"']);
        if self.is_script() || self.language == Ace {
            let ends_statement = at_edge || before.ends_with([';', '/']) || after.starts_with(';');
            let ends_targets = after.starts_with('=');
            let in_names = self.language == Sympy && before.matches('"').count() % 2 == 1;
            return (self.is(";") && ends_statement)
                || (self.is(",") && (ends_list || ends_targets || in_names || at_edge))
                || (self.is(". ?") && before.is_empty() && self.language == Ace);
        }
        let closers = r"\right \rangle \Big \end \mid \vert \; \, \] \\ & $";
        let ends = ends_list
            || closers.split(' ').any(|sign| after.starts_with(sign))
            || before.ends_with(['&', '\\'])
            || before.ends_with("IdWord");
        self.is(", ; . ?") && (at_edge || ends || self.is_outside_the_brackets())
    }

    /// It spells out what the language lets one leave out.
    fn is_implied(&self) -> bool {
        let (before, after) = self.sides();
        let is_digit = |c: char| c.is_ascii_digit();
        let exponent = before.trim_end_matches(['(', '{']).ends_with(['^', ':']);
        let closers = [">", "⟩", r"\rangle", r"\right\rangle", r"\Big\rangle", r"\begin", r"\end"];
        let next = after.trim_start_matches(r"\,").trim_start();
        let no_relators =
            closers.iter().any(|closer| next.starts_with(closer)) && !self.is_script();
        match self.stray {
            "*" | "×" | "." if !self.is_script() && joins_factors(before, after) => true,
            "*" | "×" | "-" | "|" | ":" if no_relators => true,
            "," | "." if before.ends_with("..") || after.starts_with("..") => true,
            "," => self.language == Regina && joins_factors(before, after),
            "^" => matches!(self.language, Atlas | Ace) && after.starts_with('-'),
            "+" => exponent || (after.starts_with('=') && self.before.contains("= []\n")),
            "-" => after.starts_with('0') && !after[1..].starts_with(is_digit),
            "=" => !self.is_script() && (before.ends_with('=') || after.starts_with('=')),
            "@" => self.language == Oscar && after.starts_with("free_group"),
            ":" => self.language == Ace && after.starts_with(';'),
            _ => false,
        }
    }

    fn is_outside_the_brackets(&self) -> bool {
        let has = |text: &str, signs: [&str; 3]| signs.iter().any(|sign| text.contains(sign));
        let before = self.before.replace("<regina", "");
        matches!(self.language, Dehn | Unicode | Latex | Atlas | Regina)
            && (!has(&before, ["<", "⟨", r"\langle"]) || has(&before, [">", "⟩", r"\rangle"]))
    }

    /// It changes what the group is called, and the statement has no name for the group.
    fn is_in_a_name(&self) -> bool {
        let label = self.after.split(['<', '⟨', '\n']).next().unwrap();
        let label = label.split(r"\langle").next().unwrap();
        let before = self.sides().0;
        match self.language {
            Dehn | Unicode | Latex | Atlas | Regina => {
                let is_label = label.contains('=') || label.contains(r"\cong") || self.is(": =");
                is_label && self.is_outside_the_brackets()
            }
            MagmaPrintout => {
                let in_identity = before.trim_end_matches(['$', 'G']).ends_with("Id(");
                self.is("a q 7 . $")
                    && (in_identity || before.trim_end_matches(" G").ends_with("group"))
            }
            Kbmag => self.is(".") && !self.before.contains(":="),
            // `rel a` is `rela`, and `Group` and `Subgroup` are commands by themselves.
            Ace => {
                (self.is("a") && before.ends_with("rel"))
                    || (self.is(": ;") && before.ends_with("roup"))
            }
            _ => false,
        }
    }

    /// LaTeX's spaces, columns and starred environments, and the prompt of a session.
    fn is_layout(&self) -> bool {
        let columns = self.before.rsplit_once(r"\begin{array}{");
        let in_columns = columns.is_some_and(|(_, columns)| !columns.contains('}'));
        let environments = ["{array", "{matrix", "{aligned"];
        let is_starred =
            self.is("*") && environments.iter().any(|name| self.before.ends_with(name));
        (self.language == Latex && (self.is("~ &") || in_columns || is_starred))
            || (self.is("&") && self.after.starts_with('='))
            || (self.is(">") && self.before.is_empty() && self.after.starts_with('#'))
    }

    /// A script shows or names a value that it never uses, or ACE quits at its end.
    fn is_an_idle_statement(&self) -> bool {
        let (before, after) = self.sides();
        let starts = before.is_empty() || before.ends_with([';', '\n']) || before.ends_with("*/");
        match self.language {
            Ace => self.is("q") && after.is_empty(),
            _ if !self.is_script() => false,
            _ if self.is("=") => before.ends_with("print") || before.ends_with("println"),
            // Magma's comment is made a comment again.
            _ if self.is("/") => after.starts_with('/'),
            _ => self.is("7 a") && starts,
        }
    }
}

fn joins_factors(before: &str, after: &str) -> bool {
    before.trim_end_matches(r"\,").ends_with(|c| is_wordy(c) || ")]}'".contains(c))
        && after.starts_with(|c: char| c.is_alphabetic() || "([\\".contains(c))
}
