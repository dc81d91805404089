//! Each verb says what was added, and from which premise.

use super::{BS, COMMUTING};
use crate::support::Scratch;
use serde_json::json;

/// With the problem in `p.dehn`, and its certificate in `p.dcert`.
fn solved(structure: &str, question: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("p.dehn", format!("{structure}\n{question}"));
    scratch.dehn(&["solve", "p.dehn", "-o", "p.dcert"]).exits(0);
    scratch
}

#[test]
fn json_has_the_laws_and_the_atoms_of_its_statement() {
    let scratch = solved(COMMUTING, "b^m*a^n*b = b^(m+1)*a^n");
    scratch.write("in/p.dehn", scratch.read("p.dehn"));
    scratch.dehn(&["batch", "in", "-o", "out"]).exits(0);
    let mut lines = scratch.shell("cat out/*.jsonl").json();
    for verb in [
        &["solve", "p.dehn"][..],
        &["check", "p.dcert"],
        &["check", "p.dcert", "--against", "p.dehn"],
        &["audit", "answer", "p.dehn", "yes"],
        &["audit", "folder", "."],
    ] {
        lines.extend(scratch.dehn(&[verb, &["--json"]].concat()).exits(0).json());
    }
    assert!(lines.len() >= 6);
    for line in lines {
        let premises = json!([{"equation": "b*a = a*b"}]);
        let law = json!({"relation": "b*a^n = a^n*b", "law": "conjugation", "premises": premises});
        assert_eq!(line["laws"], json!([law]), "{line}");
        assert_eq!(line["atoms"], json!(["c = a^n", "d = b^m"]), "{line}");
        assert!(line["statement"].as_str().unwrap().contains("a*b = b*a, b*c = c*b"), "{line}");
    }
}

#[test]
fn plain_output_has_each_law_with_its_premises() {
    let scratch = solved(BS, "a^n*b^m*a^-n = b^(m*2^n)");
    for verb in [
        &["solve", "p.dehn"][..],
        &["check", "p.dcert"],
        &["audit", "answer", "p.dehn", "yes"],
        &["audit", "folder", "."],
        &["explain", "p.dcert"],
        &["explain", "p.dcert", "--format", "latex"],
    ] {
        let output = scratch.dehn(verb).exits(0).stdout;
        for words in ["by induction on", "from the base", "and the step", "by the conjugation law"]
        {
            assert!(output.contains(words), "{output}");
        }
    }
}

#[test]
fn a_check_without_a_problem_still_confirms_the_laws() {
    let scratch = solved(COMMUTING, "a^n*b = b*a^n");
    let mut certificate = dehn_format::decode(&scratch.read("p.dcert")).unwrap();
    let (_, law) = certificate.annotations.last_mut().unwrap();
    *law = law.replace("\nb\n", "\nb^2\n");
    scratch.write("p.dcert", dehn_format::encode(&certificate));
    scratch.dehn_check(&["p.dcert"]).exits(0);
    let run = scratch.dehn(&["check", "p.dcert"]).exits(1);
    assert!(run.stderr.contains("its laws are not confirmed: law 1"), "{run:?}");
    assert_eq!(
        scratch.dehn(&["audit", "folder", ".", "--json"]).exits(1).json()[0]["verdict"],
        "mismatch"
    );
}
