//! SIGINT and SIGTERM. Each test sends its signal once the process has said that it is ready.

use crate::support::{INFINITE_ORDER, Scratch, binary};
use rustix::process::{Pid, Signal, kill_process};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};

const ENDLESS: [&str; 5] = ["solutions", "--thesis", "-e", "aXbY", "--limit=99999999999"];

fn start(scratch: &Scratch, arguments: &[&str]) -> Child {
    let mut command = scratch.command(binary("dehn"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// Reads up to a line with this text. The stream stays open.
fn await_line(stream: &mut impl Read, text: &str) {
    let mut lines = BufReader::with_capacity(1, stream).lines();
    assert!(lines.any(|line| line.unwrap().contains(text)), "no line has `{text}`");
}

fn send(signal: Signal, child: &Child) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

/// The exit status, and the rest of standard output.
fn finish(child: Child) -> (Option<i32>, String) {
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn a_signal_keeps_the_answers_so_far() {
    for signal in [Signal::INT, Signal::TERM] {
        let scratch = Scratch::new();
        scratch.write("p", format!("{INFINITE_ORDER}\n(b*a)^7 = 1"));
        let mut child = start(&scratch, &["solve", "p", "--method=cosets", "-v", "-o", "c"]);
        await_line(child.stderr.as_mut().unwrap(), "answered");
        send(signal, &child);
        let (status, output) = finish(child);
        assert_eq!(status, Some(3));
        assert!(output.contains("unknown: interrupted"), "{output}");
        assert_eq!(scratch.dehn_check(&["c", "--json"]).exits(0).answers(), ["yes"]);
    }
}

#[test]
fn a_signal_and_its_echo_end_a_list_in_good_order() {
    let mut child = start(&Scratch::new(), &ENDLESS);
    await_line(child.stdout.as_mut().unwrap(), "X = a");
    send(Signal::TERM, &child);
    send(Signal::INT, &child);
    let (status, output) = finish(child);
    assert_eq!(status, Some(3));
    assert!(output.ends_with(" solutions: interrupted\n"), "{output}");
}

#[test]
fn a_signal_ends_a_wait_for_input() {
    let mut child = start(&Scratch::new(), &["solve", "-", "--timeout=1e9"]);
    // This is more than a pipe holds, so the write returns only once the process is reading.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&vec![b'\n'; 1 << 21]).unwrap();
    send(Signal::TERM, &child);
    assert_eq!(finish(child).0, Some(3));
}

#[test]
fn a_later_signal_ends_a_process_whose_output_is_blocked() {
    // The first solution is longer than a pipe holds, and nobody reads it.
    let question = "exists X: X = (a*b)^100000";
    let mut child = start(&Scratch::new(), &["solutions", "-e", "<a, b | >", "--ask", question]);
    await_line(child.stdout.as_mut().unwrap(), "exists");
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    let status = loop {
        send(Signal::TERM, &child);
        std::thread::sleep(std::time::Duration::from_millis(50));
        if let Some(status) = child.try_wait().unwrap() {
            break status;
        }
    };
    assert_eq!(status.code(), Some(128 + Signal::TERM.as_raw()));
}
