//! Short relators of a group, and the ways in which two of them give a third.
//!
//! Two cyclic words that share a piece are glued along it. The two and the result make a triangle,
//! any two corners of which give the third. So the words to be proved are glued like the others,
//! and the search works from both ends.

use super::powers::{Letters, Powers, syllables};
use crate::algebra::rotations::period;
use crate::algebra::{Letter, numbered};
use crate::budget::{Budget, Stop};
use rustc_hash::FxHashMap;

/// The most letters in a relator that is given or wanted, and in one that comes of gluing.
pub(super) const MAX_LETTERS: usize = 250;
const MAX_GLUED_LETTERS: usize = 64;
const TICKS_PER_PRODUCT: u64 = 400;
const TICKS_PER_LETTER: u64 = 20;
const BYTES_PER_RELATOR: usize = 200 + 8 * MAX_GLUED_LETTERS;
/// With its copies in the graph that `selection` makes.
const BYTES_PER_TRIANGLE: usize = 80;
const UNPROVED: u32 = u32::MAX;

numbered! {
    /// A class of conjugate words and their inverses, which are 1.
    pub(super) struct Node;
}

/// The first two corners were glued.
pub(super) type Triangle = [Node; 3];

/// What each of these adds to the weight of a relator. The lightest is glued next.
struct Taste {
    syllable: u32,
    /// For each doubling of its area.
    doubling: u32,
    is_proved: bool,
}

/// They take turns: few syllables, few letters, little area, and what is still to be proved.
const TASTES: [Taste; 4] = [
    Taste { syllable: 5, doubling: 1, is_proved: true },
    Taste { syllable: 1, doubling: 1, is_proved: true },
    Taste { syllable: 2, doubling: 6, is_proved: true },
    Taste { syllable: 2, doubling: 0, is_proved: false },
];

struct Standing {
    letters: u8,
    syllables: u8,
    is_glued: bool,
    /// The least that is known.
    area: u32,
}

pub(super) struct Triangles<'a> {
    pub(super) powers: &'a Powers,
    pub(super) words: Vec<Letters>,
    pub(super) all: Vec<Triangle>,
    /// Those that have been glued to each other.
    pub(super) glued: Vec<Node>,
    nodes: FxHashMap<Letters, Node>,
    standings: Vec<Standing>,
}

impl<'a> Triangles<'a> {
    pub(super) fn new(powers: &'a Powers) -> Self {
        let (words, all, glued, nodes, standings) = Default::default();
        Triangles { powers, words, all, glued, nodes, standings }
    }

    /// That of a reduced word, unless it is trivial or too long.
    pub(super) fn node(&mut self, word: Letters) -> Option<Node> {
        self.node_within(word, MAX_LETTERS)
    }

    fn node_within(&mut self, word: Letters, limit: usize) -> Option<Node> {
        let class = self.powers.class(word);
        if class.is_empty() || class.len() > limit {
            return None;
        }
        Some(*self.nodes.entry(class).or_insert_with_key(|class| {
            let [letters, syllables] = [class.len(), syllables(class)].map(|count| count as u8);
            self.standings.push(Standing { letters, syllables, is_glued: false, area: UNPROVED });
            self.words.push(class.clone());
            Node::at(self.words.len() - 1)
        }))
    }

    pub(super) fn assume(&mut self, node: Node) {
        self.standings[node].area = 1;
    }

    /// Glues about that many more relators.
    pub(super) fn grow(&mut self, count: usize, budget: &mut Budget) -> Result<(), Stop> {
        for _ in 0..count.div_ceil(TASTES.len()) {
            // A word that was proved late has triangles that do not know of it.
            budget.spend(5 * self.all.len() as u64)?;
            (0..self.all.len()).for_each(|place| self.spread_areas(self.all[place]));
            for taste in &TASTES {
                budget.spend(2 * self.standings.len() as u64)?;
                let weights = self.standings.iter().zip(0..).filter_map(|(standing, node)| {
                    Some((standing.weight(taste)?, Node::new(node)))
                });
                weights.min().map_or(Ok(()), |(_, node)| self.glue(node, budget))?;
            }
        }
        Ok(())
    }

    /// Glues the relator to itself and to all that were glued before.
    pub(super) fn glue(&mut self, node: Node, budget: &mut Budget) -> Result<(), Stop> {
        if std::mem::replace(&mut self.standings[node].is_glued, true) {
            return Ok(());
        }
        self.glued.push(node);
        for place in 0..self.glued.len() {
            budget
                .hold(BYTES_PER_RELATOR * self.words.len() + BYTES_PER_TRIANGLE * self.all.len())?;
            let other = self.glued[place];
            let mut products = Vec::new();
            self.each_gluing([node, other], budget, |_, _, product| products.push(product))?;
            let thirds =
                products.into_iter().filter_map(|w| self.node_within(w, MAX_GLUED_LETTERS));
            let mut thirds: Vec<Node> = thirds.collect();
            thirds.sort_unstable();
            thirds.dedup();
            for third in thirds.into_iter().filter(|third| ![node, other].contains(third)) {
                self.all.push([node, other, third]);
                self.spread_areas([node, other, third]);
            }
        }
        Ok(())
    }

    /// A word for each corner, such that their product is 1 with no other relation than the powers.
    pub(super) fn sides(
        &self,
        [first, second, third]: Triangle,
        budget: &mut Budget,
    ) -> Result<[Letters; 3], Stop> {
        let powers = self.powers;
        let mut sides = None;
        self.each_gluing([first, second], budget, |x, y, product| {
            if sides.is_none() && powers.class(product.clone()) == self.words[third] {
                sides = Some([powers.product(&[x]), powers.inverse(y), powers.over(y, x)]);
            }
        })?;
        sides.ok_or_else(|| Stop::gave_up("a triangle has no gluing"))
    }

    /// Shows `visit` each rotation x of one word and y of the other or its inverse that start with
    /// a maximal common piece, and a conjugate of x·y⁻¹.
    fn each_gluing(
        &self,
        nodes: [Node; 2],
        budget: &mut Budget,
        mut visit: impl FnMut(&[Letter], &[Letter], Letters),
    ) -> Result<(), Stop> {
        let [u, v] = nodes.map(|node| &self.words[node]);
        let [m, n] = [u.len(), v.len()];
        let shorter = m.min(n);
        let has_relation = nodes.iter().any(|node| self.standings[*node].area == 1);
        let periods = [period(u), period(v)];
        budget.spend(TICKS_PER_PRODUCT + 6 * (m * n) as u64)?;
        let doubled = u.repeat(2);
        for other in [v.repeat(2), self.powers.inverse(v).repeat(2)] {
            for x in doubled.windows(m).take(periods[0]) {
                let is_alike = |y: &&[Letter]| y[0].generator() == x[0].generator();
                for y in other.windows(n).take(periods[1]).filter(is_alike) {
                    let shared = x.iter().zip(y).take_while(|(x, y)| x == y).count();
                    let is_useful = match shared {
                        // Two syllables add up, on the way round a power that is 1.
                        0 => {
                            let has_order = self.powers.orders[x[0].generator()] > 0;
                            has_relation && has_order && x[0] != x[m - 1] && y[0] != y[n - 1]
                        }
                        _ if shared < shorter && x.last() == y.last() => false,
                        // A small piece of two long lemmas gives a longer one, which seldom helps.
                        _ => has_relation || 4 * shared + 4 >= shorter,
                    };
                    if is_useful {
                        let letters = m + n - 2 * shared;
                        budget.spend(TICKS_PER_PRODUCT + TICKS_PER_LETTER * letters as u64)?;
                        visit(x, y, self.powers.over(&x[shared..], &y[shared..]));
                    }
                }
            }
        }
        Ok(())
    }

    fn spread_areas(&mut self, [a, b, c]: Triangle) {
        for [x, y, z] in [[a, b, c], [b, c, a], [c, a, b]] {
            let sum = self.standings[x].area.saturating_add(self.standings[y].area);
            self.standings[z].area = self.standings[z].area.min(sum);
        }
    }
}

impl Standing {
    fn weight(&self, taste: &Taste) -> Option<u32> {
        (!self.is_glued && taste.is_proved == (self.area != UNPROVED)).then(|| {
            let size = u32::from(self.letters) + taste.syllable * u32::from(self.syllables);
            size + taste.doubling * self.area.ilog2()
        })
    }
}
