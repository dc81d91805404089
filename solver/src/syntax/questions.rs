//! The questions that may be asked of a group, monoid or semigroup, and the refusal of all others.

use super::alphabet::{Alphabet, nearest};
use super::declared::Declared;
use super::error::{SyntaxError, clip};
use super::orders::is_order;
use super::phrases::{Asks, Form};
use super::presentation::Presented;
use super::relation::links;
use super::scanner::{Parsed, Scanner};
use dehn_format::v2::{Expression, Op, Question};

pub(super) const QUESTIONS: &str = "the questions are `u = v`, `w in <u, v>`, `u ~ v`, `order`, \
    `order u`, `order <u, v>`, `index <u, v>`, `abelian invariants`, `isomorphic <x | x^2>`, \
    `exists X: u = v` and `convergent`";

pub(super) const PRIME_POWERS: &str = "this is read as asking for the invariant factors, such as \
    `6 0`, and not for the prime powers that GAP lists, such as `[0, 2, 3]`";

const ONLY_GROUPS: &str = "this can be asked only of a group";

impl Presented {
    /// Reads one line, which may be a chain of several questions.
    ///
    /// A line that can be read as words with a sign between them is that, whatever they spell.
    pub(crate) fn question(&mut self, scanner: &mut Scanner) -> Parsed<Vec<Question>> {
        if let Some(question) = keyword_question(scanner).or_else(|| self.order(scanner)) {
            return Ok(vec![question]);
        }
        scanner.rest();
        let mut start = *scanner;
        let is_capitalised = scanner.at_keyword("Exists") && !self.words.alphabet.is_word("Exists");
        if scanner.keyword("exists") || (is_capitalised && scanner.keyword("Exists")) {
            return Ok(vec![self.exists(scanner, start.at)?]);
        }
        let Some((form, after)) = self.form(start) else {
            let is_name = self.name_subgroup(scanner)?;
            return if is_name { Ok(Vec::new()) } else { self.comparison(scanner) };
        };
        let mut as_words = None;
        let first = start.peek_name();
        if !first.is_empty() && self.words.is_word(first) {
            let mark = self.words.mark();
            match start.plain.source.attempt(|| self.comparison(scanner)) {
                Ok(questions) => return Ok(questions),
                Err(error) => as_words = Some(error).filter(|_| has_verb(start.line())),
            }
            self.words.rewind(mark);
        }
        *scanner = after;
        let question = self.in_form(scanner, form, start).map(|question| vec![question]);
        question
            .map_err(|error| as_words.filter(|_| form.asks != Asks::Isomorphic).unwrap_or(error))
    }

    /// `u = v`, `u ~ v` or `w in <u, v>`.
    fn comparison(&mut self, scanner: &mut Scanner) -> Parsed<Vec<Question>> {
        let mut start = *scanner;
        self.refuse_if_no_word(start)?;
        let mut sides = self.words.sides(scanner).map_err(|error| {
            if has_verb(start.line()) { error } else { no_such_question(start) }
        })?;
        if sides.len() > 1 {
            return Ok(links(sides).map(|(left, right)| Question::Equal(left, right)).collect());
        }
        while !scanner.rest().starts_with("~=") && (scanner.eat("~") || scanner.eat("∼")) {
            self.need_group(scanner, start.at, "conjugacy can be asked only of a group")?;
            sides.push(self.words.word(scanner)?);
        }
        if sides.len() > 1 {
            return Ok(links(sides)
                .map(|(left, right)| Question::Conjugate(left, right))
                .collect());
        }
        if scanner.peek().is_some_and(|sign| "!~≠∉<>".contains(sign)) {
            return Err(no_such_question(start));
        }
        if !scanner.keyword("in") {
            let typed = scanner.plain.typed(start.at..scanner.at);
            let has_tie = scanner.plain.source.text[typed].contains('~');
            let advice = if has_tie { "in LaTeX `~` is a space: write `\\sim`" } else { QUESTIONS };
            return Err(scanner.expected("`=`, `~` or `in`").with_help(advice));
        }
        self.need_group(scanner, start.at, "`in` can be asked only of a group")?;
        Ok(vec![Question::Member(sides.remove(0), self.subgroup(scanner)?)])
    }

    fn refuse_if_no_word(&self, mut line: Scanner) -> Parsed<()> {
        let first = line.peek_name();
        let is_word = self.words.is_word(first);
        let is_heading =
            ["group", "monoid", "theory"].contains(&first) || (first == "semigroup" && !is_word);
        if is_heading || line.peek() == Some('<') {
            return Err(line.expected("a question").with_help("a file holds one structure"));
        }
        let keywords = ["order", "exists", "convergent", "index", "isomorphic", "abelian"];
        match if is_word { None } else { nearest(first, &keywords) } {
            Some(keyword) if !keyword.eq_ignore_ascii_case(first) => {
                Err(line.expected("a question").with_help(format!("did you mean `{keyword}`?")))
            }
            _ if matches!(line.peek(), Some('|' | '=')) || (!is_word && is_order(first)) => {
                Err(no_such_question(line))
            }
            _ => Ok(()),
        }
    }

    /// Reads the rest of a line, from the end of its form's opening.
    fn in_form(&mut self, scanner: &mut Scanner, form: Form, line: Scanner) -> Parsed<Question> {
        self.need_group(scanner, line.at, ONLY_GROUPS)?;
        let question = match form.asks {
            Asks::Index => Question::Index(self.subgroup(scanner)?),
            Asks::SubgroupOrder => {
                self.refuse_two_orders(*scanner)?;
                Question::SubgroupOrder(self.subgroup(scanner)?)
            }
            Asks::ElementOrder => Question::ElementOrder(self.element(scanner, line)?),
            Asks::AbelianInvariants => Question::AbelianInvariants,
            Asks::PrimaryInvariants => {
                scanner.warn(line.at, PRIME_POWERS);
                Question::AbelianInvariants
            }
            Asks::Conjugate => {
                let left = self.words.word(scanner)?;
                scanner.need(",")?;
                Question::Conjugate(left, self.words.word(scanner)?)
            }
            Asks::Isomorphic => Question::Isomorphic(self.other_group(scanner)?),
        };
        if !self.closing(scanner, form.closing) {
            return Err(scanner.expected(format_args!("`{}`", form.closing)));
        }
        // As in `|a| = 2`, which claims an answer.
        if scanner.peek() == Some('=') { Err(no_such_question(line)) } else { Ok(question) }
    }

    /// With a generator `h`, the name `H` of a subgroup is a word too.
    fn refuse_two_orders(&self, mut ahead: Scanner) -> Parsed<()> {
        let name = ahead.peek_name().trim_end_matches('.');
        if !(self.subgroups.contains_key(name) && self.words.is_word(name)) {
            return Ok(());
        }
        let cause = format!("`{}` has two readings: the subgroup, and an element", clip(name));
        Err(ahead.error_here(cause).with_help("give the subgroup another name"))
    }

    /// The word whose order is asked.
    fn element(&mut self, scanner: &mut Scanner, mut line: Scanner) -> Parsed<Expression> {
        let mut ahead = *scanner;
        let is_call = ahead.peek() == Some('(') && ahead.blanks_before().is_empty();
        if ahead.keyword("of") && !ahead.at_line_end() && !ahead.rest().starts_with(['*', '^']) {
            let cause = "`of` has two readings: the English word, and a word of the group";
            return Err(scanner.error_here(cause).with_help("leave it out, or write `of*`"));
        }
        let start = scanner.place();
        let word = self.words.word(scanner).map_err(|error| {
            if line.line().contains(['=', ':']) { no_such_question(line) } else { error }
        })?;
        if is_call && word.last() == Some(&Op::Commutator) && !ahead.rest().starts_with("([") {
            scanner.warn(start, "this is read as a commutator, and not as the subgroup `<u, v>`");
        }
        Ok(word)
    }

    pub(super) fn need_group(&self, scanner: &Scanner, start: usize, cause: &str) -> Parsed<()> {
        if self.words.kind.has_inverses() { Ok(()) } else { Err(scanner.error_from(start, cause)) }
    }

    fn exists(&mut self, scanner: &mut Scanner, start: usize) -> Parsed<Question> {
        if !self.words.kind.has_inverses() || !self.relations.is_empty() {
            let cause = "`exists` can be asked only of a free group, which has no relations";
            return Err(scanner.error_from(start, cause));
        }
        let generators = self.words.alphabet.names.len();
        let mut letters = Declared::after(&self.words.alphabet.names);
        letters.read(scanner)?;
        scanner.eat(",");
        letters.read_all(scanner)?;
        if !(scanner.eat(":") || scanner.eat("|")) {
            return Err(scanner.expected("`:` after the unknowns"));
        }
        let extended = Alphabet::new(letters.names, scanner.meter());
        let alphabet = std::mem::replace(&mut self.words.alphabet, extended);
        let unknowns = self.words.alphabet.names[generators..].to_vec();
        let symbolic = self.words.symbolic.take();
        let variables = &mut self.words.scope.variables;
        let hidden: Vec<_> =
            unknowns.iter().filter_map(|name| variables.remove_entry(name)).collect();
        let equation = self.equation(scanner);
        self.words.scope.variables.extend(hidden);
        std::mem::replace(&mut self.words.alphabet, alphabet).discard();
        self.words.symbolic = symbolic;
        equation.map(|(left, right)| Question::Exists(unknowns, left, right))
    }

    fn equation(&mut self, scanner: &mut Scanner) -> Parsed<(Expression, Expression)> {
        let left = self.words.word(scanner)?;
        let right = if scanner.eat("=") { self.words.word(scanner)? } else { vec![Op::Product(0)] };
        Ok((left, right))
    }
}

/// Whether a line has a sign that stands between words.
fn has_verb(line: &str) -> bool {
    line.contains(['=', '~', '∼']) || (line.contains(" in ") && !line.contains(" not "))
}

/// `order` or `convergent`, alone on its line.
pub(super) fn keyword_question(scanner: &mut Scanner) -> Option<Question> {
    let mut ahead = *scanner;
    let question = match ahead.name()?.trim_end_matches('.') {
        name if name.eq_ignore_ascii_case("order") => Question::Order,
        name if name.eq_ignore_ascii_case("convergent") => Question::Convergent,
        _ => return None,
    };
    ahead.at_line_end().then(|| {
        *scanner = ahead;
        question
    })
}

/// The refusal of the line that starts here.
fn no_such_question(mut scanner: Scanner) -> SyntaxError {
    let start = scanner.place();
    scanner.at += scanner.line().len();
    let cause = format!("dehn has no such question as `{}`", scanner.quote(start));
    scanner.error_from(start, cause).with_help(QUESTIONS)
}
