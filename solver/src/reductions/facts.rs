//! Carries a yes back: a derivation in the target is one in the source, with other numbers.

use super::Reduction;
use super::tietze::undo;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::proof::{Builder, Embedding, Fact, concluded};
use dehn_format::v2::{Argument, Conclusion, Derivation, Enumeration};
use rustc_hash::FxHashMap;

impl Reduction<'_> {
    pub(super) fn carry_facts(
        &self,
        derivation: Derivation,
        conclusions: Vec<Conclusion>,
        questions: &[u32],
        budget: &mut Budget,
    ) -> Result<Option<Argument>, Stop> {
        let Some((mut builder, embedding)) = self.embed(derivation, true) else { return Ok(None) };
        let meter = &mut Meter::new(budget);
        let mut tietze = self.moves.as_ref().map(|moves| moves.tietze.clone());
        let mut carried = Vec::new();
        for (mut conclusion, &question) in conclusions.into_iter().zip(questions) {
            for number in concluded(&mut conclusion) {
                *number = embedding.fact(*number).number();
            }
            let goal = self.source.goal(self.questions[question as usize]);
            if let Some((tietze, goal)) = tietze.as_mut().zip(goal) {
                conclusion = undo(tietze, &mut builder, conclusion, goal, meter)?;
            }
            carried.push(conclusion);
        }
        Ok(Some(builder.argument(carried)))
    }

    /// An enumeration cites its generators by number, so it carries only if they are all kept.
    pub(super) fn carry_enumeration(&self, enumeration: Enumeration) -> Option<Argument> {
        if self.kept.len() < self.images.len() {
            return None;
        }
        // It may have no root, so the checker writes out every relator.
        let (builder, embedding) = self.embed(enumeration.derivation, false)?;
        let number = |fact: &u32| embedding.fact(*fact).number();
        Some(Argument::Cosets(Enumeration {
            derivation: builder.into_derivation(),
            loops: enumeration.loops.iter().map(number).collect(),
            power: number(&enumeration.power),
            ..enumeration
        }))
    }

    /// The derivation in the source. If `with_own_roots`, it has those of the source's relations too.
    fn embed(&self, derivation: Derivation, with_own_roots: bool) -> Option<(Builder, Embedding)> {
        let source = &self.source.base;
        let root_letters = Generator::after(source.generators).take(derivation.roots.len());
        let letters: Vec<Generator> =
            self.kept.iter().copied().chain(root_letters.clone()).collect();
        let mut builder = match &self.moves {
            // The facts of the moves are about the relations as they read without roots.
            Some(moves) => derivation.roots.is_empty().then(|| moves.builder.clone())?,
            None => {
                let mut roots: Vec<Word> = derivation
                    .roots
                    .iter()
                    .map(|root| Word::load(root).rename(|x| letters[x]))
                    .collect();
                if with_own_roots && source.is_group {
                    self.add_own_roots(&mut roots);
                }
                Builder::new(source.generators, source.relations.len(), &roots)
            }
        };
        let root_facts = root_letters.filter_map(|root| Some(builder.definition(root)?.1));
        let facts =
            [Fact::EMPTY].iter().chain(&self.relations).copied().chain(root_facts).collect();
        let mut embedding = Embedding { letters, facts };
        embedding.extend(derivation.steps, &mut builder);
        Some((builder, embedding))
    }

    /// The checker reads the relations that were left out too, and could not without their roots.
    fn add_own_roots(&self, roots: &mut Vec<Word>) {
        let source = &self.source.base;
        if source.roots.is_empty() {
            return;
        }
        let mut present: FxHashMap<Word, Generator> =
            roots.iter().cloned().zip(Generator::after(source.generators)).collect();
        let mut letters: Vec<Generator> = Generator::first(source.generators).collect();
        for body in &source.roots {
            let next = Generator::at(source.generators as usize + roots.len());
            let letter = present.entry(body.rename(|x| letters[x])).or_insert_with_key(|body| {
                roots.push(body.clone());
                next
            });
            letters.push(*letter);
        }
    }
}
