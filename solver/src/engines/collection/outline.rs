//! Guesses a polycyclic series from the shapes of the relators, in about linear time.
//!
//! A letter can come first if each relator that has it is a power relation of it, or says how it
//! conjugates. Then it is taken away with those relators, and the rest is treated alike.

use super::definitions::Definitions;
use crate::algebra::{Generator, Word};
use crate::model::{Goal, Model};
use crate::proof::collector::Commutators;
use dehn_format::v2::Presentation;
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::cmp::Reverse;

pub(super) const MAX_LETTERS: usize = 256;
const MAX_SYLLABLES: usize = 1 << 18;
/// A relator that a root has folded is spelt out again, if it has at most this many letters.
const SHORT: usize = 256;

/// A change of generators is tried on at most this many relators, each of at most as many letters.
const BRIEF: usize = 8;

/// What to try to prove.
pub(super) struct Outline<'a> {
    pub(super) series: Vec<Generator>,
    pub(super) definitions: Definitions,
    /// Each relator, in the letters of the series where it can be.
    pub(super) relators: Vec<Cow<'a, Word>>,
}

impl<'a> Outline<'a> {
    /// Gives `None` where the generators visibly commute, since lattices do better there.
    pub(super) fn of(model: &'a Model) -> Option<Outline<'a>> {
        let (group, presentation) = (model.problem.group()?, &model.presentation);
        let generators = presentation.generators;
        if generators as usize > MAX_LETTERS
            || presentation.syllables() > MAX_SYLLABLES
            || Commutators::of(&model.base).is_some()
        {
            return None;
        }
        let unfolded = |relator: &'a Word| {
            let is_folded = !relator.is_within(generators);
            let spelt = is_folded.then(|| presentation.spell(relator, SHORT)).flatten();
            spelt.map_or(Cow::Borrowed(relator), |letters| Cow::Owned(Word::from_letters(&letters)))
        };
        let relators: Vec<_> = presentation.relators().map(unfolded).collect();
        let plain =
            arrange(&Generator::first(generators).collect_vec(), &relators, last_word(model));
        let nested = || Outline::with_commutators(model, group, &relators);
        if let Some(outline) =
            plain.as_ref().is_none_or(|(_, gaps)| *gaps > 0).then(nested).flatten()
        {
            return Some(outline);
        }
        match plain {
            Some((series, _)) => {
                Some(Outline { series, definitions: Definitions::new(0), relators })
            }
            None => Outline::with_product(model, &relators),
        }
    }

    /// With letters for the inner commutators and conjugates.
    fn with_commutators(
        model: &Model,
        group: &Presentation,
        relators: &[Cow<'a, Word>],
    ) -> Option<Self> {
        let mut definitions = after_roots(model);
        let folded =
            group.relations.iter().map(|relation| definitions.fold(relation)).collect_vec();
        definitions.letters().next()?;
        let relators = respelt(relators, folded);
        let generators = Generator::first(model.presentation.generators);
        let letters = generators.chain(definitions.letters()).collect_vec();
        let all = relators.iter().cloned().chain(definitions.relators().map(Cow::Owned));
        let (series, _) = arrange(&letters, &all.collect_vec(), None)?;
        Some(Outline { series, definitions, relators })
    }

    /// With a product of two generators in place of one, as where both are involutions. That one
    /// comes first in the series, where its relative order is 1.
    fn with_product(model: &Model, relators: &[Cow<'a, Word>]) -> Option<Self> {
        let [a, b] = Generator::first(model.presentation.generators).collect_array()?;
        let is_brief =
            |relator: &Word| relator.syllables().len() <= BRIEF && relator.length() <= BRIEF.into();
        let brief = relators.iter().filter(|relator| is_brief(relator)).count();
        if brief == 0 || brief > BRIEF {
            return None;
        }
        [(a, b, 1), (a, b, -1), (b, a, 1), (b, a, -1)].into_iter().find_map(|(kept, old, sign)| {
            let mut definitions = after_roots(model);
            let body = &Word::syllable(kept, sign) * &Word::generator(old);
            let new = definitions.define(body.clone(), body.expression());
            let value = &Word::syllable(kept, -sign) * &Word::generator(new);
            let image =
                |letter| if letter == old { value.clone() } else { Word::generator(letter) };
            let substituted =
                relators.iter().map(|it| is_brief(it).then(|| it.substitute(image).ok())?);
            let relators = respelt(relators, substituted.collect());
            let (series, _) =
                arrange(&[kept, new], &relators, None).filter(|(_, gaps)| *gaps == 0)?;
            Some(Outline { series: [&[old], &series[..]].concat(), definitions, relators })
        })
    }
}

/// The word of the last equality. It ends with the inverse of the right side.
fn last_word<'a>(model: &'a Model) -> Option<&'a Word> {
    model.goals.iter().rev().find_map(|(_, goal)| match goal {
        Goal::Equal(word, _) => Some(word),
        _ => None,
    })
}

fn after_roots(model: &Model) -> Definitions {
    Definitions::new(model.presentation.generators as usize + model.presentation.roots.len())
}

/// The relators, each in its new spelling if it has one.
fn respelt<'a>(relators: &[Cow<'a, Word>], new: Vec<Option<Word>>) -> Vec<Cow<'a, Word>> {
    relators.iter().zip(new).map(|(old, new)| new.map_or_else(|| old.clone(), Cow::Owned)).collect()
}

/// How a letter x occurs in a cyclic word.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// As x⁻¹ · u · x · v.
    Conjugator,
    /// In one syllable, with the greatest exponent of any such letter.
    Power,
    /// Just once, so that it is a word in the others.
    Defined,
    Other,
}

impl Role {
    /// Whether the relator belongs with this letter, if it comes before the relator's others.
    fn owns(self) -> bool {
        matches!(self, Role::Conjugator | Role::Power)
    }
}

/// Whether xᵉ · u · xᶠ · v is x⁻¹ · u′ · x · v′, given the order of x modulo other letters.
pub(super) fn is_conjugation(e: &BigInt, f: &BigInt, order: &BigInt) -> bool {
    let vanishes = |n: BigInt| n.is_zero() || (!order.is_zero() && n.is_multiple_of(order));
    vanishes(e + 1) && vanishes(f - 1)
}

/// The role of each letter of a cyclic word.
fn roles(relator: &Word, orders: &[BigInt]) -> Vec<(Generator, Role)> {
    let sorted = relator.syllables().iter().sorted_by_key(|(letter, _)| *letter).collect_vec();
    let occurrences = || sorted.chunk_by(|x, y| x.0 == y.0);
    let conjugates = |occurrences: &[&(Generator, BigInt)]| {
        let [(x, e), (_, f)] = occurrences else { return false };
        is_conjugation(e, f, &orders[*x]) || is_conjugation(f, e, &orders[*x])
    };
    let is_power = occurrences().all(|occurrences| !conjugates(occurrences));
    let lone = occurrences().filter(|occurrences| occurrences.len() == 1);
    let greatest = lone.map(|lone| lone[0].1.magnitude()).max().filter(|_| is_power);
    let role = |occurrences: &[&(Generator, BigInt)]| match occurrences {
        [(_, n)] if n.magnitude().is_one() && sorted.len() > 1 => Role::Defined,
        [(_, n)] if Some(n.magnitude()) == greatest => Role::Power,
        _ if conjugates(occurrences) => Role::Conjugator,
        _ => Role::Other,
    };
    occurrences().map(|occurrences| (occurrences[0].0, role(occurrences))).collect()
}

/// The roles in each relator that has only these letters, which are in order.
fn shapes(letters: &[Generator], relators: &[Cow<Word>]) -> Vec<Vec<(Generator, Role)>> {
    let is_listed = |word: &&Cow<Word>| {
        word.syllables().iter().all(|(letter, _)| letters.binary_search(letter).is_ok())
    };
    let cyclic = relators.iter().filter(is_listed).map(|word| word.cyclic_form().1).collect_vec();
    let mut orders = vec![BigInt::zero(); letters.last().map_or(0, |last| last.index() + 1)];
    let mut shapes = cyclic.iter().map(|word| roles(word, &orders)).collect_vec();
    for (word, shape) in cyclic.iter().zip(&shapes) {
        for (letter, _) in shape.iter().filter(|(_, role)| *role == Role::Power) {
            if orders[*letter].is_zero() || shape.len() == 1 {
                orders[*letter] = word.exponent_sum(*letter).abs();
            }
        }
    }
    for (word, shape) in cyclic.iter().zip(&mut shapes) {
        if shape.iter().any(|(letter, role)| *role == Role::Other && !orders[*letter].is_zero()) {
            *shape = roles(word, &orders);
        }
    }
    shapes
}

/// The letters as a series, and the number of pairs whose conjugate is left to be derived.
fn arrange(
    letters: &[Generator],
    relators: &[Cow<Word>],
    word: Option<&Word>,
) -> Option<(Vec<Generator>, usize)> {
    if letters.len() > MAX_LETTERS || relators.len() + 1 < letters.len() {
        return None;
    }
    let shapes = shapes(letters, relators);
    // Missing rules are likeliest to follow when the commutators come last.
    let (series, gaps) = peel(letters, shapes.clone(), |_, depth| depth)?;
    let has_torsion = shapes.iter().flatten().any(|(_, role)| *role == Role::Power);
    let Some(word) = word.filter(|_| gaps == 0 && !has_torsion) else {
        return Some((series, gaps));
    };
    // With each commutator as early as it can be, fewer swaps make others. Among equals the order is
    // that of the right side, which is often collected already.
    let ending = word.syllables().iter().rev().take(letters.len());
    let ranks: FxHashMap<Generator, usize> = ending.map(|(x, _)| *x).unique().zip(0..).collect();
    let key = |letter, depth| (Reverse(depth), ranks.get(&letter).copied().unwrap_or(usize::MAX));
    peel(letters, shapes, key).filter(|(_, gaps)| *gaps == 0).or(Some((series, gaps)))
}

/// The same from the shapes. Where there is a choice, the key of a letter and its depth decides.
fn peel<K: Ord>(
    letters: &[Generator],
    mut shapes: Vec<Vec<(Generator, Role)>>,
    key: impl Fn(Generator, usize) -> K,
) -> Option<(Vec<Generator>, usize)> {
    let size = letters.last()?.index() + 1;
    let mut is_defined = vec![false; size];
    // For each letter, the relators that have it, and how many of them belong with other letters.
    let mut places = vec![Vec::new(); size];
    let mut foreign = vec![0; size];
    for (place, shape) in shapes.iter().enumerate() {
        let has_owner = shape.iter().any(|(_, role)| role.owns());
        for &(letter, role) in shape {
            is_defined[letter] |= role == Role::Defined;
            if has_owner {
                places[letter].push((place, role));
                foreign[letter] += usize::from(!role.owns());
            }
        }
    }
    // A commutator is one deeper than the deeper of its two letters.
    let mut depths = vec![0; size];
    // It also waits for the second of them, so that the bilinear rules have it last.
    let mut awaited = vec![0; size];
    let mut waiting: Vec<Vec<Generator>> = vec![Vec::new(); size];
    let mut rest = letters.to_vec();
    let mut series = Vec::new();
    let mut gaps = 0;
    while let Some(best) =
        rest.iter().position_min_by_key(|x| (foreign[**x], awaited[**x] > 0, key(**x, depths[**x])))
    {
        let top = rest.remove(best);
        let is_doubtful = foreign[top] > 0;
        let mut is_conjugated = vec![false; size];
        for &(place, role) in &places[top] {
            let shape = std::mem::take(&mut shapes[place]);
            let second = shape.iter().find(|(letter, role)| *letter != top && role.owns());
            for &(letter, other) in &shape {
                is_conjugated[letter] |= role == Role::Conjugator;
                if !other.owns() {
                    foreign[letter] -= 1;
                    depths[letter] = depths[letter].max(depths[top] + 1);
                    if let Some((second, _)) = second {
                        awaited[letter] += 1;
                        waiting[*second].push(letter);
                    }
                }
            }
        }
        waiting[top].iter().for_each(|letter| awaited[*letter] -= 1);
        for letter in rest.iter().filter(|letter| !is_conjugated[**letter]) {
            let is_hopeless = is_doubtful || (series.is_empty() && !is_conjugated[top]);
            if is_hopeless || !(is_defined[top] || is_defined[*letter]) {
                return None;
            }
            gaps += 1;
        }
        series.push(top);
    }
    Some((series, gaps))
}
