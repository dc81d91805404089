//! SmallCancellation: near misses of Y8 to Y10, a comparison with brute force, and its costs.

use super::costs::{checking, repeated};
use super::support::*;
use crate::support::{core, inverted, random_word, reduced};
use fastrand::Rng;
use std::collections::BTreeSet;

/// Of genus 2. Its pieces are its letters, which are an eighth of it.
const SURFACE: &str = "abABcdCD";

impl Net {
    pub fn small_cancellation(self, a: &str, powers: bool) -> Net {
        self.infer([a], |[a]| Inference::SmallCancellation { a, powers })
    }
}

fn verdict(relators: &str, u: &str, powers: bool) -> String {
    net(26, relators).small_cancellation(u, powers).verdict()
}

/// The verdict on the relators alone, which do not have z.
fn sixth(relators: &str) -> String {
    verdict(relators, "z", false)
}

#[test]
fn a_dehn_reduced_word_is_not_1() {
    let shown = |powers| net(4, SURFACE).small_cancellation("[a,b]", powers);
    assert_eq!(shown(false).ask(member("[a,b]", "")), "no");
    assert_eq!(shown(false).ask(order("[a,b]")), "N3");
    assert_eq!(shown(true).ask(order("[a,b]")), "infinite");
    assert_eq!(shown(true).ask(order("a")), "N3");
    assert_eq!(net(1, "a^2").small_cancellation("a", false).at_most("a", 2).ask(order("a")), "2");
    assert_eq!(net(1, "").small_cancellation("a", true).ask(order("a")), "infinite");
}

#[test]
fn the_list_has_one_word_that_is_not_empty() {
    assert_eq!([verdict("", "a b", false), verdict("", "", false)], ["N2", "N2"]);
    for powers in [false, true] {
        assert_eq!([verdict("", "1", powers), verdict(SURFACE, "abBA", powers)], ["Y9", "Y9"]);
    }
    let missing = |[]: [u32; 0]| Inference::SmallCancellation { a: 0, powers: false };
    assert_eq!(net(1, "").infer([], missing).verdict(), "X1");
}

#[test]
fn each_group_has_its_own_relators() {
    let shown = net(2, "").group(2, "[a,b]").group(2, "aa").small_cancellation("aa", false);
    assert_eq!(shown.clone().within(1).small_cancellation("a", false).verdict(), "Y8");
    assert_eq!(shown.clone().within(2).small_cancellation("aa", false).verdict(), "Y10");
    assert_eq!(shown.within(2).small_cancellation("b", true).ask(order("b")), "N3");
}

#[test]
fn a_piece_is_less_than_a_sixth_of_each_relator_that_has_it() {
    assert_eq!(sixth("abcdefg ahijklm"), "yes");
    assert_eq!(sixth("abcdef ahijklm"), "Y8");
    assert_eq!(sixth("abcdefg ahijkl"), "Y8");
    assert_eq!(sixth("abcdefg hijAkl"), "Y8");
    // The piece ab runs over the end of the first.
    assert_eq!(sixth("bcdefghijklma nopqrabstuvwx"), "yes");
    assert_eq!(sixth("bcdefghijkla nopqrabstuvwx"), "Y8");
    // A relator shares pieces with itself, and with its inverse.
    assert_eq!([sixth("abcadef"), sixth("abcade")], ["yes", "Y8"]);
    assert_eq!([sixth("abcAdef"), sixth("abcAde")], ["yes", "Y8"]);
    assert_eq!(sixth("abc=FEDa^-1"), "yes");
    assert_eq!(sixth("abc=EDa^-1"), "Y8");
}

#[test]
fn equal_strings_share_no_piece() {
    for relators in
        ["a", "a^5", "(ab)^2", "(aab)^3", "(aba)^3", "ab ab", "abc CBA", "abc bca (abc)^d"]
    {
        assert_eq!(sixth(relators), "yes", "{relators}");
    }
    assert_eq!(sixth(&format!("{SURFACE} {SURFACE} cdCD=baBA")), "yes");
    assert_eq!(sixth("(aab)^2"), "Y8");
    assert_eq!(sixth("abc abd"), "Y8");
}

#[test]
fn an_empty_core_adds_nothing() {
    assert_eq!(verdict(&format!("1 aA {SURFACE} b=b"), "abAB", true), "yes");
    assert_eq!(verdict("1", "a", true), "yes");
}

#[test]
fn a_relator_that_starts_another_is_a_piece() {
    // Otherwise a would not be 1 in the first, nor ab in the second.
    assert_eq!(verdict("a^20 a^21", "a", false), "Y8");
    assert_eq!(verdict("(ab)^21 (ab)^20", "ab", false), "Y8");
    assert_eq!([sixth("a abcdefgh"), sixth("abcdefgh a")], ["Y8", "Y8"]);
}

#[test]
fn exactly_half_of_a_relator_is_allowed() {
    for (u, expected) in [("abAB", "yes"), ("abABc", "Y10"), ("zCDabAz", "Y10"), ("DCbaB", "Y10")] {
        assert_eq!(verdict(SURFACE, u, false), expected, "{u}");
    }
    assert_eq!(verdict(SURFACE, "abAzZBc", false), "Y10");
    assert_eq!(["a^3", "a^4", "a^-4"].map(|u| verdict("a^7", u, false)), ["yes", "Y10", "Y10"]);
    assert_eq!(["a^3", "a^4"].map(|u| verdict("a^6", u, false)), ["yes", "Y10"]);
    assert_eq!(verdict("a", "bAb", false), "Y10");
    // What comes before does not hide it, even if that ends another relator.
    for before in ["a", "A", "g", "G"] {
        let after = |part| verdict("abcdefg hijklmn", &format!("{before}{part}"), false);
        assert_eq!([after("hij"), after("hijk")], ["yes", "Y10"]);
    }
    // Each relator has its own half.
    assert_eq!(["c^10", "bab"].map(|u| verdict("(ab)^2 c^20", u, false)), ["yes", "Y10"]);
}

#[test]
fn every_power_of_the_core_is_dehn_reduced() {
    let both = |relators, u| [false, true].map(|powers| verdict(relators, u, powers));
    assert_eq!(both(SURFACE, "ABczab"), ["yes", "Y10"]);
    assert_eq!(both(SURFACE, "ABzab"), ["yes", "yes"]);
    // Only the first letter of these is in the first copy.
    assert_eq!(both(SURFACE, "bABcza"), ["yes", "Y10"]);
    assert_eq!(both("(ab)^50", "ab"), ["yes", "Y10"]);
    assert_eq!(both("a^50", "Bab"), ["yes", "Y10"]);
    assert_eq!(both("a^7", "aabaa"), ["yes", "Y10"]);
    // The conjugator does not count.
    assert_eq!(both("a^7", "b^(a^5)"), ["Y10", "yes"]);
}

fn naive(relators: &[String], u: &str, powers: bool) -> &'static str {
    let cores = relators.iter().map(|relator| core(relator)).flat_map(|k| [inverted(&k), k]);
    let rotations = |k: String| (0..k.len()).map(move |n| [&k[n..], &k[..n]].concat());
    let all = BTreeSet::from_iter(cores.flat_map(rotations));
    let shared =
        |r: &String| all.iter().any(|s| s != r && s.starts_with(&r[..r.len().div_ceil(6)]));
    let word = if powers { core(u).repeat(40) } else { reduced(u) };
    if all.iter().any(shared) {
        "Y8"
    } else if word.is_empty() {
        "Y9"
    } else if all.iter().any(|r| word.contains(&r[..=r.len() / 2])) {
        "Y10"
    } else {
        "yes"
    }
}

#[test]
fn pieces_and_halves_are_those_found_by_brute_force() {
    let mut rng = Rng::with_seed(6);
    let mut verdicts = Vec::new();
    for _ in 0..3000 {
        let alphabet = &"aAbBcCdDeEfFgGhHiIjJkKlL"[..2 * rng.usize(2..=12)];
        let mut relators = Vec::<String>::new();
        for _ in 0..rng.usize(1..=3) {
            let root = random_word(&mut rng, alphabet, 20);
            relators.push(match (rng.u8(..6), relators.last()) {
                (0, Some(last)) => inverted(&root) + &inverted(last) + &root,
                (1 | 2, _) => root[..root.len() / 3].repeat(rng.usize(2..9)),
                _ => root,
            });
        }
        // The word is made of parts of the relators, up to a little over half.
        let mut u = random_word(&mut rng, alphabet, 1);
        for _ in 0..rng.usize(..4) {
            let k = core(rng.choice(&relators).unwrap());
            let start = rng.usize(..=k.len());
            let part = &k.repeat(3)[start..][..rng.usize(..=(k.len() * 2).div_ceil(3))];
            u += &if rng.bool() { inverted(part) } else { part.into() };
        }
        let (text, powers) =
            (String::from_iter(relators.iter().map(|r| format!("({r}) "))), rng.bool());
        let expected = naive(&relators, &u, powers);
        assert_eq!(verdict(&text, &format!("({u})"), powers), expected, "{text} {u} {powers}");
        verdicts.push(expected);
    }
    for expected in ["Y8", "Y9", "Y10", "yes"] {
        assert!(
            verdicts.iter().filter(|verdict| **verdict == expected).count() > 100,
            "{expected}"
        );
    }
}

fn within(shown: &Net, work: u64) -> String {
    summary(check(&encode(&checking(shown)), changed(&modest(), |limits| limits.work = work)))
}

#[test]
fn long_relators_and_words_cost_little_for_each_letter() {
    let mut rng = Rng::with_seed(7);
    let random = String::from_iter((0..10_000).map(|_| rng.char('a'..='b')));
    for relators in [&*random, "(ab)^5000", "a^10000", &"(ab)^50 ".repeat(100)] {
        let shown = net(3, relators).small_cancellation("abc", true);
        assert_eq!(within(&shown, 1000 * 10_000), "yes");
    }
    let nearly = net(3, "(ab)^5000").small_cancellation("((ab)^2500c)^20", true);
    assert_eq!(within(&nearly, 150 * 100_000), "yes");
}

#[test]
fn the_relators_are_read_once_and_each_word_is_charged() {
    let often =
        |u, powers| repeated(net(3, "(ab)^1000").small_cancellation(u, powers), 1000).verdict();
    assert_eq!([often("abc", false), often("c^1000", false)], ["yes", "work"]);
    assert_eq!(often("abc", true), "work");
}

#[test]
fn a_huge_power_of_a_letter_is_cheap_in_a_word_and_is_refused_in_a_relator() {
    let huge = format!("a^{HUGE}");
    assert_eq!([verdict(SURFACE, &huge, true), verdict("a^9", &huge, false)], ["yes", "Y10"]);
    assert_eq!(verdict(&huge, "b", false), "memory");
}

/// It would take at least 100 MB.
#[cfg(target_os = "linux")]
pub fn swelling() -> Certificate {
    checking(&net(2, "a^1000000").small_cancellation("b", false))
}
