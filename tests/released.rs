//! Certificates and problem files from each released format version must open for ever.

use crate::support::{Scratch, root};
use dehn_format::{Argument, decode, v2};
use serde_json::Value;
use std::collections::{BTreeSet, HashSet};

pub fn path(file: &str) -> String {
    root().join("tests/released/1").join(file).display().to_string()
}

/// The name of each certificate, and its answer.
pub fn answers() -> Vec<(String, String)> {
    answers_in(&path("answers.txt"))
}

fn answers_in(file: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(file).unwrap();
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

fn path_2(file: &str) -> String {
    root().join("tests/released/2").join(file).display().to_string()
}

#[test]
fn every_certificate_of_version_2_proves_what_it_did() {
    let scratch = Scratch::new();
    for (name, answers) in answers_in(&path_2("answers.txt")) {
        let [certificate, problem] = ["dcert", "dehn"].map(|end| path_2(&format!("{name}.{end}")));
        let alone = scratch.dehn_check(&["--json", &certificate]).exits(0);
        assert_eq!(alone.answers().join(", "), answers, "{name}");
        let compared = scratch.dehn(&["check", &certificate, "--against", &problem, "--json"]);
        assert_eq!(compared.exits(0).json()[0]["compared"], "problem", "{name}");
    }
}

/// Such as `Inference::Leaf`.
fn kind<T: std::fmt::Debug>(value: &T) -> String {
    let of_type = std::any::type_name::<T>().rsplit("::").next().unwrap();
    let text = format!("{value:?}");
    format!("{of_type}::{}", text.split([' ', '(']).next().unwrap())
}

fn kinds_in(certificate: &v2::Certificate) -> Vec<String> {
    let mut kinds = vec![kind(&certificate.structure)];
    kinds.extend(certificate.questions.iter().map(kind));
    for proof in &certificate.proofs {
        kinds.push(kind(&proof.argument));
        let v2::Argument::Network(network) = &proof.argument else { continue };
        kinds.extend(network.representations.iter().map(|(_, it)| kind(it)));
        for inference in &network.inferences {
            kinds.push(kind(inference));
            if let v2::Inference::Diagonal { operations, .. } = inference {
                kinds.extend(operations.iter().map(kind));
            }
        }
        for finding in &network.findings {
            kinds.push(kind(finding));
            if let v2::Finding::Distinct { invariant, .. } = finding {
                kinds.push(kind(invariant));
            }
        }
    }
    kinds
}

/// The alternatives that the specification gives a type.
fn specified(of_type: &str) -> Vec<String> {
    let grammar = crate::docs::blocks(&root().join("docs/format.md"), "text").concat();
    let starts = |line: &str| line.split_whitespace().take(2).eq([of_type, "="]);
    let mut lines = grammar.lines().skip_while(|line| !starts(line));
    let (_, first) = lines.next().expect(of_type).split_once('=').unwrap();
    let rule = first.to_string() + &String::from_iter(lines.take_while(|it| it.starts_with(' ')));
    let name = |alternative: &str| {
        let mut words = alternative.split(|c: char| !c.is_ascii_alphabetic());
        format!("{of_type}::{}", words.find(|word| !word.is_empty()).unwrap())
    };
    rule.split('|').map(name).collect()
}

#[test]
fn every_kind_in_the_specification_has_a_released_certificate() {
    let old = answers().into_iter().map(|(name, _)| path(&format!("{name}.dcert")));
    let new = answers_in(&path_2("answers.txt"));
    let files = old.chain(new.iter().map(|(name, _)| path_2(&format!("{name}.dcert"))));
    let certificates = files.map(|file| v2::decode(&std::fs::read(file).unwrap()).unwrap());
    let kept: BTreeSet<String> = certificates.flat_map(|it| kinds_in(&it)).collect();
    let types = "Structure Question Argument Representation Inference Operation Finding Invariant";
    assert_eq!(kept, types.split(' ').flat_map(specified).collect());
}

#[test]
fn a_released_batch_is_read_audited_and_resumed_in_both_layouts() {
    let scratch = Scratch::new();
    scratch.shell(&format!("cp -r '{}'/* .", path_2("batch"))).exits(0);
    for (folder, flags, file) in
        [("folder", "", "folder/results.jsonl"), ("packed", "--pack", "packed/results.dpack")]
    {
        let results = |flag: &str| {
            let lines = scratch.shell(&format!("dehn unpack {folder} {flag}")).exits(0).json();
            let shown = |line: &Value| format!("{} {}", line["id"], line["answers"]);
            lines.iter().map(shown).collect::<BTreeSet<_>>()
        };
        let current = [
            r#""conjugate" ["yes"]"#,
            r#""edited" ["5"]"#,
            r#""order" ["12","4"]"#,
            r#""theory" ["no"]"#,
            r#""unknown" ["unknown"]"#,
            r#""unreadable" []"#,
        ];
        assert_eq!(Vec::from_iter(results("")), current);
        assert_eq!(Vec::from_iter(&results("--all") - &results("")), [r#""edited" ["4"]"#]);

        let audit = scratch.dehn(&["audit", "batch", "problems.jsonl", folder, "--json"]);
        let tally = audit.exits(0).json().pop().unwrap();
        assert_eq!([&tally["verified"], &tally["unanswered"]], [4, 2]);
        scratch.dehn(&["audit", "folder", folder]).exits(0);
        let certificate = format!("{folder}.dcert");
        scratch.dehn(&["unpack", folder, "--id", "order", "-o", &certificate]).exits(0);
        assert_eq!(scratch.dehn_check(&["--json", &certificate]).exits(0).answers(), ["12", "4"]);

        // Nothing is solved again. The status is for the unreadable problem.
        let before = scratch.read(file);
        scratch.shell(&format!("dehn batch problems.jsonl -o {folder} {flags}")).exits(2);
        assert!(scratch.read(file) == before, "{file} has changed");
    }
}
