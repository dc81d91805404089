//! What the tactic reads: the laws that were added, each with its premises, and then the claim.

use super::Derived;
use super::encoder::Encoder;
use crate::export::assistant::tree;
use crate::export::error::{ExportError, Result};
use crate::syntax::symbolic::{
    Atom, Claim, Exponent, Law, Original, Premise, ProvedLaw, Tree, terms,
};
use dehn_format::v2::{Presentation, Question};
use num_traits::One;

/// An equality whose exponents are numbers.
pub(super) fn plain(encoder: &mut Encoder, derived: &Derived) -> Result {
    let Presentation { generators, relations } = derived.presentation;
    let Question::Equal(left, right) = derived.question else {
        return Err(ExportError::unsuited());
    };
    let images: Vec<Tree> = (0..generators.len() as u32).map(Tree::Letter).collect();
    let relation = |number: usize| {
        let (left, right) = &relations[number];
        Ok((tree(left)?, right.as_ref().map_or(Ok(Tree::ONE), tree)?))
    };
    claim(encoder, (&images, &[]), relation, (tree(left)?, tree(right)?), derived)
}

/// The original's question at this place, whose form in atoms is what is derived.
pub(super) fn symbolic(
    encoder: &mut Encoder,
    original: &Original,
    number: usize,
    derived: &Derived,
) -> Result {
    original.laws.iter().try_for_each(|proved| law(encoder, proved, &original.variables))?;
    let Claim::Equal(left, right) = &original.questions[number] else {
        return Err(ExportError::unsuited());
    };
    let powers = original.atoms.iter().map(Atom::power);
    let letters = (0..original.generators.len() as u32).map(Tree::Letter);
    let images: Vec<Tree> = letters.chain(powers).collect();
    let goal = (in_atoms(left, original)?, in_atoms(right, original)?);
    let relation = |number| relation_in_atoms(original, number);
    claim(encoder, (&images, &original.variables), relation, goal, derived)
}

fn law(encoder: &mut Encoder, proved: &ProvedLaw, variables: &[String]) -> Result {
    let (trees, exponent) = match &proved.law {
        Law::Conjugation { by, from, to, exponent } => {
            encoder.number(1)?;
            (vec![by, from, to], Some(exponent))
        }
        Law::Product { left, right, exponent } => {
            encoder.number(2)?;
            (vec![left, right], Some(exponent))
        }
        Law::Induction { variable, left, right } => {
            encoder.number(3)?;
            encoder.variable(variable, variables)?;
            (vec![left, right], None)
        }
    };
    trees.into_iter().try_for_each(|tree| encoder.term(tree, variables))?;
    exponent.into_iter().try_for_each(|exponent| encoder.exponent(exponent, variables))?;
    for Premise { original, certificate } in &proved.premises {
        let asked = certificate.questions.first().zip(certificate.proofs.first());
        let derived = asked.and_then(|(question, proof)| {
            Derived::equality(&certificate.structure, question, &proof.argument, 0)
        });
        symbolic(encoder, original, 0, &derived.ok_or_else(ExportError::unsuited)?)?;
    }
    Ok(())
}

/// What the letters stand for, the relations that are used, the goal, and the script.
fn claim(
    encoder: &mut Encoder,
    (images, variables): (&[Tree], &[String]),
    relation: impl Fn(usize) -> Result<(Tree, Tree)>,
    goal: (Tree, Tree),
    derived: &Derived,
) -> Result {
    let equation = |encoder: &mut Encoder, (left, right): (Tree, Tree)| {
        encoder.expression(&left)?;
        encoder.expression(&right)
    };
    encoder.allowance.scope(|| {
        let script = derived.script(encoder.allowance)?;
        encoder.number(0)?;
        encoder.list(images, |encoder, image| encoder.term(image, variables))?;
        encoder.list(&script.relations, |encoder, number| equation(encoder, relation(*number)?))?;
        equation(encoder, goal)?;
        encoder.script(&script)
    })
}

fn atom(original: &Original, number: usize) -> Tree {
    Tree::Letter((original.generators.len() + number) as u32)
}

fn relation_in_atoms(original: &Original, number: usize) -> Result<(Tree, Tree)> {
    if let Some((left, right)) = original.relations.get(number) {
        let right = right.as_ref().map(|right| in_atoms(right, original)).transpose()?;
        return Ok((in_atoms(left, original)?, right.unwrap_or(Tree::ONE)));
    }
    let (other, own) = original.commuting[number - original.relations.len()];
    let x = match other {
        Some(other) => atom(original, other),
        None => {
            let base = in_atoms(&original.atoms[own].base, original)?;
            Tree::Power(Box::new(base), Exponent::Number(One::one()))
        }
    };
    let d = atom(original, own);
    Ok((Tree::Product(vec![x.clone(), d.clone()]), Tree::Product(vec![d, x])))
}

/// The word as the certificate states it, except that a base keeps its exponent 1. That is how the
/// kernel sees that it merges with the atoms beside it.
fn in_atoms(tree: &Tree, original: &Original) -> Result<Tree> {
    let inner = |tree: &Tree| in_atoms(tree, original).map(Box::new);
    Ok(match tree {
        Tree::Letter(_) => tree.clone(),
        Tree::Product(factors) => {
            Tree::Product(factors.iter().map(|x| in_atoms(x, original)).collect::<Result<_>>()?)
        }
        Tree::Conjugate(u, v) => Tree::Conjugate(inner(u)?, inner(v)?),
        Tree::Commutator(u, v) => Tree::Commutator(inner(u)?, inner(v)?),
        Tree::Power(base, n @ Exponent::Number(_)) => Tree::Power(inner(base)?, n.clone()),
        Tree::Power(base, exponent) => {
            let factor = |(monomial, n): (Option<Exponent>, _)| {
                let factor = match original.atom_for(base, monomial.as_ref()) {
                    Some(number) => Box::new(atom(original, number)),
                    None => inner(base)?,
                };
                Ok(Tree::Power(factor, Exponent::Number(n)))
            };
            let terms = terms(exponent).ok_or_else(ExportError::too_large)?;
            Tree::Product(terms.into_iter().map(factor).collect::<Result<_>>()?)
        }
    })
}
