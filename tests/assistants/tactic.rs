//! The Lean tactic of `bindings/lean`.

use super::lean::{Lean, built_package};
use crate::docs::blocks;
use crate::support::{Run, Scratch, binary, root};
use std::path::PathBuf;

const OPENING: &str = "import Mathlib\nimport Dehn\nvariable {G : Type*} [Group G] (a b c d : G)\n";
const TRIVIAL: &str = "(h : a * b * a⁻¹ = b ^ 2) (k : b * a * b⁻¹ = a ^ 2) : a = 1";
const FIBONACCI: &str = "group <a, b, c, d, e, f, g | ab = c, bc = d, cd = e, de = f, ef = g, fg = a, ga = b>\na^29 = 1";

struct Tactic(Lean);

impl Tactic {
    fn new() -> Tactic {
        Tactic(Lean::find().expect("these tests need `lake` on the path"))
    }

    /// The solver is `DEHN`, and none is on the path.
    fn compile(&self, source: &str, solver: Option<PathBuf>) -> Run {
        let mut command = self.0.command(source, &[built_package().join(".lake/build/lib/lean")]);
        let path = std::env::var_os("PATH").unwrap();
        let path = std::env::split_paths(&path).filter(|folder| !folder.join("dehn").exists());
        command.env("PATH", std::env::join_paths(path).unwrap());
        Run::of(command.env("DEHN", solver.unwrap_or_default()))
    }

    fn proves(&self, name: &str) {
        let source = std::fs::read_to_string(built_package().join("test").join(name)).unwrap();
        assert_eq!(self.compile(&source, Some(binary("dehn"))).exits(0).stdout, "");
    }

    /// Each line fails, with a message that has these parts.
    fn fails(&self, lines: &[(&str, &[&str])], solver: Option<PathBuf>) {
        let source: String = lines.iter().map(|(line, _)| format!("{line}\n")).collect();
        let report = self.compile(&format!("{OPENING}{source}"), solver).exits(1).stdout;
        for (number, (line, parts)) in (OPENING.lines().count() + 1..).zip(lines) {
            let mut messages = report.split("Proof.lean:");
            let message = messages.find(|message| message.starts_with(&format!("{number}:")));
            let message = message.unwrap_or_else(|| panic!("{line} has no error:\n{report}"));
            assert!(parts.iter().all(|part| message.contains(part)), "{line}\n{message}");
        }
    }

    /// What `dehn?` suggests for each goal.
    fn suggestions(&self, goals: &[&str]) -> Vec<String> {
        let source: String =
            goals.iter().map(|goal| format!("example {goal} := by dehn?\n")).collect();
        let report =
            self.compile(&format!("{OPENING}{source}"), Some(binary("dehn"))).exits(0).stdout;
        let call = |text: &str| {
            text[..=text.rfind('"').unwrap()].split_whitespace().collect::<Vec<_>>().join(" ")
        };
        report.split("[apply]").skip(1).map(call).collect()
    }
}

#[test]
#[ignore = "needs Lean"]
fn the_tactic_proves_the_rows_of_hughes() {
    Tactic::new().proves("Hughes.lean");
}

#[test]
#[ignore = "needs Lean"]
fn the_tactic_proves_large_equalities_from_the_standard_axioms() {
    let tactic = Tactic::new();
    tactic.proves("Doubling.lean");
    tactic.proves("Fibonacci.lean");
}

#[test]
#[ignore = "needs Lean"]
fn the_tactic_reads_each_notation_of_any_library() {
    let tactic = Tactic::new();
    tactic.proves("Notation.lean");
    tactic.proves("Library.lean");
}

#[test]
#[ignore = "needs Lean"]
fn the_tactic_proves_identities_for_all_n() {
    Tactic::new().proves("Exponents.lean");
}

#[test]
#[ignore = "needs Lean"]
fn the_examples_of_the_manual_compile() {
    let tactic = Tactic::new();
    for page in ["README.md", "docs/lean.md"] {
        let source = blocks(&root().join(page), "lean").concat();
        assert!(source.contains("by dehn"), "{page}");
        tactic.compile(&source, Some(binary("dehn"))).exits(0);
    }
}

#[test]
#[ignore = "needs Lean"]
fn stored_certificates_replay_with_no_solver() {
    let source = std::fs::read_to_string(built_package().join("test/Stored.lean")).unwrap();
    assert_eq!(Tactic::new().compile(&source, None).exits(0).stdout, "");
}

#[test]
#[ignore = "needs Lean"]
fn a_suggestion_replays_with_no_solver() {
    let tactic = Tactic::new();
    let goals = [
        TRIVIAL,
        "(h : Commute a b) (n : ℕ) : (a * b) ^ n = a ^ n * b ^ n",
        "{M : Type*} [Monoid M] (x : M) (h : x ^ 2 = x) : x ^ 1000000000000 = x",
        "(h : a * b * a⁻¹ = b ^ 2) : a ^ 300 * b / a ^ 300 = b ^ 2 ^ 300",
    ];
    let calls = tactic.suggestions(&goals);
    assert!(calls[0].starts_with("dehn [h, k] using \"dehn1:"), "{calls:?}");
    assert!(calls[3].starts_with("dehn [h] from \"Proof-"), "{calls:?}");
    let proofs =
        goals.iter().zip(&calls).map(|(goal, call)| format!("example {goal} := by {call}\n"));
    let source = OPENING.to_string() + &proofs.collect::<String>();
    assert_eq!(tactic.compile(&source, None).exits(0).stdout, "");
    let missing = ["could not run the solver `dehn`", "DEHN"];
    tactic.fails(&[(&format!("example {TRIVIAL} := by dehn"), &missing)], None);
}

#[test]
#[ignore = "needs Lean"]
fn a_certificate_proves_only_its_own_goal_and_only_if_it_is_whole() {
    let tactic = Tactic::new();
    let call = &tactic.suggestions(&[TRIVIAL])[0];
    let text = call.split('"').nth(1).unwrap();
    let using = |goal: &str, text: &str| format!("example {goal} := by dehn using \"{text}\"");
    // It ends in the number of the fact that is the goal.
    let (most, last) = text.split_at(text.len() - 1);
    let miscited = format!("{most}{}", if last == "0" { 1 } else { 0 });
    let other = ["does not prove this goal from these hypotheses"];
    tactic.fails(
        &[
            (&using(TRIVIAL, &miscited), &["the kernel rejects the certificate"]),
            (&using(TRIVIAL, most), &["damaged at character", "ends too soon"]),
            (&using(TRIVIAL, &format!("{text}0")), &["more after its end"]),
            (&using(TRIVIAL, &format!("{most}?")), &["this is no digit"]),
            (&using(TRIVIAL, "dehn1:9"), &["this is no argument"]),
            (&using(TRIVIAL, "dehn1:0zzzzzzzzzzzzzzzzzzzz1"), &["ends too soon"]),
            (&using(TRIVIAL, &format!("1;{text}")), &["numeral/unit"]),
            (&using(TRIVIAL, &text.replace("dehn1", "dehn2")), &["of a later version"]),
            (&using(&TRIVIAL.replace(": a = 1", ": b = 1"), text), &other),
            (&using(&TRIVIAL.replace("a ^ 2", "a ^ 3"), text), &other),
            (&using("(h : a * b * a⁻¹ = b ^ 2) : a = 1", text), &other),
            (&format!("example {TRIVIAL} := by dehn from \"lost\""), &["could not read", "lost"]),
        ],
        None,
    );
}

#[test]
#[ignore = "needs Lean"]
fn a_goal_that_is_not_proved_is_told_why() {
    let higman = "(_ : b⁻¹ * a * b = a ^ 2) (_ : c⁻¹ * b * c = b ^ 2) (_ : d⁻¹ * c * d = c ^ 2) \
                  (_ : a⁻¹ * d * a = d ^ 2) : a = 1";
    Tactic::new().fails(
        &[
            (
                "example (f : ℕ → G) (h : f 0 ^ 2 = 1) : Commute (f 0) a := by dehn",
                &["does not follow", "differ", "about the atoms", "x_1, a, where\n  x_1 := f 0"],
            ),
            ("example (h : a = b) : a = b := by dehn []", &["does not follow"]),
            (
                "example {M} [Monoid M] (x y : M) (h : x * y = 1) : y * x = 1 := by dehn",
                &["In the monoid"],
            ),
            (
                "example (n : ℕ) : a ^ n = a := by dehn",
                &["counterexample for n = 0", "a^0 = a? No"],
            ),
            ("example (m n : ℕ) : a ^ m = a ^ n := by dehn", &["found no proof", "it fails for"]),
            ("example (n : ℕ) : a ^ (n - 1) * a = a ^ n := by dehn", &["n_1 := n - 1"]),
            (
                "example (f : G → G → G) : @HMul.hMul G G G ⟨f⟩ a 1 = a := by dehn",
                &["does not follow"],
            ),
            (
                &format!("set_option dehn.timeout 1 in example {higman} := by dehn"),
                &["timed out after 1 s"],
            ),
            (
                "set_option dehn.solver \"nowhere\" in example : a = a := by dehn",
                &["solver `nowhere`"],
            ),
            ("example (h : ∀ x : G, x = 1) : a = 1 := by dehn [h]", &["list its instances"]),
            ("example : a ≠ 1 := by dehn", &["the goal is not an equation"]),
            ("example (s : String) : s = s := by dehn", &["found no group or monoid"]),
        ],
        Some(binary("dehn")),
    );
}

#[cfg(unix)]
#[test]
#[ignore = "needs Lean"]
fn cancelling_stops_the_solver() {
    use std::os::unix::fs::PermissionsExt;
    let scratch = Scratch::new();
    scratch.write(
        "solver",
        "#!/bin/sh\necho $$ > \"$0.new\"\nmv \"$0.new\" \"$0.pid\"\nexec sleep 600\n",
    );
    std::fs::set_permissions(scratch.path("solver"), PermissionsExt::from_mode(0o755)).unwrap();
    let source = std::fs::read_to_string(built_package().join("test/Cancelled.lean")).unwrap();
    let report = Tactic::new().compile(&source, Some(scratch.path("solver"))).exits(1).stdout;
    assert!(report.contains("dehn: cancelled, and the solver was stopped"), "{report}");
    scratch.shell("kill -0 $(cat solver.pid)").exits(1);
}

#[test]
fn the_mode_for_the_kernel_finds_a_far_shorter_proof() {
    let scratch = Scratch::new();
    let length = |problem: &str, mode: &[&str]| {
        let solve = ["solve", "-e", problem, "--threads=1", "-o", "proof.dcert"];
        scratch.dehn(&[&solve, mode].concat()).exits(0);
        let text = scratch.dehn(&["explain", "proof.dcert", "--format=kernel"]).exits(0).stdout;
        assert!(text.starts_with("dehn1:"), "{text}");
        text.len()
    };
    for problem in [FIBONACCI, "group <a, b | abab>\n(ba)^2000 = 1"] {
        assert!(5 * length(problem, &["--for-kernel"]) < length(problem, &[]), "{problem}");
    }
}

#[test]
fn the_kernel_format_refuses_what_the_tactic_cannot_replay() {
    let scratch = Scratch::new();
    let refusal = |problem: &str| {
        scratch.dehn(&["solve", "-e", problem, "-o", "proof.dcert"]).exits(0);
        scratch.dehn(&["explain", "proof.dcert", "--format=kernel"]).exits(2).stderr
    };
    assert!(refusal("<a, b>\na = b\na in <a>").contains("is for an equality that holds"));
    let long = "ab".repeat(2501);
    assert!(refusal(&format!("<a, b>\n{long} = {long}")).contains("words of 5000 syllables"));
}

#[test]
fn an_unknown_has_its_cause_in_json() {
    let scratch = Scratch::new();
    let lines = scratch.dehn(&["solve", "-e", "<a>\na^n = a\na^n = a^n", "--json"]).exits(3).json();
    assert_eq!((&lines[0]["cause"], lines[1].get("cause")), (&"symbolic".into(), None));
}
