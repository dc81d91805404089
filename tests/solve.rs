//! `dehn solve`: answers, exit statuses, limits, and the files that it writes.

use crate::support::{HARD, Scratch, binary};
use std::process::Stdio;

const A5: &str = "<a, b | a^2, b^3, (a*b)^5>\n[a, b]^5 = 1\na = b\norder\nb in <a>\nb in <a, a*b>";

#[test]
fn several_questions_share_one_certificate() {
    let scratch = Scratch::new();
    let expected = ["yes", "no", "60", "no", "yes"];
    assert_eq!(
        scratch.dehn(&["solve", "-e", A5, "--json", "-o", "c"]).exits(0).answers(),
        expected
    );
    assert_eq!(scratch.dehn_check(&["c", "--json"]).exits(0).answers(), expected);
}

#[test]
fn one_thread_writes_the_same_bytes_every_time() {
    let scratch = Scratch::new();
    let problem = "<a, b | a^8, b^7, (a*b)^2, (a^-1*b)^3>\norder\n[a, b] = 1\n(a^2*b^4)^56 = 1";
    let bytes = || {
        scratch.dehn(&["solve", "-e", problem, "--threads=1", "-o", "c"]).exits(0);
        scratch.read("c")
    };
    let first = bytes();
    assert!((0..3).all(|_| bytes() == first));
}

#[test]
fn a_timeout_gives_unknown_and_keeps_the_other_answers() {
    let scratch = Scratch::new();
    let problem = format!("{HARD}\nb^(a^2) = b^4");
    let run =
        scratch.dehn(&["solve", "-e", &problem, "--json", "--timeout=1.5", "-o", "c"]).exits(3);
    assert_eq!(run.answers(), ["unknown", "yes"]);
    assert!(run.json()[0]["reason"].as_str().unwrap().starts_with("out of time; tried "));
    assert_eq!(run.stderr, "", "a pipe gets no progress");
    assert_eq!(scratch.dehn_check(&["c", "--json"]).exits(0).answers(), ["yes"]);
}

#[test]
fn too_little_memory_gives_unknown() {
    let run =
        Scratch::new().dehn(&["solve", "-e", HARD, "--method=cosets", "--memory=1M"]).exits(3);
    assert!(run.stdout.contains("out of memory"), "{}", run.stdout);
}

#[test]
fn a_method_that_does_not_apply_says_so() {
    let run = Scratch::new().dehn(&["solve", "-e", A5, "--method=gluing"]).exits(3);
    assert!(run.stdout.contains("the method gluing does not apply"));
}

#[test]
fn ctrl_c_keeps_the_answers_so_far() {
    let scratch = Scratch::new();
    scratch.write("p", format!("{HARD}\nb^a = b^2"));
    let run = scratch.shell("timeout --preserve-status -s INT 2 dehn solve p --json -o c").exits(3);
    assert_eq!(run.answers(), ["unknown", "yes"]);
    assert!(run.json()[0]["reason"].as_str().unwrap().starts_with("interrupted"));
    scratch.dehn_check(&["c"]).exits(0);
}

#[test]
fn bad_usage_names_the_cause() {
    let scratch = Scratch::new();
    scratch.write("p", A5);
    for (arguments, cause) in [
        (&["solve", "-e", "<a | a^2>"][..], "has no question"),
        (&["solve", "missing.dehn"], "cannot read missing.dehn"),
        (&["solve", "p", "--timeout=-1"], "positive number of seconds"),
        (&["solve", "p", "--memory=lots"], "a size such as"),
        (&["solve", "p", "-o", "no/such/folder"], "cannot write no/such/folder"),
        (&["solve", "p", "-o", "/dev/full"], "No space left"),
        (&["solve", "p", "-o", "./p"], "it is a problem file"),
    ] {
        let run = scratch.dehn(arguments).exits(2);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
    assert_eq!(scratch.read("p"), A5.as_bytes());
}

#[test]
fn a_write_that_fails_or_is_killed_leaves_the_earlier_certificate() {
    let scratch = Scratch::new();
    scratch.write("p", A5);
    scratch.write("c", "earlier");
    // Past the limit on file size, a write fails if the signal is ignored, and otherwise kills.
    scratch.shell("trap '' XFSZ; ulimit -f 0; dehn solve p -o c").exits(2);
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 2);
    scratch.shell("ulimit -c 0 -f 0; dehn solve p -o c; [ $? -gt 128 ]").exits(0);
    assert_eq!(scratch.read("c"), b"earlier");
}

#[test]
fn a_closed_pipe_is_quiet_and_the_certificate_is_whole() {
    let scratch = Scratch::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = scratch.command(binary("dehn"));
    let output = command
        .args(["solve", "-e", A5, "-o", "c"])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
    scratch.dehn_check(&["c"]).exits(0);
}

#[test]
fn every_verb_has_examples_and_is_completed() {
    let scratch = Scratch::new();
    let script = scratch.dehn(&["completions", "bash"]).exits(0).stdout;
    let help = scratch.dehn(&["--help"]).exits(0).stdout;
    let verbs = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let verbs: Vec<_> =
        verbs.map_while(|line| line.split_whitespace().next()).filter(|v| *v != "help").collect();
    assert!(verbs.contains(&"solve"));
    for verb in verbs {
        assert!(scratch.dehn(&[verb, "--help"]).exits(0).stdout.contains("Example"), "{verb}");
        assert!(script.contains(verb));
    }
}
