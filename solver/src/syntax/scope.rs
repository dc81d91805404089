//! What a script has named: the values of its variables, and its groups.
//!
//! Lists and groups are held by number. So two names can share one list, as they do in GAP and
//! Python, and nothing here is nested, however deep the script's values are.

use super::kind::Kind;
use super::relation::Relation;
use dehn_format::v2::{Expression, Op};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct GroupId(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ListId(pub(super) usize);

/// A word, and the group that it is an element of.
#[derive(Clone, Debug)]
pub(super) struct Element {
    pub(super) group: GroupId,
    pub(super) word: Expression,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Number(BigInt),
    Text(String),
    Element(Element),
    List(ListId),
    /// The sides of `u = v = w`.
    Equation(ListId),
    /// A group or a monoid.
    Group(GroupId),
    /// A subgroup, by its generators.
    Subgroup(GroupId, ListId),
    /// The natural map onto a quotient.
    Map(GroupId),
    /// What only running the script would tell.
    Unknown,
}

/// A free group or monoid, or a quotient of one.
#[derive(Clone)]
pub(super) struct Group {
    pub(super) free: GroupId,
    /// What it is a quotient of, and by which further relations.
    pub(super) quotient: Option<(GroupId, Vec<Relation>)>,
    /// The names of the generators, if it is free.
    pub(super) names: Vec<String>,
    pub(super) kind: Kind,
    /// Where in the script it is made.
    pub(super) place: usize,
}

#[derive(Clone, Default)]
pub(super) struct Scope {
    pub(super) variables: FxHashMap<String, Value>,
    /// `None` for a list that a statement which was not understood may have changed.
    pub(super) lists: Vec<Option<Vec<Value>>>,
    pub(super) groups: Vec<Group>,
    /// The group whose words are being read.
    pub(super) subject: Option<GroupId>,
    /// The number of a list's first entry, and of a group's first generator.
    pub(super) first_index: usize,
}

impl Scope {
    pub(super) fn group(&self, group: GroupId) -> &Group {
        &self.groups[group.0]
    }

    pub(super) fn names(&self, group: GroupId) -> &[String] {
        &self.group(self.group(group).free).names
    }

    pub(super) fn list(&self, list: ListId) -> Option<&[Value]> {
        self.lists[list.0].as_deref()
    }

    /// The words in a list.
    pub(super) fn words(&self, list: ListId) -> Vec<Expression> {
        let word = |value: &Value| match value {
            Value::Element(element) => Some(element.word.clone()),
            _ => None,
        };
        self.list(list).unwrap_or_default().iter().filter_map(word).collect()
    }

    /// The generator with this number, as the language counts.
    pub(super) fn generator(&self, group: GroupId, number: usize) -> Option<Element> {
        let letter = number.checked_sub(self.first_index)?;
        let word = vec![Op::Letter(u32::try_from(letter).ok()?)];
        (letter < self.names(group).len()).then_some(Element { group, word })
    }

    pub(super) fn number(&self, name: &str) -> Option<&BigInt> {
        match self.variables.get(name)? {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Whether words of this group are spelt in the generators of the subject.
    pub(super) fn shares_generators(&self, group: GroupId) -> bool {
        self.subject.is_some_and(|subject| self.group(subject).free == self.group(group).free)
    }

    /// All the relations of a group, with those of its ancestors first.
    pub(super) fn relations(&self, group: GroupId) -> Vec<Relation> {
        let own = |group| Some(&self.group(group).quotient.as_ref()?.1);
        let lists: Vec<_> = self.ancestry(group).filter_map(own).collect();
        lists.into_iter().rev().flatten().cloned().collect()
    }

    /// The group, and in turn each group that it is a quotient of.
    pub(super) fn ancestry(&self, group: GroupId) -> impl Iterator<Item = GroupId> {
        let parent = |group: &GroupId| Some(self.group(*group).quotient.as_ref()?.0);
        std::iter::successors(Some(group), parent)
    }
}
