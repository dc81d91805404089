//! Groups with the small cancellation condition C′(1/6).

use crate::support::{answers_within, outcome_within};
use dehn::{Cause, Method};
use fastrand::Rng;
use itertools::Itertools;

const METHOD: Method = Method::SmallCancellation;
/// More than any of these needs, unless it says otherwise.
const ENOUGH: u64 = 500_000_000;

/// A capital letter is an inverse.
fn inverse(word: &str) -> String {
    word.bytes().rev().map(|letter| char::from(letter ^ 32)).collect()
}

/// It is cyclically reduced.
fn random_word(rank: u8, length: usize, random: &mut Rng) -> String {
    let mut word = Vec::new();
    while word.len() < length {
        let letter = (b'a' + random.u8(..rank)) ^ (32 * random.u8(..2));
        let first = word.first().filter(|_| word.len() + 1 == length);
        if first.into_iter().chain(word.last()).all(|other| *other != letter ^ 32) {
            word.push(letter);
        }
    }
    String::from_utf8(word).unwrap()
}

/// By the definition.
fn is_small(relators: &[String]) -> bool {
    let sides = relators.iter().flat_map(|relator| [relator.clone(), inverse(relator)]);
    let rotations =
        sides.flat_map(|it| (0..it.len()).map(move |at| [&it[at..], &it[..at]].concat()));
    rotations.sorted().dedup().tuple_windows().all(|(u, v)| {
        let piece = u.bytes().zip(v.bytes()).take_while(|(x, y)| x == y).count();
        6 * piece < u.len().min(v.len())
    })
}

fn small_relators(rank: u8, lengths: &[usize], random: &mut Rng) -> Vec<String> {
    let relators = || lengths.iter().map(|length| random_word(rank, *length, random)).collect_vec();
    std::iter::repeat_with(relators).find(|relators| is_small(relators)).unwrap()
}

fn group(rank: u8, relators: &[String]) -> String {
    let generators = (b'a'..b'a' + rank).map(char::from).join(", ");
    format!("group <{generators} | {}>", relators.join(", "))
}

/// Puts rotations of the relators at random places of the word, and so into each other.
fn padded(word: &str, relators: &[String], count: usize, random: &mut Rng) -> String {
    let mut word = word.to_string();
    for _ in 0..count {
        let relator = &relators[random.usize(..relators.len())];
        let relator = if random.bool() { inverse(relator) } else { relator.clone() };
        let (front, back) = relator.split_at(random.usize(..relator.len()));
        word.insert_str(random.usize(..=word.len()), &[back, front].concat());
    }
    word
}

/// A true equality, a false one, and two infinite orders.
fn assert_decided(group: &str, rank: u8, relators: &[String], random: &mut Rng) {
    let [short, long] = [3, 30].map(|length| random_word(rank, length, random));
    let [u, v] = [(); 2].map(|()| padded(&long, relators, 6, random));
    let conjugate = format!("{u}{short}{}", inverse(&v));
    let questions = format!("{u} = {v}\n{u} = {v}{short}\norder {conjugate}\norder");
    let found = answers_within(group, &questions, METHOD, ENOUGH);
    assert_eq!(found, ["yes", "no", "infinite", "infinite"], "{group}\n{questions}");
}

#[test]
fn just_the_presentations_that_meet_the_definition_are_taken() {
    let random = &mut Rng::with_seed(1);
    let mut small = 0;
    for _ in 0..80 {
        let relators = (0..2).map(|_| random_word(4, random.usize(22..32), random)).collect_vec();
        let group = group(4, &relators);
        if is_small(&relators) {
            assert_decided(&group, 4, &relators, random);
            small += 1;
        } else {
            assert_eq!(answers_within(&group, "a = b", METHOD, ENOUGH), ["unknown"], "{group}");
        }
    }
    assert!((15..65).contains(&small), "{small}");
}

#[test]
fn a_piece_of_just_a_sixth_is_too_long() {
    let answer = |group| answers_within(group, "a*b = b*a", METHOD, ENOUGH).remove(0);
    assert_eq!(answer("<a, b | a^7, b^7, (a*b)^4>"), "no");
    assert_eq!(answer("<a, b | a^6, b^7, (a*b)^4>"), "unknown");
    assert_eq!(answer("<a, b | a^7, b^7, (a*b)^3>"), "unknown");
    assert_eq!(answer("<a, b | a^7, A^7, b*a^7*B, b^7, 1, (b*a)^4, (a*b)^4>"), "no");
}

#[test]
fn other_groups_and_huge_powers_take_no_time() {
    for group in
        ["<a, b | a^2, b^3, (a*b)^7>", "<a, b | a^(10^30), b^5>", "<a, b | a^99999, [a, b]>"]
    {
        let reply = outcome_within(group, "order", METHOD, 1_000_000).replies.remove(0);
        assert!(matches!(reply.cause(), Some(Cause::Inapplicable | Cause::GaveUp)), "{group}");
    }
    let questions = "(a*b)^(10^30) = 1\n(a*b)^5000 = 1\n(a^4*b^3*a^3)^5000 = 1";
    let found = answers_within("<a, b | a^7, b^3>", questions, METHOD, ENOUGH);
    assert_eq!(found, ["unknown", "no", "yes"]);
}

#[test]
fn long_words_take_linear_work_however_long_the_relators() {
    let random = &mut Rng::with_seed(2);
    for length in [80, 2500] {
        let relators = small_relators(2, &[length; 2], random);
        let word = random_word(2, 50, random);
        let long = padded(&word, &relators, 100_000 / length, random);
        let questions = format!("{long} = {word}\n{long} = {word}a");
        assert_eq!(
            answers_within(&group(2, &relators), &questions, METHOD, 60_000_000),
            ["yes", "no"]
        );
    }
}

#[test]
fn torsion_is_not_taken_for_an_infinite_order() {
    let orders = |group, elements: &[&str]| {
        let questions = elements.iter().map(|element| format!("order {element}")).join("\n");
        answers_within(group, &questions, METHOD, ENOUGH)
    };
    let found =
        orders("<a, b | a^2, b^3>", &["", "a", "b^(a*b)", "a^2", "a*b", "<a, a^b>", "<b, b^2>"]);
    assert_eq!(found, ["infinite", "2", "3", "1", "infinite", "infinite", "unknown"]);
    assert_eq!(orders("<a | a^7>", &["", "a^12"]), ["unknown", "7"]);
    let group = "<a, b | a^7, b^7, (a*b)^12>";
    let found = orders(group, &["", "(b*a)^10", "a^8*b^-6", "(a*b)^6", "a*b^-1"]);
    assert_eq!(found, ["infinite", "6", "12", "2", "infinite"]);
}

#[test]
fn every_part_of_a_relator_has_infinite_order() {
    let random = &mut Rng::with_seed(3);
    for _ in 0..4 {
        let relators = small_relators(4, &[31, 32], random);
        let parts = relators.iter().flat_map(|it| (1..it.len()).map(|end| &it[..end]));
        let questions = parts.map(|part| format!("order {part}")).join("\n");
        let outcome = outcome_within(&group(4, &relators), &questions, METHOD, ENOUGH);
        assert!(outcome.replies.iter().all(|reply| reply.answer() == "infinite"), "{relators:?}");
        let certificate = dehn_format::v2::decode(&outcome.certificate.unwrap()).unwrap();
        // Each attempt of the strategy hands in one network.
        assert!(certificate.proofs.len() <= 3);
    }
}

#[test]
fn abbreviations_are_undone() {
    let random = &mut Rng::with_seed(4);
    for (rank, lengths) in [(2, &[90, 100][..]), (3, &[50; 3]), (10, &[19; 4])] {
        let relators = small_relators(rank, lengths, random);
        let mut disguised = relators.clone();
        for (letter, length) in [(b'a' + rank, 3), (b'b' + rank, 2)] {
            let (letter, body) =
                (char::from(letter).to_string(), disguised[0][..length].to_string());
            disguised.iter_mut().for_each(|relator| *relator = relator.replace(&body, &letter));
            disguised.push(format!("{letter} = {body}"));
        }
        assert_decided(&group(rank + 2, &disguised), rank, &relators, random);
    }
}

#[test]
fn a_relator_is_freed_of_a_conjugate_of_another() {
    let random = &mut Rng::with_seed(5);
    for _ in 0..5 {
        let relators = small_relators(3, &[49, 50, 55], random);
        let mut disguised = relators.clone();
        disguised[0] += &format!("*({})^({})", relators[2], random_word(3, 7, random));
        disguised.push(padded("", &relators[1..], 3, random));
        assert_decided(&group(3, &disguised), 3, &relators, random);
    }
}

#[test]
fn a_network_comes_after_the_brief_attempts_and_no_later() {
    let relators = small_relators(2, &[120; 3], &mut Rng::with_seed(6));
    let version_and_method = |group: &str, question: &str| {
        let outcome = outcome_within(group, question, Method::Auto, 150_000_000);
        (outcome.certificate.unwrap()[4], outcome.replies[0].method)
    };
    assert_eq!(version_and_method(&group(2, &relators), "[[a, b], [a, b^2]] = 1"), (2, METHOD));
    assert_eq!(version_and_method(&group(2, &relators), &format!("{} = 1", relators[0])).0, 1);
    assert_eq!(version_and_method("<a, b | a^7, b^7, (a*b)^4>", "[a, b] = 1").0, 1);
    assert_eq!(version_and_method("<a, b | a^2, b^3>", "order").0, 1);
}
