//! Equalities and orders in a C′(1/6) group. All that is not a yes goes into one network.

use super::group::CancellationGroup;
use super::halves::{Conjugate, Order};
use crate::algebra::{Generator, MAX_LENGTH, Meter, Word};
use crate::algebra::{expressions, greatest_divisors, short_classes};
use crate::budget::Stop;
use crate::model::{Goal, Model};
use crate::proof::{Builder, Consequence, GroupId, ListId, MapId, NetworkBuilder, STATED};
use dehn_format::v2::{Argument, Conclusion, Inference};
use std::borrow::Cow;

/// How many products of a subgroup's generators are tried, after the generators themselves.
const MAX_PRODUCTS: usize = 24;
/// The greatest power of an element in which its infinite order is looked for.
const MAX_POWER: u32 = 4;

/// What became of a question.
pub(super) enum Verdict {
    Yes(Argument),
    InNetwork,
    Open,
}

/// A word that is `proof` times another, with the builder that has the facts.
struct Reduced {
    word: Word,
    proof: Consequence,
    builder: Builder,
}

impl Reduced {
    /// Shows that the other word is 1, where this one is empty.
    fn into_yes(mut self) -> Argument {
        let fact = self.builder.fact(&self.proof.inverse());
        self.builder.argument(vec![Conclusion::Equal(fact.number())])
    }
}

pub(super) struct Answers<'a> {
    model: &'a Model<'a>,
    group: CancellationGroup,
    pub(super) network: NetworkBuilder,
    /// The presentation after Tietze moves and the map to it, once the network has them.
    moved: Option<(GroupId, MapId)>,
}

impl<'a> Answers<'a> {
    pub(super) fn new(model: &'a Model, group: CancellationGroup) -> Self {
        let network = NetworkBuilder::new(model.base.generators as usize);
        Answers { model, group, network, moved: None }
    }

    pub(super) fn decide(
        &mut self,
        question: usize,
        goal: &Goal,
        meter: &mut Meter,
    ) -> Result<Verdict, Stop> {
        let model = self.model;
        let Some([words, _]) = goal.index(model.base.generators) else { return Ok(Verdict::Open) };
        let words = words.into_iter().map(|word| without_roots(model, word, meter));
        let words = words.collect::<Result<Vec<_>, _>>()?;
        let asked = |network: &mut NetworkBuilder| {
            let lists = network.lists_of(STATED, &model.problem.questions[question]);
            lists.map(|[whole, _]| whole).ok_or_else(|| Stop::gave_up("the question is no index"))
        };
        if let Goal::Equal(..) = goal {
            let reduced = self.reduce(&words[0], meter)?;
            if reduced.word.is_one() {
                return Ok(Verdict::Yes(reduced.into_yes()));
            }
            let whole = asked(&mut self.network)?;
            self.bound(whole, &first_element(), reduced, false, meter)?;
            return Ok(Verdict::InNetwork);
        }
        for class in short_classes(words.len() as u32).take(words.len() + MAX_PRODUCTS) {
            for exponent in 1..=MAX_POWER {
                let member = Word::from_letters(&class).power(&exponent.into())?;
                let element = meter.substitute(&member, |x| words.get(x.index()))?;
                let (reduced, order) = self.reduce_cyclically(&element, meter)?;
                match order {
                    Order::Hidden => continue,
                    Order::Infinite => {
                        let whole = asked(&mut self.network)?;
                        self.bound(whole, &member, reduced, true, meter)?;
                    }
                    // Version 1 has the order of a cyclic group.
                    Order::Finite(_) if matches!(goal, Goal::Order) => break,
                    Order::Finite(order) if words.len() == 1 && exponent == 1 => {
                        let whole = asked(&mut self.network)?;
                        self.show_period(whole, &element, order, meter)?;
                    }
                    Order::Finite(_) => break,
                }
                return Ok(Verdict::InNetwork);
            }
        }
        Ok(Verdict::Open)
    }

    fn builder(&self, meter: &mut Meter) -> Result<Builder, Stop> {
        meter.spend(self.group.builder.derivation().steps.len())?;
        Ok(self.group.builder.clone())
    }

    fn reduce(&mut self, word: &Word, meter: &mut Meter) -> Result<Reduced, Stop> {
        let mut builder = self.builder(meter)?;
        let (word, rewriting) = self.group.rewrite(word, &mut builder, meter)?;
        let (letters, reduction) = self.group.halves.reduce(&word, &mut builder, meter)?;
        let proof = builder.product([&reduction, &rewriting], meter)?;
        Ok(Reduced { word: Word::from_letters(&letters), proof, builder })
    }

    fn reduce_cyclically(
        &mut self,
        word: &Word,
        meter: &mut Meter,
    ) -> Result<(Reduced, Order), Stop> {
        let mut builder = self.builder(meter)?;
        let (word, rewriting) = self.group.rewrite(word, &mut builder, meter)?;
        let Conjugate { by, core, proof, order } =
            self.group.halves.reduce_cyclically(Cow::into_owned(word), &mut builder, meter)?;
        let proof = builder.product([&proof, &rewriting], meter)?;
        Ok((Reduced { word: core.left_conjugate(&by), proof, builder }, order))
    }

    /// Bounds [A : 1] from below, by the reduction of a word in the elements of A. The bound is ∞
    /// if the powers of that are reduced too, and otherwise 2.
    fn bound(
        &mut self,
        whole: ListId,
        member: &Word,
        Reduced { word, proof, mut builder }: Reduced,
        powers: bool,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let is_alone = self.network.elements(whole).len() == 1 && *member == first_element();
        if is_alone && proof.is_empty() && self.group.is_stated() {
            self.network.infer(Inference::SmallCancellation { a: whole.number(), powers });
            return Ok(());
        }
        if self.moved.is_none() && !self.group.is_stated() {
            self.moved = Some(self.group.add_to(&mut self.network, self.model, meter)?);
        }
        meter.pass(&word)?;
        let (network, word) = (&mut self.network, [word]);
        let [reduced, one] = [network.words(STATED, &word), network.one(STATED)];
        let image = self.moved.map_or(reduced, |(group, _)| network.words(group, &word));
        network.infer(Inference::SmallCancellation { a: image.number(), powers });
        if let Some((_, map)) = self.moved {
            network.transfer(map, [reduced, one]);
        }
        let link = (builder.fact(&proof).number(), member.store());
        network.leaf([reduced, whole], builder.argument(vec![Conclusion::Member(vec![link])]))?;
        network.triangle(reduced, whole, one);
        Ok(())
    }

    /// Shows that this power of the list's one element is 1, and that no lesser one is.
    fn show_period(
        &mut self,
        list: ListId,
        element: &Word,
        period: u32,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let one = self.network.one(STATED);
        for exponent in [period].into_iter().chain(greatest_divisors(period)) {
            let mut power = Word::one();
            meter.append_power(&mut power, element, &exponent.into())?;
            let reduced = self.reduce(&power, meter)?;
            let power = expressions::power(&self.network.elements(list)[0], exponent);
            let power = self.network.element(STATED, &power);
            if reduced.word.is_one() {
                self.network.leaf([power, one], reduced.into_yes())?;
            } else {
                self.bound(power, &first_element(), reduced, false, meter)?;
            }
        }
        self.network.infer(Inference::Period { a: list.number(), b: one.number(), period });
        Ok(())
    }
}

/// The word in a list's elements that is the first of them.
fn first_element() -> Word {
    Word::generator(Generator::at(0))
}

/// The word as a derivation without roots reads it. A huge power fails before any of it is written.
fn without_roots(model: &Model, word: Word, meter: &mut Meter) -> Result<Word, Stop> {
    let presentation = &model.presentation;
    presentation.roots.iter().chain([&word]).try_for_each(|word| meter.pass(word))?;
    let length = presentation.length(&word, &presentation.root_lengths());
    if length > MAX_LENGTH as u64 {
        return Err(Stop::TooLong);
    } else if word.is_within(presentation.generators) {
        return Ok(word);
    }
    meter.spend(length as usize)?;
    let letters = presentation.spell(&word, 2 * MAX_LENGTH).ok_or(Stop::TooLong)?;
    Ok(Word::from_letters(&letters))
}
