//! Carries any answer back as a bound on an index, in a network.
//!
//! The images of the generators are a homomorphism to the target, and lower bounds come back along
//! it. After Tietze moves there is an inverse, which brings the upper bounds.

use super::{Fate, Reduction};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::Stop;
use crate::model::Goal;
use crate::proof::{Builder, Consequence, Fact, GroupId, ListId, MapId, NetworkBuilder};
use dehn_format::v2::{Argument, Conclusion, Finding};

impl Reduction<'_> {
    /// The network for these questions of the target, which the argument answers there.
    pub(super) fn carry_bounds(
        &self,
        argument: Argument,
        questions: &[u32],
        meter: &mut Meter,
    ) -> Result<Option<Argument>, Stop> {
        let has_roots =
            [self.source, &self.target].iter().any(|m| !m.presentation.roots.is_empty());
        let Some(presentation) = self.target.problem.group() else { return Ok(None) };
        if has_roots || !self.is_quotient() {
            return Ok(None);
        }
        let mut network = NetworkBuilder::new(self.images.len());
        let target = network.group(presentation.clone());
        let mut proved = Vec::new();
        let mut leaf = Some(argument);
        for question in questions.iter().map(|q| &self.target.problem.questions[*q as usize]) {
            let Some(lists) = network.lists_of(target, question) else { return Ok(None) };
            match leaf.take() {
                Some(Argument::Network(whole)) => network.embed(target, whole),
                Some(argument) => {
                    leaf = Some(argument.clone());
                    network.adopt(target, question, argument)?;
                }
                None => {}
            }
            proved.push(lists);
        }
        let forth = self.forth(&mut network, target, meter)?;
        let mut back = None;
        for (question, proved) in questions.iter().zip(proved) {
            let question = self.questions[*question as usize];
            let asked = network.lists_of(GroupId::STATED, &self.source.problem.questions[question]);
            let Some((goal, asked)) = self.source.goal(question).zip(asked) else {
                return Ok(None);
            };
            let Some(words) = goal.index(self.source.presentation.generators) else {
                return Ok(None);
            };
            let images = [self.images_of(&words[0], meter)?, self.images_of(&words[1], meter)?];
            let images = images.map(|words| network.words(target, &words));
            // The images of all the generators include the target's, by inspection.
            if !matches!(goal, Goal::Order | Goal::Index(_)) {
                network.respell(proved[0], images[0])?;
            }
            network.respell(proved[1], images[1])?;
            network.restate(proved, images);
            network.transfer(forth, asked);
            if self.moves.is_some() && !goal.has_words() {
                let back = match back {
                    Some(back) => back,
                    None => *back.insert(self.back(&mut network, target)?),
                };
                network.transfer(back, images);
                self.undo_bound(&mut network, asked, &words, meter)?;
            }
        }
        Ok(Some(network.finish(vec![Finding::Bounds; questions.len()])))
    }

    fn images_of(&self, words: &[Word], meter: &mut Meter) -> Result<Vec<Word>, Stop> {
        words.iter().map(|word| meter.substitute(word, |x| self.images.get(x.index()))).collect()
    }

    fn forth(
        &self,
        network: &mut NetworkBuilder,
        target: GroupId,
        meter: &mut Meter,
    ) -> Result<MapId, Stop> {
        // After Tietze moves each image is a relator as it is written. Otherwise it reduces to one.
        if self.moves.is_none() {
            let mut labels = Vec::new();
            for (relator, fate) in self.source.presentation.relators().zip(&self.fates) {
                if let Fate::Relation(place) = fate {
                    let label = meter.substitute(relator, |x| self.images.get(x.index()))?;
                    labels.push((label, Consequence::of(Fact::relator(*place))));
                }
            }
            let builder = Builder::new(self.kept.len() as u32, self.relations.len(), &[]);
            network.consequences(target, builder, labels)?;
        }
        Ok(network.homomorphism([GroupId::STATED, target], &self.images))
    }

    fn back(&self, network: &mut NetworkBuilder, target: GroupId) -> Result<MapId, Stop> {
        let relators = self.target.presentation.relators();
        let labels = relators.map(|relator| relator.rename(|x| self.kept[x]));
        let proofs = self.relations.iter().copied().map(Consequence::of);
        if let Some(moves) = &self.moves {
            network.consequences(GroupId::STATED, moves.builder.clone(), labels.zip(proofs))?;
        }
        let images: Vec<Word> = self.kept.iter().copied().map(Word::generator).collect();
        Ok(network.homomorphism([target, GroupId::STATED], &images))
    }

    /// Moves the upper bound from the words as they are rewritten in the remaining generators.
    fn undo_bound(
        &self,
        network: &mut NetworkBuilder,
        [a, b]: [ListId; 2],
        words: &[Vec<Word>; 2],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let Some(moves) = &self.moves else { return Ok(()) };
        let mut builder = moves.builder.clone();
        let mut tietze = moves.tietze.clone();
        // The rewritten list, and for each word a link to it from its rewriting, or the other way.
        let mut rewrite = |words: &[Word], is_undone: bool| -> Result<_, Stop> {
            let mut images = Vec::new();
            let mut conclusions = Vec::new();
            for (member, word) in Generator::after(0).zip(words) {
                let (image, rewriting) = tietze.rewrite(&mut builder, word, meter)?;
                let fact = builder.fact(&rewriting.inverse_if(is_undone)).number();
                conclusions.push(Conclusion::Member(vec![(fact, Word::generator(member).store())]));
                images.push(image);
            }
            Ok((network.words(GroupId::STATED, &images), builder.argument(conclusions)))
        };
        let (new_a, a_in_new) = rewrite(&words[0], true)?;
        let (new_b, new_in_b) = rewrite(&words[1], false)?;
        network.leaf([a, new_a], a_in_new)?;
        network.leaf([new_b, b], new_in_b)?;
        network.triangle(a, new_a, new_b);
        network.triangle(a, new_b, b);
        Ok(())
    }
}
