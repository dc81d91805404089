//! The equations that are decided outright: linear ones, roots, those over one generator, those that
//! fail in the abelianisation, and quadratic ones.

use super::cyclic::primitive_root;
use super::equation::{EquationVerdict, FreeEquation, Values, afford, charge_passes};
use super::gluing::{self, GluingOutcome};
use super::rebuild::rebuild;
use super::surface::Surface;
use crate::algebra::{Generator, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::{Int, Obstruction};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// The verdict, if the equation is of one of these kinds.
pub(super) fn decide(
    equation: &FreeEquation,
    budget: &mut Budget,
) -> Result<Option<EquationVerdict>, Stop> {
    // Each of the first tests reads the word once or twice.
    charge_passes(8, &equation.word, budget)?;
    let ones = equation.ones();
    let syllables = equation.word.syllables().len();
    if let Some(formula) = formula(equation) {
        let values = formula.iter().map(|value| equation.evaluate(value, &ones, budget));
        return Ok(Some(EquationVerdict::Solved(values.collect::<Result<_, _>>()?)));
    }
    afford(syllables, budget)?;
    if let Some(obstruction) = abelian_obstruction(equation) {
        return Ok(Some(EquationVerdict::Refuted(obstruction)));
    }
    if equation.evaluate(&equation.word, &ones, budget)?.is_one() {
        return Ok(Some(EquationVerdict::Solved(ones)));
    }
    if let [generator] = equation.generators()[..] {
        return Ok(Some(EquationVerdict::Solved(powers_of(generator, equation, budget)?)));
    }
    afford(syllables, budget)?;
    if let Some(verdict) = root(equation)? {
        return Ok(Some(verdict));
    }
    afford(syllables, budget)?;
    if !equation.is_quadratic() {
        return Ok(None);
    }
    let surface = Surface::of(equation, budget)?;
    Ok(Some(match gluing::search(&surface, budget)? {
        GluingOutcome::Glued(partners) => {
            EquationVerdict::Solved(rebuild(equation, &surface, &partners, budget)?)
        }
        GluingOutcome::Refuted(choices) => EquationVerdict::Refuted(Obstruction::Gluing(choices)),
    }))
}

/// All the solutions, if some unknown occurs just once: P·X·Q = 1 gives X = P⁻¹·Q⁻¹.
/// Every other unknown is a free parameter, and is its own value; if W is 1, they all are.
pub(super) fn formula(equation: &FreeEquation) -> Option<Values> {
    let core = equation.core();
    let mut values = equation.identity();
    if !core.is_one() {
        let (unknown, _) = equation.degrees(&core).into_iter().rfind(|(_, n)| n.is_one())?;
        let (exponent, rest) = isolate(&core, unknown)?;
        values[equation.index(unknown)] = rest.inverse_if(exponent.is_positive());
    }
    Some(values)
}

/// Rotates the word to read Xⁿ · rest, at the first syllable of X.
fn isolate(word: &Word, unknown: Generator) -> Option<(BigInt, Word)> {
    let syllables = word.syllables();
    let place = syllables.iter().position(|(letter, _)| *letter == unknown)?;
    let rest = syllables[place + 1..].iter().chain(&syllables[..place]);
    Some((syllables[place].1.clone(), rest.cloned().collect()))
}

/// A generator whose exponent sum the unknowns cannot match. This includes Bogosian's parity test.
pub(super) fn abelian_obstruction(equation: &FreeEquation) -> Option<Obstruction> {
    let sums = equation.word.exponent_sums();
    let divisor = sums
        .range(Generator::new(equation.rank)..)
        .fold(BigInt::ZERO, |gcd, (_, sum)| gcd.gcd(sum));
    let unmatched =
        sums.range(..Generator::new(equation.rank)).find(|(_, sum)| !sum.is_multiple_of(&divisor));
    unmatched.map(|(generator, _)| Obstruction::Abelian(generator.number(), Int(divisor)))
}

/// Solves an equation with one generator and no abelian obstruction, by Bézout's identity.
fn powers_of(
    generator: Generator,
    equation: &FreeEquation,
    budget: &mut Budget,
) -> Result<Values, Stop> {
    let sums = equation.word.exponent_sums();
    let mut divisor = BigInt::ZERO;
    let mut steps = Vec::new();
    for (unknown, sum) in
        sums.range(Generator::new(equation.rank)..).filter(|(_, sum)| !sum.is_zero())
    {
        budget.spend(200 * (1 + sum.bits()))?;
        let step = divisor.extended_gcd(sum);
        divisor = step.gcd;
        steps.push((*unknown, step.x, step.y));
    }
    let mut values = equation.ones();
    if !divisor.is_zero() {
        let mut multiple = -&sums[&generator] / divisor;
        for (unknown, earlier, own) in steps.into_iter().rev() {
            values[equation.index(unknown)] = Word::syllable(generator, own * &multiple);
            multiple *= earlier;
        }
    }
    Ok(values)
}

/// The unknown X, n and w, if the equation is conjugate to Xⁿ·w = 1 with w constant.
pub(super) fn as_root(equation: &FreeEquation) -> Option<(Generator, BigInt, Word)> {
    let cyclic = equation.word.representative().1;
    let [unknown] = unknown_syllables(equation, &cyclic)[..] else { return None };
    isolate(&cyclic, unknown).map(|(exponent, rest)| (unknown, exponent, rest))
}

fn unknown_syllables(equation: &FreeEquation, word: &Word) -> Vec<Generator> {
    word.syllables().iter().map(|(x, _)| *x).filter(|x| !x.is_below(equation.rank)).collect()
}

fn root(equation: &FreeEquation) -> Result<Option<EquationVerdict>, Stop> {
    let Some((unknown, exponent, constant)) = as_root(equation) else { return Ok(None) };
    let (root, power) = primitive_root(&constant.inverse());
    if power.is_multiple_of(&exponent) {
        let mut values = equation.ones();
        values[equation.index(unknown)] = root.power(&(power / exponent))?;
        return Ok(Some(EquationVerdict::Solved(values)));
    }
    // The certificate's rule does not join a power that is split between the two ends of the core.
    let whole = unknown_syllables(equation, &equation.core()).len() == 1;
    Ok(whole.then_some(EquationVerdict::Refuted(Obstruction::Root)))
}
