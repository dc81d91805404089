//! Questions of several parts, which get one answer.

use crate::support::Scratch;
use dehn::{Cause, Control, Options, Solver, SummaryKind};

const S3: &str = "group <a, b | a^2, b^3, (a*b)^2>";

/// The free product of Higman's group, which has no finite quotient, and a free group.
const ENDLESS: &str = "group <a, b, c, d, x, y | b^a = b^2, c^b = c^2, d^c = d^2, a^d = a^2>";

#[test]
fn each_gets_one_line_among_the_others() {
    let scratch = Scratch::new();
    let questions = "abelian\norder\nnormal <b>\nnormal <a>\nonto a -> a*b, b -> b^2\n\
                     homomorphism a -> b, b -> a\nepimorphism a -> a, b -> 1";
    scratch.write("s3.dehn", format!("{S3}\n{questions}"));
    let run = scratch.dehn(&["solve", "s3.dehn", "--json", "-o", "s3.dcert"]).exits(0);
    assert_eq!(run.answers(), ["no", "6", "yes", "no", "yes", "no", "no"]);
    let lines = run.json();
    assert_eq!(lines[0]["statement"], format!("{S3}\nabelian"));
    assert_eq!(lines[0]["failed"], "a*b = b*a");
    assert!(lines[1].get("parts").is_none());
    assert_eq!(lines[2]["parts"].as_array().unwrap().len(), 4);
    assert_eq!(lines[6]["failed"], "b in <a, 1>");
    scratch.dehn(&["check", "s3.dcert", "--against", "s3.dehn"]).exits(0);
    let plain = scratch.dehn(&["solve", "s3.dehn"]).exits(0).stdout;
    assert_eq!(plain.lines().count(), 15, "{plain}");
    assert!(plain.contains("abelian\n  no: a*b = b*a fails"), "{plain}");
}

#[test]
fn a_no_ends_the_search_for_the_other_parts() {
    let mut solver = Solver::new(dehn::parse(ENDLESS).unwrap(), Options::default());
    let outcome = solver.ask("abelian", &Control::new()).unwrap();
    assert_eq!(outcome.summaries[0].kind, SummaryKind::Abelian);
    assert_eq!(outcome.summaries[0].holds, Some(false));
    assert!(outcome.is_settled());
    assert!(outcome.replies.iter().any(|reply| reply.cause() == Some(Cause::Needless)));
}

#[test]
fn a_certificate_needs_every_part_for_a_yes_and_one_for_a_no() {
    let scratch = Scratch::new();
    scratch.write("s3.dehn", S3);
    let status = |proved: &str, asked: &str| {
        scratch.dehn(&["solve", "s3.dehn", "--ask", proved, "-o", "part.dcert"]).exits(0);
        scratch.dehn(&["check", "part.dcert", "--against", "s3.dehn", "--ask", asked]).status
    };
    assert_eq!(status("a^b in <a>", "normal <a>"), 0);
    assert_eq!(status("a^a in <a>", "normal <a>"), 1);
    assert_eq!(status("a^b in <a>", "normal <a>\norder"), 1);
}

#[test]
fn an_unknown_part_leaves_the_whole_unknown() {
    let mut solver = Solver::new(dehn::parse(S3).unwrap(), Options::default());
    let outcome = solver.ask("normal <b>", &Control::new().with_work(20_000)).unwrap();
    assert_eq!(outcome.summaries[0].answer(), "unknown");
    assert!(!outcome.is_settled());
}

#[test]
fn a_map_to_another_group_leaves_the_solver_as_it_was() {
    let mut solver = Solver::new(dehn::parse(S3).unwrap(), Options::default());
    let mut ask = |question| solver.ask(question, &Control::new()).unwrap();
    assert_eq!(ask("order").replies[0].answer(), "6");
    assert_eq!(ask("onto <x, y | x^2, y>: a -> x, b -> y").summaries[0].answer(), "yes");
    assert_eq!(ask("order").replies[0].answer(), "6");
}

#[test]
fn a_batch_has_one_answer_for_each() {
    let scratch = Scratch::new();
    scratch.write("problems/s3.dehn", format!("{S3}\nnormal <a>\norder\nnormal <b>"));
    scratch.write("problems/endless.dehn", format!("{ENDLESS}\nabelian"));
    scratch.dehn(&["batch", "problems", "-o", "out"]).exits(0);
    let lines = scratch.shell("grep s3.dehn out/results.jsonl").json();
    assert_eq!(lines[0]["answers"], serde_json::json!(["no", "6", "yes"]));
    assert_eq!(lines[0]["statement"], format!("{S3}\nnormal <a>\norder\nnormal <b>"));
    assert!(lines[0]["failed"][0].as_str().unwrap().ends_with("in <a>"));
}
