//! The surface of a quadratic equation: a disc with a band for each unknown.
//!
//! The constants lie on its boundary circles. The walk is the one in `docs/format.md`, because a
//! gluing tree numbers the letters of the circles in that order.

use super::equation::{Equation, Skeleton};
use crate::budget::{Budget, Stop};
use crate::word::letters::Letter;
use crate::word::{LONGEST, Word, too_long};

pub(super) struct Surface {
    pub(super) orientable: bool,
    /// The Euler genus: the number of squares, or twice the number of commutators.
    pub(super) genus: usize,
    /// The cores of the circles that do not read 1.
    pub(super) circles: Vec<Vec<Letter>>,
}

impl Surface {
    pub(super) fn of(equation: &Equation, budget: &mut Budget) -> Result<Surface, Stop> {
        let skeleton = Skeleton::of(&equation.core(), equation.rank, budget)?;
        let walks = walk(&skeleton);
        let genus = 1 + skeleton.places.len() / 2 - walks.len();
        let (mut circles, mut letters) = (Vec::new(), 0);
        for word in walks.iter().filter(|word| !word.is_one()) {
            let circle = word.core().1.spell()?;
            budget.spend(circle.len() as u64)?;
            letters += circle.len();
            if letters > LONGEST {
                return Err(too_long());
            }
            circles.push(circle);
        }
        Ok(Surface { orientable: skeleton.twisted().is_none(), genus, circles })
    }
}

/// What each boundary circle reads.
fn walk(skeleton: &Skeleton) -> Vec<Word> {
    let (places, mates) = (&skeleton.places, skeleton.mates());
    let count = places.len();
    if count == 0 {
        return skeleton.constants.clone();
    }
    let (mut read, mut circles) = (vec![false; count], Vec::new());
    for first in 0..count {
        if read[first] {
            continue;
        }
        let (mut circle, mut segment, mut forwards) = (Word::one(), first, true);
        while !std::mem::replace(&mut read[segment], true) {
            circle.append(&skeleton.segment(segment).inverse_if(!forwards));
            let met = if forwards { (segment + 1) % count } else { segment };
            let mate = mates[met];
            forwards ^= places[met] == places[mate];
            segment = if forwards { mate } else { (mate + count - 1) % count };
        }
        circles.push(circle);
    }
    circles
}
