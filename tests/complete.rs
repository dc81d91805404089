//! `dehn complete` and `dehn reduce`, on groups and monoids.

use crate::support::Scratch;
use serde_json::json;

const PLANE: &str = "group <a, b | a*b = b*a>";
const ICOSAHEDRAL: &str = "group <a, b | a^2, b^3, (a*b)^5>";

#[test]
fn complete_prints_the_rules_that_it_certifies() {
    let scratch = Scratch::new();
    let order = ["--order", "shortlex", "--precedence", "b<a^-1<a"];
    let arguments = [&["complete", "-e", PLANE, "-o", "z.dcert", "--json"], &order[..]].concat();
    let line = &scratch.dehn(&arguments).exits(0).json()[0];
    assert_eq!(line["outcome"], "complete");
    assert_eq!(line["precedence"], "b<b^-1<a^-1<a");
    let rules = line["rules"].as_array().unwrap();
    assert_eq!(rules.len(), 8);
    assert!(rules.contains(&json!(["a*b", "b*a"])) && rules.contains(&json!(["a*a^-1", "1"])));
    assert!(scratch.dehn_check(&["z.dcert"]).exits(0).stdout.contains("# a*b -> b*a"));
}

#[test]
fn complete_finds_an_order_that_it_can_be_given_again() {
    let scratch = Scratch::new();
    let surface = "group <a, b, c, d | [a, b]*[c, d]>";
    let found = scratch.dehn(&["complete", "-e", surface, "--json"]).exits(0).json();
    let [order, precedence] = ["order", "precedence"].map(|key| found[0][key].as_str().unwrap());
    let again = ["complete", "-e", surface, "--json", "--order", order, "--precedence", precedence];
    assert_eq!(scratch.dehn(&again).exits(0).json(), found);
}

#[test]
fn a_completion_that_diverges_reports_its_limit_and_writes_nothing() {
    let scratch = Scratch::new();
    let braids = "monoid <a, b | a*b*a = b*a*b>";
    let run =
        scratch.dehn(&["complete", "-e", braids, "--timeout", "0.2", "-o", "b.dcert", "--json"]);
    let line = &run.exits(3).json()[0];
    assert_eq!((&line["outcome"], &line["reason"]), (&json!("limit"), &json!("out of time")));
    assert!(!scratch.path("b.dcert").exists());
    let run = scratch.dehn(&["reduce", "-e", braids, "--timeout", "0.2", "--word", "a"]).exits(3);
    assert!(run.stderr.contains("out of time") && run.stdout.is_empty());
}

#[test]
fn a_bad_precedence_is_explained() {
    let scratch = Scratch::new();
    for (precedence, cause) in [
        ("a", "the generator b is missing"),
        ("a<b<a", "a is listed twice"),
        ("a<b<c", "`c` is not a generator"),
        ("a*b<b", "`a*b` is not a generator"),
    ] {
        let run = scratch.dehn(&["complete", "-e", PLANE, "--precedence", precedence]).exits(2);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn reduce_certifies_convergence_and_each_equality() {
    let scratch = Scratch::new();
    let words = ["--word", "(a*b)^(10^18 + 1)", "b^2", "--word", "a^2"];
    let arguments = [
        &["reduce", "-e", ICOSAHEDRAL, "--order", "shortlex", "--precedence", "a<b"],
        &words[..],
        &["-o", "n.dcert", "--json"],
    ];
    let lines = scratch.dehn(&arguments.concat()).exits(0).json();
    let forms: Vec<_> = lines.iter().map(|line| line["normal_form"].as_str().unwrap()).collect();
    assert_eq!(forms, ["a*b", "b^-1", "1"]);
    let checked = scratch.dehn_check(&["n.dcert", "--json"]).exits(0);
    assert_eq!(checked.answers(), ["yes"; 4]);
    assert!(checked.json()[2]["statement"].as_str().unwrap().contains("b^2 = b^-1"));
}

#[test]
fn reduce_reads_the_words_of_a_monoid() {
    let scratch = Scratch::new();
    let reduce = |word| scratch.dehn(&["reduce", "-e", "monoid <b, c | b*c = 1>", "--word", word]);
    assert!(reduce("c*b^3*c^2").exits(0).stdout.starts_with("c*b^3*c^2 -> c*b\n"));
    reduce("b^-1").exits(2);
    reduce("d").exits(2);
}
