//! Multipliers of some actions, and their exact composites.

pub use crate::networks::support::*;
pub use crate::support::core;
pub use dehn_format::v2::{Automata, Automaton, Product};
use std::collections::{BTreeMap, BTreeSet};

/// The automaton on the keys that are reached from the first, and the key of each state.
pub fn explore<K: Clone + Ord>(
    start: K,
    edges: impl Fn(&K) -> BTreeMap<(u32, u32), K>,
) -> (Automaton, Vec<K>) {
    let (mut automaton, mut keys) = (Automaton::new(), vec![start.clone()]);
    let mut numbers = BTreeMap::from([(start, 0)]);
    while let Some(key) = keys.get(automaton.len()) {
        let numbered = edges(key).into_iter().map(|((input, output), key)| {
            let next = *numbers.entry(key.clone()).or_insert(keys.len() as u32);
            keys.extend((next as usize == keys.len()).then_some(key));
            (input, output, next)
        });
        automaton.push(numbered.collect());
    }
    (automaton, keys)
}

fn those<K>(keys: &[K], test: impl Fn(&K) -> bool) -> Vec<u32> {
    (0..keys.len() as u32).filter(|state| test(&keys[*state as usize])).collect()
}

pub fn digit(string: &[u32], place: usize) -> u32 {
    string.get(place).copied().unwrap_or(0)
}

/// Finitely many strings, all of one length. Those before `points` are points, and each symbol
/// relates the pairs with these numbers.
pub fn finite(strings: &[Vec<u32>], points: usize, symbols: &[Vec<(usize, usize)>]) -> Automata {
    let diagonal = Vec::from_iter((0..points).map(|point| (point, point)));
    let all = BTreeSet::from_iter(symbols.concat().into_iter().chain(diagonal.clone()));
    let length = strings[0].len();
    let (multiplier, keys) = explore((0, all), |(read, pairs)| {
        let mut edges = BTreeMap::new();
        for &(u, v) in pairs {
            let digits = (digit(&strings[u], *read), digit(&strings[v], *read));
            edges.entry(digits).or_insert((length.min(read + 1), BTreeSet::new())).1.insert((u, v));
        }
        edges
    });
    let ends = |related: &Vec<(usize, usize)>| {
        those(&keys, |(read, pairs)| *read == length && related.iter().any(|p| pairs.contains(p)))
    };
    let (symbols, points) = (symbols.iter().map(ends).collect(), ends(&diagonal));
    Automata::new(vec![multiplier], symbols, points, vec![], vec![])
}

/// The strings of one digit.
pub fn digits(count: u32) -> Vec<Vec<u32>> {
    (0..count).map(|digit| vec![digit]).collect()
}

/// Each generator permutes the strings.
pub fn permuting(strings: &[Vec<u32>], generators: &[Vec<usize>]) -> Automata {
    let pairs = |images: &Vec<usize>| {
        let forth = Vec::from_iter(images.iter().copied().enumerate());
        [forth.clone(), forth.iter().map(|&(u, v)| (v, u)).collect()]
    };
    finite(strings, strings.len(), &Vec::from_iter(generators.iter().flat_map(pairs)))
}

/// A free group on its reduced words, where the symbol x is the digit x + 1 and then `gap` blanks.
/// The `idle` generators after those fix each point.
pub fn free(rank: u32, gap: u32, idle: usize) -> Automata {
    #[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
    enum Key {
        Copying { last: Option<u32>, owed: u32 },
        Done(Option<u32>),
    }
    use Key::{Copying, Done};
    let (multiplier, keys) = explore(Copying { last: None, owed: 0 }, |key| match *key {
        Done(_) => BTreeMap::from([((0, 0), key.clone())]),
        Copying { last, owed: 0 } => {
            let allowed = (0..2 * rank).filter(|x| last != Some(x ^ 1));
            let edges = allowed.flat_map(|x| {
                let copy = Copying { last: Some(x), owed: gap };
                [
                    ((x + 1, x + 1), copy),
                    ((0, x + 1), Done(Some(x))),
                    ((x + 1, 0), Done(Some(x ^ 1))),
                ]
            });
            edges.chain([((0, 0), Done(None))]).collect()
        }
        Copying { last, owed } => BTreeMap::from([((0, 0), Copying { last, owed: owed - 1 })]),
    });
    let points = those(&keys, |key| !matches!(key, Done(Some(_))));
    let active = (0..2 * rank).map(|x| those(&keys, |key| *key == Done(Some(x))));
    let symbols = active.chain(vec![points.clone(); 2 * idle]).collect();
    Automata::new(vec![multiplier], symbols, points, vec![], vec![])
}

pub fn symbols(letters: &str) -> Vec<u32> {
    let symbol = |letter: u8| 2 * u32::from((letter | 32) - b'a') + u32::from(letter < b'a');
    letters.bytes().map(symbol).collect()
}

/// The automaton and the ends of a cover.
pub fn cover(automata: &Automata, number: u32) -> (usize, &[u32]) {
    match (number as usize).checked_sub(automata.symbols.len()) {
        None => (0, &automata.symbols[number as usize]),
        Some(0) => (0, &automata.points),
        Some(n) => (automata.products[n - 1].automaton as usize, &automata.products[n - 1].ends),
    }
}

/// Adds the composite of two covers, and gives its number. Equal composites are stored once.
pub fn multiply(automata: &mut Automata, left: u32, right: u32) -> u32 {
    let [(first, first_ends), (second, second_ends)] = [left, right].map(|n| cover(automata, n));
    let (composite, keys) = explore(BTreeSet::from([(0, 0)]), |pairs| {
        let mut edges = BTreeMap::<_, BTreeSet<_>>::new();
        for &(s, t) in pairs {
            for &(p, q, s) in &automata.automata[first][s as usize] {
                for &(_, r, t) in automata.automata[second][t as usize].iter().filter(|e| e.0 == q)
                {
                    edges.entry((p, r)).or_default().insert((s, t));
                }
            }
        }
        edges
    });
    let is_end = |(s, t): &(u32, u32)| first_ends.contains(s) && second_ends.contains(t);
    let ends = those(&keys, |pairs| pairs.iter().any(is_end));
    let known = (1..automata.automata.len()).find(|other| automata.automata[*other] == composite);
    let number = known.unwrap_or(automata.automata.len()) as u32;
    automata.automata.extend(known.is_none().then_some(composite));
    add(automata, Product::new(left, right, number, ends))
}

pub fn add(automata: &mut Automata, product: Product) -> u32 {
    automata.products.push(product);
    (automata.symbols.len() + automata.products.len()) as u32
}

/// Adds a cover with this spelling.
pub fn spell(automata: &mut Automata, spelling: &[u32]) -> u32 {
    let empty = automata.symbols.len() as u32;
    spelling.iter().copied().reduce(|left, right| multiply(automata, left, right)).unwrap_or(empty)
}

/// Adds the covers that U7 asks for. The relators are plain letters, with spaces between.
pub fn closed(mut automata: Automata, relators: &str) -> Automata {
    let inverses = (0..automata.symbols.len() as u32).map(|x| vec![x, x ^ 1]);
    for spelling in inverses.chain(relators.split_whitespace().map(|r| symbols(&core(r)))) {
        let number = spell(&mut automata, &spelling);
        automata.closed.push(number);
    }
    automata
}

/// The group with these relators, and the representation as it is.
pub fn acting(automata: &Automata, relators: &str) -> Net {
    net((automata.symbols.len() / 2) as u8, relators).by(automata)
}

impl Net {
    pub fn by(mut self, automata: &Automata) -> Net {
        self.represent(Representation::Automata(automata.clone()));
        self
    }

    /// This and `pump` cite the last representation.
    pub fn moves(self, point: &[u32], a: &str, b: &str) -> Net {
        let (representation, point) = (self.network.representations.len() as u32 - 1, point.into());
        self.infer([a, b], |[a, b]| Inference::Moves { representation, point, a, b })
    }

    pub fn pump(self, point: &[u32], a: &str, b: &str, from: u32, to: u32) -> Net {
        let (representation, point) = (self.network.representations.len() as u32 - 1, point.into());
        self.infer([a, b], |[a, b]| Inference::Pump { representation, point, a, b, from, to })
    }
}
