//! Small groups of permutations on a and b, in which everything is found by brute force.

use super::enumerator::spell;
use super::support::*;
use crate::support::{inverted, reduced};
use std::collections::BTreeMap;

/// A set of elements, with a bit for each.
pub type Subgroup = u32;

pub struct Finite {
    pub relations: &'static str,
    /// A word for each element. The first is empty.
    pub words: Vec<String>,
    products: Vec<Vec<usize>>,
    /// The elements a, a⁻¹, b and b⁻¹.
    symbols: Vec<usize>,
    /// A list for each subgroup.
    pub lists: BTreeMap<Subgroup, String>,
}

/// S4, the quaternion group, the dihedral group of order 12, and the Frobenius group of order 20.
pub fn small_groups() -> [Finite; 4] {
    let groups = [
        Finite::new("a^2 b^3 (ab)^4", [&[1, 0, 2, 3], &[0, 2, 3, 1]]),
        Finite::new("a^4 a^2=b^2 a^b=A", [&[1, 2, 3, 0, 5, 6, 7, 4], &[4, 7, 6, 5, 2, 1, 0, 3]]),
        Finite::new("a^6 b^-2 (ab)^2", [&[1, 2, 3, 4, 5, 0], &[0, 5, 4, 3, 2, 1]]),
        Finite::new("a^5 b^4 a^b=a^2", [&[1, 2, 3, 4, 0], &[0, 2, 4, 1, 3]]),
    ];
    let sizes = groups.each_ref().map(|group| (group.words.len(), group.lists.len()));
    assert_eq!(sizes, [(24, 30), (8, 6), (12, 16), (20, 14)]);
    groups
}

/// A word, as an expression.
pub fn written(word: &str) -> String {
    let word = reduced(word);
    let syllable = |run: &[u8]| match (char::from(run[0]), run.len()) {
        (letter, 1) => letter.to_string(),
        (letter @ 'a'..='z', n) => format!("{letter}^{n}"),
        (inverse, n) => format!("{}^-{n}", inverse.to_ascii_lowercase()),
    };
    if word.is_empty() {
        "1".into()
    } else {
        word.as_bytes().chunk_by(u8::eq).map(syllable).collect()
    }
}

/// The action on the cosets of a subgroup: for a and b at each point, the image and the Schreier
/// generator.
pub type Schreier = [Vec<(u32, String)>; 2];

impl Finite {
    fn new(relations: &'static str, generators: [&[usize]; 2]) -> Finite {
        let times = |x: &[usize], y: &[usize]| Vec::from_iter(x.iter().map(|point| y[*point]));
        let mut elements = vec![Vec::from_iter(0..generators[0].len())];
        let (mut words, mut next) = (vec![String::new()], 0);
        while next < elements.len() {
            for (letter, generator) in ('a'..).zip(generators) {
                let product = times(&elements[next], generator);
                if !elements.contains(&product) {
                    elements.push(product);
                    words.push(format!("{}{letter}", words[next]));
                }
            }
            next += 1;
        }
        let number = |element: Vec<usize>| elements.iter().position(|x| *x == element).unwrap();
        let row = |x: &Vec<usize>| elements.iter().map(|y| number(times(x, y))).collect();
        let products: Vec<Vec<usize>> = elements.iter().map(row).collect();
        let inverse = |x: usize| products[x].iter().position(|product| *product == 0).unwrap();
        let symbols = vec![1, inverse(1), 2, inverse(2)];
        let mut group = Finite { relations, words, products, symbols, lists: BTreeMap::new() };

        // Each subgroup of these groups has two generators.
        let singles: Vec<_> = group.words[1..].iter().map(|word| written(word)).collect();
        let pairs = singles.iter().flat_map(|x| singles.iter().map(move |y| format!("{x} {y}")));
        for list in [String::new()].into_iter().chain(singles.clone()).chain(pairs) {
            group.lists.entry(group.span(&list)).or_insert(list);
        }
        group
    }

    pub fn net(&self) -> Net {
        net(2, self.relations)
    }

    fn value(&self, expression: &[Op]) -> usize {
        spell(expression).iter().fold(0, |x, symbol| self.products[x][self.symbols[*symbol]])
    }

    pub fn element(&self, text: &str) -> usize {
        self.value(&expression(text))
    }

    pub fn span(&self, text: &str) -> Subgroup {
        let generators: Vec<_> = list(text).iter().map(|element| self.value(element)).collect();
        let (mut subgroup, mut pending) = (0, vec![0]);
        while let Some(x) = pending.pop() {
            if subgroup & 1 << x == 0 {
                subgroup |= 1 << x;
                pending.extend(generators.iter().map(|generator| self.products[x][*generator]));
            }
        }
        subgroup
    }

    /// [A : B].
    pub fn index(&self, a: &str, b: &str) -> u32 {
        self.span(a).count_ones() / (self.span(a) & self.span(b)).count_ones()
    }

    pub fn any_element(&self, rng: &mut fastrand::Rng) -> String {
        written(rng.choice(&self.words).unwrap())
    }

    /// The list of a subgroup that passes the test.
    pub fn any_list(&self, rng: &mut fastrand::Rng, test: impl Fn(Subgroup) -> bool) -> &str {
        let passing = self.lists.iter().filter(|(subgroup, _)| test(**subgroup));
        rng.choice(passing.collect::<Vec<_>>()).unwrap().1
    }

    pub fn schreier(&self, subgroup: &str) -> Schreier {
        let subgroup = self.span(subgroup);
        let members: Vec<_> = (0..self.words.len()).filter(|x| subgroup & 1 << x != 0).collect();
        let least = |x: usize| members.iter().map(|h| self.products[*h][x]).min().unwrap();
        let transversal: Vec<_> = (0..self.words.len()).filter(|x| least(*x) == *x).collect();
        [(1, 'a'), (2, 'b')].map(|(generator, letter)| {
            let edge = |x: &usize| {
                let y = least(self.products[*x][generator]);
                let label = format!("{}{letter}{}", self.words[*x], inverted(&self.words[y]));
                (transversal.binary_search(&y).unwrap() as u32, reduced(&label))
            };
            transversal.iter().map(edge).collect()
        })
    }

    pub fn on_cosets(&self, subgroup: &str) -> Action {
        let ends = |edges: Vec<(u32, String)>| Vec::from_iter(edges.iter().map(|edge| edge.0));
        permutations(&self.schreier(subgroup).map(ends))
    }

    /// The action on the cosets of ⟨u⟩ in which u has this shift at point 0, modulo its order.
    pub fn induced(&self, u: &str, shift: i64) -> Action {
        let order = self.index(u, "").into();
        let logarithm = |word: &str| {
            (0..order).find(|k| self.element(&format!("({u})^{k}")) == self.element(word)).unwrap()
        };
        let entry = |(end, label): &(u32, String)| (*end, shift * logarithm(label));
        let [a, b] = self.schreier(u).map(|edges| Vec::from_iter(edges.iter().map(entry)));
        action(order, &[&a, &b])
    }

    /// Checks the bounds that a network has on each [A : B] in its group 0, which is this one.
    ///
    /// A question reads few intervals, so the true bounds are added, with triangles that carry a
    /// false one to [A : 1] or [G : B]. There it crosses the true one, and no answer is given.
    pub fn confirm(&self, shown: &Net, pairs: &[(&str, &str)]) {
        let mut shown = shown.clone().within(0);
        let (mut claims, mut answers) = (Vec::new(), Vec::new());
        for &(a, b) in pairs {
            let meet = &*self.lists[&(self.span(a) & self.span(b))];
            let truths =
                [(meet, a), (meet, b), (meet, ""), (a, ""), (b, ""), ("a b", a), ("a b", b)];
            for (x, y) in truths {
                shown = shown.enumerate(x, y, true);
            }
            shown = shown.triangle(a, meet, b).triangle(a, meet, "");
            shown = shown.triangle(a, b, "").triangle("a b", a, b);
            claims.extend([(size(a), Finding::Bounds), (index(b), Finding::Bounds)]);
            answers.extend([self.index(a, ""), self.index("a b", b)].map(|n| n.to_string()));
        }
        assert_eq!(judge(&shown.certificate(claims)), answers.join(", "), "{pairs:?}");
    }
}
