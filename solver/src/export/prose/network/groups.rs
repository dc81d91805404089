//! The steps that are about whole groups: homomorphisms, isomorphisms and abelianisations.

use super::NetworkWriter;
use super::phrases::abelian_group;
use crate::algebra::{Generator, Meter, Word};
use crate::export::brief::{self, join};
use crate::export::error::{ExportError, Result, optional};
use crate::export::prose::document::{PageRow, math};
use crate::export::prose::quotients::cycles;
use crate::model::reading::Reader;
use crate::plural::counted;
use crate::proof::evidence::{DeductionId, Grounds, checked_answer};
use crate::proof::{GroupId, MapId};
use crate::syntax::show_relation;
use dehn_check::Answer;
use dehn_format::v2::{Argument, Finding, Inference, Network, Presentation, Question};
use num_bigint::BigUint;

/// The labels of a map on more points are not listed.
const MAX_LABELLED_POINTS: u32 = 24;
/// Nor is a matrix with more rows or columns.
const MAX_MATRIX: usize = 12;

impl NetworkWriter<'_, '_> {
    pub(super) fn homomorphism(&mut self, name: String, map: MapId, grounds: &Grounds) -> Result {
        let stored = &self.evidence.network.maps[map];
        let ends = [stored.source, stored.target].map(GroupId::new);
        let [source, target] = ends.map(|group| self.group_name(group));
        let [generators, letters] = ends.map(|group| &self.evidence.group(group).generators);
        let map = math(self.names.map(map));
        let label = |(_, label): &(u32, _)| brief::word(&Word::load(label), letters);
        let images = generators.iter().zip(&stored.images);
        let cited = self.citation(&grounds.conditions);
        if stored.points == 1 {
            self.heading(
                name,
                format!("these images define a homomorphism {map} from {source} to {target}"),
            );
            let row =
                |(x, edges): (_, &Vec<_>)| PageRow::plain(format!("{x} → {}", label(&edges[0])));
            self.prose.page.list(images.map(row));
            self.say(match self.evidence.group(ends[0]).relations.is_empty() {
                true => format!("There is no relation in {source} to respect."),
                false if cited.is_empty() => format!(
                    "Each relation of {source} becomes one that cancels, or rearranges one of {target}."
                ),
                false => {
                    format!("Each relation of {source} becomes one that holds in {target}{cited}.")
                }
            });
            return Ok(());
        }
        self.heading(
            name,
            format!("there is a homomorphism {map} from a subgroup of {source} to {target}"),
        );
        self.say(format!(
            "Let the generators permute {}, and read a word of {target} as they leave each point.",
            counted(stored.points as usize, "point")
        ));
        if stored.points > MAX_LABELLED_POINTS {
            self.say("They are too large to show here; the json format lists them.");
        } else {
            self.prose.page.list(images.map(|(x, edges)| {
                let moves = cycles(&Vec::from_iter(edges.iter().map(|(image, _)| *image)));
                let note = format!("reading {}", math(join(edges.iter().map(label), ", ")));
                PageRow { note, ..PageRow::plain(format!("{x} → {moves}")) }
            }));
        }
        self.say(format!(
            "From any point, each relator comes back and reads a word that is 1 in {target}{cited}. \
             So {map} can send each element that fixes point 1 to the word that it reads from \
             there, as in the method of Reidemeister and Schreier."
        ));
        Ok(())
    }

    pub(super) fn isomorphism(
        &mut self,
        name: String,
        groups: [GroupId; 2],
        id: DeductionId,
        grounds: &Grounds,
    ) -> Result {
        let Some(Inference::Isomorphism { forth, back }) = self.inference(id) else {
            return Err(ExportError::unsuited());
        };
        let [source, target] = groups.map(|group| self.group_name(group));
        self.heading(name, format!("{source} and {target} are isomorphic"));
        let [forth, back] = [forth, back].map(|map| math(self.names.map(MapId::new(*map))));
        self.say(format!(
            "Apply {forth} and {back}{} one after the other, in either order. That fixes each \
             generator{}, so each is the inverse of the other.",
            self.citation(&grounds.premises),
            self.citation(&grounds.conditions),
        ));
        Ok(())
    }

    /// Those that this `Diagonal` finds.
    pub(super) fn invariants(&self, id: DeductionId) -> Result<Vec<BigUint>> {
        let Some(Inference::Diagonal { group, operations }) = self.inference(id) else {
            return Err(ExportError::unsuited());
        };
        let mut alone = Network::default();
        alone.inferences.push(Inference::Diagonal { group: 0, operations: operations.clone() });
        alone.findings.push(Finding::Invariants);
        let group = self.evidence.group(GroupId::new(*group));
        let argument = Argument::Network(alone);
        let check =
            |budget: &mut _| checked_answer(group, Question::AbelianInvariants, argument, budget);
        match self.allowance.run(check)? {
            Answer::Invariants(invariants) => Ok(invariants),
            _ => Err(ExportError::unsuited()),
        }
    }

    pub(super) fn diagonal(&mut self, name: String, group: GroupId, id: DeductionId) -> Result {
        let Some(Inference::Diagonal { operations, .. }) = self.inference(id) else {
            return Err(ExportError::unsuited());
        };
        let abelian = abelian_group(&self.invariants(id)?);
        let called = self.group(group);
        self.heading(name, format!("the abelianisation of {called} is {abelian}"));
        self.exponent_sums(group)?;
        let operations = match operations.len() {
            0 => "No row or column has two entries that are not 0.".to_string(),
            count => format!(
                "Adding a multiple of one row or column to another keeps the group. After {} no \
                 row or column has two entries that are not 0.",
                counted(count, "such operation")
            ),
        };
        self.say(format!(
            "{operations} Then each column gives a cyclic factor, of the order of its entry, or {} \
             if it has none.",
            math("Z")
        ));
        Ok(())
    }

    /// The matrix that presents the abelianisation.
    fn exponent_sums(&mut self, group: GroupId) -> Result {
        const MATRIX: &str = "It is presented by the matrix of exponent sums, with a row for each \
                              relation and a column for each generator";
        let presentation @ Presentation { generators, relations } = self.evidence.group(group);
        let read = |meter: &mut Meter| Reader::plain().relators_metered(presentation, meter);
        let is_shown = !relations.is_empty() && generators.len().max(relations.len()) <= MAX_MATRIX;
        let relators = if is_shown { optional(self.allowance.metered(read))? } else { None };
        self.say(format!("{MATRIX}{}", if relators.is_some() { ':' } else { '.' }));
        let row = |(relator, relation): (&Word, _)| {
            let sums = Generator::first(generators.len() as u32).map(|x| relator.exponent_sum(x));
            let sums = join(sums.map(|sum| brief::integer(&sum)), ", ");
            let note = format!("for {}", math(show_relation(generators, relation)));
            PageRow { note, ..PageRow::plain(format!("({sums})")) }
        };
        self.prose.page.rows(relators.iter().flatten().zip(relations).map(row));
        Ok(())
    }
}
