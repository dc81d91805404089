//! A self-contained Coq file. Its prelude proves a checker sound, and each theorem runs that
//! checker on the derivation, so lemmas stay shared and powers stay short.

use super::assistant::{self, Goal, Language, Speller};
use super::{Subject, join};
use crate::algebra::{Generator, Word};
use crate::budget::Stop;
use crate::model::reading::Reader;
use crate::proof::{Fact, Facts, Triple};
use crate::syntax::symbolic::{Claim, Tree};
use dehn_format::{Conclusion, Presentation, Step, Structure};
use num_traits::ToPrimitive;

/// Coq parses a list by recursion, so a long one is given in pieces.
const PIECE: usize = 200;
const MOST_CITATIONS: usize = 200_000;
/// A monoid's words are spelt out.
const LONGEST_STRING: i64 = 10_000;

pub(super) fn write(subject: &Subject) -> Result<String, Stop> {
    let theorems = assistant::theorems(subject, Language::Coq, |speller, goal| {
        theorem(subject.presentation().ok_or(Stop::Work)?, speller, goal)
    })?;
    let (prelude, library) = match subject.certificate.structure {
        Structure::Group(_) => (include_str!("group.v"), "Z"),
        Structure::Monoid(_) => (include_str!("monoid.v"), "N"),
        Structure::Theory(..) => ("Notation witness := (ex_intro _).\n", ""),
    };
    let atoms = subject.original.as_ref().map_or("", |_| include_str!("atoms.v"));
    Ok(format!("{prelude}{}\n{theorems}", atoms.replace("NUMBER", library)))
}

fn theorem(presentation: &Presentation, speller: &Speller, goal: &Goal) -> Result<String, Stop> {
    if super::calculation::citations(goal.derivation) > MOST_CITATIONS {
        return Err(Stop::gave_up(format!("the coq format is limited to {MOST_CITATIONS} steps")));
    }
    let Goal { name, statement, .. } = goal;
    let header = speller.header(name, statement, false)?;
    let Data { bodies, steps, places } = if speller.is_group {
        in_group(presentation, goal)?
    } else {
        in_monoid(presentation, goal)?
    };
    let claim = match (&statement.claim, goal.conclusion) {
        (Claim::Equal(u, v), Conclusion::Equal(fact)) => {
            format!("Equal {} {} {}", expression(u), expression(v), places[*fact as usize])
        }
        (Claim::Member(w, all), Conclusion::Member(links)) => {
            let link = |(fact, w): &(u32, _)| {
                format!("({}%positive, {})", places[*fact as usize], word(&Word::load(w)))
            };
            format!(
                "Member {} {} {}",
                expression(w),
                list(all.iter().map(expression), ""),
                list(links.iter().map(link), "")
            )
        }
        _ => return Err(Stop::gave_up("the conclusion does not suit the question")),
    };
    let letters: Vec<String> =
        (1..=statement.generators + bodies.len()).map(|i| format!("x_{i}")).collect();
    let defined = (statement.generators + 1..).zip(&bodies);
    let definitions: Vec<String> =
        defined.clone().map(|(i, body)| format!("({i}%positive, {})", word(body))).collect();
    let roots = goal.derivation.roots.len();
    let relations =
        statement.relations.iter().map(|(u, v)| format!("({}, {})", expression(u), expression(v)));
    let mut lines = vec![
        format!(
            "Definition {name}_steps : list {} :=",
            if speller.is_group { "(list triple)" } else { "path" }
        ),
        format!("  {}.", list(steps, "\n  ")),
        format!(
            "Definition {name}_relations : list (expression * expression) :=\n  {}.",
            list(relations, "\n  ")
        ),
        format!("Definition {name}_claim :=\n  {claim}."),
    ];
    let mut data = format!("{name}_relations {name}_steps {name}_claim");
    let all = |stem: &str, count: usize| {
        (1..=count).rev().fold("I".to_string(), |rest, i| format!("(conj {stem}_{i} {rest})"))
    };
    let mut proofs = all("relation", statement.relations.len());
    let (mut subgroup, mut members) = ("", String::new());
    if speller.is_group {
        for (part, items) in [("definitions", &definitions[..]), ("roots", &definitions[..roots])] {
            let stored = list(items.iter().cloned(), "\n  ");
            lines
                .push(format!("Definition {name}_{part} : list (positive * word) :=\n  {stored}."));
            data = format!("{name}_{part} {data}");
            proofs = format!("{} {proofs}", all("defined", items.len()));
        }
        subgroup = " (fun _ => True)";
        if let Claim::Member(_, generators) = &statement.claim {
            (subgroup, members) = (" H", format!(" closed {}", all("generator", generators.len())));
        }
    }
    lines.push(format!("Lemma {name}_checks : check {data} = true.\nProof. vm_compute. reflexivity. Qed.\n\n{header}"));
    let hypotheses = statement.hypotheses(Language::Coq);
    lines.push(format!(
        "  intros G {}.",
        join(letters[..statement.generators].iter().chain(&hypotheses), " ")
    ));
    for (number, (letter, body)) in (1..).zip(defined) {
        let factors =
            body.syllables().iter().map(|(x, n)| format!("x_{} ^ ({n}) * (", x.number() + 1));
        let value = format!("{}(1 : G){}", join(factors, ""), ")".repeat(body.syllables().len()));
        lines.push(format!("  destruct (named ({value})) as [x_{letter} defined_{number}]."));
    }
    let letters = letters.join("; ");
    lines.push(format!("  exact (@sound G [{letters}]{subgroup} {data}\n    {proofs} {name}_checks{members}).\nQed."));
    Ok(lines.join("\n"))
}

struct Data {
    /// Of the defined letters.
    bodies: Vec<Word>,
    steps: Vec<String>,
    /// Each fact's place in the prelude's table, which has the definitions before the steps.
    places: Vec<usize>,
}

fn in_group(group: &Presentation, goal: &Goal) -> Result<Data, Stop> {
    let (facts, _) = Facts::replayed(group, goal.derivation)?;
    let bodies: Vec<Word> = Generator::after(group.generators.len() as u32)
        .map_while(|x| facts.body(x).cloned())
        .collect();
    let mut places: Vec<usize> =
        (1..=1 + group.relations.len() + goal.derivation.roots.len()).collect();
    let (mut defined, mut steps) = (places.len(), Vec::new());
    for step in &goal.derivation.steps {
        let triples: Vec<Triple> = match step {
            Step::Definition(_) => {
                defined += 1;
                places.push(defined);
                continue;
            }
            Step::Triples(triples) => triples.iter().map(Triple::load).collect(),
            Step::Path(..) => {
                Triple::product(&facts.factors(Fact::at(places.len()), MOST_CITATIONS)?)
            }
        };
        let triple = |t: &Triple| {
            let sign = if t.inverse { "(-1)" } else { "1" };
            format!("T {} ({}) {} {sign}", word(&t.word), t.count, places[t.fact])
        };
        steps.push(list(triples.iter().map(triple), " "));
        places.push(1 + group.relations.len() + bodies.len() + steps.len());
    }
    Ok(Data { bodies, steps, places })
}

fn in_monoid(monoid: &Presentation, goal: &Goal) -> Result<Data, Stop> {
    let admit = |length: Option<i64>| {
        let refusal = || {
            Stop::gave_up(format!(
                "in a monoid, the coq format is limited to words of {LONGEST_STRING} letters"
            ))
        };
        length.filter(|length| *length <= LONGEST_STRING).ok_or_else(refusal)
    };
    let mut lengths = vec![[0, 0]];
    for (left, right) in Reader::plain().relations(monoid)? {
        lengths.push([admit(left.length().to_i64())?, admit(right.length().to_i64())?]);
    }
    // The table starts with the relations. The empty pair is whatever it does not hold.
    let count = monoid.relations.len() + goal.derivation.steps.len();
    let places: Vec<usize> = [count + 1].into_iter().chain(1..=count).collect();
    let mut steps = Vec::new();
    for step in &goal.derivation.steps {
        let Step::Path(start, path) = step else { continue };
        let start = Word::load(start);
        let first = admit(start.length().to_i64())?;
        let (mut cursor, mut length, mut rewrites) = (0, first, Vec::new());
        for rewrite in path {
            let [from, to] = [rewrite.inverse, !rewrite.inverse]
                .map(|side| lengths[rewrite.fact as usize][usize::from(side)]);
            cursor += i64::from(rewrite.offset);
            rewrites
                .push(format!("R {cursor} {} {}", places[rewrite.fact as usize], rewrite.inverse));
            (cursor, length) = (cursor + to, admit(Some(length - from + to))?);
        }
        lengths.push([first, length]);
        steps.push(format!(
            "Path {} {}",
            expression(&assistant::product(&start, Tree::Letter)),
            list(rewrites, " ")
        ));
    }
    Ok(Data { bodies: Vec::new(), steps, places })
}

fn list(items: impl IntoIterator<Item = String>, gap: &str) -> String {
    let items: Vec<String> = items.into_iter().collect();
    let bracket = |items: &[String]| format!("[{}]", items.join(&format!(";{gap}")));
    if items.len() <= PIECE {
        bracket(&items)
    } else {
        format!("(concat {})", list(Vec::from_iter(items.chunks(PIECE).map(bracket)), gap))
    }
}

fn word(word: &Word) -> String {
    list(word.syllables().iter().map(|(letter, n)| format!("L {} ({n})", letter.number() + 1)), " ")
}

/// The tree as data for the prelude's checker.
fn expression(tree: &Tree) -> String {
    match tree {
        Tree::Letter(letter) => format!("(Letter {})", letter + 1),
        Tree::Product(factors) => match factors.split_first() {
            None => "One".to_string(),
            Some((first, rest)) => {
                let others =
                    join(rest.iter().map(|factor| format!(" {})", expression(factor))), "");
                format!("{}{}{others}", "(Mul ".repeat(rest.len()), expression(first))
            }
        },
        Tree::Power(base, n) => format!("(Pow {} ({n}))", expression(base)),
        Tree::Conjugate(u, v) => format!("(Conjugate {} {})", expression(u), expression(v)),
        Tree::Commutator(u, v) => format!("(Commutator {} {})", expression(u), expression(v)),
    }
}
