//! The exports that other programs read. Tests that need `coqc`, `gap` or `pdflatex` run with `--ignored`.

mod laws;
mod lean;
mod solutions;
mod tactic;
mod verifier;

use crate::explain::{DOUBLING, EQUALITIES, explain};
use crate::networks::{automata, by_hand, export};
use crate::released;
use crate::support::{Run, Scratch};

const KEYWORDS: &str = "group <fun, end, E, G, λ, x.1 | fun*end = end*fun, E = G*λ*x.1>\nfun^2*end*E = end*fun^2*G*λ*x.1";
const OTHERS: [&str; 8] = [
    KEYWORDS,
    "group <a, b | a*b = b^2*a, a^n*b*a^-n = b^(2^n)>\na^(n+1)*b*a^-(n+1) = b^(2^(n+1))",
    "group <a, b | a*b = b^2*a, [a^n*b*a^-n, b]>\n[a^(n+1)*b*a^-(n+1), b] = 1",
    "monoid <a, b | a*b = b^2*a, a^n*b = b^(2^n)*a^n>\na^(n+1)*b = b^(2^(n+1))*a^(n+1)",
    "group <a, b | (a*b)^2>\n(b*a)^2000000000000000000 = 1",
    "group <a, b | a*b*a^-1 = b^2>\na^3*b*a^-3 in <b>",
    "monoid <b, c | b*c = 1>\nb^3*c^3 = 1",
    "cnf(a, axiom, f(f(X,Y),Z) = f(X,f(Y,Z))). cnf(b, axiom, f(e,X) = X). cnf(c, axiom, f(i(X),X) = e). cnf(g, negated_conjecture, f(fun,e) != fun).",
];

/// The table of Hughes's section 7, and the word of his section 3.7.
fn hughes() -> Vec<String> {
    let mut rows = Vec::new();
    let mut add = |relators: &str, word: &str| {
        rows.push(format!("group <a, b, c, d | {relators}>\n{word} = 1"))
    };
    add("abab", "babaBABA");
    [4, 10, 100, 200].iter().for_each(|n| add("abab", &format!("(baba)^{n}")));
    add("abab", "(BABA)^4");
    let doubling =
        [("a", "", &[1, 2, 5, 9][..]), ("(ac)", "", &[1, 2, 5]), ("a", ", bcA", &[1, 2])];
    for (x, more, all) in doubling {
        for n in all {
            add(
                &format!("{x}*b*{x}^-1*b^-2{more}"),
                &format!("{x}^{n}*b*{x}^-{n}*b*{x}^{n}*B*{x}^-{n}*B"),
            );
        }
    }
    for (x, n) in ["a", "(ac)"].into_iter().flat_map(|x| [(x, 2), (x, 5), (x, 10)]) {
        add(&format!("{x}*b*{x}^-1*B"), &format!("{x}^{n}*b^{n}*{x}^-{n}*b^-{n}"));
    }
    add("aba^-3b^4", "a^2baba^-3b^3a^-2b^-4a^3BA");
    add("aba^-11b^4", "a^10baba^-11b^3a^-10b^-4a^11BA");
    add("abAb^-3", "a^4babAb^-4a^-3bAb^-3");
    add("abAb^-2, baBa^-2", "a");
    add("acAC, bdBD, abAb^-2, cbCD", "acbCAd^-2");
    add("acAC, b^2d^2b^-2d^-2, ab^2Ab^-4, cb^2Cd^-2", "acb^2CAd^-4");
    add("acAC, CdcdCDcD, aCdcACd^-2c", "adAd^-2");
    add("acAC, abAb^-2, cbCbcBCB", "acbCAbacBCAB");
    add("aba^-11b^4", "a^10b^-4a^11Baba^-11b^5a^-11ba^11BABa^-10");
    rows
}

fn run(program: &str, arguments: &[&str], name: &str, source: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write(name, source);
    Run::of(scratch.command(program).args(arguments).arg(name))
}

/// Coq accepts the file, which has that many theorems, and none of them uses an axiom.
fn coq_proves(source: &str, theorems: usize) {
    let report = run("coqc", &[], "Proof.v", source).exits(0).stdout;
    assert_eq!(report, "Closed under the global context\n".repeat(theorems));
}

fn compiles_without_axioms(problem: &str) {
    coq_proves(&explain(problem, "coq").exits(0).stdout, 1);
}

#[test]
#[ignore = "needs coqc"]
fn coq_accepts_the_rows_of_hughes() {
    assert_eq!(hughes().len(), 30);
    hughes().iter().for_each(|problem| compiles_without_axioms(problem));
}

#[test]
#[ignore = "needs coqc"]
fn coq_accepts_every_kind_of_statement() {
    OTHERS.into_iter().chain([DOUBLING]).for_each(compiles_without_axioms);
}

#[test]
#[ignore = "needs coqc"]
fn coq_rejects_a_damaged_export() {
    let source = explain(EQUALITIES[1], "coq").exits(0).stdout;
    for (sound, damaged) in [("= b ^ 2 ->", "= b ^ 3 ->"), ("[T [", "[T [L 1 (1)] 1 2 1; T [")] {
        assert!(source.contains(sound));
        run("coqc", &[], "Proof.v", &source.replacen(sound, damaged, 1)).exits(1);
    }
}

#[test]
#[ignore = "needs gap"]
fn gap_confirms_the_product_of_conjugates() {
    for problem in [KEYWORDS, EQUALITIES[1], EQUALITIES[3]] {
        let source = explain(problem, "gap").exits(0).stdout + "QUIT;\n";
        assert_eq!(run("gap", &["-q", "-A"], "proof.g", &source).stdout.trim(), "true", "{source}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_sets_every_kind_of_proof() {
    let kinds = released::answers().into_iter().map(|(name, _)| released::explain(&name, "latex"));
    let networks = by_hand::all().into_iter().chain(automata::all());
    let networks =
        networks.map(|bytes| export(&bytes, dehn::ExplanationFormat::Latex, None).unwrap());
    let kinds = kinds.chain(networks);
    for source in kinds.chain(OTHERS.map(|problem| explain(problem, "latex").exits(0).stdout)) {
        run("pdflatex", &["-halt-on-error"], "proof.tex", &source).exits(0);
    }
}

#[test]
fn latex_keeps_two_subscripts_apart() {
    let source = released::explain("trace-britton", "latex");
    assert!(source.contains("{x_{1}}{}_{,2}") && source.contains("b{}_{1}"), "{source}");
}
