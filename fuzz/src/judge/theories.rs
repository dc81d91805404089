//! Looks for a reason why an answer about an equational theory is false.

use crate::plain::tuples;
use dehn_check::Answer;
use dehn_format::v2::{Argument, Equation, Node, Question, Symbol, Term};
use std::collections::{HashMap, HashSet};

const LARGEST_TERM: usize = 40;
const MOST_MODELS: usize = 300;
const MOST_TERMS: usize = 60;

struct Theory<'a> {
    symbols: &'a [Symbol],
    axioms: &'a [Equation],
}

/// Whether the answer is certainly false, or `None` if the statement is too large to tell.
pub fn refutes(
    symbols: &[Symbol],
    axioms: &[Equation],
    question: &Question,
    answer: &Answer,
    argument: &Argument,
) -> Option<bool> {
    let equations = match (question, argument) {
        (Question::Follows(goals), _) => goals,
        (Question::Convergent, Argument::Completion(system)) => &system.rules,
        _ => return Some(true),
    };
    let small = |e: &Equation| e.0.len().max(e.1.len()) <= LARGEST_TERM && variables(e).len() <= 4;
    if symbols.iter().any(|(_, arity)| *arity > 3) || !axioms.iter().chain(equations).all(small) {
        return None;
    }
    let theory = Theory { symbols, axioms };
    Some(match (question, answer) {
        (Question::Convergent, _) => {
            theory.has_model(|holds| equations.iter().any(|e| !holds(e).0))
        }
        (_, Answer::Yes) => theory.has_model(|holds| equations.iter().all(|e| !holds(e).1)),
        _ => equations.iter().any(|goal| theory.proves(goal)),
    })
}

fn variables((left, right): &Equation) -> Vec<Node> {
    let mut seen = HashSet::new();
    let nodes = left.iter().chain(right).copied();
    nodes.filter(|node| matches!(node, Node::Variable(_)) && seen.insert(*node)).collect()
}

impl Theory<'_> {
    fn arity(&self, node: Node) -> usize {
        match node {
            Node::Variable(_) => 0,
            Node::Symbol(symbol) => self.symbols[symbol as usize].1 as usize,
        }
    }

    /// Whether a model of two elements passes the test, which can ask of an equation whether it
    /// holds always, and whether it holds ever.
    fn has_model(&self, test: impl Fn(&dyn Fn(&Equation) -> (bool, bool)) -> bool) -> bool {
        let mut starts = vec![0];
        self.symbols
            .iter()
            .for_each(|(_, arity)| starts.push(starts[starts.len() - 1] + (1 << arity)));
        tuples(2, starts[self.symbols.len()], MOST_MODELS).any(|cells| {
            let holds = |equation: &Equation| {
                let variables = variables(equation);
                let value = |term: &Term, assignment: usize| {
                    let mut stack: Vec<usize> = Vec::new();
                    for &node in term.iter().rev() {
                        let row =
                            stack.drain(stack.len() - self.arity(node)..).fold(0, |r, v| 2 * r + v);
                        stack.push(match node {
                            Node::Symbol(symbol) => cells[starts[symbol as usize] + row],
                            _ => {
                                assignment >> variables.iter().position(|v| *v == node).unwrap() & 1
                            }
                        });
                    }
                    stack[0]
                };
                let all = 1 << variables.len();
                let equal =
                    (0..all).filter(|&a| value(&equation.0, a) == value(&equation.1, a)).count();
                (equal == all, equal > 0)
            };
            self.axioms.iter().all(|axiom| holds(axiom).0) && test(&holds)
        })
    }

    /// Whether the sides, or their instance by a constant, meet after a little rewriting.
    fn proves(&self, (left, right): &Equation) -> bool {
        let constants =
            (0..self.symbols.len() as u32).map(Node::Symbol).filter(|c| self.arity(*c) == 0);
        constants.map(Some).chain([None]).take(3).any(|constant| {
            let ground = |node: &Node| {
                constant.filter(|_| matches!(node, Node::Variable(_))).unwrap_or(*node)
            };
            let [left, right] =
                [left, right].map(|side| self.equals(side.iter().map(ground).collect()));
            left.iter().any(|term| right.contains(term))
        })
    }

    /// Some terms that equal this one.
    fn equals(&self, term: Term) -> Vec<Term> {
        let mut found = vec![term];
        for next in 0..MOST_TERMS {
            let Some(term) = found.get(next).filter(|_| found.len() < MOST_TERMS).cloned() else {
                break;
            };
            for (from, to) in self.axioms.iter().flat_map(|(l, r)| [(l, r), (r, l)]) {
                for new in (0..term.len()).filter_map(|at| self.rewrite(&term, at, from, to)) {
                    found.extend(
                        (new.len() <= LARGEST_TERM && !found.contains(&new)).then_some(new),
                    );
                }
            }
        }
        found
    }

    fn rewrite(&self, term: &[Node], at: usize, from: &[Node], to: &[Node]) -> Option<Term> {
        let mut values: HashMap<Node, &[Node]> = HashMap::new();
        let mut end = at;
        for &node in from {
            let start = end;
            let mut missing = 1;
            while missing > 0 {
                missing +=
                    if matches!(node, Node::Variable(_)) { self.arity(term[end]) } else { 0 };
                (missing, end) = (missing - 1, end + 1);
            }
            let matches = match node {
                Node::Variable(_) => {
                    *values.entry(node).or_insert(&term[start..end]) == &term[start..end]
                }
                Node::Symbol(_) => term[start] == node,
            };
            matches.then_some(())?;
        }
        let image = to
            .iter()
            .flat_map(|node| values.get(node).copied().unwrap_or(std::slice::from_ref(node)));
        Some(term[..at].iter().chain(image).chain(&term[end..]).copied().collect())
    }
}
