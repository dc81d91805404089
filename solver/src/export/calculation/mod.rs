//! A derivation as a mathematician would write it: equations, each proved by a chain of equalities.
//!
//! Text, LaTeX and Lean print this form. Every step cites one earlier equation.

mod chain;
mod group;
mod monoid;
mod sides;

use super::allowance::Allowance;
use crate::algebra::Word;
use crate::export::error::{ExportError, Result};
use crate::model::reading::Reader;
use crate::proof::{Fact, cited};
use dehn_format::v2::{Conclusion, Derivation, Question, Structure};
use num_bigint::BigInt;
use rustc_hash::FxHashSet;
pub(super) use sides::conjugator;

/// Lines that a lemma takes beyond its steps: a gap, its statement and its first word.
const LEMMA_LINES: usize = 3;

/// How large a calculation may be.
#[derive(Clone, Copy)]
pub(super) struct CalculationLimits<'a> {
    pub(super) steps: usize,
    /// In one word.
    pub(super) syllables: usize,
    pub(super) allowance: &'a Allowance,
}

pub(super) struct Calculation {
    /// What the letters after the generators stand for.
    pub(super) bodies: Vec<Word>,
    /// Reads the statement in these letters.
    pub(super) reader: Reader,
    /// The relations, then one equation for each defined letter, then the lemmas.
    pub(super) equations: Vec<ProvedEquation>,
    pub(super) relations: usize,
    /// One for each question.
    pub(super) claims: Vec<CalculatedClaim>,
}

#[derive(Clone)]
pub(super) struct ProvedEquation {
    pub(super) left: Word,
    pub(super) right: Word,
    /// From left to right. A relation or a definition has none.
    pub(super) chain: Vec<ChainStep>,
}

/// Takes prefix·from^count·suffix to prefix·to^count·suffix.
///
/// In a monoid, from = to is the cited equation, either way round. In a group, from·to⁻¹ is a
/// conjugate of that equation's left·right⁻¹ or of its inverse.
#[derive(Clone)]
pub(super) struct ChainStep {
    pub(super) prefix: Word,
    pub(super) from: Word,
    pub(super) to: Word,
    pub(super) suffix: Word,
    pub(super) count: BigInt,
    pub(super) cited: usize,
}

pub(super) enum CalculatedClaim {
    Equal(ProvedEquation),
    /// The subgroup's generators, which are its first members, and a link for each further one.
    Member(Vec<Word>, Vec<MemberLink>),
}

/// The left side is a new member, because the right side is this product of earlier ones.
pub(super) struct MemberLink {
    pub(super) product: Word,
    pub(super) equation: ProvedEquation,
}

impl ProvedEquation {
    /// Of all its words, and some more for each step.
    fn size(&self) -> usize {
        let words =
            self.chain.iter().flat_map(|step| [&step.prefix, &step.from, &step.to, &step.suffix]);
        words.chain([&self.left, &self.right]).map(|word| 1 + word.size()).sum()
    }
}

impl ChainStep {
    pub(super) fn before(&self, allowance: &Allowance) -> Result<Word> {
        self.around(&self.from, allowance)
    }

    pub(super) fn after(&self, allowance: &Allowance) -> Result<Word> {
        self.around(&self.to, allowance)
    }

    fn around(&self, side: &Word, allowance: &Allowance) -> Result<Word> {
        Ok(&(&self.prefix * &allowance.power(side, &self.count)?) * &self.suffix)
    }

    fn reversed(self) -> ChainStep {
        ChainStep { from: self.to, to: self.from, ..self }
    }
}

impl Calculation {
    /// Fails where the calculation would be larger than `size`.
    pub(super) fn new(
        structure: &Structure,
        derivation: &Derivation,
        claims: &[(&Question, &Conclusion)],
        size: CalculationLimits,
    ) -> Result<Calculation> {
        // Inlining only adds steps, so a derivation far beyond the size is not worth replaying.
        let citations = citations(derivation);
        size.allowance.spend(10 * citations)?;
        if citations > size.steps * 50 {
            return Err(ExportError::too_large());
        }
        match structure {
            Structure::Group(group) => group::calculate(group, derivation, claims, size),
            Structure::Monoid(monoid) | Structure::Semigroup(monoid) => {
                monoid::calculate(monoid, derivation, claims, size)
            }
            _ => Err(ExportError::unsuited()),
        }
    }

    /// The lemmas, with their places among the equations.
    pub(super) fn lemmas(&self) -> impl Iterator<Item = (usize, &ProvedEquation)> + Clone {
        self.equations.iter().enumerate().skip(self.relations + self.bodies.len())
    }

    /// The equations that have a chain: the lemmas, and those of the claims.
    pub(super) fn proved(&self) -> impl Iterator<Item = &ProvedEquation> + Clone {
        let claimed = self.claims.iter().flat_map(|claim| match claim {
            CalculatedClaim::Equal(equation) => vec![equation],
            CalculatedClaim::Member(_, links) => links.iter().map(|link| &link.equation).collect(),
        });
        self.lemmas().map(|(_, lemma)| lemma).chain(claimed)
    }

    /// About how many lines it takes to write out.
    pub(super) fn lines(&self) -> usize {
        self.proved().map(|equation| equation.chain.len() + LEMMA_LINES).sum()
    }
}

impl CalculationLimits<'_> {
    /// Pays for the word, unless it is too long.
    fn admit(self, word: Word) -> Result<Word> {
        self.allowance.syllables(word.size())?;
        if word.syllables().len() > self.syllables {
            Err(ExportError::too_large())
        } else {
            Ok(word)
        }
    }

    /// Counts these steps towards the limit.
    fn spend(&mut self, steps: usize) -> Result {
        self.steps = self.steps.checked_sub(steps).ok_or_else(ExportError::too_large)?;
        Ok(())
    }
}

/// Whether a lemma of that many steps takes fewer lines if it is repeated at each use.
fn is_worth_inlining(steps: usize, uses: usize) -> bool {
    /// A longer lemma is a welcome pause, even if it is used once.
    const MAX_INLINED: usize = 12;
    steps <= 1 || (steps <= MAX_INLINED && steps * uses < steps + uses + LEMMA_LINES)
}

/// How many times the derivation cites a fact.
pub(super) fn citations(derivation: &Derivation) -> usize {
    derivation.steps.iter().map(|step| cited(step).len().max(1)).sum()
}

/// The facts that prove an equality of the statement.
fn concluded(claims: &[(&Question, &Conclusion)]) -> FxHashSet<Fact> {
    let fact = |(_, conclusion): &(_, &Conclusion)| match conclusion {
        Conclusion::Equal(fact) => Some(Fact::new(*fact)),
        Conclusion::Member(_) => None,
    };
    claims.iter().filter_map(fact).collect()
}

/// How often each fact is cited by the conclusions and by the steps that they need.
fn uses(derivation: &Derivation, given: usize, claims: &[(&Question, &Conclusion)]) -> Vec<usize> {
    let mut uses = vec![0; given + derivation.steps.len()];
    for (_, conclusion) in claims {
        match conclusion {
            Conclusion::Equal(fact) => uses[*fact as usize] += 1,
            Conclusion::Member(links) => links.iter().for_each(|link| uses[link.0 as usize] += 1),
        }
    }
    for (i, step) in derivation.steps.iter().enumerate().rev() {
        if uses[given + i] > 0 {
            cited(step).into_iter().for_each(|fact| uses[fact as usize] += 1);
        }
    }
    uses
}
