//! Every verb shows how it read its input: `statement`, `warnings`, and what it cannot read.

use crate::support::{INFINITE_ORDER, Scratch};
use serde_json::{Value, json};

/// The numeral has another reading.
const DOUBTFUL: &str = "cnf(a, axiom, f(X) = 0). cnf(g, conjecture, f(a) = f(b)).";

#[test]
fn solve_states_each_question_as_the_checker_does() {
    let scratch = Scratch::new();
    let problem = format!("{INFINITE_ORDER}\n(b*a)^7 = 1");
    let lines = scratch
        .dehn(&["solve", "-e", &problem, "--json", "--method=cosets", "--memory=1M"])
        .exits(3)
        .json();
    let statements: Vec<_> = lines.iter().map(|line| line["statement"].clone()).collect();
    assert_eq!(statements, dehn::parse(problem).unwrap().statements().unwrap());
    assert!(lines.iter().all(|line| line.get("warnings").is_none()));
}

#[test]
fn warnings_go_into_the_json_or_to_standard_error() {
    let scratch = Scratch::new();
    scratch.write("p", DOUBTFUL);
    scratch.write("chain", "f(a) = f(b)");
    for verb in ["solve p -o c", "audit answer p yes", "audit chain p chain", "check c --against p"]
    {
        let run = scratch.shell(&format!("dehn {verb} --json")).exits(0);
        let line = run.json().remove(0);
        assert!(line["warnings"][0].as_str().unwrap().starts_with("p:1:22: a numeral"), "{run:?}");
        assert!(line["statement"].as_str().unwrap().ends_with("f(a) != f(b))."), "{run:?}");
        assert_eq!(run.stderr, "");
    }
    for verb in [
        "solve p",
        "solve p --json --bound 1",
        "audit answer p yes",
        "audit answer p 7 --json",
        "check c --against p",
        "check missing --against p --json",
        "complete p",
        "reduce p --word a --json",
        "solutions p",
    ] {
        let run = scratch.shell(&format!("dehn {verb}"));
        assert!(run.stderr.starts_with("warning: p:1:22: a numeral"), "{verb}: {run:?}");
    }
}

#[test]
fn warnings_come_before_a_missing_question() {
    let record = "_RWS := rec(generatorOrder := [a], inverses := [a], equations := [], x := 1);";
    for flags in [&[][..], &["--json"]] {
        let run = Scratch::new().dehn(&[&["solve", "-e", record], flags].concat()).exits(2);
        assert!(run.stderr.starts_with("warning: ") && run.stderr.contains("has no question"));
    }
}

#[test]
fn a_batch_states_each_problem_once_and_resumes_an_older_journal() {
    let scratch = Scratch::new();
    let problems = ["<a | a^2>\norder\na = 1", DOUBTFUL, "theory <x = y>\na = b\nb = c", "<a | a>"];
    scratch.write("in", problems.map(|text| format!("{}\n", json!({ "problem": text }))).concat());
    let batch = || scratch.dehn(&["batch", "in", "-o", "out", "--threads=1"]).exits(2);
    assert!(batch().stderr.starts_with("warning: line 2:1:22: a numeral"));
    let mut lines = scratch.shell("cat out/results.jsonl").json();
    assert_eq!(lines[0]["statement"], "group <a | a^2>\norder\na = 1");
    assert!(lines[0].get("warnings").is_none() && lines[1]["warnings"][0].is_string());
    assert!(lines[2]["statement"].as_str().unwrap().contains("b).\n% question 2\ncnf(goal_0"));
    assert_eq!(lines[3]["statement"], "group <a | a>");

    for line in lines.iter_mut().filter_map(Value::as_object_mut) {
        line.retain(|field, _| field != "statement" && field != "warnings");
    }
    scratch.write("out/results.jsonl", String::from_iter(lines.iter().map(|l| format!("{l}\n"))));
    assert!(batch().stdout.contains("(4 from earlier runs)"));
}

#[test]
fn a_later_format_is_unreadable_to_every_verb() {
    let scratch = Scratch::new();
    scratch.write("d/c.dcert", b"DEHN\x03\0\0");
    for verb in ["check d/c.dcert", "explain d/c.dcert", "shrink d/c.dcert -o s", "audit folder d"]
    {
        let run = scratch.shell(&format!("dehn {verb} 2>&1")).exits(2);
        assert!(
            run.stdout.contains("newer release") && !run.stdout.contains("rejected"),
            "{run:?}"
        );
    }
}

#[test]
fn what_could_mislead_in_a_certificate_is_pointed_out() {
    let scratch = Scratch::new();
    scratch.write("p", "cnf(a, axiom, 'A' = b). cnf(g, conjecture, 'Α' = b).");
    scratch.shell("mkdir d; dehn solve p -o d/c.dcert").exits(0);
    let checked = scratch.dehn_check(&["d/c.dcert", "--json"]).json().remove(0);
    let [meaning, warning] = [&checked["meaning"], &checked["warnings"][0]].map(|v| v.as_str());
    for verb in ["check d/c.dcert", "audit folder d"] {
        let run = scratch.shell(&format!("dehn {verb}")).exits(0);
        assert!(run.stdout.contains(meaning.unwrap()) && run.stderr.contains(warning.unwrap()));
        let line = scratch.shell(&format!("dehn {verb} --json")).json().remove(0);
        assert!(line["meaning"] == checked["meaning"] && line["warnings"] == checked["warnings"]);
    }
    assert!(scratch.dehn(&["explain", "d/c.dcert"]).stderr.contains(warning.unwrap()));
}
