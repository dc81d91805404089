//! Checks a statement (S1 to S7) as it prints it, so that the text says just what is proved.

use crate::budget::spend;
use crate::clauses::{Role, write_clauses, write_term};
use crate::error::{At, Result, each, ensure, unsuited};
use crate::expression::Alphabet;
use crate::list::List;
use crate::presented::Presented;
use crate::table::distinct;
use crate::term::Theory;
use crate::text::Text;
use dehn_format::v2::{Argument, Expression, Op, Presentation, Question, Structure, Symbol};

const KEYWORDS: [&str; 7] = ["group", "monoid", "theory", "order", "exists", "in", "convergent"];

/// A structure that has been checked.
#[derive(Clone, Copy)]
pub enum Setting<'a> {
    Words(Presented<'a>),
    Terms(Theory<'a>),
}

/// A checked structure, which checks and prints questions about itself.
pub struct Printer<'a> {
    setting: Setting<'a>,
    /// The lines that state the structure.
    heading: Text,
    /// The lines of the latest question.
    question: Text,
}

impl<'a> Printer<'a> {
    pub fn new(structure: &'a Structure) -> Result<Printer<'a>> {
        let mut heading = Text::default();
        let setting = match structure {
            Structure::Group(presentation) | Structure::Monoid(presentation) => {
                let Presentation { generators: names, relations } = presentation;
                let group = matches!(structure, Structure::Group(_));
                let presented = Presented { group, names, relations };
                write_presentation(&mut heading, presented)?;
                Setting::Words(presented)
            }
            Structure::Theory(symbols, axioms) => {
                check_symbols(symbols)?;
                let theory = Theory { symbols, axioms };
                write_clauses(&mut heading, theory, axioms, Role::AXIOM)?;
                Setting::Terms(theory)
            }
            _ => return unsuited(),
        };
        Ok(Printer { setting, heading, question: Text::default() })
    }

    pub fn setting(&self) -> Setting<'a> {
        self.setting
    }

    pub fn into_heading(self) -> Text {
        self.heading
    }

    /// The lines of a question, without a final line break.
    pub fn question(&mut self, question: &Question) -> Result<Text> {
        self.write_question(question)?;
        Text::concat(&[self.question.bytes().trim_ascii_end()])
    }

    /// The lines of the structure and of a question, without a final line break.
    pub fn problem(&mut self, question: &Question) -> Result<Text> {
        self.write_question(question)?;
        match self.question.bytes().trim_ascii_end() {
            // A `Follows` without a goal has no line.
            [] => Text::concat(&[self.heading.bytes().trim_ascii_end()]),
            question => Text::concat(&[self.heading.bytes(), question]),
        }
    }

    fn write_question(&mut self, question: &Question) -> Result {
        let text = &mut self.question;
        text.clear();
        match self.setting {
            Setting::Words(presented) => match question {
                Question::Equal(left, right) => {
                    Alphabet::of(presented).write_equation(text, left, right)
                }
                Question::Member(element, subgroup) => {
                    write_member(text, presented, element, subgroup)
                }
                Question::Order => text.push("order"),
                Question::Exists(unknowns, left, right) => {
                    write_exists(text, presented, unknowns, left, right)
                }
                Question::Convergent => text.push("convergent"),
                _ => unsuited(),
            },
            Setting::Terms(theory) => match question {
                Question::Follows(goals) => write_clauses(text, theory, goals, Role::GOAL),
                Question::Convergent => text.push("% convergent"),
                _ => unsuited(),
            },
        }
    }

    /// The checked rules that a `Convergent` question is about, as comments.
    pub fn rules(&self, argument: &Argument) -> Result<Text> {
        let mut text = Text::default();
        match (self.setting, argument) {
            (Setting::Words(presented), Argument::Rewriting(system)) => {
                for (left, right) in &system.rules {
                    text.push("\n# ")?;
                    write_string(&mut text, presented, left)?;
                    text.push(" -> ")?;
                    write_string(&mut text, presented, right)?;
                }
            }
            (Setting::Terms(theory), Argument::Completion(completion)) => {
                for (left, right) in &completion.rules {
                    text.push("\n% ")?;
                    write_term(&mut text, theory, left)?;
                    text.push(" -> ")?;
                    write_term(&mut text, theory, right)?;
                }
            }
            _ => return unsuited(),
        }
        Ok(text)
    }
}

fn is_letter(c: char) -> bool {
    matches!(c, 'A'..='Z' | 'a'..='z' | '\u{391}'..='\u{3a9}' | '\u{3b1}'..='\u{3c9}')
}

pub fn is_name_character(c: char) -> bool {
    is_letter(c) || matches!(c, '0'..='9' | '_' | '.')
}

/// Checks S1 and S2 for generators and unknowns.
fn check_names<'a>(names: impl Iterator<Item = &'a String>) -> Result {
    let names = List::collect(names.map(|name| Ok(name.as_str())))?;
    for name in names.iter() {
        spend(name.len())?;
        let plain = name.starts_with(is_letter) && name.chars().all(is_name_character);
        ensure(plain, "S1", "a name is not plain")?;
        ensure(!KEYWORDS.contains(name), "S1", "a name is a keyword")?;
    }
    ensure(distinct(&names)?, "S2", "two names are equal")
}

/// Checks S6 and S2 for the symbols of a theory.
fn check_symbols(symbols: &[Symbol]) -> Result {
    for (name, _) in symbols {
        spend(name.len())?;
        let printable = name.chars().all(|c| is_letter(c) || matches!(c, ' '..='~'));
        ensure(printable && !name.is_empty(), "S6", "a symbol's name is not printable")?;
    }
    ensure(distinct(symbols)?, "S2", "two symbols have the same name and arity")
}

/// Writes the items with commas between them. A rejection names the item by its number.
fn write_list<T>(
    text: &mut Text,
    what: &str,
    items: &[T],
    write: impl Fn(&mut Text, &T) -> Result,
) -> Result {
    each(what, items.iter().enumerate(), |(number, item)| {
        if number > 0 {
            text.push(", ")?;
        }
        write(text, item)
    })
}

fn write_presentation(text: &mut Text, presented: Presented) -> Result {
    check_names(presented.names.iter())?;
    let alphabet = Alphabet::of(presented);
    text.push(if presented.group { "group <" } else { "monoid <" })?;
    write_list(text, "generator", presented.names, |text, name| text.push(name))?;
    text.push(" | ")?;
    write_list(text, "relation", presented.relations, |text, (left, right)| match right {
        Some(right) => alphabet.write_equation(text, left, right),
        None => alphabet.write_expression(text, left),
    })?;
    text.push(">\n")
}

fn only_in_a_group(presented: Presented) -> Result {
    ensure(presented.group, "S4", "the question can be asked only of a group")
}

fn write_member(
    text: &mut Text,
    presented: Presented,
    element: &[Op],
    subgroup: &[Expression],
) -> Result {
    only_in_a_group(presented)?;
    let alphabet = Alphabet::of(presented);
    let mut generators = Text::default();
    write_list(&mut generators, "generator", subgroup, |text, generator| {
        alphabet.write_expression(text, generator)
    })?;
    alphabet.write_expression(text, element)?;
    text.push(" in <")?;
    text.push(generators.bytes())?;
    text.push(">")
}

fn write_exists(
    text: &mut Text,
    presented: Presented,
    unknowns: &[String],
    left: &[Op],
    right: &[Op],
) -> Result {
    only_in_a_group(presented)?;
    ensure(!unknowns.is_empty(), "S5", "there is no unknown")?;
    ensure(presented.relations.is_empty(), "S5", "the group has a relation")?;
    check_names(presented.names.iter().chain(unknowns))?;
    text.push("exists ")?;
    write_list(text, "unknown", unknowns, |text, name| text.push(name))?;
    text.push(": ")?;
    Alphabet { unknowns, ..Alphabet::of(presented) }.write_equation(text, left, right)
}

/// A side of a rewriting rule, symbol by symbol.
fn write_string(text: &mut Text, presented: Presented, symbols: &[u32]) -> Result {
    if symbols.is_empty() {
        return text.push("1");
    }
    for (place, symbol) in symbols.iter().enumerate() {
        if place > 0 {
            text.push("*")?;
        }
        let syllable = presented.syllable(*symbol);
        text.push(presented.names.at(syllable.letter)?)?;
        if syllable.exponent.is_negative() {
            text.push("^-1")?;
        }
    }
    Ok(())
}
