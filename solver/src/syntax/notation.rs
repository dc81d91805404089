//! What people type, respelt in the one notation that the parsers read.
//!
//! Comments go; `⟨` and `\langle` become `<`, `a⁻¹` becomes `a^{-1}`, and so on. Each place in
//! the result can be traced back, so that errors point into the text as it was typed.

use super::source::Source;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// A backslash may be LaTeX's spacing, or end a line that GAP has broken.
    Words,
    /// A backslash is left division, unless it starts a known command.
    Terms,
    /// Only comments are respelt.
    Tptp,
}

/// A source, and its text in plain notation.
pub(crate) struct Plain<'a> {
    pub(crate) source: &'a Source,
    pub(crate) text: String,
    /// For each respelling, the places where it ends in `text` and in the source, and then
    /// the places where it starts.
    changes: Vec<[usize; 4]>,
}

impl<'a> Plain<'a> {
    pub(crate) fn new(source: &'a Source, dialect: Dialect) -> Self {
        let typed = source.text.as_str();
        let mut plain = Plain { source, text: String::with_capacity(typed.len()), changes: vec![] };
        let mut rest = typed;
        while let Some(first) = rest.chars().next() {
            let usual = first.is_ascii() && !b"#%/\\$&~*_-='\"\t\x0c".contains(&(first as u8));
            let change = if usual { None } else { respell(rest, first, dialect) };
            let Some((length, spelling)) = change else {
                plain.text.push(first);
                rest = &rest[first.len_utf8()..];
                continue;
            };
            let (start, from) = (plain.text.len(), typed.len() - rest.len());
            plain.text.push_str(&spelling);
            plain.changes.push([plain.text.len(), from + length, start, from]);
            rest = &rest[length..];
        }
        plain
    }

    /// The bytes of the source that these bytes of the plain text came from.
    pub(crate) fn typed(&self, span: std::ops::Range<usize>) -> std::ops::Range<usize> {
        let place = |at: usize, is_end: bool| {
            // Text that was dropped at either edge is left out of the span.
            let passed = |[end, _, start, _]: &[usize; 4]| *end <= at && !(is_end && *start == at);
            let next = self.changes.partition_point(passed);
            match self.changes.get(next) {
                Some([_, to, start, from]) if *start < at => *(if is_end { to } else { from }),
                _ => self.changes[..next].last().map_or(at, |[end, to, ..]| to + at - end),
            }
        };
        place(span.start, false)..place(span.end, true)
    }
}

/// How many bytes at the start of `rest` to replace, and by what.
fn respell(rest: &str, first: char, dialect: Dialect) -> Option<(usize, String)> {
    let to = |length: usize, spelling: &str| Some((length, spelling.to_string()));
    let line = || rest.find('\n').unwrap_or(rest.len());
    match (first, rest.as_bytes().get(1)) {
        _ if dialect == Dialect::Tptp => super::tptp::respell(rest, first),
        ('&' | '~', _) if dialect == Dialect::Terms => None,
        ('#' | '%', _) | ('/', Some(b'/')) => to(line(), ""),
        ('*', Some(b'*')) => to(2, "^"),
        ('-', Some(b'>')) | ('=', Some(b'=')) => to(2, "="),
        ('*' | '-' | '=' | '/', _) => None,
        ('_', Some(b'{')) => {
            let length = rest[2..].find(|c: char| !c.is_ascii_alphanumeric())?;
            let (subscript, after) = rest[2..].split_at(length);
            after.starts_with('}').then(|| (length + 3, format!("_{subscript}")))
        }
        ('\\', _) => command(rest, dialect),
        _ => script(rest, SUPERSCRIPTS, "^{", "}")
            .or_else(|| script(rest, SUBSCRIPTS, "_", ""))
            .or_else(|| Some((first.len_utf8(), character(first)?.to_string()))),
    }
}

const SUPERSCRIPTS: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵐᵏⁱʲᵖᵃᵇᶜᵈᵗˣʸ", "0123456789+-()nmkijpabcdtxy");
const SUBSCRIPTS: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉", "0123456789");

/// A run of raised or lowered characters.
fn script(rest: &str, table: (&str, &str), open: &str, close: &str) -> Option<(usize, String)> {
    let level = |c| table.0.chars().zip(table.1.chars()).find(|pair| pair.0 == c);
    let length = rest.find(|c| level(c).is_none()).unwrap_or(rest.len());
    let run: String = rest[..length].chars().filter_map(level).map(|pair| pair.1).collect();
    (length > 0).then(|| (length, format!("{open}{run}{close}")))
}

fn character(typed: char) -> Option<std::borrow::Cow<'static, str>> {
    let spelling = match typed {
        '⟨' | '\u{2329}' | '\u{3008}' | '‹' => "<",
        '⟩' | '\u{232a}' | '\u{3009}' | '›' => ">",
        '∣' | '│' | '¦' => "|",
        '·' | '⋅' | '∙' | '•' | '∗' | '×' => "*",
        '−' | '‐' | '‑' | '‒' | '–' | '—' => "-",
        '′' | '’' | 'ʹ' | '´' => "'",
        'ˆ' => "^",
        '→' | '↦' | '≅' | '≡' | '≔' => "=",
        '∈' | '∊' => " in ",
        '∃' => "exists ",
        'µ' => "μ",
        'ϵ' => "ε",
        'ϕ' => "φ",
        'ϑ' => "θ",
        'ℎ' => "h",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        '$' | '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2063}' => "",
        // The second of these ends a file written under DOS.
        '&' | '\u{1a}' | '~' => " ",
        _ if typed.is_whitespace() => " ",
        _ => return styled(typed).map(|c| c.to_string().into()),
    };
    Some(spelling.into())
}

/// The ordinary form of a full-width character, or of a letter in a mathematical font.
fn styled(typed: char) -> Option<char> {
    const GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";
    match typed as usize {
        code @ 0xff01..=0xff5e => char::from_u32(code as u32 - 0xfee0),
        code @ 0x1d400..=0x1d6a3 => ('A'..='Z').chain('a'..='z').nth((code - 0x1d400) % 52),
        code @ 0x1d6a8..=0x1d7c9 => GREEK.chars().nth((code - 0x1d6a8) % 58),
        code @ 0x1d7ce..=0x1d7ff => ('0'..='9').nth((code - 0x1d7ce) % 10),
        _ => None,
    }
}

/// A LaTeX command.
fn command(rest: &str, dialect: Dialect) -> Option<(usize, String)> {
    let length = rest[1..].find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len() - 1);
    let (name, after) = rest[1..].split_at(length);
    let spelling = match name {
        "" if dialect == Dialect::Terms => return None,
        "" if after.starts_with('\n') => return Some((2, String::new())),
        "" => return after.starts_with(|c| " ,;:!\\()[]".contains(c)).then(|| (2, " ".into())),
        "langle" | "lt" => "<",
        "rangle" | "gt" => ">",
        "mid" | "vert" => "|",
        "colon" => ":",
        "cdot" | "ast" | "times" => "*",
        "cong" | "to" | "mapsto" | "equiv" => "=",
        "in" => " in ",
        "exists" => "exists ",
        "prime" => "'",
        "wedge" | "land" => "∧",
        "vee" | "lor" => "∨",
        "circ" => "∘",
        "backslash" => "\\",
        "left" | "right" | "middle" | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr"
        | "bigm" | "bigg" | "quad" | "qquad" | "displaystyle" | "nonumber" | "notag" => " ",
        // Text is a remark, such as the reason for a step, only if it has several words.
        "text" if !after.split('}').next()?.trim_end().contains(' ') => return None,
        "begin" | "end" | "text" | "tag" | "label" => {
            let argument = after.strip_prefix('{')?.bytes().take(200).position(|b| b == b'}')?;
            return Some((1 + length + argument + 2, " ".into()));
        }
        _ => return greek(name).map(|letter| (1 + length, letter.to_string())),
    };
    Some((1 + length, spelling.to_string()))
}

fn greek(name: &str) -> Option<char> {
    const NAMES: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
                         omicron pi rho sigma tau upsilon phi chi psi omega";
    let name = name.strip_prefix("var").unwrap_or(name);
    let mut letters = NAMES.split(' ').zip(('α'..='ω').filter(|letter| *letter != 'ς'));
    let (_, letter) = letters.find(|(known, _)| known.eq_ignore_ascii_case(name))?;
    if name.starts_with(char::is_uppercase) { letter.to_uppercase().next() } else { Some(letter) }
}
