//! Terms and words, printed in the notation of problem files.

use super::infix::{OPERATORS, Operator};
use dehn_format::{Node, Symbol};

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
