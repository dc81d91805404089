//! Automatic structures and coset automata.

use crate::support::Scratch;
use dehn::{CompletionOptions, Control, Method, Options, Outcome, Solver};
use fastrand::Rng;
use itertools::Itertools;

const TRIANGLE: &str = "group <a, b | a^2, b^3, (a*b)^7>";
const GENUS_2: &str = "group <a, b, c, d | [a, b]*[c, d]>";
const FIGURE_EIGHT: &str = "group <a, b | a*b*a^-1*b^-1*a = b*a^-1*b^-1*a*b>";
/// More than any of these needs, so that a search which does not end fails the test.
const ENOUGH: u64 = 5_000_000_000;

fn solver(group: &str, method: Method) -> Solver {
    let mut options = Options::default();
    (options.method, options.threads) = (method, 1);
    Solver::new(dehn::parse(group).unwrap(), options)
}

fn ask(solver: &mut Solver, questions: &str, ticks: u64) -> Outcome {
    let outcome = solver.ask(questions, &Control::new().with_work(ticks)).unwrap();
    assert!(outcome.faults.is_empty(), "{questions}\n{:?}", outcome.faults);
    outcome
}

fn answers(outcome: &Outcome) -> Vec<String> {
    outcome.replies.iter().map(|reply| reply.answer()).collect()
}

fn automatic(group: &str, questions: &str) -> Vec<String> {
    answers(&ask(&mut solver(group, Method::Automatic), questions, ENOUGH))
}

fn random_word(generators: &str, length: usize, random: &mut Rng) -> String {
    let letter = |_| {
        let generator = random.choice(generators.as_bytes()).unwrap();
        format!("{}^{}", *generator as char, if random.bool() { 1 } else { -1 })
    };
    format!("({})", (0..length).map(letter).join("*"))
}

fn fibonacci(r: usize, n: usize) -> String {
    let name = |i: usize| format!("x{}", i % n);
    let relation = |i| format!("{} = {}", (i..i + r).map(name).join("*"), name(i + r));
    format!("group <{} | {}>", (0..n).map(name).join(", "), (0..n).map(relation).join(", "))
}

#[test]
fn automatic_groups_are_shown_to_be_infinite() {
    let heineken = "group <x, y, z | [x, [x, y]] = z, [y, [y, z]] = x, [z, [z, x]] = y>";
    let coxeter = "group <a, b, c, d | a^2, b^2, c^2, d^2, (a*b)^5, (b*c)^3, (c*d)^5, [a, c], [a, d], [b, d]>";
    for group in [TRIANGLE, FIGURE_EIGHT, heineken, coxeter, &fibonacci(2, 8), &fibonacci(4, 7)] {
        assert_eq!(automatic(group, "order"), ["infinite"], "{group}");
    }
}

#[test]
fn redundant_generators_and_relators_do_no_harm() {
    let group = "group <a, b, c, d, e | a^2, c^-1*b^3*c, (a*b)^7, c = a, d, e*b, a*a^-1, a^2>";
    assert_eq!(
        automatic(group, "order; d = 1; c*e = a*b; order [c, e]"),
        ["infinite", "yes", "no", "infinite"]
    );
}

#[test]
fn a_finite_group_gets_no_order() {
    let outcome =
        ask(&mut solver(&fibonacci(2, 5), Method::Automatic), "order; x0^11 = 1; x0 = x1", ENOUGH);
    assert_eq!(answers(&outcome), ["unknown", "yes", "no"]);
}

#[test]
fn equalities_agree_with_other_methods() {
    let mut random = Rng::with_seed(18);
    let finite = "group <a, b | a^2, b^3, (a*b)^5>";
    for (group, generators, relator, judge) in [
        (finite, "ab", "(a*b)^5", Method::Cosets),
        (GENUS_2, "abcd", "[a, b]*[c, d]", Method::Magnus),
    ] {
        let mut question = |number: usize| {
            let [u, v, w] = [5, 4, 1 + number % 2].map(|n| random_word(generators, n, &mut random));
            let middle = if number.is_multiple_of(3) { format!("({relator})^{w}") } else { w };
            format!("{u}*{middle}*{v} = {u}*{v}")
        };
        let questions = (0..60).map(&mut question).join("\n");
        let expected = answers(&ask(&mut solver(group, judge), &questions, ENOUGH));
        assert!(["yes", "no"].iter().all(|answer| expected.contains(&answer.to_string())));
        assert_eq!(automatic(group, &questions), expected, "{group}");
    }
}

#[test]
fn a_long_word_is_proved_trivial_in_version_1() {
    // The second power is long enough to get a root.
    for n in [200, 3000] {
        let question = format!("(a*b)^{}*[a, b]^{n} = (a*b^2*a^-1*b)^{n}*(b*a)^-7", 7 * n);
        let outcome = ask(&mut solver(TRIANGLE, Method::Automatic), &question, ENOUGH);
        assert_eq!(answers(&outcome), ["yes"]);
        assert_eq!(outcome.certificate.unwrap()[4], 1);
    }
}

#[test]
fn a_long_word_is_refuted() {
    assert_eq!(automatic(TRIANGLE, "[[a, b]^2000, ([a, b]^(b*a*b))^2000] = 1"), ["no"]);
}

#[test]
fn elements_and_subgroups_of_infinite_order_are_found() {
    let questions = "order [a, b]; order [a, b]^((a*b)^3*b); order <a, a^(b*a*b*a*b^-1)>";
    assert_eq!(automatic(TRIANGLE, questions), ["infinite"; 3]);
    let finite = ask(&mut solver(TRIANGLE, Method::Automatic), "order (a*b)^(b*a*b)", 300_000_000);
    assert_eq!(answers(&finite), ["unknown"]);
}

#[test]
fn coset_automata_refute_membership_and_finite_index() {
    let questions = "index <[a, b]>; a*b in <[a, b]>; [a, b] in <[a, b]^2>; index <a*b>; index <>";
    assert_eq!(automatic(TRIANGLE, questions), ["infinite", "no", "no", "infinite", "infinite"]);
    let questions = "index <a, b, c*d>; c in <a, b, c*d>; [c, d]^50*d in <a, b>";
    assert_eq!(automatic(GENUS_2, questions), ["infinite", "no", "no"]);
    // A member fixes the empty word, and a finite index leaves no loop.
    let questions = "[c, d] in <a, b>; index <a, b, c, d^2, a^d, b^d, c^d>";
    let outcome = ask(&mut solver(GENUS_2, Method::Automatic), questions, 500_000_000);
    assert_eq!(answers(&outcome), ["unknown", "unknown"]);
}

#[test]
fn a_structure_serves_later_questions() {
    let mut knowing = solver(&fibonacci(2, 8), Method::Automatic);
    assert_eq!(answers(&ask(&mut knowing, "order", ENOUGH)), ["infinite"]);
    let (question, ticks) = ("[x0, x2] = 1", 5_000_000);
    assert_eq!(answers(&ask(&mut knowing, question, ticks)), ["no"]);
    let mut fresh = solver(&fibonacci(2, 8), Method::Automatic);
    assert_eq!(answers(&ask(&mut fresh, question, ticks)), ["unknown"]);
}

#[test]
fn the_portfolio_comes_to_a_structure_where_quotients_fail() {
    let group = "group <x, y, z | x^3, y^3, z^3, z*x*z = x*z*x, x*y*x^-1*y^-1 = y*x^-1, (y*z)^3, (y*z^-1)^3>";
    let outcome = ask(&mut solver(group, Method::Auto), "order", 4 * ENOUGH);
    assert_eq!(answers(&outcome), ["infinite"]);
}

#[test]
fn normal_forms_are_those_of_a_convergent_system() {
    let mut random = Rng::with_seed(7);
    let words = (0..40).map(|length| random_word("ab", 1 + length, &mut random)).collect_vec();
    let mut options = CompletionOptions::default();
    options.order = Some(dehn::OrderKind::Shortlex);
    options.precedence = Some("b^-1<a<b".into());
    let group = "group <a, b | a^2, b^3, (a*b)^7, [a, b]^4>";
    let reduce = |options: &CompletionOptions| {
        solver(group, Method::Auto).reduce(&words, options, &Control::new()).unwrap()
    };
    let by_system = reduce(&options);
    options.automatic = true;
    let by_automata = reduce(&options);
    assert!(by_automata.is_automatic && !by_system.is_automatic);
    assert_eq!((by_automata.forms, by_automata.order), (by_system.forms, by_system.order));
}

#[test]
fn reduce_uses_a_structure_where_completion_does_not_end() {
    let scratch = Scratch::new();
    let group = fibonacci(2, 8);
    let arguments =
        ["reduce", "-e", &group, "--json", "-o", "forms.dcert", "--word", "x0*x1*x3", "x4", "x1"];
    let lines = scratch.dehn(&arguments).exits(0).json();
    let forms = lines.iter().map(|line| line["normal_form"].as_str().unwrap()).collect_vec();
    assert_eq!(forms, ["x4", "x4", "x1"]);
    assert_eq!(lines[0]["automatic"], true);
    let checked = scratch.dehn_check(&["--json", "forms.dcert"]).exits(0);
    assert_eq!(checked.answers(), ["yes", "yes", "yes", "no", "no", "no"]);
}

#[test]
fn an_automatic_structure_is_refused_where_it_has_no_meaning() {
    let scratch = Scratch::new();
    for (problem, order, message) in [
        ("monoid <a | a^2 = a>", "shortlex", "only for a group"),
        (TRIANGLE, "recursive", "has the shortlex order"),
    ] {
        let arguments = ["reduce", "-e", problem, "--automatic", "--order", order, "--word", "a"];
        assert!(scratch.dehn(&arguments).exits(2).stderr.contains(message));
    }
}
