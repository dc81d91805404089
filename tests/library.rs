//! The library, through its public items. Every limit here is one of work, or an event.

use dehn::{Answer, Cause, Certified, Control, Error, Limits, Options, Solver};
use dehn::{CommutatorCount, CompletionOptions, CompletionOutcome, CompletionStep, OrderKind};
use dehn::{RuleOrigin, SolutionItem, SolutionScope, SolutionSummary, SolutionsEnding, SzsStatus};
use serde_json::{json, to_value};
use std::ops::ControlFlow;

const PLANE: &str = "group <a, b | a*b = b*a>";
const GROUPS: &str = "theory <e | e*x = x, x^-1*x = e, (x*y)*z = x*(y*z)>";
/// By Kapur and Narendran, it has no finite convergent system on these generators.
const BRAIDS: &str = "monoid <a, b | a*b*a = b*a*b>";

fn options() -> Options {
    let mut options = Options::default();
    options.threads = 1;
    options.timeout = std::time::Duration::MAX;
    options
}

fn solver(text: &str) -> Solver {
    Solver::new(dehn::parse(text).unwrap(), options())
}

fn work(ticks: u64) -> Control {
    Control::new().with_work(ticks)
}

/// Far more work than any test needs, so that a failure is no hang.
fn plenty() -> Control {
    work(20_000_000_000)
}

/// What the checker makes of the bytes alone.
fn answers(certificate: &Certified) -> Vec<Answer> {
    let theorems = dehn::check(certificate.bytes(), Limits::default()).unwrap();
    theorems.into_iter().map(|theorem| theorem.answer).collect()
}

fn cause<T: std::fmt::Debug>(result: Result<T, Error>) -> Cause {
    match result {
        Err(Error::Unknown(unknown)) => unknown.cause,
        other => panic!("expected an unknown, not {other:?}"),
    }
}

/// The items of the first equation's list, up to a count.
fn list(question: &str, scope: SolutionScope, most: usize) -> (Vec<SolutionItem>, SolutionSummary) {
    let mut items = Vec::new();
    let mut solver = solver(&format!("group <a, b | >\n{question}"));
    let summary = solver.solutions(0, scope, &plenty(), |entry| {
        items.push(entry.item);
        if items.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    (items, summary.unwrap())
}

#[test]
fn running_out_of_work_keeps_the_other_answers() {
    // The group has 10752 elements, which no method can count with so little work.
    let mut solver = solver("<a, b | a^8, b^7, (a*b)^2, (a^-1*b)^3>\na^8 = 1\norder");
    let outcome = solver.solve(&work(1_000_000));
    assert_eq!(outcome.replies[0].answer(), "yes");
    assert_eq!(outcome.replies[1].cause(), Some(Cause::Work));
    assert_eq!(dehn::check(&outcome.certificate.unwrap(), Limits::default()).unwrap().len(), 1);
}

#[test]
fn a_reply_has_a_report_and_an_szs_status() {
    let mut solver = solver("fof(a, axiom, ![X]: f(X) = X).\nfof(g, conjecture, f(c) = c).");
    let outcome = solver.solve(&plenty());
    assert_eq!(outcome.replies[0].szs_status(solver.problem()), Some(SzsStatus::Theorem));
    let line = to_value(outcome.reports(solver.problem()).next()).unwrap();
    let fields: Vec<&String> = line.as_object().unwrap().keys().collect();
    assert_eq!(fields, ["answer", "method", "seconds", "statement", "szs"]);
}

#[test]
fn the_order_that_was_chosen_gives_the_same_system_again() {
    for text in [PLANE, GROUPS] {
        let first = solver(text).complete(&CompletionOptions::default(), &plenty()).unwrap();
        assert_eq!(first.outcome, CompletionOutcome::Complete);
        assert_eq!(answers(first.certificate.as_ref().unwrap()), [Answer::Yes]);
        let order = first.order.unwrap();
        let mut fixed = CompletionOptions::default();
        fixed.order = Some(order.kind);
        fixed.precedence = Some(order.precedence);
        fixed.weights = order.weights;
        let second = solver(text).complete(&fixed, &plenty()).unwrap();
        assert_eq!(second.rules.len(), first.rules.len());
        assert!(second.rules.iter().all(|rule| first.rules.contains(rule)));
    }
}

#[test]
fn a_large_system_is_given_whole() {
    // One rule for each pair of generators, which is more than an unfinished completion shows.
    let pairs = (0..25).flat_map(|i| (0..i).map(move |j| format!("x{i}*x{j} = x{j}*x{i}")));
    let names: Vec<String> = (0..25).map(|i| format!("x{i}")).collect();
    let text = format!("monoid <{} | {}>", names.join(", "), Vec::from_iter(pairs).join(", "));
    let system = solver(&text).complete(&CompletionOptions::default(), &plenty()).unwrap();
    assert_eq!(system.outcome, CompletionOutcome::Complete);
    assert_eq!(system.rules.len(), 300);
}

#[test]
fn an_unfinished_completion_has_rules_and_no_certificate() {
    for text in [BRAIDS, "theory <f(g(f(x))) = g(f(g(x)))>"] {
        let system =
            solver(text).complete(&CompletionOptions::default(), &work(20_000_000)).unwrap();
        let CompletionOutcome::Limit(unknown) = &system.outcome else { panic!("{system:?}") };
        assert_eq!(unknown.cause, Cause::Work);
        assert!(system.certificate.is_none() && !system.rules.is_empty());
        assert_eq!(to_value(&system).unwrap()["outcome"], "limit");
    }
}

#[test]
fn rules_that_the_checker_cannot_afford_are_not_complete() {
    for text in [PLANE, GROUPS] {
        let mut solver = solver(text);
        solver.options_mut().limits.work = 10;
        let system = solver.complete(&CompletionOptions::default(), &plenty()).unwrap();
        let CompletionOutcome::Limit(unknown) = &system.outcome else { panic!("{system:?}") };
        assert_eq!(unknown.cause, Cause::CheckerLimit);
        assert!(system.certificate.is_none());
    }
}

#[test]
fn a_listener_hears_of_each_rule_and_can_cancel() {
    let control = plenty();
    let mut steps = Vec::new();
    let mut fixed = CompletionOptions::default();
    fixed.order = Some(OrderKind::Lpo);
    let mut solver = solver("theory <f(g(f(x))) = g(f(g(x)))>");
    fixed.precedence = Some("g<f".into());
    let system = solver.complete_traced(&fixed, &control, |step| {
        steps.push(step);
        control.cancel();
    });
    assert!(matches!(steps[0], CompletionStep::Rule(1, _, RuleOrigin::Axiom(1))));
    let CompletionOutcome::Limit(unknown) = system.unwrap().outcome else { panic!("{steps:?}") };
    assert_eq!(unknown.cause, Cause::Cancelled);
}

#[test]
fn options_for_a_theory_do_not_suit_a_group() {
    let mut weighted = CompletionOptions::default();
    weighted.weights = Some("a=2".into());
    let refusal = solver(PLANE).complete(&weighted, &plenty());
    assert!(matches!(refusal, Err(Error::Unsuitable(_))), "{refusal:?}");
}

#[test]
fn words_and_terms_have_certified_normal_forms() {
    for (text, word, form) in [(PLANE, "b*a*b^-1", "a"), (GROUPS, "(x*y^-1)^-1*x", "y")] {
        let reduced =
            solver(text).reduce(&[word], &CompletionOptions::default(), &plenty()).unwrap();
        assert_eq!(reduced.forms[0].normal_form, form);
        assert_eq!(answers(&reduced.certificate), [Answer::Yes, Answer::Yes]);
        assert_eq!(to_value(reduced.reports().next()).unwrap()["word"], word);
    }
}

#[test]
fn reducing_fails_by_kind() {
    let any = CompletionOptions::default();
    assert_eq!(cause(solver(BRAIDS).reduce(&["a"], &any, &work(1_000_000))), Cause::Work);
    assert_eq!(cause(solver("theory <x*y = y*x>").reduce(&["x"], &any, &plenty())), Cause::GaveUp);
    assert!(matches!(solver(PLANE).reduce(&["c"], &any, &plenty()), Err(Error::Syntax(_))));
}

#[test]
fn a_term_that_is_too_large_fails_alone() {
    let large = (0..14).fold("a".to_string(), |term, _| format!("({term}*{term})"));
    let mut solver = solver(&format!("theory <x*x = x>\n{large} = a\na*a = a"));
    let outcome = solver.solve(&plenty());
    assert_eq!(outcome.replies[0].cause(), Some(Cause::GaveUp));
    assert_eq!(outcome.replies[1].answer(), "yes");
}

#[test]
fn each_of_many_goals_gets_its_own_answer() {
    let goals = ["a*a^-1 = e\n", "a*a = e\n", "b*e = b\n"].concat().repeat(100);
    let outcome = solver(&format!("{GROUPS}\n{goals}")).solve(&plenty());
    let answers: Vec<String> = outcome.replies.iter().map(|reply| reply.answer()).collect();
    assert_eq!(answers, ["yes", "no", "yes"].repeat(100));
    assert!(outcome.faults.is_empty(), "{:?}", outcome.faults);
}

#[test]
fn a_formula_and_each_solution_come_with_a_certificate() {
    let (items, summary) = list("exists X, Y: X*a*Y = b", SolutionScope::All, 2);
    let [
        SolutionItem::Formula { solved, free, certificate: general, .. },
        SolutionItem::Solution { values, certificate, .. },
    ] = &items[..]
    else {
        panic!("{items:?}")
    };
    assert_eq!(solved.to_string(), "Y = a^-1*X^-1*b");
    assert_eq!(free, &["X"]);
    assert_eq!(values.to_string(), "X = 1, Y = a^-1*b");
    assert_eq!([answers(general), answers(certificate)], [[Answer::Yes], [Answer::Yes]]);
    assert_eq!((summary.count, summary.ending), (1, SolutionsEnding::Declined));
}

#[test]
fn a_list_says_how_it_ended() {
    let (_, summary) = list("exists X: [X, a] = 1", SolutionScope::Within(2), usize::MAX);
    assert_eq!((summary.count, summary.ending), (5, SolutionsEnding::Complete));
    let (_, summary) = list("exists X: X^2 = a", SolutionScope::All, usize::MAX);
    let SolutionsEnding::Unsolvable(bytes) = summary.ending else { panic!("{summary:?}") };
    assert_eq!(dehn::check(&bytes, Limits::default()).unwrap()[0].answer, Answer::No);
}

#[test]
fn an_endless_list_ends_with_its_work() {
    let mut solver = solver("group <a, b | >\nexists X, Y: X*Y = a\na = b");
    let go_on = |_| ControlFlow::Continue(());
    let summary = solver.solutions(0, SolutionScope::All, &work(300_000), go_on).unwrap();
    assert!(matches!(&summary.ending, SolutionsEnding::Unknown(why) if why.cause == Cause::Work));
    assert!(summary.count > 0);
    for question in [1, 2] {
        let refusal = solver.solutions(question, SolutionScope::All, &plenty(), go_on);
        assert!(matches!(refusal, Err(Error::Unsuitable(_))), "{refusal:?}");
    }
}

#[test]
fn a_solution_that_outgrows_the_memory_is_not_made() {
    let mut solver = solver("group <a, b | >\nexists X, Y: X^1000000*Y = a");
    solver.options_mut().memory = 20 << 20;
    let summary = solver.solutions(0, SolutionScope::All, &plenty(), |_| ControlFlow::Continue(()));
    let ending = summary.unwrap().ending;
    assert!(matches!(&ending, SolutionsEnding::Unknown(why) if why.cause == Cause::Memory));
}

#[test]
fn only_a_quadratic_equation_has_a_standard_form() {
    let solver = solver("group <a, b | >\nexists X, Y: [X, Y] = [a, b]\nexists X: X^3 = a");
    assert!(solver.standard_form(0, &plenty()).unwrap().orientable);
    assert!(matches!(solver.standard_form(1, &plenty()), Err(Error::Unsuitable(_))));
}

#[test]
fn commutator_length_is_finite_or_names_an_unbalanced_generator() {
    let length = |word| dehn::commutator_length(word, &[], &options(), &plenty()).unwrap();
    let culler = length("[a, b]^3");
    assert_eq!(culler.result, Ok(CommutatorCount::Finite(2)));
    assert_eq!(answers(&culler.certificate.unwrap()), [Answer::Yes, Answer::No]);
    assert_eq!(length("[a, b]*b").result, Ok(CommutatorCount::Infinite("b".into())));
    let line = json!({ "answer": "0", "at_least": 0, "at_most": 0, "commutators": [] });
    assert_eq!(to_value(length("a*a^-1")).unwrap(), line);
}

#[test]
fn bounds_that_are_cut_short_are_certified() {
    // By Culler's formula the length is 21.
    let length = dehn::commutator_length("[a, b]^40", &[], &options(), &work(3_000_000)).unwrap();
    assert_eq!(length.result.as_ref().unwrap_err().cause, Cause::Work);
    assert!((1..=21).contains(&length.at_least) && length.at_most().is_none_or(|most| most >= 21));
    assert_eq!(answers(&length.certificate.unwrap()).last(), Some(&Answer::No));
}
