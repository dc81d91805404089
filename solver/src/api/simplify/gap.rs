//! A simplified presentation and its maps, as a script for GAP.

use super::Simplified;
use crate::algebra::rotations::period;
use crate::algebra::{Generator, Word};
use crate::api::assignment::Assignment;
use crate::export::gap_syntax::GapFreeGroup;
use itertools::Itertools;

impl Simplified {
    /// A script that defines the given group `G`, this one `H`, and the homomorphisms between them:
    /// `forth` and `back`, or for a subgroup `embedding` and its image `U`.
    pub fn to_gap(&self) -> String {
        let [(old, given), (new, found)] = &self.groups;
        let into_given = self.embedding.as_ref().or(self.maps.as_ref().map(|maps| &maps.back));
        let into_found = self.maps.as_ref().map(|maps| &maps.forth);
        // The second group may take over the names of the first, so each has its own lines.
        let mut lines = group(["F", "G", "inG"], old, given, into_given);
        lines.extend(group(["FH", "H", "inH"], new, found, into_found));
        let map = |name: &str, source: &str, target: &str| {
            let images = format!("GeneratorsOfGroup({source}), in{target}");
            format!("{name} := GroupHomomorphismByImagesNC({source}, {target}, {images});;")
        };
        if self.maps.is_some() {
            lines.extend([map("forth", "G", "H"), map("back", "H", "G")]);
        } else if self.embedding.is_some() {
            lines.extend([map("embedding", "H", "G"), "U := Subgroup(G, inG);;".into()]);
        } else {
            lines.push("# The maps are too long to write out.".into());
        }
        lines.extend(self.index.iter().map(|index| format!("# The index in G is {index}.")));
        lines.join("\n")
    }
}

/// Defines a free group, its quotient, and a list of elements of that, under these names.
fn group(
    [free_name, name, list]: [&str; 3],
    generators: &[String],
    relators: &[Word],
    images: Option<&Assignment>,
) -> Vec<String> {
    let free = GapFreeGroup::new(free_name, generators);
    let relator = |word: &Word| {
        let syllables = word.syllables();
        match period(syllables) {
            root if root < syllables.len() => {
                let base = free.word(&syllables[..root].iter().cloned().collect());
                format!("({base})^{}", syllables.len() / root)
            }
            _ => free.word(word),
        }
    };
    let mut lines = free.declaration();
    lines.push(format!("{name} := {free_name} / [{}];;", relators.iter().map(relator).join(", ")));
    lines.extend(images.map(|images| {
        let words = images.iter().map(|(_, word)| {
            free.word(&word.syllables().map(|(x, n)| (Generator::at(x), n.clone())).collect())
        });
        let element = format!("word -> ElementOfFpGroup(FamilyObj(One({name})), word)");
        format!("{list} := List([{}], {element});;", { words }.join(", "))
    }));
    lines
}
