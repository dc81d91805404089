//! What a run of letters stands for: generators, the identity, or a word that a script named.

use super::{Words, power};
use crate::syntax::alphabet::{KEYWORDS, Readings, Ways};
use crate::syntax::characters::is_letter;
use crate::syntax::error::{Remedy, clip};
use crate::syntax::meter::cost;
use crate::syntax::scanner::{Parsed, Scanner};
use crate::syntax::scope::{Scope, Value};
use crate::vocabulary::Signed;
use dehn_format::v2::{Expression, Op};

/// The commutator in GAP, and the identity in GAP and Magma.
const FUNCTIONS: [&str; 4] = ["Comm", "One", "Identity", "Id"];

const LETTERS_A_CHARGE: u32 = 1024;

/// How a run is read.
enum Split {
    Whole(Signed),
    Letters(Ways),
}

impl Words {
    /// A run of letters. If it is `raised`, its first letter conjugates what stands before it.
    pub(super) fn run(
        &mut self,
        scanner: &mut Scanner,
        ops: &mut Expression,
        raised: bool,
    ) -> Parsed<u32> {
        let start = scanner.place();
        let run = self.next_run(scanner);
        scanner.at += run.len();
        let whole = self.alphabet.whole(run);
        let has_names = !self.defined.is_empty() || !self.scope.variables.is_empty();
        if (whole.is_none() || has_names) && self.named(scanner, ops, run)? {
            ops.extend(raised.then_some(Op::Conjugate));
            return Ok(1);
        }
        if whole.is_none() && run.ends_with('.') && scanner.rest().starts_with(['^', '=', ',', '*'])
        {
            scanner.warn(start + run.len() - 1, "this `.` multiplies nothing, and is passed over");
        }
        let known = whole.filter(|_| run.len() == 1 || self.doubt.is_some());
        let split = match known {
            Some(letter) => Split::Whole(letter),
            None => self.split(scanner, start, run, whole)?,
        };
        if let Split::Letters(ways) = &split {
            self.juxtaposed |= self.alphabet.letters(run, ways, false).nth(1).is_some();
        }
        let mut count = 0;
        let mut push = |(signed, end): (Signed, usize)| {
            ops.push(Op::Letter(signed.letter));
            if signed.inverse && !self.kind.has_inverses() {
                let cause =
                    format!("a capital stands for an inverse, and a {} has none", self.kind.name());
                return Err(scanner.error(start..start + end, cause));
            }
            if has_names && self.is_renamed(signed.letter) {
                let name = clip(&self.alphabet.names[signed.letter as usize]);
                let cause = format!("`{name}` has two readings: the generator, and the variable");
                return Err(scanner.error_from(start, cause).with_help("write `*` and `^-1`"));
            }
            if signed.inverse {
                ops.push(power(-1));
            }
            if raised && count == 0 {
                ops.push(Op::Conjugate);
            }
            count += 1;
            if count % LETTERS_A_CHARGE == 0 {
                // The operations are billed once the run ends, which may be far off.
                let bytes = ops.len().saturating_sub(self.billed) * cost::OP_BYTES;
                scanner.meter().afford(LETTERS_A_CHARGE as usize * cost::OP_TICKS, bytes)?;
            }
            Ok(())
        };
        match &split {
            Split::Whole(letter) => push((*letter, run.len()))?,
            Split::Letters(ways) => self.alphabet.letters(run, ways, false).try_for_each(push)?,
        }
        Ok(count)
    }

    /// The run that is next. Where no name has a digit, it stops at a power such as that of `ab2`.
    fn next_run<'a>(&self, scanner: &mut Scanner<'a>) -> &'a str {
        let rest = scanner.rest();
        if !self.alphabet.has_digits {
            let (letters, after) = rest.split_at(rest.find(|c| !is_letter(c)).unwrap_or(0));
            let has_names = !self.defined.is_empty() || !self.scope.variables.is_empty();
            // A long run is no variable's name, and must not be scanned again at each of its powers.
            let is_long =
                || rest.bytes().take(256).take_while(u8::is_ascii_alphanumeric).count() == 256;
            if is_short_power(after)
                && self.alphabet.is_run(letters)
                && !(has_names && !is_long() && self.is_named(scanner.peek_spelling()))
            {
                return letters;
            }
        }
        scanner.peek_spelling()
    }

    fn is_named(&self, name: &str) -> bool {
        let variable = name.split_once('.').map_or(name, |(group, _)| group);
        self.defined.contains_key(name) || self.scope.variables.contains_key(variable)
    }

    pub(in crate::syntax) fn is_word(&self, name: &str) -> bool {
        match self.scope.variables.get(name) {
            Some(Value::Element(_) | Value::List(_) | Value::Unknown) => true,
            None if self.is_named(name) => true,
            _ => self.alphabet.is_word(name),
        }
    }

    /// Whether a script has given this generator's name to another word.
    fn is_renamed(&self, letter: u32) -> bool {
        match self.scope.variables.get(&self.alphabet.names[letter as usize]) {
            Some(Value::Element(element)) => element.word != [Op::Letter(letter)],
            other => matches!(other, Some(Value::Unknown)),
        }
    }

    /// Reads what this name starts, if it is a named word, the identity or a program's function.
    fn named(&mut self, scanner: &mut Scanner, ops: &mut Expression, name: &str) -> Parsed<bool> {
        let start = scanner.at - name.len();
        let before = ops.len();
        if let Some(word) = self.definition(scanner, name) {
            ops.extend_from_slice(word);
        } else if let Some(word) = variable(&self.scope, scanner, name)? {
            ops.extend(word);
            if self.alphabet.whole(name).is_some_and(|s| !s.inverse && self.is_renamed(s.letter)) {
                let readings = "the script's variable, and not as the generator of that name";
                scanner.warn(start, format_args!("`{}` is read as {readings}", clip(name)));
            }
        } else if FUNCTIONS.contains(&name)
            && !self.alphabet.is_run(name)
            && scanner.peek() == Some('(')
        {
            return self.function(scanner, ops, name).map(|()| true);
        } else if self.alphabet.is_identity(name) {
            ops.push(Op::Product(0));
            return Ok(true);
        } else {
            return Ok(false);
        }
        self.copied += (ops.len() - before) as u64;
        if self.copied > scanner.plain.source.limits.bytes / 8 {
            let error = scanner.error_from(start, "written out, this is over the size limit");
            return Err(error.remedied_by(Remedy::RaiseBytes));
        }
        Ok(true)
    }

    fn definition(&self, scanner: &mut Scanner, name: &str) -> Option<&Expression> {
        let mut ahead = *scanner;
        let indexed = index(&mut ahead).and_then(|n| self.defined.get(&format!("{name}[{n}]")));
        if indexed.is_some() {
            *scanner = ahead;
        }
        indexed.or_else(|| self.defined.get(name))
    }

    fn function(&mut self, scanner: &mut Scanner, ops: &mut Expression, name: &str) -> Parsed<()> {
        let closer = scanner.need_open("(")?;
        if name == "Comm" {
            return self.bracketed(scanner, ops, closer).map(drop);
        }
        // Whichever group or element is named, its identity is 1.
        scanner.name();
        ops.push(Op::Product(0));
        scanner.close(closer)
    }

    fn split(
        &mut self,
        scanner: &Scanner,
        start: usize,
        run: &str,
        whole: Option<Signed>,
    ) -> Parsed<Split> {
        match self.alphabet.split(run) {
            Readings::One(ways) => Ok(Split::Letters(ways)),
            Readings::Two(first, second) => {
                let cause = format!("`{}` has two readings: `{first}` and `{second}`", clip(run));
                let advice = "write `*` in every product, or rename a generator";
                let error = scanner.error_from(start, cause).with_help(advice);
                let Some(letter) = whole else { return Err(error) };
                self.doubt = Some(error);
                Ok(Split::Whole(letter))
            }
            Readings::None(_) if KEYWORDS.contains(&run) => {
                Err(scanner.error_from(start, format_args!("expected a word, found `{run}`")))
            }
            Readings::None(stuck) => {
                let cause = match &run[stuck..] {
                    unread if stuck == 0 => format!("`{}` is not a generator", clip(unread)),
                    unread => format!("`{}` in `{}` is not a generator", clip(unread), clip(run)),
                };
                let error = scanner.error(start + stuck..scanner.at, cause);
                Err(error.with_help(self.alphabet.advice(run, stuck)))
            }
        }
    }
}

/// Whether a power without its `^` starts here. Nobody writes a 0 or a 1 for one.
pub(super) fn is_short_power(text: &str) -> bool {
    matches!(text.as_bytes(), [b'-', b'1'..=b'9', ..] | [b'2'..=b'9', ..] | [b'1', b'0'..=b'9', ..])
}

/// `[3]`.
fn index(scanner: &mut Scanner) -> Option<usize> {
    let number = scanner.eat("[").then(|| scanner.digits()?.parse().ok())??;
    scanner.eat("]").then_some(number)
}

/// The word that a script calls `w`, `G.1` or `list[1]`, after its name.
fn variable(scope: &Scope, scanner: &mut Scanner, name: &str) -> Parsed<Option<Expression>> {
    let start = scanner.at - name.len();
    let numbered = name.rsplit_once('.').and_then(|(group, n)| Some((group, n.parse().ok()?)));
    let generator;
    let value = match (scope.variables.get(name), numbered) {
        (Some(Value::List(list)), _) if scanner.peek() == Some('[') => {
            let entry = index(scanner).and_then(|number| number.checked_sub(scope.first_index));
            scope.list(*list).and_then(|list| list.get(entry?))
        }
        (Some(value @ (Value::Element(_) | Value::Unknown)), _) => Some(value),
        (None, Some((group, number))) => match scope.variables.get(group) {
            Some(Value::Group(group)) => {
                generator = scope.generator(*group, number).map(Value::Element);
                generator.as_ref()
            }
            Some(Value::Subgroup(..) | Value::Unknown) => None,
            _ => return Ok(None),
        },
        _ => return Ok(None),
    };
    match value {
        Some(Value::Element(element)) if scope.shares_generators(element.group) => {
            Ok(Some(element.word.clone()))
        }
        _ => {
            let name = scanner.quote(start);
            let cause = format!("the script does not make `{name}` a known word of this group");
            let first = scope.first_index;
            let advice = format!("it is never run, and its language counts from {first}");
            Err(scanner.error_from(start, cause).with_help(advice))
        }
    }
}
