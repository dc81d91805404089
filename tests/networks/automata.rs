//! Explaining, exporting and shrinking proofs by automata and by small cancellation.

use super::by_hand::{self, certificate, expression, group, order_of};
use super::{export, network, prose, says, shrunk};
use dehn::{Certified, Control, Error, ExplanationFormat as Format, Options};
use dehn_format::v2::{
    Automata, Automaton, Finding, Inference, Network, Product, Question, Representation,
};

const MINUS: u32 = u32::MAX;

/// Z on unary strings, where a positive number is in ones. Both generators add 1.
fn integers() -> Automata {
    let multiplier = vec![
        vec![
            (0, 0, 3),
            (0, 1, 4),
            (0, MINUS, 5),
            (1, 0, 5),
            (1, 1, 1),
            (MINUS, 0, 4),
            (MINUS, MINUS, 2),
        ],
        vec![(0, 0, 3), (0, 1, 4), (1, 0, 5), (1, 1, 1)],
        vec![(0, 0, 3), (0, MINUS, 5), (MINUS, 0, 4), (MINUS, MINUS, 2)],
        vec![(0, 0, 3)],
        vec![(0, 0, 4)],
        vec![(0, 0, 5)],
    ];
    let points = vec![0, 1, 2, 3];
    let spellings = [(0, 1), (1, 0), (2, 3), (3, 2), (0, 3)];
    let products = spellings.map(|(left, right)| Product::new(left, right, 0, points.clone()));
    let symbols = [4, 5, 4, 5].map(|end| vec![end]).into();
    Automata::new(vec![multiplier], symbols, points, products.into(), (5..10).collect())
}

/// A state that nothing leads to, with an edge for each of that many digits.
fn ballast(digits: u32) -> Automaton {
    vec![(1..=digits).map(|digit| (digit, digit, 0)).collect()]
}

fn acting(automata: Automata, asked: Vec<(Question, Finding)>, mut network: Network) -> Vec<u8> {
    network.representations.push((0, Representation::Automata(automata)));
    certificate(group("ac", "a b ^-1 *2"), asked, network)
}

/// Two inequalities, a non-membership and an infinite order, with an inference that nothing needs.
fn on_integers(automata: Automata) -> Vec<u8> {
    let moves =
        |point: &[u32], a, b| Inference::Moves { representation: 0, point: point.into(), a, b };
    let network = by_hand::network(
        &[
            (0, ""),
            (0, "a ^2 b ^-1 ^-1 *2"),
            (0, "a ^100"),
            (0, "a ^2 b ^-2 *2"),
            (0, "b ^3, a"),
            (0, "a, b"),
        ],
        vec![
            moves(&[0, 0], 1, 0),
            moves(&[1], 2, 3),
            moves(&[1], 2, 0),
            Inference::Pump { representation: 0, point: Vec::new(), a: 4, b: 0, from: 1, to: 2 },
            Inference::Triangle { a: 4, b: 5, c: 0 },
        ],
    );
    let questions = [
        Question::Equal(expression("a ^2"), expression("b ^-1")),
        Question::Member(expression("a ^100"), vec![expression("a ^2 b ^-2 *2")]),
        Question::Order,
    ];
    acting(automata, questions.map(|question| (question, Finding::Bounds)).into(), network)
}

fn cancelling(generators: &str, relators: &str, element: &str) -> Vec<u8> {
    let network = by_hand::network(
        &[(0, element), (0, "a a ^-1 *2 a b a ^-1 *4")],
        vec![
            Inference::SmallCancellation { a: 0, powers: false },
            Inference::SmallCancellation { a: 1, powers: true },
        ],
    );
    let outside = (Question::Member(expression(element), Vec::new()), Finding::Bounds);
    let asked = vec![outside, order_of("a a ^-1 *2 a b a ^-1 *4")];
    certificate(group(generators, relators), asked, network)
}

fn surface() -> Vec<u8> {
    cancelling("abcd", "a ^-1 b ^-1 a b c ^-1 d ^-1 c d *8", "a c *2 ^50")
}

pub fn all() -> [Vec<u8>; 2] {
    [on_integers(integers()), surface()]
}

#[test]
fn an_action_on_strings_is_told_with_its_images_and_its_pump() {
    let ones = ["1"; 12].join(" ");
    says(
        &on_integers(integers()),
        &[
            "A finite automaton with 6 states and 18 edges defines the action.",
            "So the generators permute the points",
            "ε a point 1 1 its image under the left side 4294967295 its image under the right side",
            "Take the action of step 1 again.",
            &format!("{ones} … {ones} its image under the element (101 digits)"),
            "see digit 2. But each generator of <a^2*c^-2> fixes it",
            "The element c^3 takes the point z to the point p c2 s,",
            "z = ε p = 1 c2 = 1 s = 1 The element a takes p c2 s to p c2 c2 s.",
            "is infinite (step 3), and <c^3, a> lies in G. A group is at least as large",
            "Answer: the order of the group is infinite (step 4).",
        ],
    );
}

#[test]
fn a_power_of_a_generator_needs_no_step() {
    let pump = Inference::Pump { representation: 0, point: vec![], a: 0, b: 2, from: 1, to: 2 };
    let inside = Inference::Cosets { a: 0, b: 1, loops: 2, moves: Vec::new(), exact: false };
    let inferences = vec![pump, inside, Inference::Triangle { a: 0, b: 1, c: 2 }];
    let network = by_hand::network(&[(0, "a ^3, a"), (0, "a"), (0, "")], inferences);
    let bytes = acting(integers(), vec![order_of("a")], network);
    says(&bytes, &["and <a^3, a> lies in <a>. A group", "the order of a is infinite (step 2)."]);
}

#[test]
fn images_that_are_out_of_reach_are_left_out() {
    let mut automata = integers();
    automata.automata[0].extend(ballast(70_000));
    says(
        &on_integers(automata),
        &[
            "to different places, as the checker has worked out.",
            "where c2 is digits 2 to 2.",
            "Answer: the order of the group is infinite",
        ],
    );
}

#[test]
fn small_cancellation_is_told_with_its_pieces() {
    says(
        &surface(),
        &[
            "with 1 letter, and the shortest rotation that starts with it has 8. Each piece",
            "Greendlinger's lemma then says",
            "a*c*…*a*c",
            "of length 100. It does not contain more than half",
            "so Greendlinger's lemma applies as in step 1.",
            "is conjugate to the cyclically reduced word b, of length 1.",
        ],
    );
    // A relator that is stated again, and the equal rotations of a power, make no piece.
    says(
        &cancelling("abc", "c ^7, a ^3 c *2 ^5, c ^-7", "c ^3"),
        &[
            "with 2 letters, and the shortest rotation that starts with it has 20.",
            "with 1 letter, and the shortest rotation that starts with it has 7.",
        ],
    );
    says(&cancelling("ab", "a ^7", "a ^3"), &["There is no piece"]);
    says(&cancelling("ab", "", "a ^3"), &["The group is free, and the element does not cancel"]);
}

#[test]
fn a_word_that_is_too_long_to_spell_is_still_told() {
    let text = prose(&cancelling("ab", "a ^7", "b ^1000000000000"), None);
    assert!(text.contains("b^1000000000000, of length 1000000000000."), "{text}");
}

#[test]
fn json_has_the_automata_and_other_formats_refuse() {
    let json = export(&on_integers(integers()), Format::Json, None).unwrap();
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    let dumped = &json["proofs"][0]["argument"]["Network"];
    let stored = network(&on_integers(integers()));
    assert_eq!(dumped["representations"], serde_json::json!(stored.representations));
    assert_eq!(dumped["inferences"], serde_json::json!(stored.inferences));
    let json = export(&surface(), Format::Json, None).unwrap();
    assert!(json.contains(r#"{"SmallCancellation":{"a":1,"powers":true}}"#), "{json}");

    for bytes in all() {
        let latex = export(&bytes, Format::Latex, None).unwrap();
        assert!(latex.is_ascii() && !latex.contains("?$"), "{latex}");
        for format in [Format::Coq, Format::Lean, Format::Kernel, Format::Gap, Format::Svg] {
            assert!(matches!(export(&bytes, format, None), Err(Error::Unsuitable(_))));
        }
        let certified = Certified::check(bytes, &Options::default(), &Control::new()).unwrap();
        assert!(certified.witnesses().all(|witness| witness.is_none()));
    }
}

#[test]
fn shrinking_keeps_what_is_needed_and_leaves_large_automata_alone() {
    let kept = |bytes: &[u8]| network(&shrunk(bytes, &Control::new())).inferences.len();
    assert_eq!([kept(&on_integers(integers())), kept(&surface())], [4, 2]);

    let mut automata = integers();
    automata.automata.push(ballast(10_000));
    let large = on_integers(automata.clone());
    assert_eq!(shrunk(&large, &Control::new()), large);

    // Here no answer rests on them.
    let needless = Inference::Moves { representation: 0, point: Vec::new(), a: 0, b: 1 };
    let trivial = Question::Member(expression("a"), vec![expression("a")]);
    let lists = [(0, "a"), (0, "")];
    let network = by_hand::network(&lists, vec![needless; 2]);
    let bytes = acting(automata, vec![(trivial, Finding::Bounds)], network);
    assert!(shrunk(&bytes, &Control::new()).len() < 100);
}
