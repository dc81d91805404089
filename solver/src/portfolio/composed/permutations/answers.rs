//! What each question needs of the network, once the permutations have given its answer.
//!
//! Most need only that some elements are 1. Those are gathered, so that one chain shows them all.

use super::chain::show_order;
use super::copy::Copy;
use super::{Permuted, if_possible, refutations};
use crate::algebra::stabilisers::{SpeltChain, conjugator};
use crate::algebra::{Generator, Permutation, Stabilisers, Word, expressions};
use crate::budget::{Budget, Stop};
use crate::model::Model;
use crate::portfolio::composed::oracle::problem;
use crate::portfolio::composed::{elements, words};
use crate::proof::{Fact, ListId, NetworkBuilder, STATED};
use dehn_format::v2::{
    Action, Argument, Conclusion, Derivation, Expression, Finding, Op, Question,
};
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::One;

/// A subgroup's generators are replaced by short ones beyond so many letters, or ticks to read them.
const MAX_SUBGROUP_LETTERS: u32 = 1 << 13;
const READING_TICKS: u64 = 2_000_000;
/// A longer word in a subgroup's generators makes a larger proof than two presentations do.
const MAX_FACTORS: usize = 1 << 11;
/// The search for a conjugator is mostly quick if there is one. Otherwise it may be endless.
const CONJUGATOR_TICKS: u64 = 1 << 27;
/// Different orders need the upper bound, so an action on this few points makes a smaller proof.
const FEW_CLASS_POINTS: usize = 1 << 11;

pub(super) enum Reply {
    Found(Finding),
    Refuted(Action),
}

pub(super) struct Answers<'a> {
    group: &'a Permuted<'a>,
    /// Elements that act trivially.
    trivial: Vec<Expression>,
    /// The inferences that follow once those are known to be 1, and the order is known.
    later: NetworkBuilder,
}

impl<'a> Answers<'a> {
    pub(super) fn new(group: &'a Permuted) -> Self {
        Answers { group, trivial: Vec::new(), later: NetworkBuilder::new(group.generators.len()) }
    }

    /// Adds all that the findings so far rest on to the network with the upper bound.
    pub(super) fn join(
        self,
        mut network: NetworkBuilder,
        budget: &mut Budget,
    ) -> Result<NetworkBuilder, Stop> {
        show_order(&mut network, self.group, self.trivial.into_iter().unique().collect(), budget)?;
        if let Argument::Network(later) = self.later.finish(Vec::new()) {
            network.embed(STATED, later);
        }
        Ok(network)
    }

    pub(super) fn reply(
        &mut self,
        question: &Question,
        budget: &mut Budget,
    ) -> Result<Reply, Stop> {
        let image = &self.group.image;
        match question {
            Question::Order | Question::OrderAtLeast(_) => {}
            Question::Equal(u, v) => {
                let quotient = expressions::over(u, v);
                if !is_identity(&image.of_expression(&quotient, budget)?) {
                    return Ok(Reply::Refuted(image.store()));
                }
                self.trivial.push(quotient);
            }
            Question::Member(element, subgroup) => {
                let permutation = image.of_expression(element, budget)?;
                let generators = self.permutations(subgroup, budget)?;
                let chain = Stabilisers::new(image.points, &generators, budget)?;
                if !chain.contains(&permutation) {
                    let action =
                        refutations::outside(self.group, &permutation, &generators, &chain, budget);
                    return action.map(Reply::Refuted);
                }
                let word = SpeltChain::short(&chain, &generators, budget)
                    .and_then(|chain| chain.spell(&permutation, budget));
                match if_possible(word)?.filter(|word| word.syllables().len() <= MAX_FACTORS) {
                    Some(word) => self.show_member(element, subgroup, &word, budget)?,
                    None => self.show_same_order(element, subgroup, budget)?,
                }
            }
            Question::ElementOrder(element) => {
                self.show_subgroup(std::slice::from_ref(element), budget)?;
            }
            Question::SubgroupOrder(subgroup) | Question::Index(subgroup) => {
                self.show_subgroup(subgroup, budget)?;
            }
            Question::Conjugate(u, v) => return self.conjugacy([u, v], budget),
            _ => return Err(Stop::gave_up("permutations do not answer that")),
        }
        Ok(Reply::Found(Finding::Bounds))
    }

    fn permutations(
        &self,
        elements: &[Expression],
        budget: &mut Budget,
    ) -> Result<Vec<Permutation>, Stop> {
        budget.hold(elements.len() * self.group.image.points * size_of::<u32>())?;
        elements.iter().map(|element| self.group.image.of_expression(element, budget)).collect()
    }

    fn spell(&self, element: &Permutation, budget: &mut Budget) -> Result<Word, Stop> {
        self.group.short.as_ref().ok_or(Stop::TooLong)?.spell(element, budget)
    }

    /// The element acts as this word in the subgroup's generators. Their quotient is then 1, and the
    /// element is freely the product of that quotient and the word.
    fn show_member(
        &mut self,
        element: &Expression,
        subgroup: &[Expression],
        word: &Word,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let question = Question::Member(element.clone(), subgroup.to_vec());
        let model = Model::of(problem(self.group.presentation, vec![question]), budget)?;
        let roots = model.presentation.roots.iter().map(Word::store).collect_vec();
        // A root would fold a power in the expression, and not in the link.
        let syllables = if roots.is_empty() {
            word.syllables().to_vec()
        } else {
            word.spell()?.iter().map(|x| (x.generator(), x.exponent().into())).collect()
        };
        let operations: usize = syllables.iter().map(|(x, _)| subgroup[*x].len()).sum();
        budget.hold(4 * size_of::<Op>() * operations)?;
        let factor = |(x, n): &(Generator, BigInt)| {
            if n.is_one() {
                subgroup[*x].clone()
            } else {
                expressions::power(&subgroup[*x], n.clone())
            }
        };
        let product =
            syllables.iter().flat_map(factor).chain([Op::Product(syllables.len() as u32)]);
        let quotient = expressions::over(element, &product.collect_vec());

        let link = &Word::generator(Generator::at(subgroup.len())) * word;
        let conclusion = Conclusion::Member(vec![(Fact::EMPTY.number(), link.store())]);
        let argument = Argument::Facts(Derivation { roots, steps: Vec::new() }, vec![conclusion]);
        let wider = subgroup.iter().chain([&quotient]).cloned().collect();
        let [member, wider, subgroup] =
            [vec![element.clone()], wider, subgroup.to_vec()].map(|it| self.later.list(STATED, it));
        self.later.leaf([member, wider], argument)?;
        self.later.triangle(member, wider, subgroup);
        self.trivial.push(quotient);
        Ok(())
    }

    /// Shows that the element is in the subgroup, as it adds nothing to its order.
    fn show_same_order(
        &mut self,
        element: &Expression,
        subgroup: &[Expression],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let wider = subgroup.iter().chain([element]).cloned().collect_vec();
        self.show_subgroup(subgroup, budget)?;
        self.show_subgroup(&wider, budget)?;
        let [wider, subgroup, one] =
            [wider, subgroup.to_vec(), Vec::new()].map(|it| self.later.list(STATED, it));
        self.later.triangle(wider, subgroup, one);
        Ok(())
    }

    /// Shows the order and the index of a subgroup.
    fn show_subgroup(&mut self, subgroup: &[Expression], budget: &mut Budget) -> Result<(), Stop> {
        let generators = self.permutations(subgroup, budget)?;
        let list = self.later.list(STATED, subgroup.to_vec());
        if generators.iter().all(is_identity) {
            self.trivial.extend_from_slice(subgroup);
        } else if !self.show_cyclic(list, &generators, budget)? {
            self.show_presented(subgroup, &generators, budget)?;
        }
        let [whole, one] = [self.later.whole(STATED), self.later.one(STATED)];
        self.later.triangle(whole, list, one);
        Ok(())
    }

    /// Shows the order of a list of one element, if the orbits of its powers can.
    fn show_cyclic(
        &mut self,
        list: ListId,
        generators: &[Permutation],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let [generator] = generators else { return Ok(false) };
        let order = BigInt::from(generator.order());
        let power = expressions::power(&self.later.elements(list)[0], order.clone());
        let action = self.group.image.store();
        let is_shown = elements::show_order_in(&mut self.later, list, order, action, budget)?;
        self.trivial.extend(is_shown.then_some(power));
        Ok(is_shown)
    }

    /// Shows the order of a subgroup in a copy of the group. A map cannot take very long words there,
    /// so those are first exchanged for short ones.
    fn show_presented(
        &mut self,
        subgroup: &[Expression],
        generators: &[Permutation],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let read = if_possible(budget.within(READING_TICKS, |budget| words(subgroup, budget)))?;
        let is_short = |words: &Vec<Word>| {
            words.iter().map(Word::length).sum::<BigUint>() <= MAX_SUBGROUP_LETTERS.into()
        };
        let asked = self.later.list(STATED, subgroup.to_vec());
        let copy = Copy::new(self.group, Vec::new(), budget)?;
        let [whole, one] = [self.later.whole(STATED), self.later.one(STATED)];
        if let Some(words) = read.flatten().filter(is_short) {
            return copy.show_subgroup(&mut self.later, asked, &words, budget);
        }
        let words: Vec<_> = generators.iter().map(|it| self.spell(it, budget)).try_collect()?;
        let short = words.iter().map(Word::expression).collect_vec();
        for (generator, (long, spelt)) in Generator::after(0).zip(subgroup.iter().zip(&short)) {
            self.show_member(long, &short, &Word::generator(generator), budget)?;
            self.show_member(spelt, subgroup, &Word::generator(generator), budget)?;
        }
        let short = self.later.list(STATED, short);
        copy.show_subgroup(&mut self.later, short, &words, budget)?;
        self.later.triangle(whole, short, one);
        self.later.restate([short, one], [asked, one]);
        Ok(())
    }

    fn conjugacy(&mut self, [u, v]: [&Expression; 2], budget: &mut Budget) -> Result<Reply, Stop> {
        let group = self.group;
        let pair = [&group.image.of_expression(u, budget)?, &group.image.of_expression(v, budget)?];
        let search = |budget: &mut Budget| conjugator(&group.generators, pair, budget);
        let mut found = budget.within(CONJUGATOR_TICKS, search)?;
        if !matches!(found, Some(Some(_))) {
            let orders_differ = pair[0].order() != pair[1].order();
            let limit =
                if orders_differ { FEW_CLASS_POINTS } else { refutations::MAX_CLASS_POINTS };
            if let Some(action) = refutations::of_classes(group, pair, limit, budget)? {
                return Ok(Reply::Refuted(action));
            } else if orders_differ {
                self.show_subgroup(std::slice::from_ref(u), budget)?;
                self.show_subgroup(std::slice::from_ref(v), budget)?;
                return Ok(Reply::Found(Finding::Bounds));
            } else if found.is_none() {
                found = Some(search(budget)?);
            }
        }
        let reason = "the classes differ, but only in an action that is too large";
        let element = found.flatten().ok_or_else(|| Stop::gave_up(reason))?;
        let by = self.spell(&element, budget)?.expression();
        self.trivial.push(expressions::over(&expressions::conjugate(u, &by), v));
        Ok(Reply::Found(Finding::Conjugator(by)))
    }
}

fn is_identity(permutation: &Permutation) -> bool {
    permutation.cycles().next().is_none()
}
