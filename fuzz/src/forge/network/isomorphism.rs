//! Groups that are isomorphic, or nearly, and the inference that says so.

use super::draft::Draft;
use super::groups::{Group, letters, written};
use super::labels::Labels;
use crate::forge::word;
use crate::plain::{Letters, inverse, substitute};
use dehn_format::v2::Inference;

/// A group, and the images of the generators in each direction between another group and it.
pub struct Relative {
    pub group: usize,
    forth: Vec<Letters>,
    back: Vec<Letters>,
}

impl Draft<'_> {
    /// A new group. It is isomorphic to that one by a Tietze transformation, unless it slips.
    pub fn relative(&mut self, original: usize) -> Relative {
        let group = self.groups[original].clone();
        let n = group.generators();
        let mut forth: Vec<Letters> = (0..n).map(|generator| vec![2 * generator]).collect();
        let (mut back, mut relators) = (forth.clone(), group.relators);
        match self.rng.u8(..4) {
            0 => {
                back.push(word(self.rng, n, 2));
                relators.push([&[2 * n + 1], &back[n][..]].concat());
            }
            1 if n > 1 => (forth[0], back[0]) = (vec![0, 2], vec![0, 3]),
            2 => (forth[0], back[0]) = (vec![1], vec![1]),
            _ => relators.reverse(),
        }
        if back.len() == n {
            relators = relators.iter().map(|relator| substitute(relator, &forth)).collect();
        }
        match self.rng.u8(..8) {
            0 | 4 => drop(relators.pop()),
            1 => relators.push(word(self.rng, n, 3)),
            2 => relators = Group::draw(self.rng, n).relators,
            // Then only one composite is the identity.
            3 => back.push(Vec::new()),
            _ => {}
        }
        Relative { group: self.add(Group::new(back.len(), &relators)), forth, back }
    }

    pub fn join(&mut self, original: usize, relative: &Relative) {
        let mut ends = [(original, relative.group), (relative.group, original)];
        if self.rng.u8(..3) == 0 {
            let (source, target) = &mut ends[self.rng.usize(..2)];
            let end = if self.rng.bool() { source } else { target };
            let twin = self.groups[original + relative.group - *end].clone();
            if twin.generators() == self.groups[*end].generators() {
                *end = self.add(twin);
            }
        }
        let labels = [&relative.forth, &relative.back].map(|images| {
            // With a second point, each generator becomes an involution whatever its label is.
            let doubled = self.slip();
            let edges = |image: &Letters| match doubled {
                true => vec![(1, image.clone()), (0, inverse(image))],
                false => vec![(0, image.clone())],
            };
            Labels(images.iter().map(edges).collect())
        });
        let [forth, back] = [0, 1].map(|side| {
            let (ours, theirs, (source, target)) = (&labels[side], &labels[1 - side], ends[side]);
            let relators = ours.relators(&self.groups[source], ours.points());
            self.trivial(target, relators.iter().map(|label| written(label)));
            let composites = (0..ours.0.len()).map(|x| {
                let there = ours.follow(&[2 * x], 0).1;
                written(&[vec![2 * x + 1], theirs.follow(&there, 0).1].concat())
            });
            self.trivial(source, composites.filter(|word| !letters(word).is_empty()));
            self.store(ours, source, target)
        });
        let (forth, back) = if self.rng.bool() { (forth, back) } else { (back, forth) };
        self.infer(Inference::Isomorphism { forth, back });
    }
}
