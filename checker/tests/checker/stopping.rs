//! `check_until`, tested by counting the calls of `stop`.

use crate::statements::small;
use crate::support::*;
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
