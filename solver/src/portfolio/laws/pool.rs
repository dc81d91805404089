//! The laws that one search has found, and which of them each proof rests on.

use super::asker::{Asker, Verdict};
use super::instances;
use crate::syntax::symbolic::{Claim, Law, Original, Tree};
use std::collections::{BTreeMap, BTreeSet};

/// More laws would only slow every proof down.
const MAX_FOUND: usize = 80;
/// The most premises that are asked at once.
const MAX_ASKED: usize = 1500;

/// A law whose premises are known to follow, but have no certificates yet.
#[derive(Clone)]
pub(super) struct Plan {
    pub(super) law: Law,
    /// For each premise in turn, the laws that it needs of its own. The list may stop short.
    pub(super) lemmas: Vec<Vec<Plan>>,
}

impl Plan {
    /// How many laws it has in all.
    pub(super) fn size(&self) -> usize {
        1 + self.lemmas.iter().flatten().map(Plan::size).sum::<usize>()
    }
}

/// The numbers of some relations.
type Cited = BTreeSet<usize>;
type Equation = (Tree, Tree);

/// What is known of a guessed premise.
enum Standing {
    Proved(Cited),
    /// More laws may prove it. It was last tried when there were this many.
    Likely(Option<usize>),
    Dropped,
}

pub(super) struct Pool {
    /// The one question, with the conclusions that have been found among its relations.
    pub(super) goal: Original,
    /// How many relations it had at first.
    pub(super) given: usize,
    found: Vec<(Plan, Cited)>,
    /// How many of those the question has been tried with.
    tried: usize,
    standings: BTreeMap<Equation, Standing>,
}

impl Pool {
    pub(super) fn new(goal: &Original) -> Pool {
        Pool {
            goal: goal.clone(),
            given: goal.relations.len(),
            found: Vec::new(),
            tried: 0,
            standings: BTreeMap::new(),
        }
    }

    pub(super) fn laws(&self) -> impl Iterator<Item = &Law> {
        self.found.iter().map(|(plan, _)| &plan.law)
    }

    /// Whether laws have been found since the question was last tried.
    pub(super) fn has_news(&self) -> bool {
        self.tried < self.found.len()
    }

    /// Tries to prove the premises of these laws, which are not inductions.
    pub(super) fn test<'a>(&mut self, laws: impl IntoIterator<Item = &'a Law>, asker: &mut Asker) {
        let premises = laws.into_iter().flat_map(Law::premises);
        let premises: Vec<Equation> = premises.collect::<BTreeSet<_>>().into_iter().collect();
        let unseen = premises.iter().filter(|premise| !self.standings.contains_key(premise));
        self.screen(unseen.take(MAX_ASKED).cloned().collect(), asker);
        let now = self.found.len();
        let is_due = |premise: &Equation| matches!(self.standings.get(premise), Some(Standing::Likely(last)) if *last != Some(now));
        let asked: Vec<Equation> = premises.into_iter().filter(is_due).collect();
        let verdicts = asker.ask(self.goal.posing(self.goal.relations.clone(), claims(&asked)));
        for (premise, verdict) in asked.into_iter().zip(verdicts) {
            let standing = match verdict {
                Verdict::Yes(cited) => Standing::Proved(cited),
                _ => Standing::Likely(Some(now)),
            };
            self.standings.insert(premise, standing);
        }
    }

    /// Most guesses are false, and that is far quicker to see at one instance, which has no atoms.
    fn screen(&mut self, premises: Vec<Equation>, asker: &mut Asker) {
        let given = self.goal.posing(self.goal.relations[..self.given].to_vec(), claims(&premises));
        let sample = instances::sample(&given);
        let is_exact = sample.relations == given.relations;
        for (premise, verdict) in premises.into_iter().zip(asker.ask(sample)) {
            // A law cannot help to prove what has no variable, from relations that have none.
            let is_exact = is_exact && premise.0.is_constant() && premise.1.is_constant();
            let standing = match verdict {
                Verdict::Yes(cited) if is_exact => Standing::Proved(cited),
                Verdict::Unsettled if is_exact => Standing::Dropped,
                Verdict::No => Standing::Dropped,
                _ => Standing::Likely(None),
            };
            self.standings.insert(premise, standing);
        }
    }

    /// Whether `test` has proved its premise.
    pub(super) fn holds(&self, law: &Law) -> bool {
        self.grounds(law).is_some()
    }

    fn grounds(&self, law: &Law) -> Option<&Cited> {
        let standing = self.standings.get(law.premises().first()?)?;
        if let Standing::Proved(cited) = standing { Some(cited) } else { None }
    }

    /// Makes the law's conclusion a relation, if it `holds`.
    pub(super) fn accept(&mut self, law: &Law) {
        if let Some(cited) = self.grounds(law).cloned() {
            self.insert(Plan { law: law.clone(), lemmas: Vec::new() }, cited);
        }
    }

    /// The same for a law whose premises follow from these relations and its own lemmas.
    pub(super) fn insert(&mut self, plan: Plan, cited: Cited) {
        let (left, right) = plan.law.conclusion();
        let is_same = |(u, v): &(Tree, Option<Tree>)| {
            let one = Tree::ONE;
            let sides = (u, v.as_ref().unwrap_or(&one));
            sides == (&left, &right) || sides == (&right, &left)
        };
        let is_new = left != right && !self.goal.relations.iter().any(is_same);
        if is_new && self.found.len() < MAX_FOUND {
            self.goal.assume(&plan.law);
            self.found.push((plan, cited));
        }
    }

    /// Tries the question, and gives just the laws that its proof rests on.
    pub(super) fn attempt(&mut self, asker: &mut Asker) -> Option<Vec<Plan>> {
        self.tried = self.found.len();
        let Verdict::Yes(mut waiting) = asker.ask(self.goal.clone()).pop()? else { return None };
        let mut plans = Vec::new();
        while let Some(number) = waiting.pop_last().and_then(|last| last.checked_sub(self.given)) {
            let (plan, cited) = &self.found[number];
            plans.push(plan.clone());
            waiting.extend(cited);
        }
        plans.reverse();
        Some(plans)
    }
}

fn claims(equations: &[Equation]) -> Vec<Claim> {
    equations.iter().cloned().map(|(left, right)| Claim::Equal(left, right)).collect()
}
