//! The first cohomology of a point's stabiliser, twisted by a character, modulo a prime.
//!
//! A cocycle is a value for each Schreier generator, and each rewritten relator is a linear equation
//! in those, with Fox's derivatives as coefficients. A generator that occurs once in a relator has a
//! unit there, whatever the prime and the character. So one order of elimination serves them all:
//! it expresses most generators in a few *parameters*, and leaves a small dense system for those.

use super::echelon::{Echelon, MAX_TERMS, add_multiple, dot, ticks};
use crate::algebra::{Generator, Letter, Permutation, PrimeField, SchreierGraph, with_inverses};
use crate::budget::{Budget, Stop};
use std::cmp::Reverse;

const TICKS_PER_LETTER: u64 = 20;
const TICKS_PER_ROW: u64 = 100;
const BYTES_PER_LETTER: usize = 32;

/// A homomorphism from the stabiliser to Z/m.
pub(super) struct Character {
    pub(super) order: u32,
    /// For each Schreier generator.
    pub(super) values: Vec<u32>,
}

/// A character's values as roots of unity in a field.
pub(super) struct Twist<'a> {
    pub(super) character: &'a Character,
    pub(super) field: PrimeField,
    /// The powers of a root of the character's order.
    pub(super) powers: Vec<u32>,
}

impl<'a> Twist<'a> {
    pub(super) fn new(character: &'a Character, field: PrimeField, root: u64) -> Twist<'a> {
        let powers = std::iter::successors(Some(1), |power| Some(power * root % field.0));
        let powers = powers.take(character.order as usize).map(|power| power as u32).collect();
        Twist { character, field, powers }
    }
}

#[derive(Clone, Copy)]
enum Role {
    Parameter(usize),
    /// It is defined at this step.
    Defined(usize),
}

pub(super) struct Stabiliser {
    pub(super) graph: SchreierGraph,
    pub(super) relators: Vec<Vec<Letter>>,
    roles: Vec<Role>,
    parameters: usize,
    /// For each step, the relator that defines a generator, and the number of parameters by then.
    steps: Vec<(usize, usize)>,
    /// The other relators.
    checks: Vec<usize>,
}

/// The cocycles up to coboundaries.
pub(super) struct Cohomology<'a> {
    stabiliser: &'a Stabiliser,
    field: PrimeField,
    /// For each step, its generator as a combination of the parameters.
    definitions: Vec<Vec<u32>>,
    pub(super) equations: Echelon,
}

/// The length of the shortest word of which this is a power.
fn period(word: &[Letter]) -> usize {
    let repeats = |n: &usize| word.len().is_multiple_of(*n) && word[*n..] == word[..word.len() - n];
    (1..word.len()).find(repeats).unwrap_or(word.len())
}

impl Stabiliser {
    /// The action is transitive, and each relator has fewer than `MAX_TERMS` letters.
    pub(super) fn new(
        relators: &[Vec<Letter>],
        action: &[Permutation],
        budget: &mut Budget,
    ) -> Result<Stabiliser, Stop> {
        let graph = SchreierGraph::new(action, 0, None, budget)?;
        let points = graph.points() as usize;
        budget.hold(BYTES_PER_LETTER * points * relators.iter().map(Vec::len).sum::<usize>())?;
        let maps = with_inverses(action);
        let mut rewritten = Vec::new();
        for relator in relators {
            // A power says the same from each point in a cycle of its base.
            let base = &relator[..period(relator)];
            let mut is_done = vec![false; points];
            for mut point in 0..graph.points() {
                if !is_done[point as usize] {
                    rewritten.push(graph.rewrite(relator, point, budget)?);
                }
                while base.len() < relator.len() && !is_done[point as usize] {
                    is_done[point as usize] = true;
                    point = base.iter().fold(point, |point, letter| maps[*letter].image(point));
                }
            }
        }
        let mut stabiliser = Stabiliser {
            graph,
            relators: rewritten,
            roles: Vec::new(),
            parameters: 0,
            steps: Vec::new(),
            checks: Vec::new(),
        };
        stabiliser.arrange(budget)?;
        Ok(stabiliser)
    }

    /// Takes a relator with the fewest unknown letters. If that is one, the relator defines it.
    /// Otherwise the commonest of them becomes a parameter.
    fn arrange(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let mut places = vec![Vec::new(); self.graph.rank() as usize];
        let mut unknown: Vec<usize> = self.relators.iter().map(Vec::len).collect();
        let mut by_count = vec![Vec::new(); unknown.iter().max().map_or(0, |most| most + 1)];
        for (number, relator) in self.relators.iter().enumerate() {
            budget.spend(TICKS_PER_ROW + TICKS_PER_LETTER * relator.len() as u64)?;
            relator.iter().for_each(|letter| places[letter.generator()].push(number));
            by_count[relator.len()].push(number);
        }
        let mut roles = vec![None; places.len()];
        let mut is_check = vec![true; self.relators.len()];
        let mut count = 1;
        while let Some(waiting) = by_count.get_mut(count) {
            let Some(&number) = waiting.last() else {
                count += 1;
                continue;
            };
            if unknown[number] != count {
                waiting.pop();
                continue;
            }
            let generators = self.relators[number].iter().map(|letter| letter.generator());
            let candidates = generators.filter(|generator| roles[*generator].is_none());
            let Some(next) = candidates.min_by_key(|x| Reverse(places[*x].len())) else { break };
            budget.spend(ticks(places[next].len(), 2 * self.relators[number].len()))?;
            if count == 1 {
                roles[next] = Some(Role::Defined(self.steps.len()));
                self.steps.push((number, self.parameters));
                is_check[number] = false;
            } else {
                roles[next] = Some(Role::Parameter(self.parameters));
                self.parameters += 1;
            }
            for &number in &places[next] {
                unknown[number] -= 1;
                by_count[unknown[number]].push(number);
                count = count.min(unknown[number].max(1));
            }
        }
        for role in roles {
            self.roles.push(role.unwrap_or(Role::Parameter(self.parameters)));
            self.parameters += usize::from(role.is_none());
        }
        self.checks.extend((0..is_check.len()).filter(|number| is_check[*number]));
        if self.parameters >= MAX_TERMS {
            return Err(Stop::gave_up("the cover is too large"));
        }
        let letters: usize = unknown.len() + places.iter().map(Vec::len).sum::<usize>();
        let entries = self.roles.len() * self.parameters;
        budget.hold(BYTES_PER_LETTER * letters + size_of::<u32>() * entries)
    }

    pub(super) fn trivial_character(&self) -> Character {
        Character { order: 1, values: vec![0; self.roles.len()] }
    }

    /// Up to that many characters of this prime order, no two with the same kernel.
    pub(super) fn characters(
        &self,
        prime: u32,
        count: usize,
        budget: &mut Budget,
    ) -> Result<Vec<Character>, Stop> {
        let trivial = self.trivial_character();
        let untwisted = Twist::new(&trivial, PrimeField(prime.into()), 1);
        let Some(cohomology) = self.cohomology(&untwisted, budget)? else { return Ok(Vec::new()) };
        let mut characters = Vec::new();
        // The combinations of the basis so far.
        let mut span = vec![trivial.values];
        for free in cohomology.equations.free() {
            let next = &cohomology.cocycle(free, budget)?;
            let plus = |times: u32| {
                let combine = move |old: &Vec<u32>| -> Vec<u32> {
                    old.iter().zip(next).map(|(x, y)| (x + times * y) % prime).collect()
                };
                span.iter().map(combine)
            };
            let room = count - characters.len();
            characters.extend(plus(1).take(room).map(|values| Character { order: prime, values }));
            if characters.len() == count {
                break;
            }
            span = (0..prime).flat_map(plus).take(count).collect();
            budget.spend(ticks(span.len(), 8 * span.len() * next.len()))?;
        }
        Ok(characters)
    }

    /// The cohomology, unless it is 0.
    pub(super) fn cohomology(
        &self,
        twist: &Twist,
        budget: &mut Budget,
    ) -> Result<Option<Cohomology<'_>>, Stop> {
        let field = twist.field;
        let equations = Echelon::new(field, self.parameters);
        let mut result = Cohomology { stabiliser: self, field, definitions: Vec::new(), equations };
        for &(relator, width) in &self.steps {
            let definition = result.derivative(&self.relators[relator], width, twist, budget)?;
            result.definitions.push(definition);
        }
        // Just one cocycle of each class is 0 at a given generator outside the character's kernel.
        let gauge = twist.character.values.iter().position(|value| *value != 0);
        let gauge = gauge.map(|place| vec![Generator::at(place).letter()]);
        for word in gauge.iter().chain(self.checks.iter().map(|check| &self.relators[*check])) {
            if result.equations.is_full() {
                break;
            }
            let row = result.derivative(word, self.parameters, twist, budget)?;
            result.equations.add(&row, budget)?;
        }
        Ok((!result.equations.is_full()).then_some(result))
    }
}

impl Cohomology<'_> {
    /// The word's value in the first parameters. If it has the generator of the next step, this is
    /// instead the value of that generator at which the word's is 0.
    fn derivative(
        &self,
        word: &[Letter],
        width: usize,
        twist: &Twist,
        budget: &mut Budget,
    ) -> Result<Vec<u32>, Stop> {
        let Character { order, values } = twist.character;
        let p = self.field.0 as u32;
        let mut sums = vec![0; width];
        let mut scale = 1;
        let (mut exponent, mut entries) = (0, 0);
        let wrap = |n: u32| if n < *order { n } else { n - order };
        let signed = |place: u32, is_negative: bool| {
            let power = twist.powers[place as usize];
            if is_negative { p - power } else { power }
        };
        for letter in word {
            let value = values[letter.generator()];
            let before = exponent;
            exponent = wrap(before + if letter.is_inverse() { order - value } else { value });
            let is_negative = letter.is_inverse();
            let place = if is_negative { exponent } else { before };
            match self.stabiliser.roles[letter.generator()] {
                Role::Parameter(number) => sums[number] += u64::from(signed(place, is_negative)),
                Role::Defined(step) => match self.definitions.get(step) {
                    Some(row) => {
                        add_multiple(&mut sums, signed(place, is_negative), row);
                        entries += row.len();
                    }
                    None => scale = u64::from(signed(wrap(order - place), !is_negative)),
                },
            }
        }
        budget.spend(TICKS_PER_ROW + ticks(word.len() + width, entries))?;
        let p = self.field.0;
        Ok(sums.iter().map(|sum| (sum % p * scale % p) as u32).collect())
    }

    /// The value at each Schreier generator of the cocycle for a free parameter.
    pub(super) fn cocycle(&self, free: usize, budget: &mut Budget) -> Result<Vec<u32>, Stop> {
        let Stabiliser { roles, parameters, .. } = self.stabiliser;
        budget.spend(ticks(roles.len(), 2 * roles.len() * parameters))?;
        let solution = self.equations.solution(free);
        let value = |role: &Role| match *role {
            Role::Parameter(number) => solution[number],
            Role::Defined(step) => dot(self.field, &self.definitions[step], &solution),
        };
        Ok(roles.iter().map(value).collect())
    }
}
