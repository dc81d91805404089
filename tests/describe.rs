//! `dehn describe`: names, the other lines, and the one certificate.

mod disguises;

use crate::support::{Run, Scratch};
use dehn::{Answer, Control, Description, Options, Property, PropertyKind, Solver};
use disguises::{GROUPS, Presentation};

/// Two seconds, in ticks.
const WORK: u64 = 2_000_000_000;
const MOVES: usize = 15;

fn described(text: &str, work: u64) -> Description {
    let mut options = Options::default();
    options.threads = 1;
    let mut solver = Solver::new(dehn::parse(text).unwrap(), options);
    let description = solver.describe(&Control::new().with_work(work), |_| {}).unwrap();
    assert!(description.faults.is_empty(), "{text}\n{:?}", description.faults);
    description
}

fn name_of(text: &str) -> Option<String> {
    described(text, WORK).name().map(|it| it.name.clone())
}

fn json(text: &str) -> serde_json::Value {
    serde_json::to_value(described(text, WORK)).unwrap()
}

#[test]
fn sixty_disguised_groups_are_named() {
    let random = &mut fastrand::Rng::with_seed(2027);
    let mut missed = Vec::new();
    for (name, relators) in GROUPS {
        let text = Presentation::of(relators).disguised(MOVES, random);
        match name_of(&text) {
            Some(found) => assert_eq!(found, name, "{text}"),
            None => missed.push(name),
        }
    }
    assert!(GROUPS.len() - missed.len() >= 57, "{missed:?}");
}

#[test]
fn other_presentations_get_the_same_names() {
    for (name, text) in [
        ("1", "< | >"),
        ("1", "<x, y | x*y*x = y*x*y, x^3 = y^2>"),
        ("C11", "<a, b, c, d, e | a*b = c, b*c = d, c*d = e, d*e = a, e*a = b>"),
        ("C2 x C2", "<a, b | a^2, b^2, (a*b)^2>"),
        ("C1000000000000000000000", "<a | a^(10^21)>"),
        ("D40000", "<a, b | a^20000, b^2, (a*b)^2>"),
        ("D2000000", "<a, b | a^1000000, b^2, (a*b)^2>"),
        (
            "C2 x S3 x S3",
            "<a, b, c, d | a^6, b^2, (a*b)^2, c^3, d^2, (c*d)^2, [a, c], [a, d], [b, c], [b, d]>",
        ),
        ("C3 x S3", "<a, b | a^3, b^6, a^b = a^-1>"),
        ("C7 : Z", "<a, t | a^7, a^t = a^2>"),
        ("Z : C4", "<a, t | t^4, a^t = a^-1>"),
        ("C2 * C2", "<a, t | t^2, a^t = a^-1>"),
        ("NonorientableSurface(2)", "<a, b | a^b = a^-1>"),
        ("BS(1,1000000)", "<a, b | b*a*b^-1 = a^1000000>"),
        ("B3", "<a, b, c | a*b = b*c, b*c = c*a>"),
        ("B4", "<s, d | d^4 = (d*s)^3, [s, s^(d^2)]>"),
        ("Z x A5", "<a, b | [a^2, b], b^3, [(a*b)^5, a], (a*b)^10 = a^10>"),
    ] {
        assert_eq!(name_of(text).as_deref(), Some(name), "{text}");
    }
}

#[test]
fn groups_outside_the_families_get_no_name() {
    for text in [
        // The Heisenberg group modulo 3, the Pauli group and GL(2,3) have the orders of named groups.
        "<a, b | a^3, b^3, (a*b)^3, (a/b)^3>",
        "<a, b, c | a^4, b^2, (a*b)^2, c^2 = a^2, [a, c], [b, c]>",
        "<a, b | a^2, b^3, (a*b)^8, [(a*b)^4, b]>",
        // The figure-eight knot, and a quotient of a triangle group.
        "<a, b | a^-1*b*a*b^-1*a*b = b*a^-1*b*a*b^-1*a>",
        "<a, b | a^2, b^3, (a*b)^7, [a, b]^10>",
    ] {
        let description = described(text, WORK / 8);
        assert!(description.name().is_none(), "{text}");
        assert!(description.unknowns.iter().any(|(kind, _)| *kind == PropertyKind::Name), "{text}");
    }
}

#[test]
fn each_line_is_a_theorem_of_the_one_certificate() {
    let scratch = Scratch::new();
    let group = "<a, b, c | c = a*b, a^2, b^3*a^2, c^4>";
    let run = scratch.dehn(&["describe", "-e", group, "--json", "-o", "all.dcert"]).exits(0);
    let [object] = &run.json()[..] else { panic!("{run:?}") };
    let theorems = scratch.dehn_check(&["--json", "all.dcert"]).exits(0).json();
    let answer = |question: &str| {
        let statement = format!("{}\n{question}", object["statement"].as_str().unwrap());
        &theorems.iter().find(|theorem| theorem["statement"] == statement).expect(question)["answer"]
    };
    assert_eq!([&object["name"], &object["order"], &object["abelian"]], ["S4", "24", "no"]);
    assert_eq!(object["generators"], serde_json::json!({"a": "2", "b": "3", "c": "4"}));
    assert_eq!([answer("order"), answer("order c")], ["24", "4"]);
    assert_eq!(answer("abelian invariants"), &object["abelian_invariants"]);
    assert_eq!(answer(object["failed"].as_str().unwrap()), "no");
    for field in ["simpler", "standard"] {
        let presentation = object[field]["presentation"].as_str().unwrap();
        assert_eq!(answer(&format!("isomorphic {presentation}")), "yes");
    }
    scratch.dehn(&["explain", "all.dcert"]).exits(0);
}

#[test]
fn properties_are_told_as_they_are_proved_and_the_rest_is_said_to_be_unknown() {
    let higman = "<a, b, c, d | b^a = b^2, c^b = c^2, d^c = d^2, a^d = a^2>";
    let mut solver = Solver::new(dehn::parse(higman).unwrap(), Options::default());
    let control = Control::new();
    let mut heard = Vec::new();
    // Only the cancellation ends it, so the first line came while it ran.
    let listen = |property: &Property| {
        heard.push(property.clone());
        control.cancel();
    };
    let description = solver.describe(&control, listen).unwrap();
    assert!(
        matches!(&heard[..], [Property::AbelianInvariants(Answer::Invariants(none))] if none.is_empty())
    );
    assert_eq!(description.certificate.as_ref().unwrap().theorems().len(), 1);
    assert_eq!(description.unknowns.len(), 7);
    assert!(description.unknowns.iter().all(|(_, why)| why.cause == dehn::Cause::Cancelled));

    let run = Scratch::new().dehn(&["describe", "-e", higman, "--timeout", "0.3"]).exits(3);
    assert!(run.stdout.contains("order of d: unknown: "), "{}", run.stdout);
}

#[test]
fn relators_that_cannot_be_written_out_leave_the_other_lines() {
    let object = json("<a, b | a^2, b^2, (a*b)^(10^30)>");
    assert_eq!([&object["abelian_invariants"], &object["abelian"]], ["2 2", "no"]);
    assert!(object["name"].is_null());
    let unknowns = described("<a, b | a^(10^2000), b^(7^2000), a^b = a^3>", WORK / 8).unknowns;
    assert!(
        unknowns.iter().any(|(_, why)| why.reason.contains("exponent is too large")),
        "{unknowns:?}"
    );
}

#[test]
fn monoids_get_what_applies() {
    let object = json("monoid <a, b | a^9 = a^3, b^2 = 1, a*b = b*a>");
    assert_eq!([&object["order"], &object["abelian"]], ["18", "yes"]);
    assert_eq!(object["generators"], serde_json::json!({"a": "a^9 = a^3", "b": "b^2 = 1"}));
    assert_eq!(json("semigroup <a | a^3 = a>")["generators"]["a"], "a^3 = a");
    let object = json("monoid <b, c | b*c = 1>");
    assert_eq!([&object["order"], &object["failed"]], ["infinite", "b*c = c*b"]);
    assert_eq!(object["unknowns"], serde_json::json!([]));
}

#[test]
fn what_cannot_be_described_is_refused() {
    for (text, cause) in [
        ("theory < | x*y = y*x>", "only a group"),
        ("<a | a^n>", "must be numbers"),
        ("<a | a^4>\nhomomorphism to <x | x^2>: a -> x", "two groups"),
    ] {
        let run = Scratch::new().dehn(&["describe", "-e", text]).exits(2);
        assert!(run.stdout.is_empty() && run.stderr.contains(cause), "{run:?}");
    }
}

/// A name means no more than its presentation, so GAP confirms those of the finite families.
#[test]
#[ignore = "needs gap"]
fn gap_finds_the_standard_presentations_to_be_the_named_groups() {
    // For a simple group of that size GAP would need its library, but there the order is enough.
    let mut script =
        "IsNamed := {P, N} -> (IsSimpleGroup(P) and IsSimpleGroup(N) and Size(P) = Size(N)) \
        or IsomorphismGroups(P, N) <> fail;;\n"
            .to_string();
    let groups = [
        ("D50", "DihedralGroup(50)"),
        ("Q32", "DicyclicGroup(32)"),
        ("Dic28", "DicyclicGroup(28)"),
        ("S7", "SymmetricGroup(7)"),
        ("A4", "AlternatingGroup(4)"),
        ("A5", "AlternatingGroup(5)"),
        ("A7", "AlternatingGroup(7)"),
        ("SL(2,3)", "SL(2,3)"),
        ("SL(2,7)", "SL(2,7)"),
        ("PSL(2,13)", "PSL(2,13)"),
        ("S3 x Q8", "DirectProduct(SymmetricGroup(3), DicyclicGroup(8))"),
    ];
    for (name, group) in groups {
        let relators = GROUPS.iter().find(|(other, _)| *other == name).unwrap().1;
        let text = Presentation::of(relators).disguised(0, &mut fastrand::Rng::with_seed(0));
        let standard = described(&text, WORK).name().unwrap().group.presentation.clone();
        let scratch = Scratch::new();
        script += &scratch.dehn(&["simplify", "-e", &standard, "--gap"]).exits(0).stdout;
        script += &format!("Print(IsNamed(Image(IsomorphismPermGroup(G)), {group}), \"\\n\");\n");
    }
    let scratch = Scratch::new();
    scratch.write("all.g", script);
    let run = Run::of(scratch.command("gap").args(["-q", "-A", "--quitonbreak", "all.g"])).exits(0);
    assert_eq!(run.stdout, "true\n".repeat(groups.len()));
}
