//! `dehn simplify`, and the question whether a subgroup is isomorphic to a given group.

mod gap;
mod presentations;
mod subgroups;

use crate::support::{Scratch, answers_within};
use dehn::{Answer, Control, Method, Options, Simplified};
use itertools::Itertools;
use presentations::Presentation;

/// The checker has accepted an isomorphism with the very presentation that is printed.
fn simplified(group: &str) -> Simplified {
    let problem = dehn::parse(group).unwrap();
    let found = dehn::simplify(&problem, &Options::default(), &Control::new())
        .unwrap_or_else(|error| panic!("{group}: {error}"));
    let theorems = dehn::check(found.certificate.bytes(), dehn::Limits::default()).unwrap();
    let question = found.presentation.replacen("group", "isomorphic", 1);
    assert!(theorems[0].statement.ends_with(&question), "{}", theorems[0].statement);
    assert_eq!(theorems[0].answer, Answer::Yes);
    assert!(found.size.length <= found.given.length, "{group}");
    assert!(found.size.generators <= found.given.generators, "{group}");
    found
}

#[test]
fn small_presentations_come_out_as_people_write_them() {
    for (given, expected) in [
        ("< | >", "< | >"),
        ("<a, b | >", "<a, b | >"),
        ("<a, b | a*a^-1, b*a*b^-1>", "<b | >"),
        ("<a | a^12, a^-18>", "<a | a^6>"),
        ("<a, b | a*b*a^-1 = b^2, b*a*b^-1 = a^2>", "< | >"),
        ("<a, b, c | c = a*b, c*a^-1*b^-1>", "<a, b | [a, b]>"),
        ("<a, b | b^-1*a^-1*b^-1*a^-1, a^-3, b^3, a^3>", "<a, b | a^3, b^3, (a*b)^2>"),
        ("<r, s | r^2, s^2, s^-1*r*s*r>", "<r, s | r^2, s^2, (r*s)^2>"),
        ("<a, b, c | c = a*b, c^2 = a^3>", "<a, c | a^3*c^-2>"),
        ("<a, b, c, d | [a, b]*[c, d]>", "<a, b, c, d | [a, b]*[c, d]>"),
        ("<a, t | t^2, a^4, a*t = t*a>", "<a, t | t^2, a^4, [a, t]>"),
    ] {
        assert_eq!(simplified(given).presentation, format!("group {expected}"), "{given}");
    }
}

#[test]
fn a_generator_keeps_its_name_only_with_its_meaning() {
    for group in ["<x, Y | x*Y*x = Y*x*Y>", "<a, b, c | (a*b*c)^2, (b*a)^3, (c*a^2)^5>"] {
        let found = simplified(group);
        let given = dehn::parse(group).unwrap().generators().join(" ").to_lowercase();
        let back = found.maps.unwrap().back;
        assert!(back.iter().any(|(name, image)| name != image.to_string()));
        for (name, image) in back.iter() {
            assert_eq!(given.contains(&name.to_lowercase()), name == image.to_string(), "{back}");
        }
    }
}

#[test]
fn disguised_presentations_get_as_short_as_they_were() {
    let random = &mut fastrand::Rng::with_seed(1);
    for (generators, relators) in [
        (1, "aaaaaaaaaaaa"),
        (2, "aaaa bbbbbb ABab"),
        (2, "aaaaaaa bb abab"),
        (2, "aaaaaaa bbb BabAA"),
        (2, "aa bbb ababababab"),
        (2, "BaabAAA"),
        (2, "aaaBBBBB"),
        (3, ""),
        (3, "aa bb cc ababab bcbcbc acac"),
        (3, "ABab ACac BCbc"),
        (4, "ABabCDcd"),
        (4, "ACac ADad BCbc BDbd"),
    ] {
        let standard = Presentation::read(generators, relators);
        for _ in 0..3 {
            let disguised = standard.disguised(20, random).to_string();
            let found = simplified(&disguised);
            let is_as_good = found.size.length <= standard.length().into()
                || found.size.generators < standard.generators;
            assert!(is_as_good, "{disguised} gave {}", found.presentation);
        }
    }
}

#[test]
fn solve_sees_through_a_disguise_on_either_side() {
    let random = &mut fastrand::Rng::with_seed(2);
    let mut disguised =
        |relators| Presentation::read(2, relators).disguised(30, random).to_string();
    let questions = ["BaabAAA", "BaabAAAA"].map(|it| format!("isomorphic {}", disguised(it)));
    let answers =
        answers_within(&disguised("BaabAAA"), &questions.join("\n"), Method::Auto, 1 << 31);
    assert_eq!(answers, ["yes", "no"]);
}

#[test]
fn huge_exponents_are_never_written_out() {
    for (given, expected) in [
        ("<a, b | a^(10^18), a^(6^20), b = a^3>", "<a | a^262144>"),
        ("<a, b | a^(10^18), a^6*b, b^2>", "<a | a^4>"),
        ("<a, b, c | a^(10^18), c = a*b, c*b^-1*a^-1*b^3>", "<a, b | b^3, a^1000000000000000000>"),
        ("<a, b | a^(10^18), b^2*a^(10^18 - 3)>", "<a, b | a^3*b^-2, a^1000000000000000000>"),
        ("<a, b | a^(10^18), b^(10^18 + 5), a*b>", "<a | a^5>"),
    ] {
        assert_eq!(simplified(given).presentation, format!("group {expected}"), "{given}");
    }
}

#[test]
fn maps_of_exponential_length_go_by_stages() {
    let names = (0..80).map(|i| format!("x{i}")).join(", ");
    let relations = (2..80).map(|i| format!("x{i} = x{}*x{}", i - 1, i - 2)).join(", ");
    let found = simplified(&format!("<{names} | {relations}>"));
    assert_eq!((found.size.generators, found.size.relators), (2, 0));
    assert!(found.maps.is_none());
    assert!(found.certificate.bytes().len() < 2_000_000);
}

#[test]
fn the_output_is_a_problem_file_and_has_the_maps_of_the_certificate() {
    let scratch = Scratch::new();
    scratch.write("knot", "<a, b, c | a*b = b*c, b*c = c*a, c*a = a*b>\norder");
    let plain = scratch.dehn(&["simplify", "knot", "-o", "knot.dcert"]).exits(0).stdout;
    scratch.write("short", &plain);
    let asked = ["solve", "short", "--json", "--ask", "isomorphic <p, q | p^2 = q^3>"];
    assert_eq!(scratch.dehn(&asked).exits(0).answers(), ["yes"]);
    let line = &scratch.dehn(&["simplify", "knot", "--json"]).exits(0).json()[0];
    assert_eq!((&line["length"], &line["given"]["length"]), (&5.into(), &12.into()));
    assert_eq!(plain.lines().next(), line["presentation"].as_str());
    let told = scratch.dehn(&["explain", "knot.dcert"]).exits(0).stdout;
    for side in ["forth", "back"] {
        for (name, image) in line["maps"][side].as_object().unwrap() {
            let image = image.as_str().unwrap();
            assert!(plain.contains(&format!("{name} -> {image}\n")), "{plain}");
            assert!(told.contains(&format!("{name} → {image}")), "{told}");
        }
    }
}

#[test]
fn what_is_no_group_is_refused_by_name() {
    for (arguments, cause) in [
        (&["-e", "monoid <a | a^2 = a>"][..], "monoid"),
        (&["-e", "<a, b | a^n = b>"], "symbolic"),
        (&["-e", "<a, b | >", "--subgroup", "a, c"], "`c`"),
        (&["-e", "<a, b | >", "--subgroup", "a"], "infinite index"),
        (&["-e", "<a | >", "--gap", "--json"], "--json"),
    ] {
        let run = Scratch::new().dehn(&[&["simplify"], arguments].concat()).exits(2);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
}
