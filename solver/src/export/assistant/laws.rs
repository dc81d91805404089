//! The laws that were added to a problem with symbolic exponents.
//!
//! Each premise is a theorem, proved like any question. Each law is a theorem too, which assumes
//! what its premises assume, and follows from them by a lemma of the prelude or by induction.

use super::script::Script;
use super::{Equation, ProofAssistant, Source, Speller, TheoremStatement};
use crate::export::error::{ExportError, Result};
use crate::export::subject::{AskedQuestion, ExportSubject};
use crate::syntax::symbolic::{Claim, Exponent, Law, Original, Premise, ProvedLaw, Tree};

pub(super) const UNSUITED: ExportError = ExportError::Inconsistent("a law lacks its premises");

/// The lemmas that the laws cite, if there are any laws.
pub(in crate::export) fn prelude(subject: &ExportSubject, language: ProofAssistant) -> String {
    if subject.original.as_ref().is_none_or(|original| original.laws.is_empty()) {
        return String::new();
    }
    let (own, number, structure) = match (language, subject.is_group()) {
        (ProofAssistant::Coq, true) => (include_str!("../coq/group_laws.v"), "Z", ""),
        (ProofAssistant::Coq, false) => (include_str!("../coq/monoid_laws.v"), "N", ""),
        (ProofAssistant::Lean, true) => (include_str!("../lean/group_laws.lean"), "ℤ", "Group"),
        (ProofAssistant::Lean, false) => (include_str!("../lean/monoid_laws.lean"), "ℕ", "Monoid"),
    };
    let shared = language.pick(include_str!("../coq/laws.v"), include_str!("../lean/laws.lean"));
    own.to_string() + &shared.replace("NUMBER", number).replace("STRUCTURE", structure)
}

/// A law as the theorems of its problem cite it.
pub(super) struct NamedLaw<'a> {
    name: String,
    proved: &'a ProvedLaw,
    /// The relations of the problem that it assumes.
    hypotheses: Vec<String>,
}

pub(super) fn named<'a>(original: &'a Original, prefix: &str) -> Result<Vec<NamedLaw<'a>>> {
    let named = |(number, proved)| {
        let places = places(original, number)?.into_iter();
        let hypotheses = places.map(|place| format!("relation_{}", place + 1)).collect();
        Ok(NamedLaw { name: format!("{prefix}law_{}", number + 1), proved, hypotheses })
    };
    original.laws.iter().enumerate().map(named).collect()
}

/// The places of the relations that this law assumes: some of those before it, in their order.
pub(super) fn places(original: &Original, law: usize) -> Result<Vec<usize>> {
    let premise = original.laws[law].premises.first().ok_or(UNSUITED)?;
    let mut earlier = original.relations[..original.own_relations().len() + law].iter().enumerate();
    let place = |wanted| Ok(earlier.find(|(_, x)| *x == wanted).ok_or(UNSUITED)?.0);
    premise.original.own_relations().iter().map(place).collect()
}

impl Source<'_> {
    /// The theorems of one law, from its premises on.
    pub(super) fn law(&self, NamedLaw { name, proved, .. }: &NamedLaw) -> Result<String> {
        let ProvedLaw { law, premises } = proved;
        let roles: &[_] = match law {
            Law::Induction { .. } => &["base", "step"],
            _ => &["premise"],
        };
        let mut parts = Vec::new();
        let mut stated = Vec::new();
        for (role, premise) in roles.iter().zip(premises) {
            let name = format!("{name}_{role}");
            parts.push(self.premise(&name, premise)?);
            stated.push(StatedPremise::new(name, &premise.original)?);
        }
        let (left, right) = law.conclusion();
        let first = &premises.first().ok_or(UNSUITED)?.original;
        let statement = TheoremStatement::assuming(first, Claim::Equal(left, right));
        let mut script = Script::open(&self.speller, name, &statement)?;
        let proof = match (law, &stated[..]) {
            (Law::Conjugation { by, from, to, exponent }, [premise]) => {
                let [x, y] = [from, to].map(|base| power(base, exponent));
                let given = (product(by, from), product(to, by));
                let result = (product(by, &x), product(&y, by));
                let view = script.as_power(exponent);
                let proof = format!("(by_conjugation premise {view} {view})");
                script.by_lemma(premise, &given, &proof, &result, law)?
            }
            (Law::Product { left, right, exponent }, [premise]) => {
                let given = (product(left, right), product(right, left));
                let [x, y] = [left, right].map(|base| power(base, exponent));
                let result = (power(&given.0, exponent), product(&x, &y));
                let view = script.as_power(exponent);
                let proof = format!("(by_product premise {view} {view} {view})");
                script.by_lemma(premise, &given, &proof, &result, law)?
            }
            (Law::Induction { variable, .. }, [base, step]) => {
                script.by_induction(variable, &law.conclusion(), base, step)?
            }
            _ => return Err(UNSUITED),
        };
        parts.push(script.close(&proof));
        Ok(parts.join("\n\n"))
    }

    /// The theorems of the premise's own laws, and then its own.
    fn premise(&self, name: &str, Premise { original, certificate }: &Premise) -> Result<String> {
        let Speller { language, allowance, .. } = self.speller;
        let speller = Speller::new(&certificate.structure, Some(original), language, allowance)?;
        let laws = named(original, &format!("{name}_"))?;
        let source = Source { certificate, original: Some(original), laws, speller, ..*self };
        let ([question], [proof]) = (&certificate.questions[..], &certificate.proofs[..]) else {
            return Err(UNSUITED);
        };
        let laws = source.laws.iter().map(|law| source.law(law));
        let mut parts = laws.collect::<Result<Vec<_>>>()?;
        let asked = AskedQuestion { number: 0, place: 0, question };
        parts.push(source.theorem(name, &proof.argument, asked)?.ok_or(UNSUITED)?);
        Ok(parts.join("\n\n"))
    }
}

/// A premise whose theorem has been written.
struct StatedPremise {
    name: String,
    hypotheses: Vec<String>,
    equation: Equation,
}

impl StatedPremise {
    fn new(name: String, original: &Original) -> Result<Self> {
        let [Claim::Equal(left, right)] = &original.questions[..] else { return Err(UNSUITED) };
        let hypotheses =
            (1..=original.own_relations().len()).map(|i| format!("relation_{i}")).collect();
        Ok(StatedPremise { name, hypotheses, equation: (left.clone(), right.clone()) })
    }
}

impl Script<'_> {
    /// Proves the law's conclusion, which becomes the statement's next relation.
    pub(super) fn cite(&mut self, law: &NamedLaw, statement: &mut TheoremStatement) {
        let proof = self.instance(&law.name, None, &law.hypotheses);
        let conclusion = law.proved.law.conclusion();
        self.have(&format!("relation_{}", statement.relations.len() + 1), &conclusion, &proof);
        statement.relations.push(conclusion);
    }

    /// The proof of the law, where `proof` gets `result` from `given` under the name `premise`.
    fn by_lemma(
        &mut self,
        premise: &StatedPremise,
        given: &Equation,
        proof: &str,
        result: &Equation,
        law: &Law,
    ) -> Result<String> {
        let cited = self.instance(&premise.name, None, &premise.hypotheses);
        let restated = self.restate(cited, &premise.equation, given)?;
        self.have("premise", given, &restated);
        self.have("result", result, proof);
        self.restate("result".into(), result, &law.conclusion())
    }

    /// Proves the base, and gives the proof of the step.
    fn by_induction(
        &mut self,
        variable: &str,
        (left, right): &Equation,
        base: &StatedPremise,
        step: &StatedPremise,
    ) -> Result<String> {
        let language = self.speller.language;
        let counter = Exponent::Variable(variable.into());
        let next = Exponent::Sum(Box::new(counter.clone()), Box::new(Exponent::Number(1.into())));
        let at =
            |value: &Exponent| (replaced(left, variable, value), replaced(right, variable, value));
        let n = self.speller.exponent(&counter);
        self.lines.push(match language {
            ProofAssistant::Coq => {
                let equation = self.speller.equation(left, right);
                format!("refine (by_induction (fun {n} : exponent => {equation}) _ _ {n}).")
            }
            ProofAssistant::Lean => format!("induction {n}"),
        });
        self.lines.push(language.pick("{", "case zero =>").into());
        let first = self.lines.len();
        let cited = self.instance(&base.name, Some(variable), &base.hypotheses);
        let proof = self.restate(cited, &base.equation, &at(&Exponent::Number(0.into())))?;
        self.lines.push(format!("exact {proof}{}", language.pick(". }", "")));
        self.lines[first..].iter_mut().for_each(|line| line.insert_str(0, "  "));

        let hypothesis = step.hypotheses.last().ok_or(UNSUITED)?;
        self.lines.push(language.pick(
            format!("clear {n}. intros {n} {hypothesis}."),
            format!("rename_i {n} {hypothesis}"),
        ));
        let cited = self.instance(&step.name, None, &step.hypotheses);
        self.restate(cited, &step.equation, &at(&next))
    }
}

/// These two keep the brackets that `Tree::times` and `Tree::power` drop.
fn product(left: &Tree, right: &Tree) -> Tree {
    Tree::Product(vec![left.clone(), right.clone()])
}

fn power(base: &Tree, exponent: &Exponent) -> Tree {
    Tree::Power(Box::new(base.clone()), exponent.clone())
}

/// With the value in place of the variable, and nothing worked out: the goal as induction leaves it.
fn replaced(tree: &Tree, variable: &str, value: &Exponent) -> Tree {
    let inner = |tree: &Tree| replaced(tree, variable, value);
    match tree {
        Tree::Letter(_) => tree.clone(),
        Tree::Product(factors) => Tree::Product(factors.iter().map(inner).collect()),
        Tree::Power(base, n) => Tree::Power(inner(base).into(), replaced_in(n, variable, value)),
        Tree::Conjugate(u, v) => Tree::Conjugate(inner(u).into(), inner(v).into()),
        Tree::Commutator(u, v) => Tree::Commutator(inner(u).into(), inner(v).into()),
    }
}

fn replaced_in(exponent: &Exponent, variable: &str, value: &Exponent) -> Exponent {
    let inner = |x: &Exponent| Box::new(replaced_in(x, variable, value));
    match exponent {
        Exponent::Variable(name) if name == variable => value.clone(),
        Exponent::Number(_) | Exponent::Variable(_) => exponent.clone(),
        Exponent::Negative(x) => Exponent::Negative(inner(x)),
        Exponent::Sum(x, y) => Exponent::Sum(inner(x), inner(y)),
        Exponent::Difference(x, y) => Exponent::Difference(inner(x), inner(y)),
        Exponent::Product(x, y) => Exponent::Product(inner(x), inner(y)),
        Exponent::Power(x, y) => Exponent::Power(inner(x), inner(y)),
    }
}
