//! From a twisted cocycle modulo primes to a homomorphism from the cyclic cover's group to Z.
//!
//! With its free parameters fixed, the cocycle is defined over a cyclotomic field. Its trace to Q
//! is a cocycle of the cover. That is computed modulo one prime after another, until the Chinese
//! remainders give fractions (Wang) that satisfy the relators exactly.

use super::echelon::{LARGE, add_multiple, ticks};
use super::fox::{Character, Stabiliser, Twist};
use super::monomial::cyclic_cover;
use crate::algebra::{Generator, PrimeField, Word};
use crate::budget::{Budget, Stop};
use crate::engines::quotients::trees::witness;
use crate::model::{Maps, WordPresentation};
use dehn_format::v2::Action;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// This bounds the shifts, and so the certificate.
const MAX_PRIMES: usize = 128;
/// A residue and a numerator, at four bytes for each prime.
const BYTES_PER_EDGE: usize = 2 * (size_of::<BigInt>() + 4 * MAX_PRIMES);
const TICKS_PER_EDGE: u64 = 500;
const TICKS_PER_FIELD: u64 = 30_000;
/// For an operation on a large number, apart from its digits.
const TICKS_PER_NUMBER: u64 = 60;

/// The cyclic cover's action on points × Z, with a witness of infinite order. Gives `None` if the
/// cohomology was not 0 only by an accident of the prime.
pub(super) fn action(
    presentation: &WordPresentation,
    stabiliser: &Stabiliser,
    character: &Character,
    budget: &mut Budget,
) -> Result<Option<Action>, Stop> {
    let sheets = character.order as usize;
    let points = stabiliser.graph.points() as usize * sheets;
    let edges = points * presentation.generators as usize;
    let Some(shifts) =
        budget.holding(BYTES_PER_EDGE * edges, |budget| shifts(stabiliser, character, budget))?
    else {
        return Ok(None);
    };
    budget.spend(TICKS_PER_EDGE * edges as u64)?;
    let maps = Maps::new(presentation, points, cyclic_cover(stabiliser, character), budget)?;
    let labels: Vec<Vec<_>> = stabiliser.graph.labelled().map(Vec::from_iter).collect();
    let shift = |generator: Generator, point: u32| {
        let (below, sheet) = (point as usize).div_rem(&sheets);
        let label = labels[generator][below].1;
        label.map_or(BigInt::ZERO, |label| shifts[label.index() * sheets + sheet].clone())
    };
    let store = |word: Word| Action { witness: word.store(), ..maps.store(0, BigInt::ZERO, shift) };
    Ok(witness(&maps, 0, shift).map(store))
}

/// The shift of each Schreier generator on each sheet of the cyclic cover, generator by generator.
fn shifts(
    stabiliser: &Stabiliser,
    character: &Character,
    budget: &mut Budget,
) -> Result<Option<Vec<BigInt>>, Stop> {
    let edges = character.values.len() * character.order as usize;
    let mut residues = vec![BigInt::ZERO; edges];
    let mut modulus = BigInt::one();
    let mut field = PrimeField(LARGE);
    let mut free = None;
    for _ in 0..MAX_PRIMES {
        budget.spend(TICKS_PER_FIELD)?;
        field = PrimeField::with_roots(character.order.into(), field.0);
        let Some(traces) = traces(stabiliser, character, field, &mut free, budget)? else {
            return Ok(None);
        };
        let p = field.0;
        let residue = |n: &BigInt| (n % p).to_u64().unwrap_or(0);
        let inverse = field.inverse(residue(&modulus));
        for (known, trace) in residues.iter_mut().zip(traces) {
            budget.spend(2 * TICKS_PER_NUMBER + modulus.bits() / 8)?;
            *known += &modulus * ((trace % p + p - residue(known)) * inverse % p);
        }
        modulus *= p;
        if let Some(shifts) = numerators(&residues, &modulus, budget)?
            && is_cocycle(stabiliser, character, &shifts, budget)?
        {
            return Ok(Some(shifts));
        }
    }
    Ok(None)
}

/// The shifts modulo the prime, as sums over the conjugates of the character. The cocycles of all
/// primes and conjugates belong together only if they have the same free parameters.
fn traces(
    stabiliser: &Stabiliser,
    character: &Character,
    field: PrimeField,
    free: &mut Option<Vec<usize>>,
    budget: &mut Budget,
) -> Result<Option<Vec<u64>>, Stop> {
    let order = u64::from(character.order);
    let root = field.root_of_unity(order);
    let mut traces = vec![0; character.values.len() * order as usize];
    for unit in (1..=order).filter(|unit| unit.gcd(&order) == 1) {
        let twist = Twist::new(character, field, field.power(root, unit));
        let Some(cohomology) = stabiliser.cohomology(&twist, budget)? else { return Ok(None) };
        let own: Vec<usize> = cohomology.equations.free().collect();
        if *free.get_or_insert_with(|| own.clone()) != own {
            return Ok(None);
        }
        budget.spend(ticks(character.values.len(), traces.len()))?;
        let cocycle = cohomology.cocycle(own[0], budget)?;
        for (sheets, value) in traces.chunks_mut(order as usize).zip(cocycle) {
            add_multiple(sheets, value, &twist.powers);
        }
    }
    Ok(Some(traces))
}

/// Over their common denominator, the small fractions that have these residues.
fn numerators(
    residues: &[BigInt],
    modulus: &BigInt,
    budget: &mut Budget,
) -> Result<Option<Vec<BigInt>>, Stop> {
    let bound = modulus.sqrt() >> 1u8;
    let half = modulus >> 1u8;
    let least = |n: BigInt| (n + &half) % modulus - &half;
    let digits = modulus.bits() / 64 + 1;
    let mut denominator = BigInt::one();
    for residue in residues.iter().filter(|residue| !residue.is_zero()) {
        budget.spend(2 * (TICKS_PER_NUMBER + digits * digits))?;
        // Euclid's algorithm, until the remainder is small enough to be the numerator.
        let (mut remainder, mut next) = (modulus.clone(), least(residue * &denominator).abs());
        let (mut factor, mut next_factor) = (BigInt::ZERO, BigInt::one());
        while next > bound {
            budget.spend(3 * (TICKS_PER_NUMBER + digits))?;
            let (quotient, rest) = remainder.div_rem(&next);
            remainder = std::mem::replace(&mut next, rest);
            factor += quotient * &next_factor;
            std::mem::swap(&mut factor, &mut next_factor);
        }
        denominator *= next_factor;
        if denominator > bound {
            return Ok(None);
        }
    }
    budget.spend(residues.len() as u64 * TICKS_PER_NUMBER)?;
    Ok(Some(residues.iter().map(|residue| least(residue * &denominator)).collect()))
}

/// Whether no relator has a shift from any sheet.
fn is_cocycle(
    stabiliser: &Stabiliser,
    Character { order, values }: &Character,
    shifts: &[BigInt],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    for relator in &stabiliser.relators {
        for mut sheet in 0..*order {
            budget.spend(relator.len() as u64 * TICKS_PER_NUMBER / 4)?;
            let mut sum = BigInt::ZERO;
            for letter in relator {
                let generator = letter.generator();
                let sheets = &shifts[generator.index() * *order as usize..];
                if letter.is_inverse() {
                    sheet = (sheet + order - values[generator]) % order;
                    sum -= &sheets[sheet as usize];
                } else {
                    sum += &sheets[sheet as usize];
                    sheet = (sheet + values[generator]) % order;
                }
            }
            if !sum.is_zero() {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
