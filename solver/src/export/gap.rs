//! An equality as a product of conjugates of relators, which GAP confirms in a free group.

use super::allowance::Allowance;
use super::error::{ExportError, Result};
use super::flat::{self, AreaLimit, FlatProof, GroupEquality};
use super::gap_syntax::GapFreeGroup;
use super::subject::ExportSubject;
use crate::algebra::Word;
use crate::proof::Consequence;
use crate::text::clip;
use itertools::Itertools;
use num_bigint::BigUint;

const MAX_AREA: AreaLimit = AreaLimit { format: "gap", max_area: 100_000, units: "conjugates" };
/// GAP spells words out.
const MAX_LETTERS: u32 = 50_000_000;
/// The most characters of a question in its comment.
const MAX_QUOTE: usize = 200;

struct GapWriter<'a> {
    subject: &'a ExportSubject<'a>,
    allowance: &'a Allowance,
    free: GapFreeGroup<'a>,
}

pub(super) fn write(subject: &ExportSubject) -> Result<String> {
    let equalities = flat::equalities(subject, MAX_AREA.format)?;
    let free = GapFreeGroup::new("F", &equalities[0].group.generators);
    let writer = GapWriter { subject, allowance: &subject.allowance, free };
    let mut parts = Vec::new();
    for equality in &equalities {
        let part = writer.allowance.scope(|| writer.equality(equality, parts.is_empty()))?;
        writer.allowance.write(part.len())?;
        parts.push(part);
    }
    Ok(parts.join("\n"))
}

impl GapWriter<'_> {
    fn equality(&self, equality: &GroupEquality, is_first: bool) -> Result<String> {
        let flat = equality.flatten(self.subject, &MAX_AREA)?;
        let words = flat.factors.iter().map(|factor| &factor.by).chain(&flat.relators);
        let letters: BigUint = words.chain([&flat.left, &flat.right]).map(Word::length).sum();
        if letters > MAX_LETTERS.into() {
            let reason = format!("the gap format is limited to {MAX_LETTERS} letters");
            return Err(ExportError::TooLarge(reason));
        }
        let mut lines = if is_first { self.opening(&flat) } else { Vec::new() };
        let question = clip(&self.subject.question(equality.question), MAX_QUOTE);
        lines.push(format!("\n# Question {}: {question}", equality.question + 1));
        lines.push(format!("left := {};;", self.word(&flat.left)));
        lines.push(format!("right := {};;", self.word(&flat.right)));
        let factors = flat.factors.iter().map(|factor| self.conjugate(factor)).join(",");
        lines.push(format!("conjugates := [{factors}];;"));
        lines.push(r#"Print(left = Product(conjugates, One(F)) * right, "\n");"#.to_string());
        Ok(lines.join("\n"))
    }

    /// Declares the free group and the relators.
    fn opening(&self, flat: &FlatProof) -> Vec<String> {
        let mut lines = self.free.declaration();
        let relators = flat.relators.iter().map(|relator| self.word(relator)).join(", ");
        lines.push(format!("relators := [{relators}];;"));
        lines
    }

    fn conjugate(&self, Consequence { by, fact, inverse }: &Consequence) -> String {
        let relator = format!("relators[{}]{}", fact.number(), if *inverse { "^-1" } else { "" });
        match (by.is_one(), inverse) {
            (true, _) => format!("\n  {relator}"),
            (false, false) => format!("\n  {relator}^({})", self.word(&by.inverse())),
            (false, true) => format!("\n  ({relator})^({})", self.word(&by.inverse())),
        }
    }

    fn word(&self, word: &Word) -> String {
        let names = &self.free.names;
        let bytes = word.syllables().iter().map(|(letter, _)| names[*letter].len() + 4).sum();
        self.allowance.text(bytes, || self.free.word(word))
    }
}
