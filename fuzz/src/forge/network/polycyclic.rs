//! Small polycyclic presentations, drawn with no regard for consistency. The group has just their
//! relations, so it collapses where they are not consistent, and `Depths` then claims too much.

use super::draft::{Draft, List};
use super::groups::{Group, int, raised, written};
use crate::forge::word;
use crate::plain::{self, Letters};
use dehn_format::v2::{Factor, Inference, Polycyclic, Representation};
use fastrand::Rng;

/// A letter, its conjugate, and its conjugate by the inverse.
type Moved = (usize, Letters, Letters);

fn letter(number: usize, exponent: i32) -> Letters {
    plain::power(&[2 * number], exponent)
}

/// How a factor departs from a direct product.
#[derive(Clone, Copy, PartialEq)]
enum Twist {
    Plain,
    Exchange,
    Shear,
    Invert,
    Raise,
    /// Its power is its own letter, against Z2.
    OwnPower,
}

/// Orders and twists that are apt to break just one condition, which chance seldom does.
const AIMS: [&[(i32, Twist)]; 7] = [
    // Z2
    &[(2, Twist::OwnPower)],
    // Z3, for a power and for a conjugate
    &[(0, Twist::Exchange), (2, Twist::Plain), (3, Twist::Plain)],
    &[(0, Twist::Exchange), (0, Twist::Invert), (0, Twist::Plain)],
    // Z4
    &[(0, Twist::Raise), (2, Twist::Plain)],
    // Z5 and Z6
    &[(2, Twist::Invert), (0, Twist::Plain)],
    &[(3, Twist::Invert), (3, Twist::Plain)],
    // None, but a square has less weight than its letter.
    &[(4, Twist::Plain)],
];

fn any_factor(rng: &mut Rng) -> (i32, Twist) {
    use Twist::{Exchange, Invert, Plain, Raise, Shear};
    let order = [0, 0, 0, 1, 2, 2, 2, 3, 3, 4][rng.usize(..10)];
    (order, [Plain, Plain, Plain, Exchange, Shear, Invert, Invert, Raise][rng.usize(..8)])
}

/// A map of the letters from `first` on, which would mostly be an automorphism if they were free.
fn conjugation(rng: &mut Rng, twist: Twist, first: usize, letters: usize) -> Vec<Moved> {
    if first == letters {
        return Vec::new();
    }
    let (j, last) = (rng.usize(first..letters), letters - 1);
    let times_last = |n| [letter(first, 1), letter(last, n)].concat();
    let exchanged = |j, k| (j, letter(k, 1), letter(k, 1));
    match twist {
        Twist::Exchange if first < last => vec![exchanged(first, last), exchanged(last, first)],
        Twist::Shear if first < last => vec![(first, times_last(1), times_last(-1))],
        Twist::Invert => vec![(j, letter(j, -1), letter(j, -1))],
        Twist::Raise => vec![(j, letter(j, rng.i32(0..=3)), letter(j, rng.i32(-2..=3)))],
        _ => Vec::new(),
    }
}

impl Draft<'_> {
    pub fn depths(&mut self) -> (List, List) {
        let plan = match self.rng.bool() {
            true => AIMS[self.rng.usize(..AIMS.len())].to_vec(),
            false => {
                (0..[1, 2, 2, 3, 3][self.rng.usize(..5)]).map(|_| any_factor(self.rng)).collect()
            }
        };
        let letters = plan.len();
        self.groups[0] = Group::draw(self.rng, letters);
        let other = self.stray(0);
        self.groups[other] = Group::new(letters, &[]);
        let factors = (0..letters).map(|number| self.factor(other, number, plan[number])).collect();
        let mut images = Vec::from_iter((0..letters).map(|number| letter(number, 1)));
        match self.rng.u8(..8) {
            0 => images[0] = word(self.rng, letters, 2),
            1 => {
                let relator = self.element(0);
                self.groups[other].relate(relator, None);
            }
            _ => {}
        }
        let quotient = Polycyclic::new(factors, images.iter().map(|u| plain::word(u)).collect());
        let representation = match self.rng.u8(..32) {
            0 => self.matrices(0, &[]),
            _ => self.represent(other, Representation::Polycyclic(quotient)),
        };

        let (a, b) = match self.rng.u8(..7) {
            0 => self.membership(0),
            3 => (List::new(0, [self.element(0)]), List::new(0, self.groups[0].all())),
            1 | 2 => self.pair(0),
            _ => {
                let power = letter(self.rng.usize(..letters), [1, 1, 2][self.rng.usize(..3)]);
                (List::new(0, [written(&power)]), List::new(0, []))
            }
        };
        let members = a.items.len()..a.items.len() + self.rng.usize(..3);
        let products = members.map(|count| plain::word(&word(self.rng, count, 3))).collect();
        let [cited_a, cited_b] = self.cite_mixed([&a, &b], other);
        self.infer(Inference::Depths { representation, a: cited_a, b: cited_b, products });
        if self.rng.bool() {
            self.upper(&a, &b);
        }
        (a, b)
    }

    /// A factor, whose relations are given to the group. It may slip on Z1 and Z2.
    fn factor(&mut self, group: usize, number: usize, (order, twist): (i32, Twist)) -> Factor {
        let (rng, group) = (&mut *self.rng, &mut self.groups[group]);
        let (letters, slip) = (group.generators(), rng.u8(..40));
        let first = if slip < 2 { number } else { number + 1 };
        let order = if slip == 2 { -order } else { order };
        let power = match first < letters && (order != 0 || slip == 3) && rng.u8(..3) == 0 {
            _ if twist == Twist::OwnPower => letter(number, 1),
            true => letter(rng.usize(first..letters), rng.i32(-1..=2)),
            false => Vec::new(),
        };
        let mut moved = conjugation(rng, twist, first, letters);
        if slip == 4 {
            moved.extend(conjugation(rng, Twist::Invert, first, letters));
        }

        let own = letter(number, 1);
        if order != 0 {
            group.relate(raised(&written(&own), order), Some(written(&power)));
        }
        for later in (number + 1..letters).map(|j| (j, letter(j, 1))) {
            let listed = moved.iter().find(|(j, ..)| *j == later.0);
            let conjugate = listed.map_or(&later.1, |(_, conjugate, _)| conjugate);
            // In this form it holds by one step of collection, however inconsistent the rest is.
            let [left, right] = [[&later.1[..], &own].concat(), [&own[..], conjugate].concat()];
            group.relate(written(&left), Some(written(&right)));
        }

        let mut factor = Factor::default();
        (factor.order, factor.power) = (int(order), plain::word(&power));
        for (j, forth, back) in &moved {
            factor.conjugates.push((*j as u32, plain::word(forth)));
            if (order == 0) != (slip == 5) {
                factor.inverse_conjugates.push((*j as u32, plain::word(back)));
            }
        }
        factor
    }
}
