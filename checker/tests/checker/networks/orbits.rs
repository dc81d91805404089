//! Cosets, Orbit, MatrixTrace and OneRelator.

use super::support::*;

#[test]
fn a_table_need_only_be_closed_under_the_first_list() {
    let run = |a, moves: &[(i32, u32)], exact| {
        let counted = net(2, "a^3").cosets([a, "", ""], moves, exact);
        counted.orbit(shifts(3, &[1, 0]), 0, a, "").ask(size(a))
    };
    assert_eq!(run("a", &[(0, 4)], false), "3");
    assert_eq!(run("A a^2 bB", &[(0, 4), (0, 2)], false), "3");
    assert_eq!(run("a", &[(0, 4)], true), "E3");
    assert_eq!(run("a", &[(0, 0), (1, 0)], false), "O2");
    assert_eq!(run("a b", &[(0, 4)], false), "O2");
    // The way round b is known from coset 0, and not from the others.
    assert_eq!(net(2, "a^3 b").cosets(["a b", "", ""], &[(0, 4), (0, 5)], false).verdict(), "O2");
    assert_eq!(run("a", &[(0, 4), (0, 0)], false), "E2");
    assert_eq!(run("a", &[(0, 5)], false), "X1");
    assert_eq!(run("a", &[(1, 4)], false), "X1");
}

#[test]
fn an_inexact_table_gives_no_lower_bound() {
    // The table has six cosets, but the group has two elements.
    let run = |moves: &[(i32, u32)], exact| net(1, "a^6 a^4").cosets(["a", "", ""], moves, exact);
    assert_eq!(run(&[(0, 2)], false).ask(order("a")), "N3");
    assert_eq!(run(&[(0, 2)], false).ask(member("a", "")), "N3");
    assert_eq!(run(&[(0, 2)], true).ask(order("a")), "E4");
    assert_eq!(run(&[(0, 2), (0, 3)], false).ask(order("a")), "N3");
    assert_eq!(run(&[(0, 2), (0, 3)], true).ask(order("a")), "2");
}

#[test]
fn the_subgroup_is_scanned_at_coset_0_alone() {
    assert_eq!(net(1, "").cosets(["a", "a^6 a^4", ""], &[], true).ask(index("a^6 a^4")), "2");
    let even = "aa b abA";
    assert_eq!(net(2, "").cosets(["a b", even, ""], &[], true).ask(index(even)), "2");
    // A generator of the subgroup is not cut to its core, nor does a square make an involution.
    assert_eq!(net(2, "").cosets(["b", "abA", ""], &[], false).verdict(), "O2");
    assert_eq!(net(2, "").cosets(["a", "aa b", ""], &[], false).verdict(), "yes");
    assert_eq!(
        net(2, "").cosets(["", "aa", ""], &[(0, 2), (2, 0), (0, 1)], false).verdict(),
        "yes"
    );
}

#[test]
fn loops_are_cores_that_are_known_to_be_trivial() {
    let lemma = || net(1, "a^6 a^4").trivial("a^2", &[triples(&[("", "1", 1), ("", "1", -2)])]);
    assert_eq!(lemma().cosets(["a", "", "1 a^2"], &[(0, 5)], true).ask(order("a")), "2");
    assert_eq!(lemma().cosets(["a", "", "a^2 a"], &[(0, 5)], false).verdict(), "O1");
    assert_eq!(lemma().cosets(["a", "a^3", "a^3"], &[], false).verdict(), "O1");
    assert_eq!(net(2, "ba^3B").cosets(["a", "", ""], &[(0, 4)], false).verdict(), "yes");
    // A loop that is never scanned is never spelt.
    let vast = net(2, &format!("a^3 b^{HUGE}"));
    assert_eq!(vast.cosets(["a", "", ""], &[(0, 4)], false).verdict(), "yes");
}

#[test]
fn either_square_makes_an_involution() {
    let run = |relation| net(2, relation).cosets(["a", "", ""], &[(0, 0)], false).verdict();
    for relation in ["a^2", "a^-2", "baaB", "A=a"] {
        assert_eq!(run(relation), "yes", "{relation}");
    }
    for relation in ["a^3", "a^-3", "b^2", "b^-2", "a^2b^2", "a^-2b"] {
        assert_eq!(run(relation), "O2", "{relation}");
    }
    // Any other loop is scanned in its own direction, which numbers the cosets.
    let numbered = |relation, moves: &[(i32, u32)]| {
        net(2, relation).cosets(["", "", ""], moves, false).verdict()
    };
    assert_eq!(numbered("a^-3b", &[(0, 4), (1, 0)]), "E2");
    assert_eq!(numbered("a^-3b", &[(0, 4), (3, 1)]), "yes");
}

/// The low that an orbit gives, for a cyclic group of order 12.
fn low(action: Action, point: u32, a: &str) -> bool {
    let shown = net(1, "a^12").enumerate(a, "", false).orbit(action, point, a, "");
    shown.ask(size(a)) != "N3"
}

#[test]
fn an_orbit_counts_points_and_shifts() {
    let cycle = |modulus, shift| action(modulus, &[&[(0, 0), (2, 1), (3, 2), (1, shift)]]);
    assert!(low(cycle(4, 0), 1, "a") && low(cycle(4, 2), 3, "a"));
    assert!(!low(cycle(4, 0), 0, "a") && !low(cycle(4, 1), 1, "a") && !low(cycle(4, 3), 1, "a"));
    assert!(low(cycle(4, 0), 2, "a^2") && low(cycle(4, 0), 2, "a^6 a^4 a^3"));
    assert!(low(shifts(12, &[5]), 0, "a^8 a^6") && low(cycle(1, 0), 1, "a^4"));
}

#[test]
fn an_orbit_in_z_is_infinite_if_there_is_a_discrepancy() {
    let swap = |back| action(0, &[&[(1, 5), (0, back)]]);
    assert_eq!(net(1, "").orbit(swap(-4), 0, "a", "").ask(order("a")), "infinite");
    assert_eq!(net(1, "").orbit(swap(-6), 1, "a", "").ask(order("a")), "infinite");
    assert_eq!(net(1, "").orbit(swap(-5), 0, "a", "").ask(order("a")), "N3");
    assert_eq!(net(1, "a^2").orbit(swap(-5), 0, "a", "").at_most("a", 2).ask(order("a")), "2");
    assert_eq!(net(2, "").orbit(shifts(0, &[1, 0]), 0, "a b", "b").ask(index("b")), "infinite");
}

#[test]
fn the_subgroup_fixes_the_point_without_a_shift() {
    let run = |point, b| {
        let action = action(4, &[&[(0, 2), (1, 0), (3, 0), (2, 0)]]);
        net(1, "").orbit(action, point, "a", b).verdict()
    };
    assert_eq!([run(0, "a"), run(1, "a"), run(2, "a")], ["O4", "yes", "O4"]);
    assert_eq!([run(0, "a^2"), run(0, "a^2 a^3")], ["yes", "O4"]);
}

#[test]
fn a_representation_is_of_the_kind_that_its_rule_takes() {
    let mut z = net(1, "");
    z.represent(Representation::Action(shifts(0, &[1])));
    z.represent(Representation::Matrices(matrices(1, 0, &[&[1], &[1]])));
    let orbit = |[a, b]: [u32; 2]| Inference::Orbit { representation: 1, point: 0, a, b };
    assert_eq!(z.clone().infer(["a", ""], orbit).verdict(), "O3");
    assert_eq!(
        z.infer(["a"], |[a]| Inference::MatrixTrace { representation: 0, a }).verdict(),
        "Y1"
    );
}

#[test]
fn a_large_trace_shows_infinite_order() {
    // The generators of SL(2, Z), of orders 4 and 6.
    let images: [&[i64]; 4] = [&[0, -1, 1, 0], &[0, 1, -1, 0], &[0, -1, 1, 1], &[1, 1, -1, 0]];
    let run = |modulus, u| {
        net(2, "a^4 a^2=b^3").matrix_trace(matrices(2, modulus, &images), u).ask(order(u))
    };
    assert_eq!([run(0, "Ab"), run(0, "[a,b]"), run(0, "(ab)^2")], ["infinite"; 3]);
    assert_eq!([run(0, "a^4"), run(0, "1")], ["Y2"; 2]);
    assert_eq!([run(0, "a"), run(0, "b"), run(0, "aa"), run(0, "ab")], ["Y3"; 4]);
    assert_eq!([run(5, "Ab"), run(1, "Ab")], ["Y1"; 2]);
    // Only the diagonal counts, and all of it.
    let involution = |entries: &[i64]| {
        net(1, "a^2").matrix_trace(matrices(3, 0, &[entries, entries]), "a").verdict()
    };
    assert_eq!(involution(&[1, 0, 9, 0, 1, 9, 0, 0, -1]), "Y3");
    assert_eq!(involution(&[-1, 0, 0, 9, 1, 0, 9, 0, 1]), "Y3");
    assert_eq!(involution(&[1, 9, 0, 0, -1, 0, 0, 9, 1]), "Y3");
    assert_eq!(net(1, "").matrix_trace(matrices(0, 0, &[&[], &[]]), "a").verdict(), "Y2");
}

#[test]
fn one_relator_needs_the_greatest_power() {
    // The letter c is in no relator, so each of its powers is shown to differ from 1.
    let run = |relations: &str, n: &str| {
        let shown = net(3, relations).outside(&format!("c^{n}"), "", shifts(0, &[0, 0, 1]));
        shown.one_relator("c").ask(order("c"))
    };
    let vast =
        (format!("a^-{HUGE}"), format!("(a^{HUGE}b)^2"), format!("a^{HUGE}ba^{HUGE_AND_ONE}b"));
    for (relations, n) in [
        ("", "1"),
        ("aA", "1"),
        ("ab", "1"),
        ("abab^2", "1"),
        ("ababa", "1"),
        ("abAb", "1"),
        ("a^6", "6"),
        ("ba^-3B", "3"),
        ("(ab)^6", "6"),
        ("(abaB)^3", "3"),
        ("abaaba", "2"),
        ("(a^2ba^3)^4", "4"),
        ("((ab)^2)^(ab^2)", "2"),
        ("ab=BA", "2"),
        (&vast.0, HUGE),
        (&vast.1, "2"),
        (&vast.2, "1"),
    ] {
        for tried in ["1", "2", "3", "4", "6", "12", HUGE] {
            let expected = if tried == n { "infinite" } else { "Y5" };
            assert_eq!(run(relations, tried), expected, "{relations} with {tried}");
        }
    }
    assert_eq!(run("a b", "1"), "Y4");
}

#[test]
fn a_root_whose_syllables_wrap_round_has_finite_order() {
    let shown = net(2, "abaaba").outside("(aba)^1", "", shifts(2, &[0, 1]));
    assert_eq!(shown.one_relator("aba").ask(order("aba")), "Y5");
    let two = net(1, "a^2 a^2").outside("a^1", "", shifts(2, &[1]));
    assert_eq!(two.one_relator("a").ask(order("a")), "Y4");
}
