//! A straight-line program that tests whether a few chosen elements extend to a homomorphism.
//!
//! Only the seeds are chosen. A letter that occurs once in a relator, among known letters, is
//! computed from them, and every other relator is checked as soon as its letters are known. Equal
//! products are computed once. A letter that occurs just twice in a relator is still a seed, but
//! has few values to choose from.

use crate::algebra::{Generator, Syllable, Word, square_and_multiply};
use crate::budget::{Budget, Stop};
use crate::model::WordPresentation;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed};
use rustc_hash::FxHashMap;
use std::convert::Infallible;

/// How many generators are tried as the first seed.
const FIRST_SEEDS: u32 = 12;
/// With more seeds than this, an equation for the last would not save the search.
const MAX_REORDERED: usize = 4;
const TICKS_PER_SYLLABLE: u64 = 100;

/// The number of an instruction, which stands for its value.
pub(super) type Register = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Instruction {
    One,
    Seed,
    Product(Register, Register),
    Inverse(Register),
    /// Fails unless the value is 1.
    Check(Register),
}

/// What a relator says of a seed X, in two values U and W that are known before it.
#[derive(Clone, Copy)]
pub(super) enum Equation {
    /// XU = WX
    Conjugator(Register, Register),
    /// XUX = W
    Root(Register, Register),
}

pub(super) struct Plan {
    pub(super) program: Vec<Instruction>,
    pub(super) seeds: Vec<Register>,
    /// An equation for the last seed, if that is not one of the first two.
    pub(super) equation: Option<Equation>,
    /// The value of each generator and root.
    pub(super) letters: Vec<Register>,
    known: FxHashMap<Instruction, Register>,
}

/// What comes next, once some letters are known.
#[derive(Clone, Copy)]
enum Event {
    Seed(Generator),
    /// A relator, and the syllable whose letter it determines.
    Solve(usize, usize),
    Check(usize),
}

/// A plan in outline.
#[derive(Clone)]
struct Outline {
    known: Vec<bool>,
    unused: Vec<usize>,
    events: Vec<Event>,
    seeds: usize,
}

impl Outline {
    fn seeds(&self) -> impl Iterator<Item = Generator> {
        self.events.iter().filter_map(|event| match event {
            Event::Seed(seed) => Some(*seed),
            _ => None,
        })
    }

    /// The number of events before the last seed.
    fn lead(&self) -> usize {
        self.events.iter().rposition(|event| matches!(event, Event::Seed(_))).unwrap_or(0)
    }

    /// The place of a check in which the last seed occurs twice, among earlier letters.
    fn equation(&self, relators: &[Word]) -> Option<usize> {
        let seed = self.seeds().skip(2).last()?;
        let is_equation = |relator: &Word| {
            let own = relator.syllables().iter().filter(|(letter, _)| *letter == seed);
            own.map(|(_, n)| n.magnitude()).sum::<BigUint>() == 2u8.into()
        };
        let mut later = self.events.iter().enumerate().skip(self.lead() + 1);
        let solved: Vec<Generator> = (later.clone())
            .filter_map(|(_, event)| match *event {
                Event::Solve(relator, place) => Some(relators[relator].syllables()[place].0),
                _ => None,
            })
            .collect();
        later.find_map(|(place, event)| {
            let Event::Check(relator) = *event else { return None };
            let relator = &relators[relator];
            (is_equation(relator) && !solved.iter().any(|x| relator.contains(*x))).then_some(place)
        })
    }

    /// The same with another seed last, if that gains an equation and puts off no check.
    fn reordered(
        self,
        start: &Outline,
        relators: &[Word],
        budget: &mut Budget,
    ) -> Result<Outline, Stop> {
        if !(3..=MAX_REORDERED).contains(&self.seeds) || self.equation(relators).is_some() {
            return Ok(self);
        }
        for last in self.seeds() {
            let mut other = start.clone();
            for seed in self.seeds().filter(|seed| *seed != last).chain([last]) {
                if !other.known[seed] {
                    other = other.with_seed(seed, relators, budget)?;
                }
            }
            if other.lead() >= self.lead() && other.equation(relators).is_some() {
                return Ok(other);
            }
        }
        Ok(self)
    }

    fn with_seed(
        &self,
        seed: Generator,
        relators: &[Word],
        budget: &mut Budget,
    ) -> Result<Outline, Stop> {
        let mut next = Outline { seeds: self.seeds + 1, ..self.clone() };
        next.known[seed] = true;
        next.events.push(Event::Seed(seed));
        loop {
            let waiting = next.unused.len();
            for relator in std::mem::take(&mut next.unused) {
                let syllables = relators[relator].syllables();
                budget.spend(10 + syllables.len() as u64)?;
                let mut unknown = (0..syllables.len()).filter(|s| !next.known[syllables[*s].0]);
                match (unknown.next(), unknown.next()) {
                    (None, _) => next.events.push(Event::Check(relator)),
                    (Some(only), None) if syllables[only].1.magnitude().is_one() => {
                        next.known[syllables[only].0] = true;
                        next.events.push(Event::Solve(relator, only));
                    }
                    _ => next.unused.push(relator),
                }
            }
            if next.unused.len() == waiting {
                return Ok(next);
            }
        }
    }

    /// Adds the seeds that settle most, one after another, until every generator is known.
    fn complete(
        mut self,
        generators: u32,
        relators: &[Word],
        budget: &mut Budget,
    ) -> Result<Outline, Stop> {
        loop {
            let unknown = Generator::first(generators).filter(|g| !self.known[*g]);
            let options: Vec<Outline> =
                unknown.map(|g| self.with_seed(g, relators, budget)).collect::<Result<_, _>>()?;
            let solved = |outline: &Outline| outline.known.iter().filter(|known| **known).count();
            match options.into_iter().max_by_key(|outline| (solved(outline), outline.events.len()))
            {
                Some(best) => self = best,
                None => return Ok(self),
            }
        }
    }
}

impl Plan {
    pub(super) fn new(presentation: &WordPresentation, budget: &mut Budget) -> Result<Plan, Stop> {
        budget.spend(
            TICKS_PER_SYLLABLE * presentation.words().map(Word::multiplications).sum::<u64>(),
        )?;
        let roots = Generator::after(presentation.generators)
            .zip(&presentation.roots)
            .map(|(d, body)| body.over(&Word::generator(d)));
        let relations =
            presentation.relations.iter().map(|(left, right)| left.over(right).core().1);
        let mut relators: Vec<Word> = relations.chain(roots).collect();
        relators.sort_by_cached_key(Word::multiplications);

        let letters = presentation.generators as usize + presentation.roots.len();
        let unused = (0..relators.len()).collect();
        let start = Outline { known: vec![false; letters], unused, events: Vec::new(), seeds: 0 };
        let mut outlines = Vec::new();
        for seed in Generator::first(presentation.generators.min(FIRST_SEEDS)) {
            let outline = start.with_seed(seed, &relators, budget)?;
            outlines.push(outline.complete(presentation.generators, &relators, budget)?);
        }
        let best = outlines.into_iter().min_by_key(|outline| outline.seeds);
        let mut best = best.unwrap_or(start.clone()).reordered(&start, &relators, budget)?;
        // Its solutions pass this check, so the others come first.
        let equation = best.equation(&relators).map(|place| best.events.remove(place));
        best.events.extend(equation);

        let mut plan = Plan {
            program: vec![Instruction::One],
            seeds: Vec::new(),
            equation: None,
            letters: vec![0; letters],
            known: FxHashMap::default(),
        };
        let (early, late) = best.events.split_at(best.lead());
        early.iter().for_each(|event| plan.compile(*event, &relators));
        if let (Some(Event::Check(relator)), Some(Event::Seed(seed))) = (equation, late.first()) {
            plan.equation = plan.equation_for(*seed, &relators[relator]);
        }
        late.iter().for_each(|event| plan.compile(*event, &relators));
        Ok(plan)
    }

    /// Reads a relator in which the seed occurs twice as X·U·X^±1·W⁻¹.
    fn equation_for(&mut self, seed: Generator, relator: &Word) -> Option<Equation> {
        let relator = relator.inverse_if(relator.exponent_sum(seed).is_negative());
        let syllables = relator.syllables();
        let first = syllables.iter().position(|(x, n)| *x == seed && n.is_positive())?;
        let rest = [&syllables[first + 1..], &syllables[..first]].concat();
        let (between, after, is_root) = match rest.iter().position(|(x, _)| *x == seed) {
            Some(second) => (&rest[..second], &rest[second + 1..], rest[second].1.is_positive()),
            None => (&[][..], &rest[..], true),
        };
        let (u, after) = (self.product(between.iter()), self.product(after.iter()));
        let w = self.emit(Instruction::Inverse(after));
        Some(if is_root { Equation::Root(u, w) } else { Equation::Conjugator(u, w) })
    }

    fn compile(&mut self, event: Event, relators: &[Word]) {
        match event {
            Event::Seed(generator) => {
                self.letters[generator] = self.program.len();
                self.seeds.push(self.program.len());
                self.program.push(Instruction::Seed);
            }
            Event::Solve(relator, place) => {
                let syllables = relators[relator].syllables();
                let rest = self.product(syllables[place + 1..].iter().chain(&syllables[..place]));
                let (letter, exponent) = &syllables[place];
                self.letters[*letter] = self.power(rest, &-exponent);
            }
            Event::Check(relator) => {
                let value = self.product(relators[relator].syllables().iter());
                self.emit(Instruction::Check(value));
            }
        }
    }

    /// Multiplies neighbours in rounds, so that repeated subwords meet the same instructions.
    fn product<'a>(&mut self, syllables: impl Iterator<Item = &'a Syllable>) -> Register {
        let mut factors: Vec<Register> =
            syllables.map(|(letter, n)| self.power(self.letters[*letter], n)).collect();
        while factors.len() > 1 {
            let join = |pair: &[Register]| match *pair {
                [x, y] => self.emit(Instruction::Product(x, y)),
                _ => pair[0],
            };
            factors = factors.chunks(2).map(join).collect();
        }
        factors.pop().unwrap_or(0)
    }

    fn power(&mut self, base: Register, n: &BigInt) -> Register {
        let product = |x: &Register, y: &Register| {
            Ok::<_, Infallible>(self.emit(Instruction::Product(*x, *y)))
        };
        let Ok(power) = square_and_multiply(base, &base, n.magnitude(), product);
        if n.is_negative() { self.emit(Instruction::Inverse(power)) } else { power }
    }

    fn emit(&mut self, instruction: Instruction) -> Register {
        *self.known.entry(instruction).or_insert_with(|| {
            self.program.push(instruction);
            self.program.len() - 1
        })
    }
}
