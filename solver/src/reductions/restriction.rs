//! The smaller problem that a selection gives: its relations, on the generators that those and the
//! questions mention. Every other generator has the image 1.

use super::written::{TICKS_TO_COPY, generators_of, operations, vanishes};
use super::{Fate, Reduction, Selection, Selector, none_hopeless, places};
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Model, sides};
use crate::problem::Problem;
use crate::proof::Fact;
use dehn_format::v2::{Expression, Op, Presentation, Question, Structure};

impl<'a> Reduction<'a> {
    /// A proper retract that holds those of the questions that are about words.
    pub(crate) fn retract(
        source: &'a Model,
        questions: &[usize],
        budget: &mut Budget,
    ) -> Result<Option<Reduction<'a>>, Stop> {
        let has_words = |question: &usize| source.goal(*question).is_some_and(Goal::has_words);
        let questions: Vec<usize> = questions.iter().copied().filter(has_words).collect();
        let selector = Selector::new(source, &questions, budget)?;
        if questions.is_empty() || !selector.support.contains(&false) {
            return Ok(None);
        }
        let selection = Selection::of(selector.retract(budget)?);
        if !selector.kept(&selection).contains(&false) {
            return Ok(None);
        }
        let reduction = Reduction::selected(source, &questions, &selection, budget)?;
        Ok(Some(Reduction { name: "on a retract", ..reduction }))
    }

    /// These questions, with only these relations.
    pub(crate) fn selected(
        source: &'a Model,
        questions: &[usize],
        selection: &Selection,
        budget: &mut Budget,
    ) -> Result<Reduction<'a>, Stop> {
        let selector = Selector::new(source, questions, budget)?;
        let is_kept = selector.kept(selection);
        let generators = source.presentation.generators;
        let kept: Vec<Generator> = Generator::first(generators).filter(|g| is_kept[*g]).collect();
        let places = places(generators, &kept);

        let mut fates = vec![Fate::Dropped; selector.relations.len()];
        (0..).zip(&selection.relations).for_each(|(new, &old)| fates[old] = Fate::Relation(new));
        for (fate, relation) in fates.iter_mut().zip(selector.relations) {
            if *fate != Fate::Dropped {
                continue;
            }
            // One that does not vanish is enough to make the target no retract.
            if !vanishes(relation, &is_kept, budget)? {
                break;
            }
            *fate = Fate::Trivial;
        }
        let is_projection = !selection.killed.is_empty();
        let problem = selector.restated(selection, questions, &kept, &places, budget)?;
        Ok(Reduction {
            name: if is_projection { "in a projection" } else { "with fewer relations" },
            source,
            target: Model::of(problem, budget)?,
            questions: questions.to_vec(),
            kept,
            images: places
                .iter()
                .map(|place| place.map(Word::generator).unwrap_or_default())
                .collect(),
            fates,
            relations: selection.relations.iter().copied().map(Fact::relator).collect(),
            moves: None,
            is_projection,
            hopeless: none_hopeless(questions.len()),
        })
    }
}

impl Selector<'_> {
    /// For each generator, whether the smaller problem has it.
    fn kept(&self, selection: &Selection) -> Vec<bool> {
        let mut is_kept = self.support.clone();
        selection.killed.iter().for_each(|generator| is_kept[*generator] = false);
        let mentioned = selection
            .relations
            .iter()
            .flat_map(|&place| generators_of(sides(&self.relations[place])));
        mentioned.for_each(|generator| is_kept[generator] = true);
        is_kept
    }

    /// The smaller problem.
    fn restated(
        &self,
        selection: &Selection,
        questions: &[usize],
        kept: &[Generator],
        places: &[Option<Generator>],
        budget: &mut Budget,
    ) -> Result<Problem, Stop> {
        let source = &self.model.problem;
        let asked: usize = questions.iter().map(|&question| self.model.operations(question)).sum();
        let given: u64 =
            selection.relations.iter().map(|&place| operations(&self.relations[place])).sum();
        let size = given + (asked + kept.len()) as u64;
        budget.spend(TICKS_TO_COPY * size)?;
        budget.hold(size as usize * size_of::<Op>())?;
        let rename = |expression: &Expression| -> Expression {
            let renamed = |op: &Op| match op {
                Op::Letter(old) => {
                    places[*old as usize].map_or(Op::Product(0), |new| Op::Letter(new.number()))
                }
                _ => op.clone(),
            };
            expression.iter().map(renamed).collect()
        };
        let relation = |&place: &usize| {
            let (left, right) = &self.relations[place];
            (rename(left), right.as_ref().map(rename))
        };
        let presentation = Presentation {
            generators: kept.iter().map(|&old| source.generators()[old].clone()).collect(),
            relations: selection.relations.iter().map(relation).collect(),
        };
        let question = |&number: &usize| match &source.questions[number] {
            Question::Equal(left, right) => Question::Equal(rename(left), rename(right)),
            Question::Member(word, all) => {
                Question::Member(rename(word), all.iter().map(rename).collect())
            }
            Question::Index(all) => Question::Index(all.iter().map(rename).collect()),
            Question::ElementOrder(word) => Question::ElementOrder(rename(word)),
            Question::SubgroupOrder(all) => {
                Question::SubgroupOrder(all.iter().map(rename).collect())
            }
            Question::Conjugate(left, right) => Question::Conjugate(rename(left), rename(right)),
            other => other.clone(),
        };
        let structure = if source.group().is_some() { Structure::Group } else { Structure::Monoid };
        Ok(Problem::new(structure(presentation), questions.iter().map(question).collect()))
    }
}
