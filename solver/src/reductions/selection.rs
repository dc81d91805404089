//! Presentations that keep some of the relations, and the generators that those and the questions
//! mention. Every other generator has the image 1.
//!
//! If that makes every other relation trivial, the target is a *retract*: both a subgroup and a
//! quotient. A free factor is one, and so is a factor of a direct product.

use super::{Fate, Reduction, none_refuted, places};
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::model::reading::Reader;
use crate::model::{Goal, Model, expressions, sides};
use crate::problem::Problem;
use crate::proof::Fact;
use dehn_format::{Expression, Op, Presentation, Question, Structure};
use rustc_hash::{FxHashMap, FxHashSet};

const TICKS_PER_OPERATION: u64 = 10;
const TICKS_TO_COPY: u64 = 40;
/// Up to this many relations or generators, each is left out in turn.
const FEW: usize = 8;

type WrittenRelation = (Expression, Option<Expression>);

/// The places of the relations that are kept, in order.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Selection(Vec<usize>);

/// Chooses relations for some questions.
pub(crate) struct Selector<'a> {
    model: &'a Model<'a>,
    relations: &'a [WrittenRelation],
    /// For each generator, whether the questions need it.
    support: Vec<bool>,
    /// Whether the questions are only some of the model's questions about words.
    is_partial: bool,
}

fn generators_of<'a>(
    expressions: impl Iterator<Item = &'a Expression>,
) -> impl Iterator<Item = Generator> {
    expressions.flatten().filter_map(|op| match op {
        Op::Letter(generator) => Some(Generator::new(*generator)),
        _ => None,
    })
}

fn operations(relation: &WrittenRelation) -> u64 {
    sides(relation).map(|side| side.len() as u64).sum()
}

/// Groups the questions that mention the same generators.
pub(crate) fn by_support<'a>(
    model: &Model,
    questions: impl Iterator<Item = &'a usize>,
    budget: &mut Budget,
) -> Result<Vec<Vec<usize>>, Stop> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut numbers: FxHashMap<Option<Vec<Generator>>, usize> = FxHashMap::default();
    for &question in questions {
        budget.spend(TICKS_TO_COPY * (1 + model.operations(question) as u64))?;
        let mut support =
            Vec::from_iter(generators_of(expressions(&model.problem.questions[question])));
        support.sort_unstable();
        support.dedup();
        let key = model.goal(question).is_some_and(Goal::has_words).then_some(support);
        let number = *numbers.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(number + 1), Vec::new);
        groups[number].push(question);
    }
    Ok(groups)
}

impl<'a> Selector<'a> {
    pub(crate) fn new(
        model: &'a Model,
        questions: &[usize],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let relations = model.problem.presentation().map_or(&[][..], |p| &p.relations);
        let is_global = questions.iter().any(|&q| !model.goal(q).is_some_and(Goal::has_words));
        let mut support = vec![is_global; model.presentation.generators as usize];
        budget.spend((support.len() + relations.len() + model.goals.len()) as u64)?;
        for &question in questions {
            budget.spend(TICKS_PER_OPERATION * model.operations(question) as u64)?;
            let asked = expressions(&model.problem.questions[question]);
            generators_of(asked).for_each(|generator| support[generator] = true);
        }
        let is_partial =
            questions.len() < model.goals.iter().filter(|(_, g)| g.has_words()).count();
        Ok(Selector { model, relations, support, is_partial })
    }

    /// The relations of a small retract that holds the questions.
    ///
    /// It starts from their generators, and takes in those of each relation that does not vanish.
    fn retract(&self, budget: &mut Budget) -> Result<Vec<usize>, Stop> {
        let mut is_kept = self.support.clone();
        // Only a relation with a generator that is left out can come to matter later.
        let mut mentioning: Vec<Vec<usize>> = vec![Vec::new(); is_kept.len()];
        for (place, relation) in self.relations.iter().enumerate() {
            budget.spend(TICKS_PER_OPERATION * operations(relation))?;
            for generator in generators_of(sides(relation)).filter(|g| !is_kept[*g]) {
                mentioning[generator].push(place);
            }
        }
        let mut is_chosen = vec![false; self.relations.len()];
        let mut is_waiting = vec![true; self.relations.len()];
        let mut waiting: Vec<usize> = (0..self.relations.len()).collect();
        while let Some(place) = waiting.pop() {
            let relation = &self.relations[place];
            if !is_within(relation, &is_kept) && vanishes(relation, &is_kept, budget)? {
                is_waiting[place] = false;
                continue;
            }
            is_chosen[place] = true;
            for generator in generators_of(sides(relation)) {
                is_kept[generator] = true;
                let affected = std::mem::take(&mut mentioning[generator]).into_iter();
                waiting.extend(
                    affected.filter(|&other| !std::mem::replace(&mut is_waiting[other], true)),
                );
            }
        }
        Ok((0..self.relations.len()).filter(|&place| is_chosen[place]).collect())
    }

    /// Each relator that has only the questions' generators. By the Freiheitssatz, no other can
    /// make a word in them trivial by itself.
    pub(crate) fn single_relations(&self, budget: &mut Budget) -> Result<Vec<Selection>, Stop> {
        let within = self.within(0..self.relations.len(), &self.support, budget)?;
        Ok(self
            .by_length(within, budget)?
            .into_iter()
            .map(|place| Selection(vec![place]))
            .collect())
    }

    /// Proper subsets of two or more relations that may give a yes, the likeliest first.
    pub(crate) fn subsets(&self, budget: &mut Budget) -> Result<Vec<Selection>, Stop> {
        let retract = self.retract(budget)?;
        let mut subsets = vec![self.within(retract.iter().copied(), &self.support, budget)?];
        let mentioned =
            retract.iter().flat_map(|&place| generators_of(sides(&self.relations[place])));
        let mut others: Vec<Generator> = mentioned.filter(|g| !self.support[*g]).collect();
        others.sort_unstable();
        others.dedup();
        for generator in others.iter().rev().filter(|_| others.len() <= FEW) {
            let mut is_kept = vec![true; self.support.len()];
            is_kept[*generator] = false;
            subsets.push(self.within(retract.iter().copied(), &is_kept, budget)?);
        }
        let sorted = self.by_length(retract.clone(), budget)?;
        for omitted in sorted.iter().rev().filter(|_| sorted.len() <= FEW) {
            subsets.push(retract.iter().copied().filter(|place| place != omitted).collect());
        }
        // People tend to write the essential relations first.
        for (shortest, first) in prefixes(&sorted).zip(prefixes(&retract)) {
            subsets.extend([shortest, first]);
        }
        // A single relator is left to Magnus' method, which is not for monoids.
        let least = if self.model.presentation.is_group { 2 } else { 1 };
        subsets.retain(|subset| (least..retract.len()).contains(&subset.len()));
        // The retract of all the questions together has strategies of its own.
        if self.is_partial && retract.len() < self.relations.len() {
            subsets.insert(0, retract);
        }
        let mut seen = FxHashSet::default();
        Ok(subsets.into_iter().map(Selection).filter(|new| seen.insert(new.clone())).collect())
    }

    /// The shortest relations, in growing numbers.
    pub(crate) fn shortest(&self, budget: &mut Budget) -> Result<Vec<Selection>, Stop> {
        let sorted = self.by_length((0..self.relations.len()).collect(), budget)?;
        // With fewer relators than generators a group is infinite.
        let enough = prefixes(&sorted).filter(|prefix| prefix.len() >= self.support.len());
        Ok(enough.map(Selection).collect())
    }

    fn within(
        &self,
        places: impl Iterator<Item = usize>,
        is_kept: &[bool],
        budget: &mut Budget,
    ) -> Result<Vec<usize>, Stop> {
        let mut within = Vec::new();
        for place in places {
            budget.spend(TICKS_PER_OPERATION * operations(&self.relations[place]))?;
            within.extend(is_within(&self.relations[place], is_kept).then_some(place));
        }
        Ok(within)
    }

    /// Shortest first, and with only one of each that is repeated.
    fn by_length(&self, places: Vec<usize>, budget: &mut Budget) -> Result<Vec<usize>, Stop> {
        let mut seen = FxHashSet::default();
        let mut sorted = Vec::new();
        for place in places {
            let (left, right) = &self.model.presentation.relations[place];
            budget.spend(
                TICKS_TO_COPY * (4 + left.syllables().len() + right.syllables().len()) as u64,
            )?;
            let core = if self.model.presentation.is_group { left.core().1 } else { left.clone() };
            let length = core.length() + right.length();
            if left != right && seen.insert((core, right)) {
                sorted.push((length, place));
            }
        }
        sorted.sort_unstable();
        Ok(sorted.into_iter().map(|(_, place)| place).collect())
    }
}

/// The first 2, 4, 8, … of the places, short of all of them.
fn prefixes(places: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let sizes = std::iter::successors(Some(2), |size| Some(2 * size));
    sizes.take_while(|size| *size < places.len()).map(|size| {
        let mut prefix = places[..size].to_vec();
        prefix.sort_unstable();
        prefix
    })
}

fn is_within(relation: &WrittenRelation, is_kept: &[bool]) -> bool {
    generators_of(sides(relation)).all(|generator| is_kept[generator])
}

/// Whether the two sides are the same word once the other generators are 1.
fn vanishes(
    (left, right): &WrittenRelation,
    is_kept: &[bool],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let image =
        |generator| if is_kept[generator] { Word::generator(generator) } else { Word::one() };
    let mut read = |side| Reader::plain().read_within(side, image, budget);
    let compared = read(left)
        .and_then(|left| Ok(left == right.as_ref().map(read).transpose()?.unwrap_or_default()));
    match compared {
        Err(stop) if stop.is_local() => Ok(false),
        compared => compared,
    }
}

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
        let selection = Selection(selector.retract(budget)?);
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
        (0..).zip(&selection.0).for_each(|(new, &old)| fates[old] = Fate::Relation(new));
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
        let problem = selector.restated(selection, questions, &kept, &places, budget)?;
        Ok(Reduction {
            name: "with fewer relations",
            source,
            target: Model::of(problem, budget)?,
            questions: questions.to_vec(),
            kept,
            images: places
                .iter()
                .map(|place| place.map(Word::generator).unwrap_or_default())
                .collect(),
            fates,
            relations: selection.0.iter().copied().map(Fact::relator).collect(),
            moves: None,
            refuted: none_refuted(questions.len()),
        })
    }
}

impl Selector<'_> {
    /// For each generator, whether the questions or these relations mention it.
    fn kept(&self, selection: &Selection) -> Vec<bool> {
        let mut is_kept = self.support.clone();
        let mentioned =
            selection.0.iter().flat_map(|&place| generators_of(sides(&self.relations[place])));
        mentioned.for_each(|generator| is_kept[generator] = true);
        is_kept
    }

    /// The smaller problem. Its expressions are the user's, so they are read with the same roots.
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
        let given: u64 = selection.0.iter().map(|&place| operations(&self.relations[place])).sum();
        let size = given + (asked + kept.len()) as u64;
        budget.spend(TICKS_TO_COPY * size)?;
        budget.hold(size as usize * size_of::<Op>())?;
        let rename = |expression: &Expression| -> Expression {
            let renamed = |op: &Op| match op {
                Op::Letter(old) => Op::Letter(places[*old as usize].unwrap_or_default().number()),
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
            relations: selection.0.iter().map(relation).collect(),
        };
        let question = |&number: &usize| match &source.questions[number] {
            Question::Equal(left, right) => Question::Equal(rename(left), rename(right)),
            Question::Member(word, all) => {
                Question::Member(rename(word), all.iter().map(rename).collect())
            }
            other => other.clone(),
        };
        let structure = if source.group().is_some() { Structure::Group } else { Structure::Monoid };
        Ok(Problem::new(structure(presentation), questions.iter().map(question).collect()))
    }
}
