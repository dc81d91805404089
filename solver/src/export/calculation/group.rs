//! The calculation of a derivation in a group.
//!
//! Each fact is known as a product of factors that cite equations. A fact that is worth a lemma
//! becomes an equation itself; any other is spliced in where it is used. Defined letters are
//! unfolded, unless that makes the words too long.

use super::chain::{Factor, chain, conjugated};
use super::sides::{self, Sides};
use super::{Calculation, Claim, Equation, Link, Size, is_worth_inlining, too_large, uses};
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::model::reading::Reader;
use crate::proof::{Consequence, Fact, Facts, Triple};
use dehn_format::{Conclusion, Derivation, Presentation, Question, Step};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// A triple with a greater count stays one step, which raises an equation to a power.
const MOST_REPEATS: u32 = 2;

struct Builder<'a> {
    facts: &'a Facts,
    /// Each letter in the generators, if defined letters are being unfolded.
    unfolded: Option<Vec<Word>>,
    size: Size,
    equations: Vec<Equation>,
    /// For each fact so far.
    products: Vec<Vec<Factor>>,
}

pub(super) fn calculate(
    group: &Presentation,
    derivation: &Derivation,
    claims: &[(&Question, &Conclusion)],
    size: Size,
) -> Result<Calculation, Stop> {
    let (facts, reader) = Facts::replayed(group, derivation)?;
    let generators = group.generators.len() as u32;
    let bodies: Vec<Word> =
        Generator::after(generators).map_while(|x| facts.body(x).cloned()).collect();
    let build = |unfold: bool| {
        let unfolded = unfold.then(|| Generator::first(generators).map(Word::generator).collect());
        let mut builder =
            Builder { facts: &facts, unfolded, size, equations: vec![], products: vec![vec![]] };
        builder.assume(&reader.relations(group)?, generators, &bodies)?;
        builder.derive(group.relations.len(), derivation, claims)?;
        let claims = claims.iter().map(|claim| builder.conclude(&reader, claim));
        Ok(Calculation {
            claims: claims.collect::<Result<_, Stop>>()?,
            bodies: if unfold { Vec::new() } else { bodies.clone() },
            reader: if unfold { Reader::plain() } else { reader.clone() },
            equations: builder.equations,
            relations: group.relations.len(),
        })
    };
    build(true).or_else(|stop| if bodies.is_empty() { Err(stop) } else { build(false) })
}

impl Builder<'_> {
    /// Makes the equations of the relations and definitions, and the products of the relators.
    fn assume(
        &mut self,
        relations: &[(Word, Word)],
        first: u32,
        bodies: &[Word],
    ) -> Result<(), Stop> {
        let mut definitions = Vec::new();
        for (letter, body) in Generator::after(first).zip(bodies) {
            let body = self.word(body)?;
            match &mut self.unfolded {
                Some(letters) => letters.push(body),
                None => definitions.push((Word::generator(letter), body)),
            }
        }
        for (cited, (left, right)) in relations.iter().enumerate() {
            let (left, right) = (self.word(left)?, self.word(right)?);
            self.products.push(Self::cite(left.over(&right), cited));
            self.equations.push(Equation { left, right, chain: Vec::new() });
        }
        let definition = |(left, right)| Equation { left, right, chain: Vec::new() };
        self.equations.extend(definitions.into_iter().map(definition));
        Ok(())
    }

    fn cite(word: Word, cited: usize) -> Vec<Factor> {
        Vec::from_iter((!word.is_one()).then(|| Factor::once(Word::one(), word, cited)))
    }

    fn derive(
        &mut self,
        relations: usize,
        derivation: &Derivation,
        claims: &[(&Question, &Conclusion)],
    ) -> Result<(), Stop> {
        let given = 1 + relations + derivation.roots.len();
        let uses = uses(derivation, given, claims);
        let raised: Vec<Fact> = derivation.steps.iter().flat_map(raised).collect();
        let mut definition = relations;
        for (fact, &uses) in (0..).map(Fact::new).zip(&uses).skip(1 + relations) {
            let product = match self.facts.step(fact) {
                None | Some(Step::Definition(_)) => {
                    definition += 1;
                    Self::cite(self.word(self.facts.word(fact))?, definition - 1)
                }
                Some(_) if uses == 0 => Vec::new(),
                Some(step) => {
                    let concludes =
                        claims.iter().any(|claim| *claim.1 == Conclusion::Equal(fact.number()));
                    let factors = self.factors(fact, step)?;
                    let inline = match &factors[..] {
                        _ if raised.contains(&fact) => {
                            matches!(&factors[..], [f] if f.count.is_one())
                        }
                        _ => (concludes && uses == 1) || is_worth_inlining(factors.len(), uses),
                    };
                    if inline { factors } else { self.lemma(fact, step, &factors)? }
                }
            };
            self.products.push(product);
        }
        Ok(())
    }

    /// The word as the calculation spells it.
    fn word(&self, word: &Word) -> Result<Word, Stop> {
        let Some(letters) = &self.unfolded else { return self.size.admit(word.clone()) };
        let mut result = Word::one();
        for (letter, exponent) in word.syllables() {
            let body = &letters[*letter];
            let repeated = body.core().1.syllables().len();
            if repeated > 1 && exponent.magnitude() * repeated > self.size.syllables.into() {
                return Err(too_large());
            }
            result = self.size.admit(&result * &body.power(exponent)?)?;
        }
        Ok(result)
    }

    fn factors(&self, fact: Fact, step: &Step) -> Result<Vec<Factor>, Stop> {
        let mut factors = Vec::new();
        let mut splice = |more: Vec<Factor>| {
            factors.extend(more);
            if factors.len() > self.size.steps { Err(too_large()) } else { Ok(()) }
        };
        match step {
            Step::Triples(triples) if !raised(step).is_empty() => {
                let mut before = Word::one();
                for triple in triples.iter().map(Triple::load) {
                    splice(self.triple(&self.word(&before)?, &triple)?)?;
                    before.append(&triple.word.power(&triple.count)?);
                }
            }
            _ => {
                for Consequence { by, fact: cited, inverse } in
                    self.facts.factors(fact, self.size.steps)?
                {
                    splice(conjugated(&self.products[cited], &self.word(&by)?, inverse))?;
                }
            }
        }
        if self.word(self.facts.word(fact))?.is_one() { Ok(Vec::new()) } else { Ok(factors) }
    }

    /// The factors of before·(g·r)ⁿ·g⁻ⁿ·before⁻¹.
    fn triple(&self, before: &Word, triple: &Triple) -> Result<Vec<Factor>, Stop> {
        let (g, product) = (self.word(&triple.word)?, &self.products[triple.fact]);
        let negative = triple.count.is_negative();
        if triple.count.magnitude() <= &MOST_REPEATS.into() {
            let repeats = (0..MOST_REPEATS).take_while(|i| triple.count.abs() > BigInt::from(*i));
            let factors = repeats.map(|i| {
                let n = if negative { -BigInt::from(i) } else { BigInt::from(i + 1) };
                Ok(conjugated(product, &(before * &g.power(&n)?), triple.inverse != negative))
            });
            return Ok(factors.collect::<Result<Vec<_>, Stop>>()?.concat());
        }
        let r = self.word(self.facts.word(triple.fact))?.inverse_if(triple.inverse);
        let (from, to) = ((&g * &r).inverse_if(negative), g.inverse_if(negative));
        // A fact that is raised to a power is one factor, or none if it is the empty word.
        let raise = |factor: &Factor| {
            let (by, count) = (before.clone(), triple.count.abs());
            Factor { by, from, to, count, cited: factor.cited }
        };
        Ok(Vec::from_iter(product.first().map(raise)))
    }

    /// Makes the fact an equation, and gives the product that cites it.
    fn lemma(&mut self, fact: Fact, step: &Step, factors: &[Factor]) -> Result<Vec<Factor>, Stop> {
        let word = self.word(self.facts.word(fact))?;
        if word.is_one() {
            return Ok(Vec::new());
        }
        let prove = |Sides { left, right, by, inverse }| {
            let chain = chain(&left, &right, &conjugated(factors, &by, inverse), self.size)?;
            Ok(Equation { left, right, chain })
        };
        let mut best: Result<Equation, Stop> = prove(sides::balanced(&word));
        // A chain with powers keeps the order of its factors, so it suits the step's own sides.
        if let Step::Triples(triples) = step
            && factors.iter().any(|factor| !factor.count.is_one())
        {
            let mut right = Word::one();
            for triple in triples.iter().map(Triple::load).filter(|t| !t.count.is_zero()) {
                right.append(&triple.word.power(&triple.count)?);
            }
            let own = self.word(&right).and_then(|right| prove(sides::with_right(&word, &right)));
            best = std::cmp::min_by_key(own, best, |equation| {
                equation.as_ref().map_or(usize::MAX, bulk)
            });
        }
        let equation = best?;
        self.size.spend(equation.chain.len())?;
        self.equations.push(equation);
        Ok(Self::cite(word, self.equations.len() - 1))
    }

    fn equation(&mut self, left: &Word, right: &Word, fact: Fact) -> Result<Equation, Stop> {
        let (left, right) = (self.word(left)?, self.word(right)?);
        let chain = chain(&left, &right, &self.products[fact], self.size)?;
        self.size.spend(chain.len())?;
        Ok(Equation { left, right, chain })
    }

    fn conclude(
        &mut self,
        reader: &Reader,
        claim: &(&Question, &Conclusion),
    ) -> Result<Claim, Stop> {
        match claim {
            (Question::Equal(u, v), Conclusion::Equal(fact)) => Ok(Claim::Equal(self.equation(
                &reader.read(u)?,
                &reader.read(v)?,
                Fact::new(*fact),
            )?)),
            (Question::Member(_, subgroup), Conclusion::Member(stored)) => {
                let members = subgroup.iter().map(|generator| reader.read(generator));
                let mut members = members.collect::<Result<Vec<_>, _>>()?;
                let generators = members.iter().map(|h| self.word(h)).collect::<Result<_, _>>()?;
                let mut links = Vec::new();
                for (fact, product) in stored {
                    let fact = &Fact::new(*fact);
                    self.size.spend(1)?;
                    let product = self.size.admit(Word::load(product))?;
                    let value = product.substitute(|j| members[j].clone())?;
                    let member = self.facts.word(*fact) * &value;
                    links.push(Link { product, equation: self.equation(&member, &value, *fact)? });
                    members.push(member);
                }
                Ok(Claim::Member(generators, links))
            }
            _ => Err(Stop::gave_up("the conclusion does not suit the question")),
        }
    }
}

/// The facts that a step raises to a power.
fn raised(step: &Step) -> Vec<Fact> {
    let Step::Triples(triples) = step else { return Vec::new() };
    let powers = triples.iter().filter(|triple| triple.count.0.magnitude() > &MOST_REPEATS.into());
    powers.map(|triple| Fact::new(triple.fact)).collect()
}

/// The syllables that the chain shows.
fn bulk(equation: &Equation) -> usize {
    let words = equation.chain.iter().flat_map(|step| [&step.prefix, &step.from, &step.suffix]);
    words.chain([&equation.left, &equation.right]).map(|word| word.syllables().len()).sum()
}
