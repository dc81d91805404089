//! Errors that show the line, point at the place and name the cause.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt::{self, Display};
use std::ops::Range;

/// How many characters of a long line are shown on each side of the place, and of the place.
const MARGIN: usize = 40;

/// Why a text is not a problem. It displays as a message for the person who wrote the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError(String);

impl SyntaxError {
    /// An error that has no place in a text.
    pub(crate) fn plain(cause: impl Display) -> Self {
        SyntaxError(format!("error: {}", harmless(&cause.to_string())))
    }

    /// An error at these bytes of the named text.
    pub(super) fn at(name: &str, text: &str, span: Range<usize>, cause: impl Display) -> Self {
        let start = span.start.min(text.trim_end().len());
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let end = span.end.clamp(start, line_end);
        let number = text[..start].matches('\n').count() + 1;
        let before = &text[line_start..start];
        let place = place(name, text, start);

        let before = harmless(&match before.char_indices().nth_back(MARGIN) {
            Some((at, _)) => format!("…{}", &before[at..]),
            None => before.to_string(),
        });
        let marked = harmless(&clip(&text[start..end]));
        let line = format!("{before}{marked}{}", harmless(&clip(&text[end..line_end])));
        let mark = AnnotationKind::Primary.span(before.len()..before.len() + marked.len());
        let title = Level::ERROR.primary_title(harmless(&format!("{place}: {cause}")));
        let report = Group::with_title(title)
            .element(Snippet::source(line).line_start(number).annotation(mark));
        SyntaxError(Renderer::plain().term_width(8 * MARGIN).render(&[report]))
    }

    /// The place and the cause, without the excerpt.
    pub(super) fn headline(&self) -> &str {
        self.0.lines().next().unwrap_or_default().trim_start_matches("error: ")
    }

    pub(crate) fn help(self, advice: impl Display) -> Self {
        SyntaxError(format!("{}\nhelp: {}", self.0, harmless(&advice.to_string())))
    }
}

impl Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SyntaxError {}

/// `name:line:column`, for this byte of the text.
pub(super) fn place(name: &str, text: &str, at: usize) -> String {
    let lines = text[..at].split('\n');
    let column = lines.clone().next_back().unwrap_or_default().chars().count() + 1;
    format!("{name}:{}:{column}", lines.count())
}

/// The start of a text that may be too long for a message.
pub(crate) fn clip(text: &str) -> String {
    crate::text::clip(text, MARGIN)
}

/// The text as one printable line.
pub(super) fn harmless(text: &str) -> String {
    crate::text::printable(text).replace('\t', " ").replace('\n', "\u{fffd}")
}
