//! Formulas to unit clauses, by pushing negations inwards and Skolemising.
//!
//! An existential variable becomes a new function of the universal variables in whose scope it
//! lies. So a universal variable of a conjecture becomes a constant, unless it is under an
//! existential one.

use super::formula::{Formula, Part};
use crate::stack::with_stack;
use crate::syntax::error::Remedy;
use crate::syntax::meter::cost;
use crate::syntax::scanner::{Parsed, Scanner};
use crate::syntax::signature::{Signature, renumbered};
use dehn_format::v2::{Equation, Node, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// Starts the name of a Skolem function until all other names are known. No symbol can hold it.
const UNNAMED: char = '\0';

#[derive(Default)]
pub(super) struct Clauses {
    pub(super) signature: Signature,
    axioms: Vec<Equation>,
    goals: Vec<Equation>,
    /// The universal variables in scope.
    universals: Vec<u32>,
    /// For each existential variable of the current formula, its function, and the number of
    /// `universals` that are its arguments.
    skolems: FxHashMap<u32, (Node, usize)>,
    nodes: u64,
}

/// How many clauses of each kind there are.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    pub(super) axioms: usize,
    pub(super) goals: usize,
}

impl Clauses {
    pub(super) fn counts(&self) -> Counts {
        Counts { axioms: self.axioms.len(), goals: self.goals.len() }
    }

    /// Adds the clauses which say that the formula has this truth value.
    pub(super) fn add(&mut self, scanner: &Scanner, formula: &Formula, holds: bool) -> Parsed<()> {
        self.skolems = FxHashMap::default();
        self.assert(scanner, formula, formula.parts.len() - 1, holds)
    }

    fn assert(&mut self, at: &Scanner, formula: &Formula, part: usize, holds: bool) -> Parsed<()> {
        let outside = |place: usize, what: &str| {
            let error = at.error(place..place + 1, format!("{what} is outside unit equality"));
            Err(error.with_help("each clause must be one equation or one disequation"))
        };
        with_stack(|| match &formula.parts[part] {
            Part::Equal((left, right)) => {
                let equation = renumbered((self.skolemise(at, left)?, self.skolemise(at, right)?));
                if holds { &mut self.axioms } else { &mut self.goals }.push(equation);
                Ok(())
            }
            Part::True(_) if holds => Ok(()),
            Part::True(place) => outside(*place, "the empty clause"),
            Part::Not(inner) => self.assert(at, formula, *inner, !holds),
            Part::And(left, right, _) if holds => {
                self.assert(at, formula, *left, true)?;
                self.assert(at, formula, *right, true)
            }
            Part::And(.., place) => outside(*place, "a clause of several literals"),
            Part::ForAll(variables, body) => {
                let outer = self.universals.len();
                if holds {
                    self.universals.extend(variables);
                } else {
                    for variable in variables {
                        self.witness(formula, *variable);
                        self.signature.bill(at)?;
                    }
                }
                self.assert(at, formula, *body, holds)?;
                self.universals.truncate(outer);
                Ok(())
            }
        })
    }

    fn witness(&mut self, formula: &Formula, variable: u32) {
        let name = formula.variables[variable as usize].to_lowercase();
        let name = format!("{UNNAMED}{name}{UNNAMED}{}", self.signature.symbols.len());
        let arity = self.universals.len();
        self.skolems.insert(variable, (self.signature.symbol(&name, arity as u32), arity));
    }

    fn skolemise(&mut self, at: &Scanner, term: &Term) -> Parsed<Term> {
        at.meter().charge(cost::TOKEN_TICKS, cost::SIDE_BYTES)?;
        let mut result = Term::with_capacity(term.len());
        for node in term {
            let skolem = if let Node::Variable(v) = node { self.skolems.get(v) } else { None };
            let (head, arity) = skolem.copied().unwrap_or((*node, 0));
            self.nodes += arity as u64;
            if self.nodes > at.plain.source.limits.bytes {
                let error = at.error(at.at..at.at, "once Skolemised, this is over the size limit");
                return Err(error.remedied_by(Remedy::RaiseBytes));
            }
            at.meter().charge((1 + arity) * cost::OP_TICKS, (1 + arity) * size_of::<Node>())?;
            result.push(head);
            result.extend(self.universals[..arity].iter().copied().map(Node::Variable));
        }
        Ok(result)
    }

    /// The symbols in the order they first occur, the axioms and the goals.
    pub(super) fn finish(mut self) -> (Vec<Symbol>, Vec<Equation>, Vec<Equation>) {
        let met = self.signature.symbols;
        let mut taken: FxHashSet<String> = met.iter().map(|(name, _)| name.clone()).collect();
        let mut numbers = vec![None; met.len()];
        let mut symbols = Vec::new();
        let equations = self.axioms.iter_mut().chain(&mut self.goals);
        for node in equations.flat_map(|(left, right)| left.iter_mut().chain(right)) {
            let Node::Symbol(symbol) = node else { continue };
            let (name, arity) = &met[*symbol as usize];
            *symbol = *numbers[*symbol as usize].get_or_insert_with(|| {
                symbols.push((final_name(name, symbols.len(), &mut taken), *arity));
                symbols.len() as u32 - 1
            });
        }
        (symbols, self.axioms, self.goals)
    }
}

/// The symbol's own name, or `sk_x` for the Skolem function of X, numbered if that is taken.
fn final_name(name: &str, number: usize, taken: &mut FxHashSet<String>) -> String {
    let Some(variable) = name.split(UNNAMED).nth(1) else { return name.to_string() };
    let mut name = format!("sk_{variable}");
    while !taken.insert(name.clone()) {
        name = format!("{name}_{number}");
    }
    name
}
