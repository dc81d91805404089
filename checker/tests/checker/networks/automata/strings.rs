//! Moves and Pump, and near misses of U8 to U14.

use super::builder::*;

/// The free group on a and b, whose symbols are the digits 1 to 4.
fn words() -> Net {
    acting(&closed(free(2, 0, 0), ""), "")
}

#[test]
fn an_element_that_moves_a_point_is_outside_its_stabiliser() {
    assert_eq!(words().moves(&[], "[a,b]", "").ask(member("[a,b]", "")), "no");
    assert_eq!(words().moves(&[], "a", "").ask(order("a")), "N3");
    assert_eq!(words().moves(&[1, 3], "abBA", "").verdict(), "U11");
    assert_eq!(words().moves(&[1, 3, 0, 0], "1", "").verdict(), "U11");

    let relators = "aa bbb abab";
    let action = permuting(&digits(3), &[vec![1, 0, 2], vec![1, 2, 0]]);
    let shown = acting(&closed(action, relators), relators);
    assert_eq!(shown.clone().moves(&[2, 0], "b", "a b^3").ask(member("b", "a b^3")), "no");
    assert_eq!(shown.clone().moves(&[2], "b", "a").ask(member("b", "")), "N3");
    assert_eq!(shown.clone().moves(&[2], "ab^3", "").verdict(), "U11");
    assert_eq!(shown.clone().moves(&[1], "b", "a").verdict(), "U10");
    assert_eq!(shown.clone().moves(&[2], "b", "a b B").verdict(), "U10");
    // Here [A : B] is 2.
    let halves = acting(&closed(permuting(&digits(2), &[vec![1, 0]]), "aa"), "a^2");
    assert_eq!(halves.moves(&[], "a", "").at_most("a", 2).ask(order("a")), "2");
}

#[test]
fn the_lists_and_the_representation_suit_the_rule() {
    assert_eq!(words().moves(&[], "a b", "").verdict(), "N2");
    assert_eq!(words().moves(&[], "", "").verdict(), "N2");
    let inferences = [
        |representation, a, b| Inference::Moves { representation, point: vec![], a, b },
        |representation, a, b| Inference::Pump {
            representation,
            point: vec![],
            a,
            b,
            from: 1,
            to: 2,
        },
    ];
    for (inference, a) in inferences.into_iter().zip(["a", "aa a"]) {
        let mut shown = words().group(2, "").orbit(shifts(0, &[1, 1]), 0, "", "");
        let (here, b) = (shown.store(list(a)), shown.store(vec![]));
        shown = shown.within(1);
        let (elsewhere, other_b) = (shown.store(list(a)), shown.store(vec![]));
        let citing = |representation, a, b| {
            shown.clone().infer([], |[]| inference(representation, a, b)).verdict()
        };
        assert_eq!(citing(0, here, b), "yes");
        assert_eq!(citing(1, here, b), "U8");
        assert_eq!(citing(2, here, b), "X1");
        assert_eq!(citing(0, other_b + 1, b), "X1");
        assert_eq!(citing(0, here, other_b + 1), "X1");
        assert_eq!(citing(0, elsewhere, b), "N1");
        assert_eq!(citing(0, here, other_b), "N1");
        assert_eq!(citing(0, elsewhere, other_b), "N1");
    }
    let orbit = |[a, b]: [u32; 2]| Inference::Orbit { representation: 0, point: 0, a, b };
    assert_eq!(words().infer(["a", ""], orbit).verdict(), "O3");
}

#[test]
fn the_string_is_a_point() {
    assert_eq!(words().moves(&[1, 1, 4, 0], "a", "").verdict(), "yes");
    for string in [&[1, 2][..], &[0, 1], &[5], &[u32::MAX]] {
        assert_eq!(words().moves(string, "a", "").verdict(), "U9");
        assert_eq!(words().pump(string, "aa a", "", 1, 2).verdict(), "U9");
    }
}

#[test]
fn blanks_may_come_to_an_end_late_or_never() {
    let blanks = |last: u32, end: u32| {
        let mut chain = Vec::from_iter((1..=9).map(|next| vec![(0, 0, next)]));
        chain.push(vec![(0, 0, last)]);
        let points = Vec::from_iter((last == end).then_some(end));
        let automata = Automata::new(vec![chain], vec![], points, vec![], vec![]);
        acting(&automata, "").moves(&[], "1", "").verdict()
    };
    assert_eq!([blanks(9, 9), blanks(0, 9)], ["U11", "U9"]);
}

#[test]
fn a_pump_gives_an_infinite_index() {
    assert_eq!(words().pump(&[], "aa a", "", 1, 2).ask(size("aa a")), "infinite");
    assert_eq!(words().pump(&[], "aa a", "", 1, 2).ask(size("a")), "N3");
    // The digits that repeat have others on both sides.
    assert_eq!(words().pump(&[4], "ababA aabA", "", 3, 5).verdict(), "yes");
    let idle = acting(&closed(free(1, 0, 1), "b"), "b");
    assert_eq!(idle.clone().pump(&[1], "a b", "b", 1, 2).verdict(), "U14");
    let shown = idle.clone().pump(&[1], "ab a", "b", 1, 2).triangle("ab a", "a b", "b");
    assert_eq!(shown.verdict(), "yes");
    assert_eq!(idle.pump(&[1], "a a", "b a", 1, 2).verdict(), "U10");
}

#[test]
fn a_pump_is_about_the_subgroup_that_it_cites() {
    let idle = acting(&closed(free(1, 0, 1), ""), "").pump(&[1, 1], "b a", "b", 1, 2);
    let shown = idle.triangle("b a", "a b", "b");
    assert_eq!(shown.ask(index("b")), "infinite");
}

#[test]
fn a_pump_has_two_expressions_and_some_digits() {
    for a in ["", "aa", "aa a a"] {
        assert_eq!(words().pump(&[], a, "", 1, 2).verdict(), "U12");
    }
    assert_eq!(words().pump(&[], "aa a", "", 1, 1).verdict(), "U12");
    assert_eq!(words().pump(&[], "aa a", "", 2, 1).verdict(), "U12");
}

#[test]
fn repeating_digits_once_would_make_a_finite_group_infinite() {
    // Z/9 in unary, where a takes 1 to 11.
    let unary = Vec::from_iter((0..9).map(|n| Vec::from_iter((0..8).map(|i| u32::from(i < n)))));
    let (relator, turn) = ("aaaaaaaaa", Vec::from_iter((1..9).chain([0])));
    let shown = acting(&closed(permuting(&unary, &[turn]), relator), relator);
    assert_eq!(shown.clone().moves(&[], "a", "").verdict(), "yes");
    assert_eq!(shown.pump(&[], "a a", "", 0, 1).ask(size("a a")), "U13");
}

#[test]
fn the_digits_are_a_loop_for_every_symbol() {
    assert_eq!(words().pump(&[], "a a", "", 0, 1).verdict(), "U13");
    // Here a and b act alike. The words act alike too, but some go back into the loop on the way.
    let mut twice = free(1, 0, 0);
    twice.symbols.extend(twice.symbols.clone());
    let pumping =
        |w| acting(&closed(twice.clone(), ""), "").pump(&[1, 1, 1], w, "", 1, 2).verdict();
    assert_eq!(["1 Abb", "1 AAbbb", "1 bAAAbbb"].map(pumping), ["yes", "U13", "U13"]);
}

#[test]
fn the_word_repeats_the_digits_and_that_changes_the_point() {
    for w in ["aa", "b", "1", "ab"] {
        assert_eq!(words().pump(&[], &format!("aa {w}"), "", 1, 2).verdict(), "U14", "{w}");
    }
    // Repeating a final blank is a loop, and is what the empty word does.
    assert_eq!(words().pump(&[], "aa 1", "", 3, 4).verdict(), "U14");
}

#[test]
fn the_loop_may_reach_into_the_final_blanks() {
    // The point is 1001, and b is at an end as soon as it has read that.
    let gaps = acting(&closed(free(1, 2, 1), ""), "");
    assert_eq!(gaps.clone().pump(&[], "aa ba", "", 3, 6).ask(size("aa ba")), "infinite");
    assert_eq!(gaps.pump(&[], "aa ba", "", 3, 5).verdict(), "U13");
}
