//! The inferences that bound an index within one group. Each gives the lists to ask about.

use super::draft::{Draft, List};
use super::groups::{Group, commutator, conjugate, int, letters, quotient, raised, written};
use super::premises::MOST_COSETS;
use super::table::Table;
use crate::forge::word;
use crate::plain::{self, core};
use dehn_format::{Argument, Conclusion, Derivation, Enumeration, Expression, v2::Inference};

impl Draft<'_> {
    pub fn leaf(&mut self) -> (List, List) {
        if self.rng.u8(..3) == 0 {
            return self.order_leaf();
        }
        let (mut a, b) = self.pair(0);
        let (other, (moved, fixed)) = (self.stray(0), (a.words(), b.words()));
        let model = self.model(other, |s| s.fixes(&fixed, 0) && !s.fixes(&moved, 0));
        let argument = model.map(|shifts| Argument::Action(shifts.action())).unwrap_or_else(|| {
            // Fact 0 is the empty word, and fact 1 the first relator.
            let relator = self.groups[other].relators.first();
            a.items = vec![written(relator.map_or(&[], |relator| relator))];
            let fact = relator.is_some().into();
            let conclusion = match b.items.is_empty() {
                true => Conclusion::Equal(fact),
                false => Conclusion::Member(vec![(fact, Vec::new())]),
            };
            Argument::Facts(Derivation::default(), vec![conclusion])
        });
        let [cited_a, cited_b] = self.cite_mixed([&a, &b], other);
        self.infer(Inference::Leaf { a: cited_a, b: cited_b, argument });
        (a, b)
    }

    fn order_leaf(&mut self) -> (List, List) {
        let number = self.stray(0);
        let group = &self.groups[number];
        let mut table = Table::new(group.generators(), group.relators.clone(), &[]);
        let loops = (1..=group.relators.len() as u32).collect();
        let argument = match table.run(MOST_COSETS, None, |_| false) {
            true => {
                let (derivation, subgroup, moves) =
                    (Derivation::default(), Vec::new(), table.moves);
                Argument::Cosets(Enumeration { derivation, loops, subgroup, power: 0, moves })
            }
            false => {
                let model = self.model(number, |s| !s.fixes(&[vec![0]], 0));
                let witness = plain::word(&[0]);
                let action = model.map(|s| dehn_format::Action { witness, ..s.action() });
                action.map_or(Argument::Solution(Vec::new()), Argument::Action)
            }
        };
        self.infer(Inference::OrderLeaf { group: number as u32, argument });
        (List::new(0, self.groups[0].all()), List::new(0, []))
    }

    /// Cites each list as one of the statement's group or of the other, by chance.
    pub fn cite_mixed<const N: usize>(&mut self, lists: [&List; N], other: usize) -> [u32; N] {
        lists.map(|list| {
            let group = if self.rng.bool() { other } else { list.group };
            self.cite(&list.of(group))
        })
    }

    /// Any of the three pairs is asked about, and each inclusion holds only by chance.
    pub fn triangle(&mut self) -> (List, List) {
        let (x, y) = self.pair(0);
        let third = match self.rng.u8(..4) {
            0 => List::new(0, self.groups[0].all()),
            1 => List::new(0, [&x.items[..1], &y.items].concat()),
            _ => self.subgroup(0),
        };
        let other = self.stray(0);
        let (z, asked) = (&third.of(other), self.rng.usize(..3));
        let [a, b, c] = [[&x, &y, z], [z, &x, &y], [&x, z, &y]][asked];
        for (number, (upper, lower)) in [(a, b), (b, c), (a, c)].into_iter().enumerate() {
            let group = if number == asked { 0 } else { other };
            let (upper, lower) = (upper.of(group), lower.of(group));
            if number != asked {
                self.bounds(&upper, &lower);
            }
            if number < 2 {
                self.inside(&lower, &upper);
            }
        }
        let [a, b, c] = [a, b, c].map(|list| self.cite(list));
        self.infer(Inference::Triangle { a, b, c });
        (x, y)
    }

    /// The list [u], or by a slip one that goes on.
    pub fn single(&mut self, u: &Expression) -> List {
        let more = (self.rng.u8(..3) == 0).then(|| self.element(0));
        List::new(0, Vec::from_iter([u.clone()].into_iter().chain(more)))
    }

    /// Mostly the list 1, about which the most can be asked.
    fn below(&mut self) -> List {
        if self.rng.bool() { List::new(0, []) } else { self.subgroup(0) }
    }

    pub fn power(&mut self) -> (List, List) {
        let (u, n) = (self.element(0), self.rng.i32(-2..=3));
        let (list, power) = (self.single(&u), List::new(0, [raised(&u, n)]));
        let a = self.cite(&list);
        self.infer(Inference::Power { a, exponent: int(n) });
        if self.rng.u8(..4) == 0 {
            return (list, power);
        }
        let below = self.below();
        self.upper(&power, &below);
        self.lower(&list, &below);
        let (b, c) = (self.cite(&power), self.cite(&below));
        self.infer(Inference::Triangle { a, b, c });
        (list, below)
    }

    pub fn period(&mut self) -> (List, List) {
        let (u, n) = (self.element(0), [0, 0, 1, 2, 2, 3, 4, 6, 6, 6][self.rng.usize(..10)]);
        if self.rng.bool() {
            self.groups[0].relate(raised(&u, n), None);
        }
        let (list, other) = (self.single(&u), self.stray(0));
        let below = self.below();
        let power = |k| List::new(other, [raised(&u, k)]);
        self.inside(&power(n), &below.of(other));
        for prime in [2, 3].into_iter().filter(|prime| n % prime == 0) {
            self.lower(&power(n / prime), &below.of(other));
        }
        let [a, b] = self.cite_mixed([&list, &below], other);
        self.infer(Inference::Period { a, b, period: n as u32 });
        (list, below)
    }

    pub fn normalises(&mut self) -> (List, List) {
        self.groups[0] = Group::draw(self.rng, 2);
        let (other, all) = (self.stray(0), self.groups[0].all());
        let (a, b, c) = match self.rng.u8(..4) {
            0 => (self.subgroup(0), self.subgroup(0), self.pair(0).0),
            _ => (List::new(0, &all[..1]), List::new(0, &all[1..]), List::new(0, all)),
        };
        for (x, y) in a.items.iter().flat_map(|x| b.items.iter().map(move |y| (x, y))) {
            self.inside(&List::new(other, [conjugate(y, x)]), &b.of(other));
        }
        self.upper(&a.of(other), &b.of(other));
        let cited = self.cite_mixed([&a, &b, &c], other);
        self.infer(Inference::Normalises { a: cited[0], b: cited[1], c: cited[2] });
        (c, b)
    }

    pub fn centralises(&mut self) -> (List, List) {
        self.groups[0] = Group::draw(self.rng, 2);
        let (u, other) = (self.element(0), self.stray(0));
        let b = List::new(0, [if self.rng.bool() { u.clone() } else { self.element(0) }]);
        let member = self.groups[0].member(self.rng, &b.items);
        let a = List::new(0, [if self.rng.bool() { member } else { self.element(0) }]);
        self.inside(&a.of(other), &b.of(other));
        self.trivial(other, [commutator(&u, &b.items[0])]);
        let c = self.single(&u);
        let cited = self.cite_mixed([&a, &b, &c], other);
        self.infer(Inference::Centralises { a: cited[0], b: cited[1], c: cited[2] });
        (List::new(0, [commutator(&u, &a.items[0])]), List::new(0, []))
    }

    pub fn cosets(&mut self) -> (List, List) {
        let ((a, b), other) = (self.pair(0), self.stray(0));
        let extra = match self.rng.u8(..4) {
            0 => vec![self.element(0)],
            1 => vec![self.groups[other].member(self.rng, &[])],
            _ => Vec::new(),
        };
        self.trivial(other, extra.clone());
        let replayed = &self.groups[if self.rng.bool() { other } else { 0 }];
        let loops = [replayed.loops(), extra.iter().map(|e| core(&letters(e))).collect()].concat();
        let skipped = self.rng.usize(..=2 * loops.len());
        let mut table = Table::new(replayed.generators(), loops, &b.words());
        let (words, exact) = (a.words(), self.rng.bool());
        match self.rng.u8(..4) {
            0 => table.run(self.rng.usize(..6), Some(skipped), |_| false),
            1 => table.run(MOST_COSETS, Some(skipped), |table| table.orbit(&words).is_some()),
            _ => table.run(MOST_COSETS, Some(skipped), Table::is_full),
        };
        if extra.is_empty() && self.rng.bool() {
            // A relator that the table has never seen.
            let relator = self.element(0);
            self.groups[0].relate(relator, None);
        }
        let cited = self.cite_mixed([&a, &b, &List::new(0, extra)], other);
        let moves = table.moves;
        self.infer(Inference::Cosets { a: cited[0], b: cited[1], loops: cited[2], moves, exact });
        (a, b)
    }

    pub fn orbit(&mut self) -> (List, List) {
        let ((mut a, mut b), care) = (self.pair(0), self.rng.u8(..6));
        match (self.rng.u8(..6), self.element(0)) {
            (0, _) => (a, b) = self.membership(0),
            (1 | 2, u) => (a.items, b.items) = (vec![quotient(&u, &u)], Vec::new()),
            _ => {}
        }
        // Without A2, even a word that cancels can move a point.
        let (moved, fixed) = (Vec::from_iter(a.items.iter().flat_map(plain::spell)), b.words());
        let (mut representation, points) = self.suspect(0, |shifts| {
            let keeps = |word: &Vec<usize>| match (care, shifts.image(word, 0)) {
                (0, _) => true,
                (1, (point, _)) => point == 0,
                (_, image) => image == (0, 0),
            };
            fixed.iter().all(keeps) && !shifts.fixes(&moved, 0)
        });
        if self.rng.u8(..32) == 0 {
            representation = self.matrices(0, &[]);
        }
        let point = if self.slip() { self.rng.u32(..=points as u32) } else { 0 };
        let [cited_a, cited_b] = self.cite_mixed([&a, &b], self.groups.len() - 1);
        self.infer(Inference::Orbit { representation, point, a: cited_a, b: cited_b });
        (a, b)
    }

    /// The relator is a power, perhaps conjugated, and u is often a conjugate of its root.
    pub fn one_relator(&mut self) -> (List, List) {
        let (root, n) = (written(&word(self.rng, 2, 3)), self.rng.i32(1..=4));
        self.groups[0] = Group::new(2, &[]);
        let [g, h] = [0; 2].map(|_| written(&word(self.rng, 2, 1)));
        self.groups[0].relate(conjugate(&raised(&root, n), &g), None);
        let u = if self.rng.bool() { conjugate(&root, &h) } else { self.element(0) };
        if self.rng.u8(..3) == 0 {
            self.groups[0].relate(raised(&u, self.rng.i32(2..=3)), None);
        }
        // The premise for a lesser exponent suits a checker that misses the proper power.
        for k in (1..=n).filter(|k| n % k == 0) {
            self.lower(&List::new(0, [raised(&u, k)]), &List::new(0, []));
        }
        let list = self.single(&u);
        let a = self.cite(&list);
        self.infer(Inference::OneRelator { a });
        (list, List::new(0, []))
    }
}
