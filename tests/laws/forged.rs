//! Certificates that the checker accepts, but whose laws must not be believed.

use super::{BS, COMMUTING, options, solve, solver};
use dehn::{CheckVerdict, Control, Objection};
use dehn_format::Certificate;

const FREE: &str = "group <a, b | >";
const GOAL: &str = "b*a^n = a^n*b";
const COMMUTES: &str = "conjugation\nb\na\na\nn";

pub fn proof(structure: &str, question: &str) -> Certificate {
    dehn_format::decode(&solve(&format!("{structure}\n{question}")).certificate.unwrap()).unwrap()
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn law(fields: &str, premises: &[Certificate]) -> String {
    let premises = premises.iter().map(|premise| hexadecimal(&dehn_format::encode(premise)));
    [fields.to_string()].into_iter().chain(premises).collect::<Vec<_>>().join("\n")
}

pub fn with(structure: &str, relations: &str) -> String {
    let gap = if structure.ends_with("| >") { "" } else { ", " };
    structure.replace('>', &format!("{gap}{relations}>"))
}

/// A proof from the structure and some added relations, which says that these laws added them.
pub fn claiming(structure: &str, added: &str, question: &str, laws: &[String]) -> Certificate {
    let mut certificate = proof(&with(structure, added), question);
    certificate.annotations = vec![("symbolic".into(), format!("{structure}\n{question}"))];
    certificate.annotations.extend(laws.iter().map(|law| ("symbolic law".into(), law.clone())));
    certificate
}

/// How it differs from the problem. It is empty if it is verified.
fn differences(certificate: &Certificate, problem: &str) -> String {
    let bytes = dehn_format::encode(certificate);
    match solver(problem, options()).examine(bytes, &Control::new()).objection {
        None => String::new(),
        Some(Objection::Mismatch(lines)) => lines.join("\n"),
        Some(other) => panic!("{other}"),
    }
}

#[track_caller]
fn refuses(structure: &str, added: &str, question: &str, laws: &[String], why: &str) {
    let certificate = claiming(structure, added, question, laws);
    let found = differences(&certificate, &format!("{structure}\n{question}"));
    assert!(found.contains(why), "{found}");
}

fn commutation() -> Certificate {
    proof(COMMUTING, "b*a = a*b")
}

#[test]
fn a_law_that_is_put_together_honestly_is_confirmed() {
    let certificate = claiming(COMMUTING, GOAL, GOAL, &[law(COMMUTES, &[commutation()])]);
    assert_eq!(differences(&certificate, &format!("{COMMUTING}\n{GOAL}")), "");
}

#[test]
fn a_relation_that_no_law_concludes_is_refused() {
    let honest = [law(COMMUTES, &[commutation()])];
    let forged = "b*a^n = a^-n*b";
    refuses(COMMUTING, forged, forged, &honest, "may not assume b*c = c^-1*b as relation 2");
    let extra = format!("{GOAL}, a^n = 1");
    refuses(COMMUTING, &extra, "a^n = 1", &honest, "may not assume c = 1 as relation 3");
    refuses(COMMUTING, GOAL, GOAL, &[], "only the certificate has the relation b*c = c*b");
}

#[test]
fn a_law_that_cannot_be_read_is_refused() {
    for (fields, why) in [
        ("magic\nb\na\na\nn", "law 1: `magic` is no law"),
        ("conjugation\nb\na", "law 1: a line is missing"),
        ("conjugation\nb\na\na\nk", "the problem has no exponent `k`"),
        ("conjugation\nb\na\na\nn)*(b", "`n)*(b` is no exponent"),
        ("induction\na\nb\nk", "the problem has no exponent `k`"),
    ] {
        refuses(COMMUTING, GOAL, GOAL, &[fields.into()], why);
    }
    let monoid = "monoid <a, b | a*b = b*a>";
    refuses(monoid, GOAL, GOAL, &["conjugation\nb\na\na\nn - 1".into()], "a monoid has none");
}

#[test]
fn a_premise_needs_its_own_whole_certificate() {
    let refuses = |law: String, why| refuses(COMMUTING, GOAL, GOAL, &[law], why);
    refuses(law(COMMUTES, &[]), "law 1: the premise b*a = a*b: it has no certificate");
    refuses(format!("{COMMUTES}\n4x"), "its certificate is not hexadecimal");
    refuses(law(COMMUTES, &[commutation(), commutation()]), "more certificates than premises");
    refuses(law(COMMUTES, &[proof(COMMUTING, "a = a")]), "answers another question, a = a");
    refuses(law(COMMUTES, &[proof(COMMUTING, "b*a = a*b\na = a")]), "has several questions");
    let mut damaged = commutation();
    damaged.proofs = proof(COMMUTING, "a = a").proofs;
    refuses(law(COMMUTES, &[damaged]), "its certificate is rejected");
}

#[test]
fn a_premise_must_be_a_yes_in_the_same_structure() {
    let refuses = |premise, why| refuses(FREE, GOAL, GOAL, &[law(COMMUTES, &[premise])], why);
    refuses(proof(FREE, "b*a = a*b"), "its certificate answers no");
    refuses(commutation(), "the premise b*a = a*b: the certificate may not assume a*b = b*a");
    refuses(proof("monoid <a, b | a*b = b*a>", "b*a = a*b"), "another kind of structure");
}

#[test]
fn a_premise_may_not_assume_its_own_conclusion() {
    // The exponent 1 makes the conclusion the premise itself.
    let (added, question) = ("b*a^1 = a^1*b", "[a, b]*a^n = a^n");
    let circular = law("conjugation\nb\na\na\n1", &[proof(&with(FREE, added), "b*a = a*b")]);
    refuses(
        FREE,
        added,
        question,
        &[circular],
        "law 1: the premise b*a = a*b: the certificate may not",
    );
}

#[test]
fn induction_may_not_assume_a_relation_in_its_variable() {
    // Were it allowed, the step would follow from a^(n+1) = 1, though a^1 = 1 does not.
    let (structure, goal, step) = ("group <a | a^(n + 1)>", "a^n = 1", "a^(n+1) = 1");
    let premises = [proof("group <a | >", "1 = 1"), proof(&with(structure, goal), step)];
    let why = "the premise a^(n + 1) = 1: the certificate may not assume a*b = 1 as relation 1";
    refuses(structure, goal, goal, &[law("induction\na^n\n1\nn", &premises)], why);
}

#[test]
fn premises_may_lie_only_so_deep() {
    let nested = |levels| {
        let mut text = law(COMMUTES, &[commutation()]);
        for _ in 1..levels {
            text = law(COMMUTES, &[claiming(COMMUTING, GOAL, "b*a = a*b", &[text])]);
        }
        differences(&claiming(COMMUTING, GOAL, GOAL, &[text]), &format!("{COMMUTING}\n{GOAL}"))
    };
    assert_eq!(nested(4), "");
    assert!(nested(5).ends_with("laws are limited to 4 levels"), "{}", nested(5));
}

#[test]
fn atoms_are_compared_by_what_they_stand_for() {
    let certificate = proof("group <a | a^3>", "a^(4^n) = a");
    let found = differences(&certificate, "group <a | a^3>\na^(2^n) = a");
    assert!(found.starts_with("the certificate does not answer"), "{found}");
    let certificate = proof(BS, "a^n*b*a^-n = b^(2^n)");
    let found = differences(&certificate, "group <a, b | >\na^n*b*a^-n = b^(2^n)");
    assert_eq!(found, "only the certificate has the relation a*b*a^-1 = b^2");
}

#[test]
fn order_and_spelling_do_not_matter() {
    let certificate =
        proof("group <a, b | a^7, a*b = b*a>", "(a*a*b)^n = a^(2*n)*b^n\nb^m*a = a*b^m");
    let respelt = "<b, a | [A, B], a^7 = 1>\na b^m = b^m a\n(a^k)^2 b^k = (a^2 b)^k";
    let examination =
        solver(respelt, options()).examine(dehn_format::encode(&certificate), &Control::new());
    assert_eq!(examination.verdict(), CheckVerdict::Verified, "{:?}", examination.objection);
}
