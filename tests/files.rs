//! No output replaces an input, and one that cannot be written is found before the search.

use crate::support::{INFINITE_ORDER, Scratch};

/// Runs the line, which must be refused for this cause and leave the file as it was.
#[track_caller]
fn spares(scratch: &Scratch, file: &str, line: &str, cause: &str) {
    let before = scratch.read(file);
    let run = scratch.shell(line).exits(2);
    assert!(run.stderr.contains(cause), "{line}: {}", run.stderr);
    assert_eq!(scratch.read(file), before, "{line}");
}

#[test]
fn an_input_is_spared_under_any_name() {
    let scratch = Scratch::new();
    // With its notes, this can be read only if there is another question.
    scratch.write("p", "<a | a^2>\nmy notes");
    scratch.shell("mkdir d; ln -s p soft; ln p hard; ln -s . here").exits(0);
    for verb in ["solve p", "complete p", "reduce p --word a", "audit answer p 2", "solve - <p"] {
        for name in ["p", "d/../p", "$PWD/p", "soft", "hard", "here/p"] {
            spares(&scratch, "p", &format!("dehn {verb} --ask order -o {name}"), "is the input");
        }
    }
}

#[test]
fn a_claim_is_spared() {
    let scratch = Scratch::new();
    scratch.write("p", "<a | a^2>\na^2 = 1");
    for (kind, claim) in [("chain", "a^3 = a"), ("conjugates", "r1"), ("permutations", "(1,2)")] {
        scratch.write("claim", claim);
        spares(&scratch, "claim", &format!("dehn audit {kind} p claim -o claim"), "is the input");
    }
    scratch.write("yes", "an answer names no file");
    scratch.dehn(&["audit", "answer", "p", "yes", "-o", "yes"]).exits(0);
}

#[test]
fn an_included_file_and_a_folder_are_spared() {
    let scratch = Scratch::new();
    // Alone this is no problem file, since only a part of it is unit equality.
    scratch.write("d/a.ax", "cnf(one, axiom, a = b). cnf(two, axiom, p(a)).");
    scratch.write("d/c.p", "include('a.ax', [one]). cnf(g, conjecture, b = a).");
    scratch.dehn(&["solve", "d/c.p", "-o", "d/c.dcert"]).exits(0);
    for verb in ["solve d/c.p -o", "solve d/c.p --ask a=b -o", "audit folder d --report"] {
        spares(&scratch, "d/a.ax", &format!("dehn {verb} d/a.ax"), "is the input");
    }
    spares(&scratch, "d/c.dcert", "dehn audit folder d --report d/c.dcert", "is the input");
    scratch.write("d/c.dehn", "<a | a typo");
    spares(&scratch, "d/c.dehn", "dehn audit folder d --report d/c.dehn", "is the input");
    scratch.dehn(&["shrink", "d/c.dcert", "-o", "d/c.dcert"]).exits(0);
}

#[test]
fn a_batch_replaces_only_what_a_batch_wrote() {
    let (scratch, problem) = (Scratch::new(), "<a | a^2>; order");
    scratch.write("out/results.jsonl", format!(r#"{{"id":"x","problem":"{problem}"}}"#));
    spares(&scratch, "out/results.jsonl", "dehn batch out/results.jsonl -o out", "is the input");

    scratch.write("out/results.jsonl", problem);
    scratch.write("in", r#"{"file": "out/results.jsonl"}"#);
    spares(&scratch, "out/results.jsonl", "dehn batch in -o out", "not a result");

    scratch.write("new/results.lock", problem);
    scratch.write("in", r#"{"file": "new/results.lock"}"#);
    scratch.dehn(&["batch", "in", "-o", "new"]).exits(0);
    assert_eq!(scratch.read("new/results.lock"), problem.as_bytes());

    // A certificate without its line is written again, but not through a link to a problem.
    scratch.shell("rm new/results.jsonl; dehn batch in -o new").exits(0);
    scratch.shell("rm new/results.jsonl; ln -sf results.lock new/*.dcert").exits(0);
    spares(&scratch, "new/results.lock", "dehn batch in -o new", "not a certificate");
}

#[test]
fn a_path_that_cannot_be_written_is_found_before_the_search() {
    let scratch = Scratch::new();
    scratch.write("d/hard", INFINITE_ORDER);
    scratch.dehn(&["solve", "-e", "<a | a>; order", "-o", "d/c.dcert"]).exits(0);
    for verb in [
        "solve d/hard --timeout 1 -o",
        "complete d/hard --timeout 1 -o",
        "reduce d/hard --word a --timeout 1 -o",
        "audit answer d/hard 1 --timeout 1 -o",
        "commutators [a,b] -o",
        "simplify d/hard -o",
        "subgroups d/hard --index 2 -o",
        "describe d/hard --timeout 1 -o",
        "shrink d/c.dcert -o",
        "audit folder d --report",
    ] {
        for path in ["no/such", "d", "new/", "d/hard/c", &"n".repeat(300)] {
            let run = scratch.shell(&format!("dehn {verb} {path}")).exits(2);
            assert!(run.stderr.contains("cannot write") && run.stdout.is_empty(), "{run:?}");
        }
    }
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 1);
}
