//! Maps between groups: points, with a word on each edge.

use super::draft::{Draft, List};
use super::groups::{Group, letters, raised, written};
use crate::plain::{self, Letters, inverse, reduce};
use dehn_format::v2::{Expression, Map};

/// For each generator and point, the image and the label.
pub struct Labels(pub Vec<Vec<(usize, Letters)>>);

impl Labels {
    pub fn points(&self) -> usize {
        self.0[0].len()
    }

    /// The point that the word leads to, and its label.
    pub fn follow(&self, word: &[usize], mut point: usize) -> (usize, Letters) {
        let mut label = Letters::new();
        for letter in word {
            let edges = &self.0[letter / 2];
            if letter % 2 == 0 {
                label.extend(&edges[point].1);
                point = edges[point].0;
            } else if let Some(source) = edges.iter().rposition(|edge| edge.0 == point) {
                label.extend(inverse(&edges[source].1));
                point = source;
            }
        }
        (point, reduce(&label))
    }

    /// What V3 needs to be 1.
    pub fn relators(&self, source: &Group, points: usize) -> Vec<Letters> {
        let at = |point| source.relators.iter().map(move |relator| self.follow(relator, point).1);
        (0..points).flat_map(at).filter(|label| !label.is_empty()).collect()
    }

    pub fn image(&self, list: &List, target: usize) -> List {
        let labels = list.words().into_iter().map(|word| written(&self.follow(&word, 0).1));
        List::new(target, Vec::from_iter(labels))
    }

    /// A power of the element that fixes point 0.
    pub fn stabilised(&self, u: &Expression) -> Expression {
        let fixes = |n: &i32| self.follow(&plain::power(&letters(u), *n), 0).0 == 0;
        (1..=3).find(fixes).filter(|n| *n > 1).map_or(u.clone(), |n| raised(u, n))
    }
}

impl Draft<'_> {
    pub fn store(&mut self, labels: &Labels, source: usize, target: usize) -> u32 {
        let edge = |(point, label): &(usize, Letters)| (*point as u32, plain::word(label));
        let images = labels.0.iter().map(|edges| edges.iter().map(edge).collect()).collect();
        let points = labels.points() as u32;
        self.network.maps.push(Map::new(source as u32, target as u32, points, images));
        self.network.maps.len() as u32 - 1
    }
}
