//! A network, as numbered steps that lead to each answer.
//!
//! Only what a wanted question rests on is told, and once: a later question cites earlier steps.

mod answers;
mod automata;
mod cancellation;
mod composite;
mod groups;
mod leaves;
mod names;
mod outline;
mod phrases;
mod polycyclic;
mod presents;
mod reasons;

pub(super) use leaves::LeafSetting;
pub(super) use names::generated;
pub(super) use phrases::invariants;

use super::ProseWriter;
use crate::algebra::automata::StoredAction;
use crate::budget::{Budget, Stop};
use crate::export::allowance::Allowance;
use crate::export::error::{Result, optional};
use crate::export::subject::AskedQuestion;
use crate::plural::counted;
use crate::proof::evidence::{DeductionId, Evidence, Grounds};
use crate::proof::{GroupId, RepresentationId};
use dehn_format::v2::{Argument, Finding, Inference, Network, Question};
use itertools::Itertools;
use names::Names;
use outline::{Outline, Part, main_line};
use rustc_hash::{FxHashMap, FxHashSet};

/// Of a question that takes more steps, only the main line is told.
const MAX_STEPS: usize = 60;
/// If that takes more than this, it gets a summary.
const MAX_MAIN_STEPS: usize = 150;
/// The most steps that one sentence cites.
const MAX_CITED: usize = 12;
/// The most work for one example, such as the image of a point.
const MAX_ILLUSTRATION_TICKS: u64 = 500_000_000;

struct NetworkWriter<'w, 'a> {
    prose: &'w mut ProseWriter<'a>,
    allowance: &'a Allowance,
    evidence: Evidence<'w>,
    names: Names<'w>,
    outline: Outline,
    /// For each deduction that has been dealt with, the steps that stand for it.
    steps: FxHashMap<DeductionId, Vec<usize>>,
    /// Those of a proof that was only summarised.
    summarised: FxHashSet<DeductionId>,
    /// For each representation that has been described, the step that does so.
    described: FxHashMap<RepresentationId, usize>,
    /// The automata that have been described, unless they are too large to move a point with.
    actions: FxHashMap<RepresentationId, StoredAction>,
    /// For each group whose pieces have been described, the step that does so.
    cancelling: FxHashMap<GroupId, usize>,
    /// How many leaves the present question has.
    leaves: usize,
}

impl ProseWriter<'_> {
    /// If the network is a certificate's `own`, each question after the first may get a simpler argument.
    pub(super) fn network(
        &mut self,
        network: &Network,
        all: &[AskedQuestion],
        own: Option<&Argument>,
    ) -> Result {
        let allowance = self.allowance;
        let stated = self.presentation;
        let evidence = self.revisit(all[0]).and_then(|()| {
            let evidence = allowance.run(|budget| Evidence::new(stated, network, budget))?;
            allowance.build(evidence.bytes()).map(|()| evidence)
        });
        if evidence.is_err() {
            all.iter().try_for_each(|asked| self.state(*asked))?;
        }
        let mut writer = NetworkWriter {
            prose: self,
            allowance,
            evidence: evidence?,
            names: Names::new(stated, network),
            outline: Outline::default(),
            steps: FxHashMap::default(),
            summarised: FxHashSet::default(),
            described: FxHashMap::default(),
            actions: FxHashMap::default(),
            cancelling: FxHashMap::default(),
            leaves: 0,
        };
        for (place, &asked) in all.iter().enumerate() {
            let own = own.filter(|_| place > 0);
            if !own.map_or(Ok(false), |own| writer.prose.simpler(own, asked))? {
                writer.question(asked, &network.findings[asked.place])?;
            }
        }
        Ok(())
    }
}

impl NetworkWriter<'_, '_> {
    fn question(&mut self, asked: AskedQuestion, finding: &Finding) -> Result {
        self.prose.state(asked)?;
        let allowance = self.allowance;
        let grounds =
            allowance.run(|budget| self.evidence.grounds(asked.question, finding, budget))?;
        let is_new = |id| !self.steps.contains_key(&id);
        let parts = self.outline.parts(&self.evidence, &grounds, is_new, allowance)?;
        if let (Question::Isomorphic(_), Finding::Isomorphic { group }) = (asked.question, finding)
            && let Some(cited) = self.by_composite(GroupId::new(*group), &grounds, &parts)?
        {
            self.heading("Answer".into(), self.verdict(asked) + &cited);
            return Ok(());
        }
        let shown = self.shown(&parts, &grounds);
        let is_shown = |part: &Part| part.deductions.iter().any(|id| shown.contains(id));
        let told = parts.iter().filter(|part| part.is_told && is_shown(part));
        let inferences = told.filter_map(|part| self.inference(part.deductions[0]));
        let is_leaf = |rule: &&Inference| matches!(rule, Inference::Leaf { .. });
        self.leaves = inferences.filter(is_leaf).count();
        for part in &parts {
            self.prose.page.proceed()?;
            let is_summarised = match part.is_told {
                true => !is_shown(part),
                false => part.cited.iter().any(|id| self.summarised.contains(id)),
            };
            let steps = if is_summarised {
                self.summarised.extend(&part.deductions);
                Vec::new()
            } else if part.is_told {
                vec![self.step(&part.deductions)?]
            } else {
                allowance.spend(100 * MAX_CITED * part.cited.len())?;
                self.steps_of(&part.cited)
            };
            self.steps.extend(part.deductions.iter().map(|id| (*id, steps.clone())));
        }
        self.answer(asked, finding, &grounds)
    }

    /// The deductions that there is room to tell. It says what is left out.
    fn shown(&mut self, parts: &[Part], grounds: &Grounds) -> FxHashSet<DeductionId> {
        let told = || parts.iter().filter(|part| part.is_told);
        let count = told().count();
        if count <= MAX_STEPS {
            return told().flat_map(|part| part.deductions.iter().copied()).collect();
        }
        let main = main_line(&self.evidence, parts, grounds);
        let steps =
            told().filter(|part| part.deductions.iter().any(|id| main.contains(id))).count();
        let size = format!(
            "It has {}, in a network of {} and {}. The json format lists them.",
            counted(count, "step"),
            counted(1 + self.evidence.network.groups.len(), "group"),
            counted(self.evidence.network.maps.len(), "map"),
        );
        if steps == 0 || steps > MAX_MAIN_STEPS {
            self.say(format!("The proof is too large to read. {size}"));
            return FxHashSet::default();
        }
        if steps < count {
            self.say(format!(
                "The proof is long. {size} Here are the steps that the answer's numbers come from, \
                 without the proofs of the relations and inclusions that they use."
            ));
        }
        main
    }

    /// Tells one deduction, or the two bounds of one index, and gives the number of the step.
    fn step(&mut self, deductions: &[DeductionId]) -> Result<usize> {
        self.prose.steps += 1;
        let number = self.prose.steps;
        let mut grounds = Grounds::default();
        for id in deductions {
            let own = &self.evidence.deduction(*id).grounds;
            grounds.premises.extend(&own.premises);
            grounds.conditions.extend(&own.conditions);
        }
        self.tell(format!("Step {number}"), deductions, &grounds)?;
        Ok(number)
    }

    /// The earliest steps that stand for these deductions, and one more than are cited.
    fn steps_of(&self, deductions: &[DeductionId]) -> Vec<usize> {
        let steps = deductions.iter().filter_map(|id| self.steps.get(id)).flatten();
        steps.copied().sorted().dedup().take(MAX_CITED + 1).collect()
    }

    /// Such as " (steps 1 and 3)", or nothing for what needs no step.
    fn citation(&self, deductions: &[DeductionId]) -> String {
        if deductions.iter().any(|id| self.summarised.contains(id)) {
            return " (by the proof that is not shown)".into();
        }
        match &self.steps_of(deductions)[..] {
            [] => String::new(),
            [step] => format!(" (step {step})"),
            [first @ .., _] if first.len() == MAX_CITED => {
                format!(" (steps {} and others)", first.iter().join(", "))
            }
            [first @ .., last] => format!(" (steps {} and {last})", first.iter().join(", ")),
        }
    }

    /// Works out something that a step can be told without, unless that is too much work.
    fn illustrate<T>(
        &self,
        work: impl FnOnce(&mut Budget) -> std::result::Result<T, Stop>,
    ) -> Result<Option<T>> {
        let bounded = |budget: &mut Budget| budget.within(MAX_ILLUSTRATION_TICKS, work);
        Ok(optional(self.allowance.share(|| self.allowance.run(bounded)))?.flatten())
    }

    fn heading(&mut self, name: String, statement: String) {
        self.prose.page.heading(name, format!("{statement}."));
        self.introduce();
    }

    fn say(&mut self, sentences: impl Into<String>) {
        self.introduce();
        self.prose.page.say(sentences);
    }

    /// Says what the names that are new stand for.
    fn introduce(&mut self) {
        self.names.take_new().into_iter().for_each(|sentence| self.prose.page.say(sentence));
    }
}

impl<'w> NetworkWriter<'w, '_> {
    fn inference(&self, id: DeductionId) -> Option<&'w Inference> {
        Some(&self.evidence.network.inferences[self.evidence.deduction(id).inference?])
    }
}
