//! Judges a rewriting system that comes from elsewhere.
//!
//! The cheap tests show that the rules are convergent and present a quotient of the structure. It
//! remains to derive each rule from the relations, which completion under the same order does: if
//! the rules are right, it converges to the same normal forms.

use super::completion::Completion;
use super::equation::StringEquation;
use super::goals::{self, EqualityGoal, Reason};
use super::history::TRIVIAL;
use super::order::Order;
use super::powers::evaluate;
use super::presentation::StringPresentation;
use super::rules::{Rule, Rules};
use super::run::Completer;
use crate::algebra::{Symbol, Word};
use crate::budget::{Budget, Stop};
use crate::model::Model;
use crate::problem::Problem;
use dehn_format::v2::{StringOrder, System};

/// Why rules are not certified. Rules and relations are numbered from 0, and symbols as in a
/// certificate.
#[derive(Debug, PartialEq)]
pub(crate) enum Flaw {
    /// The ranks are not one distinct number for each symbol, or a rule has an unknown symbol.
    Malformed,
    NotDecreasing {
        rule: usize,
    },
    /// The left side of one rule contains, or equals, that of another.
    Contains {
        outer: usize,
        inner: usize,
    },
    /// Two left sides overlap in `word`, which reduces to two normal forms.
    Overlap {
        rules: [usize; 2],
        word: Vec<u32>,
        forms: [Vec<u32>; 2],
    },
    /// This symbol and its inverse reduce to `form`, and not to the empty word.
    Inverse {
        symbol: u32,
        form: Vec<u32>,
    },
    /// The sides of a relation have these normal forms. In a group they are its relator and 1.
    Relation {
        relation: usize,
        forms: [Vec<u32>; 2],
    },
    /// The rule does not hold in the structure.
    False {
        rule: usize,
    },
    /// No verdict: the budget ended before this rule was derived.
    Underived {
        rule: usize,
        stop: Stop,
    },
    /// No verdict: the budget ended earlier still.
    Stopped(Stop),
}

impl From<Stop> for Flaw {
    fn from(stop: Stop) -> Flaw {
        Flaw::Stopped(stop)
    }
}

type StringPair = (Vec<Symbol>, Vec<Symbol>);

/// Exactly these rules, each with its fact, as `Argument::Rewriting` needs them for `Convergent`.
pub(crate) fn audit_system(
    problem: &Problem,
    order: StringOrder,
    ranks: Vec<u32>,
    stored: Vec<(Vec<u32>, Vec<u32>)>,
    budget: &mut Budget,
) -> Result<System, Flaw> {
    let model = Model::read(problem, &[], budget)?;
    let strings = StringPresentation::new(&model, budget)?;
    let order = Order { kind: order, ranks, weights: Vec::new() };
    let rules: Vec<StringPair> =
        stored.iter().map(|(l, r)| (Symbol::load(l), Symbol::load(r))).collect();
    check_form(&strings, &order, &rules)?;
    let mut given = Completion::new(order.clone(), 0);
    given.rules = confluent(&strings, &rules, budget)?;
    check_relations(&strings, &mut given, budget)?;
    drop(given);

    let sides: Vec<[Word; 2]> =
        rules.iter().map(|(l, r)| [strings.word(l), strings.word(r)]).collect();
    let mut completion = Completion::new(order.clone(), strings.invertible());
    let mut run = Completer::start(&strings, &mut completion, budget)?;
    let reasons = derive(&mut run, &sides, budget)?;
    let facts = Some(goals::prove(&run, &reasons, budget)?);
    Ok(System { order: order.kind, ranks: order.ranks, rules: stored, facts })
}

fn check_form(
    strings: &StringPresentation,
    order: &Order,
    rules: &[StringPair],
) -> Result<(), Flaw> {
    let distinct: std::collections::BTreeSet<&u32> = order.ranks.iter().collect();
    let symbols = strings.symbols();
    let mut used = rules.iter().flat_map(|(left, right)| left.iter().chain(right));
    if [order.ranks.len(), distinct.len()] != [symbols as usize; 2]
        || used.any(|x| x.number() >= symbols)
    {
        return Err(Flaw::Malformed);
    }
    let rising = rules.iter().position(|(left, right)| !order.greater(left, right));
    rising.map_or(Ok(()), |rule| Err(Flaw::NotDecreasing { rule }))
}

fn confluent(
    strings: &StringPresentation,
    given: &[StringPair],
    budget: &mut Budget,
) -> Result<Rules, Flaw> {
    let mut rules = Rules::new(strings.symbols() as usize);
    for (number, (left, right)) in given.iter().enumerate() {
        if let Some(inner) = rules.find(left) {
            return Err(Flaw::Contains { outer: number, inner: inner as usize });
        }
        budget.hold(rules.bytes_with(left.len() + right.len()).ok_or(Stop::Memory)?)?;
        let added = rules.insert(Rule { left, right, lemma: TRIVIAL });
        if let Some(outer) = rules.containing(added) {
            return Err(Flaw::Contains { outer: outer as usize, inner: number });
        }
        budget.spend(rules.index.take_ticks())?;
    }
    let mut pair = StringEquation::default();
    for (first, (left, _)) in given.iter().enumerate() {
        let mut overlaps = Vec::new();
        let note = |second, shared| overlaps.push((second, shared as usize));
        budget.spend(rules.overlaps(first as u32, note))?;
        for (second, shared) in overlaps {
            pair.load_overlap(rules.get(first as u32), rules.get(second), shared);
            if !pair.joins(&rules, budget)? {
                let word = Symbol::store(&[left, &rules.get(second).left[shared..]].concat());
                let rules = [first, second as usize];
                let forms = [&pair.left, &pair.right].map(|form| Symbol::store(form));
                return Err(Flaw::Overlap { rules, word, forms });
            }
        }
    }
    Ok(rules)
}

fn check_relations(
    strings: &StringPresentation,
    given: &mut Completion,
    budget: &mut Budget,
) -> Result<(), Flaw> {
    for symbol in Symbol::first(strings.invertible()) {
        let mut form = vec![symbol, symbol.inverse()];
        given.reduce(&mut form, budget)?;
        if !form.is_empty() {
            return Err(Flaw::Inverse { symbol: symbol.number(), form: Symbol::store(&form) });
        }
    }
    for (relation, (left, right)) in strings.relations.iter().enumerate() {
        let mut form =
            |side| evaluate(strings, given, side, budget).map(|value| Symbol::store(&value.string));
        let forms = [form(left)?, form(right)?];
        if forms[0] != forms[1] {
            return Err(Flaw::Relation { relation, forms });
        }
    }
    Ok(())
}

fn derive(
    run: &mut Completer,
    sides: &[[Word; 2]],
    budget: &mut Budget,
) -> Result<Vec<Reason>, Flaw> {
    let mut reasons = Vec::new();
    // The rules are taken in turn, so that a look costs little when the next is not yet in reach.
    let mut look = |run: &mut Completer, ticks: u64, budget: &mut Budget| {
        while let Some(goal) = sides.get(reasons.len()).map(|[u, v]| EqualityGoal::new(u, v)) {
            match run.attempt(ticks, budget, |run, budget| goal.compare(run, budget))? {
                Some(reason) => reasons.push(reason),
                None => return Ok(false),
            }
        }
        Ok(true)
    };
    let outcome = run.complete(budget, &mut look);
    let outcome = outcome.and_then(|_| {
        for goal in sides[reasons.len()..].iter().map(|[u, v]| EqualityGoal::new(u, v)) {
            let Some(reason) = goal.compare(run, budget)? else { return Ok(false) };
            reasons.push(reason);
        }
        Ok(true)
    });
    match outcome {
        Ok(true) => Ok(reasons),
        Ok(false) => Err(Flaw::False { rule: reasons.len() }),
        Err(stop) => Err(Flaw::Underived { rule: reasons.len(), stop }),
    }
}
