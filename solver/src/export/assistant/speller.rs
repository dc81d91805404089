//! Words and statements about a group or monoid, in Coq or in Lean.

use super::names::identifiers;
use super::{ProofAssistant, TheoremStatement, operands, product};
use crate::algebra::Word;
use crate::export::allowance::Allowance;
use crate::export::error::{ExportError, Result};
use crate::syntax::symbolic::{Claim, Exponent, Original, Tree};
use dehn_format::v2::Structure;
use itertools::Itertools;
use num_traits::{One, Signed};

/// The most bytes in one word of a statement.
const MAX_WORD_BYTES: usize = 200_000;
/// About the bytes for the signs and brackets of one operation.
const BYTES_PER_NODE: usize = 4;

/// Prints words and statements about a group or monoid.
pub(in crate::export) struct Speller<'a> {
    pub(in crate::export) language: ProofAssistant,
    pub(in crate::export) is_group: bool,
    /// The generators, and then any defined letters.
    pub(in crate::export) names: Vec<String>,
    /// Each named natural number, as written and as printed.
    pub(super) variables: Vec<(String, String)>,
    pub(in crate::export) allowance: &'a Allowance,
}

impl<'a> Speller<'a> {
    pub(super) fn new(
        structure: &Structure,
        original: Option<&Original>,
        language: ProofAssistant,
        allowance: &'a Allowance,
    ) -> Result<Self> {
        let generators = structure.generators();
        let is_group = matches!(structure, Structure::Group(_));
        let variables = original.map_or(&[][..], |original| &original.variables);
        let mut names = identifiers(generators.iter().chain(variables), allowance)?;
        let variables = variables.iter().cloned().zip(names.split_off(generators.len())).collect();
        Ok(Speller { language, is_group, names, variables, allowance })
    }

    /// The same speller, with other names for the letters.
    pub(in crate::export) fn renamed(&self, names: Vec<String>) -> Self {
        Speller { names, variables: self.variables.clone(), ..*self }
    }

    pub(in crate::export) fn word(&self, word: &Word) -> String {
        self.tree(&product(word, Tree::Letter))
    }

    pub(in crate::export) fn tree(&self, tree: &Tree) -> String {
        self.allowance.text(self.size(tree), || self.spell(tree))
    }

    /// The same, in brackets unless it is a letter.
    pub(in crate::export) fn tight(&self, tree: &Tree) -> String {
        self.allowance.text(self.size(tree), || self.operand(tree))
    }

    pub(super) fn equation(&self, left: &Tree, right: &Tree) -> String {
        format!("{} = {}", self.tree(left), self.tree(right))
    }

    fn spell(&self, tree: &Tree) -> String {
        let is_coq = self.language == ProofAssistant::Coq;
        match tree {
            Tree::Letter(letter) => self.names[*letter as usize].clone(),
            Tree::Product(factors) if factors.is_empty() => "(1 : G)".to_string(),
            Tree::Product(factors) => {
                let factor = |f: &Tree| {
                    if matches!(f, Tree::Power(..)) { self.spell(f) } else { self.operand(f) }
                };
                factors.iter().map(factor).join(" * ")
            }
            Tree::Power(base, Exponent::Number(n)) if !is_coq && n.is_negative() => {
                match n.magnitude() {
                    n if n.is_one() => format!("{}⁻¹", self.operand(base)),
                    _ => format!(
                        "({} ^ ({} : ℕ))⁻¹",
                        self.operand(base),
                        self.allowance.digits(&n.abs())
                    ),
                }
            }
            Tree::Power(base, n) if is_coq => {
                format!("{} ^ {}", self.operand(base), self.exponent(n))
            }
            // Lean is many times slower on a long word if it must infer the exponents' type.
            Tree::Power(base, n) => {
                format!(
                    "{} ^ ({} : {})",
                    self.operand(base),
                    self.exponent(n),
                    if n.is_natural() { "ℕ" } else { "ℤ" }
                )
            }
            Tree::Conjugate(u, v) if is_coq => {
                format!("conjugate {} {}", self.operand(u), self.operand(v))
            }
            Tree::Commutator(u, v) if is_coq => {
                format!("commutator {} {}", self.operand(u), self.operand(v))
            }
            Tree::Conjugate(u, v) => format!("{1}⁻¹ * {0} * {1}", self.operand(u), self.operand(v)),
            Tree::Commutator(u, v) => {
                format!("{0}⁻¹ * {1}⁻¹ * {0} * {1}", self.operand(u), self.operand(v))
            }
        }
    }

    fn operand(&self, tree: &Tree) -> String {
        if matches!(tree, Tree::Letter(_)) {
            self.spell(tree)
        } else {
            format!("({})", self.spell(tree))
        }
    }

    pub(super) fn exponent(&self, exponent: &Exponent) -> String {
        let both = |x, sign, y| format!("({} {sign} {})", self.exponent(x), self.exponent(y));
        match exponent {
            Exponent::Number(n) if n.is_negative() => format!("({})", self.allowance.digits(n)),
            Exponent::Number(n) => self.allowance.digits(n),
            Exponent::Variable(name) => self
                .variables
                .iter()
                .filter(|(own, _)| own == name)
                .map(|(_, safe)| &safe[..])
                .collect(),
            Exponent::Negative(x) => format!("(- {})", self.exponent(x)),
            Exponent::Sum(x, y) => both(x, "+", y),
            Exponent::Difference(x, y) => both(x, "-", y),
            Exponent::Product(x, y) => both(x, "*", y),
            Exponent::Power(x, y) => both(x, "^", y),
        }
    }

    /// The theorem's statement, up to where its proof starts.
    pub(in crate::export) fn header(
        &self,
        name: &str,
        statement: &TheoremStatement,
        numbers: bool,
    ) -> Result<String> {
        if statement.trees().into_iter().any(|tree| self.size(tree) > MAX_WORD_BYTES) {
            return Err(ExportError::TooLarge(
                "a word of the statement is too long to export".into(),
            ));
        }
        let bind = |names: String, kind: &str| {
            if names.is_empty() { names } else { format!(" ({names} : {kind})") }
        };
        let variables = self.variables.iter().filter(|_| numbers).map(|(_, name)| name).join(" ");
        let binders = bind(self.names[..statement.generators].join(" "), "G")
            + &bind(variables, self.language.pick("nat", "ℕ"));
        let equation = |u, v| self.equation(u, v);
        let member =
            |w| self.language.pick(format!("H {}", self.tight(w)), format!("{} ∈ H", self.tree(w)));
        let mut given: Vec<String> =
            statement.relations.iter().map(|(u, v)| equation(u, v)).collect();
        let goal = match &statement.claim {
            Claim::Equal(u, v) if statement.unknowns > 0 => {
                let unknowns = self.names[statement.generators..][..statement.unknowns].join(" ");
                format!("{} {unknowns} : G, {}", self.language.pick("exists", "∃"), equation(u, v))
            }
            Claim::Equal(u, v) => equation(u, v),
            Claim::Member(w, all) => {
                given.push(
                    self.language
                        .pick("forall H : G -> Prop, subgroup H", "Subgroup G")
                        .to_string(),
                );
                given.extend(all.iter().map(member));
                member(w)
            }
        };
        if self.language == ProofAssistant::Coq {
            let kind = if self.is_group { "group" } else { "monoid" };
            let given = given.iter().map(|given| format!("\n  {given} ->")).join("");
            return Ok(format!(
                "Theorem {name} : forall (G : {kind}){binders},{given}\n  {goal}.\nProof."
            ));
        }
        let kind = if self.is_group { "Group" } else { "Monoid" };
        let given = statement.hypotheses(self.language).into_iter().zip(given);
        let given = given.map(|(name, given)| format!("\n    ({name} : {given})")).join("");
        Ok(format!("theorem {name} {{G : Type*}} [{kind} G]{binders}{given} :\n    {goal} := by"))
    }

    /// About the bytes of the word. Lean repeats the operands of conjugates and commutators.
    fn size(&self, tree: &Tree) -> usize {
        let own = match tree {
            Tree::Letter(letter) => self.names[*letter as usize].len(),
            Tree::Power(_, exponent) => exponent_size(exponent),
            _ => 0,
        };
        let repeats = matches!(tree, Tree::Conjugate(..) | Tree::Commutator(..));
        let copies = if repeats { self.language.pick(1, 2) } else { 1 };
        let inner = operands(tree).into_iter().map(|operand| self.size(operand));
        inner.fold(own.max(BYTES_PER_NODE), usize::saturating_add).saturating_mul(copies)
    }
}

pub(super) fn exponent_size(exponent: &Exponent) -> usize {
    match exponent {
        Exponent::Number(n) => 1 + n.bits() as usize / 3,
        Exponent::Variable(name) => name.len(),
        Exponent::Negative(x) => BYTES_PER_NODE + exponent_size(x),
        Exponent::Sum(x, y)
        | Exponent::Difference(x, y)
        | Exponent::Product(x, y)
        | Exponent::Power(x, y) => BYTES_PER_NODE + exponent_size(x) + exponent_size(y),
    }
}
