//! The step that a group presents a subgroup, and the embedding that it gives.

use super::NetworkWriter;
use crate::algebra::Word;
use crate::export::brief;
use crate::export::error::{ExportError, Result, optional};
use crate::export::prose::document::{PageRow, math};
use crate::proof::evidence::{DeductionId, Grounds};
use crate::proof::{GroupId, ListId, MapId};
use dehn_format::v2::{Expression, Inference};

impl NetworkWriter<'_, '_> {
    pub(super) fn presents(
        &mut self,
        name: String,
        (group, list): (GroupId, ListId),
        id: DeductionId,
        grounds: &Grounds,
    ) -> Result {
        let Some(Inference::Presents { forth, back, .. }) = self.inference(id) else {
            return Err(ExportError::unsuited());
        };
        let (group, subgroup) = (self.group_name(group), self.names.subgroup(&self.evidence, list));
        let subgroup = math(subgroup);
        self.heading(name, format!("{group} is isomorphic to {subgroup}"));
        let [forth, back] = [forth, back].map(|map| math(self.names.map(MapId::new(*map))));
        let (maps, inclusions) = grounds.premises.split_at(2);
        self.say(format!(
            "Apply {forth} and then {back}{}. That fixes each generator{}, so {forth} is one-to-one. \
             Its images of the generators lie in {subgroup}, and generate it{}.",
            self.citation(maps),
            self.citation(&grounds.conditions),
            self.citation(inclusions),
        ));
        Ok(())
    }

    /// The generators of a copy of the subgroup as elements of that, unless they are too long.
    pub(super) fn embedding(&mut self, subgroup: &[Expression], copy: GroupId) -> Result {
        let images = |budget: &mut _| self.evidence.embedding(subgroup, copy, budget);
        let images = optional(self.allowance.share(|| self.allowance.run(images)))?;
        let Some(images) = images.filter(|images| !images.is_empty()) else { return Ok(()) };
        let [own, stated] = [copy, GroupId::STATED].map(|it| &self.evidence.group(it).generators);
        self.say("The generators of that group stand for these elements:");
        let row = |(x, image): (_, &Word)| {
            PageRow::plain(format!("{x} → {}", brief::word(image, stated)))
        };
        self.prose.page.list(own.iter().zip(&images).map(row));
        Ok(())
    }
}
