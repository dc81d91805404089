//! A Lean 4 file over Mathlib. A short proof is a calculation, and a long one a run of the checker.

mod calc;
mod reflection;

use super::allowance::Allowance;
use super::assistant::{self, ProofAssistant, Speller, TheoremToProve, joined};
use super::error::{Result, optional};
use super::subject::ExportSubject;
use crate::algebra::Word;
use dehn_format::v2::Structure;
use num_traits::{One, Signed};

const OPTIONS: &str = "
set_option maxRecDepth 100000
set_option maxHeartbeats 0
set_option linter.unusedVariables false
";
const STEP: &str = "
theorem step {G : Type*} [Monoid G] {l r u v : G} (h : l = r) (p s : G) (hu : u = p * l * s)
    (hv : p * r * s = v) : u = v := by
  rw [hu, h, hv]

";

pub(super) fn write(subject: &ExportSubject) -> Result<String> {
    let structure = &subject.certificate.structure;
    let theorems = assistant::theorems(subject, ProofAssistant::Lean, theorem)?;
    let (step, prelude, atoms) = match structure {
        Structure::Group(_) => (STEP, include_str!("group.lean"), include_str!("group_atoms.lean")),
        Structure::Monoid(_) => {
            (STEP, include_str!("monoid.lean"), include_str!("monoid_atoms.lean"))
        }
        Structure::Theory(..) => ("", "", ""),
        _ => return Err(super::ExportError::unsuited()),
    };
    let atoms = subject.original.as_ref().map_or("", |_| atoms);
    let laws = assistant::laws_prelude(subject, ProofAssistant::Lean);
    let checker = reflection::prelude_for(&theorems)?;
    let imports = if checker.is_empty() { "import Mathlib" } else { "import Lean\nimport Mathlib" };
    let body = format!("{step}{prelude}{atoms}{laws}\n{theorems}");
    Ok(format!("{imports}\n{OPTIONS}{checker}\nnamespace Dehn\n{body}\n\nend Dehn"))
}

fn theorem(speller: &Speller, goal: &TheoremToProve) -> Result<String> {
    let short = optional(speller.allowance.attempt(|| calc::theorem(speller, goal)))?;
    short.map_or_else(|| reflection::theorem(speller, goal), Ok)
}

/// The proof that this word in the members is in H, where `member_j` says that letter j is.
fn product_member(word: &Word, allowance: &Allowance) -> String {
    let factors = word.syllables().iter().map(|(j, n)| {
        let j = j.number();
        let power = if n.magnitude().is_one() {
            format!("member_{j}")
        } else {
            format!("(H.pow_mem member_{j} {})", allowance.digits(&n.abs()))
        };
        if n.is_negative() { format!("(H.inv_mem {power})") } else { power }
    });
    joined("H.mul_mem", &Vec::from_iter(factors), "H.one_mem")
}
