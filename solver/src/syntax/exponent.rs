//! Arithmetic in exponents. Whatever holds no name is worked out as it is read.

use super::characters::is_letter;
use super::error::Remedy;
use super::error::SyntaxError;
use super::meter::cost;
use super::scanner::{Parsed, Scanner};
use super::scope::Scope;
use crate::stack::with_stack;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::f64::consts::LOG10_2;

/// The most operations on names in one exponent. It bounds the depth of an `Exponent`.
const OPERATIONS: usize = 100;

/// How many exponents of the greatest size a text may compute.
const MAX_EXPONENTS: f64 = 100.0;

/// An integer, which may depend on named natural numbers.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exponent {
    Number(BigInt),
    Variable(String),
    Negative(Box<Exponent>),
    Sum(Box<Exponent>, Box<Exponent>),
    Difference(Box<Exponent>, Box<Exponent>),
    Product(Box<Exponent>, Box<Exponent>),
    /// A base, and an exponent that is built without subtraction and so is a natural number.
    Power(Box<Exponent>, Box<Exponent>),
}

impl Exponent {
    pub(super) fn negated(self) -> Exponent {
        match self {
            Exponent::Number(n) => Exponent::Number(-n),
            other => Exponent::Negative(Box::new(other)),
        }
    }

    /// Adds the names that are not yet in the list.
    pub(super) fn variables(&self, names: &mut Vec<String>) {
        match self {
            Exponent::Variable(name) if !names.contains(name) => names.push(name.clone()),
            _ => self.operands().iter().for_each(|operand| operand.variables(names)),
        }
    }

    /// The number of nodes.
    pub(super) fn size(&self) -> usize {
        1 + self.operands().into_iter().map(Exponent::size).sum::<usize>()
    }

    pub(super) fn operands(&self) -> Vec<&Exponent> {
        match self {
            Exponent::Number(_) | Exponent::Variable(_) => Vec::new(),
            Exponent::Negative(x) => vec![x],
            Exponent::Sum(x, y)
            | Exponent::Difference(x, y)
            | Exponent::Product(x, y)
            | Exponent::Power(x, y) => vec![x, y],
        }
    }

    /// Whether it is built without subtraction and negative numbers.
    pub(crate) fn is_natural(&self) -> bool {
        match self {
            Exponent::Number(n) => !n.is_negative(),
            Exponent::Negative(_) | Exponent::Difference(..) => false,
            _ => self.operands().into_iter().all(Exponent::is_natural),
        }
    }
}

/// Reads exponents, and keeps count of what they cost.
#[derive(Clone, Default)]
pub(super) struct Arithmetic {
    computed_digits: f64,
    operations: usize,
}

impl Arithmetic {
    /// A number, a name, or arithmetic in brackets.
    pub(super) fn read(&mut self, scanner: &mut Scanner, scope: &Scope) -> Parsed<Exponent> {
        self.operations = 0;
        self.atom(scanner, scope)
    }

    /// Arithmetic with no brackets around it.
    pub(super) fn read_sum(&mut self, scanner: &mut Scanner, scope: &Scope) -> Parsed<Exponent> {
        self.operations = 0;
        self.sum(scanner, scope)
    }

    fn atom(&mut self, scanner: &mut Scanner, scope: &Scope) -> Parsed<Exponent> {
        if let Some(number) = numeral(scanner)? {
            return Ok(Exponent::Number(number));
        }
        if let Some(name) = scanner.name() {
            let variable = || Exponent::Variable(name.trim_end_matches('.').to_string());
            return Ok(scope.number(name).cloned().map_or_else(variable, Exponent::Number));
        }
        let closer = scanner.open("({")?.ok_or_else(|| scanner.expected("an exponent"))?;
        let value = with_stack(|| self.sum(scanner, scope))?;
        scanner.close(closer)?;
        Ok(value)
    }

    fn sum(&mut self, scanner: &mut Scanner, scope: &Scope) -> Parsed<Exponent> {
        let start = scanner.place();
        let mut value = self.product(scanner, scope)?;
        while let Some(sign @ ('+' | '-')) = scanner.peek() {
            scanner.at += 1;
            let term = self.product(scanner, scope)?;
            value = self.apply(scanner, start, sign, value, term)?;
        }
        Ok(value)
    }

    fn product(&mut self, scanner: &mut Scanner, scope: &Scope) -> Parsed<Exponent> {
        let start = scanner.place();
        let mut value = self.power(scanner, scope)?;
        loop {
            let sign = match scanner.peek() {
                Some(sign @ ('*' | '/')) => {
                    scanner.at += 1;
                    sign
                }
                Some(next) if next == '(' || is_letter(next) => '*',
                _ => return Ok(value),
            };
            let factor = self.power(scanner, scope)?;
            value = self.apply(scanner, start, sign, value, factor)?;
        }
    }

    /// A signed power. Powers group to the right, and bind more tightly than the sign.
    fn power(&mut self, scanner: &mut Scanner, scope: &Scope) -> Parsed<Exponent> {
        let negative = !scanner.eat("+") && scanner.eat("-");
        let start = scanner.place();
        let mut value = self.atom(scanner, scope)?;
        // Looking for the sign must not pass a line end, which is a blank within a power.
        if { *scanner }.eat("^") {
            scanner.need("^")?;
            scanner.enter()?;
            let exponent = with_stack(|| self.power(scanner, scope))?;
            scanner.leave();
            value = self.apply(scanner, start, '^', value, exponent)?;
        }
        if negative && !matches!(value, Exponent::Number(_)) {
            self.count_operation(scanner, start)?;
        }
        Ok(if negative { value.negated() } else { value })
    }

    fn count_operation(&mut self, scanner: &Scanner, start: usize) -> Parsed<()> {
        self.operations += 1;
        if self.operations > OPERATIONS {
            let cause = format!("a symbolic exponent is limited to {OPERATIONS} operations");
            return Err(scanner.error_from(start, cause));
        }
        Ok(())
    }

    fn apply(
        &mut self,
        scanner: &Scanner,
        start: usize,
        sign: char,
        left: Exponent,
        right: Exponent,
    ) -> Parsed<Exponent> {
        scanner.meter().charge(cost::TOKEN_TICKS, 0)?;
        if let (Exponent::Number(x), Exponent::Number(y)) = (&left, &right) {
            let number = self.compute(scanner, start, sign, x, y)?;
            let fraction = || scanner.error_from(start, "this is not an integer");
            return number.map(Exponent::Number).ok_or_else(fraction);
        }
        self.count_operation(scanner, start)?;
        let node = match sign {
            '+' => Exponent::Sum,
            '-' => Exponent::Difference,
            '*' => Exponent::Product,
            '^' if right.is_natural() => Exponent::Power,
            '^' => {
                let error = scanner.error_from(start, "this power may not be an integer");
                return Err(error.with_help("shift the variable, so that its exponent has no `-`"));
            }
            _ => return Err(scanner.error_from(start, "only numbers can be divided")),
        };
        Ok(node(Box::new(left), Box::new(right)))
    }

    /// The result, if it is an integer. Its size is estimated, and refused, before it is computed.
    pub(super) fn compute(
        &mut self,
        scanner: &Scanner,
        start: usize,
        sign: char,
        x: &BigInt,
        y: &BigInt,
    ) -> Parsed<Option<BigInt>> {
        let digits = match sign {
            '^' if x.magnitude().is_one() => return Ok(Some(x.pow(u32::from(y.is_odd())))),
            '^' if y.is_negative() => return Ok(None),
            '^' if x.is_zero() => return Ok(Some(BigInt::from(u8::from(y.is_zero())))),
            '^' => logarithm(x) * y.to_f64().unwrap_or(f64::INFINITY),
            '*' => logarithm(x) + logarithm(y),
            _ => logarithm(x).max(logarithm(y)),
        };
        let limit = scanner.plain.source.limits.digits as f64;
        // Small results cost no more than the text that asks for them.
        self.computed_digits += (digits - 1000.0).max(0.0);
        if digits >= limit || self.computed_digits > MAX_EXPONENTS * limit {
            return Err(too_large(scanner, start));
        }
        charge_for_digits(scanner, digits as usize)?;
        Ok(match sign {
            '+' => Some(x + y),
            '-' => Some(x - y),
            '*' => Some(x * y),
            '^' => Some(x.pow(y.to_u32().ok_or_else(|| too_large(scanner, start))?)),
            _ => (!y.is_zero() && x.is_multiple_of(y)).then(|| x / y),
        })
    }
}

/// The decimal number that is next, if one is.
pub(super) fn numeral(scanner: &mut Scanner) -> Parsed<Option<BigInt>> {
    let start = scanner.place();
    let Some(digits) = scanner.digits() else { return Ok(None) };
    if digits.len() as u64 > scanner.plain.source.limits.digits {
        return Err(too_large(scanner, start));
    }
    charge_for_digits(scanner, digits.len())?;
    Ok(digits.parse::<u64>().map(BigInt::from).or_else(|_| digits.parse()).ok())
}

/// A long number takes memory of its own, and time that grows as the square of its length.
fn charge_for_digits(scanner: &Scanner, digits: usize) -> Parsed<()> {
    let ticks = cost::TOKEN_TICKS + digits.saturating_mul(1 + digits / 1000);
    scanner.meter().charge(ticks, digits / 2)
}

/// To base 10, of the magnitude; and 0 for 0.
fn logarithm(n: &BigInt) -> f64 {
    let exact = n.magnitude().to_f64().filter(|n| n.is_finite());
    exact.map_or(n.bits() as f64 * LOG10_2, |n| n.max(1.0).log10())
}

fn too_large(scanner: &Scanner, start: usize) -> SyntaxError {
    let limit = scanner.plain.source.limits.digits;
    let cause = format!("this is over the exponent size limit of {limit} digits");
    scanner.error_from(start, cause).remedied_by(Remedy::RaiseDigits)
}
