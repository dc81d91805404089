//! Certificates and problem files from each released format version must open for ever.

use crate::support::{Scratch, root};
use dehn_format::{Argument, decode};
use std::collections::HashSet;

pub fn path(file: &str) -> String {
    root().join("tests/released/1").join(file).display().to_string()
}

/// The name of each certificate, and its answer.
pub fn answers() -> Vec<(String, String)> {
    let text = std::fs::read_to_string(path("answers.txt")).unwrap();
    let pairs = text.lines().map(|line| line.split_once(' ').unwrap());
    pairs.map(|(name, answer)| (name.to_string(), answer.to_string())).collect()
}

pub fn explain(name: &str, format: &str) -> String {
    let certificate = path(&format!("{name}.dcert"));
    Scratch::new().dehn(&["explain", &certificate, "--format", format]).exits(0).stdout
}

#[test]
fn every_certificate_of_version_1_proves_what_it_did() {
    let mut kinds: HashSet<std::mem::Discriminant<Argument>> = HashSet::new();
    for (name, answer) in answers() {
        let [certificate, problem] = ["dcert", "dehn"].map(|end| path(&format!("{name}.{end}")));
        let scratch = Scratch::new();
        assert_eq!(scratch.dehn_check(&["--json", &certificate]).exits(0).answers(), [answer]);
        scratch.dehn(&["check", &certificate, "--against", &problem]).exits(0);
        let proofs = decode(&std::fs::read(certificate).unwrap()).unwrap().proofs;
        kinds.extend(proofs.iter().map(|proof| std::mem::discriminant(&proof.argument)));
    }
    assert_eq!(kinds.len(), 11, "version 1 has eleven kinds of proof");
}

#[test]
fn every_kind_of_proof_is_explained() {
    for (name, answer) in &answers() {
        for text in ["text", "latex"].map(|format| explain(name, format)) {
            assert!(text.contains("Question") && text.to_lowercase().contains(answer), "{text}");
        }
    }
    let derivation = explain("lemmas-follows", "tstp");
    let mut known = HashSet::new();
    for clause in derivation.lines().filter_map(|line| line.strip_prefix("cnf(")) {
        let parents = clause.rsplit_once("], [").map(|(_, all)| all.trim_end_matches("]))."));
        assert!(parents.is_none_or(|all| all.split(", ").all(|name| known.contains(name))));
        known.insert(clause.split(',').next().unwrap());
    }
    assert!(known.contains("contradiction"));
}
