//! The rule `Presents`, with the grounds of what it notes.

use super::labels::{self, LabelledMaps};
use super::{Claim, Evidence, Grounds};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use crate::proof::{GroupId, ListId, MapId};

impl Evidence<'_> {
    /// The premises are the two maps, and then the two inclusions of J20.
    pub(super) fn presents(
        &mut self,
        number: usize,
        [forth, back]: [MapId; 2],
        list: ListId,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let maps = &self.network.maps;
        let presenter = GroupId::new(maps[forth].source);
        let premises = vec![self.homomorphism(forth, budget)?, self.homomorphism(back, budget)?];
        let mut grounds = Grounds { premises, conditions: Vec::new() };
        let images = labels::images(&maps[forth], &mut Meter::new(budget))?;
        let returned = LabelledMaps::new(&maps[back], budget)?.first_labels(&images, budget)?;
        let [_, one] = self.ends(presenter);
        for (generator, word) in Generator::after(0).zip(returned) {
            let difference = &Word::syllable(generator, -1) * &word;
            self.require(&difference.expression(), one, &mut grounds.conditions, budget)?;
        }
        let images = images.iter().map(Word::expression).collect();
        let images = self.list(self.group_of(list), images, budget)?;
        for lists in [[images, list], [list, images]] {
            grounds.premises.push(self.require_inclusion(lists, budget)?);
        }
        let id = self.deduce(Claim::Presents(presenter, list), Some(number), grounds, budget)?;
        self.presenters.entry((presenter, list)).or_insert(id);
        Ok(())
    }
}
