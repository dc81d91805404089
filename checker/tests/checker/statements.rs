//! Bytes, the lists of questions and proofs, and statements.

use crate::support::*;
use crate::terms::{follows, term, theory};

fn text(structure: &Structure, question: &Question) -> String {
    dehn_check::statement(structure, question, modest()).unwrap_or_else(|error| summary(Err(error)))
}

pub fn small() -> Certificate {
    certificate(&group(1, "a^2"), &equal("a^4", "1"), &by_fact(&[], &[triples(&[("", "2", 1)])], 2))
}

#[test]
fn bytes() {
    let (good, run) = (encode(&small()), |bytes: &[u8]| summary(check(bytes, modest())));
    assert_eq!(run(&good), "yes 2");
    assert_eq!(run(&changed(&good, |bytes| bytes[3] = b'M')), "D1");
    assert_eq!(run(&[]), "D1");
    assert_eq!(run(&changed(&good, |bytes| bytes[4] = 3)), "D2");
    assert_eq!(run(&changed(&good, |bytes| bytes[4] = 2)), "D5");
    assert_eq!(run(&changed(&good, |bytes| bytes[5] = 3)), "D3");
    assert_eq!(run(&changed(&good, |bytes| bytes[8] = 0xff)), "D3");
    for length in 5..good.len() {
        assert_eq!(run(&good[..length]), "D3");
    }
    assert_eq!(run(&[&good[..], &[0]].concat()), "D4");
    assert_eq!(run(&[&good[..6], &[251, 1, 0], &good[7..]].concat()), "D4");
    assert_eq!(run(&[&good[..14], &[0x84, 0], &good[15..]].concat()), "D4");
}

#[test]
fn each_question_is_listed_once() {
    let run = |questions: &[&str], proofs: &[&[u32]]| {
        let proof = |listed: &&[u32]| Proof {
            questions: listed.to_vec(),
            argument: Argument::Facts(
                Derivation::default(),
                listed.iter().map(|n| Conclusion::Equal(n % 2)).collect(),
            ),
        };
        judge(&Certificate {
            structure: group(1, "a"),
            questions: questions.iter().map(|left| equal(left, "1")).collect(),
            proofs: proofs.iter().map(proof).collect(),
            annotations: vec![("answer".into(), "no".into())],
        })
    };
    assert_eq!(run(&["1", "a", "1"], &[&[1, 0], &[2]]), "yes 0, yes 1, yes 0");
    assert_eq!(run(&[], &[]), "P1");
    assert_eq!(run(&["1"], &[]), "P1");
    assert_eq!(run(&["1"], &[&[0], &[]]), "P1");
    assert_eq!(run(&["1", "a"], &[&[0]]), "P1");
    assert_eq!(run(&["1", "a"], &[&[0], &[0]]), "P1");
    assert_eq!(run(&["1", "a"], &[&[0, 1, 1]]), "P1");
    assert_eq!(run(&["1", "a"], &[&[0, 2]]), "P1");
}

#[test]
fn structures_suit_their_questions_and_arguments() {
    assert_eq!(text(&group(1, ""), &follows("")), "P2");
    assert_eq!(text(&theory(""), &Question::Order), "P2");
    assert_eq!(verdict(&theory(""), &follows("a=a"), &by_fact(&[], &[], 0)), "P2");
    let model = Argument::Model(Model { size: 1, tables: vec![] });
    assert_eq!(verdict(&group(1, ""), &Question::Order, &model), "P2");
}

#[test]
fn presentations_are_printed() {
    let structure = group(2, "abA=b^2 (ab)^3");
    let first = "group <a, b | a*b*a^-1 = b^2, (a*b)^3>\n";
    for (question, expected) in [
        (equal("[a,b]a^b", "1"), "[a, b]*a^b = 1"),
        (equal("a(ab)1(ba)", "[ab,a^2]^2"), "a*(a*b)*1*(b*a) = [a*b, a^2]^2"),
        (
            equal("(a^2)^3(a^b)^2", "a^(ab)a^(b^2)a^(b^a)"),
            "(a^2)^3*(a^b)^2 = a^(a*b)*a^(b^2)*a^(b^a)",
        ),
        (equal("(ab)^a1^2", &format!("a^-{HUGE}")), &format!("(a*b)^a*1^2 = a^-{HUGE}")),
        (member("a^2", &["a", "ab"]), "a^2 in <a, a*b>"),
        (member("a", &[]), "a in <>"),
        (Question::Order, "order"),
        (Question::Convergent, "convergent"),
    ] {
        assert_eq!(text(&structure, &question), format!("{first}{expected}"));
    }
    assert_eq!(text(&group(2, ""), &exists(2, "cd", "a")), "group <a, b | >\nexists c, d: c*d = a");
    assert_eq!(text(&monoid(1, "a^0"), &Question::Order), "monoid <a | a^0>\norder");
}

#[test]
fn names_are_plain_and_distinct() {
    let named = |names: &[&str]| {
        let generators = names.iter().map(|name| name.to_string()).collect();
        text(&Structure::Group(Presentation { generators, relations: vec![] }), &Question::Order)
    };
    assert_eq!(named(&["Z", "x_1.9", "αΩ", "inn"]), "group <Z, x_1.9, αΩ, inn | >\norder");
    let keywords = ["group", "monoid", "theory", "order", "exists", "in", "convergent"];
    for name in
        ["", "1", "_a", "a b", "a*b", "a\n", "a\u{1b}", "é", "a\u{202e}"].iter().chain(&keywords)
    {
        assert_eq!(named(&["a", name]), "S1", "{name}");
    }
    assert_eq!(named(&["a", "b", "a"]), "S2");
    let unknown =
        |name: &str| Question::Exists(vec![name.into()], expression("a"), expression("b"));
    assert_eq!(text(&group(1, ""), &unknown("a")), "S2");
    assert_eq!(text(&group(1, ""), &unknown("in")), "S1");
}

#[test]
fn expressions_are_well_formed() {
    let asked = |ops: &[Op]| text(&group(1, ""), &Question::Equal(ops.to_vec(), expression("1")));
    let a = || Op::Letter(0);
    assert_eq!(asked(&[a(), Op::Product(1), Op::Power(int(2))]), "group <a | >\n(a)^2 = 1");
    for ops in [
        &[][..],
        &[a(), a()],
        &[Op::Power(int(1))],
        &[a(), Op::Conjugate],
        &[a(), Op::Commutator],
        &[a(), Op::Product(2)],
        &[Op::Product(u32::MAX)],
    ] {
        assert_eq!(asked(ops), "S3", "{ops:?}");
    }
    assert_eq!(asked(&[Op::Letter(1)]), "X1");
    assert_eq!(text(&group(1, "a=b"), &Question::Order), "X1");
}

#[test]
fn a_monoid_has_no_inverses() {
    for relation in ["A", "a=a^-2", "a^b", "[a,b]"] {
        assert_eq!(text(&monoid(2, relation), &Question::Order), "S4");
    }
    for question in [equal("1", "A"), member("a", &[]), exists(1, "c", "a")] {
        assert_eq!(text(&monoid(2, ""), &question), "S4");
    }
    assert_eq!(text(&group(2, ""), &exists(0, "a", "a")), "S5");
    assert_eq!(text(&group(2, "a"), &exists(1, "c", "a")), "S5");
}

#[test]
fn theories_are_printed() {
    let expected = "cnf(axiom_0, axiom, m(f(X0),m(a,i(b))) = X0).\n\
                    cnf(goal_0, negated_conjecture, a != b).\n\
                    cnf(goal_1, negated_conjecture, X1 != e).";
    assert_eq!(text(&theory("mfAmaib=A"), &follows("a=b B=e")), expected);
    let named = |symbols: &[(&str, u32)], left: &str| {
        let symbols = symbols.iter().map(|(name, arity)| (name.to_string(), *arity)).collect();
        text(&Structure::Theory(symbols, vec![]), &Question::Follows(vec![(term(left), term("A"))]))
    };
    for (name, printed) in
        [("aB_1", "aB_1"), ("X0", "'X0'"), ("a b", "'a b'"), ("'\\α", r"'\'\\α'")]
    {
        assert_eq!(
            named(&[(name, 0)], "a"),
            format!("cnf(goal_0, negated_conjecture, {printed} != X0).")
        );
    }
    assert_eq!(
        named(&[("f", 0), ("f", 3)], "baAa"),
        "cnf(goal_0, negated_conjecture, f(f,X0,f) != X0)."
    );
    assert_eq!(named(&[("f", 0), ("f", 0)], "a"), "S2");
    for name in ["", "a\n", "\u{7f}", "é"] {
        assert_eq!(named(&[(name, 0)], "a"), "S6");
    }
    for left in ["", "aa", "ab", "b", "abaa"] {
        assert_eq!(named(&[("c", 0), ("f", 1)], left), "S7", "{left}");
    }
    assert_eq!(named(&[("f", u32::MAX)], "aaaA"), "S7");
    assert_eq!(named(&[("c", 0)], "b"), "X1");
}

#[test]
fn a_product_of_one_factor_and_an_empty_presentation_are_printed() {
    let single = vec![Op::Letter(0), Op::Product(1)];
    let within = [&single[..], &[Op::Letter(0), Op::Product(2)]].concat();
    assert_eq!(text(&group(1, ""), &Question::Equal(single, within)), "group <a | >\na = (a)*a");
    assert_eq!(text(&group(0, ""), &Question::Order), "group < | >\norder");
    assert_eq!(text(&monoid(0, "1"), &Question::Order), "monoid < | 1>\norder");
}

#[test]
fn the_parts_join_to_the_statement() {
    let (structure, asked) = (theory("a=b"), [follows("a=e"), follows(""), Question::Convergent]);
    let (heading, questions) = dehn_check::statement_parts(&structure, &asked, modest()).unwrap();
    assert_eq!(heading, "cnf(axiom_0, axiom, a = b).\n");
    for (question, part) in asked.iter().zip(questions) {
        assert_eq!(text(&structure, question), format!("{heading}{part}").trim_end());
    }
}
