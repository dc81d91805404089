//! What the Coq and Lean exports share: safe names, and statements in either language.

mod arithmetic;
mod laws;
mod names;
mod restating;
mod script;
mod solution;
mod speller;
mod symbolic;
mod theory;
mod trimming;

use super::allowance::Allowance;
use super::error::{ExportError, Result};
use super::subject::{AskedQuestion, ExportSubject};
use crate::algebra::{Syllable, Word};
use crate::footprint::HeapBytes;
use crate::syntax::symbolic::{Claim, Exponent, Original, Tree};
use dehn_format::v2::{
    Argument, Certificate, Conclusion, Derivation, Expression, Presentation, Question, Structure,
};
pub(super) use laws::prelude as laws_prelude;
use num_traits::One;
use solution::SolvedEquation;
pub(super) use speller::Speller;

const LEFT_OUT: &str = "it is not proved by rewriting or by a solution";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ProofAssistant {
    Coq,
    Lean,
}

type Equation = (Tree, Tree);

/// A question with its hypotheses.
pub(super) struct TheoremStatement {
    pub(super) generators: usize,
    /// That many letters after the generators are said to exist.
    pub(super) unknowns: usize,
    pub(super) relations: Vec<(Tree, Tree)>,
    pub(super) claim: Claim,
}

/// One yes about a group or monoid, to be proved under this name.
pub(super) struct TheoremToProve<'a> {
    pub(super) name: String,
    pub(super) statement: TheoremStatement,
    pub(super) derived: Derived<'a>,
}

/// One yes about a group or monoid, with its proof.
pub(super) struct Derived<'a> {
    pub(super) structure: &'a Structure,
    pub(super) presentation: &'a Presentation,
    pub(super) question: &'a Question,
    pub(super) derivation: &'a Derivation,
    pub(super) conclusion: &'a Conclusion,
}

/// Writes the theorem for one yes about a group or monoid.
type GoalWriter = fn(&Speller, &TheoremToProve) -> Result<String>;

/// A certificate whose theorems are being written: the file's own, or that of a law's premise.
struct Source<'a> {
    certificate: &'a Certificate,
    original: Option<&'a Original>,
    laws: Vec<laws::NamedLaw<'a>>,
    speller: Speller<'a>,
    prove: GoalWriter,
}

/// The theorems of a file, and a comment for each question that is left out.
pub(super) fn theorems(
    subject: &ExportSubject,
    language: ProofAssistant,
    prove: GoalWriter,
) -> Result<String> {
    let ExportSubject { certificate, allowance, .. } = subject;
    let trimmed = subject.original.as_ref().map(|original| trimming::trimmed(original, allowance));
    let trimmed = trimmed.transpose()?;
    let original = trimmed.as_ref();
    let speller = Speller::new(&certificate.structure, original, language, allowance)?;
    let laws = original.map_or(Ok(Vec::new()), |original| laws::named(original, ""))?;
    let source = Source { certificate, original, laws, speller, prove };
    let mut parts = Vec::new();
    for law in &source.laws {
        let theorems = allowance.scope(|| source.law(law))?;
        allowance.write(theorems.len())?;
        parts.push(theorems);
    }
    let mut has_theorem = false;
    for (argument, all) in subject.proofs() {
        for asked in all {
            subject.revisit(asked.number)?;
            let number = asked.number + 1;
            let name = format!("question_{number}");
            let Some(theorem) = allowance.scope(|| source.theorem(&name, argument, asked))? else {
                let note = format!("Question {number} is left out: {LEFT_OUT}.");
                parts.push(language.pick(format!("(* {note} *)"), format!("-- {note}")));
                continue;
            };
            allowance.write(theorem.len())?;
            parts.push(theorem);
            parts.push(
                language
                    .pick(format!("Print Assumptions {name}."), format!("#print axioms {name}")),
            );
            has_theorem = true;
        }
    }
    let format = language.pick("coq", "lean");
    let refusal = ExportError::Inapplicable { format, what: "a yes to `=`, `in` or `exists`" };
    has_theorem.then(|| parts.join("\n\n")).ok_or(refusal)
}

impl Source<'_> {
    /// The text for one question, if it is a yes that can be exported.
    fn theorem(
        &self,
        name: &str,
        argument: &Argument,
        AskedQuestion { number, place, question }: AskedQuestion,
    ) -> Result<Option<String>> {
        let Source { speller, prove, .. } = self;
        let structure = &self.certificate.structure;
        match (argument, structure, question) {
            (
                Argument::Facts(derivation, conclusions),
                Structure::Group(presentation) | Structure::Monoid(presentation),
                _,
            ) => {
                let conclusion = &conclusions[place];
                let suffix = if self.original.is_some() { "_in_atoms" } else { "" };
                let goal = TheoremToProve {
                    name: format!("{name}{suffix}"),
                    statement: TheoremStatement::new(presentation, question, speller.allowance)?,
                    derived: Derived { structure, presentation, question, derivation, conclusion },
                };
                let mut text = prove(speller, &goal)?;
                if let Some(original) = self.original {
                    text.extend(["\n\n", &symbolic::theorem(self, original, number, name)?]);
                }
                Ok(Some(text))
            }
            (
                Argument::Solution(values),
                Structure::Group(free),
                Question::Exists(unknowns, left, right),
            ) => {
                let solved = SolvedEquation { structure, free, unknowns, left, right, values };
                solved.theorem(speller, name, *prove).map(Some)
            }
            (
                Argument::Lemmas(chains, instances),
                Structure::Theory(symbols, axioms),
                Question::Follows(goals),
            ) => {
                let writer =
                    theory::TheoryWriter::new(speller.language, symbols, speller.allowance)?;
                writer.theorem(name, axioms, goals, chains, instances[place]).map(Some)
            }
            _ => Ok(None),
        }
    }
}

pub(super) fn tree(expression: &Expression) -> Result<Tree> {
    Tree::new(expression, &[])
        .map_err(|_| ExportError::TooLarge("the statement is nested too deeply to export".into()))
}

fn claim(question: &Question) -> Result<Claim> {
    match question {
        Question::Equal(u, v) | Question::Exists(_, u, v) => Ok(Claim::Equal(tree(u)?, tree(v)?)),
        Question::Member(w, all) => {
            Ok(Claim::Member(tree(w)?, all.iter().map(tree).collect::<Result<_>>()?))
        }
        _ => Err(ExportError::unsuited()),
    }
}

/// The operands, joined from the left by a binary function, or `none` if there are none.
pub(super) fn joined(function: &str, operands: &[String], none: &str) -> String {
    let Some((first, rest)) = operands.split_first() else { return none.into() };
    let opening = format!("({function} ").repeat(rest.len());
    rest.iter().fold(opening + first, |text, operand| text + " " + operand + ")")
}

/// The product of powers, with each letter as `base(letter)`.
pub(super) fn product(word: &Word, base: impl Fn(u32) -> Tree) -> Tree {
    let power = |(letter, n): &Syllable| match n.is_one() {
        true => base(letter.number()),
        false => Tree::Power(Box::new(base(letter.number())), Exponent::Number(n.clone())),
    };
    Tree::Product(word.syllables().iter().map(power).collect())
}

pub(super) fn operands(tree: &Tree) -> Vec<&Tree> {
    match tree {
        Tree::Letter(_) => Vec::new(),
        Tree::Product(factors) => factors.iter().collect(),
        Tree::Power(base, _) => vec![base],
        Tree::Conjugate(u, v) | Tree::Commutator(u, v) => vec![u, v],
    }
}

impl ProofAssistant {
    fn pick<T>(self, coq: T, lean: T) -> T {
        if self == ProofAssistant::Coq { coq } else { lean }
    }
}

impl TheoremStatement {
    fn new(
        presentation: &Presentation,
        question: &Question,
        allowance: &Allowance,
    ) -> Result<TheoremStatement> {
        let bytes = presentation.generators.heap_bytes() + presentation.relations.heap_bytes();
        allowance.build(2 * (bytes + question.heap_bytes()))?;
        let relation =
            |(u, v): &(_, Option<_>)| Ok((tree(u)?, v.as_ref().map_or(Ok(Tree::ONE), tree)?));
        Ok(TheoremStatement {
            generators: presentation.generators.len(),
            unknowns: if let Question::Exists(names, ..) = question { names.len() } else { 0 },
            relations: presentation.relations.iter().map(relation).collect::<Result<_>>()?,
            claim: claim(question)?,
        })
    }

    /// The claim, under the relations that the problem had before its laws were added.
    fn assuming(original: &Original, claim: Claim) -> TheoremStatement {
        let relation = |(u, v): &(Tree, Option<Tree>)| (u.clone(), v.clone().unwrap_or(Tree::ONE));
        let relations = original.own_relations().iter().map(relation).collect();
        TheoremStatement { generators: original.generators.len(), unknowns: 0, relations, claim }
    }

    /// The words of the relations and of the claim.
    pub(super) fn trees(&self) -> Vec<&Tree> {
        let claimed: Vec<&Tree> = match &self.claim {
            Claim::Equal(u, v) => vec![u, v],
            Claim::Member(w, all) => [w].into_iter().chain(all).collect(),
        };
        self.relations.iter().flat_map(|(u, v)| [u, v]).chain(claimed).collect()
    }

    /// The names of the hypotheses, in order.
    pub(super) fn hypotheses(&self, language: ProofAssistant) -> Vec<String> {
        let mut names: Vec<String> =
            (1..=self.relations.len()).map(|i| format!("relation_{i}")).collect();
        if let Claim::Member(_, all) = &self.claim {
            names.push("H".to_string());
            names.extend((language == ProofAssistant::Coq).then(|| "closed".to_string()));
            names.extend((1..=all.len()).map(|i| format!("generator_{i}")));
        }
        names
    }
}
