//! Problem files: encodings, other programs' formats, includes and limits.

use crate::support::{Run, Scratch, binary, root};

const QUATERNIONS: &str = "# é\n⟨i, j | i⁴,\n  i² = j², j⁻¹ij = i⁻¹⟩\n\nij = ji\nj⁴ = 1\n";

fn example(name: &str) -> String {
    root().join("examples/formats").join(name).display().to_string()
}

fn certificate(problem: impl AsRef<[u8]>) -> Vec<u8> {
    let scratch = Scratch::new();
    scratch.write("p.dehn", problem);
    let run = scratch.dehn(&["solve", "p.dehn", "--json", "--threads", "1", "-o", "p.dcert"]);
    assert_eq!(run.exits(0).answers(), ["no", "yes"]);
    scratch.read("p.dcert")
}

#[test]
fn encodings_and_line_ends_give_the_same_certificate() {
    let marked = format!("\u{feff}{}", QUATERNIONS.replace('\n', "\r\n"));
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let variants: [Vec<u8>; 8] = [
        marked.clone().into(),
        QUATERNIONS.replace('\n', "\r").trim_end().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(QUATERNIONS, u16::to_le_bytes),
        utf16(QUATERNIONS, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        [b"# Latin-1: \xe9\x85\xff\n", QUATERNIONS.as_bytes()].concat(),
    ];
    let clean = certificate(QUATERNIONS);
    for (number, variant) in variants.iter().enumerate() {
        assert_eq!(certificate(variant), clean, "variant {number}");
    }
}

#[test]
fn other_programs_files_are_solved_and_checked_against() {
    let scratch = Scratch::new();
    for (file, question, answer) in [
        ("s4.rws", "order", "24"),
        ("quaternions.g", "order", "8"),
        ("icosahedral.magma", "order", "60"),
        ("dihedral.sage", "order", "14"),
        ("tetrahedral.sympy", "order", "12"),
        ("octahedral.oscar", "order", "24"),
        ("klein.ace", "order", "168"),
        ("trefoil.snappy", "aab = baa", "yes"),
    ] {
        let file = example(file);
        let run = scratch.dehn(&["solve", &file, "--ask", question, "--json", "-o", "c.dcert"]);
        assert_eq!(run.exits(0).answers(), [answer], "{file}");
        scratch.dehn(&["check", "c.dcert", "--against", &file, "--ask", question]).exits(0);
    }
}

#[test]
fn a_problem_comes_from_standard_input_or_in_the_thesis_notation() {
    let scratch = Scratch::new();
    let piped = scratch.shell("echo '<a | a^3> a = 1' | dehn solve - --ask 'a^6 = 1' --json");
    assert_eq!(piped.exits(0).answers(), ["yes"]);
    let thesis = scratch.dehn(&["solve", "--thesis", "-e", "aXb*", "--json"]).exits(0);
    assert_eq!(thesis.json()[0]["solution"]["X"], "a^-1*b");
}

#[test]
fn a_symbolic_problem_gets_only_yes_or_unknown() {
    let (scratch, file) = (Scratch::new(), example("induction.dehn"));
    let proved = scratch.dehn(&["solve", &file]).exits(0);
    assert!(proved.stdout.contains("d = b^(2^n)"), "{}", proved.stdout);
    let open = scratch.dehn(&["solve", "-e", "<a | a^2>", "--ask", "a^(n^2+1) = 1", "--json"]);
    assert_eq!(open.exits(3).answers(), ["unknown"]);
}

#[test]
fn includes_are_found_selected_and_kept_from_cycling() {
    let scratch = Scratch::new();
    let solve = |text: &str| {
        scratch.write("problems/p.p", format!("{text} cnf(goal, negated_conjecture, a != c)."));
        let mut command = scratch.command(binary("dehn"));
        Run::of(command.args(["solve", "problems/p.p", "--json"]).env("TPTP", scratch.path("lib")))
    };
    scratch.write("lib/Axioms/a.ax", "cnf(ab, axiom, a = b). cnf(other, axiom, p | q).");
    scratch.write("problems/b.ax", "include('Axioms/a.ax', [ab]). cnf(bc, axiom, b = c).");
    scratch.write("problems/loop.ax", "include('../problems/p.p').");
    assert_eq!(solve("include('b.ax').").exits(0).answers(), ["yes"]);
    assert_eq!(solve("include('b.ax', [bc]).").exits(0).answers(), ["no"]);
    for (text, cause) in [
        ("include('Axioms/a.ax').", "a.ax:1:42: a predicate"),
        ("include('b.ax', [cd]).", "has no formula `cd`"),
        ("include('loop.ax').", "include cycle"),
        ("include('none.ax').", "cannot find"),
    ] {
        let message = solve(text).exits(2).stderr;
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn each_limit_names_the_flag_that_raises_it() {
    let scratch = Scratch::new();
    scratch.write("p.dehn", "<a>\n((a^1000)) = a^(10^3)");
    for (flag, too_low, enough) in [
        ("--max-input", "24", "25"),
        ("--max-nesting", "1", "2"),
        ("--max-exponent-digits", "3", "4"),
    ] {
        assert!(scratch.dehn(&["solve", "p.dehn", flag, too_low]).exits(2).stderr.contains(flag));
        scratch.dehn(&["solve", "p.dehn", flag, enough]).exits(0);
    }
}

#[test]
fn a_file_that_is_no_problem_is_named() {
    let scratch = Scratch::new();
    scratch.write("c.dcert", certificate(QUATERNIONS));
    scratch.write("noise", b"\x1b]0;\x07\x00\x9b\xff");
    for (file, cause) in [
        ("none", "cannot read none"),
        (".", "cannot read ."),
        ("c.dcert", "is a certificate"),
        ("noise", "noise:1:1"),
    ] {
        let message = scratch.dehn(&["solve", file]).exits(2).stderr;
        assert!(message.contains(cause), "{message}");
        assert!(message.chars().all(|c| c == '\n' || !c.is_control()));
    }
}
