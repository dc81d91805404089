//! Makes text from a problem or a certificate fit to be shown.

use std::borrow::Cow;

/// The first `max_characters` of a text, with `…` if there are more.
pub fn clip(text: &str, max_characters: usize) -> String {
    match text.char_indices().nth(max_characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_string(),
    }
}

/// The text with U+FFFD for each character that commands a terminal or reorders what it shows.
/// Line ends and tabs stay.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_harmful = |c: char| {
        let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        reorders || (c.is_control() && c != '\n' && c != '\t')
    };
    if text.contains(is_harmful) {
        Cow::Owned(text.replace(is_harmful, "\u{fffd}"))
    } else {
        Cow::Borrowed(text)
    }
}
