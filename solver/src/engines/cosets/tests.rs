use super::enumerator::Style;
use super::{strategy, subgroups, whole_group};
use crate::budget::Budget;
use crate::model::Model;
use crate::options::Method;
use crate::portfolio::run_strategies;
use crate::syntax;
use crate::testing::{answers, seeded};
use dehn_format::v2::{Argument, decode};
use proptest::prelude::*;

const M12: &str = "<a, b, c | a^11, b^2, c^2, (a*b)^3, (a*c)^3, (b*c)^10, (c*b)^2*a*(b*c)^2 = a^5>";

/// The checked answers, which have to be the same in each style.
fn solved(text: &str) -> Vec<String> {
    let problem = syntax::parse(text).unwrap();
    let model = Model::of(problem.clone(), &mut Budget::unlimited()).unwrap();
    let [hlt, felsch] = [Style::Hlt, Style::Felsch].map(|style| {
        let strategies = vec![
            strategy(&model, "", 1, style, whole_group),
            strategy(&model, "", 1, style, subgroups),
        ];
        let outcome = run_strategies(&problem, strategies, 1);
        assert_eq!(outcome.faults, Vec::<String>::new());
        let answer = |reply: crate::Reply| reply.answer();
        outcome.replies.into_iter().map(answer).collect::<Vec<String>>()
    });
    assert_eq!(hlt, felsch);
    hlt
}

#[test]
fn orders_of_well_known_groups() {
    for (group, order) in [
        ("< | >", "1"),
        ("<a | a, 1>", "1"),
        ("<a, b | a^-2, b*a^3*b^-1*a^-3, b^-1*a*b^5*a^-1*b>", "10"),
        ("<s, t | (s*t)^2 = s^3 = t^5>", "120"),
        ("<a, b | a^8, b^7, (a*b)^2, (a^-1*b)^3>", "10752"),
        ("<a, b, c, d, e | a*b = c, b*c = d, c*d = e, d*e = a, e*a = b>", "11"),
        ("<a, b, c | b^a = b^2, c^b = c^2, a^c = a^2>", "1"),
        (M12, "95040"),
    ] {
        assert_eq!(solved(&format!("{group}\norder")), [order], "{group}");
    }
}

#[test]
fn a_cyclic_subgroup_that_acts_unfaithfully_is_passed_over() {
    assert_eq!(solved("<a, b | a^7, b^3, a^b = a^2>\norder"), ["21"]);
    assert_eq!(
        solved("<a, b | a^6, b^4, [a, b]>\norder\na^3 = 1\na^6*b^4 = 1"),
        ["24", "no", "yes"]
    );
    assert_eq!(solved("<s, r | s^2, r^2, r^5>\norder\nr = 1"), ["2", "yes"]);
}

#[test]
fn words_are_proved_although_the_index_is_infinite() {
    assert_eq!(solved("<a, b | [a, b]>\na^4*b^3 = b^3*a^4\nb*a^2*b^-1 in <a>"), ["yes", "yes"]);
    assert_eq!(solved("<a, b | a^2, b^3, (a*b)^7>\n(b^2*a)^7 = 1"), ["yes"]);
}

#[test]
fn an_equality_that_takes_a_collapse() {
    let fibonacci = "<a, b, c, d, e | a*b = c, b*c = d, c*d = e, d*e = a, e*a = b>";
    assert_eq!(solved(&format!("{fibonacci}\na^11 = 1\nb = a^4\nc in <a>")), ["yes"; 3]);
}

#[test]
fn a_huge_power_is_refuted_without_being_spelt() {
    assert_eq!(solved("<a, b | a^2, b^3, (a*b)^5>\n(a*b)^(10^30 + 1) = 1"), ["no"]);
}

#[test]
fn a_relator_too_long_to_scan_is_unknown() {
    assert_eq!(answers("<a | a^(10^30)>\norder", Method::Cosets), ["unknown"]);
}

#[test]
fn a_table_that_cannot_be_finished_is_abandoned() {
    let problem = syntax::parse("<a | >\norder").unwrap();
    let reply = crate::testing::outcome(&problem, Method::Cosets).replies.remove(0);
    assert!(reply.result.unwrap_err().contains("the index is infinite"));
}

#[test]
fn a_refutation_is_moved_to_a_small_action() {
    let problem = syntax::parse(format!("{M12}\na*b = b*a")).unwrap();
    let bytes = crate::testing::outcome(&problem, Method::Cosets).certificate.unwrap();
    let Argument::Action(action) = &decode(&bytes).unwrap().proofs[0].argument else { panic!() };
    assert!(action.points <= 144, "{} points", action.points);
}

/// A word in a = (0 1) and b = (0 1 2 3 4), and its permutation.
fn element() -> impl Strategy<Value = (String, [usize; 5])> {
    let letters = [
        ("a", [1, 0, 2, 3, 4]),
        ("A", [1, 0, 2, 3, 4]),
        ("b", [1, 2, 3, 4, 0]),
        ("B", [4, 0, 1, 2, 3]),
    ];
    prop::collection::vec(prop::sample::select(letters.to_vec()), 0..12).prop_map(|word| {
        word.into_iter().fold(
            ("1".to_string(), [0, 1, 2, 3, 4]),
            |(text, product), (letter, map)| {
                (format!("{text}*{letter}"), product.map(|point| map[point]))
            },
        )
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn answers_agree_with_the_symmetric_group((u, p) in element(), (v, q) in element()) {
        let text = format!(
            "<a, b | a^2, b^5, (a*b)^4, [a, b]^3, [a, b^2]^2>
             {u} = {v}\n({u})^60 = 1\n({u})^6 = 1\n{u} in <a, a^b, a^(b^2)>"
        );
        let sixth = (0..5).all(|x| (0..6).fold(x, |y, _| p[y]) == x);
        let expected = [p == q, true, sixth, p[4] == 4].map(|yes| if yes { "yes" } else { "no" });
        prop_assert_eq!(solved(&text), expected);
    }
}
