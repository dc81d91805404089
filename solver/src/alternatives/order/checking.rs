//! The argument for an order as questions and proofs, for the checker.

use super::lower::{Count, LowerBound};
use super::powers::Powers;
use super::upper::{Lemma, PowerRelation, Rule, Substitution, UpperBound, modulo};
use crate::algebra::Word;
use crate::budget::Stop;
use crate::proof::{Builder, Consequence, Fact, Facts, NetworkBuilder, STATED};
use dehn_format::v2::{Argument, Conclusion, Finding, Int, Question, Representation, Rewrite};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// One argument, and the questions that it answers.
pub(super) type Part = (Vec<Question>, Argument);

/// The equations so far, each with its fact.
#[derive(Default)]
struct Claims(Vec<(Question, Fact)>);

struct GroupProver<'a> {
    facts: Facts,
    powers: Powers,
    silent: &'a [PowerRelation],
    /// The fact of each numbered equation.
    numbered: Vec<Fact>,
    claims: Claims,
}

impl Claims {
    fn add(&mut self, left: &Word, right: &Word, fact: Fact) -> Fact {
        self.0.push((Question::Equal(left.expression(), right.expression()), fact));
        fact
    }

    fn into_parts(self) -> (Vec<Question>, Vec<Fact>) {
        self.0.into_iter().unzip()
    }
}

fn conclusions(facts: &[Fact]) -> Vec<Conclusion> {
    facts.iter().map(|fact| Conclusion::Equal(fact.number())).collect()
}

/// Every equation that is told: each line of a chain, each form of an equation, and each rule.
pub(super) fn equations_in_group(upper: &UpperBound, generators: u32) -> Result<Part, Stop> {
    let relators = upper.relations.iter().map(|(left, right)| left.over(right)).collect();
    let mut prover = GroupProver {
        facts: Facts::new(generators, relators, &[]),
        powers: modulo(&upper.powers, generators),
        silent: &upper.powers,
        numbered: Fact::relators(upper.relations.len()).collect(),
        claims: Claims::default(),
    };
    upper.lemmas.iter().try_for_each(|lemma| prover.lemma(lemma))?;
    for Rule { left, right, cited } in upper.definitions.iter().chain(&upper.rules) {
        prover.rearrange(left, right, *cited)?;
    }
    let (questions, mut facts) = prover.claims.into_parts();
    let derivation = prover.facts.derivation(&mut facts);
    Ok((questions, Argument::Facts(derivation, conclusions(&facts))))
}

impl GroupProver<'_> {
    fn lemma(&mut self, Lemma { left, right, steps }: &Lemma) -> Result<(), Stop> {
        let word = |step: &Substitution| &(&step.prefix * &step.rule.left) * &step.suffix;
        let words: Vec<Word> = steps.iter().map(word).chain([right.clone()]).collect();
        let mut factors = Vec::new();
        for (Substitution { rule, .. }, pair) in steps.iter().zip(words.windows(2)) {
            self.rearrange(&rule.left, &rule.right, rule.cited)?;
            factors.push(Consequence::of(self.rearrange(&pair[0], &pair[1], rule.cited)?));
        }
        let fact = self.facts.conjugates(&factors)?;
        self.numbered.push(self.claims.add(left, right, fact));
        Ok(())
    }

    /// Proves an equation by at most one use of the cited one, and by the powers.
    fn rearrange(&mut self, left: &Word, right: &Word, cited: usize) -> Result<Fact, Stop> {
        let fact = self.numbered[cited];
        let relator = self.facts.word(fact);
        let mut rest = left.over(right);
        let mut factors = Vec::new();
        let [wanted, known] = [rest.spell()?, relator.spell()?].map(|w| self.powers.product(&[&w]));
        if let Some((by, inverse)) = self.powers.conjugator(&wanted, &known) {
            let by = Word::from_letters(&by);
            rest = &relator.inverse_if(!inverse).left_conjugate(&by) * &rest;
            factors.push(Consequence::new(by, fact, inverse));
        }
        while !rest.is_one() {
            let syllables = rest.syllables();
            let vanishing = syllables.iter().enumerate().find_map(|(place, (x, exponent))| {
                let power = self.silent.iter().find(|power| power.generator == *x)?;
                let fact = Fact::relator(power.relation);
                let (count, left_over) = exponent.div_rem(&self.facts.word(fact).exponent_sum(*x));
                (left_over == BigInt::ZERO).then_some((place, fact, count))
            });
            let (place, fact, count) =
                vanishing.ok_or_else(|| Stop::gave_up("a line does not follow"))?;
            let before: Word = syllables[..place].iter().cloned().collect();
            let factor = Consequence::new(before.clone(), fact, count.is_negative());
            factors.extend(vec![factor; count.magnitude().to_usize().ok_or(Stop::TooLong)?]);
            rest = &before * &Word::from_iter(syllables[place + 1..].iter().cloned());
        }
        let fact = self.facts.conjugates(&factors)?;
        Ok(self.claims.add(left, right, fact))
    }
}

/// Each lemma, by a path that is its chain, and each rule.
pub(super) fn equations_in_monoid(upper: &UpperBound, generators: u32) -> Result<Part, Stop> {
    let mut builder = Builder::new(generators, upper.relations.len(), &[]);
    let lefts = upper.relations.iter().map(|(left, _)| left);
    let mut numbered: Vec<(&Word, Fact)> =
        lefts.zip(Fact::relators(upper.relations.len())).collect();
    let mut claims = Claims::default();
    let rewrite = |rule: &Rule, offset: usize, cursor: usize, numbered: &[(&Word, Fact)]| {
        let (left, fact) = numbered[rule.cited];
        let offset = offset as i32 - cursor as i32;
        Rewrite { offset, fact: fact.number(), rotation: 0, inverse: rule.left != *left }
    };
    for Lemma { left, right, steps } in &upper.lemmas {
        let mut path = Vec::new();
        let mut cursor = 0;
        for Substitution { prefix, rule, .. } in steps {
            let offset = prefix.spell()?.len();
            path.push(rewrite(rule, offset, cursor, &numbered));
            cursor = offset + rule.right.spell()?.len();
        }
        numbered.push((left, claims.add(left, right, builder.path(left, path))));
    }
    for rule in &upper.rules {
        let fact = builder.path(&rule.left, vec![rewrite(rule, 0, 0, &numbered)]);
        claims.add(&rule.left, &rule.right, fact);
    }
    let (questions, facts) = claims.into_parts();
    Ok((questions, builder.argument(conclusions(&facts))))
}

/// That the group has at least that many elements, by these orbits.
pub(super) fn orbits(lower: &LowerBound, order: usize) -> Part {
    let mut network = NetworkBuilder::new(lower.action.images.len());
    let action = network.representation(STATED, Representation::Action(lower.action.clone()));
    let one = network.one(STATED);
    let mut below = one;
    let mut words = Vec::new();
    let orbits = if let Count::Orbits(orbits) = &lower.count { &orbits[..] } else { &[] };
    for (depth, orbit) in orbits.iter().enumerate().rev() {
        words.extend(orbit.generators.iter().map(|(word, _)| word.clone()));
        let above = if depth == 0 { network.whole(STATED) } else { network.words(STATED, &words) };
        network.orbit(action, orbit.point, [above, below]);
        network.triangle(above, below, one);
        below = above;
    }
    (vec![Question::OrderAtLeast(Int(order.into()))], network.finish(vec![Finding::Bounds]))
}

/// That the monoid acts, and that each of these words acts otherwise than the next.
pub(super) fn action(lower: &LowerBound, forms: &[Word]) -> Part {
    let differ = |pair: &[Word]| Question::Equal(pair[0].expression(), pair[1].expression());
    (forms.windows(2).map(differ).collect(), Argument::Action(lower.action.clone()))
}
