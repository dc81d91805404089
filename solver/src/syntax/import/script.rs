//! Scripts of GAP, Magma and Sage that make a free group and then its quotient.
//!
//! Nothing is run. Up to the quotient, only statements that name a number, a word or a list of
//! words are understood, and any other is refused, since it might change the relators.

use super::{free, string};
use crate::syntax::alphabet::Declared;
use crate::syntax::exponent::Exponent;
use crate::syntax::presentation::{Presented, Relation};
use crate::syntax::scanner::{Parsed, Scanner};
use dehn_format::Op;
use rustc_hash::FxHashMap;

/// The most generators that may be declared by their number.
const MOST_GENERATORS: usize = 100_000;

/// Calls that cannot change the presentation.
const HARMLESS: [&str; 6] =
    ["AssignGeneratorVariables", "LoadPackage", "Print", "Display", "SetInfoLevel", "print"];

const PROMPTS: [&str; 4] = ["gap>", "sage:", "....:", ">"];

struct Script<'a> {
    /// The variable that holds the free group.
    free: &'a str,
    presented: Presented,
    lists: FxHashMap<&'a str, Vec<Relation>>,
}

pub(super) fn read(scanner: &mut Scanner) -> Parsed<Presented> {
    let is_session = PROMPTS.iter().any(|prompt| scanner.rest().starts_with(prompt));
    let mut script: Option<Script> = None;
    while next_statement(scanner, is_session) {
        let Some(script) = &mut script else {
            script = Some(Script::start(scanner)?);
            continue;
        };
        if script.statement(scanner)? {
            refuse_second_group(*scanner, is_session)?;
            script.lists.clear();
            break;
        }
    }
    let Script { mut presented, lists, .. } =
        script.ok_or_else(|| scanner.expected("`FreeGroup`"))?;
    if !lists.is_empty() {
        return Err(scanner.expected("the quotient by these relators, such as `G := F / rels;`"));
    }
    presented.words.symbolic = Some(Vec::new());
    Ok(presented)
}

/// Passes prompts, a session's output, and statements that do not matter.
fn next_statement(scanner: &mut Scanner, is_session: bool) -> bool {
    while scanner.next_line() {
        let starts_line = scanner.at == 0 || scanner.after_line_break();
        let prompted = PROMPTS.iter().any(|prompt| scanner.eat(prompt));
        let name = scanner.peek_name();
        if is_session && starts_line && !prompted {
            scanner.at += scanner.rest().lines().next().map_or(0, str::len);
        } else if name == "local" {
            scanner.at += scanner.rest().find(';').unwrap_or(name.len());
        } else if HARMLESS.contains(&name) || name.ends_with(".inject_variables") {
            scanner.skip_item();
        } else if !scanner.eat("CallFuncList(function()") && !scanner.at_line_end() {
            return true;
        }
    }
    false
}

fn refuse_second_group(mut scanner: Scanner, is_session: bool) -> Parsed<()> {
    while next_statement(&mut scanner, is_session) {
        let statement = scanner.rest().split([';', '\n']).next().unwrap_or_default();
        let packed = statement.replace(' ', "");
        let value = packed.split_once('=').map_or("", |(_, value)| value);
        if ["/", "FreeGroup(", "FreeMonoid(", "quo<"].iter().any(|sign| value.contains(sign)) {
            let error = scanner.error_here("this makes a second group, and a problem has one");
            return Err(error.help("keep only the lines that make the group to be asked about"));
        }
        scanner.at += statement.len();
    }
    Ok(())
}

/// Reads `x :=`, `x =`, or with names for the generators `F<a, b> :=` or `F.<a, b> =`.
fn target<'a>(scanner: &mut Scanner<'a>) -> Parsed<(&'a str, Vec<String>)> {
    let start = scanner.place();
    let name = scanner.name().unwrap_or_default().trim_end_matches('.');
    let mut names = Declared::default();
    if scanner.open("<")?.is_some() {
        scanner.list(">", |scanner| names.read(scanner))?;
    }
    if name.is_empty() || !(scanner.eat(":=") || scanner.eat("=")) {
        scanner.at = start;
        let advice =
            "a script is read and never run, so list the relators in it, or print the group";
        return Err(scanner.error_here("this statement is not understood").help(advice));
    }
    scanner.skip_line_ends();
    Ok((name, names.names))
}

impl<'a> Script<'a> {
    /// The statement that makes the free group or monoid.
    fn start(scanner: &mut Scanner<'a>) -> Parsed<Self> {
        let (variable, mut names) = target(scanner)?;
        let is_monoid = scanner.keyword("FreeMonoid");
        if !is_monoid {
            scanner.need("FreeGroup")?;
        }
        let is_gap = scanner.plain.text.contains(":=");
        let prefix = if is_monoid { "m" } else { "f" };
        let listed = generators(scanner, if is_gap { (prefix, 1) } else { ("x", 0) })?;
        if names.is_empty() {
            names = listed;
        }
        let mut presented = free(names, is_monoid);
        presented.words.symbolic = None;
        let mut script = Script { free: variable, presented, lists: FxHashMap::default() };
        script.name_generators(|number| format!("{variable}.{number}"));
        Ok(script)
    }

    /// Lets each generator go by a further name, made from its number counting from 1.
    fn name_generators(&mut self, name: impl Fn(u32) -> String) {
        let words = &mut self.presented.words;
        for letter in 0..words.alphabet.names.len() as u32 {
            words.defined.insert(name(letter + 1), vec![Op::Letter(letter)]);
        }
    }

    /// Reads a statement, and tells whether it made the quotient.
    fn statement(&mut self, scanner: &mut Scanner<'a>) -> Parsed<bool> {
        if scanner.keyword("Add") {
            return self.add(scanner).map(|()| false);
        }
        let is_bare = scanner.keyword("return") || self.at_quotient(*scanner);
        let (variable, names) = if is_bare { ("G", Vec::new()) } else { target(scanner)? };
        if self.quotient(scanner)? {
            self.name_generators(|number| format!("{variable}.{number}"));
            for (letter, name) in (0..).zip(names).take(self.presented.words.alphabet.names.len()) {
                self.presented.words.defined.insert(name, vec![Op::Letter(letter)]);
            }
            return scanner.end_line().map(|()| true);
        }
        self.assign(scanner, variable)?;
        scanner.end_line().map(|()| false)
    }

    fn at_quotient(&self, mut ahead: Scanner) -> bool {
        ahead.keyword(self.free) && ahead.eat("/")
    }

    /// `F / relators`, or Magma's `quo<F | relations>`.
    fn quotient(&mut self, scanner: &mut Scanner<'a>) -> Parsed<bool> {
        if self.at_quotient(*scanner) {
            scanner.name();
            scanner.need("/")?;
            scanner.skip_line_ends();
            self.presented.relations = self.relations(scanner)?;
        } else if scanner.keyword("quo") {
            scanner.need_open("<")?;
            scanner.need(self.free)?;
            scanner.need("|")?;
            self.presented.relations = self.items(scanner, ">")?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn assign(&mut self, scanner: &mut Scanner<'a>, variable: &'a str) -> Parsed<()> {
        let words = &mut self.presented.words;
        if scanner.peek() == Some('[') || scanner.at_keyword("ParseRelators") {
            let relations = self.relations(scanner)?;
            self.lists.insert(variable, relations);
        } else if scanner.keyword("GeneratorsOfGroup") || scanner.keyword("GeneratorsOfMonoid") {
            ["(", self.free, ")"].iter().try_for_each(|sign| scanner.need(sign))?;
            self.name_generators(|number| format!("{variable}[{number}]"));
        } else if scanner.peek().is_some_and(|next| next.is_ascii_digit()) {
            let number @ Exponent::Number(_) = words.arithmetic.read(scanner)? else {
                return Err(scanner.expected("a number"));
            };
            words.defined.remove(variable);
            words.arithmetic.constants.insert(variable.to_string(), number);
        } else {
            let word = words.word(scanner)?;
            words.arithmetic.constants.remove(variable);
            words.defined.insert(variable.to_string(), word);
        }
        Ok(())
    }

    /// `Add(list, relator)`.
    fn add(&mut self, scanner: &mut Scanner<'a>) -> Parsed<()> {
        scanner.need_open("(")?;
        let name = scanner.peek_name();
        let mut list = self.lists.remove(name).ok_or_else(|| scanner.expected("a list"))?;
        scanner.name();
        scanner.need(",")?;
        list.extend(self.items(scanner, ")")?);
        self.lists.insert(name, list);
        Ok(())
    }

    /// A list, written out or by its name.
    fn relations(&mut self, scanner: &mut Scanner<'a>) -> Parsed<Vec<Relation>> {
        if let Some(closer) = scanner.open("[(")? {
            return self.items(scanner, closer);
        }
        if scanner.keyword("ParseRelators") {
            return self.parsed_relators(scanner);
        }
        let list = self.lists.remove(scanner.peek_name());
        let list = list.ok_or_else(|| scanner.expected("a list of relators"))?;
        scanner.name();
        Ok(list)
    }

    /// The arguments of GAP's `ParseRelators`, whose string is in the notation that people type.
    fn parsed_relators(&mut self, scanner: &mut Scanner<'a>) -> Parsed<Vec<Relation>> {
        scanner.need_open("(")?;
        scanner.skip_item();
        scanner.need(",")?;
        scanner.need("\"")?;
        scanner.enter()?;
        let relations = self.items(scanner, "\"")?;
        scanner.close(")").map(|()| relations)
    }

    fn items(&mut self, scanner: &mut Scanner<'a>, closer: &str) -> Parsed<Vec<Relation>> {
        scanner.list(closer, |scanner| {
            // A session repeats its prompt on each line of a long list.
            if closer != ">" && scanner.after_line_break() {
                PROMPTS.iter().any(|prompt| scanner.eat(prompt));
            }
            if !(self.presented.words.is_monoid && scanner.peek() == Some('[')) {
                return self.presented.relation(scanner);
            }
            let (left, right) = self.presented.pair(scanner)?;
            self.presented.relations.push((left, Some(right)));
            Ok(())
        })?;
        Ok(std::mem::take(&mut self.presented.relations))
    }
}

/// The arguments of `FreeGroup`: names, or a number and perhaps a prefix.
fn generators(scanner: &mut Scanner, (prefix, first): (&str, usize)) -> Parsed<Vec<String>> {
    let start = scanner.place();
    scanner.need_open("(")?;
    let count = scanner.digits().map(|digits| digits.parse().unwrap_or(usize::MAX));
    scanner.eat(",");
    let bracket = scanner.open("[")?;
    let strings = scanner.list(bracket.unwrap_or(")"), string)?;
    bracket.map_or(Ok(()), |_| scanner.close(")"))?;
    let mut names: Vec<String> =
        strings.iter().flat_map(|s| s.split(',')).map(|name| name.trim().to_string()).collect();
    if count.is_some_and(|count| count > MOST_GENERATORS) {
        let cause = format!("a free group is limited to {MOST_GENERATORS} generators");
        return Err(scanner.error_from(start, cause));
    }
    if let Some(count) = count.filter(|_| names.len() <= 1) {
        let prefix = names.first().map_or(prefix, String::as_str);
        names = (first..first + count).map(|number| format!("{prefix}{number}")).collect();
    }
    let mut declared = Declared::default();
    let added = names.iter().try_for_each(|name| declared.add(name));
    added.map(|()| declared.names).map_err(|cause| scanner.error_from(start, cause))
}
