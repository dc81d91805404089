//! Derives the statement with symbolic exponents, for all their values, from the one in atoms.
//!
//! Each atom is named, and each symbolic power is shown to be a product of atoms. Rewriting with
//! those equations, from the outside in, turns the original statement into the one in atoms.

use super::script::Script;
use super::speller::exponent_size;
use super::{ProofAssistant, Speller, TheoremStatement, one, operands};
use crate::export::allowance::Allowance;
use crate::export::error::Result;
use crate::syntax::symbolic::{Exponent, Original, Tree, terms};
use itertools::Itertools;
use num_traits::{One, Signed};

/// For putting an exponent and its parts in normal form.
const TICKS_PER_EXPONENT_BYTE: usize = 2000;
/// A line that rewrites one hypothesis, and its copies.
const BYTES_PER_REWRITE: usize = 128;

pub(super) fn theorem(
    speller: &Speller,
    original: &Original,
    number: usize,
    name: &str,
) -> Result<String> {
    let relation = |(u, v): &(Tree, Option<Tree>)| (u.clone(), v.clone().unwrap_or_else(one));
    let statement = TheoremStatement {
        generators: original.generators.len(),
        unknowns: 0,
        relations: original.relations.iter().map(relation).collect(),
        claim: original.questions[number].clone(),
    };
    let language = speller.language;
    let mut script = Script::open(speller, name, &statement)?;
    let Script { speller, lines } = &mut script;
    let mut hypotheses = statement.hypotheses(language);
    speller.allowance.build(BYTES_PER_REWRITE * original.commuting.len())?;
    lines.extend(atoms(speller, original));
    let commuting = (1..=original.commuting.len()).map(|i| format!("commuting_{i}"));
    hypotheses.splice(statement.relations.len()..statement.relations.len(), commuting);
    let mut powers = Vec::new();
    let trees = statement.trees().into_iter().chain(original.atoms.iter().map(|atom| &atom.base));
    for tree in trees {
        symbolic_powers(tree, &mut powers, speller.allowance)?;
    }
    for (i, (base, exponent)) in powers.into_iter().enumerate().rev() {
        speller.allowance.poll()?;
        speller.allowance.spend(TICKS_PER_EXPONENT_BYTE * exponent_size(exponent))?;
        speller.allowance.build(BYTES_PER_REWRITE * hypotheses.len())?;
        lines.extend(split(speller, original, &format!("split_{i}"), base, exponent));
        let at = hypotheses.iter().filter(|name| name.contains('_'));
        let rewrite = |at| {
            language.pick(
                format!("rewrite ?split_{i} in {at}."),
                format!("try rewrite [split_{i}] at {at}"),
            )
        };
        lines.push(at.map(rewrite).join(language.pick(" ", "\n  ")));
        lines.push(
            language.pick(format!("rewrite ?split_{i}."), format!("try rewrite [split_{i}]")),
        );
    }
    let proof =
        speller.applied(&format!("{name}_in_atoms"), speller.names.iter().chain(&hypotheses));
    Ok(script.close(&proof))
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

/// Each comes after those inside it.
fn symbolic_powers<'a>(
    tree: &'a Tree,
    found: &mut Vec<(&'a Tree, &'a Exponent)>,
    allowance: &Allowance,
) -> Result {
    for operand in operands(tree) {
        symbolic_powers(operand, found, allowance)?;
    }
    if let Tree::Power(base, exponent) = tree
        && !matches!(exponent, Exponent::Number(_))
    {
        allowance.spend(20 * found.len())?;
        if !found.contains(&(base, exponent)) {
            found.push((base, exponent));
        }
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
        let atom = original
            .atoms
            .iter()
            .position(|a| a.base == *base && Some(&a.exponent) == monomial.as_ref());
        let (factor, proof) = match atom {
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
        return vec![format!("have {name} : {equation} := {rule} {proof} (by push_cast <;> ring)")];
    }
    let mut lines =
        vec![format!("assert ({name} : {equation})."), format!("{{ apply (by_exponent {proof}).")];
    let mut laws = Vec::new();
    exponentials(speller, exponent, &mut laws);
    let rewrites = |count: usize| (0..count).rev().map(|i| format!("rewrite ?law_{i}; ")).join("");
    for (i, (equation, normal)) in laws.iter().enumerate() {
        let bytes = i * BYTES_PER_REWRITE / 4 + equation.len() + normal.len();
        let arithmetic = speller.allowance.text(bytes, || format!("{}arithmetic", rewrites(i)));
        lines.push(format!("  assert (law_{i} : {equation}%number)"));
        lines.push(format!(
            "    by (apply (by_parts {normal}); [{arithmetic}|{arithmetic}|exponential])."
        ));
    }
    lines.push(format!("  {}arithmetic. }}", rewrites(laws.len())));
    lines
}

/// Coq's `ring` knows no symbolic exponent, so each x^y that is not normal gets a law of its own:
/// the equation, and the normal forms of x and y.
fn exponentials(speller: &Speller, exponent: &Exponent, laws: &mut Vec<(String, String)>) {
    let (x, y) = match exponent {
        Exponent::Number(_) | Exponent::Variable(_) => return,
        Exponent::Negative(x) => return exponentials(speller, x, laws),
        Exponent::Sum(x, y)
        | Exponent::Difference(x, y)
        | Exponent::Product(x, y)
        | Exponent::Power(x, y) => (x, y),
    };
    [x, y].into_iter().for_each(|part| exponentials(speller, part, laws));
    let probe = Exponent::Power(x.clone(), Box::new(Exponent::Variable(String::new())));
    if let (Exponent::Power(..), Some(parts)) = (exponent, terms(y))
        && !matches!(**y, Exponent::Number(_))
        && terms(exponent) != Some(vec![(Some(exponent.clone()), One::one())])
        && let Some((Some(Exponent::Power(base, _)), _)) =
            terms(&probe).and_then(|mut all| all.pop())
    {
        let base = speller.exponent(&base);
        let part = |(monomial, n): &(Option<Exponent>, _)| match monomial
            .as_ref()
            .map(|m| speller.exponent(m))
        {
            Some(m) => (format!("{m} * {n}"), format!("({base} ^ {m}) ^ {n}")),
            None => (format!("{n}"), format!("{base} ^ {n}")),
        };
        let zero = ("0".to_string(), format!("{base} ^ 0"));
        let (sum, product): (Vec<_>, Vec<_>) =
            [zero].into_iter().chain(parts.iter().map(part)).unzip();
        let equation = format!("({} = {})", speller.exponent(exponent), product.join(" * "));
        laws.push((equation, format!("{base} ({})", sum.join(" + "))));
    }
}
