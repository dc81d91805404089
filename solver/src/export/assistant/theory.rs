//! A yes about an equational theory, for every model. Each step is a congruence, with its context
//! and its instance written out, so the proof assistant has nothing to search for.

use super::ProofAssistant;
use super::names::identifiers;
use crate::export::allowance::Allowance;
use crate::export::equational::{self, ReplayedLemma, variables};
use crate::export::error::{ExportError, Result};
use crate::syntax::show_prefix;
use dehn_format::v2::{Chain, Equation, Node, Symbol};
use itertools::Itertools;
use rustc_hash::FxHashSet;

const MAX_NODES: usize = 2_000_000;
const MAX_ARITY: u32 = 1000;
/// The words of a tactic around its terms.
const BYTES_PER_TERM: usize = 30;
const ARGUMENT: &str = "M -> ";

pub(super) struct TheoryWriter<'a> {
    language: ProofAssistant,
    /// With safe names, and then the hole of a context.
    symbols: Vec<Symbol>,
    allowance: &'a Allowance,
}

impl<'a> TheoryWriter<'a> {
    pub(super) fn new(
        language: ProofAssistant,
        symbols: &[Symbol],
        allowance: &'a Allowance,
    ) -> Result<Self> {
        let arities = symbols.iter().map(|(_, arity)| *arity);
        if arities.clone().any(|arity| arity > MAX_ARITY) {
            return Err(ExportError::TooLarge(format!(
                "a symbol has more than {MAX_ARITY} arguments"
            )));
        }
        let names = identifiers(symbols.iter().map(|(name, _)| name), allowance)?;
        let symbols = names.into_iter().zip(arities).chain([("hole".to_string(), 0)]).collect();
        Ok(TheoryWriter { language, symbols, allowance })
    }

    /// The theorem that one of the goals has an instance: that of this number, by the last lemma.
    pub(super) fn theorem(
        &self,
        name: &str,
        axioms: &[Equation],
        goals: &[Equation],
        chains: &[Chain],
        (number, last): (u32, u32),
    ) -> Result<String> {
        let lemmas = equational::replay(&self.symbols, axioms, chains, MAX_NODES, self.allowance)?;
        let mut lines = vec![self.header(name, axioms, goals)];
        for (i, lemma) in lemmas.iter().enumerate().skip(axioms.len()) {
            lines.extend(self.lemma(i, lemma, &lemmas));
        }
        let number = number as usize;
        let language = self.language;
        // The constructors of the proof term, from the outside in.
        let mut outer = vec![language.pick("or_intror", "Or.inr").to_string(); number];
        outer.extend(
            (number + 1 < goals.len()).then(|| language.pick("or_introl", "Or.inl").into()),
        );
        let lemma = &lemmas[last as usize];
        for (_, value) in equational::witnesses(&self.symbols, &goals[number], lemma) {
            let value = self.term(&value, &FxHashSet::default());
            outer.push(format!("{} {value}", language.pick("witness", "Exists.intro")));
        }
        lines.push(format!(
            "exact {}(law_{last}{}){}{}",
            outer.iter().map(|constructor| format!("({constructor} ")).join(""),
            " point".repeat(lemma.variables().len()),
            ")".repeat(outer.len()),
            language.pick(".\nQed.", ""),
        ));
        Ok(lines.join("\n  "))
    }

    fn header(&self, name: &str, axioms: &[Equation], goals: &[Equation]) -> String {
        let language = self.language;
        let binder = |(name, arity): &Symbol| {
            let spell = || format!(" ({name} : {}M)", ARGUMENT.repeat(*arity as usize));
            self.allowance.text(name.len() + ARGUMENT.len() * *arity as usize, spell)
        };
        let binders = self.symbols[..self.symbols.len() - 1].iter().map(binder).join("");
        let law = |(i, (u, v)): (usize, &Equation)| {
            format!("\n    (law_{i} : {})", self.equation(language.pick("forall", "∀"), u, v))
        };
        let given = axioms.iter().enumerate().map(law).join("");
        let instance =
            |(u, v): &Equation| format!("({})", self.equation(language.pick("exists", "∃"), u, v));
        let goal = goals.iter().map(instance).join(language.pick(" \\/ ", " ∨ "));
        let (keyword, start) = language.pick(("Theorem", ".\nProof."), ("theorem", " := by"));
        format!("{keyword} {name} (M : Type) (point : M){binders}{given} :\n    {goal}{start}")
    }

    /// A variable that is not bound can be any point, since a model is never empty.
    fn term(&self, term: &[Node], bound: &FxHashSet<u32>) -> String {
        let opening = |node| match node {
            Node::Variable(x) if bound.contains(&x) => format!("v_{x}"),
            Node::Variable(_) => "point".to_string(),
            Node::Symbol(symbol) => match &self.symbols[symbol as usize] {
                (name, 0) => name.clone(),
                (name, _) => format!("({name} "),
            },
        };
        let bytes = BYTES_PER_TERM + equational::term_bytes(&self.symbols, term);
        self.allowance.text(bytes, || show_prefix(&self.symbols, term, " ", opening))
    }

    fn equation(&self, quantifier: &str, left: &[Node], right: &[Node]) -> String {
        let bound = variables(left, right);
        let set = bound.iter().copied().collect();
        let equation = format!("{} = {}", self.term(left, &set), self.term(right, &set));
        if bound.is_empty() {
            equation
        } else {
            format!("{quantifier} {} : M, {equation}", names(&bound))
        }
    }

    fn lemma(&self, number: usize, lemma: &ReplayedLemma, lemmas: &[ReplayedLemma]) -> Vec<String> {
        let language = self.language;
        let bound = lemma.variables();
        let statement = self.equation(language.pick("forall", "∀"), &lemma.left, &lemma.right);
        let mut lines = vec![language.pick(
            format!("assert (law_{number} : {statement}). {{"),
            format!("have law_{number} : {statement} := by"),
        )];
        let intro = language
            .pick(format!("  intros {}.", names(&bound)), format!("  intro {}", names(&bound)));
        lines.extend((!bound.is_empty()).then_some(intro));
        let bound = bound.into_iter().collect();
        for next in &lemma.moves {
            let values = lemmas[next.lemma].variables().into_iter();
            let values =
                values.map(|x| format!(" {}", self.term(&next.values[&x], &bound))).join("");
            let mut proof = format!("(law_{}{values})", next.lemma);
            if next.reversed {
                proof = format!("({} {proof})", language.pick("eq_sym", "Eq.symm"));
            }
            let context =
                self.term(&next.context(Node::Symbol(self.symbols.len() as u32 - 1)), &bound);
            lines.push(language.pick(
                format!("  refine (eq_trans (f_equal (fun hole : M => {context}) {proof}) _)."),
                format!("  refine Eq.trans (congrArg (fun hole : M => {context}) {proof}) ?_"),
            ));
        }
        lines.push(language.pick("  reflexivity. }", "  rfl").to_string());
        lines
    }
}

fn names(variables: &[u32]) -> String {
    variables.iter().map(|x| format!("v_{x}")).join(" ")
}
