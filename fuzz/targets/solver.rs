//! Solver against checker: every proof is accepted and states the problem asked, no two methods
//! disagree, no answer is false, and shrinking keeps the theorems.
#![no_main]

use arbitrary::Unstructured;
use dehn::{Limits, Method, Options, Problem, Theorem};
use std::time::Duration;

const METHODS: [Method; 14] = [
    Method::Auto,
    Method::Magnus,
    Method::Search,
    Method::Rewriting,
    Method::Cosets,
    Method::Quotients,
    Method::Gluing,
    Method::Sat,
    Method::Lattices,
    Method::Collection,
    Method::Nilpotent,
    Method::Automatic,
    Method::SmallCancellation,
    Method::Transducers,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = dehn_fuzz::problems::problem(&mut Unstructured::new(bytes)) else { return };
    let problem = dehn::parse(&text).unwrap_or_else(|error| panic!("{error}"));
    let results = METHODS.map(|method| solve(&problem, method, &text));
    for (question, statement) in problem.statements().unwrap().iter().enumerate() {
        let proved: Vec<&Theorem> = results.iter().filter_map(|r| r[question].as_ref()).collect();
        assert!(proved.iter().all(|theorem| theorem.statement == *statement), "{text}");
        assert!(proved.iter().all(|theorem| theorem.answer == proved[0].answer), "{text}");
    }
});

fn solve(problem: &Problem, method: Method, text: &str) -> Vec<Option<Theorem>> {
    let mut options = Options::default();
    (options.method, options.threads, options.timeout) = (method, 1, Duration::from_millis(15));
    let outcome = dehn::solve(problem, &options);
    assert!(outcome.faults.is_empty(), "{text}\n{:?}", outcome.faults);
    let replies: Vec<_> = outcome.replies.into_iter().map(|reply| reply.result.ok()).collect();
    if let Some(bytes) = outcome.certificate {
        let theorems = dehn::check(&bytes, Limits::default()).unwrap();
        assert!(replies.iter().flatten().eq(&theorems), "{text}");
        dehn_fuzz::cross_check(&bytes);
        let shrunk =
            dehn::shrink(&bytes, &options).unwrap_or_else(|error| panic!("{text}\n{error}"));
        let after = dehn::check(&shrunk, Limits::default()).unwrap();
        assert_eq!(theorems.len(), after.len());
        for (old, new) in theorems.iter().zip(&after) {
            assert_eq!((&old.statement, &old.answer), (&new.statement, &new.answer));
            assert!(new.area <= old.area, "{text}");
        }
    }
    replies
}
