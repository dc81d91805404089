//! Chooses the relations, and the generators, with which a smaller problem is worth trying.

use super::retract::Retract;
use super::written::{TICKS_PER_OPERATION, TICKS_TO_COPY, WrittenRelation};
use super::written::{generators_of, is_within, operations};
use crate::algebra::Generator;
use crate::budget::{Budget, Stop};
use crate::model::{Goal, Model, expressions, sides};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

/// Up to this many relations or generators, each is left out, or taken alone, in turn.
const FEW: usize = 8;

/// The part of a presentation that a smaller problem keeps.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Selection {
    /// The places of the relations, in order.
    pub(super) relations: Vec<usize>,
    /// The generators that become 1 although the questions need them.
    pub(super) killed: Vec<Generator>,
}

impl Selection {
    pub(super) fn of(relations: Vec<usize>) -> Selection {
        Selection { relations, killed: Vec::new() }
    }
}

/// Chooses relations for some questions.
pub(crate) struct Selector<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) relations: &'a [WrittenRelation],
    /// For each generator, whether the questions need it.
    pub(super) support: Vec<bool>,
    /// Whether the questions are only some of the model's questions about words.
    is_partial: bool,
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
    pub(super) fn retract(&self, budget: &mut Budget) -> Result<Vec<usize>, Stop> {
        let mut retract = Retract::new(self.relations, self.support.clone(), budget)?;
        retract.close(budget)?;
        Ok(retract.relations())
    }

    /// Proper retracts that hold only some of the questions' generators, the smallest first.
    pub(crate) fn projections(&self, budget: &mut Budget) -> Result<Vec<Selection>, Stop> {
        let generators = Generator::first(self.model.presentation.generators);
        let asked: Vec<Generator> = generators.filter(|g| self.support[*g]).collect();
        let trivial = Retract::new(self.relations, vec![false; self.support.len()], budget)?;
        let mut found = Vec::new();
        let mut grow = |retract: &mut Retract, generators: &[Generator]| -> Result<(), Stop> {
            generators.iter().for_each(|generator| retract.take_in(*generator));
            retract.close(budget)?;
            budget.spend((self.support.len() + self.relations.len()) as u64)?;
            let (held, killed): (Vec<_>, Vec<_>) = asked.iter().partition(|g| retract.holds(**g));
            if !killed.is_empty() {
                found.push((held.len(), Selection { relations: retract.relations(), killed }));
            }
            Ok(())
        };
        for generator in asked.iter().filter(|_| asked.len() <= FEW) {
            grow(&mut trivial.clone(), &[*generator])?;
        }
        // Each of these grows out of the last, so together they cost about as much as one.
        let mut growing = trivial;
        for size in doubling_sizes(asked.len()) {
            grow(&mut growing, &asked[..size])?;
        }
        found.sort_by_key(|(held, _)| *held);
        Ok(found.into_iter().map(|(_, selection)| selection).unique().collect())
    }

    /// Each relator that has only the questions' generators. By the Freiheitssatz, no other can
    /// make a word in them trivial by itself.
    pub(crate) fn single_relations(&self, budget: &mut Budget) -> Result<Vec<Selection>, Stop> {
        let within = self.within(0..self.relations.len(), &self.support, budget)?;
        Ok(self
            .by_length(within, budget)?
            .into_iter()
            .map(|place| Selection::of(vec![place]))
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
        Ok(subsets.into_iter().map(Selection::of).unique().collect())
    }

    /// The shortest relations, in growing numbers.
    pub(crate) fn shortest(&self, budget: &mut Budget) -> Result<Vec<Selection>, Stop> {
        let sorted = self.by_length((0..self.relations.len()).collect(), budget)?;
        // With fewer relators than generators a group is infinite.
        let enough = prefixes(&sorted).filter(|prefix| prefix.len() >= self.support.len());
        Ok(enough.map(Selection::of).collect())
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
    doubling_sizes(places.len()).map(|size| {
        let mut prefix = places[..size].to_vec();
        prefix.sort_unstable();
        prefix
    })
}

/// 2, 4, 8, …, short of the whole.
fn doubling_sizes(whole: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(2), |size| Some(2 * size)).take_while(move |size| *size < whole)
}
