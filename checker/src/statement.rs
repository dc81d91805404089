//! Checks a statement (S1 to S7) as it prints it, so that the text says just what is proved.

use crate::evaluate::{later_factors, operands};
use crate::prelude::*;

const KEYWORDS: [&str; 7] = ["group", "monoid", "theory", "order", "exists", "in", "convergent"];

/// A structure that has been checked.
#[derive(Clone, Copy)]
pub enum Setting<'a> {
    Words(Presented<'a>),
    Terms(Theory<'a>),
}

/// A copy that is charged for good. A few bytes can cite a long name very often.
fn paid(text: &str) -> Result<String> {
    spend(text.len())?;
    hold(text.len())?;
    Ok(text.into())
}

fn is_letter(c: char) -> bool {
    matches!(c, 'A'..='Z' | 'a'..='z' | '\u{391}'..='\u{3a9}' | '\u{3b1}'..='\u{3c9}')
}

fn check_names(names: &[String]) -> Result {
    for name in names {
        let plain = name.chars().all(|c| is_letter(c) || matches!(c, '0'..='9' | '_' | '.'));
        ensure(plain && name.starts_with(is_letter), "S1", "a name is not plain")?;
        ensure(!KEYWORDS.contains(&name.as_str()), "S1", "a name is a keyword")?;
    }
    ensure(distinct(names), "S2", "two names are equal")
}

/// Whether an operand of `parent` stands in round brackets.
fn bracketed(operand: &Op, parent: Option<&Op>) -> bool {
    match parent {
        None | Some(Op::Commutator) => false,
        Some(Op::Product(_)) => matches!(operand, Op::Product(1..)),
        Some(_) => matches!(operand, Op::Product(1..) | Op::Power(_) | Op::Conjugate),
    }
}

/// Read from its end, an expression has each operation before its operands. So its text is made
/// from the end too, and then turned round.
fn expression(Presented { group, names, .. }: Presented, ops: &[Op]) -> Result<String> {
    later_factors(ops)?;
    // Marks that wait to be written; after one that has a parent comes an operand of that parent.
    let (mut text, mut marks) = (String::new(), Vec::<(&str, Option<&Op>)>::new());
    let mut parent = None;
    for op in ops.iter().rev() {
        let (opening, between, closing) = match op {
            Op::Letter(letter) => ("", "", paid(cite(names, *letter, "letter")?)?),
            Op::Product(0) => ("", "", "1".into()),
            Op::Product(_) => ("", "*", String::new()),
            Op::Power(n) => ("", "", format!("^{}", Integer::new(&n.0)?.printable()?)),
            Op::Conjugate => ("", "^", String::new()),
            Op::Commutator => ("[", ", ", "]".into()),
        };
        let inverts = matches!(op, Op::Conjugate | Op::Commutator) || closing.starts_with("^-");
        ensure(group || !inverts, "S4", "an expression of a monoid needs an inverse")?;
        if bracketed(op, parent) {
            text.push(')');
            marks.push(("(", None));
        }
        text.extend(closing.chars().rev());
        marks.push((opening, None));
        marks.extend(
            (1..=operands(op)).map(|n| (if n < operands(op) { between } else { "" }, Some(op))),
        );
        parent = None;
        while parent.is_none()
            && let Some((mark, next)) = marks.pop()
        {
            text.extend(mark.chars().rev());
            parent = next;
        }
    }
    Ok(text.chars().rev().collect())
}

fn equation(presented: Presented, left: &[Op], right: &[Op]) -> Result<String> {
    Ok(format!("{} = {}", expression(presented, left)?, expression(presented, right)?))
}

fn presentation(presentation: &Presentation, group: bool) -> Result<(Setting<'_>, String)> {
    let Presentation { generators: names, relations } = presentation;
    check_names(names)?;
    let presented = Presented { group, generators: names.len(), names, relations };
    let relations = each("relation", relations, |(left, right)| match right {
        Some(right) => equation(presented, left, right),
        None => expression(presented, left),
    })?;
    let kind = if group { "group" } else { "monoid" };
    let text = format!("{kind} <{} | {}>\n", names.join(", "), relations.join(", "));
    Ok((Setting::Words(presented), text))
}

fn question(presented: Presented, question: &Question) -> Result<String> {
    match question {
        Question::Equal(left, right) => equation(presented, left, right),
        Question::Member(..) | Question::Exists(..) if !presented.group => {
            reject("S4", "the question can be asked only of a group")
        }
        Question::Member(element, subgroup) => {
            let subgroup = each("generator", subgroup, |word| expression(presented, word))?;
            Ok(format!("{} in <{}>", expression(presented, element)?, subgroup.join(", ")))
        }
        Question::Exists(unknowns, left, right) => {
            ensure(!unknowns.is_empty(), "S5", "there is no unknown")?;
            ensure(presented.relations.is_empty(), "S5", "the group has a relation")?;
            let names = &[presented.names, unknowns].concat();
            check_names(names)?;
            let equation = equation(Presented { names, ..presented }, left, right)?;
            Ok(format!("exists {}: {equation}", unknowns.join(", ")))
        }
        Question::Order => Ok("order".into()),
        Question::Convergent => Ok("convergent".into()),
        Question::Follows(_) => unsuited(),
    }
}

fn string(presented: Presented, symbols: &[u32]) -> Result<String> {
    let letters = each("symbol", symbols, |symbol| {
        let (generator, exponent) = presented.syllable(*symbol);
        Ok(paid(presented.names.at(generator)?)? + if exponent == ONE { "" } else { "^-1" })
    })?;
    Ok(if letters.is_empty() { "1".into() } else { letters.join("*") })
}

fn symbol(name: &str) -> Result<String> {
    let word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if word && name.starts_with(|c: char| c.is_ascii_lowercase()) {
        return paid(name);
    }
    paid(&format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'")))
}

fn term(theory: Theory, term: &[Node]) -> Result<String> {
    // `marks` has what follows each argument that is still to come, or to end.
    let (mut text, mut marks) = (String::new(), Vec::new());
    for node in theory.whole(term)? {
        text += &match node {
            Node::Variable(variable) => format!("X{variable}"),
            Node::Symbol(number) => symbol(&theory.symbols.at(*number as usize)?.0)?,
        };
        if theory.arity(*node) > 0 {
            marks.push(')');
            marks.extend(std::iter::repeat_n(',', theory.arity(*node) - 1));
            text.push('(');
        } else {
            let comma = marks.iter().rposition(|mark| *mark == ',');
            text.extend(marks.drain(comma.unwrap_or(0)..).rev());
        }
    }
    Ok(text)
}

fn clauses(theory: Theory, clauses: &[Equation], [name, role, sign]: [&str; 3]) -> Result<String> {
    let lines = each(name, clauses.iter().enumerate(), |(number, (left, right))| {
        let (left, right) = (term(theory, left)?, term(theory, right)?);
        Ok(format!("cnf({name}_{number}, {role}, {left} {sign} {right}).\n"))
    });
    Ok(lines?.concat())
}

impl Setting<'_> {
    /// The checked structure, and the lines that state it.
    pub fn new(structure: &Structure) -> Result<(Setting<'_>, String)> {
        let theory = match structure {
            Structure::Group(group) => return presentation(group, true),
            Structure::Monoid(monoid) => return presentation(monoid, false),
            Structure::Theory(symbols, axioms) => Theory { symbols, axioms },
        };
        for (name, _) in theory.symbols {
            let printable = name.chars().all(|c| is_letter(c) || matches!(c, ' '..='~'));
            ensure(printable && !name.is_empty(), "S6", "a symbol's name is not printable")?;
        }
        ensure(distinct(theory.symbols), "S2", "two symbols have the same name and arity")?;
        Ok((Setting::Terms(theory), clauses(theory, theory.axioms, ["axiom", "axiom", "="])?))
    }

    /// The lines of the structure, followed by a question.
    pub fn problem(self, heading: &str, asked: &Question) -> Result<String> {
        let text = match (self, asked) {
            (Setting::Words(presented), _) => question(presented, asked)?,
            (Setting::Terms(theory), Question::Follows(goals)) => {
                clauses(theory, goals, ["goal", "negated_conjecture", "!="])?
            }
            (Setting::Terms(_), Question::Convergent) => "% convergent".into(),
            (Setting::Terms(_), _) => return unsuited(),
        };
        paid([heading, &text].concat().trim_end())
    }

    /// The checked rules that a `Convergent` question is about, as comments.
    pub fn rules(self, argument: &Argument) -> Result<String> {
        let lines = match (self, argument) {
            (Setting::Words(p), Argument::Rewriting(system)) => {
                each("rule", &system.rules, |(l, r)| {
                    Ok(format!("\n# {} -> {}", string(p, l)?, string(p, r)?))
                })
            }
            (Setting::Terms(t), Argument::Completion(system)) => {
                each("rule", &system.rules, |(l, r)| {
                    Ok(format!("\n% {} -> {}", term(t, l)?, term(t, r)?))
                })
            }
            _ => unsuited(),
        };
        Ok(lines?.concat())
    }
}
