//! Checks the terms of a statement (X1 and S7) as it prints them in TPTP's notation.

use crate::error::{At, Result, each};
use crate::list::List;
use crate::term::Theory;
use crate::text::Text;
use dehn_format::{Equation, Node};

/// How one kind of clause is printed.
pub struct Role {
    name: &'static str,
    tptp_role: &'static str,
    sign: &'static str,
}

impl Role {
    pub const AXIOM: Role = Role { name: "axiom", tptp_role: "axiom", sign: " = " };
    pub const GOAL: Role = Role { name: "goal", tptp_role: "negated_conjecture", sign: " != " };
}

/// A line for each equation.
pub fn write_clauses(
    text: &mut Text,
    theory: Theory,
    equations: &[Equation],
    role: Role,
) -> Result {
    each(role.name, equations.iter().enumerate(), |(number, (left, right))| {
        text.push(format!("cnf({}_{number}, {}, ", role.name, role.tptp_role))?;
        write_term(text, theory, left)?;
        text.push(role.sign)?;
        write_term(text, theory, right)?;
        text.push(").\n")
    })
}

pub fn write_term(text: &mut Text, theory: Theory, term: &[Node]) -> Result {
    // For each symbol whose bracket is open, how many of its arguments are still to end.
    let mut missing = List::new();
    for node in theory.whole(term)? {
        match node {
            Node::Variable(variable) => text.push(format!("X{variable}"))?,
            Node::Symbol(symbol) => {
                let (name, _) = theory.symbols.at(*symbol as usize)?;
                write_symbol(text, name)?;
            }
        }
        match theory.arity(*node)? {
            0 => finish_argument(text, &mut missing)?,
            arity => {
                text.push_byte(b'(')?;
                missing.push(arity)?;
            }
        }
    }
    Ok(())
}

/// An argument has ended. If it was the last of its symbol, so has that one's term, and so on.
fn finish_argument(text: &mut Text, missing: &mut List<usize>) -> Result {
    while let Some(arguments) = missing.last_mut() {
        *arguments -= 1;
        if *arguments > 0 {
            return text.push_byte(b',');
        }
        text.push_byte(b')')?;
        missing.pop();
    }
    Ok(())
}

fn write_symbol(text: &mut Text, name: &str) -> Result {
    let alphanumeric = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if alphanumeric && name.starts_with(|c: char| c.is_ascii_lowercase()) {
        return text.push(name);
    }
    text.push_byte(b'\'')?;
    for byte in name.bytes() {
        if matches!(byte, b'\'' | b'\\') {
            text.push_byte(b'\\')?;
        }
        text.push_byte(byte)?;
    }
    text.push_byte(b'\'')
}
