//! Chooses the deductions that are worth a step.
//!
//! To the checker, lists are the same only if they are spelt alike, so a network has inferences that
//! only respell. A reader takes free cancellation, a relation in any arrangement, and a power of a
//! subgroup's generator for granted.

use crate::algebra::{Meter, Word, expressions};
use crate::budget::Stop;
use crate::export::allowance::Allowance;
use crate::export::error::{Result, optional};
use crate::model::reading::Reader;
use crate::proof::evidence::{Bound, Claim, DeductionId, Evidence, Grounds, Side};
use crate::proof::{GroupId, ListId};
use dehn_format::v2::{Expression, Inference, Op};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// An expression that takes longer to write out is compared as it is spelt.
const MAX_READING_TICKS: u64 = 1_000_000;
const TICKS_PER_GROUND: usize = 100;

/// One deduction, or the two bounds that an inference gives for one index.
pub(super) struct Part {
    pub(super) deductions: Vec<DeductionId>,
    /// If not, it stands for what it cites.
    pub(super) is_told: bool,
    pub(super) cited: Vec<DeductionId>,
}

/// An element, up to inversion.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Element {
    Reduced(Word),
    /// It is too long to write out, and this is its place in its list.
    Long(ListId, usize),
}

#[derive(Default)]
pub(super) struct Outline {
    elements: FxHashMap<ListId, Rc<[Element]>>,
    /// The elements of each list, without 1.
    sets: FxHashMap<ListId, Rc<BTreeSet<Element>>>,
    /// The classes of each group's relators.
    relators: FxHashMap<GroupId, FxHashSet<Word>>,
}

/// The premise that a `Triangle` needs no step for: a power of an element has at most that index.
pub(super) fn bound_by_power(evidence: &Evidence, id: DeductionId) -> Option<DeductionId> {
    let rule = |id| Some(&evidence.network.inferences[evidence.deduction(id).inference?]);
    let [power, inclusion] = evidence.deduction(id).grounds.premises[..] else { return None };
    let [whole, first, second] = [id, power, inclusion].map(|id| evidence.bound(id));
    let is_so =
        matches!((rule(id)?, rule(power)?), (Inference::Triangle { .. }, Inference::Power { .. }))
            && second?.side != Side::AtLeast
            && second?.size.is(1)
            && whole?.lists == [first?.lists[0], second?.lists[1]]
            && first?.lists[1] == second?.lists[0];
    is_so.then_some(inclusion)
}

/// The deductions of these parts that the answer's numbers come from, and the maps that carry them.
pub(super) fn main_line(
    evidence: &Evidence,
    parts: &[Part],
    grounds: &Grounds,
) -> FxHashSet<DeductionId> {
    let mut main: FxHashSet<DeductionId> = grounds.all().collect();
    for id in parts.iter().flat_map(|part| &part.deductions).rev() {
        if main.contains(id) {
            let Grounds { premises, conditions } = &evidence.deduction(*id).grounds;
            let is_map = |id: &&_| matches!(evidence.deduction(**id).claim, Claim::Homomorphism(_));
            main.extend(premises.iter().chain(conditions.iter().filter(is_map)));
        }
    }
    main
}

impl Outline {
    /// The new deductions that these grounds rest on, in the order in which they are made.
    pub(super) fn parts(
        &mut self,
        evidence: &Evidence,
        grounds: &Grounds,
        is_new: impl Fn(DeductionId) -> bool,
        allowance: &Allowance,
    ) -> Result<Vec<Part>> {
        let mut found: BTreeMap<DeductionId, Part> = BTreeMap::new();
        let mut unseen: Vec<DeductionId> = grounds.all().collect();
        while let Some(id) = unseen.pop() {
            allowance.spend(TICKS_PER_GROUND)?;
            if is_new(id) && !found.contains_key(&id) {
                let (is_told, cited) = self.role(evidence, id, allowance)?;
                unseen.extend(&cited);
                found.insert(id, Part { deductions: vec![id], is_told, cited });
            }
        }
        let mut parts: Vec<Part> = Vec::new();
        for (id, part) in found {
            match parts.last_mut() {
                Some(last)
                    if last.is_told && part.is_told && meet(evidence, last.deductions[0], id) =>
                {
                    last.deductions.push(id);
                }
                _ => parts.push(part),
            }
        }
        Ok(parts)
    }

    /// Whether it is told, and what it cites.
    fn role(
        &mut self,
        evidence: &Evidence,
        id: DeductionId,
        allowance: &Allowance,
    ) -> Result<(bool, Vec<DeductionId>)> {
        let deduction = evidence.deduction(id);
        let all = || deduction.grounds.all().collect();
        let Some(bound) = evidence.bound(id) else { return Ok((true, all())) };
        if bound.side != Side::AtLeast
            && bound.size.is(1)
            && self.unevident(evidence, bound.lists, allowance)?.is_empty()
        {
            return Ok((false, Vec::new()));
        }
        if let Some(inclusion) = bound_by_power(evidence, id) {
            return Ok((true, vec![inclusion]));
        }
        for premise in &deduction.grounds.premises {
            if let Some(other) = evidence.bound(*premise)
                && self.respells(evidence, bound, other, allowance)?
            {
                return Ok((false, vec![*premise]));
            }
        }
        Ok((deduction.inference.is_some(), all()))
    }

    fn respells(
        &mut self,
        evidence: &Evidence,
        new: &Bound,
        old: &Bound,
        allowance: &Allowance,
    ) -> Result<bool> {
        let is_exact = old.side == Side::Exactly || old.side == Side::AtMost && old.size.is(1);
        if new.size != old.size || !is_exact && new.side != old.side {
            return Ok(false);
        }
        for (x, y) in new.lists.into_iter().zip(old.lists) {
            if evidence.group_of(x) != evidence.group_of(y)
                || self.set(evidence, x, allowance)? != self.set(evidence, y, allowance)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The places of those elements of A that cannot be seen at a glance to be in B.
    pub(super) fn unevident(
        &mut self,
        evidence: &Evidence,
        [a, b]: [ListId; 2],
        allowance: &Allowance,
    ) -> Result<Vec<usize>> {
        let group = evidence.group_of(a);
        let subgroup = self.set(evidence, b, allowance)?;
        if self.set(evidence, evidence.ends(group)[0], allowance)?.is_subset(&subgroup) {
            return Ok(Vec::new());
        }
        let elements = self.elements(evidence, a, allowance)?;
        allowance.spend(TICKS_PER_GROUND * elements.iter().map(Element::size).sum::<usize>())?;
        let relators = self.relators(evidence, group, allowance)?;
        let is_evident = |element: &Element| match element {
            _ if subgroup.contains(element) => true,
            Element::Reduced(word) => word.is_one() || relators.contains(&class(word)),
            Element::Long(..) => false,
        };
        let generators: FxHashSet<&[Op]> = evidence.elements(b).iter().map(|u| &u[..]).collect();
        let is_power = |place: usize| match &evidence.elements(a)[place][..] {
            [base @ .., Op::Power(_)] => generators.contains(base),
            _ => false,
        };
        let is_hidden = |place: &usize| !is_evident(&elements[*place]) && !is_power(*place);
        Ok((0..elements.len()).filter(is_hidden).collect())
    }

    fn elements(
        &mut self,
        evidence: &Evidence,
        list: ListId,
        allowance: &Allowance,
    ) -> Result<Rc<[Element]>> {
        if let Entry::Vacant(entry) = self.elements.entry(list) {
            let element = |(place, written)| {
                Ok(reduced(written, allowance)?
                    .map_or(Element::Long(list, place), Element::Reduced))
            };
            let all = evidence.elements(list).iter().enumerate().map(element);
            entry.insert(all.collect::<Result<_>>()?);
        }
        Ok(self.elements[&list].clone())
    }

    /// It pays for one pass over the set.
    fn set(
        &mut self,
        evidence: &Evidence,
        list: ListId,
        allowance: &Allowance,
    ) -> Result<Rc<BTreeSet<Element>>> {
        let elements = self.elements(evidence, list, allowance)?;
        allowance.spend(TICKS_PER_GROUND * elements.iter().map(Element::size).sum::<usize>())?;
        let one = Element::Reduced(Word::one());
        let set = || Rc::new(elements.iter().filter(|x| **x != one).cloned().collect());
        Ok(self.sets.entry(list).or_insert_with(set).clone())
    }

    fn relators(
        &mut self,
        evidence: &Evidence,
        group: GroupId,
        allowance: &Allowance,
    ) -> Result<&FxHashSet<Word>> {
        if let Entry::Vacant(entry) = self.relators.entry(group) {
            let mut classes = FxHashSet::default();
            for relation in &evidence.group(group).relations {
                let relator = reduced(&expressions::relator(relation), allowance)?;
                classes.extend(relator.as_ref().map(class));
            }
            entry.insert(classes);
        }
        Ok(&self.relators[&group])
    }
}

impl Element {
    fn size(&self) -> usize {
        if let Element::Reduced(word) = self { 1 + word.size() } else { 1 }
    }
}

/// Whether one inference gives these as the two ends of one interval, and they meet.
fn meet(evidence: &Evidence, first: DeductionId, second: DeductionId) -> bool {
    let (Some(x), Some(y)) = (evidence.bound(first), evidence.bound(second)) else { return false };
    evidence.deduction(first).inference == evidence.deduction(second).inference
        && (x.lists, &x.size) == (y.lists, &y.size)
}

/// One word for all the conjugates of this one and of its inverse.
pub(super) fn class(word: &Word) -> Word {
    word.representative().1.min(word.inverse().representative().1)
}

fn oriented(word: Word) -> Word {
    word.inverse().min(word)
}

fn reduced(element: &Expression, allowance: &Allowance) -> Result<Option<Word>> {
    let read = |meter: &mut Meter| -> std::result::Result<_, Stop> {
        let read = |budget: &mut _| Reader::plain().read_metered(element, &mut Meter::new(budget));
        let word = meter.budget().within(MAX_READING_TICKS, read)?;
        // It is kept in its list and in its set.
        word.iter().chain(&word).try_for_each(|word| meter.keep(word))?;
        Ok(word.map(oriented))
    };
    Ok(optional(allowance.metered(read))?.flatten())
}
