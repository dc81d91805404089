//! Small cancellation: the pieces, Greendlinger's lemma, and the word that it applies to.

use super::NetworkWriter;
use super::phrases::sides;
use crate::algebra::{Meter, Word};
use crate::export::brief;
use crate::export::error::{ExportError, Result};
use crate::export::prose::document::math;
use crate::model::reading::Reader;
use crate::plural::counted;
use crate::proof::evidence::{Pieces, RelatorPiece};
use crate::proof::{GroupId, ListId};
use dehn_format::v2::Op;

const CONDITION: &str = "C'(1/6)";
/// Of a longer word, only half as many syllables are shown at each end.
const MAX_SYLLABLES: usize = 24;

impl NetworkWriter<'_, '_> {
    /// Describes the pieces, and gives the reason that the element, or each power, is not 1.
    pub(super) fn small_cancellation(&mut self, list: ListId, powers: bool) -> Result<String> {
        let group = self.evidence.group_of(list);
        if self.evidence.group(group).relations.is_empty() {
            return Ok(
                "The group is free, and the element does not cancel freely. So it is not 1, \
                       and nor is any positive power of it."
                    .into(),
            );
        }
        match self.cancelling.get(&group) {
            Some(step) => self.say(format!(
                "The presentation is {}, so Greendlinger's lemma applies as in step {step}.",
                math(CONDITION)
            )),
            None => self.describe_pieces(group)?,
        }
        let element = self.evidence.elements(list).first().ok_or_else(ExportError::unsuited)?;
        let word = self.illustrate(|budget| {
            let word = Reader::plain().read_metered(element, &mut Meter::new(budget))?;
            Ok(if powers { word.core().1 } else { word })
        })?;
        let (article, word) = word.map_or(("a", "that is not empty".into()), |word| {
            let (shown, length) = (self.abridged(group, &word), brief::natural(&word.length()));
            ("the", format!("{shown}, of length {length}"))
        });
        let subject = match sides(element) {
            [_, [Op::Product(0)]] => "The element",
            _ => "The left side times the inverse of the right",
        };
        Ok(match powers {
            true => format!(
                "The element is conjugate to {article} cyclically reduced word {word}. However often \
                 that is repeated, it never contains more than half of a rotation. So no positive \
                 power of the element is 1."
            ),
            false => format!(
                "{subject} is {article} freely reduced word {word}. It does not contain more than \
                 half of any rotation, so it is not 1."
            ),
        })
    }

    fn describe_pieces(&mut self, group: GroupId) -> Result {
        self.cancelling.insert(group, self.prose.steps);
        let presentation = self.evidence.group(group);
        let pieces = self.illustrate(|budget| Pieces::of(presentation, budget))?;
        let measured = |RelatorPiece { letters, within }: &RelatorPiece| {
            format!(
                "{}, with {}, and the shortest rotation that starts with it has {within}",
                self.abridged(group, &Word::from_letters(letters)),
                counted(letters.len(), "letter"),
            )
        };
        let rule = "Each piece is less than a sixth of each rotation that starts with it";
        let found = match pieces {
            None => rule.into(),
            Some(None) => "There is no piece".into(),
            Some(Some(Pieces { longest, tightest })) => {
                let tightest = tightest.map_or(String::new(), |piece| {
                    format!(" The piece that comes nearest to a sixth is {}.", measured(&piece))
                });
                format!("A longest piece is {}.{tightest} {rule}", measured(&longest))
            }
        };
        self.say(format!(
            "Read each cyclically reduced relator round a circle, from any letter, and do the same \
             with its inverse. Call these words the rotations. A piece is a word with which two \
             different rotations start. {found}, so the presentation satisfies the small \
             cancellation condition {}.",
            math(CONDITION)
        ));
        self.say(
            "Greendlinger's lemma then says that if a freely reduced word is 1 in the group, and \
             is not empty, it contains more than half of some rotation.",
        );
        Ok(())
    }

    /// As a formula inside a sentence.
    fn abridged(&self, group: GroupId, word: &Word) -> String {
        let names = &self.evidence.group(group).generators;
        let show = |part: &[_]| brief::syllables(part.iter().cloned(), names);
        let (all, end) = (word.syllables(), MAX_SYLLABLES / 2);
        math(match all.len() {
            ..=MAX_SYLLABLES => show(all),
            count => format!("{}*…*{}", show(&all[..end]), show(&all[count - end..])),
        })
    }
}
