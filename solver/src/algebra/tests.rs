use super::*;
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use crate::testing::seeded;
use dehn_format::v2::{Expression, Question};
use num_bigint::BigInt;
use proptest::prelude::*;

fn expression(text: &str) -> Expression {
    let problem = crate::parse(format!("group <a, b | >\n{text} = 1")).unwrap();
    let Question::Equal(left, _) = &problem.questions[0] else { panic!("no equality") };
    left.clone()
}

fn text() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(vec!["a", "b", "1"]).prop_map(String::from);
    leaf.prop_recursive(4, 20, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 2..4).prop_map(|all| all.join("*")),
            (inner.clone(), -5..6).prop_map(|(u, n)| format!("({u})^({n})")),
            (inner.clone(), inner.clone()).prop_map(|(u, v)| format!("({u})^(a*{v})")),
            (inner.clone(), inner).prop_map(|(u, v)| format!("[{u}, {v}]")),
        ]
    })
}

fn permutation() -> impl Strategy<Value = Permutation> {
    Just(Vec::from_iter(0..7)).prop_shuffle().prop_map(Permutation::from)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn an_expression_its_word_and_its_letters_have_one_value(
        text in text(),
        generators in [permutation(), permutation()],
    ) {
        let budget = &mut Budget::unlimited();
        let letters = generators.iter().flat_map(|x| [x.clone(), x.inverse().unwrap()]);
        let letters: Vec<Permutation> = letters.collect();
        let word = Reader::plain().read(&expression(&text)).unwrap();
        let spelt = word.spell().unwrap().into_iter();
        let value = spelt.fold(Permutation::identity(7), |product, x| product.then(&letters[x]));
        prop_assert_eq!(&Symmetric(7).evaluate_word(&word, &letters, budget).unwrap(), &value);
        prop_assert_eq!(budget.used(), word.multiplications() * Symmetric(7).ticks(&value));
        for expression in [expression(&text), word.expression()] {
            let image = |x: Generator| generators[x].clone();
            prop_assert_eq!(&Symmetric(7).evaluate(&expression, image, budget).unwrap(), &value);
        }
    }

    #[test]
    fn the_order_is_the_least_power_that_is_one(x in permutation()) {
        let powers = std::iter::successors(Some(x.clone()), |power| Some(power.then(&x)));
        let order = 1 + powers.take_while(|power| *power != Permutation::identity(7)).count();
        prop_assert_eq!(x.order(), order.into());
    }

    #[test]
    fn a_matrix_has_an_inverse_unless_its_determinant_is_zero([a, b, c, d] in [0..5_u64, 0..5, 0..5, 0..5]) {
        let ring = MatrixRing { field: PrimeField(5), dimension: 2 };
        let matrix = vec![vec![a, b], vec![c, d]];
        let product = ring.inverse(&matrix).map(|inverse| ring.multiply(&matrix, &inverse));
        prop_assert_eq!(product, (a * d % 5 != b * c % 5).then(|| ring.one()));
    }
}

#[test]
fn a_map_that_is_no_bijection_has_no_negative_power() {
    let power = Symmetric(2).power(&vec![0, 0].into(), &(-1).into(), &mut Budget::unlimited());
    assert!(matches!(power, Err(Stop::GaveUp(_))));
}

#[test]
fn a_huge_power_is_stopped_by_its_budget() {
    let n = BigInt::from(3).pow(100_000);
    let power = |budget: &mut Budget| Symmetric(3).power(&vec![1, 2, 0].into(), &n, budget);
    assert_eq!(Budget::unlimited().within(1000, power), Ok(None));
    assert_eq!(power(&mut Budget::unlimited()), Ok(Permutation::identity(3)));
}

#[test]
fn a_class_is_known_by_its_least_member() {
    let mut classes = UnionFind::new(4);
    assert_eq!(classes.union(3, 2), Some((2, 3)));
    assert_eq!(classes.union(3, 0), Some((0, 2)));
    assert_eq!(classes.union(2, 3), None);
    assert_eq!(classes.push(), 4);
    assert_eq!(Vec::from_iter(classes.representatives()), [0, 1, 4]);
}
