//! Identities for all n, whose certificates add laws, in Lean and in Coq.

use super::coq_proves;
use super::lean::Lean;
use crate::explain::explain;
use crate::laws::forged::{claiming, law, proof, with};
use crate::support::Scratch;

/// Every question is a yes that needs a law.
const IDENTITIES: [&str; 10] = [
    "group <a, b | a*b*a^-1 = b^2>\na^n*b*a^-n = b^(2^n)",
    "group <a, b | a^(p^3), b^(p^3), [[a, b], a], [[a, b], b]>\n[a, b]^(p^3) = 1",
    "group <g, h | g*h = h*g>\ng^n*h = h*g^n\n(g*h)^n = g^n*h^n\ng^n*h^m = h^m*g^n\n(g*h)^n in <g^n, h^n>",
    "group <a, b | [a, a*b*a^-1*b^-1]>\na^n*b*a^-n*b^-1 = (a*b*a^-1*b^-1)^n",
    "group <G, fun | >\nfun*G^O*fun^-1 = (fun*G*fun^-1)^O\n(G^fun)^-H = (G^-H)^fun",
    "group <a, b, c | [a, b] = c, [a, c], [b, c]>\n[a^n, b^m] = c^(n*m)",
    // The induction may not assume the relation in n.
    "group <a, b | a^n, b^a = b^-1, a^2>\nb^(a^n) = b^((-1)^n)\n(b^k*a)^2 = 1",
    "group <a, b | b^a = b^3>\nb^(a^(2*n + 1)) = b^(3^(2*n + 1))",
    "monoid <b, c | b*c = 1>\nb^n*c^n = 1",
    "monoid <a, b, c | a*b = b^2*a, a*c = c*a>\na^n*b = b^(2^n)*a^n\n(a*c)^n = a^n*c^n",
];

/// Laws that the solver would not write: the fields, the premise and the conclusion of each.
const AWKWARD: [[&str; 3]; 5] = [
    [
        "product\na^-2\nb*1\nn - 1",
        "a^-2*b*1 = b*1*a^-2",
        "(a^-2*b*1)^(n - 1) = a^(-2*(n - 1))*(b*1)^(n - 1)",
    ],
    [
        "product\n(a^2)^3\na^-1\n-1",
        "(a^2)^3*a^-1 = a^-1*(a^2)^3",
        "((a^2)^3*a^-1)^-1 = ((a^2)^3)^-1*(a^-1)^-1",
    ],
    [
        "conjugation\na*[a, b]\na^b\na\n-3",
        "a*[a, b]*a^b = a*a*[a, b]",
        "a*[a, b]*(a^b)^-3 = a^-3*a*[a, b]",
    ],
    ["conjugation\n1\n[a, b]\n1\n2^(m + 1)", "[a, b] = 1", "[a, b]^(2^(m + 1)) = 1"],
    ["conjugation\n1\na^-m\na^-m*1\n-1", "a^-m = a^-m*1", "a^m = (a^-m*1)^-1"],
];

fn awkward(format: &str) -> String {
    const COMMUTING: &str = "group <a, b | a*b = b*a>";
    let sides = ["a*(b^(0*n)*a^0)^((n + 1)^m)*(1^n)^b", "(a^-1*b^(n - n))^-1"];
    let mut added = sides.join(" = ");
    let base = proof(COMMUTING, "a*(a^0)^(1^m)*1^b = (a^-1)^-1");
    let step = proof(&with(COMMUTING, &added), &added.replace('n', "(n + 1)"));
    let mut laws = vec![law(&format!("induction\n{}\nn", sides.join("\n")), &[base, step])];
    for [fields, premise, conclusion] in AWKWARD {
        laws.push(law(fields, &[proof(&with(COMMUTING, &added), premise)]));
        added = format!("{added}, {conclusion}");
    }
    let scratch = Scratch::new();
    let certificate = claiming(COMMUTING, &added, "[a, b]^(2^(m + 1))*a^n = a^n", &laws);
    scratch.write("p.dcert", dehn_format::encode(&certificate));
    scratch.dehn(&["explain", "p.dcert", "--format", format]).exits(0).stdout
}

/// Each export, and how many questions it should prove.
fn exports(format: &str) -> Vec<(String, usize)> {
    let export = |problem| (explain(problem, format).exits(0).stdout, problem.lines().count() - 1);
    let mut exports = Vec::from(IDENTITIES.map(export));
    exports.push((awkward(format), 1));
    for (source, _) in &exports {
        assert!(source.contains("heorem law_1 "), "{source}");
    }
    exports
}

#[test]
fn laws_are_written_for_lean_and_compile_where_lake_is_installed() {
    let exports = exports("lean");
    let statement = "theorem question_1 {G : Type*} [Group G] (a b : G) (n : ℕ)
    (relation_1 : a * b * a⁻¹ = b ^ (2 : ℕ)) :
    a ^ (n : ℕ) * b * a ^ ((- n) : ℤ) = b ^ ((2 ^ n) : ℕ) := by";
    assert!(exports[0].0.contains(statement), "{}", exports[0].0);
    if let Some(lean) = Lean::find() {
        exports.iter().for_each(|(source, theorems)| lean.proves(source, *theorems));
    }
}

#[test]
#[ignore = "needs coqc"]
fn coq_accepts_laws() {
    let exports = exports("coq");
    let statement = "Theorem question_1 : forall (G : group) (a b : G) (n : nat),
  a * b * a ^ (-1) = b ^ 2 ->
  a ^ n * b * a ^ (- n) = b ^ (2 ^ n).";
    assert!(exports[0].0.contains(statement), "{}", exports[0].0);
    exports.iter().for_each(|(source, theorems)| coq_proves(source, *theorems));
}

#[test]
fn a_law_assumes_only_the_relations_that_its_premise_cites() {
    let source = awkward("lean");
    let last = "theorem law_6 {G : Type*} [Group G] (a b : G) (m n : ℕ) :\n";
    assert!(source.contains(last), "{source}");
}
