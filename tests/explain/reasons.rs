//! A no takes the simplest reason, and an isomorphism is told by its two maps.

use super::orders::relations;
use super::permutations::{Action, map, numbers, rows};
use super::words::{Word, word};
use crate::networks::by_hand;
use crate::support::Scratch;
use std::collections::HashMap;

const TREFOIL: &str = "<a, b | a*b*a = b*a*b>";
const SIMPLER: &str = "simpler than the certificate's";

/// The explanation of a proof by this method, and that of the certificate's own proof.
fn explained(group: &str, question: &str, method: &str) -> [String; 2] {
    let scratch = Scratch::new();
    let arguments = ["--ask", question, "--method", method, "--threads", "1", "-o", "p.dcert"];
    scratch.dehn(&[&["solve", "-e", group], &arguments[..]].concat()).exits(0);
    [&["explain", "p.dcert"][..], &["explain", "p.dcert", "--as-certified"]]
        .map(|arguments| scratch.dehn(arguments).exits(0).stdout)
}

/// The value of a word under the homomorphism to a cyclic group that the text gives.
fn sum(text: &str, group: &str) -> impl Fn(&Word) -> i128 + use<> {
    let (_, described) = text.split_once("Send the generators to the integers").unwrap();
    let modulus = described.strip_prefix(" modulo ").map(|rest| numbers(rest)[0] as i128);
    let values: HashMap<String, i128> =
        rows(described, " → ").map(|(x, n)| (x.to_string(), n.parse().unwrap())).collect();
    let sum = move |word: &Word| {
        let sum: i128 = word.iter().map(|(x, n)| values[x] * n).sum();
        modulus.map_or(sum, |modulus| sum.rem_euclid(modulus))
    };
    assert!(relations(group).iter().all(|(left, right)| sum(left) == sum(right)), "{text}");
    sum
}

#[test]
fn the_trefoil_group_is_not_abelian_by_three_points() {
    let [text, own] = explained(TREFOIL, "a*b = b*a", "magnus");
    assert!(own.contains("HNN extension") && text.contains(SIMPLER), "{text}");
    let [kept, own] = explained(TREFOIL, "a*b = b*a", "auto");
    assert_eq!(kept, own);
    for text in [text, kept] {
        let action = Action::read(&text, &relations(TREFOIL));
        assert_eq!(action.points, 3);
        assert_ne!(action.of(&word("a*b")), action.of(&word("b*a")));
        assert!(text.lines().count() <= 10, "{text}");
    }
}

#[test]
fn a_cyclic_quotient_comes_first() {
    for (group, method) in [(TREFOIL, "magnus"), ("<a, b | a^4, b^6, a*b = b*a>", "rewriting")] {
        let [text, _] = explained(group, "a*b^3 = b*a", method);
        let sum = sum(&text, group);
        assert!(sum(&word("a*b^3")) != sum(&word("b*a")) && text.contains(SIMPLER), "{text}");
    }
    let [text, _] = explained(TREFOIL, "a^3 in <a^2, a*b>", "auto");
    let sum = sum(&text, TREFOIL);
    assert_eq!(["a^3", "a^2", "a*b"].map(|u| sum(&word(u)) == 0), [false, true, true]);
}

#[test]
fn a_subgroup_fixes_a_point_that_the_element_moves() {
    let [text, _] = explained(TREFOIL, "b in <a>", "magnus");
    let action = Action::read(&text, &relations(TREFOIL));
    assert_eq!((action.points, action.of(&word("a"))[1]), (3, 1));
    assert_ne!(action.of(&word("b"))[1], 1);
}

#[test]
fn two_classes_have_different_cycles() {
    let group = "<a, b | a^2, b^3, (a*b)^5>";
    let [text, _] = explained(group, "b ~ a", "auto");
    let action = Action::read(&text, &relations(group));
    let (_, shown) = text.split_once("The two elements act as:").unwrap();
    let moved = rows(shown, " → ").map(|(element, cycles)| {
        assert_eq!(action.of(&word(element)), map(cycles, action.points));
        numbers(cycles).len()
    });
    assert_eq!((action.points, moved.collect()), (5, vec![3, 4]));
}

#[test]
fn an_infinite_group_maps_onto_the_integers() {
    let group = "<a, b | a^2 = b^2>";
    let [text, own] = explained(group, "order", "rewriting");
    assert!(own.contains("infinitely many irreducible words"), "{own}");
    assert_eq!(sum(&text, group)(&word("a")).abs(), 1);
}

#[test]
fn groups_are_told_apart_by_few_points() {
    let [text, _] = explained(TREFOIL, "isomorphic <x | >", "auto");
    assert_eq!(Action::read(&text, &relations(TREFOIL)).points, 3);
    // S3 has the trivial homomorphism to itself, three onto a subgroup of order 2, and six others.
    let [text, own] =
        explained("<a, b | a^2, b^3, (a*b)^2>", "isomorphic <x, y | x^2, y^5, (x*y)^2>", "auto");
    assert!(own.contains("the same order"), "{own}");
    assert!(text.replace('\n', " ").contains("gives 10 from G, and 4 from K"), "{text}");
}

#[test]
fn a_trace_has_no_claim_that_only_renames() {
    let [_, own] = explained(TREFOIL, "b in <a>", "magnus");
    assert!(own.matches("Claim (").count() <= 2, "{own}");
    // No finite quotient shows this one.
    let [text, own] = explained("<a, b | a*b^2*a^-1 = b^3>", "[a*b*a^-1, b] = 1", "auto");
    assert!(text == own && text.matches("Claim (").count() <= 3, "{text}");
}

#[test]
fn a_chain_of_isomorphisms_is_told_by_its_composites() {
    let scratch = Scratch::new();
    scratch.write("p.dcert", by_hand::two_isomorphisms());
    let text = scratch.dehn(&["explain", "p.dcert"]).exits(0).stdout;
    let maps: Vec<_> = rows(&text, " → ").collect();
    assert_eq!(maps, [("a", "y*x"), ("b", "x"), ("x", "b"), ("y", "a*b^-1")]);
    assert_eq!(text.matches("Step ").count(), 1, "{text}");

    let other = "isomorphic <x, y | x^4, x^2 = y^2, x^y = x^-1>";
    let [text, own] = explained("<a, b, c | a*b = c, b*c = a, c*a = b>", other, "auto");
    assert!(text.contains("Claim: ") && text.lines().count() < own.lines().count(), "{text}");
}
