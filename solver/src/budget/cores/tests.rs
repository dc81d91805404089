use crate::budget::{Budget, Control, Grant, Stop};
use crate::options::Options;
use std::sync::Barrier;
use std::time::Duration;

fn budget(threads: usize, memory: u64) -> Budget {
    let options = Options { threads, memory, timeout: Duration::MAX, ..Options::default() };
    Budget::new(&Grant::new(&options, &Control::new()))
}

fn spend_for_ever(budget: &mut Budget) -> Result<(), Stop> {
    (0..).try_for_each(|_: u64| budget.spend(1000))
}

#[test]
fn results_come_in_order_and_every_tick_is_charged() {
    for threads in [1, 3] {
        let budget = &mut budget(threads, 1 << 30);
        let square = |n: u64, budget: &mut Budget| budget.spend(n).map(|()| n * n);
        let squares = budget.map((0..1000).collect(), square).unwrap();
        assert_eq!(squares, Vec::from_iter((0..1000).map(|n| n * n)));
        assert_eq!(budget.used(), 499_500);
    }
}

#[test]
fn tasks_run_at_once_and_are_not_split_again() {
    let all_begun = Barrier::new(3);
    let cores = budget(3, 1 << 30).map(vec![(); 3], |(), budget| {
        all_begun.wait();
        Ok(budget.cores())
    });
    assert_eq!(cores, Ok(vec![1; 3]));
}

#[test]
fn a_failure_stops_the_other_tasks_and_is_the_one_given() {
    let work = |fails, budget: &mut Budget| match fails {
        true => Err(Stop::TooLong),
        false => spend_for_ever(budget),
    };
    assert_eq!(budget(2, 1 << 30).map(vec![false, true], work), Err(Stop::TooLong));
}

#[test]
fn the_tasks_share_the_ticks_and_the_memory() {
    let budget = &mut budget(2, 1000);
    let endless = |budget: &mut Budget| budget.map(vec![(); 2], |(), it| spend_for_ever(it));
    assert_eq!(budget.within(10_000_000, endless), Ok(None));
    let hold = |bytes, budget: &mut Budget| budget.hold(bytes);
    assert_eq!(budget.map(vec![500, 500], hold), Ok(vec![(); 2]));
    assert_eq!(budget.map(vec![600, 600], hold), Err(Stop::Memory));
}
