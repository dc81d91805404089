//! Right actions on points × Z/m, which separate words, show non-membership, or show infinity.

use crate::prelude::*;

/// The image of each point, and its shift, which is a least residue. Modulo 1 no shift is stored.
pub type Map = (List<u32>, List<Integer>);

/// With the modulus 1, these serve for coset tables and finite quotients too.
pub struct Maps {
    pub points: usize,
    pub modulus: Integer,
    pub generators: Vec<Map>,
}

impl Monoid for Maps {
    type Element = Map;

    fn one(&self) -> Result<Map> {
        let images = List::collect((0..u32::MAX).take(self.points).map(Ok))?;
        let shifts = if self.modulus == ONE { 0 } else { self.points };
        Ok((images, List::collect((0..shifts).map(|_| Ok(ZERO)))?))
    }

    fn letter(&self, letter: usize) -> Result<Map> {
        let (images, shifts) = self.generators.at(letter)?;
        Ok((List::concat(&[images])?, List::concat(&[shifts])?))
    }

    fn multiply(&self, (images, shifts): &mut Map, right: &Map) -> Result {
        spend(self.points)?;
        let added = images.iter().map(|image| right.1.get(*image as usize));
        for (shift, more) in shifts.iter_mut().zip(added).filter(|(_, s)| *s != Some(&ZERO)) {
            *shift = shift.add(present(more)?)?.modulo(&self.modulus)?;
        }
        images.iter_mut().try_for_each(|image| right.0.at(*image as usize).map(|to| *image = *to))
    }

    fn inverse(&self, (images, shifts): &Map) -> Result<Map> {
        let mut inverse = List::concat(&[images])?;
        for (image, point) in images.iter().zip(0..u32::MAX) {
            *inverse.at_mut(*image as usize)? = point;
        }
        let undo = |point: &u32| shifts.at(*point as usize)?.negate()?.modulo(&self.modulus);
        let shifts = List::collect(inverse.iter().take(shifts.len()).map(undo))?;
        Ok((inverse, shifts))
    }
}

pub fn action(presented: Presented, action: &Action, asked: Asked) -> Answers {
    let (points, modulus) = (action.points as usize, Integer::new(&action.modulus.0)?);
    ensure(points > 0, "A1", "there is no point")?;
    ensure(!modulus.is_negative(), "A1", "the modulus is negative")?;
    one_each(&action.images, presented.generators, "lists of images")?;
    let generators = each("generator", &action.images, |entries| {
        one_each(entries, points, "images")?;
        let images = List::collect(entries.iter().map(|(image, _)| Ok(*image)))?;
        images.iter().try_for_each(|image| in_range(*image, points, "point").map(drop))?;
        ensure(!presented.group || distinct(&images), "A2", "the points are not permuted")?;
        let shifts = entries.iter().filter(|_| modulus != ONE);
        Ok((images, List::collect(shifts.map(|(_, s)| Integer::new(&s.0)?.modulo(&modulus)))?))
    })?;
    let witness = presented.read(&action.witness)?;
    let maps = Maps { points, modulus, generators };
    maps.satisfies(presented, "A3")?;
    // Whether a map keeps the point of (0, 0), and whether it keeps its second part.
    let kept = |map: Map| (map.0.first() == Some(&0), map.1.first().is_none_or(|k| *k == ZERO));
    let fixes = |word: &[Op]| maps.evaluate(word).map(|map| kept(map) == (true, true));
    each("claim", asked, |question| match question {
        Question::Equal(left, right) => maps.separates(left, right, "A4"),
        Question::Member(element, subgroup) => {
            for generator in subgroup {
                ensure(fixes(generator)?, "A5", "a generator of the subgroup moves (0, 0)")?;
            }
            ensure(!fixes(element)?, "A6", "the element fixes (0, 0)")?;
            Ok(Answer::No)
        }
        Question::Order => {
            ensure(maps.modulus == ZERO, "A7", "the modulus is not 0")?;
            let shifts = kept(maps.word(&witness)?) == (true, false);
            ensure(shifts, "A7", "the witness does not shift point 0")?;
            Ok(Answer::Infinite)
        }
        _ => unsuited(),
    })
}
