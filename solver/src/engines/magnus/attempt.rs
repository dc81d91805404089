//! One attempt at one question: from the statement to a hierarchy, and from its verdict to a proof.

use super::basis::Basis;
use super::decide::decide;
use super::hierarchy::{Hierarchy, SubgroupRule, TOP};
use super::lift::RELATOR;
use super::membership::SubgroupVerdict;
use super::plan::LARGE_EXPONENT;
use super::trace::trace;
use super::variation::Variation;
use super::writer::{DerivationWriter, Frame};
use crate::algebra::GeneratorTally;
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Model};
use crate::proof::{Consequence, Fact, trim_trace};
use dehn_format::v2::{Argument, Conclusion};
use num_integer::Integer;

/// A question and its presentation, as words in the generators and roots.
pub(super) struct MagnusQuestion {
    pub(super) generators: u32,
    pub(super) roots: Vec<Word>,
    pub(super) relators: Vec<Word>,
    pub(super) element: Word,
    /// Absent where the question is whether the element is 1.
    pub(super) subgroup: Option<Vec<Word>>,
}

impl MagnusQuestion {
    pub(super) fn of(
        model: &Model,
        question: usize,
        budget: &mut Budget,
    ) -> Result<MagnusQuestion, Stop> {
        let presentation = &model.presentation;
        let (element, subgroup) = match model.goal(question) {
            Some(Goal::Equal(element, _)) => (element, None),
            Some(Goal::Member(element, generators)) => (element, Some(generators)),
            _ => return Err(Stop::gave_up("the question is neither equality nor membership")),
        };
        let meter = &mut Meter::new(budget);
        let mut words = presentation.words().chain([element]).chain(subgroup.into_iter().flatten());
        words.try_for_each(|word| meter.keep(word))?;
        Ok(MagnusQuestion {
            generators: presentation.generators,
            roots: presentation.roots.clone(),
            relators: presentation.relators().cloned().collect(),
            element: element.clone(),
            subgroup: subgroup.cloned(),
        })
    }

    /// The words that the element raises to large powers, and the bodies of all roots.
    fn powered(&self) -> Vec<Word> {
        let tally = GeneratorTally::of(&self.element);
        let large = tally.iter().filter(|usage| usage.largest > LARGE_EXPONENT);
        large
            .map(|usage| Word::generator(usage.generator))
            .chain(self.roots.iter().cloned())
            .collect()
    }
}

pub(super) struct MagnusAttempt<'a, 'b> {
    pub(super) statement: &'a MagnusQuestion,
    pub(super) writer: DerivationWriter,
    pub(super) frame: Frame,
    pub(super) hierarchy: Hierarchy<'a, 'b>,
}

impl<'a, 'b> MagnusAttempt<'a, 'b> {
    pub(super) fn new(
        statement: &'a MagnusQuestion,
        variation: Variation,
        meter: &'a mut Meter<'b>,
    ) -> Result<Self, Stop> {
        let writer =
            DerivationWriter::new(statement.generators, &statement.relators, &statement.roots);
        MagnusAttempt::with_writer(statement, writer, variation, meter)
    }

    pub(super) fn with_writer(
        statement: &'a MagnusQuestion,
        mut writer: DerivationWriter,
        variation: Variation,
        meter: &'a mut Meter<'b>,
    ) -> Result<Self, Stop> {
        let MagnusQuestion { generators, roots, relators, .. } = statement;
        meter.spend(4 * (*generators as usize + relators.len()))?;
        let mut basis = Basis::new(writer.eliminate(meter)?);
        let relator = writer.relators.first().map(|(word, _)| word.clone()).unwrap_or_default();

        let subgroup = statement.subgroup.iter().flatten();
        let subgroup = subgroup.map(|generator| Ok(writer.unfold(generator, meter)?.0));
        basis.mark(&subgroup.collect::<Result<Vec<_>, Stop>>()?, meter)?;
        if variation.changes_basis || !roots.is_empty() {
            basis.shorten(&relator, &statement.powered(), meter)?;
        }

        let mut frame = Frame { images: basis.forward.clone(), basis, conjugator: Word::one() };
        for root in roots {
            frame.images.push(frame.image(root, meter)?);
        }
        let relator = frame.image(&relator, meter)?;
        let hierarchy;
        (hierarchy, frame.conjugator) = Hierarchy::new(*generators, &relator, variation, meter)?;
        Ok(MagnusAttempt { statement, writer, frame, hierarchy })
    }

    /// Whether the other relators follow from the shortest.
    pub(super) fn has_one_relator(&mut self) -> Result<bool, Stop> {
        for number in 1..self.writer.relators.len() {
            if self.derive(&self.writer.relators[number].0.clone())?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The proof of the answer, in a group that has one relator.
    pub(super) fn answer(&mut self) -> Result<Argument, Stop> {
        let element = &self.statement.element;
        match self.decide(element)? {
            SubgroupVerdict::Member { word, proof } => self.affirm(&word, &proof),
            SubgroupVerdict::Outside(judgement) => {
                let relations = self.statement.relators.iter().map(|word| self.relation(word));
                let relations = relations.collect::<Result<_, _>>()?;
                let trace =
                    trace(&mut self.hierarchy, judgement, &self.frame.basis.forward, relations)?;
                Ok(Argument::Trace(trim_trace(trace)))
            }
        }
    }

    /// Whether the word's image is in the subgroup on the marked letters.
    pub(super) fn decide(&mut self, word: &Word) -> Result<SubgroupVerdict, Stop> {
        let subgroup = self.hierarchy.given(self.frame.basis.marked.clone());
        let image = self.frame.image(word, self.hierarchy.meter)?;
        decide(&mut self.hierarchy, subgroup, &image)
    }

    /// The image of a relator, as a fact of the hierarchy's top level.
    pub(super) fn relation(&mut self, relator: &Word) -> Result<Fact, Stop> {
        self.derive(relator)?.ok_or_else(|| Stop::gave_up("a relator does not follow"))
    }

    /// The same for any word, if its image is 1 there.
    fn derive(&mut self, relator: &Word) -> Result<Option<Fact>, Stop> {
        let hierarchy = &mut self.hierarchy;
        let image = self.frame.image(relator, hierarchy.meter)?;
        let (conjugator, core) = image.cyclic_form();
        let consequence = if core == hierarchy.levels[TOP].relator {
            Consequence::of(RELATOR).left_conjugate(&conjugator)
        } else {
            let trivial = hierarchy.subgroup(TOP, SubgroupRule::Nothing);
            match decide(hierarchy, trivial, &image)? {
                SubgroupVerdict::Member { proof, .. } => proof.inverse(),
                SubgroupVerdict::Outside(_) => return Ok(None),
            }
        };
        Ok(Some(hierarchy.lemmas[TOP].fact(&consequence)))
    }

    /// The word as a consequence, given the rewriting of its image to 1.
    pub(super) fn prove(&mut self, word: &Word, proof: &Consequence) -> Result<Consequence, Stop> {
        let below = &self.hierarchy.lemmas[TOP];
        self.writer.prove(word, &self.frame, below, proof, self.hierarchy.meter)
    }

    /// The proof of a yes, where the element's image is rewritten to this word in marked letters.
    fn affirm(&mut self, word: &Word, proof: &Consequence) -> Result<Argument, Stop> {
        let generators = self.statement.subgroup.as_deref().unwrap_or_default();
        let members = self.in_generators(word, generators)?;
        let product = self.hierarchy.meter.substitute(&members, |j| generators.get(j.index()))?;
        let consequence = self.prove(&self.statement.element.over(&product), proof)?;
        Ok(self.conclude(&consequence, &members))
    }

    pub(super) fn conclude(&mut self, consequence: &Consequence, members: &Word) -> Argument {
        let mut fact = self.writer.lemmas.fact(consequence);
        let derivation = self.writer.lemmas.trimmed([&mut fact]);
        let fact = fact.number();
        let conclusion = match self.statement.subgroup {
            None => Conclusion::Equal(fact),
            Some(_) => Conclusion::Member(vec![(fact, members.store())]),
        };
        Argument::Facts(derivation, vec![conclusion])
    }

    /// Spells each syllable as a power of one of the subgroup's generators.
    fn in_generators(&mut self, word: &Word, generators: &[Word]) -> Result<Word, Stop> {
        let mut powers = vec![Vec::new(); self.frame.basis.marked.len()];
        for (generator, number) in generators.iter().zip(Generator::after(0)) {
            if let [(x, m)] = self.frame.image(generator, self.hierarchy.meter)?.syllables() {
                powers[*x].push((number, m.clone()));
            }
        }
        let syllables = word.syllables().iter().map(|(x, n)| {
            let (number, m) = powers[*x].iter().find(|(_, m)| n.is_multiple_of(m))?;
            Some((*number, n / m))
        });
        (syllables.collect::<Option<Word>>())
            .ok_or_else(|| Stop::gave_up("the subgroup is not generated by part of a basis"))
    }
}
