//! Completion as Knuth and Bendix (1970) describe it, for `dehn complete` and `dehn reduce`.
//!
//! An equation that cannot be oriented is put off, since later rules may simplify it. Several
//! orders take turns, and the first to finish wins.

use super::choice::Preference;
use super::lemma::{Citation, Lemma, Origin};
use super::order::Order;
use super::saturation::{Event, Saturation, Scoring, Settings};
use super::term::{self, Cell, Term, to_nodes};
use super::theory::Theory;
use crate::budget::{Budget, Stop};
use dehn_format::{Equation, Node, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

const SETTINGS: Settings = Settings { unfailing: false, scoring: Scoring::SMALLEST };
/// How much work an order gets before the next has its turn. The first order gets more.
const TURN: u64 = 3_000_000;
/// A traced run shows one order. This much work goes into choosing it.
const AUDITION: u64 = 500_000_000;
/// A run that has not ended looks for new operators when it has made a multiple of this many rules.
const OPERATOR_PERIOD: u32 = 100;

pub(crate) enum Ending {
    Complete,
    /// Only equations that cannot be oriented are left.
    Unorientable,
    /// A variable equals a term without it, so all terms are equal.
    Degenerate(Equation),
    Limit(Stop),
}

/// Where an equation came from. Rules and axioms are numbered from 1.
pub(crate) enum Source {
    Axiom(u32),
    Overlap {
        outer: u32,
        inner: u32,
    },
    /// A rule that a later one has simplified.
    Rule(u32),
}

/// What a traced run tells as it goes.
pub(crate) enum Finding {
    Rule(u32, Equation, Source),
    PutOff(Equation, Source),
    /// The run starts again, with this axiom for a new operator.
    Operator(Equation),
}

pub(crate) type Listener<'a> = &'a mut dyn FnMut(&[Symbol], Finding);

pub(crate) enum Refusal {
    /// The order that the user asked for breaks this condition.
    Inadmissible(String),
    Stopped(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Refusal::Stopped(stop)
    }
}

/// A completion under one order. Its theory includes any new operators and their axioms.
pub(crate) struct Run {
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) axioms: Vec<Equation>,
    pub(crate) order: Order,
    pub(super) saturation: Saturation,
    /// The lemma that makes the theory degenerate.
    pub(super) collapse: Option<Citation>,
    new_operators: bool,
    /// For tracing: the rule that each lemma became, and the equations shown as put off.
    numbers: FxHashMap<u32, u32>,
    shown: FxHashSet<Equation>,
}

pub(crate) fn complete(
    (symbols, axioms): (&[Symbol], &[Equation]),
    preference: &Preference,
    new_operators: bool,
    listener: Option<Listener>,
    budget: &mut Budget,
) -> Result<(Run, Ending), Refusal> {
    let given = Theory::new(symbols, axioms, &[], budget)?.axiom_lemmas();
    let mut orders = preference.orders(symbols, &given).map_err(Refusal::Inadmissible)?;
    let start = |orders: &[Order], budget: &mut Budget| {
        let run = |order: &Order| {
            Run::new(symbols.to_vec(), axioms.to_vec(), order.clone(), new_operators, budget)
        };
        orders.iter().map(run).collect::<Result<Vec<Run>, Stop>>()
    };
    if listener.is_some() && orders.len() > 1 {
        let mut runs = start(&orders, budget)?;
        let winner = budget.within(AUDITION, |budget| Ok(race(&mut runs, None, budget).0))?;
        orders = vec![orders.swap_remove(winner.unwrap_or(0))];
    }
    let mut runs = start(&orders, budget)?;
    let (winner, ending) = race(&mut runs, listener, budget);
    Ok((runs.swap_remove(winner), ending))
}

/// The first run to succeed, or failing that the first to get stuck, or else the first of all.
fn race(runs: &mut [Run], mut listener: Option<Listener>, budget: &mut Budget) -> (usize, Ending) {
    let mut going: Vec<usize> = (0..runs.len()).collect();
    let mut spent = vec![0; runs.len()];
    let mut failure: Option<(usize, Ending)> = None;
    while let Some(&next) = going.iter().min_by_key(|&&run| spent[run] * (2 + run as u64) / TURN) {
        let others = runs.iter().map(|run| run.saturation.bytes()).sum::<usize>();
        let before = budget.used();
        let step = budget.hold(others).and_then(|()| runs[next].step(&mut listener, budget));
        spent[next] += budget.used() - before;
        match step {
            Ok(None) => continue,
            Ok(Some(Ending::Unorientable)) => {
                let stuck = failure.filter(|(_, ending)| matches!(ending, Ending::Unorientable));
                failure = stuck.or(Some((next, Ending::Unorientable)));
            }
            Ok(Some(ending)) => return (next, ending),
            Err(stop @ (Stop::GaveUp(_) | Stop::TooLong)) => {
                failure = failure.or(Some((next, Ending::Limit(stop))))
            }
            Err(stop) => return failure.unwrap_or((going[0], Ending::Limit(stop))),
        }
        going.retain(|&run| run != next);
    }
    failure.unwrap_or((0, Ending::Limit(Stop::Work)))
}

fn equation([left, right]: [&[Cell]; 2]) -> Equation {
    let [left, right] = term::canonical(left, right);
    (to_nodes(&left), to_nodes(&right))
}

impl Run {
    fn new(
        symbols: Vec<Symbol>,
        axioms: Vec<Equation>,
        order: Order,
        new_operators: bool,
        budget: &mut Budget,
    ) -> Result<Run, Stop> {
        let theory = Theory::new(&symbols, &axioms, &[], budget)?;
        let mut wider = order.clone();
        (symbols.len()..theory.signature.arities.len()).for_each(|_| wider.add_least_symbol());
        let given = theory.axiom_lemmas();
        let saturation = Saturation::new(theory.signature, &wider, given, SETTINGS);
        let (numbers, shown) = Default::default();
        Ok(Run {
            symbols,
            axioms,
            order,
            saturation,
            collapse: None,
            new_operators,
            numbers,
            shown,
        })
    }

    /// The rules, the shortest first.
    pub(crate) fn rules(&self) -> Vec<Equation> {
        self.listed(self.saturation.rules().map(|rule| rule.citation))
    }

    /// The equations that are put off, the shortest first.
    pub(crate) fn unoriented(&self) -> Vec<Equation> {
        self.listed(self.saturation.put_off.iter().copied().map(Citation::forward))
    }

    fn listed(&self, citations: impl Iterator<Item = Citation>) -> Vec<Equation> {
        let mut list: Vec<_> =
            citations.map(|c| equation(c.sides(&self.saturation.lemmas))).collect();
        list.sort_by_key(|(left, right)| (left.len(), right.len()));
        list
    }

    fn step(
        &mut self,
        listener: &mut Option<Listener>,
        budget: &mut Budget,
    ) -> Result<Option<Ending>, Stop> {
        let event = self.saturation.advance(budget)?;
        if let Some(listener) = listener
            && let Some(finding) = self.finding(&event)
        {
            listener(&self.symbols, finding);
        }
        let pauses = match event {
            Event::Rule(rule) => (rule + 1).is_multiple_of(OPERATOR_PERIOD),
            _ => matches!(event, Event::Saturated),
        };
        if self.new_operators
            && pauses
            && let Some(axiom) = self.add_operator(budget)?
        {
            listener
                .iter_mut()
                .for_each(|tell| tell(&self.symbols, Finding::Operator(axiom.clone())));
            return Ok(None);
        }
        Ok(match event {
            Event::Saturated if self.saturation.put_off.is_empty() => Some(Ending::Complete),
            Event::Saturated => Some(Ending::Unorientable),
            Event::Collapsed(citation) => {
                self.collapse = Some(citation);
                Some(Ending::Degenerate(equation(citation.sides(&self.saturation.lemmas))))
            }
            Event::Rule(_) | Event::PutOff(_) | Event::Solved { .. } => None,
        })
    }

    /// If one side of an equation has a variable that the other lacks, its value depends only on
    /// the variables that they share. Names that function, as in the paper's example 7, and starts
    /// again. Gives the new axiom.
    fn add_operator(&mut self, budget: &mut Budget) -> Result<Option<Equation>, Stop> {
        let lemmas = self.saturation.put_off.iter().map(|&l| &self.saturation.lemmas[l as usize]);
        let directions = lemmas.flat_map(|Lemma { sides: [a, b], .. }| [(a, b), (b, a)]);
        let definable = directions.filter_map(|(side, other): (&Term, &Term)| {
            let (mut shared, others) = (term::variables(side), term::variables(other));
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
        let (mut symbols, mut axioms, mut order) =
            (self.symbols.clone(), self.axioms.clone(), self.order.clone());
        symbols.push((fresh_name(&symbols, "op"), shared.len() as u32));
        axioms.push(axiom.clone());
        order.add_least_symbol();
        *self = Run::new(symbols, axioms, order, true, budget)?;
        Ok(Some(axiom))
    }

    fn finding(&mut self, event: &Event) -> Option<Finding> {
        let (lemma, number) = match *event {
            Event::Rule(rule) => {
                (self.saturation.rewriter.rules[rule as usize].citation.lemma, Some(rule + 1))
            }
            Event::PutOff(lemma) => (lemma, None),
            _ => return None,
        };
        let source = self.source(lemma)?;
        let found = equation(Citation::forward(lemma).sides(&self.saturation.lemmas));
        let Some(number) = number else {
            return self.shown.insert(found.clone()).then_some(Finding::PutOff(found, source));
        };
        self.numbers.insert(lemma, number);
        Some(Finding::Rule(number, found, source))
    }

    /// Looks back through simplifications, as far as a rule that has been shown.
    fn source(&self, mut lemma: u32) -> Option<Source> {
        loop {
            if let Some(&number) = self.numbers.get(&lemma) {
                return Some(Source::Rule(number));
            }
            match self.saturation.lemmas[lemma as usize].origin {
                Origin::Axiom(number) => return Some(Source::Axiom(number + 1)),
                Origin::Lemma(earlier) => lemma = earlier,
                Origin::Overlap { outer, inner, .. } => {
                    return match [outer, inner].map(|parent| self.source(parent.lemma)) {
                        [Some(Source::Rule(outer)), Some(Source::Rule(inner))] => {
                            Some(Source::Overlap { outer, inner })
                        }
                        _ => None,
                    };
                }
                Origin::Definition | Origin::Goal(_) => return None,
            }
        }
    }
}

/// The stem with the least number, from 1, that makes a new name.
pub(super) fn fresh_name(symbols: &[Symbol], stem: &str) -> String {
    let mut names = (1..).map(|number| format!("{stem}{number}"));
    names.find(|name| symbols.iter().all(|(other, _)| other != name)).unwrap_or_default()
}
