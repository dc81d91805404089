//! Asks every question about groups in random small permutation groups, and compares the answers
//! with brute force that shares nothing with the solver.

use dehn::Options;
use fastrand::Rng;
use itertools::Itertools;
use std::collections::{BTreeMap, BTreeSet};

const MAX_ORDER: usize = 72;

type Permutation = Vec<usize>;

fn times(x: &Permutation, y: &Permutation) -> Permutation {
    x.iter().map(|point| y[*point]).collect()
}

fn inverse(x: &Permutation) -> Permutation {
    (0..x.len()).sorted_by_key(|point| x[*point]).collect()
}

fn conjugate(x: &Permutation, by: &Permutation) -> Permutation {
    times(&times(&inverse(by), x), by)
}

/// Each element of the monoid that these generate, with a shortest word for it.
fn closure(points: usize, generators: &[Permutation]) -> BTreeMap<Permutation, Vec<usize>> {
    let mut words = BTreeMap::from([(Vec::from_iter(0..points), Vec::new())]);
    let mut level = Vec::from_iter(words.clone());
    while !level.is_empty() {
        for (element, word) in std::mem::take(&mut level) {
            for (letter, generator) in generators.iter().enumerate() {
                words.entry(times(&element, generator)).or_insert_with_key(|product| {
                    level.push((product.clone(), [&word[..], &[letter]].concat()));
                    [&word[..], &[letter]].concat()
                });
            }
        }
    }
    words
}

fn spell(word: &[usize]) -> String {
    if word.is_empty() {
        "1".into()
    } else {
        word.iter().map(|letter| format!("x{letter}")).join("*")
    }
}

struct Group {
    points: usize,
    generators: Vec<Permutation>,
    words: BTreeMap<Permutation, Vec<usize>>,
}

impl Group {
    fn new(points: usize, generators: Vec<Permutation>) -> Group {
        Group { points, words: closure(points, &generators), generators }
    }

    /// Generators that keep two blocks of points make products, and seldom a whole symmetric group.
    fn random(rng: &mut Rng) -> Group {
        loop {
            let points = rng.usize(3..9);
            let split = rng.usize(0..points);
            let generator = |rng: &mut Rng| {
                let mut map = Vec::from_iter(0..points);
                rng.shuffle(&mut map[..split]);
                rng.shuffle(&mut map[split..]);
                if rng.bool() { times(&map, &map) } else { map }
            };
            let count = rng.usize(1..4);
            let generators = (0..count).map(|_| generator(rng)).collect_vec();
            if split.max(points - split) <= 6 && closure(points, &generators).len() <= MAX_ORDER {
                return Group::new(points, generators);
            }
        }
    }

    /// A relation for each edge of the Cayley graph that is not in its tree, nor follows from a
    /// shorter one.
    fn presentation(&self) -> String {
        let least: BTreeSet<&[usize]> = self.words.values().map(Vec::as_slice).collect();
        let edges = self.words.iter().cartesian_product(self.generators.iter().enumerate());
        let mut relations = edges.filter_map(|((element, word), (letter, generator))| {
            let left = [&word[..], &[letter]].concat();
            let is_new = !least.contains(&left[..]) && least.contains(&left[1..]);
            is_new.then(|| {
                format!("{} = {}", spell(&left), spell(&self.words[&times(element, generator)]))
            })
        });
        let names = (0..self.generators.len()).map(|letter| spell(&[letter])).join(", ");
        format!("<{names} | {}>", relations.join(", "))
    }

    fn element(&self, rng: &mut Rng) -> (Permutation, String) {
        let word = (0..rng.usize(0..7)).map(|_| rng.usize(..self.generators.len())).collect_vec();
        (self.value(&word, &self.generators), spell(&word))
    }

    fn value(&self, word: &[usize], generators: &[Permutation]) -> Permutation {
        let one = Vec::from_iter(0..generators[0].len());
        word.iter().fold(one, |product, letter| times(&product, &generators[*letter]))
    }

    fn order_of(&self, generators: &[Permutation]) -> usize {
        closure(self.points, generators).len()
    }

    /// Each is the greatest order of an element, modulo the commutators and the elements so far.
    fn abelian_invariants(&self) -> String {
        let pairs = self.words.keys().cartesian_product(&self.generators);
        let mut killed =
            pairs.map(|(x, y)| times(&inverse(x), &conjugate(x, y))).unique().collect_vec();
        let mut invariants = Vec::new();
        while self.order_of(&killed) < self.words.len() {
            let with =
                |x: &Permutation| self.order_of(&[&killed[..], std::slice::from_ref(x)].concat());
            let greatest = self.words.keys().max_by_key(|x| with(x)).unwrap().clone();
            invariants.push(with(&greatest) / self.order_of(&killed));
            killed.push(greatest);
        }
        if invariants.is_empty() { "1".into() } else { invariants.iter().rev().join(" ") }
    }

    fn is_homomorphism(&self, images: &[Permutation]) -> bool {
        let image = |element: &Permutation| self.value(&self.words[element], images);
        let mut edges = self.words.keys().cartesian_product(self.generators.iter().zip(images));
        edges.all(|(x, (y, value))| image(&times(x, y)) == times(&image(x), value))
    }

    fn is_isomorphic(&self, other: &Group) -> bool {
        let mut assignments =
            self.generators.iter().map(|_| other.words.keys().cloned()).multi_cartesian_product();
        self.words.len() == other.words.len()
            && assignments.any(|images| {
                self.is_homomorphism(&images) && other.order_of(&images) == other.words.len()
            })
    }
}

fn yes_or_no(holds: bool) -> String {
    if holds { "yes" } else { "no" }.into()
}

fn assert_answer(structure: &str, question: &str, expected: impl ToString) {
    let text = format!("{structure}\n{question}");
    let mut options = Options::default();
    options.threads = 1;
    let outcome = dehn::solve(&dehn::parse(&text).unwrap(), &options);
    assert_eq!(outcome.faults, Vec::<String>::new(), "{text}");
    let summary = outcome.summaries.first().map(|summary| summary.answer().to_string());
    assert_eq!(summary.unwrap_or(outcome.replies[0].answer()), expected.to_string(), "{text}");
}

#[test]
fn indices_orders_invariants_and_classes_agree_with_brute_force() {
    let rng = &mut Rng::with_seed(1911);
    for _ in 0..40 {
        let group = Group::random(rng);
        let text = group.presentation();
        let (subgroup, spelt): (Vec<_>, Vec<_>) =
            (0..rng.usize(0..3)).map(|_| group.element(rng)).unzip();
        let order = group.order_of(&subgroup);
        assert_answer(&text, &format!("index <{}>", spelt.join(", ")), group.words.len() / order);
        assert_answer(&text, &format!("order <{}>", spelt.join(", ")), order);
        assert_answer(&text, "abelian invariants", group.abelian_invariants());
        let (u, left) = group.element(rng);
        let order = group.order_of(std::slice::from_ref(&u));
        assert_answer(&text, &format!("order {left}"), order);
        // Elements of one order are the hard ones to tell apart.
        let alike = group
            .words
            .iter()
            .filter(|(v, _)| group.order_of(&[(*v).clone()]) == order)
            .collect_vec();
        let (v, right) = alike[rng.usize(..alike.len())];
        let are_conjugate = group.words.keys().any(|by| conjugate(&u, by) == *v);
        assert_answer(&text, &format!("{left} ~ {}", spell(right)), yes_or_no(are_conjugate));
    }
}

#[test]
fn questions_of_several_parts_agree_with_brute_force() {
    let rng = &mut Rng::with_seed(1914);
    for _ in 0..40 {
        let group = Group::random(rng);
        let text = group.presentation();
        let mut pairs = group.words.keys().cartesian_product(group.words.keys());
        assert_answer(&text, "abelian", yes_or_no(pairs.all(|(x, y)| times(x, y) == times(y, x))));

        let (u, spelt) = group.element(rng);
        let subgroup = closure(group.points, std::slice::from_ref(&u));
        let is_normal = group.words.keys().all(|by| subgroup.contains_key(&conjugate(&u, by)));
        assert_answer(&text, &format!("normal <{spelt}>"), yes_or_no(is_normal));

        let (images, spelt): (Vec<_>, Vec<_>) =
            group.generators.iter().map(|_| group.element(rng)).unzip();
        let map = spelt.iter().enumerate().map(|(x, word)| format!("x{x} -> {word}")).join(", ");
        let holds = group.is_homomorphism(&images);
        let is_onto = group.order_of(&images) == group.words.len();
        assert_answer(&text, &format!("homomorphism {map}"), yes_or_no(holds));
        assert_answer(&text, &format!("epimorphism {map}"), yes_or_no(holds && is_onto));
    }
}

#[test]
fn isomorphism_agrees_with_brute_force() {
    let rng = &mut Rng::with_seed(1912);
    let groups = std::iter::repeat_with(|| Group::random(rng));
    let groups = groups.filter(|group| (4..=36).contains(&group.words.len())).take(60);
    let groups = groups.sorted_by_key(|group| (group.words.len(), group.abelian_invariants()));
    let mut counts = [0, 0];
    for (first, second) in groups.collect_vec().iter().tuple_windows() {
        let are_isomorphic = first.is_isomorphic(second);
        counts[usize::from(are_isomorphic)] += 1;
        let question = format!("isomorphic {}", second.presentation());
        assert_answer(&first.presentation(), &question, yes_or_no(are_isomorphic));
    }
    assert!(counts.iter().all(|count| *count >= 10), "{counts:?}");
}

#[test]
fn orders_of_semigroups_agree_with_brute_force() {
    let rng = &mut Rng::with_seed(1913);
    for _ in 0..20 {
        // Each map sends point 0 elsewhere and nothing to it, so no product is the identity.
        let map = |rng: &mut Rng| (0..4).map(|_| rng.usize(1..4)).collect();
        let monoid = Group::new(4, vec![map(rng), map(rng)]);
        let text = format!("semigroup {}", monoid.presentation());
        assert_answer(&text, "order", monoid.words.len() - 1);
    }
}
