//! Certificates that are large enough for threads, whose outcome must not depend on their number.

use crate::binary::PROGRAM;
use crate::networks::support::{net, permutations};
use crate::support::*;
use dehn_check::check_until;
use std::cell::Cell;
use std::rc::Rc;

fn with_threads(threads: usize) -> Limits {
    changed(&Limits::default(), |limits| limits.threads = threads)
}

/// The answers, or the whole rejection.
fn outcome(bytes: &[u8]) -> String {
    let alone = check(bytes, with_threads(1));
    for threads in [2, 5] {
        assert_eq!(check(bytes, with_threads(threads)), alone);
    }
    alone.clone().map_or_else(|error| error.to_string(), |_| summary(alone))
}

/// The monoid of commuting idempotents, with its relations for rules. Its index is a large one.
fn semilattice(n: u32, change: impl FnOnce(&mut System)) -> Vec<u8> {
    let rule = |x, y| (vec![x, y], if x == y { vec![x] } else { vec![y, x] });
    let rules: Vec<_> = (0..n).flat_map(|x| (0..=x).map(move |y| rule(x, y))).collect();
    let side = |side: &[u32]| {
        side.iter().map(|x| Op::Letter(*x)).chain([Op::Product(side.len() as u32)]).collect()
    };
    let structure = Structure::Monoid(Presentation {
        // Long names make enough work for threads before the proof begins.
        generators: (0..n).map(|x| format!("{}{x}", "g".repeat(100))).collect(),
        relations: rules.iter().map(|(left, right)| (side(left), Some(side(right)))).collect(),
    });
    let facts = Some((Derivation::default(), (1..=rules.len() as u32).collect()));
    let system = System { order: StringOrder::Shortlex, ranks: (0..n).collect(), rules, facts };
    let argument = Argument::Rewriting(changed(&system, change));
    encode(&certificate(&structure, &Question::Order, &argument))
}

#[test]
fn overlaps_fail_in_order_and_before_the_facts() {
    assert_eq!(outcome(&semilattice(50, |_| {})), (1u64 << 50).to_string());
    let miscite = |system: &mut System| system.facts.as_mut().unwrap().1[3] = 0;
    assert!(outcome(&semilattice(50, miscite)).starts_with("proof 0, rule 3: the fact is not"));
    let spoilt = semilattice(50, |system| {
        miscite(system);
        for rule in [700, 900, 1200] {
            system.rules[rule].1 = vec![0];
        }
    });
    assert!(outcome(&spoilt).ends_with("the overlap does not join (condition W4)"));
}

#[test]
fn proofs_fail_in_order() {
    let with_false = |wrong: &[usize]| {
        let mut many = certificate(&group(2, ""), &equal("1", "1"), &by_fact(&[], &[], 0));
        let argument = many.proofs[0].argument.clone();
        many.questions = vec![equal("(ab)^50", "(ab)^50"); 6000];
        many.proofs =
            (0..6000).map(|n| Proof { questions: vec![n], argument: argument.clone() }).collect();
        wrong.iter().for_each(|number| many.questions[*number] = equal("a", "b"));
        outcome(&encode(&many))
    };
    assert_eq!(with_false(&[]), ["yes 0"; 6000].join(", "));
    assert!(with_false(&[5999, 5001, 5000]).starts_with("proof 5000, claim 0:"));
}

#[test]
fn relations_and_leaves_fail_in_order() {
    let cycle = permutations(&[(1..50_000).chain([0]).collect::<Vec<u32>>()]);
    let acting = |relations| {
        let argument = Argument::Action(cycle.clone());
        outcome(&encode(&certificate(&group(1, relations), &equal("a", "1"), &argument)))
    };
    assert_eq!(acting("a^50000 a^100000 a^-50000"), "no");
    assert!(acting("a^50000 a^49999 a a").starts_with("proof 0, relation 1:"));

    let leaves = |elements: [&str; 4]| {
        let leaf = |net: crate::networks::support::Net, a| net.outside(a, "", cycle.clone());
        let asked = (crate::networks::support::member("a", ""), v2::Finding::Bounds);
        let shown = elements.into_iter().fold(net(1, "a^50000"), leaf);
        outcome(&v2::encode(&shown.certificate(vec![asked])))
    };
    assert_eq!(leaves(["a", "a^2", "a^3", "a^4"]), "no");
    assert!(leaves(["a", "a^2", "a^50000", "1"]).starts_with("proof 0, inference 2, claim 0:"));
}

#[test]
fn stop_ends_a_check_on_several_threads() {
    let (bytes, caller) = (semilattice(50, |_| {}), std::thread::current().id());
    let is_stopped_at = |last: &u32| {
        let calls = Rc::new(Cell::new(0));
        let (counter, last) = (calls.clone(), *last);
        let stop = move || {
            assert!(std::thread::current().id() == caller && counter.get() < last);
            counter.replace(counter.get() + 1) + 1 == last
        };
        let error = check_until(&bytes, with_threads(3), stop).err();
        assert_eq!(error, (calls.get() == last).then_some(Error::Stopped));
        error.is_some()
    };
    // How many calls there are depends on how much of the work the caller's thread gets.
    assert!((1..).step_by(8).take_while(is_stopped_at).take(40).count() > 1);
}

#[test]
#[cfg(target_os = "linux")]
fn threads_that_cannot_be_started_are_done_without() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, semilattice(50, |_| {})).unwrap();
    // No system has room for such a stack, and under the cap there is none for a thread's heap.
    for before in ["true", "export RUST_MIN_STACK=1000000000000000000", "ulimit -v 50000"] {
        let script = format!("{before} && exec \"$0\" --threads 4 \"$1\"");
        let mut command = std::process::Command::new("sh");
        let run = command.args(["-c", &script, PROGRAM]).arg(file.path()).output().unwrap();
        assert!(run.status.success() && run.stderr.is_empty(), "{before}");
    }
}
