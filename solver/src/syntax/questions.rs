//! The questions that may be asked of a group, monoid or semigroup, and the refusal of all others.

use super::alphabet::nearest;
use super::error::{SyntaxError, clip};
use super::import::kbmag::{at_subgroup_record, subgroup_record};
use super::orders::is_order;
use super::phrases::{Asks, Form, ISOMORPHIC_TO};
use super::presentation::Presented;
use super::query::{Property, Query};
use super::relation::links;
use super::scanner::{Parsed, Scanner};
use super::scope::Value;
use dehn_format::v2::{Expression, Op, Question};

pub(super) const QUESTIONS: &str = "the questions are `u = v`, `w in <u, v>`, `u ~ v`, `order`, \
    `order >= 60`, `order u`, `order <u, v>`, `index <u, v>`, `abelian invariants`, \
    `isomorphic <x | x^2>`, `<u, v> isomorphic <x | x^2>`, \
    `abelian`, `normal <u, v>`, `homomorphism a -> u, b -> v`, `epimorphism a -> u, b -> v`, \
    `exists X: u = v` and `convergent`";

pub(super) const PRIME_POWERS: &str = "this is read as asking for the invariant factors, such as \
    `6 0`, and not for the prime powers that GAP lists, such as `[0, 2, 3]`";

/// What a question that is not understood may have been meant to start with.
const OPENINGS: [&str; 5] = ["index", "isomorphic", "abelian", "normal", "homomorphism"];

const ONLY_GROUPS: &str = "this can be asked only of a group";

impl Presented {
    /// Reads one line, which may be a chain of several questions.
    ///
    /// A line that can be read as words with a sign between them is that, whatever they spell.
    pub(super) fn question(&mut self, scanner: &mut Scanner) -> Parsed<Vec<Query>> {
        if let Some(question) = keyword_question(scanner).or_else(|| self.order(scanner)) {
            return Ok(vec![Query::Plain(question)]);
        }
        if let Some(question) = self.order_bound(scanner)? {
            return Ok(vec![Query::Plain(question)]);
        }
        scanner.rest();
        let mut start = *scanner;
        let is_capitalised = scanner.at_keyword("Exists") && !self.words.alphabet.is_word("Exists");
        if scanner.keyword("exists") || (is_capitalised && scanner.keyword("Exists")) {
            return Ok(vec![Query::Plain(self.exists(scanner, start.at)?)]);
        }
        if at_subgroup_record(start) {
            return Ok(vec![Query::Plain(subgroup_record(self, scanner)?)]);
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
                Ok(questions) => {
                    warn_if_map(scanner, form, start.at);
                    return Ok(questions);
                }
                Err(error) => as_words = Some(error).filter(|_| has_verb(start.line())),
            }
            self.words.rewind(mark);
        }
        *scanner = after;
        let question = self.in_form(scanner, form, start).map(|question| vec![question]);
        let has_group = matches!(form.asks, Asks::Isomorphic | Asks::SubgroupIsomorphic);
        question.map_err(|error| as_words.filter(|_| !has_group).unwrap_or(error))
    }

    /// `u = v`, `u ~ v` or `w in <u, v>`.
    fn comparison(&mut self, scanner: &mut Scanner) -> Parsed<Vec<Query>> {
        let mut start = *scanner;
        self.refuse_if_no_word(start)?;
        let mut sides = self.words.sides(scanner).map_err(|error| {
            let is_map =
                start.peek_name().ends_with("morphism") && !self.words.is_word(start.peek_name());
            if has_verb(start.line()) && !is_map { error } else { no_such_question(start) }
        })?;
        if sides.len() > 1 {
            return Ok(links(sides).map(|(u, v)| Query::Plain(Question::Equal(u, v))).collect());
        }
        while !scanner.rest().starts_with("~=") && (scanner.eat("~") || scanner.eat("∼")) {
            self.need_group(scanner, start.at, "conjugacy can be asked only of a group")?;
            sides.push(self.words.word(scanner)?);
        }
        if sides.len() > 1 {
            return Ok(links(sides)
                .map(|(u, v)| Query::Plain(Question::Conjugate(u, v)))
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
        Ok(vec![Query::Plain(Question::Member(sides.remove(0), self.subgroup(scanner)?))])
    }

    fn refuse_if_no_word(&self, mut line: Scanner) -> Parsed<()> {
        let first = line.peek_name();
        let is_word = self.words.is_word(first);
        let is_heading =
            ["group", "monoid", "theory"].contains(&first) || (first == "semigroup" && !is_word);
        if is_heading || line.peek() == Some('<') {
            return Err(line.expected("a question").with_help("a file holds one structure"));
        }

        match if is_word { None } else { nearest(first, &["order", "exists", "convergent"]) } {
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
    fn in_form(&mut self, scanner: &mut Scanner, form: Form, line: Scanner) -> Parsed<Query> {
        if form.asks != Asks::Abelian {
            self.need_group(scanner, line.at, ONLY_GROUPS)?;
        }
        let keyword = line.at..scanner.at;
        let several = |property| Query::several(property, &line, keyword);
        let query = match form.asks {
            Asks::Index => Query::Plain(Question::Index(self.subgroup(scanner)?)),
            Asks::SubgroupOrder => {
                self.refuse_two_orders(*scanner)?;
                Query::Plain(Question::SubgroupOrder(self.subgroup(scanner)?))
            }
            Asks::ElementOrder => {
                Query::Plain(Question::ElementOrder(self.element(scanner, line)?))
            }
            Asks::AbelianInvariants => Query::Plain(Question::AbelianInvariants),
            Asks::PrimaryInvariants => {
                scanner.warn(line.at, PRIME_POWERS);
                Query::Plain(Question::AbelianInvariants)
            }
            Asks::Conjugate => {
                let left = self.words.word(scanner)?;
                scanner.need(",")?;
                Query::Plain(Question::Conjugate(left, self.words.word(scanner)?))
            }
            Asks::Isomorphic => {
                Query::Plain(Question::Isomorphic(self.other_group(scanner)?.presentation()))
            }
            Asks::SubgroupIsomorphic => {
                let subgroup = self.subgroup(scanner)?;
                self.closing(scanner, ISOMORPHIC_TO);
                let other = self.other_group(scanner)?.presentation();
                Query::Plain(Question::SubgroupIsomorphic(subgroup, other))
            }
            Asks::Abelian => several(Property::Abelian),
            Asks::Normal => several(Property::Normal(self.subgroup(scanner)?)),
            Asks::Homomorphism => several(Property::Map(self.map(scanner, false)?)),
            Asks::Epimorphism => several(Property::Map(self.map(scanner, true)?)),
        };
        if !self.closing(scanner, form.closing) {
            let usual = form.closing.split('/').next().unwrap_or_default();
            return Err(scanner.expected(format_args!("`{usual}`")));
        }
        // As in `|a| = 2`, which claims an answer.
        if scanner.peek() == Some('=') { Err(no_such_question(line)) } else { Ok(query) }
    }

    /// With a generator `h`, the name `H` of a subgroup is a word too.
    fn refuse_two_orders(&self, mut ahead: Scanner) -> Parsed<()> {
        let name = ahead.peek_name().trim_end_matches('.');
        if !(self.subgroups.has(name) && self.words.is_word(name)) {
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
        let named = self.words.scope.variables.get(scanner.peek_name());
        let is_group = matches!(named, Some(Value::Group(_)));
        let start = scanner.place();
        let word = self.words.word(scanner).map_err(|error| {
            if is_group || line.line().contains(['=', ':']) {
                no_such_question(line)
            } else {
                error
            }
        })?;
        if is_call && word.last() == Some(&Op::Commutator) && !ahead.rest().starts_with("([") {
            scanner.warn(start, "this is read as a commutator, and not as the subgroup `<u, v>`");
        }
        Ok(word)
    }

    pub(super) fn need_group(&self, scanner: &Scanner, start: usize, cause: &str) -> Parsed<()> {
        if self.words.kind.has_inverses() { Ok(()) } else { Err(scanner.error_from(start, cause)) }
    }
}

/// With generators that spell `onto`, the line `onto a -> b` is an equation.
fn warn_if_map(scanner: &Scanner, form: Form, start: usize) {
    let typed = &scanner.plain.source.text[scanner.plain.typed(start..scanner.at)];
    let has_arrow = scanner.plain.text[start..scanner.at].contains('=') && !typed.contains('=');
    if has_arrow && matches!(form.asks, Asks::Homomorphism | Asks::Epimorphism) {
        let advice = "for a map, write `:` after its first word";
        scanner
            .warn(start, format_args!("this is read as an equation, and not as a map; {advice}"));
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
    let advice = match scanner.peek_name() {
        "automorphism" | "isomorphism" | "monomorphism" => {
            "a map can be asked to be a `homomorphism` or an `epimorphism`, but not one-to-one"
                .into()
        }
        first => match nearest(first, &OPENINGS).filter(|near| *near != first) {
            Some(near) => format!("did you mean `{near}`?"),
            None => QUESTIONS.into(),
        },
    };
    scanner.at += scanner.line().len();
    let cause = format!("dehn has no such question as `{}`", scanner.quote(start));
    scanner.error_from(start, cause).with_help(advice)
}
