//! `Transfer`, along a map whose target is made to fit it.

use super::draft::{Draft, List};
use super::groups::{Group, commutator, written};
use super::labels::Labels;
use crate::forge::word;
use crate::plain::{Letters, inverse};
use dehn_format::v2::Inference;

const TRIALS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
enum Slip {
    None,
    /// V1
    Merges,
    /// V2
    NoAction,
    /// V3
    NoHomomorphism,
    /// V4
    Moves,
}

impl Draft<'_> {
    /// Either group may be the statement's, so each bound is offered in the wrong direction too.
    pub fn transfer(&mut self) -> (List, List) {
        use Slip::{Merges, Moves, NoAction, NoHomomorphism};
        let slips =
            [Slip::None, Slip::None, Merges, NoAction, NoHomomorphism, NoHomomorphism, Moves];
        let slip = slips[self.rng.usize(..slips.len())];
        if slip != Slip::None && slip != Moves {
            // With few relators there is room for a false lower bound.
            let relator = self.rng.choice([vec![0], vec![0, 0, 0], vec![2, 0]]);
            self.groups[0] = Group::new(2, relator.filter(|_| slip != Merges).as_slice());
        }
        let mut trial = self.trial(slip);
        for _ in 0..TRIALS {
            trial = trial.or_else(|_| self.trial(slip));
        }
        let (Ok((labels, a, b)) | Err((labels, a, b))) = trial;

        let group = self.groups[0].clone();
        let points = labels.points();
        let checked = if slip == NoHomomorphism { self.rng.usize(..2) } else { points };
        let mut fitted = Group::new(2, &labels.relators(&group, checked));
        if slip == Slip::None && self.rng.bool() {
            fitted.relate(fitted.element(self.rng), None);
        }
        let upwards = matches!(slip, Slip::None | NoHomomorphism) && self.rng.bool();
        let (source, target) = if upwards { (1, 0) } else { (0, 1) };
        self.groups.insert(target, fitted);
        let map = self.store(&labels, source, target);
        if slip == NoHomomorphism && upwards {
            self.vouch(map, source);
        }
        if slip == Slip::None && !upwards && self.slip() {
            // The map is from the group as it was, and the lists are of a new one.
            let twin = self.twin(0);
            self.groups.swap(0, twin);
            self.network.maps[0].source = twin as u32;
        }
        let (a, b) = (a.of(source), b.of(source));
        let images = (labels.image(&a, target), labels.image(&b, target));
        let (cited_a, cited_b) = (self.cite(&a), self.cite(&b));
        let (asked, given) = if upwards { (images, (a, b)) } else { ((a, b), images) };
        self.bounds(&given.0, &given.1);
        self.infer(Inference::Transfer { map, a: cited_a, b: cited_b });
        asked
    }

    /// The relators are 1, so only V3 keeps the map from showing that their labels are.
    fn vouch(&mut self, map: u32, source: usize) {
        let relators = self.groups[source].relators.iter().map(|relator| written(relator));
        let (relators, one) = (List::new(source, Vec::from_iter(relators)), List::new(source, []));
        self.inside(&relators, &one);
        let (a, b) = (self.cite(&relators), self.cite(&one));
        self.infer(Inference::Transfer { map, a, b });
    }

    /// A map from the statement's group, and two lists. They are `Ok` if they make just that slip,
    /// and something comes of it.
    fn trial(&mut self, slip: Slip) -> Result<(Labels, List, List), (Labels, List, List)> {
        let labels = self.labels(slip);
        let (mut a, mut b) = match slip {
            Slip::Merges => {
                let u = word(self.rng, 2, 5);
                (List::new(0, [written(&inverse(&u))]), List::new(0, [written(&u)]))
            }
            Slip::NoAction | Slip::NoHomomorphism => {
                let one = commutator(&written(&self.groups[0].relators[0]), &self.element(0));
                (List::new(0, [one]), List::new(0, []))
            }
            Slip::Moves => self.membership(0),
            _ => self.pair(0),
        };
        for list in [&mut a, &mut b].into_iter().filter(|_| slip != Slip::Moves) {
            list.items = list.items.iter().map(|u| labels.stabilised(u)).collect();
        }
        let fix = |words: &[Letters], p| words.iter().all(|word| labels.follow(word, p).0 == p);
        let acts = (0..labels.points()).all(|point| fix(&self.groups[0].relators, point));
        let stays = fix(&a.words(), 0) && fix(&b.words(), 0);
        let (ours, theirs) = (labels.image(&a, 0).words(), labels.image(&b, 0).words());
        let is_new = |label: &Letters| {
            !label.is_empty()
                && theirs.iter().all(|other| other != label && inverse(other) != *label)
        };
        let good = acts != (slip == Slip::NoAction)
            && stays != (slip == Slip::Moves)
            && ours.iter().any(is_new);
        if good { Ok((labels, a, b)) } else { Err((labels, a, b)) }
    }

    /// Labels are often empty, or the target would collapse.
    fn labels(&mut self, slip: Slip) -> Labels {
        let points = self.rng.usize(if slip == Slip::None { 1 } else { 2 }..=3);
        let edges = |generator| {
            let mut images = Vec::from_iter(0..points);
            self.rng.shuffle(&mut images);
            if slip == Slip::Merges && generator == 0 {
                images[0] = images[1];
            }
            images.into_iter().map(|point| (point, word(self.rng, 2, 1))).collect()
        };
        Labels((0..self.groups[0].generators()).map(edges).collect())
    }
}
