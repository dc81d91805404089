//! Nilpotent quotients, and the orders of finite nilpotent groups.

use crate::support::outcome_within as outcome;
use dehn::{Cause, Method};
use fastrand::Rng;
use itertools::Itertools;

const HEISENBERG: &str = "group <a, b | [[a, b], a], [[a, b], b]>";
/// More than any of these needs, so that a search which does not end fails the test.
const ENOUGH: u64 = 20_000_000_000;

fn answers(group: &str, questions: &str, method: Method) -> Vec<String> {
    // Where the answer is a number, the composed searches go on looking for it with this method too.
    let ticks = if method == Method::Nilpotent { 200_000_000 } else { ENOUGH };
    outcome(group, questions, method, ticks).replies.iter().map(|reply| reply.answer()).collect()
}

fn left_normed(letters: &str) -> String {
    letters.chars().map(String::from).reduce(|left, right| format!("[{left}, {right}]")).unwrap()
}

fn random_word(generators: &[&str], random: &mut Rng) -> String {
    let syllable = |_| {
        let generator = generators[random.usize(..generators.len())];
        format!("{generator}^{}", random.i32(-4..=4))
    };
    format!("({})", (0..3).map(syllable).join("*"))
}

/// The relators that bound the class of a group on a and b.
fn of_class(class: usize) -> String {
    let tails = (1..class).map(|_| ['a', 'b']).multi_cartesian_product();
    tails.map(|tail| left_normed(&format!("ba{}", String::from_iter(tail)))).join(", ")
}

#[test]
fn the_free_nilpotent_groups_have_the_ranks_of_witts_formula() {
    for (class, letters) in [(2, 3), (3, 5), (4, 8), (5, 14)] {
        let group = format!("group <a, b | {}>", of_class(class));
        let question = format!("[{}, a*b] = 1", left_normed(&"babba"[..class]));
        let reply = outcome(&group, &question, Method::Nilpotent, ENOUGH).replies.remove(0);
        assert_eq!(reply.cause(), Some(Cause::GaveUp));
        let reason = reply.result.unwrap_err();
        assert!(reason.contains(&format!("class {class}, {letters} letters")), "{reason}");
    }
}

#[test]
fn a_deep_commutator_is_refuted_without_a_head_start() {
    let group = format!("group <a, b | {}, {}>", left_normed("baa"), left_normed("babbbbbbbbbbb"));
    let question = format!("{} = 1", left_normed("babbbbbbb"));
    let outcome = outcome(&group, &question, Method::Auto, 100_000_000);
    assert_eq!(outcome.replies[0].answer(), "no");
    assert_eq!(outcome.replies[0].method, Method::Nilpotent);
    // The whole quotient of class 9 takes several times as much.
    assert!(outcome.certificate.unwrap().len() < 1500);
}

#[test]
fn a_shallow_commutator_keeps_its_certificate_of_version_1() {
    let outcome = outcome(HEISENBERG, "[a, b]^3 = 1", Method::Auto, ENOUGH);
    assert_eq!(outcome.replies[0].answer(), "no");
    assert_eq!(outcome.certificate.unwrap()[4], 1);
}

#[test]
fn torsion_of_any_prime_is_found() {
    for order in [2, 12, 1_000_003] {
        let group = format!("group <a, b | [[a, b], a]^{order}, [[a, b], b]>");
        let question = format!("[[a, b], a]^{} = 1", order / 2);
        assert_eq!(answers(&group, &question, Method::Nilpotent), ["no"]);
    }
}

#[test]
fn huge_exponents_are_taken_modulo_primes() {
    let questions = "[a^(10^30), b^(10^30)] = [a, b]^(10^60 + 1)\n[a^(210^40), b] = 1";
    assert_eq!(answers(HEISENBERG, questions, Method::Nilpotent), ["no", "no"]);
    let group = "group <a, b | a^(11^50), b^(11^50)>";
    assert_eq!(answers(group, "[[a, b], a]^11 = 1", Method::Nilpotent), ["no"]);
}

#[test]
fn infinite_orders_and_indices_are_told_from_finite_ones() {
    let group = "group <a, b, c | [a, b] = c^6, [a, c], [b, c]>";
    let questions = "order c\norder <1, [a, b]>\nindex <a, c>\norder\nindex <a^2, b^3>";
    let found = answers(group, questions, Method::Nilpotent);
    assert_eq!(found, ["infinite", "infinite", "infinite", "infinite", "unknown"]);
    let torsion = format!("{}, [a, b]^5>", HEISENBERG.trim_end_matches('>'));
    assert_eq!(answers(&torsion, "order [a, b]", Method::Nilpotent), ["unknown"]);
}

#[test]
fn membership_in_the_heisenberg_group_is_refuted_just_where_it_fails() {
    let questions = (1..=12).map(|n| format!("[a, b]^{n}*a^2 in <a^2, b^-3>")).join("\n");
    let expected = (1..=12).map(|n| if n % 6 == 0 { "unknown" } else { "no" }).collect_vec();
    assert_eq!(answers(HEISENBERG, &questions, Method::Nilpotent), expected);
}

#[test]
fn every_no_of_coset_enumeration_is_found_in_a_finite_nilpotent_group() {
    let random = &mut Rng::with_seed(1);
    for (m, n) in [(4, 4), (9, 3), (6, 2)] {
        let group = format!("group <a, b | a^{m}, b^{n}, {}>", of_class(3));
        let mut word = || random_word(&["a", "b", "[a, b]"], random);
        let pair = |_| {
            let [u, v, w] = [word(), word(), word()];
            format!("[{u}, {v}]^2 = 1\n[{u}, {v}] in <{w}, {u}>")
        };
        let questions = (0..12).map(pair).join("\n");
        let expected = answers(&group, &questions, Method::Cosets);
        assert!(expected.contains(&"yes".into()) && expected.contains(&"no".into()));
        let expected = expected.iter().map(|answer| answer.replace("yes", "unknown")).collect_vec();
        assert_eq!(answers(&group, &questions, Method::Nilpotent), expected, "{group}");
    }
}

#[test]
fn the_order_of_a_nilpotent_group_far_beyond_enumeration() {
    // The five basic commutators each have the generators' order, as that is prime to 6.
    let group = format!("group <a, b | a^25, (b*a)^25, {}>", of_class(3));
    assert_eq!(answers(&group, "order", Method::Auto), [25u64.pow(5).to_string()]);
}

#[test]
fn the_order_of_the_burnside_group_of_exponent_3_and_rank_4() {
    let orders = (1..=4).flat_map(|length| "abcd".chars().permutations(length));
    let cyclic = orders.filter(|w| w.iter().all(|x| *x >= w[0]) && w.get(1) <= w.last());
    let signed = cyclic.flat_map(|word| {
        word.into_iter().map(|x| [format!("{x}"), format!("{x}^-1")]).multi_cartesian_product()
    });
    let cubes = signed.map(|word| format!("({})^3", word.join("*"))).join(", ");
    let group = format!("group <a, b, c, d | {cubes}>");
    assert_eq!(answers(&group, "order", Method::Auto), [3u64.pow(14).to_string()]);
}
