//! Proves one equation from another whose sides are the same words, written differently.
//!
//! A law is stated without brackets or factors that are 1, and with (x^p)^q as x^(p·q). To undo
//! that, each side is proved equal to its normal form: a list of factors, in which a power has a
//! normal base and exponent. The exponent is not 0 or 1, and the base is neither 1 nor a power.

use super::arithmetic::{self, TICKS_PER_EXPONENT_BYTE};
use super::script::Script;
use super::speller::exponent_size;
use super::{Equation, ProofAssistant, joined};
use crate::export::error::{ExportError, Result};
use crate::syntax::symbolic::{Exponent, Tree, terms};
use num_traits::{One, Signed, Zero};

/// A node of a normal form, and the text of its proof with the copies.
const BYTES_PER_NODE: usize = size_of::<Tree>() + 64;

/// The factors, from right to left.
type NormalForm = Vec<Tree>;

impl Script<'_> {
    /// The proof of `wanted`, given one of `known`. It may rest on lines that this adds.
    pub(super) fn restate(
        &mut self,
        proof: String,
        known: &Equation,
        wanted: &Equation,
    ) -> Result<String> {
        if known == wanted {
            return Ok(proof);
        }
        let mut proofs = vec![proof];
        for (old, new) in [(&known.0, &wanted.0), (&known.1, &wanted.1)] {
            let (old, new) = (self.normal_form(old)?, self.normal_form(new)?);
            if old.0 != new.0 {
                return Err(ExportError::Inconsistent("a law does not suit its premises"));
            }
            proofs.extend([old.1, new.1]);
        }
        Ok(format!("(restate {})", proofs.join("\n    ")))
    }

    /// The lemma that gives a power, as it is spelt, the type of exponent that the laws have.
    pub(super) fn as_power(&self, exponent: &Exponent) -> &'static str {
        match exponent {
            _ if self.speller.language == ProofAssistant::Coq => "as_power",
            Exponent::Number(n) if n.is_negative() && n.magnitude().is_one() => "as_inverse",
            Exponent::Number(n) if n.is_negative() => "as_negative",
            _ if self.speller.is_group && exponent.is_natural() => "as_natural",
            _ => "as_power",
        }
    }

    fn normal_form(&mut self, tree: &Tree) -> Result<(NormalForm, String)> {
        let mut form = Vec::new();
        let proof = self.put(tree, &mut form)?;
        Ok((form, proof))
    }

    /// Multiplies the form by the tree on its left, and proves that the result is their product.
    fn put(&mut self, tree: &Tree, form: &mut NormalForm) -> Result<String> {
        self.speller.allowance.build(BYTES_PER_NODE)?;
        let (node, lemma, u, v): (fn(_, _) -> _, _, _, _) = match tree {
            Tree::Letter(_) => {
                form.push(tree.clone());
                return Ok("put_letter".into());
            }
            Tree::Product(factors) => {
                let proofs = factors.iter().rev().map(|factor| self.put(factor, form));
                let mut proofs = proofs.collect::<Result<Vec<_>>>()?;
                proofs.reverse();
                return Ok(joined("put_mul", &proofs, "put_one"));
            }
            Tree::Power(base, exponent) => return self.put_power(base, exponent, form),
            Tree::Conjugate(u, v) => (Tree::Conjugate, "put_conjugate", u, v),
            Tree::Commutator(u, v) => (Tree::Commutator, "put_commutator", u, v),
        };
        let (u, v) = (self.normal_form(u)?, self.normal_form(v)?);
        form.push(node(Box::new(Tree::Product(u.0)), Box::new(Tree::Product(v.0))));
        Ok(format!("({lemma} {} {})", u.1, v.1))
    }

    fn put_power(
        &mut self,
        base: &Tree,
        exponent: &Exponent,
        form: &mut NormalForm,
    ) -> Result<String> {
        let (base, inner) = self.normal_form(base)?;
        let (lemma, base, whole) = match <[Tree; 1]>::try_from(base) {
            Ok([Tree::Power(base, first)]) => {
                let product = Exponent::Product(Box::new(first), Box::new(exponent.clone()));
                ("merged_power", base.factors().to_vec(), product)
            }
            Ok(factor) => ("normal_power", factor.into(), exponent.clone()),
            Err(factors) => ("normal_power", factors, exponent.clone()),
        };
        let (normal, equality) = self.normal_exponent(&whole)?;
        let (n, view) = (self.speller.exponent(&normal), self.as_power(exponent));
        let power = format!("({lemma} {n} {view} {inner} {equality})");
        self.speller.allowance.build(power.len())?;
        Ok(match &normal {
            _ if base.is_empty() => format!("(put_trivial {power})"),
            Exponent::Number(n) if n.is_zero() => format!("(put_zeroth {power})"),
            Exponent::Number(n) if n.is_one() => {
                let [opening, closing] =
                    ["(put_mul put_letter ", ")"].map(|x| x.repeat(base.len()));
                form.extend(base);
                format!("(put_first {power} {opening}put_one{closing})")
            }
            _ => {
                form.push(Tree::Power(Box::new(Tree::Product(base)), normal));
                format!("(put_power {power})")
            }
        })
    }

    /// The normal form of an exponent, and the proof that the two are equal.
    fn normal_exponent(&mut self, exponent: &Exponent) -> Result<(Exponent, String)> {
        let allowance = self.speller.allowance;
        allowance.poll()?;
        allowance.spend(TICKS_PER_EXPONENT_BYTE * exponent_size(exponent))?;
        let term = |(monomial, n): (Option<Exponent>, num_bigint::BigInt)| match monomial {
            Some(monomial) if n.is_one() => monomial,
            Some(monomial) => Exponent::Product(Box::new(Exponent::Number(n)), Box::new(monomial)),
            None => Exponent::Number(n),
        };
        let terms = terms(exponent).ok_or_else(ExportError::too_large)?.into_iter().map(term);
        let sum = terms.reduce(|x, y| Exponent::Sum(Box::new(x), Box::new(y)));
        let normal = sum.unwrap_or(Exponent::Number(Zero::zero()));
        allowance.build(BYTES_PER_NODE * exponent_size(&normal))?;
        if self.speller.language == ProofAssistant::Lean {
            return Ok((normal, arithmetic::IN_LEAN.into()));
        } else if normal == *exponent {
            return Ok((normal, "eq_refl".into()));
        }
        let name = format!("exponent_{}", self.lines.len());
        let [old, new] = [exponent, &normal].map(|side| self.speller.exponent(side));
        self.lines.push(format!("assert ({name} : ({old} = {new} :> exponent)%number). {{"));
        self.lines.extend(arithmetic::in_coq(&self.speller, exponent));
        self.lines.push("}".into());
        Ok((normal, name))
    }
}
