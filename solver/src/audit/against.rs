//! Whether a certificate is about a given problem, and what differs if it is not.
//!
//! The order of generators, relations and questions does not matter, nor which side of an
//! equality is which, nor the spelling of a word with the same free reduction, nor the names of a
//! theory's variables. `order u` is `order <u>`, and `u ~ v` is `v ~ u`. The certificate may answer
//! more questions than the problem asks.

use crate::algebra::{Meter, Word};
use crate::budget::{Budget, Grant, Stop};
use crate::model::reading::Reader;
use crate::syntax::{self, TermPrinter, clip, renumbered, show_questions, show_relation};
use crate::{Answer, Problem, Theorem};
use dehn_format::v2::{Certificate, Equation, Expression, Node, Op, Presentation, Question};
use dehn_format::v2::{Structure, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// How many items of one kind are named.
const MAX_NAMED: usize = 5;

/// How a certificate stands to a problem.
pub(crate) enum Comparison {
    /// For each theorem, whether it answers a question of the problem. If none does, the problem
    /// asks nothing, and only the structures agree.
    Agrees(Vec<bool>),
    Differs(Vec<String>),
}

/// Whether the certificate, which proves these theorems, is about this very problem.
pub(crate) fn compare(
    certificate: &Certificate,
    theorems: &[Theorem],
    problem: &Problem,
    grant: &Grant,
) -> Result<Comparison, Stop> {
    // In atoms, only a yes carries over to the problem as it was written.
    let counts = |theorem: &Theorem| !problem.is_symbolic() || theorem.answer == Answer::Yes;
    let is_same_structure = certificate.structure == problem.structure;
    if is_same_structure
        && certificate.questions == problem.questions
        && theorems.iter().all(counts)
    {
        return Ok(Comparison::Agrees(vec![true; theorems.len()]));
    }
    let budget = &mut Budget::new(grant);
    let meter = &mut Meter::new(budget);
    let proved = Meanings::new(&certificate.structure, grant);
    let posed = Meanings::new(&problem.structure, grant);
    if let [proved, posed] = [kind(proved.structure), kind(posed.structure)]
        && proved != posed
    {
        let line = format!("the certificate is about a {proved}, and the problem about a {posed}");
        return Ok(Comparison::Differs(vec![line]));
    }
    let mut differences = unshared_generators(proved.names, posed.names);
    if !differences.is_empty() {
        return Ok(Comparison::Differs(differences));
    }
    if !is_same_structure {
        let noun = if problem.presentation().is_some() { "relation" } else { "axiom" };
        differences = unshared(noun, proved.relations(meter)?, posed.relations(meter)?);
    }
    let pairs = || certificate.questions.iter().zip(theorems);
    let answers = proved.questions(&certificate.questions, meter)?.into_iter().zip(theorems);
    let answered: Vec<_> = answers.filter(|(_, t)| counts(t)).map(|(item, _)| item).collect();
    let asked = posed.questions(&problem.questions, meter)?;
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
        return Ok(Comparison::Differs(differences));
    }
    let asked: BTreeSet<&Meaning> = asked.iter().map(|(meaning, _)| meaning).collect();
    let mut answered = answered.iter();
    let is_asked =
        |theorem| counts(theorem) && answered.next().is_some_and(|item| asked.contains(&item.0));
    Ok(Comparison::Agrees(theorems.iter().map(is_asked).collect()))
}

fn kind(structure: &Structure) -> &'static str {
    match structure {
        Structure::Group(_) => "group",
        Structure::Monoid(_) => "monoid",
        Structure::Semigroup(_) => "semigroup",
        _ => "theory",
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

/// A line for each generator that only the certificate has, or only the problem.
pub(super) fn unshared_generators(proved: &[String], posed: &[String]) -> Vec<String> {
    let item = |name: &String| (Meaning::Name(name.clone()), clip(name));
    unshared("generator", proved.iter().map(item).collect(), posed.iter().map(item).collect())
}

fn unshared(noun: &str, proved: Vec<Item>, posed: Vec<Item>) -> Vec<String> {
    let only = |place| format!("only the {place} has the {noun}");
    [surplus(&only("certificate"), &proved, &posed), surplus(&only("problem"), &posed, &proved)]
        .concat()
}

/// A line for each item that is not among the others.
fn surplus(opening: &str, items: &[Item], others: &[Item]) -> Vec<String> {
    let others: BTreeSet<&Meaning> = others.iter().map(|(meaning, _)| meaning).collect();
    let mut extra = items.iter().filter(|(meaning, _)| !others.contains(meaning));
    let named = extra.by_ref().take(MAX_NAMED).map(|(_, text)| format!("{opening} {text}"));
    let mut lines: Vec<String> = named.collect();
    let more = extra.count();
    lines.extend((more > 0).then(|| format!("and {more} more")));
    lines
}

/// Gives the meanings of the parts of one statement.
struct Meanings<'a> {
    structure: &'a Structure,
    grant: &'a Grant,
    names: &'a [String],
    /// The place of each generator in alphabetical order.
    places: Vec<u32>,
}

impl<'a> Meanings<'a> {
    fn new(structure: &'a Structure, grant: &'a Grant) -> Self {
        let names = structure.generators();
        Meanings { structure, grant, names, places: alphabetical(names) }
    }

    fn relations(&self, meter: &mut Meter) -> Result<Vec<Item>, Stop> {
        match self.structure.presentation() {
            Some(Presentation { relations, .. }) => {
                let one = vec![Op::Product(0)];
                let item = |relation: &syntax::Relation| {
                    let right = relation.1.as_ref().unwrap_or(&one);
                    let meaning = self.equality(&relation.0, right, &[], meter)?;
                    Ok((meaning, show_relation(self.names, relation)))
                };
                relations.iter().map(item).collect()
            }
            None => {
                let (symbols, axioms) = self.structure.theory();
                let printer = TermPrinter::new(symbols);
                let item = |axiom| Ok((equation(symbols, axiom, meter)?, printer.equation(axiom)));
                axioms.iter().map(item).collect()
            }
        }
    }

    fn questions(&self, questions: &[Question], meter: &mut Meter) -> Result<Vec<Item>, Stop> {
        let item = |(question, text): (&Question, String)| {
            let text = match question {
                Question::Follows(goals) if goals.is_empty() => {
                    "whether the axioms alone, with no goal, are contradictory".into()
                }
                _ => text,
            };
            Ok((self.question(question, meter)?, text))
        };
        questions.iter().zip(show_questions(self.structure, questions)).map(item).collect()
    }

    fn question(&self, question: &Question, meter: &mut Meter) -> Result<Meaning, Stop> {
        Ok(match (question, self.structure) {
            (Question::Equal(left, right), _) => self.equality(left, right, &[], meter)?,
            (Question::Member(word, subgroup), _) => {
                Meaning::tagged("in", [self.word(word, &[], meter)?, self.words(subgroup, meter)?])
            }
            (Question::Exists(unknowns, left, right), _) => {
                let names = Meaning::set(unknowns.iter().cloned().map(Meaning::Name));
                let equality = self.equality(left, right, &alphabetical(unknowns), meter)?;
                Meaning::tagged("exists", [names, equality])
            }
            (Question::Follows(goals), Structure::Theory(symbols, _)) => {
                let goals = goals.iter().map(|goal| equation(symbols, goal, meter));
                Meaning::set(goals.collect::<Result<Vec<_>, _>>()?)
            }
            (Question::Order, _) => Meaning::tagged("order", []),
            (Question::OrderAtLeast(least), _) => {
                Meaning::tagged("order >=", [Meaning::Name(least.0.to_str_radix(16))])
            }
            (Question::Convergent, _) => Meaning::tagged("convergent", []),
            (Question::Index(subgroup), _) => {
                Meaning::tagged("index", [self.words(subgroup, meter)?])
            }
            (Question::ElementOrder(word), _) => {
                Meaning::tagged("order", [self.words([word], meter)?])
            }
            (Question::SubgroupOrder(subgroup), _) => {
                Meaning::tagged("order", [self.words(subgroup, meter)?])
            }
            (Question::AbelianInvariants, _) => Meaning::tagged("abelian invariants", []),
            (Question::Conjugate(u, v), _) => Meaning::tagged("~", [self.words([u, v], meter)?]),
            (Question::Isomorphic(other), _) => self.other_group(other, meter)?,
            (Question::SubgroupIsomorphic(subgroup, other), _) => {
                let parts = [self.words(subgroup, meter)?, self.other_group(other, meter)?];
                Meaning::tagged("subgroup", parts)
            }
            _ => return Err(Stop::gave_up("this kind of question cannot be compared")),
        })
    }

    /// Its letters are its own, even where their names are the structure's too.
    fn other_group(&self, group: &Presentation, meter: &mut Meter) -> Result<Meaning, Stop> {
        let names = Meaning::set(group.generators.iter().cloned().map(Meaning::Name));
        let relations =
            Meanings::new(&Structure::Group(group.clone()), self.grant).relations(meter)?;
        let relations = Meaning::set(relations.into_iter().map(|(meaning, _)| meaning));
        Ok(Meaning::tagged("isomorphic", [names, relations]))
    }

    /// Words whose order does not matter.
    fn words<'w>(
        &self,
        words: impl IntoIterator<Item = &'w Expression>,
        meter: &mut Meter,
    ) -> Result<Meaning, Stop> {
        let words = words.into_iter().map(|word| self.word(word, &[], meter));
        Ok(Meaning::set(words.collect::<Result<Vec<_>, _>>()?))
    }

    fn equality(
        &self,
        left: &Expression,
        right: &Expression,
        unknowns: &[u32],
        meter: &mut Meter,
    ) -> Result<Meaning, Stop> {
        let sides = [self.word(left, unknowns, meter)?, self.word(right, unknowns, meter)?];
        Ok(match (sides, self.structure) {
            ([Meaning::Word(u), Meaning::Word(v)], Structure::Group(_)) => {
                Meaning::Word(u.over(&v).min(v.over(&u)))
            }
            (sides, _) => Meaning::tagged("=", [Meaning::set(sides)]),
        })
    }

    /// The free reduction, or the expression itself if that is too long to write out.
    fn word(
        &self,
        expression: &Expression,
        unknowns: &[u32],
        meter: &mut Meter,
    ) -> Result<Meaning, Stop> {
        let count = self.places.len();
        let renamed = |op: &Op| match *op {
            Op::Letter(x) if (x as usize) < count => Op::Letter(self.places[x as usize]),
            Op::Letter(x) => Op::Letter(count as u32 + unknowns[x as usize - count]),
            _ => op.clone(),
        };
        let expression: Expression = expression.iter().map(renamed).collect();
        let budget = &mut Budget::new(self.grant);
        match Reader::plain().read_within(&expression, Word::generator, budget) {
            Ok(word) => meter.keep(&word).map(|()| Meaning::Word(word)),
            Err(Stop::TooLong) => Ok(Meaning::Name(format!("{expression:?}"))),
            Err(stop) => Err(stop),
        }
    }
}

/// The place of each name in alphabetical order.
fn alphabetical(names: &[String]) -> Vec<u32> {
    let places: BTreeMap<_, _> = BTreeSet::from_iter(names).into_iter().zip(0..).collect();
    names.iter().map(|name| places[name]).collect()
}

fn equation(
    symbols: &[Symbol],
    (left, right): &Equation,
    meter: &mut Meter,
) -> Result<Meaning, Stop> {
    meter.spend(left.len() + right.len())?;
    let oriented = |left: &[Node], right: &[Node]| {
        let (left, right) = renumbered((left.to_vec(), right.to_vec()));
        let node = |node| match node {
            Node::Variable(variable) => Meaning::Variable(variable),
            Node::Symbol(symbol) => Meaning::Symbol(symbols[symbol as usize].clone()),
        };
        Meaning::List(left.into_iter().chain(right).map(node).collect())
    };
    Ok(oriented(left, right).min(oriented(right, left)))
}
