//! The input of the coset enumerator ACE, which is also what it prints of a run.
//!
//! A command is a keyword, which may be cut short, and perhaps `:` and an argument. ACE finds the
//! index of a subgroup, which for the trivial subgroup is the order.

mod words;

use super::free;
use crate::algebra::expressions::relator;
use crate::footprint::HeapBytes;
use crate::syntax::declared::{Declared, numbered};
use crate::syntax::kind::Kind;
use crate::syntax::meter::ReadingMeter;
use crate::syntax::presentation::Presented;
use crate::syntax::query::Query;
use crate::syntax::relation::Relation;
use crate::syntax::scanner::{Parsed, Scanner};
use dehn_format::v2::{Expression, Question};
use words::Generators;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Command {
    Generators,
    Relators,
    AddRelators,
    Subgroup,
    AddToSubgroup,
    Enumerate,
    Quit,
    /// It takes any text, and changes nothing.
    Label,
    /// It takes numbers, and changes only how the enumeration goes or what is printed.
    Parameter,
}

/// Each keyword without its blanks. What follows a `[` may be cut short.
const COMMANDS: [(&str, Command); 9] = [
    ("gr[oupgenerators", Command::Generators),
    ("grouprelators rel[ators", Command::Relators),
    ("addrel[ators rl", Command::AddRelators),
    ("gen[erators subgroupgen[erators", Command::Subgroup),
    ("addgen[erators sg", Command::AddToSubgroup),
    ("beg[in end start check redo cont[inue aep rep", Command::Enumerate),
    ("bye exit q[uit", Command::Quit),
    ("enum[eration groupname subg[roupname text", Command::Label),
    (
        "as[is c[factor ct[factor com[paction cy[cles dedmo[de dmod[e dedsi[ze dsiz[e def[ault d[ump \
         easy echo fel[sch f[factor fi[llfactor hard hlt ho[lelimit look[ahead loop[limit \
         max[cosets mend[elsohn mess[ages mon[itor mo[de no[relatorsinsubgroup opt[ions \
         par[ameters path[compression pdmo[de pmod[e pdsi[ze psiz[e printdet[ails sr pr[inttable \
         purec[t purer[t rec[over contig[uous r[factor rt[factor row[filling sims st[andardtable \
         stat[istics stats style ti[melimit wo[rkspace",
        Command::Parameter,
    ),
];

/// The work of finding a command among them.
const COMMAND_TICKS: usize = 2000;

/// How the lines start that ACE prints around its parameters, apart from its progress.
const REPORTS: [&str; 6] = ["ACE ", "====", "Host information:", "name = ", "INDEX ", "OVERFLOW "];

/// The command that the text starts with, and the length of its keyword.
fn command(text: &str) -> Option<(Command, usize)> {
    let length = text.find(|c: char| !c.is_ascii_alphabetic() && c != ' ').unwrap_or(text.len());
    let typed = text[..length].replace(' ', "").to_lowercase();
    let matches = |keyword: &str| {
        let (least, more) = keyword.split_once('[').unwrap_or((keyword, ""));
        typed.strip_prefix(least).is_some_and(|end| more.starts_with(end))
    };
    let (_, command) = COMMANDS.iter().find(|(keywords, _)| keywords.split(' ').any(matches))?;
    Some((*command, length))
}

/// Whether a line is one of ACE's reports, such as `INDEX = 60 (…)` or `RD: a=10 r=2 …`.
fn is_report(line: &str) -> bool {
    REPORTS.iter().any(|start| line.starts_with(start)) || line.get(2..6) == Some(": a=")
}

/// Whether the text starts with commands, and one of them gives the group's generators.
pub(in crate::syntax) fn recognises(text: &str, meter: &ReadingMeter) -> bool {
    let lines = text.lines().map(str::trim_start).filter(|line| !is_report(line));
    let statements = lines.flat_map(|line| line.split(';')).map(str::trim);
    let mut commands = statements.filter(|text| !text.is_empty()).map_while(|text| {
        meter.charge(COMMAND_TICKS, 0).ok()?;
        let (command, length) = command(text)?;
        let has_argument = text[length..].starts_with(':') && !text.contains(['=', '<']);
        (has_argument || length == text.len()).then_some((command, has_argument))
    });
    commands.any(|found| found == (Command::Generators, true))
}

#[derive(Default)]
struct AceInput {
    generators: Generators,
    relations: Vec<Relation>,
    subgroup: Vec<Expression>,
    /// Where the last enumeration starts, and the subgroup that it is over.
    enumeration: Option<(usize, Vec<Expression>)>,
}

pub(in crate::syntax) fn read(
    scanner: &mut Scanner,
    replaced: bool,
) -> Parsed<(Presented, Vec<Query>)> {
    let mut input = AceInput::default();
    while next_command(scanner) && input.command(scanner)? {
        if !matches!(scanner.peek(), None | Some(';' | '\n')) {
            return Err(scanner.expected("`;`"));
        }
    }
    if next_command(scanner) {
        scanner.warn(scanner.at, "the rest is passed over, since ACE has quit");
    }
    let mut presented = free(input.generators.names, Kind::Group, scanner.meter());
    presented.relations = input.relations;
    let question = input.enumeration.filter(|_| !replaced).map(|(_, subgroup)| {
        if subgroup.is_empty() { Question::Order } else { Question::Index(subgroup) }
    });
    Ok((presented, question.map(Query::Plain).into_iter().collect()))
}

fn next_command(scanner: &mut Scanner) -> bool {
    loop {
        if is_report(scanner.rest()) {
            scanner.at += scanner.line().len();
        } else if !(scanner.eat(";") || scanner.eat("\n")) {
            return !scanner.rest().is_empty();
        }
    }
}

impl AceInput {
    /// Reads a command, and tells whether ACE would go on.
    fn command(&mut self, scanner: &mut Scanner) -> Parsed<bool> {
        scanner.meter().charge(COMMAND_TICKS, 0)?;
        let start = scanner.place();
        let Some((command, length)) = command(scanner.rest()) else {
            let error = scanner.error_here("this command of ACE is not understood");
            return Err(
                error.with_help("it could change the group, so give the relators as they end up")
            );
        };
        scanner.at += length;
        let has_argument = scanner.eat(":");
        let argument = scanner.rest().split([';', '\n']).next().unwrap_or_default();
        match command {
            Command::Generators if !argument.trim().is_empty() => {
                self.declare(scanner, start, argument)?
            }
            Command::Relators | Command::AddRelators => {
                let relations = self.generators.relations(scanner)?;
                if command == Command::Relators {
                    self.relations.clear();
                }
                self.relations.extend(relations);
                if let Some((at, _)) = self.enumeration.take() {
                    scanner.warn(at, "this is passed over: the relators change after it");
                }
            }
            Command::Subgroup | Command::AddToSubgroup => {
                if command == Command::Subgroup {
                    self.subgroup.clear();
                }
                self.subgroup.extend(self.generators.relations(scanner)?.iter().map(relator));
            }
            Command::Label if has_argument => scanner.at += argument.len(),
            Command::Enumerate | Command::Parameter => {
                let is_numeric = |c: char| c.is_ascii_digit() || " ,+-".contains(c);
                if has_argument {
                    scanner.at += argument.len() - argument.trim_start_matches(is_numeric).len();
                    ["k", "K", "m", "M", "g", "G"].iter().any(|unit| scanner.eat(unit));
                }
                if command == Command::Enumerate {
                    let bytes = self.subgroup.heap_bytes();
                    scanner.meter().afford(bytes, bytes)?;
                    self.enumeration = Some((start, self.subgroup.clone()));
                }
            }
            Command::Generators | Command::Label | Command::Quit => {}
        }
        Ok(command != Command::Quit)
    }

    /// A number, or small letters with or without commas.
    fn declare(&mut self, scanner: &mut Scanner, start: usize, argument: &str) -> Parsed<()> {
        if !self.generators.names.is_empty() {
            let error =
                scanner.error_from(start, "this makes a second group, and a problem has one");
            return Err(
                error.with_help("keep only the lines that make the group to be asked about")
            );
        }
        let mut declared = Declared::default();
        if let Some(digits) = scanner.digits() {
            let names = numbered("x", 1, digits.parse().unwrap_or(usize::MAX));
            declared.names = names.map_err(|cause| scanner.error_from(start, cause))?;
            self.generators.are_numbers = true;
        } else {
            let end = scanner.at + argument.trim_end().len();
            while scanner.at < end {
                let letter = scanner.peek().filter(char::is_ascii_lowercase);
                let letter = letter.ok_or_else(|| scanner.expected("a small letter"))?;
                declared.add(&letter.to_string()).map_err(|cause| scanner.error_here(cause))?;
                scanner.at += 1;
                scanner.eat(",");
            }
        }
        self.generators.names = declared.names;
        Ok(())
    }
}
