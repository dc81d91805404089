//! The labels that expressions read along the maps of a network.

use crate::algebra::{Generator, MAX_LENGTH, Meter, Monoid, Permutation, Syllable, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Map, Op};

const TICKS_PER_SYLLABLE: u64 = 40;

/// The images of the generators, under a map with one point.
pub(super) fn images(map: &Map, meter: &mut Meter) -> Result<Vec<Word>, Stop> {
    let words = map.images.iter().flatten().map(|(_, label)| Word::load(label));
    words.map(|word| meter.keep(&word).map(|()| word)).collect()
}

/// The images under the first homomorphism and then the second.
pub(super) fn compose(
    first: &[Word],
    second: &[Word],
    meter: &mut Meter,
) -> Result<Vec<Word>, Stop> {
    let image = |word: &Word| {
        let image = meter.substitute(word, |generator| second.get(generator.index()))?;
        meter.keep(&image).map(|()| image)
    };
    first.iter().map(image).collect()
}

/// The wreath product of the target's free group with the permutations of the points.
pub(super) struct LabelledMaps {
    points: usize,
    generators: Vec<LabelledMap>,
}

#[derive(Clone)]
pub(super) struct LabelledMap {
    images: Permutation,
    labels: Vec<Word>,
}

impl LabelledMaps {
    pub(super) fn new(map: &Map, budget: &mut Budget) -> Result<Self, Stop> {
        let mut maps = LabelledMaps { points: map.points as usize, generators: Vec::new() };
        // With no generator, a few bytes can give a map any number of points.
        Meter::new(budget).hold(maps.points)?;
        for edges in &map.images {
            let generator = LabelledMap {
                images: edges.iter().map(|(image, _)| *image).collect(),
                labels: edges.iter().map(|(_, label)| Word::load(label)).collect(),
            };
            budget.spend(maps.ticks(&generator))?;
            maps.generators.push(generator);
        }
        Ok(maps)
    }

    /// The label at each point.
    pub(super) fn labels(&self, element: &[Op], budget: &mut Budget) -> Result<Vec<Word>, Stop> {
        let image = |generator: Generator| self.generators[generator].clone();
        let value = self.evaluate(element, image, budget)?;
        budget.spend(self.ticks(&value))?;
        Ok(value.labels)
    }

    /// The label of each word at point 0. A short word is followed from there alone.
    pub(super) fn first_labels(
        &self,
        words: &[Word],
        budget: &mut Budget,
    ) -> Result<Vec<Word>, Stop> {
        let inverses: Vec<_> = self.generators.iter().filter_map(|map| self.inverse(map)).collect();
        let meter = &mut Meter::new(budget);
        let first = |word: &Word| {
            let Some(letters) = word.spell_within(self.points * word.size()) else {
                return Ok(self.labels(&word.expression(), meter.budget())?.swap_remove(0));
            };
            let (mut point, mut label) = (0, Word::one());
            for letter in letters {
                let maps = if letter.is_inverse() { &inverses } else { &self.generators };
                let map = &maps[letter.generator()];
                meter.append_power(&mut label, &map.labels[point as usize], &1.into())?;
                point = map.images.image(point);
            }
            meter.keep(&label).map(|()| label)
        };
        words.iter().map(first).collect()
    }
}

impl LabelledMap {
    fn size(&self) -> usize {
        self.labels.iter().map(|label| 1 + label.size()).sum()
    }
}

impl Monoid for LabelledMaps {
    type Element = LabelledMap;

    fn one(&self) -> LabelledMap {
        let labels = vec![Word::one(); self.points];
        LabelledMap { images: Permutation::identity(self.points), labels }
    }

    fn multiply(&self, x: &LabelledMap, y: &LabelledMap) -> LabelledMap {
        let mut product = x.clone();
        self.append(&mut product, y);
        product
    }

    fn append(&self, x: &mut LabelledMap, y: &LabelledMap) {
        for (label, point) in x.labels.iter_mut().zip(x.images.iter()) {
            label.append(&y.labels[*point as usize]);
        }
        x.images = x.images.then(&y.images);
    }

    fn inverse(&self, x: &LabelledMap) -> Option<LabelledMap> {
        let images = x.images.inverse()?;
        let labels = images.iter().map(|point| x.labels[*point as usize].inverse()).collect();
        Some(LabelledMap { images, labels })
    }

    fn ticks(&self, x: &LabelledMap) -> u64 {
        TICKS_PER_SYLLABLE * x.size() as u64
    }

    fn bytes(&self, x: &LabelledMap) -> usize {
        x.labels.iter().map(|label| size_of::<Word>() + size_of_val(label.syllables())).sum()
    }

    fn admit(&self, bytes: usize, budget: &Budget) -> Result<(), Stop> {
        if bytes > MAX_LENGTH * size_of::<Syllable>() {
            return Err(Stop::TooLong);
        }
        if bytes as u64 > budget.grant().memory() { Err(Stop::Memory) } else { Ok(()) }
    }
}
