//! Takes from each law's premises the relations that their proofs do not cite.
//!
//! A premise may assume every law before it. If its theorem did, a file would grow with the square
//! of the number of laws.

use super::laws::{UNSUITED, places};
use crate::export::allowance::Allowance;
use crate::export::error::Result;
use crate::proof::references;
use crate::syntax::symbolic::{Original, Premise, ProvedLaw, Tree};
use dehn_format::v2::{Argument, Certificate, Conclusion, Proof, Structure};

pub(super) fn trimmed(original: &Original, allowance: &Allowance) -> Result<Original> {
    pay_for_copy(original, allowance)?;
    let mut copy = original.clone();
    copy.laws.iter_mut().try_for_each(trim_law)?;
    Ok(copy)
}

/// A byte of text or of a certificate is at most about one node.
fn pay_for_copy(original: &Original, allowance: &Allowance) -> Result {
    allowance.build(original.text().len() * size_of::<Tree>())?;
    for premise in original.laws.iter().flat_map(|law| &law.premises) {
        allowance.build(dehn_format::v2::encode(&premise.certificate).len() * size_of::<Tree>())?;
        pay_for_copy(&premise.original, allowance)?;
    }
    Ok(())
}

fn trim_law(ProvedLaw { premises, .. }: &mut ProvedLaw) -> Result {
    let mut needs = Vec::new();
    for premise in premises.iter_mut() {
        premise.original.laws.iter_mut().try_for_each(trim_law)?;
        needs.push(needed(premise)?);
    }
    // An induction's base and step assume the same, and the step then its hypothesis.
    if let ([base, step], [first, _]) = (&mut needs[..], &premises[..]) {
        let shared = first.original.own_relations().len();
        for (x, y) in base.iter_mut().zip(step.iter_mut()).take(shared) {
            (*x, *y) = (*x || *y, *x || *y);
        }
        *step.get_mut(shared).ok_or(UNSUITED)? = true;
    }
    premises.iter_mut().zip(needs).try_for_each(|(premise, kept)| trim(premise, &kept))
}

/// For each relation in atoms, whether the proof cites it, or a needed law assumes it.
fn needed(Premise { original, certificate }: &mut Premise) -> Result<Vec<bool>> {
    let mut needed = vec![false; original.relations.len() + original.commuting.len()];
    for fact in citations(certificate)? {
        // The empty word comes before the relations.
        if let Some(relation) = fact.checked_sub(1).and_then(|i| needed.get_mut(i as usize)) {
            *relation = true;
        }
    }
    for number in (0..original.laws.len()).rev() {
        if needed[original.own_relations().len() + number] {
            places(original, number)?.into_iter().for_each(|place| needed[place] = true);
        }
    }
    Ok(needed)
}

/// Keeps just these relations, and numbers the facts again.
fn trim(Premise { original, certificate }: &mut Premise, kept: &[bool]) -> Result {
    let (Structure::Group(words) | Structure::Monoid(words)) = &mut certificate.structure else {
        return Err(UNSUITED);
    };
    let own = original.own_relations().len();
    retain(&mut words.relations, kept);
    retain(&mut original.commuting, &kept[original.relations.len()..]);
    retain(&mut original.laws, &kept[own..]);
    retain(&mut original.relations, kept);
    let gone: Vec<u32> = (1..).zip(kept).filter(|(_, kept)| !**kept).map(|(i, _)| i).collect();
    for fact in citations(certificate)? {
        *fact -= gone.partition_point(|other| other < fact) as u32;
    }
    Ok(())
}

fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}

/// Every place where a premise's proof names a fact.
fn citations(certificate: &mut Certificate) -> Result<Vec<&mut u32>> {
    let [Proof { argument: Argument::Facts(derivation, conclusions), .. }] =
        &mut certificate.proofs[..]
    else {
        return Err(UNSUITED);
    };
    let [Conclusion::Equal(fact)] = &mut conclusions[..] else { return Err(UNSUITED) };
    let in_steps = derivation.steps.iter_mut().flat_map(|step| references(step).0);
    Ok(in_steps.chain([fact]).collect())
}
