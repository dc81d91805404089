//! An explanation before it is set as plain text or LaTeX.
//!
//! Formulas are in the syntax of problem files. They, and the part of a formula that is about to be
//! rewritten, are bracketed by control characters, which no checked name contains.

use crate::export::{clip, join};

const FORMULA: char = '\u{1}';
const MARK: char = '\u{2}';
const UNMARK: char = '\u{3}';
const WIDTH: usize = 92;
/// Reasons are lined up after the formulas that are no longer than this.
const WIDEST_ALIGNED: usize = 56;
const LONGEST_FORMULA: usize = 4000;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
\newcommand{\row}[3]{{\parskip=2pt\hangindent=4.5em\makebox[2.5em][r]{#1}\ #2\qquad{\small #3}\par}}
\begin{document}";
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi \
                     rho varsigma sigma tau upsilon phi chi psi omega";
const CAPITAL_GREEK: &str = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P Sigma Sigma T \
                             Upsilon Phi X Psi Omega";

/// A formula inside a sentence.
pub(super) fn math(formula: impl AsRef<str>) -> String {
    format!("{FORMULA}{}{FORMULA}", clip(formula.as_ref(), LONGEST_FORMULA))
}

pub(super) fn marked(formula: &str) -> String {
    format!("{MARK}{formula}{UNMARK}")
}

/// A displayed line. The label and the note are sentences, which may hold formulas.
pub(super) struct Row {
    pub(super) label: String,
    pub(super) formula: String,
    pub(super) note: String,
}

impl Row {
    pub(super) fn plain(formula: String) -> Row {
        Row { label: String::new(), formula: clip(&formula, LONGEST_FORMULA), note: String::new() }
    }

    /// Numbers count from 1.
    pub(super) fn numbered(index: usize, formula: String) -> Row {
        Row { label: format!("({})", index + 1), ..Row::plain(formula) }
    }

    /// A word or term of a chain, and the reason that it equals the one before, if there is one.
    pub(super) fn link(formula: String, reason: Option<String>) -> Row {
        let label = if reason.is_some() { math("=") } else { String::new() };
        Row { label, formula, note: reason.unwrap_or_default() }
    }
}

enum Block {
    /// Its name, such as "Lemma (3)", and its statement.
    Heading(String, String),
    Paragraph(String),
    Rows(Vec<Row>),
}

pub(in crate::export) struct Document {
    blocks: Vec<Block>,
    /// Whether formulas are terms, in which `*` is a symbol like any other.
    has_terms: bool,
}

impl Document {
    pub(super) fn new(has_terms: bool) -> Document {
        Document { blocks: Vec::new(), has_terms }
    }

    pub(super) fn heading(&mut self, name: String, statement: String) {
        self.blocks.push(Block::Heading(name, statement));
    }

    pub(super) fn say(&mut self, sentences: impl Into<String>) {
        self.blocks.push(Block::Paragraph(sentences.into()));
    }

    pub(super) fn rows(&mut self, rows: impl IntoIterator<Item = Row>) {
        let rows: Vec<Row> = rows.into_iter().collect();
        self.blocks.extend((!rows.is_empty()).then_some(Block::Rows(rows)));
    }

    /// A list that is cut short if it is too long to read.
    pub(super) fn list(&mut self, rows: impl ExactSizeIterator<Item = Row>) {
        const MOST_ROWS: usize = 100;
        let count = rows.len();
        self.rows(rows.take(MOST_ROWS));
        if count > MOST_ROWS {
            self.say(format!("The json format has the other {}.", count - MOST_ROWS));
        }
    }

    pub(in crate::export) fn text(&self) -> String {
        let blocks = self.blocks.iter().map(|block| match block {
            Block::Heading(name, statement) => format!("\n{name}: {statement}"),
            Block::Paragraph(sentences) => wrap(sentences),
            Block::Rows(rows) => align(rows),
        });
        join(blocks, "\n").replace(FORMULA, "").replace(MARK, "{").replace(UNMARK, "}")
    }

    pub(in crate::export) fn latex(&self) -> String {
        let set = |sentences: &str| {
            let parts = sentences.split(FORMULA).enumerate();
            let set = |(i, part)| if i % 2 == 0 { words(part) } else { self.formula(part) };
            parts.map(set).collect::<String>()
        };
        let row = |Row { label, formula, note }: &Row| {
            format!(r"\row{{{}}}{{{}}}{{{}}}", set(label), self.formula(formula), set(note))
        };
        let blocks = self.blocks.iter().map(|block| match block {
            Block::Heading(name, statement) => {
                format!(r"\medskip\textbf{{{}:}} {}", set(name), set(statement))
            }
            Block::Paragraph(sentences) => {
                set(sentences).replace("in braces", "that is underlined")
            }
            Block::Rows(rows) => join(rows.iter().map(row), "\n"),
        });
        format!("{PREAMBLE}\n\n{}\n\n\\end{{document}}", join(blocks, "\n\n"))
    }

    /// Only letters, digits and commands that are spelt here come out, whatever goes in.
    fn formula(&self, formula: &str) -> String {
        let mut set = String::from("$");
        let mut rest = formula;
        let mut groups = 0;
        while let Some(next) = rest.chars().next() {
            let (length, piece) = match next {
                MARK | UNMARK if next == MARK || groups > 0 => {
                    groups += if next == MARK { 1 } else { -1 };
                    (1, if next == MARK { r"\underline{" } else { "}" }.to_string())
                }
                _ => self.token(rest).unwrap_or_else(|| (next.len_utf8(), self.sign(next))),
            };
            // `x1[2]` must not look like `x12`.
            let has_subscript = formula[..formula.len() - rest.len()]
                .ends_with(|c: char| c.is_ascii_digit() || c == ']');
            match piece.strip_prefix("{}_{").filter(|_| has_subscript) {
                Some(subscript) => set.extend(["{}_{,", subscript]),
                None => set += &piece,
            }
            rest = &rest[length..];
        }
        set + &"}".repeat(groups as usize) + "$"
    }

    /// The length and the setting of a name, a superscript or a subscript at the start.
    fn token(&self, text: &str) -> Option<(usize, String)> {
        let inner = |part: &str| self.formula(part).trim_matches('$').to_string();
        if let Some(rest) = text.strip_prefix('^') {
            let (raised, length) = exponent(rest)?;
            return Some((1 + length, format!("{{}}^{{{}}}", inner(raised))));
        }
        if let Some(rest) = text.strip_prefix('[').filter(|_| !self.has_terms) {
            let digits = &rest[..integer(rest)];
            let is_subscript = !digits.is_empty() && rest[digits.len()..].starts_with(']');
            return is_subscript.then(|| (digits.len() + 2, format!("{{}}_{{{digits}}}")));
        }
        if text.starts_with(" in ") {
            return Some((4, r"\in ".to_string()));
        }
        let name = name(text);
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let (digits, stem) = (&name[stem.len()..], stem.strip_suffix('_').unwrap_or(stem));
        let mut set: String = stem.chars().map(|c| self.sign(c)).collect();
        if stem.chars().count() > 1 {
            set = format!(r"\mathit{{{set}}}");
        }
        if !digits.is_empty() {
            set = format!("{{{set}_{{{digits}}}}}");
        }
        (!name.is_empty()).then_some((name.len(), set))
    }

    fn sign(&self, sign: char) -> String {
        let greek = |names: &str, first: char| {
            let name = names.split(' ').nth(sign as usize - first as usize).unwrap_or("?");
            if name.len() == 1 { name.to_string() } else { format!(r"\{name} ") }
        };
        match sign {
            '*' if !self.has_terms => r"\,\allowbreak ".to_string(),
            '<' if !self.has_terms => r"\langle ".to_string(),
            '>' if !self.has_terms => r"\rangle ".to_string(),
            '|' => r"\mid ".to_string(),
            ',' => r",\allowbreak ".to_string(),
            '≠' => r"\ne ".to_string(),
            '→' => r"\to ".to_string(),
            '∧' => r"\wedge ".to_string(),
            '∨' => r"\vee ".to_string(),
            '∘' => r"\circ ".to_string(),
            '…' => r"\dots ".to_string(),
            '\\' => r"\backslash ".to_string(),
            '~' => r"\sim ".to_string(),
            '^' => r"\hat{}".to_string(),
            '\'' => "{}'".to_string(),
            '$' => r"\mbox{\$}".to_string(),
            '#' | '%' | '&' | '_' | '{' | '}' => format!(r"\{sign}"),
            ' ' if !self.has_terms => r"\ ".to_string(),
            'α'..='ω' => greek(GREEK, 'α'),
            'Α'..='Ω' => greek(CAPITAL_GREEK, 'Α'),
            ' '..='~' => sign.to_string(),
            _ => "?".to_string(),
        }
    }
}

/// Sentences are the program's own, and hold nothing else that is special to LaTeX.
fn words(sentence: &str) -> String {
    sentence.replace('…', r"\dots{}").replace('–', "--")
}

fn integer(text: &str) -> usize {
    let sign = usize::from(text.starts_with('-'));
    match text[sign..].bytes().take_while(u8::is_ascii_digit).count() {
        0 => 0,
        digits => sign + digits,
    }
}

fn name(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '.');
    if text.starts_with(char::is_alphabetic) { &text[..end.unwrap_or(text.len())] } else { "" }
}

/// What a `^` before this text raises, and how much of the text that takes.
fn exponent(text: &str) -> Option<(&str, usize)> {
    /// Deeper brackets are left on the line, which bounds the recursion.
    const DEEPEST: i32 = 8;
    if !text.starts_with(['(', '[']) {
        let sign = usize::from(text.starts_with('-'));
        let length = integer(text).max(sign + name(&text[sign..]).len());
        return (length > sign).then(|| (&text[..length], length));
    }
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth == 0 || depth > DEEPEST
    })?;
    let raised = if text.starts_with('(') { text.get(1..end)? } else { &text[..=end] };
    (depth == 0).then_some((raised, end + 1))
}

/// Breaks lines between words, and never inside a formula.
fn wrap(sentences: &str) -> String {
    let mut in_formula = false;
    let words = sentences.split(|c| {
        in_formula ^= c == FORMULA;
        c == ' ' && !in_formula
    });
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if width(line) + width(word) < WIDTH => line.extend([" ", word]),
            _ => lines.push(word.to_string()),
        }
    }
    lines.join("\n")
}

fn width(text: &str) -> usize {
    text.chars().filter(|c| *c != FORMULA).count()
}

fn align(rows: &[Row]) -> String {
    let labels = rows.iter().map(|row| width(&row.label)).max().unwrap_or(0).max(1);
    let widths = rows.iter().map(|row| width(&row.formula));
    let formulas = widths.filter(|width| *width <= WIDEST_ALIGNED).max().unwrap_or(0);
    let line = |Row { label, formula, note }: &Row| {
        let label = label.replace(FORMULA, "");
        format!("  {label:>labels$} {formula:formulas$}   {note}").trim_end().to_string()
    };
    join(rows.iter().map(line), "\n")
}
