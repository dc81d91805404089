use crate::support::*;

/// Each move is a coset, and a symbol to define or the number of a loop after the symbols.
fn enumeration(loops: &[u32], subgroup: &str, power: u32, moves: &[(i32, u32)]) -> Enumeration {
    let before = [0].into_iter().chain(moves.iter().map(|(coset, _)| *coset));
    let moves =
        moves.iter().zip(before).map(|((coset, what), last)| (coset - last, *what)).collect();
    let derivation = Derivation::default();
    Enumeration { derivation, loops: loops.to_vec(), subgroup: word(subgroup), power, moves }
}

fn order(structure: &Structure, enumeration: &Enumeration) -> String {
    verdict(structure, &Question::Order, &Argument::Cosets(enumeration.clone()))
}

/// Scans every relator at each number in turn, for as long as the number names a coset.
fn scanning_everywhere(generators: u8, relators: &str, subgroup: &str, power: u32) -> String {
    let loops: Vec<u32> = (1..=relators.split(' ').count() as u32).collect();
    let at = |coset| (0..loops.len() as u32).map(move |n| (coset, 2 * u32::from(generators) + n));
    let with = |cosets| {
        let moves: Vec<_> = (0..cosets).flat_map(at).collect();
        order(&group(generators, relators), &enumeration(&loops, subgroup, power, &moves))
    };
    let (mut named, mut unnamed) = (0, 256);
    while unnamed - named > 1 {
        let middle = (named + unnamed) / 2;
        *(if with(middle) == "X1" { &mut unnamed } else { &mut named }) = middle;
    }
    with(named)
}

#[test]
fn enumerations_give_known_orders() {
    assert_eq!(scanning_everywhere(2, "a^2 b^3 (ab)^3", "", 0), "12");
    assert_eq!(scanning_everywhere(2, "a^2 b^3 (ab)^4", "ab", 3), "24");
    assert_eq!(scanning_everywhere(2, "a^2 b^3 (Ab)^4", "b", 2), "24");
    assert_eq!(scanning_everywhere(2, "b^2 a^4 (aB)^2", "B", 0), "E5");
    assert_eq!(scanning_everywhere(2, "a^4 a^2=b^2 a^b=A", "", 0), "8");
    assert_eq!(scanning_everywhere(2, "a^b=a^2 b^a=b^2", "", 0), "1");
    assert_eq!(scanning_everywhere(2, "a^6 a^4 b^9 b^6 [a,b]", "", 0), "6");
    // The generator has cycles of lengths 1, 2 and 3, or 1, 2 and 4, on the cosets.
    assert_eq!(scanning_everywhere(2, "a^6 b^2 (ab)^2", "a", 1), "E5");
    assert_eq!(scanning_everywhere(2, "a^4 b^3 (ab)^2", "a", 1), "24");
    assert_eq!(scanning_everywhere(2, "a^6 b^2 [a,b]^3 [a^2,b] (a^3b)^3", "a", 1), "E5");
}

#[test]
fn a_replay_and_its_near_misses() {
    let z3 = group(1, "a^3");
    assert_eq!(order(&z3, &enumeration(&[1], "", 0, &[(0, 2)])), "3");
    assert_eq!(order(&z3, &enumeration(&[1], "", 0, &[(0, 0), (0, 1), (2, 2)])), "3");
    assert_eq!(order(&z3, &enumeration(&[1], "", 0, &[(0, 0), (1, 1)])), "E2");
    assert_eq!(order(&z3, &enumeration(&[1], "", 0, &[(0, 0), (1, 0)])), "E3");
    assert_eq!(order(&z3, &enumeration(&[], "", 0, &[])), "E3");
    assert_eq!(order(&group(1, "a^3 a^2"), &enumeration(&[1], "", 0, &[(0, 2)])), "E4");
    assert_eq!(order(&z3, &enumeration(&[1], "", 1, &[(0, 2)])), "E5");
    assert_eq!(order(&z3, &enumeration(&[], "a", 1, &[])), "E5");
    assert_eq!(order(&group(1, "a"), &enumeration(&[], "a", 1, &[])), "1");
    assert_eq!(order(&group(0, ""), &enumeration(&[], "", 0, &[])), "1");
    for moves in [(1, 0), (-1, 0), (0, 3)] {
        assert_eq!(order(&z3, &enumeration(&[1], "", 0, &[moves])), "X1");
    }
    let good = Argument::Cosets(enumeration(&[1], "", 0, &[(0, 2)]));
    assert_eq!(verdict(&z3, &equal("a", "1"), &good), "P2");
    assert_eq!(verdict(&monoid(1, "a^3"), &Question::Order, &good), "P2");
}

#[test]
fn only_a_square_makes_an_involution() {
    let define = |loops: &[u32]| enumeration(loops, "", 0, &[(0, 2)]);
    assert_eq!(
        order(&group(2, "a b^2"), &enumeration(&[1, 2], "", 0, &[(0, 2), (0, 4), (1, 4)])),
        "2"
    );
    assert_eq!(
        order(&group(2, "a b^-2"), &enumeration(&[1, 2], "", 0, &[(0, 2), (0, 4), (1, 4)])),
        "E3"
    );
    assert_eq!(order(&group(2, "b^2"), &changed(&define(&[1]), |e| e.moves.push((0, 3)))), "E2");
}

#[test]
fn a_table_has_no_defined_letter() {
    let rooted = |e: Enumeration| changed(&e, |e| e.derivation = derivation(&["ab"], &[]));
    assert_eq!(order(&group(2, "a b"), &rooted(enumeration(&[3], "", 0, &[]))), "E1");
    assert_eq!(order(&group(2, "a b"), &rooted(enumeration(&[], "c", 0, &[]))), "E1");
    assert_eq!(order(&group(2, "a (ab)^2"), &rooted(enumeration(&[], "", 0, &[]))), "E1");
}

#[test]
fn a_defined_letter_that_cancels_is_not_there() {
    let cancelled =
        changed(&enumeration(&[1], "bB", 0, &[(0, 2)]), |e| e.derivation = derivation(&["a"], &[]));
    assert_eq!(order(&group(1, "a^3"), &cancelled), "3");
}

#[test]
fn the_inverse_of_an_involution_keeps_its_number() {
    let z2 = group(1, "a^2");
    assert_eq!(order(&z2, &enumeration(&[1], "", 0, &[(0, 1)])), "2");
    assert_eq!(order(&z2, &enumeration(&[1], "", 0, &[(0, 1), (0, 0)])), "E2");
}

#[test]
fn the_power_of_the_subgroup_is_not_folded() {
    // In the symmetric group on three points, h = ab makes a transposition, so m = 2.
    let run = |roots: &[&str], steps: &[Step], power| {
        let scans = [(0, 4), (0, 5), (0, 6), (1, 4), (1, 5), (1, 6)];
        let mut enumeration = enumeration(&[1, 2, 3], "ab", power, &scans);
        enumeration.derivation = derivation(roots, steps);
        order(&group(2, "a^2 b^3 abab"), &enumeration)
    };
    assert_eq!(run(&[], &[], 3), "6");
    assert_eq!(run(&["ab"], &[], 3), "6");
    // With c = ab, fact 4 is c⁻¹ab. The step turns c² into 1, so its fact is c².
    let squared = path("c^2", &[(1, 4, 0), (1, 4, 0), (0, -3, 0)]);
    assert_eq!(run(&["ab"], &[squared], 5), "E5");
}
