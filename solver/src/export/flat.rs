//! An equality in a group, with its lemmas expanded.

use super::brief;
use super::error::{ExportError, Result};
use super::subject::{AskedQuestion, ExportSubject};
use crate::algebra::Word;
use crate::proof::{Consequence, Fact, Facts};
use dehn_format::v2::{
    Argument, Conclusion, Derivation, Expression, Presentation, Question, Structure,
};
use num_traits::ToPrimitive;

/// An equality that a certificate proves in a group.
pub(super) struct GroupEquality<'a> {
    pub(super) group: &'a Presentation,
    pub(super) question: usize,
    derivation: &'a Derivation,
    fact: Fact,
    sides: [&'a Expression; 2],
}

/// The same, with left·right⁻¹ as a product of conjugates of relators.
pub(super) struct FlatProof {
    pub(super) relators: Vec<Word>,
    pub(super) left: Word,
    pub(super) right: Word,
    pub(super) factors: Vec<Consequence>,
}

/// The greatest area that a format takes, and what it calls the units.
pub(super) struct AreaLimit {
    pub(super) format: &'static str,
    pub(super) max_area: usize,
    pub(super) units: &'static str,
}

/// Those that are to be explained, in order. It fails if there is none for the format.
pub(super) fn equalities<'a>(
    subject: &'a ExportSubject,
    format: &'static str,
) -> Result<Vec<GroupEquality<'a>>> {
    let mut equalities = Vec::new();
    for (argument, all) in subject.proofs() {
        for AskedQuestion { number, place, question } in all {
            if let Structure::Group(group) = &subject.certificate.structure
                && let (Argument::Facts(derivation, conclusions), Question::Equal(u, v)) =
                    (argument, question)
                && let Conclusion::Equal(fact) = conclusions[place]
            {
                let fact = Fact::new(fact);
                equalities.push(GroupEquality {
                    group,
                    question: number,
                    derivation,
                    fact,
                    sides: [u, v],
                });
            }
        }
    }
    if equalities.is_empty() {
        return Err(ExportError::Inapplicable {
            format,
            what: "an equality that holds in a group",
        });
    }
    equalities.sort_by_key(|equality| equality.question);
    Ok(equalities)
}

impl GroupEquality<'_> {
    pub(super) fn flatten(&self, subject: &ExportSubject, limit: &AreaLimit) -> Result<FlatProof> {
        let AreaLimit { format, max_area, units } = limit;
        let area = subject.theorems[self.question].area.clone().unwrap_or_default();
        if area.to_usize().is_none_or(|area| area > *max_area) {
            return Err(ExportError::TooLarge(format!(
                "the proof of question {} has area {}, and the {format} format is limited to {max_area} {units}",
                self.question + 1,
                brief::area(&area),
            )));
        }
        subject.allowance.metered(|meter| {
            let (facts, reader) = Facts::replayed(self.group, self.derivation, meter)?;
            let mut words = reader.relators_metered(self.group, meter)?;
            for side in self.sides {
                words.push(reader.read_metered(side, meter)?);
            }
            for word in &mut words {
                *word = facts.unfold(word, meter)?;
                meter.keep(word)?;
            }
            let right = words.pop().unwrap_or_default();
            let left = words.pop().unwrap_or_default();
            let factors = facts.flatten(self.fact, *max_area, meter)?;
            Ok(FlatProof { relators: words, left, right, factors })
        })
    }
}
