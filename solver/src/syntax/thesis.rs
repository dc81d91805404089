//! The notation of Bogosian's thesis for an equation over a free group.
//!
//! In `aXb*Y`, small letters are constants, capitals are unknowns, `*` inverts the letter before
//! it, and the word is to equal 1.

use super::meter::cost;
use super::notation::{Dialect, Plain};
use super::scanner::{Parsed, Scanner};
use super::source::SourceText;
use super::words::power;
use crate::Problem;
use dehn_format::v2::{Expression, Op, Presentation, Question, Structure};

pub(crate) fn read_thesis(source: &SourceText) -> Parsed<Problem> {
    let plain = Plain::new(source, Dialect::Words);
    let sorted = |case: fn(&char) -> bool| -> Vec<char> {
        ('A'..='z').filter(|c| case(c) && plain.text.contains(*c)).collect()
    };
    let constants = sorted(char::is_ascii_lowercase);
    let unknowns = sorted(char::is_ascii_uppercase);
    let letters = [&constants[..], &unknowns[..]].concat();

    let mut scanner = Scanner::new(&plain);
    scanner.next_line();
    let left = side(&mut scanner, &letters)?;
    let right = if scanner.eat("=") { side(&mut scanner, &letters)? } else { vec![Op::Product(0)] };
    scanner.end()?;
    if unknowns.is_empty() {
        let error = scanner.error_from(0, "this equation has no unknown");
        return Err(error.with_help("unknowns are capitals, as in `aXbYab`"));
    }
    let names = |letters: &[char]| letters.iter().map(char::to_string).collect();
    let group = Presentation { generators: names(&constants), relations: Vec::new() };
    let question = Question::Exists(names(&unknowns), left, right);
    let problem = Problem::new(Structure::Group(group), vec![question]);
    Ok(Problem { warnings: source.take_warnings(), ..problem })
}

fn side(scanner: &mut Scanner, letters: &[char]) -> Parsed<Expression> {
    if scanner.eat("1") || scanner.eat("ε") {
        return Ok(vec![Op::Product(0)]);
    }
    let mut ops = Vec::new();
    let mut count = 0;
    while let Some(letter) = scanner.peek().and_then(|c| letters.iter().position(|l| *l == c)) {
        scanner.meter().charge(cost::TOKEN_TICKS, 2 * cost::OP_BYTES)?;
        scanner.at += 1;
        ops.push(Op::Letter(letter as u32));
        ops.extend(scanner.eat("*").then(|| power(-1)));
        count += 1;
    }
    match count {
        0 => return Err(scanner.expected("a letter")),
        1 => {}
        _ => ops.push(Op::Product(count)),
    }
    Ok(ops)
}
