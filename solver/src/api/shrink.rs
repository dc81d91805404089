//! Shortens every proof of a certificate.

use crate::budget::Budget;
use crate::engines::search;
use crate::options::Options;
use crate::problem::Problem;
use crate::proof;
use dehn_check::{Error, Limits, Theorem};
use dehn_format::{Certificate, Proof};

/// The most that the graph search spends on one equality.
const SEARCH_TICKS: u64 = 500_000_000;

/// A certificate of the same theorems with no more area, and as few bytes as can be found.
///
/// It fails only if the checker does not accept the given one. The result has been checked too.
pub fn shrink(bytes: &[u8], options: &Options) -> Result<Vec<u8>, Error> {
    let before = dehn_check::check(bytes, Limits::default())?;
    let Ok(mut certificate) = dehn_format::decode(bytes) else { return Ok(bytes.to_vec()) };
    let mut budget = Budget::new(&crate::budget::Grant::new(options, &crate::Control::new()));
    let problem = Problem::new(certificate.structure.clone(), certificate.questions.clone());
    let proofs = certificate.proofs.into_iter().map(|old| {
        let shorter = searched(&problem, &old, &before, &mut budget);
        proof::shrink(&problem.structure, shorter.unwrap_or(old), &mut budget)
    });
    certificate = Certificate { proofs: proofs.collect(), ..certificate };
    let shrunk = dehn_format::encode(&certificate);
    let after = dehn_check::check(&shrunk, Limits::default())?;
    let less_area = after.iter().zip(&before).any(|(new, old)| new.area < old.area);
    Ok(if less_area || shrunk.len() < bytes.len() { shrunk } else { bytes.to_vec() })
}

/// A path of less area, for a proof that serves one question.
fn searched(
    problem: &Problem,
    proof: &Proof,
    theorems: &[Theorem],
    budget: &mut Budget,
) -> Option<Proof> {
    let &[question] = &proof.questions[..] else { return None };
    let area = theorems[question as usize].area.as_ref()?;
    search::shorten(problem, question as usize, area, budget, SEARCH_TICKS)
}
