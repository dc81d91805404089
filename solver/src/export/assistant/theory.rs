//! A yes about an equational theory, for every model. Each step is a congruence, with its context
//! and its instance written out, so the proof assistant has nothing to search for.

use super::{Language, identifiers};
use crate::budget::Stop;
use crate::export::equational::{self, Lemma, variables};
use crate::export::join;
use dehn_format::{Chain, Equation, Node, Symbol};

const MOST_NODES: usize = 2_000_000;
const GREATEST_ARITY: u32 = 1000;

struct Terms {
    language: Language,
    /// With safe names, and then the hole of a context.
    symbols: Vec<Symbol>,
}

pub(super) fn theorem(
    language: Language,
    name: &str,
    (symbols, axioms): (&[Symbol], &[Equation]),
    goals: &[Equation],
    chains: &[Chain],
    (number, last): (u32, u32),
) -> Result<String, Stop> {
    if symbols.iter().any(|(_, arity)| *arity > GREATEST_ARITY) {
        return Err(Stop::gave_up(format!("a symbol has more than {GREATEST_ARITY} arguments")));
    }
    let lemmas = equational::replay(symbols, axioms, chains, MOST_NODES)?;
    let names =
        identifiers(symbols.iter().map(|(name, _)| name)).into_iter().chain(["hole".to_string()]);
    let terms =
        Terms { language, symbols: names.zip(symbols.iter().map(|s| s.1).chain([0])).collect() };
    let binder =
        |(name, arity): &Symbol| format!(" ({name} : {}M)", "M -> ".repeat(*arity as usize));
    let binders = join(terms.symbols[..symbols.len()].iter().map(binder), "");
    let given = axioms.iter().enumerate();
    let given = given.map(|(i, (u, v))| {
        format!("\n    (law_{i} : {})", terms.equation(language.pick("forall", "∀"), u, v))
    });
    let goal = goals
        .iter()
        .map(|(u, v)| format!("({})", terms.equation(language.pick("exists", "∃"), u, v)));
    let (given, goal) = (join(given, ""), join(goal, language.pick(" \\/ ", " ∨ ")));
    let (keyword, start) = language.pick(("Theorem", ".\nProof."), ("theorem", " := by"));
    let mut lines = vec![format!(
        "{keyword} {name} (M : Type) (point : M){binders}{given} :\n    {goal}{start}"
    )];
    for (i, lemma) in lemmas.iter().enumerate().skip(axioms.len()) {
        lines.extend(terms.lemma(i, lemma, &lemmas));
    }
    let points = " point".repeat(lemmas[last as usize].variables().len());
    let mut proof = format!("(law_{last}{points})");
    let values = equational::witnesses(symbols, &goals[number as usize], &lemmas[last as usize]);
    for (_, value) in values.iter().rev() {
        let value = terms.term(value, &[]);
        proof = format!("({} {value} {proof})", language.pick("witness", "Exists.intro"));
    }
    if number as usize + 1 < goals.len() {
        proof = format!("({} {proof})", language.pick("or_introl", "Or.inl"));
    }
    proof = (0..number)
        .fold(proof, |proof, _| format!("({} {proof})", language.pick("or_intror", "Or.inr")));
    lines.push(format!("exact {proof}{}", language.pick(".\nQed.", "")));
    Ok(lines.join("\n  "))
}

impl Terms {
    /// A variable that is not bound can be any point, since a model is never empty.
    fn term(&self, term: &[Node], bound: &[u32]) -> String {
        crate::syntax::show_prefix(&self.symbols, term, " ", |node| match node {
            Node::Variable(x) if bound.contains(&x) => format!("v_{x}"),
            Node::Variable(_) => "point".to_string(),
            Node::Symbol(symbol) => match &self.symbols[symbol as usize] {
                (name, 0) => name.clone(),
                (name, _) => format!("({name} "),
            },
        })
    }

    fn equation(&self, quantifier: &str, left: &[Node], right: &[Node]) -> String {
        let bound = variables(left, right);
        let equation = format!("{} = {}", self.term(left, &bound), self.term(right, &bound));
        if bound.is_empty() {
            equation
        } else {
            format!("{quantifier} {} : M, {equation}", names(&bound))
        }
    }

    fn lemma(&self, number: usize, lemma: &Lemma, lemmas: &[Lemma]) -> Vec<String> {
        let (language, bound) = (self.language, lemma.variables());
        let statement = self.equation(language.pick("forall", "∀"), &lemma.left, &lemma.right);
        let mut lines = vec![language.pick(
            format!("assert (law_{number} : {statement}). {{"),
            format!("have law_{number} : {statement} := by"),
        )];
        let intro = language
            .pick(format!("  intros {}.", names(&bound)), format!("  intro {}", names(&bound)));
        lines.extend((!bound.is_empty()).then_some(intro));
        for next in &lemma.moves {
            let values = lemmas[next.lemma].variables().into_iter();
            let values =
                join(values.map(|x| format!(" {}", self.term(&next.values[&x], &bound))), "");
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
    join(variables.iter().map(|x| format!("v_{x}")), " ")
}
