//! Tests that show an equation in normal form to be needless.
//!
//! - Subsumption: it is an instance of a known equation, in a context.
//! - Its sides are equal modulo associativity and commutativity (Avenhaus, Hillenbrand and
//!   Löchner, 2003).
//! - Ground joinability: its sides join however its variables compare (Martin and Nipkow, 1990).
//!   Cases are split only on those pairs of variables that held up a rewrite.
//! - Connectedness: its sides join through terms below the peak of their overlap (Bachmair and
//!   Dershowitz, 1988).
//!
//! No proof rests on these tests, so they can cost completeness but never soundness.

use super::bank::{Bank, Id, mix};
use super::lemma::Lemma;
use super::order::{Assumptions, MAX_ASSUMED};
use super::rewriter::{Rewriter, Rule};
use super::term::{self, Cell};
use super::tree::{Search, Tree};

const MAX_CASES: usize = 400;
/// The size of a side of x(yz) = y(xz). Such laws must stay, to make the rest needless.
const LAW_SIZE: usize = 5;

#[derive(Clone, Copy, Default)]
struct Laws {
    associative: bool,
    commutative: bool,
}

pub(super) struct Redundancy {
    /// A binary symbol that makes one term of an equation.
    pair: usize,
    /// The unoriented rules, and the equations found to be ground joinable.
    equations: Tree,
    search: Search,
    laws: Vec<Laws>,
}

impl Redundancy {
    pub(super) fn new(pair: usize) -> Self {
        let laws = vec![Laws::default(); pair];
        Redundancy { pair, equations: Tree::new(), search: Search::default(), laws }
    }

    pub(super) fn add(&mut self, rule: &Rule) {
        if !rule.oriented {
            self.equations.insert(&term::apply(self.pair, &[&rule.left, &rule.right]), 0);
        }
        let f = rule.left[0].head;
        let Some(laws) = self.laws.get_mut(f as usize) else { return };
        let spells = |side: &[Cell], heads: &[i32]| side.iter().map(|c| &c.head).eq(heads);
        let is = |left, right| spells(&rule.left, left) && spells(&rule.right, right);
        let [x, y, z] = [0, 1, 2].map(|variable| Cell::of_variable(variable).head);
        let (swap, shift) = ([[f, x, y], [f, y, x]], [[f, f, x, y, z], [f, x, f, y, z]]);
        laws.commutative |= is(&swap[0], &swap[1]);
        laws.associative |= is(&shift[0], &shift[1]);
    }

    pub(super) fn remove(&mut self, rule: &Rule) {
        if !rule.oriented {
            self.equations.remove(&term::apply(self.pair, &[&rule.left, &rule.right]), 0);
        }
    }

    pub(super) fn is_subsumed(&mut self, bank: &mut Bank, mut s: Id, mut t: Id) -> bool {
        while s != t {
            let pair = bank.apply(self.pair as i32, &[s, t]);
            self.search.start(&self.equations, bank, pair);
            if self.search.next(&self.equations, bank).is_some() {
                return true;
            }
            let pairs = bank.arguments(s).iter().zip(bank.arguments(t));
            let mut differing = pairs.filter(|(a, b)| a != b);
            match (differing.next(), differing.next()) {
                (Some((&a, &b)), None) if bank.head(s) == bank.head(t) => (s, t) = (a, b),
                _ => return false,
            }
        }
        true
    }

    /// Are the terms, too large to be one of the laws, equal modulo those laws?
    pub(super) fn is_rearrangement(&self, bank: &mut Bank, s: Id, t: Id) -> bool {
        let size = bank.size(s);
        size > LAW_SIZE && size == bank.size(t) && bank.variables(s) == bank.variables(t) && {
            bank.work += 12 * size as u64;
            self.hash(bank, s, None) == self.hash(bank, t, None)
        }
    }

    /// A hash that the laws preserve. Under `sum`, an operator with both, it is a plain sum.
    fn hash(&self, bank: &Bank, term: Id, sum: Option<i32>) -> u64 {
        let head = bank.head(term);
        let laws = self.laws.get(head as usize).copied().unwrap_or_default();
        let inner = (laws.associative && laws.commutative).then_some(head);
        let hashes = bank.arguments(term).iter().map(|&argument| self.hash(bank, argument, inner));
        let total = hashes.fold(0, if laws.commutative { u64::wrapping_add } else { mix });
        if inner.is_some() && inner == sum {
            total
        } else {
            mix(mix(mix(0, head as u64), total), 0)
        }
    }

    /// Tries connectedness below the peak, if there is one, and then ground joinability.
    pub(super) fn is_joinable(
        &mut self,
        rewriter: &mut Rewriter,
        lemmas: &[Lemma],
        sides: [Id; 2],
        peak: Option<Id>,
    ) -> bool {
        let [left, right] = sides.map(|side| rewriter.bank.flat(side));
        let variables = term::variables(&[left.as_slice(), &right].concat());
        if !(2..=MAX_ASSUMED).contains(&variables.len()) {
            return false;
        }
        let [left, right] = term::canonical(&left, &right);
        let sides = [&left, &right].map(|side| rewriter.bank.load(side));
        let peak = peak.map(|peak| renumbered(&mut rewriter.bank, peak, &variables));
        let verdict = self.try_total_orders(rewriter, lemmas, sides, variables.len(), peak);
        let joinable = verdict.unwrap_or_else(|| {
            let joinable = self.joins(rewriter, sides, Assumptions::default(), &mut { MAX_CASES });
            if joinable {
                for [a, b] in [term::canonical(&right, &left), [left, right]] {
                    self.equations.insert(&term::apply(self.pair, &[&a, &b]), 1);
                }
            }
            joinable
        });
        rewriter.assume(None);
        joinable
    }

    /// Orders the variables by number, up and down. That settles most equations either way.
    fn try_total_orders(
        &mut self,
        rewriter: &mut Rewriter,
        lemmas: &[Lemma],
        sides: [Id; 2],
        variables: usize,
        peak: Option<Id>,
    ) -> Option<bool> {
        let mut verdict = None;
        for ascending in [true, false] {
            let order = (1..variables).fold(Assumptions::default(), |order, next| {
                if ascending { order.with(next, next - 1) } else { order.with(next - 1, next) }
            });
            rewriter.assume(Some(order));
            let [Some(s), Some(t)] = sides.map(|side| rewriter.normalise(side)) else {
                return Some(false);
            };
            if s == t && peak.is_some_and(|peak| stays_below(rewriter, lemmas, sides, peak)) {
                return Some(true);
            } else if !self.is_subsumed(&mut rewriter.bank, s, t) {
                verdict = Some(false);
            }
        }
        verdict
    }

    fn joins(
        &mut self,
        rewriter: &mut Rewriter,
        sides: [Id; 2],
        assumed: Assumptions,
        cases: &mut usize,
    ) -> bool {
        rewriter.assume(Some(assumed));
        let [Some(s), Some(t)] = sides.map(|side| rewriter.normalise(side)) else { return false };
        if self.is_subsumed(&mut rewriter.bank, s, t) {
            return true;
        }
        let Some((x, y)) = rewriter.comparer.undecided.filter(|_| *cases > 0) else { return false };
        *cases -= 1;
        self.joins(rewriter, [s, t], assumed.with(x, y), cases)
            && self.joins(rewriter, [s, t], assumed.with(y, x), cases)
            && {
                let merged = [s, t].map(|side| {
                    rename(&mut rewriter.bank, side, |other| if other == y { x } else { other })
                });
                self.joins(rewriter, merged, assumed.merged(x, y), cases)
            }
    }
}

fn rename(bank: &mut Bank, term: Id, name: impl Fn(usize) -> usize) -> Id {
    let flat = bank.flat(term);
    bank.instance(&flat, |bank, variable| bank.make_variable(name(variable)))
}

/// Numbers the listed variables from 0, and the others after them.
fn renumbered(bank: &mut Bank, term: Id, listed: &[usize]) -> Id {
    let place = |variable| listed.iter().position(|&other| other == variable);
    rename(bank, term, |variable| place(variable).unwrap_or(listed.len() + variable))
}

/// Is each term on the way to the sides' normal forms, under the present assumptions, less than
/// the peak without them?
fn stays_below(rewriter: &mut Rewriter, lemmas: &[Lemma], sides: [Id; 2], peak: Id) -> bool {
    sides.into_iter().all(|side| {
        let mut steps = Vec::new();
        if rewriter.trace(side, 0, &mut steps).is_none() {
            return false;
        }
        let assumptions = rewriter.comparer.assumptions.take();
        let mut term = rewriter.bank.flat(side);
        let below = rewriter.greater(peak, side)
            && steps.iter().all(|step| {
                term = step.apply(&term, lemmas, rewriter.filler);
                rewriter.bank.work += 200;
                let next = rewriter.bank.load(&term);
                rewriter.greater(peak, next)
            });
        rewriter.comparer.assumptions = assumptions;
        below
    })
}
