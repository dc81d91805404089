//! Findings: which suit which question, conjugacy, and groups that are not isomorphic.

use super::support::*;

#[test]
fn a_finding_suits_its_question() {
    let mut trivial = net(0, "").diagonal(&[]);
    let representation = trivial.represent(Representation::Action(shifts(1, &[])));
    let questions = [
        Question::Order,
        equal("1", "1"),
        Question::AbelianInvariants,
        conjugate("1", "1"),
        Question::Isomorphic(presentation(0, "")),
        Question::Convergent,
        Question::Exists(vec!["x".into()], expression("1"), expression("1")),
    ];
    let distinct = Finding::Distinct { group: 0, left: 0, right: 0, invariant: Invariant::Order };
    let suited: [(Finding, &[usize]); 6] = [
        (Finding::Bounds, &[0, 1, 3]),
        (Finding::Invariants, &[2]),
        (Finding::Conjugator(expression("1")), &[3]),
        (Finding::Classes { representation, point: 0, swapped: false }, &[3]),
        (Finding::Isomorphic { group: 0 }, &[4]),
        (distinct, &[4]),
    ];
    for (finding, suited) in suited {
        for (number, question) in questions.iter().enumerate() {
            let verdict = trivial.find(question.clone(), finding.clone());
            assert_eq!(verdict == "P2", !suited.contains(&number), "{finding:?} {question:?}");
        }
    }
}

#[test]
fn each_question_reads_its_own_interval() {
    let s4 = net(2, "a^2 b^3 (ab)^4").enumerate("a b", "", true).enumerate("a b", "b", true);
    let s4 = s4.enumerate("b", "", true).enumerate("a a^b", "", true).enumerate("a", "b", true);
    let s4 = s4.enumerate("a(b)^-1", "", true).enumerate("(aa)(b^3)^-1", "", true);
    let questions = [
        Question::Order,
        index("b"),
        order("b"),
        size("a a^b"),
        member("a", "b"),
        equal("a", "b"),
        equal("aa", "b^3"),
    ];
    let claims = questions.map(|question| (question, Finding::Bounds));
    assert_eq!(judge(&s4.certificate(claims.into())), "24, 8, 3, 6, no, no, yes");
    for question in [member("b", "a"), equal("b", "a"), index("a a^b"), order("a")] {
        assert_eq!(s4.ask(question), "N3");
    }
}

#[test]
fn a_conjugator_is_known_to_work() {
    let shown = net(2, "").trivial("((ab)^a)(ba)^-1", &[triples(&[])]);
    let by = |u, v, g| shown.find(conjugate(u, v), Finding::Conjugator(expression(g)));
    assert_eq!(by("ab", "ba", "a"), "yes");
    assert_eq!([by("ba", "ab", "a"), by("ab", "ba", "B"), by("ab", "b", "a")], ["J4"; 3]);
    assert_eq!(by("ab", "ba", "c"), "X1");
    // These operations would join with those of u to make the same expression.
    let stray = Finding::Conjugator(vec![Op::Letter(1), Op::Product(2), Op::Letter(0)]);
    assert_eq!(shown.find(conjugate("a", "ba"), stray), "S3");
}

#[test]
fn elements_of_different_orders_are_not_conjugate() {
    let group = net(4, "a^2 b^3 b^6").at_most("a", 2).at_most("b", 3);
    let low = |net: Net, u, modulus| net.orbit(shifts(modulus, &[0, 0, 1, 1]), 0, u, "");
    let differ = |shown: &Net, u, v| [(u, v), (v, u)].map(|(u, v)| shown.ask(conjugate(u, v)));
    assert_eq!(differ(&low(group.clone(), "c", 3), "a", "c"), ["no"; 2]);
    assert_eq!(differ(&low(group.clone(), "c", 0), "b", "c"), ["no"; 2]);
    assert_eq!(differ(&low(group.clone(), "c", 3), "b", "c"), ["J5"; 2]);
    assert_eq!(differ(&group, "a", "b"), ["J5"; 2]);
    assert_eq!(differ(&low(low(group, "c", 0), "d", 0), "c", "d"), ["J5"; 2]);
}

fn classes(action: Action, point: u32, swapped: bool, u: &str, v: &str) -> String {
    let mut free = net(action.images.len() as u8, "");
    let representation = free.represent(Representation::Action(action));
    free.find(conjugate(u, v), Finding::Classes { representation, point, swapped })
}

#[test]
fn a_conjugate_fixes_some_point_with_the_same_shift() {
    let s3 = || permutations(&[[0, 2, 1], [1, 2, 0]]);
    assert_eq!(classes(s3(), 0, false, "a", "b"), "no");
    assert_eq!(classes(s3(), 0, true, "b", "a"), "no");
    assert_eq!(classes(s3(), 0, true, "a", "b"), "J7");
    assert_eq!(classes(s3(), 1, false, "a", "b"), "J7");
    assert_eq!(classes(s3(), 3, false, "a", "b"), "X1");
    // Each conjugate fixes a different point.
    for v in ["a", "a^b", "a^B"] {
        assert_eq!(classes(s3(), 0, false, "a", v), "J8");
        assert_eq!(classes(s3(), 0, true, v, "a"), "J8");
    }
    assert_eq!(classes(shifts(5, &[1]), 0, false, "a", "A"), "no");
    assert_eq!(classes(shifts(5, &[1]), 0, false, "a", "a^-4"), "J8");
    assert_eq!(classes(shifts(0, &[1]), 0, false, "a", "a^-4"), "no");
    // The shift is that at the cited point.
    let two = || action(0, &[&[(0, 1), (1, 2)], &[(0, 3), (1, 1)]]);
    assert_eq!([0, 1].map(|point| classes(two(), point, false, "a", "b")), ["J8", "no"]);
}

#[test]
fn classes_are_told_apart_by_an_action_of_the_statement() {
    let finding = |representation| Finding::Classes { representation, point: 0, swapped: false };
    let mut shown = net(1, "a").group(1, "");
    shown.represent(Representation::Matrices(matrices(1, 0, &[&[1], &[1]])));
    shown = shown.within(1);
    shown.represent(Representation::Action(shifts(0, &[1])));
    assert_eq!([0, 1, 2].map(|n| shown.find(conjugate("a", "1"), finding(n))), ["J6", "J6", "X1"]);
}

/// Whether group 0 differs from group 1.
fn distinct(shown: &Net, invariant: Invariant) -> String {
    let finding = Finding::Distinct { group: 1, left: 0, right: 1, invariant };
    shown.find(Question::Isomorphic(shown.network.groups[0].clone()), finding)
}

#[test]
fn the_group_is_that_of_the_question() {
    let shown = net(1, "a^2").group(1, "a^3").diagonal(&[]).within(1).diagonal(&[]);
    let renamed = changed(&presentation(1, "a^2"), |other| other.generators[0] = "x".into());
    let others = [presentation(1, "aa"), presentation(1, "a^2=1"), presentation(2, "a^2"), renamed];
    for other in others {
        assert_eq!(shown.find(Question::Isomorphic(other), Finding::Isomorphic { group: 0 }), "J9");
    }
    let itself = || Question::Isomorphic(presentation(1, "a^2"));
    let invariant = Invariant::AbelianInvariants;
    assert_eq!(
        shown.find(itself(), Finding::Distinct { group: 1, left: 0, right: 1, invariant }),
        "J9"
    );
    assert_eq!(shown.find(itself(), Finding::Isomorphic { group: 2 }), "X1");
}

#[test]
fn distinct_groups_stand_for_their_classes() {
    let mut shown = net(1, "a^2").group(1, "a^3").group(1, "a^2").group(1, "a^3").group(1, "a^5");
    for (source, target) in [(0, 2), (2, 0), (1, 3), (3, 1)] {
        shown = shown.homomorphism(source, target, &["a"]);
    }
    shown = (2..5).fold(shown, |shown, group| shown.within(group).diagonal(&[]));
    shown = shown.isomorphism(0, 1).isomorphism(2, 3);
    let by = |left, right| {
        let finding =
            Finding::Distinct { group: 1, left, right, invariant: Invariant::AbelianInvariants };
        shown.find(Question::Isomorphic(presentation(1, "a^3")), finding)
    };
    assert_eq!(by(2, 3), "no");
    assert_eq!([by(4, 3), by(2, 4), by(3, 2)], ["J11"; 3]);
    assert_eq!([by(0, 3), by(2, 1)], ["J13"; 2]);
    assert_eq!([by(5, 3), by(2, 5)], ["X1"; 2]);
}

#[test]
fn groups_differ_in_order_or_invariants() {
    let cyclic = |first, second, exact| {
        let shown = net(1, first).group(1, second).diagonal(&[]).enumerate("a", "", exact);
        shown.within(1).diagonal(&[]).enumerate("a", "", exact)
    };
    assert_eq!(distinct(&cyclic("a^2", "a^3", true), Invariant::Order), "no");
    assert_eq!(distinct(&cyclic("a^3", "a^2", true), Invariant::Order), "no");
    assert_eq!(distinct(&cyclic("a^2", "a^3", false), Invariant::Order), "J12");
    assert_eq!(distinct(&cyclic("a^2", "a^-2", true), Invariant::Order), "J12");
    assert_eq!(distinct(&cyclic("a^2", "a^3", false), Invariant::AbelianInvariants), "no");
    assert_eq!(distinct(&cyclic("a^2", "a^-2", false), Invariant::AbelianInvariants), "J13");
    let sums = |other| net(1, "a^6").group(2, other).diagonal(&[]).within(1).diagonal(&[]);
    assert_eq!(distinct(&sums("a^2 b^3"), Invariant::AbelianInvariants), "J13");
    assert_eq!(distinct(&sums("a^6"), Invariant::AbelianInvariants), "no");
}

#[test]
fn just_one_group_is_abelian() {
    let all = "[a,b] [a,c] [b,c]";
    let s3 = || permutations(&[[1, 0, 2], [1, 2, 0], [0, 1, 2]]);
    let run = |groups: [(u8, &str); 2], lows: &[(u32, &str)]| {
        let mut shown = net(groups[0].0, groups[0].1).group(groups[1].0, groups[1].1);
        for (group, commutators) in lows {
            shown = shown.within(*group).orbit(s3(), 0, commutators, "");
        }
        distinct(&shown, Invariant::Commutativity)
    };
    let (abelian, free) = ((3, all), (3, ""));
    assert_eq!(run([abelian, free], &[(1, all)]), "no");
    assert_eq!(run([free, abelian], &[(0, all)]), "no");
    assert_eq!(run([(1, ""), free], &[(1, all)]), "no");
    assert_eq!(run([abelian, free], &[]), "J14");
    assert_eq!(run([free, abelian], &[]), "J14");
    assert_eq!(run([abelian, abelian], &[]), "J14");
    assert_eq!(run([free, free], &[(0, all), (1, all)]), "J14");
    assert_eq!(run([abelian, free], &[(1, "[a,c] [a,b] [b,c]")]), "J14");
    for partly in ["[a,b] [a,c]", "[a,b] [b,c]", "[a,c] [b,c]"] {
        assert_eq!(run([(3, partly), free], &[(1, all)]), "J14");
    }
}

#[test]
fn groups_have_different_numbers_of_homomorphisms() {
    let run = |first: (u8, &str), second: (u8, &str), permutations: &[&[u32]]| {
        let permutations = permutations.iter().map(|images| images.to_vec()).collect();
        let shown = net(first.0, first.1).group(second.0, second.1);
        distinct(&shown, Invariant::Homomorphisms(permutations))
    };
    let s3: &[&[u32]] = &[&[1, 0, 2], &[1, 2, 0]];
    // To S3 these have 1, 3, 4, 6, 10, 12, 18 and 36 homomorphisms, in each of their presentations.
    let groups: [&[(u8, &str)]; 8] = [
        &[(0, ""), (1, "a^5"), (2, "a^b=a^2 b^a=b^2")],
        &[(1, "a^3"), (2, "a^9 a=b")],
        &[(1, "a^2"), (1, "a^4"), (2, "a^2 b")],
        &[(1, ""), (1, "a^6"), (2, "a^2 b^3 [a,b]")],
        &[(2, "a^2 b^3 (ab)^2"), (2, "a^2 b^2 (ab)^3"), (2, "a^2 b^2 ab=ba")],
        &[(2, "aba=bab"), (2, "a^2 b^3"), (2, "a^2=b^3")],
        &[(2, "[a,b]"), (2, "a^3")],
        &[(2, ""), (3, "c=ab")],
    ];
    for (count, alike) in groups.iter().enumerate() {
        for (other_count, others) in groups.iter().enumerate() {
            for group in *alike {
                let expected = if count == other_count { "J16" } else { "no" };
                assert_eq!(run(*group, others[0], s3), expected, "{group:?} and {:?}", others[0]);
            }
        }
    }
    let (z, trivial) = ((1, ""), (0, ""));
    assert_eq!(run(z, trivial, &[&[1, 0]]), "no");
    assert_eq!([run(z, trivial, &[]), run(z, trivial, &[&[]])], ["J16"; 2]);
    assert_eq!(run(z, trivial, &[&[1, 1]]), "J15");
    assert_eq!(run(z, trivial, &[&[1, 0], &[0]]), "J15");
}
