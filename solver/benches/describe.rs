//! Times `describe` on the tests' sixty groups, under new disguises.
//!
//! `cargo bench --bench describe [-- MOVES SEEDS]`

#[path = "../../tests/describe/disguises.rs"]
mod disguises;

use dehn::{Control, Options, Solver};
use disguises::{GROUPS, Presentation};
use std::time::{Duration, Instant};

fn main() {
    let mut numbers = std::env::args().filter_map(|argument| argument.parse::<usize>().ok());
    let (moves, seeds) = (numbers.next().unwrap_or(15), numbers.next().unwrap_or(10));
    let mut options = Options::default();
    (options.threads, options.timeout) = (1, Duration::from_secs(2));
    let mut times = Vec::new();
    let (mut fewest, mut named, mut settled, mut wrong) = (GROUPS.len(), 0, 0, 0);
    for seed in 0..seeds {
        let random = &mut fastrand::Rng::with_seed(seed as u64);
        let before = named;
        for (name, relators) in GROUPS {
            let problem = dehn::parse(Presentation::of(relators).disguised(moves, random)).unwrap();
            let start = Instant::now();
            let description =
                Solver::new(problem, options.clone()).describe(&Control::new(), |_| {});
            times.push(start.elapsed());
            let description = description.unwrap();
            settled += usize::from(description.unknowns.is_empty());
            match description.name() {
                Some(found) if found.name == name => named += 1,
                found => {
                    wrong += usize::from(found.is_some());
                    println!("seed {seed}: {name} got {}", found.map_or("no name", |it| &it.name));
                }
            }
        }
        fewest = fewest.min(named - before);
    }
    times.sort();
    let count = times.len();
    println!(
        "{named} of {count} named, and at least {fewest} of each {}; {wrong} wrongly",
        GROUPS.len()
    );
    println!(
        "{settled} with nothing unknown; median {:.3?}, 95% within {:.3?}",
        times[count / 2],
        times[count * 95 / 100]
    );
}
