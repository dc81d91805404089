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
/// A longer cycle of consecutive points is shown by its ends.
const MAX_RUN: usize = 24;

/// A permutation as its cycles, on points counted from 1.
pub(super) fn cycles(images: &[u32]) -> String {
    let cycle = |cycle: Vec<u32>| match cycle[..] {
        [first, second, .., last]
            if cycle.len() > MAX_RUN && cycle.windows(2).all(|pair| pair[1] == pair[0] + 1) =>
        {
            format!("({},{},…,{})", first + 1, second + 1, last + 1)
        }
        _ => format!("({})", join(cycle.iter().map(|p| (p + 1).to_string()), ",")),
    };
    let text = join(Permutation::from(images.to_vec()).cycles().map(cycle), "");
    if text.is_empty() { "()".to_string() } else { text }
}

/// A map as the list of its images.
pub(super) fn images(images: &[u32]) -> String {
    format!("[{} ]", join(images.iter().map(|p| format!(" {}", p + 1)), ","))
}

/// Whether the action only adds a constant, so that it is a homomorphism to a cyclic group.
pub(super) fn is_sum(action: &Action) -> bool {
    action.points == 1 && ShiftedMaps::of(action).has_shifts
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
        let is_sum = is_sum(action);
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
            let written = |word| math(writer.written(word));
            let sentence = match asked.question {
                Question::Equal(u, v) if is_sum => format!(
                    "Now {} goes to {}, but {} goes to {}. So they differ.",
                    written(u),
                    end(&value(u)?, 0),
                    written(v),
                    end(&value(v)?, 0),
                ),
                Question::Member(w, _) if is_sum => format!(
                    "The generators of the subgroup go to 0, so all its elements do. But {} goes to {}.",
                    written(w),
                    end(&value(w)?, 0),
                ),
                Question::Conjugate(u, v) => {
                    let row = |word| {
                        let map = value(word)?;
                        let map = Vec::from_iter((0..action.points).map(|p| map.at(p as usize).0 as u32));
                        Ok(PageRow::plain(format!("{} → {}", writer.written(word), cycles(&map))))
                    };
                    let rows: [Result<PageRow>; 2] = [row(u), row(v)];
                    writer.page.say("The two elements act as:");
                    writer.page.rows(rows.into_iter().collect::<Result<Vec<_>>>()?);
                    "Conjugate permutations have the same number of cycles of each length, and \
                     these do not."
                        .to_string()
                }
                Question::Equal(u, v) => {
                    let [left, right] = [u, v].map(written);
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
                    written(w),
                    end(&value(w)?, 0),
                ),
                _ => {
                    let witness = Word::load(&action.witness);
                    let image = end(&writer.evaluate(&maps, &witness.expression(), &images)?, 0);
                    let goes = if is_sum { "goes".into() } else { format!("sends {}", start(0)) };
                    format!(
                        "Now {} {goes} to {image}, so its powers are all different, and the {} is infinite.",
                        writer.word(&witness),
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
        let is_sum = is_sum(action);
        let how = match has_shifts {
            false if is_group => format!("as permutations of {on}"),
            false => format!("as maps on {on}, each given by its list of images"),
            true => format!(
                "on pairs {} of one of {on} and one of {numbers}. Each moves {}, and adds to {} the shift that is listed for {1}",
                math("(p, k)"),
                math("p"),
                math("k"),
            ),
        };
        self.page.say(match is_sum {
            true => format!(
                "Send the generators to {numbers}, and each word to the sum for its letters."
            ),
            false => format!("Let the generators act, from left to right, {how}."),
        });
        if points > MAX_POINTS {
            self.page.say("They are too large to show here; the json format lists them.");
        } else {
            self.page.list(self.presentation.generators.iter().zip(&action.images).map(
                |(name, stored)| {
                    let map: Vec<u32> = stored.iter().map(|(image, _)| *image).collect();
                    let moves = if is_group { cycles(&map) } else { images(&map) };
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
        self.page.say(match is_sum {
            true => "The two sides of each relation have the same sum, so this is a homomorphism."
                .into(),
            false => format!("They satisfy the relations, so the {} acts.", self.kind()),
        });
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
