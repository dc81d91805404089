//! Guesses laws in waves, has their premises tried, and keeps the simplest that hold.

use super::asker::Asker;
use super::pool::Pool;
use super::vocabulary::{Reach, Root, Vocabulary, base_of};
use crate::syntax::symbolic::{Exponent, Law, Tree};
use itertools::{Itertools, iproduct};
use std::collections::BTreeSet;

/// The most factors of a base that is taken apart.
const MAX_FACTORS: usize = 24;
/// The most guesses of one kind in a wave.
const MAX_GUESSES: usize = 6000;

/// Takes each base apart as far as it goes: into commuting factors, or a conjugator and a core.
pub(super) fn take_apart(pool: &mut Pool, asker: &mut Asker) {
    let Some(Vocabulary { atoms, .. }) = Vocabulary::new(pool, Reach::Close, asker) else { return };
    let mut powers = atoms.into_iter().map(|atom| (atom.base, atom.exponent)).collect_vec();
    while !powers.is_empty() && !asker.is_spent() {
        let ways = powers.iter().map(|(base, exponent)| ways_apart(base, exponent)).collect_vec();
        pool.test(ways.iter().flatten().map(|(law, _)| law), asker);
        let mut smaller = Vec::new();
        for (ways, (_, exponent)) in ways.into_iter().zip(powers) {
            let Some((law, parts)) = ways.into_iter().find(|way| pool.holds(&way.0)) else {
                continue;
            };
            pool.accept(&law);
            smaller.extend(parts.iter().map(|part| (base_of(part).clone(), exponent.clone())));
        }
        powers = smaller;
    }
}

/// Each law that would take the power apart, and the smaller words that it raises instead.
fn ways_apart(base: &Tree, exponent: &Exponent) -> Vec<(Law, Vec<Tree>)> {
    let product = |factors: &[Tree]| Tree::product(factors.to_vec());
    match base {
        Tree::Conjugate(core, by) => {
            vec![(conjugation(by, base, core, exponent), vec![*core.clone()])]
        }
        Tree::Product(factors) if factors.len() <= MAX_FACTORS => {
            let count = factors.len();
            let peeled = (1..count.div_ceil(2)).rev().map(|cut| {
                let core = product(&factors[cut..count - cut]);
                (conjugation(&product(&factors[..cut]), &core, base, exponent), vec![core])
            });
            let split = (1..count).map(|cut| {
                let (left, right) = (product(&factors[..cut]), product(&factors[cut..]));
                (split(&left, &right, exponent), vec![left, right])
            });
            peeled.chain(split).collect()
        }
        _ => Vec::new(),
    }
}

fn conjugation(by: &Tree, from: &Tree, to: &Tree, exponent: &Exponent) -> Law {
    let (by, from, to) = (by.clone(), from.clone(), to.clone());
    Law::Conjugation { by, from, to, exponent: exponent.clone() }
}

fn split(left: &Tree, right: &Tree, exponent: &Exponent) -> Law {
    Law::Product { left: left.clone(), right: right.clone(), exponent: exponent.clone() }
}

/// The conjugate of a root by a word, or by its inverse, of which one law is enough.
#[derive(Clone, Copy)]
struct Slot<'a> {
    by: &'a Tree,
    root: &'a Root,
    is_backward: bool,
}

impl Slot<'_> {
    /// The law which says that the conjugate is this word.
    fn law(self, image: &Tree) -> Law {
        let Root { word, exponent } = self.root;
        let (from, to) = if self.is_backward { (image, word) } else { (word, image) };
        conjugation(self.by, from, to, exponent)
    }

    fn key(self) -> (Tree, Tree, Exponent, bool) {
        (self.by.clone(), self.root.word.clone(), self.root.exponent.clone(), self.is_backward)
    }
}

/// The slots for which earlier waves have found a law.
#[derive(Default)]
pub(super) struct Filled(BTreeSet<(Tree, Tree, Exponent, bool)>);

impl Filled {
    /// A root may equal several words, so the conjugator 1 is never done with.
    fn insert(&mut self, slot: Slot) {
        self.0.extend((*slot.by != Tree::ONE).then(|| slot.key()));
    }

    /// Whether a law for this slot would say nothing new, or is unlikely to.
    fn covers(&self, slot: Slot, reach: Reach) -> bool {
        let (by, word, exponent, is_backward) = slot.key();
        let base = match &word {
            Tree::Power(base, Exponent::Number(_)) => base,
            _ => &word,
        };
        let directions = [is_backward, is_backward && reach == Reach::Wide];
        iproduct!([&word, base], directions).any(|(word, is_backward)| {
            self.0.contains(&(by.clone(), word.clone(), exponent.clone(), is_backward))
        })
    }
}

/// Compares each root's conjugates with single words.
pub(super) fn conjugate(pool: &mut Pool, filled: &mut Filled, reach: Reach, asker: &mut Asker) {
    let Some(vocabulary) = Vocabulary::new(pool, reach, asker) else { return };
    let wave = Wave { vocabulary: &vocabulary, reach, is_group: !pool.goal.is_monoid };
    let guesses = wave.slots(filled).into_iter().map(|slot| (slot, wave.singles(slot)));
    let guesses = within_limit(guesses, |(_, laws)| laws.len());
    pool.test(guesses.iter().flat_map(|(_, laws)| laws), asker);
    let mut trivial = Vec::new();
    for (slot, laws) in guesses {
        let Some(place) = laws.iter().position(|law| pool.holds(law)) else { continue };
        if !(trivial.contains(&slot.root)
            || filled.covers(slot, reach)
            || wave.is_implied(slot, pool))
        {
            pool.accept(&laws[place]);
        }
        filled.insert(slot);
        trivial.extend((place == 0 && *slot.by == Tree::ONE).then_some(slot.root));
    }
}

/// Compares each root's conjugates with products of two commuting words.
pub(super) fn pair(pool: &mut Pool, filled: &mut Filled, reach: Reach, asker: &mut Asker) {
    let Some(vocabulary) = Vocabulary::new(pool, reach, asker) else { return };
    let wave = Wave { vocabulary: &vocabulary, reach, is_group: !pool.goal.is_monoid };
    let splits = vocabulary.roots.iter().flat_map(|root| wave.splits(root)).take(MAX_GUESSES);
    pool.test(&splits.collect_vec(), asker);
    let guesses = wave.slots(filled).into_iter().map(|slot| (slot, wave.pairs(slot, pool)));
    let guesses = within_limit(guesses, |(_, pairs)| pairs.len());
    pool.test(guesses.iter().flat_map(|(_, pairs)| pairs).flatten(), asker);
    for (slot, pairs) in guesses {
        let found = pairs.iter().find(|laws| laws.iter().all(|law| pool.holds(law)));
        if let Some(laws) = found.filter(|_| !filled.covers(slot, reach)) {
            laws.iter().for_each(|law| pool.accept(law));
            filled.insert(slot);
        }
    }
}

fn within_limit<T>(items: impl Iterator<Item = T>, guesses: impl Fn(&T) -> usize) -> Vec<T> {
    let mut count = 0;
    let has_room = |item: &T| {
        count += guesses(item);
        count <= MAX_GUESSES
    };
    items.take_while(has_room).collect()
}

struct Wave<'a> {
    vocabulary: &'a Vocabulary,
    reach: Reach,
    is_group: bool,
}

impl<'a> Wave<'a> {
    fn slots(&self, filled: &Filled) -> Vec<Slot<'a>> {
        let Vocabulary { conjugators, roots, .. } = self.vocabulary;
        let slots = iproduct!(conjugators, roots, [false, true]);
        let slots = slots.map(|(by, root, is_backward)| Slot { by, root, is_backward });
        let is_open = |slot: &Slot| {
            // The atoms already commute with their own base.
            base_of(slot.by) != base_of(&slot.root.word)
                && !(slot.is_backward && *slot.by == Tree::ONE)
                && !filled.covers(*slot, self.reach)
        };
        slots.filter(is_open).collect()
    }

    /// The words that the root's conjugates are compared with, starting with itself.
    fn images(&self, root: &'a Root) -> Vec<&'a Tree> {
        let is_wide = self.reach == Reach::Wide;
        let roots = self.vocabulary.roots.iter().filter(|r| is_wide || r.exponent == root.exponent);
        let plain = self.vocabulary.plain.iter().filter(|_| is_wide);
        let mut images = vec![&root.word];
        for word in roots.map(|root| &root.word).chain(plain) {
            if !images.contains(&word) {
                images.push(word);
            }
        }
        images
    }

    fn with_inverse(&self, word: &Tree) -> Vec<Tree> {
        let inverse = self.is_group.then(|| word.power(&Exponent::Number((-1).into())));
        [word.clone()].into_iter().chain(inverse).collect()
    }

    fn singles(&self, slot: Slot<'a>) -> Vec<Law> {
        // Where every image is a root too, its own slot has the same guess.
        if slot.is_backward && self.reach != Reach::Wide && self.is_group {
            return Vec::new();
        }
        let images = self.images(slot.root).into_iter().flat_map(|word| self.with_inverse(word));
        let mut images = images.collect_vec();
        if *slot.by == Tree::ONE {
            images[0] = Tree::ONE;
        } else if !self.is_group {
            // Only without inverses can a word absorb another that is not 1.
            images.push(Tree::ONE);
        }
        images.iter().map(|image| slot.law(image)).collect()
    }

    /// Whether the root commutes with every letter of a longer conjugator, which other laws say.
    fn is_implied(&self, Slot { by, root, .. }: Slot<'a>, pool: &Pool) -> bool {
        let Root { word, exponent } = root;
        let commutes = |letter| pool.holds(&conjugation(letter, word, word, exponent));
        let mut follows = by.is_constant() && *by != Tree::ONE && !matches!(by, Tree::Letter(_));
        by.walk(&mut |part| {
            follows &= !matches!(part, Tree::Letter(_)) || part == base_of(word) || commutes(part);
        });
        follows
    }

    /// The pairs of different bases from which the root's images are made.
    fn factors(&self, root: &'a Root) -> impl Iterator<Item = (&'a Tree, &'a Tree)> {
        let pairs = self.images(root).into_iter().tuple_combinations();
        let ordered = pairs.map(|(y, z): (&Tree, &Tree)| (y.min(z), y.max(z)));
        ordered.filter(|(y, z)| base_of(y) != base_of(z))
    }

    fn splits(&self, root: &'a Root) -> impl Iterator<Item = Law> {
        self.factors(root).map(|(y, z)| split(y, z, &root.exponent))
    }

    /// Each product of commuting words that the conjugate may be, with the law that splits it.
    fn pairs(&self, slot: Slot<'a>, pool: &Pool) -> Vec<[Law; 2]> {
        let Root { word, exponent } = slot.root;
        let is_likely = |(y, z): &(&Tree, &Tree)| {
            let has_root = *y == word || *z == word;
            if *slot.by == Tree::ONE { !has_root } else { has_root || self.reach == Reach::Wide }
        };
        let factors = self.factors(slot.root).filter(is_likely);
        let commuting = factors.filter(|(y, z)| pool.holds(&split(y, z, exponent)));
        let signed =
            commuting.flat_map(|(y, z)| iproduct!(self.with_inverse(y), self.with_inverse(z)));
        signed.map(|(y, z)| [split(&y, &z, exponent), slot.law(&y.times(&z))]).collect()
    }
}
