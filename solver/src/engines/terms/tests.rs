use super::bank::TermBank;
use super::lemma::DirectedLemma;
use super::order::{Assumptions, Comparer, ReductionOrder};
use super::rewriter::{TermRewriter, TermRule};
use super::term::{self, FlatTerm, TermCell};
use super::tree::{DiscriminationTree, MatchSearch};
use super::unify::Unifier;
use crate::Method;
use crate::budget::Budget;
use crate::testing::{answers, seeded};
use dehn_format::v2::TermOrder;
use proptest::prelude::*;

const ARITIES: [u32; 6] = [0, 0, 2, 2, 3, 1];
const BINARY: usize = 2;
const UNARY: usize = 5;
const VARIABLES: usize = 3;
const GROUP: &str = "e*x = x, x^-1*x = e, (x*y)*z = x*(y*z)";

fn terms_over(variables: usize) -> impl Strategy<Value = FlatTerm> {
    let leaf = (0..2 + 2 * variables).prop_map(|n| {
        vec![if n < 2 { TermCell::constant(n) } else { TermCell::of_variable(n / 2 - 1) }]
    });
    leaf.prop_recursive(3, 10, 3, |inner| {
        (BINARY..ARITIES.len(), [inner.clone(), inner.clone(), inner]).prop_map(|(symbol, all)| {
            term::apply(symbol, &all.each_ref().map(Vec::as_slice)[..ARITIES[symbol] as usize])
        })
    })
}

fn terms() -> impl Strategy<Value = FlatTerm> {
    terms_over(VARIABLES)
}

fn values(variables: usize) -> impl Strategy<Value = Vec<FlatTerm>> {
    prop::collection::vec(terms_over(variables), VARIABLES)
}

fn instance(term: &[TermCell], values: &[FlatTerm]) -> FlatTerm {
    term::substitute(term, |cell| Some(&values[cell.variable()?]))
}

fn orders() -> [ReductionOrder; 3] {
    let weighted = |weights: [u32; 6]| TermOrder::KnuthBendix(1, weights.to_vec());
    [weighted([1; 6]), weighted([1, 3, 0, 2, 0, 0]), TermOrder::LexicographicPath]
        .map(|kind| ReductionOrder { kind, ranks: (0..6).collect() })
}

fn greater_if(
    order: &ReductionOrder,
    assumptions: Option<Assumptions>,
    s: &[TermCell],
    t: &[TermCell],
) -> bool {
    let mut bank = order.bank(&ARITIES);
    let mut comparer = Comparer::new(order);
    comparer.assumptions = assumptions;
    let [s, t] = [s, t].map(|side| bank.load(side));
    comparer.greater(&mut bank, s, t)
}

fn greater(order: &ReductionOrder, s: &[TermCell], t: &[TermCell]) -> bool {
    greater_if(order, None, s, t)
}

/// The most general instance of the pair whose two terms are equal.
fn unified(s: &[TermCell], t: &[TermCell]) -> Option<FlatTerm> {
    let mut bank = TermBank::new(&ARITIES, &ARITIES, 1);
    let pair = Unifier::default().equate_arguments(&mut bank, &term::apply(BINARY, &[s, t]))?;
    Some(bank.flat(pair))
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn orders_are_stable_under_substitution_and_context(
        s in terms(), t in terms(), other in terms(), values in values(VARIABLES),
    ) {
        for order in orders().iter().filter(|order| greater(order, &s, &t)) {
            prop_assert!(!greater(order, &t, &s));
            prop_assert!(greater(order, &instance(&s, &values), &instance(&t, &values)));
            for position in 0..other.len() {
                let [s, t] = [&s, &t].map(|side| term::replace(&other, position, side));
                prop_assert!(greater(order, &s, &t));
            }
            prop_assert!(!greater(order, &t, &other) || greater(order, &s, &other));
        }
    }

    #[test]
    fn orders_are_total_on_ground_terms_and_above_subterms(
        s in terms_over(0), t in terms_over(0), open in terms(),
    ) {
        for order in &orders() {
            prop_assert_eq!(greater(order, &s, &t) || greater(order, &t, &s), s != t);
            prop_assert!((1..open.len()).all(|at| greater(order, &open, term::subterm(&open, at))));
        }
    }

    #[test]
    fn a_comparison_under_assumptions_holds_where_they_do(
        s in terms(), t in terms(), values in values(0),
    ) {
        for order in &orders() {
            let pairs = (0..VARIABLES).flat_map(|x| (0..VARIABLES).map(move |y| (x, y)));
            let facts = pairs.filter(|&(x, y)| greater(order, &values[x], &values[y]));
            let assumed = facts.fold(Assumptions::default(), |known, (x, y)| known.with(x, y));
            if greater_if(order, Some(assumed), &s, &t) {
                prop_assert!(greater(order, &instance(&s, &values), &instance(&t, &values)));
            }
        }
    }

    #[test]
    fn a_unifier_unifies(s in terms(), t in terms()) {
        if let Some(pair) = unified(&s, &t) {
            let sides: Vec<_> = term::arguments(&pair).collect();
            prop_assert_eq!(sides[0], sides[1]);
            prop_assert!(term::matches(&term::apply(BINARY, &[&s, &t]), &pair, &mut Vec::new()));
        }
    }

    #[test]
    fn a_unifier_is_found_and_is_most_general(
        shape in terms(), values in values(0), picks in any::<[bool; 2 * VARIABLES]>(),
    ) {
        // Each side has some of the values already in place.
        let [s, t] = [0, VARIABLES].map(|side| {
            let value = |cell: TermCell| cell.variable().filter(|v| picks[side + v]).map(|v| &*values[v]);
            term::substitute(&shape, value)
        });
        let common = instance(&shape, &values);
        let pair = unified(&s, &t).expect("they have a common instance");
        prop_assert!(term::matches(term::subterm(&pair, 1), &common, &mut Vec::new()));
    }

    #[test]
    fn the_tree_finds_just_the_patterns_that_match(
        patterns in prop::collection::vec(terms(), 1..12), values in values(VARIABLES),
    ) {
        let patterns: Vec<FlatTerm> = patterns.iter().map(|p| term::canonical(p, &[])[0].clone()).collect();
        let mut tree = DiscriminationTree::new();
        let mut search = MatchSearch::default();
        patterns.iter().zip(0..).for_each(|(pattern, n)| tree.insert(pattern, n));
        patterns.iter().zip(0..).skip(1).step_by(3).for_each(|(pattern, n)| tree.remove(pattern, n));
        let subject = instance(&patterns[0], &values);
        let mut bank = TermBank::new(&ARITIES, &ARITIES, 1);
        let loaded = bank.load(&subject);
        search.start(&tree, &bank, loaded);
        let mut found: Vec<u32> = std::iter::from_fn(|| search.next(&tree, &mut bank)).collect();
        found.sort_unstable();
        let matching = |&n: &u32| n % 3 != 1 && term::matches(&patterns[n as usize], &subject, &mut Vec::new());
        prop_assert_eq!(found, (0..patterns.len() as u32).filter(matching).collect::<Vec<_>>());
    }
}

#[test]
fn the_occurs_check_looks_through_bindings() {
    let [x, y] = [0, 1].map(|number| [TermCell::of_variable(number)]);
    let [fx, fy] = [&x, &y].map(|inner| term::apply(UNARY, &[inner]));
    let pair = |a: &[TermCell], b: &[TermCell]| term::apply(BINARY, &[a, b]);
    assert_eq!(unified(&x, &fx), None);
    assert_eq!(unified(&pair(&x, &y), &pair(&fy, &fx)), None);
    assert!(unified(&pair(&x, &fy), &pair(&fy, &x)).is_some());
}

#[test]
fn an_unoriented_rule_rewrites_only_downwards() {
    let [x, y] = [0, 1].map(|number| [TermCell::of_variable(number)]);
    let [a, b] = [0, 1].map(|number| [TermCell::constant(number)]);
    let pair = |a: &[TermCell], b: &[TermCell]| term::apply(BINARY, &[a, b]);
    for order in &orders() {
        let mut rewriter = TermRewriter::new(&ARITIES, order, None);
        rewriter.add(TermRule::new(&pair(&x, &y), &pair(&y, &x), DirectedLemma::forward(0), false));
        let [ab, ba, yx] =
            [pair(&a, &b), pair(&b, &a), pair(&y, &x)].map(|t| rewriter.bank.load(&t));
        assert_eq!(
            [ab, ba, yx].map(|t| rewriter.normalise(t, &mut Budget::unlimited())),
            [ab, ab, yx].map(Some)
        );
    }
}

#[test]
fn a_convergent_system_answers_both_ways() {
    let text = format!("theory <e | {GROUP}>\n(a*b)^-1 = b^-1*a^-1\na*b = b*a\nconvergent");
    assert_eq!(answers(&text, Method::Rewriting), ["yes", "no", "yes"]);
}

#[test]
fn laws_that_cannot_be_oriented_are_used() {
    let text = format!("theory <e | {GROUP}, x*x = e>\n(a*b)*(c*d) = (d*b)*(a*c)");
    assert_eq!(answers(&text, Method::Rewriting), ["yes"]);
    let text = format!("theory <e | {GROUP}, x*(x*x) = e>\na*((b^-1*a)*b) = ((b^-1*a)*b)*a");
    assert_eq!(answers(&text, Method::Rewriting), ["yes"]);
}

#[test]
fn an_ordered_saturation_is_no_answer_but_a_model_is() {
    let text = "theory <x*y = y*x>\n(a*b)*c = a*(b*c)";
    assert_eq!(answers(text, Method::Rewriting), ["unknown"]);
    assert_eq!(answers(text, Method::Sat), ["no"]);
}

#[test]
fn existential_goals_get_values_or_a_model() {
    let text = format!("theory <e | {GROUP}>\nexists x: a*(x*b) = c\nexists x, y: x*y = y*x");
    assert_eq!(answers(&text, Method::Rewriting), ["yes", "yes"]);
    let text = format!("theory <e | {GROUP}>\nexists x: x*x = a");
    assert_eq!(answers(&text, Method::Sat), ["no"]);
}

#[test]
fn variables_on_one_side_only_are_given_values() {
    assert_eq!(answers("theory <x*y = z*u>\na*b = (c*a)*c", Method::Rewriting), ["yes"]);
    assert_eq!(
        answers("theory <x = y*z>\na = b\nexists x: x*a = b", Method::Rewriting),
        ["yes"; 2]
    );
}

#[test]
fn the_least_group_that_is_not_abelian_is_found() {
    assert_eq!(answers(&format!("theory <e | {GROUP}>\na*b = b*a"), Method::Sat), ["no"]);
}
