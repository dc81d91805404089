//! `dehn batch`: bad lines, resuming, retrying and shards.

use crate::docs::{beside_examples, blocks};
use crate::support::{Scratch, binary, root};
use dehn::{Batch, BatchTally, Cause, Control, Options};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::time::Duration;

fn dihedral(count: u32) -> String {
    let line = |n| json!({"id": n, "problem": format!("<a, b | a^2, b^2, (a*b)^{n}>\norder")});
    (1..=count).map(|n| format!("{}\n", line(n))).collect()
}

/// The lines by their ids, of which none may come twice.
fn results(scratch: &Scratch, name: &str) -> BTreeMap<String, Value> {
    let text = String::from_utf8(scratch.read(name)).unwrap();
    let lines = text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let by_id: BTreeMap<_, _> =
        lines.map(|line| (line["id"].as_str().unwrap().into(), line)).collect();
    assert_eq!(by_id.len(), text.lines().count());
    by_id
}

#[test]
fn a_bad_line_does_not_stop_the_rest() {
    let scratch = Scratch::new();
    let odd_id = json!({"id": "../x y", "problem": "<a | a^3>", "ask": "order"});
    scratch.write(
        "in.jsonl",
        format!("\u{feff}{odd_id}\r\n\n{{oops\n{{\"problem\": \"<a | b>\"}}\n{}", dihedral(3)),
    );
    scratch.dehn(&["batch", "in.jsonl", "-o", "out"]).exits(2);
    let results = results(&scratch, "out/results.jsonl");
    assert_eq!(results.len(), 6);
    assert!(results["line 3"]["error"].as_str().unwrap().starts_with("line 3: "));
    assert!(results["line 4"]["error"].is_string());
    assert_eq!(results["3"]["answers"], json!(["6"]));
    let certificate = format!("out/{}", results["../x y"]["certificate"].as_str().unwrap());
    let checked = scratch.dehn_check(&["--json", &certificate]).exits(0).json();
    assert_eq!(
        (&checked[0]["answer"], &checked[0]["sha256"]),
        (&json!("3"), &results["../x y"]["sha256"])
    );
}

const NOISY: usize = 40;
const NOISY_BATCH: [&str; 5] = ["batch", "in.jsonl", "-o", "out", "--threads=2"];

/// A batch that has done some of its problems, and cannot finish until its standard error is read:
/// together their warnings, which quote their long ids, are more than a pipe holds.
fn stalled_batch(scratch: &Scratch) -> Child {
    let line = |n| {
        let id = format!("{n}{}", "-".repeat(50_000));
        format!("{}\n", json!({"id": id, "problem": format!("<a | a^{n} = I>\norder")}))
    };
    scratch.write("in.jsonl", (1..=NOISY).map(line).collect::<String>());
    let mut command = scratch.command(binary("dehn"));
    command.args(NOISY_BATCH).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut warning = String::new();
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut warning).unwrap();
    assert!(warning.starts_with("warning: "), "{warning}");
    child
}

/// Runs the batch to its end, and gives how many problems it found done.
fn resume(scratch: &Scratch) -> usize {
    let run = scratch.dehn(&NOISY_BATCH).exits(0);
    assert!(run.stdout.starts_with(&format!("{NOISY} answered, 0 unknown")), "{}", run.stdout);
    assert_eq!(results(scratch, "out/results.jsonl").len(), NOISY);
    NOISY - run.stderr.lines().count()
}

#[test]
fn a_killed_batch_resumes_with_nothing_lost_or_done_twice() {
    let scratch = Scratch::new();
    let mut child = stalled_batch(&scratch);
    let second = scratch.dehn(&NOISY_BATCH);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(second.exits(2).stderr.contains("another batch"));

    let mut written = scratch.read("out/results.jsonl");
    let whole_lines = written.iter().filter(|byte| **byte == b'\n').count();
    if written.ends_with(b"\n") {
        written.extend(br#"{"id":"cut sh"#);
    }
    scratch.write("out/results.jsonl", written);
    assert_eq!(resume(&scratch), whole_lines);
}

#[test]
#[cfg(unix)]
fn a_signal_prints_the_tally_and_leaves_the_batch_resumable() {
    for signal in ["INT", "TERM"] {
        let scratch = Scratch::new();
        let child = stalled_batch(&scratch);
        scratch.shell(&format!("kill -{signal} {}", child.id())).exits(0);
        let output = child.wait_with_output().unwrap();
        let done = results(&scratch, "out/results.jsonl").len();
        let tally = String::from_utf8(output.stdout).unwrap();
        assert_eq!(output.status.code(), Some(3));
        assert!(tally.starts_with(&format!("{done} answered, 0 unknown")), "{tally}");
        assert!(tally.contains("interrupted") && done < NOISY, "{tally}");
        assert_eq!(resume(&scratch), done);
    }
}

fn one_thread() -> Options {
    let mut options = Options::default();
    options.threads = 1;
    options
}

fn in_scratch(scratch: &Scratch, input: &str) -> Batch {
    Batch::new(scratch.path(input), scratch.path("out"))
}

/// A problem of about this many bytes.
fn bulky(bytes: usize) -> String {
    format!("<a | {}a^2>\norder", "a^2,".repeat(bytes / 4))
}

#[test]
fn unknowns_are_retried_only_with_more_time() {
    let scratch = Scratch::new();
    scratch.write("in/bulky.dehn", bulky(100_000));
    let timeout_after = |seconds, retry| {
        let mut batch = in_scratch(&scratch, "in");
        batch.retry = retry;
        let mut options = one_thread();
        options.timeout = Duration::from_secs(seconds);
        let tally = batch.run(&options, &Control::new().with_work(1000), |_, _| {}).unwrap();
        assert_eq!((tally.unknown, tally.stopped), (1, None));
        results(&scratch, "out/results.jsonl")["bulky.dehn"]["timeout"].clone()
    };
    assert_eq!(timeout_after(500, false), 500.0);
    assert_eq!(timeout_after(1000, false), 500.0);
    assert_eq!(timeout_after(100, true), 500.0);
    assert_eq!(timeout_after(1000, true), 1000.0);
}

#[test]
fn a_problem_too_large_to_read_costs_only_itself() {
    let scratch = Scratch::new();
    scratch.write("big.dehn", bulky(6 << 20));
    let lines = [
        format!(r#"{{"problem": {}, "id": "long line"}}"#, json!(bulky(6 << 20))),
        json!({"id": "long file", "file": "big.dehn"}).to_string(),
        json!({"id": "many relators", "problem": bulky(2 << 20)}).to_string(),
        dihedral(2),
    ];
    scratch.write("in.jsonl", lines.join("\n"));
    let mut options = one_thread();
    options.memory = 12 << 20;
    let run =
        || in_scratch(&scratch, "in.jsonl").run(&options, &Control::new(), |_, _| {}).unwrap();
    assert!(matches!(run(), BatchTally { answered: 2, unknown: 3, unreadable: 0, .. }));
    let results = results(&scratch, "out/results.jsonl");
    for id in ["long line", "long file", "many relators"] {
        assert_eq!(results[id]["answers"], json!(["unknown"]));
        assert_eq!(results[id]["reason"], "out of memory while reading");
    }
    assert_eq!(run().earlier, 5);
}

#[test]
fn a_cancelled_run_says_so_and_the_next_goes_on() {
    let scratch = Scratch::new();
    scratch.write("in.jsonl", dihedral(5));
    let batch = in_scratch(&scratch, "in.jsonl");
    let control = Control::new();
    let first = batch.run(&one_thread(), &control, |tally, _| {
        if tally.answered == 2 {
            control.cancel();
        }
    });
    assert!(matches!(first, Ok(BatchTally { answered: 2, stopped: Some(Cause::Cancelled), .. })));
    let second = batch.run(&one_thread(), &Control::new(), |_, _| {});
    assert!(matches!(second, Ok(BatchTally { answered: 5, earlier: 2, stopped: None, .. })));
}

#[test]
fn a_journal_of_the_release_resumes() {
    let scratch = Scratch::new();
    let input = r#"{"id":"c3","problem":"<a | a^3>\r\n","ask":"order"}
{"id":7,"file":"absent.dehn"}
{oops
"#;
    let journal = r#"{"id":"c3","key":"7a18f015b3a04a98","answers":["3"],"seconds":0.1,"timeout":60.0}
{"id":"7","key":"11e9a2e718b40c6f","answers":[],"error":"…","seconds":0.0,"timeout":60.0}
{"id":"line 3","key":"c97a72770fffec52","answers":[],"error":"…","seconds":0.0,"timeout":60.0}
"#;
    scratch.write("in.jsonl", input);
    scratch.write("out/results.jsonl", journal);
    let run = scratch.dehn(&["batch", "in.jsonl", "-o", "out"]).exits(2);
    assert!(run.stdout.contains("1 answered, 0 unknown, 2 unreadable (3 from earlier runs)"));
    assert_eq!(scratch.read("out/results.jsonl"), journal.as_bytes());
}

#[test]
fn shards_share_out_the_problems() {
    let scratch = Scratch::new();
    scratch.write("in.jsonl", dihedral(20));
    let merge =
        "for i in 1 2 3; do dehn batch in.jsonl -o out --shard $i/3; done; cat out/*.jsonl > all";
    scratch.shell(merge).exits(0);
    assert_eq!(results(&scratch, "all").len(), 20);
    assert!(results(&scratch, "out/results-1-of-3.jsonl").len() < 20);
    scratch.dehn(&["batch", "in.jsonl", "-o", "out", "--shard", "0/3"]).exits(2);
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_recipe_for_gnu_parallel_works() {
    let scratch = beside_examples();
    scratch
        .shell(&format!("set -e\n{}", blocks(&root().join("docs/batches.md"), "sh")[0]))
        .exits(0);
    assert_eq!(results(&scratch, "all.jsonl").len(), 8);
}
