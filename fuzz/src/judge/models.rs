//! Actions of a presentation on a few points. What is true in the structure is true in each.

use crate::plain::{Letters, tuples};

const POINTS: usize = 4;
const MOST_ASSIGNMENTS: usize = 800;

type Map = [u8; POINTS];

/// A map for each letter.
pub struct Model(Vec<Map>);

impl Model {
    pub fn value(&self, word: &[usize]) -> Map {
        word.iter().fold([0, 1, 2, 3], |map, &letter| map.map(|p| self.0[letter][usize::from(p)]))
    }
}

/// For a group, permutations of four points. For a monoid, any maps of three.
pub fn models(
    generators: usize,
    group: bool,
    relations: &[(Letters, Letters)],
) -> impl Iterator<Item = Model> {
    let all = tuples(POINTS, POINTS, usize::MAX).map(|map| std::array::from_fn(|p| map[p] as u8));
    let suits = |map: &Map| {
        if group {
            (0..4).all(|p| map.contains(&p))
        } else {
            map.iter().position(|&p| p == 3) == Some(3)
        }
    };
    let maps: Vec<Map> = all.filter(suits).collect();
    let inverse =
        |map: Map| [0, 1, 2, 3].map(|p| map.iter().position(|&q| q == p).unwrap_or(0) as u8);
    tuples(maps.len(), generators, MOST_ASSIGNMENTS)
        .map(move |chosen| {
            Model(chosen.iter().flat_map(|&i| [maps[i], inverse(maps[i])]).collect())
        })
        .filter(|model| {
            relations.iter().all(|(left, right)| model.value(left) == model.value(right))
        })
}
