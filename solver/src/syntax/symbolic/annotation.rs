//! The text in which a certificate carries a symbolic problem and its laws.
//!
//! A law is an annotation of several lines: its name, its fields in the notation of problem files,
//! and the certificate of each premise in hexadecimal.

use super::{Exponent, Law, Original, ProvedLaw, Tree};
use crate::syntax::error::{SyntaxError, clip};
use crate::syntax::meter::{ReadingMeter, cost};
use crate::syntax::notation::{Dialect, Plain};
use crate::syntax::presentation::Presented;
use crate::syntax::query::only_plain;
use crate::syntax::scanner::{Parsed, Scanner};
use crate::syntax::source::{InputLimits, SourceText};
use std::str::Lines;

impl Original {
    /// Reads what `text` wrote. It is yet to be lowered.
    pub(crate) fn read(text: &str, meter: &ReadingMeter) -> Parsed<Original> {
        AnnotationReader::new(text, meter).map(|(_, original)| original)
    }

    /// The annotation of each law.
    pub(crate) fn law_annotations(&self) -> Vec<String> {
        self.laws.iter().map(|proved| annotation(proved, &self.generators)).collect()
    }
}

fn annotation(ProvedLaw { law, premises }: &ProvedLaw, names: &[String]) -> String {
    let (words, last) = match law {
        Law::Conjugation { by, from, to, exponent } => (vec![by, from, to], exponent.to_string()),
        Law::Product { left, right, exponent } => (vec![left, right], exponent.to_string()),
        Law::Induction { variable, left, right } => (vec![left, right], variable.clone()),
    };
    let mut lines = vec![law.name().to_string()];
    lines.extend(words.iter().map(|word| word.show(names)));
    lines.push(last);
    let certificates = premises.iter().map(|premise| dehn_format::v2::encode(&premise.certificate));
    lines.extend(certificates.map(|bytes| hexadecimal(&bytes)));
    lines.join("\n")
}

fn hexadecimal(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}

pub(super) fn from_hexadecimal(text: &str) -> Option<Vec<u8>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let byte = |pair: &[u8]| u8::try_from(digit(pair.first()?)? << 4 | digit(pair.get(1)?)?).ok();
    text.as_bytes().chunks(2).map(byte).collect()
}

/// Reads laws in the generators and variables of one problem.
pub(super) struct AnnotationReader {
    presented: Presented,
    variables: Vec<String>,
    meter: ReadingMeter,
}

impl AnnotationReader {
    /// The reader for the problem with this text, and that problem.
    pub(super) fn new(text: &str, meter: &ReadingMeter) -> Parsed<(Self, Original)> {
        let (presented, asked) = scan(text, meter, |scanner| {
            let mut presented = Presented::read(scanner)?;
            let asked = scanner.lines(|scanner| presented.question(scanner))?;
            Ok((presented, asked))
        })?;
        let original = Original::new(&presented, &only_plain(asked)?)?;
        let variables = original.variables.clone();
        Ok((AnnotationReader { presented, variables, meter: meter.clone() }, original))
    }

    /// The law, and the lines that follow it. In a monoid, the reader refuses whatever is negative.
    pub(super) fn law<'a>(&mut self, annotation: &'a str) -> Parsed<(Law, Lines<'a>)> {
        let mut lines = annotation.lines();
        let mut line = || lines.next().ok_or_else(|| SyntaxError::plain("a line is missing"));
        let law = match line()? {
            "conjugation" => Law::Conjugation {
                by: self.word(line()?)?,
                from: self.word(line()?)?,
                to: self.word(line()?)?,
                exponent: self.exponent(line()?)?,
            },
            "product" => Law::Product {
                left: self.word(line()?)?,
                right: self.word(line()?)?,
                exponent: self.exponent(line()?)?,
            },
            "induction" => Law::Induction {
                left: self.word(line()?)?,
                right: self.word(line()?)?,
                variable: self.variable(line()?)?,
            },
            name => return Err(SyntaxError::plain(format_args!("`{}` is no law", clip(name)))),
        };
        Ok((law, lines))
    }

    fn word(&mut self, text: &str) -> Parsed<Tree> {
        let words = &mut self.presented.words;
        let expression = scan(text, &self.meter, |scanner| {
            let expression = words.word(scanner)?;
            scanner.end().map(|()| expression)
        })?;
        let exponents = words.symbolic.as_deref().unwrap_or_default();
        let tree = Tree::metered(&expression, exponents, &self.meter)?;
        tree.variables().iter().try_for_each(|name| self.variable(name).map(drop))?;
        Ok(tree)
    }

    /// It is read as the exponent of a letter, so that the same rules apply to it.
    fn exponent(&mut self, text: &str) -> Parsed<Exponent> {
        let letter = self.presented.words.alphabet.names.first().cloned().unwrap_or_default();
        match self.word(&format!("{letter}^({text})"))? {
            Tree::Power(base, exponent) if *base == Tree::Letter(0) => Ok(exponent),
            _ => Err(SyntaxError::plain(format_args!("`{}` is no exponent", clip(text)))),
        }
    }

    fn variable(&self, name: &str) -> Parsed<String> {
        self.meter.charge(self.variables.len() * cost::OP_TICKS, 0)?;
        let known = self.variables.iter().find(|known| *known == name).cloned();
        let cause = || format!("the problem has no exponent `{}`", clip(name));
        known.ok_or_else(|| SyntaxError::plain(cause()))
    }
}

fn scan<T>(
    text: &str,
    meter: &ReadingMeter,
    read: impl FnOnce(&mut Scanner) -> Parsed<T>,
) -> Parsed<T> {
    let source = SourceText::metered("annotation", text.to_string(), InputLimits::DEFAULT, meter);
    let plain = Plain::new(&source, Dialect::Words);
    read(&mut Scanner::new(&plain))
}
