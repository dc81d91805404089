//! Equalities to be proved, which are tried again and again as the rules grow.
//!
//! Two sides may reduce to one word long before the rules converge. In a group there is more room:
//! u = v holds if any conjugate of u·v⁻¹, or of its inverse, reduces to 1. So the goal is also kept as
//! a cyclic word, which is reduced from changing starting points, and in both directions.

use super::history::{LemmaFactor, LemmaNumber, TRIVIAL};
use super::powers::ReducedString;
use super::run::Completer;
use crate::algebra::{Symbol, Word, letters};
use crate::budget::{Budget, Stop};
use crate::proof::Fact;
use dehn_format::v2::Derivation;

/// How many reductions in a row may fail to shorten the cyclic word before a look ends.
const FRUITLESS_TURNS: usize = 6;

/// Why two sides are equal.
pub(super) enum Reason {
    /// In a group, the lemma u·v⁻¹.
    Lemma(LemmaNumber),
    /// In a monoid, the word u and the lemmas that reduce u and v to one word.
    Meeting(Vec<Symbol>, [LemmaNumber; 2]),
}

/// A word w with u·v⁻¹ = (the product of the factors) · w, up to the factors' conjugators.
struct ConjugatedGoal {
    word: Vec<Symbol>,
    factors: Vec<LemmaFactor>,
}

pub(super) struct EqualityGoal<'a> {
    sides: [&'a Word; 2],
    cyclic: Option<ConjugatedGoal>,
    random: fastrand::Rng,
}

impl<'a> EqualityGoal<'a> {
    pub(super) fn new(u: &'a Word, v: &'a Word) -> Self {
        EqualityGoal { sides: [u, v], cyclic: None, random: fastrand::Rng::with_seed(1) }
    }

    /// Looks for a reason with the present rules, in about that many ticks.
    pub(super) fn look(
        &mut self,
        run: &mut Completer,
        ticks: u64,
        budget: &mut Budget,
    ) -> Result<Option<Reason>, Stop> {
        let start = budget.used();
        let met = run.attempt(ticks, budget, |run, budget| self.compare(run, budget))?;
        // If the sides did not reduce in time, nor would their quotient.
        let is_late = self.cyclic.is_none() && budget.used() - start >= ticks;
        if met.is_some() || !run.strings.is_group || is_late {
            return Ok(met);
        }
        if self.cyclic.is_none() {
            self.cyclic = run.attempt(ticks, budget, |run, budget| {
                let [u, v] = self.sides;
                let ReducedString { string: letters, lemma } = run.evaluate(&u.over(v), budget)?;
                Ok(Some(ConjugatedGoal {
                    word: letters,
                    factors: vec![LemmaFactor::new(vec![], lemma, false)],
                }))
            })?;
        }
        let (Some(cyclic), random) = (&mut self.cyclic, &mut self.random) else { return Ok(None) };
        while !cyclic.word.is_empty() {
            let turn = |run: &mut Completer, budget: &mut Budget| {
                shorten(&cyclic.word, run, random, budget)
            };
            let Some(shorter) = run.attempt(ticks, budget, turn)? else { return Ok(None) };
            cyclic.word = shorter.word;
            cyclic.factors.extend(shorter.factors);
        }
        let factors = std::mem::take(&mut cyclic.factors);
        Ok(Some(Reason::Lemma(run.completion.history.product(factors))))
    }

    /// Reduces both sides. Under convergent rules, they differ if this gives no reason.
    pub(super) fn compare(
        &self,
        run: &mut Completer,
        budget: &mut Budget,
    ) -> Result<Option<Reason>, Stop> {
        let [u, v] = self.sides;
        if run.strings.is_group && u == v {
            return Ok(Some(Reason::Lemma(TRIVIAL)));
        }
        let left = run.evaluate(u, budget)?;
        let right = run.evaluate(v, budget)?;
        if left.string != right.string {
            return Ok(None);
        }
        Ok(Some(if run.strings.is_group {
            let factors = vec![
                LemmaFactor::new(vec![], left.lemma, false),
                LemmaFactor::new(vec![], right.lemma, true),
            ];
            Reason::Lemma(run.completion.history.product(factors))
        } else {
            Reason::Meeting(run.strings.spell(u, budget)?, [left.lemma, right.lemma])
        }))
    }
}

/// A shorter cyclic word, with the factors that lead to it.
fn shorten(
    start: &[Symbol],
    run: &mut Completer,
    random: &mut fastrand::Rng,
    budget: &mut Budget,
) -> Result<Option<ConjugatedGoal>, Stop> {
    let mut word = start.to_vec();
    let mut factors = Vec::new();
    for turn in 0..FRUITLESS_TURNS {
        let cut = random.u32(..word.len() as u32) as usize;
        let mut conjugator = word[..cut].to_vec();
        word.rotate_left(cut);
        let backwards = turn % 3 == 2;
        if backwards {
            word = letters::inverse(&word);
        }
        let lemma = run.completion.reduce(&mut word, budget)?;
        if backwards {
            // If Q says w⁻¹ = z, then w = z⁻¹Q⁻¹z · z⁻¹, and z⁻¹ is its own conjugate by z.
            word = letters::inverse(&word);
            conjugator.extend_from_slice(&word);
        }
        factors.push(LemmaFactor::new(conjugator, lemma, backwards));
        budget.spend(200)?;
        if word.len() < start.len() {
            return Ok(Some(ConjugatedGoal { word, factors }));
        }
    }
    Ok(None)
}

/// One derivation, and in it the number of the fact that each reason gives.
pub(super) fn prove(
    run: &Completer,
    reasons: &[Reason],
    budget: &mut Budget,
) -> Result<(Derivation, Vec<u32>), Stop> {
    let lemmas = reasons.iter().flat_map(|reason| match reason {
        Reason::Lemma(lemma) => std::slice::from_ref(lemma),
        Reason::Meeting(_, lemmas) => lemmas,
    });
    let mut prover = run.prover(&lemmas.copied().collect::<Vec<_>>(), 0, budget)?;
    let facts = reasons.iter().map(|reason| match reason {
        Reason::Lemma(lemma) => prover.fact(*lemma),
        Reason::Meeting(word, lemmas) => prover.meeting(word, *lemmas),
    });
    let facts = facts.map(Fact::number).collect();
    Ok((prover.derivation(), facts))
}
