//! A yes to `exists`, in Lean and in Coq.

use super::coq_proves;
use super::lean::Lean;
use crate::explain::explain;

/// The second question is the only no.
const EQUATIONS: &str = "group <a, b, fun | >
exists X, Y: X*a*Y^2 = b
exists X: X^2 = a
exists G, H, I, O, end, x_1, x.1, question_1: G*a*H*I*O*end*x_1*x.1 = question_1^2*fun
exists X: X^1000000000000000000000 = a^-3000000000000000000000
exists X: X^100000 = (a*b)^100000
exists X, Y: [X, Y] = [a, b]^(a*b)
exists X: X^-3 = (a*b)^6
exists X, Y: X = 1
a*b*b^-1 = a";
const SOLVED: usize = 8;

#[test]
fn solutions_are_written_for_lean_and_compile_where_lake_is_installed() {
    let source = explain(EQUATIONS, "lean").exits(0).stdout;
    let first = "theorem question_1 {G : Type*} [Group G] (a b fun' : G) :
    ∃ X Y : G, X * a * Y ^ (2 : ℕ) = b := by";
    assert!(source.contains(first) && source.contains("-- Question 2 is left out"), "{source}");
    assert!(source.contains("∃ G' H' I O end' x_1' x_1'' question_1' : G,"), "{source}");
    if let Some(lean) = Lean::find() {
        lean.proves(&source, SOLVED);
    }
}

#[test]
#[ignore = "needs coqc"]
fn coq_accepts_solutions() {
    let source = explain(EQUATIONS, "coq").exits(0).stdout;
    let first = "Theorem question_1 : forall (G : group) (a b fun' : G),
  exists X Y : G, X * a * Y ^ 2 = b.";
    assert!(source.contains(first) && source.contains("(* Question 2 is left out"), "{source}");
    coq_proves(&source, SOLVED);
}

#[test]
fn an_equation_without_a_solution_is_not_exported() {
    for format in ["lean", "coq"] {
        let refusal = explain("group <a | >\nexists X: X^2 = a", format).exits(2).stderr;
        assert!(refusal.contains("is for a yes to `=`, `in` or `exists`"), "{refusal}");
    }
}
