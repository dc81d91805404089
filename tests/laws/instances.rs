//! Whatever is proved for all n is solved again with numbers put in, and must not be refuted.

use super::{BY_INDUCTION, BY_LAWS, answers, options, solve_within};

const TICKS: u64 = 60_000_000;

const STRUCTURES: [&str; 11] = [
    "group <a, b | >",
    "group <a, b | a*b = b*a>",
    "group <a, b | a*b = b*a, a^n>",
    "group <a, b | a^2, b^2>",
    "group <a, b | a^n, b^2, (a*b)^2>",
    "group <a, b | a^3, b^2, (a*b)^2>",
    "group <a, b | a*b*a^-1 = b^2>",
    "group <a, b | a*b*a^-1 = b^-1>",
    "monoid <a, b | a*b = b*a>",
    "monoid <a, b | a*b = 1>",
    "monoid <a, b | a^2 = a, a*b = b>",
];
/// `U` and `V` are words, and `X` and `Y` are exponents. Those with `-` need a group.
const SHAPES: [&str; 11] = [
    "(U)^X*V = V*(U)^X",
    "(U)^X*V = V*(U)^Y",
    "(U)^X*(V)^Y = (V)^Y*(U)^X",
    "(U*V)^X = (U)^X*(V)^Y",
    "(U*V)^X*U = U*(V*U)^Y",
    "(U)^X*(V)^X = 1",
    "(U)^X = (U)^Y",
    "a^X*b^X*U = U",
    "a^X*b*a^-X = b^(2^X)",
    "V*(U)^X*(V)^-1 = (U)^-X",
    "(U)^X*V*(U)^-X = (V)^(2^Y)",
];
const WORDS: [&str; 7] = ["a", "b", "a", "b", "a*b", "b*a", "a^2"];
const EXPONENTS: [&str; 7] = ["n", "n", "n", "m", "(2*n)", "(n+1)", "(n*m)"];

/// The answers with each variable from 0 to 5. The second takes fewer values.
fn answers_at_numbers(structure: &str, question: &str) -> Vec<String> {
    let (kind, rest) = structure.split_once(' ').unwrap();
    let seconds: &[u32] =
        if structure.contains("^m") || question.contains('m') { &[0, 1, 4] } else { &[0] };
    let mut all = Vec::new();
    for (n, m) in (0..=5).flat_map(|n| seconds.iter().map(move |m| (n, m))) {
        let text = format!("{rest}\n{question}").replace(" in ", " IN ");
        let text = text.replace(['n', 'p'], &format!("({n})")).replace('m', &format!("({m})"));
        let text = format!("{kind} {}", text.replace(" IN ", " in "));
        let answer = answers(&solve_within(&text, options(), TICKS)).remove(0);
        assert_ne!(answer, "no", "{structure}: {question} at n = {n}, m = {m}");
        all.push(answer);
    }
    all
}

#[test]
fn the_known_identities_hold_at_small_numbers() {
    for (structure, question) in BY_LAWS.into_iter().chain(BY_INDUCTION) {
        let answers = answers_at_numbers(structure, question);
        assert!(answers.iter().filter(|answer| *answer == "yes").count() >= 3, "{question}");
    }
}

#[test]
fn a_yes_to_a_random_identity_holds_at_small_numbers() {
    let mut random = fastrand::Rng::with_seed(1911);
    let (mut by_laws, mut by_induction, mut failing) = (0, 0, 0);
    for _ in 0..400 {
        let mut pick = |all: &[&'static str]| all[random.usize(..all.len())];
        let (structure, mut question) = (pick(&STRUCTURES), pick(&SHAPES).to_string());
        for (hole, fillings) in [('U', WORDS), ('V', WORDS), ('X', EXPONENTS), ('Y', EXPONENTS)] {
            question = question.replace(hole, pick(&fillings));
        }
        if structure.starts_with("monoid") && question.contains('-') {
            continue;
        }
        let text = format!("{structure}\n{question}");
        let (problem, outcome) =
            (dehn::parse(&text).unwrap(), solve_within(&text, options(), TICKS));
        match &outcome.replies[0].result {
            Ok(_) => {
                assert_eq!(answers(&outcome), ["yes"], "{text}");
                assert!(answers_at_numbers(structure, &question).contains(&"yes".into()), "{text}");
                let laws = outcome.stated(&problem).laws();
                by_laws += usize::from(!laws.is_empty());
                by_induction += usize::from(laws.iter().any(|law| law.variable.is_some()));
            }
            Err(reason) => failing += usize::from(reason.starts_with("it fails for")),
        }
    }
    assert!(
        by_laws >= 40 && by_induction >= 3 && failing >= 100,
        "{by_laws} {by_induction} {failing}"
    );
}
