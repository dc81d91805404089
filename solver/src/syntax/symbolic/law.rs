//! The laws of powers: what each concludes, and from which premises.
//!
//! A law's conclusion joins the relations. Each premise is a problem of its own, which assumes
//! only relations that come before the law, so that nothing is circular.

use super::{Claim, Exponent, Original, Tree};
use crate::added_law::{AddedLaw, LawPremise};
use dehn_format::v2::Certificate;

/// In a group, the first two hold for every integer exponent.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Law {
    /// From by·from = to·by follows by·from^m = to^m·by. `by` and `to` may be the empty product,
    /// so u = 1 gives u^m = 1.
    Conjugation { by: Tree, from: Tree, to: Tree, exponent: Exponent },
    /// From left·right = right·left follows (left·right)^m = left^m·right^m.
    Product { left: Tree, right: Tree, exponent: Exponent },
    /// left = right for every value of the variable. The premises are the equation at 0, and the
    /// equation at variable + 1. Both assume only those earlier relations that do not mention the
    /// variable, and the step then assumes left = right.
    Induction { variable: String, left: Tree, right: Tree },
}

/// A law with the proofs of its premises, in the order of `Law::premises`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ProvedLaw {
    pub(crate) law: Law,
    pub(crate) premises: Vec<Premise>,
}

/// The checker has accepted the certificate. Its one proof is by facts, and its statement is
/// exactly the lowering of the original, which has one question and may have no atoms.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Premise {
    pub(crate) original: Original,
    pub(crate) certificate: Certificate,
}

impl Law {
    pub(crate) fn conclusion(&self) -> (Tree, Tree) {
        match self {
            Law::Conjugation { by, from, to, exponent } => {
                (by.times(&from.power(exponent)), to.power(exponent).times(by))
            }
            Law::Product { left, right, exponent } => (
                left.times(right).power(exponent),
                left.power(exponent).times(&right.power(exponent)),
            ),
            Law::Induction { left, right, .. } => (left.clone(), right.clone()),
        }
    }

    pub(crate) fn premises(&self) -> Vec<(Tree, Tree)> {
        match self {
            Law::Conjugation { by, from, to, .. } => vec![(by.times(from), to.times(by))],
            Law::Product { left, right, .. } => vec![(left.times(right), right.times(left))],
            Law::Induction { variable, left, right } => {
                let name = Box::new(Exponent::Variable(variable.clone()));
                let next = Exponent::Sum(name, Box::new(Exponent::Number(1.into())));
                let at = |value| (left.with(variable, value), right.with(variable, value));
                vec![at(&Exponent::Number(0.into())), at(&next)]
            }
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Law::Conjugation { .. } => "conjugation",
            Law::Product { .. } => "product",
            Law::Induction { .. } => "induction",
        }
    }

    fn variable(&self) -> Option<&String> {
        if let Law::Induction { variable, .. } = self { Some(variable) } else { None }
    }
}

impl Original {
    /// The problem that each premise poses, if the law is to follow these relations.
    pub(crate) fn premises_of(&self, law: &Law) -> Vec<Original> {
        let is_assumed = |(left, right): &&(Tree, Option<Tree>)| {
            let mentions = |name: &String| right.iter().chain([left]).any(|x| x.mentions(name));
            !law.variable().is_some_and(mentions)
        };
        let assumed: Vec<_> = self.relations.iter().filter(is_assumed).cloned().collect();
        let pose = |(left, right)| self.posing(assumed.clone(), vec![Claim::Equal(left, right)]);
        let mut premises: Vec<_> = law.premises().into_iter().map(pose).collect();
        if let [_, step] = &mut premises[..] {
            step.assume(law);
        }
        premises
    }

    /// Another problem in the same generators and variables, which is yet to be lowered.
    pub(crate) fn posing(
        &self,
        relations: Vec<(Tree, Option<Tree>)>,
        questions: Vec<Claim>,
    ) -> Original {
        Original {
            is_monoid: self.is_monoid,
            generators: self.generators.clone(),
            variables: self.variables.clone(),
            relations,
            questions,
            ..Original::default()
        }
    }

    /// Makes the law's conclusion a relation like any other.
    pub(crate) fn assume(&mut self, law: &Law) {
        let (left, right) = law.conclusion();
        self.relations.push((left, Some(right)));
    }

    pub(crate) fn add(&mut self, proved: ProvedLaw) {
        self.assume(&proved.law);
        self.laws.push(proved);
    }

    /// The relations that are not the conclusions of its laws.
    pub(crate) fn own_relations(&self) -> &[(Tree, Option<Tree>)] {
        &self.relations[..self.relations.len() - self.laws.len()]
    }

    /// The problem as it was before any law was added.
    pub(crate) fn without_laws(&self) -> Original {
        self.posing(self.own_relations().to_vec(), self.questions.clone())
    }

    /// The laws, as they are shown.
    pub(crate) fn added_laws(&self) -> Vec<AddedLaw> {
        let show = |(left, right)| Claim::Equal(left, right).show(&self.generators);
        let premise = |(equation, premise): (_, &Premise)| LawPremise {
            equation: show(equation),
            laws: premise.original.added_laws(),
        };
        let added = |ProvedLaw { law, premises }: &ProvedLaw| AddedLaw {
            relation: show(law.conclusion()),
            law: law.name().into(),
            variable: law.variable().cloned(),
            premises: law.premises().into_iter().zip(premises).map(premise).collect(),
        };
        self.laws.iter().map(added).collect()
    }
}
