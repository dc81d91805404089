//! The abelian invariants of sparse presentations: `cargo bench -p dehn --bench invariants`.
//!
//! The time is for reading the problem, solving it on one thread, and checking the certificate.
//! An argument keeps only the kinds whose name has it.

mod presentations;

use dehn::Options;
use std::error::Error;
use std::time::Instant;

const GENERATORS: usize = 2000;
/// The most characters of an answer that are shown.
const SHOWN: usize = 30;

fn text(relators: &[presentations::Relator]) -> String {
    let generators = relators.iter().flatten().map(|(g, _)| g + 1).max().unwrap_or(0);
    let names: Vec<String> = (0..generators).map(|g| format!("x{g}")).collect();
    let spelt = |relator: &presentations::Relator| {
        relator.iter().map(|(g, n)| format!("x{g}^{n}")).collect::<Vec<_>>().join("*")
    };
    let relators: Vec<String> = relators.iter().filter(|r| !r.is_empty()).map(spelt).collect();
    format!("group <{} | {}>\nabelian invariants", names.join(", "), relators.join(", "))
}

fn main() -> Result<(), Box<dyn Error>> {
    let filter = std::env::args().skip(1).find(|word| !word.starts_with('-')).unwrap_or_default();
    let mut options = Options::default();
    options.threads = 1;
    for (name, relators) in presentations::all(GENERATORS) {
        if !name.contains(&filter) {
            continue;
        }
        let text = text(&relators);

        let start = Instant::now();
        let outcome = dehn::solve(&dehn::parse(&text)?, &options);
        let seconds = start.elapsed().as_secs_f64();

        let answer: String = outcome.replies[0].answer().chars().take(SHOWN).collect();
        let bytes = outcome.certificate.map_or(0, |bytes| bytes.len());
        println!("{name:<28} {seconds:>7.3} s {bytes:>9} bytes  {answer}");
    }
    Ok(())
}
