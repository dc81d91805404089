//! The grammar of statements.

use super::dialect::Program;
use super::expressions::{Parser, identifier};
use super::skipping::value_end;
use super::tree::{Action, Fault, Form, NodeId, Statement, Target, Understood, unclear};

/// Importing from these gives a name its usual meaning.
const LIBRARIES: [&str; 3] = ["sympy", "sage", "Oscar"];

impl<'a> Parser<'a> {
    /// Passes the ends of statements, and tells whether anything is left.
    pub(super) fn next_statement(&mut self) -> bool {
        while self.scanner.eat(";") || self.scanner.eat("\n") {}
        !self.scanner.rest().is_empty()
    }

    pub(super) fn statement(&mut self) -> Understood<Statement<'a>> {
        let start = self.scanner.place();
        let action = self.action()?;
        if !self.at_statement_end() {
            return self.expected("the end of the statement");
        }
        let end = self.scanner.plain.text[..self.scanner.at].trim_end().len();
        Ok(Statement { action, span: start..end })
    }

    /// A `;` that is left out at the end of a line changes nothing.
    fn at_statement_end(&mut self) -> bool {
        let after_stop =
            self.scanner.rest().strip_prefix('.').map(|rest| rest.trim_start_matches(' '));
        if after_stop.is_some_and(|rest| rest.is_empty() || rest.starts_with('\n')) {
            self.scanner
                .warn(self.scanner.at, "this full stop is read as the end of the statement");
            self.scanner.at += 1;
        }
        matches!(self.scanner.peek(), None | Some(';' | '\n')) || self.scanner.after_line_break()
    }

    fn action(&mut self) -> Understood<Action<'a>> {
        let before = self.scanner;
        if let Some(action) = self.assignment()? {
            return Ok(action);
        }
        self.scanner = before;
        let start = self.scanner.place();
        let first = identifier(self.scanner.rest());
        let is_magma = self.program == Program::Magma;
        self.scanner.at += first.len();
        match first {
            "local" => self.separated(Self::name).map(Action::Local),
            "return" => self.expression().map(Action::Return),
            "from" | "import" | "using" if !self.program.is_algol() => self.import(start),
            "quit" | "QUIT" | "exit" => {
                self.scanner.eat("()");
                Ok(Action::Quit)
            }
            "time" if is_magma && !self.scanner.at_keyword("time") => self.action(),
            "print" | "printf" if self.scanner.peek() != Some('(') => {
                self.separated(Self::expression).map(Action::Show)
            }
            _ if self.program.opens_block(first) => {
                unclear(&(start..self.scanner.at), format_args!("`{first}` is not understood"))
            }
            _ => {
                self.scanner = before;
                self.separated(Self::expression).map(Action::Show)
            }
        }
    }

    fn separated<T>(&mut self, item: fn(&mut Self) -> Understood<T>) -> Understood<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.scanner.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// After `from`, `import` or `using`. With `as`, a name could come to mean anything.
    fn import(&mut self, start: usize) -> Understood<Action<'a>> {
        let is_from = self.scanner.plain.text[start..].starts_with("from");
        let library = self.name()?;
        while self.scanner.eat(".") {
            self.name()?;
        }
        if is_from && !LIBRARIES.contains(&library) {
            return unclear(&(start..self.scanner.at), "this import could give a name any meaning");
        }
        if is_from && !self.keyword("import") {
            return self.expected("`import`");
        }
        if is_from && self.scanner.peek() == Some('(') {
            self.target()?;
        } else if is_from && !self.scanner.eat("*") {
            self.separated(Self::name)?;
        }
        Ok(Action::Import)
    }

    /// Nothing, if no assignment starts here.
    fn assignment(&mut self) -> Understood<Option<Action<'a>>> {
        let target = match self.targets() {
            Err(Fault::Unclear(..)) => return Ok(None),
            other => other?,
        };
        let update = self.adding().or_else(|| self.multiplying());
        if !self.program.is_algol() && self.scanner.rest().starts_with(":=") {
            let cause = format!("`:=` is read as {}'s `=`", self.program.name());
            self.scanner.warn(self.scanner.at, cause);
        }
        let has_sign = self.scanner.eat(":=")
            || (!self.program.is_algol()
                && !self.scanner.rest().starts_with("==")
                && self.scanner.eat("="));
        match (target, update) {
            (target, None) if has_sign => Ok(Some(Action::Assign(target, self.value()?))),
            (Target::Variable(name, _), Some(infix)) if has_sign => {
                Ok(Some(Action::Update(name, infix, self.value()?)))
            }
            _ => Ok(None),
        }
    }

    /// What is assigned. If it is not in the language, it is kept as foreign.
    fn value(&mut self) -> Understood<NodeId> {
        self.scanner.skip_line_ends();
        let start = self.scanner.place();
        let fault = match self.separated(Self::expression) {
            Ok(_) if !self.at_statement_end() => self.fault("the end of the statement"),
            Ok(values) if values.len() == 1 => return Ok(values[0]),
            Ok(values) if !self.program.is_algol() => {
                return Ok(self.node(start, Form::List(values)));
            }
            Ok(_) => return unclear(&(start..self.scanner.at), "expected one value"),
            Err(fault) => fault,
        };
        let program = self.program;
        self.foreign(start, fault, |text| value_end(program, text))
    }

    fn targets(&mut self) -> Understood<Target<'a>> {
        let first = self.target()?;
        if self.program == Program::Gap || self.scanner.peek() != Some(',') {
            return Ok(first);
        }
        let mut targets = vec![first];
        while self.scanner.eat(",") && !matches!(self.scanner.peek(), Some('=' | ')' | ']')) {
            targets.push(self.target()?);
        }
        Ok(Target::Several(targets))
    }

    fn target(&mut self) -> Understood<Target<'a>> {
        /// Patterns are dropped by recursion, and no real one is deeper than this.
        const MAX_DEPTH: usize = 8;
        for (opener, closer) in [("(", ")"), ("[", "]")] {
            if !self.program.is_algol()
                && self.scanner.depth < MAX_DEPTH
                && self.scanner.eat(opener)
            {
                return self.nested(|parser| {
                    let inside = match parser.targets()? {
                        only @ Target::Variable(..) if opener == "[" => Target::Several(vec![only]),
                        inside => inside,
                    };
                    parser.need(closer).map(|()| inside)
                });
            }
        }
        let name = self.name()?;
        let bracket = if self.program == Program::Sage { ".<" } else { "<" };
        if matches!(self.program, Program::Sage | Program::Magma) && self.scanner.eat(bracket) {
            let generators = self.separated(Self::name)?;
            return self.need(">").map(|()| Target::Variable(name, generators));
        }
        if self.scanner.eat("[") {
            let index = self.nested(Self::expression)?;
            return self.need("]").map(|()| Target::Entry(name, index));
        }
        Ok(Target::Variable(name, Vec::new()))
    }

    /// After GAP's `function`. Only one without parameters is read, as SnapPy and Regina write it.
    pub(super) fn function(&mut self) -> Understood<Form<'a>> {
        if self.is_in_function {
            return self.expected("no function inside another");
        }
        self.need("(")?;
        self.need(")")?;
        self.is_in_function = true;
        let function = self.nested(|parser| {
            let mut statements = Vec::new();
            while parser.next_statement() && !parser.keyword("end") {
                statements.push(parser.statement()?);
            }
            Ok(Form::Function(statements))
        });
        self.is_in_function = false;
        function
    }
}
