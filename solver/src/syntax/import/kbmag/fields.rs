//! The fields of a KBMAG record. One that is doubtful is refused only if its value is needed.

use crate::syntax::alphabet::nearest;
use crate::syntax::error::clip;
use crate::syntax::meter::cost;
use crate::syntax::scanner::{Parsed, Scanner};
use rustc_hash::FxHashMap;

/// The fields that `kbprog` reads.
const KNOWN: [&str; 23] = [
    "isRWS",
    "isConfluent",
    "generatorOrder",
    "inverses",
    "equations",
    "ordering",
    "weight",
    "level",
    "done",
    "tidyint",
    "maxeqns",
    "maxstates",
    "confnum",
    "sorteqns",
    "maxoplen",
    "maxstoredlen",
    "maxoverlaplen",
    "maxwdiffs",
    "maxreducelen",
    "silent",
    "verbose",
    "veryVerbose",
    "RabinKarp",
];

/// The fields that hold words. The others are settings.
const PRESENTATION: [&str; 3] = ["generatorOrder", "inverses", "equations"];

/// The work of comparing a field's name with those that are known.
const FIELD_TICKS: usize = 5000;

#[derive(Clone, Copy)]
struct Field<'a> {
    name: &'a str,
    /// Where the name starts.
    start: usize,
    value: Scanner<'a>,
    text: &'a str,
}

pub(super) struct Fields<'a> {
    opening: Scanner<'a>,
    first: FxHashMap<&'a str, Field<'a>>,
    /// Those that come again with another value.
    repeated: FxHashMap<&'a str, Field<'a>>,
    /// For a known name, an unknown field that may be its misspelling.
    misspelt: FxHashMap<&'a str, Field<'a>>,
}

impl<'a> Fields<'a> {
    pub(super) fn read(scanner: &mut Scanner<'a>) -> Parsed<Self> {
        scanner.next_line();
        let opening = *scanner;
        let assignment = scanner.rest().split_once(":=");
        let (label, _) = assignment.ok_or_else(|| scanner.expected("KBMAG's `_RWS := rec(`"))?;
        if !label.trim().chars().all(|c| c.is_alphanumeric() || c == '_' || c == '.') {
            scanner.warn(scanner.at, "the text before the record's name is passed over");
        }
        scanner.at += label.len() + ":=".len();
        scanner.skip_line_ends();
        scanner.need("rec")?;
        scanner.need_open("(")?;
        let (first, repeated, misspelt) = Default::default();
        let mut fields = Fields { opening, first, repeated, misspelt };
        while !scanner.eat(")") {
            fields.add(field(scanner)?);
        }
        scanner.leave();
        Ok(fields)
    }

    fn add(&mut self, field: Field<'a>) {
        let Field { name, start, value, text } = field;
        if !KNOWN.contains(&name) {
            value.warn(
                start,
                format_args!("KBMAG has no field `{}`: it is passed over", clip(name)),
            );
            self.misspelt.extend(nearest(name, &KNOWN).map(|meant| (meant, field)));
        } else if let Some(first) = self.first.get(name) {
            value.warn(start, format_args!("the field `{name}` is given twice"));
            if !first.text.split_whitespace().eq(text.split_whitespace()) {
                self.repeated.insert(name, field);
            }
        } else {
            if !PRESENTATION.contains(&name) && !is_setting(text.trim()) {
                value
                    .warn(start, format_args!("the value of `{name}` is not one that KBMAG takes"));
            }
            self.first.insert(name, field);
        }
    }

    /// Where the field's value starts, if the record has it.
    pub(super) fn get(&self, name: &str) -> Parsed<Option<Scanner<'a>>> {
        let refuse = |field: &Field, cause: String| {
            Err(field.value.error(field.start..field.start + field.name.len(), cause))
        };
        match (self.first.get(name), self.repeated.get(name), self.misspelt.get(name)) {
            (_, Some(again), _) => {
                refuse(again, format!("the field `{name}` is given twice, with different values"))
            }
            (None, _, Some(near)) => {
                refuse(near, format!("KBMAG has no such field: did you mean `{name}`?"))
            }
            (field, ..) => Ok(field.map(|field| field.value)),
        }
    }

    pub(super) fn need(&self, name: &str) -> Parsed<Scanner<'a>> {
        let (at, cause) = (self.opening.at, format!("this record has no field `{name}`"));
        self.get(name)?.ok_or_else(|| self.opening.error(at..at, cause))
    }
}

/// A truth value, a word in quotes, a number or a list of numbers.
fn is_setting(value: &str) -> bool {
    let inside = |opener, closer| value.strip_prefix(opener)?.strip_suffix(closer);
    let is_number = |text: &str| text.trim().parse::<i64>().is_ok();
    matches!(value, "true" | "false")
        || is_number(value)
        || inside('"', '"').is_some_and(|word| word.chars().all(|c| c.is_alphabetic() || c == '_'))
        || inside('[', ']')
            .is_some_and(|list| list.split(',').all(|n| is_number(n) || n.trim().is_empty()))
}

/// Passes a field, and the comma after it.
fn field<'a>(scanner: &mut Scanner<'a>) -> Parsed<Field<'a>> {
    let start = scanner.place();
    let name = scanner.name().ok_or_else(|| scanner.expected("the name of a field"))?;
    scanner.need(":=")?;
    let value = *scanner;
    let rest = &scanner.plain.text[scanner.at..];
    scanner.skip_item();
    scanner.meter().charge(FIELD_TICKS + (scanner.at - value.at) * cost::OP_TICKS, 0)?;
    if let Some(length) = swallowed(&rest[..scanner.at - value.at]) {
        scanner.at = value.at + length;
        scanner
            .warn(scanner.at, "a comma is missing before this field, which is read all the same");
        return Ok(Field { name, start, value, text: &rest[..length] });
    }
    let text = &rest[..scanner.at - value.at];
    if !(scanner.eat(",") || scanner.eat(";") || scanner.peek() == Some(')')) {
        return Err(scanner.expected("`,` or `)`"));
    }
    Ok(Field { name, start, value, text })
}

/// Where another field starts, in what was taken for one value.
fn swallowed(value: &str) -> Option<usize> {
    let mut depth = 0;
    let mut is_quoted = false;
    let sign = value.char_indices().find(|(at, next)| {
        is_quoted ^= *next == '"';
        depth += i32::from("([".contains(*next)) - i32::from(")]".contains(*next));
        depth == 0 && !is_quoted && value[*at..].starts_with(":=")
    });
    Some(value[..sign?.0].trim_end().trim_end_matches(char::is_alphanumeric).len())
}

/// Refuses anything between a value that has been read and the next field.
pub(super) fn end_of_value(mut scanner: Scanner) -> Parsed<()> {
    let mut ahead = scanner;
    let is_at_field = ahead.name().is_some() && ahead.eat(":=");
    if is_at_field || matches!(scanner.peek(), Some(',' | ';' | ')')) {
        return Ok(());
    }
    Err(scanner.expected("`,` or `)`"))
}
