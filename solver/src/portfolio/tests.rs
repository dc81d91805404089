use super::run_strategies;
use super::turns::Turns;
use crate::budget::{Budget, Stop};
use crate::engines::{Board, Prior, Strategy};
use crate::syntax::parse;
use crate::testing::seeded;
use crate::{Cause, Control, Method, Options, Outcome, Reply, Solver};
use dehn_format::v2::{Argument, Conclusion, Derivation};
use proptest::prelude::*;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::time::Duration;

const A5: &str = "<a, b | a^2, b^3, (a*b)^5>";

/// Cites the first relator as the proof of the first question.
fn cite_the_relator(_: &mut Budget, board: &dyn Board) -> Result<(), Stop> {
    board.answer(0, Argument::Facts(Derivation::default(), vec![Conclusion::Equal(1)]));
    Ok(())
}

fn run(text: &str, strategies: Vec<Strategy>) -> Outcome {
    run_strategies(&parse(text).unwrap(), strategies, 1)
}

fn solver(text: &str, method: Method) -> Solver {
    Solver::new(parse(text).unwrap(), Options { method, threads: 1, ..Options::default() })
}

fn answers(outcome: Outcome) -> Vec<String> {
    assert_eq!(outcome.faults, Vec::<String>::new());
    outcome.replies.iter().map(Reply::answer).collect()
}

/// The answers that come within that many ticks.
fn ask(solver: &mut Solver, questions: &str, ticks: u64) -> Vec<String> {
    answers(solver.ask(questions, &Control::new().with_work(ticks)).unwrap())
}

#[test]
fn a_false_proof_is_no_answer() {
    let citation = Strategy::new(Method::Search, "citation", 10, cite_the_relator);
    let outcome = run("<a | a^2>\na = 1", vec![citation]);
    assert_eq!((outcome.replies[0].answer().as_str(), outcome.certificate), ("unknown", None));
    assert!(outcome.faults[0].starts_with("the checker rejected a proof by citation"));
}

#[test]
fn an_engine_that_fails_or_never_ends_does_not_stop_the_others_and_is_joined() {
    let is_running = AtomicBool::new(false);
    let failing = Strategy::new(Method::Cosets, "failing", 10, |_, _| panic!("on purpose"));
    let endless = Strategy::new(Method::Cosets, "endless", 10, |budget, _| {
        is_running.store(true, SeqCst);
        let ending = (0..).try_for_each(|_: u64| budget.spend(1000));
        is_running.store(false, SeqCst);
        ending
    });
    let slow = Strategy::new(Method::Search, "slow", 10, |budget, board| {
        (0..100).try_for_each(|_| budget.spend(1_000_000))?;
        assert!(is_running.load(SeqCst));
        cite_the_relator(budget, board)
    });
    let outcome = run("<a | a^2>\na^2 = 1", vec![failing, endless, slow]);
    assert_eq!(outcome.replies[0].answer(), "yes");
    assert_eq!(outcome.faults, ["failing failed"]);
    assert!(!is_running.load(SeqCst));
}

/// Spends for ever, and counts the millions of ticks of its last run.
fn counting<'a>(name: &str, millions: &'a AtomicU64) -> Strategy<'a> {
    Strategy::new(Method::Cosets, name, 10, |budget, _| {
        (0..).try_for_each(|count| {
            millions.store(count, SeqCst);
            budget.spend(1_000_000)
        })
    })
}

#[test]
fn a_share_follows_the_prospects_and_fades_with_the_patience() {
    let [plain, fading] = [0, 0].map(AtomicU64::new);
    let promising = Strategy::new(Method::Search, "promising", 10, |budget, board| {
        budget.favour(400);
        (0..8000).try_for_each(|_| budget.spend(1_000_000))?;
        cite_the_relator(budget, board)
    });
    let impatient =
        counting("fading", &fading).with_prior(Prior { first: 300, last: 15, patience: 1_000_000 });
    let outcome = run("<a | a^2>\na^2 = 1", vec![counting("plain", &plain), impatient, promising]);
    assert_eq!(answers(outcome), ["yes"]);
    let [plain, fading] = [plain, fading].map(AtomicU64::into_inner);
    assert!((1900..2100).contains(&plain) && (250..400).contains(&fading), "{plain}, {fading}");
}

#[test]
fn a_strategy_that_splits_its_work_gets_the_cores_that_others_leave() {
    let begun = AtomicU64::new(0);
    let wide = Strategy::new(Method::Search, "wide", 10, |budget, board| {
        // This outlasts the brief attempts. Then no task ends until four have a core.
        budget.spend(10_000_000)?;
        budget.map(vec![(); 4], |(), budget| {
            begun.fetch_add(1, SeqCst);
            while begun.load(SeqCst) < 4 {
                budget.spend(1000)?;
            }
            Ok(())
        })?;
        cite_the_relator(budget, board)
    });
    let short = Strategy::new(Method::Cosets, "short", 10, |budget, _| {
        (0..50).try_for_each(|_| budget.spend(1_000_000))
    });
    let problem = parse("<a | a^2>\na^2 = 1").unwrap();
    assert_eq!(answers(run_strategies(&problem, vec![short, wide], 4)), ["yes"]);
}

#[test]
fn a_long_check_does_not_keep_the_others_paused() {
    let turns = Turns::new([(10, 0), (10, 0)].into_iter(), 2, u64::MAX);
    turns.take(0, 0);
    let other = turns.urgently(0, Duration::MAX, |_| turns.standing(1));
    assert!(other.must_pause);
    let other = turns.urgently(0, Duration::ZERO, |_| {
        turns.take(1, 1);
        turns.standing(1)
    });
    assert!(!other.must_pause && other.cores == 1);
}

#[test]
fn a_strategy_that_ran_out_of_memory_makes_that_the_cause() {
    let greedy = Strategy::new(Method::Cosets, "greedy", 10, |budget, _| budget.hold(usize::MAX));
    let quitter = Strategy::new(Method::Magnus, "quitter", 10, |_, _| Err(Stop::gave_up("no")));
    let reply = run("<a | >\norder", vec![greedy, quitter]).replies.remove(0);
    assert_eq!(reply.cause(), Some(Cause::Memory));
    assert_eq!(reply.result.unwrap_err(), "out of memory");
}

#[test]
fn each_kind_of_unknown_has_its_cause() {
    let cause = |solver: &mut Solver, control: &Control| solver.solve(control).replies[0].cause();
    let order = format!("{A5}\norder");
    let cancelled = Control::new();
    cancelled.cancel();
    assert_eq!(cause(&mut solver(&order, Method::Auto), &cancelled), Some(Cause::Cancelled));
    let late = Control::new().with_deadline(std::time::Instant::now());
    assert_eq!(cause(&mut solver(&order, Method::Auto), &late), Some(Cause::Timeout));
    let brief = Control::new().with_work(1_000_000);
    assert_eq!(
        cause(&mut solver("<a, b | a^2>\norder", Method::Cosets), &brief),
        Some(Cause::Work)
    );
    let free = Control::new();
    assert_eq!(cause(&mut solver(&order, Method::Gluing), &free), Some(Cause::Inapplicable));
    let mut cramped = solver(&order, Method::Cosets);
    cramped.options_mut().limits.work = 10;
    assert_eq!(cause(&mut cramped, &free), Some(Cause::CheckerLimit));
    let mut small = solver("<a, b | a^2>\norder", Method::Cosets);
    small.options_mut().memory = 1 << 20;
    assert_eq!(cause(&mut small, &free), Some(Cause::Memory));
}

#[test]
fn a_question_that_is_too_long_fails_alone() {
    let nested = |depth| format!("{}a{}", "[".repeat(depth), ", b*a]".repeat(depth));
    let text = format!("{A5}\norder\n{} = 1\n{} = 1\n(a*b)^(10^18) = 1", nested(24), nested(15));
    let outcome = solver(&text, Method::Rewriting).solve(&Control::new());
    assert_eq!(outcome.replies[1].cause(), Some(Cause::TooLong));
    assert_eq!(answers(outcome), ["60", "unknown", "no", "yes"]);
}

#[test]
fn a_convergent_system_serves_later_questions_without_completion() {
    // Of order 10752, so that completion takes far longer than reducing a word.
    let group = "<a, b | a^8, b^7, (a*b)^2, (A*b)^3>";
    let questions = "(a*b^2)^3*b = a\n(a*b)^(2*10^18) = 1\n(b*a)^4 = 1\n(a*b)^(10^18 + 1) = 1";
    let ticks = 2_000_000;
    let mut solver = solver(group, Method::Rewriting);
    assert_eq!(ask(&mut solver, questions, ticks)[0], "unknown");
    assert_eq!(ask(&mut solver, "order", u64::MAX), ["10752"]);
    assert_eq!(ask(&mut solver, questions, ticks), ["no", "yes", "yes", "no"]);
}

#[test]
fn a_coset_table_serves_later_questions_without_enumeration() {
    let m12 = "<a, b, c | a^11, b^2, c^2, (a*b)^3, (a*c)^3, (b*c)^10, (c*b)^2*a*(b*c)^2 = a^5>";
    let mut solver = solver(m12, Method::Cosets);
    let ticks = 2_000_000;
    assert_eq!(ask(&mut solver, "order", ticks), ["unknown"]);
    assert_eq!(ask(&mut solver, "order", u64::MAX), ["95040"]);
    assert_eq!(ask(&mut solver, "order", ticks), ["95040"]);
    // The first yes replays the enumeration, and later ones use that replay.
    assert_eq!(ask(&mut solver, "(b*a)^3 = 1\na = b\nb in <a>", u64::MAX), ["yes", "no", "no"]);
    assert_eq!(ask(&mut solver, "(c*b)^10 = 1", ticks), ["yes"]);
}

#[test]
fn a_forgetful_solver_starts_each_call_afresh() {
    for method in [Method::Rewriting, Method::Cosets] {
        let group = parse("<a, b | a^8, b^7, (a*b)^2, (A*b)^3>").unwrap();
        let options = Options { method, threads: 1, ..Options::default() };
        let second_answer = |mut solver: Solver| {
            assert_eq!(ask(&mut solver, "order", u64::MAX), ["10752"]);
            ask(&mut solver, "(a*b^2)^3*b = a", 200_000)
        };
        assert_eq!(second_answer(Solver::new(group.clone(), options.clone())), ["no"], "{method}");
        assert_eq!(second_answer(Solver::forgetful(group, options)), ["unknown"], "{method}");
    }
}

#[test]
fn a_quotient_serves_later_questions_without_a_search() {
    let mut solver = solver("<a, b | a^2*b^2*a^2*B*a*B, a^2*b^2*A*b*A*b^2>", Method::Quotients);
    let ticks = 200_000;
    assert_eq!(ask(&mut solver, "order", ticks), ["unknown"]);
    assert_eq!(ask(&mut solver, "[[a, b], [a, B]] = 1\norder", u64::MAX), ["no", "infinite"]);
    assert_eq!(ask(&mut solver, "[[a, B], [a, b]] = 1", ticks), ["no"]);
}

/// The answer of one method, unless it needs more than a little work.
fn brief_answer(text: &str, method: Method) -> Option<String> {
    let outcome = solver(text, method).solve(&Control::new().with_work(8_000_000));
    assert_eq!(outcome.faults, Vec::<String>::new(), "{text}");
    Some(outcome.replies[0].answer()).filter(|answer| answer != "unknown")
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn engines_that_both_answer_agree(
        relators in prop::collection::vec("[abAB]{2,7}", 1..4),
        question in "order|[abAB]{1,6} = [abAB]{1,6}|[abAB]{1,6} in <a>",
    ) {
        let text = format!("<a, b | {}>\n{question}", relators.join(", "));
        let methods = [Method::Magnus, Method::Search, Method::Rewriting, Method::Cosets, Method::Quotients];
        let answers: Vec<String> = methods.iter().filter_map(|&method| brief_answer(&text, method)).collect();
        prop_assert!(!answers.is_empty(), "{}", text);
        prop_assert!(answers.iter().all(|answer| *answer == answers[0]), "{}", text);
    }
}
