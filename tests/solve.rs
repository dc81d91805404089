//! `dehn solve`: answers, exit statuses, limits, and the files that it writes.

use crate::support::{INFINITE_ORDER, Scratch, binary};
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
fn a_deadline_that_has_passed_gives_unknown_in_every_verb() {
    let scratch = Scratch::new();
    let equation = "<a, b | >\nexists X: X^2 = a^2";
    for verb in [
        &["solve", "-e", A5][..],
        &["complete", "-e", A5],
        &["reduce", "-e", A5, "--word", "a"],
        &["solutions", "-e", equation],
        &["commutators", "[a, b]^3"],
    ] {
        let run = scratch.dehn(&[verb, &["--timeout=1e-9"]].concat()).exits(3);
        assert!(
            [&run.stdout, &run.stderr].iter().any(|text| text.contains("out of time")),
            "{run:?}"
        );
    }
}

#[test]
fn a_limit_of_the_checker_names_the_flag_that_raises_it() {
    let scratch = Scratch::new();
    // Coset enumeration comes to an end, where other methods would search on for a cheaper proof.
    let solve = ["solve", "-e", A5, "--ask=order", "--method=cosets"];
    for verb in [&solve[..], &["complete", "-e", A5], &["commutators", "[a, b]"]] {
        let run = scratch.dehn(&[verb, &["--max-work=10"]].concat()).exits(3);
        assert!(run.stdout.contains("--max-work"), "{run:?}");
    }
}

#[test]
fn only_verbose_logs_and_only_on_standard_error() {
    let run = |flags: &[&str]| {
        Scratch::new().dehn(&[&["commutators", "[a, b]"], flags].concat()).exits(0)
    };
    let quiet = run(&[]);
    let verbose = run(&["-v"]);
    assert_eq!(quiet.stderr, "");
    assert!(verbose.stderr.contains("at_least=1"), "{verbose:?}");
    assert_eq!(verbose.stdout, quiet.stdout);
}

#[test]
fn too_little_memory_gives_unknown() {
    let run = Scratch::new()
        .dehn(&["solve", "-e", INFINITE_ORDER, "--method=cosets", "--memory=1M"])
        .exits(3);
    assert!(run.stdout.contains("out of memory"), "{}", run.stdout);
}

#[test]
fn a_method_that_does_not_apply_says_so() {
    let run = Scratch::new().dehn(&["solve", "-e", A5, "--method=gluing"]).exits(3);
    assert!(run.stdout.contains("the method gluing does not apply"));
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
