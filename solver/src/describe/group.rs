//! Describes a group. Each question is asked in the simplest presentation so far, and its answer is
//! carried back in the one network that proves everything.

use super::dossier::{Dossier, Topic};
use super::draft::{Draft, Group};
use super::inquiry::{Inquiry, is_one, structure};
use super::naming::Namer;
use super::projections::show_infinite;
use super::{MAX_GENERATORS, MAX_PAIRS, ROUNDS};
use crate::algebra::{Generator, Word, expressions};
use crate::budget::{Budget, Grant, Stop};
use crate::error::{Cause, Unknown};
use crate::model::plain::substitute;
use crate::options::Options;
use crate::proof::{Aim, STATED};
use dehn_check::Answer;
use dehn_format::v2::{Argument, Finding, Presentation, Proof, Question};
use itertools::Itertools;
use std::rc::Rc;

const SIMPLIFYING_TICKS: u64 = 100_000_000;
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
    /// Those in which a name is sought: one with short relators, and one with few generators.
    simpler: Vec<Rc<Group>>,
    /// Where questions are asked: the standard presentation, once there is one.
    best: Rc<Group>,
}

/// A question about the stated group that is settled by bounds on the order of this word.
struct AboutElement {
    question: Question,
    word: Word,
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
        self.step(Topic::Order, "the order", Describer::order)?;
        self.step(Topic::Name, "a name", Describer::name)?;
        // The search for a name may have found the order, or a better presentation for it.
        self.step(Topic::Order, "the order", Describer::order)?;
        self.step(Topic::Commutative, "generators that do not commute", Describer::commutative)?;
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
        // A presentation that someone has chosen is often better than one that is a little shorter.
        if self.simpler[0].rank() < stated.rank()
            || 2u8 * self.simpler[0].size().1 < stated.size().1
        {
            self.best = self.simpler[0].clone();
        } else if self.simpler.iter().all(|group| group.id != STATED) {
            self.simpler.insert(0, stated);
        }
        Ok(())
    }

    fn name(&mut self) -> Result<(), Stop> {
        for mut group in self.simpler.clone() {
            let mut draft = self.draft.clone();
            if self.inquiry.ticks > SIMPLIFYING_TICKS && group.id != STATED {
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
            Ok(_) => self.carry_order(draft, &group, Question::Order, Topic::Order)?,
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

    fn commutative(&mut self) -> Result<(), Stop> {
        let pairs = self.draft.stated.generators().tuple_combinations().take(MAX_PAIRS + 1);
        let commuting = |(x, y): (Generator, Generator)| {
            let [xy, yx] =
                [[x, y], [y, x]].map(|pair| Word::from_iter(pair.map(|x| (x, 1.into()))));
            AboutElement {
                question: Question::Equal(xy.expression(), yx.expression()),
                word: xy.over(&yx),
            }
        };
        let mut asked = pairs.map(commuting).collect_vec();
        let is_whole = asked.len() <= MAX_PAIRS;
        let has_abelian_name = self.dossier.name.as_ref().is_some_and(|name| name.is_abelian());
        if asked.is_empty() || (!is_whole && has_abelian_name) {
            // The theorem's own presentation shows it.
            let is_it = |it: &Question| {
                asked.is_empty() || *it == Question::Isomorphic(self.best.presentation.clone())
            };
            if let Some(place) = self.dossier.problem.questions.iter().position(is_it) {
                self.dossier.cite(Topic::Commutative, place);
            }
            return Ok(());
        }
        let mut draft = self.draft.clone();
        let answers = self.ask_about(&asked, &mut draft)?;
        if let Some(place) = answers.iter().position(|is_no| *is_no == Ok(true)) {
            asked = vec![asked.swap_remove(place)];
        } else if let Some(Err(why)) = answers.iter().find(|answer| answer.is_err()) {
            self.dossier.fail(Topic::Commutative, why);
            return Ok(());
        } else if !is_whole {
            return Err(Stop::gave_up("there are too many pairs of generators"));
        }
        self.carry(draft, asked, &[(Topic::Commutative, 0)])
    }

    fn generators(&mut self) -> Result<(), Stop> {
        let open = self
            .draft
            .stated
            .generators()
            .filter(|x| self.dossier.is_open(Topic::Generator(x.index())));
        let order = |x: Generator| {
            let word = Word::generator(x);
            AboutElement { question: Question::ElementOrder(word.expression()), word }
        };
        let (topics, asked): (Vec<_>, Vec<_>) =
            open.map(|x| (Topic::Generator(x.index()), order(x))).unzip();
        let mut draft = self.draft.clone();
        let answers = self.ask_about(&asked, &mut draft)?;
        let (mut settled, mut answered) = (Vec::new(), Vec::new());
        for ((topic, about), answer) in topics.into_iter().zip(asked).zip(answers) {
            match answer {
                Ok(_) => {
                    settled.push((topic, answered.len()));
                    answered.push(about);
                }
                Err(why) => self.dossier.fail(topic, &why),
            }
        }
        if answered.is_empty() { Ok(()) } else { self.carry(draft, answered, &settled) }
    }

    /// Asks about the words' images in the best presentation, and has the draft take in the proofs.
    /// Tells for each whether the answer is no. If one is, only that proof is taken.
    fn ask_about(
        &mut self,
        asked: &[AboutElement],
        draft: &mut Draft,
    ) -> Result<Vec<Result<bool, Unknown>>, Stop> {
        let mut images = asked.iter().map(|about| about.word.clone()).collect_vec();
        for link in draft.links(&draft.stated, &self.best, &mut self.budget)? {
            images = substitute(&images, &link.maps.0[0], &mut self.budget)?;
        }
        let is_equality = matches!(asked[0].question, Question::Equal(..));
        let restate = |image: &Word| {
            if is_equality { is_one(image) } else { Question::ElementOrder(image.expression()) }
        };
        let distinct = images.iter().unique().collect_vec();
        let questions = distinct.iter().map(|image| restate(image)).collect_vec();
        let (mut answers, mut proofs) = match self.inquiry.known_action(&self.best, draft) {
            Some(action) => {
                let proofs = action.answer(&questions, &mut self.budget)?;
                let mut answers = vec![Err(Stop::TooLong.into()); questions.len()];
                for Proof { questions, argument, .. } in &proofs {
                    let is_no = matches!(argument, Argument::Action(_));
                    questions.iter().for_each(|number| answers[*number as usize] = Ok(is_no));
                }
                (answers, proofs)
            }
            None => {
                let replies =
                    self.inquiry.ask_until_no(structure(&self.best.presentation), &questions)?;
                let answers = replies.answers.into_iter().map(|answer| Ok(answer? == Answer::No));
                (answers.collect(), replies.proofs)
            }
        };
        if let Some(refuted) = answers.iter().position(|is_no| *is_no == Ok(true)) {
            proofs.retain(|proof| proof.questions.contains(&(refuted as u32)));
            proofs.iter_mut().for_each(|proof| proof.questions = vec![refuted as u32]);
        }
        draft.adopt(self.best.id, &questions, proofs)?;
        let open =
            distinct.iter().zip(&answers).filter(|(_, answer)| answer.is_err() && !is_equality);
        let open = open.map(|(image, _)| (*image).clone()).collect_vec();
        let place = |image: &Word| distinct.iter().position(|other| *other == image).unwrap_or(0);
        let is_named = !self.dossier.unproved.contains_key(&Topic::Name);
        if let Some(name) = self.dossier.name.as_ref().filter(|_| is_named && !open.is_empty()) {
            for word in
                show_infinite((name, &self.best), &open, self.inquiry, draft, &mut self.budget)?
            {
                answers[place(&word)] = Ok(false);
            }
        }
        Ok(images.iter().map(|image| answers[place(image)].clone()).collect())
    }

    /// Brings the bounds on the images back to the stated group, and commits the theorems.
    fn carry(
        &mut self,
        mut draft: Draft,
        asked: Vec<AboutElement>,
        topics: &[(Topic, usize)],
    ) -> Result<(), Stop> {
        let links = draft.links(&draft.stated, &self.best, &mut self.budget)?;
        let mut stages = vec![asked.iter().map(|about| about.word.clone()).collect_vec()];
        for link in &links {
            stages.push(substitute(&stages[stages.len() - 1], &link.maps.0[0], &mut self.budget)?);
        }
        for (link, words) in links.iter().zip(&stages).rev() {
            draft.carry_elements(link, words, &mut self.budget)?;
        }
        for AboutElement { question, word } in &asked {
            if let Question::Equal(u, v) = question {
                let network = &mut draft.network;
                let one = network.one(STATED);
                let [spelt, over] = [word.expression(), expressions::over(u, v)]
                    .map(|it| network.element(STATED, &it));
                network.restate_freely([spelt, one], [over, one])?;
            }
        }
        let theorems = asked.into_iter().map(|about| (about.question, Finding::Bounds));
        self.commit(draft, theorems.collect(), topics);
        Ok(())
    }
}
