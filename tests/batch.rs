//! `dehn batch`: bad lines, resuming, retrying and shards.

use crate::docs::{beside_examples, blocks};
use crate::support::{Scratch, binary, root};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// No method can settle this: Higman's group has no finite quotient.
pub const HARD: &str = "<a, b, c, d | b^a = b^2, c^b = c^2, d^c = d^2, a^d = a^2>\norder";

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

#[test]
fn a_killed_batch_resumes_with_nothing_lost_or_done_twice() {
    let scratch = Scratch::new();
    scratch
        .write("in.jsonl", format!("{}{}\n", dihedral(40), json!({"id": "hard", "problem": HARD})));
    let arguments = ["batch", "in.jsonl", "-o", "out", "--timeout"];
    let mut child = scratch.command(binary("dehn")).args(arguments).arg("100").spawn().unwrap();
    let written = || std::fs::read_to_string(scratch.path("out/results.jsonl")).unwrap_or_default();
    while written().lines().count() < 40 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let second = scratch.dehn(&[&arguments[..], &["1"]].concat()).exits(2);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(second.stderr.contains("another batch"));

    let before = written();
    let whole_lines = &before[..=before.trim_end().rfind('\n').unwrap()];
    scratch.write("out/results.jsonl", &before[..before.len() - 20]);
    let resumed = scratch.dehn(&[&arguments[..], &["1"]].concat()).exits(3);
    assert!(resumed.stdout.contains("40 answered, 1 unknown, 0 unreadable (39 from earlier runs)"));
    assert!(written().starts_with(whole_lines));
    assert_eq!(results(&scratch, "out/results.jsonl").len(), 41);
}

#[test]
fn unknowns_are_retried_only_with_more_time() {
    let scratch = Scratch::new();
    scratch.write("in/hard.dehn", HARD);
    let timeout_after = |flags: &[&str]| {
        scratch.dehn(&[&["batch", "in", "-o", "out"], flags].concat()).exits(3);
        results(&scratch, "out/results.jsonl")["hard.dehn"]["timeout"].clone()
    };
    assert_eq!(timeout_after(&["--timeout=0.05"]), 0.05);
    assert_eq!(timeout_after(&["--timeout=0.1"]), 0.05);
    assert_eq!(timeout_after(&["--timeout=0.01", "--retry"]), 0.05);
    assert_eq!(timeout_after(&["--timeout=0.1", "--retry"]), 0.1);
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
