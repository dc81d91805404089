//! Homomorphisms to PSL₂(p), for growing primes p.
//!
//! An irreducible pair of matrices is fixed up to conjugacy by the traces of A, B and AB (Fricke;
//! Macbeath), so two seeds take only p³/4 trials. Any further seed runs through the whole group. A
//! hyperbolic 3-manifold group has such quotients for infinitely many p, and they separate its elements.

use super::covers::{Covers, Images};
use super::plan::{Instruction, Plan};
use super::refuter::Refuter;
use crate::algebra::{Matrix, Monoid, Permutation, PrimeField, is_prime};
use crate::budget::{Budget, Rounds, Stop};
use crate::model::{Goal, Maps, WordPresentation};

const MAX_GENERATORS: u32 = 32;
/// Up to here, `Residues::reduce` is exact.
const MAX_PRIME: u32 = 1200;
/// How many homomorphisms for each prime lead on to larger actions.
const COVERED: usize = 6;
const PRIME_ROUNDS: Rounds = Rounds::new(1 << 17, 2);
const TICKS_PER_TRIAL: u64 = 30;
const TICKS_PER_INSTRUCTION: u64 = 7;

/// a, b, c, d, with ad − bc = 1.
type Unimodular = [u32; 4];

/// Works on the primes in rounds. Each round doubles the work for a prime and takes in more primes,
/// so that one with countless homomorphisms does not hold up the rest.
pub(super) fn search(refuter: &Refuter, budget: &mut Budget) -> Result<(), Stop> {
    if refuter.presentation.generators > MAX_GENERATORS {
        return Ok(());
    }
    let plan = Plan::new(refuter.presentation, budget)?;
    if plan.seeds.len() < 2 {
        return Ok(());
    }
    let mut covers = Covers::new(refuter);
    let mut primes = (5..MAX_PRIME).filter(|p| is_prime(u64::from(*p))).peekable();
    let mut searches: Vec<PrimeSearch> = Vec::new();
    let mut rounds = PRIME_ROUNDS;
    while !refuter.is_over() && (primes.peek().is_some() || !searches.is_empty()) {
        let affordable = |p: &u32| u64::from(*p).pow(3) * TICKS_PER_TRIAL <= rounds.ticks();
        searches.extend(
            std::iter::from_fn(|| primes.next_if(affordable)).map(|p| PrimeSearch::new(&plan, p)),
        );
        budget.hold(searches.len() * plan.program.len() * size_of::<Unimodular>())?;
        for search in &mut searches {
            let until = budget.used().saturating_add(rounds.ticks());
            while !refuter.is_over() && search.advance(until, budget)? {
                search.examine(refuter, &mut covers, budget)?;
            }
            covers.catch_up(budget)?;
        }
        if let Some(search) = searches.last() {
            budget.report(format!("PSL2({})", search.residues.p));
        }
        searches.retain(|search| !search.trials.is_empty());
        rounds.advance();
    }
    Ok(())
}

/// The action on the projective line of an irreducible homomorphism for this prime, if there is one.
pub(crate) fn projective_action(
    presentation: &WordPresentation,
    p: u32,
    budget: &mut Budget,
) -> Result<Option<Images>, Stop> {
    let is_allowed = (5..MAX_PRIME).contains(&p) && is_prime(p.into());
    if !is_allowed || presentation.generators > MAX_GENERATORS {
        return Ok(None);
    }
    let plan = Plan::new(presentation, budget)?;
    let mut search = PrimeSearch::new(&plan, p);
    while plan.seeds.len() >= 2 && search.advance(u64::MAX, budget)? {
        if search.is_irreducible() {
            let generators = plan.letters.iter().take(presentation.generators as usize);
            let on_line = |x: &usize| search.residues.on_line(&search.values[*x]);
            return Ok(Some(generators.map(on_line).collect()));
        }
    }
    Ok(None)
}

/// Arithmetic modulo a small prime, without division.
struct Residues {
    p: u32,
    reciprocal: u64,
    inverse: Vec<u32>,
    square_root: Vec<Option<u32>>,
}

impl Residues {
    fn new(p: u32) -> Residues {
        let field = PrimeField(p.into());
        let mut square_root = vec![None; p as usize];
        (0..p).for_each(|x| square_root[(x * x % p) as usize] = Some(x));
        let inverse = (0..field.0).map(|x| field.inverse(x) as u32).collect();
        Residues { p, reciprocal: (1u64 << 40).div_ceil(field.0), inverse, square_root }
    }

    #[inline]
    fn reduce(&self, x: u32) -> u32 {
        x - self.p * ((u64::from(x) * self.reciprocal) >> 40) as u32
    }

    #[inline]
    fn times(&self, [a, b, c, d]: &Unimodular, [e, f, g, h]: &Unimodular) -> Unimodular {
        [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h].map(|x| self.reduce(x))
    }

    #[inline]
    fn invert(&self, [a, b, c, d]: Unimodular) -> Unimodular {
        [d, self.reduce(self.p - b), self.reduce(self.p - c), a]
    }

    /// A matrix B of trace y, such that AB has trace z for A = (x, −1; 1, 0).
    fn with_traces(&self, x: u32, y: u32, z: u32) -> Option<Unimodular> {
        let p = self.p;
        // With c = xa + b − z and d = y − a, the determinant is a quadratic in b.
        (0..p).find_map(|a| {
            let d = self.reduce(y + p - a);
            let linear = self.reduce(x * a + p - z);
            let discriminant = self.reduce(linear * linear + 4 * (a * d + p - 1));
            let b = self
                .reduce((self.square_root[discriminant as usize]? + p - linear) * p.div_ceil(2));
            Some([a, b, self.reduce(linear + b), d])
        })
    }

    /// The elements of PSL₂(p) by number, up to p(p² − 1)/2.
    fn element(&self, number: u32) -> Unimodular {
        let (p, half) = (self.p, self.p / 2);
        let unit = 1 + number % half;
        let rest = number / half;
        let inverse = self.inverse[unit as usize];
        match (rest % p, rest / p) {
            (c, 0) => [unit, 0, c, inverse],
            (a, d) => [a, unit, self.reduce(self.reduce(a * (d - 1) + p - 1) * inverse), d - 1],
        }
    }

    /// The action on rows (x, 1), and on (1, 0) as point p.
    fn on_line(&self, &[a, b, c, d]: &Unimodular) -> Permutation {
        let point = |x: u32, y: u32| match self.reduce(y) {
            0 => self.p,
            y => self.reduce(self.reduce(x) * self.inverse[y as usize]),
        };
        (0..self.p).map(|x| point(x * a + c, x * b + d)).chain([point(a, b)]).collect()
    }
}

/// SL₂(p).
impl Monoid for Residues {
    type Element = Unimodular;

    fn one(&self) -> Unimodular {
        [1, 0, 0, 1]
    }

    fn multiply(&self, x: &Unimodular, y: &Unimodular) -> Unimodular {
        self.times(x, y)
    }

    fn inverse(&self, x: &Unimodular) -> Option<Unimodular> {
        Some(self.invert(*x))
    }

    fn ticks(&self, _: &Unimodular) -> u64 {
        2 * TICKS_PER_INSTRUCTION
    }
}

fn is_central([a, b, c, d]: Unimodular) -> bool {
    b == 0 && c == 0 && a == d
}

/// The symmetric square, on which −1 acts trivially.
fn squared(&[a, b, c, d]: &Unimodular) -> [[u32; 3]; 3] {
    [[a * a, 2 * a * b, b * b], [a * c, a * d + b * c, b * d], [c * c, 2 * c * d, d * d]]
}

/// A depth-first search for one prime.
struct PrimeSearch<'a> {
    plan: &'a Plan,
    residues: Residues,
    values: Vec<Unimodular>,
    /// For each seed down to the current one, the number of its next value.
    trials: Vec<u32>,
    covered: usize,
}

impl<'a> PrimeSearch<'a> {
    fn new(plan: &'a Plan, p: u32) -> PrimeSearch<'a> {
        let values = vec![[1, 0, 0, 1]; plan.program.len()];
        PrimeSearch { plan, residues: Residues::new(p), values, trials: vec![0], covered: 0 }
    }

    /// Goes on to the next homomorphism, unless the search or its share of the work ends first.
    fn advance(&mut self, until: u64, budget: &mut Budget) -> Result<bool, Stop> {
        let p = self.residues.p;
        // Changing the sign of a seed changes nothing, so its trace need not pass p/2.
        let counts = [p / 2 + 1, (p / 2 + 1) * p, p / 2 * p * (p + 1)];
        while budget.used() < until
            && let Some(trial) = self.trials.pop()
        {
            let depth = self.trials.len();
            if trial == counts[depth.min(2)] {
                continue;
            }
            self.trials.push(trial + 1);
            let first_trace = self.values[self.plan.seeds[0]][0];
            let seed = match depth {
                0 => Some([trial, p - 1, 1, 0]),
                1 => self.residues.with_traces(first_trace, trial / p, trial % p),
                _ => Some(self.residues.element(trial)),
            };
            let Some(seed) = seed else { continue };
            let start = self.plan.seeds[depth];
            self.values[start] = seed;
            let end = self.run(start + 1);
            budget.spend(TICKS_PER_TRIAL + TICKS_PER_INSTRUCTION * (end - start) as u64)?;
            match self.plan.program.get(end) {
                None => return Ok(true),
                Some(Instruction::Seed) => self.trials.push(0),
                Some(_) => {}
            }
        }
        Ok(false)
    }

    /// Runs the program to its end, the next seed or a check that fails, and says where that is.
    fn run(&mut self, start: usize) -> usize {
        let values = &mut self.values[..];
        let residues = &self.residues;
        for (place, instruction) in self.plan.program.iter().enumerate().skip(start) {
            match *instruction {
                Instruction::Product(x, y) => {
                    values[place] = residues.times(&values[x], &values[y])
                }
                Instruction::Inverse(x) => values[place] = residues.invert(values[x]),
                Instruction::Check(x) if is_central(values[x]) => {}
                _ => return place,
            }
        }
        self.plan.program.len()
    }

    /// The first two seeds are reducible just if their commutator has trace 2.
    fn is_irreducible(&self) -> bool {
        let residues = &self.residues;
        let [a, b] = [0, 1].map(|seed| self.values[self.plan.seeds[seed]]);
        let commutator =
            residues.times(&residues.times(&a, &b), &residues.invert(residues.times(&b, &a)));
        residues.reduce(commutator[0] + commutator[3]) != 2
    }

    /// Tries the homomorphism just found on the open questions.
    fn examine(
        &mut self,
        refuter: &Refuter,
        covers: &mut Covers,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let presentation = refuter.presentation;
        let residues = &self.residues;
        let letters = self.plan.letters.iter().map(|register| self.values[*register]);
        let generators: Vec<Unimodular> =
            letters.clone().take(presentation.generators as usize).collect();
        let values: Vec<Unimodular> = letters.flat_map(|x| [x, residues.invert(x)]).collect();
        let mut separates = false;
        let mut needs_points = false;
        for (_, goal) in refuter.open() {
            needs_points |= matches!(goal, Goal::Member(..) | Goal::Conjugate(..));
            if let Goal::Equal(left, right) = goal {
                let x = residues.evaluate_word(left, &values, budget)?;
                let y = residues.evaluate_word(right, &values, budget)?;
                separates |= !is_central(residues.times(&x, &residues.invert(y)));
            }
        }
        budget.spend(TICKS_PER_TRIAL * values.len() as u64)?;
        if separates {
            self.certify(refuter, &generators, budget)?;
        }
        // The covers of a reducible pair are the cyclic lifts.
        let covered = self.covered < COVERED && self.is_irreducible();
        if refuter.is_over() || !(covered || needs_points) {
            return Ok(());
        }
        let points = residues.p as usize + 1;
        budget.spend(TICKS_PER_TRIAL * (points * generators.len()) as u64)?;
        let line: Images = generators.iter().map(|x| residues.on_line(x)).collect();
        if covered {
            self.covered += 1;
            for size in 1..=3 {
                covers.queue(&line, &[0, 1, 2][..size], true, budget)?;
                covers.queue(&line, &[0, 1, 2][..size], false, budget)?;
            }
        }
        refuter.try_points(&Maps::new(presentation, points, line, budget)?, budget)
    }

    /// The matrices themselves serve if no relator comes out as −1, and their squares always do.
    fn certify(
        &self,
        refuter: &Refuter,
        generators: &[Unimodular],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let field = PrimeField(self.residues.p.into());
        let row = |entries: &[u32]| entries.iter().map(|x| u64::from(*x) % field.0).collect();
        let plain = generators.iter().map(|x| x.chunks(2).map(row).collect::<Matrix>());
        refuter.try_matrices(field, plain.collect(), budget)?;
        let squares =
            generators.iter().map(|x| squared(x).iter().map(|r| row(r)).collect::<Matrix>());
        refuter.try_matrices(field, squares.collect(), budget)
    }
}
