//! Lists and bounds, leaves, and the rules that rest only on other bounds.

use super::support::*;

#[test]
fn what_is_known_from_the_start() {
    let group = net(2, "a^2 ab=ba");
    for (element, subgroup) in [("ab", "b ab"), ("1", ""), ("a^2", "b"), ("bab", "a b")] {
        assert_eq!(group.ask(member(element, subgroup)), "yes");
    }
    assert_eq!(group.ask(equal("ab", "ba")), "yes");
    assert_eq!(group.ask(size("1 a^2 (ab)(ba)^-1")), "1");
    assert_eq!(group.ask(index("b a")), "1");
    // There is no word arithmetic.
    for (element, subgroup) in [("aa", ""), ("aA", ""), ("a^1", "a"), ("ab", "b a"), ("a^-2", "")] {
        assert_eq!(group.ask(member(element, subgroup)), "N3", "{element}");
    }
    for question in
        [equal("ba", "ab"), equal("a^2", "1"), size("1 a a^2"), size("a^2 a"), index("a")]
    {
        assert_eq!(group.ask(question), "N3");
    }
    assert_eq!(net(2, "a^b").ask(member("[a,b]", "")), "N3");
    assert_eq!(net(2, "a^b").ask(member("b^a", "")), "N3");
    assert_eq!(net(1, &format!("a^{HUGE}")).ask(member(&format!("a^{HUGE_AND_ONE}"), "")), "N3");
}

#[test]
fn a_high_of_1_makes_each_expression_known() {
    let shown = net(2, "").spelt("aa a^3", "a", &["a^2", "a^3"]).trivial("bB", &[triples(&[])]);
    assert_eq!(shown.ask(member("a^3", "a")), "yes");
    assert_eq!(shown.ask(member("aa", "a")), "yes");
    assert_eq!(shown.ask(member("bB", "ab")), "yes");
    assert_eq!(shown.ask(member("aa", "")), "N3");
    assert_eq!(shown.ask(member("aa", "b")), "N3");
    assert_eq!(shown.ask(member("a", "aa a^3")), "N3");
    assert_eq!(net(1, "").power("a", 2).ask(member("a", "a^2")), "N3");
}

#[test]
fn a_list_can_come_to_lie_in_another() {
    let looked_at = net(2, "a").triangle("a b^0 bB", "", "").trivial("b^0", &[triples(&[])]);
    let looked_at = looked_at.triangle("a b^0 bB", "", "");
    assert_eq!(looked_at.ask(size("a b^0 bB")), "N3");
    assert_eq!(looked_at.trivial("bB", &[triples(&[])]).ask(size("a b^0 bB")), "1");
}

#[test]
fn a_weaker_bound_changes_nothing() {
    let z6 = || net(1, "a^6 a^12");
    let low = |net: Net, n| net.orbit(shifts(n, &[1]), 0, "a", "");
    assert_eq!(low(low(z6(), 6), 2).at_most("a", 6).at_most("a", 12).ask(order("a")), "6");
    assert_eq!(low(low(z6(), 2), 6).at_most("a", 12).at_most("a", 6).ask(order("a")), "6");
    assert_eq!(low(z6(), 3).at_most("a", 6).ask(order("a")), "N3");
    assert_eq!(low(z6(), 6).at_most("a", 12).ask(order("a")), "N3");
    assert_eq!(low(z6(), 6).ask(order("a")), "N3");
    let z = net(1, "").orbit(shifts(0, &[1]), 0, "a", "");
    assert_eq!(low(z, 5).ask(order("a")), "infinite");
}

#[test]
fn a_list_does_not_borrow_the_bounds_of_its_like_in_another_group() {
    let other = |stated, other| net(2, stated).group(2, other).within(1);
    assert_eq!(other("", "a").ask(member("a", "")), "N3");
    assert_eq!(
        other("", "a").trivial("aa", &[triples(&[("", "2", 1)])]).ask(member("aa", "")),
        "N3"
    );
    assert_eq!(other("a^3 a^2", "").orbit(shifts(0, &[1, 0]), 0, "a", "").ask(order("a")), "N3");
    assert_eq!(other("", "a b").enumerate("a b", "a", true).ask(index("a")), "N3");
    // The list G of another group is no such thing here.
    assert_eq!(net(2, "").group(1, "").ask(member("b", "a")), "N3");
}

#[test]
fn an_inference_is_about_one_group() {
    // Lists 0 and 1 are [a] and 1 in group 0. Lists 2 and 3 are the same in group 1.
    let mut start = net(1, "").group(1, "").homomorphism(0, 1, &["a"]);
    start.network.lists = vec![(0, list("a")), (0, list("")), (1, list("a")), (1, list(""))];
    start.represent(Representation::Action(shifts(0, &[1])));
    start.represent(Representation::Matrices(matrices(2, 0, &[&[1, 1, 0, 1], &[1, -1, 0, 1]])));
    let argument = || Argument::Action(shifts(0, &[1]));
    type Rule<'a> = &'a dyn Fn(&[u32]) -> Inference;
    let rules: [(&[u32], Rule); 9] = [
        (&[0, 1], &|n| Inference::Leaf { a: n[0], b: n[1], argument: argument() }),
        (&[0, 0, 1], &|n| Inference::Triangle { a: n[0], b: n[1], c: n[2] }),
        (&[0, 0], &|n| Inference::Period { a: n[0], b: n[1], period: 1 }),
        (&[0, 1, 0], &|n| Inference::Normalises { a: n[0], b: n[1], c: n[2] }),
        (&[1, 1, 0], &|n| Inference::Centralises { a: n[0], b: n[1], c: n[2] }),
        (&[0, 1], &|n| Inference::Transfer { map: 0, a: n[0], b: n[1] }),
        (&[0, 0, 1], &|n| Inference::Cosets {
            a: n[0],
            b: n[1],
            loops: n[2],
            moves: vec![],
            exact: true,
        }),
        (&[0, 1], &|n| Inference::Orbit { representation: 0, point: 0, a: n[0], b: n[1] }),
        (&[0], &|n| Inference::MatrixTrace { representation: 1, a: n[0] }),
    ];
    let run = |inference| start.clone().infer([], |[]| inference).verdict();
    for (lists, rule) in rules {
        assert_eq!(run(rule(lists)), "yes");
        for place in 0..lists.len() {
            assert_eq!(run(rule(&changed(&lists.to_vec(), |lists| lists[place] += 2))), "N1");
            assert_eq!(run(rule(&changed(&lists.to_vec(), |lists| lists[place] = 4))), "X1");
        }
    }
    assert_eq!(run(Inference::Transfer { map: 0, a: 2, b: 3 }), "N1");
    assert_eq!(run(Inference::Orbit { representation: 0, point: 0, a: 2, b: 3 }), "N1");
    for inference in [
        Inference::Transfer { map: 1, a: 0, b: 1 },
        Inference::Orbit { representation: 2, point: 0, a: 0, b: 1 },
        Inference::Orbit { representation: 0, point: 1, a: 0, b: 1 },
        Inference::OrderLeaf { group: 2, argument: argument() },
        Inference::Diagonal { group: 2, operations: vec![] },
        Inference::Isomorphism { forth: 0, back: 1 },
    ] {
        assert_eq!(run(inference), "X1");
    }
}

#[test]
fn a_rule_about_one_element_takes_no_other_list() {
    let unipotent = matrices(2, 0, &[&[1, 1, 0, 1], &[1, -1, 0, 1]]);
    for a in ["", "a a"] {
        let z = || net(1, "").outside("a^1", "", shifts(2, &[1]));
        assert_eq!(z().power(a, 2).verdict(), "N2");
        assert_eq!(z().period(a, "a", 1).verdict(), "N2");
        assert_eq!(z().centralises("", "", a).verdict(), "N2");
        assert_eq!(z().one_relator(a).verdict(), "N2");
        assert_eq!(z().matrix_trace(unipotent.clone(), a).verdict(), "N2");
    }
}

#[test]
fn a_leaf_puts_a_question_for_each_expression() {
    let free = || net(2, "");
    assert_eq!(free().spelt("aa ab", "a b^1", &["a^2", "ab"]).ask(member("ab", "a b^1")), "yes");
    assert_eq!(free().spelt("aa ab", "a", &["a^2", "a"]).verdict(), "F6");
    assert_eq!(free().spelt("aa ab", "a", &["a^2"]).verdict(), "P3");
    // Neither the members of one question nor their number carry over to the next.
    assert_eq!(free().spelt("aa aa", "a", &["a^2", "b"]).verdict(), "X1");
    assert_eq!(free().spelt("1", "", &[""]).verdict(), "P2");
    assert_eq!(free().trivial("aA a", &[triples(&[]), triples(&[])]).verdict(), "F5");
    assert_eq!(free().outside("a b", "", shifts(2, &[1, 0])).verdict(), "A4");
    assert_eq!(free().outside("b", "a", shifts(2, &[1, 1])).verdict(), "A5");
    assert_eq!(free().leaf("a", "", Argument::Solution(vec![])).verdict(), "P2");
    assert_eq!(free().outside("", "a", shifts(2, &[1, 1])).verdict(), "yes");
    assert_eq!(free().outside("", "a", shifts(-2, &[1, 1])).verdict(), "A1");
}

#[test]
fn the_questions_of_one_proof_keep_their_own_subgroups() {
    let run = |second: Question| {
        let links = |text| Conclusion::Member(vec![(0, word(text))]);
        let argument = Argument::Facts(Derivation::default(), vec![links("a"), links("a")]);
        let proofs = vec![Proof::new(vec![0, 1], argument.into())];
        let free = Structure::Group(presentation(2, ""));
        judge(&Certificate::new(free, vec![member("a", "a"), second], proofs))
    };
    assert_eq!(run(member("b", "b")), "yes 0, yes 0");
    assert_eq!(run(member("a", "b")), "F6");
}

#[test]
fn a_no_in_a_leaf_gives_a_low_of_2_and_nothing_more() {
    let cyclic = |n: i64| net(1, &format!("a^{n}")).outside("a", "", shifts(n, &[1]));
    assert_eq!(cyclic(2).ask(member("a", "")), "no");
    assert_eq!(cyclic(2).ask(order("a")), "N3");
    assert_eq!(cyclic(2).at_most("a", 2).ask(order("a")), "2");
    assert_eq!(cyclic(3).at_most("a", 3).ask(order("a")), "N3");
    // It says nothing of each expression, though the argument showed it.
    let both = net(2, "").outside("a b", "", shifts(2, &[1, 1]));
    assert_eq!(both.ask(member("a", "")), "N3");
}

#[test]
fn an_order_leaf_gives_both_bounds() {
    let derivation = Derivation::default();
    let (loops, moves) = (vec![1], vec![(0, 2)]);
    let table =
        Argument::Cosets(Enumeration { derivation, loops, subgroup: vec![], power: 0, moves });
    assert_eq!(net(1, "a^3").order_leaf(table.clone()).ask(Question::Order), "3");
    assert_eq!(net(1, "a^3").order_leaf(table.clone()).ask(order("a")), "3");
    assert_eq!(net(1, "a^3 a^2").order_leaf(table.clone()).verdict(), "E4");
    assert_eq!(net(1, "").group(1, "a^3").within(1).order_leaf(table).ask(Question::Order), "N3");
    let shifting = Argument::Action(changed(&shifts(0, &[1]), |action| action.witness = word("a")));
    assert_eq!(net(1, "").order_leaf(shifting).ask(index("")), "infinite");
    assert_eq!(net(1, "a").order_leaf(by_fact(&[], &[], 1)).verdict(), "P2");
}

#[test]
fn nested_indices_multiply_and_divide() {
    let s4 = || net(2, "a^2 b^3 (ab)^4");
    let close = |net: Net| net.triangle("a b", "b", "");
    let (top, bottom, all) = (("a b", "b"), ("b", ""), ("a b", ""));
    let given = |pairs: [(&str, &str); 2]| {
        close(pairs.iter().fold(s4(), |net, (a, b)| net.enumerate(a, b, true)))
    };
    assert_eq!(given([top, bottom]).ask(Question::Order), "24");
    assert_eq!(given([all, bottom]).ask(index("b")), "8");
    assert_eq!(given([all, top]).ask(order("b")), "3");
}

#[test]
fn the_equality_needs_both_inclusions() {
    let four = || net(2, "a^2 b^2 [a,b] a^4");
    // Here C lies in B, but B is not in A. The product 2·2 is not the order of a.
    let lows = four().enumerate("a", "b", true).enumerate("b", "", true).triangle("a", "b", "");
    assert_eq!(lows.ask(order("a")), "N3");
    assert_eq!(lows.enumerate("a", "", true).ask(order("a")), "2");
    let highs = four().enumerate("a", "", true).enumerate("b", "", true).triangle("a", "b", "");
    assert_eq!(highs.ask(member("a", "b")), "N3");

    // Here B lies in A, but C is not in B.
    let lows = four().enumerate("a b", "a", true).enumerate("a", "b", true);
    assert_eq!(lows.triangle("a b", "a", "b").ask(index("b")), "N3");
    let highs = four().enumerate("a b", "a", true).enumerate("a b", "b", true);
    assert_eq!(highs.triangle("a b", "a", "b").ask(member("a", "b")), "N3");
}

#[test]
fn a_low_is_rounded_up() {
    let z6 = |low| net(1, "a^6 (a^3)^2").orbit(shifts(low, &[1]), 0, "a", "");
    // 3/2 is at least 2, and 2/2 only 1.
    let bottom = |low| z6(low).power("a", 2).triangle("a", "a^2", "").ask(member("a^2", ""));
    assert_eq!([bottom(3), bottom(2)], ["no", "N3"]);
    let top = |low| z6(low).at_most("a^3", 2).triangle("a", "a^3", "").ask(member("a", "a^3"));
    assert_eq!([top(3), top(2)], ["no", "N3"]);
}

#[test]
fn a_high_is_rounded_down() {
    // 3/2 is at most 1, and 4/2 only 2.
    let cyclic = |n: i64| net(1, &format!("a^{n}")).at_most("a", n);
    let top = |n| cyclic(n).outside("A", "", shifts(n, &[1])).triangle("a", "A", "");
    assert_eq!([3, 4].map(|n| top(n).ask(member("a", "A"))), ["yes", "N3"]);
    let bottom = |n| cyclic(n).outside("a", "a^12", shifts(n, &[1])).triangle("a", "a^12", "");
    assert_eq!([3, 4].map(|n| bottom(n).ask(member("a^12", ""))), ["yes", "N3"]);
}

#[test]
fn infinity_is_divided_and_does_not_divide() {
    let infinite = |net: Net, a, b| net.orbit(shifts(0, &[1]), 0, a, b);
    let z = || infinite(net(1, ""), "a", "");
    assert_eq!(z().power("a", 2).triangle("a", "a^2", "").ask(order("a^2")), "infinite");
    let trivial = z().trivial("aA", &[triples(&[])]).triangle("a", "aA", "");
    assert_eq!(trivial.ask(index("aA")), "infinite");
    assert_eq!(z().triangle("a", "aA", "").ask(member("aA", "")), "N3");
    assert_eq!(z().triangle("a", "A", "").ask(member("a", "A")), "N3");
    let finite = net(1, "").orbit(shifts(5, &[1]), 0, "a", "").triangle("a", "aA", "");
    assert_eq!(finite.ask(member("aA", "")), "N3");
    // Nor is a high ∞/∞ or ∞/2.
    assert_eq!(infinite(z(), "a^2", "").triangle("a", "a^2", "").ask(member("a", "a^2")), "N3");
    let halved = z().outside("a", "a^2", shifts(2, &[1])).triangle("a", "a^2", "");
    assert_eq!(halved.ask(member("a^2", "")), "N3");
    assert_eq!(halved.ask(index("a^2")), "N3");
    // A product with ∞ is ∞.
    let above = infinite(net(1, ""), "a^2", "").triangle("a", "a^2", "");
    assert_eq!(above.ask(Question::Order), "infinite");
}

#[test]
fn a_power_bounds_the_index() {
    let z = |n: i64| net(1, "").orbit(shifts(n.abs(), &[1]), 0, "a", &format!("a^{n}"));
    assert_eq!(z(5).power("a", 5).ask(index("a^5")), "5");
    assert_eq!(z(-5).power("a", -5).ask(index("a^-5")), "5");
    assert_eq!(z(5).power("a", -5).ask(index("a^5")), "N3");
    assert_eq!(net(1, "").power("a", 1).ask(member("a", "a^1")), "yes");
    assert_eq!(net(1, "").power("a", 0).verdict(), "I1");
    let residues = changed(&shifts(0, &[1]), |action| action.modulus = big(HUGE));
    let huge = net(1, &format!("a^{HUGE}")).at_most("a", HUGE).orbit(residues, 0, "a", "");
    assert_eq!(huge.ask(order("a")), HUGE);
}

#[test]
fn a_period_needs_a_premise_for_each_prime() {
    let cases: [(u32, &[u32]); 9] = [
        (1, &[]),
        (2, &[2]),
        (4, &[2]),
        (49, &[7]),
        (60, &[2, 3, 5]),
        (2 * 2 * 2 * 3 * 3 * 11, &[2, 3, 11]),
        (65521 * 65521, &[65521]),
        (4_294_967_291, &[4_294_967_291]),
        (u32::MAX, &[3, 5, 17, 257, 65537]),
    ];
    for (n, primes) in cases {
        let without = |missing: u32| {
            let mut cyclic = net(1, &format!("a^{n}"));
            for p in primes.iter().filter(|p| **p != missing) {
                cyclic = cyclic.outside(&format!("a^{}", n / p), "", shifts(n.into(), &[1]));
            }
            cyclic.period("a", "", n).ask(order("a"))
        };
        assert_eq!(without(0), n.to_string());
        for prime in primes {
            assert_eq!(without(*prime), "I3", "{n} without {prime}");
        }
    }
    assert_eq!(net(1, "").outside("a^1", "", shifts(2, &[1])).period("a", "", 2).verdict(), "I2");
    assert_eq!(net(1, "a^0").period("a", "", 0).verdict(), "I1");
}

#[test]
fn a_normaliser_needs_one_conjugate() {
    let conjugates = |known: &[&str], c| {
        let s3 = net(2, "a^2 b^3 (ab)^2").enumerate("a", "b", false);
        known.iter().fold(s3, |net, known| net.enumerate(known, "b", false)).normalises("a", "b", c)
    };
    let both = conjugates(&["b^a", "b^A"], "a b");
    assert_eq!(both.orbit(shifts(2, &[1, 0]), 0, "a b", "b").ask(index("b")), "2");
    assert_eq!(conjugates(&["b^a"], "a b").verdict(), "yes");
    assert_eq!(conjugates(&["b^A"], "a b").verdict(), "I4");
    assert_eq!(conjugates(&["b^a", "b^A"], "a b^a 1").verdict(), "yes");
    assert_eq!(conjugates(&["b^a", "b^A"], "a ab").verdict(), "I5");
    assert_eq!(net(2, "").normalises("ab", "a b", "ba").verdict(), "yes");
    // The low does not carry over: C may be smaller.
    let smaller = conjugates(&["b^a", "b^A"], "").enumerate("a", "b", true);
    assert_eq!(smaller.normalises("a", "b", "b^a").ask(member("b^a", "b")), "yes");

    // In the Baumslag–Solitar group, a takes b into ⟨b⟩ and a⁻¹ does not.
    let link = Conclusion::Member(vec![(1, word("a^2"))]);
    let squares = Argument::Facts(Derivation::default(), vec![link]);
    let solitar = net(2, "b^a=b^2").leaf("b^a", "b", squares);
    assert_eq!(solitar.ask(member("b^a", "b")), "yes");
    // There [a : b] is infinite, so the rule gives nothing.
    assert_eq!(solitar.normalises("a", "b", "a b").ask(index("b")), "N3");
}

#[test]
fn an_element_centralises_what_lies_in_the_subgroup() {
    let spelt = |relations| net(3, relations).spelt("ab ba^2", "a b", &["ab", "ba^2"]);
    let group = || spelt("[c,a] [c,b]");
    let shown = group().centralises("ab ba^2", "a b", "c");
    assert_eq!(shown.ask(size("[c,ab] [c,ba^2]")), "1");
    assert_eq!(shown.ask(member("[c,ba^2]", "")), "yes");
    for other in ["[ab,c]", "[c,ba]", "ab", "c"] {
        assert_eq!(shown.ask(member(other, "")), "N3", "{other}");
    }
    assert_eq!(group().ask(member("[c,ab]", "")), "N3");

    for (a, b) in [("ab ba", "a b"), ("ab", "a"), ("ab", "b a"), ("a b", "ab ba^2")] {
        assert_eq!(group().centralises(a, b, "c").verdict(), "I6", "{a} in {b}");
    }
    // A finite index is not enough.
    assert_eq!(net(2, "[b,a^2]").power("a", 2).centralises("a", "a^2", "b").verdict(), "I6");

    for relations in ["[c,a]", "[c,b]", "[c,a] [b,c]", "[a,c] [b,c]", "[c,ab] [c,ba^2]"] {
        assert_eq!(spelt(relations).centralises("ab", "a b", "c").verdict(), "I7", "{relations}");
    }
    // Nor is it enough that the commutator is in the subgroup.
    assert_eq!(net(2, "").centralises("ab", "a b", "a").verdict(), "I7");
}

#[test]
fn everything_lies_in_the_whole_group_and_what_is_trivial_in_any_list() {
    let central = net(2, "[a,a] [a,b]").centralises("bab", "a b", "a");
    assert_eq!(central.ask(member("[a,bab]", "")), "yes");
    assert_eq!(net(2, "b^2").centralises("b^2", "", "a").ask(member("[a,b^2]", "")), "yes");
    // What another group has shown is of no use here.
    let other = net(2, "").group(2, "[a,b]").within(1).centralises("b", "b", "a").within(0);
    assert_eq!(other.ask(member("[a,b]", "")), "N3");
    assert_eq!(other.centralises("b", "b", "a").verdict(), "I7");
}
