//! Networks, the questions that they answer, and semigroups, in each verb that takes a certificate.

#[path = "networks/audits.rs"]
mod audits;
#[path = "networks/automata.rs"]
pub mod automata;
#[path = "networks/by_hand.rs"]
pub mod by_hand;
#[path = "networks/large.rs"]
mod large;

use crate::support::Scratch;
use dehn::{Control, Error, ExplanationFormat as Format, Options, Witness};
use dehn_format::v2::{Argument, Network, decode};

fn solved(problem: &str) -> Vec<u8> {
    let mut options = Options::default();
    options.threads = 1;
    let outcome = dehn::solve(&dehn::parse(problem).unwrap(), &options);
    assert!(outcome.replies.iter().all(|reply| reply.result.is_ok()), "{problem}");
    outcome.certificate.unwrap()
}

/// The certificate's own proofs.
pub fn export(bytes: &[u8], format: Format, question: Option<usize>) -> Result<String, Error> {
    let mut options = Options::default();
    options.polish = false;
    dehn::explain(bytes, format, question, &options, &Control::new()).map(|e| e.text)
}

/// The text on one line, with single spaces.
fn prose(bytes: &[u8], question: Option<usize>) -> String {
    let text = export(bytes, Format::Text, question).unwrap();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn says(bytes: &[u8], phrases: &[&str]) {
    let text = prose(bytes, None);
    phrases.iter().for_each(|phrase| assert!(text.contains(phrase), "{phrase}\n{text}"));
    assert!(!text.contains("not shown"), "{text}");
}

fn network(bytes: &[u8]) -> Network {
    let Argument::Network(network) = decode(bytes).unwrap().proofs.remove(0).argument else {
        panic!("not a network")
    };
    network
}

fn shrunk(bytes: &[u8], control: &Control) -> Vec<u8> {
    let shrunk = dehn::shrink_with(bytes, &Options::default(), control).unwrap();
    assert!(shrunk.unfinished.is_none(), "{:?}", shrunk.unfinished);
    let theorems = dehn::check(bytes, Default::default()).unwrap();
    assert_eq!(shrunk.certificate.theorems(), theorems);
    shrunk.certificate.into_parts().0
}

#[test]
fn each_rule_is_told_with_its_number() {
    says(
        &by_hand::element_order(),
        &[
            "Step 1: a^6 = 1.",
            "Step 2: the order of a is at most 6. That is because a^6 = 1 (step 1).",
            "The orbit of point 1 under a has size 6.",
            "Answer: the order of a is 6 (steps 2 and 3).",
        ],
    );
    says(
        &by_hand::lagrange(),
        &[
            "the index of <a> is 2.",
            "the table closes with 2 rows",
            "It is no smaller divisor, because a ≠ 1",
            "Lagrange's theorem gives [G : 1] = [G : <a>] · [<a> : 1]",
            "Answer: the order of the group is 6",
        ],
    );
    says(
        &by_hand::subgroup_onto_integers(),
        &["a → (1,2) reading 1, 1", "takes a*b to t^-1", "A free group has no torsion"],
    );
    says(&by_hand::two_isomorphisms(), &["G and K are isomorphic", "Together they give"]);
    says(&by_hand::fewer_homomorphisms(), &["gives 18 from G, and 36 from K."]);
    says(&by_hand::shear(), &["b → (1, 1; 0, 1)", "b^2 → (1, 2; 0, 1)", "roots of unity"]);
}

#[test]
fn the_prose_ends_with_the_answer() {
    let s3 = "<a, b | a^2, b^3, (a*b)^2>";
    let cases = [
        ("index <a>", "the index of <a> is 3"),
        ("order a*b", "the order of a*b is 2"),
        ("order <b, b^2>", "the order of <b, b^2> is 3"),
        ("abelian invariants", "the abelianisation is Z/2, so the invariants are 2"),
        ("b ~ b^2", "b and b^2 are conjugate"),
        ("a ~ b", "a and b are not conjugate"),
        ("isomorphic <x | x^6>", "the group is not isomorphic to <x | x^6>"),
        ("isomorphic <x, y | x^2, y^2, (x*y)^3>", "the group is isomorphic to <x, y |"),
    ];
    for (question, answer) in cases {
        let bytes = solved(&format!("{s3}\n{question}"));
        says(&bytes, &[&format!("Answer: {answer}")]);
        assert!(export(&bytes, Format::Latex, None).unwrap().is_ascii());
        shrunk(&bytes, &Control::new());
    }
}

#[test]
fn one_question_gets_only_its_own_steps() {
    let bytes = by_hand::two_questions();
    says(&bytes, &["Step 1: a^6 = 1", "Answer: a^6 is in <> (step 1)", "because a^6 = 1 (step 1)"]);
    assert!(!prose(&bytes, Some(1)).contains("Step 2"));
    assert!(prose(&bytes, Some(2)).contains("Step 1: a^6 = 1"));
}

#[test]
fn a_long_network_gets_a_summary() {
    let text = prose(&by_hand::doublings(200), None);
    assert!(text.contains("too large to read") && text.contains("Answer:"), "{text}");
}

#[test]
fn shrinking_drops_what_no_finding_needs() {
    let Network { groups, maps, representations, lists, inferences, .. } =
        network(&shrunk(&by_hand::element_order(), &Control::new()));
    let sizes = [groups.len(), maps.len(), representations.len(), lists.len(), inferences.len()];
    assert_eq!(sizes, [0, 0, 1, 3, 4]);
    assert_eq!(network(&shrunk(&by_hand::two_isomorphisms(), &Control::new())).groups.len(), 2);
    for bytes in by_hand::all() {
        assert!(shrunk(&bytes, &Control::new()).len() <= bytes.len());
    }
}

#[test]
fn shrinking_that_is_cut_short_keeps_the_theorems() {
    for bytes in by_hand::all() {
        for ticks in (8..22).map(|power| 1 << power) {
            let control = Control::new().with_work(ticks);
            let Ok(result) = dehn::shrink_with(&bytes, &Options::default(), &control) else {
                continue;
            };
            assert!(result.unfinished.is_none_or(|why| why.cause == dehn::Cause::Work));
        }
    }
}

#[test]
fn isomorphisms_are_composed_along_their_chain() {
    let certified =
        dehn::Certified::check(by_hand::two_isomorphisms(), &Options::default(), &Control::new());
    let Some(Some(Witness::Isomorphism(maps))) = certified.unwrap().witnesses().next() else {
        panic!("no isomorphism")
    };
    assert_eq!(maps.forth.to_string(), "a = y*x, b = x");
    assert_eq!(maps.back.to_string(), "x = b, y = a*b^-1");
}

#[test]
fn the_witnesses_of_a_solve_hold() {
    let group = "<a, b | a^2, b^3, (a*b)^2>";
    let problem =
        format!("{group}\na*b ~ a\nisomorphic <x, y | x^2, y^2, (x*y)^3>\nabelian invariants");
    let scratch = Scratch::new();
    let lines = scratch.dehn(&["solve", "-e", &problem, "--json"]).exits(0).json();
    let word = |value: &serde_json::Value| format!("({})", value.as_str().unwrap());
    let [x, y] = ["x", "y"].map(|name| word(&lines[1]["maps"]["back"][name]));
    let returned = word(&lines[1]["maps"]["forth"]["b"]).replace('x', &x).replace('y', &y);
    let claims = format!("{group}\n(a*b)^{} = a\n{returned} = b", word(&lines[0]["conjugator"]));
    assert_eq!(scratch.dehn(&["solve", "-e", &claims, "--json"]).answers(), ["yes", "yes"]);
    assert!(lines[2].get("maps").is_none() && lines[2].get("conjugator").is_none());

    let plain = scratch.dehn(&["solve", "-e", &problem]).exits(0).stdout;
    assert!(plain.contains("\n  conjugator: ") && plain.contains("\n  forth: a -> "), "{plain}");

    scratch.write("in.jsonl", serde_json::json!({ "problem": problem }).to_string());
    scratch.dehn(&["batch", "in.jsonl", "-o", "out"]).exits(0);
    let line: serde_json::Value =
        serde_json::from_slice(&scratch.read("out/results.jsonl")).unwrap();
    assert!(line["witnesses"][0]["conjugator"].is_string(), "{line}");
    assert!(
        line["witnesses"][1]["maps"]["back"]["y"].is_string() && line["witnesses"][2].is_null()
    );
}

#[test]
fn abelian_invariants_are_numbers() {
    let problem = dehn::parse("<a, b, c | a^4, b^6>\nabelian invariants\na = b").unwrap();
    let replies = dehn::solve(&problem, &Options::default()).replies;
    assert_eq!(replies[0].abelian_invariants().unwrap(), [2u8, 12, 0].map(Into::into));
    assert_eq!(replies[1].abelian_invariants(), None);
}

#[test]
fn json_has_every_integer_as_a_string() {
    let dump = |bytes: &[u8]| export(bytes, Format::Json, None).unwrap();
    assert!(dump(&by_hand::element_order()).contains(r#"{"Power":{"a":0,"exponent":"6"}}"#));
    let huge = format!("\"1{}\"", "0".repeat(30));
    assert!(dump(&solved("<a | a^(10^30)>\nindex <a^(10^30)>")).matches(&huge).count() >= 3);
    assert!(dump(&solved("semigroup <a | a^3 = a>\norder")).contains(r#"{"Power":"3"}"#));
    for bytes in by_hand::all() {
        serde_json::from_str::<serde_json::Value>(&dump(&bytes)).unwrap();
    }
}

#[test]
fn the_other_formats_export_what_they_can_or_refuse() {
    let refusal = |bytes: &[u8], format| match export(bytes, format, None) {
        Err(Error::Unsuitable(reason)) => reason,
        other => panic!("{format:?}: {other:?}"),
    };
    let semigroup = solved("semigroup <a | a^3 = a>\na^5 = a");
    let mixed = solved("<a, b | a^2, b^3, (a*b)^2>\nindex <a>\na^4 = 1");
    for format in [Format::Coq, Format::Lean, Format::Kernel, Format::Gap, Format::Svg] {
        assert!(refusal(&by_hand::lagrange(), format).contains("there is none here"));
        assert!(refusal(&by_hand::two_questions(), format).contains("a network proves"));
        let reason = refusal(&semigroup, format);
        assert!(reason.contains("semigroups") || reason.contains("in a group"), "{reason}");
        export(&mixed, format, None).unwrap();
    }
    assert!(export(&mixed, Format::Coq, None).unwrap().contains("Question 1 is left out"));
    refusal(&mixed, Format::Tstp);
}

#[test]
fn a_semigroup_has_no_identity_in_the_prose() {
    let bytes = solved("semigroup <a | a^3 = a>\norder\na^5 = a\na^2 = a");
    says(&bytes, &["In the semigroup", "The number of nonempty irreducible words is 2."]);
    assert!(!prose(&bytes, None).contains("monoid"));
}
