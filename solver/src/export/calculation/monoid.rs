//! The calculation of a derivation in a monoid, where each path is a chain already.

use super::{
    CalculatedClaim, Calculation, CalculationLimits, ChainStep, ProvedEquation, concluded,
    is_worth_inlining, uses,
};
use crate::algebra::{MAX_LENGTH, Word};
use crate::export::error::{ExportError, Result};
use crate::model::reading::Reader;
use crate::proof::Fact;
use dehn_format::v2::{Conclusion, Derivation, Presentation, Question, Rewrite};
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

/// The most letters in a word of a path.
const MAX_LETTERS: u32 = 100_000;

pub(super) fn calculate(
    monoid: &Presentation,
    derivation: &Derivation,
    claims: &[(&Question, &Conclusion)],
    mut size: CalculationLimits,
) -> Result<Calculation> {
    let reader = Reader::plain();
    // Each fact, with the steps that stand for it where it is used.
    let mut facts =
        vec![ProvedEquation { left: Word::one(), right: Word::one(), chain: Vec::new() }];
    let mut equations = Vec::new();
    for (left, right) in size.allowance.metered(|meter| reader.relations_metered(monoid, meter))? {
        let left = size.admit(left)?;
        let right = size.admit(right)?;
        facts.push(state(ProvedEquation { left, right, chain: Vec::new() }, &mut equations));
    }
    let uses = uses(derivation, facts.len(), claims);
    let concluded = concluded(claims);
    for step in &derivation.steps {
        let fact = Fact::at(facts.len());
        let uses = uses[fact];
        let concludes = concluded.contains(&fact);
        let equation = match step {
            dehn_format::v2::Step::Path(start, path) if uses > 0 => {
                follow(Word::load(start), path, &facts, size)?
            }
            _ => follow(Word::one(), &[], &facts, size)?,
        };
        if (concludes && uses == 1) || is_worth_inlining(equation.chain.len(), uses) {
            facts.push(equation);
        } else {
            size.spend(equation.chain.len())?;
            facts.push(state(equation, &mut equations));
        }
    }
    let mut proved = Vec::new();
    for (_, conclusion) in claims {
        if let Conclusion::Equal(fact) = conclusion {
            let equation = &facts[Fact::new(*fact)];
            size.spend(equation.chain.len())?;
            size.allowance.syllables(equation.size())?;
            proved.push(CalculatedClaim::Equal(equation.clone()));
        }
    }
    let relations = monoid.relations.len();
    Ok(Calculation { bodies: Vec::new(), reader, equations, relations, claims: proved })
}

/// Numbers the equation, and gives it back with a chain that only cites it.
fn state(equation: ProvedEquation, equations: &mut Vec<ProvedEquation>) -> ProvedEquation {
    let left = equation.left.clone();
    let right = equation.right.clone();
    let step = ChainStep {
        prefix: Word::one(),
        from: left.clone(),
        to: right.clone(),
        suffix: Word::one(),
        count: BigInt::one(),
        cited: equations.len(),
    };
    equations.push(equation);
    ProvedEquation { left, right, chain: vec![step] }
}

fn follow(
    left: Word,
    path: &[Rewrite],
    facts: &[ProvedEquation],
    size: CalculationLimits,
) -> Result<ProvedEquation> {
    let mut word = size.admit(left.clone())?;
    let mut chain = Vec::new();
    let mut cursor = 0usize;
    for rewrite in path {
        if word.length() > MAX_LETTERS.into() || chain.len() > size.steps {
            return Err(ExportError::too_large());
        }
        let fact = &facts[Fact::new(rewrite.fact)];
        size.allowance.syllables(fact.size() + (2 + fact.chain.len()) * word.size())?;
        let mut from = &fact.left;
        let mut to = &fact.right;
        let mut steps = fact.chain.clone();
        if rewrite.inverse {
            (from, to) = (to, from);
            steps = steps.into_iter().rev().map(ChainStep::reversed).collect();
        }
        cursor = cursor.saturating_add_signed(rewrite.offset as isize);
        let letters = word.spell()?;
        size.allowance.spend(2 * letters.len())?;
        let prefix = Word::from_letters(&letters[..cursor]);
        let suffix = &(&prefix * from).inverse() * &word;
        chain.extend(steps.into_iter().map(|step| ChainStep {
            prefix: &prefix * &step.prefix,
            suffix: &step.suffix * &suffix,
            ..step
        }));
        cursor += to
            .length()
            .to_usize()
            .filter(|n| *n <= MAX_LENGTH)
            .ok_or_else(ExportError::too_large)?;
        word = size.admit(&(&prefix * to) * &suffix)?;
    }
    Ok(ProvedEquation { left, right: word, chain })
}
