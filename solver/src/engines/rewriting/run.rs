//! The completion of one presentation under one order.

use super::completion::Completion;
use super::history::{Axiom, LemmaFactor, LemmaNumber, Origin};
use super::order::Order;
use super::powers::{self, ReducedString};
use super::presentation::StringPresentation;
use super::prover::Prover;
use super::rules::Rule;
use crate::algebra::{Symbol, Word};
use crate::budget::{Budget, Gauge, Stop};
use crate::plural::counted;

use dehn_format::v2::System;

/// A longer relation waits until the others are complete, when its powers may reduce.
const LONG_RELATION: u64 = 1 << 16;
/// Between two looks at the goals, the search gets this many times the ticks of the last look. After a
/// look that ran out of ticks it gets less, or the next would come far too late.
const LOOK_INTERVAL: u64 = 8;
/// The least ticks between two looks, and the least that a look may take.
const MIN_INTERVAL: u64 = 5_000;
const MIN_LOOK: u64 = 200_000;
const TICKS_PER_RELATION: u64 = 100;
/// Most completions fall behind at first, so for this long that costs them no share.
const GRACE: u64 = 15_000_000;
const FIRST_REPORT: u64 = 1_000_000;
const REPORT_INTERVAL: u64 = 20_000_000;

pub(super) struct Completer<'a> {
    pub(super) strings: &'a StringPresentation<'a>,
    pub(super) completion: &'a mut Completion,
    /// The relations that the rules do not yet imply, the shortest last.
    waiting: Vec<usize>,
    /// Whether only convergence would help, and the strategy does nothing else. Its share of the time
    /// then follows its prospects.
    pub(super) is_steering: bool,
}

impl<'a> Completer<'a> {
    /// For rules that have been given all the relations already.
    pub(super) fn resume(strings: &'a StringPresentation, completion: &'a mut Completion) -> Self {
        completion.redeclare();
        Completer { strings, completion, waiting: Vec::new(), is_steering: false }
    }

    /// Gives a new completion the relations.
    pub(super) fn start(
        strings: &'a StringPresentation,
        completion: &'a mut Completion,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        budget.spend(TICKS_PER_RELATION * strings.relations.len() as u64)?;
        let length = |&relation: &usize| {
            let (left, right) = &strings.relations[relation];
            strings.length(left).saturating_add(strings.length(right))
        };
        let (short, mut waiting): (Vec<usize>, _) =
            (0..strings.relations.len()).partition(|relation| length(relation) <= LONG_RELATION);
        waiting.sort_by_cached_key(|relation| std::cmp::Reverse(length(relation)));
        let mut run = Completer { strings, completion, waiting, is_steering: false };
        short.into_iter().try_for_each(|relation| run.assume(relation, budget))?;
        Ok(run)
    }

    fn assume(&mut self, relation: usize, budget: &mut Budget) -> Result<(), Stop> {
        let (left, right) = &self.strings.relations[relation];
        let mut basis = self.completion.history.record(Origin::Relation(relation), &[]);
        let left = if powers::is_plain(self.strings, left) {
            self.strings.spell(left, budget)?
        } else {
            let value = self.evaluate(left, budget)?;
            let factors = [(value.lemma, true), (basis, false)];
            let factors =
                factors.map(|(lemma, inverse)| LemmaFactor::new(Vec::new(), lemma, inverse));
            basis = self.completion.history.product(factors.into());
            value.string
        };
        let right = self.strings.spell(right, budget)?;
        self.completion.assume(Axiom { left, right, basis, generator: None });
        Ok(())
    }

    pub(super) fn evaluate(
        &mut self,
        word: &Word,
        budget: &mut Budget,
    ) -> Result<ReducedString, Stop> {
        powers::evaluate(self.strings, self.completion, word, budget)
    }

    /// Completes the rules and gives true, unless a look at the goals gives true first.
    ///
    /// Each look is told how many ticks it may take.
    pub(super) fn complete(
        &mut self,
        budget: &mut Budget,
        mut look: impl FnMut(&mut Completer, u64, &mut Budget) -> Result<bool, Stop>,
    ) -> Result<bool, Stop> {
        let start = budget.used();
        let mut next_look = start;
        let mut next_report = start;
        loop {
            let is_convergent = self.completion.advance(budget)?;
            if is_convergent && self.waiting.is_empty() {
                return Ok(true);
            }
            let now = budget.used();
            if is_convergent || now >= next_look {
                if look(self, MIN_LOOK + (now - start), budget)? {
                    return Ok(false);
                }
                let looking = budget.used() - now;
                let interval = (now - start).clamp(looking, LOOK_INTERVAL * looking);
                next_look = budget.used() + MIN_INTERVAL + interval;
            }
            if now >= next_report {
                budget.report(counted(self.completion.rules.count(), "rule"));
                if self.is_steering && now > start {
                    let least = if now - start < GRACE { 100 } else { 0 };
                    budget.favour(self.completion.prospect().max(least));
                }
                budget.measure(Gauge::Rules, self.completion.rules.count() as u64);
                next_report = now + REPORT_INTERVAL.min(FIRST_REPORT + (now - start) / 4);
            }
            if let Some(relation) = self.waiting.pop_if(|_| is_convergent) {
                self.assume(relation, budget)?;
            }
        }
    }

    /// Tries something within that many ticks. Unless it succeeds, its lemmas are forgotten.
    pub(super) fn attempt<T>(
        &mut self,
        ticks: u64,
        budget: &mut Budget,
        work: impl FnOnce(&mut Completer, &mut Budget) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        let lemmas = self.completion.history.len();
        match budget.within(ticks, |budget| work(self, budget)) {
            Ok(Some(Some(result))) => Ok(Some(result)),
            Ok(_) | Err(Stop::GaveUp(_) | Stop::TooLong) => {
                self.completion.history.truncate(lemmas);
                Ok(None)
            }
            Err(stop) => Err(stop),
        }
    }

    /// Proves these lemmas. `subgroup` counts the generators of the subgroup, if there is one.
    pub(super) fn prover(
        &self,
        lemmas: &[LemmaNumber],
        subgroup: usize,
        budget: &mut Budget,
    ) -> Result<Prover<'a>, Stop> {
        let history = &self.completion.history;
        budget.holding(self.completion.bytes(), |budget| {
            Prover::new(self.strings, history, lemmas, subgroup, budget)
        })
    }

    /// The present rules, and if `with_facts` their proofs.
    pub(super) fn system(&self, with_facts: bool, budget: &mut Budget) -> Result<System, Stop> {
        let rules = self.sorted(usize::MAX);
        let mut facts = None;
        // The prover has its own copy of each rule, which is gone before the listing is made.
        if with_facts {
            let lemmas: Vec<LemmaNumber> = rules.iter().map(|rule| rule.lemma).collect();
            let prover = self.prover(&lemmas, 0, budget)?;
            let cited = lemmas.iter().map(|&lemma| prover.fact(lemma).number()).collect();
            facts = Some((prover.derivation(), cited));
        }
        Ok(System { facts, ..self.listing(&rules) })
    }

    pub(super) fn shortest_rules(&self, count: usize) -> System {
        self.listing(&self.sorted(count))
    }

    /// At most that many rules, by the shortlex order of their left sides.
    fn sorted(&self, count: usize) -> Vec<Rule<'_>> {
        let order = &self.completion.order;
        let compare = |a: &Rule, b: &Rule| order.shortlex(a.left, b.left);
        let mut rules: Vec<Rule> = self.completion.rules.iter().collect();
        if count < rules.len() {
            rules.select_nth_unstable_by(count, compare);
            rules.truncate(count);
        }
        rules.sort_unstable_by(compare);
        rules
    }

    fn listing(&self, rules: &[Rule]) -> System {
        let Order { kind, ranks, .. } = self.completion.order.clone();
        let rules = rules.iter().map(|rule| (Symbol::store(rule.left), Symbol::store(rule.right)));
        System { order: kind, ranks, rules: rules.collect(), facts: None }
    }
}
