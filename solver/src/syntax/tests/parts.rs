//! Questions that stand for several.

use super::*;

/// How the question is echoed, and its parts.
#[track_caller]
fn expanded(group: &str, question: &str) -> (String, Vec<String>) {
    let problem = asking(group, question).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(problem.warnings, [""; 0], "{question}");
    let text = &problem.composites[0].text;
    assert_eq!(super::problem(&format!("{}\n{text}", problem.structure_text())), problem);
    assert_eq!(statements(&problem).len(), problem.composites[0].parts.len());
    (text.clone(), problem.question_texts().collect())
}

const S3: &str = "G = <a, b | a^2, b^a = b^2>\nH = <b>";

#[test]
fn abelian_asks_of_each_pair() {
    for question in ["abelian", "is abelian", "Is G abelian?", "commutative", "IsAbelian(G)"] {
        assert_eq!(expanded("<a, b, c | >", question).1, ["a*b = b*a", "a*c = c*a", "b*c = c*b"]);
    }
    assert_eq!(expanded("semigroup <a, b | >", "commutative").1, ["a*b = b*a"]);
}

#[test]
fn normal_conjugates_by_inverses_too() {
    for question in ["normal <b>", "normal H", "IsNormal(G, H)", "H is normal in G", r"H \unlhd G"]
    {
        let (text, parts) = expanded(S3, question);
        assert_eq!(text, "normal <b>");
        assert_eq!(parts, ["b^a in <b>", "b^(a^-1) in <b>", "b^b in <b>", "b^(b^-1) in <b>"]);
    }
}

#[test]
fn a_map_must_keep_each_relation() {
    for question in [
        "homomorphism a -> a*b, b -> b",
        "endomorphism: b ↦ b, a ↦ ab",
        "homomorphism φ: a → ab, b → b",
        "homomorphism G -> G: a |-> ab,\n b |-> b",
    ] {
        let (text, parts) = expanded(S3, question);
        assert_eq!(text, "homomorphism: a -> a*b, b -> b");
        assert_eq!(parts, ["(a*b)^2 = 1", "b^(a*b) = b^2"]);
    }
    assert_eq!(expanded(S3, "homomorphism a -> 1, b -> b").1, ["1^2 = 1", "b^1 = b^2"]);
    for question in ["onto from <x | x^6>: x -> b", "epimorphism <x | x^6> -> G: x -> b"] {
        let (text, parts) = expanded(S3, question);
        assert_eq!(text, "epimorphism from <x | x^6>: x -> b");
        assert_eq!(parts, ["b^6 = 1", "a in <b>", "b in <b>"]);
    }
}

#[test]
fn a_map_to_another_group_is_asked_of_that_one() {
    for opening in ["onto", "epimorphism to", "homomorphism onto", "epimorphism G ->"] {
        let (text, parts) = expanded(S3, &format!("{opening} <x | x^2>: a -> x, b -> 1"));
        assert_eq!(text, "epimorphism from <a, b | a^2, b^a = b^2>: a -> x, b -> 1");
        assert_eq!(parts, ["x^2 = 1", "1^x = 1^2", "x in <x, 1>"]);
    }
    refuses("<a | >\norder\nhomomorphism to <x | >: a -> x", "3:1: a map to another group");
}

#[test]
fn with_nothing_to_show_there_is_still_a_part() {
    assert_eq!(expanded("<a | a^5>", "abelian").1, ["1 = 1"]);
    assert_eq!(expanded("<a | >", "normal <>").1, ["1 = 1"]);
    assert_eq!(expanded("<a | >", "homomorphism a -> a^2").1, ["1 = 1"]);
    assert_eq!(expanded("group < | >", "epimorphism").1, ["1 = 1"]);
    assert_eq!(expanded("semigroup <a | >", "abelian").1, ["a = a"]);
    assert_eq!(expanded("semigroup < | >", "abelian").1, ["order"]);
}

#[test]
fn generators_may_have_the_names_of_keywords() {
    let group = "group <onto, from, to, normal, abelian | >";
    let map = ": from -> to, to -> from, onto -> onto, normal -> 1, abelian -> 1";
    assert!(expanded(group, &format!("onto{map}")).0.starts_with("epimorphism: onto -> onto"));
    assert!(expanded(group, &format!("homomorphism{}", &map[1..])).0.contains("from -> to"));
    assert_eq!(expanded(group, "normal <normal>").0, "normal <normal>");
    let equation = asking(group, "onto from -> to").unwrap();
    assert!(equation.question_texts().eq(["onto*from = to"]));
    assert!(equation.warnings[0].contains("and not as a map"));
}

#[test]
fn a_doubtful_one_is_refused() {
    let refusals = [
        ("<a, b | >\nhomomorphism a -> b", "the image of `b`"),
        ("<a | >\nhomomorphism a -> a, a -> 1", "two images"),
        ("<a | >\nhomomorphism x -> a", "not a generator of the map's source"),
        ("<a | >\nhomomorphism <x | >: x -> a", "write `from` or `to`"),
        ("<a | >\nhomomorphism a -> a^n", "2:1: with a symbolic exponent"),
        ("<a | >\nautomorphism a -> a", "not one-to-one"),
        ("<a | a^n>\nabelian", "with a symbolic exponent"),
        ("monoid <a | >\nnormal <a>", "only of a group"),
        ("monoid <a | >\nhomomorphism a -> a", "only of a group"),
        ("<a, b | a^2> abelian", "two readings"),
        ("<x_1, ..., x_500 | >\nabelian", "over 100000 parts"),
    ];
    refusals.iter().for_each(|(text, cause)| refuses(text, cause));
    warns("<a, b | a^2> abelian", "group <a, b | a^2>", "not as a relation");
}
