//! Whether a certificate is about a given problem, and what differs if it is not.
//!
//! The order of generators, relations and questions does not matter, nor which side of an
//! equality is which, nor the spelling of a word with the same free reduction, nor the names of a
//! theory's variables. The certificate may answer more questions than the problem asks.

use crate::algebra::Word;
use crate::model::reading::Reader;
use crate::syntax::{self, clip, renumbered, show_equation, show_question, show_relation};
use crate::{Answer, Problem, Theorem};
use dehn_format::{Certificate, Equation, Expression, Node, Op, Presentation, Question};
use dehn_format::{Structure, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// How many items of one kind are named.
const MOST_NAMED: usize = 5;

/// How a certificate agrees with a problem.
pub(crate) struct Agreement {
    /// For each theorem, whether it answers a question of the problem. If none does, the problem
    /// asks nothing, and only the structures agree.
    pub(crate) asked: Vec<bool>,
}

impl Agreement {
    pub(crate) fn has_questions(&self) -> bool {
        self.asked.contains(&true)
    }
}

/// How the certificate, which proves these theorems, is about this very problem; or what differs.
pub(crate) fn agreement(
    certificate: &Certificate,
    theorems: &[Theorem],
    problem: &Problem,
) -> Result<Agreement, Vec<String>> {
    let (proved, posed) = (&certificate.structure, &problem.structure);
    if kind(proved) != kind(posed) {
        let (proved, posed) = (kind(proved), kind(posed));
        return Err(vec![format!(
            "the certificate is about a {proved}, and the problem about a {posed}"
        )]);
    }
    let (proved, posed) = (Meanings::new(proved), Meanings::new(posed));
    let mut differences = compare("generator", proved.generators(), posed.generators());
    if !differences.is_empty() {
        return Err(differences);
    }
    if proved.structure != posed.structure {
        let noun = if problem.presentation().is_some() { "relation" } else { "axiom" };
        differences = compare(noun, proved.relations(), posed.relations());
    }
    // In atoms, only a yes carries over to the problem as it was written.
    let counts = |theorem: &Theorem| !problem.is_symbolic() || theorem.answer == Answer::Yes;
    let pairs = || certificate.questions.iter().zip(theorems);
    let answers: Vec<_> = pairs().map(|(q, t)| counts(t).then(|| proved.question(q))).collect();
    let answered: Vec<_> = answers.iter().flatten().cloned().collect();
    let asked: Vec<_> = problem.questions.iter().map(|question| posed.question(question)).collect();
    // TPTP without a goal may be just a file of axioms. But its answer is no, and a yes to any goal
    // would pass for the opposite.
    let says_unsatisfiable =
        pairs().any(|(q, t)| matches!(q, Question::Follows(_)) && t.answer == Answer::Yes);
    let is_optional = problem.questions == [Question::Follows(Vec::new())] && !says_unsatisfiable;
    let missing = surplus("the certificate does not answer", &asked, &answered);
    if !missing.is_empty() && !is_optional {
        differences.extend(missing);
        differences.extend(surplus("it answers instead", &answered, &asked));
    }
    if !differences.is_empty() {
        return Err(differences);
    }
    let asked: BTreeSet<&Meaning> = asked.iter().map(|(meaning, _)| meaning).collect();
    let is_asked = |item: &Option<Item>| item.as_ref().is_some_and(|item| asked.contains(&item.0));
    Ok(Agreement { asked: answers.iter().map(is_asked).collect() })
}

fn kind(structure: &Structure) -> &'static str {
    match structure {
        Structure::Group(_) => "group",
        Structure::Monoid(_) => "monoid",
        Structure::Theory(..) => "theory",
    }
}

/// What a part of a statement says, in a form that is the same for all its spellings.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Meaning {
    Word(Word),
    Name(String),
    Symbol(Symbol),
    Variable(u32),
    List(Vec<Meaning>),
}

impl Meaning {
    fn set(items: impl IntoIterator<Item = Meaning>) -> Meaning {
        Meaning::List(BTreeSet::from_iter(items).into_iter().collect())
    }

    fn tagged(tag: &str, parts: impl IntoIterator<Item = Meaning>) -> Meaning {
        Meaning::List([Meaning::Name(tag.to_string())].into_iter().chain(parts).collect())
    }
}

/// A meaning, and its text.
type Item = (Meaning, String);

fn compare(noun: &str, proved: Vec<Item>, posed: Vec<Item>) -> Vec<String> {
    let only = |place| format!("only the {place} has the {noun}");
    [surplus(&only("certificate"), &proved, &posed), surplus(&only("problem"), &posed, &proved)]
        .concat()
}

/// A line for each item that is not among the others.
fn surplus(opening: &str, items: &[Item], others: &[Item]) -> Vec<String> {
    let others: BTreeSet<&Meaning> = others.iter().map(|(meaning, _)| meaning).collect();
    let mut extra = items.iter().filter(|(meaning, _)| !others.contains(meaning));
    let named = extra.by_ref().take(MOST_NAMED).map(|(_, text)| format!("{opening} {text}"));
    let mut lines: Vec<String> = named.collect();
    let more = extra.count();
    lines.extend((more > 0).then(|| format!("and {more} more")));
    lines
}

/// Gives the meanings of the parts of one statement.
struct Meanings<'a> {
    structure: &'a Structure,
    names: &'a [String],
    /// The place of each generator in alphabetical order.
    places: Vec<u32>,
}

impl<'a> Meanings<'a> {
    fn new(structure: &'a Structure) -> Self {
        let names = match structure {
            Structure::Group(p) | Structure::Monoid(p) => &p.generators[..],
            Structure::Theory(..) => &[],
        };
        Meanings { structure, names, places: alphabetical(names) }
    }

    fn generators(&self) -> Vec<Item> {
        self.names.iter().map(|name| (Meaning::Name(name.clone()), clip(name))).collect()
    }

    fn relations(&self) -> Vec<Item> {
        let one = vec![Op::Product(0)];
        let relation = |relation: &syntax::Relation| {
            let right = relation.1.as_ref().unwrap_or(&one);
            (self.equality(&relation.0, right, &[]), show_relation(self.names, relation))
        };
        match self.structure {
            Structure::Group(Presentation { relations, .. })
            | Structure::Monoid(Presentation { relations, .. }) => {
                relations.iter().map(relation).collect()
            }
            Structure::Theory(symbols, axioms) => {
                let axiom = |axiom| (equation(symbols, axiom), show_equation(symbols, axiom));
                axioms.iter().map(axiom).collect()
            }
        }
    }

    fn question(&self, question: &Question) -> Item {
        let meaning = match (question, self.structure) {
            (Question::Equal(left, right), _) => self.equality(left, right, &[]),
            (Question::Member(word, subgroup), _) => {
                let subgroup = Meaning::set(subgroup.iter().map(|word| self.word(word, &[])));
                Meaning::tagged("in", [self.word(word, &[]), subgroup])
            }
            (Question::Exists(unknowns, left, right), _) => {
                let names = Meaning::set(unknowns.iter().cloned().map(Meaning::Name));
                let equality = self.equality(left, right, &alphabetical(unknowns));
                Meaning::tagged("exists", [names, equality])
            }
            (Question::Follows(goals), Structure::Theory(symbols, _)) => {
                Meaning::set(goals.iter().map(|goal| equation(symbols, goal)))
            }
            (Question::Order, _) => Meaning::tagged("order", []),
            _ => Meaning::tagged("convergent", []),
        };
        match question {
            Question::Follows(goals) if goals.is_empty() => {
                (meaning, "whether the axioms alone, with no goal, are contradictory".into())
            }
            _ => (meaning, show_question(self.structure, question)),
        }
    }

    fn equality(&self, left: &Expression, right: &Expression, unknowns: &[u32]) -> Meaning {
        match ([left, right].map(|side| self.word(side, unknowns)), self.structure) {
            ([Meaning::Word(u), Meaning::Word(v)], Structure::Group(_)) => {
                Meaning::Word(u.over(&v).min(v.over(&u)))
            }
            (sides, _) => Meaning::tagged("=", [Meaning::set(sides)]),
        }
    }

    /// The free reduction, or the expression itself if that is too long to write out.
    fn word(&self, expression: &Expression, unknowns: &[u32]) -> Meaning {
        let count = self.places.len();
        let renamed = |op: &Op| match *op {
            Op::Letter(x) if (x as usize) < count => Op::Letter(self.places[x as usize]),
            Op::Letter(x) => Op::Letter(count as u32 + unknowns[x as usize - count]),
            _ => op.clone(),
        };
        let expression = expression.iter().map(renamed).collect();
        let word = Reader::plain().read(&expression);
        word.map_or_else(|_| Meaning::Name(format!("{expression:?}")), Meaning::Word)
    }
}

/// The place of each name in alphabetical order.
fn alphabetical(names: &[String]) -> Vec<u32> {
    let places: BTreeMap<_, _> = BTreeSet::from_iter(names).into_iter().zip(0..).collect();
    names.iter().map(|name| places[name]).collect()
}

fn equation(symbols: &[Symbol], (left, right): &Equation) -> Meaning {
    let oriented = |left: &[Node], right: &[Node]| {
        let (left, right) = renumbered((left.to_vec(), right.to_vec()));
        let node = |node| match node {
            Node::Variable(variable) => Meaning::Variable(variable),
            Node::Symbol(symbol) => Meaning::Symbol(symbols[symbol as usize].clone()),
        };
        Meaning::List(left.into_iter().chain(right).map(node).collect())
    };
    oriented(left, right).min(oriented(right, left))
}
