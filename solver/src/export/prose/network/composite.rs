//! An isomorphism that a network reaches in many steps, told by the two maps that those add up to.

use super::NetworkWriter;
use super::outline::{Part, class};
use crate::algebra::{Generator, Meter, Word};
use crate::export::brief;
use crate::export::calculation::{Calculation, citations};
use crate::export::error::{Result, optional};
use crate::export::prose::document::{PageRow, math};
use crate::export::subject::AskedQuestion;
use crate::model::reading::Reader;
use crate::plural::counted;
use crate::proof::GroupId;
use crate::proof::evidence::Grounds;
use dehn_check::Answer;
use dehn_format::v2::{Inference, Presentation, Question};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// One isomorphism of up to this many steps is told as it is. If nothing better is found, so is one
/// whose derivations cite up to this many equations.
const FEW_STEPS: usize = 3;
const FEW_CITATIONS: usize = 15;
/// With more equations to derive in one group, they are only counted.
const MAX_EQUATIONS: usize = 8;
/// With more syllables than this, the maps say less than the steps do.
const MAX_SYLLABLES: usize = 5000;

/// The equations that the two maps need in one of the groups.
struct Duties {
    group: GroupId,
    questions: Vec<Question>,
    /// Their proofs, if there are any equations.
    calculation: Option<Calculation>,
}

fn asked(questions: &[Question]) -> Vec<AskedQuestion<'_>> {
    let asked = |(place, question)| AskedQuestion { number: 0, place, question };
    questions.iter().enumerate().map(asked).collect()
}

impl NetworkWriter<'_, '_> {
    /// The images of the generators under the isomorphism to this group, and under its inverse.
    pub(super) fn composite(&mut self, other: GroupId) -> Result<Option<[Vec<Word>; 2]>> {
        let compose = || self.allowance.run(|budget| self.evidence.maps_to(other, budget));
        optional(self.allowance.share(compose))
    }

    pub(super) fn list_images(&mut self, [source, target]: [GroupId; 2], images: &[Word]) {
        let [source, target] = [source, target].map(|group| &self.evidence.group(group).generators);
        let row = |(x, image)| PageRow::plain(format!("{x} → {}", brief::word(image, target)));
        self.prose.page.list(source.iter().zip(images).map(row));
    }

    /// Tells in one step that the stated group is isomorphic to the other, unless these parts of the
    /// network tell it better. Gives the citation of that step.
    pub(super) fn by_composite(
        &mut self,
        other: GroupId,
        grounds: &Grounds,
        parts: &[Part],
    ) -> Result<Option<String>> {
        let links = grounds.conditions.len();
        let steps = parts.iter().filter(|part| part.is_told).count();
        if !self.prose.alternatives.is_wanted() || (links <= 1 && steps <= FEW_STEPS) {
            return Ok(None);
        }
        let is_short = |maps: &[Vec<Word>; 2]| {
            maps.iter().flatten().map(Word::size).sum::<usize>() <= MAX_SYLLABLES
        };
        let Some([forth, back]) = self.composite(other)?.filter(is_short) else { return Ok(None) };
        let groups = [GroupId::STATED, other];
        let duties = match self.duties([other, groups[0]], &back, &forth)? {
            Some(first) => self.duties(groups, &forth, &back)?.map(|second| [first, second]),
            None => None,
        };
        if duties.is_none() && links <= 1 && self.citations(parts) <= FEW_CITATIONS {
            return Ok(None);
        }
        let [own, its] = groups.map(|group| self.group_name(group));
        let [phi, psi] = ["φ", "ψ"].map(|stem| math(self.names.local(stem)));
        let cited = self.last_step(&format!("{own} and {its} are isomorphic"));
        self.say(format!("Define {phi} from {own} to {its}:"));
        self.list_images(groups, &forth);
        self.say(format!("Define {psi} from {its} to {own}:"));
        self.list_images([other, groups[0]], &back);
        let principle = "They are inverse isomorphisms if each takes the relations to equations \
                         that hold, and one after the other they fix each generator.";
        let Some(duties) = duties else {
            self.say(format!(
                "{principle} The certificate shows that in {}, through {}. To read them, run dehn \
                 explain --as-certified.",
                counted(steps, "step"),
                counted(links, "isomorphism"),
            ));
            return Ok(Some(cited));
        };
        let is_evident = duties.iter().all(|duties| duties.questions.is_empty());
        let rest = if is_evident { "" } else { ", but for the claims below" };
        self.say(format!(
            "{principle} Each of those equations cancels, or is a relation rearranged{rest}."
        ));
        for Duties { group, questions, calculation } in duties {
            let Some(calculation) = calculation else { continue };
            let name = format!("In {}", self.group_name(group));
            self.heading(name, format!("that leaves {}", counted(questions.len(), "equation")));
            self.in_group(group, Answer::Yes, |prose| {
                prose.calculation(&calculation, &asked(&questions))
            })?;
        }
        self.say("This argument is not the certificate's. It was checked too.");
        Ok(Some(cited))
    }

    /// About how many lines of calculation these parts take, with one for each other step.
    fn citations(&self, parts: &[Part]) -> usize {
        let lines = |part: &Part| match self.inference(part.deductions[0]) {
            Some(Inference::Leaf { argument: dehn_format::Argument::Facts(facts, _), .. }) => {
                citations(facts)
            }
            _ => 1,
        };
        parts.iter().filter(|part| part.is_told).map(lines).sum()
    }

    /// What has to hold in the target of `forth`, with short proofs if those can be found.
    fn duties(
        &mut self,
        [source, group]: [GroupId; 2],
        forth: &[Word],
        back: &[Word],
    ) -> Result<Option<Duties>> {
        let presentations = [source, group].map(|group| self.evidence.group(group));
        let Some(equations) = optional(self.equations(presentations, forth, back))? else {
            return Ok(None);
        };
        if equations.len() > MAX_EQUATIONS {
            return Ok(None);
        }
        let question = |(u, v): &(Word, Word)| Question::Equal(u.expression(), v.expression());
        let questions = equations.iter().map(question).collect_vec();
        let mut calculation = None;
        if !questions.is_empty() {
            self.leaves = 2;
            self.in_group(group, Answer::Yes, |prose| {
                calculation = prose.briefest_alternative(&asked(&questions))?;
                Ok(())
            })?;
        }
        let is_proved = questions.is_empty() || calculation.is_some();
        Ok(is_proved.then_some(Duties { group, questions, calculation }))
    }

    /// The images of the source's relations, and each generator of the target with its image under
    /// both maps. Those that cancel or rearrange a relation are left out.
    fn equations(
        &self,
        [source, target]: [&Presentation; 2],
        forth: &[Word],
        back: &[Word],
    ) -> Result<Vec<(Word, Word)>> {
        let allowance = self.allowance;
        let reader = Reader::plain();
        let read = |meter: &mut Meter| {
            Ok((reader.relations_metered(source, meter)?, reader.relators_metered(target, meter)?))
        };
        let (relations, relators) = allowance.metered(read)?;
        let mut equations = Vec::new();
        for (left, right) in &relations {
            equations
                .push((allowance.substitute(left, forth)?, allowance.substitute(right, forth)?));
        }
        for (generator, image) in Generator::after(0).zip(back) {
            equations.push((allowance.substitute(image, forth)?, Word::generator(generator)));
        }
        let mut seen: FxHashSet<Word> = relators.iter().chain([&Word::one()]).map(class).collect();
        equations.retain(|(left, right)| seen.insert(class(&left.over(right))));
        Ok(equations)
    }
}
