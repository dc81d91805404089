//! Many questions to a `Solver` whose rewriting system is complete: `cargo bench -p dehn`.
//!
//! The time is for reading the questions, answering them, and checking the certificate.

use dehn::{Answer, CompletionOptions, Control, Options, Solver};
use std::error::Error;
use std::time::Instant;

const S5: &str = "group <a, b | a^2, b^5, (a*b)^4, [a, b]^3, [a, b^2]^2>";
const LETTERS: usize = 30;

/// Whether the word is 1, by the action of (0 1) and (0 1 2 3 4).
fn is_trivial(word: &str) -> bool {
    let image = |point: u8, letter: char| match (letter, point) {
        ('a', 0 | 1) => 1 - point,
        ('a', _) => point,
        ('b', _) => (point + 1) % 5,
        _ => (point + 4) % 5,
    };
    (0..5).all(|point| word.chars().fold(point, image) == point)
}

fn main() -> Result<(), Box<dyn Error>> {
    let control = Control::new();
    let mut options = Options::default();
    options.threads = 1;
    let mut solver = Solver::new(dehn::parse(S5)?, options);
    solver.complete(&CompletionOptions::default(), &control)?;
    let mut random = fastrand::Rng::with_seed(1);
    for count in [1_000, 10_000, 100_000] {
        let mut word = || (0..LETTERS).map(|_| ['a', 'b', 'B'][random.usize(..3)]).collect();
        let words: Vec<String> = (0..count).map(|_| word()).collect();
        let questions: String = words.iter().map(|word| format!("{word} = 1\n")).collect();

        let start = Instant::now();
        let outcome = solver.ask(&questions, &control)?;
        let seconds = start.elapsed().as_secs_f64();

        assert_eq!(outcome.replies.len(), count);
        for (word, reply) in words.iter().zip(outcome.replies) {
            assert_eq!(reply.result?.answer == Answer::Yes, is_trivial(word), "{word}");
        }
        let bytes = outcome.certificate.map_or(0, |bytes| bytes.len());
        println!("{count:>7} words of {LETTERS} letters in S5: {seconds:.3} s, {bytes} bytes");
    }
    Ok(())
}
