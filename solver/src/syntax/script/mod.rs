//! Scripts and sessions of GAP, Magma, Sage, SymPy and Oscar. Nothing in them is run.
//!
//! A thin grammar parses each statement by its language's own rules, and one interpreter works
//! out its value: a number, a word, a list, a group or a subgroup.

mod asking;
mod calls;
mod dialect;
mod expressions;
mod functions;
mod groups;
mod interpreter;
mod lists;
mod operators;
mod passing;
mod relations;
mod skipping;
mod statements;
mod subgroups;
mod subject;
mod tree;
mod typed;
mod values;

use super::meter::cost;
use super::presentation::Presented;
use super::query::Query;
use super::scanner::{Parsed, Scanner};
use super::scope::Scope;
use super::session::{is_session, prompt};
use super::source::SourceText;
use dehn_format::v2::Question;
pub(super) use dialect::Program;
use expressions::{Parser, identifier};
use interpreter::Interpreter;
use tree::{Action, Fault, Statement, Understood};

/// The script's group, which keeps its variables for later questions, and its own questions.
///
/// If those are `replaced`, nothing is said of them.
pub(super) fn read(
    source: &SourceText,
    program: Program,
    replaced: bool,
) -> Parsed<(Presented, Vec<Query>)> {
    let is_session = is_session(&source.text);
    let plain = program.plain(source, is_session);
    let scanner = Scanner::new(&plain);
    let scope = Scope { first_index: program.first_index(), ..Scope::default() };
    let mut interpreter = Interpreter::new(scanner, program, scope);
    let mut parser = Parser::new(scanner, program);
    while parser.next_statement() {
        source.meter.charge(cost::TOKEN_TICKS, 0)?;
        if is_session && pass_output(&mut parser) {
            continue;
        }
        match next_statement(&mut parser, &mut interpreter) {
            Ok(true) => {}
            Ok(false) => break,
            Err(Fault::Fatal(error)) => return Err(error),
            Err(Fault::Unclear(span, cause)) => return Err(scanner.error(span, cause)),
        }
    }
    if parser.next_statement() {
        let cause = format!("the rest is passed over, since {} has quit", program.name());
        scanner.warn(parser.scanner.at, cause);
    }
    interpreter.finish(replaced)
}

/// Tells whether the script goes on.
fn next_statement(parser: &mut Parser, interpreter: &mut Interpreter) -> Understood<bool> {
    parser.nodes.clear();
    let before = parser.scanner;
    let asked = interpreter.asked.len();
    let has_quotient = interpreter.has_quotient;
    let (span, fault) = match parser.statement() {
        Ok(statement) => match execute(parser, interpreter, &statement) {
            Ok(()) => return Ok(!matches!(statement.action, Action::Quit | Action::Return(_))),
            Err(fault) => (statement.span, fault),
        },
        Err(fault) => {
            let (earlier, text) = before.plain.text.split_at(before.at);
            let indent = earlier.len() - earlier.trim_end_matches(' ').len();
            let end = before.at + skipping::statement_end(parser.program, text, indent);
            parser.scanner = Scanner { at: end, ..before };
            (before.at..end, fault)
        }
    };
    let Fault::Unclear(place, cause) = fault else { return Err(fault) };
    interpreter.asked.truncate(asked);
    interpreter.has_quotient = has_quotient;
    interpreter.pass_over(&span, place, &cause).map(|()| true)
}

/// The statement's nodes take memory for as long as it runs.
fn execute(
    parser: &Parser,
    interpreter: &mut Interpreter,
    statement: &Statement,
) -> Understood<()> {
    let meter = parser.scanner.meter();
    let bytes = size_of_val(&parser.nodes[..]);
    meter.charge(0, bytes)?;
    let result = interpreter.execute(&parser.nodes, statement);
    meter.release(bytes);
    result.map(drop)
}

/// Passes a line of a session that has no prompt, and so is what the program printed.
fn pass_output(parser: &mut Parser) -> bool {
    let scanner = &mut parser.scanner;
    let blanks = scanner.blanks_before();
    if !blanks.contains('\n') && blanks.len() < scanner.at {
        return false;
    }
    let typed = &scanner.plain.source.text;
    let at = scanner.plain.typed(scanner.at..scanner.at).start;
    if prompt(&typed[typed[..at].rfind('\n').map_or(0, |end| end + 1)..]).is_some() {
        return false;
    }
    let line = scanner.line();
    let after_name = line[identifier(line).len()..].trim_start();
    let is_input = match parser.program.is_algol() {
        true => line.trim_end().ends_with(';'),
        false => {
            ["= ", "+= ", ".append(", ".extend(", "!("].iter().any(|s| after_name.starts_with(s))
        }
    };
    if is_input {
        scanner.warn(scanner.at, "this line has no prompt, but is read as input and not as output");
    } else {
        scanner.at += line.len();
    }
    !is_input
}

/// Questions about a script's group in the script's own language, such as Sage's `~a == a`.
pub(super) fn questions(
    source: &SourceText,
    program: Program,
    scope: &Scope,
) -> Option<Vec<Query>> {
    let plain = program.plain(source, false);
    let scanner = Scanner::new(&plain);
    let mut interpreter = Interpreter::new(scanner, program, scope.clone());
    let mut parser = Parser::new(scanner, program);
    while parser.next_statement() {
        let statement = parser.statement().ok()?;
        let asked = interpreter.asked.len();
        interpreter.execute(&parser.nodes, &statement).ok()?;
        if !matches!(statement.action, Action::Show(_)) || interpreter.asked.len() == asked {
            return None;
        }
    }
    // Words are taken in the group, whichever of its ancestors they were written in.
    let suits = |(group, question): &(_, Query)| match question.plain() {
        Some(Question::Equal(..) | Question::ElementOrder(_)) => {
            scope.ancestry(scope.subject.unwrap_or(*group)).any(|g| g == *group)
        }
        _ => scope.subject == Some(*group),
    };
    interpreter.warn_of_prime_powers();
    let asked = interpreter.asked.into_iter();
    let questions = asked.map(|asked| Some(asked.question.filter(suits)?.1));
    questions.collect::<Option<Vec<_>>>().filter(|questions| !questions.is_empty())
}
