//! Equations over free groups: `dehn solve`, `dehn solutions` and `dehn commutators`.

use crate::support::{Run, Scratch};
use serde_json::{Value, json};

const GROUP: &str = "group <a, b | >";
const EXAMPLE_6_1: &str = "exists X, Y: a^2*X*b*a^-1*Y*b^-1*X^-1*a^-3*Y = 1";

fn ask(verb: &str, question: &str, flags: &[&str]) -> Run {
    Scratch::new().dehn(&[&[verb, "-e", GROUP, "--ask", question, "--json"], flags].concat())
}

fn field(run: &Run, name: &str) -> Vec<Value> {
    run.json().iter().filter_map(|line| line.get(name).cloned()).collect()
}

#[test]
fn a_bound_that_runs_out_is_unknown() {
    let question = "exists X: X^2 = (a*b*a)^2";
    assert_eq!(ask("solve", question, &["--bound", "2"]).exits(3).answers(), ["unknown"]);
    let solved = ask("solve", question, &["--bound", "3"]).exits(0);
    assert_eq!(field(&solved, "solution"), [json!({ "X": "a*b*a" })]);
    let listed = ask("solutions", question, &["--bound", "2"]).exits(3);
    assert_eq!(field(&listed, "complete"), [false]);
}

#[test]
fn a_bound_lists_every_solution_within_it() {
    let run = ask("solutions", "exists X: [X, a] = 1", &["--bound", "6"]).exits(0);
    assert_eq!(field(&run, "solution").len(), 13);
    assert_eq!(field(&run, "complete"), [true]);
}

#[test]
fn a_linear_equation_has_a_formula() {
    let run = ask("solutions", "exists X, Y: X^3*a*Y = b", &["--limit", "4"]).exits(0);
    assert_eq!(field(&run, "formula"), [json!({ "Y": "a^-1*X^-3*b" })]);
    assert_eq!(field(&run, "free"), [json!(["X"])]);
    assert_eq!((field(&run, "solution").len(), field(&run, "complete")), (4, vec![json!(false)]));
}

#[test]
fn short_solutions_are_listed_in_the_thesis_notation() {
    let run = Scratch::new().dehn(&["solutions", "--thesis", "-e", "aXbYab", "--short"]).exits(0);
    assert!(run.stdout.ends_with("  7 solutions: all the short ones\n"), "{}", run.stdout);
}

#[test]
fn one_unknown_has_families() {
    let run = ask("solutions", "exists X: X*a*X^-1 = b*a*b^-1", &[]).exits(0);
    assert_eq!(field(&run, "family"), [json!({ "u": "b", "v": "a", "w": "1" })]);
    assert_eq!(field(&run, "families_complete"), [true]);
    let run = ask("solutions", "exists X: [[X, a], [X, b]] = 1", &[]).exits(0);
    assert_eq!(field(&run, "families_complete"), [false]);
}

#[test]
fn other_equations_list_distinct_solutions_or_none() {
    let found = field(&ask("solutions", "exists X, Y: [X, Y] = [a, b]", &[]).exits(0), "solution");
    let distinct: std::collections::BTreeSet<_> = found.iter().map(Value::to_string).collect();
    assert_eq!((found.len(), distinct.len()), (10, 10));
    let run = ask("solutions", "exists X, Y: [X, Y] = [a, b]^2", &[]).exits(0);
    assert_eq!(
        (field(&run, "count"), field(&run, "complete")),
        (vec![json!(0)], vec![json!(true)])
    );
}

#[test]
fn the_standard_form_comes_with_the_length_bound() {
    let run = ask("solutions", EXAMPLE_6_1, &["--standard-form"]).exits(0);
    assert_eq!(field(&run, "orientable"), [false]);
    assert_eq!(field(&run, "bound"), ["4800"]);
}

#[test]
fn a_request_that_does_not_suit_the_equation_is_refused() {
    for (question, flag, cause) in [
        (EXAMPLE_6_1, "--short", "question 1: --short needs"),
        ("exists X: X^3 = a", "--standard-form", "question 1: --standard-form needs"),
        ("a = b", "--short", "has no equation"),
    ] {
        let run = ask("solutions", question, &[flag]).exits(2);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
    let run = ask("solutions", EXAMPLE_6_1, &["--bound", "100000"]).exits(3);
    assert_eq!(field(&run, "reason"), ["out of memory"]);
}

#[test]
fn an_endless_list_ends_with_its_reader() {
    let line = "dehn solutions --thesis -e aXbY --limit 99999999999 | head -4; exit $PIPESTATUS";
    assert_eq!(Scratch::new().shell(line).exits(0).stdout.lines().count(), 4);
}

#[test]
fn commutator_length_is_certified_from_both_sides() {
    for (word, length, claims) in [
        ("[a, b]^3", "2", &["yes", "no"][..]),
        ("abAB", "1", &["yes", "no"]),
        ("1", "0", &["yes"]),
        ("a^2*b", "infinite", &["no"]),
    ] {
        let scratch = Scratch::new();
        let run = scratch.dehn(&["commutators", word, "--json", "-o", "length.dcert"]);
        assert_eq!(run.exits(0).answers(), [length]);
        assert_eq!(scratch.dehn_check(&["length.dcert", "--json"]).exits(0).answers(), claims);
    }
}

#[test]
fn commutators_take_named_generators() {
    let run = |word, names| Scratch::new().dehn(&["commutators", word, "--generators", names]);
    assert!(run("[X1, Y1]^2", "X1,Y1").exits(0).stdout.starts_with("commutator length 2\n"));
    assert!(run("[a, c]", "a,b").exits(2).stderr.contains("`c`"));
    run("a", "a | a^2 > #").exits(2);
}
