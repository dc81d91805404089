//! The findings for abelian invariants, conjugacy and isomorphism.

use super::draft::{Draft, List};
use super::groups::{Group, commutator, conjugate, int, letters, quotient, raised, written};
use crate::forge::map;
use crate::plain::exponent_sums;
use dehn_format::v2::{Finding, Inference, Invariant, Operation, Question};

impl Draft<'_> {
    pub fn invariants(&mut self) -> (Question, Finding) {
        let relator = self.element(0);
        self.groups[0].relate(raised(&relator, 2), None);
        let group = self.classmate(0);
        self.diagonal(group);
        (Question::AbelianInvariants, Finding::Invariants)
    }

    /// That group, or a relative which is usually joined to its class.
    pub fn classmate(&mut self, group: usize) -> usize {
        if self.rng.u8(..3) > 0 {
            return group;
        }
        let relative = self.relative(group);
        if self.rng.u8(..3) > 0 {
            self.join(group, &relative);
        }
        relative.group
    }

    /// Euclid's algorithm on any two entries that share a line. It may slip on Y6 and Y7.
    pub fn diagonal(&mut self, number: usize) {
        let (group, mut operations) = (&self.groups[number], Vec::new());
        let width = group.generators();
        let mut rows = Vec::from_iter(group.relators.iter().map(|r| exponent_sums(r, width)));
        let places = Vec::from_iter((0..rows.len()).flat_map(|i| (0..width).map(move |j| (i, j))));
        loop {
            let mut entries = Vec::from_iter(places.iter().filter(|&&(i, j)| rows[i][j] != 0));
            entries.sort_by_key(|&&(i, j)| rows[i][j].abs());
            let mut pairs = entries.iter().flat_map(|x| entries.iter().map(move |y| (**x, **y)));
            let Some(((i, j), (k, l))) = pairs.find(|(x, y)| (x.0 == y.0) != (x.1 == y.1)) else {
                break;
            };
            let factor = -(rows[k][l] / rows[i][j]);
            if j == l {
                (0..width).for_each(|column| rows[k][column] += factor * rows[i][column]);
            } else {
                rows.iter_mut().for_each(|row| row[l] += factor * row[j]);
            }
            operations.push(operation(j == l, [k, l], [i, j], factor as i32));
            if operations.len() > 20 {
                break;
            }
        }
        if self.slip() {
            operations.truncate(self.rng.usize(..=operations.len()) / 2);
        }
        if self.slip() {
            operations.push(operation(self.rng.bool(), [0, 0], [0, 0], self.rng.i32(-2..=1)));
        }
        self.infer(Inference::Diagonal { group: number as u32, operations });
    }

    pub fn conjugacy(&mut self) -> (Question, Finding) {
        self.groups[0] = Group::draw(self.rng, 2);
        // Half of the time, the two are unlikely to commute.
        let (u, g) = match self.rng.bool() {
            true => (written(&[0]), written(&[2])),
            false => (self.element(0), self.element(0)),
        };
        let one = self.groups[0].member(self.rng, &[]);
        let v = match self.rng.bool() {
            true => written(&letters(&quotient(&conjugate(&u, &g), &one))),
            false => self.element(0),
        };
        let finding = match self.rng.u8(..4) {
            0 => {
                let other = self.stray(0);
                self.trivial(other, [quotient(&conjugate(&u, &g), &v)]);
                Finding::Conjugator(g)
            }
            1 => {
                for element in [&u, &v] {
                    self.bounds(&List::new(0, [element.clone()]), &List::new(0, []));
                }
                Finding::Bounds
            }
            _ => {
                let (swapped, any) = (self.rng.bool(), self.slip());
                let [x, y] = if swapped { [&v, &u] } else { [&u, &v] }.map(letters);
                // They differ at point 0. That is not enough, as v may agree with u elsewhere.
                let (representation, _) = self.suspect(0, |shifts| {
                    let (point, shift) = shifts.image(&x, 0);
                    (any || point == 0) && shifts.image(&y, 0) != (0, shift)
                });
                Finding::Classes { representation, point: 0, swapped }
            }
        };
        (Question::Conjugate(u, v), finding)
    }

    /// The question about that group, or by a slip about one that is like it.
    fn compared(&mut self, group: usize) -> Question {
        let stated = if self.slip() { self.rng.usize(..self.groups.len()) } else { group };
        let stated = if self.rng.bool() { self.stray(stated) } else { stated };
        Question::Isomorphic(self.groups[stated].presentation.clone())
    }

    pub fn isomorphic(&mut self) -> (Question, Finding) {
        if self.rng.u8(..4) == 0 {
            // A map with two points can take an involution to an element of any order.
            self.groups[0] = Group::new(1, &[vec![0, 0]]);
        }
        let middle = self.classmate(0);
        let relative = self.relative(middle);
        if !self.slip() {
            self.join(middle, &relative);
        }
        (self.compared(relative.group), Finding::Isomorphic { group: relative.group as u32 })
    }

    pub fn distinct(&mut self) -> (Question, Finding) {
        let group = self.relative(0).group;
        let sides = [0, group].map(|group| self.classmate(group));
        let invariant = match self.rng.u8(..5) {
            0 => Invariant::Order,
            1 => Invariant::AbelianInvariants,
            2 => Invariant::Commutativity,
            _ => {
                let points = self.rng.u32(2..=3);
                let mut permutations = vec![map(self.rng, points), map(self.rng, points)];
                match self.rng.u8(..8) {
                    0 => permutations[1].push(points),
                    1..=4 => permutations[1][0] = permutations[1][1],
                    _ => {}
                }
                Invariant::Homomorphisms(permutations)
            }
        };
        for side in sides {
            let (all, one) = (self.groups[side].all(), List::new(side, []));
            match invariant {
                Invariant::Order => self.bounds(&List::new(side, all), &one),
                Invariant::AbelianInvariants => self.diagonal(side),
                Invariant::Commutativity => {
                    let pairs =
                        (0..all.len()).flat_map(|i| (i + 1..all.len()).map(move |j| (i, j)));
                    let commutators = pairs.map(|(i, j)| commutator(&all[i], &all[j]));
                    self.bounds(&List::new(side, Vec::from_iter(commutators)), &one);
                }
                _ => {}
            }
        }
        let [left, right] = sides.map(|side| side as u32);
        (self.compared(group), Finding::Distinct { group: group as u32, left, right, invariant })
    }
}

/// On rows or on columns: adds a multiple of the line through `from` to that through `to`.
fn operation(rows: bool, to: [usize; 2], from: [usize; 2], factor: i32) -> Operation {
    let factor = int(factor);
    match rows {
        true => Operation::Row { to: to[0] as u32, from: from[0] as u32, factor },
        false => Operation::Column { to: to[1] as u32, from: from[1] as u32, factor },
    }
}
