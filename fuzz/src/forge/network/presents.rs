//! `Presents`, on Schreier's generators of a point's stabiliser.

use super::draft::{Draft, List};
use super::groups::{Group, written};
use super::labels::Labels;
use crate::forge::word;
use crate::plain::{Letters, inverse, reduce, substitute};
use dehn_format::v2::{Finding, Inference, Invariant, Question};

const TRIALS: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Slip {
    None,
    /// V3, for the map to the subgroup and for the map back.
    MoreRelators,
    FewerRelators,
    /// J17
    Elsewhere,
    /// J18
    Moves,
    /// J19
    Kernel,
    /// J20
    OtherList,
}

impl Draft<'_> {
    pub fn presents(&mut self) -> (Question, Finding) {
        use Slip::{Elsewhere, FewerRelators, Kernel, MoreRelators, Moves, OtherList};
        let slips = [MoreRelators, FewerRelators, Elsewhere, Moves, Kernel, OtherList];
        let slip = slips.get(self.rng.usize(..2 * slips.len())).copied().unwrap_or(Slip::None);
        let (back, mut images) = if slip == Moves {
            self.groups[0] = Group::new(1, &[vec![0, 0]]);
            (Labels(vec![vec![(1, vec![0]), (0, vec![1])]]), vec![vec![0]])
        } else {
            self.stabiliser()
        };
        let mut relators = back.relators(&self.groups[0], back.points());
        match slip {
            MoreRelators => relators.push(word(self.rng, images.len(), 2)),
            FewerRelators => relators.truncate(self.rng.usize(..=relators.len() / 2)),
            Kernel => images.push(Vec::new()),
            _ => {}
        }
        let presenter = self.add(Group::new(images.len(), &relators));
        self.trivial(0, relators.iter().map(|relator| written(&substitute(relator, &images))));

        let own = List::new(0, Vec::from_iter(images.iter().map(|image| written(image))));
        let mut list = own.clone();
        match (slip, self.rng.bool()) {
            (OtherList, true) => list.items.push(self.element(0)),
            (OtherList, false) => list.items.truncate(own.items.len() / 2),
            (_, true) => list.items.push(self.groups[0].member(self.rng, &own.items)),
            _ => {}
        }
        self.inside(&own, &list);
        self.inside(&list, &own);

        let target = if slip == Elsewhere { self.twin(presenter) } else { presenter };
        let forth = Labels(images.into_iter().map(|image| vec![(0, image)]).collect());
        let (forth, back) = (self.store(&forth, target, 0), self.store(&back, 0, presenter));
        let a = self.cite(&list);
        self.infer(Inference::Presents { forth, back, a });
        self.compare_subgroup(list, target)
    }

    /// A question about the list, whose finding rests on the group that presents it.
    fn compare_subgroup(&mut self, list: List, presenter: usize) -> (Question, Finding) {
        let asked = if self.slip() { self.subgroup(0) } else { list };
        let copy = if self.slip() { 0 } else { presenter };
        let copy = self.classmate(copy);
        let (group, finding) = if self.rng.u8(..3) > 0 {
            (copy, Finding::Isomorphic { group: copy as u32 })
        } else {
            let other = self.relative(presenter).group;
            self.diagonal(copy);
            self.diagonal(other);
            let [group, left, right] = [other, copy, other].map(|group| group as u32);
            (
                other,
                Finding::Distinct { group, left, right, invariant: Invariant::AbelianInvariants },
            )
        };
        let other = self.groups[group].presentation.clone();
        (Question::SubgroupIsomorphic(asked.items, other), finding)
    }

    /// The rewriting along some transitive action of the statement's group, and Schreier's generators.
    fn stabiliser(&mut self) -> (Labels, Vec<Letters>) {
        let group = self.groups[0].clone();
        for _ in 0..TRIALS {
            let points = self.rng.usize(2..=3);
            let permutation = |_| {
                let mut images = Vec::from_iter(0..points);
                self.rng.shuffle(&mut images);
                images
            };
            let (labels, images) =
                schreier(&Vec::from_iter((0..group.generators()).map(permutation)));
            let closes =
                |point| group.relators.iter().all(|it| labels.follow(it, point).0 == point);
            if (0..labels.points()).all(closes) {
                return (labels, images);
            }
        }
        schreier(&vec![vec![0]; group.generators()])
    }
}

/// For the orbit of point 0, whose points are numbered as they are reached.
fn schreier(permutations: &[Vec<usize>]) -> (Labels, Vec<Letters>) {
    let mut reached = vec![(0, Letters::new())];
    let (mut edges, mut images) = (vec![Vec::new(); permutations.len()], Vec::new());
    let mut done = 0;
    while let Some((point, way)) = reached.get(done).cloned() {
        for (generator, permutation) in permutations.iter().enumerate() {
            let onward = [&way[..], &[2 * generator]].concat();
            match reached.iter().position(|(other, _)| *other == permutation[point]) {
                Some(end) => {
                    edges[generator].push((end, vec![2 * images.len()]));
                    images.push(reduce(&[onward, inverse(&reached[end].1)].concat()));
                }
                None => {
                    edges[generator].push((reached.len(), Vec::new()));
                    reached.push((permutation[point], onward));
                }
            }
        }
        done += 1;
    }
    (Labels(edges), images)
}
