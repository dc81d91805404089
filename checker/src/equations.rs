//! Equations over a free group: a solution, or an obstruction to every solution.

use crate::facts::{Free, Roots};
use crate::permutation::{Permutation, Permutations};
use crate::prelude::*;
use std::rc::Rc;

fn letters(count: usize) -> Result<List<Word>> {
    List::collect((0..count).map(Word::letter))
}

pub fn solution(presented: Presented, values: &[stored::Word], asked: Asked) -> Answers {
    let mut images = letters(presented.generators)?;
    values.iter().try_for_each(|value| images.push(presented.read(value)?))?;
    let free = Free { images: Some(&images), roots: &Roots::new() };
    each("claim", asked, |question| {
        let Question::Exists(unknowns, left, right) = question else { return unsuited() };
        one_each(values, unknowns.len(), "values")?;
        ensure(free.equates(left, right)?, "Q1", "the sides differ")?;
        Ok(Answer::Yes)
    })
}

/// Over the free group of this rank.
pub fn unsolvable(rank: usize, steps: &[Substitution], why: &Obstruction, asked: Asked) -> Answers {
    each("claim", asked, |question| {
        let Question::Exists(unknowns, left, right) = question else { return unsuited() };
        let mut word = Free { images: None, roots: &Roots::new() }.difference(left, right)?;
        let mut images = letters(rank + unknowns.len())?;
        each("substitution", steps, |Substitution { unknown, left, right }| {
            let x = in_range(*unknown, images.len(), "letter")?;
            let (left, right) = (Word::read(left, images.len())?, Word::read(right, images.len())?);
            ensure(x >= rank, "Q2", "a generator is replaced")?;
            let absent = left.only(|letter| letter != x)? && right.only(|letter| letter != x)?;
            ensure(absent, "Q2", "the unknown occurs in a factor")?;
            *images.at_mut(x)? = Word::product(&[&left, &Word::letter(x)?, &right])?;
            word = word.substitute(&images)?;
            *images.at_mut(x)? = Word::letter(x)?;
            Ok(())
        })?;
        let (_, core) = word.core()?;
        match why {
            Obstruction::Abelian(generator, modulus) => abelian(&core, rank, *generator, modulus),
            Obstruction::Root => root(&core, rank),
            Obstruction::Quotient(images) => quotient(&core, rank, images),
            Obstruction::Gluing(choices) => crate::gluing::gluing(&core, rank, choices),
        }?;
        Ok(Answer::No)
    })
}

fn abelian(word: &Word, generators: usize, generator: u32, Int(modulus): &Int) -> Result {
    let generator = in_range(generator, generators, "generator")?;
    let (modulus, mut sums) = (Integer::new(modulus)?, BTreeMap::new());
    for (letter, exponent) in word.iter() {
        let sum = sums.entry(*letter).or_insert(ZERO);
        *sum = sum.add(exponent)?.modulo(&modulus)?;
    }
    let multiples = sums.range(generators..).all(|(_, sum)| *sum == ZERO);
    ensure(multiples, "Q3", "an unknown's exponent sum is not a multiple of the modulus")?;
    let differs = sums.get(&generator).is_some_and(|sum| *sum != ZERO);
    ensure(differs, "Q3", "the generator's exponent sum is a multiple of the modulus")
}

fn root(word: &Word, generators: usize) -> Result {
    let mut unknowns = word.iter().enumerate().filter(|(_, (letter, _))| *letter >= generators);
    let (Some((place, (_, n))), None) = (unknowns.next(), unknowns.next()) else {
        return reject("Q4", "the unknowns do not make exactly one syllable");
    };
    let (u, v) = (present(word.get(..place))?, present(word.get(place + 1..))?);
    let (_, core) = Word::product(&[v, u])?.core()?;
    let repeats = match &*core {
        [] => true,
        [(_, exponent)] => exponent.modulo(n)? == ZERO,
        [first, rest @ ..] => {
            // Once rotated so that its ends have different letters, it repeats in whole syllables.
            let turned = Word::product(&[rest, std::slice::from_ref(first)])?;
            let mut shifted = turned.iter().zip(turned.iter().skip(turned.len() / n.count()));
            turned.len() % n.count() == 0 && shifted.all(|(a, b)| a == b)
        }
    };
    ensure(!repeats, "Q5", "the constant has a root")
}

/// Every element of the group that the permutations generate.
fn elements(group: &Permutations) -> Result<List<Rc<Permutation>>> {
    let mut elements = List::concat(&[&[Rc::new(group.one()?)]])?;
    let mut seen: HashSet<_> = elements.iter().cloned().collect();
    let mut done = 0;
    while let Some(element) = elements.get(done).cloned() {
        for generator in &group.generators {
            let mut product = List::new();
            // The spare room pays for the element's records in the set.
            product.reserve(group.points + 24)?;
            product.extend(&element)?;
            group.multiply(&mut product, generator)?;
            let product = Rc::new(product);
            if seen.insert(product.clone()) {
                elements.push(product)?;
            }
        }
        done += 1;
    }
    Ok(elements)
}

fn quotient(word: &Word, generators: usize, images: &[Vec<u32>]) -> Result {
    one_each(images, generators, "permutations")?;
    let points = images.first().map_or(0, Vec::len);
    let permutations = each("generator", images, |images| {
        let permutes = images.len() == points && is_permutation(images);
        ensure(permutes, "Q6", "its image is not a permutation of the points")?;
        List::concat(&[images])
    })?;
    let group = Permutations { points, generators: permutations };
    let elements = elements(&group)?;
    // The word is `constant`, and then a factor for each syllable of an unknown: a table, by the
    // unknown's value, of that syllable times the constants that follow it.
    let (mut constant, mut slots) = ([group.one()?], BTreeMap::new());
    let mut factors: List<(usize, List<Permutation>)> = List::new();
    for (letter, exponent) in word.iter() {
        if *letter < generators {
            let power = group.power(group.letter(*letter)?, exponent)?;
            let table = factors.last_mut().map_or(&mut constant[..], |(_, table)| table);
            table.iter_mut().try_for_each(|entry| group.multiply(entry, &power))?;
        } else {
            let fresh = slots.len();
            let powers = elements.iter().map(|g| group.power(List::concat(&[g])?, exponent));
            factors.push((*slots.entry(*letter).or_insert(fresh), List::collect(powers)?))?;
        }
    }
    assignments(slots.len(), elements.len(), |values| {
        for (point, image) in constant[0].iter().enumerate() {
            spend(factors.len())?;
            let mut image = *image as usize;
            for (slot, table) in factors.iter() {
                image = *table.at(*values.at(*slot)?)?.at(image)? as usize;
            }
            if image != point {
                return Ok(());
            }
        }
        reject("Q7", "the equation has a solution in the quotient")
    })
}
