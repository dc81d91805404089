//! A no by a quotient: an action on points, or matrices.

use super::ProseWriter;
use super::document::{PageRow, math};
use crate::algebra::images::{IntegerMatrices, IntegerMatrix, ShiftedMap, ShiftedMaps, residue};
use crate::algebra::{Monoid, Permutation, Word};
use crate::export::brief::{self, join};
use crate::export::error::Result;
use crate::export::subject::AskedQuestion;
use crate::plural::counted;
use dehn_format::v2::{Action, Expression, Int, Matrices, Question};
use num_bigint::BigInt;
use num_traits::Zero;

/// Larger quotients are described and not listed.
const MAX_POINTS: u32 = 200;
const MAX_DIMENSION: u32 = 12;

/// A permutation as its cycles, on points counted from 1.
pub(super) fn cycles(images: &[u32]) -> String {
    let cycle =
        |cycle: Vec<u32>| format!("({})", join(cycle.iter().map(|p| (p + 1).to_string()), ","));
    let text = join(Permutation::from(images.to_vec()).cycles().map(cycle), "");
    if text.is_empty() { "()".to_string() } else { text }
}

/// A point with its shift, or whichever of the two the action has.
pub(super) fn place(action: &Action, has_shifts: bool, point: usize, shift: &BigInt) -> String {
    match (has_shifts, action.points) {
        (false, _) => format!("point {}", point + 1),
        (true, 1) => math(brief::integer(shift)),
        (true, _) => math(format!("({}, {})", point + 1, brief::integer(shift))),
    }
}

fn matrix_row(name: &str, entries: &[BigInt], size: u32) -> PageRow {
    let rows = entries.chunks(size as usize).map(|row| join(row.iter().map(brief::integer), ", "));
    PageRow::plain(format!("{name} → ({})", join(rows, "; ")))
}

fn numbers(Int(modulus): &Int) -> String {
    if modulus.is_zero() {
        "the integers".into()
    } else {
        format!("the integers modulo {}", math(brief::integer(modulus)))
    }
}

impl ProseWriter<'_> {
    /// The value of a word of the statement, given that of each generator.
    fn evaluate<M: Monoid>(
        &self,
        monoid: &M,
        word: &Expression,
        images: &[M::Element],
    ) -> Result<M::Element> {
        self.allowance
            .run(|budget| monoid.evaluate(word, |generator| images[generator].clone(), budget))
    }

    pub(super) fn action(&mut self, action: &Action, asked: &[AskedQuestion]) -> Result {
        let maps = ShiftedMaps::of(action);
        let has_shifts = maps.has_shifts;
        self.describe(action, has_shifts);
        self.allowance.build(maps.generator_bytes())?;
        let images = maps.generators();
        let place = |point: usize, shift: &BigInt| place(action, has_shifts, point, shift);
        let start = |point: usize| place(point, &BigInt::ZERO);
        let end = |map: &ShiftedMap, point: usize| {
            let (image, shift) = map.at(point);
            place(image, shift)
        };
        self.each(asked, |writer, asked| {
            let value = |word| writer.evaluate(&maps, word, &images);
            let sentence = match asked.question {
                Question::Equal(u, v) => {
                    let [left, right] = [u, v].map(|side| math(writer.written(side)));
                    let u = value(u)?;
                    let v = value(v)?;
                    let point = (0..action.points as usize).find(|p| u.at(*p) != v.at(*p)).unwrap_or(0);
                    let [start, u, v] = [start(point), end(&u, point), end(&v, point)];
                    format!(
                        "Now {left} sends {start} to {u}, but {right} sends it to {v}. So they differ."
                    )
                }
                Question::Member(w, _) => format!(
                    "The generators of the subgroup fix {}, so all its elements do. But {} sends it to {}.",
                    start(0),
                    math(writer.written(w)),
                    end(&value(w)?, 0),
                ),
                _ => {
                    let witness = Word::load(&action.witness);
                    format!(
                        "Now {} sends {} to {}, so its powers are all different, and the {} is infinite.",
                        writer.word(&witness),
                        start(0),
                        end(&writer.evaluate(&maps, &witness.expression(), &images)?, 0),
                        writer.kind(),
                    )
                }
            };
            writer.page.say(sentence);
            Ok(())
        })
    }

    pub(super) fn describe(&mut self, action: &Action, has_shifts: bool) {
        let points = action.points;
        let is_group = self.is_group();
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
        if points > MAX_POINTS {
            self.page.say("They are too large to show here; the json format lists them.");
        } else {
            self.page.list(self.presentation.generators.iter().zip(&action.images).map(
                |(name, stored)| {
                    let images: Vec<u32> = stored.iter().map(|(image, _)| *image).collect();
                    let list = || {
                        format!("[{} ]", join(images.iter().map(|p| format!(" {}", p + 1)), ","))
                    };
                    let moves = if is_group { cycles(&images) } else { list() };
                    let shift = |(_, Int(n)): &(u32, Int)| {
                        brief::integer(&residue(n.clone(), &action.modulus))
                    };
                    let shifts = join(stored.iter().map(shift), ", ");
                    match (has_shifts, points) {
                        (false, _) => PageRow::plain(format!("{name} → {moves}")),
                        (true, 1) => PageRow::plain(format!("{name} → {shifts}")),
                        (true, _) => PageRow {
                            note: format!("with shifts {}", math(shifts)),
                            ..PageRow::plain(format!("{name} → {moves}"))
                        },
                    }
                },
            ));
        }
        self.page.say(format!("They satisfy the relations, so the {} acts.", self.kind()));
    }

    /// Lists the generators' matrices and gives them, unless they are too large.
    fn list_matrices(&mut self, ring: &IntegerMatrices) -> Result<Option<Vec<IntegerMatrix>>> {
        let n = ring.stored.dimension;
        let numbers = numbers(&ring.stored.modulus);
        self.page.say(format!("Send the generators to matrices of size {n} over {numbers}."));
        if n > MAX_DIMENSION {
            return Ok(None);
        }
        self.allowance.build(ring.generator_bytes())?;
        let images = ring.generators();
        let generators = self.presentation.generators.iter().zip(&images);
        self.page.list(generators.map(|(name, image)| matrix_row(name, &image.entries, n)));
        Ok(Some(images))
    }

    fn image_row(
        &self,
        ring: &IntegerMatrices,
        word: &Expression,
        images: &[IntegerMatrix],
    ) -> Result<PageRow> {
        let entries = self.evaluate(ring, word, images)?.entries;
        Ok(matrix_row(&self.written(word), &entries, ring.stored.dimension))
    }

    pub(super) fn matrices(&mut self, matrices: &Matrices, asked: &[AskedQuestion]) -> Result {
        let ring = IntegerMatrices { stored: matrices, is_group: self.is_group() };
        let Some(images) = self.list_matrices(&ring)? else {
            self.page.say(
                "They satisfy the relations, and the two sides go to different matrices. They are \
                 too large to show here; the json format lists them.",
            );
            return Ok(());
        };
        self.page
            .say("They satisfy the relations, so this is a homomorphism. But the images differ:");
        self.each(asked, |writer, asked| {
            let Question::Equal(u, v) = asked.question else { return Ok(()) };
            let rows = [writer.image_row(&ring, u, &images)?, writer.image_row(&ring, v, &images)?];
            writer.page.rows(rows);
            Ok(())
        })
    }

    /// The matrices of a group, and then that of one element.
    pub(super) fn matrix_of(&mut self, matrices: &Matrices, element: &Expression) -> Result {
        let ring = IntegerMatrices { stored: matrices, is_group: true };
        let images = self.list_matrices(&ring)?;
        self.page.say(
            "They satisfy the relations, so this is a homomorphism. Take the element's image.",
        );
        match images {
            Some(images) => self.page.rows([self.image_row(&ring, element, &images)?]),
            None => self.page.say("They are too large to show here; the json format lists them."),
        }
        Ok(())
    }
}
