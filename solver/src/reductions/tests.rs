use super::{Reduction, Selection, Selector};
use crate::budget::{Budget, Stop};
use crate::engines::{self, Board, Knowledge, Submission};
use crate::model::Model;
use crate::proof::lift_actions;
use crate::syntax::parse;
use crate::testing::seeded;
use crate::{Control, Options, Solver};
use dehn_format::v2::{Argument, Proof};
use itertools::Itertools;
use proptest::prelude::*;
use std::cell::RefCell;

const BS: &str = "a*b*a^-1 = b^2";

type ReductionOf = for<'a> fn(&'a Model, &mut Budget) -> Reduction<'a>;

/// Takes the first proof that is offered.
#[derive(Default)]
struct FirstProof(RefCell<Option<Proof>>);

impl Board for FirstProof {
    fn is_open(&self, _: usize) -> bool {
        self.0.borrow().is_none()
    }

    fn submit(&self, mut submission: Submission) {
        self.0.borrow_mut().get_or_insert(submission.proofs.remove(0));
    }

    fn abandon(&self, _: usize, _: Stop) {}

    fn has_room(&self, _: usize) -> bool {
        false
    }

    fn learn(&self, _: Box<dyn Knowledge>) {}
}

/// Solves the target with the strategy of this name. Gives the checker's answer for the source and
/// the kind of argument, or nothing if the proof does not carry.
fn carried(text: &str, reduce: ReductionOf, name: &str) -> Option<String> {
    carried_as(text, reduce, name, false)
}

fn carried_as(text: &str, reduce: ReductionOf, name: &str, may_compose: bool) -> Option<String> {
    let budget = &mut Budget::unlimited();
    let source = Model::of(parse(text).unwrap(), budget).unwrap();
    let reduction = reduce(&source, budget);
    let strategies = engines::on_words(reduction.target());
    let strategy = strategies.iter().find(|strategy| strategy.name == name).unwrap();
    let board = FirstProof::default();
    budget.within(200_000_000, |budget| (strategy.run)(budget, &board)).ok();
    let proof =
        reduction.pull_back(board.0.take().expect(text), may_compose, budget).unwrap()?.proof;
    let kind = match proof.argument {
        Argument::Facts(..) => "facts",
        Argument::Action(_) => "action",
        Argument::Matrices(_) => "matrices",
        Argument::Trace(_) => "trace",
        Argument::Rewriting(_) => "system",
        Argument::Network(_) => "network",
        _ => "cosets",
    };
    let bytes =
        source.problem.certificate(lift_actions(&source.problem, vec![proof], budget).unwrap());
    let theorems = dehn_check::check(&bytes, Default::default()).expect(text);
    Some(format!("{} by {kind}", theorems[0].answer))
}

fn retract<'a>(source: &'a Model, budget: &mut Budget) -> Reduction<'a> {
    Reduction::retract(source, &[0], budget).unwrap().unwrap()
}

fn simplified<'a>(source: &'a Model, budget: &mut Budget) -> Reduction<'a> {
    Reduction::simplified(source, &[0], budget).unwrap().unwrap()
}

/// With the two shortest relations.
fn shortest<'a>(source: &'a Model, budget: &mut Budget) -> Reduction<'a> {
    let selections: Vec<Selection> =
        Selector::new(source, &[0], budget).unwrap().shortest(budget).unwrap();
    Reduction::selected(source, &[0], &selections[0], budget).unwrap()
}

/// Onto the largest retract that lacks a generator of the question.
fn projection<'a>(source: &'a Model, budget: &mut Budget) -> Reduction<'a> {
    let selections = Selector::new(source, &[0], budget).unwrap().projections(budget).unwrap();
    Reduction::selected(source, &[0], selections.last().unwrap(), budget).unwrap()
}

#[test]
fn a_retract_takes_in_just_the_relations_that_do_not_vanish() {
    let generators = |text: &str| {
        let budget = &mut Budget::unlimited();
        let source = Model::of(parse(text).unwrap(), budget).unwrap();
        let reduction = Reduction::retract(&source, &[0], budget).unwrap();
        assert!(reduction.as_ref().is_none_or(Reduction::is_exact));
        reduction.map(|reduction| reduction.target().problem.generators().join(""))
    };
    assert_eq!(generators("<a, b, c | [a, c], c^2, b^3>\na = b").unwrap(), "ab");
    assert_eq!(generators("<a, b, c, d | d^c = d^2, b = c^2, a*b^2>\na = 1").unwrap(), "abc");
    assert_eq!(generators("monoid <a, b, c | a*c = c*a, b*a = a>\na = a^2").unwrap(), "a");
    assert_eq!(generators("<a, b | a^2 = b^3>\na = 1"), None);
}

#[test]
fn every_kind_of_proof_carries_back_from_a_retract_and_over_tietze_moves() {
    let coxeter = "a^2, b^2, (a*b)^7";
    for (relations, question, strategy, expected) in [
        (BS, "[a^9*b*a^-9, b] = 1", "hierarchy", "yes by facts"),
        (BS, "a^9*b*a^-9 in <b>", "hierarchy", "yes by facts"),
        (BS, "a^-9*b*a^9 in <b>", "hierarchy", "no by trace"),
        (BS, "a*b = b*a", "low index", "no by action"),
        (BS, "a^3 in <a^2, b>", "low index", "no by action"),
        (BS, "b^3*a*b*a^-1 in <b^5, a^7>", "coset rewriting", "yes by facts"),
        (BS, "[a^2, b] = 1", "completion in other orders", "no by system"),
        (coxeter, "a*b = b*a", "matrices", "no by matrices"),
        (coxeter, "(b*a)^3 = (a*b)^4", "Felsch", "yes by facts"),
    ] {
        let text = format!("<c, a, d, b | c^2, [c, a], {relations}, d^c = d^3>\n{question}");
        assert_eq!(carried(&text, retract, strategy).as_deref(), Some(expected), "{text}");
        // The question mentions the generators that go, and so do the relations.
        let question = question.replacen('b', "(c*A^2)", 1).replace("<b", "<(c*A^2)");
        let relations = relations.replacen('b', "d", 1);
        let text = format!("<c, a, d, b | c = b*a^2, {relations}, d = b>\n{question}");
        let found = carried(&text, simplified, strategy);
        // The hierarchy and the order depend on which generators are left.
        assert!(
            found.as_deref() == Some(expected) || expected == "no by system",
            "{text}: {found:?}"
        );
    }
}

#[test]
fn orders_indices_and_classes_carry_back() {
    let icosahedral = "<c, a, d, b | c = b*a, a^2, d^3, c^5, d = b>";
    let modular = "<c, a, d, b | c = b*a, a^2, d^3, d = b>";
    let triangle = "<c, a, d, b | c = b*a, a^3, d^3, c^4, d = b>";
    for (group, question, strategy, expected) in [
        (icosahedral, "order", "Felsch", "60 by network"),
        (icosahedral, "order", "shortlex completion", "60 by network"),
        (icosahedral, "index <c, d^a>", "Felsch on subgroups", "1 by network"),
        (icosahedral, "index <(c)^2>", "HLT on subgroups", "12 by network"),
        (icosahedral, "index <>", "Felsch on subgroups", "60 by network"),
        (icosahedral, "c ~ c^2", "low index", "no by action"),
        (modular, "index <c>", "overgroups", "infinite by action"),
        (modular, "order c*d", "low index", "infinite by action"),
        (triangle, "c*d = d*c", "shortlex completion", "no by network"),
    ] {
        let text = format!("{group}\n{question}");
        let found = carried_as(&text, simplified, strategy, true);
        assert_eq!(found.as_deref(), Some(expected), "{text}");
    }
    let text = "<c, a, b | c^2, [c, a], b^3>\norder c*a*b";
    assert_eq!(carried(text, projection, "low index").unwrap(), "infinite by action");
}

#[test]
fn roots_and_monoids_carry_back() {
    let text = "<c, a, d, b | (c*d)^(10^20), (a*b)^5>\n(b*a)^(10^30) = 1";
    assert_eq!(carried(text, retract, "hierarchy").unwrap(), "yes by facts");
    let text = "<c, a, d, b | (c*d)^(10^20), (a*b)^5>\n(b*a)^(10^30 + 1) = 1";
    assert_eq!(carried(text, retract, "low index").unwrap(), "no by action");
    let monoid = "monoid <c, a, b | c*a = a*c, c^3 = c, a*b = b*a^2>";
    let by = |question, strategy| carried(&format!("{monoid}\n{question}"), retract, strategy);
    assert_eq!(by("a*b^2 = b^2*a^4", "shortlex completion").unwrap(), "yes by facts");
    assert_eq!(by("a*b = b*a", "completion in other orders").unwrap(), "no by system");
    assert_eq!(by("a*b = b*a", "low index").unwrap(), "no by action");
}

#[test]
fn a_no_from_fewer_relations_carries_only_if_the_others_hold() {
    let by = |third, question, strategy| {
        carried(&format!("<a, b | a^2, b^3, {third}>\n{question}"), shortest, strategy)
    };
    assert_eq!(by("(a*b)^6", "a = 1", "low index").unwrap(), "no by action");
    assert_eq!(by("(a*b)^5", "a = 1", "low index"), None);
    assert_eq!(by("(a*b)^6", "a = 1", "shortlex completion"), None);
    assert_eq!(by("(a*b)^5", "b^a*b^2 = b^a*B", "graph search").unwrap(), "yes by facts");
    let redundant = "<a, b | a^4*b^-2*(a*b)^2*a^4, a^2 = b^2, a^b = A>\norder";
    assert_eq!(carried(redundant, shortest, "Felsch").map(drop), Some(()));
}

#[test]
fn a_projection_carries_back_a_no_and_infinite_but_no_yes_or_finite_order() {
    let finite = "a^2, b^3, a*b*a = b^2*a*b^2";
    for (relations, question, strategy, expected) in [
        (BS, "c*a^-9*b*a^9 in <b, c>", "hierarchy", Some("no by trace")),
        (BS, "a*c*b = b*a", "low index", Some("no by action")),
        (BS, "[a^2, b*c] = 1", "completion in other orders", Some("no by system")),
        ("a^2, b^3, a*b*a*B*a*b = b*a*B*a*b*a", "order", "low index", Some("infinite by action")),
        (BS, "a*b*c = b^2*a", "hierarchy", None),
        (finite, "order", "Felsch", None),
        (finite, "order", "shortlex completion", None),
    ] {
        let text = format!("<a, b, c | c^2, {relations}>\n{question}");
        assert_eq!(carried(&text, projection, strategy).as_deref(), expected, "{text}");
    }
}

#[test]
fn an_infinite_factor_is_found_in_work_that_is_linear_in_the_generators() {
    let names: Vec<String> = (0..5000).map(|number| format!("x{number}")).collect();
    let text = format!("<{} | {}^2>\norder", names.join(", "), names.join("^2, "));
    assert_eq!(answer(&text, 0), "infinite");
}

/// Problems that need one engine each, and their answers.
const ANSWERED: [(&str, &str, &str); 9] = [
    (BS, "[a^100*b*a^-100, b] = 1", "yes"),
    (BS, "a^-40*b^(2^39)*a^40 in <b>", "no"),
    ("a*b^2*a^-1 = b^3", "[a*b*a^-1, b] = 1", "no"),
    ("a^(a^b) = a^2", "[a^(a^(a^b)), a] = 1", "yes"),
    ("a^2, b^3, (a*b)^5", "(a*b)^(10^18) = 1", "yes"),
    ("a^2, b^3, (a*b)^7, [a, b]^4", "[a, b*a*b]^3 = 1", "yes"),
    ("a^2, b^3, (a*b)^7", "[a, b]^4 = 1", "no"),
    ("a^b = a^2, b^a = b^2", "a = 1", "yes"),
    ("a*b*a = b*a*b", "a in <a^2, b>", "no"),
];

/// Relations that change no answer about a and b. `W` stands for a word in those.
const IRRELEVANT: [&str; 7] = [
    "c^2",
    "[c, d]",
    "[c, W]",
    "c^d = c^2, d^e = d^2",
    "(c*d)^3, e^5",
    "d^(W) = d^2",
    "(c*e)^(10^12)",
];

/// Questions that the work of a test is not enough for, or that cannot even be read.
const HARD: [&str; 4] = [
    "convergent",
    "(c*d*e*a)^(10^9) in <c*a*d, e*b*e>",
    "NESTED = 1",
    "[a^(e*b^9), d^(c*a)]^7 = [c, e]^(b*d)",
];

/// The answer to the question at this place, in a fixed amount of work.
fn answer(text: &str, place: usize) -> String {
    let options = Options { threads: 1, polish: false, ..Options::default() };
    let outcome =
        Solver::new(parse(text).unwrap(), options).solve(&Control::new().with_work(150_000_000));
    assert_eq!(outcome.faults, Vec::<String>::new(), "{text}");
    outcome.replies[place].answer()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn irrelevant_generators_and_relations_lose_no_answer(
        (own, question, expected) in prop::sample::select(&ANSWERED[..]),
        generators in Just(vec!["a", "b", "c", "d", "e"]).prop_shuffle(),
        extra in prop::sample::subsequence(&IRRELEVANT[..], 0..4),
        word in "[ab][ab]?[AB]?",
        is_own_first: bool,
    ) {
        let mut relations: Vec<String> = extra.iter().map(|r| r.replace('W', &word)).collect();
        relations.insert(if is_own_first { 0 } else { relations.len() }, own.to_string());
        let text = format!("<{} | {}>\n{question}", generators.join(", "), relations.join(", "));
        prop_assert_eq!(answer(&text, 0), expected, "{}", text);
    }

    #[test]
    fn a_no_survives_letters_of_another_factor(
        (own, question, _) in prop::sample::select(Vec::from_iter(ANSWERED.into_iter().filter(|case| case.2 == "no"))),
        extra in prop::sample::subsequence(&IRRELEVANT[..], 0..4),
        word in "[cde]{1,3}",
    ) {
        let relations = extra.iter().map(|r| r.replace('W', "a*b")).chain([own.to_string()]).join(", ");
        let question = question.replace('>', ", c>");
        let text = format!("<a, b, c, d, e | {relations}>\n{word}*{question}");
        prop_assert_eq!(answer(&text, 0), "no", "{}", text);
    }

    #[test]
    fn a_yes_survives_any_further_relator(
        (own, question, _) in prop::sample::select(Vec::from_iter(ANSWERED.into_iter().filter(|case| case.2 == "yes"))),
        relator in "[abcABC]{8,14}",
    ) {
        let text = format!("<a, b, c | {relator}, {own}>\n{question}");
        prop_assert_eq!(answer(&text, 0), "yes", "{}", text);
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_hard_question_beside_another_loses_no_answer(
        (own, question, expected) in prop::sample::select(&ANSWERED[..]),
        hard in prop::sample::select(&HARD[..]),
        is_hard_first: bool,
    ) {
        let group = format!("<a, b, c, d, e | {own}, c^d = c^2, d^e = d^2, [e, c]^5*e>");
        let nested = format!("{}a{}", "[".repeat(24), ", b*c]".repeat(24));
        let hard = &hard.replace("NESTED", &nested)[..];
        let (first, second) = if is_hard_first { (hard, question) } else { (question, hard) };
        let text = format!("{group}\n{first}\n{second}");
        prop_assert_eq!(answer(&text, usize::from(is_hard_first)), expected, "{}", text);
    }
}
