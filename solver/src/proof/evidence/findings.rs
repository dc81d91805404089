//! What each finding rests on.

use super::{DeductionId, Evidence, Grounds, Size, inconsistent};
use crate::algebra::expressions;
use crate::budget::{Budget, Stop};
use crate::footprint::HeapBytes;
use crate::proof::{GroupId, ListId};
use dehn_format::v2::{Expression, Finding, Invariant, Question};

impl Evidence<'_> {
    /// The conditions of the result are the isomorphisms that lead to the groups of its premises,
    /// or what shows a conjugator to be one.
    pub(crate) fn grounds(
        &mut self,
        question: &Question,
        finding: &Finding,
        budget: &mut Budget,
    ) -> Result<Grounds, Stop> {
        const STATED: GroupId = GroupId::STATED;
        let [_, one] = self.ends(STATED);
        let mut grounds = Grounds::default();
        let Grounds { premises, conditions } = &mut grounds;
        match (finding, question) {
            (Finding::Bounds, Question::Conjugate(u, v)) => {
                let u = self.list(STATED, vec![u.clone()], budget)?;
                let v = self.list(STATED, vec![v.clone()], budget)?;
                *premises = self.disjoint([[u, one], [v, one]], budget)?;
            }
            (Finding::Bounds, Question::OrderAtLeast(least)) => {
                let lists = self.ends(STATED);
                premises.extend(match self.low(lists) {
                    (low, below) if low >= Size::Finite(least.0.magnitude().clone()) => below,
                    _ => self.high(lists, budget)?.1,
                });
            }
            (Finding::Bounds, _) => {
                self.keep(3 * question.heap_bytes(), budget)?;
                let lists = self.lists_of(question).ok_or_else(inconsistent)?;
                let (low, below) = self.low(lists);
                let is_no = matches!(question, Question::Equal(..) | Question::Member(..));
                premises.extend(below);
                if low != Size::Infinite && !(is_no && below.is_some()) {
                    let above = self.high(lists, budget)?.1.ok_or_else(inconsistent)?;
                    premises.extend(Some(above).filter(|above| below != Some(*above)));
                }
            }
            (Finding::Invariants, _) => {
                let is_known = |group| self.invariants.contains_key(&group);
                let group = self.link(STATED, is_known, conditions, budget)?;
                premises.push(self.invariants[&group]);
            }
            (Finding::Conjugator(by), Question::Conjugate(u, v)) => {
                let difference = expressions::over(&expressions::conjugate(u, by), v);
                self.require(&difference, one, conditions, budget)?;
            }
            (Finding::Classes { .. }, _) => {}
            (Finding::Isomorphic { group }, _) => {
                self.copy(question, GroupId::new(*group), conditions, budget)?;
            }
            (Finding::Distinct { group, left, right, invariant }, _) => {
                let [group, left, right] = [*group, *left, *right].map(GroupId::new);
                self.copy(question, left, conditions, budget)?;
                self.link(group, |other| other == right, conditions, budget)?;
                *premises = self.distinct([left, right], invariant, budget)?;
            }
            _ => return Err(Stop::gave_up("a network has a finding of a later kind")),
        }
        Ok(grounds)
    }

    /// The A and B for which [A : B] answers the question.
    fn lists_of(&mut self, question: &Question) -> Option<[ListId; 2]> {
        self.lists.lists_of(GroupId::STATED, question)
    }

    /// Adds what shows the group to be a copy of the group or subgroup that the question is about.
    fn copy(
        &mut self,
        question: &Question,
        group: GroupId,
        conditions: &mut Vec<DeductionId>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let Question::SubgroupIsomorphic(subgroup, _) = question else {
            return self
                .link(GroupId::STATED, |other| other == group, conditions, budget)
                .map(drop);
        };
        let list = self.list(GroupId::STATED, subgroup.clone(), budget)?;
        let presents = |other| self.presenters.contains_key(&(other, list));
        let presenter = self.link(group, presents, conditions, budget)?;
        conditions.push(self.presenters[&(presenter, list)]);
        Ok(())
    }

    /// Adds the isomorphisms that lead to the nearest such group, and gives that.
    fn link(
        &self,
        start: GroupId,
        is_end: impl Fn(GroupId) -> bool,
        conditions: &mut Vec<DeductionId>,
        budget: &mut Budget,
    ) -> Result<GroupId, Stop> {
        let path = self.classes.path(start, is_end, budget)?;
        conditions.extend(path.iter().map(|link| self.isomorphisms[&link.inference]));
        Ok(path.last().map_or(start, |link| link.target))
    }

    /// An upper bound on one index, and a greater lower bound on the other.
    fn disjoint(
        &mut self,
        [first, second]: [[ListId; 2]; 2],
        budget: &mut Budget,
    ) -> Result<Vec<DeductionId>, Stop> {
        for (smaller, larger) in [(first, second), (second, first)] {
            if let ((high, Some(above)), (low, Some(below))) =
                (self.high(smaller, budget)?, self.low(larger))
                && high < low
            {
                return Ok(vec![above, below]);
            }
        }
        Err(inconsistent())
    }

    fn distinct(
        &mut self,
        groups @ [left, right]: [GroupId; 2],
        invariant: &Invariant,
        budget: &mut Budget,
    ) -> Result<Vec<DeductionId>, Stop> {
        match invariant {
            Invariant::Order => self.disjoint(groups.map(|group| self.ends(group)), budget),
            Invariant::AbelianInvariants => {
                let known = |group| self.invariants.get(group).copied().ok_or_else(inconsistent);
                groups.iter().map(known).collect()
            }
            // The derived subgroup is trivial in just one.
            Invariant::Commutativity => {
                let lists = [self.commutators(left, budget)?, self.commutators(right, budget)?];
                self.disjoint(lists, budget)
            }
            Invariant::Homomorphisms(_) => Ok(Vec::new()),
            _ => Err(Stop::gave_up("a network has an invariant of a later kind")),
        }
    }

    /// The lists K and 1 of J14.
    fn commutators(&mut self, group: GroupId, budget: &mut Budget) -> Result<[ListId; 2], Stop> {
        let [whole, one] = self.ends(group);
        let generators = self.elements(whole).to_vec();
        let mut commutators: Vec<Expression> = Vec::new();
        for (place, x) in generators.iter().enumerate() {
            let row = generators[place + 1..].iter().map(|y| expressions::commutator(x, y));
            let row: Vec<Expression> = row.collect();
            self.keep(row.heap_bytes(), budget)?;
            commutators.extend(row);
        }
        Ok([self.list(group, commutators, budget)?, one])
    }
}
