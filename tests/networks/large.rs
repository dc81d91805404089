//! Explaining and shrinking the proofs for large structures: polycyclic quotients, Cayley graphs,
//! and long chains of groups.

use super::by_hand::{self, certificate, expression, group, homomorphism, order_of, word};
use super::{export, network, prose, says, shrunk};
use dehn::{Control, Error, ExplanationFormat as Format};
use dehn_format::v2::{
    Action, Argument, CayleyGraph, Certificate, Conclusion, Derivation, Factor, Finding, Inference,
    Int, Op, Polycyclic, Presentation, Proof, Question, Representation, Rewrite, Step, Structure,
    decode, encode,
};

/// Its order, its power, and its conjugates and those of its inverse, each after its letter.
fn factor(order: u32, power: &str, conjugates: [&[(u32, &str)]; 2]) -> Factor {
    let mut factor = Factor::default();
    (factor.order, factor.power) = (Int(order.into()), word(power));
    [factor.conjugates, factor.inverse_conjugates] =
        conjugates.map(|all| all.iter().map(|(letter, image)| (*letter, word(image))).collect());
    factor
}

/// Bounds in a quotient whose first two letters are the images of the generators.
fn by_depths(
    relators: &str,
    factors: Vec<Factor>,
    lists: &[(u32, &str)],
    inferences: Vec<Inference>,
    asked: Vec<(Question, Finding)>,
) -> Vec<u8> {
    let mut network = by_hand::network(lists, inferences);
    let quotient = Polycyclic::new(factors, vec![word("a"), word("b")]);
    network.representations.push((0, Representation::Polycyclic(quotient)));
    certificate(group("ab", relators), asked, network)
}

/// The free group onto the Heisenberg group, with an inference that nothing needs.
fn heisenberg() -> Vec<u8> {
    const COMMUTATOR: &str = "a ^-1 b ^-1 a b *4";
    let first = factor(0, "", [&[(1, "bc")], &[(1, "bC")]]);
    let depths = |(a, b)| Inference::Depths { representation: 0, a, b, products: Vec::new() };
    let outside = Question::Member(expression("b"), vec![expression(COMMUTATOR)]);
    by_depths(
        "",
        vec![first, Factor::default(), Factor::default()],
        &[(0, "a"), (0, ""), (0, COMMUTATOR), (0, "b")],
        [(0, 1), (2, 1), (3, 2)].map(depths).into(),
        vec![order_of(COMMUTATOR), (outside, Finding::Bounds)],
    )
}

/// C₄ ⋊ C₄, where a has order 2 modulo the later letters, and so only a product reaches a².
fn metacyclic() -> Vec<u8> {
    let factors = vec![factor(2, "c", [&[(1, "B")], &[]]), factor(4, "", [&[], &[]])];
    let products = vec![word("bb"), word("aa")];
    by_depths(
        "a ^4, b ^4, a ^-1 b a b *4",
        [factors, vec![factor(2, "", [&[], &[]])]].concat(),
        &[(0, "a, b"), (0, "")],
        vec![
            Inference::Depths { representation: 0, a: 0, b: 1, products },
            Inference::Cosets { a: 0, b: 1, loops: 1, moves: sweep(), exact: false },
        ],
        vec![(Question::Order, Finding::Bounds)],
    )
}

/// Scans each of three relators on two generators at the first 20 cosets.
fn sweep() -> Vec<(i32, u32)> {
    (0..20).flat_map(|coset| [(i32::from(coset > 0), 4), (0, 5), (0, 6)]).collect()
}

#[test]
fn a_polycyclic_quotient_is_told_with_its_normal_forms() {
    says(
        &heisenberg(),
        &[
            "on p1, p2, p3, with these relations. Other pairs commute. p1^-1*p2*p1 = p2*p3",
            "a^-1*b^-1*a*b → p3^-1 of infinite order",
            "Take the polycyclic group of step 1 again.",
            "has no letter before p3",
            "Answer: b is not in <a^-1*b^-1*a*b> (step 2).",
        ],
    );
    says(
        &metacyclic(),
        &[
            "the order of the group is at least 16.",
            "p1^2 = p3",
            "a → p1 of order 2 b → p2 of order 4 p3 of order 2, from a product",
            "Answer: the order of the group is 16 (steps 1 and 2).",
        ],
    );
    assert!(export(&metacyclic(), Format::Latex, None).unwrap().is_ascii());
    let json = export(&metacyclic(), Format::Json, None).unwrap();
    let factor = r#""inverse_conjugates":[],"order":"2","power":[[2,"1"]]}"#;
    assert!(json.contains(factor) && json.contains(r#""products":[[[1,"1"],"#), "{json}");
}

#[test]
fn shrinking_keeps_the_depths_that_are_needed() {
    let kept = network(&shrunk(&heisenberg(), &Control::new()));
    assert_eq!([kept.inferences.len(), kept.lists.len(), kept.representations.len()], [2, 3, 1]);
}

#[test]
fn what_centralises_is_told_and_kept() {
    let commutator = |v| [expression("a"), expression(v), vec![Op::Commutator]].concat();
    let mut network = by_hand::network(
        &[(0, "b ^3"), (0, "b"), (0, "a"), (0, "")],
        vec![
            Inference::Cosets { a: 0, b: 1, loops: 3, moves: Vec::new(), exact: false },
            Inference::Centralises { a: 0, b: 1, c: 2 },
        ],
    );
    network.inferences.push(Inference::Power { a: 2, exponent: Int(2.into()) });
    let mut torus = group("ab", "");
    torus.relations.push((commutator("b"), None));
    let asked = vec![(Question::Member(commutator("b ^3"), Vec::new()), Finding::Bounds)];
    let bytes = certificate(torus, asked, network);
    says(&bytes, &["[a, b^3] = 1. The generators of <b> commute with a, and b^3 lies in"]);
    assert_eq!(super::network(&shrunk(&bytes, &Control::new())).inferences.len(), 2);
}

/// The Cayley graph of ⟨a | a³ = a⟩. It scans the second of two lemmas that repeat the relation.
fn cayley_graph(kind: fn(Presentation) -> Structure) -> Vec<u8> {
    let mut cyclic = group("a", "a ^3");
    cyclic.relations[0].1 = Some(expression("a"));
    let rewrite = Rewrite { offset: 0, fact: 1, rotation: 0, inverse: false };
    let lemma = Step::Path(vec![(0, Int(3.into()))], vec![rewrite]);
    let derivation = Derivation { roots: Vec::new(), steps: vec![lemma; 2] };
    let graph = CayleyGraph::new(derivation, vec![3], vec![(0, 1)]);
    let equal = |u| Question::Equal(expression(u), expression("a"));
    let questions = vec![Question::Order, equal("a ^5"), equal("a ^2")];
    let proof = Proof::new(vec![0, 1, 2], Argument::CayleyGraph(graph));
    encode(&Certificate::new(kind(cyclic), questions, vec![proof]))
}

#[test]
fn a_cayley_graph_is_told_exported_and_shrunk() {
    let bytes = cayley_graph(Structure::Monoid);
    says(
        &bytes,
        &[
            "closes after 1 move.",
            "The number of nodes is 3.",
            "a^5 and a lead to the same node.",
            "a^2 and a lead to different nodes.",
        ],
    );
    says(
        &cayley_graph(Structure::Semigroup),
        &["The number of nodes, apart from the first, is 2."],
    );
    let json = export(&bytes, Format::Json, None).unwrap();
    assert!(json.contains(r#"{"Path":[[[0,"3"]],"#) && json.contains(r#""pairs":[3]"#), "{json}");
    for format in [Format::Coq, Format::Lean, Format::Kernel] {
        let Err(Error::Unsuitable(reason)) = export(&bytes, format, None) else { panic!() };
        assert!(reason.contains("a yes that a Cayley graph proves"), "{reason}");
    }
    let smaller = decode(&shrunk(&bytes, &Control::new())).unwrap();
    let Argument::CayleyGraph(graph) = &smaller.proofs[0].argument else { panic!() };
    assert_eq!((graph.derivation.steps.len(), &graph.pairs[..]), (1, &[2][..]));
}

/// The order 2 of a, carried through groups whose relators are many even powers. Each map needs
/// the images of those, which are shown in that many leaves.
fn chain(groups: u32, relators: u32, leaves: u32) -> Vec<u8> {
    let power = |n: u32| format!("a ^{}", 2 * n);
    let powers = |all: &mut dyn Iterator<Item = u32>| Vec::from_iter(all.map(power)).join(",");
    let mut network = by_hand::network(&[], Vec::new());
    let mut list = |group, elements: &str| {
        network.lists.push((group, elements.split_terminator(',').map(expression).collect()));
        network.lists.len() as u32 - 1
    };
    let ends = Vec::from_iter((0..=groups).map(|group| [list(group, "a"), list(group, "")]));
    let mut inferences = Vec::new();
    // Group g has a², and the powers after those of the group before it.
    let own = |group: u32| 2 + group * relators..2 + (group + 1) * relators;
    for (target, leaf) in (1..=groups).flat_map(|g| (0..leaves).map(move |leaf| (g, leaf))) {
        let shown = || own(target - 1).filter(move |n| n % leaves == leaf);
        let triple = |n: u32| dehn_format::v2::Triple {
            word: Vec::new(),
            count: Int(n.into()),
            fact: 1,
            inverse: false,
        };
        let steps = Vec::from_iter(shown().map(|n| Step::Triples(vec![triple(n)])));
        let conclusions = (2 + relators..).take(steps.len()).map(Conclusion::Equal).collect();
        let derivation = Derivation { roots: Vec::new(), steps };
        let argument = dehn_format::Argument::Facts(derivation, conclusions);
        let a = list(target, &powers(&mut shown()));
        inferences.push(Inference::Leaf { a, b: ends[target as usize][1], argument });
    }
    let [a, b] = ends[groups as usize];
    inferences.push(Inference::Orbit { representation: 0, point: 0, a, b });
    for (map, &[a, b]) in (0..groups).zip(&ends).rev() {
        inferences.push(Inference::Transfer { map, a, b });
    }
    let [a, b] = ends[0];
    inferences.push(Inference::Cosets { a, b, loops: b, moves: vec![(0, 0)], exact: false });
    network.inferences = inferences;
    let presented = |g| group("a", &powers(&mut [1].into_iter().chain(own(g))));
    network.groups = (1..=groups).map(presented).collect();
    network.maps = (0..groups).map(|source| homomorphism(source, source + 1, &["a"])).collect();
    let images = vec![vec![(0, Int(1.into()))]];
    let action = Action { points: 1, modulus: Int(2.into()), images, witness: Vec::new() };
    network.representations.push((groups, Representation::Action(action)));
    certificate(presented(0), vec![order_of("a")], network)
}

#[test]
fn long_presentations_and_lists_are_described() {
    let text = prose(&chain(10, 1000, 1), None);
    for phrase in [
        "Write K for a group on a with 1001 relations, which the json format lists.",
        "Write H for a subgroup with 1000 generators",
        "Answer: the order of a is 2 (steps",
    ] {
        assert!(text.contains(phrase), "{phrase}\n{text}");
    }
    assert!(text.len() < 15_000, "{text}");
}

#[test]
fn a_long_network_is_told_by_its_main_line() {
    let text = prose(&chain(10, 200, 100), None);
    for phrase in [
        "The proof is long. It has 1022 steps, in a network of 11 groups and 10 maps.",
        "(by the proof that is not shown)",
        "Answer: the order of a is 2 (steps 21 and 22).",
    ] {
        assert!(text.contains(phrase), "{phrase}\n{text}");
    }
    let small = chain(3, 10, 2);
    assert!(shrunk(&small, &Control::new()).len() <= small.len());
}
