use super::plan::Plan;
use super::{QuotientSearch, Refuter, actions, diagrams, divisors, overgroups, projective};
use crate::algebra::smith::{Diagonal, Row, collect};
use crate::budget::Budget;
use crate::engines::Strategy;
use crate::model::Model;
use crate::options::Method;
use crate::portfolio::run_strategies;
use crate::testing::{answers, seeded};
use crate::{Reply, syntax};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use proptest::prelude::*;

const WEEKS: &str = "<a, b | a^2*b^2*a^2*B*a*B, a^2*b^2*A*b*A*b^2>";
const FIBONACCI: &str = "<a, b, c, d, e, f | a*b = c, b*c = d, c*d = e, d*e = f, e*f = a, f*a = b>";

/// The checked answers that one search gives within a fixed amount of work.
fn by(body: QuotientSearch, text: &str) -> Vec<String> {
    let problem = syntax::parse(text).unwrap();
    let model = Model::of(problem.clone(), &mut Budget::unlimited()).unwrap();
    let strategy = Strategy::new(Method::Quotients, "", 1, |budget, board| {
        budget.within(100_000_000, |budget| body(&Refuter::new(&model, board), budget)).map(drop)
    });
    let outcome = run_strategies(&problem, vec![strategy], 1);
    assert_eq!(outcome.faults, Vec::<String>::new());
    outcome.replies.iter().map(Reply::answer).collect()
}

#[test]
fn the_abelianisation_takes_exponents_of_any_size() {
    assert_eq!(by(actions, "<a, b | (a*b)^2>\n(b*a)^(2*10^18 + 1) = 1\norder"), ["no", "infinite"]);
    let text = "<a, b | a^(10^30), (a*b)^(10^40)>\na^(10^29) = 1\nb in <a, b^(10^20)>";
    assert_eq!(by(actions, text), ["no", "no"]);
}

#[test]
fn a_huge_power_goes_round_its_cycle_in_a_larger_action() {
    assert_eq!(by(actions, "<a, b | a^2, b^2>\n(a*b)^(10^30) = 1"), ["no"]);
    assert_eq!(by(actions, "<a, b | b^2, (a*b)^2>\na^(10^30) = 1"), ["no"]);
}

#[test]
fn subgroups_of_finite_index_show_infinity() {
    for group in ["<a, b | a^2, b^3, (a*b)^7>", FIBONACCI, WEEKS] {
        assert_eq!(answers(&format!("{group}\norder"), Method::Quotients), ["infinite"], "{group}");
    }
}

#[test]
fn cyclic_lifts_reach_the_centre_of_the_heisenberg_group() {
    let text = "<x, y, z | [x, y] = z, [x, z], [y, z]>\nz^720720 = 1\nz^3 in <x^2, y^3>";
    assert_eq!(by(actions, text), ["no", "no"]);
}

#[test]
fn the_low_index_search_finds_the_mathieu_group() {
    let m12 = "<a, b, c | a^11, b^2, c^2, (a*b)^3, (a*c)^3, (b*c)^10, (c*b)^2*a*(b*c)^2 = a^5>";
    assert_eq!(by(actions, &format!("{m12}\n(b*c)^2 = 1")), ["no"]);
    assert_eq!(by(overgroups, &format!("{m12}\nc in <a, b>")), ["no"]);
}

#[test]
fn what_is_true_stays_unknown() {
    let text = "<a, b | a^2, b^3, (a*b)^5>\n(b*a)^5 = 1\nb in <a, a*b>\norder";
    for search in [actions, overgroups, projective::search, diagrams::search] {
        assert_eq!(by(search, text), ["unknown"; 3]);
    }
    assert_eq!(by(actions, "< | >\n1 = 1\norder"), ["unknown"; 2]);
}

#[test]
fn projective_quotients_separate_elements() {
    for text in [
        "<a, b | a^2, b^3, (a*b)^7>\n[a, b]^84 = 1".to_string(),
        format!("{WEEKS}\n[[a, b], [a, b^2]] = 1"),
        "<a, b, c | a^2, b^3, c^5, (a*b*c)^7>\n[a, [b, c]]^12 = 1".to_string(),
        "monoid <a, b | a*b*a = b*a*b>\na^2*b^2 = b^2*a^2".to_string(),
    ] {
        assert_eq!(by(projective::search, &text), ["no"], "{text}");
    }
}

#[test]
fn a_plan_chooses_only_the_generators_that_it_cannot_compute() {
    let budget = &mut Budget::unlimited();
    let model = Model::of(syntax::parse(FIBONACCI).unwrap(), budget).unwrap();
    assert_eq!(Plan::new(&model.presentation, budget).unwrap().seeds.len(), 2);
}

#[test]
fn reflections_see_the_order_of_a_coxeter_element() {
    let h4 = "<a, b, c, d | a^2, b^2, c^2, d^2, (a*b)^5, (b*c)^3, (c*d)^3, [a, c], [a, d], [b, d]>";
    let text = format!("{h4}\n(a*b*c*d)^15 = 1\n(a*b*c*d)^30 = 1");
    assert_eq!(by(diagrams::search, &text), ["no", "unknown"]);
}

#[test]
fn a_braid_in_the_kernel_of_the_burau_representation_is_not_trivial() {
    // Bigelow, The Burau representation is not faithful for n = 5.
    let text = "<c, a, d, b | a*b*a = b*a*b, b*c*b = c*b*c, c*d*c = d*c*d, [a, c], [a, d], [b, d]>
        [d^(C*b*a^2*b*d^3*c*b), (d*c*b*a^2*b*c*d)^(D*c*b*a^-2*b*a^2*b^2*a*d^5)] = 1";
    assert_eq!(by(diagrams::search, text), ["no"]);
}

#[test]
fn monoids_act_by_maps_that_need_not_be_invertible() {
    assert_eq!(by(actions, "monoid <a, b | a^2 = a, b^2 = b>\na*b*a = a*b"), ["no"]);
    assert_eq!(by(actions, "monoid <a, b | b*a = b, b^2 = b>\norder"), ["infinite"]);
    assert_eq!(by(actions, "monoid <a | a^5 = a^3>\norder\na^(10^20) = a^4"), ["unknown"; 2]);
}

#[test]
fn the_bicyclic_monoid_has_no_finite_witness() {
    for search in [actions, divisors::search] {
        assert_eq!(by(search, "monoid <b, c | b*c = 1>\nc*b = 1"), ["unknown"]);
    }
}

/// The tableau of a word, by Schensted's insertion.
fn tableau(word: &[char]) -> Vec<Vec<char>> {
    let mut rows = vec![Vec::new(); 3];
    for mut letter in word.iter().copied() {
        for row in &mut rows {
            let Some(bumped) = row.iter_mut().find(|other| **other > letter) else {
                row.push(letter);
                break;
            };
            std::mem::swap(bumped, &mut letter);
        }
    }
    rows
}

fn determinant(m: &[[i64; 3]; 3]) -> i64 {
    let term = |j: usize, k: usize| m[0][j] * m[1][(j + k) % 3] * m[2][(j + 2 * k) % 3];
    (0..3).map(|j| term(j, 1) - term(j, 2)).sum()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn divisors_decide_the_plactic_monoid(
        word in prop::collection::vec(prop::char::range('a', 'c'), 10),
        place in 0..9usize,
    ) {
        let mut other = word.clone();
        other.swap(place, place + 1);
        let [u, v] = [&word, &other].map(String::from_iter);
        let text = format!(
            "monoid <a, b, c | bac = bca, acb = cab, baa = aba, bba = bab,
                caa = aca, cca = cac, cbb = bcb, ccb = cbc>\n{u} = {v}"
        );
        let expected = if tableau(&word) == tableau(&other) { "unknown" } else { "no" };
        prop_assert_eq!(by(divisors::search, &text), [expected]);
    }

    #[test]
    fn factors_multiply_to_the_determinant_and_their_characters_solve_the_rows(
        matrix in prop::array::uniform3(prop::array::uniform3(-6..7i64)),
    ) {
        let row = |entries: &[i64; 3]| collect((0..).zip(entries.map(BigInt::from)).collect());
        let rows: Vec<Row> = matrix.iter().map(row).collect();
        let budget = &mut Budget::unlimited();
        let diagonal = Diagonal::new(3, rows.clone(), budget).unwrap();
        let order: BigInt = diagonal.factors.iter().map(|(_, order)| order).product();
        prop_assert_eq!(order, BigInt::from(determinant(&matrix)).abs());
        for factor in 0..diagonal.factors.len() {
            let character = diagonal.character(factor, budget).unwrap();
            prop_assert!(rows.iter().all(|row| character.of(row).is_zero()));
            prop_assert!(character.values.iter().any(|value| !value.is_zero()));
        }
    }
}
