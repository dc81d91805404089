//! Networks with each kind of inference, whichever the solver would write.

use super::solved;
use dehn_format::v2::{
    Action, Argument, Certificate, Expression, Finding, Inference, Int, Invariant, Map, Matrices,
    Network, Op, Presentation, Proof, Question, Representation, Structure, decode, encode,
};

/// An expression in postfix order: letters from `a` on, `^n` for a power and `*n` for a product.
pub(super) fn expression(postfix: &str) -> Expression {
    let op = |token: &str| match token.split_at(1) {
        ("^", n) => Op::Power(Int(n.parse().unwrap())),
        ("*", n) => Op::Product(n.parse().unwrap()),
        _ => Op::Letter(u32::from(token.as_bytes()[0] - b'a')),
    };
    postfix.split_whitespace().map(op).collect()
}

fn expressions(list: &str) -> Vec<Expression> {
    list.split_terminator(',').map(expression).collect()
}

pub(super) fn group(generators: &str, relators: &str) -> Presentation {
    Presentation {
        generators: generators.chars().map(String::from).collect(),
        relations: expressions(relators).into_iter().map(|relator| (relator, None)).collect(),
    }
}

/// A word in the same letters, where a capital is an inverse.
pub(super) fn word(letters: &str) -> dehn_format::v2::Word {
    let sign = |x: u8| Int(if x.is_ascii_uppercase() { -1 } else { 1 }.into());
    letters.bytes().map(|x| (u32::from(x.to_ascii_lowercase() - b'a'), sign(x))).collect()
}

pub(super) fn homomorphism(source: u32, target: u32, images: &[&str]) -> Map {
    Map::new(source, target, 1, images.iter().map(|image| vec![(0, word(image))]).collect())
}

fn action(images: &[&[u32]]) -> Representation {
    let entries = |map: &&[u32]| map.iter().map(|image| (*image, Int(0.into()))).collect();
    Representation::Action(Action {
        points: images[0].len() as u32,
        modulus: Int(1.into()),
        images: images.iter().map(entries).collect(),
        witness: Vec::new(),
    })
}

/// The solver's proof of the one question.
fn leaf(a: u32, b: u32, problem: &str) -> Inference {
    let argument = decode(&solved(problem)).unwrap().proofs.remove(0).argument;
    Inference::Leaf { a, b, argument: argument.try_into().unwrap() }
}

pub(super) fn network(lists: &[(u32, &str)], inferences: Vec<Inference>) -> Network {
    let mut network = Network::default();
    network.lists = lists.iter().map(|(group, list)| (*group, expressions(list))).collect();
    network.inferences = inferences;
    network
}

pub(super) fn certificate(
    group: Presentation,
    asked: Vec<(Question, Finding)>,
    mut network: Network,
) -> Vec<u8> {
    let questions: Vec<Question>;
    (questions, network.findings) = asked.into_iter().unzip();
    let proof = Proof::new((0..questions.len() as u32).collect(), Argument::Network(network));
    encode(&Certificate::new(Structure::Group(group), questions, vec![proof]))
}

pub(super) fn order_of(element: &str) -> (Question, Finding) {
    (Question::ElementOrder(expression(element)), Finding::Bounds)
}

/// It has a group, a map, an action, a list and two inferences that nothing needs.
fn about_an_element(asked: Vec<(Question, Finding)>) -> Vec<u8> {
    let mut network = network(
        &[(0, "a"), (0, "b"), (0, "a ^6"), (0, ""), (0, "a ^6 *0 ^-1 *2")],
        vec![
            Inference::Orbit { representation: 0, point: 0, a: 0, b: 3 },
            Inference::Diagonal { group: 1, operations: Vec::new() },
            leaf(2, 3, "<a, b | a^2*b^-1, b^3>\na^6 = 1"),
            Inference::Power { a: 0, exponent: Int(6.into()) },
            Inference::Triangle { a: 0, b: 2, c: 3 },
            Inference::Orbit { representation: 1, point: 0, a: 0, b: 3 },
        ],
    );
    network.groups.push(group("t", ""));
    network.maps.push(homomorphism(0, 1, &["", ""]));
    let actions =
        [action(&[&[1, 0], &[0, 1]]), action(&[&[1, 2, 3, 4, 5, 0], &[2, 3, 4, 5, 0, 1]])];
    network.representations = actions.map(|action| (0, action)).into();
    certificate(group("ab", "a ^2 b ^-1 *2, b ^3"), asked, network)
}

pub fn element_order() -> Vec<u8> {
    about_an_element(vec![order_of("a")])
}

pub fn two_questions() -> Vec<u8> {
    let trivial = Question::Member(expression("a ^6"), Vec::new());
    about_an_element(vec![(trivial, Finding::Bounds), order_of("a")])
}

/// The order of S₃, from the index and the order of a subgroup.
pub fn lagrange() -> Vec<u8> {
    let moves = vec![(0, 2), (0, 6), (1, 6), (0, 4)];
    let mut network = network(
        &[(0, "a, b"), (0, "a"), (0, ""), (0, "a ^1")],
        vec![
            Inference::Cosets { a: 0, b: 1, loops: 2, moves, exact: true },
            Inference::Orbit { representation: 0, point: 0, a: 3, b: 2 },
            Inference::Period { a: 1, b: 2, period: 3 },
            Inference::Triangle { a: 0, b: 1, c: 2 },
        ],
    );
    network.representations.push((0, action(&[&[1, 2, 0], &[1, 0, 2]])));
    let s3 = group("ab", "a ^3, b ^2, a b *2 ^2");
    certificate(s3, vec![(Question::Order, Finding::Bounds)], network)
}

/// The translations of the infinite dihedral group.
pub fn subgroup_onto_integers() -> Vec<u8> {
    let mut network = network(
        &[(0, "a b *2"), (0, ""), (1, "a ^-1"), (1, "a ^-1 ^1"), (1, "")],
        vec![
            leaf(3, 4, "<t | >\nt^-1 = 1"),
            Inference::OneRelator { a: 2 },
            Inference::Transfer { map: 0, a: 0, b: 1 },
        ],
    );
    network.groups.push(group("t", ""));
    let images = vec![vec![(1, word("")), (0, word(""))], vec![(1, word("a")), (0, word("A"))]];
    network.maps.push(Map::new(0, 1, 2, images));
    certificate(group("ab", "a ^2, b ^2"), vec![order_of("a b *2")], network)
}

/// Free groups, where the second isomorphism points backwards and a third leads nowhere.
pub fn two_isomorphisms() -> Vec<u8> {
    let isomorphisms = [4, 0, 2].map(|forth| Inference::Isomorphism { forth, back: forth + 1 });
    let mut network = network(&[], isomorphisms.into());
    network.groups = vec![group("pq", ""), group("uv", ""), group("xy", "")];
    network.maps = vec![
        homomorphism(0, 2, &["ab", "b"]),
        homomorphism(2, 0, &["aB", "b"]),
        homomorphism(3, 2, &["b", "a"]),
        homomorphism(2, 3, &["b", "a"]),
        homomorphism(0, 1, &["a", "b"]),
        homomorphism(1, 0, &["a", "b"]),
    ];
    let asked = (Question::Isomorphic(group("xy", "")), Finding::Isomorphic { group: 3 });
    certificate(group("ab", ""), vec![asked], network)
}

/// Z² and the free group, by their maps to S₃.
pub fn fewer_homomorphisms() -> Vec<u8> {
    let mut network = network(&[], Vec::new());
    network.groups.push(group("xy", ""));
    let invariant = Invariant::Homomorphisms(vec![vec![1, 2, 0], vec![1, 0, 2]]);
    let finding = Finding::Distinct { group: 1, left: 0, right: 1, invariant };
    let asked = (Question::Isomorphic(group("xy", "")), finding);
    certificate(group("ab", "a b a ^-1 b ^-1 *4"), vec![asked], network)
}

pub fn shear() -> Vec<u8> {
    let mut network =
        network(&[(0, "a ^2")], vec![Inference::MatrixTrace { representation: 0, a: 0 }]);
    let images = [1, -1].map(|n| [1, n, 0, 1].map(|entry| Int(entry.into())).into()).into();
    let matrices = Matrices { dimension: 2, modulus: Int(0.into()), images };
    network.representations.push((0, Representation::Matrices(matrices)));
    certificate(group("b", ""), vec![order_of("a ^2")], network)
}

/// The order 2ⁿ of a generator, bounded by one squaring after another.
pub fn doublings(n: u32) -> Vec<u8> {
    let powers = Vec::from_iter((0..=n).map(|count| format!("a{}", " ^2".repeat(count as usize))));
    let lists = Vec::from_iter(powers.iter().map(|power| (0, power.as_str())).chain([(0, "")]));
    let halve = |a| {
        [
            Inference::Power { a, exponent: Int(2.into()) },
            Inference::Triangle { a, b: a + 1, c: n + 1 },
        ]
    };
    let orbit = Inference::Orbit { representation: 0, point: 0, a: 0, b: n + 1 };
    let mut network = network(&lists, (0..n).rev().flat_map(halve).chain([orbit]).collect());
    let images = vec![vec![(0, Int(1.into()))]];
    let modulus = Int(num_bigint::BigInt::from(1) << n);
    let action = Action { points: 1, modulus, images, witness: Vec::new() };
    network.representations.push((0, Representation::Action(action)));
    certificate(group("a", &powers[n as usize]), vec![order_of("a")], network)
}

pub fn all() -> [Vec<u8>; 8] {
    [
        element_order(),
        two_questions(),
        lagrange(),
        subgroup_onto_integers(),
        two_isomorphisms(),
        fewer_homomorphisms(),
        shear(),
        doublings(3),
    ]
}
