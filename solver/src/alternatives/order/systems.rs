//! Rewriting systems whose irreducible words are the elements, read off the Cayley graph.
//!
//! Each choice of letters and of an order on words gives one. Nothing is proved here.

use super::elements::{Elements, WordOrder};
use super::powers::Letters;
use crate::algebra::{Generator, Letter, letters};
use crate::budget::{Budget, Stop};
use itertools::Itertools;

/// More generators than this are only taken in their own order, and in the opposite one.
const MAX_PERMUTED: usize = 4;
/// A system with more rules is too long to read.
const MAX_RULES: usize = 60;
const MAX_TICKS: u64 = 100_000_000;

pub(super) type Sides = [Letters; 2];

#[derive(Clone)]
pub(super) struct System {
    pub(super) alphabet: Letters,
    pub(super) order: WordOrder,
    /// Each of the other generators, as a word in the alphabet and in those before it.
    pub(super) definitions: Vec<Sides>,
    /// Without those that only cancel.
    pub(super) rules: Vec<Sides>,
    pub(super) forms: Vec<Letters>,
}

/// As many as there is time for. A group's relators are cyclically reduced, and a monoid has none.
pub(super) fn candidates(
    elements: &Elements,
    relators: &[Letters],
    budget: &mut Budget,
) -> Result<Vec<System>, Stop> {
    let generators = Generator::first(elements.generators).map(Generator::letter).collect_vec();
    let mut systems = Vec::new();
    budget.within(MAX_TICKS, |budget| {
        if elements.is_group && elements.count == 1 {
            return add(elements, relators, &[], &mut systems, budget);
        }
        add(elements, relators, &generators, &mut systems, budget)?;
        // A group is also tried on its smallest sets of generators, and on those of one more.
        let mut sizes_left = if elements.is_group { 2 } else { 0 };
        for size in 1..generators.len() {
            let known = systems.len();
            for subset in generators.iter().copied().combinations(size).filter(|_| sizes_left > 0) {
                add(elements, relators, &subset, &mut systems, budget)?;
            }
            sizes_left -= usize::from(systems.len() > known);
        }
        Ok(())
    })?;
    Ok(systems)
}

/// Adds the systems on these generators, unless they are too few.
fn add(
    elements: &Elements,
    relators: &[Letters],
    generators: &[Letter],
    systems: &mut Vec<System>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    if elements.least_words(generators, WordOrder::Shortlex, budget)?.len() < elements.count {
        return Ok(());
    }
    let others = Generator::first(elements.generators).map(Generator::letter);
    let mut eliminations = Vec::new();
    for first in others.filter(|letter| !generators.contains(letter)) {
        eliminations.push(definitions(elements, relators, generators, first, budget)?);
    }
    if eliminations.is_empty() {
        eliminations.push(Vec::new());
    }
    let rankings = match generators.len() {
        size @ ..=MAX_PERMUTED => generators.iter().copied().permutations(size).collect(),
        _ => vec![generators.to_vec(), generators.iter().rev().copied().collect()],
    };
    for ranking in rankings {
        let mut choices = vec![(ranking.clone(), WordOrder::Shortlex)];
        if ranking.len() > 1 {
            choices.push((ranking.clone(), WordOrder::Wreath));
        }
        if ranking.len() > 1 && elements.is_group {
            choices.push((with_inverses(elements, &ranking), WordOrder::Shortlex));
        }
        for (alphabet, order) in choices {
            let Some(system) = System::new(elements, alphabet, order, budget)? else { continue };
            let eliminations = eliminations.iter().unique().cloned();
            systems
                .extend(eliminations.map(|definitions| System { definitions, ..system.clone() }));
        }
    }
    Ok(())
}

/// Each generator, and its inverse if that is another element.
fn with_inverses(elements: &Elements, generators: &[Letter]) -> Letters {
    let both = |x: &Letter| [*x, x.inverse()].into_iter().unique_by(|x| elements.times(0, *x));
    generators.iter().flat_map(both).collect()
}

/// Defines the generators that are not kept, by a relator wherever one serves. Otherwise it takes a
/// shortest word, for `first` before any other.
fn definitions(
    elements: &Elements,
    relators: &[Letters],
    kept: &[Letter],
    first: Letter,
    budget: &mut Budget,
) -> Result<Vec<Sides>, Stop> {
    let mut known = kept.to_vec();
    let mut definitions = Vec::new();
    let generators = Generator::first(elements.generators).map(Generator::letter);
    while let Some(next) =
        [first].into_iter().chain(generators.clone()).find(|x| !known.contains(x))
    {
        budget.spend(20 * relators.iter().map(Vec::len).sum::<usize>() as u64)?;
        let solved = relators.iter().filter_map(|relator| solve(relator, &known));
        let definition = match solved.min_by_key(|[_, value]| value.len()) {
            Some(definition) => definition,
            None => {
                let alphabet = with_inverses(elements, &known);
                let words = elements.least_words(&alphabet, WordOrder::Shortlex, budget)?;
                let value = words.into_iter().find(|w| elements.of(w) == elements.times(0, next));
                [vec![next], value.unwrap_or_default()]
            }
        };
        known.push(definition[0][0]);
        definitions.push(definition);
    }
    Ok(definitions)
}

/// The relator as a definition, if it has just one letter that is not known.
fn solve(relator: &[Letter], known: &[Letter]) -> Option<Sides> {
    let is_new = |letter: &Letter| !known.contains(&letter.generator().letter());
    let place = relator.iter().positions(is_new).exactly_one().ok()?;
    let rest = [&relator[place + 1..], &relator[..place]].concat();
    let value = if relator[place].is_inverse() { rest } else { letters::inverse(&rest) };
    Some([vec![relator[place].generator().letter()], value])
}

impl System {
    fn new(
        elements: &Elements,
        alphabet: Letters,
        order: WordOrder,
        budget: &mut Budget,
    ) -> Result<Option<System>, Stop> {
        let forms = elements.least_words(&alphabet, order, budget)?;
        let mut least: Vec<&[Letter]> = vec![&[]; elements.count];
        forms.iter().for_each(|form| least[elements.of(form)] = form);
        let is_least = |word: &[Letter]| least[elements.of(word)] == word;
        let mut rules = Vec::new();
        for (form, letter) in forms.iter().cartesian_product(&alphabet) {
            budget.spend(50 + 10 * form.len() as u64)?;
            let left = [&form[..], &[*letter]].concat();
            if !is_least(&left) && is_least(&left[1..]) && form.last() != Some(&letter.inverse()) {
                let right = least[elements.of(&left)].to_vec();
                rules.push([left, right]);
            }
        }
        rules.sort_by_key(|[left, right]| (!right.is_empty(), left.len()));
        let is_readable = rules.len() <= MAX_RULES;
        Ok(is_readable.then_some(System { alphabet, order, definitions: Vec::new(), rules, forms }))
    }

    pub(super) fn equations(&self) -> impl Iterator<Item = &Sides> {
        self.definitions.iter().chain(&self.rules)
    }

    /// For each letter the exponents that it takes, if the forms are just the products of such
    /// powers in the order of the alphabet.
    pub(super) fn ranges(&self) -> Option<Vec<usize>> {
        let rank = |letter: &Letter| self.alphabet.iter().position(|other| other == letter);
        let range = |letter: &Letter| {
            self.forms.iter().filter(|form| form.iter().all(|other| other == letter)).count()
        };
        let ranges = self.alphabet.iter().map(range).collect_vec();
        let product = ranges.iter().fold(1, |product: usize, range| product.saturating_mul(*range));
        let is_sorted = self.forms.iter().all(|form| form.is_sorted_by_key(rank));
        (is_sorted && product == self.forms.len()).then_some(ranges)
    }

    /// About the lines that it takes to state and to take in, apart from its proofs.
    pub(super) fn lines(&self) -> usize {
        let letters: usize = self.forms.iter().map(Vec::len).sum();
        let listing = if self.ranges().is_some() { 0 } else { 4 + letters / 100 };
        let inverses = self.alphabet.iter().filter(|letter| letter.is_inverse()).count();
        self.equations().count() + listing + inverses
    }
}
