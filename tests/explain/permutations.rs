//! Maps of points, read from the text and composed by the tests' own code.

use super::words::Word;
use std::collections::{BTreeSet, HashMap};

/// The image of each point. Points count from 1, and 0 is fixed.
pub type Map = Vec<usize>;

/// The map of each generator.
pub struct Action {
    pub points: usize,
    maps: HashMap<String, Map>,
}

/// The numbers in a text, in order.
pub fn numbers(text: &str) -> Vec<usize> {
    text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect()
}

/// The two sides of each displayed line with this sign, without its note.
pub fn rows<'a>(text: &'a str, sign: &'a str) -> impl Iterator<Item = (&'a str, &'a str)> {
    let displayed = text.lines().filter(|line| line.starts_with("  "));
    displayed.filter_map(move |line| line.trim().split("   ").next()?.split_once(sign))
}

/// Reads cycles, or a list of images.
pub fn map(text: &str, points: usize) -> Map {
    if text.starts_with('[') {
        return [vec![0], numbers(text)].concat();
    }
    let mut map: Map = (0..=points).collect();
    for cycle in text.split(')').map(numbers) {
        cycle.iter().zip(cycle.iter().cycle().skip(1)).for_each(|(from, to)| map[*from] = *to);
    }
    assert_eq!(BTreeSet::from_iter(&map).len(), points + 1, "{text}");
    map
}

pub fn orbit(start: usize, maps: &[Map]) -> BTreeSet<usize> {
    let mut orbit = BTreeSet::from([start]);
    for _ in 0..maps[0].len() {
        orbit.extend(orbit.clone().into_iter().flat_map(|p| maps.iter().map(move |map| map[p])));
    }
    orbit
}

impl Action {
    /// The first that the text describes. It must satisfy these relations.
    pub fn read(text: &str, relations: &[(Word, Word)]) -> Action {
        let (_, rest) = text.split_once("Let the generators act, from left to right, ").unwrap();
        let (described, _) = rest.split_once("They satisfy the relations").unwrap();
        let points = numbers(described)[0];
        let maps = rows(described, " → ").map(|(x, image)| (x.to_string(), map(image, points)));
        let action = Action { points, maps: maps.collect() };
        for (left, right) in relations {
            assert_eq!(action.of(left), action.of(right), "{text}");
        }
        action
    }

    pub fn generators(&self) -> Vec<Map> {
        self.maps.values().cloned().collect()
    }

    pub fn of(&self, word: &Word) -> Map {
        let image = |point: usize, (name, n): &(String, i128)| {
            let map = &self.maps[name];
            (0..n.abs()).fold(point, |point, _| match *n > 0 {
                true => map[point],
                false => map.iter().position(|image| *image == point).unwrap(),
            })
        };
        (0..=self.points).map(|point| word.iter().fold(point, image)).collect()
    }
}
