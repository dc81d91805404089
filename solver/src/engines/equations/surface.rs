//! The surface of a quadratic equation: a disc with a band for each unknown.
//!
//! The constants lie on its boundary circles. The unknowns are glued in the order that
//! `docs/format.md` gives, because a gluing tree numbers the letters of the circles that result.

use super::equation::FreeEquation;
use super::skeleton::Skeleton;
use crate::algebra::Letter;
use crate::algebra::{MAX_LENGTH, Word};
use crate::budget::{Budget, Stop};
use std::collections::VecDeque;

pub(super) struct Surface {
    pub(super) orientable: bool,
    /// The Euler genus: the number of squares, or twice the number of commutators.
    pub(super) genus: usize,
    /// The cores of the circles that do not read 1.
    pub(super) circles: Vec<Vec<Letter>>,
}

impl Surface {
    pub(super) fn of(equation: &FreeEquation, budget: &mut Budget) -> Result<Surface, Stop> {
        let mut surface = Surface { orientable: true, genus: 0, circles: Vec::new() };
        let mut words = VecDeque::new();
        let mut added = vec![equation.core()];
        let mut letters = 0;
        loop {
            for word in added.drain(..).filter(|word| !word.is_one()) {
                words.push_back(Skeleton::of(&word.core().1, equation.rank, budget)?);
            }
            let Some(word) = words.pop_front() else { return Ok(surface) };
            if !word.places.is_empty() {
                added = surface.glue(&word, &mut words, budget)?;
                continue;
            }
            let circle = word.constants[0].spell()?;
            budget.spend(circle.len() as u64)?;
            letters += circle.len();
            if letters > MAX_LENGTH {
                return Err(Stop::TooLong);
            }
            budget.hold(letters * size_of::<Letter>())?;
            surface.circles.push(circle);
        }
    }

    /// Glues the word's first unknown to its other place. Gives the words that this makes.
    fn glue(
        &mut self,
        word: &Skeleton,
        others: &mut VecDeque<Skeleton>,
        budget: &mut Budget,
    ) -> Result<Vec<Word>, Stop> {
        let x = word.places[0];
        let place_in =
            |word: &Skeleton| word.places.iter().rposition(|y| y.generator() == x.generator());
        if let Some(place @ 1..) = place_in(word) {
            let u = word.between(0, place);
            let v = &word.after(place) * &word.before(0);
            if word.places[place] != x {
                return Ok(vec![u, v]);
            }
            self.orientable = false;
            self.genus += 1;
            return Ok(vec![u.over(&v)]);
        }
        budget.spend(others.iter().map(|other| other.places.len() as u64).sum())?;
        let found = others.iter().enumerate().find_map(|(n, other)| Some((n, place_in(other)?)));
        let (other, place) = found
            .and_then(|(number, place)| Some((others.remove(number)?, place)))
            .ok_or_else(|| Stop::gave_up("the equation is not quadratic"))?;
        let twisted = other.places[place] == x;
        self.orientable &= !twisted;
        self.genus += 2;
        Ok(vec![&word.without(0) * &other.without(place).inverse_if(twisted)])
    }
}
