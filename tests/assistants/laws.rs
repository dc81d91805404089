//! Identities for all n, whose certificates add laws, in Lean and in Coq.

use super::coq_proves;
use super::lean::Lean;
use crate::explain::explain;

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

/// Each export, and how many questions it should prove.
fn exports(format: &str) -> [(String, usize); IDENTITIES.len()] {
    IDENTITIES.map(|problem| {
        let source = explain(problem, format).exits(0).stdout;
        assert!(source.contains("heorem law_1 "), "{problem}");
        (source, problem.lines().count() - 1)
    })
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
