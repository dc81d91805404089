//! Maps, Transfer and Isomorphism.

use super::support::*;

/// The subgroup ⟨a², b, aba⁻¹⟩ of index 2, with those as the target's a, b and c.
fn doubled(relations: &str, target: &str) -> Net {
    net(2, relations).group(3, target).map(0, 1, &[&[(1, ""), (0, "a")], &[(0, "b"), (1, "c")]])
}

#[test]
fn a_map_is_an_action_with_labels() {
    let map = |relations, images: &[&[(u32, &str)]]| net(1, relations).map(0, 0, images).verdict();
    assert_eq!(map("a^2", &[&[(1, "a"), (0, "")]]), "yes");
    assert_eq!(map("", &[&[]]), "V1");
    assert_eq!(map("", &[&[(1, ""), (1, "")]]), "V1");
    assert_eq!(map("a^3", &[&[(1, ""), (0, "")]]), "V2");
    assert_eq!(map("a", &[&[(0, ""), (2, ""), (1, "")]]), "V2");
    assert_eq!(map("", &[&[(1, "")]]), "X1");
    assert_eq!(map("", &[&[(0, "bB")]]), "X1");
    assert_eq!(map("", &[]), "P3");
    assert_eq!(net(2, "").map(0, 0, &[&[(0, "")], &[(1, ""), (0, "")]]).verdict(), "P3");
    assert_eq!(net(1, "").homomorphism(0, 1, &[""]).verdict(), "X1");
    assert_eq!(net(1, "").homomorphism(1, 0, &[""]).verdict(), "X1");
    // A label is in the target's letters.
    assert_eq!(net(1, "").group(2, "").homomorphism(0, 1, &["b"]).verdict(), "yes");
    assert_eq!(net(2, "").group(1, "").homomorphism(0, 1, &["b", ""]).verdict(), "X1");
}

#[test]
fn lows_go_back_and_highs_go_forth() {
    let from = |source| net(1, source).group(1, "a^2").homomorphism(0, 1, &["a"]);
    let exact = |net: Net| net.within(1).enumerate("a", "", true).within(0);
    let z = exact(from("")).transfer(0, "a", "");
    assert_eq!(z.ask(member("a", "")), "no");
    // The image's high is not one of the source.
    assert_eq!(z.ask(order("a")), "N3");

    let onto = |target| net(1, target).group(1, "a^4").homomorphism(1, 0, &["a"]).within(1);
    let image = |target| onto(target).enumerate("a", "", true).transfer(0, "a", "").within(0);
    assert_eq!(image("a^4").orbit(shifts(4, &[1]), 0, "a", "").ask(order("a")), "4");
    // The source's low is not one of the image.
    assert_eq!(image("a^4 a^2").ask(order("a")), "N3");
    assert_eq!(image("a^4 a^3").ask(member("a", "")), "N3");
}

#[test]
fn a_relator_has_a_trivial_label_at_every_point() {
    let run = |target| doubled("b^3", target).transfer(0, "b", "").verdict();
    assert_eq!([run("b^3 c^3"), run("b^3"), run("c^3")], ["yes", "V3", "V3"]);
    let second = |target| doubled("a^2 b^3", target).transfer(0, "b", "").verdict();
    assert_eq!([second("a b^3 c^3"), second("a b^3"), second("b^3 c^3")], ["yes", "V3", "V3"]);
    // The label of left = right is that of left·right⁻¹.
    let sides = |target| doubled("ab=ba", target).transfer(0, "b", "").verdict();
    assert_eq!([sides("cB abAC"), sides("bC abAC"), sides("cB caBA")], ["yes", "V3", "V3"]);
}

#[test]
fn a_map_does_not_vouch_for_itself() {
    // If the map were a homomorphism, it would show that the image of a² is trivial, as V3 needs.
    let wrong = || net(1, "").group(1, "a^2").homomorphism(1, 0, &["a"]).within(1);
    assert_eq!(wrong().verdict(), "yes");
    assert_eq!(wrong().transfer(0, "a^2", "").ask(member("a^2", "")), "V3");
    // Nor does a later inference count.
    let right = || net(1, "a").group(1, "a^2").homomorphism(1, 0, &["a"]);
    let show = |net: Net| net.within(0).trivial("a^2", &[triples(&[("", "2", 1)])]);
    let cite = |net: Net| net.within(1).transfer(0, "a", "");
    assert_eq!(cite(cite(show(right()))).verdict(), "yes");
    assert_eq!(show(cite(right())).verdict(), "V3");
    // Nor another map that has met the condition.
    assert_eq!(
        wrong().homomorphism(1, 0, &[""]).transfer(1, "a", "").transfer(0, "a", "").verdict(),
        "V3"
    );
}

#[test]
fn both_lists_fix_point_0() {
    let run = |a: &str, b| doubled("", "").transfer(0, a, b).verdict();
    assert_eq!(run("aa b", "b^a"), "yes");
    assert_eq!([run("b a", ""), run("b", "b ab")], ["V4", "V4"]);
    assert_eq!(run(&format!("a^{HUGE}"), ""), "yes");
    assert_eq!(run(&format!("a^{HUGE_AND_ONE}"), ""), "V4");
}

/// Whether the image of the expression is just that one, which alone has a low in the target.
fn has_image(map: &Net, expression: &str, image: &str) -> bool {
    let generators = map.network.groups[0].generators.len();
    let shifting = shifts(0, &[1, 1000, 1_000_000][..generators]);
    let shown = map.clone().within(1).orbit(shifting, 0, image, "").within(0);
    shown.transfer(0, expression, "").ask(order(expression)) == "infinite"
}

#[test]
fn an_image_is_the_reduced_label() {
    let map = doubled("", "");
    for (expression, image) in [
        ("b", "b"),
        ("B", "B"),
        ("aa", "a"),
        ("a^-4", "a^-2"),
        ("abA", "c"),
        ("b^a", "Aca"),
        ("[a,b]", "ACab"),
        ("(ab)^2", "cab"),
        ("b(ab)^-2", "AC"),
        ("bbaAb1", "b^3"),
    ] {
        assert!(has_image(&map, expression, image), "{expression}");
        // A vast part that cancels has it evaluated at every point.
        let vast = format!("({expression})(a^{HUGE}a^-{HUGE})^0");
        assert!(has_image(&map, &vast, image), "{vast}");
    }
    assert!(!has_image(&map, "b", "b^1"));
    assert!(!has_image(&map, "bb", "bb"));
}

#[test]
fn a_vast_power_of_one_syllable_has_an_image() {
    let n = format!("1{}", "0".repeat(30));
    let half = format!("5{}", "0".repeat(29));
    let one_point = net(2, "").group(2, "").homomorphism(0, 1, &["aB", "b"]);
    assert!(has_image(&one_point, &format!("(ab)^{n}"), &format!("a^{n}")));
    assert!(has_image(&one_point, &format!("((ab)^b)^-{n}"), &format!("Ba^-{n}b")));
    assert!(has_image(&doubled("", ""), &format!("a^{n}"), &format!("a^{half}")));
    assert!(has_image(&doubled("", ""), &format!("b^-{n}"), &format!("b^-{n}")));
    assert_eq!(one_point.transfer(0, &format!("a^{n}"), "").verdict(), "memory");
}

fn isomorphic(shown: &Net, group: u32) -> String {
    let other = shown.clone().within(group).presentation().clone();
    shown.find(Question::Isomorphic(other), Finding::Isomorphic { group })
}

/// Z, and Z again with a second generator that is its square.
fn padded() -> Net {
    net(1, "").group(2, "Ba^2").homomorphism(0, 1, &["a"]).homomorphism(1, 0, &["a", "a^2"])
}

#[test]
fn an_isomorphism_has_two_inverse_maps() {
    assert_eq!(isomorphic(&padded().isomorphism(0, 1), 1), "yes");
    assert_eq!(isomorphic(&padded().isomorphism(1, 0), 1), "yes");
    assert_eq!(isomorphic(&padded(), 1), "J10");
    assert_eq!(isomorphic(&padded(), 0), "yes");
    assert_eq!(padded().isomorphism(0, 0).verdict(), "J1");
    let third = || padded().group(1, "").homomorphism(1, 2, &["a", "a^2"]);
    assert_eq!(
        [third().isomorphism(0, 2).verdict(), third().isomorphism(2, 0).verdict()],
        ["J1"; 2]
    );
    // At point 0 this map looks like the identity.
    let two_points = || net(1, "").homomorphism(0, 0, &["a"]).map(0, 0, &[&[(0, "a"), (1, "")]]);
    assert_eq!(two_points().isomorphism(0, 0).verdict(), "yes");
    assert_eq!(two_points().isomorphism(0, 1).verdict(), "J1");
    assert_eq!(two_points().isomorphism(1, 0).verdict(), "J1");
}

#[test]
fn one_composite_is_not_enough() {
    // Z is a retract of the free group, and the identity on letters maps Z onto Z/2.
    let retract = net(1, "").group(2, "").homomorphism(0, 1, &["a"]).homomorphism(1, 0, &["a", ""]);
    let quotient = net(1, "").group(1, "a^2").homomorphism(0, 1, &["a"]).homomorphism(1, 0, &["a"]);
    for (forth, back) in [(0, 1), (1, 0)] {
        assert_eq!(retract.clone().isomorphism(forth, back).verdict(), "J2");
        assert_eq!(quotient.clone().isomorphism(forth, back).verdict(), "V3");
    }
    // The word is x⁻¹w′, and must be known in the group of x.
    let with = |stated, other| {
        let maps = net(1, stated).group(2, other).homomorphism(0, 1, &["a"]);
        maps.homomorphism(1, 0, &["a", "a^2"]).isomorphism(0, 1).verdict()
    };
    assert_eq!([with("", "Ba^2"), with("", "a^2B")], ["yes", "J2"]);
}

#[test]
fn classes_are_joined_in_any_order() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..30 {
        let mut shown = (1..7).fold(net(0, ""), |net, _| net.group(0, ""));
        let mut classes = Vec::from_iter(0..7);
        for join in 0..5 {
            let (one, other) = (rng.u32(..7), rng.u32(..7));
            shown = shown.homomorphism(one, other, &[]).homomorphism(other, one, &[]);
            shown = shown.isomorphism(2 * join, 2 * join + 1);
            let (kept, lost) = (classes[one as usize], classes[other as usize]);
            classes.iter_mut().filter(|class| **class == lost).for_each(|class| *class = kept);
        }
        for group in 0..7 {
            let expected = if classes[group as usize] == classes[0] { "yes" } else { "J10" };
            assert_eq!(isomorphic(&shown, group), expected);
        }
    }
}
