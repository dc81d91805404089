//! Equations over a free group: a solution, or an obstruction to every solution.

use crate::prelude::*;

pub fn solution(presented: Presented, values: &[stored::Word], asked: Asked) -> Answers {
    let words = each("value", values, |value| presented.read(value))?;
    let free = Free { images: (presented.generators..).zip(words).collect(), ..Free::default() };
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
        let (mut free, letters) = (Free::default(), rank + unknowns.len());
        let mut word = free.difference(left, right)?;
        each("substitution", steps, |Substitution { unknown, left, right }| {
            let x = in_range(*unknown, letters, "letter")?;
            let (left, right) = (Word::read(left, letters)?, Word::read(right, letters)?);
            ensure(x >= rank, "Q2", "a generator is replaced")?;
            let absent = left.only(|letter| letter != x)? && right.only(|letter| letter != x)?;
            ensure(absent, "Q2", "the unknown occurs in a factor")?;
            free.images = BTreeMap::from([(x, Word::product(&[&left, &[(x, ONE)], &right])?)]);
            word = free.word(&word)?;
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
    let (_, core) = Word::product(&[word.at(place + 1..)?, word.at(..place)?])?.core()?;
    // Once rotated so that its ends have different letters, it repeats in whole syllables.
    let (first, rest) = core.split_at(core.len().min(1));
    let repeats = match &*Word::product(&[rest, first])? {
        [(_, exponent)] => exponent.modulo(n)? == ZERO,
        k => k.len() % n.count() == 0 && k.starts_with(k.at(k.len() / n.count()..)?),
    };
    ensure(!repeats, "Q5", "the constant has a root")
}

/// Every element of the group that the permutations generate.
fn elements(group: &Maps) -> Result<HashSet<Map>> {
    let (mut elements, mut pending) = (HashSet::new(), List::collect([group.one()])?);
    while let Some(element) = pending.pop() {
        if !elements.contains(&element) {
            // This pays for the element's record in the set.
            hold(128)?;
            for generator in &group.generators {
                pending.push(group.product(&[&element, generator])?)?;
            }
            elements.insert(element);
        }
    }
    Ok(elements)
}

fn quotient(word: &Word, rank: usize, images: &[Vec<u32>]) -> Result {
    one_each(images, rank, "permutations")?;
    let points = images.first().map_or(0, Vec::len);
    let generators = each("generator", images, |images| {
        let inside = images.iter().all(|image| (*image as usize) < points);
        let permutes = images.len() == points && distinct(images) && inside;
        ensure(permutes, "Q6", "its image is not a permutation of the points")?;
        Ok((List::concat(&[images])?, List::new()))
    })?;
    let group = Maps { points, modulus: ONE, generators };
    let elements = elements(&group)?;
    // The word is `constant`, and then a factor for each syllable of an unknown: a table, by the
    // unknown's value, of that syllable times the constants that follow it.
    let (mut constant, mut slots) = ([group.one()?], BTreeMap::new());
    let mut factors: List<(usize, List<Map>)> = List::new();
    for (letter, exponent) in word.iter() {
        if *letter < rank {
            let power = group.power(group.letter(*letter)?, exponent)?;
            let table = factors.last_mut().map_or(&mut constant[..], |(_, table)| table);
            table.iter_mut().try_for_each(|entry| group.multiply(entry, &power))?;
        } else {
            let fresh = slots.len();
            let powers = elements.iter().map(|g| group.power(group.product(&[g])?, exponent));
            factors.push((*slots.entry(*letter).or_insert(fresh), List::collect(powers)?))?;
        }
    }
    assignments(slots.len(), elements.len(), |values| {
        for (point, mut image) in (0..u32::MAX).zip(constant[0].0.iter().copied()) {
            spend(factors.len())?;
            for (slot, table) in factors.iter() {
                image = *table.at(*values.at(*slot)?)?.0.at(image as usize)?;
            }
            if image != point {
                return Ok(());
            }
        }
        reject("Q7", "the equation has a solution in the quotient")
    })
}
