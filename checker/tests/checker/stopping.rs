//! `check_until`, tested by counting the calls of `stop`.

use crate::quotients::action;
use crate::statements::small;
use crate::support::*;
use crate::terms::{follows, term};
use dehn_check::check_until;
use std::cell::Cell;
use std::rc::Rc;

/// The outcome if `stop` gives true at that call, and the number of calls.
fn stopped_at(bytes: &[u8], limits: Limits, last: u64) -> (Result<Vec<Theorem>, Error>, u64) {
    let calls = Rc::new(Cell::new(0));
    let counter = calls.clone();
    let outcome = check_until(bytes, limits, move || {
        counter.set(counter.get() + 1);
        counter.get() == last
    });
    assert_eq!(Rc::strong_count(&calls), 1, "`stop` outlives the check");
    (outcome, calls.get())
}

fn long() -> Vec<u8> {
    let question = equal("(ab)^20000", "(ab)^20000");
    encode(&certificate(&group(2, ""), &question, &by_fact(&[], &[], 0)))
}

#[test]
fn any_call_can_end_the_check_and_none_follows_it() {
    let (outcome, calls) = stopped_at(&long(), modest(), 0);
    assert_eq!(outcome, check(&long(), modest()));
    assert!(calls > 10);
    for last in 1..=calls {
        assert_eq!(stopped_at(&long(), modest(), last), (Err(Error::Stopped), last));
    }
    assert_eq!(judge(&small()), "yes 2");
}

#[test]
fn a_check_inside_stop_does_not_refill_the_meter() {
    let limits = changed(&modest(), |limits| limits.work = 50_000);
    let outcome = check_until(&long(), limits, || judge(&small()) != "yes 2");
    assert_eq!(outcome, Err(Error::Limit("work")));
}

/// Each certificate spends its time in one place, where `stop` must be called at least so often.
#[test]
fn stop_is_called_in_every_long_loop() {
    let one = equal("1", "1");
    let reflexive = by_fact(&[], &[], 0);
    let decoding = changed(&small(), |c| c.annotations = vec![Default::default(); 200_000]);
    let printing = certificate(&group(1, &"a ".repeat(50_000)), &one, &reflexive);
    let tautology = Structure::Theory(vec![], vec![(term("A"), term("A"))]);
    let model = Argument::Model(Model { size: 200_000, tables: vec![] });
    let assigning = certificate(&tautology, &follows(""), &model);
    let matrices = Matrices { dimension: 60, modulus: int(2), images: vec![vec![int(1); 3600]] };
    let multiplying = certificate(&monoid(1, ""), &equal("aa", "1"), &Argument::Matrices(matrices));
    let identity = Argument::Action(changed(&action(1, &[]), |action| action.points = 1_000_000));
    let filling = certificate(&group(0, ""), &one, &identity);
    // Each of the 20 steps multiplies an area of at least 10,000 bits by a count of as many.
    let count = format!("1{}", "0".repeat(3100));
    let steps: Vec<Step> = (1..=20).map(|fact| triples(&[("", &count, fact)])).collect();
    let squaring = certificate(&group(1, "1"), &one, &by_fact(&[], &steps, 0));
    let limits = changed(&modest(), |limits| limits.work = 1 << 30);
    for (number, costly) in
        [decoding, printing, assigning, multiplying, filling, squaring].iter().enumerate()
    {
        let outcome = stopped_at(&encode(costly), limits, 20);
        assert_eq!(outcome, (Err(Error::Stopped), 20), "certificate {number}");
    }
}

#[test]
fn a_limit_is_the_same_with_and_without_stop() {
    for work in (0..400_000).step_by(20_011) {
        let limits = changed(&modest(), |limits| limits.work = work);
        assert_eq!(stopped_at(&long(), limits, 0).0, check(&long(), limits));
    }
}
