//! Asks the question again in a subgroup of finite index, as Reidemeister and Schreier present it.

use super::oracle::{Oracle, is_one};
use super::{Task, element_of, model, presentation, relators, substitute, words};
use crate::algebra::{Generator, Meter, Permutation, SchreierGraph, Word, expressions};
use crate::budget::{Budget, Rounds, Stop};
use crate::engines::quotients::{cyclic_actions, small_actions};
use crate::model;
use crate::plural::counted;
use crate::proof::{Builder, Consequence, Fact, GroupId, ListId, MapId, NetworkBuilder, STATED};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Finding, Inference, Presentation, Question};
use itertools::Itertools;

/// The ticks for the first subgroup. The k-th gets a k-th of them.
const ROUNDS: Rounds = Rounds::new(8_000_000, 3);
/// How many subgroups the first round tries. Each later one tries twice as many.
const FIRST_COUNT: usize = 3;
const MAX_CYCLIC_INDEX: u32 = 500;
/// The most letters in a word that is rewritten.
const MAX_LETTERS: usize = 1 << 16;
const TICKS_PER_LETTER: u64 = 22;

pub(super) fn suits(question: &Question) -> bool {
    matches!(question, Question::Equal(..) | Question::Member(..))
        || model::is_about_order(question)
        || element_of(question).is_some()
}

pub(super) fn search(
    task: &Task,
    oracle: &mut Oracle,
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let asked = match task.question {
        Question::Equal(left, right) => vec![expressions::over(left, right)],
        question => model::expressions(question).cloned().collect(),
    };
    let asked = words(&asked, budget)?;
    let relators = relators(task.group, budget)?;
    let model = model(task.group, budget)?;
    let mut tried = 0;
    for (ticks, count) in ROUNDS.with_doubling(FIRST_COUNT) {
        let mut actions = cyclic_actions(&model.presentation, MAX_CYCLIC_INDEX, budget)?;
        actions.truncate(count / FIRST_COUNT);
        actions.extend(small_actions(&model.presentation, &asked, count, ticks, budget)?);
        for (rank, maps) in (1..).zip(&actions) {
            if !maps.fixed(&asked, budget)?.contains(&0) {
                continue;
            }
            let cover = Cover::new(maps.of_generators(), &relators, budget)?;
            match cover.ask(task, &asked, oracle, ticks / rank, budget)? {
                Some((Answer::Yes, _)) => return Ok(None),
                Some((_, argument)) => return Ok(Some(argument)),
                None => tried += 1,
            }
        }
        budget.report(counted(tried, "attempt"));
    }
    Ok(None)
}

/// The stabiliser of point 0 in a transitive action.
pub(super) struct Cover {
    graph: SchreierGraph,
    /// Each Schreier generator, as a word of the group.
    schreier: Vec<Word>,
    /// The label of each relator at each point, with the number of each.
    relators: Vec<(Word, usize, u32)>,
}

impl Cover {
    pub(super) fn new<'a>(
        action: impl IntoIterator<Item = &'a Permutation>,
        relators: &[Word],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let graph = SchreierGraph::new(action, 0, None, budget)?;
        let mut cover = Cover { graph, schreier: Vec::new(), relators: Vec::new() };
        let meter = &mut Meter::new(budget);
        for generator in Generator::first(cover.graph.rank()) {
            let element = cover.graph.element(generator);
            meter.keep(&element)?;
            cover.schreier.push(element);
        }
        let points = 0..cover.graph.points();
        for ((relation, relator), point) in relators.iter().enumerate().cartesian_product(points) {
            let label = cover.label(relator, point, meter.budget())?;
            meter.keep(&label)?;
            cover.relators.push((label, relation, point));
        }
        cover.relators =
            cover.relators.into_iter().unique_by(|(label, ..)| label.clone()).collect();
        cover.relators.retain(|(label, ..)| !label.is_one());
        Ok(cover)
    }

    pub(super) fn label(&self, word: &Word, point: u32, budget: &mut Budget) -> Result<Word, Stop> {
        let letters = word.spell_within(MAX_LETTERS).ok_or(Stop::TooLong)?;
        budget.spend(TICKS_PER_LETTER * letters.len() as u64)?;
        Ok(Word::from_letters(&self.graph.rewrite(&letters, point, budget)?))
    }

    /// The answer in the subgroup, which has the question's words, and a proof for the group. A
    /// yes is better left to the engines, so it has the subgroup's proof.
    fn ask(
        &self,
        task: &Task,
        asked: &[Word],
        oracle: &mut Oracle,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Option<(Answer, Argument)>, Stop> {
        let labels: Vec<Word> =
            asked.iter().map(|word| self.label(word, 0, budget)).try_collect()?;
        let mut spelt = labels.iter().map(Word::expression);
        let question = match (task.question, spelt.next()) {
            (Question::Equal(..), Some(word)) => is_one(word),
            (Question::Member(..), Some(word)) => Question::Member(word, spelt.collect()),
            (_, Some(word)) => Question::ElementOrder(word),
            (_, None) => Question::Order,
        };
        let subgroup = self.presentation();
        let reply = oracle.ask_one(&subgroup, &question, ticks, budget)?;
        let Some((answer, argument)) = reply else { return Ok(None) };
        if answer == Answer::Yes {
            return Ok(Some((answer, argument)));
        }
        let mut network = NetworkBuilder::new(task.group.generators.len());
        let group = network.group(subgroup);
        let mut proved = network.adopt(group, &question, argument)?;
        let Some(stated) = network.lists_of(STATED, task.question) else { return Ok(None) };
        let mut inside = stated;
        if question == Question::Order {
            inside[0] = network.words(STATED, &self.schreier);
        } else if let Question::Equal(..) = question {
            let plain = [network.words(group, &labels), proved[1]];
            network.restate_freely(std::mem::replace(&mut proved, plain), plain)?;
        }
        let rewriting = self.rewriting(&mut network, group);
        network.transfer(rewriting, inside);
        if let Answer::Order(_) = answer {
            let inclusion = self.inclusion(task.group, &mut network, group, budget)?;
            network.transfer(inclusion, proved);
            if question != Question::Order {
                let plain = substitute(&labels, &self.schreier, budget)?;
                let plain = [network.words(STATED, &plain), stated[1]];
                network.restate_freely(plain, stated)?;
            }
        }
        if question == Question::Order {
            self.bound_index(&mut network);
            network.triangle(stated[0], inside[0], stated[1]);
        }
        Ok(Some((answer, network.finish(vec![Finding::Bounds]))))
    }

    pub(super) fn relators(&self) -> Vec<Word> {
        self.relators.iter().map(|(label, ..)| label.clone()).collect()
    }

    pub(super) fn presentation(&self) -> Presentation {
        presentation('s', self.schreier.len(), &self.relators())
    }

    /// Shows the index of Schreier's generators, and gives their list.
    pub(super) fn bound_index(&self, network: &mut NetworkBuilder) -> ListId {
        let schreier = network.words(STATED, &self.schreier);
        let [a, b, loops] =
            [network.whole(STATED), schreier, network.one(STATED)].map(ListId::number);
        // They fold into the whole table, with no move.
        network.infer(Inference::Cosets { a, b, loops, moves: Vec::new(), exact: true });
        schreier
    }

    /// The map to this group of the network, which has Schreier's presentation.
    pub(super) fn rewriting(&self, network: &mut NetworkBuilder, group: GroupId) -> MapId {
        let entry = |(image, label): (u32, Option<Generator>)| {
            (image, label.map_or_else(Word::one, Word::generator).store())
        };
        let images = self.graph.labelled().map(|edges| edges.map(entry).collect()).collect();
        network.map([STATED, group], self.graph.points() as usize, images)
    }

    /// The map from that group, with the proof that it respects the relations.
    pub(super) fn inclusion(
        &self,
        stated: &Presentation,
        network: &mut NetworkBuilder,
        group: GroupId,
        budget: &mut Budget,
    ) -> Result<MapId, Stop> {
        let builder = Builder::new(stated.generators.len() as u32, stated.relations.len(), &[]);
        let proofs = self.relators.iter().map(|(_, relation, point)| {
            Consequence::new(self.graph.transversal(*point), Fact::relator(*relation), false)
        });
        let images = substitute(&self.relators(), &self.schreier, budget)?;
        network.consequences(STATED, builder, images.into_iter().zip(proofs))?;
        Ok(network.homomorphism([group, STATED], &self.schreier))
    }
}
