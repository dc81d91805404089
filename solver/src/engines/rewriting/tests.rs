use super::index::Index;
use super::order::Order;
use super::{ConvergentSystem, Flaw, Preference, audit_system};
use crate::Method;
use crate::algebra::Symbol;
use crate::budget::{Budget, Stop};
use crate::model::Model;
use crate::problem::Problem;
use crate::syntax::parse;
use crate::testing::{answers, seeded};
use dehn_format::v2::StringOrder::{Recursive, Shortlex};
use dehn_format::v2::{Argument, Proof, Question, System};
use proptest::collection::vec;
use proptest::prelude::*;

fn solve(text: &str) -> Vec<String> {
    answers(text, Method::Rewriting)
}

fn complete(
    problem: &Problem,
    preference: &Preference,
    budget: &mut Budget,
) -> Result<System, Stop> {
    let model = Model::read(problem, &[], budget)?;
    ConvergentSystem::find(&model, preference, budget).map_err(|e| e.stop)?.proved(&model, budget)
}

fn assert_certified(problem: &Problem, system: System) {
    let claim = Problem { questions: vec![Question::Convergent], ..problem.clone() };
    let proof = Proof::new(vec![0], Argument::Rewriting(system));
    let bytes = claim.certificate(vec![proof]);
    dehn_check::check(&bytes, dehn_check::Limits::default()).unwrap();
}

/// The Coxeter group with these edges, all of order 3.
fn coxeter(letters: &str, edges: &str) -> String {
    let (names, mut relators): (Vec<String>, _) =
        (letters.chars().map(String::from).collect(), vec![]);
    for (i, x) in names.iter().enumerate() {
        relators.push(format!("{x}^2"));
        for y in &names[..i] {
            let joined = edges.contains(&format!("{x}{y}")) || edges.contains(&format!("{y}{x}"));
            relators.push(format!("({x}*{y})^{}", if joined { 3 } else { 2 }));
        }
    }
    format!("group <{} | {}>", names.join(", "), relators.join(", "))
}

#[test]
fn counts_finite_and_infinite_structures() {
    assert_eq!(solve("group <a, b | a^2, b^3, (a*b)^5>\norder"), ["60"]);
    assert_eq!(solve("group <a, b | a^2 = b^2>\norder"), ["infinite"]);
    assert_eq!(solve("group <x, y | x^4 = y^5, x*y*x = y*x*y>\norder"), ["1"]);
    assert_eq!(solve("group <r, s | r*s^4 = s^5*r, s*r^4 = r^5*s>\norder"), ["1"]);
    assert_eq!(solve("monoid <a, b | a*a = a, b*b = b, a*b = b*a>\norder"), ["4"]);
    assert_eq!(solve("group <a | a^2, 1, a*a^-1>\norder"), ["2"]);
}

#[test]
fn finds_the_diagram_of_a_shuffled_coxeter_group() {
    let e8 = coxeter("dgahcfbe", "ab bc cd de ef fg ch");
    assert_eq!(solve(&format!("{e8}\norder")), ["696729600"]);
}

#[test]
fn turns_to_the_recursive_order_for_solvable_groups() {
    let heisenberg = "group <z, y, x | [x, y] = z, x*z = z*x, y*z = z*y>";
    let text = format!("{heisenberg}\n[x^10, y^10] = z^100\n[x^10, y^10] = z^99\norder");
    assert_eq!(solve(&text), ["yes", "no", "infinite"]);
}

#[test]
fn puts_off_a_reduction_that_explodes() {
    let text = "group <z, y, x | x^25, y^25, z^125, [x, y], z^y = z^6, z^x = y^5*z, x^5 = z^50>";
    let problem = parse(text).unwrap();
    let preference = Preference { kind: Some(Recursive), symbols: Some((0..6).collect()) };
    let system = complete(&problem, &preference, &mut Budget::unlimited()).ok().unwrap();
    assert_certified(&problem, system);
}

#[test]
fn proves_equalities_without_converging() {
    let braids = "group <a, b, c | a*b*a = b*a*b, b*c*b = c*b*c, a*c = c*a>";
    assert_eq!(solve(&format!("{braids}\n[(a*b*c)^4, b*a^-1] = 1")), ["yes"]);
    assert_eq!(solve("monoid <a, b | a*b*a = b*a*b>\na*b^5*a*b = a^2*b*a^5"), ["yes"]);
}

#[test]
fn takes_huge_powers_by_squaring() {
    let questions = "(a*b)^(10^18) = 1\n(a*b)^(10^18 + 1) = 1\n((b*a)^(10^9 + 1)*b^(10^30))^-5 = 1\n\
                     (a*b)^-(10^18 + 1) in <a*b>";
    let text = format!("group <a, b | a^2, b^3, (a*b)^5>\n{questions}");
    assert_eq!(solve(&text), ["yes", "no", "yes", "yes"]);
    assert_eq!(solve("group <a | a^(10^30), a^35>\norder"), ["5"]);
}

#[test]
fn rewrites_cosets_of_infinite_index() {
    let text =
        "group <a, b, c | [a, b], [b, c]>\nb^2*c*a^3*b^-2 in <a, c>\n1 in <a>\nb in <a*b, a>";
    assert_eq!(solve(text), ["yes", "yes", "yes"]);
    assert_eq!(solve("group <a, b | >\nb*a^-1 in <a*b, a^2>\na in <a^2>"), ["unknown", "unknown"]);
    assert_eq!(solve("group <a, b | >\na^-1*b in <a*b, a^2>"), ["yes"]);
}

#[test]
fn knows_free_groups_and_monoids() {
    assert_eq!(solve("group <a, b | >\na*b*B = a\na*b = b*a\norder"), ["yes", "no", "infinite"]);
    assert_eq!(solve("monoid <a, b | >\na*a = a^2\na*b = b*a\nb = b"), ["yes", "no", "yes"]);
    assert_eq!(solve("group < | >\norder"), ["1"]);
}

fn audit(text: &str, rules: &[(&[u32], &[u32])]) -> Result<(), Flaw> {
    let problem = parse(text).unwrap();
    let symbols =
        problem.presentation().unwrap().generators.len() << u8::from(problem.group().is_some());
    let rules: Vec<_> = rules.iter().map(|(left, right)| (left.to_vec(), right.to_vec())).collect();
    let ranks = (0..symbols as u32).collect();
    let audit =
        |budget: &mut Budget| Ok(audit_system(&problem, Shortlex, ranks, rules.clone(), budget));
    let system = Budget::unlimited().within(3_000_000, audit).unwrap().unwrap()?;
    assert_eq!(system.rules, rules);
    assert_certified(&problem, system);
    Ok(())
}

#[test]
fn audits_name_the_flaw() {
    let monoid = "monoid <a, b | a*b = b*a>";
    assert_eq!(audit(monoid, &[(&[1, 0], &[0, 1])]), Ok(()));
    assert_eq!(audit("group <a | a^2>", &[(&[0, 0], &[]), (&[1], &[0])]), Ok(()));
    assert_eq!(audit(monoid, &[(&[2], &[])]), Err(Flaw::Malformed));
    assert_eq!(audit(monoid, &[(&[0, 1], &[1, 0])]), Err(Flaw::NotDecreasing { rule: 0 }));
    let nested = audit(monoid, &[(&[1, 1, 0], &[0]), (&[1, 0], &[0, 1])]);
    assert_eq!(nested, Err(Flaw::Contains { outer: 0, inner: 1 }));
    let unjoined = audit(monoid, &[(&[1, 0], &[0, 1]), (&[0, 0], &[1]), (&[0, 1], &[])]);
    assert!(matches!(unjoined, Err(Flaw::Overlap { .. })));
    assert!(matches!(audit(monoid, &[]), Err(Flaw::Relation { relation: 0, .. })));
    assert!(matches!(audit("group <a | >", &[]), Err(Flaw::Inverse { symbol: 0, .. })));
    assert_eq!(audit(monoid, &[(&[1, 0], &[0, 1]), (&[0, 0], &[])]), Err(Flaw::False { rule: 1 }));
    let diverging = audit("monoid <a, b | a*b*a = b*a*b>", &[(&[1], &[0])]);
    assert_eq!(diverging, Err(Flaw::Underived { rule: 0, stop: Stop::Work }));
}

fn string(lengths: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Symbol>> {
    vec((0..3u32).prop_map(Symbol::new), lengths)
}

fn contains(word: &[Symbol], part: &[Symbol]) -> bool {
    word.windows(part.len()).any(|window| window == part)
}

/// The recursive order, as the format defines it.
fn recursively_greater(u: &[u32], v: &[u32]) -> bool {
    match (u.split_last(), v.split_last()) {
        (None, _) => false,
        (_, None) => true,
        (Some((a, x)), Some((b, y))) if a == b => recursively_greater(x, y),
        (Some((a, _)), Some((b, y))) if a > b => recursively_greater(u, y),
        (Some((_, x)), _) => x == v || recursively_greater(x, v),
    }
}

fn spelt(word: &[u32], names: &[&str]) -> String {
    word.iter().map(|&x| names[x as usize % names.len()]).chain(["1"]).collect::<Vec<_>>().join("*")
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_recursive_order_follows_its_definition(u in vec(0..3u32, 0..7), v in vec(0..3u32, 0..7)) {
        let order = Order::ascending(Recursive, &Symbol::load(&[0, 1, 2]));
        let is_greater = order.greater(&Symbol::load(&u), &Symbol::load(&v));
        prop_assert_eq!(is_greater, recursively_greater(&u, &v));
    }

    #[test]
    fn the_index_stays_exact(words in vec(string(2..8), 1..40), probes in vec(string(0..12), 20)) {
        let (mut index, mut live) = (Index::new(3), Vec::<usize>::new());
        for (number, word) in words.iter().enumerate() {
            if index.find(word).is_none() {
                let state = index.insert(word, number as u32);
                while let Some(longer) = index.containing(state) {
                    index.remove(&words[longer as usize]);
                }
                live.retain(|&other| !contains(&words[other], word));
                live.push(number);
            }
            if number % 5 == 4 && !live.is_empty() {
                index.remove(&words[live.remove(0)]);
            }
            for probe in probes.iter().chain(&words) {
                let ending_at = |end| live.iter().find(|&&rule| probe[..end].ends_with(&words[rule]));
                let first = (0..=probe.len()).find_map(ending_at);
                prop_assert_eq!(index.find(probe), first.map(|&rule| rule as u32));
            }
        }
    }

    #[test]
    fn every_completion_that_ends_is_certified(
        relations in vec((vec(0..6u32, 1..8), vec(0..6u32, 0..4)), 2..5),
        is_group: bool,
        kind in prop_oneof![Just(Shortlex), Just(Recursive)],
        mut symbols in Just(vec![0, 1, 2, 3, 4, 5]).prop_shuffle(),
    ) {
        let names = &["a", "b", "c", "A", "B", "C"][..if is_group { 6 } else { 3 }];
        symbols.retain(|&x| (x as usize) < names.len());
        let relations = relations.iter().map(|(u, v)| format!("{} = {}", spelt(u, names), spelt(v, names)));
        let structure = if is_group { "group" } else { "monoid" };
        let text = format!("{structure} <a, b, c | {}>", relations.collect::<Vec<_>>().join(", "));
        let problem = parse(&text).unwrap();
        let preference = Preference { kind: Some(kind), symbols: Some(symbols) };
        let attempt = |budget: &mut Budget| complete(&problem, &preference, budget);
        if let Ok(Some(system)) = Budget::unlimited().within(2_000_000, attempt) {
            assert_certified(&problem, system);
        }
    }

    #[test]
    fn products_of_members_are_members(
        generators in vec(vec(0..4u32, 0..6), 1..4),
        choices in vec((0..3usize, -2..3i32), 0..5),
    ) {
        let generators: Vec<String> = generators.iter().map(|h| spelt(h, &["a", "b", "A", "B"])).collect();
        let factors = choices.iter().map(|(h, n)| format!("({})^{n}*(b*a)^4*", generators[h % generators.len()]));
        let question = format!("{}1 in <{}>", factors.collect::<String>(), generators.join(", "));
        prop_assert_eq!(solve(&format!("group <a, b | a^2, b^3, (a*b)^4>\n{question}")), ["yes"]);
    }
}
