//! ACE's words, whose generators are small letters or numbers.

use crate::stack::with_stack;
use crate::syntax::exponent::numeral;
use crate::syntax::meter::cost;
use crate::syntax::relation::{Relation, relations};
use crate::syntax::scanner::{Parsed, Scanner};
use crate::syntax::words::power;
use dehn_format::v2::{Expression, Int, Op};

#[derive(Default)]
pub(super) struct Generators {
    pub(super) names: Vec<String>,
    pub(super) are_numbers: bool,
}

impl Generators {
    /// A list that only `;` ends, however many lines it has.
    pub(super) fn relations(&self, scanner: &mut Scanner) -> Parsed<Vec<Relation>> {
        let mut all = Vec::new();
        scanner.enter()?;
        let mut goes_on = !matches!(scanner.peek(), None | Some(';'));
        while goes_on {
            let mut sides = vec![self.word(scanner)?];
            while scanner.eat("=") {
                sides.push(self.word(scanner)?);
            }
            all.extend(relations(sides));
            goes_on = scanner.eat(",");
        }
        scanner.leave();
        Ok(all)
    }

    fn word(&self, scanner: &mut Scanner) -> Parsed<Expression> {
        scanner.meter().charge(cost::TOKEN_TICKS, cost::SIDE_BYTES)?;
        let mut word = Vec::new();
        self.product(scanner, &mut word)?;
        word.shrink_to_fit();
        Ok(word)
    }

    fn product(&self, scanner: &mut Scanner, ops: &mut Expression) -> Parsed<()> {
        let mut count = 1;
        self.factor(scanner, ops)?;
        loop {
            let divides = scanner.eat("/");
            let starts = |c: char| c.is_ascii_alphanumeric() || "([-".contains(c);
            if !(divides || scanner.eat("*") || scanner.peek().is_some_and(starts)) {
                ops.extend((count > 1).then_some(Op::Product(count)));
                return Ok(());
            }
            self.factor(scanner, ops)?;
            ops.extend(divides.then(|| power(-1)));
            count += 1;
        }
    }

    /// With letters, a power needs no `^`, and a `-` alone is -1.
    fn factor(&self, scanner: &mut Scanner, ops: &mut Expression) -> Parsed<()> {
        self.element(scanner, ops)?;
        let is_raised = scanner.eat("^");
        let is_number = scanner.peek().is_some_and(|c| c.is_ascii_digit() || c == '-' || c == '+');
        if is_number && (is_raised || !self.are_numbers) {
            let negative = scanner.eat("-");
            if !negative {
                scanner.eat("+");
            }
            let number = numeral(scanner)?.or(negative.then(|| 1.into()));
            let number = number.ok_or_else(|| scanner.expected("a number"))?;
            ops.push(Op::Power(Int(if negative { -number } else { number })));
        } else if is_raised {
            self.element(scanner, ops)?;
            ops.push(Op::Conjugate);
        }
        Ok(())
    }

    fn element(&self, scanner: &mut Scanner, ops: &mut Expression) -> Parsed<()> {
        // An element, and its inverse or power.
        scanner.meter().charge(cost::TOKEN_TICKS, 2 * cost::OP_BYTES)?;
        if let Some(closer) = scanner.open("([")? {
            with_stack(|| self.product(scanner, ops))?;
            while scanner.eat(",") {
                with_stack(|| self.product(scanner, ops))?;
                ops.push(Op::Commutator);
            }
            scanner.close(closer)?;
        } else {
            let mut ahead = *scanner;
            let (letter, inverse) =
                self.generator(&mut ahead).ok_or_else(|| scanner.expected("a generator"))?;
            *scanner = ahead;
            ops.push(Op::Letter(letter as u32));
            ops.extend(inverse.then(|| power(-1)));
        }
        ops.extend(scanner.eat("'").then(|| power(-1)));
        Ok(())
    }

    /// The number of the generator that is next, and whether it is inverted.
    fn generator(&self, scanner: &mut Scanner) -> Option<(usize, bool)> {
        let names = &self.names;
        if self.are_numbers {
            let inverse = scanner.eat("-");
            let letter = scanner.digits()?.parse::<usize>().ok()?.checked_sub(1)?;
            return (letter < names.len()).then_some((letter, inverse));
        }
        let typed = scanner.peek()?;
        let letter = names.iter().position(|name| name.starts_with(typed.to_ascii_lowercase()))?;
        scanner.at += 1;
        Some((letter, typed.is_ascii_uppercase()))
    }
}
