use crate::budget::Budget;
use crate::model::Model;
use crate::options::Method;
use crate::portfolio::run_strategies;
use crate::testing::{self, answers, seeded};
use crate::{Reply, syntax};
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use proptest::prelude::*;
use std::collections::BTreeSet;

/// Where a certificate has its version.
const VERSION: usize = 4;
const Z2: &str = "<a, b | [a, b]>";
const Z3: &str = "<a, b, c | [a, b], b*c = c*b, a^c = a>";
const HEISENBERG: &str = "<a, b, c | [a, b] = c, [a, c], [b, c]>";

/// The checked answers of this engine alone.
fn solved(group: &str, questions: &[&str]) -> Vec<String> {
    let problem = syntax::parse(format!("group {group}\n{}", questions.join("\n"))).unwrap();
    let model = Model::of(problem.clone(), &mut Budget::unlimited()).unwrap();
    let outcome = run_strategies(&problem, super::strategies(&model), 1);
    assert_eq!(outcome.faults, Vec::<String>::new());
    outcome.replies.iter().map(Reply::answer).collect()
}

#[track_caller]
fn assert_answers(group: &str, cases: &[(&str, &str)]) {
    let (questions, expected): (Vec<&str>, Vec<&str>) = cases.iter().copied().unzip();
    assert_eq!(solved(group, &questions), expected, "{group}");
}

fn certificate(text: &str) -> Vec<u8> {
    testing::outcome(&syntax::parse(text).unwrap(), Method::Lattices).certificate.unwrap()
}

/// The word with these exponents of x0, x1, …
fn word(exponents: &[i64]) -> String {
    exponents.iter().enumerate().map(|(g, n)| format!("x{g}^{n}")).join("*")
}

fn presentation(generators: usize, relators: impl IntoIterator<Item = String>) -> String {
    let names = (0..generators).map(|g| format!("x{g}")).join(", ");
    format!("<{names} | {}>", relators.into_iter().join(", "))
}

#[test]
fn invariants_of_well_known_groups() {
    for (group, invariants) in [
        ("< | >", "1"),
        ("<a, b | >", "0 0"),
        ("<a, b | a^2, b^3, (a*b)^5, (a*b)^5, 1>", "1"),
        ("<a, b, c | a^2*b^2*c^2>", "2 0 0"),
        ("<a, b | a^2*b^2*a^2*B*a*B, a^2*b^2*A*b*A*b^2>", "5 5"),
        ("<a, b | (a*b)^(10^30), [a, b]^(10^30)>", "1000000000000000000000000000000 0"),
    ] {
        assert_answers(group, &[("abelian invariants", invariants); 2]);
    }
}

#[test]
fn a_fibonacci_group_has_a_lucas_number_of_characters() {
    const N: usize = 301;
    let relators = (0..N).map(|i| format!("x{i}*x{} = x{}", (i + 1) % N, (i + 2) % N));
    let (lucas, _) = (0..N).fold((BigInt::from(2), BigInt::one()), |(a, b), _| (b.clone(), a + b));
    assert_answers(&presentation(N, relators), &[("abelian invariants", &lucas.to_string())]);
}

/// Random operations hide a diagonal, in a matrix that is dense enough for the Hermite form.
#[test]
fn a_scrambled_diagonal_is_found_again() {
    const COLUMNS: usize = 40;
    for (seed, rows) in [(1, COLUMNS - 1), (2, COLUMNS + 3), (3, 4 * COLUMNS)] {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut matrix = vec![vec![0_i64; COLUMNS]; rows];
        (0..COLUMNS - 1).for_each(|i| matrix[i][i] = [12, 6, 2].get(i).copied().unwrap_or(1));
        for _ in 0..30 * COLUMNS {
            let (to, from) = (random.usize(..rows), random.usize(..rows));
            let added = matrix[from].clone();
            let sign = i64::from(to != from) * [1, -1][random.usize(..2)];
            matrix[to].iter_mut().zip(added).for_each(|(x, y)| *x += sign * y);
            let (to, from) = (random.usize(..COLUMNS), random.usize(..COLUMNS));
            matrix.iter_mut().filter(|_| to != from).for_each(|row| row[to] += sign * row[from]);
        }
        // The last two are done first, and then serve Euclid's algorithm as spare rows.
        let spare = [COLUMNS, COLUMNS + 1].map(|g| format!("x{g}"));
        let group = presentation(COLUMNS + 2, matrix.iter().map(|row| word(row)).chain(spare));
        assert_answers(&group, &[("abelian invariants", "2 6 12 0")]);
    }
}

#[test]
fn equalities_take_exponents_of_any_size() {
    assert_answers(
        Z3,
        &[
            ("[a^10000, b^10000] = 1", "yes"),
            ("(a*b)^(10^30) = b^(10^30)*a^(10^30)", "yes"),
            ("((a*c^-2)^(7^20)*b)^(-10^9) = (c^2*A)^(7^20*10^9)*B^(10^9)", "yes"),
            ("[(a*b)^(10^30), c]^(10^30) = 1", "yes"),
            ("(a*b)^(10^30) = a^(10^30)*b^(10^30 + 1)", "no"),
            ("a^(3^50)*c^(3^50) in <a*b, c*B>", "yes"),
            ("a^(3^50) in <a*b, c*B>", "no"),
            ("1 in <>", "yes"),
            ("(a*b)^(10^30) ~ (b*a)^(10^30)", "yes"),
            ("a ~ A", "no"),
        ],
    );
}

#[test]
fn a_proof_grows_with_the_digits_and_is_of_version_1() {
    for (question, most) in
        [("[a^10000, b^10000] = 1", 200), ("(a*b)^(10^30) = b^(10^30)*a^(10^30)", 20_000)]
    {
        let bytes = certificate(&format!("{Z3}\n{question}"));
        assert!(bytes.len() < most && bytes[VERSION] == 1, "{} bytes", bytes.len());
    }
}

#[test]
fn a_commutator_may_be_spelt_in_any_way() {
    let rotations = ["a*b*A*B", "b*A*B*a", "A*B*a*b", "B*a*b*A", "b*a*B*A", "A*b*a*B"];
    for relation in rotations.into_iter().chain(["(a*b)^2 = a^2*b^2", "[B, a]^(a^3*b)"]) {
        let question = "(a*b)^(10^9)*a = b^(10^9)*a^(10^9 + 1)";
        assert_answers(&format!("<a, b | {relation}>"), &[(question, "yes")]);
    }
}

#[test]
fn orders_and_indices_may_be_huge() {
    let power = |base: u32, exponent: u32| BigInt::from(base).pow(exponent);
    let order = power(10, 30).to_string();
    assert_answers("<a | a^(10^30)>", &[("order", &order), ("order a^(10^29*6)", "5")]);
    assert_answers("<a | a^(10^30), a^(10^30 + 2)>", &[("order", "2")]);
    assert_answers(
        Z2,
        &[
            ("index <a^(10^20)*b^3, b^(7^30)>", &(power(10, 20) * power(7, 30)).to_string()),
            ("index <a, b>", "1"),
            ("index <a*b>", "infinite"),
            ("order", "infinite"),
            ("order <[a, b], a>", "infinite"),
            ("order <>", "1"),
        ],
    );
    let group = "<a, b | [a, b], (a*b^2)^(10^30)>";
    assert_answers(group, &[("order <[a, b], (b*a*b)^3>", &order), ("order a", "infinite")]);
}

#[test]
fn a_small_order_is_left_to_version_1() {
    let problem = "<a, b | [a, b], a^30, b^40>\norder";
    assert_eq!(answers(problem, Method::Lattices), ["1200"]);
    let outcome = testing::outcome(&syntax::parse(problem).unwrap(), Method::Auto);
    assert_eq!(outcome.certificate.unwrap()[VERSION], 1);
}

#[test]
fn a_short_equality_is_left_to_those_who_find_less_area() {
    let problem = syntax::parse(format!("{Z3}\n(a*b*c)^4 = c^4*b^4*a^4")).unwrap();
    assert_ne!(testing::outcome(&problem, Method::Auto).replies[0].method, Method::Lattices);
}

#[test]
fn nothing_is_offered_where_it_does_not_apply() {
    for text in [
        "<a, b, c | [a, b], [b, c], [a, b^-1]>\na = b\norder",
        "<a, b | [a^2, b]>\na in <b>",
        "monoid <a | a^3 = a>\norder",
    ] {
        let problem = syntax::parse(text).unwrap();
        let model = Model::of(problem, &mut Budget::unlimited());
        assert!(super::strategies(&model.unwrap()).is_empty(), "{text}");
    }
}

#[test]
fn an_element_that_survives_in_class_two_has_infinite_order() {
    let infinite =
        |questions: &[&'static str]| questions.iter().map(|q| (*q, "infinite")).collect_vec();
    assert_answers(HEISENBERG, &infinite(&["order c", "order [a^(10^30), b]", "order <1, c^2>"]));
    assert_answers("<x, y, z | [x*z, y]^3 = z^5, [x, z], [y, z]>", &infinite(&["order z"]));
    assert_answers("<a, b, c, d | [a, b]*[c, d]>", &infinite(&["order [a, b]", "order [a, c]"]));
    assert_answers("<a, b | [a, b]^3>", &[("order [a, b]", "unknown")]);
    assert_answers(HEISENBERG, &[("order [a, c]", "unknown")]);
}

fn triangle_group([p, q, r]: [u32; 3]) -> String {
    format!("<a, b, c | a^2, b^2, c^2, (a*b)^{p}, (b*c)^{q}, (a*c)^{r}>")
}

#[test]
fn reflections_find_the_infinite_triangle_groups() {
    for labels in (2..=8).combinations_with_replacement(3) {
        let [p, q, r] = labels[..] else { unreachable!() };
        let answer = if q * r + p * r + p * q <= p * q * r { "infinite" } else { "unknown" };
        let cases =
            [("order a*b*c", answer), ("order <a, b, c>", answer), ("order a*c", "unknown")];
        assert_answers(&triangle_group([p, q, r]), &cases);
    }
}

#[test]
fn reflections_take_huge_powers_and_any_subgroup() {
    let group = "<a, b, c | a^2, b^-2, c^2, a*b*a = b*a*b, [b, c]>";
    let questions = ["order (a*b*c)^(-10^30)", "order <b, a, c^a>", "order <a, a^c>", "order c*a"];
    assert_eq!(solved(group, &questions), ["infinite"; 4]);
    assert_answers(group, &[("order (a*c)^0", "unknown"), ("order <a, b>", "unknown")]);
}

fn determinant(matrix: &[Vec<i64>], rows: &[usize], columns: &[usize]) -> i64 {
    let Some((row, rest)) = rows.split_first() else { return 1 };
    let term = |i: usize| {
        let others = [&columns[..i], &columns[i + 1..]].concat();
        [1, -1][i % 2] * matrix[*row][columns[i]] * determinant(matrix, rest, &others)
    };
    (0..columns.len()).map(term).sum()
}

/// Each is a quotient of two gcds of minors.
fn invariants_by_minors(matrix: &[Vec<i64>], columns: usize) -> String {
    let divisor = |size: usize| {
        let choices = (0..matrix.len()).combinations(size);
        let minors = choices.cartesian_product((0..columns).combinations(size).collect_vec());
        minors.fold(0, |gcd, (rows, columns)| determinant(matrix, &rows, &columns).gcd(&gcd))
    };
    let quotient = |(last, next): (i64, i64)| if next.is_zero() { 0 } else { next / last };
    let invariants = (0..=columns).map(divisor).tuple_windows().map(quotient);
    Some(invariants.filter(|n| *n != 1).join(" "))
        .filter(|all| !all.is_empty())
        .unwrap_or("1".into())
}

/// The subgroup of (Z/m)³ that the vectors generate.
fn span(vectors: &[Vec<i64>], m: i64) -> BTreeSet<Vec<i64>> {
    let mut span = BTreeSet::new();
    let mut pending = vec![vec![0; 3]];
    while let Some(point) = pending.pop() {
        if span.insert(point.clone()) {
            let moved =
                |by: &Vec<i64>| point.iter().zip(by).map(|(x, y)| (x + y).mod_floor(&m)).collect();
            pending.extend(vectors.iter().map(moved));
        }
    }
    span
}

fn vectors(length: usize, count: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Vec<i64>>> {
    prop::collection::vec(prop::collection::vec(-9..=9_i64, length), count)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn invariants_agree_with_determinantal_divisors(matrix in vectors(4, 0..7), scale in 1..4_i64) {
        let scaled = |row: &Vec<i64>| row.iter().map(|x| x / 2 * scale).collect();
        let matrix: Vec<Vec<i64>> = matrix.iter().map(scaled).collect();
        let group = presentation(4, matrix.iter().map(|row| word(row)));
        prop_assert_eq!(solved(&group, &["abelian invariants"]), [invariants_by_minors(&matrix, 4)]);
    }

    #[test]
    fn abelian_groups_agree_with_brute_force(
        m in prop::sample::select(vec![4_i64, 6, 12, 18]),
        relators in vectors(3, 0..3),
        subgroup in vectors(3, 0..4),
        elements in vectors(3, 2..3),
        n in -40..40_i64,
    ) {
        let given = ["[x0, x1]", "x1*x2 = x2*x1", "x0^x2 = x0"].map(String::from);
        let powers = ["x0", "(x1*x0)", "(x2*x1^-1)"].map(|base| format!("{base}^{m}"));
        let spelt = relators.iter().map(|row| word(row));
        let group = presentation(3, given.into_iter().chain(powers).chain(spelt));
        let list = subgroup.iter().map(|row| word(row)).join(", ");
        let (u, v) = (format!("({})^{n}", word(&elements[0])), word(&elements[1]));
        let questions = [
            format!("{u} = {v}"), format!("{u} ~ {v}"), format!("{u} in <{list}>"),
            format!("index <{list}>"), format!("order <{list}>"), format!("order {u}"),
            "order".to_string(),
        ];

        let size = |more: &[Vec<i64>]| span(&[&relators[..], more].concat(), m).len();
        let power: Vec<i64> = elements[0].iter().map(|x| x * n).collect();
        let quotient = power.iter().zip(&elements[1]).map(|(x, y)| x - y).collect();
        let truth = |holds: bool| if holds { "yes" } else { "no" }.to_string();
        let expected = [
            truth(size(&[Vec::clone(&quotient)]) == size(&[])),
            truth(size(&[quotient]) == size(&[])),
            truth(size(&[&subgroup[..], std::slice::from_ref(&power)].concat()) == size(&subgroup)),
            (m.pow(3) as usize / size(&subgroup)).to_string(),
            (size(&subgroup) / size(&[])).to_string(),
            (size(&[power]) / size(&[])).to_string(),
            (m.pow(3) as usize / size(&[])).to_string(),
        ];
        prop_assert_eq!(solved(&group, &questions.each_ref().map(String::as_str)), expected);
    }
}
