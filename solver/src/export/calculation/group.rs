//! The calculation of a derivation in a group.
//!
//! Each fact is known as a product of factors that cite equations. A fact that is worth a lemma
//! becomes an equation itself; any other is spliced in where it is used. Defined letters are
//! unfolded, unless that makes the words too long.

use super::chain::{CitedPower, chain, conjugated};
use super::sides::{self, EquationSides};
use super::{
    CalculatedClaim, Calculation, CalculationLimits, MemberLink, ProvedEquation, concluded,
    is_worth_inlining, uses,
};
use crate::algebra::{Generator, Meter, Word};
use crate::export::error::{ExportError, Result, optional};
use crate::model::reading::Reader;
use crate::proof::{Consequence, Fact, Facts, Triple};
use dehn_format::v2::{Conclusion, Derivation, Expression, Presentation, Question, Step};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashSet;

/// A triple with a greater count stays one step, which raises an equation to a power.
const MAX_REPEATS: u32 = 2;

struct Calculator<'a> {
    facts: &'a Facts,
    /// Each letter in the generators, if defined letters are being unfolded.
    unfolded: Option<Vec<Word>>,
    size: CalculationLimits<'a>,
    equations: Vec<ProvedEquation>,
    /// For each fact so far.
    products: Vec<Vec<CitedPower>>,
}

pub(super) fn calculate(
    group: &Presentation,
    derivation: &Derivation,
    claims: &[(&Question, &Conclusion)],
    size: CalculationLimits,
) -> Result<Calculation> {
    let allowance = size.allowance;
    let (facts, reader) = allowance.metered(|meter| Facts::replayed(group, derivation, meter))?;
    let relations = allowance.metered(|meter| reader.relations_metered(group, meter))?;
    let generators = group.generators.len() as u32;
    let bodies: Vec<Word> =
        Generator::after(generators).map_while(|x| facts.body(x).cloned()).collect();
    let build = |unfold: bool| {
        let unfolded = unfold.then(|| Generator::first(generators).map(Word::generator).collect());
        let mut builder =
            Calculator { facts: &facts, unfolded, size, equations: vec![], products: vec![vec![]] };
        builder.assume(&relations, generators, &bodies)?;
        builder.derive(group.relations.len(), derivation, claims)?;
        let claims = claims.iter().map(|claim| builder.conclude(&reader, claim));
        Ok(Calculation {
            claims: claims.collect::<Result<_>>()?,
            bodies: if unfold { Vec::new() } else { bodies.clone() },
            reader: if unfold { Reader::plain() } else { reader.clone() },
            equations: builder.equations,
            relations: group.relations.len(),
        })
    };
    if bodies.is_empty() {
        return build(true);
    }
    optional(allowance.attempt(|| build(true)))?.map_or_else(|| build(false), Ok)
}

impl Calculator<'_> {
    /// Makes the equations of the relations and definitions, and the products of the relators.
    fn assume(&mut self, relations: &[(Word, Word)], first: u32, bodies: &[Word]) -> Result {
        let mut definitions = Vec::new();
        for (letter, body) in Generator::after(first).zip(bodies) {
            let body = self.word(body)?;
            match &mut self.unfolded {
                Some(letters) => letters.push(body),
                None => definitions.push((Word::generator(letter), body)),
            }
        }
        for (cited, (left, right)) in relations.iter().enumerate() {
            let left = self.word(left)?;
            let right = self.word(right)?;
            self.products.push(Self::cite(left.over(&right), cited));
            self.equations.push(ProvedEquation { left, right, chain: Vec::new() });
        }
        let definition = |(left, right)| ProvedEquation { left, right, chain: Vec::new() };
        self.equations.extend(definitions.into_iter().map(definition));
        Ok(())
    }

    fn cite(word: Word, cited: usize) -> Vec<CitedPower> {
        Vec::from_iter((!word.is_one()).then(|| CitedPower::once(Word::one(), word, cited)))
    }

    fn derive(
        &mut self,
        relations: usize,
        derivation: &Derivation,
        claims: &[(&Question, &Conclusion)],
    ) -> Result {
        let given = 1 + relations + derivation.roots.len();
        let uses = uses(derivation, given, claims);
        let raised: FxHashSet<Fact> = derivation.steps.iter().flat_map(raised).collect();
        let concluded = concluded(claims);
        let mut definition = relations;
        for (fact, &uses) in (0..).map(Fact::new).zip(&uses).skip(1 + relations) {
            let product = match self.facts.step(fact) {
                None | Some(Step::Definition(_)) => {
                    definition += 1;
                    Self::cite(self.word(self.facts.word(fact))?, definition - 1)
                }
                Some(_) if uses == 0 => Vec::new(),
                Some(step) => {
                    let concludes = concluded.contains(&fact);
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
    fn word(&self, word: &Word) -> Result<Word> {
        let Some(letters) = &self.unfolded else { return self.size.admit(word.clone()) };
        let mut result = Word::one();
        for (letter, exponent) in word.syllables() {
            let body = &letters[*letter];
            let repeated = body.core().1.syllables().len();
            if repeated > 1 && exponent.magnitude() * repeated > self.size.syllables.into() {
                return Err(ExportError::too_large());
            }
            result.append(&self.power(body, exponent)?);
            if result.syllables().len() > self.size.syllables {
                return Err(ExportError::too_large());
            }
        }
        Ok(result)
    }

    fn power(&self, base: &Word, n: &BigInt) -> Result<Word> {
        self.size.allowance.power(base, n)
    }

    fn read(&self, reader: &Reader, expression: &Expression) -> Result<Word> {
        self.size.allowance.metered(|meter| reader.read_metered(expression, meter))
    }

    fn factors(&self, fact: Fact, step: &Step) -> Result<Vec<CitedPower>> {
        let mut factors = Vec::new();
        let mut splice = |more: Vec<CitedPower>| {
            factors.extend(more);
            if factors.len() > self.size.steps { Err(ExportError::too_large()) } else { Ok(()) }
        };
        match step {
            Step::Triples(triples) if !raised(step).is_empty() => {
                let mut before = Word::one();
                for triple in triples.iter().map(Triple::load) {
                    splice(self.triple(&self.word(&before)?, &triple)?)?;
                    before.append(&self.power(&triple.word, &triple.count)?);
                }
            }
            _ => {
                let expand = |meter: &mut Meter| self.facts.factors(fact, self.size.steps, meter);
                for Consequence { by, fact: cited, inverse } in
                    self.size.allowance.metered(expand)?
                {
                    splice(conjugated(
                        &self.products[cited],
                        &self.word(&by)?,
                        inverse,
                        self.size.allowance,
                    )?)?;
                }
            }
        }
        if self.word(self.facts.word(fact))?.is_one() { Ok(Vec::new()) } else { Ok(factors) }
    }

    /// The factors of before·(g·r)ⁿ·g⁻ⁿ·before⁻¹.
    fn triple(&self, before: &Word, triple: &Triple) -> Result<Vec<CitedPower>> {
        let g = self.word(&triple.word)?;
        let product = &self.products[triple.fact];
        let negative = triple.count.is_negative();
        if triple.count.magnitude() <= &MAX_REPEATS.into() {
            let repeats = (0..MAX_REPEATS).take_while(|i| triple.count.abs() > BigInt::from(*i));
            let factors = repeats.map(|i| {
                let n = if negative { -BigInt::from(i) } else { BigInt::from(i + 1) };
                let by = before * &self.power(&g, &n)?;
                conjugated(product, &by, triple.inverse != negative, self.size.allowance)
            });
            return Ok(factors.collect::<Result<Vec<_>>>()?.concat());
        }
        let r = self.word(self.facts.word(triple.fact))?.inverse_if(triple.inverse);
        let from = (&g * &r).inverse_if(negative);
        let to = g.inverse_if(negative);
        // A fact that is raised to a power is one factor, or none if it is the empty word.
        let raise = |factor: &CitedPower| CitedPower {
            by: before.clone(),
            from,
            to,
            count: triple.count.abs(),
            cited: factor.cited,
        };
        Ok(Vec::from_iter(product.first().map(raise)))
    }

    /// Makes the fact an equation, and gives the product that cites it.
    fn lemma(
        &mut self,
        fact: Fact,
        step: &Step,
        factors: &[CitedPower],
    ) -> Result<Vec<CitedPower>> {
        let word = self.word(self.facts.word(fact))?;
        if word.is_one() {
            return Ok(Vec::new());
        }
        let prove = |EquationSides { left, right, by, inverse }| {
            let factors = conjugated(factors, &by, inverse, self.size.allowance)?;
            let chain = chain(&left, &right, &factors, self.size)?;
            Ok(ProvedEquation { left, right, chain })
        };
        self.size.allowance.spend(sides::balancing_ticks(&word))?;
        let mut best: Result<ProvedEquation> = prove(sides::balanced(&word));
        // A chain with powers keeps the order of its factors, so it suits the step's own sides.
        if let Step::Triples(triples) = step
            && factors.iter().any(|factor| !factor.count.is_one())
        {
            let mut right = Word::one();
            for triple in triples.iter().map(Triple::load).filter(|t| !t.count.is_zero()) {
                right.append(&self.power(&triple.word, &triple.count)?);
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

    fn equation(&mut self, left: &Word, right: &Word, fact: Fact) -> Result<ProvedEquation> {
        let left = self.word(left)?;
        let right = self.word(right)?;
        let chain = chain(&left, &right, &self.products[fact], self.size)?;
        self.size.spend(chain.len())?;
        Ok(ProvedEquation { left, right, chain })
    }

    fn conclude(
        &mut self,
        reader: &Reader,
        claim: &(&Question, &Conclusion),
    ) -> Result<CalculatedClaim> {
        match claim {
            (Question::Equal(u, v), Conclusion::Equal(fact)) => {
                let left = self.read(reader, u)?;
                let right = self.read(reader, v)?;
                Ok(CalculatedClaim::Equal(self.equation(&left, &right, Fact::new(*fact))?))
            }
            (Question::Member(_, subgroup), Conclusion::Member(stored)) => {
                let members = subgroup.iter().map(|generator| self.read(reader, generator));
                let mut members = members.collect::<Result<Vec<_>>>()?;
                let generators = members.iter().map(|h| self.word(h)).collect::<Result<_>>()?;
                let mut links = Vec::new();
                for (fact, product) in stored {
                    let fact = &Fact::new(*fact);
                    self.size.spend(1)?;
                    let product = self.size.admit(Word::load(product))?;
                    let value = self.size.allowance.substitute(&product, &members)?;
                    let member = self.facts.word(*fact) * &value;
                    links.push(MemberLink {
                        product,
                        equation: self.equation(&member, &value, *fact)?,
                    });
                    members.push(member);
                }
                Ok(CalculatedClaim::Member(generators, links))
            }
            _ => Err(ExportError::unsuited()),
        }
    }
}

/// The facts that a step raises to a power.
fn raised(step: &Step) -> Vec<Fact> {
    let Step::Triples(triples) = step else { return Vec::new() };
    let powers = triples.iter().filter(|triple| triple.count.0.magnitude() > &MAX_REPEATS.into());
    powers.map(|triple| Fact::new(triple.fact)).collect()
}

/// The syllables that the chain shows.
fn bulk(equation: &ProvedEquation) -> usize {
    let words = equation.chain.iter().flat_map(|step| [&step.prefix, &step.from, &step.suffix]);
    words.chain([&equation.left, &equation.right]).map(|word| word.syllables().len()).sum()
}
