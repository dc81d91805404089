//! A class of involutions in a group's image, and the action on it.

use crate::algebra::{Generator, Letter, Permutation, SchreierGraph, Stabilisers, Word};
use crate::algebra::{expressions, letters};
use crate::budget::{Budget, Stop};
use crate::portfolio::composed::chains::level::Level;
use crate::portfolio::composed::image::FiniteImage;
use dehn_format::v2::Expression;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

const MAX_CLASS: usize = 1 << 17;
/// How many involutions are compared.
const CANDIDATES: usize = 3;
/// How many short elements of the centraliser are kept, and how many are looked at.
const SHORT: usize = 24;
const LOOKED_AT: usize = 2000;
/// The sizes of the two pools.
const COMMUTING: usize = 40;
const SHORTEST: usize = 100;
const TICKS_PER_EDGE: u64 = 150;
const TICKS_PER_WORD: u64 = 500;
const BYTES_PER_MEMBER: usize = 256;

pub(super) struct Class {
    /// Its square is a relator, and it is point 0.
    pub(super) x: Word,
    pub(super) action: FiniteImage,
    /// The shortest elements of the centraliser. Their commutators with x speed an enumeration.
    pub(super) short: Vec<Word>,
    /// The shortest members that commute with x, and the shortest of all.
    pub(super) pools: [Vec<Member>; 2],
}

/// The conjugate by⁻¹ · x · by.
#[derive(Clone)]
pub(super) struct Member {
    pub(super) by: Word,
    pub(super) point: u32,
    /// In the group's image.
    pub(super) image: Permutation,
}

impl Class {
    /// The smallest class, outside the centre, among the shortest square roots of relators.
    pub(super) fn smallest(level: &Level, budget: &mut Budget) -> Result<Option<Class>, Stop> {
        let even = level.powers().filter(|(.., exponent)| exponent.is_multiple_of(2));
        let involutions = even.map(|(_, root, exponent)| root.repeat(exponent / 2));
        let chain = Stabilisers::new(level.image.points, &level.generators(), budget)?;
        let base = chain.base().collect_vec();
        let mut best: Option<(Word, Vec<Permutation>)> = None;
        for involution in involutions.sorted_by_key(Vec::len).take(CANDIDATES) {
            let limit = best.as_ref().map_or(MAX_CLASS, |(_, action)| action[0].len() - 1);
            let action = conjugation(level, &involution, &base, limit, budget)?;
            let action = action.filter(|action| action[0].len() > 1);
            best = action.map(|action| (Word::from_letters(&involution), action)).or(best);
        }
        best.map(|(x, action)| Class::new(level, x, &action, budget)).transpose()
    }

    fn new(
        level: &Level,
        x: Word,
        maps: &[Permutation],
        budget: &mut Budget,
    ) -> Result<Class, Stop> {
        let graph = SchreierGraph::new(maps, 0, None, budget)?;
        let mut action = FiniteImage::trivial(maps.len());
        action.add(maps);
        let short = shortest_elements(level, &x, &graph, budget)?;
        let on_class = action.of_word(&x, budget)?;
        let mut class = Class { x, action, short, pools: Default::default() };
        let points = (0..graph.points())
            .map(|point| Ok((length(&graph.transversal(point), budget)?, point)));
        let points =
            points.process_results(|all| all.sorted().map(|(_, point)| point).collect_vec())?;
        let mut member = |point: &u32| {
            let by = graph.transversal(*point);
            let image = level.image.of_word(&class.conjugate(&by), budget)?;
            Ok(Member { by, point: *point, image })
        };
        let commuting = points[1..].iter().filter(|point| on_class.image(**point) == **point);
        class.pools = [
            commuting.take(COMMUTING).map(&mut member).try_collect()?,
            points.iter().take(SHORTEST).map(&mut member).try_collect()?,
        ];
        Ok(class)
    }

    pub(super) fn bytes(&self) -> usize {
        let images = self.pools.iter().flatten().map(|member| &member.image);
        let maps = self.action.of_generators().flat_map(|map| [map; 2]).chain(images);
        maps.map(|map| size_of_val(&map[..])).sum()
    }

    pub(super) fn conjugate(&self, by: &Word) -> Word {
        self.x.left_conjugate(&by.inverse())
    }

    pub(super) fn commutator(&self, w: &Word) -> Word {
        &self.x.inverse() * &self.conjugate(w)
    }

    /// The same, as the rule `Centralises` spells it.
    pub(super) fn bracket(&self, w: &Word) -> Expression {
        expressions::commutator(&self.x.expression(), &w.expression())
    }
}

fn length(word: &Word, budget: &mut Budget) -> Result<usize, Stop> {
    let length = word.spell()?.len();
    budget.spend(TICKS_PER_WORD + 10 * length as u64)?;
    Ok(length)
}

/// The shortest of Schreier's generators of the centraliser, up to inverses and factors of x.
fn shortest_elements(
    level: &Level,
    x: &Word,
    graph: &SchreierGraph,
    budget: &mut Budget,
) -> Result<Vec<Word>, Stop> {
    let measure = |schreier| Ok((length(&graph.element(schreier), budget)?, schreier));
    let mut all: Vec<(usize, Generator)> =
        Generator::first(graph.rank()).map(measure).try_collect()?;
    all.sort_unstable();
    let of_x = level.image.of_word(x, budget)?;
    let mut seen = FxHashSet::from_iter([Permutation::identity(of_x.len()), of_x.clone()]);
    let mut short = Vec::new();
    for (_, schreier) in all.into_iter().take(LOOKED_AT) {
        let w = graph.element(schreier);
        let map = level.image.of_word(&w, budget)?;
        if !seen.contains(&map) {
            let inverse = map.inverse().unwrap_or_default();
            seen.extend([map.then(&of_x), inverse.then(&of_x), map, inverse]);
            short.push(w);
        }
        if short.len() == SHORT {
            break;
        }
    }
    Ok(short)
}

/// The action on the element's conjugates, unless there are more than `limit`. Each is known by its
/// images of the base, so the degree costs nothing.
fn conjugation(
    level: &Level,
    element: &[Letter],
    base: &[u32],
    limit: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<Permutation>>, Stop> {
    let follow = |point: u32, letter: &Letter| level.image.of_letter(*letter).image(point);
    let key = |word: &[Letter]| base.iter().map(|p| word.iter().fold(*p, follow)).collect_vec();
    let mut members = vec![element.to_vec()];
    let mut numbers = FxHashMap::from_iter([(key(element), 0)]);
    let mut images = vec![Vec::new(); level.rank() as usize];
    let mut done = 0;
    while done < members.len() && members.len() <= limit {
        budget.hold(members.len() * (BYTES_PER_MEMBER + size_of_val(&members[done][..])))?;
        for (generator, map) in Generator::after(0).zip(&mut images) {
            let [by, back] = generator.letters();
            let conjugate = letters::reduce([&[back], &members[done][..], &[by]].concat());
            budget.spend(TICKS_PER_EDGE + 2 * (base.len() * conjugate.len()) as u64)?;
            map.push(*numbers.entry(key(&conjugate)).or_insert_with(|| {
                members.push(conjugate);
                members.len() as u32 - 1
            }));
        }
        done += 1;
    }
    Ok((members.len() <= limit).then(|| images.into_iter().map(Permutation::from).collect()))
}
