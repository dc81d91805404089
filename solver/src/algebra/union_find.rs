//! Disjoint classes of numbers, with path halving.

/// A partition of 0, 1, …, in which each class is known by its least member.
pub(crate) struct UnionFind {
    parents: Vec<u32>,
}

impl UnionFind {
    /// That many members, each in a class of its own.
    pub(crate) fn new(members: usize) -> UnionFind {
        UnionFind { parents: (0..members as u32).collect() }
    }

    pub(crate) fn members(&self) -> usize {
        self.parents.len()
    }

    /// Adds the next member, in a class of its own.
    pub(crate) fn push(&mut self) -> u32 {
        let member = self.parents.len() as u32;
        self.parents.push(member);
        member
    }

    #[inline]
    pub(crate) fn is_least(&self, member: u32) -> bool {
        self.parents[member as usize] == member
    }

    /// The least member of each class, in order.
    pub(crate) fn representatives(&self) -> impl Iterator<Item = u32> {
        (0..self.parents.len() as u32).filter(|member| self.is_least(*member))
    }

    /// The least member of the class.
    #[inline]
    pub(crate) fn find(&mut self, mut member: u32) -> u32 {
        while !self.is_least(member) {
            let grandparent = self.parents[self.parents[member as usize] as usize];
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    /// Joins two classes. Unless they were one, gives the representative kept and the one lost.
    #[inline]
    pub(crate) fn union(&mut self, first: u32, second: u32) -> Option<(u32, u32)> {
        let first = self.find(first);
        let second = self.find(second);
        let kept = first.min(second);
        let lost = first.max(second);
        self.parents[lost as usize] = kept;
        (kept != lost).then_some((kept, lost))
    }
}
