//! Refutes an equation by a finite quotient in which it has no solution.
//!
//! The generators are sent at random into the groups of a catalogue, and every assignment of the
//! unknowns in the image is tried. Each group gets the same work in a round, and the work doubles.
//! Some unsolvable equations are solvable in every finite quotient (Coulbois and Khelif).

use super::equation::{FreeEquation, charge_passes};
use super::groups::{CATALOGUE, GroupRecipe};
use crate::algebra::{TableElement, TabulatedGroup};
use crate::budget::{Budget, Gauge, Rounds, Stop};
use dehn_format::v2::Obstruction;
use rustc_hash::FxHashMap;

const ROUNDS: Rounds = Rounds::new(20_000, 2);
const TICKS_PER_PRODUCT: u64 = 4;
const TICKS_PER_POWER: u64 = 40;
/// The checker multiplies permutations for every assignment; this many steps are within its limit.
const MAX_CHECKER_STEPS: u64 = 1 << 32;
/// A group is dropped once it has had this many tries for each homomorphism that there is.
const TRIES_PER_MAP: u64 = 8;

pub(super) fn refute(equation: &FreeEquation, budget: &mut Budget) -> Result<Obstruction, Stop> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut targets = Vec::new();
    let mut waiting = CATALOGUE.iter().peekable();
    let mut round = ROUNDS;
    let mut bytes = 0;
    loop {
        let ticks = round.ticks();
        // A group joins in once a round would pay for its multiplication table.
        while let Some((kind, order)) = waiting.next_if(|(_, order)| order * order <= ticks / 2) {
            bytes += 4 * (order * order) as usize + size_of_val(equation.word.syllables());
            budget.hold(bytes)?;
            targets.push(QuotientTarget::new(*kind, equation, budget)?);
            budget.report(format!("groups of order up to {order}"));
            budget.measure(Gauge::GroupOrder, *order);
        }
        for target in &mut targets {
            let found = budget.within(ticks, |budget| target.sample(&mut random, budget))?;
            if let Some(images) = found.flatten() {
                let mut all = vec![target.group.permutations[0].to_vec(); equation.rank as usize];
                for (generator, image) in equation.generators().into_iter().zip(images) {
                    all[generator] = target.group.permutations[image as usize].to_vec();
                }
                return Ok(Obstruction::Quotient(all));
            }
        }
        targets.retain(|target| target.tries > 0);
        if targets.is_empty() && waiting.peek().is_none() {
            return Err(Stop::gave_up("no small quotient refutes the equation"));
        }
        round.advance();
    }
}

/// A syllable of the equation. The letters that occur are numbered afresh.
enum TargetFactor {
    /// A generator, and its exponent.
    Constant(usize, usize),
    /// An unknown, and the table of its powers.
    Unknown(usize, usize),
}

/// A group, and the equation made ready for it.
struct QuotientTarget {
    group: TabulatedGroup,
    factors: Vec<TargetFactor>,
    /// For each exponent that an unknown has, that power of every element.
    powers: Vec<Vec<TableElement>>,
    generators: usize,
    unknowns: usize,
    /// How many more homomorphisms are worth trying.
    tries: u64,
}

impl QuotientTarget {
    fn new(
        kind: GroupRecipe,
        equation: &FreeEquation,
        budget: &mut Budget,
    ) -> Result<QuotientTarget, Stop> {
        let group = kind.tabulate(budget)?;
        let core = equation.core();
        charge_passes(4, &core, budget)?;
        let generators = equation.generators();
        let unknowns = Vec::from_iter(equation.degrees(&core).into_keys());
        let mut factors = Vec::new();
        let mut powers = Vec::new();
        let mut tables = FxHashMap::default();
        for (letter, exponent) in core.syllables() {
            let exponent = group.residue(exponent);
            let known_tables = powers.len();
            factors.push(match unknowns.binary_search(letter) {
                Err(_) => {
                    TargetFactor::Constant(generators.partition_point(|x| x < letter), exponent)
                }
                Ok(unknown) => {
                    let table = tables.entry(exponent).or_insert_with(|| {
                        let elements = 0..group.order() as TableElement;
                        powers.push(elements.map(|x| group.power(x, exponent)).collect());
                        powers.len() - 1
                    });
                    TargetFactor::Unknown(unknown, *table)
                }
            });
            if powers.len() > known_tables {
                budget.poll()?;
            }
        }
        let generators = generators.len();
        let unknowns = unknowns.len();
        let order = group.order() as u64;
        budget.spend(TICKS_PER_POWER * order * powers.len() as u64)?;
        let tries = order.saturating_pow(generators as u32).saturating_mul(TRIES_PER_MAP);
        Ok(QuotientTarget { group, factors, powers, generators, unknowns, tries })
    }

    /// Tries homomorphisms until one refutes the equation, and gives the generators' images.
    fn sample(
        &mut self,
        random: &mut fastrand::Rng,
        budget: &mut Budget,
    ) -> Result<Option<Vec<TableElement>>, Stop> {
        let order = self.group.order();
        while self.tries > 0 {
            let images = Vec::from_iter((0..self.generators).map(|_| random.u16(..order as u16)));
            let mut elements = self.group.subgroup(&images);
            let products = (elements.len() * (images.len() + 2)) as u64;
            budget.spend(
                TICKS_PER_PRODUCT * products + TICKS_PER_POWER * self.factors.len() as u64,
            )?;
            // In a fixed order, the first assignments would all be short words and much alike.
            random.shuffle(&mut elements);
            if self.is_checkable(elements.len()) && !self.is_solvable(&images, &elements, budget)? {
                return Ok(Some(images));
            }
            self.tries -= 1;
        }
        Ok(None)
    }

    fn is_checkable(&self, order: usize) -> bool {
        let each = (self.factors.len() * self.group.permutations[0].len()) as u64;
        (order as u64).saturating_pow(self.unknowns as u32).saturating_mul(each)
            <= MAX_CHECKER_STEPS
    }

    fn is_solvable(
        &self,
        images: &[TableElement],
        elements: &[TableElement],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let group = &self.group;
        // Each unknown with the constant before it. The last constant starts the cyclic word.
        let mut steps = Vec::new();
        let mut constant = 0;
        for factor in &self.factors {
            match *factor {
                TargetFactor::Constant(generator, exponent) => {
                    constant = group.product(constant, group.power(images[generator], exponent));
                }
                TargetFactor::Unknown(unknown, table) => {
                    steps.push((std::mem::take(&mut constant), unknown, &self.powers[table]));
                }
            }
        }
        let mut assignment = vec![0; self.unknowns];
        loop {
            budget.spend(TICKS_PER_PRODUCT * (1 + 2 * steps.len() as u64))?;
            let value = steps.iter().fold(constant, |value, &(before, unknown, powers)| {
                let power = powers[elements[assignment[unknown]] as usize];
                group.product(value, group.product(before, power))
            });
            if value == 0 {
                return Ok(true);
            }
            let Some(digit) = assignment.iter().position(|&x| x + 1 < elements.len()) else {
                return Ok(false);
            };
            assignment[..digit].fill(0);
            assignment[digit] += 1;
        }
    }
}
