//! The characters of which names are made.

/// Whether a name may start with this character.
pub(crate) fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || matches!(c, 'Α'..='Ω' | 'α'..='ω')
}

pub(crate) fn is_name_part(c: char) -> bool {
    is_letter(c) || c.is_ascii_digit() || c == '_'
}

/// Whether the text starts with a name, which like GAP's `_x1` may have an underscore first.
pub(crate) fn starts_name(text: &str) -> bool {
    text.strip_prefix('_').unwrap_or(text).starts_with(is_letter)
}

/// The name that the text starts with, or nothing.
pub(crate) fn leading_name(text: &str) -> &str {
    if !text.starts_with(is_letter) {
        return "";
    }
    // Nearly all names are ASCII, which needs no decoding.
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.');
    let plain = text.bytes().take_while(is_plain).count();
    let more = text[plain..].find(|c| !is_name_part(c) && c != '.');
    &text[..more.map_or(text.len(), |more| plain + more)]
}

/// Whether a name is in a list that has blanks between its names.
pub(crate) fn is_among(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}
