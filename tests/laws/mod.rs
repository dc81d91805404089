//! Identities for all n: laws of powers and induction, from the search to what is printed.

pub mod forged;
mod instances;
mod listing;

use dehn::{Cause, CheckVerdict, Control, Options, Outcome, Solver};
use std::time::Duration;

const COMMUTING: &str = "group <a, b | a*b = b*a>";
const BS: &str = "group <a, b | a*b*a^-1 = b^2>";
const HEISENBERG: &str = "group <a, b | [[a, b], a], [[a, b], b]>";

/// These hold by laws alone, for any integers.
const BY_LAWS: [(&str, &str); 17] = [
    ("group <a, b | a^(p^3), b^(p^3), [[a, b], a], [[a, b], b]>", "[a, b]^(p^3) = 1"),
    (COMMUTING, "a^n*b = b*a^n"),
    ("group <a, b | [a, a*b*a^-1*b^-1]>", "a^n*b*a^-n*b^-1 = (a*b*a^-1*b^-1)^n"),
    ("group <a, b | >", "b*a^n*b^-1 = (b*a*b^-1)^n"),
    ("group <a, b | >", "(a^b)^n = (a^n)^b"),
    (COMMUTING, "(a*b)^n = a^n*b^n"),
    (COMMUTING, "a^n*b^m = b^m*a^n"),
    (COMMUTING, "(a*b)^n in <a^n, b^n>"),
    (HEISENBERG, "[a^n, b^m] = [a, b]^(n*m)"),
    ("group <a, b | a^m, b^2, (a*b)^2>", "b*a^n*b = a^-n"),
    ("group <a, b | a*b^2*a^-1 = b^3>", "a*b^(2*n)*a^-1 = b^(3*n)"),
    ("group <a, b | a*b*a = b*a*b>", "a*b*a^n = b^n*a*b"),
    ("group <a, b | a*b*a = b*a*b>", "(a*b)^(3*n)*a^m = a^m*(a*b)^(3*n)"),
    ("group <a | a^n>", "a^(n*m) = 1"),
    ("group <a | a^(n+1)>", "a^(n*m+m) = 1"),
    ("monoid <a, b | >", "(a*b)^n*a = a*(b*a)^n"),
    ("monoid <a, b | a*b = b>", "a^n*b = b"),
];

const BY_INDUCTION: [(&str, &str); 6] = [
    (BS, "a^n*b*a^-n = b^(2^n)"),
    (BS, "a^n*b^m*a^-n = b^(m*2^n)"),
    ("group <a | a^2>", "a^(n^2+n) = 1"),
    ("group <a | a^6>", "a^(n^3-n) = 1"),
    ("monoid <a, b | a*b = 1>", "a^n*b^n = 1"),
    ("monoid <a | a^2 = a>", "a^(n+1) = a"),
];

fn options() -> Options {
    let mut options = Options::default();
    (options.threads, options.timeout) = (1, Duration::MAX);
    options
}

fn solver(text: &str, options: Options) -> Solver {
    Solver::forgetful(dehn::parse(text).unwrap_or_else(|error| panic!("{error}")), options)
}

/// Solves within these ticks, and has any certificate confirmed against the text.
fn solve_within(text: &str, options: Options, ticks: u64) -> Outcome {
    let mut solver = solver(text, options);
    let outcome = solver.solve(&Control::new().with_work(ticks));
    assert_eq!(outcome.faults, Vec::<String>::new(), "{text}");
    if outcome.replies.iter().all(|reply| reply.result.is_ok()) {
        let examination = solver.examine(outcome.certificate.clone().unwrap(), &Control::new());
        assert_eq!(examination.verdict(), CheckVerdict::Verified, "{text}: {examination:?}");
        assert_eq!(examination.laws, outcome.stated(solver.problem()).laws());
    }
    outcome
}

fn solve(text: &str) -> Outcome {
    solve_within(text, options(), 5_000_000_000)
}

fn answers(outcome: &Outcome) -> Vec<String> {
    outcome.replies.iter().map(dehn::Reply::answer).collect()
}

fn without_induction(text: &str) -> Outcome {
    let mut options = options();
    options.no_induction = ["n", "m", "p"].map(String::from).into();
    solve_within(text, options, 5_000_000_000)
}

#[test]
fn laws_prove_identities_without_induction() {
    for (structure, question) in BY_LAWS {
        let outcome = without_induction(&format!("{structure}\n{question}"));
        assert_eq!(answers(&outcome), ["yes"], "{question}");
    }
}

#[test]
fn induction_proves_identities_unless_it_is_forbidden() {
    for (structure, question) in BY_INDUCTION {
        assert_eq!(answers(&solve(&format!("{structure}\n{question}"))), ["yes"], "{question}");
    }
    let forbidden = without_induction("monoid <a, b | a*b = 1>\na^n*b^n = 1");
    assert_eq!(forbidden.replies[0].cause(), Some(Cause::Symbolic));
}

#[test]
fn a_false_identity_ends_with_values_at_which_it_fails() {
    for (text, values) in [
        ("group <a, b | >\n(a*b)^n = a^n*b^n", "n = 2"),
        ("group <a, b | >\na^n*b^m = b^m*a^n", "n = 1, m = 1"),
        ("group <a | a^n>\na = 1", "n = 0"),
        ("group <a | >\na^(n*(n-1)*(n-2)*(n-3)) = 1", "n = 4"),
    ] {
        let reply = solve(text).replies.remove(0);
        assert_eq!(reply.cause(), Some(Cause::Symbolic));
        assert_eq!(reply.result.unwrap_err(), format!("it fails for {values}"));
    }
}

#[test]
fn several_questions_share_one_certificate_with_just_the_laws_they_use() {
    let text = format!("{COMMUTING}\n[a, a^n] = 1\na^n = b^n\na^n*b = b*a^n\n(a*b)^m = a^m*b^m");
    let (problem, outcome) = (dehn::parse(&text).unwrap(), solve(&text));
    assert_eq!(answers(&outcome), ["yes", "unknown", "yes", "yes"]);
    let stated = outcome.stated(&problem);
    let added: Vec<_> = stated.laws().iter().map(|law| &law.relation).collect();
    assert_eq!(added, ["b*a^n = a^n*b", "(a*b)^m = a^m*b^m"]);
    let theorems = dehn::check(&outcome.certificate.clone().unwrap(), Default::default()).unwrap();
    assert_eq!(theorems[1].statement, stated.statements().unwrap()[2]);
}

#[test]
fn what_follows_from_the_atoms_alone_gets_no_law() {
    let text = "group <a, b | a*b = b*a, a^n = b>\na^(n+1) = a*b";
    let (problem, outcome) = (dehn::parse(text).unwrap(), solve(text));
    assert_eq!(
        outcome.replies[0].result.as_ref().unwrap().statement,
        problem.statements().unwrap()[0]
    );
}

#[test]
fn the_search_is_repeatable_and_heeds_the_limit_on_work() {
    let text = format!("{HEISENBERG}\n[a^n, b^m] = [a, b]^(n*m)");
    assert_eq!(solve(&text).certificate.unwrap(), solve(&text).certificate.unwrap());
    assert_eq!(solve_within(&text, options(), 2_000_000).replies[0].cause(), Some(Cause::Work));
}

#[test]
fn shrinking_keeps_the_laws() {
    let text = format!("{HEISENBERG}\n[a^n, b]^2 = [a, b]^(2*n)");
    let bytes = solve(&text).certificate.unwrap();
    // A step that nothing cites gives the shrinker something to remove.
    let mut padded = dehn_format::decode(&bytes).unwrap();
    let dehn_format::Argument::Facts(derivation, _) = &mut padded.proofs[0].argument else {
        panic!()
    };
    derivation.steps.push(dehn_format::Step::Triples(Vec::new()));
    let padded = dehn_format::encode(&padded);
    let shrunk = dehn::shrink(&padded, &options()).unwrap();
    assert!(shrunk.len() < padded.len());
    let examination = solver(&text, options()).examine(shrunk, &Control::new());
    assert_eq!(examination.verdict(), CheckVerdict::Verified);
    assert!(!examination.laws.is_empty());
}
