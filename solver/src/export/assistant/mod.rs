//! What the Coq and Lean exports share: safe names, and statements in either language.
//!
//! A user's name is kept only if it is one letter with digits; any other gets a prime. The files'
//! own names have neither shape, and nor has any keyword.

mod symbolic;
mod theory;

use super::{Asked, Subject, inapplicable, join};
use crate::algebra::{Syllable, Word};
use crate::budget::Stop;
use crate::syntax::symbolic::{Claim, Exponent, Tree};
use dehn_format::{Argument, Conclusion, Derivation, Expression, Question, Structure};
use num_traits::{One, Signed};
use rustc_hash::FxHashSet;

/// The most bytes in one word of a statement.
const LONGEST_WORD: usize = 200_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Language {
    Coq,
    Lean,
}

/// Prints words and statements about a group or monoid.
pub(super) struct Speller {
    pub(super) language: Language,
    pub(super) is_group: bool,
    /// The generators, and then any defined letters.
    pub(super) names: Vec<String>,
    /// Each named natural number, as written and as printed.
    variables: Vec<(String, String)>,
}

/// A question with its hypotheses.
pub(super) struct Statement {
    pub(super) generators: usize,
    pub(super) relations: Vec<(Tree, Tree)>,
    pub(super) claim: Claim,
}

/// One yes about a group or monoid, to be proved under this name.
pub(super) struct Goal<'a> {
    pub(super) name: String,
    pub(super) statement: Statement,
    pub(super) question: &'a Question,
    pub(super) derivation: &'a Derivation,
    pub(super) conclusion: &'a Conclusion,
}

/// The theorems of a file, and a comment for each question that is left out.
pub(super) fn theorems(
    subject: &Subject,
    language: Language,
    prove: impl Fn(&Speller, &Goal) -> Result<String, Stop>,
) -> Result<String, Stop> {
    let speller = Speller::new(subject, language);
    let (mut parts, mut proved) = (Vec::new(), false);
    for (argument, all) in subject.proofs() {
        for Asked { number, place, question } in all {
            let name = format!("question_{}", number + 1);
            match (argument, &subject.certificate.structure) {
                (
                    Argument::Facts(derivation, conclusions),
                    Structure::Group(p) | Structure::Monoid(p),
                ) => {
                    let relation = |(u, v): &(_, Option<_>)| {
                        Ok((tree(u)?, v.as_ref().map_or(Ok(one()), tree)?))
                    };
                    let statement = Statement {
                        generators: p.generators.len(),
                        relations: p.relations.iter().map(relation).collect::<Result<_, Stop>>()?,
                        claim: claim(question)?,
                    };
                    let own = subject
                        .original
                        .as_ref()
                        .map_or(name.clone(), |_| format!("{name}_in_atoms"));
                    let goal = Goal {
                        name: own,
                        statement,
                        question,
                        derivation,
                        conclusion: &conclusions[place],
                    };
                    parts.push(prove(&speller, &goal)?);
                    if let Some(original) = &subject.original {
                        parts.push(symbolic::theorem(&speller, original, number, &name)?);
                    }
                }
                (Argument::Lemmas(chains, instances), Structure::Theory(symbols, axioms)) => {
                    let goals =
                        if let Question::Follows(goals) = question { &goals[..] } else { &[] };
                    parts.push(theory::theorem(
                        language,
                        &name,
                        (symbols, axioms),
                        goals,
                        chains,
                        instances[place],
                    )?);
                }
                _ => {
                    let note = format!(
                        "Question {} is left out: it is not proved by rewriting.",
                        number + 1
                    );
                    parts.push(language.pick(format!("(* {note} *)"), format!("-- {note}")));
                    continue;
                }
            }
            parts.push(
                language
                    .pick(format!("Print Assumptions {name}."), format!("#print axioms {name}")),
            );
            proved = true;
        }
    }
    let refusal =
        || inapplicable(language.pick("coq", "lean"), "an equality or membership that holds");
    proved.then(|| parts.join("\n\n")).ok_or_else(refusal)
}

fn tree(expression: &Expression) -> Result<Tree, Stop> {
    Tree::new(expression, &[])
        .map_err(|_| Stop::gave_up("the statement is nested too deeply to export"))
}

fn claim(question: &Question) -> Result<Claim, Stop> {
    match question {
        Question::Equal(u, v) => Ok(Claim::Equal(tree(u)?, tree(v)?)),
        Question::Member(w, all) => {
            Ok(Claim::Member(tree(w)?, all.iter().map(tree).collect::<Result<_, _>>()?))
        }
        _ => Err(Stop::gave_up("the question is neither an equality nor a membership")),
    }
}

fn one() -> Tree {
    Tree::Product(Vec::new())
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

/// Distinct identifiers of either language, as close to these names as is safe.
fn identifiers<'a>(names: impl Iterator<Item = &'a String>) -> Vec<String> {
    let is_letter = |c: char| c.is_alphabetic() && !"λΠΣ".contains(c);
    let mut taken: FxHashSet<String> = ["G", "H", "M"].map(String::from).into_iter().collect();
    let identifier = |name: &String| {
        let operators = [("*", "mul"), ("+", "add"), ("/", "div"), ("^-1", "inv"), ("-", "minus")];
        let name =
            operators.iter().find(|(sign, _)| sign == name).map_or(&name[..], |(_, word)| word);
        let mut safe = name.replace(|c: char| !is_letter(c) && !c.is_ascii_digit(), "_");
        if !safe.starts_with(is_letter) {
            safe.insert_str(0, "op");
        }
        let mut is_plain = safe.chars().skip(1).all(|c| c.is_ascii_digit());
        while !is_plain || !taken.insert(safe.clone()) {
            safe.push('\'');
            is_plain = true;
        }
        safe
    };
    names.map(identifier).collect()
}

impl Language {
    fn pick<T>(self, coq: T, lean: T) -> T {
        if self == Language::Coq { coq } else { lean }
    }
}

impl Statement {
    /// The words of the relations and of the claim.
    pub(super) fn trees(&self) -> Vec<&Tree> {
        let claimed: Vec<&Tree> = match &self.claim {
            Claim::Equal(u, v) => vec![u, v],
            Claim::Member(w, all) => [w].into_iter().chain(all).collect(),
        };
        self.relations.iter().flat_map(|(u, v)| [u, v]).chain(claimed).collect()
    }

    /// The names of the hypotheses, in order.
    pub(super) fn hypotheses(&self, language: Language) -> Vec<String> {
        let mut names: Vec<String> =
            (1..=self.relations.len()).map(|i| format!("relation_{i}")).collect();
        if let Claim::Member(_, all) = &self.claim {
            names.push("H".to_string());
            names.extend((language == Language::Coq).then(|| "closed".to_string()));
            names.extend((1..=all.len()).map(|i| format!("generator_{i}")));
        }
        names
    }
}

impl Speller {
    fn new(subject: &Subject, language: Language) -> Speller {
        let generators = subject.presentation().map_or(&[][..], |p| &p.generators);
        let variables = subject.original.as_ref().map_or(&[][..], |original| &original.variables);
        let mut names = identifiers(generators.iter().chain(variables));
        let variables = variables.iter().cloned().zip(names.split_off(generators.len())).collect();
        Speller { language, is_group: subject.is_group(), names, variables }
    }

    /// The same speller, with other names for the letters.
    pub(super) fn renamed(&self, names: Vec<String>) -> Speller {
        Speller { names, variables: self.variables.clone(), ..*self }
    }

    pub(super) fn word(&self, word: &Word) -> String {
        self.tree(&product(word, Tree::Letter))
    }

    pub(super) fn tree(&self, tree: &Tree) -> String {
        let is_coq = self.language == Language::Coq;
        match tree {
            Tree::Letter(letter) => self.names[*letter as usize].clone(),
            Tree::Product(factors) if factors.is_empty() => "(1 : G)".to_string(),
            Tree::Product(factors) => {
                let factor = |f: &Tree| {
                    if matches!(f, Tree::Power(..)) { self.tree(f) } else { self.tight(f) }
                };
                join(factors.iter().map(factor), " * ")
            }
            Tree::Power(base, Exponent::Number(n)) if !is_coq && n.is_negative() => {
                match n.magnitude() {
                    n if n.is_one() => format!("{}⁻¹", self.tight(base)),
                    n => format!("({} ^ ({n} : ℕ))⁻¹", self.tight(base)),
                }
            }
            Tree::Power(base, n) if is_coq => {
                format!("{} ^ {}", self.tight(base), self.exponent(n))
            }
            // Lean is many times slower on a long word if it must infer the exponents' type.
            Tree::Power(base, n) => {
                format!(
                    "{} ^ ({} : {})",
                    self.tight(base),
                    self.exponent(n),
                    if n.is_natural() { "ℕ" } else { "ℤ" }
                )
            }
            Tree::Conjugate(u, v) if is_coq => {
                format!("conjugate {} {}", self.tight(u), self.tight(v))
            }
            Tree::Commutator(u, v) if is_coq => {
                format!("commutator {} {}", self.tight(u), self.tight(v))
            }
            Tree::Conjugate(u, v) => format!("{1}⁻¹ * {0} * {1}", self.tight(u), self.tight(v)),
            Tree::Commutator(u, v) => {
                format!("{0}⁻¹ * {1}⁻¹ * {0} * {1}", self.tight(u), self.tight(v))
            }
        }
    }

    pub(super) fn tight(&self, tree: &Tree) -> String {
        if matches!(tree, Tree::Letter(_)) {
            self.tree(tree)
        } else {
            format!("({})", self.tree(tree))
        }
    }

    fn exponent(&self, exponent: &Exponent) -> String {
        let both = |x, sign, y| format!("({} {sign} {})", self.exponent(x), self.exponent(y));
        match exponent {
            Exponent::Number(n) if n.is_negative() => format!("({n})"),
            Exponent::Number(n) => n.to_string(),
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
    pub(super) fn header(
        &self,
        name: &str,
        statement: &Statement,
        numbers: bool,
    ) -> Result<String, Stop> {
        if statement.trees().into_iter().any(|tree| self.size(tree) > LONGEST_WORD) {
            return Err(Stop::gave_up("a word of the statement is too long to export"));
        }
        let bind = |names: String, kind: &str| {
            if names.is_empty() { names } else { format!(" ({names} : {kind})") }
        };
        let variables = join(self.variables.iter().filter(|_| numbers).map(|(_, name)| name), " ");
        let binders = bind(self.names[..statement.generators].join(" "), "G")
            + &bind(variables, self.language.pick("nat", "ℕ"));
        let equation = |u, v| format!("{} = {}", self.tree(u), self.tree(v));
        let member =
            |w| self.language.pick(format!("H {}", self.tight(w)), format!("{} ∈ H", self.tree(w)));
        let mut given: Vec<String> =
            statement.relations.iter().map(|(u, v)| equation(u, v)).collect();
        let goal = match &statement.claim {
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
        if self.language == Language::Coq {
            let kind = if self.is_group { "group" } else { "monoid" };
            let given = join(given.iter().map(|given| format!("\n  {given} ->")), "");
            return Ok(format!(
                "Theorem {name} : forall (G : {kind}){binders},{given}\n  {goal}.\nProof."
            ));
        }
        let kind = if self.is_group { "Group" } else { "Monoid" };
        let given = statement.hypotheses(self.language).into_iter().zip(given);
        let given = join(given.map(|(name, given)| format!("\n    ({name} : {given})")), "");
        Ok(format!("theorem {name} {{G : Type*}} [{kind} G]{binders}{given} :\n    {goal} := by"))
    }

    /// About the bytes of the word. Lean repeats the operands of conjugates and commutators.
    fn size(&self, tree: &Tree) -> usize {
        let repeats = matches!(tree, Tree::Conjugate(..) | Tree::Commutator(..));
        let inner = operands(tree).into_iter().map(|operand| self.size(operand));
        inner.fold(4, usize::saturating_add).saturating_mul(if repeats {
            self.language.pick(1, 2)
        } else {
            1
        })
    }
}
