//! The export for Lean.

use super::OTHERS;
use crate::explain::words::{Word, product, sides, word};
use crate::explain::{EQUALITIES, explain};
use crate::support::{Run, Scratch, root};
use std::collections::HashMap;
use std::path::PathBuf;
use std::process::Command;
use std::sync::Once;

const POWERS: &str = "group <a, b | a*b*a^-1 = b^2>\na^10*b*a^-10 = b^1024";
const ONE_STEP: &str = "group <a, b | [a, b]>\na^b = a";
/// Only a file that runs the checker has this.
const CHECKER: &str = "theorem Claim.sound";
const NESTED_POWERS: &str = "group <a, b | ((a*b)^2*a)^3, (a*b)^2 = b^3>\n(b^3*a)^-6 = 1";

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
    for problem in EQUALITIES.into_iter().chain([POWERS]) {
        let source = explain(problem, "lean").exits(0).stdout;
        assert!(!source.contains(CHECKER), "{problem}");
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

/// The folder of the Lake package, once it is built.
pub fn built_package() -> PathBuf {
    static BUILD: Once = Once::new();
    let package = root().join("bindings/lean");
    BUILD.call_once(|| {
        let lean = Lean::find().expect("these tests need `lake` on the path");
        Run::of(lean.lake().arg("--dir").arg(&package).args(["build", "--wfail"])).exits(0);
    });
    package
}

/// Lean, with the Mathlib of the Lake project that `DEHN_MATHLIB` names, or else with the stand-in.
pub struct Lean(Scratch);

impl Lean {
    pub fn find() -> Option<Lean> {
        let scratch = Scratch::new();
        scratch.command("lake").arg("--version").output().ok().filter(|o| o.status.success())?;
        if std::env::var_os("DEHN_MATHLIB").is_none() {
            scratch.write("Mathlib.lean", include_str!("Mathlib.lean"));
            Run::of(scratch.command("lean").args(["-o", "Mathlib.olean", "Mathlib.lean"])).exits(0);
        }
        Some(Lean(scratch))
    }

    /// Lake, with the toolchain of that Mathlib.
    pub fn lake(&self) -> Command {
        let mut lake = self.0.command("lake");
        if let Some(project) = std::env::var_os("DEHN_MATHLIB") {
            lake.current_dir(project);
        }
        lake
    }

    /// The command that compiles the source, which may import from these folders too.
    pub fn command(&self, source: &str, libraries: &[PathBuf]) -> Command {
        self.0.write("Proof.lean", source);
        let mut folders = libraries.to_vec();
        let mut command = self.lake();
        if std::env::var_os("DEHN_MATHLIB").is_none() {
            folders.push(self.0.path("."));
        }
        command.env("LEAN_PATH", std::env::join_paths(folders).unwrap());
        command.args(["env", "lean"]).arg(self.0.path("Proof.lean"));
        command
    }

    fn compile(&self, source: &str) -> Run {
        Run::of(&mut self.command(source, &[]))
    }

    /// Lean accepts the file, which has that many theorems, and they use only its own axioms.
    pub fn proves(&self, source: &str, theorems: usize) {
        let report = self.compile(source).exits(0).stdout;
        assert_eq!(report.matches("'Dehn.question_").count(), theorems, "{report}");
        let lists = report.split("axioms: [").skip(1).filter_map(|rest| rest.split(']').next());
        for axiom in lists.flat_map(|list| list.split(',')).map(str::trim) {
            assert!(["propext", "Classical.choice", "Quot.sound"].contains(&axiom), "{report}");
        }
    }
}

#[test]
fn lean_files_are_written_and_compile_where_lake_is_installed() {
    let lean = Lean::find();
    for problem in OTHERS.into_iter().chain(EQUALITIES).chain([POWERS, ONE_STEP, NESTED_POWERS]) {
        let source = explain(problem, "lean").exits(0).stdout;
        assert!(source.contains("#print axioms question_1") && !source.contains("(fun end"));
        if let Some(lean) = &lean {
            lean.proves(&source, 1);
        }
    }
}

#[test]
fn a_damaged_lean_file_is_rejected_where_lake_is_installed() {
    let lean = Lean::find();
    let source = explain(ONE_STEP, "lean").exits(0).stdout;
    for (sound, damaged) in
        [("(relation_1 : a⁻¹", "(relation_1 : a"), ("equation_0 (a)", "equation_0 (b)")]
    {
        assert!(source.contains(sound), "{source}");
        if let Some(lean) = &lean {
            let report = lean.compile(&source.replacen(sound, damaged, 1)).exits(1).stdout;
            assert!(report.contains("unsolved goals"), "{report}");
        }
    }
}

#[test]
fn a_long_proof_runs_the_checker() {
    let lean = Lean::find();
    // Powers, memberships, roots and defined letters; a solution; a monoid; atoms; a path in blocks.
    let problems = [
        "group <a, b, c | (ac)b = b^2(ac)>\n[(ac)^40 b (ac)^-40, b] = 1\n(ac)^30 b (ac)^-30 a^b in <b, a>",
        "group <a, b | (ab)^2>\n(baba)^200 (ba)^(10^21) = 1\n(ba)^(10^21) (ab)^100 a in <a>",
        "group <a, b>\nexists X: X^2 = ((ab)^30 a)^2",
        "monoid <a, b | ab = ba>\n(ab)^15 = a^15 b^15",
        "group <a, b | ab = b^2a, a^n = a>\n[a^(100n) b a^(-100n), b] = 1",
        "group <a, b, c | [a, b], [a, c], [b, c]>\n(abc)^9 = c^9 b^9 a^9",
    ];
    for problem in problems {
        let source = explain(problem, "lean").exits(0).stdout;
        assert!(source.contains(CHECKER), "{problem}");
        if let Some(lean) = &lean {
            lean.proves(&source, problem.lines().count() - 1);
        }
    }
}

#[test]
fn the_checker_rejects_a_damaged_file_where_lake_is_installed() {
    let source = explain("group <a, b | (ab)^2>\n(ba)^200 = 1", "lean").exits(0).stdout;
    assert!(source.contains(CHECKER) && source.contains(" 200"));
    if let Some(lean) = Lean::find() {
        let report = lean.compile(&source.replace(" 200", " 201").replace("(200", "(201")).exits(1);
        assert!(report.stdout.contains("is false"), "{}", report.stdout);
    }
}
