//! Checks a statement (S1 to S10) as it prints it, so that the text says just what is proved.

use crate::budget::spend;
use crate::clauses::{Role, write_clauses, write_term};
use crate::error::{At, Result, each, ensure, unsuited};
use crate::expression::Alphabet;
use crate::integer::Integer;
use crate::list::List;
use crate::presented::Presented;
use crate::table::distinct;
use crate::term::Theory;
use crate::text::Text;
use dehn_format::Argument;
use dehn_format::v2::{Expression, Op, Presentation, Question, Structure, Symbol};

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
            Structure::Group(group) => write_heading(&mut heading, Presented::group(group))?,
            Structure::Monoid(monoid) => write_heading(&mut heading, Presented::monoid(monoid))?,
            Structure::Semigroup(semigroup) => {
                write_heading(&mut heading, Presented::semigroup(semigroup))?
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
        let is_group = matches!(self.setting, Setting::Words(presented) if presented.group);
        ensure(is_group || !needs_group(question), "S9", "it can be asked only of a group")?;
        match self.setting {
            Setting::Words(presented) => write_about_words(text, presented, question),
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

/// Checks S1 to S3 for a group that is not printed.
pub fn check_group(presentation: &Presentation) -> Result<Presented<'_>> {
    let presented = Presented::group(presentation);
    write_presentation(&mut Text::default(), presented)?;
    Ok(presented)
}

/// Checks X1 and S3 for an expression that is not printed.
pub fn check_expression(presented: Presented, expression: &[Op]) -> Result {
    Alphabet::of(presented).write_expression(&mut Text::default(), expression)
}

/// Whether it is one of the questions of version 2.
fn needs_group(question: &Question) -> bool {
    use Question::{Convergent, Equal, Exists, Follows, Member, Order};
    !matches!(question, Equal(..) | Member(..) | Order | Exists(..) | Follows(_) | Convergent)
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

fn write_heading<'a>(text: &mut Text, presented: Presented<'a>) -> Result<Setting<'a>> {
    text.push(match presented {
        Presented { group: true, .. } => "group ",
        Presented { semigroup: true, .. } => "semigroup ",
        _ => "monoid ",
    })?;
    write_presentation(text, presented)?;
    text.push("\n")?;
    Ok(Setting::Words(presented))
}

fn write_presentation(text: &mut Text, presented: Presented) -> Result {
    check_names(presented.names.iter())?;
    let alphabet = Alphabet::of(presented);
    text.push("<")?;
    write_list(text, "generator", presented.names, |text, name| text.push(name))?;
    text.push(" | ")?;
    write_list(text, "relation", presented.relations, |text, (left, right)| match right {
        Some(right) => alphabet.write_equation(text, left, right),
        None => {
            ensure(!presented.semigroup, "S8", "a relation of a semigroup has no right side")?;
            alphabet.write_expression(text, left)
        }
    })?;
    text.push(">")
}

fn write_about_words(text: &mut Text, presented: Presented, question: &Question) -> Result {
    let alphabet = Alphabet::of(presented);
    match question {
        Question::Equal(left, right) => alphabet.write_equation(text, left, right),
        Question::Member(element, subgroup) => {
            only_in_a_group(presented)?;
            alphabet.write_expression(text, element)?;
            write_subgroup(text, " in ", alphabet, subgroup)
        }
        Question::Order => text.push("order"),
        Question::Exists(unknowns, left, right) => {
            write_exists(text, presented, unknowns, left, right)
        }
        Question::Convergent => text.push("convergent"),
        Question::Index(subgroup) => write_subgroup(text, "index ", alphabet, subgroup),
        Question::ElementOrder(element) => {
            text.push("order ")?;
            alphabet.write_expression(text, element)
        }
        Question::SubgroupOrder(subgroup) => write_subgroup(text, "order ", alphabet, subgroup),
        Question::AbelianInvariants => text.push("abelian invariants"),
        Question::Conjugate(left, right) => {
            alphabet.write_expression(text, left)?;
            text.push(" ~ ")?;
            alphabet.write_expression(text, right)
        }
        Question::Isomorphic(other) => {
            text.push("isomorphic ")?;
            write_presentation(text, Presented::group(other))
        }
        Question::SubgroupIsomorphic(subgroup, other) => {
            write_subgroup(text, "", alphabet, subgroup)?;
            text.push(" isomorphic ")?;
            write_presentation(text, Presented::group(other))
        }
        Question::OrderAtLeast(n) => {
            let n = Integer::new(n)?;
            ensure(!n.is_zero() && !n.is_negative(), "S10", "the number is not positive")?;
            text.push("order >= ")?;
            text.push(n.decimal()?)
        }
        _ => unsuited(),
    }
}

fn only_in_a_group(presented: Presented) -> Result {
    ensure(presented.group, "S4", "the question can be asked only of a group")
}

fn write_subgroup(
    text: &mut Text,
    before: &str,
    alphabet: Alphabet,
    subgroup: &[Expression],
) -> Result {
    text.push(before)?;
    text.push("<")?;
    write_list(text, "generator", subgroup, |text, generator| {
        alphabet.write_expression(text, generator)
    })?;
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
            text.push_byte(b'*')?;
        }
        let syllable = presented.syllable(*symbol);
        presented.names.at(syllable.letter)?.bytes().try_for_each(|byte| text.push_byte(byte))?;
        if syllable.exponent.is_negative() {
            text.push("^-1")?;
        }
    }
    Ok(())
}
