//! Theorems whose answers are known. The judge must pass each, and refute the other answers.

use super::refutes;
use crate::plain::expression;
use dehn_check::Answer::{self, Infinite, No, Yes};
use dehn_format::v2::{Argument, Expression, Presentation, Question, Structure};

/// A capital letter is an inverse.
fn word(text: &str) -> Expression {
    let letter = |c: u8| 2 * usize::from(c.to_ascii_lowercase() - b'a') + usize::from(c < b'a');
    expression(&Vec::from_iter(text.bytes().map(letter)))
}

fn list(text: &str) -> Vec<Expression> {
    text.split_whitespace().map(word).collect()
}

/// As in `ab: aa ab=ba`.
fn presentation(text: &str) -> Presentation {
    let (generators, relations) = text.split_once(':').unwrap();
    let relation = |text: &str| match text.split_once('=') {
        Some((left, right)) => (word(left), Some(word(right))),
        None => (word(text), None),
    };
    Presentation {
        generators: generators.chars().map(String::from).collect(),
        relations: relations.split_whitespace().map(relation).collect(),
    }
}

fn number(n: u32) -> Answer {
    Answer::Order(n.into())
}

#[track_caller]
fn settles(structure: Structure, question: Question, truth: Answer, others: &[Answer]) {
    let refuted = |answer| refutes(&structure, &question, answer, &Argument::Solution(Vec::new()));
    assert!(!refuted(&truth), "{truth} is true");
    for other in others {
        assert_eq!(refuted(other), *other != truth, "{other} is false");
    }
}

#[track_caller]
fn counts(text: &str, question: Question, truth: Answer) {
    let others = Vec::from_iter((0..=25).map(number).chain([Infinite]));
    settles(Structure::Group(presentation(text)), question, truth, &others);
}

#[track_caller]
fn decides(text: &str, question: Question, truth: Answer) {
    settles(Structure::Group(presentation(text)), question, truth, &[Yes, No]);
}

const S3: &str = "ab: aa bbb abab";
const A4: &str = "ab: aa bbb ababab";
const Q8: &str = "ab: aa=bb aba=b";
const D4: &str = "ab: aaaa bb abab";
const PLANE: &str = "ab: ab=ba";
const DIHEDRAL: &str = "ab: aa bb";
const MODULAR: &str = "ab: aa bbb";

#[test]
fn indices() {
    counts(A4, Question::Index(list("b")), number(4));
    counts(PLANE, Question::Index(list("aa abbb")), number(6));
    counts(PLANE, Question::Index(list("ab")), Infinite);
    counts(DIHEDRAL, Question::Index(list("ab")), number(2));
    counts("ab:", Question::Index(list("aa b abA")), number(2));
    counts(":", Question::Index(list("")), number(1));
    let modular = Structure::Group(presentation(MODULAR));
    settles(modular, Question::Index(list("a")), Infinite, &[number(3), number(11)]);
}

#[test]
fn orders_of_elements_and_subgroups() {
    counts(Q8, Question::ElementOrder(word("ab")), number(4));
    counts(MODULAR, Question::ElementOrder(word("abA")), number(3));
    counts("ab:", Question::ElementOrder(word("abAB")), Infinite);
    counts("ab:", Question::ElementOrder(word("aA")), number(1));
    counts("a: aaaaaa", Question::ElementOrder(word("aaaa")), number(3));
    counts(A4, Question::SubgroupOrder(list("a baB")), number(4));
    counts("ab: aa ab=ba", Question::SubgroupOrder(list("a")), number(2));
    counts("ab: aa ab=ba", Question::SubgroupOrder(list("a b")), Infinite);
}

#[test]
fn abelian_invariants() {
    let answer = |numbers: &[u32]| Answer::Invariants(numbers.iter().map(|&n| n.into()).collect());
    let others = [&[][..], &[0], &[6], &[2, 3], &[2, 2], &[2, 12, 0], &[4, 6, 0]].map(answer);
    for (text, truth) in [
        (MODULAR, &[6][..]),
        (Q8, &[2, 2]),
        ("ab: aa=bbb", &[0]),
        ("abc: aaaa bbbbbb", &[2, 12, 0]),
        ("ab: aa bbb ababababab", &[]),
    ] {
        let group = Structure::Group(presentation(text));
        settles(group, Question::AbelianInvariants, answer(truth), &others);
    }
}

#[test]
fn conjugacy() {
    for (text, u, v, truth) in [
        (S3, "b", "B", Yes),
        (A4, "b", "B", No),
        (Q8, "aa", "", No),
        ("ab:", "aab", "Babab", Yes),
        ("ab:", "abAB", "baBA", No),
        (DIHEDRAL, "ab", "ba", Yes),
        (DIHEDRAL, "a", "b", No),
        (DIHEDRAL, "abab", "", No),
        ("ab: Aba=bb", "b", "bbbb", Yes),
    ] {
        decides(text, Question::Conjugate(word(u), word(v)), truth);
    }
}

#[test]
fn isomorphism() {
    for (one, other, truth) in [
        (S3, "ab: aa bb ababab", Yes),
        (Q8, D4, No),
        (S3, "a: aa", No),
        ("a: aaaaaa", "ab: aa bbb ab=ba", Yes),
        ("ab: a=bb", "a:", Yes),
        (PLANE, "ab:", No),
        (DIHEDRAL, D4, No),
    ] {
        decides(one, Question::Isomorphic(presentation(other)), truth.clone());
        decides(other, Question::Isomorphic(presentation(one)), truth);
    }
    let trefoil = Structure::Group(presentation("ab: aba=bab"));
    settles(trefoil, Question::Isomorphic(presentation("ab: aa=bbb")), Yes, &[]);
}

#[test]
fn isomorphism_of_a_subgroup() {
    for (group, subgroup, other, truth) in [
        (A4, "a baB", "ab: aa bb ab=ba", Yes),
        (A4, "a baB", "a: aaaa", No),
        ("ab:", "aa b abA", "ab:", No),
    ] {
        decides(group, Question::SubgroupIsomorphic(list(subgroup), presentation(other)), truth);
    }
}

#[test]
fn semigroups() {
    let semigroup = |text| Structure::Semigroup(presentation(text));
    let others = [number(0), number(1), number(2), number(3), Infinite];
    settles(semigroup("a: aaa=a"), Question::Order, number(2), &others);
    settles(semigroup(":"), Question::Order, number(0), &others);
    // S8 forbids this one, because the empty word is no extra element.
    settles(semigroup("a: aa="), Question::Order, number(2), &others);
    settles(semigroup("ab: ab=a"), Question::Equal(word("abb"), word("a")), Yes, &[No]);
    settles(semigroup("ab: ab=a"), Question::Equal(word("ba"), word("b")), No, &[Yes]);
}
