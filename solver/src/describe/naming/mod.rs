//! Finds a group's standard name, and proves the isomorphism with that name's presentation.
//! `docs/describing.md` describes the method.
//!
//! The searches only guess. A name is given once the draft has the two groups in one class.

mod abelian;
mod ball;
mod classes;
mod factors;
mod finite;
mod generators;
mod metacyclic;
mod name;
mod products;
mod shapes;
mod simple;
mod splitting;
mod standard;
mod untwisting;

pub(crate) use name::GroupName;

use super::draft::{Draft, Group};
use super::inquiry::Inquiry;
use crate::algebra::smith::Character;
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use crate::model::plain::relators;
use crate::proof::{Aim, Isomorphism};
use ball::Ball;
use dehn_check::Answer;
use dehn_format::v2::Presentation;
use finite::MAX_LISTED;
use generators::{FAMILIES, Finder};
use itertools::Itertools;
use products::{ProductGroup, commutator};
use splitting::Splitting;
use std::rc::Rc;

/// With more generators, and no free factors, there are too many pairs of them.
const MAX_RANK: usize = 100;
/// Arithmetic on a name's numbers is not interrupted.
const MAX_BITS: u64 = 4096;
/// The ball has the square root of a round's ticks over this as its size.
const TICKS_PER_PAIR: u64 = 100;
/// Its rules get one part in this many of those ticks.
const COMPLETION_PARTS: u64 = 4;
/// So does the search for generators of direct factors.
const UNTWISTING_PARTS: u64 = 4;
/// Listing is sure to end, so it gets this much on top for each element.
const TICKS_PER_ELEMENT: u64 = 5000;
/// Beyond this order it is worth trying the names that need no list first, though their words are longer.
const FEW_ELEMENTS: u32 = 5040;

/// A name, and maps between the group and its presentation.
struct Guess {
    name: GroupName,
    maps: Isomorphism,
}

/// A name, and its standard generators.
type Recognised<E> = (GroupName, Vec<E>);

/// A name whose presentation is in the class of the group.
pub(super) struct Named {
    pub(super) name: GroupName,
    pub(super) group: Rc<Group>,
}

pub(super) struct Namer<'a, 'b> {
    pub(super) inquiry: &'a mut Inquiry<'b>,
    pub(super) draft: Draft,
    pub(super) budget: &'a mut Budget,
}

impl Namer<'_, '_> {
    /// The name of a group that has been simplified, unless this round's ticks are too few.
    /// It gives up on one that is in none of the families.
    pub(super) fn name(&mut self, group: &Rc<Group>) -> Result<Option<Named>, Stop> {
        if group.relators.iter().flat_map(Word::syllables).any(|(_, n)| n.bits() > MAX_BITS) {
            return Err(Stop::gave_up("an exponent is too large for a name"));
        }
        if let Some(splitting) = splitting::free(group) {
            return self.name_factors(group, splitting);
        }
        if let Some(guess) = shapes::one_relator(group, self.budget)?
            && let Some(named) = self.prove(group, guess)?
        {
            return Ok(Some(named));
        }
        if group.rank() > MAX_RANK {
            return Ok(None);
        }
        let characters = abelian::characters(group.rank(), &group.relators, self.budget)?;
        if let Some(named) = self.name_abelian(group, &characters)? {
            return Ok(Some(named));
        }
        if let Some(guess) = shapes::metacyclic(group)
            && let Some(named) = self.prove(group, guess)?
        {
            return Ok(Some(named));
        }
        let mut is_finite = false;
        if characters.iter().all(|it| it.modulus != 0.into()) {
            let mut draft = self.draft.clone();
            if let Ok(Answer::Order(order)) = self.inquiry.order(group, &mut draft)? {
                is_finite = true;
                let before = std::mem::replace(&mut self.draft, draft);
                match self.name_finite(group, &order)? {
                    None if order > MAX_LISTED.into() => self.draft = before,
                    found => return Ok(found),
                }
            }
        }
        self.name_by_short_elements(group, &characters, is_finite)
    }

    fn name_abelian(
        &mut self,
        group: &Group,
        characters: &[Character],
    ) -> Result<Option<Named>, Stop> {
        let pairs = group.generators().map(Word::generator).tuple_combinations();
        let commutators = pairs.map(|(x, y)| commutator(&x, &y)).collect_vec();
        self.attempt(|namer| {
            let Namer { inquiry, draft, budget } = namer;
            if !inquiry.show_trivial(group, commutators.clone(), draft, budget)? {
                return Ok(None);
            }
            // With the commutators as relators, every equality is linear algebra.
            let plain = draft.add_words(group.rank(), [&commutators[..], &group.relators].concat());
            draft.show_relators(group, group.relators.clone(), budget)?;
            draft.network.isomorphism([group.id, plain.id], &Isomorphism::identity(group.rank()));
            let guess = abelian::guess(group.rank(), characters, budget)?;
            namer.prove(&plain, guess)
        })
    }

    fn name_finite(
        &mut self,
        group: &Group,
        order: &num_bigint::BigUint,
    ) -> Result<Option<Named>, Stop> {
        let Some(action) = self.inquiry.action(group, order, self.budget)? else { return Ok(None) };
        let mut guess = None;
        if *order > FEW_ELEMENTS.into() {
            let search = |budget: &mut Budget| finite::by_permutations(&action, order, budget);
            guess = self.inquiry.search(self.budget, search)?.flatten();
        }
        if let (None, Ok(count @ ..=MAX_LISTED)) = (&guess, u32::try_from(order)) {
            let ticks = self.inquiry.ticks + TICKS_PER_ELEMENT * u64::from(count);
            let found = self.budget.within(ticks, |budget| finite::by_elements(&action, budget))?;
            let unnamed = || Stop::gave_up("it is in none of the families that dehn knows");
            guess = found.map(|guess| guess.ok_or_else(unnamed)).transpose()?;
        }
        let Some(Guess { name, maps }) = guess else { return Ok(None) };
        self.attempt(|Namer { inquiry, draft, budget }| {
            let standard = draft.add(standard_presentation(&name, draft), budget)?;
            let holds = inquiry.join_finite([group, &standard], &maps, &action, draft, budget)?;
            Ok(holds.then_some(Named { name, group: standard }))
        })
    }

    fn name_by_short_elements(
        &mut self,
        group: &Rc<Group>,
        characters: &[Character],
        is_finite: bool,
    ) -> Result<Option<Named>, Stop> {
        let ticks = self.inquiry.ticks;
        let size = (ticks / TICKS_PER_PAIR).isqrt() as usize;
        let ball = |budget: &mut Budget| Ball::new(group, ticks / COMPLETION_PARTS, size, budget);
        let Some(mut ball) = self.inquiry.search(self.budget, ball)? else { return Ok(None) };
        let direct = |budget: &mut Budget| {
            budget.within(ticks / UNTWISTING_PARTS, |budget| {
                untwisting::direct(group, &mut ball, budget)
            })
        };
        if let Some(splitting) = self.inquiry.search(self.budget, direct)?.flatten().flatten() {
            return self.name_factors(group, splitting);
        }
        let central =
            |budget: &mut Budget| splitting::central(group, characters, &mut ball, budget);
        if let Some(splitting) = self.inquiry.search(self.budget, central)?.flatten() {
            return self.name_factors(group, splitting);
        }
        for family in FAMILIES.iter().filter(|_| !is_finite) {
            let search =
                |budget: &mut Budget| family(&mut Finder::new(&mut ball, characters), budget);
            if let Some(guess) = self.inquiry.search(self.budget, search)?.flatten()
                && self.has_invariants(&guess.name, characters)?
                && let Some(named) = self.prove(group, guess)?
            {
                return Ok(Some(named));
            }
        }
        Ok(None)
    }

    fn has_invariants(&mut self, name: &GroupName, characters: &[Character]) -> Result<bool, Stop> {
        let relators = relators(&standard_presentation(name, &self.draft), self.budget)?;
        let own = abelian::characters(name.rank(), &relators, self.budget)?;
        Ok(own.iter().map(|it| &it.modulus).eq(characters.iter().map(|it| &it.modulus)))
    }

    /// Names each factor, and then follows all their isomorphisms side by side.
    fn name_factors(&mut self, group: &Group, splitting: Splitting) -> Result<Option<Named>, Stop> {
        let Splitting { kind, factors, maps } = splitting;
        self.attempt(|namer| {
            let factors =
                factors.into_iter().map(|(rank, words)| namer.draft.add_words(rank, words));
            let factors = factors.collect_vec();
            let mut product =
                ProductGroup::new(kind, factors.clone(), &mut namer.draft, namer.budget)?;
            if !namer.inquiry.join(
                [group, &product.whole],
                &maps,
                &mut namer.draft,
                namer.budget,
            )? {
                return Ok(None);
            }
            let (mut names, mut chains) = (Vec::new(), Vec::new());
            for factor in &factors {
                let Some(named) = namer.name_factor(factor)? else { return Ok(None) };
                chains.push(namer.draft.links(factor, &named.group, namer.budget)?);
                names.push(named.name);
            }
            for step in 0..chains.iter().map(Vec::len).max().unwrap_or(0) {
                let links = chains.iter().map(|chain| chain.get(step)).collect_vec();
                product = product.after(&links, &mut namer.draft, namer.budget)?;
            }
            let (name, places) = GroupName::product(kind, names);
            namer.prove(&product.whole, Guess { name, maps: renumbering(&places) })
        })
    }

    fn name_factor(&mut self, factor: &Rc<Group>) -> Result<Option<Named>, Stop> {
        // A free group may have very many of these.
        if factor.rank() == 1 && factor.relators.is_empty() {
            return Ok(Some(Named { name: GroupName::Cyclic(0.into()), group: factor.clone() }));
        }
        let simpler = self.draft.simplify(factor, Aim::Short, self.inquiry.ticks, self.budget)?;
        crate::stack::with_stack(|| self.name(&simpler))
    }

    fn prove(&mut self, group: &Group, Guess { name, maps }: Guess) -> Result<Option<Named>, Stop> {
        self.attempt(|Namer { inquiry, draft, budget }| {
            let standard = draft.add(standard_presentation(&name, draft), budget)?;
            let holds = inquiry.join([group, &standard], &maps, draft, budget)?;
            Ok(holds.then_some(Named { name, group: standard }))
        })
    }

    /// Leaves the draft as it was, unless the work gives a name.
    fn attempt(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<Option<Named>, Stop>,
    ) -> Result<Option<Named>, Stop> {
        let before = self.draft.clone();
        let named = work(self)?;
        if named.is_none() {
            self.draft = before;
        }
        Ok(named)
    }
}

/// The maps to a group whose generators are those at these places.
fn renumbering(places: &[usize]) -> Isomorphism {
    let mut maps = Isomorphism::identity(places.len());
    for (new, old) in Generator::after(0).zip(places) {
        maps.0[0][*old] = Word::generator(new);
        maps.0[1][new] = Word::generator(Generator::at(*old));
    }
    maps
}

/// On generators whose names the stated group does not use, so that the maps are easy to read.
pub(super) fn standard_presentation(name: &GroupName, draft: &Draft) -> Presentation {
    let rank = name.rank();
    let lettered = ["xyz", "abc", "rst", "uvw"].into_iter().filter(|letters| rank <= letters.len());
    let lettered = lettered.map(|letters| letters[..rank].chars().map(String::from).collect_vec());
    let prefixes = (1..).flat_map(|count| ["x", "s", "t", "g"].map(|letter| letter.repeat(count)));
    let numbered = prefixes.map(|prefix| (1..=rank).map(|n| format!("{prefix}{n}")).collect_vec());
    let taken: rustc_hash::FxHashSet<_> = draft.stated.presentation.generators.iter().collect();
    let is_new = |names: &Vec<String>| !names.iter().any(|name| taken.contains(name));
    let generators = lettered.chain(numbered).find(is_new).unwrap_or_default();
    Presentation { generators, relations: name.relations() }
}
