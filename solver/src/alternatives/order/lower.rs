//! The half of the argument that bounds the order from below: a faithful action on few points.

use super::elements::{Elements, WordOrder};
use super::powers::Letters;
use crate::algebra::images::plain_action;
use crate::algebra::{Generator, Letter, Permutation, Word, with_inverses};
use crate::budget::{Budget, Stop};
use crate::engines::quotients::small_actions;
use crate::model::WordPresentation;
use dehn_format::v2::Action;
use itertools::Itertools;
use std::cmp::Reverse;

/// The actions that the low-index search is asked for, and its work.
const MAX_ACTIONS: usize = 150;
const LOW_INDEX_TICKS: u64 = 20_000_000;
/// How many cyclic subgroups are tried, from the trivial one on.
const MAX_CYCLIC: usize = 200;
/// One orbit is easier to follow than several, and is taken if it has no more points than this more.
const SPARE_POINTS: usize = 2;
/// A monoid's elements are listed with their maps if those have at most this many entries in all.
const MAX_LISTED_ENTRIES: usize = 400;

/// A map for each generator.
type Images = Vec<Permutation>;

pub(crate) struct LowerBound {
    pub(crate) action: Action,
    pub(crate) count: Count,
}

/// Why the action has that many elements.
pub(crate) enum Count {
    /// Each orbit is under elements that fix the points before it. The first is the whole group's.
    Orbits(Vec<Orbit>),
    /// The map of each normal form.
    Listed(Vec<Permutation>),
    /// The points are the normal forms.
    Regular,
}

pub(crate) struct Orbit {
    pub(crate) point: u32,
    pub(crate) size: usize,
    pub(crate) generators: Vec<(Word, Permutation)>,
}

/// A shortest word for each element of a group, from the shortest up.
struct Tree<'a> {
    elements: &'a Elements,
    words: Vec<Letters>,
    /// For each word its element, and for each but the first the place of that without its last letter.
    ends: Vec<usize>,
    parents: Vec<usize>,
}

/// A transitive action, and for each word of the tree whether it acts trivially.
struct Constituent {
    images: Images,
    kernel: Vec<bool>,
}

/// Gives nothing if it finds no faithful action on at most that many points.
pub(super) fn of_group(
    elements: &Elements,
    presentation: &WordPresentation,
    max_points: usize,
    budget: &mut Budget,
) -> Result<Option<LowerBound>, Stop> {
    let tree = Tree::new(elements, budget)?;
    let found = small_actions(presentation, &[], MAX_ACTIONS, LOW_INDEX_TICKS, budget)?;
    let mut actions: Vec<Images> =
        found.iter().map(|maps| maps.of_generators().cloned().collect()).collect();
    for &element in tree.ends.iter().take(MAX_CYCLIC) {
        budget.spend(20 * (elements.count * elements.generators as usize) as u64)?;
        actions.push(tree.on_cosets(element));
    }
    actions.retain(|images| images[0].len() <= max_points);
    actions.sort_by_key(|images| images[0].len());
    let mut constituents: Vec<Constituent> = Vec::new();
    for images in actions {
        let one = Permutation::identity(images[0].len());
        let kernel = tree.values(&images, budget)?.iter().map(|value| *value == one).collect();
        if constituents.iter().all(|other| other.kernel != kernel) {
            constituents.push(Constituent { images, kernel });
        }
        // Nothing on more points can do better.
        if constituents.last().is_some_and(|last| kernel_size(&[last]) == 1) {
            break;
        }
    }
    let chosen = faithful(&constituents, budget)?;
    if chosen.is_empty() || points(&chosen) > max_points {
        return Ok(None);
    }
    let images = side_by_side(&chosen);
    let orbits = tree.orbits(tree.values(&images, budget)?);
    Ok(Some(LowerBound { action: store(&images), count: Count::Orbits(orbits) }))
}

/// The action on the least principal right ideal that tells these words apart, or on all the forms.
pub(super) fn of_monoid(
    elements: &Elements,
    forms: &[Word],
    is_semigroup: bool,
    budget: &mut Budget,
) -> Result<LowerBound, Stop> {
    let letters = Generator::first(elements.generators).map(Generator::letter).collect_vec();
    let restricted = |points: &[usize], word: &[Letter]| -> Permutation {
        let image = |point| word.iter().fold(point, |point, x| elements.times(point, *x));
        let place = |element| points.iter().position(|point| *point == element).unwrap_or(0);
        points.iter().map(|point| place(image(*point)) as u32).collect()
    };
    let action =
        |points: &[usize]| store(&letters.iter().map(|x| restricted(points, &[*x])).collect_vec());
    let spelt: Vec<Letters> = forms.iter().map(Word::spell).collect::<Result<_, _>>()?;
    budget.spend(50 * (elements.count.pow(2) * letters.len()) as u64)?;
    let ideal =
        |start| closure(start, |point| letters.iter().map(move |x| elements.times(point, *x)));
    let is_small = |ideal: &Vec<usize>| ideal.len() * forms.len() <= MAX_LISTED_ENTRIES;
    let ideals = (1..elements.count).map(ideal).filter(is_small).sorted_by_key(Vec::len);
    for ideal in ideals.filter(|ideal| 2 * ideal.len() <= elements.count) {
        let counted = spelt[usize::from(is_semigroup)..].iter();
        let maps = counted.map(|form| restricted(&ideal, form)).collect_vec();
        if maps.iter().all_unique() {
            return Ok(LowerBound { action: action(&ideal), count: Count::Listed(maps) });
        }
    }
    let all = spelt.iter().map(|form| elements.of(form)).collect_vec();
    Ok(LowerBound { action: action(&all), count: Count::Regular })
}

/// All that the start leads to, breadth first.
fn closure<I: Iterator<Item = usize>>(start: usize, next: impl Fn(usize) -> I) -> Vec<usize> {
    let mut reached = vec![start];
    let mut done = 0;
    while let Some(&point) = reached.get(done) {
        for image in next(point) {
            if !reached.contains(&image) {
                reached.push(image);
            }
        }
        done += 1;
    }
    reached
}

fn store(images: &[Permutation]) -> Action {
    plain_action(images[0].len() as u32, images.iter().map(|map| map.iter().copied()))
}

fn points(constituents: &[&Constituent]) -> usize {
    constituents.iter().map(|constituent| constituent.images[0].len()).sum()
}

/// Of at least one action.
fn kernel_size(constituents: &[&Constituent]) -> usize {
    let is_in = |word: &usize| constituents.iter().all(|constituent| constituent.kernel[*word]);
    (0..constituents[0].kernel.len()).filter(is_in).count()
}

/// Actions with few points in all, in whose common kernel is only 1. Each that is taken shrinks the
/// kernel the most for its points.
fn faithful<'a>(all: &'a [Constituent], budget: &mut Budget) -> Result<Vec<&'a Constituent>, Stop> {
    let Some(last) = all.last() else { return Ok(Vec::new()) };
    let mut chosen: Vec<&Constituent> = Vec::new();
    let mut size = last.kernel.len();
    while size > 1 {
        budget.spend((4 * all.len() * last.kernel.len() * (1 + chosen.len())) as u64)?;
        let options =
            all.iter().rev().map(|next| (kernel_size(&[&chosen[..], &[next]].concat()), next));
        let gain = |(left, next): &(usize, &Constituent)| {
            ((size / left) as f64).ln() / points(&[next]) as f64
        };
        let best =
            options.filter(|(left, _)| *left < size).max_by(|x, y| gain(x).total_cmp(&gain(y)));
        let Some((left, next)) = best else { return Ok(Vec::new()) };
        chosen.push(next);
        size = left;
    }
    for place in (0..chosen.len()).rev() {
        let rest = [&chosen[..place], &chosen[place + 1..]].concat();
        if !rest.is_empty() && kernel_size(&rest) == 1 {
            chosen = rest;
        }
    }
    let is_near = kernel_size(&[last]) == 1 && points(&[last]) <= points(&chosen) + SPARE_POINTS;
    chosen.sort_by_key(|constituent| Reverse(points(&[constituent])));
    Ok(if is_near { vec![last] } else { chosen })
}

/// The points are numbered along the cycles of the generator that has the longest.
fn side_by_side(constituents: &[&Constituent]) -> Images {
    let mut maps: Vec<Vec<u32>> = vec![Vec::new(); constituents[0].images.len()];
    for Constituent { images, .. } in constituents.iter().copied() {
        let longest = |map: &&Permutation| map.cycles().map(|cycle| cycle.len()).max();
        let leader = images.iter().rev().max_by_key(longest).unwrap_or(&images[0]);
        let cycles = leader.cycles().sorted_by_key(|cycle| Reverse(cycle.len()));
        let points: Permutation = cycles.flatten().chain(0..leader.len() as u32).unique().collect();
        let numbers = points.inverse().unwrap_or_default();
        for (map, image) in maps.iter_mut().zip(images) {
            let before = map.len() as u32;
            map.extend(points.then(image).then(&numbers).iter().map(|point| before + point));
        }
    }
    maps.into_iter().map(Permutation::from).collect()
}

impl<'a> Tree<'a> {
    fn new(elements: &'a Elements, budget: &mut Budget) -> Result<Self, Stop> {
        let alphabet = Letter::all(elements.generators).sorted_by_key(|x| x.is_inverse());
        let words = elements.least_words(&alphabet.collect_vec(), WordOrder::Shortlex, budget)?;
        let ends = words.iter().map(|word| elements.of(word)).collect_vec();
        let mut places = vec![0; ends.len()];
        ends.iter().enumerate().for_each(|(place, end)| places[*end] = place);
        let parent = |word: &Letters| places[elements.of(&word[..word.len() - 1])];
        let parents = words[1..].iter().map(parent).collect();
        Ok(Tree { elements, words, ends, parents })
    }

    /// A value for each word, from that of the empty one and a product with each letter.
    fn spread<T>(&self, one: T, times: impl Fn(&T, Letter) -> T) -> Vec<T> {
        let mut values = vec![one];
        for (word, parent) in self.words[1..].iter().zip(&self.parents) {
            values.push(times(&values[*parent], word[word.len() - 1]));
        }
        values
    }

    fn values(&self, images: &[Permutation], budget: &mut Budget) -> Result<Images, Stop> {
        let points = images[0].len();
        budget.hold(self.words.len() * (100 + 4 * points))?;
        budget.spend((self.words.len() * (60 + 2 * points)) as u64)?;
        let letters = with_inverses(images);
        Ok(self.spread(Permutation::identity(points), |value, x| value.then(&letters[x])))
    }

    /// The action on the right cosets of a cyclic subgroup. They are the cycles of its generator,
    /// when that multiplies on the left.
    fn on_cosets(&self, generator: usize) -> Images {
        let elements = self.elements;
        let mut on_left = vec![0; elements.count];
        let products = self.spread(generator, |element, x| elements.times(*element, x));
        self.ends.iter().zip(products).for_each(|(end, product)| on_left[*end] = product);
        let mut cosets = vec![None; elements.count];
        let mut representatives = Vec::new();
        for &start in &self.ends {
            if cosets[start].is_none() {
                let mut element = start;
                while cosets[element].replace(representatives.len() as u32).is_none() {
                    element = on_left[element];
                }
                representatives.push(start);
            }
        }
        let image = |x: Generator| {
            representatives.iter().filter_map(|r| cosets[elements.times(*r, x.letter())]).collect()
        };
        Generator::first(elements.generators).map(image).collect()
    }

    /// A chain of stabilisers, given the value of each word in a faithful action.
    fn orbits(&self, values: Images) -> Vec<Orbit> {
        let points = values[0].len() as u32;
        let mut stabiliser = self.words.iter().zip(values).collect_vec();
        let mut orbits = Vec::new();
        while stabiliser.len() > 1 {
            let size = |p: u32| stabiliser.iter().map(|(_, value)| value.image(p)).unique().count();
            let point = (0..points).rev().max_by_key(|point| size(*point)).unwrap_or(0);
            let size = size(point);
            let reach = |generators: &[(Word, Permutation)]| {
                let images = |p: usize| generators.iter().map(move |(_, value)| value[p] as usize);
                closure(point as usize, images).len()
            };
            let mut generators = Vec::new();
            // An element that is of no use at first may be once the orbit has grown.
            for (word, value) in stabiliser.iter().cycle() {
                let before = reach(&generators);
                if before == size {
                    break;
                }
                generators.push((Word::from_letters(word), value.clone()));
                if reach(&generators) == before {
                    generators.pop();
                }
            }
            stabiliser.retain(|(_, value)| value.image(point) == point);
            orbits.push(Orbit { point, size, generators });
        }
        orbits
    }
}
