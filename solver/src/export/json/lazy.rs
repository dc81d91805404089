//! JSON whose lists are made an item at a time, since a tree of it is hundreds of times the size
//! of its certificate.

use crate::export::allowance::Allowance;
use crate::export::error::Result;
use dehn_format::v2::Int;
use serde::Serialize;
use std::fmt::Write;

const TICKS_PER_VALUE: usize = 100;

pub(super) enum Json<'a> {
    /// Already written out. It must be small.
    Leaf(String),
    Text(&'a str),
    /// A decimal string.
    Integer(&'a Int),
    List(Box<dyn Iterator<Item = Json<'a>> + 'a>),
    Object(Vec<(&'static str, Json<'a>)>),
}

/// A number, a truth value, or a small value as serde writes it, with its fields in order.
pub(super) fn leaf<'a>(value: impl Serialize) -> Json<'a> {
    Json::Leaf(serde_json::json!(value).to_string())
}

pub(super) fn each<'a, T>(items: &'a [T], write: impl Fn(&'a T) -> Json<'a> + 'a) -> Json<'a> {
    Json::List(Box::new(items.iter().map(write)))
}

pub(super) fn leaves<T: Serialize>(items: &[T]) -> Json<'_> {
    each(items, leaf)
}

pub(super) fn tuple<'a, const N: usize>(items: [Json<'a>; N]) -> Json<'a> {
    Json::List(Box::new(items.into_iter()))
}

/// Its fields are written in alphabetical order.
pub(super) fn object<'a, const N: usize>(mut fields: [(&'static str, Json<'a>); N]) -> Json<'a> {
    fields.sort_by_key(|(name, _)| *name);
    Json::Object(fields.into())
}

pub(super) fn variant<'a>(name: &'static str, value: Json<'a>) -> Json<'a> {
    object([(name, value)])
}

pub(super) fn or_null(value: Option<Json<'_>>) -> Json<'_> {
    value.unwrap_or_else(|| leaf(()))
}

impl Json<'_> {
    pub(super) fn write(self, text: &mut String, allowance: &Allowance) -> Result {
        allowance.spend(TICKS_PER_VALUE)?;
        let mut push = |piece: &str| allowance.write(piece.len()).map(|()| text.push_str(piece));
        match self {
            Json::Leaf(leaf) => push(&leaf),
            Json::Text(string) => write_string(string, text, allowance),
            Json::Integer(Int(n)) => {
                push(&format!("\"{}\"", allowance.scope(|| allowance.digits(n))))
            }
            Json::List(items) => {
                push("[")?;
                for (place, item) in items.enumerate() {
                    text.extend((place > 0).then_some(','));
                    item.write(text, allowance)?;
                }
                text.push(']');
                Ok(())
            }
            Json::Object(fields) => {
                push("{")?;
                for (place, (name, value)) in fields.into_iter().enumerate() {
                    allowance.write(name.len())?;
                    text.extend([if place == 0 { "\"" } else { ",\"" }, name, "\":"]);
                    value.write(text, allowance)?;
                }
                text.push('}');
                Ok(())
            }
        }
    }
}

/// Annotations may hold any character, and only printable ASCII is safe on a terminal.
fn write_string(string: &str, text: &mut String, allowance: &Allowance) -> Result {
    const BYTES_PER_ESCAPE: usize = 6;
    let escapes = string.bytes().filter(|byte| !matches!(byte, b' '..=b'~')).count();
    allowance.write(string.len() + BYTES_PER_ESCAPE * escapes)?;
    for unit in serde_json::json!(string).to_string().encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') => text.push(byte.into()),
            _ => drop(write!(text, "\\u{unit:04x}")),
        }
    }
    Ok(())
}
