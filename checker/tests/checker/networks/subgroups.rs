//! Presents, and the questions `SubgroupIsomorphic` and `OrderAtLeast`.

use super::support::*;

fn isomorphic(shown: &Net, subgroup: &str, group: u32) -> String {
    let other = shown.clone().within(group).presentation().clone();
    shown.find(Question::SubgroupIsomorphic(list(subgroup), other), Finding::Isomorphic { group })
}

/// S3, with Z/3 and the rewriting of ⟨b⟩ into it. The label a⁻³ is not yet known to be 1.
fn unproved_s3() -> Net {
    let groups = net(2, "a^2 b^3 (ab)^2").group(1, "a^3").homomorphism(1, 0, &["b"]);
    groups.map(0, 1, &[&[(1, ""), (0, "")], &[(0, "a"), (1, "A")]])
}

fn s3() -> Net {
    unproved_s3().within(1).trivial("a^-3", &[triples(&[("", "1", -1)])]).within(0)
}

/// The free group on a and b, with a group that maps to it, and the rewriting of ⟨a², b, aba⁻¹⟩.
fn free(images: &[&str], labels: [&str; 3]) -> Net {
    let groups = net(2, "").group(images.len() as u8, "").homomorphism(1, 0, images);
    groups.map(0, 1, &[&[(1, ""), (0, labels[0])], &[(0, labels[1]), (1, labels[2])]])
}

#[test]
fn rewriting_presents_a_subgroup() {
    assert_eq!(isomorphic(&s3().presents(0, 1, "b"), "b", 1), "yes");
    let schreier = free(&["a^2", "b", "abA"], ["a", "b", "c"]);
    assert_eq!(isomorphic(&schreier.presents(0, 1, "b abA a^2"), "b abA a^2", 1), "yes");
    // These are less than the stabiliser, and of infinite index.
    let part = free(&["b", "abA"], ["", "a", "b"]);
    assert_eq!(isomorphic(&part.presents(0, 1, "b abA"), "b abA", 1), "yes");
    assert_eq!(isomorphic(&free(&[], [""; 3]).presents(0, 1, ""), "", 1), "yes");
}

#[test]
fn the_maps_and_the_list_fit_together() {
    let cyclic = || net(1, "").group(1, "").group(1, "");
    let run = |(source, target), (start, end), group| {
        let maps = cyclic().homomorphism(source, target, &["a"]).homomorphism(start, end, &["a"]);
        maps.within(group).presents(0, 1, "a").verdict()
    };
    assert_eq!([run((1, 0), (0, 1), 0), run((1, 2), (2, 1), 2)], ["yes"; 2]);
    assert_eq!([run((1, 0), (2, 1), 0), run((1, 0), (0, 2), 0)], ["J17"; 2]);
    assert_eq!(run((1, 0), (0, 1), 1), "J17");
    // At point 0 this map looks like the identity.
    let two_points = || net(1, "").homomorphism(0, 0, &["a"]).map(0, 0, &[&[(0, "a"), (1, "")]]);
    assert_eq!(two_points().presents(0, 1, "a").verdict(), "yes");
    assert_eq!(two_points().presents(1, 0, "a").verdict(), "J17");
    assert_eq!(two_points().presents(2, 0, "a").verdict(), "X1");
    assert_eq!(two_points().presents(0, 2, "a").verdict(), "X1");
    let no_list = two_points().infer([], |[]| Inference::Presents { forth: 0, back: 1, a: 0 });
    assert_eq!(no_list.verdict(), "X1");
}

#[test]
fn both_maps_respect_the_relations() {
    assert_eq!(unproved_s3().presents(0, 1, "b").verdict(), "V3");
    for (stated, other) in [("a^2", ""), ("", "a^2")] {
        let groups = net(1, stated).group(1, other);
        let maps = groups.homomorphism(1, 0, &["a"]).homomorphism(0, 1, &["a"]);
        assert_eq!(maps.presents(0, 1, "a").verdict(), "V3");
    }
}

#[test]
fn each_label_fixes_point_0() {
    // Were a allowed to move the point, Z would present Z/2.
    let halved = net(1, "a^2").group(1, "").homomorphism(1, 0, &["a"]);
    assert_eq!(halved.map(0, 1, &[&[(1, "a"), (0, "A")]]).presents(0, 1, "a").verdict(), "J18");
    let with =
        |w: &str| free(&["b", w], ["", "a", "b"]).presents(0, 1, &format!("b {w}")).verdict();
    assert_eq!([with("abA"), with("ab")], ["yes", "J18"]);
    // A large power is not spelt out.
    assert_eq!(with(&format!("a^{HUGE_AND_ONE}ba^-3")), "yes");
    assert_eq!(with(&format!("a^{HUGE_AND_ONE}ba^{HUGE}")), "J18");
}

#[test]
fn the_second_map_undoes_the_first() {
    let twice = free(&["b", "b"], ["", "a", ""]);
    assert_eq!(twice.presents(0, 1, "b").verdict(), "J19");
    // The word is x⁻¹w′, and must be known in the group of x.
    let with = |stated, other| {
        let maps = net(2, stated).group(2, other).homomorphism(1, 0, &["a", "a^2"]);
        maps.homomorphism(0, 1, &["a", ""]).presents(0, 1, "a a^2").verdict()
    };
    assert_eq!([with("", "Ba^2"), with("", "a^2B"), with("Ba^2", "")], ["yes", "J19", "V3"]);
}

#[test]
fn the_list_and_the_labels_lie_in_each_other() {
    let there = |shown: Net| shown.spelt("b", "B", &["A"]);
    let back = |shown: Net| shown.spelt("B", "b", &["A"]);
    assert_eq!(isomorphic(&there(back(s3())).presents(0, 1, "B"), "B", 1), "yes");
    assert_eq!(there(back(s3()).presents(0, 1, "B")).verdict(), "J20");
    assert_eq!(back(there(s3()).presents(0, 1, "B")).verdict(), "J20");
    assert_eq!(["a b", ""].map(|a| s3().presents(0, 1, a).verdict()), ["J20"; 2]);
}

#[test]
fn a_copy_is_in_the_class_of_a_group_that_presents_the_list() {
    let groups = || s3().group(1, "a^3").homomorphism(1, 2, &["a"]).homomorphism(2, 1, &["a"]);
    assert_eq!(isomorphic(&groups(), "b", 1), "J10");
    let shown = groups().presents(0, 1, "b");
    assert_eq!([isomorphic(&shown, "b", 0), isomorphic(&shown, "b", 2)], ["J10"; 2]);
    assert_eq!(["a", "b b", "a b"].map(|other| isomorphic(&shown, other, 1)), ["J10"; 3]);
    for (forth, back) in [(2, 3), (3, 2)] {
        let before = groups().isomorphism(forth, back).presents(0, 1, "b");
        for joined in [before, shown.clone().isomorphism(forth, back)] {
            assert_eq!([isomorphic(&joined, "b", 1), isomorphic(&joined, "b", 2)], ["yes"; 2]);
        }
    }
    // To present a subgroup joins no classes.
    let finding = || Finding::Isomorphic { group: 1 };
    assert_eq!(shown.find(Question::Isomorphic(presentation(1, "a^3")), finding()), "J10");
    let asked = |other| Question::SubgroupIsomorphic(list("b"), presentation(1, other));
    assert_eq!(shown.find(asked("a^2"), finding()), "J9");
    assert_eq!(shown.ask(asked("a^3")), "P2");
    // The list [a] of another group is not that of group 0.
    let elsewhere = s3().homomorphism(1, 1, &["a"]).within(1).presents(2, 2, "a");
    assert_eq!(isomorphic(&elsewhere, "a", 1), "J10");
}

#[test]
fn a_copy_differs_from_the_other_group() {
    let shown = s3().group(1, "a^2").group(1, "a^3").presents(0, 1, "b");
    let shown = (1..4).fold(shown, |shown, group| shown.within(group).diagonal(&[]));
    let by = |subgroup, other, [group, left, right]: [u32; 3]| {
        let invariant = Invariant::AbelianInvariants;
        let question = Question::SubgroupIsomorphic(list(subgroup), presentation(1, other));
        shown.find(question, Finding::Distinct { group, left, right, invariant })
    };
    assert_eq!(by("b", "a^2", [2, 1, 2]), "no");
    assert_eq!(by("b", "a^3", [2, 1, 2]), "J9");
    assert_eq!(by("a", "a^2", [2, 1, 2]), "J11");
    assert_eq!([by("b", "a^2", [2, 0, 2]), by("b", "a^2", [2, 3, 2])], ["J11"; 2]);
    assert_eq!(by("b", "a^3", [3, 1, 2]), "J11");
    assert_eq!(by("b", "a^3", [3, 1, 3]), "J13");
}

#[test]
fn many_groups_present_one_list_for_many_findings() {
    let (mut shown, mut claims) = (net(0, ""), Vec::new());
    for group in 1..=2000 {
        shown = shown.group(0, "").homomorphism(group, 0, &[]).homomorphism(0, group, &[]);
        shown = shown.presents(2 * group - 2, 2 * group - 1, "");
        let question = Question::SubgroupIsomorphic(vec![], presentation(0, ""));
        claims.push((question, Finding::Isomorphic { group }));
    }
    assert_eq!(judge(&shown.certificate(claims)), ["yes"; 2000].join(", "));
}

#[test]
fn an_order_is_at_least_its_low_and_at_most_its_high() {
    let at_least = |shown: &Net, n: &str| shown.ask(Question::OrderAtLeast(big(n)));
    let between = net(1, "a^6").at_most("a", 6).orbit(shifts(3, &[1]), 0, "a", "");
    let answers = ["1", "3", "4", "6", "7", HUGE].map(|n| at_least(&between, n));
    assert_eq!(answers, ["yes", "yes", "N3", "N3", "no", "no"]);
    assert_eq!(["1", "2"].map(|n| at_least(&net(1, ""), n)), ["yes", "N3"]);
    assert_eq!(["1", "2"].map(|n| at_least(&net(0, ""), n)), ["yes", "no"]);
    assert_eq!(at_least(&net(1, "").orbit(shifts(0, &[1]), 0, "a", ""), HUGE), "yes");
    let huge = net(1, &format!("a^{HUGE}")).at_most("a", HUGE);
    assert_eq!([HUGE, HUGE_AND_ONE].map(|n| at_least(&huge, n)), ["N3", "no"]);
    assert_eq!(["0", "-1", &format!("-{HUGE}")].map(|n| at_least(&between, n)), ["S10"; 3]);
    assert_eq!(between.find(Question::OrderAtLeast(int(1)), Finding::Invariants), "P2");
}
