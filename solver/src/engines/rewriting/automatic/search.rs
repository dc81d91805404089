//! Completes for twice as long each time, and builds automata once the word differences settle.

use super::alphabet::Alphabet;
use super::differences::Differences;
use super::learning::{Learner, Lesson};
use super::reduction::Reading;
use super::repair::{Round, round};
use super::shortlex::Shortlex;
use super::variants::Variant;
use crate::algebra::automata::Automaton;
use crate::algebra::{Letter, Symbol, Symbols};
use crate::budget::{Budget, Gauge, Stop};
use crate::plural::counted;

const FIRST_TICKS: u64 = 500_000;
/// The differences have settled if they grew by at most one part in this many.
const SETTLED_PARTS: usize = 8;
/// Reading the rules, and each round, may take this many times the ticks of the completion so far.
const ALLOWANCE: u64 = 4;

/// Shares of the time, in percent of the usual: before it can tell, and then by its prospects.
const FIRST_SHARE: u64 = 400;
const POOR_SHARE: u64 = 10;
const FAIR_SHARE: u64 = 100;
const GREATEST_SHARE: u64 = 8000;
/// With this many rules to a difference the prospects are good, however the differences grow.
const MANY_RULES: usize = 10;
/// It can tell after this many ticks of completion.
const TRIAL_TICKS: u64 = 8_000_000;
/// A good prospect earns a percent for this many ticks, so that quicker methods go first.
const TICKS_PER_PERCENT: u64 = 150_000;

/// The word differences of a group or of a subgroup's cosets, over some alphabet.
pub(super) struct Machine {
    pub(super) alphabet: Alphabet,
    pub(super) differences: Differences,
}

/// Each letter permutes the accepted words. Only the checker looks whether the relators fix them.
pub(super) struct Structure {
    pub(super) machine: Machine,
    pub(super) multiplier: Automaton,
}

/// The rules at one stage, and how many differences they gave, if they were all read.
#[derive(Clone, Copy)]
struct Count {
    rules: usize,
    differences: Option<usize>,
}

pub(super) struct Search<'a> {
    variant: &'a Variant,
    reading: Reading,
    rules: Shortlex,
    /// With the alphabet that they are written in.
    lessons: (Vec<Lesson>, Option<Alphabet>),
    /// What the completion has had.
    ticks: u64,
    counts: Vec<Count>,
}

impl<'a> Search<'a> {
    /// For the cosets of the subgroup, which is trivial for the group's own structure.
    pub(super) fn new(variant: &'a Variant, subgroup: &[Vec<Letter>]) -> Self {
        let marker = Symbol::at(variant.order.len());
        let mut symbols = Symbols::OfGroup.string(variant.order.clone());
        symbols.extend((!subgroup.is_empty()).then_some(marker));
        let mut rules = Shortlex::new(&symbols, marker.number());
        for relator in variant.all_relators() {
            rules.assume(Symbols::OfGroup.string(relator), Vec::new());
        }
        for generator in subgroup {
            let word = Symbols::OfGroup.string(generator.clone());
            rules.assume([vec![marker], word].concat(), vec![marker]);
        }
        let reading = if subgroup.is_empty() { Reading::Element } else { Reading::Coset };
        Search {
            variant,
            reading,
            rules,
            lessons: (Vec::new(), None),
            ticks: 0,
            counts: Vec::new(),
        }
    }

    /// Builds no automata before the completion has had `least` ticks, and sets that to what it had.
    ///
    /// Each machine is shown to `look`, with the ticks that it may take. If that gives true, the
    /// search ends without a structure.
    pub(super) fn run(
        mut self,
        least: &mut u64,
        budget: &mut Budget,
        mut look: impl FnMut(&Machine, u64, &mut Budget) -> Result<bool, Stop>,
    ) -> Result<Option<Structure>, Stop> {
        loop {
            let more = self.ticks.max(FIRST_TICKS);
            let is_convergent = self.rules.advance(more, budget)?;
            self.ticks += more;
            let Some((machine, multiplier)) = self.stage(is_convergent, *least, budget)? else {
                continue;
            };
            if let Some(multiplier) = multiplier {
                *least = if is_convergent { u64::MAX } else { self.ticks };
                return Ok(Some(Structure { machine, multiplier }));
            }
            if budget.holding(self.rules.bytes(), |budget| look(&machine, self.ticks, budget))? {
                return Ok(None);
            }
        }
    }

    /// Reads the rules, and then makes rounds for as long as each takes at most its allowance.
    fn stage(
        &mut self,
        is_convergent: bool,
        least: u64,
        budget: &mut Budget,
    ) -> Result<Option<(Machine, Option<Automaton>)>, Stop> {
        let Search { variant, reading, rules, lessons: (lessons, written_in), ticks, counts } =
            self;
        let allowance = if is_convergent { u64::MAX } else { ALLOWANCE.saturating_mul(*ticks) };
        let alphabet = Alphabet::new(&variant.order, rules, budget)?;
        if written_in.replace(alphabet.clone()).is_some_and(|old| old != alphabet) {
            lessons.clear();
        }
        let (marker, rule_count) = (Symbol::at(variant.order.len()), rules.count());
        let learner = budget.within(allowance, |budget| {
            let mut learner = Learner::new(rules, marker, alphabet, budget)?;
            learner.read_rules(budget).map(|()| learner)
        })?;
        let differences = learner.as_ref().map(|learner| learner.machine.len());
        counts.push(Count { rules: rule_count, differences });
        if variant.is_first {
            budget.favour(share(counts, *ticks));
        }
        let Some(mut learner) = learner else { return Ok(None) };
        let differences = counted(learner.machine.len(), "word difference");
        budget.report(format!("{}, {differences}", counted(rule_count, "rule")));
        budget.measure(Gauge::Differences, learner.machine.len() as u64);
        let mut multiplier = None;
        if is_convergent || (*ticks >= least && has_settled(counts, 1, SETTLED_PARTS)) {
            for lesson in &*lessons {
                learner.learn(lesson, *reading, budget)?;
            }
            while multiplier.is_none() && !learner.is_stale {
                let known = lessons.len();
                match budget
                    .within(allowance, |budget| round(&mut learner, lessons, *reading, budget))?
                {
                    Some(Round::Sound(sound)) => multiplier = Some(sound),
                    Some(Round::Failed) if lessons.len() > known => {}
                    Some(Round::Failed) if is_convergent => {
                        return Err(Stop::gave_up("the multiplier cannot be repaired"));
                    }
                    Some(Round::Failed) | None => break,
                }
            }
        }
        let machine = Machine { alphabet: learner.alphabet, differences: learner.machine };
        Ok(Some((machine, multiplier)))
    }
}

/// Whether the count has grown by at most one of these parts over that many stages.
fn has_settled(counts: &[Count], stages: usize, parts: usize) -> bool {
    let ends = counts.iter().rev().step_by(stages).take(2).map(|count| count.differences);
    match ends.collect::<Option<Vec<usize>>>().as_deref() {
        Some(&[now, before]) => now <= before + before / parts,
        _ => false,
    }
}

/// In an automatic group the rules go on, and their differences end. In a large finite group, or
/// one that is far from hyperbolic, nearly each rule brings new differences.
fn share(counts: &[Count], ticks: u64) -> u64 {
    let [.., before, _, now] = counts else { return FIRST_SHARE };
    match now.differences.map_or(0, |count| now.rules / count) {
        2.. if 2 * now.rules >= 3 * before.rules && has_settled(counts, 2, SETTLED_PARTS) => {
            GREATEST_SHARE
        }
        _ if ticks < TRIAL_TICKS => FIRST_SHARE,
        0 => POOR_SHARE,
        ..MANY_RULES if !has_settled(counts, 2, 2) => FAIR_SHARE,
        _ => (ticks / TICKS_PER_PERCENT).clamp(FIRST_SHARE, GREATEST_SHARE),
    }
}
