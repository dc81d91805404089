//! `check --against` and the audits, on the questions of version 2 and on semigroups.

use super::solved;
use crate::support::{Run, Scratch};
use dehn::{CheckVerdict, Control, Options, Solver};

const S3: &str = "<a, b | a^2, b^3, (a*b)^2>";
const D3: &str = "isomorphic <x, y | x^2, y^2, (x*y)^3>";

fn agrees(certificate: &[u8], problem: &str) -> bool {
    let solver = Solver::new(dehn::parse(problem).unwrap(), Options::default());
    let verdict = solver.examine(certificate.to_vec(), &Control::new()).verdict();
    assert!(matches!(verdict, CheckVerdict::Verified | CheckVerdict::Mismatch));
    verdict == CheckVerdict::Verified
}

fn audit(kind: &str, problem: &str, claim: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write("claim", claim);
    scratch.dehn(&["audit", kind, "-e", problem, if kind == "answer" { claim } else { "claim" }])
}

#[test]
fn a_certificate_answers_its_own_question_in_any_spelling_and_no_other() {
    let classes: [&[&str]; 14] = [
        &["order"],
        &["convergent"],
        &["index <a>", "index <a*b*b^-1, a>"],
        &["index <b>"],
        &["order a", "order <a>"],
        &["order b"],
        &["order <a, b>", "order <b, a>"],
        &["abelian invariants"],
        &["a ~ b", "b ~ a"],
        &["a = b"],
        &["a ~ a*b"],
        &[D3, "isomorphic <y, x | (x*y)^3 = 1, y*y, x^-2>"],
        &["isomorphic <x, y, z | x^2, y^2, (x*y)^3>"],
        &["isomorphic <x, y | x^2, y^2, (x*y)^2>"],
    ];
    for class in classes.iter().filter(|class| class[0] != "convergent") {
        let certificate = solved(&format!("{S3}\n{}", class[0]));
        for other in classes.iter().copied().flatten() {
            let problem = format!("<b, a | a^2, b^3, (a*b)^2>\n{other}");
            assert_eq!(agrees(&certificate, &problem), class.contains(other), "{class:?} {other}");
        }
    }
}

#[test]
fn the_other_group_has_its_own_generators() {
    let certificate = solved("<a, b | a^2, b^3>\nisomorphic <b, a | b^2, a^5>");
    assert!(agrees(&certificate, "<b, a | a^2, b^3>\nisomorphic <a, b | b^2, a^5>"));
    assert!(!agrees(&certificate, "<a, b | a^2, b^3>\nisomorphic <a, b | a^2, b^5>"));
}

#[test]
fn a_semigroup_is_not_a_monoid() {
    let problems =
        ["semigroup", "monoid", "group"].map(|kind| format!("{kind} <a | a^3 = a>\norder"));
    for proved in &problems {
        let certificate = solved(proved);
        problems.iter().for_each(|posed| assert_eq!(agrees(&certificate, posed), posed == proved));
    }
}

#[test]
fn answers_are_confirmed_or_refuted() {
    let problem = format!("{S3}\nindex <a>\norder b\nabelian invariants\norder <a>\nb ~ b^2\n{D3}");
    audit("answer", &problem, "3, 3, [1, 2], 2, yes, true").exits(0);
    let wrong = audit("answer", &problem, "infinite, 2, Z/3, 1, no, no").exits(1);
    assert_eq!(wrong.stdout.matches("refuted: the certified answer is").count(), 6);
    audit("answer", &problem, "yes, 3, 2, 2, yes, yes").exits(2);
    audit("answer", &problem, "3, 3, 1, 2, 2, yes, yes").exits(2);
    audit("answer", "semigroup <a | a^3 = a>\norder", "2").exits(0);
    audit("answer", "semigroup <a | a^3 = a>\norder", "3").exits(1);
}

#[test]
fn a_question_of_several_parts_takes_one_answer() {
    let problem = format!("{S3}\nnormal <b>\norder\nnormal <a>\nabelian");
    assert!(audit("answer", &problem, "yes,6,no,no").exits(0).stdout.contains("all 4 confirmed"));
    let wrong = audit("answer", &problem, "no,6,yes,yes").exits(1);
    assert_eq!(wrong.stdout.matches("refuted: the certified answer is").count(), 3);
    audit("chain", S3, "abelian").exits(2);
}

#[test]
fn invariants_are_compared_as_abelian_groups() {
    let problem = "<a, b, c | a^2, b^6>\nabelian invariants";
    for (claim, status) in
        [("2 6 0", 0), ("0,2,2,3", 0), ("C2 x C6 x Z", 0), ("12 0", 1), ("2 6", 1)]
    {
        audit("answer", problem, claim).exits(status);
    }
    assert!(audit("answer", problem, "Z/2^2 x Z/3 x Z").exits(2).stderr.contains("two readings"));
    assert!(audit("answer", "<a | >\nabelian invariants", "0").exits(0).stderr.contains("trivial"));
}

#[test]
fn proofs_of_other_things_are_refused() {
    for question in ["index <a>", "order a", "a ~ b", "abelian invariants", D3] {
        let problem = format!("{S3}\n{question}");
        audit("permutations", &problem, "(1,2), (1,2,3)").exits(2);
        audit("conjugates", &problem, "r1").exits(2);
        audit("chain", S3, question).exits(2);
    }
}

#[test]
fn audits_of_a_semigroup_never_state_an_identity() {
    let semigroup = "semigroup <a, b | a^3 = a, b^2 = b>";
    for maps in ["a -> (1,2)\nb -> ()", "a -> [1, 1]\nb -> [2, 2]", "a -> [1, 1]\nb -> [1, 1]"] {
        assert_eq!(audit("permutations", semigroup, maps).exits(0).stderr, "");
    }
    audit("permutations", semigroup, "a -> (1,2,3)\nb -> ()").exits(1);
    audit("conjugates", &format!("{semigroup}\na^5 = a"), "r1").exits(2);
    audit("chain", semigroup, "a^5 = a^3 = a").exits(0);
    let record = |rule: &str| {
        format!(
            "_RWS := rec(isRWS := true, generatorOrder := [a, b], inverses := [,], \
             ordering := \"shortlex\", equations := [[{rule}], [b^2, b]]);"
        )
    };
    audit("kbmag", semigroup, &record("a^3, a")).exits(0);
    assert!(
        audit("kbmag", semigroup, &record("a^2, IdWord")).exits(2).stderr.contains("semigroup")
    );
}
