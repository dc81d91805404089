//! A no by a quotient: an action on points, or matrices.

use super::Writer;
use super::document::{Row, math};
use crate::algebra::{Permutation, Word};
use crate::budget::Stop;
use crate::export::{Asked, join};
use crate::plural::counted;
use dehn_format::{Action, Int, Matrices, Op, Question};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// Larger quotients are described and not listed.
const MOST_POINTS: u32 = 200;
const GREATEST_DIMENSION: u32 = 12;

/// Where each point goes, and its shift.
type Mapping = Vec<(u32, BigInt)>;
type Matrix = Vec<BigInt>;

/// The generators' images in a monoid.
trait Images {
    type Value: Clone;
    fn one(&self) -> Self::Value;
    fn times(&self, x: &Self::Value, y: &Self::Value) -> Self::Value;
    /// A generator's image and its inverse. Where there are no inverses, the second is never used.
    fn letter(&self, generator: usize) -> [Self::Value; 2];

    /// The value of an expression. Each value is carried with its inverse.
    fn evaluate(&self, expression: &[Op]) -> Self::Value {
        let times = |[x, x_inverse]: &[Self::Value; 2], [y, y_inverse]: &[Self::Value; 2]| {
            [self.times(x, y), self.times(y_inverse, x_inverse)]
        };
        let inverse = |[x, y]: &[Self::Value; 2]| [y.clone(), x.clone()];
        let one = [self.one(), self.one()];
        let mut stack = Vec::new();
        for op in expression {
            let mut pop = || stack.pop().unwrap_or_else(|| one.clone());
            let value = match op {
                Op::Letter(generator) => self.letter(*generator as usize),
                Op::Product(count) => (0..*count).fold(one.clone(), |rest, _| times(&pop(), &rest)),
                Op::Power(Int(n)) => {
                    let base = if n.is_negative() { inverse(&pop()) } else { pop() };
                    (0..n.bits()).rev().fold(one.clone(), |power, bit| {
                        let square = times(&power, &power);
                        if n.magnitude().bit(bit) { times(&square, &base) } else { square }
                    })
                }
                Op::Conjugate | Op::Commutator => {
                    let (v, u) = (pop(), pop());
                    let conjugate = times(&times(&inverse(&v), &u), &v);
                    if *op == Op::Conjugate { conjugate } else { times(&inverse(&u), &conjugate) }
                }
            };
            stack.push(value);
        }
        let [value, _] = stack.pop().unwrap_or(one);
        value
    }
}

fn reduced(n: BigInt, Int(modulus): &Int) -> BigInt {
    if modulus.is_zero() { n } else { n.mod_floor(modulus) }
}

impl Images for Action {
    type Value = Mapping;

    fn one(&self) -> Mapping {
        (0..self.points).map(|point| (point, BigInt::zero())).collect()
    }

    fn times(&self, x: &Mapping, y: &Mapping) -> Mapping {
        let onwards = |(point, shift): &(u32, BigInt)| {
            let (image, more) = &y[*point as usize];
            (*image, reduced(shift + more, &self.modulus))
        };
        x.iter().map(onwards).collect()
    }

    fn letter(&self, generator: usize) -> [Mapping; 2] {
        let [mut forwards, mut backwards] = [self.one(), self.one()];
        for (point, (image, Int(shift))) in (0..).zip(&self.images[generator]) {
            forwards[point as usize] = (*image, reduced(shift.clone(), &self.modulus));
            backwards[*image as usize] = (point, reduced(-shift, &self.modulus));
        }
        [forwards, backwards]
    }
}

/// Matrices, and how many of them each generator has.
struct Linear<'a>(&'a Matrices, usize);

impl Images for Linear<'_> {
    type Value = Matrix;

    fn one(&self) -> Matrix {
        let n = self.0.dimension;
        (0..n * n).map(|i| reduced(u8::from(i / n == i % n).into(), &self.0.modulus)).collect()
    }

    fn times(&self, x: &Matrix, y: &Matrix) -> Matrix {
        let n = self.0.dimension as usize;
        let entry = |i: usize| (0..n).map(|k| &x[i - i % n + k] * &y[k * n + i % n]).sum();
        (0..n * n).map(|i| reduced(entry(i), &self.0.modulus)).collect()
    }

    fn letter(&self, generator: usize) -> [Matrix; 2] {
        let matrix = |symbol: &Vec<Int>| {
            symbol.iter().map(|entry| reduced(entry.0.clone(), &self.0.modulus)).collect()
        };
        let inverse =
            if self.1 == 2 { matrix(&self.0.images[2 * generator + 1]) } else { self.one() };
        [matrix(&self.0.images[self.1 * generator]), inverse]
    }
}

/// A permutation as its cycles, on points counted from 1.
pub(super) fn cycles(images: &[u32]) -> String {
    let mut text = String::new();
    for cycle in Permutation::from(images.to_vec()).cycles() {
        text += &format!("({})", join(cycle.iter().map(|point| (point + 1).to_string()), ","));
    }
    if text.is_empty() { "()".to_string() } else { text }
}

fn numbers(Int(modulus): &Int) -> String {
    if modulus.is_zero() {
        "the integers".into()
    } else {
        format!("the integers modulo {}", math(modulus.to_string()))
    }
}

impl Writer<'_> {
    pub(super) fn action(&mut self, action: &Action, asked: &[Asked]) -> Result<(), Stop> {
        let has_shifts = (0..action.images.len())
            .any(|generator| action.letter(generator)[0].iter().any(|(_, shift)| !shift.is_zero()));
        self.describe(action, has_shifts);
        let place = |(point, shift): &(u32, BigInt)| match (has_shifts, action.points) {
            (false, _) => format!("point {}", point + 1),
            (true, 1) => math(shift.to_string()),
            (true, _) => math(format!("({}, {shift})", point + 1)),
        };
        let start = |point: usize| place(&(point as u32, BigInt::zero()));
        for asked in asked {
            let written = self.subject.question(asked.number);
            let sentence = match asked.question {
                Question::Equal(u, v) => {
                    let (left, right) = written.split_once(" = ").unwrap_or_default();
                    let (u, v) = (action.evaluate(u), action.evaluate(v));
                    let point = u.iter().zip(&v).position(|(x, y)| x != y).unwrap_or(0);
                    let (left, right, start) = (math(left), math(right), start(point));
                    let (u, v) = (place(&u[point]), place(&v[point]));
                    format!(
                        "Now {left} sends {start} to {u}, but {right} sends it to {v}. So they differ."
                    )
                }
                Question::Member(w, _) => format!(
                    "The generators of the subgroup fix {}, so all its elements do. But {} sends it to {}.",
                    start(0),
                    math(written.split_once(" in ").unwrap_or_default().0),
                    place(&action.evaluate(w)[0]),
                ),
                _ => format!(
                    "Now {} sends {} to {}, so its powers are all different, and the {} is infinite.",
                    self.word(&Word::load(&action.witness)),
                    start(0),
                    place(&action.evaluate(&Word::load(&action.witness).expression())[0]),
                    self.kind(),
                ),
            };
            self.page.say(sentence);
        }
        Ok(())
    }

    fn describe(&mut self, action: &Action, has_shifts: bool) {
        let (points, is_group) = (action.points, self.subject.is_group());
        let on = counted(points as usize, "point");
        let numbers = numbers(&action.modulus);
        let how = match (has_shifts, points) {
            (false, _) if is_group => format!("as permutations of {on}"),
            (false, _) => format!("as maps on {on}, each given by its list of images"),
            (true, 1) => format!("on {numbers}, by adding a constant"),
            (true, _) => format!(
                "on pairs {} of one of {on} and one of {numbers}. Each moves {}, and adds to {} the shift that is listed for {1}",
                math("(p, k)"),
                math("p"),
                math("k"),
            ),
        };
        self.page.say(format!("Let the generators act, from left to right, {how}."));
        if points > MOST_POINTS {
            self.page.say("They are too large to show here; the json format lists them.");
        } else {
            self.page.list(self.presentation.generators.iter().enumerate().map(|(i, name)| {
                let (images, shifts): (Vec<u32>, Vec<BigInt>) =
                    action.letter(i)[0].iter().cloned().unzip();
                let list =
                    || format!("[{} ]", join(images.iter().map(|p| format!(" {}", p + 1)), ","));
                let moves = if is_group { cycles(&images) } else { list() };
                let shifts = join(shifts.iter().map(BigInt::to_string), ", ");
                match (has_shifts, points) {
                    (false, _) => Row::plain(format!("{name} → {moves}")),
                    (true, 1) => Row::plain(format!("{name} → {shifts}")),
                    (true, _) => Row {
                        note: format!("with shifts {}", math(shifts)),
                        ..Row::plain(format!("{name} → {moves}"))
                    },
                }
            }));
        }
        self.page.say(format!("They satisfy the relations, so the {} acts.", self.kind()));
    }

    pub(super) fn matrices(&mut self, matrices: &Matrices, asked: &[Asked]) -> Result<(), Stop> {
        let (n, numbers) = (matrices.dimension, numbers(&matrices.modulus));
        self.page.say(format!("Send the generators to matrices of size {n} over {numbers}."));
        if n > GREATEST_DIMENSION {
            self.page.say(
                "They satisfy the relations, and the two sides go to different matrices. They are \
                 too large to show here; the json format lists them.",
            );
            return Ok(());
        }
        let linear = Linear(matrices, 1 + usize::from(self.subject.is_group()));
        let row = |name: &str, matrix: &Matrix| {
            let rows =
                matrix.chunks(n as usize).map(|row| join(row.iter().map(BigInt::to_string), ", "));
            Row::plain(format!("{name} → ({})", join(rows, "; ")))
        };
        let generators = self.presentation.generators.iter().enumerate();
        self.page.list(generators.map(|(i, name)| row(name, &linear.letter(i)[0])));
        self.page
            .say("They satisfy the relations, so this is a homomorphism. But the images differ:");
        for asked in asked {
            if let Question::Equal(u, v) = asked.question {
                let written = self.subject.question(asked.number);
                let (left, right) = written.split_once(" = ").unwrap_or_default();
                self.page.rows([row(left, &linear.evaluate(u)), row(right, &linear.evaluate(v))]);
            }
        }
        Ok(())
    }
}
