//! Semigroups, the questions of version 2, and what a network stores.

use super::support::*;
use crate::binary::run_on;
use crate::support::{StringOrder, System, path};

fn text(structure: &Structure, question: &Question) -> String {
    dehn_check::v2::statement(structure, question, modest())
        .unwrap_or_else(|error| summary(Err(error)))
}

fn semigroup(generators: u8, relations: &str) -> Structure {
    Structure::Semigroup(presentation(generators, relations))
}

fn named(names: &[&str], relations: &str) -> Presentation {
    let generators = names.iter().map(|name| name.to_string()).collect();
    Presentation { generators, ..presentation(0, relations) }
}

fn verdict(structure: Structure, question: Question, argument: impl Into<v2::Argument>) -> String {
    judge(&Certificate::new(structure, vec![question], vec![Proof::new(vec![0], argument.into())]))
}

fn new_questions() -> [(Question, &'static str); 14] {
    [
        (index("a b^2"), "index <a, b^2>"),
        (index(""), "index <>"),
        (order("ab"), "order a*b"),
        (size("a b"), "order <a, b>"),
        (size("a"), "order <a>"),
        (Question::AbelianInvariants, "abelian invariants"),
        (conjugate("ab", "ba"), "a*b ~ b*a"),
        (Question::Isomorphic(named(&["x", "y"], "a^2 b^3")), "isomorphic <x, y | x^2, y^3>"),
        (Question::Isomorphic(presentation(3, "c=A")), "isomorphic <a, b, c | c = a^-1>"),
        (Question::Isomorphic(presentation(0, "")), "isomorphic < | >"),
        (
            Question::SubgroupIsomorphic(list("a^2 b"), named(&["x", "y"], "[a,b]")),
            "<a^2, b> isomorphic <x, y | [x, y]>",
        ),
        (Question::SubgroupIsomorphic(vec![], presentation(0, "")), "<> isomorphic < | >"),
        (Question::OrderAtLeast(int(60)), "order >= 60"),
        (Question::OrderAtLeast(big(HUGE)), "order >= 1267650600228229401496703205376"),
    ]
}

#[test]
fn the_new_questions_are_printed_for_a_group_alone() {
    let group = Structure::Group(presentation(2, "a^2"));
    let others = [
        Structure::Monoid(presentation(2, "")),
        semigroup(2, ""),
        Structure::Theory(vec![], vec![]),
    ];
    for (question, line) in new_questions() {
        assert_eq!(text(&group, &question), format!("group <a, b | a^2>\n{line}"));
        let parts =
            dehn_check::v2::statement_parts(&group, std::slice::from_ref(&question), modest());
        assert_eq!(parts.unwrap(), ("group <a, b | a^2>\n".into(), vec![line.into()]));
        for other in &others {
            assert_eq!(text(other, &question), "S9");
        }
        assert_eq!(verdict(group.clone(), question, Argument::Action(shifts(0, &[0, 1]))), "P2");
    }
}

#[test]
fn the_parts_of_the_new_questions_are_checked() {
    let asked = |question| text(&Structure::Group(presentation(2, "")), &question);
    for question in [index("c"), order("c"), size("a c"), conjugate("c", "a"), conjugate("a", "c")]
    {
        assert_eq!(asked(question), "X1");
    }
    assert_eq!(asked(Question::ElementOrder(vec![])), "S3");
    assert_eq!(asked(Question::Isomorphic(presentation(1, "b"))), "X1");
    assert_eq!(asked(Question::Isomorphic(named(&["order"], ""))), "S1");
    assert_eq!(asked(Question::Isomorphic(named(&["x", "x"], ""))), "S2");
    let part = |subgroup, other| asked(Question::SubgroupIsomorphic(list(subgroup), other));
    assert_eq!([part("c", presentation(3, "")), part("a", presentation(1, "b"))], ["X1"; 2]);
    assert_eq!([part("a", named(&["in"], "")), part("a", named(&["x", "x"], ""))], ["S1", "S2"]);
    assert_eq!(asked(Question::SubgroupIsomorphic(vec![vec![]], presentation(0, ""))), "S3");
    let unreserved = named(&["index", "semigroup", "abelian", "invariants", "isomorphic"], "");
    assert!(asked(Question::Isomorphic(unreserved)).ends_with("isomorphic | >"));
}

#[test]
fn a_semigroup_has_no_identity() {
    let statement = text(&semigroup(1, "a^3=a"), &equal("aa", "a^4"));
    assert_eq!(statement, "semigroup <a | a^3 = a>\na*a = a^4");
    for relation in ["a^2", "a=1", "1=a", "a^0=a", "a1=a", "a=(aa^0)^2"] {
        assert_eq!(text(&semigroup(1, relation), &Question::Order), "S8", "{relation}");
        let monoid = Structure::Monoid(presentation(1, relation));
        assert!(text(&monoid, &Question::Order).starts_with("monoid"));
    }
    assert_eq!(text(&semigroup(1, ""), &equal("a", "1")), "S8");
    assert_eq!(text(&semigroup(1, ""), &equal("a^0", "a")), "S8");
    assert_eq!(text(&semigroup(1, "a=A"), &Question::Order), "S4");
    assert_eq!(text(&semigroup(1, ""), &member("a", "a")), "S4");
}

#[test]
fn a_semigroup_takes_the_arguments_of_a_monoid() {
    let system = |ranks: &[u32], rules: &[(Vec<u32>, Vec<u32>)]| {
        let facts = Some((Derivation::default(), (1..=rules.len() as u32).collect()));
        let (ranks, rules) = (ranks.to_vec(), rules.to_vec());
        Argument::Rewriting(System { order: StringOrder::Shortlex, ranks, rules, facts })
    };
    let cubic = || semigroup(1, "a^3=a");
    let rules = || system(&[0], &[(vec![0; 3], vec![0])]);
    assert_eq!(verdict(cubic(), Question::Order, rules()), "2");
    assert_eq!(verdict(Structure::Monoid(presentation(1, "a^3=a")), Question::Order, rules()), "3");
    assert_eq!(verdict(cubic(), Question::Convergent, rules()), "yes");
    assert_eq!(verdict(cubic(), equal("a", "aa"), rules()), "no");
    assert_eq!(verdict(cubic(), equal("aaa", "a"), by_fact(&[], &[], 1)), "yes 1");
    assert_eq!(verdict(semigroup(0, ""), Question::Order, system(&[], &[])), "0");
    assert_eq!(verdict(semigroup(1, ""), Question::Order, system(&[0], &[])), "infinite");
}

#[test]
fn a_network_is_about_a_group() {
    let good = net(0, "").certificate(vec![(Question::Order, Finding::Bounds)]);
    assert_eq!(judge(&good), "1");
    for structure in [Structure::Monoid(presentation(0, "")), semigroup(0, "")] {
        assert_eq!(judge(&changed(&good, |good| good.structure = structure)), "P2");
    }
    let twice = changed(&good, |good| {
        good.questions.push(Question::Order);
        good.proofs[0].questions.push(1);
    });
    assert_eq!(judge(&twice), "P3");
    assert_eq!(summary(check(&changed(&encode(&good), |bytes| bytes[4] = 1), modest())), "D3");
}

#[test]
fn what_nothing_cites_is_checked_too() {
    let with = |change: &dyn Fn(&mut Net)| changed(&net(2, "a^2").group(1, ""), change).verdict();
    assert_eq!(with(&|net| net.network.groups.push(named(&["in"], ""))), "S1");
    assert_eq!(with(&|net| net.network.groups.push(named(&["x", "x"], ""))), "S2");
    assert_eq!(with(&|net| net.network.groups.push(presentation(1, "b"))), "X1");
    assert_eq!(with(&|net| net.network.lists.push((0, list("b")))), "yes");
    assert_eq!(with(&|net| net.network.lists.push((1, list("b^0")))), "X1");
    assert_eq!(with(&|net| net.network.lists.push((2, list("")))), "X1");
    assert_eq!(with(&|net| net.network.lists.push((0, vec![vec![Op::Conjugate]]))), "S3");

    let acting = |group, action: Action| {
        with(&|net| {
            net.network.representations.push((group, Representation::Action(action.clone())))
        })
    };
    assert_eq!(acting(0, shifts(2, &[1, 1])), "yes");
    assert_eq!(acting(1, shifts(3, &[1])), "yes");
    assert_eq!(acting(2, shifts(3, &[1])), "X1");
    assert_eq!(acting(0, shifts(-2, &[1, 1])), "A1");
    assert_eq!(acting(0, permutations(&[[0, 1], [0, 0]])), "A2");
    assert_eq!(acting(0, shifts(3, &[1, 1])), "A3");
    assert_eq!(acting(1, changed(&shifts(3, &[1]), |action| action.witness = word("b"))), "X1");

    let scalars = |modulus, a| {
        let matrices = Representation::Matrices(matrices(1, modulus, &[&[a], &[a], &[1], &[1]]));
        with(&|net| _ = net.represent(matrices.clone()))
    };
    assert_eq!([scalars(0, -1), scalars(-1, -1), scalars(0, 2)], ["yes", "L1", "L2"]);
    let unipotent = matrices(2, 0, &[&[1, 1, 0, 1], &[1, -1, 0, 1]]);
    assert_eq!(net(1, "a^2").matrix_trace(unipotent, "a").verdict(), "L3");
}

#[test]
fn a_rejection_says_where() {
    let bad = net(1, "").group(1, "").group(1, "b");
    let bytes = encode(&bad.certificate(vec![(Question::Order, Finding::Bounds)]));
    let error = check(&bytes, modest()).unwrap_err().to_string();
    assert!(error.starts_with("proof 0, group 2, relation 0: "), "{error}");
}

#[test]
fn the_program_prints_the_new_answers() {
    let shown = net(3, "a^2 b^6").diagonal(&[]).enumerate("a b c", "b c ab^a ac^a aca b^a", true);
    let shown = shown.orbit(shifts(0, &[0, 0, 1]), 0, "c", "");
    let bytes = encode(&shown.certificate(vec![
        (Question::AbelianInvariants, Finding::Invariants),
        (index("b c ab^a ac^a aca b^a"), Finding::Bounds),
        (order("c"), Finding::Bounds),
    ]));
    let (status, plain, errors) = run_on(&bytes, &[]);
    assert_eq!((status, &*errors), (0, ""));
    assert!(plain.starts_with("group <a, b, c | a^2, b^6>\nabelian invariants\nanswer: 2 6 0\n\n"));
    let (_, lines, _) = run_on(&bytes, &["--json"]);
    let objects =
        lines.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let answers: Vec<_> = objects.map(|object| object["answer"].clone()).collect();
    assert_eq!(answers, ["2 6 0", "1", "infinite"]);
    assert!(!plain.contains("area") && !lines.contains("area"));
}

#[test]
fn names_in_the_new_statements_get_a_warning_if_they_look_alike() {
    let warnings = |certificate| check(&encode(&certificate), modest()).unwrap()[0].warnings();
    let other = named(&["α"], "");
    let mut isomorphic = net(1, "").homomorphism(0, 1, &["a"]).homomorphism(1, 0, &["a"]);
    isomorphic.network.groups.push(other.clone());
    let claim = (Question::Isomorphic(other), Finding::Isomorphic { group: 1 });
    assert_eq!(warnings(isomorphic.isomorphism(0, 1).certificate(vec![claim])).len(), 1);

    let structure = Structure::Semigroup(named(&["o", "ο"], ""));
    let proof = Proof::new(vec![0], by_fact(&[], &[path("a", &[])], 1).into());
    assert_eq!(warnings(Certificate::new(structure, vec![equal("a", "a")], vec![proof])).len(), 1);
}
