//! Orders by chains of subgroups.

use dehn::{Control, Method, Options, Outcome, Solver};
use dehn_format::v2::{Argument, Inference, decode};
use fastrand::Rng;
use itertools::Itertools;

/// More than any of these needs, so that a search which does not end fails the test.
const ENOUGH: u64 = 20_000_000_000;
/// No engine takes a group with this method, so the chains alone can answer.
const NO_ENGINE: Method = Method::Sat;
const M23: &str = "x^2, y^4, (x*y)^23, (x*y^2)^6, [x, y]^6, (x*y*x*y^-1*x*y^2)^4, \
    (x*y)^3*x*y^-1*x*y^2*(x*y*x*y^-1)^2*(x*y)^3*(x*y^-1)^3, (x*y*x*y^2*x*y^2)^6, \
    (x*y*x*y^2)^3*(x*y^2*x*y^-1)^2*x*y*x*y^2*x*y*x*y^-1*x*y^2";

fn outcome(
    generators: &str,
    relators: &str,
    questions: &str,
    method: Method,
    ticks: u64,
) -> Outcome {
    let group = format!("group <{generators} | {relators}>");
    let mut options = Options::default();
    (options.method, options.threads) = (method, 1);
    let mut solver = Solver::new(dehn::parse(&group).unwrap(), options);
    let outcome = solver.ask(questions, &Control::new().with_work(ticks)).unwrap();
    assert!(outcome.faults.is_empty(), "{group}\n{questions}\n{:?}", outcome.faults);
    outcome
}

fn answers(outcome: &Outcome) -> Vec<String> {
    outcome.replies.iter().map(|reply| reply.answer()).collect()
}

fn order(generators: &str, relators: &str) -> String {
    let question = format!("order <{generators}>");
    answers(&outcome(generators, relators, &question, NO_ENGINE, ENOUGH)).remove(0)
}

fn inferences(outcome: &Outcome) -> Vec<Inference> {
    let proofs = decode(outcome.certificate.as_ref().unwrap()).unwrap().proofs.into_iter();
    let of_proof = |argument| match argument {
        Argument::Network(network) => network.inferences,
        _ => Vec::new(),
    };
    proofs.flat_map(|proof| of_proof(proof.argument)).collect()
}

/// Moore's presentation of the symmetric group, on a transposition x and a cycle y.
fn symmetric(n: u32) -> Vec<String> {
    let first = ["x^2".into(), format!("y^{n}"), format!("(x*y)^{}", n - 1), "[x, y]^3".into()];
    first.into_iter().chain((2..=n / 2).map(|k| format!("[x, y^{k}]^2"))).collect()
}

#[test]
fn stabilisers_give_the_order_however_the_relators_are_spelt() {
    let random = &mut Rng::with_seed(17);
    for n in 9..=16 {
        let mut relators = symmetric(n);
        random.shuffle(&mut relators);
        let respell = |relator: &String| match random.u8(..4) {
            0 => format!("({relator})^-1"),
            1 => format!("({relator})^(y*x*y)"),
            2 => format!("{relator}*x = x"),
            _ => relator.clone(),
        };
        let generators = if n % 2 == 0 { "x, y" } else { "y, x" };
        let factorial: u64 = (1..=u64::from(n)).product();
        assert_eq!(
            order(generators, &relators.iter().map(respell).join(", ")),
            factorial.to_string()
        );
    }
}

#[test]
fn subsets_of_the_generators_give_the_order() {
    // Carmichael's presentation of A₁₄.
    let generators = (1..=12).map(|i| format!("x{i}")).collect_vec();
    let cubes = generators.iter().map(|x| format!("{x}^3"));
    let squares = generators.iter().tuple_combinations().map(|(x, y)| format!("({x}*{y})^2"));
    assert_eq!(order(&generators.join(", "), &cubes.chain(squares).join(", ")), "43589145600");
}

#[test]
fn a_centre_that_the_first_action_misses_is_found() {
    // Behr and Mennicke's presentation of SL₂(p).
    for p in [17, 29, 43] {
        let relators = format!("x^{p}, y^4, (x*y)^3 = y^2, (x^4*y*x^{}*y)^2 = y^2", (p + 1) / 2);
        assert_eq!(order("x, y", &relators), (p * (p * p - 1)).to_string());
    }
}

#[test]
fn a_chain_never_differs_from_an_enumeration() {
    let random = &mut Rng::with_seed(3);
    let mut compared = 0;
    for _ in 0..60 {
        let mut power = |base: &str| format!("({base})^{}", random.u8(2..7));
        let relators = ["a", "b", "a*b", "[a, b]", "a*b^2*a*b^-1"].map(&mut power).join(", ");
        let listed = answers(&outcome("a, b", &relators, "order", Method::Cosets, 5_000_000));
        let chained = answers(&outcome("a, b", &relators, "order <a, b>", NO_ENGINE, 60_000_000));
        if listed != ["unknown"] && chained != ["unknown"] {
            assert_eq!(listed, chained, "{relators}");
            compared += 1;
        }
    }
    assert!(compared >= 20, "{compared}");
}

#[test]
fn conjugates_of_an_involution_give_the_order_and_the_permutations_the_rest() {
    let questions = "order <x, y>\norder (x*y)^(10^30)*x\nindex <x*y>\nx*y ~ (x*y)^2\nx ~ y";
    let outcome = outcome("x, y", M23, questions, Method::Cosets, ENOUGH);
    let [order, element, rest @ ..] = &answers(&outcome)[..] else { panic!() };
    assert_eq!(order, "10200960");
    assert!([1, 2, 3, 4, 5, 6, 7, 8, 11, 14, 15, 23].contains(&element.parse().unwrap()));
    assert_eq!(rest, ["443520", "yes", "no"]);
    assert!(inferences(&outcome).iter().any(|it| matches!(it, Inference::Centralises { .. })));
}

#[test]
fn an_equality_with_a_huge_exponent_follows_from_the_order() {
    // This product moves 12 points, so its order divides lcm(1, …, 12).
    let questions = "(x*y^3*x*y^-2*x*y^5)^(27720*10^30) = 1";
    let outcome = outcome("x, y", &symmetric(12).join(", "), questions, Method::Auto, ENOUGH);
    assert_eq!(answers(&outcome), ["yes"]);
}

#[test]
fn an_infinite_group_gets_no_order() {
    for relators in ["a^2, b^3, (a*b)^7", "a^3, b^3, (a*b)^3", "[a, b], a^2"] {
        let outcome = outcome("a, b", relators, "order <a, b>", NO_ENGINE, 200_000_000);
        assert_eq!(answers(&outcome), ["unknown"]);
    }
}
