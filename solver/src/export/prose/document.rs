//! An explanation before it is set as plain text or LaTeX.
//!
//! Formulas are in the syntax of problem files. They, and the part of a formula that is about to be
//! rewritten, are bracketed by control characters, which no checked name contains.

use super::latex::{FORMULA, LatexSetter, MARK, PREAMBLE, UNMARK};
use crate::export::allowance::Allowance;
use crate::export::brief::{self, MAX_FORMULA};
use crate::export::error::{ExportError, Result};
use crate::text::clip;
use itertools::Itertools;

const MAX_WIDTH: usize = 92;
/// Reasons are lined up after the formulas that are no longer than this.
const MAX_ALIGNED: usize = 56;
const MAX_LISTED: usize = 100;
/// The most bytes of a list of formulas in one sentence.
const MAX_SENTENCE: usize = 1 << 16;
/// What a block or a row takes apart from its texts.
const BYTES_PER_ITEM: usize = 32;
/// The memory for each byte of a document: LaTeX can be many times as long, and is copied.
const GROWTH: usize = 64;
const CUT_SHORT: &str = "The rest is too long to show. Each question can be explained alone.";

/// A formula inside a sentence.
pub(super) fn math(formula: impl AsRef<str>) -> String {
    format!("{FORMULA}{}{FORMULA}", clip(formula.as_ref(), MAX_FORMULA))
}

/// Several of them, with words between.
pub(super) fn maths(formulas: impl Iterator<Item = impl AsRef<str>>, separator: &str) -> String {
    brief::join_within(formulas.map(math), separator, MAX_SENTENCE)
}

/// "a", "a and b", or "a, b and c".
pub(super) fn listed(items: impl Iterator<Item = String>) -> String {
    match &items.collect_vec()[..] {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        all => all.concat(),
    }
}

pub(super) fn marked(formula: &str) -> String {
    format!("{MARK}{formula}{UNMARK}")
}

/// A displayed line. The label and the note are sentences, which may hold formulas.
pub(super) struct PageRow {
    pub(super) label: String,
    pub(super) formula: String,
    pub(super) note: String,
}

impl PageRow {
    pub(super) fn plain(formula: String) -> PageRow {
        PageRow { label: String::new(), formula: clip(&formula, MAX_FORMULA), note: String::new() }
    }

    /// Numbers count from 1.
    pub(super) fn numbered(index: usize, formula: String) -> PageRow {
        PageRow { label: format!("({})", index + 1), ..PageRow::plain(formula) }
    }

    /// A word or term of a chain, and the reason that it equals the one before, if there is one.
    pub(super) fn link(formula: String, reason: Option<String>) -> PageRow {
        let label = if reason.is_some() { math("=") } else { String::new() };
        PageRow { label, formula, note: reason.unwrap_or_default() }
    }
}

enum DocumentBlock {
    /// Its name, such as "Lemma (3)", and its statement.
    Heading(String, String),
    Paragraph(String),
    Rows(Vec<PageRow>),
}

pub(in crate::export) struct Document<'a> {
    blocks: Vec<DocumentBlock>,
    /// Whether formulas are terms, in which `*` is a symbol like any other.
    has_terms: bool,
    /// The bytes that it may still take. Once there are none, it drops whatever is added.
    room: usize,
    allowance: &'a Allowance,
}

impl<'a> Document<'a> {
    pub(super) fn new(has_terms: bool, allowance: &'a Allowance) -> Self {
        Document { blocks: Vec::new(), has_terms, room: allowance.room() / GROWTH, allowance }
    }

    /// An empty document with the room that is left, to be appended to this one.
    pub(super) fn continuation(&self) -> Self {
        Document { blocks: Vec::new(), ..*self }
    }

    pub(super) fn append(&mut self, continuation: Document) {
        self.blocks.extend(continuation.blocks);
        self.room = continuation.room;
    }

    pub(super) fn is_full(&self) -> bool {
        self.room == 0
    }

    /// Takes room for an item with these texts, and says whether it may be added.
    fn admit(&mut self, texts: &[&str]) -> bool {
        let had_room = !self.is_full();
        let bytes = BYTES_PER_ITEM + texts.iter().map(|text| text.len()).sum::<usize>();
        self.room = self.room.saturating_sub(bytes);
        had_room
    }

    pub(super) fn heading(&mut self, name: String, statement: String) {
        if self.admit(&[&name, &statement]) {
            self.blocks.push(DocumentBlock::Heading(name, statement));
        }
    }

    pub(super) fn say(&mut self, sentences: impl Into<String>) {
        let sentences = sentences.into();
        if self.admit(&[&sentences]) {
            self.blocks.push(DocumentBlock::Paragraph(sentences));
        }
    }

    pub(super) fn rows(&mut self, rows: impl IntoIterator<Item = PageRow>) {
        if self.is_full() {
            return;
        }
        let admit = |row: &PageRow| self.admit(&[&row.label, &row.formula, &row.note]);
        let rows: Vec<PageRow> = rows.into_iter().take_while(admit).collect();
        self.blocks.extend((!rows.is_empty()).then_some(DocumentBlock::Rows(rows)));
    }

    /// Formulas with commas between, as many to a row as there is room for.
    pub(super) fn run_of(&mut self, formulas: impl Iterator<Item = String>) {
        let mut lines: Vec<String> = Vec::new();
        for formula in formulas {
            lines.last_mut().into_iter().for_each(|line| line.push(','));
            match lines.last_mut() {
                Some(line) if width(line) + width(&formula) + 6 < MAX_WIDTH => {
                    line.extend([" ", &formula]);
                }
                _ => lines.push(formula),
            }
        }
        self.rows(lines.into_iter().map(PageRow::plain));
    }

    /// A list that is cut short if it is too long to read.
    pub(super) fn list(&mut self, rows: impl ExactSizeIterator<Item = PageRow>) {
        let count = rows.len();
        self.rows(rows.take(MAX_LISTED));
        if count > MAX_LISTED {
            self.say(format!("The json format has the other {}.", count - MAX_LISTED));
        }
    }

    /// Says why a proof stops short, unless it is the call that has ended.
    pub(super) fn excuse(&mut self, outcome: Result) -> Result {
        match outcome {
            Err(ExportError::Ended(stop)) if !stop.is_local() => {
                return Err(ExportError::Ended(stop));
            }
            Err(ExportError::Ended(_)) => self.say("The rest is not shown, for lack of memory."),
            Err(error) => self.say(format!("The rest is not shown, because {error}.")),
            Ok(()) => {}
        }
        Ok(())
    }

    /// Fails once nothing more can be added. A loop over questions or the like calls this.
    pub(super) fn proceed(&self) -> Result {
        self.allowance.poll()?;
        if self.is_full() { Err(ExportError::too_large()) } else { Ok(()) }
    }

    /// The blocks, each as `set` gives it, with this gap between them.
    fn render(&self, gap: &str, set: impl Fn(&DocumentBlock) -> String) -> Result<String> {
        let note = self.is_full().then(|| DocumentBlock::Paragraph(CUT_SHORT.to_string()));
        let mut text = String::new();
        for (place, block) in self.blocks.iter().chain(&note).enumerate() {
            self.allowance.poll()?;
            text.extend([if place == 0 { "" } else { gap }, &set(block)]);
        }
        Ok(text)
    }

    pub(in crate::export) fn text(&self) -> Result<String> {
        self.render("\n", |block| {
            let text = match block {
                DocumentBlock::Heading(name, statement) => format!("\n{name}: {statement}"),
                DocumentBlock::Paragraph(sentences) => wrap(sentences),
                DocumentBlock::Rows(rows) => align(rows),
            };
            text.replace(FORMULA, "").replace(MARK, "{").replace(UNMARK, "}")
        })
    }

    pub(in crate::export) fn latex(&self) -> Result<String> {
        let setter = LatexSetter { has_terms: self.has_terms };
        let row = |PageRow { label, formula, note }: &PageRow| {
            let [label, note] = [label, note].map(|text| setter.sentences(text));
            format!(r"\row{{{label}}}{{{}}}{{{note}}}", setter.formula(formula))
        };
        let body = self.render("\n\n", |block| match block {
            DocumentBlock::Heading(name, statement) => {
                let [name, statement] = [name, statement].map(|text| setter.sentences(text));
                format!(r"\medskip\textbf{{{name}:}} {statement}")
            }
            DocumentBlock::Paragraph(text) => {
                setter.sentences(text).replace("in braces", "that is underlined")
            }
            DocumentBlock::Rows(rows) => rows.iter().map(row).join("\n"),
        })?;
        Ok(format!("{PREAMBLE}\n\n{body}\n\n\\end{{document}}"))
    }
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
            Some(line) if width(line) + width(word) < MAX_WIDTH => line.extend([" ", word]),
            _ => lines.push(word.to_string()),
        }
    }
    lines.join("\n")
}

fn width(text: &str) -> usize {
    text.chars().filter(|c| *c != FORMULA).count()
}

fn align(rows: &[PageRow]) -> String {
    let labels = rows.iter().map(|row| width(&row.label)).max().unwrap_or(0).max(1);
    let widths = rows.iter().map(|row| width(&row.formula));
    let formulas = widths.filter(|width| *width <= MAX_ALIGNED).max().unwrap_or(0);
    let line = |PageRow { label, formula, note }: &PageRow| {
        let label = label.replace(FORMULA, "");
        format!("  {label:>labels$} {formula:formulas$}   {note}").trim_end().to_string()
    };
    rows.iter().map(line).join("\n")
}
