//! What an unknown says: its limit, what was learnt, how far the search got, and what to try.

use crate::support::{INFINITE_ORDER, Scratch, outcome_within};
use dehn::{Advice, Cause, Control, Limit, Method, Options, Outcome, Solver};
use serde_json::json;
use std::time::{Duration, Instant};

const WORK: u64 = 400_000_000;
const S6: &str = "<a, b | a^2, b^6, (a*b)^5, [a, b]^3, [a, b^2]^2, [a, b^3]^2>";
const HIGMAN: &str = "<a, b, c, d | b^a = b^2, c^b = c^2, d^c = d^2, a^d = a^2>";
/// The flags that end `INFINITE_ORDER` by memory, long before any timeout.
const CRAMPED: [&str; 2] = ["--method=cosets", "--memory=1M"];

fn facts(outcome: &Outcome) -> Vec<(&str, &str)> {
    outcome.learnt.iter().map(|learnt| (&*learnt.question, &*learnt.answer)).collect()
}

fn searched(outcome: &Outcome, question: usize) -> String {
    outcome.replies[question].diagnosis().unwrap().searched.join("\n")
}

#[test]
fn what_was_learnt_has_a_certificate_and_can_be_asked() {
    // Quotients bound the order from below, and never from above.
    let outcome = outcome_within(S6, "order\na = b", Method::Quotients, WORK);
    assert_eq!(facts(&outcome), [("abelian invariants", "2"), ("order >= 720", "yes")]);
    assert_eq!(outcome.learnt[1].least_order(), Some(&720u32.into()));
    for learnt in &outcome.learnt {
        let theorems = dehn::check(learnt.certificate.bytes(), Default::default()).unwrap();
        let asked = outcome_within(S6, &learnt.question, Method::Auto, WORK).replies.remove(0);
        assert_eq!(theorems[0].statement, asked.result.as_ref().unwrap().statement);
        assert_eq!([theorems[0].answer.to_string(), asked.answer()], [&*learnt.answer; 2]);
    }
    assert!(!outcome.is_settled());
    let theorems = dehn::check(&outcome.certificate.unwrap(), Default::default()).unwrap();
    assert!(matches!(&theorems[..], [only] if only.statement.ends_with("a = b")));
}

#[test]
fn nothing_is_learnt_where_all_is_answered_and_nothing_asked_is_repeated() {
    let outcome = outcome_within(S6, "order", Method::Auto, WORK);
    assert!(outcome.learnt.is_empty() && outcome.replies[0].diagnosis().is_none());
    let outcome = outcome_within(HIGMAN, "abelian invariants\norder", Method::Auto, WORK / 8);
    assert_eq!((outcome.replies[0].answer(), facts(&outcome)), ("1".into(), Vec::new()));
}

#[test]
fn the_facts_fit_the_question() {
    let learnt = |group, question, method| {
        let outcome = outcome_within(group, question, method, WORK);
        Vec::from_iter(outcome.learnt.into_iter().map(|learnt| learnt.text))
    };
    let s3 = "<a, b | a^2, b^3, (a*b)^2>";
    assert_eq!(
        learnt(s3, "b^a in <b>", Method::Quotients),
        ["the abelian invariants are 2", "the order of the group is 6", "the index of <b> is 2"]
    );
    assert_eq!(
        learnt("<a, b | a*b*a = b*a*b>", "a*b*a*b = b*a*b^2", Method::Nilpotent),
        ["the abelian invariants are 0, so the group is infinite"]
    );
    let dihedral = learnt("<a, b | a^64, b^2, (a*b)^2>", "order", Method::Nilpotent);
    assert_eq!(dihedral, ["the abelian invariants are 2 2", "the order is at least 128"]);
}

#[test]
fn the_reason_leads_with_the_limit_and_says_how_far_each_question_got() {
    let outcome = outcome_within(HIGMAN, "order\na = 1", Method::Auto, WORK);
    for reply in &outcome.replies {
        let (reason, diagnosis) = (reply.result.as_ref().unwrap_err(), reply.diagnosis().unwrap());
        assert!(reason.starts_with("out of work (the limit is 400000000 ticks); "), "{reason}");
        assert!(
            reason.contains("cosets without closing") && !reason.contains("Felsch"),
            "{reason}"
        );
        assert_eq!(diagnosis.limit, Some(Limit::Work(WORK)));
        assert_eq!(diagnosis.advice[0], Advice::Raise(Limit::Work(10 * WORK)));
        assert!(diagnosis.advice.iter().all(|advice| !advice.to_string().contains("--")));
    }
    assert!(searched(&outcome, 0).contains("no subgroup of index up to"));
    assert!(searched(&outcome, 1).contains("the two sides agree in every action on up to"));
    let advice = |question: usize| &outcome.replies[question].diagnosis().unwrap().advice;
    let smaller = Advice::Ask("index <a, b, c>".into());
    assert!(advice(0).contains(&smaller) && advice(0).contains(&Advice::Only(Method::Cosets)));
    assert!(!advice(1).contains(&smaller) && advice(1).contains(&Advice::Describe));
}

#[test]
fn monoids_theories_and_equations_get_what_applies() {
    for (structure, question, method, phrase) in [
        ("monoid <a, b | a*b*a = b*a*b>", "convergent", Method::Auto, "rules without ending"),
        ("theory < | f(g(x)) = x>", "g(f(x)) = x", Method::Sat, "elements is a counterexample"),
        ("<a, b | >", "exists X, Y: X^3*Y^3 = [a, b]", Method::Sat, "no solution with values"),
    ] {
        let outcome = outcome_within(structure, question, method, WORK / 8);
        assert!(searched(&outcome, 0).contains(phrase), "{:?}", outcome.replies[0]);
        let advice = &outcome.replies[0].diagnosis().unwrap().advice;
        assert!(outcome.learnt.is_empty() && !advice.contains(&Advice::Describe));
    }
}

#[test]
fn the_time_limit_is_the_one_that_was_met() {
    let limit = |timeout, control: Control| {
        let mut options = Options::default();
        options.timeout = timeout;
        let outcome = Solver::new(dehn::parse(INFINITE_ORDER).unwrap(), options).solve(&control);
        assert_eq!(outcome.replies[0].cause(), Some(Cause::Timeout));
        outcome.replies[0].diagnosis().unwrap().limit.unwrap().to_string()
    };
    let (hour, passed) = (Duration::from_secs(3600), Control::new().with_deadline(Instant::now()));
    assert_eq!(limit(Duration::from_nanos(1), Control::new()), "0.000000001 s");
    assert_eq!(limit(hour, passed.clone()), "0 s");
    assert_eq!(limit(hour, passed.with_time_limit_named(Duration::from_secs(90))), "90 s");
}

#[test]
fn the_plain_output_says_the_shared_part_once_and_the_log_has_the_engines() {
    let problem = format!("{INFINITE_ORDER}\n[a, b]^2 = 1\n[a, b]^3 = 1\n(b*a)^7 = 1");
    let scratch = Scratch::new();
    let run = scratch.dehn(&[&["solve", "-e", &problem, "-v", "-o", "c"][..], &CRAMPED].concat());
    let run = run.exits(3);
    let count = |text| run.stdout.matches(text).count();
    assert_eq!(count("  unknown: out of memory (the limit is 1M)\n"), 3, "{}", run.stdout);
    for once in [
        "the group is perfect",
        "--ask 'abelian invariants'",
        "cosets without closing, and then memory ran out",
        "\n  --memory ",
        "without --method",
    ] {
        assert_eq!(count(once), 1, "{once}\n{}", run.stdout);
    }
    assert!(count("Felsch") == 0 && run.stderr.contains("Felsch"));
    assert_eq!(scratch.dehn_check(&["c", "--json"]).exits(0).answers(), ["yes"]);
}

#[test]
fn json_has_the_same_as_fields() {
    let solve = ["solve", "-e", INFINITE_ORDER, "--ask=abelian", "--ask=order", "--json"];
    let lines = Scratch::new().dehn(&[&solve[..], &CRAMPED].concat()).exits(3).json();
    for line in &lines {
        assert_eq!((&line["cause"], &line["limit"]), (&json!("memory"), &json!("1M")));
        assert!(line["reason"].as_str().unwrap().starts_with("out of memory (the limit is 1M)"));
        assert_eq!(line["learnt"][0]["question"], "abelian invariants");
        assert!(line["advice"][0].as_str().unwrap().starts_with("--memory "));
    }
    let asks_index = |line: &serde_json::Value| line["advice"].to_string().contains("index <a>");
    assert_eq!(Vec::from_iter(lines.iter().map(asks_index)), [false, true]);
}

#[test]
fn following_the_advice_on_a_checkers_limit_gives_the_answer() {
    let scratch = Scratch::new();
    let solve = ["solve", "-e", S6, "--ask=order", "--method=cosets", "--json"];
    let line = &scratch.dehn(&[&solve[..], &["--max-work=10"]].concat()).exits(3).json()[0];
    assert_eq!((&line["cause"], &line["limit"]), (&json!("checker-limit"), &json!("10")));
    let flags = Vec::from_iter(line["advice"][0].as_str().unwrap().split(' '));
    assert_eq!(scratch.dehn(&[&solve[..], &flags].concat()).exits(0).answers(), ["720"]);
}

#[test]
fn every_verb_names_its_limit_and_the_remedy() {
    let scratch = Scratch::new();
    scratch.write("p", INFINITE_ORDER);
    scratch.write("claim", "infinite");
    scratch.write("many/p.dehn", INFINITE_ORDER);
    for verb in [
        &["solve", "p"][..],
        &["complete", "p"],
        &["reduce", "p", "--word", "a"],
        &["audit", "answer", "p", "claim"],
        &["solutions", "-e", "<a, b | >\nexists X: X^2 = a^2"],
        &["commutators", "[a, b]^3"],
        &["batch", "many", "-o", "results"],
    ] {
        let run = scratch.dehn(&[verb, &["--timeout=1e-9"]].concat()).exits(3);
        let text = run.stdout + &run.stderr;
        assert!(text.contains("(the limit is 0.000000001 s)"), "{verb:?}: {text}");
        assert!(text.contains("--timeout 1"), "{verb:?}: {text}");
    }
    let line =
        &scratch.dehn(&["complete", "-e", "<a | a^5>", "--max-work=10", "--json"]).exits(3).json()
            [0];
    assert_eq!(line["limit"], "10");
    assert!(line["advice"][0].as_str().unwrap().starts_with("--max-work "));
}
