//! Forged proofs about a small theory: term rewriting systems, models and lemmas.

use super::{Forgery, map, rarely};
use dehn_format::v2::{
    Argument, Completion, Equation, Model, Node, Question, Structure, Term, TermOrder,
};
use fastrand::Rng;

const SYMBOLS: [(&str, u32); 4] = [("a", 0), ("b", 0), ("f", 1), ("g", 2)];

fn term(rng: &mut Rng, depth: u32, variables: u32) -> Term {
    let choice = rng.u32(..if depth == 0 { 2 } else { 4 });
    if choice < variables && rng.bool() {
        return vec![Node::Variable(choice)];
    }
    let arguments = (0..SYMBOLS[choice as usize].1).flat_map(|_| term(rng, depth - 1, variables));
    [Node::Symbol(choice)].into_iter().chain(arguments).collect()
}

fn equation(rng: &mut Rng, variables: u32) -> Equation {
    let depth = rng.u32(1..=2);
    (term(rng, depth, variables), term(rng, depth - 1, variables))
}

pub(super) fn proof(rng: &mut Rng) -> Forgery {
    let rules: Vec<Equation> = (0..rng.usize(1..=2)).map(|_| equation(rng, 2)).collect();
    let mut axioms = rules.clone();
    if rarely(rng) {
        axioms[0] = equation(rng, 2);
    }
    let variables = u32::from(rarely(rng));
    let goal = Question::Follows(vec![equation(rng, variables)]);
    let question = if rarely(rng) { Question::Convergent } else { goal };
    let argument = match rng.u8(..8) {
        0 => model(rng),
        1 => Argument::Lemmas(Vec::new(), vec![(0, 0)]),
        _ => completion(rng, rules),
    };
    let symbols = SYMBOLS.map(|(name, arity)| (name.to_string(), arity));
    (Structure::Theory(symbols.to_vec(), axioms), question, argument)
}

fn model(rng: &mut Rng) -> Argument {
    let size = rng.u32(1..=2);
    let table = |(_, arity)| (0..size.pow(arity)).map(|_| rng.u32(..size)).collect();
    Argument::Model(Model { size, tables: SYMBOLS.map(table).to_vec() })
}

fn completion(rng: &mut Rng, rules: Vec<Equation>) -> Argument {
    let weights = SYMBOLS.map(|_| u32::from(!rarely(rng))).to_vec();
    let order =
        if rng.bool() { TermOrder::KnuthBendix(1, weights) } else { TermOrder::LexicographicPath };
    let lemmas = (!rarely(rng)).then(|| (Vec::new(), (0..rules.len() as u32).collect()));
    Argument::Completion(Completion { order, ranks: map(rng, SYMBOLS.len() as u32), rules, lemmas })
}
