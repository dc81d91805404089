//! Questions about finite groups that are far too large to list, whose answers are known from
//! permutations that share nothing with the solver.

use dehn::Options;
use fastrand::Rng;
use itertools::Itertools;

/// A power by this is 1 in each group here.
const HUGE: &str = "2432902008176640000000000000000000";

/// The Coxeter group whose diagram is a line with these labels.
fn coxeter(labels: &[usize]) -> String {
    let generators = 0..=labels.len();
    let squares = generators.clone().map(|i| format!("s{i}^2"));
    let pair =
        |(i, j): (usize, usize)| format!("(s{i}*s{j})^{}", if j == i + 1 { labels[i] } else { 2 });
    let relators = squares.chain(generators.clone().tuple_combinations().map(pair)).join(", ");
    format!("group <{} | {relators}>", generators.map(|i| format!("s{i}")).join(", "))
}

fn symmetric(points: usize) -> String {
    coxeter(&vec![3; points - 2])
}

fn product(letters: impl IntoIterator<Item = usize>) -> String {
    format!("({})", letters.into_iter().map(|i| format!("s{i}")).join("*"))
}

/// Asserts the answer, and gives the size of its certificate.
#[track_caller]
fn certified(group: &str, question: &str, expected: impl ToString) -> usize {
    let mut options = Options::default();
    options.threads = 1;
    let outcome = dehn::solve(&dehn::parse(format!("{group}\n{question}")).unwrap(), &options);
    assert_eq!(outcome.faults, Vec::<String>::new(), "{question}");
    assert_eq!(outcome.replies[0].answer(), expected.to_string(), "{question}");
    outcome.certificate.unwrap().len()
}

/// The lengths of the cycles of a product of adjacent transpositions.
fn cycle_type(points: usize, letters: &[usize]) -> Vec<usize> {
    let mut images = (0..points).collect_vec();
    letters.iter().for_each(|i| images.swap(*i, i + 1));
    let length = |start: usize| {
        let onwards = std::iter::successors(Some(images[start]), |point| Some(images[*point]));
        1 + onwards.take_while(|point| *point != start).count()
    };
    (0..points).map(length).sorted().collect()
}

#[test]
fn a_subgroup_may_have_both_a_large_order_and_a_large_index() {
    // S₈ × C₅ in S₁₆, with the factors mixed in the generators.
    let subgroup = format!("<s0*{}, {}>", product(11..15), product(0..7));
    let order = 40_320u64 * 5;
    let group = symmetric(16);
    let size = certified(&group, &format!("index {subgroup}"), 20_922_789_888_000 / order);
    assert!(size < 1 << 16, "{size}");
}

#[test]
fn huge_powers_cost_only_their_digits() {
    let group = symmetric(12);
    let cycle = product(0..11);
    let nested = format!("({cycle}^({HUGE}+5)*s3)");
    let letters = (0..5).flat_map(|_| 0..11).chain([3]).collect_vec();
    let order = cycle_type(12, &letters)
        .into_iter()
        .fold(1, |m, n| (1..).map(|k| k * m).find(|multiple| multiple % n == 0).unwrap());
    certified(&group, &format!("order {nested}^({HUGE}+1)"), order);
    certified(&group, &format!("{nested}^({HUGE}+{order}) = 1"), "yes");
    // The cycle's inverse and a transposition of neighbours generate everything.
    let subgroup = format!("<{cycle}^({HUGE}-1), (s0*s1*s0)^({HUGE}+1)*s1*s0>");
    certified(&group, &format!("index {subgroup}"), 1);
    certified(&group, &format!("s7 in {subgroup}"), "yes");
}

#[test]
fn elements_of_a_symmetric_group_are_conjugate_if_their_cycles_are_alike() {
    let rng = &mut Rng::with_seed(17);
    let group = symmetric(11);
    let mut random_word = || (0..41).map(|_| rng.usize(..10)).collect_vec();
    let u = random_word();
    let words = std::iter::repeat_with(random_word).take(200);
    let (alike, unlike): (Vec<_>, Vec<_>) =
        words.partition(|v| cycle_type(11, v) == cycle_type(11, &u));
    for (others, answer) in [(alike, "yes"), (unlike, "no")] {
        let v = product(others[0].clone());
        certified(&group, &format!("{}^({HUGE}+1) ~ {v}", product(u.clone())), answer);
    }
}

#[test]
fn a_subgroup_may_have_many_generators() {
    // The conjugates of s0 change the signs of the ten coordinates.
    let labels = [&[4][..], &[3; 8]].concat();
    let signs = (1..10).map(|i| format!("s0^{}", product(1..=i))).join(", ");
    certified(&coxeter(&labels), &format!("index <s0, {signs}, s1, s3>"), 3_628_800 / 4);
}
