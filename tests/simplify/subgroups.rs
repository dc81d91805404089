//! Presentations of subgroups, and the question `<u, v> isomorphic <…>`.

use crate::support::{Scratch, answers_within};
use dehn::{Control, Method, Options, Simplified};

const TICKS: u64 = 3_000_000_000;

fn presented(group: &str, subgroup: &[&str]) -> Simplified {
    let problem = dehn::parse(group).unwrap();
    dehn::present_subgroup(&problem, subgroup, &Options::default(), &Control::new())
        .unwrap_or_else(|error| panic!("{group}: {error}"))
}

#[test]
fn a_subgroup_gets_its_index_and_a_short_presentation() {
    const A5: &str = "<a, b | a^2, b^3, (a*b)^5>";
    const PSL2_13: &str = "<a, b | a^2, b^3, (a*b)^7, [a, b]^7>";
    for (group, subgroup, index, generators, length) in [
        ("< | >", &["1"][..], 1u32, 0, 0u32),
        ("<a, b | >", &["a^2, b", "a*b*a^-1"], 2, 3, 0),
        ("<a, b | a^2, b^3>", &["<[a, b], [a, b^-1]>"], 6, 2, 0),
        ("<a, b | [a, b]>", &["a^3*b", "b^5"], 15, 2, 4),
        ("<a, b, c | a^2*b^2*c^2>", &["a^2, b^2, a*b, a*c, c^2"], 2, 4, 8),
        (A5, &["a, b"], 1, 2, 12),
        (A5, &["a*b"], 12, 1, 5),
        (A5, &["<>"], 60, 0, 0),
        (PSL2_13, &["a*b"], 156, 1, 7),
    ] {
        let found = presented(group, subgroup);
        assert_eq!(found.index, Some(index.into()), "{group}");
        assert_eq!(
            (found.size.generators, found.size.length),
            (generators, length.into()),
            "{group}"
        );
        assert_eq!(found.embedding.unwrap().iter().len(), generators);
    }
}

#[test]
fn the_embedding_is_onto_the_subgroup() {
    let (group, subgroup) = ("<a, b | a*b*a = b*a*b>", "a^2, b^2, a*b^2*a^-1");
    let found = presented(group, &[subgroup]);
    let images =
        Vec::from_iter(found.embedding.iter().flat_map(|it| it.iter()).map(|it| it.1.to_string()));
    let inside = images.iter().map(|image| format!("{image} in <{subgroup}>\n"));
    let questions = format!("{}index <{}>", inside.collect::<String>(), images.join(", "));
    assert_eq!(answers_within(group, &questions, Method::Auto, TICKS), ["yes", "yes", "yes", "6"]);
}

#[test]
fn solve_compares_a_subgroup_with_a_group() {
    let questions = "\
        <b, a*b*a> isomorphic <x, y | x^3, y^3>
        <b, a*b*a> is isomorphic to <x, y | x^3, y^3, [x, y]>
        H = <[a, b], [a, b^-1]>
        H ≅ <x, y | >
        is H isomorphic to <a | >";
    let answers = answers_within("<a, b | a^2, b^3>", questions, Method::Auto, TICKS);
    assert_eq!(answers, ["yes", "no", "yes", "no"]);
}

#[test]
fn the_certificate_is_checked_compared_shrunk_and_explained() {
    let scratch = Scratch::new();
    let group = "<a, b | a^2, b^3, (a*b)^4>";
    for (other, answer) in [("<x, y | x^3, y^3, (x*y)^2>", "yes"), ("<x | x^12>", "no")] {
        scratch.write("problem", format!("{group}\n<b, a*b*a> isomorphic {other}"));
        scratch.write("another", format!("{group}\n<b> isomorphic {other}"));
        let run = scratch.dehn(&["solve", "problem", "--json", "-o", "proof.dcert"]).exits(0);
        assert_eq!(run.answers(), [answer]);
        assert_eq!(run.json()[0]["embedding"].is_object(), answer == "yes");
        scratch.dehn(&["shrink", "proof.dcert", "-o", "small.dcert"]).exits(0);
        scratch.dehn(&["check", "small.dcert", "--against", "problem"]).exits(0);
        scratch.dehn(&["check", "small.dcert", "--against", "another"]).exits(1);
        let told = scratch.dehn(&["explain", "small.dcert"]).exits(0).stdout;
        assert!(told.contains("is isomorphic to <b, a*b*a>"), "{told}");
        let json = scratch.dehn(&["explain", "small.dcert", "--format", "json"]).exits(0).stdout;
        assert!(json.contains("SubgroupIsomorphic") && json.contains("Presents"));
    }
}
