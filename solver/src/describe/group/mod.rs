//! Describes a group. Each question is asked in the simplest presentation so far, and its answer is
//! carried back in the one network that proves everything.

mod elements;

use super::dossier::{Dossier, Topic};
use super::draft::{Draft, Group};
use super::inquiry::{Inquiry, structure};
use super::naming::Namer;
use super::{MAX_GENERATORS, ROUNDS};
use crate::budget::{Budget, Grant, Stop};
use crate::error::{Cause, Unknown};
use crate::options::Options;
use crate::proof::{Aim, STATED};
use dehn_check::Answer;
use dehn_format::v2::{Finding, Presentation, Proof, Question};
use itertools::Itertools;
use std::rc::Rc;

const SIMPLIFYING_TICKS: u64 = 100_000_000;
const FEW_GENERATORS: usize = 8;
/// People want the order most, so it gets this many times the ticks of a round.
const ORDER_FACTOR: u64 = 4;
/// Most groups have no name, and the order of an element may be far harder than the group's. So
/// those two get no round with more than one part in this many of the time.
const SIDE_PARTS: u128 = 6;

struct Describer<'a, 'b, 'c> {
    dossier: &'a mut Dossier<'b>,
    inquiry: &'a mut Inquiry<'c>,
    budget: Budget,
    /// It proves the dossier's questions, with these findings.
    draft: Draft,
    findings: Vec<Finding>,
    /// Those in which a name is sought: the stated one if it is short, one with short relators, and
    /// one with few generators.
    simpler: Vec<Rc<Group>>,
    /// Where questions are asked: the standard presentation, once there is one.
    best: Rc<Group>,
}

pub(super) fn describe(
    stated: &Presentation,
    dossier: &mut Dossier,
    inquiry: &mut Inquiry,
    options: &Options,
    grant: &Grant,
) -> Result<(), Stop> {
    let mut budget = Budget::new(grant);
    let draft = Draft::new(stated, &mut budget)?;
    let best = draft.stated.clone();
    dossier.limit_generators(MAX_GENERATORS);
    let mut describer = Describer {
        dossier,
        inquiry,
        budget,
        draft,
        findings: Vec::new(),
        simpler: vec![best.clone()],
        best,
    };
    describer.inquiry.ticks = u64::MAX;
    describer.step(Topic::Invariants, "the abelian invariants", Describer::invariants)?;
    match describer.draft.is_spelt {
        true => describer.aside(Topic::Simpler, "a simpler presentation", Describer::simplify)?,
        false => describer.dossier.fail(Topic::Name, &Stop::TooLong.into()),
    }
    for (round, (ticks, _)) in ROUNDS.with_doubling(1).enumerate() {
        describer.inquiry.ticks = ticks;
        describer.round()?;
        if round == 1 && describer.dossier.unproved.contains_key(&Topic::Order) {
            describer.aside(Topic::LeastOrder, "a bound on the order", Describer::least_order)?;
        }
        let dossier = &mut *describer.dossier;
        let is_last = u128::from(ROUNDS.after(round as u32 + 1).ticks())
            > options.timeout.as_nanos() / SIDE_PARTS;
        if is_last && !dossier.is_open(Topic::Order) {
            let cut_short = |reason| Unknown::new(Cause::GaveUp, reason);
            dossier.abandon(|topic| *topic == Topic::Name, &cut_short("a brief search found none"));
            dossier.abandon(
                |topic| matches!(topic, Topic::Generator(_)),
                &cut_short("a brief search did not find it"),
            );
        }
        if !dossier.has_open() {
            return Ok(());
        }
    }
    Err(Stop::Work)
}

impl Describer<'_, '_, '_> {
    fn round(&mut self) -> Result<(), Stop> {
        self.step(Topic::Commutative, "generators that do not commute", Describer::commutative)?;
        self.step(Topic::Order, "the order", Describer::order)?;
        self.step(Topic::Name, "a name", Describer::name)?;
        // The search for a name may have found the order, or a better presentation for it.
        self.step(Topic::Order, "the order", Describer::order)?;
        let mut generators = (0..self.draft.stated.rank()).map(Topic::Generator);
        match generators.find(|topic| self.dossier.is_open(*topic)) {
            Some(topic) => self.step(topic, "the orders of the generators", Describer::generators),
            None => Ok(()),
        }
    }

    /// Works on a topic that is open. It fails alone, unless the call is over.
    fn step(
        &mut self,
        topic: Topic,
        wanted: &str,
        work: fn(&mut Self) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        if self.dossier.is_open(topic) {
            let _looking = self.budget.grant().activity(|| format!("looking for {wanted}"));
            match work(self) {
                Err(stop) if stop.is_local() => self.dossier.fail(topic, &stop.into()),
                ending => ending?,
            }
        }
        self.budget.poll()
    }

    /// The same for a topic that is not missed.
    fn aside(
        &mut self,
        topic: Topic,
        wanted: &str,
        work: fn(&mut Self) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.dossier.unproved.insert(topic, None);
        let ending = self.step(topic, wanted, work);
        self.dossier.unproved.remove(&topic);
        ending
    }

    /// Makes the draft the one that counts, if the checker accepts these theorems from it too.
    /// Each topic has the place of its theorem among those.
    fn commit(
        &mut self,
        draft: Draft,
        theorems: Vec<(Question, Finding)>,
        topics: &[(Topic, usize)],
    ) -> bool {
        let first = self.findings.len();
        let (questions, findings): (Vec<_>, Vec<_>) = theorems.into_iter().unzip();
        let findings = [self.findings.clone(), findings].concat();
        let argument = draft.network.clone().finish(findings.clone());
        let proofs = vec![Proof::new((0..findings.len() as u32).collect(), argument)];
        let topics = topics.iter().map(|(topic, place)| (*topic, first + place)).collect_vec();
        let is_accepted = self.dossier.extend(questions, proofs, &topics, self.budget.grant());
        if is_accepted {
            (self.draft, self.findings) = (draft, findings);
        }
        is_accepted
    }

    fn commit_isomorphic(
        &mut self,
        mut draft: Draft,
        group: &Group,
        topic: Topic,
    ) -> Result<bool, Stop> {
        let stated = &draft.stated.presentation.generators;
        let copy = draft.network.with_shorter_maps(group.id, stated, &mut self.budget)?;
        let question = Question::Isomorphic(group.presentation.clone());
        Ok(self.commit(
            draft,
            vec![(question, Finding::Isomorphic { group: copy.number() })],
            &[(topic, 0)],
        ))
    }

    fn invariants(&mut self) -> Result<(), Stop> {
        let questions = [Question::AbelianInvariants];
        let replies = self.inquiry.ask(structure(&self.draft.stated.presentation), &questions)?;
        if let Err(why) = &replies.answers[0] {
            self.dossier.fail(Topic::Invariants, why);
            return Ok(());
        }
        let mut draft = self.draft.clone();
        draft.adopt(STATED, &questions, replies.proofs)?;
        let theorem = (Question::AbelianInvariants, Finding::Invariants);
        self.commit(draft, vec![theorem], &[(Topic::Invariants, 0)]);
        Ok(())
    }

    fn simplify(&mut self) -> Result<(), Stop> {
        let (mut draft, stated) = (self.draft.clone(), self.draft.stated.clone());
        let few =
            draft.simplify(&stated, Aim::FewGenerators, SIMPLIFYING_TICKS, &mut self.budget)?;
        if few.id != STATED && !self.commit_isomorphic(draft, &few, Topic::Simpler)? {
            return Ok(());
        }
        let short =
            self.draft.simplify(&stated, Aim::Short, SIMPLIFYING_TICKS, &mut self.budget)?;
        self.simpler = [short, few]
            .into_iter()
            .sorted_by_key(|it| it.size().1)
            .dedup_by(|x, y| x.size() == y.size())
            .collect();
        let (rank, length) = self.simpler[0].size();
        // A presentation that someone has chosen is often better than one that is a little shorter.
        let is_as_good = rank == stated.rank() && stated.size().1 <= 2u8 * &length;
        self.best = if is_as_good { stated.clone() } else { self.simpler[0].clone() };
        // A name that is found in the given generators comes with the shortest maps.
        if is_as_good || (stated.rank() <= FEW_GENERATORS && stated.size().1 <= 3u8 * length) {
            self.simpler.retain(|group| group.id != STATED);
            self.simpler.insert(0, stated);
        }
        Ok(())
    }

    fn name(&mut self) -> Result<(), Stop> {
        for mut group in self.simpler.clone() {
            let mut draft = self.draft.clone();
            let is_counted = draft.counted.contains(&group.id);
            if self.inquiry.ticks > SIMPLIFYING_TICKS && group.id != STATED && !is_counted {
                group = draft.simplify(&group, Aim::Short, self.inquiry.ticks, &mut self.budget)?;
            }
            let mut namer = Namer { inquiry: self.inquiry, draft, budget: &mut self.budget };
            let Some(named) = namer.name(&group)? else { continue };
            let draft = namer.draft;
            self.dossier.name = Some(named.name);
            if self.commit_isomorphic(draft, &named.group, Topic::Name)? {
                self.best = named.group;
                // What could not be done in the other presentation may be easy in this one.
                self.dossier.unproved.values_mut().for_each(|why| *why = None);
                self.dossier.limit_generators(MAX_GENERATORS);
            }
            break;
        }
        Ok(())
    }

    fn order(&mut self) -> Result<(), Stop> {
        let mut draft = self.draft.clone();
        let known = self.simpler.iter().find(|group| self.inquiry.knows_order(group));
        let group = known.unwrap_or(&self.best).clone();
        let ticks = self.inquiry.ticks;
        self.inquiry.ticks = ticks.saturating_mul(ORDER_FACTOR);
        let order = self.inquiry.order(&group, &mut draft);
        self.inquiry.ticks = ticks;
        match order? {
            Ok(order) => {
                // To count the group again in another presentation could take as long.
                for other in self.simpler.iter().filter(|_| order != Answer::Infinite) {
                    self.inquiry.leave_uncounted(other);
                }
                self.carry_order(draft, &group, Question::Order, Topic::Order)?;
                if self.dossier.unproved.contains_key(&Topic::Name) && order != Answer::Infinite {
                    self.simpler.sort_by_key(|other| other.id != group.id);
                    self.best = group;
                }
            }
            Err(why) => self.dossier.fail(Topic::Order, &why),
        }
        Ok(())
    }

    fn least_order(&mut self) -> Result<(), Stop> {
        let (mut draft, group) = (self.draft.clone(), self.best.clone());
        let Some((question, argument)) = self.inquiry.least_order(&group)? else { return Ok(()) };
        draft.adopt(group.id, &[Question::Order], vec![Proof::new(vec![0], argument)])?;
        self.carry_order(draft, &group, question, Topic::LeastOrder)
    }

    /// Brings the bounds on this group's order to the stated one, and commits the theorem.
    fn carry_order(
        &mut self,
        mut draft: Draft,
        group: &Group,
        question: Question,
        topic: Topic,
    ) -> Result<(), Stop> {
        let links = draft.links(&draft.stated, group, &mut self.budget)?;
        links.iter().rev().try_for_each(|link| draft.carry_order(link, &mut self.budget))?;
        self.commit(draft, vec![(question, Finding::Bounds)], &[(topic, 0)]);
        Ok(())
    }
}
