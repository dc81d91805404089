use super::Options;
use crate::budget::Stop;
use crate::engines::Strategy;
use crate::options::Method;
use crate::syntax::parse;
use crate::testing::seeded;
use dehn_format::{Argument, Conclusion, Derivation};
use proptest::prelude::*;

/// Cites the first relator as the proof of the first question.
fn citing_the_relator() -> Strategy {
    Strategy::new(Method::Search, "citation", 10, |_, _, board| {
        board.answer(0, Argument::Facts(Derivation::default(), vec![Conclusion::Equal(1)]));
        Ok(())
    })
}

fn run(text: &str, strategies: Vec<Strategy>) -> super::Outcome {
    let (problem, options) = (parse(text).unwrap(), Options { threads: 1, ..Options::default() });
    super::run_strategies(&problem, &options, &crate::budget::Grant::unlimited(), strategies)
}

#[test]
fn a_false_proof_is_no_answer() {
    let outcome = run("<a | a^2>\na = 1", vec![citing_the_relator()]);
    assert_eq!((outcome.replies[0].answer().as_str(), outcome.certificate), ("unknown", None));
    assert!(outcome.faults[0].starts_with("the checker rejected a proof by citation"));
}

#[test]
fn an_engine_that_fails_or_never_ends_does_not_stop_the_others() {
    let failing = Strategy::new(Method::Cosets, "failing", 10, |_, _, _| panic!("on purpose"));
    let endless = Strategy::new(Method::Cosets, "endless", 10, |_, budget, _| {
        loop {
            budget.spend(1000)?;
        }
    });
    let slow = Strategy::new(Method::Search, "slow", 10, |problem, budget, board| {
        (0..100).try_for_each(|_| budget.spend(1_000_000))?;
        (citing_the_relator().run)(problem, budget, board)
    });
    let outcome = run("<a | a^2>\na^2 = 1", vec![failing, endless, slow]);
    assert_eq!(outcome.replies[0].answer(), "yes");
    assert_eq!(outcome.faults, ["failing failed"]);
}

#[test]
fn an_unknown_says_how_far_each_strategy_got() {
    let greedy = Strategy::new(Method::Cosets, "greedy", 10, |_, budget, _| {
        budget.report("7 cosets".into());
        budget.hold(usize::MAX)
    });
    let quitter = Strategy::new(Method::Magnus, "quitter", 10, |_, _, _| Err(Stop::gave_up("no")));
    let reason = run("<a | >\norder", vec![greedy, quitter]).replies.remove(0).result.unwrap_err();
    assert_eq!(
        reason,
        "every method gave up; tried greedy (7 cosets, out of memory); quitter (no)"
    );
}

/// The answer of one method, unless it needs more than a little work.
fn brief_answer(text: &str, method: Method) -> Option<String> {
    let limited = |Strategy { method, name, weight, run }| {
        Strategy::new(method, name, weight, move |problem, budget, board| {
            budget.within(3_000_000, |budget| run(problem, budget, board)).map(drop)
        })
    };
    let strategies = super::strategies(&parse(text).unwrap(), method).into_iter().map(limited);
    let outcome = run(text, strategies.collect());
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
