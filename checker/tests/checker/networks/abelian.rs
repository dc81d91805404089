//! Diagonal, and abelian invariants.

use super::support::*;

fn invariants(shown: &Net) -> String {
    shown.find(Question::AbelianInvariants, Finding::Invariants)
}

fn diagonal(generators: u8, relations: &str, operations: &[Operation]) -> String {
    invariants(&net(generators, relations).diagonal(operations))
}

#[test]
fn invariants_divide_each_other() {
    for (generators, relations, expected) in [
        (2, "a^2 b^3", "6"),
        (3, "a^4 b^-6 c^10", "2 2 60"),
        (4, "b^6 d^2", "2 6 0 0"),
        (4, "a^2 b^2 c^2 d^3", "2 2 6"),
        (2, "A b", "1"),
        (0, "1", "1"),
    ] {
        assert_eq!(diagonal(generators, relations, &[]), expected);
    }
    let coprime = format!("a^{HUGE} b^{HUGE_AND_ONE} c^-{HUGE}");
    let product = big(HUGE).0 * big(HUGE_AND_ONE).0;
    assert_eq!(diagonal(3, &coprime, &[]), format!("{HUGE} {product}"));
}

#[test]
fn zeros_come_from_columns_and_not_from_rows() {
    assert_eq!(diagonal(1, "a^2 1 aA", &[]), "2");
    assert_eq!(diagonal(3, "b^2", &[]), "2 0 0");
    assert_eq!(diagonal(2, "", &[]), "0 0");
    assert_eq!(diagonal(1, "a^2 a^2", &[row(0, 1, -1)]), "2");
    assert_eq!(diagonal(2, "a^2b^2", &[column(0, 1, -1)]), "2 0");
}

#[test]
fn the_entries_are_exponent_sums() {
    for (relation, expected) in [
        ("a^5=a^2", "3 0"),
        ("a^b=a^-2", "3 0"),
        ("[a,b]", "0 0"),
        ("[ab,b]^7a^4", "4 0"),
        ("(a^2b)^-3b^3", "6 0"),
        ("(a(ab)^2)^2=(b^a)^4", "6 0"),
        ("(ab)^0b^2", "2 0"),
    ] {
        assert_eq!(diagonal(2, relation, &[]), expected, "{relation}");
    }
    assert_eq!(diagonal(2, &format!("(ab)^{HUGE}=b^{HUGE}"), &[]), format!("{HUGE} 0"));
}

#[test]
fn operations_are_invertible_and_end_in_a_diagonal() {
    assert_eq!(diagonal(1, "a^2", &[row(0, 0, 1)]), "Y6");
    assert_eq!(diagonal(1, "a^2", &[column(0, 0, -1)]), "Y6");
    assert_eq!(diagonal(2, "a^2b^3", &[]), "Y7");
    assert_eq!(diagonal(1, "a^2 a^3", &[]), "Y7");
    assert_eq!(diagonal(2, "a^2 b^3", &[row(0, 1, 0), column(0, 1, 0)]), "6");
    assert_eq!(diagonal(2, "a^2 b^3", &[row(0, 1, 1)]), "Y7");
    for operation in [row(1, 0, 0), row(0, 1, 0), column(2, 0, 0), column(0, 2, 0)] {
        assert_eq!(diagonal(2, "a", &[operation]), "X1");
    }
    assert_eq!(diagonal(1, "a a^2", &[column(1, 0, 0)]), "X1");
}

/// By sorting the powers of each prime.
fn expected(orders: &[i64]) -> String {
    let finite: Vec<i64> = orders.iter().copied().filter(|order| *order != 0).collect();
    let mut invariants = vec![1; finite.len()];
    for prime in [2, 3, 5, 7, 11] {
        let part = |order: &i64| (0..4).map(|n| i64::pow(prime, n)).rfind(|q| order % q == 0);
        let mut parts: Vec<i64> = finite.iter().filter_map(part).collect();
        parts.sort();
        invariants.iter_mut().zip(parts).for_each(|(invariant, part)| *invariant *= part);
    }
    invariants.resize(orders.len(), 0);
    let texts: Vec<_> = invariants.iter().filter(|n| **n != 1).map(i64::to_string).collect();
    if texts.is_empty() { "1".into() } else { texts.join(" ") }
}

#[test]
fn a_scrambled_diagonal_is_found_again() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let (rows, columns) = (rng.usize(2..7), rng.usize(2..7));
        let mut matrix = vec![vec![0; columns]; rows];
        let mut orders = vec![0; columns];
        for place in 0..rows.min(columns) {
            orders[place] = rng.i64(-12..=12);
            matrix[place][place] = orders[place];
        }
        let mut operations = Vec::new();
        for _ in 0..rng.usize(..15) {
            let (is_row, factor) = (rng.bool(), rng.i64(-3..=3));
            let lines = if is_row { rows } else { columns };
            let to = rng.usize(..lines);
            let from = (to + rng.usize(1..lines)) % lines;
            if is_row {
                let added = matrix[from].clone();
                matrix[to].iter_mut().zip(added).for_each(|(entry, more)| *entry -= factor * more);
            } else {
                matrix.iter_mut().for_each(|row| row[to] -= factor * row[from]);
            }
            operations.insert(0, if is_row { row } else { column }(to as u32, from as u32, factor));
        }
        let relator = |row: &Vec<i64>| {
            ('a'..).zip(row).map(|(letter, sum)| format!("{letter}^{sum}")).collect::<String>()
        };
        let relations = matrix.iter().map(relator).collect::<Vec<_>>().join(" ");
        assert_eq!(diagonal(columns as u8, &relations, &operations), expected(&orders));
    }
}

#[test]
fn invariants_are_read_from_the_class_of_the_statement() {
    let twins = || net(1, "a^2").group(1, "a^3").group(1, "a^2").within(1).diagonal(&[]);
    assert_eq!(invariants(&twins()), "J3");
    let known = twins().within(2).diagonal(&[]);
    assert_eq!(invariants(&known), "J3");
    let joined = known.homomorphism(0, 2, &["a"]).homomorphism(2, 0, &["a"]).isomorphism(0, 1);
    assert_eq!(invariants(&joined), "2");
}
