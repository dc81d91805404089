//! Derives the statement with symbolic exponents, for all their values, from the one in atoms.
//!
//! Each atom is named, and each symbolic power is shown to be a product of atoms. Rewriting with
//! those equations, from the outside in, turns the original statement into the one in atoms.

use super::arithmetic::{self, TICKS_PER_EXPONENT_BYTE};
use super::script::Script;
use super::speller::exponent_size;
use super::{Equation, ProofAssistant, Source, Speller, TheoremStatement, operands};
use crate::export::allowance::Allowance;
use crate::export::error::Result;
use crate::syntax::symbolic::{Claim, Exponent, Original, Tree, terms};
use itertools::Itertools;
use num_traits::{One, Signed};

/// A line that rewrites one hypothesis, and its copies.
const BYTES_PER_REWRITE: usize = 128;

pub(super) fn theorem(
    source: &Source,
    original: &Original,
    number: usize,
    name: &str,
) -> Result<String> {
    let mut statement = TheoremStatement::assuming(original, original.questions[number].clone());
    let mut script = Script::open(&source.speller, name, &statement)?;
    source.laws.iter().for_each(|law| script.cite(law, &mut statement));
    let Script { speller, lines, .. } = &mut script;
    let allowance = speller.allowance;
    allowance.build(BYTES_PER_REWRITE * original.commuting.len())?;
    lines.extend(atoms(speller, original));
    let mut powers = Vec::new();
    let mut rewrites = Vec::new();
    for (hypothesis, trees) in places(&statement, original) {
        let mut own = Vec::new();
        for tree in trees {
            symbolic_powers(tree, &mut powers, &mut own, allowance)?;
        }
        allowance.build(BYTES_PER_REWRITE * own.len())?;
        let outermost_first = own.into_iter().sorted().rev().dedup();
        rewrites.extend(outermost_first.map(|i| rewrite(speller.language, i, &hypothesis)));
    }
    for (i, (base, exponent)) in powers.into_iter().enumerate() {
        allowance.poll()?;
        allowance.spend(TICKS_PER_EXPONENT_BYTE * exponent_size(exponent))?;
        lines.extend(split(speller, original, &format!("split_{i}"), base, exponent));
    }
    lines.extend(rewrites);
    let mut hypotheses = statement.hypotheses(speller.language);
    let commuting = (1..=original.commuting.len()).map(|i| format!("commuting_{i}"));
    hypotheses.splice(statement.relations.len()..statement.relations.len(), commuting);
    let arguments = speller.names.iter().chain(&hypotheses);
    let proof = speller.applied(&format!("{name}_in_atoms"), arguments);
    Ok(script.close(&proof))
}

/// Each hypothesis that may hold a symbolic power, or `None` for the goal, with its words.
fn places<'a>(
    statement: &'a TheoremStatement,
    original: &'a Original,
) -> impl Iterator<Item = (Option<String>, Vec<&'a Tree>)> {
    let (goal, subgroup) = match &statement.claim {
        Claim::Equal(u, v) => (vec![u, v], &[][..]),
        Claim::Member(w, all) => (vec![w], &all[..]),
    };
    let relation = |(i, (u, v)): (usize, &'a Equation)| (Some(format!("relation_{i}")), vec![u, v]);
    let generator = |(i, w)| (Some(format!("generator_{i}")), vec![w]);
    let with_base = |(i, (other, atom)): (usize, &(Option<usize>, usize))| {
        other.is_none().then(|| (Some(format!("commuting_{i}")), vec![&original.atoms[*atom].base]))
    };
    let relations = (1..).zip(&statement.relations).map(relation);
    let commuting = (1..).zip(&original.commuting).filter_map(with_base);
    relations.chain(commuting).chain((1..).zip(subgroup).map(generator)).chain([(None, goal)])
}

/// A power is no longer there if one around it has become an atom.
fn rewrite(language: ProofAssistant, split: usize, hypothesis: &Option<String>) -> String {
    let at =
        hypothesis.iter().map(|name| format!(" {} {name}", language.pick("in", "at"))).join("");
    language
        .pick(format!("rewrite ?split_{split}{at}."), format!("try rewrite [split_{split}]{at}"))
}

/// Names the atoms, and proves the commuting relations.
fn atoms(speller: &Speller, original: &Original) -> Vec<String> {
    let language = speller.language;
    let first = original.generators.len();
    let mut lines = Vec::new();
    for (i, atom) in original.atoms.iter().enumerate() {
        let name = &speller.names[first + i];
        let base = speller.tight(&atom.base);
        let exponent = speller.exponent(&atom.exponent);
        let kind = if speller.is_group { "ℤ" } else { "ℕ" };
        lines.push(language.pick(
            format!("destruct (named ({base} ^ {exponent})) as [{name} atom_{i}]."),
            format!("obtain ⟨{name}, atom_{i}⟩ : ∃ power : G, power = {base} ^ ({exponent} : {kind}) := ⟨_, rfl⟩"),
        ));
    }
    for (i, (other, atom)) in (1..).zip(&original.commuting) {
        let proof = match other {
            Some(other) => format!("atoms_commute atom_{other} atom_{atom}"),
            None => format!("base_commutes atom_{atom}"),
        };
        lines.push(language.pick(
            format!("pose proof ({proof}) as commuting_{i}."),
            format!("have commuting_{i} := {proof}"),
        ));
    }
    lines
}

/// Notes the place in `found` of each symbolic power. There, each comes after those inside it.
fn symbolic_powers<'a>(
    tree: &'a Tree,
    found: &mut Vec<(&'a Tree, &'a Exponent)>,
    places: &mut Vec<usize>,
    allowance: &Allowance,
) -> Result {
    for operand in operands(tree) {
        symbolic_powers(operand, found, places, allowance)?;
    }
    if let Tree::Power(base, exponent) = tree
        && !matches!(exponent, Exponent::Number(_))
    {
        allowance.spend(20 * found.len())?;
        let known = found.iter().position(|power| *power == (base, exponent));
        places.push(known.unwrap_or(found.len()));
        found.extend(known.is_none().then_some((&**base, exponent)));
    }
    Ok(())
}

/// Proves that the power is its product of atoms.
fn split(
    speller: &Speller,
    original: &Original,
    name: &str,
    base: &Tree,
    exponent: &Exponent,
) -> Vec<String> {
    let is_coq = speller.language == ProofAssistant::Coq;
    let x = speller.tight(base);
    let mut factors = Vec::new();
    let mut proofs = Vec::new();
    for (monomial, n) in terms(exponent).unwrap_or_default() {
        let (factor, proof) = match original.atom_for(base, monomial.as_ref()) {
            Some(i) => (
                Tree::Letter((original.generators.len() + i) as u32),
                format!("(by_atom atom_{i})"),
            ),
            None => (base.clone(), format!("(by_base {x})")),
        };
        proofs.push(match n.magnitude() {
            _ if n.is_one() => proof,
            _ if is_coq => format!("(by_power ({n}) {proof})"),
            m if m.is_one() => format!("(by_inverse {proof})"),
            m if n.is_negative() => format!("(by_inverse (by_power {m} {proof}))"),
            m => format!("(by_power {m} {proof})"),
        });
        factors.push(if n.is_one() {
            factor
        } else {
            Tree::Power(Box::new(factor), Exponent::Number(n))
        });
    }
    let proof = proofs.into_iter().reduce(|p, q| format!("(by_sum {p} {q})"));
    let proof = proof.unwrap_or_else(|| format!("(by_zero {x})"));
    let power = speller.tree(&Tree::Power(Box::new(base.clone()), exponent.clone()));
    let equation = format!("{power} = {}", speller.tree(&Tree::Product(factors)));
    if !is_coq {
        let rule =
            if speller.is_group && exponent.is_natural() { "by_natural" } else { "by_exponent" };
        return vec![format!("have {name} : {equation} := {rule} {proof} {}", arithmetic::IN_LEAN)];
    }
    let mut lines =
        vec![format!("assert ({name} : {equation})."), format!("{{ apply (by_exponent {proof}).")];
    lines.extend(arithmetic::in_coq(speller, exponent));
    lines.push("}".into());
    lines
}
