//! The `dehn-check` program.

use crate::statements::small;
use crate::support::*;
use crate::terms::term;
use std::process::{Command, Output};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_dehn-check");

/// A directory with a valid certificate `good` and a false one `bad`.
fn directory() -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    let bad = changed(&small(), |certificate| certificate.questions[0] = equal("a", "1"));
    std::fs::write(directory.path().join("good"), encode(&small())).unwrap();
    std::fs::write(directory.path().join("bad"), encode(&bad)).unwrap();
    directory
}

/// The exit status, standard output and standard error.
fn finish(command: &mut Command, directory: &tempfile::TempDir) -> (i32, String, String) {
    let Output { status, stdout, stderr } = command.current_dir(directory).output().unwrap();
    (status.code().unwrap(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

fn run(arguments: &str) -> (i32, String, String) {
    finish(Command::new(PROGRAM).args(arguments.split_whitespace()), &directory())
}

#[test]
fn it_prints_what_is_proved() {
    let (statement, digest) = ("group <a | a^2>\na^4 = 1", sha256(&encode(&small())));
    let plain = format!(
        "{statement}\nanswer: yes\narea: 2 (an upper bound)\n\nverified: good\nsha256: {digest}\n"
    );
    assert_eq!(run("-- good"), (0, plain, String::new()));
    let json: serde_json::Value = serde_json::from_str(&run("good --json").1).unwrap();
    let expected = serde_json::json!({
        "answer": "yes", "statement": statement, "area": "2", "sha256": digest, "file": "good"
    });
    assert_eq!(json, expected);
}

#[test]
fn one_bad_file_does_not_stop_the_others() {
    let (status, output, errors) = run("--json missing bad good");
    assert_eq!((status, output.lines().count(), errors.lines().count()), (1, 1, 2));
    assert!(
        errors.contains("bad: rejected: proof 0, claim 0: ") && errors.contains("F5"),
        "{errors}"
    );
    assert_eq!(run("good missing").0, 2);
}

/// Runs the program on these bytes.
pub fn run_on(bytes: &[u8], flags: &[&str]) -> (i32, String, String) {
    let directory = directory();
    std::fs::write(directory.path().join("given"), bytes).unwrap();
    finish(Command::new(PROGRAM).arg("given").args(flags), &directory)
}

#[test]
fn a_later_version_is_unreadable_and_not_false() {
    for bytes in [&b"DEHN\x03"[..], b"DEHN\xc8\0\0\0\0"] {
        let (status, _, errors) = run_on(bytes, &[]);
        assert!(status == 2 && errors.contains("newer release"), "{errors}");
        assert!(!errors.contains("rejected"), "{errors}");
    }
    for bytes in [&b"DEHN"[..], b"DEHN\0", b"DEHN\x01"] {
        assert_eq!(run_on(bytes, &[]).0, 1);
    }
}

#[test]
fn names_that_look_alike_get_a_warning() {
    let about = |names: [&str; 2]| {
        let mut certificate = small();
        if let Structure::Group(group) = &mut certificate.structure {
            group.generators.extend(names.map(String::from));
        }
        encode(&certificate)
    };
    let alike = about(["xΑ1", "xA1"]);
    let (status, _, errors) = run_on(&alike, &[]);
    assert!(status == 0 && errors.starts_with("warning: given: `xΑ1` and `xA1`"), "{errors}");
    assert!(errors.contains("U+0391 where the other has the Latin A"), "{errors}");
    let (_, output, errors) = run_on(&alike, &["--json"]);
    let json: serde_json::Value = serde_json::from_str(&output).unwrap();
    assert!(json["warnings"][0].is_string() && errors.is_empty(), "{output}");
    for distinct in [["Α1", "A2"], ["β", "b"], ["ο", "O"]] {
        assert_eq!(run_on(&about(distinct), &[]).2, "");
    }
}

#[test]
fn each_look_alike_gets_one_warning_up_to_ten() {
    for (pairs, warnings) in [(3, 3), (11, 10)] {
        let generators = (0..pairs).flat_map(|n| [format!("A{n}"), format!("Α{n}")]).collect();
        // The relation names the first pair again.
        let group = Presentation { generators, relations: vec![(expression("abab"), None)] };
        let alike = certificate(&Structure::Group(group), &equal("1", "1"), &by_fact(&[], &[], 0));
        assert_eq!(check(&encode(&alike), modest()).unwrap()[0].warnings().len(), warnings);
    }
}

#[test]
fn an_answer_about_negated_goals_is_put_in_words() {
    let theory = Structure::Theory(vec![("a".into(), 0), ("b".into(), 0)], vec![]);
    let model = Argument::Model(Model { size: 2, tables: vec![vec![0], vec![1]] });
    let reflexivity = Argument::Lemmas(vec![(term("a"), vec![])], vec![(0, 0)]);
    for (goals, argument, meaning) in [
        (vec![(term("a"), term("a"))], &reflexivity, "yes\nmeaning: the axioms make the two sides"),
        (vec![(term("a"), term("b"))], &model, "no\nmeaning: in some model"),
        (vec![], &model, "no\nmeaning: there is no goal"),
    ] {
        let bytes = encode(&certificate(&theory, &Question::Follows(goals), argument));
        let (_, output, errors) = run_on(&bytes, &[]);
        assert!(output.contains(meaning), "{output}{errors}");
        assert!(run_on(&bytes, &["--json"]).1.contains("\"meaning\":"));
    }
}

#[test]
fn usage() {
    assert!(run("--help").1.contains("Examples:"));
    assert_eq!(
        run("--version"),
        (0, format!("dehn-check {}\n", env!("CARGO_PKG_VERSION")), String::new())
    );
    for arguments in [
        "",
        "good --jsn",
        "good --max-work",
        "good --max-work 1X",
        "good --max-work 99999999T",
        "good --threads 0",
    ] {
        let (status, output, errors) = run(arguments);
        assert!(status == 2 && output.is_empty() && errors.contains("--help"), "{arguments}");
    }
}

#[test]
fn a_limit_names_its_flag() {
    for flag in ["--max-work", "--max-memory", "--max-file-size", "--max-nesting"] {
        let (status, _, errors) = run(&format!("good {flag} 0"));
        assert!(status == 3 && errors.contains(&format!("{flag} raises it")), "{errors}");
    }
    let raised = "good --max-work 1T --max-memory 1G --max-file-size 1K --max-integer-size 1M";
    assert_eq!(run("good --max-work 1M").0, 0);
    assert_eq!(run(raised).0, 0);
}

#[test]
#[cfg(unix)]
fn no_control_character_is_printed() {
    let (directory, name) = (directory(), "\u{1b}[2J\"\\\u{9b}");
    let structure = Structure::Theory(vec![("\"\\".into(), 0)], vec![(term("a"), term("a"))]);
    let model = Argument::Model(Model { size: 1, tables: vec![vec![0]] });
    let mut odd = certificate(&structure, &Question::Follows(vec![]), &model);
    odd.annotations.push((name.into(), name.into()));
    std::fs::write(directory.path().join(name), encode(&odd)).unwrap();
    odd.structure = Structure::Theory(vec![(name.into(), 0)], vec![]);
    std::fs::write(directory.path().join("worse"), encode(&odd)).unwrap();
    for arguments in [&[name, "worse", "\u{7}"][..], &["--\u{1b}"], &["--json", name]] {
        let (_, output, errors) = finish(Command::new(PROGRAM).args(arguments), &directory);
        assert!(!format!("{output}{errors}").contains(|c: char| c.is_control() && c != '\n'));
        if arguments[0] == "--json" {
            let json: serde_json::Value = serde_json::from_str(&output).unwrap();
            assert_eq!(json["statement"], r#"cnf(axiom_0, axiom, '"\\' = '"\\')."#);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let closed = finish(Command::new(PROGRAM).arg("good").stdout(writer), &directory());
    assert_eq!(closed, (0, String::new(), String::new()));
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    assert_eq!(finish(Command::new(PROGRAM).arg("good").stdout(full), &directory()).0, 2);
}

#[test]
#[cfg(target_os = "linux")]
fn hostile_files_are_refused_under_a_memory_cap() {
    let directory = directory();
    let mut files: Vec<_> =
        crate::limits::vast().iter().map(|(vast, _)| (encode(vast), 3)).collect();
    // A length of 2^32 - 1, or of 2^60, for a list, a name, a symbol, an unknown and annotations.
    let starts: [&[u8]; 6] =
        [&[0], &[0, 1], &[2, 1], &[0, 0, 0, 1, 3, 1], &[0, 0, 0, 0, 0, 1], &[0, 0, 0, 0, 0, 1, 0]];
    for start in starts {
        for length in [&[252, 255, 255, 255, 255][..], &[253, 0, 0, 0, 0, 0, 0, 0, 16]] {
            files.push(([b"DEHN\x01", start, length].concat(), 1));
        }
    }
    for (bytes, expected) in files {
        std::fs::write(directory.path().join("hostile"), &bytes).unwrap();
        let script = "ulimit -v 100000 && exec \"$0\" hostile";
        let (status, _, errors) =
            finish(Command::new("sh").args(["-c", script, PROGRAM]), &directory);
        assert_eq!(status, expected, "{bytes:?}: {errors}");
    }
}
