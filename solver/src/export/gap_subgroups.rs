//! A group, and lists about its subgroups, as GAP reads them.

use super::gap_syntax::GapFreeGroup;
use crate::algebra::{Word, show};
use crate::model::WordPresentation;
use itertools::Itertools;

/// The base of a power gets a variable if it has more characters than this.
const MAX_INLINE: usize = 60;

/// The lines that define `G`, and then the generators' names as its elements. Powers stay powers.
pub(crate) fn gap_group(presentation: &WordPresentation, generators: &[String]) -> Vec<String> {
    let free = GapFreeGroup::new("F", generators);
    let mut lines = free.declaration();
    let mut names = free.names.clone();
    for (number, body) in (1..).zip(&presentation.roots) {
        let text = show(body, &names);
        if text.len() <= MAX_INLINE {
            names.push(format!("({text})"));
        } else {
            lines.push(format!("base{number} := {text};;"));
            names.push(format!("base{number}"));
        }
    }
    let relators = presentation.relators().filter(|relator| !relator.is_one());
    lines.push(format!("G := F / [{}];;", relators.map(|word| show(word, &names)).join(", ")));
    lines.extend(GapFreeGroup::new("G", generators).declaration().into_iter().skip(1));
    lines
}

pub(crate) fn gap_subgroup(group: &GapFreeGroup, words: impl Iterator<Item = Word>) -> String {
    format!("Subgroup(G, [{}])", words.map(|word| group.word(&word)).join(", "))
}

/// The lines that define a list, with one for each item.
pub(crate) fn gap_list(
    name: &str,
    items: impl ExactSizeIterator<Item = String>,
) -> impl Iterator<Item = String> {
    let count = items.len();
    let line = move |(number, item)| format!("  {item}{}", if number < count { "," } else { "" });
    [format!("{name} := [")].into_iter().chain((1..).zip(items).map(line)).chain(["];;".into()])
}
