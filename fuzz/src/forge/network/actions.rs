//! Actions on a few points with shifts, found by trial.

use super::draft::Draft;
use super::groups::int;
use crate::plain::Letters;
use dehn_format::v2::{Action, Representation};
use fastrand::Rng;

const MOST_POINTS: usize = 4;
const TRIALS: usize = 24;

pub struct Shifts {
    pub points: usize,
    modulus: i32,
    images: Vec<[(usize, i32); MOST_POINTS]>,
}

impl Shifts {
    fn draw(rng: &mut Rng, generators: usize, permutes: bool) -> Shifts {
        let points = [1, 1, 2, 2, 3, 3, 4][rng.usize(..7)];
        let images = |_| {
            let mut images = std::array::from_fn(|point| (point, 0));
            if rng.u8(..4) > 0 {
                rng.shuffle(&mut images[..points]);
            }
            if !permutes && rng.bool() {
                images[rng.usize(..points)].0 = rng.usize(..points);
            }
            if rng.bool() {
                images[..points].iter_mut().for_each(|(_, shift)| *shift = rng.i32(-1..=2));
            }
            images
        };
        let images = (0..generators).map(images).collect();
        Shifts { points, modulus: [0, 0, 0, 1, 2, 2, 3, 4][rng.usize(..8)], images }
    }

    /// Where the word sends (point, 0).
    pub fn image(&self, word: &[usize], point: usize) -> (usize, i32) {
        let (point, shift) = word.iter().fold((point, 0), |(point, shift), letter| {
            let images = &self.images[letter / 2][..self.points];
            let forwards = (images[point].0, shift + images[point].1);
            if letter % 2 == 0 {
                return forwards;
            }
            let source = images.iter().rposition(|image| image.0 == point);
            source.map_or(forwards, |source| (source, shift - images[source].1))
        });
        (point, shift.checked_rem_euclid(self.modulus).unwrap_or(shift))
    }

    pub fn fixes(&self, words: &[Letters], point: usize) -> bool {
        words.iter().all(|word| self.image(word, point) == (point, 0))
    }

    pub fn action(&self) -> Action {
        let entry = |&(point, shift): &(usize, i32)| (point as u32, int(shift));
        let images = self.images.iter().map(|all| all[..self.points].iter().map(entry).collect());
        let (points, modulus) = (self.points as u32, int(self.modulus));
        Action { points, modulus, images: images.collect(), witness: Vec::new() }
    }
}

impl Draft<'_> {
    /// An action of the group that passes the test.
    pub fn model(&mut self, group: usize, test: impl Fn(&Shifts) -> bool) -> Option<Shifts> {
        self.search(group, true, MOST_POINTS, test)
    }

    /// As `model`, but it may slip on N1 and on A1 to A3. Gives the representation and its points.
    pub fn suspect(&mut self, group: usize, test: impl Fn(&Shifts) -> bool) -> (u32, usize) {
        let slip = self.rng.u8(..8);
        let group = if slip == 0 { self.twin(group) } else { group };
        let checked = if slip == 1 { self.rng.usize(..2) } else { MOST_POINTS };
        let mut shifts = self
            .search(group, slip < 6, checked, test)
            .unwrap_or_else(|| Shifts::draw(self.rng, self.groups[group].generators(), true));
        if slip == 2 && self.slip() {
            shifts.modulus = -shifts.modulus;
        }
        (self.represent(group, Representation::Action(shifts.action())), shifts.points)
    }

    /// The relations hold at the first `checked` points.
    fn search(
        &mut self,
        group: usize,
        permutes: bool,
        checked: usize,
        test: impl Fn(&Shifts) -> bool,
    ) -> Option<Shifts> {
        let group = &self.groups[group];
        let mut trials = (0..TRIALS).map(|_| Shifts::draw(self.rng, group.generators(), permutes));
        trials.find(|shifts| {
            test(shifts)
                && (0..shifts.points.min(checked)).all(|p| shifts.fixes(&group.relators, p))
        })
    }
}
