//! Near misses with only the kinds of proof that `dehn-verify` covers, for the conditions whose
//! other tests have another kind, or no certificate. `fuzz/run` puts them to that program too.

use crate::networks::support::{self as network, net, shifts};
use crate::support::*;
use crate::terms::term;
use dehn_format::v2::{Finding, Inference, Representation};

#[test]
fn an_equation_has_an_unknown_and_no_relation() {
    let run = |relations, unknowns, values: &[&str]| {
        let solution = Argument::Solution(words(values));
        verdict(&group(2, relations), &exists(unknowns, "a", "a"), &solution)
    };
    assert_eq!([run("", 1, &["a"]), run("", 0, &[]), run("b", 1, &["a"])], ["yes", "S5", "S5"]);
}

#[test]
fn a_symbol_has_a_printable_name() {
    let run = |name: &str| {
        let lemmas = Argument::Lemmas(vec![(term("a"), vec![])], vec![(0, 0)]);
        let goal = Question::Follows(vec![(term("a"), term("a"))]);
        verdict(&Structure::Theory(vec![(name.into(), 0)], vec![]), &goal, &lemmas)
    };
    assert_eq!(["a b", "", "a\n"].map(run), ["yes", "S6", "S6"]);
}

#[test]
fn only_a_group_has_an_index() {
    let asked = net(1, "").certificate(vec![(network::index("a"), Finding::Bounds)]);
    assert_eq!(network::judge(&asked), "1");
    let of_monoid = changed(&asked, |it| it.structure = v2::Structure::Monoid(presentation(1, "")));
    assert_eq!(network::judge(&of_monoid), "S9");
}

#[test]
fn only_an_unknown_is_substituted_and_not_into_itself() {
    let run = |(unknown, left)| {
        let step = Substitution { unknown, left: word(left), right: vec![] };
        let argument = Argument::Unsolvable(vec![step], Obstruction::Abelian(0, int(2)));
        verdict(&group(2, ""), &exists(1, "c^2", "a"), &argument)
    };
    assert_eq!([(2, "b"), (1, ""), (2, "c")].map(run), ["no", "Q2", "Q2"]);
}

#[test]
fn a_list_or_an_action_serves_only_its_own_group() {
    let mut shown = net(1, "").group(1, "").within(0);
    let here = shown.store(network::list("a"));
    shown.represent(Representation::Action(shifts(0, &[1])));
    shown = shown.within(1);
    let there = shown.store(network::list("a"));
    shown.represent(Representation::Action(shifts(0, &[1])));

    let triangle = |c| shown.clone().infer([], |[]| Inference::Triangle { a: here, b: here, c });
    assert_eq!([here, there].map(|c| triangle(c).verdict()), ["yes", "N1"]);
    let classes = |representation| {
        let finding = Finding::Classes { representation, point: 0, swapped: false };
        shown.find(network::conjugate("a", "1"), finding)
    };
    assert_eq!([0, 1].map(classes), ["no", "J6"]);
}
