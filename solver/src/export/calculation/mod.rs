//! A derivation as a mathematician would write it: equations, each proved by a chain of equalities.
//!
//! Text, LaTeX and Lean print this form. Every step cites one earlier equation.

mod chain;
mod group;
mod monoid;
mod saturation;
mod sides;

use crate::algebra::Word;
use crate::budget::Stop;
use crate::model::reading::Reader;
use dehn_format::{Conclusion, Derivation, Question, Structure};
use num_bigint::BigInt;
pub(super) use saturation::shorter;
pub(super) use sides::conjugator;

/// Lines that a lemma takes beyond its steps: a gap, its statement and its first word.
const LEMMA_LINES: usize = 3;

/// How large a calculation may be.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) steps: usize,
    /// In one word.
    pub(super) syllables: usize,
}

pub(super) struct Calculation {
    /// What the letters after the generators stand for.
    pub(super) bodies: Vec<Word>,
    /// Reads the statement in these letters.
    pub(super) reader: Reader,
    /// The relations, then one equation for each defined letter, then the lemmas.
    pub(super) equations: Vec<Equation>,
    pub(super) relations: usize,
    /// One for each question.
    pub(super) claims: Vec<Claim>,
}

pub(super) struct Equation {
    pub(super) left: Word,
    pub(super) right: Word,
    /// From left to right. A relation or a definition has none.
    pub(super) chain: Vec<Step>,
}

/// Takes prefix·from^count·suffix to prefix·to^count·suffix.
///
/// In a monoid, from = to is the cited equation, either way round. In a group, from·to⁻¹ is a
/// conjugate of that equation's left·right⁻¹ or of its inverse.
#[derive(Clone)]
pub(super) struct Step {
    pub(super) prefix: Word,
    pub(super) from: Word,
    pub(super) to: Word,
    pub(super) suffix: Word,
    pub(super) count: BigInt,
    pub(super) cited: usize,
}

pub(super) enum Claim {
    Equal(Equation),
    /// The subgroup's generators, which are its first members, and a link for each further one.
    Member(Vec<Word>, Vec<Link>),
}

/// The left side is a new member, because the right side is this product of earlier ones.
pub(super) struct Link {
    pub(super) product: Word,
    pub(super) equation: Equation,
}

impl Step {
    pub(super) fn before(&self) -> Result<Word, Stop> {
        Ok(&(&self.prefix * &self.from.power(&self.count)?) * &self.suffix)
    }

    pub(super) fn after(&self) -> Result<Word, Stop> {
        self.clone().reversed().before()
    }

    fn reversed(self) -> Step {
        Step { from: self.to, to: self.from, ..self }
    }
}

impl Calculation {
    /// Fails where the calculation would be larger than `size`.
    pub(super) fn new(
        structure: &Structure,
        derivation: &Derivation,
        claims: &[(&Question, &Conclusion)],
        size: Size,
    ) -> Result<Calculation, Stop> {
        // Inlining only adds steps, so a derivation far beyond the size is not worth replaying.
        if citations(derivation) > size.steps * 50 {
            return Err(too_large());
        }
        match structure {
            Structure::Group(group) => group::calculate(group, derivation, claims, size),
            Structure::Monoid(monoid) => monoid::calculate(monoid, derivation, claims, size),
            Structure::Theory(..) => Err(Stop::gave_up("a theory has no words")),
        }
    }

    /// The lemmas, with their places among the equations.
    pub(super) fn lemmas(&self) -> impl Iterator<Item = (usize, &Equation)> {
        self.equations.iter().enumerate().skip(self.relations + self.bodies.len())
    }

    /// The equations that have a chain: the lemmas, and those of the claims.
    pub(super) fn proved(&self) -> impl Iterator<Item = &Equation> {
        let claimed = self.claims.iter().flat_map(|claim| match claim {
            Claim::Equal(equation) => vec![equation],
            Claim::Member(_, links) => links.iter().map(|link| &link.equation).collect(),
        });
        self.lemmas().map(|(_, lemma)| lemma).chain(claimed)
    }

    /// About how many lines it takes to write out.
    pub(super) fn lines(&self) -> usize {
        self.proved().map(|equation| equation.chain.len() + LEMMA_LINES).sum()
    }
}

impl Size {
    fn admit(self, word: Word) -> Result<Word, Stop> {
        if word.syllables().len() > self.syllables { Err(too_large()) } else { Ok(word) }
    }

    /// Takes these steps out of the allowance.
    fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps = self.steps.checked_sub(steps).ok_or_else(too_large)?;
        Ok(())
    }
}

fn too_large() -> Stop {
    Stop::gave_up("the proof is too large to write out")
}

/// Whether a lemma of that many steps takes fewer lines if it is repeated at each use.
fn is_worth_inlining(steps: usize, uses: usize) -> bool {
    /// A longer lemma is a welcome pause, even if it is used once.
    const LONGEST_INLINED: usize = 12;
    steps <= 1 || (steps <= LONGEST_INLINED && steps * uses < steps + uses + LEMMA_LINES)
}

/// How many times the derivation cites a fact.
pub(super) fn citations(derivation: &Derivation) -> usize {
    derivation.steps.iter().map(|step| cited(step).len().max(1)).sum()
}

fn cited(step: &dehn_format::Step) -> Vec<u32> {
    match step {
        dehn_format::Step::Triples(triples) => triples.iter().map(|triple| triple.fact).collect(),
        dehn_format::Step::Path(_, path) => path.iter().map(|rewrite| rewrite.fact).collect(),
        dehn_format::Step::Definition(_) => Vec::new(),
    }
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
