//! TPTP problems in unit equality: `cnf`, `fof` and `include`.
//!
//! A conjecture is negated, and every formula is Skolemised. The equations that result are the
//! axioms. The disequations together are the goals of one question, which follows exactly when
//! the clauses are unsatisfiable.

mod annotations;
mod clauses;
mod formula;

use super::error::clip;
use super::meter::cost;
use super::notation::{Place, Plain};
use super::scanner::{Parsed, Scanner};
use super::source::SourceText;
use crate::problem::{Problem, SzsRole};
use crate::stack::with_stack;
use crate::syntax::error::Remedy;
use clauses::{Clauses, Counts};
use dehn_format::v2::{Question, Structure};
use formula::{Formula, atomic_word};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

const LANGUAGES: [&str; 7] = ["cnf", "fof", "include", "tff", "thf", "tcf", "tpi"];

const CONJECTURES: [&str; 2] = ["conjecture", "question"];

const PREMISES: [&str; 9] = [
    "axiom",
    "hypothesis",
    "definition",
    "assumption",
    "lemma",
    "theorem",
    "corollary",
    "plain",
    "negated_conjecture",
];

/// How the checker prints the question whether its rules are convergent.
const CONVERGENT: &str = "% convergent";

/// Whether the first thing after any comments opens a TPTP formula.
pub(super) fn recognises(text: &str) -> bool {
    let mut rest = text.trim_start();
    while let Some(end) = comment(rest) {
        rest = rest[end..].trim_start();
    }
    let opens = |name| rest.strip_prefix(name).is_some_and(|r| r.trim_start().starts_with('('));
    let only_convergent = rest.is_empty() && text.lines().next() == Some(CONVERGENT);
    LANGUAGES.into_iter().any(opens) || only_convergent
}

/// The length of the comment that the text starts with. E prints comments after `#`.
fn comment(rest: &str) -> Option<usize> {
    match rest.strip_prefix("/*") {
        Some(inside) => inside.find("*/").map(|at| at + 4),
        None => rest.starts_with(['%', '#']).then(|| rest.find('\n').unwrap_or(rest.len())),
    }
}

/// Blanks out comments, and passes over quoted text, which may look like one.
fn respell(Place { rest, first, .. }: Place) -> Option<(usize, String)> {
    match first {
        '\'' | '"' => formula::quoted_length(rest).map(|end| (end, rest[..end].to_string())),
        '/' if rest.starts_with("/*") && comment(rest).is_none() => Some((rest.len(), "/*".into())),
        _ if first.is_whitespace() => Some((first.len_utf8(), " ".into())),
        _ => comment(rest).map(|end| (end, " ".into())),
    }
}

/// With `is_asked`, the caller will put other questions in place of the goals.
pub(super) fn read(source: &SourceText, is_asked: bool) -> Parsed<Problem> {
    let mut reader =
        TptpReader { is_asked, bytes: source.text.len() as u64, ..TptpReader::default() };
    reader.file(source)?;
    let role = if reader.has_conjecture { SzsRole::Conjecture } else { SzsRole::Clauses };
    let (symbols, axioms, goals) = reader.clauses.finish();
    let convergent = goals.is_empty() && source.text.lines().any(|line| line == CONVERGENT);
    let question = if convergent { Question::Convergent } else { Question::Follows(goals) };
    let mut problem = Problem::new(Structure::Theory(symbols, axioms), vec![question]);
    // No SZS status says that rules are convergent.
    problem.szs = (!convergent).then_some(role);
    problem.included = reader.included;
    Ok(problem)
}

#[derive(Default)]
struct TptpReader {
    clauses: Clauses,
    is_asked: bool,
    has_conjecture: bool,
    has_negated_conjecture: bool,
    /// The number of arguments with which each name was first met.
    arities: FxHashMap<String, u32>,
    included: Vec<PathBuf>,
    /// The files being read, the outermost first.
    open: Vec<PathBuf>,
    /// For each include being read that selects formulas, their names and whether each was met.
    selections: Vec<FxHashMap<String, bool>>,
    /// What has been read in all, counting a file each time that it is included.
    bytes: u64,
}

impl TptpReader {
    fn file(&mut self, source: &SourceText) -> Parsed<()> {
        let plain = Plain::respelt(source, respell);
        let mut scanner = Scanner::new(&plain);
        self.open.extend(source.path.clone());
        while next_formula(&mut scanner) {
            let start = scanner.place();
            scanner.meter().charge(cost::NAME_TICKS, 0)?;
            let language = scanner.name().filter(|name| LANGUAGES.contains(name));
            let Some(language) = language else {
                scanner.at = start;
                return Err(scanner.expected("`cnf`, `fof` or `include`"));
            };
            if !matches!(language, "cnf" | "fof" | "include") {
                let cause = format!("`{language}` is not supported: only `cnf` and `fof` are");
                return Err(scanner.error_from(start, cause));
            }
            scanner.need_open("(")?;
            match language {
                "include" => self.include(&mut scanner)?,
                _ => self.annotated_formula(&mut scanner, language == "cnf")?,
            }
            scanner.need(")")?;
            scanner.need(".")?;
            scanner.leave();
        }
        self.open.pop();
        Ok(())
    }

    fn annotated_formula(&mut self, scanner: &mut Scanner, is_clause: bool) -> Parsed<()> {
        let name = atomic_word(scanner)?;
        scanner.need(",")?;
        if !self.selects(&name) {
            return annotations::skip_unselected(scanner);
        }
        let start = scanner.place();
        let role = atomic_word(scanner)?;
        let is_conjecture = CONJECTURES.contains(&role.as_str());
        if !is_conjecture && !PREMISES.contains(&role.as_str()) {
            let cause = format!("the role `{}` is not supported", clip(&role));
            return Err(scanner.error_from(start, cause));
        }
        if is_conjecture && std::mem::replace(&mut self.has_conjecture, true) {
            let error = scanner.error_from(start, "a second conjecture is outside unit equality");
            return Err(error.with_help("put each conjecture in a file of its own"));
        }
        scanner.need(",")?;
        let known = self.clauses.signature.symbols.len();
        let before = self.clauses.counts();
        let formula_start = scanner.place();
        let formula = Formula::read(scanner, &mut self.clauses.signature)?;
        self.warn_of_arities(scanner, formula_start, known);
        if let Some(variable) = formula.first_free().filter(|_| is_conjecture || !is_clause) {
            let cause = format!(
                "`{}` has no quantifier, so it is read as for all values, and not for some",
                clip(variable)
            );
            scanner.warn(formula_start, cause);
        }
        self.clauses.add(scanner, &formula, !is_conjecture)?;
        self.warn_of_role(scanner, start, &role, before);
        if scanner.eat(",") { annotations::skip(scanner) } else { Ok(()) }
    }

    /// Of the symbols after the first `known`, those that share a name with an earlier one.
    fn warn_of_arities(&mut self, scanner: &Scanner, start: usize, known: usize) {
        for (name, arity) in &self.clauses.signature.symbols[known..] {
            let first = *self.arities.entry(name.clone()).or_insert(*arity);
            if first != *arity {
                let cause = format!(
                    "`{}` has the arities {first} and {arity}, so it is read as two symbols, and \
                     not as one with an argument missing",
                    clip(name)
                );
                scanner.warn(start, cause);
            }
        }
    }

    /// Where the formula just added does not serve as its role suggests.
    fn warn_of_role(&mut self, scanner: &Scanner, start: usize, role: &str, before: Counts) {
        let is_conjecture = CONJECTURES.contains(&role);
        let is_negated = role == "negated_conjecture";
        let is_premise = !is_conjecture && !is_negated;
        self.has_negated_conjecture |= is_negated;
        let is_mixed = self.has_conjecture && self.has_negated_conjecture;
        let after = self.clauses.counts();
        let doubts = [
            (
                role == "assumption",
                "an assumption is read as an axiom, and not as something to be discharged",
            ),
            (
                !self.is_asked && !is_premise && is_mixed,
                "a conjecture and a negated_conjecture are read as one question, whether either \
                 follows, and not as two",
            ),
            (
                self.is_asked && !is_premise && after.axioms > before.axioms,
                "the negated conjecture asserts an equation, which stays an axiom for the new \
                 question, and is not replaced with the goals",
            ),
            (
                self.is_asked && is_premise && after.goals > before.goals,
                "this disequation is replaced with the goals, and is no axiom for the new question",
            ),
        ];
        for (_, cause) in doubts.iter().filter(|(applies, _)| *applies) {
            scanner.warn(start, cause);
        }
    }

    /// Whether every open include wants the formula of this name.
    fn selects(&mut self, name: &str) -> bool {
        self.selections.iter_mut().rev().all(|selection| {
            let Some(met) = selection.get_mut(name) else { return false };
            *met = true;
            true
        })
    }

    fn include(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        let start = scanner.place();
        let name = atomic_word(scanner)?;
        let source = self.find(scanner, start, &name)?;
        if !scanner.eat(",") || scanner.eat("*") {
            return self.included_file(scanner, start, &source);
        }
        scanner.need_open("[")?;
        let selection = scanner.list("]", atomic_word)?;
        if selection.is_empty() {
            scanner
                .warn(start, "an empty list is read as none of this file's formulas, and not all");
        }
        scanner.meter().charge(0, selection.len() * cost::NAME_BYTES)?;
        self.selections.push(selection.iter().map(|name| (name.clone(), false)).collect());
        self.included_file(scanner, start, &source)?;
        let met = self.selections.pop().unwrap_or_default();
        match selection.iter().find(|name| met.get(*name) == Some(&false)) {
            Some(missing) => {
                let cause = format!("{} has no formula `{}`", source.name, clip(missing));
                Err(scanner.error_from(start, cause))
            }
            None => Ok(()),
        }
    }

    /// Its warnings become those of the `include` that starts at this byte.
    fn included_file(
        &mut self,
        scanner: &Scanner,
        start: usize,
        source: &SourceText,
    ) -> Parsed<()> {
        self.included.extend(source.path.clone());
        with_stack(|| self.file(source))?;
        source.meter.release(source.text.len());
        for warning in source.take_warnings() {
            scanner.warn(start, format_args!("in {warning}"));
        }
        Ok(())
    }

    /// Looks beside the including file, beside those that include it, and under `$TPTP`.
    fn find(&mut self, scanner: &Scanner, start: usize, name: &str) -> Parsed<SourceText> {
        /// What opening a file counts for, so that tiny files cannot be included without end.
        const OPENING_BYTES: u64 = 4096;
        let refuse = |cause: &str| scanner.error_from(start, cause);
        if self.open.is_empty() {
            return Err(refuse("only a file can include another"));
        }
        let folders = self.open.iter().rev().filter_map(|path| path.parent().map(Path::to_owned));
        let folders = folders.chain(std::env::var_os("TPTP").map(PathBuf::from));
        let path = folders.map(|folder| folder.join(name)).find(|path| path.is_file());
        let path = path.ok_or_else(|| {
            let advice = "put it beside this file, or set TPTP to the folder that holds it";
            refuse("cannot find this file").with_help(advice)
        })?;
        let real = path.canonicalize().ok();
        if let Some(first) = self.open.iter().position(|open| open.canonicalize().ok() == real) {
            let cycle = self.open[first..].iter().chain([&path]);
            let cycle: Vec<_> = cycle.map(|path| path.display().to_string()).collect();
            return Err(refuse(&format!("this is an include cycle: {}", cycle.join(" -> "))));
        }
        let limits = scanner.plain.source.limits;
        let source = SourceText::open(&path, limits, &scanner.plain.source.meter);
        let source = source.map_err(|error| error.naming(&path.display().to_string()))?;
        self.bytes += OPENING_BYTES.max(source.text.len() as u64);
        if self.bytes > limits.bytes {
            let cause = format!("the includes pass the file size limit of {} bytes", limits.bytes);
            return Err(refuse(&cause).remedied_by(Remedy::RaiseBytes));
        }
        Ok(source)
    }
}

/// Passes what lies between two formulas, and tells whether anything is left.
fn next_formula(scanner: &mut Scanner) -> bool {
    while let Some(stray @ (';' | ',' | '.' | '?' | '\n')) = scanner.peek() {
        if stray != '\n' {
            let cause = format!("a stray `{stray}` is passed over, though TPTP allows none here");
            scanner.warn(scanner.at, cause);
        }
        scanner.at += 1;
    }
    scanner.peek().is_some()
}
