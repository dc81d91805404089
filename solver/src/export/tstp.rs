//! Proofs about terms in TSTP: a refutation for a yes, and a model or a saturation for a no.

use super::equational::{self, Lemma};
use super::{Asked, Subject, inapplicable, join};
use crate::budget::Stop;
use dehn_format::{Argument, Equation, Model, Node, Question, Structure, Symbol};

const MOST_NODES: usize = 5_000_000;

struct Theory<'a> {
    symbols: &'a [Symbol],
    axioms: &'a [Equation],
}

pub(super) fn write(subject: &Subject) -> Result<String, Stop> {
    let Structure::Theory(symbols, axioms) = &subject.certificate.structure else {
        return Err(inapplicable("tstp", "a question about an equational theory"));
    };
    let theory = Theory { symbols, axioms };
    let mut lines = Vec::new();
    for (argument, all) in subject.proofs() {
        for asked in all {
            let (status, form, body) = theory.solution(argument, asked)?;
            let name = format!("question_{}", asked.number + 1);
            lines.push(format!("% SZS status {status} for {name}"));
            lines.push(format!("% SZS output start {form} for {name}"));
            lines.extend(body);
            lines.push(format!("% SZS output end {form} for {name}"));
        }
    }
    Ok(lines.join("\n"))
}

impl Theory<'_> {
    /// The status, the form of the output, and its lines.
    fn solution(
        &self,
        argument: &Argument,
        asked: Asked,
    ) -> Result<(&str, &str, Vec<String>), Stop> {
        let goals = if let Question::Follows(goals) = asked.question { &goals[..] } else { &[] };
        let clauses = |name: &str, role: &str, sign: &str, equations: &[Equation]| {
            let clause = |(i, (left, right)): (usize, &Equation)| {
                format!("cnf({name}_{i}, {role}, {} {sign} {}).", self.term(left), self.term(right))
            };
            equations.iter().enumerate().map(clause).collect::<Vec<_>>()
        };
        let goals = clauses("goal", "negated_conjecture", "!=", goals);
        Ok(match argument {
            Argument::Lemmas(chains, instances) => {
                let lemmas = equational::replay(self.symbols, self.axioms, chains, MOST_NODES)?;
                let axioms = clauses("axiom", "axiom", "=", self.axioms);
                let inferences = self.inferences(&lemmas, instances[asked.place]);
                ("Unsatisfiable", "CNFRefutation", [axioms, goals, inferences].concat())
            }
            Argument::Model(model) => ("Satisfiable", "FiniteModel", self.model(model)),
            Argument::Completion(system) => {
                let rules = clauses("rule", "plain", "=", &system.rules);
                ("Satisfiable", "Saturation", [rules, goals].concat())
            }
            _ => return Err(inapplicable("tstp", "a proof about terms")),
        })
    }

    /// A clause for each move, which equates the start of its chain with the term so far.
    fn inferences(&self, lemmas: &[Lemma], (goal, last): (u32, u32)) -> Vec<String> {
        let name =
            |i: usize| format!("{}_{i}", if i < self.axioms.len() { "axiom" } else { "lemma" });
        let inferred = |name: &str, clause: &str, rule: &str, parents: &str| {
            format!("cnf({name}, plain, {clause}, inference({rule}, [status(thm)], [{parents}])).")
        };
        let mut lines = Vec::new();
        for (i, lemma) in lemmas.iter().enumerate().skip(self.axioms.len()) {
            let start = self.term(&lemma.left);
            if lemma.moves.is_empty() {
                lines.push(inferred(&name(i), &format!("{start} = {start}"), "reflexivity", ""));
            }
            let mut previous = None;
            for (j, next) in (1..).zip(&lemma.moves) {
                let own = if j == lemma.moves.len() { name(i) } else { format!("step_{i}_{j}") };
                let parents = join(previous.into_iter().chain([name(next.lemma)]), ", ");
                let clause = format!("{start} = {}", self.term(&next.after));
                lines.push(inferred(&own, &clause, "rewriting", &parents));
                previous = Some(own);
            }
        }
        let parents = format!("goal_{goal}, {}", name(last as usize));
        lines.push(inferred("contradiction", "$false", "resolution", &parents));
        lines
    }

    fn model(&self, model: &Model) -> Vec<String> {
        let elements = join((0..model.size).map(|x| format!("X = \"{x}\"")), " | ");
        let mut lines = vec![format!("fof(domain, fi_domain, ![X]: ({elements})).")];
        for (i, ((name, arity), table)) in self.symbols.iter().zip(&model.tables).enumerate() {
            let entries = table.iter().enumerate().map(|(place, value)| {
                let arguments = equational::arguments(place, *arity, model.size);
                let arguments = join(arguments.iter().map(|x| format!("\"{x}\"")), ",");
                let arguments = if *arity == 0 { arguments } else { format!("({arguments})") };
                format!("{}{arguments} = \"{value}\"", functor(name))
            });
            lines.push(format!("fof(table_{i}, fi_functors, ({})).", join(entries, " & ")));
        }
        lines
    }

    fn term(&self, term: &[Node]) -> String {
        crate::syntax::show_prefix(self.symbols, term, ",", |node| match node {
            Node::Variable(x) => format!("X{x}"),
            Node::Symbol(symbol) => {
                let (name, arity) = &self.symbols[symbol as usize];
                functor(name) + if *arity == 0 { "" } else { "(" }
            }
        })
    }
}

fn functor(name: &str) -> String {
    let is_plain = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_plain { name.to_string() } else { equational::quoted(name) }
}
