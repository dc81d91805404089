//! Todd–Coxeter for monoids and semigroups.

use dehn::{Cause, Control, Limits, Method, Options, Outcome, Solver};
use dehn_format::v2::Argument;
use fastrand::Rng;
use std::collections::HashMap;

/// The 256 maps of four points. The letter t takes 2 to 1.
const MAPS: &str = "monoid <a, b, c, t | a^2 = 1, b^2 = 1, c^2 = 1, (a*b)^3 = 1, (b*c)^3 = 1,
    a*c = c*a, t*c = c*t, a*t = t, t*a*b*a*t*a*b*a = t, (b*t)^2 = t*b*t, (t*b)^2 = t*b*t,
    (t*b*a*c*b)^2 = (b*a*c*b*t)^2>";
/// East's presentation of the 115975 partitions of five and five points.
const PARTITIONS: &str = "monoid <a, b, c, d | b^5 = 1, (a*b)^4 = 1, a^2 = 1, (b^2*a*b^3*a)^2 = 1,
    c^2 = c, c*d*c = c, a*b*c*b^4*a = c, b*a*b^4*c*b*a*b^4 = c, d^2 = d, d*c*d = d, d*a = d,
    a*d = d, b^2*a*b^3*d*b^2*a*b^3 = d, b^4*a*b*a*b^4*d*b*a*b^4*a*b = d, (a*c)^2 = c*a*c,
    (c*a)^2 = c*a*c, d*b*d*b^4 = b*d*b^4*d, d*b^2*d*b^3 = b^2*d*b^3*d, d*b^2*c*b^3 = b^2*c*b^3*d>";
/// Walker's third example, whose table grows far beyond its size before it collapses.
const WALKER: &str = "semigroup <a, b | a^16 = a, b^16 = b, a*b^2 = b*a^2>";

fn solver(text: &str, method: Method) -> Solver {
    let mut options = Options::default();
    options.threads = 1;
    options.method = method;
    options.polish = false;
    options.timeout = std::time::Duration::MAX;
    Solver::new(dehn::parse(text).unwrap(), options)
}

fn within(solver: &mut Solver, ticks: u64) -> Outcome {
    let outcome = solver.solve(&Control::new().with_work(ticks));
    assert_eq!(outcome.faults, Vec::<String>::new());
    outcome
}

fn enumerate(text: &str) -> Outcome {
    within(&mut solver(text, Method::Cosets), 20_000_000_000)
}

fn answers(outcome: &Outcome) -> Vec<String> {
    outcome.replies.iter().map(|reply| reply.answer().to_string()).collect()
}

/// The arguments of a certificate that the checker accepts from its bytes alone.
fn arguments(outcome: &Outcome) -> Vec<Argument> {
    let bytes = outcome.certificate.as_ref().unwrap();
    dehn::check(bytes, Limits::default()).unwrap();
    dehn_format::v2::decode(bytes).unwrap().proofs.into_iter().map(|p| p.argument).collect()
}

fn version(outcome: &Outcome) -> u8 {
    outcome.certificate.as_ref().unwrap()[4]
}

fn spell(word: &[usize]) -> String {
    let letters: Vec<&str> = word.iter().map(|letter| ["a", "b", "c"][*letter]).collect();
    if word.is_empty() { "1".to_string() } else { letters.join("*") }
}

fn random_word(random: &mut Rng, letters: usize, longest: usize) -> Vec<usize> {
    (0..random.usize(..=longest)).map(|_| random.usize(..letters)).collect()
}

#[test]
fn orders_are_those_that_are_known() {
    for (structure, order) in [
        (MAPS, "256"),
        (PARTITIONS, "115975"),
        (WALKER, "20490"),
        ("monoid < | >", "1"),
        ("semigroup < | >", "0"),
        ("monoid <a, b | a = 1, 1 = b, a = a>", "1"),
        ("monoid <a, b | a*b = 1, b^3 = b>", "2"),
        // Its table is whole after one node, and to scan every other would take too long.
        ("semigroup <a | a^200000 = a^3>", "199999"),
    ] {
        let outcome = enumerate(&format!("{structure}\norder"));
        assert_eq!(answers(&outcome), [order], "{structure}");
        assert!(matches!(arguments(&outcome)[..], [Argument::CayleyGraph(_)]));
    }
}

#[test]
fn monoids_of_random_maps_are_found_again() {
    let mut random = Rng::with_seed(1);
    for _ in 0..30 {
        let points = random.usize(2..=4);
        let maps: [Vec<usize>; 3] =
            std::array::from_fn(|_| (0..points).map(|_| random.usize(..points)).collect());
        let value = |word: &[usize]| -> Vec<usize> {
            (0..points).map(|point| word.iter().fold(point, |p, x| maps[*x][p])).collect()
        };
        let mut words = vec![Vec::new()];
        let mut known = HashMap::from([(value(&[]), Vec::new())]);
        let mut relations = Vec::new();
        for place in 0.. {
            let Some(shorter) = words.get(place).cloned() else { break };
            for word in (0..3).map(|letter| [&shorter[..], &[letter]].concat()) {
                let least = known.entry(value(&word)).or_insert(word.clone());
                if *least == word {
                    words.push(word);
                } else if words.contains(&word[1..].to_vec()) {
                    relations.push(format!("{} = {}", spell(least), spell(&word)));
                }
            }
        }
        let mut text = format!("monoid <a, b, c | {}>\norder", relations.join(", "));
        let mut expected = vec![words.len().to_string()];
        for question in 0..24 {
            let u = random_word(&mut random, 3, 12);
            let other = random_word(&mut random, 3, 12);
            let v = if question % 3 == 0 { &known[&value(&u)] } else { &other };
            text += &format!("\n{} = {}", spell(&u), spell(v));
            expected.push(if value(&u) == value(v) { "yes" } else { "no" }.to_string());
        }
        assert_eq!(answers(&enumerate(&text)), expected, "{text}");
    }
}

#[test]
fn presentations_that_collapse_get_the_answers_of_completion() {
    let mut random = Rng::with_seed(2);
    let mut compared = 0;
    for _ in 0..60 {
        let powers = [random.usize(2..6), random.usize(..2), random.usize(2..7), random.usize(..2)];
        let [k, l, m, n] = powers;
        let mut equation = |longest| {
            let [u, v] = [(); 2].map(|()| spell(&random_word(&mut random, 2, longest)));
            format!("{u} = {v}")
        };
        let structure = format!(
            "monoid <a, b | a^{k} = a^{l}, b^{m} = b^{n}, {}, {}>",
            equation(7),
            equation(9)
        );
        let questions: Vec<String> = (0..8).map(|_| equation(10)).collect();
        let text = format!("{structure}\n{}", questions.join("\n"));
        let mut completion = solver(&format!("{text}\norder"), Method::Rewriting);
        let expected = answers(&within(&mut completion, 20_000_000));
        if expected[8].parse::<u32>().is_ok() {
            assert_eq!(answers(&enumerate(&format!("{text}\norder"))), expected, "{text}");
            assert_eq!(version(&enumerate(&text)), 1, "{text}");
            compared += 1;
        }
    }
    assert!(compared >= 30, "{compared}");
}

#[test]
fn a_no_is_a_small_action_and_a_yes_has_an_area() {
    let outcome = enumerate(&format!("{MAPS}\nt*b*c = t*c*b\n(a*b*c)^50*t = (c*b*a)^2*t^3"));
    assert_eq!(answers(&outcome), ["no", "yes"]);
    assert_eq!(version(&outcome), 1);
    assert!(outcome.replies[1].result.as_ref().unwrap().area.is_some());
    let points = arguments(&outcome).into_iter().find_map(|argument| match argument {
        Argument::Action(action) => Some(action.points),
        _ => None,
    });
    assert!(points.unwrap() <= 16, "{points:?}");
}

#[test]
fn a_yes_needs_no_finished_table() {
    // The group of the (2, 3, 7) triangle is infinite.
    let triangle = "monoid <a, b | a^2 = 1, b^3 = 1, (a*b)^7 = 1>\n(b*a)^3 = (a*b^2)^4";
    let outcome = enumerate(triangle);
    assert_eq!((answers(&outcome), version(&outcome)), (vec!["yes".to_string()], 1));
}

#[test]
fn powers_may_be_huge() {
    let outcome = enumerate(&format!("{MAPS}\n(a*b*c)^(10^30) = 1\n(a*b*c)^(10^30 + 1) = 1"));
    assert_eq!(answers(&outcome), ["yes", "no"]);
    // A relation that is too long to scan may follow from the others, or not.
    let with =
        |power: &str| enumerate(&format!("monoid <a | a^7 = a^2, a^({power}) = a^5>\norder"));
    assert_eq!(answers(&with("10^30")), ["7"]);
    assert_eq!(with("10^30 + 1").replies[0].cause(), Some(Cause::GaveUp));
}

#[test]
fn it_gives_up_on_a_monoid_that_is_visibly_infinite() {
    for relations in [
        "a*b*a = b*a*b, a^2 = b^2",
        "a^2 = b^3, a*b = b*a, a^4 = b^6",
        "a^2 = a, a*b*a = b*a, b*a*b = a",
        "a^2 = 1",
    ] {
        let mut solver = solver(&format!("monoid <a, b | {relations}>\norder"), Method::Cosets);
        let outcome = within(&mut solver, 1_000_000);
        assert_eq!(outcome.replies[0].cause(), Some(Cause::GaveUp), "{relations}");
    }
}

#[test]
fn a_table_stops_at_the_memory_limit() {
    let mut solver = solver("monoid <a, b | a^2 = 1, b^3 = 1, (a*b)^7 = 1>\norder", Method::Cosets);
    solver.options_mut().memory = 4 << 20;
    assert_eq!(within(&mut solver, 20_000_000_000).replies[0].cause(), Some(Cause::Memory));
}

#[test]
fn a_finished_table_answers_later_questions() {
    let mut solver = solver(&format!("{WALKER}\norder"), Method::Cosets);
    assert_eq!(answers(&within(&mut solver, 20_000_000_000)), ["20490"]);
    // That is far too little to enumerate it again.
    let little = Control::new().with_work(60_000_000);
    assert_eq!(answers(&solver.ask("order\na*b = b*a", &little).unwrap()), ["20490", "no"]);
}

#[test]
fn a_monoid_that_completes_quickly_keeps_its_certificate_of_version_1() {
    let outcome = within(&mut solver(&format!("{MAPS}\norder"), Method::Auto), 20_000_000_000);
    assert_eq!((answers(&outcome), version(&outcome)), (vec!["256".to_string()], 1));
}
