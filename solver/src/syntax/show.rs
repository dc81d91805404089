//! Terms and words, printed in the notation of problem files.

use super::infix::{OPERATORS, Operator};
use super::presentation::Relation;
use dehn_format::{Equation, Node, Op, Presentation, Question, Structure, Symbol};
use std::collections::BTreeSet;

/// The term in infix notation. Its variables are x, y, z, u, v, w, x1, …, or capitals if a
/// constant has such a name.
pub(crate) fn show_term(symbols: &[Symbol], term: &[Node]) -> String {
    show_term_with(symbols, term, |variable| variable_name(symbols, variable))
}

/// The name that `show_term` gives to a variable.
pub(crate) fn variable_name(symbols: &[Symbol], variable: u32) -> String {
    let is_free = |letters: &&str| {
        let clashes = |(name, arity): &Symbol| {
            let letter = name.trim_end_matches(|c: char| c.is_ascii_digit());
            *arity <= 1 && letter.len() == 1 && letters.contains(letter)
        };
        !symbols.iter().any(clashes)
    };
    let Some(letters) = ["xyzuvw", "XYZUVW"].into_iter().find(is_free) else {
        return format!("?{variable}");
    };
    let (round, index) = (variable as usize / letters.len(), variable as usize % letters.len());
    let letter = &letters[index..=index];
    if round == 0 { letter.to_string() } else { format!("{letter}{round}") }
}

/// How a node is written.
#[derive(Clone, Copy)]
enum Form<'a> {
    Infix(Operator),
    Prefix(&'a str),
    Postfix(&'a str),
    /// A name, and any arguments in brackets.
    Applied,
}

fn form(symbols: &[Symbol], node: Node) -> Form<'_> {
    let Node::Symbol(symbol) = node else { return Form::Applied };
    let (name, arity) = &symbols[symbol as usize];
    match (name.as_str(), arity) {
        ("-", 1) => Form::Prefix(name),
        ("^-1" | "'", 1) => Form::Postfix(name),
        (_, 2) => OPERATORS.into_iter().find(|o| o.0 == name).map_or(Form::Applied, Form::Infix),
        _ => Form::Applied,
    }
}

/// No law is taken for granted, so only a product inside a sum goes without brackets.
fn needs_brackets(outer: Form, inner: Form) -> bool {
    match (outer, inner) {
        (Form::Applied, _) | (_, Form::Applied) => false,
        (Form::Infix(outer), Form::Infix(inner)) => (outer.2, inner.2) != (1, 2),
        (Form::Postfix(outer), Form::Postfix(inner)) => (outer, inner) != ("'", "'"),
        (_, Form::Postfix(_)) => false,
        _ => true,
    }
}

/// The term in infix notation, with these names for its variables.
pub(crate) fn show_term_with(
    symbols: &[Symbol],
    term: &[Node],
    variable: impl Fn(u32) -> String,
) -> String {
    let mut text = String::new();
    // For each unfinished node: its form, the arguments it still needs, and whether it is bracketed.
    let mut open: Vec<(Form, u32, bool)> = Vec::new();
    for node in term {
        let form = form(symbols, *node);
        let bracketed = open.last().is_some_and(|(outer, ..)| needs_brackets(*outer, form));
        text.extend(bracketed.then_some('('));
        let (name, arity) = match *node {
            Node::Variable(number) => (variable(number), 0),
            Node::Symbol(symbol) => symbols[symbol as usize].clone(),
        };
        match form {
            Form::Prefix(sign) => text.push_str(sign),
            Form::Applied => text.push_str(&name),
            Form::Infix(_) | Form::Postfix(_) => {}
        }
        if arity > 0 {
            text.extend(matches!(form, Form::Applied).then_some('('));
            open.push((form, arity, bracketed));
            continue;
        }
        while let Some((form, 1, bracketed)) = open.last().copied() {
            match form {
                Form::Postfix(sign) => text.push_str(sign),
                Form::Applied => text.push(')'),
                Form::Infix(_) | Form::Prefix(_) => {}
            }
            text.extend(bracketed.then_some(')'));
            open.pop();
        }
        if let Some((form, needed, _)) = open.last_mut() {
            *needed -= 1;
            match form {
                Form::Infix((_, sign, 2)) => text.push_str(sign),
                Form::Infix((_, sign, _)) => text.extend([" ", sign, " "]),
                _ => text.push_str(", "),
            }
        }
    }
    text
}

pub(crate) fn show_equation(symbols: &[Symbol], (left, right): &Equation) -> String {
    format!("{} = {}", show_term(symbols, left), show_term(symbols, right))
}

pub(crate) fn show_structure(structure: &Structure) -> String {
    let Structure::Theory(symbols, axioms) = structure else {
        return printed_line(structure, &Question::Order, 0);
    };
    let is_used = |number: u32| {
        let mut sides = axioms.iter().flat_map(|(left, right)| [left, right]);
        sides.any(|side| side.contains(&Node::Symbol(number)))
    };
    let constants =
        (0..).zip(symbols).filter(|(number, (_, arity))| *arity == 0 && is_used(*number));
    let constants: Vec<_> = constants.map(|(_, (name, _))| name.as_str()).collect();
    let axioms: Vec<_> = axioms.iter().map(|axiom| show_equation(symbols, axiom)).collect();
    format!("theory <{} | {}>", constants.join(", "), axioms.join(", "))
}

/// The question alone, on one line.
pub(crate) fn show_question(structure: &Structure, question: &Question) -> String {
    match (structure, question) {
        (Structure::Group(presentation) | Structure::Monoid(presentation), _) => {
            printed_line(&free_group(&presentation.generators), question, 1)
        }
        (_, Question::Follows(goals)) if goals.is_empty() => "a contradiction".to_string(),
        (Structure::Theory(symbols, _), Question::Follows(goals)) => {
            let goals: Vec<_> = goals.iter().map(|goal| show_goal(symbols, goal)).collect();
            goals.join(" or ")
        }
        _ => "convergent".to_string(),
    }
}

fn show_goal(symbols: &[Symbol], goal: &Equation) -> String {
    let variable = |node: &Node| if let Node::Variable(x) = node { Some(*x) } else { None };
    let variables: BTreeSet<u32> = goal.0.iter().chain(&goal.1).filter_map(variable).collect();
    let names: Vec<_> = variables.into_iter().map(|x| variable_name(symbols, x)).collect();
    let equation = show_equation(symbols, goal);
    if names.is_empty() { equation } else { format!("exists {}: {equation}", names.join(", ")) }
}

/// The relation as an equality.
pub(crate) fn show_relation(generators: &[String], (left, right): &Relation) -> String {
    let right = right.clone().unwrap_or(vec![Op::Product(0)]);
    printed_line(&free_group(generators), &Question::Equal(left.clone(), right), 1)
}

fn free_group(generators: &[String]) -> Structure {
    Structure::Group(Presentation { generators: generators.to_vec(), relations: Vec::new() })
}

/// A line of what the checker prints, so that words are spelt the same everywhere.
fn printed_line(structure: &Structure, question: &Question, line: usize) -> String {
    match dehn_check::statement(structure, question, dehn_check::Limits::default()) {
        Ok(statement) => statement.lines().nth(line).unwrap_or_default().to_string(),
        Err(error) => format!("(not shown: {error})"),
    }
}
