//! From the verdict on one word to that on a related one.

use super::hierarchy::Hierarchy;
use super::lift::RELATOR;
use super::membership::{SparseMap, SubgroupVerdict, TraceRule};
use crate::algebra::Word;
use crate::budget::Stop;
use crate::proof::{Consequence, Fact};

/// The verdict on left · w · right, from that on w. Both are spelt in the subgroup.
pub(super) fn flanked(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    left: Word,
    verdict: SubgroupVerdict,
    right: Word,
) -> Result<SubgroupVerdict, Stop> {
    Ok(match verdict {
        _ if left.is_one() && right.is_one() => verdict,
        SubgroupVerdict::Member { word, proof } => SubgroupVerdict::Member {
            word: &(&left * &word) * &right,
            proof: proof.left_conjugate(&left),
        },
        SubgroupVerdict::Outside(premise) => {
            hierarchy.meter.keep(&left)?;
            hierarchy.meter.keep(&right)?;
            SubgroupVerdict::Outside(
                hierarchy.judge(
                    subgroup,
                    TraceRule::Rewrite { premise, fact: Fact::EMPTY, left, right },
                ),
            )
        }
    })
}

/// The verdict on w, from that on rewriting · w.
pub(super) fn rewritten(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    rewriting: Consequence,
    verdict: SubgroupVerdict,
) -> Result<SubgroupVerdict, Stop> {
    let lemmas = &mut hierarchy.lemmas[hierarchy.subgroups[subgroup].level];
    Ok(match verdict {
        _ if rewriting.is_empty() => verdict,
        SubgroupVerdict::Member { word, proof } => SubgroupVerdict::Member {
            word,
            proof: lemmas.product([&proof, &rewriting], hierarchy.meter)?,
        },
        SubgroupVerdict::Outside(premise) => {
            let fact = lemmas.fact(&rewriting.inverse());

            SubgroupVerdict::Outside(hierarchy.judge(
                subgroup,
                TraceRule::Rewrite { premise, fact, left: Word::one(), right: Word::one() },
            ))
        }
    })
}

/// In a trivial subgroup, the verdict on word = by · w · by⁻¹, from that on w.
pub(super) fn conjugated(
    hierarchy: &mut Hierarchy,
    subgroup: usize,
    word: &Word,
    by: &Word,
    verdict: SubgroupVerdict,
) -> Result<SubgroupVerdict, Stop> {
    Ok(match verdict {
        _ if by.is_one() => verdict,
        SubgroupVerdict::Member { word, proof } => {
            SubgroupVerdict::Member { word, proof: proof.left_conjugate(by) }
        }
        SubgroupVerdict::Outside(premise) => {
            hierarchy.meter.keep(word)?;
            let lemmas = &mut hierarchy.lemmas[hierarchy.subgroups[subgroup].level];
            let fact = lemmas.fact(&Consequence::of(RELATOR).left_conjugate(&by.inverse()));
            let substitution = SparseMap::Conjugate(by.inverse());
            let reason = TraceRule::Map { premise, fact, substitution, word: word.clone() };
            SubgroupVerdict::Outside(hierarchy.judge(subgroup, reason))
        }
    })
}
