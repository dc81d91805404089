//! What a check costs: memory that really stays within its limit, and work that is linear in the
//! number of questions and of proofs.

use crate::quotients::action;
use crate::support::*;
use crate::terms::{follows, term, theory};

/// One proof for this many copies of the certificate's question.
fn with_many_questions(mut certificate: Certificate, count: u32) -> Certificate {
    certificate.questions = vec![certificate.questions[0].clone(); count as usize];
    certificate.proofs[0].questions = (0..count).collect();
    if let Argument::Facts(_, conclusions) = &mut certificate.proofs[0].argument {
        *conclusions = vec![conclusions[0].clone(); count as usize];
    }
    certificate
}

/// A proof for each of this many copies of the certificate's question.
fn with_many_proofs(mut certificate: Certificate, count: u32) -> Certificate {
    let argument = certificate.proofs[0].argument.clone();
    certificate.questions = vec![certificate.questions[0].clone(); count as usize];
    certificate.proofs =
        (0..count).map(|n| Proof { questions: vec![n], argument: argument.clone() }).collect();
    certificate
}

fn named(names: Vec<String>) -> Structure {
    Structure::Group(Presentation { generators: names, relations: vec![] })
}

fn system(symbols: u32, rules: Vec<(Vec<u32>, Vec<u32>)>) -> System {
    System { order: StringOrder::Shortlex, ranks: (0..symbols).collect(), rules, facts: None }
}

#[test]
fn many_proofs_and_questions_share_their_set_up() {
    // To repeat any of these 200 times would pass the modest limit on work.
    let relations = certificate(&group(2, "(ab)^30000 a"), &equal("a", "1"), &by_fact(&[], &[], 2));
    assert_eq!(judge(&with_many_proofs(relations, 200)), ["yes 1"; 200].join(", "));

    let mut shifting = action(0, &[&[(0, 1)], &[(0, 1)]]);
    shifting.witness = word(&"ab".repeat(30_000));
    let witness = certificate(&group(2, ""), &Question::Order, &Argument::Action(shifting));
    let long_rule =
        Argument::Rewriting(system(2, vec![([vec![0; 10_000], vec![1]].concat(), vec![])]));
    let counting = certificate(&monoid(2, ""), &Question::Order, &long_rule);
    for shared in [witness, counting] {
        assert_eq!(judge(&with_many_questions(shared, 200)), ["infinite"; 200].join(", "));
    }

    let symmetric = Obstruction::Quotient(vec![vec![1, 0, 2, 3, 4, 5], vec![1, 2, 3, 4, 5, 0]]);
    let listing =
        certificate(&group(2, ""), &exists(1, "a", "1"), &Argument::Unsolvable(vec![], symmetric));
    assert_eq!(judge(&with_many_questions(listing, 200)), ["no"; 200].join(", "));
}

#[test]
fn comparing_matrices_is_charged() {
    let zero = vec![int(0); 100 * 100];
    let matrices =
        Argument::Matrices(Matrices { dimension: 100, modulus: int(0), images: vec![zero; 2] });
    let relations = |count| monoid(2, &"a=b ".repeat(count));
    assert_eq!(verdict(&relations(10), &equal("a", "1"), &matrices), "no");
    assert_eq!(verdict(&relations(1000), &equal("a", "1"), &matrices), "work");
}

#[test]
fn a_search_among_many_variables_is_charged_by_its_length() {
    let run = |variables: u32, replacements| {
        let side: Term =
            [Node::Symbol(0)].into_iter().chain((0..variables).map(Node::Variable)).collect();
        let structure =
            Structure::Theory(vec![("f".into(), variables)], vec![(side.clone(), side.clone())]);
        let step = Replacement { position: 0, lemma: 0, reversed: false, values: vec![] };
        let argument =
            Argument::Lemmas(vec![(side.clone(), vec![step; replacements])], vec![(0, 1)]);
        verdict(&structure, &Question::Follows(vec![(side.clone(), side)]), &argument)
    };
    assert_eq!(run(5, 10_000), "yes");
    assert_eq!(run(5000, 10), "work");
}

/// Small certificates that would each take at least 100 MB, by a different route.
#[cfg(target_os = "linux")]
fn swelling() -> Vec<(&'static str, Certificate)> {
    let one = equal("1", "1");
    let long_name = named(vec!["a".repeat(50_000)]);
    let by_steps = |structure: &Structure, steps: &[Step]| {
        certificate(structure, &one, &by_fact(&[], steps, 0))
    };

    let heading = with_many_questions(by_steps(&long_name, &[]), 4000);
    let names = certificate(&long_name, &equal(&"a".repeat(4000), "1"), &by_fact(&[], &[], 0));
    let symbols = vec![("F".repeat(50_000), 1)];
    let tower = [vec![Node::Symbol(0); 4000], term("A")].concat();
    let symbols = certificate(
        &Structure::Theory(symbols, vec![(tower, term("A"))]),
        &follows(""),
        &by_fact(&[], &[], 0),
    );

    let mut rules = system(1, vec![(vec![0; 10], vec![])]);
    rules.facts = Some((Derivation::default(), vec![1]));
    let mut presentation = presentation(1, "a^10");
    presentation.generators[0] = "a".repeat(1000);
    let rules = certificate(
        &Structure::Monoid(presentation),
        &Question::Convergent,
        &Argument::Rewriting(rules),
    );
    let rules = with_many_questions(rules, 12_000);

    let facts = by_steps(&group(2, "(ab)^20000"), &vec![triples(&[("", "1", 1)]); 3000]);
    // Each passing word is longer than the hole that the one before it left.
    let growing = (1..400).flat_map(|n| {
        [
            triples(&[("ab", &(10_000 * n).to_string(), 0)]),
            triples(&[("", &(10_000 * n).to_string(), 1)]),
        ]
    });
    let holes = by_steps(&group(2, "ab"), &growing.collect::<Vec<_>>());
    let power = format!("1{}", "0".repeat(30_000));
    let steps =
        [vec![triples(&[("", &power, 1)])], vec![triples(&[("", "1", 2)]); 10_000]].concat();
    let integers = by_steps(&group(1, "1"), &steps);

    let level = Level {
        letters: 2,
        relator: word("ab"),
        derivation: derivation(&[], &[triples(&[("", "999", 1)])]),
    };
    let levels = Trace {
        levels: vec![level; 25_000],
        splittings: vec![],
        judgements: vec![],
        images: vec![],
        relations: vec![],
        fact: 0,
    };
    let levels = certificate(&group(0, ""), &one, &Argument::Trace(levels));

    let many = named((0..3000).map(|n| format!("g{n}")).collect());
    let wide = Argument::Rewriting(system(6000, vec![(vec![0; 6000], vec![])]));
    let index = certificate(&many, &one, &wide);
    let definitions = Enumeration {
        derivation: Derivation::default(),
        loops: vec![],
        subgroup: word("a^10000"),
        power: 0,
        moves: vec![],
    };
    let table = certificate(&many, &Question::Order, &Argument::Cosets(definitions));

    let swap = [1, 0].into_iter().chain(2..12).collect();
    let cycle = (1..12).chain([0]).collect();
    let symmetric = Argument::Unsolvable(vec![], Obstruction::Quotient(vec![swap, cycle]));
    let elements = certificate(&group(2, ""), &exists(1, "c", "a"), &symmetric);

    let double = Replacement { position: 0, lemma: 0, reversed: false, values: vec![] };
    let doubling = Argument::Lemmas(vec![(term("a"), vec![double; 40])], vec![(0, 1)]);
    let terms = certificate(&theory("A=mAA"), &follows("a=a"), &doubling);

    vec![
        ("heading", heading),
        ("names", names),
        ("symbols", symbols),
        ("rules", rules),
        ("facts", facts),
        ("holes", holes),
        ("integers", integers),
        ("levels", levels),
        ("index", index),
        ("table", table),
        ("elements", elements),
        ("terms", terms),
    ]
}

#[test]
fn decoding_is_charged_beyond_its_allowance() {
    let empty = Proof { questions: vec![], argument: Argument::Solution(vec![]) };
    let proofs = changed(&crate::statements::small(), |c| c.proofs.resize(10_000, empty));
    assert_eq!(judge(&proofs), "P1");
    let limits = changed(&modest(), |limits| limits.memory = 100_000);
    assert_eq!(summary(check(&encode(&proofs), limits)), "memory");
    let ordinary = changed(&crate::statements::small(), |c| {
        c.annotations.resize(10_000, ("key".into(), "value".into()))
    });
    assert_eq!(summary(check(&encode(&ordinary), limits)), "yes 2");
}

#[cfg(target_os = "linux")]
mod program {
    use crate::binary::PROGRAM;
    use crate::support::encode;
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    fn swelling() -> Vec<(&'static str, Vec<u8>)> {
        let direct = super::swelling().into_iter().map(|(name, swells)| (name, encode(&swells)));
        direct
            .chain(crate::networks::costs::swelling())
            .chain([crate::cayley::swelling()])
            .collect()
    }

    #[test]
    fn resident_memory_stays_near_the_limit() {
        const LIMIT_KB: usize = 16 << 10;
        const SLACK_KB: usize = 2 << 10;
        let file = tempfile::NamedTempFile::new().unwrap();
        for (name, bytes) in swelling() {
            std::fs::write(&file, &bytes).unwrap();
            // An error is sure to come, and the last file keeps the program waiting after it.
            let mut child = Command::new(PROGRAM)
                .arg(file.path())
                .args(["/dev/null", "/dev/stdin", "--max-memory", &format!("{LIMIT_KB}K")])
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::piped())
                .spawn()
                .unwrap();
            let mut errors = BufReader::new(child.stderr.take().unwrap()).lines();
            let error = errors.next().unwrap().unwrap();
            let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
            child.wait().unwrap();
            assert!(error.contains("--max-memory raises it"), "{name}: {error}");
            let kilobytes = |field| -> usize {
                let value = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
                value.trim().trim_end_matches(" kB").parse().unwrap()
            };
            // How much of the code is resident depends on the build and on the system.
            let peak = kilobytes("VmHWM:") - kilobytes("RssFile:");
            assert!(peak <= LIMIT_KB + SLACK_KB + 33 * bytes.len() / 1024, "{name}: {peak} kB");
        }
    }

    #[test]
    fn a_system_without_the_memory_gives_no_verdict() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut files = swelling();
        let million_proofs = b"DEHN\x01\0\0\0\x01\x02\xfc\x40\x42\x0f\0";
        files.push((
            "decoding",
            [million_proofs, &b"\0\x06\0".repeat(1_000_000)[..], b"\0"].concat(),
        ));
        for (name, bytes) in files {
            std::fs::write(&file, bytes).unwrap();
            for kilobytes in [30_000, 50_000, 70_000] {
                let script = format!("ulimit -v {kilobytes} && exec \"$0\" \"$1\"");
                let run =
                    Command::new("sh").args(["-c", &script, PROGRAM]).arg(file.path()).output();
                assert_eq!(run.unwrap().status.code(), Some(3), "{name} in {kilobytes} kB");
            }
        }
    }
}
