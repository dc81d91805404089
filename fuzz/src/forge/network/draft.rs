//! A network under construction, and the question that reads its bounds.

use super::groups::{Group, quotient, words};
use crate::plain::Letters;
use dehn_format::v2::{Expression, Finding, Inference, Int, Network, Op, Question, Representation};
use fastrand::Rng;

pub struct Draft<'a> {
    pub rng: &'a mut Rng,
    /// The first is the statement's.
    pub groups: Vec<Group>,
    pub network: Network,
}

#[derive(Clone, PartialEq)]
pub struct List {
    pub group: usize,
    pub items: Vec<Expression>,
}

impl List {
    pub fn new(group: usize, items: impl Into<Vec<Expression>>) -> List {
        List { group, items: items.into() }
    }

    /// The same expressions, as a list of that group.
    pub fn of(&self, group: usize) -> List {
        List::new(group, self.items.clone())
    }

    pub fn words(&self) -> Vec<Letters> {
        words(&self.items)
    }
}

impl Draft<'_> {
    /// Starts with a group for the statement.
    pub fn new(rng: &mut Rng) -> Draft<'_> {
        let generators = [1, 1, 2, 2, 2][rng.usize(..5)];
        let groups = vec![Group::draw(rng, generators)];
        Draft { rng, groups, network: Network::default() }
    }

    /// Whether to disregard a condition.
    pub fn slip(&mut self) -> bool {
        self.rng.u8(..5) == 0
    }

    pub fn add(&mut self, group: Group) -> usize {
        self.groups.push(group);
        self.groups.len() - 1
    }

    /// That group, or by a slip a new one with the same generators, which N1 must tell from it.
    pub fn stray(&mut self, group: usize) -> usize {
        if self.rng.u8(..8) == 0 { self.twin(group) } else { group }
    }

    pub fn twin(&mut self, group: usize) -> usize {
        let twin = Group::draw(self.rng, self.groups[group].generators());
        self.add(twin)
    }

    pub fn cite(&mut self, list: &List) -> u32 {
        let (lists, stored) = (&mut self.network.lists, (list.group as u32, list.items.clone()));
        // A list that is stored twice must still have one interval.
        let known = lists.iter().position(|other| *other == stored).filter(|_| self.rng.u8(..) > 9);
        known.unwrap_or_else(|| {
            lists.push(stored);
            lists.len() - 1
        }) as u32
    }

    pub fn represent(&mut self, group: usize, representation: Representation) -> u32 {
        self.network.representations.push((group as u32, representation));
        self.network.representations.len() as u32 - 1
    }

    pub fn infer(&mut self, inference: Inference) {
        self.network.inferences.push(inference);
    }

    pub fn element(&mut self, group: usize) -> Expression {
        self.groups[group].element(self.rng)
    }

    pub fn subgroup(&mut self, group: usize) -> List {
        let count = [0, 0, 1, 1, 1, 2][self.rng.usize(..6)];
        List::new(group, Vec::from_iter((0..count).map(|_| self.element(group))))
    }

    /// Lists A and B such that a question can ask for [A : B].
    pub fn pair(&mut self, group: usize) -> (List, List) {
        let b = self.subgroup(group);
        let a = match self.rng.u8(..6) {
            0 | 1 => self.groups[group].all(),
            2 | 3 => vec![self.groups[group].member(self.rng, &b.items)],
            4 if b.items.is_empty() => vec![self.element(group), self.element(group)],
            _ => vec![self.element(group)],
        };
        (List::new(group, a), b)
    }

    /// Lists with [A : B] = 1, so that any lower bound is false.
    pub fn membership(&mut self, group: usize) -> (List, List) {
        let b = List::new(group, [self.element(group)]);
        (List::new(group, [self.groups[group].member(self.rng, &b.items)]), b)
    }

    /// A question that [A : B] answers, with honest bounds that may make the interval a point.
    pub fn ask(&mut self, a: List, b: List) -> (Question, Finding) {
        if self.rng.bool() {
            self.lower(&a, &b);
        }
        if self.rng.u8(..4) == 0 {
            self.upper(&a, &b);
        }
        let (whole, trivial) = (a.items == self.groups[0].all(), b.items.is_empty());
        let one = (a.items.len() == 1).then(|| a.items[0].clone());
        let least = Int(self.rng.u8(1..=8).into());
        let questions = [
            (whole && trivial).then_some(Question::OrderAtLeast(least)),
            (whole && trivial).then_some(Question::Order),
            whole.then(|| Question::Index(b.items.clone())),
            trivial.then(|| Question::SubgroupOrder(a.items.clone())),
            one.clone().filter(|_| trivial).map(Question::ElementOrder),
            one.as_deref().filter(|_| trivial).and_then(equality),
            // This is answered no just if the bounds have crossed.
            one.clone().filter(|_| trivial).map(|u| Question::Conjugate(u.clone(), u)),
            one.map(|element| Question::Member(element, b.items.clone())),
        ];
        let question = self.rng.choice(Vec::from_iter(questions.into_iter().flatten()));
        (question.unwrap_or(Question::Index(b.items)), Finding::Bounds)
    }
}

/// The question u = x, if the expression is u/x for a letter x.
fn equality(expression: &[Op]) -> Option<Question> {
    let (u, rest) = expression.split_at(expression.len().checked_sub(3)?);
    let x = &rest[..1];
    (matches!(x, [Op::Letter(_)]) && quotient(u, x) == expression)
        .then(|| Question::Equal(u.to_vec(), x.to_vec()))
}
