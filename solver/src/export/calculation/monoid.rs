//! The calculation of a derivation in a monoid, where each path is a chain already.

use super::{Calculation, Claim, Equation, Size, Step, is_worth_inlining, too_large, uses};
use crate::algebra::Word;
use crate::budget::Stop;
use crate::model::reading::Reader;
use dehn_format::{Conclusion, Derivation, Presentation, Question, Rewrite};
use num_bigint::BigInt;
use num_traits::One;

/// The most letters in a word of a path.
const LONGEST_WORD: u32 = 100_000;

pub(super) fn calculate(
    monoid: &Presentation,
    derivation: &Derivation,
    claims: &[(&Question, &Conclusion)],
    mut size: Size,
) -> Result<Calculation, Stop> {
    let reader = Reader::plain();
    // Each fact, with the steps that stand for it where it is used.
    let mut facts = vec![Equation { left: Word::one(), right: Word::one(), chain: Vec::new() }];
    let mut equations = Vec::new();
    for (left, right) in reader.relations(monoid)? {
        let (left, right) = (size.admit(left)?, size.admit(right)?);
        facts.push(state(Equation { left, right, chain: Vec::new() }, &mut equations));
    }
    let uses = uses(derivation, facts.len(), claims);
    for step in &derivation.steps {
        let (fact, uses) = (facts.len() as u32, uses[facts.len()]);
        let concludes = claims.iter().any(|claim| *claim.1 == Conclusion::Equal(fact));
        let equation = match step {
            dehn_format::Step::Path(start, path) if uses > 0 => {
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
            let Equation { left, right, chain } = &facts[*fact as usize];
            size.spend(chain.len())?;
            let (left, right, chain) = (left.clone(), right.clone(), chain.clone());
            proved.push(Claim::Equal(Equation { left, right, chain }));
        }
    }
    let relations = monoid.relations.len();
    Ok(Calculation { bodies: Vec::new(), reader, equations, relations, claims: proved })
}

/// Numbers the equation, and gives it back with a chain that only cites it.
fn state(equation: Equation, equations: &mut Vec<Equation>) -> Equation {
    let (left, right) = (equation.left.clone(), equation.right.clone());
    let step = Step {
        prefix: Word::one(),
        from: left.clone(),
        to: right.clone(),
        suffix: Word::one(),
        count: BigInt::one(),
        cited: equations.len(),
    };
    equations.push(equation);
    Equation { left, right, chain: vec![step] }
}

fn follow(left: Word, path: &[Rewrite], facts: &[Equation], size: Size) -> Result<Equation, Stop> {
    let mut word = size.admit(left.clone())?;
    let mut chain = Vec::new();
    let mut cursor = 0usize;
    for rewrite in path {
        if word.length() > LONGEST_WORD.into() || chain.len() > size.steps {
            return Err(too_large());
        }
        let fact = &facts[rewrite.fact as usize];
        let (mut from, mut to, mut steps) = (&fact.left, &fact.right, fact.chain.clone());
        if rewrite.inverse {
            (from, to) = (to, from);
            steps = steps.into_iter().rev().map(Step::reversed).collect();
        }
        cursor = cursor.saturating_add_signed(rewrite.offset as isize);
        let prefix = Word::from_letters(&word.spell()?[..cursor]);
        let suffix = &(&prefix * from).inverse() * &word;
        chain.extend(steps.into_iter().map(|step| Step {
            prefix: &prefix * &step.prefix,
            suffix: &step.suffix * &suffix,
            ..step
        }));
        cursor += to.spell()?.len();
        word = size.admit(&(&prefix * to) * &suffix)?;
    }
    Ok(Equation { left, right: word, chain })
}
