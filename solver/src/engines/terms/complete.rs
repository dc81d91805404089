//! Completion as Knuth and Bendix (1970) describe it, to find a convergent system.
//!
//! An equation that cannot be oriented is put off, since later rules may simplify it. Several
//! orders take turns, and the first to finish wins.

use super::choice::TermPreference;
use super::lemma::{DirectedLemma, LemmaOrigin, TermLemma};
use super::order::ReductionOrder;
use super::saturation::{SaturationEvent, SaturationSettings, TermSaturation};
use super::scoring::Scoring;
use super::term::{self, FlatTerm, TermCell, to_nodes};
use super::theory::FlatTheory;
use crate::budget::{Budget, Stop};
use crate::error::Error;
use dehn_format::v2::{Equation, Node, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;

const SETTINGS: SaturationSettings =
    SaturationSettings { unfailing: false, scoring: Scoring::SMALLEST };
/// Orders change places only when their weighted work passes a multiple of this.
const TURN_TICKS: u64 = 3_000_000;
/// A traced run shows one order. This much work goes into choosing it.
const ORDER_CHOICE_TICKS: u64 = 500_000_000;
/// A run that has not ended looks for new operators when it has made a multiple of this many rules.
const OPERATOR_PERIOD: u32 = 100;
/// A symbol's name, and its entries in the tables of one run.
const BYTES_PER_SYMBOL: usize = 160;

pub(crate) enum TermEnding {
    Complete,
    /// Only equations that cannot be oriented are left.
    Unorientable,
    /// A variable equals a term without it, so all terms are equal.
    Degenerate(Equation),
    Limit(Stop),
}

/// Where an equation of a completion comes from. Rules and axioms are numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RuleOrigin {
    /// This axiom.
    Axiom(u32),
    /// A critical pair.
    Overlap {
        /// The rule that rewrites the whole of the overlap.
        outer: u32,
        /// The rule that rewrites a subterm of it.
        inner: u32,
    },
    /// This rule, which a later one has simplified.
    Rule(u32),
}

impl fmt::Display for RuleOrigin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            RuleOrigin::Axiom(number) => write!(f, "axiom {number}"),
            RuleOrigin::Overlap { outer, inner } => write!(f, "rule {inner} into rule {outer}"),
            RuleOrigin::Rule(number) => write!(f, "rule {number}, simplified"),
        }
    }
}

/// What a traced run tells as it goes.
pub(crate) enum Discovery {
    Rule(u32, Equation, RuleOrigin),
    PutOff(Equation, RuleOrigin),
    /// The run starts again, with this axiom for a new operator.
    Operator(Equation),
}

pub(crate) type DiscoveryListener<'a> = &'a mut dyn FnMut(&[Symbol], Discovery);

/// A completion under one order. Its theory includes any new operators and their axioms.
pub(crate) struct TermCompletion {
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) axioms: Vec<Equation>,
    pub(crate) order: ReductionOrder,
    pub(super) saturation: TermSaturation,
    /// The lemma that makes the theory degenerate.
    pub(super) collapse: Option<DirectedLemma>,
    new_operators: bool,
    statement_bytes: usize,
    /// For tracing: the rule that each lemma became, and the equations shown as put off.
    numbers: FxHashMap<u32, u32>,
    shown: FxHashSet<Equation>,
}

pub(crate) fn complete(
    symbols: &[Symbol],
    axioms: &[Equation],
    preference: &TermPreference,
    new_operators: bool,
    listener: Option<DiscoveryListener>,
    budget: &mut Budget,
) -> Result<(TermCompletion, TermEnding), Error> {
    let given = FlatTheory::new(symbols, axioms, budget)?.axiom_lemmas();
    let mut orders = preference.orders(symbols, &given, budget)?;
    drop(given);
    let start = |orders: &[ReductionOrder], budget: &mut Budget| {
        let mut runs: Vec<TermCompletion> = Vec::new();
        for order in orders {
            runs.push(budget.holding(runs.iter().map(TermCompletion::bytes).sum(), |budget| {
                TermCompletion::new(
                    symbols.to_vec(),
                    axioms.to_vec(),
                    order.clone(),
                    new_operators,
                    budget,
                )
            })?);
        }
        Ok::<_, Stop>(runs)
    };
    if listener.is_some() && orders.len() > 1 {
        let mut runs = start(&orders, budget)?;
        let winner =
            budget.within(ORDER_CHOICE_TICKS, |budget| Ok(race(&mut runs, None, budget).0))?;
        orders = vec![orders.swap_remove(winner.unwrap_or(0))];
    }
    let mut runs = start(&orders, budget)?;
    let (winner, ending) = race(&mut runs, listener, budget);
    Ok((runs.swap_remove(winner), ending))
}

/// The first run to succeed, or failing that the first to get stuck, or else the first of all.
///
/// A run goes on where it left off, so no work is lost to restarts. The earlier orders are the
/// likelier: run n gets a share of 1 / (n + 2).
fn race(
    runs: &mut [TermCompletion],
    mut listener: Option<DiscoveryListener>,
    budget: &mut Budget,
) -> (usize, TermEnding) {
    let mut going: Vec<usize> = (0..runs.len()).collect();
    let mut spent = vec![0; runs.len()];
    let mut failure: Option<(usize, TermEnding)> = None;
    let turns = |spent: &[u64], run: usize| spent[run] * (2 + run as u64) / TURN_TICKS;
    while let Some(&next) = going.iter().min_by_key(|&&run| turns(&spent, run)) {
        let others =
            runs.iter().map(TermCompletion::bytes).sum::<usize>() - runs[next].saturation.bytes();
        let before = budget.used();
        let step = budget.holding(others, |budget| runs[next].step(&mut listener, budget));
        spent[next] += budget.used() - before;
        match step {
            Ok(None) => continue,
            Ok(Some(TermEnding::Unorientable)) => {
                let stuck =
                    failure.filter(|(_, ending)| matches!(ending, TermEnding::Unorientable));
                failure = stuck.or(Some((next, TermEnding::Unorientable)));
            }
            Ok(Some(ending)) => return (next, ending),
            Err(stop @ (Stop::GaveUp(_) | Stop::TooLong)) => {
                failure = failure.or(Some((next, TermEnding::Limit(stop))))
            }
            Err(stop) => return failure.unwrap_or((going[0], TermEnding::Limit(stop))),
        }
        going.retain(|&run| run != next);
    }
    failure.unwrap_or((0, TermEnding::Limit(Stop::Work)))
}

fn equation([left, right]: [&[TermCell]; 2]) -> Equation {
    let [left, right] = term::canonical(left, right);
    (to_nodes(&left), to_nodes(&right))
}

impl TermCompletion {
    fn new(
        symbols: Vec<Symbol>,
        axioms: Vec<Equation>,
        order: ReductionOrder,
        new_operators: bool,
        budget: &mut Budget,
    ) -> Result<TermCompletion, Stop> {
        let theory = FlatTheory::new(&symbols, &axioms, budget)?;
        let mut wider = order.clone();
        (symbols.len()..theory.signature.arities.len()).for_each(|_| wider.add_least_symbol());
        let given = theory.axiom_lemmas();
        let statement_bytes = theory.bytes + BYTES_PER_SYMBOL * symbols.len();
        let saturation = TermSaturation::new(theory.signature, &wider, given, SETTINGS);
        Ok(TermCompletion {
            symbols,
            axioms,
            order,
            saturation,
            collapse: None,
            new_operators,
            statement_bytes,
            numbers: FxHashMap::default(),
            shown: FxHashSet::default(),
        })
    }

    fn bytes(&self) -> usize {
        self.statement_bytes + self.saturation.bytes()
    }

    /// At most this many rules, the shortest first.
    pub(crate) fn rules(&self, count: usize) -> Vec<Equation> {
        self.shortest(self.saturation.rules().map(|rule| rule.citation), count)
    }

    /// The same, of the equations that are put off.
    pub(crate) fn unoriented(&self, count: usize) -> Vec<Equation> {
        self.shortest(self.saturation.put_off.iter().copied().map(DirectedLemma::forward), count)
    }

    fn shortest(&self, lemmas: impl Iterator<Item = DirectedLemma>, count: usize) -> Vec<Equation> {
        let mut list: Vec<_> = lemmas.map(|lemma| lemma.sides(&self.saturation.lemmas)).collect();
        list.sort_by_key(|[left, right]| (left.len(), right.len()));
        list.into_iter().take(count).map(equation).collect()
    }

    fn step(
        &mut self,
        listener: &mut Option<DiscoveryListener>,
        budget: &mut Budget,
    ) -> Result<Option<TermEnding>, Stop> {
        let event = self.saturation.advance(budget)?;
        if let Some(listener) = listener
            && let Some(discovery) = self.discovery(&event)
        {
            listener(&self.symbols, discovery);
        }
        let pauses = match event {
            SaturationEvent::Rule(rule) => (rule + 1).is_multiple_of(OPERATOR_PERIOD),
            _ => matches!(event, SaturationEvent::Saturated),
        };
        if self.new_operators
            && pauses
            && let Some(axiom) = self.add_operator(budget)?
        {
            if let Some(listener) = listener {
                listener(&self.symbols, Discovery::Operator(axiom));
            }
            return Ok(None);
        }
        Ok(match event {
            SaturationEvent::Saturated if self.saturation.put_off.is_empty() => {
                Some(TermEnding::Complete)
            }
            SaturationEvent::Saturated => Some(TermEnding::Unorientable),
            SaturationEvent::Collapsed(citation) => {
                self.collapse = Some(citation);
                Some(TermEnding::Degenerate(equation(citation.sides(&self.saturation.lemmas))))
            }
            SaturationEvent::Rule(_)
            | SaturationEvent::PutOff(_)
            | SaturationEvent::Solved { .. } => None,
        })
    }

    /// If one side of an equation has a variable that the other lacks, its value depends only on
    /// the variables that they share. Names that function, as in the paper's example 7, and starts
    /// again. Gives the new axiom.
    fn add_operator(&mut self, budget: &mut Budget) -> Result<Option<Equation>, Stop> {
        let lemmas = self.saturation.put_off.iter().map(|&l| &self.saturation.lemmas[l as usize]);
        let directions = lemmas.flat_map(|TermLemma { sides: [a, b], .. }| [(a, b), (b, a)]);
        let definable = directions.filter_map(|(side, other): (&FlatTerm, &FlatTerm)| {
            let mut shared = term::variables(side);
            let others = FxHashSet::from_iter(term::variables(other));
            let all = shared.len();
            shared.retain(|variable| others.contains(variable));
            (shared.len() < all).then_some((side, shared))
        });
        let Some((side, shared)) =
            definable.min_by_key(|(side, shared)| (side.len(), shared.len()))
        else {
            return Ok(None);
        };
        let head = Node::Symbol(self.symbols.len() as u32);
        let arguments = shared.iter().map(|&variable| Node::Variable(variable as u32));
        let axiom = (to_nodes(side), [head].into_iter().chain(arguments).collect());
        let mut symbols = self.symbols.clone();
        let mut axioms = self.axioms.clone();
        let mut order = self.order.clone();
        symbols.push((fresh_name(&symbols, "op"), shared.len() as u32));
        axioms.push(axiom.clone());
        order.add_least_symbol();
        *self = TermCompletion::new(symbols, axioms, order, true, budget)?;
        Ok(Some(axiom))
    }

    fn discovery(&mut self, event: &SaturationEvent) -> Option<Discovery> {
        let (lemma, number) = match *event {
            SaturationEvent::Rule(rule) => {
                (self.saturation.rewriter.rules[rule as usize].citation.lemma, Some(rule + 1))
            }
            SaturationEvent::PutOff(lemma) => (lemma, None),
            _ => return None,
        };
        let source = self.source(lemma)?;
        let found = equation(DirectedLemma::forward(lemma).sides(&self.saturation.lemmas));
        let Some(number) = number else {
            return self.shown.insert(found.clone()).then_some(Discovery::PutOff(found, source));
        };
        self.numbers.insert(lemma, number);
        Some(Discovery::Rule(number, found, source))
    }

    /// Looks back through simplifications, as far as a rule that has been shown.
    fn source(&self, mut lemma: u32) -> Option<RuleOrigin> {
        loop {
            if let Some(&number) = self.numbers.get(&lemma) {
                return Some(RuleOrigin::Rule(number));
            }
            match self.saturation.lemmas[lemma as usize].origin {
                LemmaOrigin::Axiom(number) => return Some(RuleOrigin::Axiom(number + 1)),
                LemmaOrigin::Lemma(earlier) => lemma = earlier,
                LemmaOrigin::Overlap { outer, inner, .. } => {
                    return match [outer, inner].map(|parent| self.source(parent.lemma)) {
                        [Some(RuleOrigin::Rule(outer)), Some(RuleOrigin::Rule(inner))] => {
                            Some(RuleOrigin::Overlap { outer, inner })
                        }
                        _ => None,
                    };
                }
                LemmaOrigin::Definition | LemmaOrigin::Goal(_) => return None,
            }
        }
    }
}

/// The stem with the least number, from 1, that makes a new name.
pub(super) fn fresh_name(symbols: &[Symbol], stem: &str) -> String {
    let taken: FxHashSet<&String> = symbols.iter().map(|(name, _)| name).collect();
    let mut names = (1..).map(|number| format!("{stem}{number}"));
    names.find(|name| !taken.contains(name)).unwrap_or_default()
}
