//! The intervals, and the expressions that are known in each list.

use super::{Bound, Claim, Deduction, DeductionId, Evidence, Grounds, Side, Size, inconsistent};
use crate::algebra::expressions;
use crate::budget::{Budget, Stop};
use crate::footprint::HeapBytes;
use crate::proof::{GroupId, ListId};
use dehn_format::v2::Expression;

/// What an entry of a table takes, beside what it owns.
const ENTRY_BYTES: usize = 100;

/// One side of an interval, and what shows it unless it is 1 or ∞ by default.
pub(super) type Reading = (Size, Option<DeductionId>);

impl Evidence<'_> {
    /// Pays for storing that many bytes. To copy or hash one takes about a tick.
    pub(super) fn keep(&mut self, bytes: usize, budget: &mut Budget) -> Result<(), Stop> {
        self.bytes += ENTRY_BYTES + bytes;
        budget.hold(self.bytes)?;
        budget.spend((ENTRY_BYTES + bytes) as u64)
    }

    pub(super) fn add_group(&mut self, group: GroupId, budget: &mut Budget) -> Result<(), Stop> {
        let presentation = self.group(group);
        let whole =
            self.list(group, expressions::generators(presentation.generators.len()), budget)?;
        let one = self.list(group, Vec::new(), budget)?;
        self.ends.push([whole, one]);
        self.keep(presentation.relations.heap_bytes(), budget)?;
        let trivial = presentation.relations.iter().map(expressions::relator);
        self.known.insert(one, trivial.chain([expressions::one()]).map(|u| (u, None)).collect());
        Ok(())
    }

    pub(super) fn list(
        &mut self,
        group: GroupId,
        elements: Vec<Expression>,
        budget: &mut Budget,
    ) -> Result<ListId, Stop> {
        // It is held as a list, as the key to its number, and as what is known in it.
        self.keep(3 * elements.heap_bytes(), budget)?;
        let list = self.lists.list(group, elements);
        self.known_in(list);
        Ok(list)
    }

    /// The table of what is known in the list, which starts with its own expressions.
    fn known_in(
        &mut self,
        list: ListId,
    ) -> &mut rustc_hash::FxHashMap<Expression, Option<DeductionId>> {
        let own = || self.lists.elements(list).iter().map(|u| (u.clone(), None)).collect();
        self.known.entry(list).or_insert_with(own)
    }

    /// Whether the expression is known in the list, and why if that takes a reason.
    fn membership(&mut self, element: &Expression, list: ListId) -> Option<Option<DeductionId>> {
        let [whole, one] = self.ends(self.group_of(list));
        if list == whole {
            return Some(None);
        }
        // The earlier reason is the better, and no reason is best.
        [one, list].into_iter().filter_map(|list| self.known_in(list).get(element).copied()).min()
    }

    /// Adds the reason that the expression is known in the list, as a rule requires.
    pub(super) fn require(
        &mut self,
        element: &Expression,
        list: ListId,
        conditions: &mut Vec<DeductionId>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        budget.spend((ENTRY_BYTES + element.heap_bytes()) as u64)?;
        let reason = self.membership(element, list).ok_or_else(inconsistent)?;
        conditions.extend(reason.filter(|reason| conditions.last() != Some(reason)));
        Ok(())
    }

    /// The reasons that A lies in B, if it does.
    fn inclusion(
        &mut self,
        [a, b]: [ListId; 2],
        budget: &mut Budget,
    ) -> Result<Option<Vec<DeductionId>>, Stop> {
        let mut reasons = Vec::new();
        for place in 0..self.elements(a).len() {
            let element = self.elements(a)[place].clone();
            budget.spend((ENTRY_BYTES + element.heap_bytes()) as u64)?;
            let Some(reason) = self.membership(&element, b) else { return Ok(None) };
            reasons.extend(reason);
        }
        Ok(Some(reasons))
    }

    fn read(&self, lists: [ListId; 2], side: Side) -> Reading {
        let best = self.bounds.get(&(lists, side)).copied();
        let default = || if side == Side::AtMost { Size::Infinite } else { Size::from(1) };
        (best.and_then(|id| self.bound(id)).map_or_else(default, |bound| bound.size.clone()), best)
    }

    pub(super) fn low(&self, lists: [ListId; 2]) -> Reading {
        self.read(lists, Side::AtLeast)
    }

    pub(super) fn high(
        &mut self,
        lists: [ListId; 2],
        budget: &mut Budget,
    ) -> Result<Reading, Stop> {
        if !self.read(lists, Side::AtMost).0.is(1)
            && let Some(reasons) = self.inclusion(lists, budget)?
        {
            let claim = Claim::Bound(Bound { lists, side: Side::AtMost, size: 1.into() });
            let id = self.deduce(claim, None, Grounds::given(reasons), budget)?;
            self.bounds.insert((lists, Side::AtMost), id);
        }
        Ok(self.read(lists, Side::AtMost))
    }

    /// What shows that A lies in B, as a rule requires.
    pub(super) fn require_inclusion(
        &mut self,
        lists: [ListId; 2],
        budget: &mut Budget,
    ) -> Result<DeductionId, Stop> {
        let (size, reason) = self.high(lists, budget)?;
        reason.filter(|_| size.is(1)).ok_or_else(inconsistent)
    }

    pub(super) fn deduce(
        &mut self,
        claim: Claim,
        inference: Option<usize>,
        mut grounds: Grounds,
        budget: &mut Budget,
    ) -> Result<DeductionId, Stop> {
        grounds.conditions.sort_unstable();
        grounds.conditions.dedup();
        self.keep(size_of::<Deduction>() + size_of_val(&grounds.conditions[..]), budget)?;
        self.deductions.push(Deduction { claim, inference, grounds });
        Ok(DeductionId::at(self.deductions.len() - 1))
    }

    /// Records the bound, unless as good a one is known.
    pub(super) fn give(
        &mut self,
        bound: Bound,
        inference: usize,
        grounds: Grounds,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let lists @ [a, b] = bound.lists;
        let raises = bound.side != Side::AtMost && bound.size > self.low(lists).0;
        let lowers = bound.side != Side::AtLeast && bound.size < self.high(lists, budget)?.0;
        if !raises && !lowers {
            return Ok(());
        }
        let is_inclusion = lowers && bound.size.is(1);
        self.keep(bound.size.bytes(), budget)?;
        let id = self.deduce(Claim::Bound(bound), Some(inference), grounds, budget)?;
        self.bounds.extend(raises.then_some(((lists, Side::AtLeast), id)));
        self.bounds.extend(lowers.then_some(((lists, Side::AtMost), id)));
        if is_inclusion {
            let elements = self.elements(a).to_vec();
            self.keep(elements.heap_bytes(), budget)?;
            let known = self.known_in(b);
            for element in elements {
                known.entry(element).or_insert(Some(id));
            }
        }
        Ok(())
    }
}
