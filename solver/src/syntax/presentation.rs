//! A group or monoid in angle brackets, and the questions that may be asked of one.

use super::alphabet::{Alphabet, Declared, nearest};
use super::scanner::{Parsed, Scanner};
use super::words::Words;
use dehn_format::{Expression, Op, Presentation, Question, Structure};

pub(crate) type Relation = (Expression, Option<Expression>);

/// A presentation that has been read, ready to read words and questions about it.
pub(crate) struct Presented {
    pub(crate) words: Words,
    pub(crate) relations: Vec<Relation>,
}

impl Presented {
    pub(super) fn free(names: Vec<String>, is_monoid: bool) -> Self {
        let mut words = Words::new(names, is_monoid);
        words.symbolic = Some(Vec::new());
        Presented { words, relations: Vec::new() }
    }

    /// `group <a, b | r, s>`, with whatever name or heading people and programs put before it.
    pub(super) fn read(scanner: &mut Scanner) -> Parsed<Self> {
        skip_label(scanner);
        let is_canonical = scanner.at_keyword("group") || scanner.at_keyword("monoid");
        let is_monoid = heading(scanner)?;
        scanner.need_open("<")?;
        let mut generators = Declared::default();
        generators.read_all(scanner)?;
        if !(["|", ":", ";"].iter().any(|bar| scanner.eat(bar)) || scanner.peek() == Some('>')) {
            return Err(scanner.expected("`,` or `|` after a generator"));
        }
        let mut presented = Presented::free(generators.names, is_monoid);
        presented.words.starred = is_canonical;
        scanner.list(">", |scanner| presented.relation(scanner))?;
        Ok(presented)
    }

    /// A relator, or a chain of equalities.
    pub(super) fn relation(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        let mut sides = self.words.sides(scanner)?;
        if sides.len() == 1 {
            self.relations.extend(sides.pop().map(|relator| (relator, None)));
        }
        self.relations.extend(links(sides).map(|(left, right)| (left, Some(right))));
        Ok(())
    }

    /// `[u, v]`, as GAP and KBMAG write the relation u = v of a monoid.
    pub(super) fn pair(&mut self, scanner: &mut Scanner) -> Parsed<(Expression, Expression)> {
        scanner.need_open("[")?;
        let left = self.words.word(scanner)?;
        scanner.need(",")?;
        let right = self.words.word(scanner)?;
        scanner.close("]").map(|()| (left, right))
    }

    pub(crate) fn structure(self) -> Structure {
        let generators = self.words.alphabet.names;
        let presentation = Presentation { generators, relations: self.relations };
        if self.words.is_monoid {
            Structure::Monoid(presentation)
        } else {
            Structure::Group(presentation)
        }
    }

    /// Reads one line, which may be a chain of several questions.
    pub(crate) fn question(&mut self, scanner: &mut Scanner) -> Parsed<Vec<Question>> {
        if let Some(question) = one_word_question(scanner) {
            return Ok(vec![question]);
        }
        let start = scanner.place();
        let capital = self.words.alphabet.is_word("Exists");
        if scanner.keyword("exists") || (!capital && scanner.keyword("Exists")) {
            return Ok(vec![self.exists(scanner, start)?]);
        }
        let first = scanner.peek_name();
        if !self.words.is_word(first)
            && let Some(keyword) = nearest(first, &["order", "exists", "convergent"])
        {
            return Err(scanner.expected("a question").help(format!("did you mean `{keyword}`?")));
        }
        if ["group", "monoid", "theory"].contains(&first) || scanner.peek() == Some('<') {
            return Err(scanner.expected("a question").help("a file holds one structure"));
        }
        let mut sides = self.words.sides(scanner)?;
        if sides.len() > 1 {
            return Ok(links(sides).map(|(left, right)| Question::Equal(left, right)).collect());
        }
        if !scanner.keyword("in") {
            let kinds = "a question is `u = v`, `w in <u, v>`, `order` or `exists X: u = v`";
            return Err(scanner.expected("`=` or `in`").help(kinds));
        }
        if self.words.is_monoid {
            return Err(scanner.error_from(start, "`in` can be asked only of a group"));
        }
        scanner.need_open("<")?;
        let subgroup = scanner.list(">", |scanner| self.words.word(scanner))?;
        Ok(vec![Question::Member(sides.remove(0), subgroup)])
    }

    fn exists(&mut self, scanner: &mut Scanner, start: usize) -> Parsed<Question> {
        if self.words.is_monoid || !self.relations.is_empty() {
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
        let unknowns = letters.names[generators..].to_vec();
        let alphabet = std::mem::replace(&mut self.words.alphabet, Alphabet::new(letters.names));
        let symbolic = self.words.symbolic.take();
        self.words.defined.retain(|name, _| !unknowns.contains(name));
        let left = self.words.word(scanner)?;
        let right = if scanner.eat("=") { self.words.word(scanner)? } else { vec![Op::Product(0)] };
        (self.words.alphabet, self.words.symbolic) = (alphabet, symbolic);
        Ok(Question::Exists(unknowns, left, right))
    }
}

/// The neighbouring pairs of a chain. Only its inner sides are copied.
pub(crate) fn links<T: Clone>(sides: Vec<T>) -> impl Iterator<Item = (T, T)> {
    let mut sides = sides.into_iter();
    let mut left = sides.next();
    std::iter::from_fn(move || {
        let right = sides.next()?;
        let next = (sides.len() > 0).then(|| right.clone());
        Some((std::mem::replace(&mut left, next)?, right))
    })
}

/// `order`, `|G|` or `convergent`, alone on its line.
pub(super) fn one_word_question(scanner: &mut Scanner) -> Option<Question> {
    let mut ahead = *scanner;
    let barred = ahead.eat("|");
    let name = ahead.name()?.trim_end_matches('.');
    let question = match name {
        _ if barred => ahead.eat("|").then_some(Question::Order)?,
        _ if name.eq_ignore_ascii_case("order") => Question::Order,
        _ if name.eq_ignore_ascii_case("convergent") => Question::Convergent,
        _ => return None,
    };
    ahead.at_line_end().then(|| {
        *scanner = ahead;
        question
    })
}

/// Passes `G =`, `π_1(M) =` or Magma's `G<a, b> :=`.
fn skip_label(scanner: &mut Scanner) {
    let line = scanner.rest().lines().next().unwrap_or_default();
    let before_bracket = line.split('<').next().unwrap_or_default();
    let assigned = line.find(":=").map(|at| at + 1);
    if let Some(at) =
        assigned.or(before_bracket.rfind('=')).filter(|_| scanner.rest().contains('<'))
    {
        scanner.at += at + 1;
    }
}

/// Reads the words before the bracket, and tells whether they announce a monoid.
fn heading(scanner: &mut Scanner) -> Parsed<bool> {
    let mut is_monoid = false;
    while scanner.next_line() && scanner.peek() != Some('<') {
        match scanner.peek_name().to_lowercase().as_str() {
            "group" | "gp" | "fpgroup" | "finitely" | "presented" => {}
            "monoid" | "mon" | "fpmonoid" => is_monoid = true,
            "semigroup" => {
                let advice = "write `monoid`: it has the same equalities, and one more element";
                return Err(scanner.error_here("semigroups are not supported").help(advice));
            }
            other => {
                let advice = match nearest(other, &["group", "monoid", "theory"]) {
                    Some(keyword) => format!("did you mean `{keyword}`?"),
                    None => "a problem starts like `group <a, b | a*b = b*a>`".to_string(),
                };
                return Err(scanner.expected("a presentation").help(advice));
            }
        }
        scanner.name();
    }
    Ok(is_monoid)
}
