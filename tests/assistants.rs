//! The exports for Coq, Lean and GAP. Tests that need `coqc` or `gap` run with `--ignored`.

use crate::explain::words::{Word, product, sides, word};
use crate::explain::{DOUBLING, EQUALITIES, explain};
use crate::support::{Run, Scratch};
use std::collections::HashMap;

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

fn compiles_without_axioms(problem: &str) {
    let run = run("coqc", &[], "Proof.v", &explain(problem, "coq").exits(0).stdout);
    assert_eq!(run.stdout.trim(), "Closed under the global context", "{problem}\n{}", run.stderr);
    run.exits(0);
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

/// The contents of the outermost brackets.
fn brackets(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let parts = text.split(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        (c, depth) == ('(', 1) || (c, depth) == (')', 0)
    });
    parts.skip(1).step_by(2).collect()
}

#[test]
fn each_line_of_the_lean_file_holds() {
    for problem in EQUALITIES.into_iter().chain([DOUBLING]) {
        let source = explain(problem, "lean").exits(0).stdout;
        let mut known: HashMap<String, (Word, Word)> = HashMap::new();
        let (mut last, mut steps) = (Word::new(), 0);
        for line in source.split_once("theorem question_1").unwrap().1.lines().map(str::trim) {
            if let Some((name, relation)) =
                line.strip_prefix("(relation").and_then(|l| l.split_once(" : "))
            {
                let relation = relation.trim_end_matches(" :");
                known.insert(format!("relation{name}"), sides(&relation[..relation.len() - 1]));
            }
            let Some((claim, proof)) = line.split_once(" := ").filter(|(_, proof)| *proof != "by")
            else {
                continue;
            };
            let (name, claim) =
                claim.strip_prefix("have ").map_or(("", claim), |c| c.split_once(" : ").unwrap());
            let (u, v) = claim
                .strip_prefix("_ = ")
                .map_or_else(|| sides(claim), |v| (last.clone(), word(v)));
            let tokens: Vec<&str> = proof.split(' ').collect();
            match tokens[0] {
                "step" => {
                    let (l, r) = &known[tokens[1].trim_end_matches(".symm")];
                    let (l, r) = if tokens[1].ends_with(".symm") { (r, l) } else { (l, r) };
                    let [p, s] = [0, 1].map(|i| word(brackets(proof)[i]));
                    assert_eq!(
                        (&u, &v),
                        (&product(&[&p, l, &s]), &product(&[&p, r, &s])),
                        "{line}"
                    );
                    steps += 1;
                }
                "raise" => {
                    assert_eq!((&u, &v), (&known[tokens[2]].1, &known[tokens[3]].1), "{line}")
                }
                "calc" => {}
                _ => assert_eq!(u, v, "{line}"),
            }
            last = v.clone();
            known.insert(name.to_string(), (u, v));
        }
        assert!(steps > 2);
        assert_eq!(known["result"], sides(problem.lines().nth(1).unwrap()));
    }
}

/// `DEHN_MATHLIB` names a Lake project that has Mathlib; by default it is the current folder.
#[test]
fn lean_files_are_written_and_compile_where_lake_is_installed() {
    let scratch = Scratch::new();
    let has_lake = scratch.command("lake").arg("--version").output().is_ok();
    for problem in OTHERS.into_iter().chain([EQUALITIES[1], EQUALITIES[3]]) {
        let source = explain(problem, "lean").exits(0).stdout;
        assert!(source.contains("#print axioms question_1") && !source.contains("(fun end"));
        if has_lake {
            scratch.write("Proof.lean", source);
            let project = std::env::var("DEHN_MATHLIB").unwrap_or(".".to_string());
            let mut lake = scratch.command("lake");
            Run::of(
                lake.current_dir(project).args(["env", "lean"]).arg(scratch.path("Proof.lean")),
            )
            .exits(0);
        }
    }
}
