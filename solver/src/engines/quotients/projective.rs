//! Homomorphisms to PSL₂(p), for growing primes p, tried on the open questions.
//!
//! A hyperbolic 3-manifold group has such quotients for infinitely many p, and they separate its
//! elements.

use super::covers::{Covers, Images};
use super::field::MAX_PRIME;
use super::plan::Plan;
use super::refuter::Refuter;
use super::traces::{TICKS_PER_TRIAL, TraceSearch};
use super::unimodular::{Unimodular, is_central};
use crate::algebra::{Matrix, Monoid, PrimeField, is_prime};
use crate::budget::{Budget, Gauge, Rounds, Stop};
use crate::model::{Goal, Maps, WordPresentation};

pub(super) const MAX_GENERATORS: u32 = 32;
/// How many homomorphisms for each prime lead on to larger actions.
const COVERED: usize = 6;
const PRIME_ROUNDS: Rounds = Rounds::new(1 << 17, 2);
/// From rounds of this many ticks on, the primes share the cores. In one step each gets at most so
/// many ticks, and finds at most so many homomorphisms.
const SHARED_FROM: u64 = 1 << 20;
const MAX_STEP: u64 = 10_000_000;
const MAX_FOUND: usize = 256;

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
        let mut waiting = Vec::from_iter(searches.iter_mut().map(|it| (it, rounds.ticks())));
        while !waiting.is_empty() && !refuter.is_over() {
            let cores = if rounds.ticks() < SHARED_FROM { 1 } else { budget.cores() };
            let (count, most) = if cores == 1 { (1, 1) } else { (2 * cores, MAX_FOUND) };
            let tasks = waiting.iter_mut().take(count).collect();
            let found = budget.map(tasks, |(it, ticks), budget| it.advance(ticks, most, budget))?;
            for ((search, ticks), found) in waiting.iter_mut().zip(found) {
                let start = budget.used();
                for homomorphism in found.iter().take_while(|_| !refuter.is_over()) {
                    search.examine(homomorphism, refuter, &mut covers, budget)?;
                }
                *ticks = ticks.saturating_sub(budget.used() - start);
            }
            let before = waiting.len();
            waiting.retain(|(search, ticks)| *ticks > 0 && search.traces.is_running());
            if waiting.len() < before {
                covers.catch_up(budget)?;
            }
        }
        if let Some(search) = searches.last() {
            budget.report(format!("PSL2({})", search.traces.group.field.size));
            budget.measure(Gauge::Primes, search.traces.group.field.size.into());
        }
        searches.retain(|search| search.traces.is_running());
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
    let mut search = TraceSearch::new(&plan, p);
    while plan.seeds.len() >= 2 && search.advance(u64::MAX, budget)? {
        if search.is_irreducible() {
            let generators = search.letters().take(presentation.generators as usize);
            return Ok(Some(generators.map(|x| search.group.on_line(&x)).collect()));
        }
    }
    Ok(None)
}

/// The symmetric square, on which −1 acts trivially.
fn squared(&[a, b, c, d]: &Unimodular) -> [[u32; 3]; 3] {
    [[a * a, 2 * a * b, b * b], [a * c, a * d + b * c, b * d], [c * c, 2 * c * d, d * d]]
}

struct Homomorphism {
    /// The image of each generator and root.
    letters: Vec<Unimodular>,
    is_irreducible: bool,
}

/// The search for one prime.
struct PrimeSearch<'a> {
    traces: TraceSearch<'a>,
    covered: usize,
}

impl<'a> PrimeSearch<'a> {
    fn new(plan: &'a Plan, p: u32) -> PrimeSearch<'a> {
        PrimeSearch { traces: TraceSearch::new(plan, p), covered: 0 }
    }

    /// Searches for one step, which it takes from the ticks, or until it has found that many.
    fn advance(
        &mut self,
        ticks: &mut u64,
        most: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Homomorphism>, Stop> {
        let (traces, start) = (&mut self.traces, budget.used());
        let until = start.saturating_add(MAX_STEP.min(*ticks));
        let mut found = Vec::new();
        while found.len() < most && traces.advance(until, budget)? {
            let letters = traces.letters().collect();
            found.push(Homomorphism { letters, is_irreducible: traces.is_irreducible() });
        }
        *ticks = ticks.saturating_sub(budget.used() - start);
        Ok(found)
    }

    /// Tries a homomorphism on the open questions.
    fn examine(
        &mut self,
        Homomorphism { letters, is_irreducible }: &Homomorphism,
        refuter: &Refuter,
        covers: &mut Covers,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let presentation = refuter.presentation;
        let group = &self.traces.group;
        let letters = letters.iter().copied();
        let generators: Vec<Unimodular> =
            letters.clone().take(presentation.generators as usize).collect();
        let values: Vec<Unimodular> = letters.flat_map(|x| [x, group.invert(x)]).collect();
        let mut separates = false;
        let mut needs_points = false;
        for (_, goal) in refuter.open() {
            needs_points |= matches!(goal, Goal::Member(..) | Goal::Conjugate(..));
            if let Goal::Equal(left, right) = goal {
                let x = group.evaluate_word(left, &values, budget)?;
                let y = group.evaluate_word(right, &values, budget)?;
                separates |= !is_central(group.times(&x, &group.invert(y)));
            }
        }
        budget.spend(TICKS_PER_TRIAL * values.len() as u64)?;
        if separates {
            self.certify(refuter, &generators, budget)?;
        }
        // The covers of a reducible pair are the cyclic lifts.
        let covered = self.covered < COVERED && *is_irreducible;
        if refuter.is_over() || !(covered || needs_points) {
            return Ok(());
        }
        let points = group.field.size as usize + 1;
        budget.spend(TICKS_PER_TRIAL * (points * generators.len()) as u64)?;
        let line: Images = generators.iter().map(|x| group.on_line(x)).collect();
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
        let field = PrimeField(self.traces.group.field.size.into());
        let row = |entries: &[u32]| entries.iter().map(|x| u64::from(*x) % field.0).collect();
        let plain = generators.iter().map(|x| x.chunks(2).map(row).collect::<Matrix>());
        refuter.try_matrices(field, plain.collect(), budget)?;
        let squares =
            generators.iter().map(|x| squared(x).iter().map(|r| row(r)).collect::<Matrix>());
        refuter.try_matrices(field, squares.collect(), budget)
    }
}
