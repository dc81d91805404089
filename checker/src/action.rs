//! Right actions on points × Z/m, which separate words, show non-membership, or show infinity.

use crate::prelude::*;

/// For each point, its image and its shift, which is a least residue.
type Map = List<(usize, Integer)>;

struct Maps {
    points: usize,
    modulus: Integer,
    generators: Vec<Map>,
}

impl Monoid for Maps {
    type Element = Map;

    fn one(&self) -> Result<Map> {
        List::collect((0..self.points).map(|point| Ok((point, ZERO))))
    }

    fn letter(&self, letter: usize) -> Result<Map> {
        List::concat(&[self.generators.at(letter)?])
    }

    fn multiply(&self, left: &mut Map, right: &Map) -> Result {
        spend(self.points)?;
        for (point, shift) in left.iter_mut() {
            let (image, more) = right.at(*point)?;
            *point = *image;
            if *more != ZERO {
                *shift = shift.add(more)?.modulo(&self.modulus)?;
            }
        }
        Ok(())
    }

    fn inverse(&self, map: &Map) -> Result<Map> {
        let mut inverse = List::concat(&[map])?;
        for (point, (image, shift)) in map.iter().enumerate() {
            *inverse.at_mut(*image)? = (point, shift.negate()?.modulo(&self.modulus)?);
        }
        Ok(inverse)
    }
}

pub fn action(presented: Presented, action: &Action, asked: Asked) -> Answers {
    let (points, modulus) = (action.points as usize, Integer::new(&action.modulus.0)?);
    ensure(points > 0, "A1", "there is no point")?;
    ensure(!modulus.is_negative(), "A1", "the modulus is negative")?;
    one_each(&action.images, presented.generators, "lists of images")?;
    let generators = each("generator", &action.images, |images| {
        one_each(images, points, "images")?;
        let map = List::collect(images.iter().map(|(image, shift)| {
            Ok((in_range(*image, points, "point")?, Integer::new(&shift.0)?.modulo(&modulus)?))
        }))?;
        let permutes = distinct(&Vec::from_iter(images.iter().map(|(image, _)| image)));
        ensure(permutes || !presented.group, "A2", "the points are not permuted")?;
        Ok(map)
    })?;
    let witness = presented.read(&action.witness)?;
    let maps = Maps { points, modulus, generators };
    maps.satisfies(presented, "A3")?;
    let fixes = |word: &[Op]| -> Result<bool> { Ok(*maps.evaluate(word)?.at(0)? == (0, ZERO)) };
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
            let (point, shift) = maps.word(&witness)?.at(0)?.clone();
            ensure(point == 0 && shift != ZERO, "A7", "the witness does not shift point 0")?;
            Ok(Answer::Infinite)
        }
        _ => unsuited(),
    })
}
