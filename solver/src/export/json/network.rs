//! A network. Its leaves are arguments like any other.

use super::arguments::{action, matrices, rows, simple_argument, word};
use super::lazy::{Json, each, leaf, leaves, object, tuple, variant};
use super::statement::{expression, presentation};
use Json::Integer;
use dehn_format::v2::{
    Automata, Factor, Finding, Inference, Invariant, Map, Network, Operation, Representation, Word,
};

pub(super) fn network(network: &Network) -> Json<'_> {
    let representations = each(&network.representations, |(group, stored)| {
        tuple([leaf(group), representation(stored)])
    });
    let lists = each(&network.lists, |(group, all)| tuple([leaf(group), each(all, expression)]));
    object([
        ("groups", each(&network.groups, presentation)),
        ("maps", each(&network.maps, map)),
        ("representations", representations),
        ("lists", lists),
        ("inferences", each(&network.inferences, inference)),
        ("findings", each(&network.findings, finding)),
    ])
}

fn map(map: &Map) -> Json<'_> {
    let images =
        each(&map.images, |edges| each(edges, |(point, label)| tuple([leaf(point), word(label)])));
    object([
        ("source", leaf(map.source)),
        ("target", leaf(map.target)),
        ("points", leaf(map.points)),
        ("images", images),
    ])
}

fn representation(representation: &Representation) -> Json<'_> {
    match representation {
        Representation::Action(stored) => variant("Action", action(stored)),
        Representation::Matrices(stored) => variant("Matrices", matrices(stored)),
        Representation::Polycyclic(stored) => {
            let fields = [
                ("factors", each(&stored.factors, factor)),
                ("images", each(&stored.images, word)),
            ];
            variant("Polycyclic", object(fields))
        }
        Representation::Automata(stored) => variant("Automata", automata(stored)),
        _ => leaf(representation),
    }
}

fn automata(stored: &Automata) -> Json<'_> {
    let edge =
        |(input, output, next): &(u32, u32, u32)| Json::Leaf(format!("[{input},{output},{next}]"));
    let automata = each(&stored.automata, move |all| each(all, move |edges| each(edges, edge)));
    let products = each(&stored.products, |product| {
        object([
            ("left", leaf(product.left)),
            ("right", leaf(product.right)),
            ("automaton", leaf(product.automaton)),
            ("ends", leaves(&product.ends)),
        ])
    });
    object([
        ("automata", automata),
        ("symbols", rows(&stored.symbols)),
        ("points", leaves(&stored.points)),
        ("products", products),
        ("closed", leaves(&stored.closed)),
    ])
}

fn factor(factor: &Factor) -> Json<'_> {
    fn conjugates(all: &[(u32, Word)]) -> Json<'_> {
        each(all, |(letter, conjugate)| tuple([leaf(letter), word(conjugate)]))
    }
    object([
        ("order", Integer(&factor.order)),
        ("power", word(&factor.power)),
        ("conjugates", conjugates(&factor.conjugates)),
        ("inverse_conjugates", conjugates(&factor.inverse_conjugates)),
    ])
}

fn inference(inference: &Inference) -> Json<'_> {
    match inference {
        Inference::Leaf { a, b, argument } => {
            let fields = [("a", leaf(a)), ("b", leaf(b)), ("argument", simple_argument(argument))];
            variant("Leaf", object(fields))
        }
        Inference::OrderLeaf { group, argument } => {
            let fields = [("group", leaf(group)), ("argument", simple_argument(argument))];
            variant("OrderLeaf", object(fields))
        }
        Inference::Power { a, exponent } => {
            variant("Power", object([("a", leaf(a)), ("exponent", Integer(exponent))]))
        }
        Inference::Cosets { a, b, loops, moves, exact } => {
            let fields = [
                ("a", leaf(a)),
                ("b", leaf(b)),
                ("loops", leaf(loops)),
                ("moves", leaves(moves)),
                ("exact", leaf(exact)),
            ];
            variant("Cosets", object(fields))
        }
        Inference::Diagonal { group, operations } => {
            let fields = [("group", leaf(group)), ("operations", each(operations, operation))];
            variant("Diagonal", object(fields))
        }
        Inference::Depths { representation, a, b, products } => {
            let fields = [
                ("representation", leaf(representation)),
                ("a", leaf(a)),
                ("b", leaf(b)),
                ("products", each(products, word)),
            ];
            variant("Depths", object(fields))
        }
        Inference::Moves { representation, point, a, b } => {
            let fields = [
                ("representation", leaf(representation)),
                ("point", leaves(point)),
                ("a", leaf(a)),
                ("b", leaf(b)),
            ];
            variant("Moves", object(fields))
        }
        Inference::Pump { representation, point, a, b, from, to } => {
            let fields = [
                ("representation", leaf(representation)),
                ("point", leaves(point)),
                ("a", leaf(a)),
                ("b", leaf(b)),
                ("from", leaf(from)),
                ("to", leaf(to)),
            ];
            variant("Pump", object(fields))
        }
        _ => leaf(inference),
    }
}

fn operation(operation: &Operation) -> Json<'_> {
    let fields = |to: &u32, from: &u32, factor| {
        object([("to", leaf(to)), ("from", leaf(from)), ("factor", Integer(factor))])
    };
    match operation {
        Operation::Row { to, from, factor } => variant("Row", fields(to, from, factor)),
        Operation::Column { to, from, factor } => variant("Column", fields(to, from, factor)),
        _ => leaf(operation),
    }
}

fn finding(finding: &Finding) -> Json<'_> {
    match finding {
        Finding::Conjugator(conjugator) => variant("Conjugator", expression(conjugator)),
        Finding::Distinct { group, left, right, invariant: Invariant::Homomorphisms(target) } => {
            let fields = [
                ("group", leaf(group)),
                ("left", leaf(left)),
                ("right", leaf(right)),
                ("invariant", variant("Homomorphisms", rows(target))),
            ];
            variant("Distinct", object(fields))
        }
        _ => leaf(finding),
    }
}
