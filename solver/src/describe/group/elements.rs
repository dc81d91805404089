//! Whether the generators commute, and their orders. Both are bounds on the order of a word.

use super::Describer;
use crate::algebra::{Generator, Word, expressions};
use crate::budget::Stop;
use crate::describe::MAX_PAIRS;
use crate::describe::dossier::Topic;
use crate::describe::draft::{Draft, Link};
use crate::describe::inquiry::{is_one, structure};
use crate::describe::projections::show_infinite;
use crate::error::Unknown;
use crate::model::plain::substitute;
use crate::proof::STATED;
use dehn_check::Answer;
use dehn_format::v2::{Argument, Finding, Proof, Question};
use itertools::Itertools;

/// A question about the stated group that is settled by bounds on the order of this word.
struct AboutElement {
    question: Question,
    word: Word,
}

impl Describer<'_, '_, '_> {
    pub(super) fn commutative(&mut self) -> Result<(), Stop> {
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

    pub(super) fn generators(&mut self) -> Result<(), Stop> {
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
        let images = self.stages(asked)?.1.pop().unwrap_or_default();
        let is_equality = matches!(asked[0].question, Question::Equal(..));
        let restate = |image: &Word| {
            if is_equality { is_one(image) } else { Question::ElementOrder(image.expression()) }
        };
        let distinct = images.iter().unique().collect_vec();
        let questions = distinct.iter().map(|image| restate(image)).collect_vec();
        let action = self.inquiry.action_if_counted(&self.best, draft, &mut self.budget)?;
        let (mut answers, mut proofs) = match action {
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

    /// The isomorphisms that lead to the best presentation, and the words in each group on the way.
    fn stages(&mut self, asked: &[AboutElement]) -> Result<(Vec<Link>, Vec<Vec<Word>>), Stop> {
        let links = self.draft.links(&self.draft.stated, &self.best, &mut self.budget)?;
        let mut stages = vec![asked.iter().map(|about| about.word.clone()).collect_vec()];
        for link in &links {
            stages.push(substitute(&stages[stages.len() - 1], &link.maps.0[0], &mut self.budget)?);
        }
        Ok((links, stages))
    }

    /// Brings the bounds on the images back to the stated group, and commits the theorems.
    fn carry(
        &mut self,
        mut draft: Draft,
        asked: Vec<AboutElement>,
        topics: &[(Topic, usize)],
    ) -> Result<(), Stop> {
        let (links, stages) = self.stages(&asked)?;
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
