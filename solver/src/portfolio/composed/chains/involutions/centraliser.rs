//! The cosets of an involution's centraliser, as a proof that words commute with it.

use super::class::{Class, Member};
use super::relations::Conjugation;
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::engines::cosets::{enumerate, normalising};
use crate::portfolio::composed::chains::descent::Descent;
use crate::portfolio::composed::chains::level::{Level, order_of};
use crate::portfolio::composed::oracle::is_one;
use crate::portfolio::composed::presentation;
use crate::proof::{Builder, Consequence, Fact, ListId, NetworkBuilder, STATED};
use dehn_check::Answer;
use dehn_format::v2::Inference;
use itertools::Itertools;

/// How many elements are put to the oracle, and the most ticks in which to find them.
const ASKED: usize = 24;
const NORMALISING_TICKS: u64 = 20_000_000;

/// Elements that the network shows to commute with x, and the moves that enumerate their cosets.
pub(super) struct Centraliser {
    network: NetworkBuilder,
    generators: ListId,
    moves: Vec<(i32, u32)>,
}

impl Centraliser {
    pub(super) fn find(
        class: &Class,
        descent: &mut Descent,
        level: &Level,
        budget: &mut Budget,
    ) -> Result<Option<Centraliser>, Stop> {
        // The shortest elements of the centraliser may follow only from the whole table.
        let cycles = level.cycles(&[], budget)?;
        let found = normalising(
            &cycles,
            &class.x.spell()?,
            (descent.ticks_left(budget) / 16).min(NORMALISING_TICKS),
            budget,
        )?;
        let found = found.iter().take(ASKED).map(|w| Word::from_letters(w)).collect_vec();
        let mut asked = [&class.x].into_iter().chain(&found).collect_vec();
        let square = (&class.x * &class.x).expression();
        let questions =
            asked.iter().map(|w| class.bracket(w)).chain([square]).map(is_one).collect();
        let ticks = descent.ticks_left(budget) / 4;
        let replies = descent.oracle.ask(&level.presentation, questions, ticks, budget)?;
        let mut proved = replies.answers.iter().map(|answer| *answer == Some(Answer::Yes));
        asked.retain(|_| proved.next() == Some(true));
        if proved.next() != Some(true) {
            return Ok(None);
        }
        let images: Vec<_> = asked.iter().map(|w| level.image.of_word(w, budget)).try_collect()?;
        let points = class.action.points;
        if order_of(&images, budget)? * points != level.order {
            return Ok(None);
        }
        let subgroup: Vec<_> = asked.iter().map(|w| w.spell()).try_collect()?;
        let cosets = enumerate(&cycles, &subgroup, budget)?;
        tracing::debug!("a centraliser of index {}", cosets.index);
        let mut network = level.network();
        replies.add_relators(&mut network, STATED)?;
        let generators = network.list(STATED, asked.iter().map(|w| w.expression()).collect());
        Ok((cosets.index == points).then_some(Centraliser {
            network,
            generators,
            moves: cosets.moves,
        }))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.moves[..])
    }

    /// A network that knows the class's loops to be 1, and as words of the group the members'
    /// squares and these relators.
    pub(super) fn show(
        &self,
        class: &Class,
        level: &Level,
        members: &[Member],
        relations: &[Conjugation],
    ) -> Result<NetworkBuilder, Stop> {
        let Centraliser { network, generators, moves } = self;
        let mut network = network.clone();
        let elements = relations.iter().map(|it| &it.w).chain(&class.short).collect_vec();
        let inside = network.list(STATED, elements.iter().map(|w| w.expression()).collect());
        let one = network.one(STATED);
        network.cosets([inside, *generators, one], moves.clone());
        let x = network.element(STATED, &class.x.expression());
        let [a, b, c] = [inside, *generators, x].map(ListId::number);
        network.infer(Inference::Centralises { a, b, c });

        // A leaf may cite only relators, so the commutators become those of another group.
        let mut words = relations.iter().map(|it| class.commutator(&it.w)).collect_vec();
        let brackets =
            network.list(STATED, relations.iter().map(|it| class.bracket(&it.w)).collect());
        let spelt = network.words(STATED, &words);
        network.products(
            [spelt, brackets],
            Generator::first(words.len() as u32).map(Word::generator),
        )?;
        network.triangle(spelt, brackets, one);
        let square = Fact::relator(words.len());
        words.push(&class.x * &class.x);
        let copy = network.group(presentation('s', level.rank() as usize, &words));
        let squares = members.iter().map(|member| (member.by.inverse(), square));
        let others = relations.iter().map(|it| it.by.clone()).zip(Fact::relators(words.len()));
        let (labels, proofs): (Vec<Word>, Vec<Consequence>) = squares
            .chain(others)
            .map(|(by, fact)| {
                (words[fact.relation()].left_conjugate(&by), Consequence::new(by, fact, false))
            })
            .unzip();
        let lists = [network.words(copy, &labels), network.one(copy)];
        let builder = Builder::new(level.rank(), words.len(), &[]);
        network.consequences(copy, builder, labels.into_iter().zip(proofs))?;
        let same = Generator::first(level.rank()).map(Word::generator).collect_vec();
        let map = network.homomorphism([copy, STATED], &same);
        network.transfer(map, lists);
        Ok(network)
    }
}
