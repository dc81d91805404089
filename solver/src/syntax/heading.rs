//! What stands before a presentation's bracket: a label such as `G =`, and the kind of structure.

use super::alphabet::nearest;
use super::characters::{is_among, is_letter};
use super::error::clip;
use super::kind::Kind;
use super::scanner::{Parsed, Scanner};

const GROUP: [&str; 4] = ["group", "gp", "grp", "fpgroup"];
const MONOID: [&str; 3] = ["monoid", "mon", "fpmonoid"];
const SEMIGROUP: [&str; 4] = ["semigroup", "sg", "sgp", "fpsemigroup"];

/// Words of a heading that say nothing of the structure.
const PROSE: [&str; 6] = ["finitely", "presented", "presentation", "let", "the", "consider"];

/// Words that make the bracket present something else, or add laws to it.
const OTHER_KINDS: &str = "abelian commutative nilpotent metabelian solvable soluble inverse \
    involutive cancellative band algebra ring module lie quandle rack loop category groupoid \
    lattice pro profinite";

/// No heading has more bytes than this.
const MAX_LENGTH: usize = 10_000;

#[derive(Default)]
pub(super) struct Heading {
    pub(super) kind: Kind,
    /// Whether some word says what kind it is.
    has_kind: bool,
    /// Whether it is just the name of its kind, as the checker prints it.
    pub(super) is_canonical: bool,
    /// What the text calls the structure.
    pub(super) labels: Vec<String>,
    /// How many of LaTeX's braces are open around the presentation.
    pub(super) braces: usize,
}

impl Heading {
    /// Reads up to the bracket.
    pub(super) fn read(scanner: &mut Scanner) -> Parsed<Heading> {
        let start = scanner.place();
        let is_canonical = ["group", "monoid", "semigroup"].contains(&scanner.peek_name());
        let mut heading = Heading { is_canonical, ..Heading::default() };
        let bracket = start + opening_bracket(scanner.rest());
        if bracket > start + MAX_LENGTH {
            return Err(no_presentation(scanner));
        }
        // A wiki indents a formula by a colon.
        scanner.eat(":");
        while scanner.next_line() && scanner.at < bracket {
            if scanner.eat("{") {
                heading.braces += 1;
            } else if let Some(length) = label_length(scanner, bracket) {
                heading.label(scanner, length)?;
            } else if heading.word(scanner)? {
                scanner.name();
                scanner.eat(":");
            } else {
                return Err(no_presentation(scanner));
            }
        }
        if !heading.has_kind {
            heading.kind = Kind::presumed(scanner.plain.source.presumed);
        }
        Ok(heading)
    }

    /// Takes note of the word that is next, and tells whether it is one that headings have.
    fn word(&mut self, scanner: &mut Scanner) -> Parsed<bool> {
        let word = scanner.peek_name().to_lowercase();
        let kinds = [(&MONOID[..], Kind::Monoid), (&SEMIGROUP, Kind::Semigroup)];
        if let Some((_, kind)) = kinds.iter().find(|(words, _)| words.contains(&word.as_str())) {
            if ![Kind::Group, *kind].contains(&self.kind) {
                return Err(scanner.error_here("this is called both a monoid and a semigroup"));
            }
            self.kind = *kind;
        }
        let is_kind = [&GROUP[..], &MONOID, &SEMIGROUP].iter().any(|all| all.contains(&&*word));
        self.has_kind |= is_kind;
        Ok(is_kind || PROSE.contains(&&*word))
    }

    /// Reads `G =`, `π_1(M) :=` or `the monoid M =`. A name may be anything, but prose may matter.
    fn label(&mut self, scanner: &mut Scanner, length: usize) -> Parsed<()> {
        let start = scanner.at;
        let end = scanner.at + length;
        let label = scanner.plain.text[start..end].trim_end_matches(':');
        if label.ends_with(['!', '~', '/']) || label.trim().is_empty() {
            return Err(no_presentation(scanner));
        }
        let mut name = start;
        while let Some(skipped) = scanner.plain.text[scanner.at..end].find(is_letter) {
            scanner.at += skipped;
            let at = scanner.at;
            let word = scanner.peek_name();
            let after = &scanner.plain.text[at + word.len()..end];
            let is_last = after.trim_matches([' ', '\t', ':']).is_empty();
            let is_prose = after.starts_with(' ') && !is_last && is_prose(word);
            // `Sg = <…>` may be a name, but `semigroup = <…>` is not.
            if (is_prose || word.len() > 3) && self.word(scanner)? {
                name = at + word.len();
            } else if is_prose {
                other_kind(scanner, word)?;
                name = at + word.len();
            }
            scanner.at += word.len();
        }
        if label.contains("^+") || label.contains("^{+}") {
            scanner.warn(start, "this is read as a group, and not as its monoid of positive words");
        } else if let Some(at) = odd_sign(label) {
            let cause = format!("`{}` is read as a name, and as nothing more", clip(label.trim()));
            scanner.warn(start + at, cause);
        }
        let name = scanner.plain.text[name..end].trim_end_matches(':');
        self.labels.push(name.split_whitespace().collect());
        scanner.at = end + 1;
        Ok(())
    }
}

/// Where a label has a sign that no name has, or a bracket without its partner.
fn odd_sign(label: &str) -> Option<usize> {
    let count = |signs: [char; 2]| label.matches(signs).count();
    let is_paired =
        count(['(', '[']) == count([')', ']']) && label.matches('|').count().is_multiple_of(2);
    let unpaired = label.find(['(', '[', ')', ']', '|']).filter(|_| !is_paired);
    label.find(['!', '?', '"', '@', ';', '<', '>', '~', '`']).or(unpaired)
}

fn is_prose(word: &str) -> bool {
    word.len() >= 2 && word.chars().all(|c| c.is_ascii_alphabetic())
}

/// A word in a label, which is not known to say nothing.
fn other_kind(scanner: &mut Scanner, word: &str) -> Parsed<()> {
    let is_denied = scanner.plain.text[..scanner.at].to_lowercase().ends_with("non-");
    if !is_denied && is_among(OTHER_KINDS, &word.to_lowercase()) {
        let cause = format!("`{word}` could change what is presented, and is not understood");
        let advice = "write `group`, `monoid` or `semigroup`, and list every relation";
        return Err(scanner.error_here(cause).with_help(advice));
    }
    let cause = format!("`{}` is read as part of the name, and adds no relation", clip(word));
    scanner.warn(scanner.at, cause);
    Ok(())
}

/// The length of the label up to its `=`, if one is on this line before the bracket.
fn label_length(scanner: &mut Scanner, bracket: usize) -> Option<usize> {
    let head = &scanner.plain.text[scanner.at..bracket];
    let has_bracket = bracket < scanner.plain.text.len();
    head.find(['=', '\n']).filter(|at| has_bracket && head[*at..].starts_with('='))
}

/// Where the presentation opens: at `<`, or else at the bracket around the first bar.
fn opening_bracket(text: &str) -> usize {
    let mut open = Vec::new();
    for (at, c) in text.char_indices() {
        match c {
            // The first bracket of Magma's `G<a, b> := Group<…>` is part of the label.
            '<' if !names_generators(&text[at..]) => return at,
            '(' | '[' | '{' => open.push(at),
            ')' | ']' | '}' => drop(open.pop()),
            '|' | ':' | ';' if !text[at..].starts_with(":=") => {
                if let Some(bracket) = open.last() {
                    return *bracket;
                }
            }
            _ => {}
        }
    }
    text.len()
}

fn names_generators(text: &str) -> bool {
    let end = text[1..].find(['<', '>', '|']).map_or("", |at| &text[1 + at..]);
    end.strip_prefix('>').is_some_and(|after| after.trim_start().starts_with(":="))
}

fn no_presentation(scanner: &mut Scanner) -> super::SyntaxError {
    let advice = match nearest(scanner.peek_name(), &["group", "monoid", "semigroup", "theory"]) {
        Some(keyword) => format!("did you mean `{keyword}`?"),
        None => "a problem starts like `group <a, b | a*b = b*a>`".to_string(),
    };
    scanner.expected("a presentation").with_help(advice)
}
