//! `dehn-verify`, the checker in `bindings/lean` that is proved sound. `fuzz/run` compares its
//! verdicts with those of `dehn-check` on far more files.

use super::lean::built_package;
use crate::support::{Run, Scratch, root};
use dehn_format::{Argument, Conclusion, Derivation, Node, Structure, decode, encode};

fn verify(scratch: &Scratch, arguments: &[&str]) -> Run {
    let program = built_package().join(".lake/build/bin/dehn-verify");
    Run::of(scratch.command(program).args(arguments))
}

fn released(name: &str) -> String {
    crate::released::path(&format!("{name}.dcert"))
}

/// It prints just what `dehn-check` does, or else names the kind that stops it and nothing more.
#[track_caller]
fn agrees(scratch: &Scratch, file: &str, uncovered: Option<&str>) {
    for arguments in [&[file][..], &["--json", file]] {
        let (ours, theirs) = (verify(scratch, arguments), scratch.dehn_check(arguments).exits(0));
        match uncovered {
            None => assert_eq!(
                (ours.status, ours.stdout, ours.stderr),
                (0, theirs.stdout, theirs.stderr)
            ),
            Some(kind) => {
                let ours = ours.exits(4);
                assert!(ours.stderr.contains(&format!(": {kind} is not covered")), "{ours:?}");
                assert_eq!(ours.stdout, "");
            }
        }
    }
}

/// Solves into `proof.dcert`, and gives the answers and the kind of which the solver warns.
fn solve(scratch: &Scratch, problem: &str, flags: &[&str]) -> (Vec<String>, Option<String>) {
    let fixed = ["solve", "-e", problem, "-o", "proof.dcert", "--json", "--threads=1"];
    let run = scratch.dehn(&[&fixed, flags].concat()).exits(0);
    let warning = run.stderr.split_once("dehn-verify does not cover ");
    let kind = warning.and_then(|(_, rest)| Some(rest.split_once(',')?.0.to_string()));
    (run.answers(), kind)
}

#[test]
#[ignore = "needs Lean"]
fn the_released_certificates_are_verified_or_their_kind_is_named() {
    for (name, _) in crate::released::answers() {
        let uncovered = match name.split_once('-').unwrap() {
            ("trace", _) => Some("Trace"),
            ("completion", _) => Some("Completion"),
            ("unsolvable", "root") => Some("the obstruction Root"),
            ("unsolvable", "gluing" | "twisted") => Some("the obstruction Gluing"),
            _ => None,
        };
        agrees(&Scratch::new(), &released(&name), uncovered);
    }
}

#[test]
#[ignore = "needs Lean"]
fn the_solver_knows_what_is_covered() {
    let seeds = std::fs::read_to_string(root().join("fuzz/seeds.txt")).unwrap();
    let scratch = Scratch::new();
    let mut counts = [0, 0];
    for line in seeds.lines() {
        let [_, "solve", flags, problem] = line.split('\t').collect::<Vec<_>>()[..] else {
            continue;
        };
        let mut options = dehn::Options::default();
        let method = flags.strip_prefix("--method ").unwrap();
        options.method = clap::ValueEnum::from_str(method, false).unwrap();
        options.threads = 1;
        let outcome = dehn::solve(&dehn::parse(problem.replace("\\n", "\n")).unwrap(), &options);
        scratch.write("proof.dcert", outcome.certificate.as_ref().unwrap());
        agrees(&scratch, "proof.dcert", outcome.uncovered_kind());
        counts[usize::from(outcome.uncovered_kind().is_some())] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 20), "{counts:?}");
}

/// Without the flag, the first proof of each is of a kind that is not covered.
const PREFERRED: [&str; 3] = [
    "group <a, b | >\nexists X: X^2 = a^2*b^2\nexists X: X^2 = a^2",
    "group <a, b | a*b^2*a^-1 = b^3>\n[a^6, b^6] = 1",
    "theory < | x = ((y*y)*x)*(x*z)>\nx*(y*z) = w*(y*u)",
];

#[test]
#[ignore = "needs Lean"]
fn the_flag_finds_a_proof_that_is_covered() {
    let scratch = Scratch::new();
    for problem in PREFERRED {
        let (answers, _) = solve(&scratch, problem, &[]);
        verify(&scratch, &["proof.dcert"]).exits(4);
        assert_eq!(solve(&scratch, problem, &["--for-verify"]), (answers, None));
        agrees(&scratch, "proof.dcert", None);
    }
}

#[test]
fn the_flag_keeps_an_answer_that_has_no_covered_proof() {
    for (problem, method, answer, kind) in [
        ("<a, b | a*b^2*a^-1 = b^3>\n[a*b*a^-1, b] = 1", "magnus", "no", "Trace"),
        ("<a, b | a^4, b^6>\nabelian invariants", "auto", "2 12", "the question AbelianInvariants"),
    ] {
        let solved = solve(&Scratch::new(), problem, &["--for-verify", "--method", method]);
        assert_eq!(solved, (vec![answer.to_string()], Some(kind.to_string())));
    }
}

#[test]
#[ignore = "needs Lean"]
fn names_that_look_alike_get_the_same_warning() {
    let scratch = Scratch::new();
    solve(&scratch, "group <A, Α | A^2>\nA = Α", &[]);
    assert!(verify(&scratch, &["proof.dcert"]).stderr.contains("look alike"));
    agrees(&scratch, "proof.dcert", None);
}

#[test]
#[ignore = "needs Lean"]
fn each_way_to_fail_has_its_status() {
    let scratch = Scratch::new();
    let (good, trace) = (released("facts-roots"), released("trace-map"));
    let bytes = std::fs::read(&good).unwrap();
    scratch.write("cut", &bytes[..bytes.len() - 1]);
    scratch.write("later", b"DEHN\x03");
    for (arguments, status, message) in [
        (&["cut"][..], 1, "cut: rejected: file: it is cut short or malformed (condition D3)"),
        (&["later"], 2, "newer release"),
        (&["missing"], 2, "missing: cannot be read"),
        (&["."], 2, "cannot be read"),
        (&[], 2, "no certificate"),
        (&["--max-memory", "lots", &good], 2, "needs a number"),
        (&["--max-file-size", "10", &good], 3, "--max-file-size"),
        (&["--max-nesting", "1", &good], 3, "--max-nesting"),
        (&[&trace, "--max-file-size", "1K", "missing", "cut"], 1, "Trace is not covered"),
        (&[&trace, "missing"], 2, "Trace is not covered"),
    ] {
        let run = verify(&scratch, arguments).exits(status);
        assert!(run.stderr.contains(message) && run.stdout.is_empty(), "{run:?}");
    }
    // A file that fails does not hide the verdict on another.
    assert_eq!(verify(&scratch, &["--json", &trace, &good]).exits(4).answers(), ["yes"]);
    let version = verify(&scratch, &["--version"]).exits(0).stdout;
    assert_eq!(version, format!("dehn-verify {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
#[ignore = "needs Lean"]
fn a_few_bytes_that_denote_too_much_meet_a_limit() {
    let scratch = Scratch::new();
    solve(&scratch, "group <a, b | (a*b)^2>\n(b*a)^(10^30) = 1", &[]);
    let mut certificate = decode(&scratch.read("proof.dcert")).unwrap();
    // Without its roots the power is written out.
    let empty = Derivation { roots: vec![], steps: vec![] };
    certificate.proofs[0].argument = Argument::Facts(empty, vec![Conclusion::Equal(0)]);
    scratch.write("power", encode(&certificate));
    assert!(verify(&scratch, &["power"]).exits(3).stderr.contains("--max-memory"));
    let run = verify(&scratch, &["--max-integer-size", "64", "proof.dcert"]).exits(3);
    assert!(run.stderr.contains("--max-integer-size"));

    // Two elements, and an axiom with 2^60 assignments.
    solve(&scratch, "theory < | x*y = x>\nx = y", &["--method", "sat"]);
    let mut certificate = decode(&scratch.read("proof.dcert")).unwrap();
    let Structure::Theory(symbols, axioms) = &mut certificate.structure else {
        panic!("it is a theory");
    };
    let f = symbols.iter().position(|(_, arity)| *arity == 2).unwrap() as u32;
    let heads = std::iter::repeat_n(Node::Symbol(f), 59);
    axioms[0] = (heads.chain((0..60).map(Node::Variable)).collect(), vec![Node::Variable(0)]);
    scratch.write("model", encode(&certificate));
    let run = verify(&scratch, &["--max-seconds", "1", "model", "proof.dcert"]).exits(3);
    assert!(
        run.stderr.contains("model: over the limit on time") && run.stdout.is_empty(),
        "{run:?}"
    );
    assert!(run.stderr.contains("proof.dcert: left unchecked"));
}

#[test]
#[ignore = "needs Lean"]
fn the_soundness_theorem_gives_ordinary_theorems() {
    let mut lake = std::process::Command::new("lake");
    let report =
        Run::of(lake.current_dir(built_package()).args(["env", "lean", "test/Meaning.lean"]))
            .exits(0)
            .stdout;
    let expected = ["yes", "no", "order_at_most", "order_at_least"]
        .map(|name| format!("'{name}' depends on axioms: [propext, Classical.choice, Quot.sound]"));
    assert_eq!(Vec::from_iter(report.lines()), expected);
}
