//! A large subgroup that conjugates of one involution generate, with relators that need no search.
//!
//! Where x is the involution and w lies in its centraliser, [x, w] = 1, and a table of the cosets of
//! the centraliser shows it. That proves each relation uᵍ = v between conjugates of x, however long.
//! Such relations present many groups, up to factors of 2 that words of even length avoid.

mod centraliser;
mod class;
mod relations;

use super::descent::{Descent, TICKS_PER_SCAN};
use super::level::{Bound, Level, order_of, total_letters};
use super::stabiliser::Stabiliser;
use crate::algebra::{Generator, Letter, Stabilisers, Word};
use crate::budget::{Budget, Stop};
use crate::engines::cosets::enumerate;
use crate::proof::STATED;
use centraliser::Centraliser;
use class::{Class, Member};
use dehn_format::v2::Argument;
use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use relations::Conjugation;
use rustc_hash::FxHashMap;

/// A subgroup gets further short generators, up to this many.
const GENERATORS: usize = 7;
/// How many draws in a row may fail to enlarge a subgroup.
const DRAWS: usize = 12;
const RELATORS_PER_PAIR: usize = 3;
/// Enumerations over like subgroups differ tenfold, so a new one gets only this many times the guess.
const PATIENCE: u64 = 4;
/// What the proof of a subgroup's order may cost, for each of its elements.
const TICKS_PER_ELEMENT: u64 = 10_000;

/// An involution's class, with what is proved of it. Later rounds go on from there.
pub(super) struct Involutions {
    class: Class,
    /// The commutators of x with the class's short elements.
    loops: Vec<Vec<Letter>>,
    centraliser: Option<Centraliser>,
    /// The largest subgroup whose enumeration ran out of work in the last round.
    unfinished: Option<Presented>,
}

/// Members of the class, and relations that give their even words the order that the image shows.
struct Presented {
    members: Vec<Member>,
    relations: Vec<Conjugation>,
    cover: Level,
    even: Stabiliser,
}

impl Involutions {
    pub(super) fn new(level: &Level, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let Some(class) = Class::smallest(level, budget)? else { return Ok(None) };
        let loops = class.short.iter().map(|w| class.commutator(w).spell()).try_collect()?;
        Ok(Some(Involutions { class, loops, centraliser: None, unfinished: None }))
    }

    pub(super) fn has_table(&self) -> bool {
        self.centraliser.is_some()
    }

    pub(super) fn bytes(&self) -> usize {
        self.class.bytes() + self.centraliser.as_ref().map_or(0, Centraliser::bytes)
    }

    /// Draws subgroups until the budget ends.
    pub(super) fn bound(
        &mut self,
        descent: &mut Descent,
        level: &Level,
        budget: &mut Budget,
    ) -> Result<Option<Bound>, Stop> {
        if !self.has_table() {
            self.centraliser = Centraliser::find(&self.class, descent, level, budget)?;
        }
        if let Some(subgroup) = self.unfinished.take()
            && let Some(bound) = self.bound_through(
                &subgroup,
                descent.ticks_left(budget) / 2,
                descent,
                level,
                budget,
            )?
        {
            return Ok(Some(bound));
        }
        let scan = TICKS_PER_SCAN * (level.letters() + total_letters(&self.loops)) as u64;
        // An order that has failed is taken less often.
        let mut odds: FxHashMap<BigUint, u32> = FxHashMap::default();
        let pools =
            self.class.pools.iter().filter(|pool| !pool.is_empty() && self.centraliser.is_some());
        for pool in pools.cycle() {
            for (members, order) in subgroups(level, pool, descent.random, budget)? {
                let left = descent.ticks_left(budget);
                // A large one needs a chain of its own, which is less likely to be found.
                let is_large = &order * TICKS_PER_ELEMENT > BigUint::from(left);
                let odds = odds.entry(order.clone()).or_insert(if is_large { 8 } else { 1 });
                let ticks = (&level.order / order * scan * PATIENCE).to_u64().unwrap_or(u64::MAX);
                if ticks > left / 2 || descent.random.u32(..*odds) > 0 {
                    continue;
                }
                *odds = odds.saturating_mul(4);
                let Some(subgroup) = self.present(members, descent, budget)? else { continue };
                if let Some(bound) = self.bound_through(&subgroup, ticks, descent, level, budget)? {
                    return Ok(Some(bound));
                }
                // Other generators of a subgroup like this one may do better.
                *odds = 1;
                let both = self.unfinished.take().into_iter().chain([subgroup]);
                self.unfinished = both.max_by(|x, y| x.even.order.cmp(&y.even.order));
            }
        }
        Ok(None)
    }

    /// Often the relations present a proper cover, since they hold in any central extension.
    fn present(
        &self,
        members: Vec<Member>,
        descent: &mut Descent,
        budget: &mut Budget,
    ) -> Result<Option<Presented>, Stop> {
        let wanted = RELATORS_PER_PAIR * members.len().pow(2) * (1 + descent.round as usize / 3);
        let relations = relations::shortest(&self.class, &members, wanted, budget)?;
        let squares = Generator::first(members.len() as u32).map(|t| vec![t.letter(); 2]);
        let relators = squares.chain(relations.iter().map(|it| it.relator.clone()));
        let images = members.iter().map(|member| member.image.clone()).collect_vec();
        let cover = Level::new(relators.collect(), &images, budget)?;
        let parities = relations::parities(members.len(), &relations);
        let ticks = (&cover.order * TICKS_PER_ELEMENT).to_u64().unwrap_or(u64::MAX);
        let ticks = ticks.min(descent.ticks_left(budget) / 16).max(descent.allowance(0));
        let way =
            |it: &mut Descent, budget: &mut _| Stabiliser::find(it, &cover, &parities, budget);
        let Some(even) = descent.attempt(ticks, budget, way)? else { return Ok(None) };
        let shown = even.generators.iter().map(|word| cover.image.of_word(word, budget));
        let shown: Vec<_> = shown.try_collect()?;
        tracing::debug!(
            "conjugates generate {}, and their even words at most {}",
            cover.order,
            even.order
        );
        let is_exact = even.order == order_of(&shown, budget)?;
        Ok(is_exact.then_some(Presented { members, relations, cover, even }))
    }

    /// Enumerates the cosets of the even words, for at most that many ticks.
    fn bound_through(
        &self,
        Presented { members, relations, cover, even }: &Presented,
        ticks: u64,
        descent: &mut Descent,
        level: &Level,
        budget: &mut Budget,
    ) -> Result<Option<Bound>, Stop> {
        let class = &self.class;
        let conjugates = members.iter().map(|member| class.conjugate(&member.by)).collect_vec();
        let in_group = |word: &Word| word.substitute(|t| conjugates[t].clone());
        let subgroup: Vec<Word> = even.generators.iter().map(in_group).try_collect()?;
        let spelt: Vec<_> = subgroup.iter().map(Word::spell).try_collect()?;
        let cosets = descent.attempt(ticks, budget, |_, budget| {
            enumerate(&level.cycles(&self.loops, budget)?, &spelt, budget).map(Some)
        })?;
        let Some((cosets, centraliser)) = cosets.zip(self.centraliser.as_ref()) else {
            return Ok(None);
        };

        let mut network = centraliser.show(class, level, members, relations)?;
        let source = network.group(cover.presentation.clone());
        if let Argument::Network(inner) = even.network.clone().finish(Vec::new()) {
            network.embed(source, inner);
        }
        let lists = [network.words(source, &even.generators), network.one(source)];
        let inclusion = network.homomorphism([source, STATED], &conjugates);
        network.transfer(inclusion, lists);
        let [whole, one] = [network.whole(STATED), network.one(STATED)];
        let subgroup = network.words(STATED, &subgroup);
        let loops = network.list(STATED, class.short.iter().map(|w| class.bracket(w)).collect());
        network.cosets([whole, subgroup, loops], cosets.moves);
        network.triangle(whole, subgroup, one);
        Ok(Some(Bound::new(&even.order * cosets.index, network)))
    }
}

/// A random chain of proper subgroups, the largest first: members of the pool, and their order.
fn subgroups(
    level: &Level,
    pool: &[Member],
    random: &mut fastrand::Rng,
    budget: &mut Budget,
) -> Result<Vec<(Vec<Member>, BigUint)>, Stop> {
    // The level may have found a smaller action since.
    let points = pool[0].image.len();
    let mut chosen = vec![&pool[0]];
    let mut chain: Vec<(Vec<Member>, BigUint)> = Vec::new();
    let mut draws = 0;
    while draws < DRAWS {
        draws += 1;
        // Short ones make the enumeration easier.
        let longest = random.usize(..pool.len());
        chosen.push(&pool[random.usize(..=longest)]);
        let generators = chosen.iter().map(|member| member.image.clone()).collect_vec();
        let subgroup = Stabilisers::new(points, &generators, budget)?;
        let order = subgroup.order();
        if order == level.order || chain.last().is_some_and(|(_, last)| *last >= order) {
            chosen.pop();
            continue;
        }
        budget.spend((GENERATORS * pool.len() * points) as u64)?;
        let inside = pool.iter().filter(|member| subgroup.contains(&member.image));
        let all = chosen.iter().copied().chain(inside).unique_by(|member| member.point);
        chain.push((all.take(GENERATORS.max(chosen.len())).cloned().collect(), order));
        draws = 0;
    }
    chain.reverse();
    Ok(chain)
}
