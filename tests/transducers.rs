//! Actions by prefix replacements and Mealy automata.

use crate::support::{answers_within, outcome_within};
use dehn::{Cause, Method};
use fastrand::Rng;
use itertools::Itertools;

const METHOD: Method = Method::Transducers;
const ENOUGH: u64 = 2_000_000_000;
const F: &str = "group <a, b | [a*b^-1, b^a], [a*b^-1, b^(a^2)]>";

/// A word in that term of the derived series, which is not 1 in F.
fn derived(depth: u32) -> [String; 2] {
    let next = |[u, v]: [String; 2], _| [format!("[{u}, {v}]"), format!("[({u})^a, {v}]")];
    (0..depth).fold(["[a, b]", "[a^2, b]"].map(String::from), next)
}

/// Whether a word in x₀, x₁ and their inverses moves a number. They act on the line, the first as
/// a translation, and the second with slope ½ between 0 and 2.
fn moves_a_number(word: &[i32]) -> bool {
    let step = |x: f64, letter: &i32| match letter {
        1 | -1 => x - f64::from(*letter),
        2 => x - (x / 2.0).clamp(0.0, 1.0),
        _ => x + x.clamp(0.0, 1.0),
    };
    let mut numbers = (-4000..4000).map(|n| f64::from(n) / 256.0);
    numbers.any(|x| word.iter().rev().fold(x, step) != x)
}

#[test]
fn a_commutator_is_refuted_just_where_it_moves_a_number() {
    let random = &mut Rng::with_seed(1);
    let inverse = |word: &[i32]| word.iter().rev().map(|letter| -letter).collect_vec();
    let mut conjugate = |word: &[i32]| {
        let by = (0..3).map(|_| random.choice([1, -1, 2, -2]).unwrap()).collect_vec();
        [&inverse(&by), word, &by].concat()
    };
    let commutator = |_| {
        let [u, v] = [conjugate(&[1, -2]), conjugate(&[2])];
        [inverse(&u), inverse(&v), u, v].concat()
    };
    let words = (0..40).map(commutator).collect_vec();
    let spell =
        |word: &Vec<i32>| word.iter().map(|x| ["B", "A", "", "a", "b"][(x + 2) as usize]).join("");
    let questions = words.iter().map(|word| format!("{} = 1", spell(word))).join("\n");
    let expected = words.iter().map(|word| if moves_a_number(word) { "no" } else { "unknown" });
    let expected = expected.collect_vec();
    assert!(expected.contains(&"no") && expected.contains(&"unknown"));
    assert_eq!(answers_within(F, &questions, METHOD, 100_000_000), expected);
}

#[test]
fn each_kind_of_question_shares_one_small_action() {
    let questions = "[[a, b], [a^2, b]] = 1\nb in <a*b^-1, b^a>\norder [a, b]\norder <1, [a, b]>\n\
                     index <a*b^-1, b^a>";
    let outcome = outcome_within(F, questions, METHOD, ENOUGH);
    let found = outcome.replies.iter().map(|reply| reply.answer()).collect_vec();
    assert_eq!(found, ["no", "no", "infinite", "infinite", "infinite"]);
    assert!(outcome.certificate.unwrap().len() < 20_000);
}

#[test]
fn other_presentations_of_f_are_found() {
    let [word, _] = derived(2);
    for group in [
        "<b, a | [a*b^-1, b^a], [a*b^-1, b^(a^2)]>",
        "<a, b | [b*a^-1, a^b], [b*a^-1, a^(b^2)]>",
        "<a, b | [A*b, B^A], [A*b, B^(A^2)]>",
        "<a, b | [a*B*a, (A*b)^a], [a*B*a, (A*b)^(a^2)]>",
        "<a, b, c | c = b^a, [a*B, c], [a*B, c^a]>",
        "<a, b, c, d, e | b^a = c, c^a = d, c^b = d, d^a = e, d^b = e>",
    ] {
        let found = answers_within(group, &format!("{word} = 1\norder {word}"), METHOD, ENOUGH);
        assert_eq!(found, ["no", "infinite"], "{group}");
    }
}

#[test]
fn words_deep_in_the_derived_series_are_refuted() {
    let questions = derived(4).map(|word| format!("{word} = 1")).join("\n");
    assert_eq!(answers_within(F, &questions, METHOD, ENOUGH), ["no", "no"]);
}

#[test]
fn thompsons_t_and_browns_f3_are_found() {
    let t =
        "<a, b | a^4, b^3, (b*a)^5, [b*a*b, a^2*b*a*b*a^2], [b*a*b, a^2*b^2*a^2*b*a*b*a^2*b*a^2]>";
    let found = answers_within(t, "order\na^2 = 1\nindex <b*a*b>\norder a", METHOD, ENOUGH);
    assert_eq!(found, ["infinite", "no", "infinite", "unknown"]);
    let f3 = "<a, b, c | c^a = c^b, b^(a^2) = b^(a*b), b^(a^2) = b^(a*c), c^(a^2) = c^(a*b), \
              c^(a^2) = c^(a*c), b^(a^3) = b^(a^2*c)>";
    let found = answers_within(f3, "[[a, b], [a, c]] = 1\norder [b, c]", METHOD, ENOUGH);
    assert_eq!(found, ["no", "infinite"]);
}

#[test]
fn a_mealy_automaton_gives_a_certificate_of_version_1() {
    // The adding machine, and multiplication by 3.
    let questions = "[a, b]^32 = 1\na^64 in <b>";
    let outcome = outcome_within("<a, b | a^b = a^3>", questions, METHOD, ENOUGH);
    assert!(outcome.replies.iter().all(|reply| reply.answer() == "no"));
    assert_eq!(outcome.certificate.unwrap()[4], 1);
}

#[test]
fn the_search_ends_soon_where_it_is_hopeless() {
    let higman = "<a, b, c, d | a^b = a^2, b^c = b^2, c^d = c^2, d^a = d^2>";
    let finite = "<a, b | a^2, b^3, (a*b)^7, [a, b]^4>";
    for (group, ticks) in [(higman, 1_000_000), (finite, 25_000_000)] {
        let reply = outcome_within(group, "order", METHOD, ticks).replies.remove(0);
        assert_eq!(reply.cause(), Some(Cause::GaveUp), "{group}");
    }
}

#[test]
fn what_a_quotient_refutes_stays_in_version_1() {
    let outcome = outcome_within(F, "a*b = b", Method::Auto, ENOUGH);
    assert_eq!(outcome.certificate.unwrap()[4], 1);
}
