//! Actions and matrices.

use crate::support::*;

pub fn action(modulus: i64, images: &[&[(u32, i64)]]) -> Action {
    let row =
        |row: &&[(u32, i64)]| row.iter().map(|(point, shift)| (*point, int(*shift))).collect();
    let points = images.first().map_or(1, |row| row.len() as u32);
    Action {
        points,
        modulus: int(modulus),
        images: images.iter().map(row).collect(),
        witness: vec![],
    }
}

fn acts(structure: &Structure, question: &Question, action: &Action) -> String {
    verdict(structure, question, &Argument::Action(action.clone()))
}

#[test]
fn an_action_separates_words() {
    let s3 = group(2, "a^2 b^3 b^a=B");
    let good = action(1, &[&[(1, 0), (0, 0), (2, 0)], &[(1, 0), (2, 0), (0, 0)]]);
    let question = equal("ab", "ba");
    assert_eq!(acts(&s3, &question, &good), "no");
    for (u, v) in [("ab", "Ba"), ("[a,b]", "b^2"), ("b^0", "1"), ("b^5", "B"), ("b^-7", "b^14")] {
        assert_eq!(acts(&s3, &equal(u, v), &good), "A4", "{u}");
    }
    assert_eq!(acts(&s3, &equal(&format!("b^{HUGE}"), "b"), &good), "A4");
    assert_eq!(acts(&group(2, "a^2 b^2"), &question, &good), "A3");
    assert_eq!(acts(&s3, &question, &changed(&good, |a| a.modulus = int(-1))), "A1");
    assert_eq!(acts(&s3, &question, &action(1, &[&[], &[]])), "A1");
    assert_eq!(acts(&s3, &question, &changed(&good, |a| a.images[1][2].0 = 1)), "A2");
    assert_eq!(acts(&s3, &question, &changed(&good, |a| a.images[1][2].0 = 3)), "X1");
    assert_eq!(acts(&s3, &question, &changed(&good, |a| a.images.truncate(1))), "P3");
    assert_eq!(acts(&s3, &question, &changed(&good, |a| a.images[0].truncate(2))), "P3");
    assert_eq!(acts(&s3, &Question::Convergent, &good), "P2");
}

#[test]
fn shifts_are_residues() {
    let cyclic = group(1, "a^1000000000000000000");
    let good = action(1_000_000_000_000_000_000, &[&[(0, -1)]]);
    assert_eq!(acts(&cyclic, &equal("a^500000000000000000", "1"), &good), "no");
    assert_eq!(acts(&cyclic, &equal("a^999999999999999999", "A"), &good), "A4");
    assert_eq!(acts(&cyclic, &equal("a", "1"), &action(3, &[&[(0, 1)]])), "A3");
    assert_eq!(acts(&cyclic, &equal("a", "1"), &action(5, &[&[(0, 5)]])), "A4");
    assert_eq!(acts(&cyclic, &equal("a", "1"), &action(1, &[&[(0, 1)]])), "A4");
    assert_eq!(acts(&cyclic, &member("a", &[]), &action(1, &[&[(0, 1)]])), "A6");
    let huge = changed(&good, |a| a.modulus = big(HUGE));
    assert_eq!(acts(&group(1, ""), &equal(&format!("a^{HUGE_AND_ONE}"), "a"), &huge), "A4");
    assert_eq!(acts(&group(1, ""), &equal("a^2", "a"), &huge), "no");
}

#[test]
fn a_monoid_acts_by_any_maps_on_the_right() {
    let constants = action(1, &[&[(0, 0), (0, 0)], &[(1, 0), (1, 0)]]);
    assert_eq!(acts(&monoid(2, "ab=b"), &equal("a", "1"), &constants), "no");
    assert_eq!(acts(&monoid(2, "ab=a"), &equal("a", "1"), &constants), "A3");
    assert_eq!(acts(&group(2, "ab=b"), &equal("a", "1"), &constants), "A2");
}

#[test]
fn a_stabiliser_is_a_subgroup() {
    let (free, good) =
        (group(3, ""), action(0, &[&[(1, 0), (0, 0)], &[(0, 0), (1, 1)], &[(0, 1), (1, 0)]]));
    assert_eq!(acts(&free, &member("a", &["b", "a^2"]), &good), "no");
    assert_eq!(acts(&free, &member("b^a", &[]), &good), "no");
    assert_eq!(acts(&free, &member("a", &["b", "a"]), &good), "A5");
    assert_eq!(acts(&free, &member("c", &["c"]), &good), "A5");
    assert_eq!(acts(&free, &member("b^2", &["b"]), &good), "A6");
}

#[test]
fn a_witness_has_infinite_order() {
    let dihedral = group(2, "a^2 b^2");
    let line = action(0, &[&[(1, 0), (0, 0)], &[(1, 1), (0, -1)]]);
    let with = |witness| changed(&line, |a| a.witness = word(witness));
    assert_eq!(acts(&dihedral, &Question::Order, &with("ab")), "infinite");
    assert_eq!(acts(&dihedral, &Question::Order, &with("b")), "A7");
    assert_eq!(acts(&dihedral, &Question::Order, &with("b^2")), "A7");
    assert_eq!(
        acts(&dihedral, &Question::Order, &changed(&with("ab"), |a| a.modulus = int(5))),
        "A7"
    );
    assert_eq!(acts(&dihedral, &Question::Order, &with("c")), "X1");
    assert_eq!(acts(&monoid(2, "a^2 b^2"), &Question::Order, &with("aB")), "S4");
}

fn matrices(dimension: u32, modulus: i64, images: &[&[i64]]) -> Argument {
    let images = images.iter().map(|matrix| matrix.iter().copied().map(int).collect()).collect();
    Argument::Matrices(Matrices { dimension, modulus: int(modulus), images })
}

#[test]
fn matrices_separate_words() {
    let images: [&[i64]; 4] = [&[1, 1, 0, 1], &[1, -1, 0, 1], &[1, 0, -1, 1], &[1, 0, 1, 1]];
    let (braids, question) = (group(2, "aba=bab"), equal("ab", "ba"));
    for modulus in [0, 7] {
        let good = matrices(2, modulus, &images);
        assert_eq!(verdict(&braids, &question, &good), "no");
        assert_eq!(verdict(&braids, &equal("a^(ba)", "b"), &good), "L4");
        assert_eq!(verdict(&braids, &equal("(ab)^-3", "BABABA"), &good), "L4");
        assert_eq!(verdict(&group(2, "ab=ba"), &question, &good), "L3");
        assert_eq!(verdict(&braids, &Question::Order, &good), "P2");
    }
    assert_eq!(verdict(&braids, &equal("a^7", "1"), &matrices(2, 0, &images)), "no");
    assert_eq!(verdict(&braids, &equal("a^7", "1"), &matrices(2, 7, &images)), "L4");
    assert_eq!(verdict(&braids, &question, &matrices(2, 1, &images)), "L4");
    assert_eq!(verdict(&braids, &question, &matrices(2, -7, &images)), "L1");
    assert_eq!(verdict(&braids, &question, &matrices(2, 7, &images[..2])), "P3");
    assert_eq!(verdict(&braids, &question, &matrices(1, 7, &images)), "P3");
    assert_eq!(verdict(&braids, &question, &matrices(0, 7, &[&[], &[], &[], &[]])), "L4");
    let wrong = changed(&images, |images| images[3] = images[2]);
    assert_eq!(verdict(&braids, &question, &matrices(2, 7, &wrong)), "L2");
}

#[test]
fn a_monoid_has_any_matrices_in_the_order_of_its_words() {
    let units = matrices(2, 0, &[&[1, 0, 0, 0], &[0, 1, 0, 0]]);
    assert_eq!(verdict(&monoid(2, "ab=b"), &equal("a", "1"), &units), "no");
    assert_eq!(verdict(&monoid(2, "ba=b"), &equal("a", "1"), &units), "L3");
    let cycle = matrices(3, 0, &[&[0, 1, 0, 0, 0, 1, 1, 0, 0]]);
    assert_eq!(verdict(&monoid(1, "a^3"), &equal("a^2", "a"), &cycle), "no");
}

#[test]
fn a_power_acts_as_its_letters_do() {
    let cycle: Vec<(u32, i64)> =
        (0..13).map(|point| ((point + 1) % 13, i64::from(point))).collect();
    let action = action(0, &[&cycle]);
    for n in 0..8 {
        for (letter, sign) in [("a", ""), ("A", "-")] {
            let spelt = format!("a{}", letter.repeat(n));
            assert_eq!(
                acts(&group(1, ""), &equal(&format!("aa^{sign}{n}"), &spelt), &action),
                "A4"
            );
        }
    }
}
