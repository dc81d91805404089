//! An equational theory in angle brackets, and the questions that may be asked of one.
//!
//! In `theory <e | e*x = x>` the names before the bar are constants, and other names are
//! variables. In a question they become new constants, unless `exists` binds them.

use super::declared::Declared;
use super::infix::Infix;
use super::presentation::links;
use super::questions::keyword_question;
use super::scanner::{Parsed, Scanner};
use super::signature::{Signature, renumbered};
use dehn_format::{Equation, Question, Structure, Symbol};

const QUESTIONS: &str = "the questions of a theory are `s = t`, `exists x: s = t` and `convergent`";

/// A theory that has been read, ready to read questions about it.
#[derive(Clone)]
pub(super) struct Theory {
    pub(super) infix: Infix,
    axioms: Vec<Equation>,
}

impl Theory {
    pub(super) fn new(symbols: Vec<Symbol>, axioms: Vec<Equation>) -> Self {
        Theory { infix: Infix::new(Signature::new(symbols)), axioms }
    }

    /// What follows the word `theory`.
    pub(super) fn read(scanner: &mut Scanner) -> Parsed<Self> {
        let mut theory = Theory::new(Vec::new(), Vec::new());
        scanner.need_open("<")?;
        let rest = scanner.rest();
        theory.infix.survey(&rest[..rest.find('>').unwrap_or(rest.len())]);
        if rest.find(['|', '=', '>']).is_some_and(|at| rest[at..].starts_with('|')) {
            theory.constants(scanner)?;
        }
        let chains = scanner.list(">", |scanner| {
            theory.infix.variables.clear();
            theory.equations(scanner)
        })?;
        theory.axioms = chains.concat();
        Ok(theory)
    }

    fn constants(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        let mut declared = Declared::default();
        while !scanner.eat("|") {
            let start = scanner.place();
            if scanner.digits().is_none() {
                declared.read(scanner)?;
            }
            self.infix.signature.symbol(&scanner.plain.text[start..scanner.at], 0);
            scanner.eat(",");
        }
        Ok(())
    }

    /// A chain of one equation or more.
    fn equations(&mut self, scanner: &mut Scanner) -> Parsed<Vec<Equation>> {
        let mut sides = vec![self.infix.term(scanner)?];
        while scanner.equals() {
            sides.push(self.infix.term(scanner)?);
        }
        if sides.len() == 1 {
            return Err(match self.infix.makes_variables {
                true => scanner.expected("`=`"),
                false => scanner.expected("`=`").with_help(QUESTIONS),
            });
        }
        Ok(links(sides).map(renumbered).collect())
    }

    /// Reads one line, which may be a chain of several questions.
    pub(super) fn question(&mut self, scanner: &mut Scanner) -> Parsed<Vec<Question>> {
        let start = scanner.place();
        match keyword_question(scanner) {
            Some(Question::Convergent) => return Ok(vec![Question::Convergent]),
            None if !scanner.eat("|") => {}
            _ => {
                return Err(scanner
                    .error_from(start, "a theory has no order")
                    .with_help(QUESTIONS));
            }
        }
        let rest = scanner.rest();
        self.infix.survey(&rest[..rest.find(['\n', ';']).unwrap_or(rest.len())]);
        self.infix.variables.clear();
        self.infix.makes_variables = false;
        let exists = scanner.keyword("exists");
        if exists {
            let mut unknowns = Declared::default();
            unknowns.read_all(scanner)?;
            scanner.need(":")?;
            for name in &unknowns.names {
                self.infix.variable(name);
            }
        }
        let goals = self.equations(scanner)?;
        if exists && goals.len() > 1 {
            return Err(scanner.error_from(start, "`exists` takes one equation"));
        }
        Ok(goals.into_iter().map(|goal| Question::Follows(vec![goal])).collect())
    }

    pub(super) fn structure(self) -> Structure {
        Structure::Theory(self.infix.signature.symbols, self.axioms)
    }
}
