//! The certificate of some subgroups' indices.
//!
//! For each, `Cosets` bounds the index from above, and `Orbit` from below. The action of `Orbit` is
//! then transitive and has the subgroup as its stabiliser, so it is the action on the cosets.

use super::generators::{Generation, Scannable};
use super::standard::StandardTable;
use crate::algebra::cycles::Cycles;
use crate::algebra::images::plain_action;
use crate::algebra::{Generator, Letter, Permutation, Word};
use crate::budget::{Budget, Grant, Stop};
use crate::certified::Certified;
use crate::error::Error;
use crate::model::{Model, WordPresentation};
use crate::problem::Problem;
use crate::proof::{Builder, Fact, GroupId, MapId, NetworkBuilder, STATED};
use dehn_check::Answer;
use dehn_format::v2::{
    Argument, Certificate, Conclusion, Finding, Int, Op, Presentation, Proof, Question,
    Representation,
};
use std::sync::Arc;

/// So many subgroups share a network, and with it the checker's reading of the relations.
pub(super) const NETWORK_SIZE: usize = 64;
/// A longer relator is not used to leave generators out.
const MAX_SCANNED: usize = 1 << 12;
const TICKS_PER_LETTER: u64 = 50;
const BYTES_PER_LETTER: usize = 64;
/// What the checker holds for a subgroup, and for each copy of a word, apart from their items.
const BYTES_PER_SUBGROUP: usize = 600;
const BYTES_PER_WORD: usize = 80;

/// A conjugacy class of subgroups.
#[derive(Clone, Debug)]
pub(crate) struct Class {
    pub(crate) table: StandardTable,
    pub(crate) generation: Generation,
}

impl Class {
    pub(super) fn bytes(&self) -> usize {
        let Generation { words, moves, .. } = &self.generation;
        let letters: usize = words.iter().map(|word| 12 + word.len()).sum();
        2 * size_of::<Class>() + 4 * (letters + self.table.cells()) + size_of_val(&moves[..])
    }
}

pub(super) struct IndexProver<'a> {
    problem: &'a Problem,
    presentation: Arc<WordPresentation>,
    /// The relators that have no root, each with its fact.
    plain: Vec<(Word, Fact)>,
    pub(super) scannable: Scannable,
    /// The bytes of a theorem's statement: for the group, and at most for a letter.
    heading: usize,
    per_letter: usize,
    pub(super) bytes: usize,
}

impl<'a> IndexProver<'a> {
    /// The group's statement has `heading` bytes.
    pub(super) fn new(
        problem: &'a Problem,
        heading: usize,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let presentation = Model::read(problem, &[], budget)?.presentation;
        let facts = Fact::relators(presentation.relations.len());
        let relators = presentation.relators().cloned().zip(facts);
        let plain: Vec<_> =
            relators.filter(|(word, _)| word.is_within(presentation.generators)).collect();
        let mut bytes = 2 * presentation.bytes();
        let mut loops = Vec::new();
        for (relator, _) in &plain {
            // An empty loop keeps the others' numbers.
            let letters = relator.core().1.spell_within(MAX_SCANNED).unwrap_or_default();
            bytes += BYTES_PER_LETTER * letters.len();
            budget.hold(bytes)?;
            budget.spend(TICKS_PER_LETTER * (relator.size() + letters.len()) as u64)?;
            loops.push(letters);
        }
        let scannable = Scannable::new(Cycles::new(presentation.generators, &loops));
        let per_letter = 4 + problem.generators().iter().map(String::len).max().unwrap_or(0);
        Ok(IndexProver { problem, presentation, plain, scannable, heading, per_letter, bytes })
    }

    pub(super) fn cycles(&self) -> &Cycles {
        &self.scannable.cycles
    }

    /// The class of a transitive action, given the permutation of each letter.
    pub(super) fn class(
        &self,
        letters: &[Permutation],
        budget: &mut Budget,
    ) -> Result<Class, Stop> {
        let table = StandardTable::new(letters, self.cycles(), budget)?;
        let generation = self.scannable.generate(&table, budget)?;
        Ok(Class { table, generation })
    }

    /// About the bytes that its part of a certificate takes while that is built or checked. The
    /// time for those is about in proportion.
    pub(super) fn weight(&self, class: &Class) -> usize {
        let Generation { words, moves, .. } = &class.generation;
        let copies = if self.presentation.roots.is_empty() { 2 } else { 3 };
        let word = |letters: &Vec<Letter>| {
            let operations = letters.len() + letters.iter().filter(|x| x.is_inverse()).count();
            let stored = BYTES_PER_WORD + operations * size_of::<Op>();
            copies * stored + letters.len() * self.per_letter
        };
        let entries = class.table.points as usize * self.presentation.generators as usize;
        let action = entries * size_of::<(u32, Int)>() + size_of_val(&moves[..]);
        BYTES_PER_SUBGROUP + self.heading + action + words.iter().map(word).sum::<usize>()
    }

    /// Has the checker confirm the index of each, of which there has to be one.
    pub(super) fn certify(&self, classes: &[Class], grant: &Grant) -> Result<Certified, Error> {
        let mut questions = Vec::with_capacity(classes.len());
        let mut proofs = Vec::new();
        for part in classes.chunks(NETWORK_SIZE) {
            grant.poll()?;
            let first = questions.len() as u32;
            let argument = self.network(part, &mut questions)?;
            proofs.push(Proof::new((first..questions.len() as u32).collect(), argument));
        }
        let contents = Certificate::new(self.problem.structure.clone(), questions, proofs);
        let certified = Certified::new(contents, grant)?;
        let indices = classes.iter().map(|class| Answer::Order(class.table.points.into()));
        if !certified.theorems().iter().map(|theorem| theorem.answer.clone()).eq(indices) {
            return Err(Stop::gave_up("the checker has found another index").into());
        }
        Ok(certified)
    }

    /// Adds a question for each class, and gives the argument for those.
    fn network(&self, classes: &[Class], questions: &mut Vec<Question>) -> Result<Argument, Stop> {
        let mut network = NetworkBuilder::new(self.presentation.generators as usize);
        let cover = self.cover(&mut network)?;
        let enumerated = cover.map_or(STATED, |(group, _)| group);
        let [whole, one] = [network.whole(enumerated), network.one(enumerated)];
        let stated = network.whole(STATED);
        for Class { table, generation } in classes {
            let words = generation.words.iter().map(|word| Word::from_letters(word).expression());
            let words: Vec<_> = words.collect();
            let subgroup = network.list(STATED, words.clone());
            let above = cover.map_or(subgroup, |(group, _)| network.list(group, words.clone()));
            network.cosets([whole, above, one], generation.moves.clone());
            if let Some((_, projection)) = cover {
                network.transfer(projection, [whole, above]);
            }
            let action = network.representation(STATED, self.action(table));
            network.orbit(action, 0, [stated, subgroup]);
            questions.push(Question::Index(words));
        }
        Ok(network.finish(vec![Finding::Bounds; classes.len()]))
    }

    /// `Cosets` writes out every power in its group's relators. Where some are too long for that,
    /// it gets the group without those, which maps onto the stated one.
    fn cover(&self, network: &mut NetworkBuilder) -> Result<Option<(GroupId, MapId)>, Stop> {
        let WordPresentation { generators, roots, relations, .. } = &*self.presentation;
        if roots.is_empty() {
            return Ok(None);
        }
        let relators: Vec<_> = self.plain.iter().map(|(word, _)| word.expression()).collect();
        let cover = network.group(Presentation {
            generators: self.problem.generators().to_vec(),
            relations: relators.iter().map(|relator| (relator.clone(), None)).collect(),
        });
        let lists = [network.list(STATED, relators), network.one(STATED)];
        let derivation = Builder::new(*generators, relations.len(), roots).into_derivation();
        let conclusions = self.plain.iter().map(|(_, fact)| Conclusion::Equal(fact.number()));
        network.leaf(lists, Argument::Facts(derivation, conclusions.collect()))?;
        let images: Vec<_> = Generator::first(*generators).map(Word::generator).collect();
        Ok(Some((cover, network.homomorphism([cover, STATED], &images))))
    }

    fn action(&self, table: &StandardTable) -> Representation {
        let maps = self.cycles().of_generators().map(|column| table.map(column));
        Representation::Action(plain_action(table.points, maps))
    }
}
