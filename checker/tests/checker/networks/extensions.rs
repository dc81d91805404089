//! Random polycyclic presentations against multiplication tables, and collection against matrices.

use super::polycyclic::{factor, unitriangular};
use super::support::*;
use crate::support::random_word;
use dehn_format::v2::{Factor, Polycyclic};
use fastrand::Rng;
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};

const LETTERS: usize = 6;

fn name(letter: usize) -> char {
    char::from(b'a' + letter as u8)
}

/// The group of the last few letters. An element's digits are the exponents of its normal form.
#[derive(Clone, Default)]
struct Table {
    products: Vec<Vec<usize>>,
    /// From the first of those letters to the last.
    orders: Vec<usize>,
    elements: Vec<usize>,
    factors: Vec<Factor>,
    relations: String,
}

impl Table {
    fn first(&self) -> usize {
        LETTERS - self.orders.len()
    }

    fn size(&self) -> usize {
        self.products.len()
    }

    fn power(&self, x: usize, exponent: &BigInt) -> usize {
        let size = BigInt::from(self.size());
        let times = usize::try_from((exponent % &size + &size) % &size).unwrap();
        (0..times).fold(0, |power, _| self.products[power][x])
    }

    fn substitute(&self, text: &str, elements: &[usize]) -> usize {
        word(text).iter().fold(0, |x, (letter, Int(exponent))| {
            self.products[x][self.power(elements[*letter as usize - self.first()], exponent)]
        })
    }

    fn value(&self, text: &str) -> usize {
        self.substitute(text, &self.elements)
    }

    fn normal_form(&self, x: usize) -> String {
        let syllable = |k: usize| {
            let digit = x / self.orders[k + 1..].iter().product::<usize>() % self.orders[k];
            (digit > 0).then(|| format!("{}^{digit}", name(self.first() + k)))
        };
        (0..self.orders.len()).filter_map(syllable).collect()
    }

    fn alphabet(&self, from: usize) -> String {
        (from..LETTERS).flat_map(|l| [name(l), name(l).to_ascii_uppercase()]).collect()
    }

    fn any_word(&self, rng: &mut Rng, from: usize) -> String {
        if from == LETTERS { String::new() } else { random_word(rng, &self.alphabet(from), 3) }
    }

    /// The map that puts the conjugates in place of the letters of each normal form.
    fn map(&self, conjugates: &[String]) -> Vec<usize> {
        let images: Vec<_> = conjugates.iter().map(|text| self.value(text)).collect();
        (0..self.size()).map(|x| self.substitute(&self.normal_form(x), &images)).collect()
    }

    /// The table that collection gives, if it is that of a group in which the relations hold.
    fn extended(&self, m: usize, power: &str, conjugates: &[String]) -> Option<Table> {
        let (n, phi, w) = (self.size(), self.map(conjugates), self.value(power));
        let product = |x: usize, y: usize| {
            let (sum, t) = (x / n + y / n, (0..y / n).fold(x % n, |t, _| phi[t]));
            sum % m * n + self.products[self.products[if sum < m { 0 } else { w }][t]][y % n]
        };
        let mut next = self.clone();
        next.products = (0..m * n).map(|x| (0..m * n).map(|y| product(x, y)).collect()).collect();
        next.orders.insert(0, m);
        next.elements.insert(0, if m == 1 { w } else { n });
        let (all, p) = (0..m * n, &next.products);
        let associates =
            |x: usize, y: usize| next.elements.iter().all(|z| p[p[x][y]][*z] == p[x][p[y][*z]]);
        if !all.clone().all(|x| p[x].contains(&0) && all.clone().all(|y| associates(x, y))) {
            return None;
        }
        let a = name(next.first());
        let mut relations = vec![(format!("{a}^{m}"), power.to_string())];
        for (j, conjugate) in (self.first()..).zip(conjugates) {
            relations.push((format!("{}{a}", name(j)), format!("{a}{conjugate}")));
        }
        let hold = relations.iter().all(|(u, v)| next.value(u) == next.value(v));
        next.relations.extend(relations.iter().map(|(u, v)| format!("{u}={v} ")));
        hold.then_some(next)
    }

    /// The letters before these factors have order 1.
    fn tower(&self, top: Option<&Factor>, generators: u32) -> Polycyclic {
        let factors: Vec<_> = top.into_iter().chain(&self.factors).cloned().collect();
        let images = (0..generators).map(|letter| vec![(letter, int(1))]).collect();
        Polycyclic::new([vec![factor("1"); LETTERS - factors.len()], factors].concat(), images)
    }

    fn accepts(&self, top: &Factor) -> String {
        net(0, "").onto(self.tower(Some(top), 0)).verdict()
    }

    fn listed(&self, words: &[String]) -> Vec<(u32, Word)> {
        let all = (self.first()..).zip(words).filter(|(j, text)| **text != name(*j).to_string());
        all.map(|(j, text)| (j as u32, word(text))).collect()
    }

    /// With infinite order, the factor must be accepted just if it gives an automorphism.
    fn try_infinite_order(&self, conjugates: &[String]) -> String {
        let (phi, all) = (self.map(conjugates), 0..self.size());
        let preimage = |x: &usize| phi.iter().position(|image| image == x);
        let respects =
            |x: usize, y: usize| phi[self.products[x][y]] == self.products[phi[x]][phi[y]];
        let is_automorphism = all
            .clone()
            .all(|x| preimage(&x).is_some() && all.clone().all(|y| respects(x, y)))
            && self.elements.iter().zip(conjugates).all(|(x, text)| phi[*x] == self.value(text));
        let back = self.elements.iter().map(|x| self.normal_form(preimage(x).unwrap_or(0)));
        let mut top = factor("0");
        (top.conjugates, top.inverse_conjugates) =
            (self.listed(conjugates), self.listed(&back.collect::<Vec<_>>()));
        let verdict = self.accepts(&top);
        assert_eq!(verdict == "yes", is_automorphism, "{top:?} over {:?}", self.factors);
        verdict
    }

    /// Tries random factors until there are enough, and compares each verdict with the table's.
    fn random(rng: &mut Rng, verdicts: &mut BTreeMap<String, usize>) -> Table {
        let mut group = Table { products: vec![vec![0]], ..Table::default() };
        while group.first() > 0 {
            let m = *rng.choice(&[1, 2, 2, 2, 3, 3, 4, 5]).unwrap();
            let m = if m * group.size() > 100 { 1 } else { m };
            let power = group.any_word(rng, group.first());
            let conjugate = |j| match rng.u8(..5) {
                0 => group.any_word(rng, group.first()),
                1 => format!("{}{}", name(j), group.any_word(rng, j + 1)),
                2 if m == 1 => format!("{}{}{power}", crate::support::inverted(&power), name(j)),
                _ => name(j).to_string(),
            };
            let conjugates: Vec<_> = (group.first()..LETTERS).map(conjugate).collect();
            let mut top = factor(&format!("{m}={power}"));
            top.conjugates = group.listed(&conjugates);
            let (verdict, next) = (group.accepts(&top), group.extended(m, &power, &conjugates));
            assert_eq!(verdict == "yes", next.is_some(), "{top:?} over {:?}", group.factors);
            for verdict in [verdict, group.try_infinite_order(&conjugates)] {
                *verdicts.entry(verdict).or_default() += 1;
            }
            // Most factors that move nothing are passed over, or most groups would be abelian.
            let moves = group.map(&conjugates).iter().enumerate().any(|(x, image)| x != *image);
            if let Some(next) = next.filter(|_| moves || rng.u8(..4) == 0) {
                group = next;
                group.factors.insert(0, top);
            }
        }
        group
    }

    /// Each element of the subgroup, with a word in the letters that stand for the generators.
    fn span(&self, generators: &[String]) -> BTreeMap<usize, String> {
        let (mut span, mut pending) = (BTreeMap::from([(0, String::new())]), vec![0]);
        while let Some(x) = pending.pop() {
            for (k, generator) in generators.iter().enumerate() {
                let (y, text) =
                    (self.products[x][self.value(generator)], format!("{}{}", span[&x], name(k)));
                span.entry(y).or_insert_with(|| {
                    pending.push(y);
                    text
                });
            }
        }
        span
    }
}

#[test]
fn a_factor_is_accepted_just_if_it_extends_the_group() {
    let (mut rng, mut verdicts) = (Rng::with_seed(1), BTreeMap::new());
    for _ in 0..60 {
        Table::random(&mut rng, &mut verdicts);
    }
    assert!(verdicts.keys().eq(["Z3", "Z4", "Z5", "Z6", "yes"]), "{verdicts:?}");
    assert!(verdicts.values().all(|count| *count > 50), "{verdicts:?}");
}

fn any_exponent(rng: &mut Rng) -> BigInt {
    BigInt::from(rng.i128(..) >> rng.choice([28, 64, 120, 124, 125]).unwrap())
}

#[test]
fn products_of_powers_have_the_values_in_the_table() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..40 {
        let group = Table::random(&mut rng, &mut BTreeMap::new());
        for _ in 0..10 {
            let (mut text, mut value) = (String::new(), 0);
            for _ in 0..4 {
                let (base, exponent) = (group.any_word(&mut rng, 0), any_exponent(&mut rng));
                text += &format!("({base})^{exponent}");
                value = group.products[value][group.power(group.value(&base), &exponent)];
            }
            for claimed in [value, rng.usize(..group.size())] {
                let stated = net(LETTERS as u8, &format!("{text}={}", group.normal_form(claimed)));
                let verdict = stated.onto(group.tower(None, LETTERS as u32)).verdict();
                assert_eq!(verdict, if claimed == value { "yes" } else { "Z7" }, "{text}");
            }
        }
    }
}

#[test]
fn all_the_elements_of_a_subgroup_give_its_index_over_a_term_of_the_series() {
    let (mut rng, mut indices) = (Rng::with_seed(3), BTreeSet::new());
    for _ in 0..40 {
        let group = Table::random(&mut rng, &mut BTreeMap::new());
        let a = [(); 2]
            .map(|()| format!("{}{}", name(rng.usize(..LETTERS)), group.any_word(&mut rng, 0)));
        let b: Vec<_> = (rng.usize(1..=LETTERS)..LETTERS).map(|l| name(l).to_string()).collect();
        let (span, term) = (group.span(&a), group.span(&b));
        let index = span.len() / span.keys().filter(|x| term.contains_key(x)).count();
        let products: Vec<_> = span.values().map(String::as_str).collect();
        let (a, b) = (a.join(" "), b.join(" "));
        // The subgroup normalises the term, so this is the index of the term in their product.
        let both = format!("{a} {b}");
        let stated = net(LETTERS as u8, &group.relations).onto(group.tower(None, LETTERS as u32));
        let shown = stated.enumerate(&both, &b, false).depths(&both, &b, &products);
        let order =
            shown.enumerate(&b, "", true).enumerate(&b, &both, false).triangle(&both, &b, "");
        assert_eq!(order.ask(size(&both)), (index * term.len()).to_string(), "{a} over {b}");
        indices.insert(index);
    }
    assert!(indices.len() > 6);
}

type Matrix = Vec<Vec<BigInt>>;

/// Multiplies on the right by the elementary matrix with this entry at (i, j).
fn shear(matrix: &mut Matrix, (i, j): (usize, usize), entry: &BigInt) {
    for row in matrix {
        row[j] = &row[j] + &row[i] * entry;
    }
}

#[test]
fn unitriangular_matrices_with_huge_entries_are_collected() {
    let mut rng = Rng::with_seed(4);
    for n in [3, 4, 4, 5, 5, 6, 6] {
        let (places, group) = unitriangular(n);
        let one = |i| (0..n).map(|j| BigInt::from(u8::from(i == j))).collect();
        let mut matrix: Matrix = (0..n).map(one).collect();
        let mut text = String::new();
        for _ in 0..8 {
            let [x, y] =
                [(); 2].map(|()| (rng.usize(..places.len().min(n + 1)), any_exponent(&mut rng)));
            let times = rng.usize(1..10);
            text += &format!("({}^{}{}^{})^{times}", name(x.0), x.1, name(y.0), y.1);
            for (letter, exponent) in vec![[&x, &y]; times].concat() {
                shear(&mut matrix, places[*letter], exponent);
            }
        }
        // Clearing the entries in this order spoils none that has been cleared.
        for (letter, (i, j)) in places.iter().enumerate() {
            let exponent = -&matrix[*i][*j];
            shear(&mut matrix, (*i, *j), &exponent);
            text += &format!("{}^{exponent}", name(letter));
        }
        assert_eq!(matrix, (0..n).map(one).collect::<Matrix>());
        for (more, expected) in [(String::new(), "yes"), (name(places.len() - 1).into(), "Z7")] {
            let stated = net(places.len() as u8, &format!("{text}{more}"));
            assert_eq!(stated.onto(group.clone()).verdict(), expected);
        }
    }
}
