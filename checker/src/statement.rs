//! Checks a statement (S1 to S7) as it prints it, so that the text says just what is proved.

use crate::budget::{deduct, hold, limits, spend};
use crate::error::{At, Result, cite, each, ensure, present, unsuited};
use crate::evaluate::{Presented, later_factors};
use crate::integer::Integer;
use crate::term::Theory;
use dehn_format::{Argument, Equation, Node, Op, Presentation, Question, Structure};
use std::collections::HashSet;

const KEYWORDS: [&str; 7] = ["group", "monoid", "theory", "order", "exists", "in", "convergent"];

/// A checked structure.
#[derive(Clone, Copy)]
pub enum Setting<'a> {
    /// A group or a monoid, with the names of its generators.
    Words(Presented<'a>, &'a [String]),
    Terms(Theory<'a>),
}

/// Text that has been paid for. A few bytes can cite a long name very often.
#[derive(Default)]
pub struct Text(pub String);

/// Where an expression stands, which decides whether it needs brackets.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Whole,
    Factor,
    Base,
}

enum Pending {
    Mark(&'static str),
    Operand(Role),
}

fn is_letter(c: char) -> bool {
    matches!(c, 'A'..='Z' | 'a'..='z' | '\u{391}'..='\u{3a9}' | '\u{3b1}'..='\u{3c9}')
}

fn check_names(names: &[&str]) -> Result {
    spend(names.len())?;
    for name in names {
        let plain = name.chars().all(|c| is_letter(c) || matches!(c, '0'..='9' | '_' | '.'));
        ensure(plain && name.starts_with(is_letter), "S1", "a name is not plain")?;
        ensure(!KEYWORDS.contains(name), "S1", "a name is a keyword")?;
    }
    ensure(HashSet::<_>::from_iter(names).len() == names.len(), "S2", "two names are equal")
}

impl Text {
    pub fn put(&mut self, text: &str) -> Result {
        spend(text.len())?;
        // A string may have room for twice its length.
        hold(2 * text.len())?;
        self.0.push_str(text);
        Ok(())
    }

    /// Starts a line.
    fn line(&mut self, text: &str) -> Result {
        self.put(if self.0.is_empty() { "" } else { "\n" })?;
        self.put(text)
    }

    fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut put: impl FnMut(&mut Text, T) -> Result,
    ) -> Result {
        items.into_iter().enumerate().try_for_each(|(number, item)| {
            self.put(if number == 0 { "" } else { separator })?;
            put(self, item)
        })
    }

    /// Read from its end, an expression has each operation before its operands. So its text is
    /// made from the end too, and then turned round.
    fn expression(&mut self, expression: &[Op], names: &[&str], group: bool) -> Result {
        use Pending::{Mark, Operand};
        later_factors(expression)?;
        let start = self.0.len();
        let mut put =
            |text: &str| text.chars().rev().try_for_each(|c| self.put(c.encode_utf8(&mut [0; 4])));
        let (mut ops, mut pending) = (expression.iter().rev(), vec![Operand(Role::Whole)]);
        while let Some(next) = pending.pop() {
            let (role, op) = match next {
                Mark(mark) => {
                    put(mark)?;
                    continue;
                }
                Operand(role) => (role, present(ops.next())?),
            };
            let (bracketed, inverts) = match op {
                Op::Letter(_) | Op::Product(0) => (false, false),
                Op::Product(_) => (role != Role::Whole, false),
                Op::Power(n) => (role == Role::Base, n.0 < 0.into()),
                Op::Conjugate => (role == Role::Base, true),
                Op::Commutator => (false, true),
            };
            ensure(group || !inverts, "S4", "an expression of a monoid needs an inverse")?;
            if bracketed {
                put(")")?;
                pending.push(Mark("("));
            }
            match op {
                Op::Letter(letter) => put(cite(names, *letter, "letter")?)?,
                Op::Product(0) => put("1")?,
                Op::Product(factors) => {
                    pending.push(Operand(Role::Factor));
                    pending.extend((1..*factors).flat_map(|_| [Mark("*"), Operand(Role::Factor)]));
                }
                Op::Power(n) => {
                    match Integer::new(&n.0)? {
                        Integer::Small(small) => put(&small.to_string())?,
                        big => big.printable().and_then(|_| put(&n.0.to_string()))?,
                    }
                    pending.extend([Operand(Role::Base), Mark("^")]);
                }
                Op::Conjugate => {
                    pending.extend([Operand(Role::Base), Mark("^"), Operand(Role::Base)])
                }
                Op::Commutator => {
                    put("]")?;
                    pending.extend([
                        Mark("["),
                        Operand(Role::Whole),
                        Mark(", "),
                        Operand(Role::Whole),
                    ]);
                }
            }
        }
        let backwards = self.0.split_off(start);
        self.0.extend(backwards.chars().rev());
        Ok(())
    }

    fn term(&mut self, theory: Theory, term: &[Node]) -> Result {
        // For each open bracket, the number of arguments still to come.
        let mut open: Vec<usize> = Vec::new();
        for node in theory.whole(term)? {
            match node {
                Node::Variable(variable) => self.put(&format!("X{variable}"))?,
                Node::Symbol(symbol) => self.symbol(&theory.symbols.at(*symbol as usize)?.0)?,
            }
            if theory.arity(*node) > 0 {
                open.push(theory.arity(*node));
                deduct(open.len() as u64, limits().nesting, "nesting")?;
                self.put("(")?;
                continue;
            }
            while open.pop_if(|missing| *missing == 1).is_some() {
                self.put(")")?;
            }
            if let Some(missing) = open.last_mut() {
                *missing -= 1;
                self.put(",")?;
            }
        }
        Ok(())
    }

    fn symbol(&mut self, name: &str) -> Result {
        let word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if word && name.starts_with(|c: char| c.is_ascii_lowercase()) {
            return self.put(name);
        }
        self.put(&format!("'{}'", name.replace('\\', "\\\\").replace('\'', "\\'")))
    }

    fn clauses(
        &mut self,
        theory: Theory,
        clauses: &[Equation],
        [name, role, sign]: [&str; 3],
    ) -> Result {
        each(name, clauses.iter().enumerate(), |(number, (left, right))| {
            self.line(&format!("cnf({name}_{number}, {role}, "))?;
            self.separated([left, right], sign, |text, side| text.term(theory, side))?;
            self.put(").")
        })?;
        Ok(())
    }

    fn presentation<'a>(
        &mut self,
        presentation: &'a Presentation,
        group: bool,
    ) -> Result<Setting<'a>> {
        let Presentation { generators, relations } = presentation;
        let names: Vec<&str> = generators.iter().map(String::as_str).collect();
        check_names(&names)?;
        self.put(if group { "group <" } else { "monoid <" })?;
        self.put(&format!("{} | ", names.join(", ")))?;
        self.separated(relations, ", ", |text, (left, right)| {
            let sides = std::iter::once(left).chain(right);
            text.separated(sides, " = ", |text, side| text.expression(side, &names, group))
        })?;
        self.put(">")?;
        Ok(Setting::Words(Presented { group, generators: names.len(), relations }, generators))
    }

    pub fn structure<'a>(&mut self, structure: &'a Structure) -> Result<Setting<'a>> {
        let (symbols, axioms) = match structure {
            Structure::Group(presentation) => return self.presentation(presentation, true),
            Structure::Monoid(presentation) => return self.presentation(presentation, false),
            Structure::Theory(symbols, axioms) => (symbols, axioms),
        };
        for (name, _) in symbols {
            let printable = name.chars().all(|c| is_letter(c) || matches!(c, ' '..='~'));
            ensure(printable && !name.is_empty(), "S6", "a symbol's name is not printable")?;
        }
        let distinct = HashSet::<_>::from_iter(symbols).len() == symbols.len();
        ensure(distinct, "S2", "two symbols have the same name and arity")?;
        let theory = Theory { symbols, axioms };
        self.clauses(theory, axioms, ["axiom", "axiom", " = "])?;
        Ok(Setting::Terms(theory))
    }

    pub fn question(&mut self, setting: Setting, question: &Question) -> Result {
        let (Presented { group, relations, .. }, generators) = match (setting, question) {
            (Setting::Words(presented, generators), _) => (presented, generators),
            (Setting::Terms(theory), Question::Follows(goals)) => {
                return self.clauses(theory, goals, ["goal", "negated_conjecture", " != "]);
            }
            (Setting::Terms(_), Question::Convergent) => return self.line("% convergent"),
            (Setting::Terms(_), _) => return unsuited(),
        };
        let mut names: Vec<&str> = generators.iter().map(String::as_str).collect();
        self.line("")?;
        let (left, right) = match question {
            Question::Equal(left, right) => (left, right),
            Question::Member(element, subgroup) => {
                ensure(group, "S4", "a monoid is asked about a subgroup")?;
                self.expression(element, &names, group)?;
                self.put(" in <")?;
                self.separated(subgroup, ", ", |text, word| text.expression(word, &names, group))?;
                return self.put(">");
            }
            Question::Exists(unknowns, left, right) => {
                ensure(group, "S4", "a monoid is asked to solve an equation")?;
                ensure(!unknowns.is_empty(), "S5", "there is no unknown")?;
                ensure(relations.is_empty(), "S5", "the group has a relation")?;
                names.extend(unknowns.iter().map(String::as_str));
                check_names(&names)?;
                self.put(&format!("exists {}: ", unknowns.join(", ")))?;
                (left, right)
            }
            Question::Order => return self.put("order"),
            Question::Convergent => return self.put("convergent"),
            Question::Follows(_) => return unsuited(),
        };
        self.separated([left, right], " = ", |text, side| text.expression(side, &names, group))
    }

    /// The checked rules that a `Convergent` question is about, as comments.
    pub fn rules(&mut self, setting: Setting, argument: &Argument) -> Result {
        match (setting, argument) {
            (Setting::Words(presented, names), Argument::Rewriting(system)) => {
                system.rules.iter().try_for_each(|(left, right)| {
                    self.line("# ")?;
                    self.separated([left, right], " -> ", |text, side| {
                        text.put(if side.is_empty() { "1" } else { "" })?;
                        text.separated(side, "*", |text, symbol| {
                            let (generator, exponent) = presented.syllable(*symbol as usize);
                            text.put(names.at(generator)?)?;
                            text.put(if exponent == 1 { "" } else { "^-1" })
                        })
                    })
                })
            }
            (Setting::Terms(theory), Argument::Completion(completion)) => {
                completion.rules.iter().try_for_each(|(left, right)| {
                    self.line("% ")?;
                    self.separated([left, right], " -> ", |text, side| text.term(theory, side))
                })
            }
            _ => unsuited(),
        }
    }
}
