//! Listing and scoring critical pairs.

use super::{Candidate, Saturation};
use crate::budget::{Budget, Stop};
use crate::engines::terms::bank::{Bank, Id};
use crate::engines::terms::fingerprints::Sought;
use crate::engines::terms::lemma::Origin;
use crate::engines::terms::passive::Waiting;
use crate::engines::terms::term::{MAX_SIZE, subterm};

/// The second queue takes no more entries than this.
const SHALLOW_CAPACITY: usize = 1 << 20;

/// How waiting equations are ranked. The scheme is that of Smallbone's Twee (2021).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scoring {
    /// What a symbol and a variable count.
    pub(crate) symbol: usize,
    pub(crate) variable: usize,
    /// Whether a repeated subterm counts as one symbol.
    pub(crate) shared: bool,
    /// How many times the larger side counts. The smaller counts once.
    pub(crate) larger: usize,
    /// What each overlap in the line of descent counts.
    pub(crate) depth: usize,
    /// Every so many lemmas, one is chosen from a second queue, in which each overlap in the line
    /// of descent counts this much more. It brings up large but direct consequences of the axioms.
    pub(crate) shallow: Option<(usize, usize)>,
    /// Whether to drop an overlap whose redex can be rewritten below its top. Its pair follows from
    /// smaller ones (Kapur, Musser and Narendran, 1988).
    pub(crate) prime: bool,
}

impl Scoring {
    /// The smallest equation first.
    pub(crate) const SMALLEST: Scoring = Scoring {
        symbol: 1,
        variable: 1,
        shared: false,
        larger: 1,
        depth: 0,
        shallow: None,
        prime: false,
    };

    fn measure(&self, bank: &mut Bank, term: Id) -> usize {
        bank.work += 6;
        if bank.variable(term).is_some() {
            return self.variable;
        }
        let arity = if self.shared && bank.mark(term) { 0 } else { bank.arity(term) };
        let inner = (0..arity).map(|index| {
            let argument = bank.argument(term, index);
            self.measure(bank, argument)
        });
        self.symbol + inner.sum::<usize>()
    }

    fn score(&self, bank: &mut Bank, sides: [Id; 2], depth: u32) -> usize {
        let [a, b] = sides.map(|side| {
            bank.clear_marks();
            self.measure(bank, side)
        });
        self.larger * a.max(b) + a.min(b) + self.depth * depth as usize
    }
}

impl Saturation {
    /// Queues the critical pairs of a rule with itself and the older rules.
    pub(super) fn queue_pairs(&mut self, new: u32, budget: &mut Budget) -> Result<(), Stop> {
        let rule = &self.rewriter.rules[new as usize];
        if !rule.alive {
            return Ok(());
        }
        let (left, is_goal) = (rule.left.clone(), self.question(rule).is_some());
        // Ordered rewriting costs more than it saves on pairs that may never be chosen.
        self.rewriter.set_ordered(false);
        for position in usize::from(is_goal)..left.len() {
            let (sites, ticks) = self.tops.candidates(subterm(&left, position), Sought::Unifiable);
            self.rewriter.bank.work += ticks;
            for (inner, _) in sites.into_iter().filter(|&(inner, _)| inner <= new) {
                self.queue(Waiting::Overlap { outer: new, inner, position: position as u16 });
                self.settle(budget)?;
            }
        }
        let (sites, ticks) = self.lefts.candidates(&left, Sought::Unifiable);
        self.rewriter.bank.work += ticks;
        for (outer, position) in sites.into_iter().filter(|&(outer, at)| outer < new && at > 0) {
            self.queue(Waiting::Overlap { outer, inner: new, position: position as u16 });
            self.settle(budget)?;
        }
        self.rewriter.set_ordered(true);
        Ok(())
    }

    fn queue(&mut self, waiting: Waiting) {
        let Some(candidate) = self.candidate(waiting, true) else { return };
        let Some(mut sides @ [s, t]) = self.normal_forms(candidate.sides) else { return };
        let bank = &mut self.rewriter.bank;
        if s == t || self.redundancy.is_rearrangement(bank, s, t) {
            return;
        }
        if self.signature.question(bank.head(s)).is_some() {
            sides = [0, 1].map(|index| bank.argument(s, index));
            if self.is_solved(s) {
                return self.passive.push(0, waiting);
            }
        }
        let score = self.settings.scoring.score(&mut self.rewriter.bank, sides, candidate.depth);
        self.passive.push(score, waiting);
        if let Some((_, penalty)) = self.settings.scoring.shallow
            && self.shallow.len() < SHALLOW_CAPACITY
        {
            self.shallow.push(score + penalty * candidate.depth as usize, waiting);
        }
    }

    /// Spells out a waiting equation. There is none if one of its rules has died, or if it is `new`
    /// and does not qualify as a critical pair.
    pub(super) fn candidate(&mut self, waiting: Waiting, new: bool) -> Option<Candidate> {
        let (outer, inner, position) = match waiting {
            Waiting::Overlap { outer, inner, position } => (outer, inner, position.into()),
            Waiting::Lemma(number) => {
                let lemma = &self.lemmas[number as usize];
                let sides = lemma.sides.each_ref().map(|side| self.rewriter.bank.load(side));
                return Some(Candidate {
                    sides,
                    origin: Origin::Lemma(number),
                    depth: lemma.depth,
                });
            }
        };
        let (bank, comparer) = (&mut self.rewriter.bank, &mut self.rewriter.comparer);
        let [outer, inner] = [outer, inner].map(|rule| &self.rewriter.rules[rule as usize]);
        if !outer.alive || !inner.alive {
            return None;
        }
        let mut overlap = self.unifier.overlap(bank, outer.sides(), inner.sides(), position)?;
        let prime = new && self.settings.scoring.prime && !self.verified;
        let redex =
            (prime || new && !(inner.oriented && outer.oriented)).then(|| overlap.redex(bank));
        let contractum = overlap.contractum(bank);
        let mut climbs = |bank: &mut Bank, from: Id, to: Id| {
            let small = bank.size(from).max(bank.size(to)) <= MAX_SIZE;
            from == to || small && comparer.greater(bank, to, from)
        };
        if !inner.oriented && redex.is_some_and(|redex| climbs(bank, redex, contractum)) {
            return None;
        }
        let other = overlap.outer_result(bank);
        if let Some(redex) = redex.filter(|_| !outer.oriented) {
            let peak = overlap.around(bank, redex);
            if climbs(bank, peak, other) {
                return None;
            }
        }
        let sides = [overlap.around(bank, contractum), other];
        let (outer, inner) = (outer.citation, inner.citation);
        if prime && redex.is_some_and(|redex| self.has_reducible_argument(redex)) {
            return None;
        }
        let depths = [outer, inner].map(|parent| self.lemmas[parent.lemma as usize].depth);
        let origin = Origin::Overlap { outer, inner, position: position as u32 };
        Some(Candidate { sides, origin, depth: 1 + depths[0].max(depths[1]) })
    }

    fn has_reducible_argument(&mut self, term: Id) -> bool {
        (0..self.rewriter.bank.arity(term)).any(|index| {
            let argument = self.rewriter.bank.argument(term, index);
            self.rewriter.normalise(argument) != Some(argument)
        })
    }

    /// The term that the two rules of an overlap both rewrite.
    pub(super) fn peak(&mut self, waiting: Waiting) -> Option<Id> {
        let Waiting::Overlap { outer, inner, position } = waiting else { return None };
        let [outer, inner] = [outer, inner].map(|rule| self.rewriter.rules[rule as usize].sides());
        let bank = &mut self.rewriter.bank;
        let mut overlap = self.unifier.overlap(bank, outer, inner, position.into())?;
        let redex = overlap.redex(bank);
        Some(overlap.around(bank, redex)).filter(|&peak| bank.size(peak) <= MAX_SIZE)
    }
}
