//! A copy of the group in which strong generators are letters, so that their words never grow.
//!
//! Only lower bounds come back from it, and those hold for any group that the stated one maps to.
//! So the copy may have any relator that holds in the action, and none needs a proof.

use super::Permuted;
use super::chain::{Levels, lower_generators, show_levels};
use crate::algebra::stabilisers::{Definition, SpeltChain};
use crate::algebra::{Generator, Letter, Permutation, Stabilisers, Word};
use crate::budget::{Budget, Stop};
use crate::portfolio::composed::image::FiniteImage;
use crate::portfolio::composed::{presentation, relators};
use crate::proof::{GroupId, ListId, MapId, NetworkBuilder, RepresentationId, STATED};
use dehn_format::v2::{Inference, Representation};
use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// The checker writes out the relators for each table.
const MAX_RELATOR_LETTERS: u32 = 1 << 22;
/// The most entries in the tables of a subgroup, each of which takes a relator.
const MAX_ENTRIES: usize = 1 << 16;
const BYTES_PER_ENTRY: usize = 2000;

/// A move of a coset enumeration, at some coset.
#[derive(Clone, Copy)]
enum Move {
    Define(Letter),
    /// The relator with this number.
    Scan(usize),
}

type Moves = Vec<(u32, Move)>;

pub(super) struct Copy<'a> {
    group: &'a Permuted<'a>,
    /// Those of the stated generators come first.
    permutations: Vec<Permutation>,
    relators: Vec<Word>,
    numbers: FxHashMap<Word, usize>,
    /// The chain of the whole group, and the moves that define its letters.
    levels: Levels,
    definitions: Moves,
    /// Words in the stated generators that have been made relators.
    trivial: Vec<Word>,
}

/// A copy that has become part of a network.
struct Placed<'a> {
    network: &'a mut NetworkBuilder,
    group: GroupId,
    inclusion: MapId,
    action: RepresentationId,
    symbols: usize,
    /// The lists of the stated generators, and of none.
    whole: ListId,
    one: ListId,
}

impl<'a> Copy<'a> {
    /// With these words as further relators.
    pub(super) fn new(
        group: &'a Permuted,
        trivial: Vec<Word>,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let given = [relators(group.presentation, budget)?, trivial.clone()].concat();
        if given.iter().map(Word::length).sum::<BigUint>() > MAX_RELATOR_LETTERS.into() {
            return Err(Stop::TooLong);
        }
        let chain = SpeltChain::named(&group.chain, &group.generators, budget)?;
        let mut copy = Copy {
            group,
            permutations: group.generators.clone(),
            relators: given,
            numbers: FxHashMap::default(),
            levels: chain.strong_generators(budget)?,
            definitions: Vec::new(),
            trivial,
        };
        let define = |Definition { word, permutation, .. }| copy.define(&word, permutation);
        copy.definitions = chain.definitions.into_iter().map(define).collect();
        Ok(copy)
    }

    fn scan(&mut self, coset: u32, relator: Word) -> (u32, Move) {
        let number = self.numbers.entry(relator).or_insert_with_key(|relator| {
            self.relators.push(relator.clone());
            self.relators.len() - 1
        });
        (coset, Move::Scan(*number))
    }

    /// Adds a letter. The move shows that it is in a subgroup that holds the word, or the reverse.
    fn define(&mut self, word: &Word, permutation: Permutation) -> (u32, Move) {
        let letter = Word::generator(Generator::at(self.permutations.len()));
        self.permutations.push(permutation);
        self.scan(0, word.over(&letter))
    }

    /// Adds the copy to the network, with the lower bound on the order of the stated generators.
    fn place<'n>(&self, network: &'n mut NetworkBuilder) -> Placed<'n> {
        let letters = self.permutations.len();
        let group = network.group(presentation('s', letters, &self.relators));
        let stated = Generator::first(self.group.generators.len() as u32);
        let stated = stated.map(Word::generator).collect_vec();
        let mut image = FiniteImage::trivial(letters);
        image.add(&self.permutations);
        let mut placed = Placed {
            group,
            inclusion: network.homomorphism([STATED, group], &stated),
            action: network.representation(group, Representation::Action(image.store())),
            symbols: 2 * letters,
            whole: network.words(group, &stated),
            one: network.one(group),
            network,
        };
        placed.show_chain(placed.whole, &self.levels, &self.definitions);
        placed
    }

    /// Gives the order of the image as low[G : B], where B has the copy's further relators.
    pub(super) fn show_index(self, network: &mut NetworkBuilder, lists: [ListId; 2]) {
        let Placed { network, group, inclusion, whole, one, .. } = self.place(network);
        let trivial = network.words(group, &self.trivial);
        network.triangle(whole, trivial, one);
        network.transfer(inclusion, lists);
    }

    /// Gives lower bounds on the order and the index of the list that has these reduced words. The
    /// index comes from an upper bound on the order in the copy, which presents the subgroup.
    pub(super) fn show_subgroup(
        mut self,
        network: &mut NetworkBuilder,
        subgroup: ListId,
        words: &[Word],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let image = &self.group.image;
        let generators: Vec<_> = words.iter().map(|it| image.of_word(it, budget)).try_collect()?;
        let chain = Stabilisers::new(image.points, &generators, budget)?;
        let chain = SpeltChain::named(&chain, &generators, budget)?;
        if chain.entries() > MAX_ENTRIES {
            return Err(Stop::gave_up("the subgroup's orbits are too long to present it"));
        }
        budget.hold(chain.bytes() + BYTES_PER_ENTRY * chain.entries())?;

        let first = self.permutations.len();
        let own = |generator: Generator| Generator::at(first + generator.index());
        let named = words.iter().zip(generators).map(|(word, it)| self.define(word, it));
        let named = named.collect_vec();
        let define = |it: &Definition| self.define(&it.word.rename(own), it.permutation.clone());
        let definitions = chain.definitions.iter().map(define).collect_vec();
        let mut tables = Vec::new();
        for (depth, table) in chain.tables(budget)?.into_iter().enumerate() {
            let letter = |x: Letter| own(x.generator()).letter().inverse_if(x.is_inverse());
            let tree = table.tree.iter().map(|(coset, x)| (*coset, Move::Define(letter(*x))));
            let lower = chain.definitions.iter().zip(&definitions);
            let lower = lower.filter(|(it, _)| it.level > depth).map(|(_, scan)| *scan);
            let loops = table.loops.iter().map(|(coset, it)| self.scan(*coset, it.rename(own)));
            let generators = table.generators.into_iter().map(own).map(Word::generator);
            tables.push((generators.collect_vec(), tree.chain(lower).chain(loops).collect_vec()));
        }
        let mut levels = chain.strong_generators(budget)?;
        levels.iter_mut().flat_map(|(_, strong)| strong).for_each(|it| *it = it.rename(own));

        let mut placed = self.place(network);
        let letters = placed.show_tables(&tables);
        placed.show_chain(letters, &levels, &definitions);
        let spelt = placed.network.words(placed.group, words);
        if spelt != letters {
            placed.enumerate([spelt, letters], &named);
            placed.enumerate([letters, spelt], &named);
        }
        let Placed { network, inclusion, whole, one, .. } = placed;
        network.restate([letters, one], [spelt, one]);
        network.triangle(whole, spelt, one);
        for lists in [[network.whole(STATED), subgroup], [subgroup, network.one(STATED)]] {
            network.transfer(inclusion, lists);
        }
        Ok(())
    }
}

impl Placed<'_> {
    /// Gives the number of cosets that the moves leave as high[A : B].
    fn enumerate(&mut self, [a, b]: [ListId; 2], moves: &Moves) {
        let mut counter = 0;
        let store = |&(coset, step): &(u32, Move)| {
            let what = match step {
                Move::Define(letter) => letter.index(),
                Move::Scan(relator) => self.symbols + relator,
            };
            (coset as i32 - std::mem::replace(&mut counter, coset as i32), what as u32)
        };
        let moves = moves.iter().map(store).collect();
        let [a, b, loops] = [a, b, self.one].map(ListId::number);
        self.network.infer(Inference::Cosets { a, b, loops, moves, exact: false });
    }

    /// Gives low[top : 1], where the moves define the strong generators from those of the top.
    fn show_chain(&mut self, top: ListId, levels: &Levels, definitions: &Moves) {
        let strong = self.network.words(self.group, &lower_generators(levels));
        self.enumerate([strong, top], definitions);
        show_levels(self.network, self.action, levels, [top, self.one]);
    }

    /// Gives the first level's list, and an upper bound on its order.
    fn show_tables(&mut self, tables: &[(Vec<Word>, Moves)]) -> ListId {
        tables.iter().rev().fold(self.one, |below, (generators, moves)| {
            let level = self.network.words(self.group, generators);
            self.enumerate([level, below], moves);
            self.network.triangle(level, below, self.one);
            level
        })
    }
}
