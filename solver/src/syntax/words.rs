//! Words, by recursive descent, into postfix expressions that keep the way they were written.
//!
//! A power with a symbolic exponent is held as a conjugate by a placeholder, a letter counted
//! down from `u32::MAX`, until `symbolic` replaces it.

use super::SyntaxError;
use super::alphabet::{Alphabet, KEYWORDS, Readings, Signed};
use super::error::clip;
use super::exponent::{Arithmetic, Exponent};
use super::scanner::{Parsed, Scanner, deeper, is_letter, leading_name};
use dehn_format::{Expression, Int, Op};
use rustc_hash::FxHashMap;

/// The commutator in GAP, and the identity in GAP and Magma.
const FUNCTIONS: [&str; 4] = ["Comm", "One", "Identity", "Id"];

/// Reads the words of one problem.
pub(crate) struct Words {
    pub(crate) alphabet: Alphabet,
    pub(crate) is_monoid: bool,
    /// The symbolic exponents, by the number of their placeholder; `None` where none is allowed.
    pub(super) symbolic: Option<Vec<Exponent>>,
    /// Whether the text has shown that it writes `*` between letters.
    pub(super) starred: bool,
    juxtaposed: bool,
    /// The first generator met whose name also spells a product.
    doubt: Option<SyntaxError>,
    pub(super) arithmetic: Arithmetic,
    /// Words that have been given names, which come before the alphabet.
    pub(super) defined: FxHashMap<String, Expression>,
    /// How many operations have been copied out of `defined`.
    copied: u64,
}

impl Words {
    pub(crate) fn new(names: Vec<String>, is_monoid: bool) -> Self {
        Words {
            alphabet: Alphabet::new(names),
            is_monoid,
            symbolic: None,
            starred: false,
            juxtaposed: false,
            doubt: None,
            arithmetic: Arithmetic::default(),
            defined: FxHashMap::default(),
            copied: 0,
        }
    }

    /// With generators a, b and ab, only a text that never leaves out `*` can mean ab by `ab`.
    pub(crate) fn settle(&mut self) -> Parsed<()> {
        self.doubt.take().filter(|_| self.juxtaposed || !self.starred).map_or(Ok(()), Err)
    }

    pub(crate) fn word(&mut self, scanner: &mut Scanner) -> Parsed<Expression> {
        let mut ops = Vec::new();
        self.product(scanner, &mut ops, true)?;
        Ok(ops)
    }

    /// Words with `=` between them.
    pub(crate) fn sides(&mut self, scanner: &mut Scanner) -> Parsed<Vec<Expression>> {
        let mut sides = vec![self.word(scanner)?];
        while scanner.equals() {
            sides.push(self.word(scanner)?);
        }
        Ok(sides)
    }

    fn product(&mut self, scanner: &mut Scanner, ops: &mut Expression, top: bool) -> Parsed<()> {
        let mut count = self.factors(scanner, ops)?;
        loop {
            if scanner.eat("*") {
                self.starred = true;
            } else if scanner.eat("/") {
                self.need_inverses(scanner, scanner.at - 1)?;
                let start = scanner.place();
                if self.factors(scanner, ops)? > 1 || starts_factor(scanner) {
                    let error = scanner.error_from(start, "it is unclear how much is divided by");
                    return Err(error.help("put the divisor in brackets"));
                }
                ops.push(power(-1));
                count += 1;
                continue;
            } else if dot_before_factor(scanner) {
                scanner.at += 1;
            } else if !starts_factor(scanner) {
                break;
            } else if top && scanner.after_line_break() {
                let cause = "this line has two readings: a new relation, or more of the last one";
                let advice = "end the line before it with `,` for the first, or `*` for the second";
                return Err(scanner.error_here(cause).help(advice));
            } else {
                self.juxtaposed = true;
            }
            count += self.factors(scanner, ops)?;
        }
        if count > 1 {
            ops.push(Op::Product(count));
        }
        Ok(())
    }

    /// One factor, or a run of letters of which the last may have exponents. Gives how many.
    fn factors(&mut self, scanner: &mut Scanner, ops: &mut Expression) -> Parsed<u32> {
        let count = self.atoms(scanner, ops)?;
        Ok(count + self.exponents(scanner, ops)?)
    }

    fn atoms(&mut self, scanner: &mut Scanner, ops: &mut Expression) -> Parsed<u32> {
        if scanner.peek().is_some_and(is_letter) {
            return self.run(scanner, ops, false);
        }
        let start = scanner.place();
        if let Some(closer) = scanner.open("([{")? {
            self.bracketed(scanner, ops, closer)?;
        } else if scanner.digits() == Some("1") {
            ops.push(Op::Product(0));
        } else {
            scanner.at = start;
            return Err(scanner.expected("a word"));
        }
        Ok(1)
    }

    /// A run of letters. If it is `raised`, its first letter conjugates what stands before it.
    fn run(&mut self, scanner: &mut Scanner, ops: &mut Expression, raised: bool) -> Parsed<u32> {
        let start = scanner.place();
        let run = scanner.name().unwrap_or_default();
        let whole = self.alphabet.whole(run);
        if (whole.is_none() || !self.defined.is_empty()) && self.named(scanner, ops, run)? {
            ops.extend(raised.then_some(Op::Conjugate));
            return Ok(1);
        }
        let known = whole.filter(|_| run.len() == 1 || self.doubt.is_some());
        let split;
        let letters = match known {
            Some(letter) => &[(letter, run.len())][..],
            None => {
                split = self.split(scanner, start, run, whole)?;
                &split[..]
            }
        };
        self.juxtaposed |= letters.len() > 1;
        for (index, (signed, end)) in letters.iter().enumerate() {
            ops.push(Op::Letter(signed.letter));
            if signed.inverse && self.is_monoid {
                let cause = "a capital stands for an inverse, and a monoid has none";
                return Err(scanner.error(start..start + end, cause));
            }
            ops.extend(signed.inverse.then(|| power(-1)));
            ops.extend((raised && index == 0).then_some(Op::Conjugate));
        }
        Ok(letters.len() as u32)
    }

    /// Reads what this name starts, if it is a defined word, the identity or a program's function.
    fn named(&mut self, scanner: &mut Scanner, ops: &mut Expression, name: &str) -> Parsed<bool> {
        let start = scanner.at - name.len();
        let mut ahead = *scanner;
        let is_indexed = ahead.eat("[") && ahead.digits().is_some() && ahead.eat("]");
        let indexed = self.defined.get(&scanner.plain.text[start..ahead.at]).filter(|_| is_indexed);
        if let Some(word) = indexed.or_else(|| self.defined.get(name)) {
            scanner.at = if indexed.is_some() { ahead.at } else { scanner.at };
            self.copied += word.len() as u64;
            if self.copied > scanner.plain.source.limits.bytes / 8 {
                let error = scanner.error_from(start, "written out, this is over the size limit");
                return Err(error.help("raise it with --max-input"));
            }
            ops.extend_from_slice(word);
        } else if FUNCTIONS.contains(&name) && !self.is_run(name) && scanner.peek() == Some('(') {
            let closer = scanner.need_open("(")?;
            if name == "Comm" {
                return self.bracketed(scanner, ops, closer).map(|()| true);
            }
            scanner.name();
            scanner.close(closer)?;
            ops.push(Op::Product(0));
        } else if self.alphabet.is_identity(name) {
            ops.push(Op::Product(0));
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn is_run(&self, name: &str) -> bool {
        !matches!(self.alphabet.split(name), Readings::None(_))
    }

    pub(super) fn is_word(&self, name: &str) -> bool {
        self.defined.contains_key(name) || self.alphabet.is_word(name)
    }

    fn split(
        &mut self,
        scanner: &Scanner,
        start: usize,
        run: &str,
        whole: Option<Signed>,
    ) -> Parsed<Vec<(Signed, usize)>> {
        match self.alphabet.split(run) {
            Readings::One(letters) => Ok(letters),
            Readings::Two(first, second) => {
                let cause = format!("`{}` has two readings: `{first}` and `{second}`", clip(run));
                let advice = "write `*` in every product, or rename a generator";
                let error = scanner.error_from(start, cause).help(advice);
                let Some(letter) = whole else { return Err(error) };
                self.doubt = Some(error);
                Ok(vec![(letter, run.len())])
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
                Err(error.help(self.alphabet.advice(run, stuck)))
            }
        }
    }

    /// Primes, powers and conjugates. Gives the number of letters that follow a conjugator in its run.
    fn exponents(&mut self, scanner: &mut Scanner, ops: &mut Expression) -> Parsed<u32> {
        let mut further = 0;
        let mut last_raised: Option<usize> = None;
        loop {
            let start = scanner.place();
            if scanner.eat("'") {
                self.need_inverses(scanner, start)?;
                ops.push(power(-1));
                continue;
            }
            if !scanner.eat("^") {
                return Ok(further);
            }
            let negative = !scanner.eat("+") && scanner.eat("-");
            let conjugates = self.at_conjugator(*scanner);
            let after_power = matches!(ops.last(), Some(Op::Power(_)));
            if let Some(first) = last_raised.filter(|_| !(conjugates && after_power)) {
                let cause = "`x^y^z` has two readings: `(x^y)^z` and `x^(y^z)`";
                return Err(scanner.error_from(first, cause).help("write the brackets"));
            }
            last_raised = Some(start);
            if !conjugates {
                self.power(scanner, ops, start, negative)?;
                continue;
            }
            self.need_inverses(scanner, start)?;
            ops.extend(negative.then(|| power(-1)));
            let conjugator = ops.len();
            if scanner.peek().is_some_and(is_letter) {
                let more = self.run(scanner, ops, true)? - 1;
                further += more;
                last_raised = last_raised.filter(|_| more == 0);
            } else {
                let closer = scanner.need_open("([{")?;
                // The sign of `a^{-b}` is inside the braces.
                ops.extend((closer != "]" && scanner.eat("-")).then(|| power(-1)));
                self.bracketed(scanner, ops, closer)?;
                ops.push(Op::Conjugate);
            }
            // A conjugate by the identity would be printed as `x^(1)`, which is a power.
            if !ops[conjugator..].iter().any(|op| matches!(op, Op::Letter(_))) {
                ops.splice(conjugator.., [power(1)]);
            }
        }
    }

    /// After an opening bracket: a word, or a left-normed commutator of several.
    fn bracketed(&mut self, scanner: &mut Scanner, ops: &mut Expression, end: &str) -> Parsed<()> {
        let start = scanner.place();
        deeper(|| self.product(scanner, ops, false))?;
        while scanner.eat(",") {
            self.need_inverses(scanner, start)?;
            deeper(|| self.product(scanner, ops, false))?;
            ops.push(Op::Commutator);
        }
        scanner.close(end)
    }

    /// Whether what follows `^` is a word, as its first name or commutator tells.
    fn at_conjugator(&self, mut ahead: Scanner) -> bool {
        let rest = ahead.rest();
        let mut depth = 0usize;
        for (at, c) in rest.char_indices() {
            match c {
                '[' => return true,
                '(' | '{' => depth += 1,
                _ if is_letter(c) => {
                    let run = leading_name(&rest[at..]);
                    let is_number = self.arithmetic.constants.contains_key(run);
                    return !is_number && (self.symbolic.is_none() || self.is_word(run));
                }
                _ if depth == 0 => break,
                ')' | '}' if depth == 1 => break,
                ')' | '}' => depth -= 1,
                _ => {}
            }
        }
        false
    }

    fn power(
        &mut self,
        scanner: &mut Scanner,
        ops: &mut Expression,
        start: usize,
        negative: bool,
    ) -> Parsed<()> {
        let exponent = match self.variable_before_letters(scanner) {
            Some(variable) => variable,
            None => self.arithmetic.read(scanner)?,
        };
        let exponent = if negative { exponent.negated() } else { exponent };
        if !exponent.is_natural() {
            self.need_inverses(scanner, start)?;
        }
        let mut variables = Vec::new();
        exponent.variables(&mut variables);
        if let Some(name) = variables.iter().find(|name| self.is_word(name)) {
            let cause = format!("`{}` is a word, and cannot be a number too", clip(name));
            return Err(scanner.error_from(start, cause));
        }
        if let Some(name) = variables.iter().find(|name| KEYWORDS.contains(&name.as_str())) {
            return Err(scanner.error_from(start, format!("expected an exponent, found `{name}`")));
        }
        match (exponent, &mut self.symbolic) {
            (Exponent::Number(n), _) => ops.push(Op::Power(Int(n))),
            (exponent, Some(table)) => {
                ops.extend([Op::Letter(u32::MAX - table.len() as u32), Op::Conjugate]);
                table.push(exponent);
            }
            (_, None) => return Err(scanner.error_from(start, "this exponent must be a number")),
        }
        Ok(())
    }

    /// The n of `a^nb`.
    fn variable_before_letters(&self, scanner: &mut Scanner) -> Option<Exponent> {
        let run = scanner.peek_name();
        let (variable, letters) = run.split_at(run.chars().next()?.len_utf8());
        if letters.is_empty() || self.symbolic.is_none() || !self.is_run(letters) {
            return None;
        }
        scanner.at += variable.len();
        Some(Exponent::Variable(variable.to_string()))
    }

    fn need_inverses(&self, scanner: &Scanner, start: usize) -> Parsed<()> {
        if self.is_monoid {
            let error = scanner.error_from(start, "this needs inverses, and a monoid has none");
            return Err(
                error.help("write `group` for `monoid`, or add a generator for the inverse")
            );
        }
        Ok(())
    }
}

/// How many values an operation takes from the stack.
pub(crate) fn arity(op: &Op) -> usize {
    match op {
        Op::Letter(_) => 0,
        Op::Product(count) => *count as usize,
        Op::Power(_) => 1,
        Op::Conjugate | Op::Commutator => 2,
    }
}

pub(super) fn power(exponent: i32) -> Op {
    Op::Power(Int(exponent.into()))
}

fn starts_factor(scanner: &mut Scanner) -> bool {
    match scanner.peek() {
        Some('(' | '[' | '{') => true,
        Some(next) => is_letter(next) && !scanner.at_keyword("in"),
        None => false,
    }
}

/// Whether a full stop is next, and is a sign of multiplication.
fn dot_before_factor(scanner: &mut Scanner) -> bool {
    let mut ahead = *scanner;
    ahead.eat(".") && starts_factor(&mut ahead) && scanner.peek() == Some('.')
}
