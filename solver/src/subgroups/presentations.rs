//! Presentations in which to search. All have the same actions on a few points as the given one.
//!
//! Nothing here is proved, since each action is checked in the presentation as it was written.

use crate::algebra::cycles::{Column, Cycles};
use crate::algebra::{Generator, Letter, Meter, Monoid, Permutation, Symmetric, Word, letters};
use crate::budget::{Budget, Stop};
use crate::engines::quotients::{Backtrack, Branching, Constraints};
use crate::model::{Model, WordPresentation};
use crate::problem::Problem;
use crate::proof::{Builder, Consequence, Fact, Tietze, TietzePolicy, TietzeTarget};
use itertools::Itertools;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// A longer relator takes no part in the search, and is tested on the finished tables.
const MAX_SPELT: usize = 1 << 14;
/// Beyond this many points, every permutation's order is too large to shorten a spelt word.
const MAX_RESIDUE_DEGREE: usize = 40;
/// Beyond this many, the divisors of an exponent are not sought either.
const MAX_DIVISOR_DEGREE: usize = 1 << 16;
/// The factors by which eliminating generators may lengthen the relators.
const GROWTHS: [u128; 2] = [1, 16];
const ELIMINATION_TICKS: u64 = 500_000_000;
const TICKS_PER_LETTER: u64 = 100;
const BYTES_PER_LETTER: usize = 128;

/// The group on some of its generators.
pub(super) struct SearchPresentation {
    kept: Vec<Generator>,
    laws: Constraints,
    /// Each other generator, in the kept ones and those that come before it here.
    values: Vec<(Generator, Word)>,
    /// If only some generators are tried, their columns. The relators then give the others, which
    /// suits a presentation whose relators would grow too long if those were eliminated.
    tried: Option<Vec<Column>>,
}

pub(super) struct SearchPresentations {
    /// With a root for each power of a product, and only the relators that are too long to spell.
    unspelt: WordPresentation,
    pub(super) choices: Vec<SearchPresentation>,
    pub(super) bytes: usize,
}

impl SearchPresentations {
    /// For actions on at most `degree` points, given the letters of some generators that suffice.
    pub(super) fn new(
        problem: &Problem,
        degree: usize,
        sufficient: &[Letter],
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let folded = Model::read_folded(problem, &[], budget)?.presentation;
        let generators = folded.generators;
        let exponent = (degree <= MAX_RESIDUE_DEGREE)
            .then(|| (1..=degree).fold(BigInt::one(), |all, length| all.lcm(&length.into())));
        let roots = folded.roots.iter().map(|body| residues(body, exponent.as_ref())).collect();
        let mut unspelt = WordPresentation { generators, is_group: true, roots, relations: vec![] };
        let mut spelt = Vec::new();
        let mut bytes = folded.bytes();
        for relator in folded.relators() {
            let relator = match relator.core().1.syllables() {
                [(base, n)] => Word::syllable(*base, reachable_part(n, degree, budget)?),
                _ => residues(relator, exponent.as_ref()),
            };
            let letters = unspelt.spell(&relator, MAX_SPELT);
            let length = letters.as_ref().map_or(MAX_SPELT, Vec::len);
            budget.spend(TICKS_PER_LETTER * (1 + length) as u64)?;
            match letters {
                Some(letters) => {
                    bytes += BYTES_PER_LETTER * length;
                    budget.hold(bytes)?;
                    spelt.push(letters::core(&letters).to_vec());
                }
                None => unspelt.relations.push((relator, Word::one())),
            }
        }
        let all = Generator::first(generators).collect();
        let mut choices = vec![SearchPresentation::new(all, &spelt, Vec::new())];
        for growth in GROWTHS {
            let eliminate = |budget: &mut Budget| eliminated(generators, &spelt, growth, budget);
            match budget.beside(bytes, |budget| budget.within(ELIMINATION_TICKS, eliminate)) {
                Ok(Some((smaller, letters))) => {
                    if choices.iter().all(|other| smaller.kept.len() < other.kept.len()) {
                        bytes += BYTES_PER_LETTER * letters;
                        choices.push(smaller);
                    }
                }
                Err(stop) if !stop.is_local() => return Err(stop),
                _ => break,
            }
        }
        if sufficient.len() < generators as usize {
            let cycles = Cycles::new(generators, &spelt);
            let columns =
                sufficient.iter().flat_map(|x| [*x, x.inverse()].map(|x| cycles.column[x]));
            let tried = Some(columns.dedup().collect());
            let laws = Constraints::Group(cycles, Vec::new());
            let kept = Generator::first(generators).collect();
            choices.push(SearchPresentation { kept, laws, values: Vec::new(), tried });
        }
        Ok(SearchPresentations { unspelt, choices, bytes })
    }

    /// The choice with the fewest generators to try.
    pub(super) fn narrowest(&self) -> usize {
        let width = |choice: &SearchPresentation| {
            let all = 2 * choice.kept.len();
            (choice.tried.as_ref().map_or(all, Vec::len), all)
        };
        self.choices.iter().map(width).position_min().unwrap_or(0)
    }

    /// The permutation of each letter of the given group, from those of a choice's generators,
    /// unless a relator that was left out fails.
    pub(super) fn lift(
        &self,
        choice: &SearchPresentation,
        images: Vec<Permutation>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Permutation>>, Stop> {
        let symmetric = Symmetric(images.first().map_or(1, |image| image.len()));
        let mut letters = vec![Permutation::default(); 2 * self.unspelt.generators as usize];
        budget.spend(symmetric.ticks(&Permutation::default()) * letters.len() as u64)?;
        let assign = |letters: &mut [Permutation], generator: Generator, image: Permutation| {
            letters[generator.letter().inverse()] = image.inverse().unwrap_or_default();
            letters[generator.letter()] = image;
        };
        choice.kept.iter().zip(images).for_each(|(x, image)| assign(&mut letters, *x, image));
        for (generator, value) in &choice.values {
            let image = symmetric.evaluate_word(value, &letters, budget)?;
            assign(&mut letters, *generator, image);
        }
        if !self.unspelt.relations.is_empty() {
            self.unspelt.add_roots(&symmetric, &mut letters, budget)?;
        }
        for relator in self.unspelt.relators() {
            if symmetric.evaluate_word(relator, &letters, budget)? != symmetric.one() {
                return Ok(None);
            }
        }
        Ok(Some(letters))
    }
}

impl SearchPresentation {
    fn new(kept: Vec<Generator>, relators: &[Vec<Letter>], values: Vec<(Generator, Word)>) -> Self {
        let laws = Constraints::Group(Cycles::new(kept.len() as u32, relators), Vec::new());
        SearchPresentation { kept, laws, values, tried: None }
    }

    pub(super) fn generators(&self) -> usize {
        self.kept.len()
    }

    /// For its actions on at most `limit` points. There has to be a generator.
    pub(super) fn search(&self, limit: usize, budget: &mut Budget) -> Result<Backtrack<'_>, Stop> {
        let branching = self.tried.as_deref().map_or(Branching::AlongRelators, Branching::Among);
        Backtrack::new(&self.laws, self.kept.len() as u32, limit, branching, budget)
    }
}

/// The word with each exponent as small as it can be modulo that of the symmetric group.
fn residues(word: &Word, exponent: Option<&BigInt>) -> Word {
    let Some(modulus) = exponent else { return word.clone() };
    let half: BigInt = (modulus - 1) / 2;
    let residue = |n: &BigInt| (n + &half).mod_floor(modulus) - &half;
    word.syllables().iter().map(|(letter, n)| (*letter, residue(n))).collect()
}

/// The least common multiple of the divisors of n that can be the length of a cycle.
fn reachable_part(n: &BigInt, degree: usize, budget: &mut Budget) -> Result<BigInt, Stop> {
    if degree > MAX_DIVISOR_DEGREE || *n.magnitude() <= degree.into() {
        return Ok(n.clone());
    }
    let mut part = BigInt::one();
    for length in 2..=degree {
        budget.spend(TICKS_PER_LETTER + n.bits() / 8)?;
        if (n % length).is_zero() {
            part = part.lcm(&length.into());
        }
    }
    Ok(part)
}

/// The presentation after Tietze moves, and about how many letters it holds.
fn eliminated(
    generators: u32,
    relators: &[Vec<Letter>],
    growth: u128,
    budget: &mut Budget,
) -> Result<(SearchPresentation, usize), Stop> {
    let mut builder = Builder::new(generators, relators.len(), &[]);
    let proofs = Fact::relators(relators.len()).map(Consequence::of);
    let given = relators.iter().map(|letters| Word::from_letters(letters)).zip(proofs);
    let policy = TietzePolicy { target: TietzeTarget::FewGenerators, growth };
    let tietze = Tietze::new(&mut builder, given, &[], policy, &mut Meter::new(budget))?;
    let values: Vec<_> = tietze.values().collect();
    let mut is_kept = vec![true; generators as usize];
    values.iter().for_each(|(generator, _)| is_kept[*generator] = false);
    let kept: Vec<_> = Generator::first(generators).filter(|x| is_kept[*x]).collect();
    let place = |generator| Generator::at(kept.partition_point(|other| *other < generator));
    let mut size: usize = values.iter().map(|(_, value)| value.size()).sum();
    let mut spelt = Vec::new();
    for relator in tietze.relators() {
        let letters = relator.word.rename(place).spell()?;
        size += letters.len();
        budget.hold(BYTES_PER_LETTER * size)?;
        budget.spend(TICKS_PER_LETTER * letters.len() as u64)?;
        spelt.push(letters);
    }
    Ok((SearchPresentation::new(kept, &spelt, values), size))
}
