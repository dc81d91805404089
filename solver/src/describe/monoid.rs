//! Describes a monoid or a semigroup: its size, whether it is commutative, and if it is finite the
//! first power of each generator that repeats an earlier one.

use super::dossier::{Dossier, Topic};
use super::inquiry::{Inquiry, Replies};
use super::{MAX_GENERATORS, MAX_PAIRS, ROUNDS};
use crate::algebra::{Generator, Word, prime_divisors};
use crate::budget::{Budget, Grant, Stop};
use crate::portfolio::restrict;
use dehn_check::Answer;
use dehn_format::v2::{Proof, Question, Structure};
use itertools::Itertools;

/// How many powers of a generator the first attempt compares, and the most that any does.
const FIRST_POWERS: usize = 4;
const MAX_POWERS: usize = 1 << 12;

/// An answer to each question, and their proofs.
type Answered = (Vec<Answer>, Vec<Proof>);

struct Describer<'a, 'b, 'c> {
    dossier: &'a mut Dossier<'b>,
    inquiry: &'a mut Inquiry<'c>,
    budget: Budget,
    /// Of the dossier's questions.
    proofs: Vec<Proof>,
}

pub(super) fn describe(
    dossier: &mut Dossier,
    inquiry: &mut Inquiry,
    grant: &Grant,
) -> Result<(), Stop> {
    let mut describer =
        Describer { dossier, inquiry, budget: Budget::new(grant), proofs: Vec::new() };
    for (ticks, _) in ROUNDS.with_doubling(1) {
        describer.inquiry.ticks = ticks;
        describer.size()?;
        describer.commutative()?;
        let count = describer.dossier.problem.generators().len();
        Generator::first(count as u32).try_for_each(|x| describer.powers(x))?;
        grant.poll()?;
        if !describer.dossier.has_open() {
            return Ok(());
        }
    }
    Err(Stop::Work)
}

impl Describer<'_, '_, '_> {
    fn structure(&self) -> Structure {
        self.dossier.problem.structure.clone()
    }

    /// The replies, if the topic is open and all are known. Otherwise the dossier hears why not.
    fn ask(&mut self, topic: Topic, questions: &[Question]) -> Result<Option<Answered>, Stop> {
        if !self.dossier.is_open(topic) {
            return Ok(None);
        }
        let Replies { answers, proofs } = self.inquiry.ask(self.structure(), questions)?;
        let answers =
            answers.into_iter().try_collect().map_err(|why| self.dossier.fail(topic, &why));
        Ok(answers.ok().map(|answers| (answers, proofs)))
    }

    /// Adds theorems, of which the first is the topic's.
    fn commit(&mut self, topic: Topic, questions: Vec<Question>, mut proofs: Vec<Proof>) -> bool {
        let first = self.dossier.problem.questions.len();
        proofs.iter_mut().flat_map(|proof| &mut proof.questions).for_each(|it| *it += first as u32);
        let proofs = [self.proofs.clone(), proofs].concat();
        let is_accepted =
            self.dossier.extend(questions, proofs.clone(), &[(topic, first)], self.budget.grant());
        if is_accepted {
            self.proofs = proofs;
        }
        is_accepted
    }

    fn size(&mut self) -> Result<(), Stop> {
        let _looking = self.budget.grant().activity(|| "looking for the size".into());
        if let Some((answers, proofs)) = self.ask(Topic::Order, &[Question::Order])?
            && self.commit(Topic::Order, vec![Question::Order], proofs)
            && answers != [Answer::Infinite]
        {
            let generators = (0..self.dossier.problem.generators().len()).map(Topic::Generator);
            self.dossier.unproved.extend(generators.map(|topic| (topic, None)));
            self.dossier.limit_generators(MAX_GENERATORS);
        }
        Ok(())
    }

    fn commutative(&mut self) -> Result<(), Stop> {
        let topic = Topic::Commutative;
        if !self.dossier.is_open(topic) {
            return Ok(());
        }
        let _looking =
            self.budget.grant().activity(|| "looking for generators that do not commute".into());
        let generators = Generator::first(self.dossier.problem.generators().len() as u32);
        let commute = |(x, y): (Generator, Generator)| {
            let [x, y] = [x, y].map(Word::generator);
            Question::Equal((&x * &y).expression(), (&y * &x).expression())
        };
        let mut questions =
            generators.tuple_combinations().take(MAX_PAIRS + 1).map(commute).collect_vec();
        let Replies { answers, mut proofs } =
            self.inquiry.ask_until_no(self.structure(), &questions)?;
        if let Some(place) = answers.iter().position(|answer| *answer == Ok(Answer::No)) {
            proofs.retain(|proof| proof.questions.contains(&(place as u32)));
            let argument = restrict(proofs.remove(0), |number| *number == place as u32).argument;
            self.commit(
                topic,
                vec![questions.swap_remove(place)],
                vec![Proof::new(vec![0], argument)],
            );
        } else if let Some(Err(why)) = answers.iter().find(|answer| answer.is_err()) {
            self.dossier.fail(topic, why);
        } else if questions.len() > MAX_PAIRS {
            self.dossier
                .fail(topic, &Stop::gave_up("there are too many pairs of generators").into());
        } else if !questions.is_empty() {
            self.commit(topic, questions, proofs);
        } else {
            self.dossier.cite(topic, 0);
        }
        Ok(())
    }

    /// Finds the least index i and period p with xⁱ⁺ᵖ = xⁱ, and shows that neither can be less.
    fn powers(&mut self, x: Generator) -> Result<(), Stop> {
        let topic = Topic::Generator(x.index());
        let equal = |index: usize, period: usize| {
            Question::Equal(
                Word::syllable(x, index + period).expression(),
                Word::syllable(x, index).expression(),
            )
        };
        let least = usize::from(matches!(self.dossier.problem.structure, Structure::Semigroup(_)));
        let _looking = self.budget.grant().activity(|| "looking for repeated powers".into());
        let mut far = FIRST_POWERS;
        let period = loop {
            let periods = (1..=far).map(|period| equal(far, period)).collect_vec();
            let Some((answers, _)) = self.ask(topic, &periods)? else { return Ok(()) };
            match answers.iter().position(|answer| *answer == Answer::Yes) {
                Some(place) => break place + 1,
                None if far < MAX_POWERS => far *= 4,
                None => {
                    let reason = format!("its first {MAX_POWERS} powers are distinct");
                    self.dossier.fail(topic, &Stop::gave_up(reason).into());
                }
            }
        };
        let indices = (least..=far).map(|index| equal(index, period)).collect_vec();
        let Some((answers, _)) = self.ask(topic, &indices)? else { return Ok(()) };
        let index = least + answers.partition_point(|answer| *answer == Answer::No);
        let mut questions = vec![equal(index, period)];
        questions.extend((index > least).then(|| equal(index - 1, period)));
        questions.extend(prime_divisors(period).map(|prime| equal(index, period / prime)));
        if let Some((_, proofs)) = self.ask(topic, &questions)? {
            self.commit(topic, questions, proofs);
        }
        Ok(())
    }
}
