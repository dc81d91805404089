//! What the fuzz targets share: a mutator and a forger of certificates, and a judge of what the
//! checker accepts. `verifier` compares the checker with the one in Lean.

pub mod forge;
mod judge;
pub mod mutate;
pub mod plain;
pub mod pool;
pub mod problems;
mod tree;
pub mod verifier;

#[cfg(test)]
mod tests;

use dehn_check::{Limits, Theorem};
use dehn_format::v2::{Certificate, decode};

/// Small enough that a run which passes them would show as a timeout or as too much memory.
pub fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.work, limits.memory) = (2_000_000, 32 << 20);
    limits
}

/// Checks the bytes, and panics if the checker accepts something that can be shown false.
/// Tells whether it accepted them.
pub fn cross_check(bytes: &[u8]) -> bool {
    let Ok(theorems) = dehn_check::check(bytes, limits()) else { return false };
    let certificate = decode(bytes).expect("accepted bytes decode");
    if let Some(theorem) = false_theorem(&certificate, &theorems) {
        panic!("FALSE THEOREM: {}\nanswer: {}\n{certificate:?}", theorem.statement, theorem.answer);
    }
    true
}

/// One of the certificate's theorems that is certainly false.
pub fn false_theorem<'a>(
    certificate: &Certificate,
    theorems: &'a [Theorem],
) -> Option<&'a Theorem> {
    assert_eq!(theorems.len(), certificate.questions.len());
    let mut claims = certificate
        .proofs
        .iter()
        .flat_map(|proof| proof.questions.iter().map(|&number| (number as usize, &proof.argument)));
    let found = claims.find(|&(number, argument)| {
        let (question, answer) = (&certificate.questions[number], &theorems[number].answer);
        judge::refutes(&certificate.structure, question, answer, argument)
    });
    found.map(|(number, _)| &theorems[number])
}
