//! A self-contained Coq file. Its prelude proves a checker sound, and each theorem runs that
//! checker on the derivation, so lemmas stay shared and powers stay short.

use super::allowance::Allowance;
use super::assistant::{self, ProofAssistant, Speller, TheoremToProve};
use super::subject::ExportSubject;
use crate::algebra::{Generator, Syllable, Word};
use crate::export::error::{ExportError, Result};
use crate::model::reading::Reader;
use crate::proof::{Fact, Facts, Triple};
use crate::syntax::symbolic::{Claim, Exponent, Tree};
use dehn_format::v2::{Conclusion, Step, Structure};
use itertools::Itertools;
use num_traits::ToPrimitive;

/// Coq parses a list by recursion, so a long one is given in pieces.
const MAX_PIECE: usize = 200;
const MAX_CITATIONS: usize = 200_000;
/// A monoid's words are spelt out.
const MAX_STRING: i64 = 10_000;
/// About the text of each, with its copies.
const BYTES_PER_CITATION: usize = 150;
const BYTES_PER_SYLLABLE: usize = 16;

pub(super) fn write(subject: &ExportSubject) -> Result<String> {
    let theorems = assistant::theorems(subject, ProofAssistant::Coq, theorem)?;
    let (prelude, library) = match subject.certificate.structure {
        Structure::Group(_) => (include_str!("group.v"), "Z"),
        Structure::Monoid(_) => (include_str!("monoid.v"), "N"),
        Structure::Theory(..) => ("Notation witness := (ex_intro _).\n", ""),
        _ => return Err(super::ExportError::unsuited()),
    };
    let atoms = subject.original.as_ref().map_or("", |_| include_str!("atoms.v"));
    let laws = assistant::laws_prelude(subject, ProofAssistant::Coq);
    Ok(format!("{prelude}{}{laws}\n{theorems}", atoms.replace("NUMBER", library)))
}

fn theorem(speller: &Speller, goal: &TheoremToProve) -> Result<String> {
    let allowance = speller.allowance;
    let citations = super::calculation::citations(goal.derived.derivation);
    if citations > MAX_CITATIONS {
        return Err(ExportError::TooLarge(format!(
            "the coq format is limited to {MAX_CITATIONS} steps"
        )));
    }
    allowance.build(BYTES_PER_CITATION * citations)?;
    let TheoremToProve { name, statement, .. } = goal;
    let header = speller.header(name, statement, false)?;
    let CoqData { bodies, steps, places } =
        if speller.is_group { in_group(goal, allowance)? } else { in_monoid(goal, allowance)? };
    let claim = claim(goal, &places, allowance)?;
    let letters: Vec<String> =
        (1..=statement.generators + bodies.len()).map(|i| format!("x_{i}")).collect();
    let defined = (statement.generators + 1..).zip(&bodies);
    let definition = |(i, body)| format!("({i}%positive, {})", word(body, allowance));
    let definitions: Vec<String> = defined.clone().map(definition).collect();
    let roots = goal.derived.derivation.roots.len();
    let relation = |(u, v): &(Tree, Tree)| {
        format!("({}, {})", expression(u, allowance), expression(v, allowance))
    };
    let relations = statement.relations.iter().map(relation);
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
    let mut proofs = conjunction("relation", statement.relations.len());
    let mut subgroup = "";
    let mut members = String::new();
    if speller.is_group {
        for (part, items) in [("definitions", &definitions[..]), ("roots", &definitions[..roots])] {
            let stored = list(items.iter().cloned(), "\n  ");
            lines
                .push(format!("Definition {name}_{part} : list (positive * word) :=\n  {stored}."));
            data = format!("{name}_{part} {data}");
            proofs = format!("{} {proofs}", conjunction("defined", items.len()));
        }
        subgroup = " (fun _ => True)";
        if let Claim::Member(_, generators) = &statement.claim {
            subgroup = " H";
            members = format!(" closed {}", conjunction("generator", generators.len()));
        }
    }
    lines.push(format!("Lemma {name}_checks : check {data} = true.\nProof. vm_compute. reflexivity. Qed.\n\n{header}"));
    let hypotheses = statement.hypotheses(ProofAssistant::Coq);
    let introduced = letters[..statement.generators].iter().chain(&hypotheses).join(" ");
    lines.push(format!("  intros G {introduced}."));
    for (number, (letter, body)) in (1..).zip(defined) {
        let factor =
            |(x, n): &Syllable| format!("x_{} ^ ({}) * (", x.number() + 1, allowance.digits(n));
        let factors = body.syllables().iter().map(factor).join("");
        let value = format!("{factors}(1 : G){}", ")".repeat(body.syllables().len()));
        lines.push(format!("  destruct (named ({value})) as [x_{letter} defined_{number}]."));
    }
    let letters = letters.join("; ");
    lines.push(format!("  exact (@sound G [{letters}]{subgroup} {data}\n    {proofs} {name}_checks{members}).\nQed."));
    Ok(lines.join("\n"))
}

/// The question and its conclusion, as data for the prelude's checker.
fn claim(goal: &TheoremToProve, places: &[usize], allowance: &Allowance) -> Result<String> {
    let expression = |tree| expression(tree, allowance);
    let place = |fact: &u32| places[Fact::new(*fact)];
    match (&goal.statement.claim, goal.derived.conclusion) {
        (Claim::Equal(u, v), Conclusion::Equal(fact)) => {
            Ok(format!("Equal {} {} {}", expression(u), expression(v), place(fact)))
        }
        (Claim::Member(w, all), Conclusion::Member(links)) => {
            let link = |(fact, w): &(u32, _)| {
                format!("({}%positive, {})", place(fact), word(&Word::load(w), allowance))
            };
            let generators = list(all.iter().map(expression), "");
            Ok(format!(
                "Member {} {generators} {}",
                expression(w),
                list(links.iter().map(link), "")
            ))
        }
        _ => Err(ExportError::unsuited()),
    }
}

/// The proof of all the hypotheses with this stem.
fn conjunction(stem: &str, count: usize) -> String {
    format!("{}I{}", (1..=count).map(|i| format!("(conj {stem}_{i} ")).join(""), ")".repeat(count))
}

struct CoqData {
    /// Of the defined letters.
    bodies: Vec<Word>,
    steps: Vec<String>,
    /// Each fact's place in the prelude's table, which has the definitions before the steps.
    places: Vec<usize>,
}

fn in_group(goal: &TheoremToProve, allowance: &Allowance) -> Result<CoqData> {
    let group = goal.derived.presentation;
    let (facts, _) =
        allowance.metered(|meter| Facts::replayed(group, goal.derived.derivation, meter))?;
    let bodies: Vec<Word> = Generator::after(group.generators.len() as u32)
        .map_while(|x| facts.body(x).cloned())
        .collect();
    let mut places: Vec<usize> =
        (1..=1 + group.relations.len() + goal.derived.derivation.roots.len()).collect();
    let mut defined = places.len();
    let mut steps = Vec::new();
    for step in &goal.derived.derivation.steps {
        let triples: Vec<Triple> = match step {
            Step::Definition(_) => {
                defined += 1;
                places.push(defined);
                continue;
            }
            Step::Triples(triples) => triples.iter().map(Triple::load).collect(),
            Step::Path(..) => {
                let fact = Fact::at(places.len());
                allowance.scope(|| -> Result<_> {
                    let factors =
                        allowance.metered(|meter| facts.factors(fact, MAX_CITATIONS, meter))?;
                    Ok(Triple::product(&factors))
                })?
            }
        };
        let triple = |t: &Triple| {
            let sign = if t.inverse { "(-1)" } else { "1" };
            format!(
                "T {} ({}) {} {sign}",
                word(&t.word, allowance),
                allowance.digits(&t.count),
                places[t.fact]
            )
        };
        steps.push(list(triples.iter().map(triple), " "));
        places.push(1 + group.relations.len() + bodies.len() + steps.len());
    }
    Ok(CoqData { bodies, steps, places })
}

fn in_monoid(goal: &TheoremToProve, allowance: &Allowance) -> Result<CoqData> {
    let monoid = goal.derived.presentation;
    let admit = |length: Option<i64>| {
        let refusal = || {
            ExportError::TooLarge(format!(
                "in a monoid, the coq format is limited to words of {MAX_STRING} letters"
            ))
        };
        length.filter(|length| *length <= MAX_STRING).ok_or_else(refusal)
    };
    let mut lengths = vec![[0, 0]];
    for (left, right) in
        allowance.metered(|meter| Reader::plain().relations_metered(monoid, meter))?
    {
        lengths.push([admit(left.length().to_i64())?, admit(right.length().to_i64())?]);
    }
    // The table starts with the relations. The empty pair is whatever it does not hold.
    let count = monoid.relations.len() + goal.derived.derivation.steps.len();
    let places: Vec<usize> = [count + 1].into_iter().chain(1..=count).collect();
    let mut steps = Vec::new();
    for step in &goal.derived.derivation.steps {
        let Step::Path(start, path) = step else { continue };
        let start = Word::load(start);
        let first = admit(start.length().to_i64())?;
        let mut cursor = 0;
        let mut length = first;
        let mut rewrites = Vec::new();
        for rewrite in path {
            let [from, to] = [rewrite.inverse, !rewrite.inverse]
                .map(|side| lengths[Fact::new(rewrite.fact)][usize::from(side)]);
            cursor += i64::from(rewrite.offset);
            rewrites.push(format!(
                "R {cursor} {} {}",
                places[Fact::new(rewrite.fact)],
                rewrite.inverse
            ));
            cursor += to;
            length = admit(Some(length - from + to))?;
        }
        lengths.push([first, length]);
        steps.push(format!(
            "Path {} {}",
            expression(&assistant::product(&start, Tree::Letter), allowance),
            list(rewrites, " ")
        ));
    }
    Ok(CoqData { bodies: Vec::new(), steps, places })
}

fn list(items: impl IntoIterator<Item = String>, gap: &str) -> String {
    let items: Vec<String> = items.into_iter().collect();
    let bracket = |items: &[String]| format!("[{}]", items.join(&format!(";{gap}")));
    if items.len() <= MAX_PIECE {
        bracket(&items)
    } else {
        format!("(concat {})", list(Vec::from_iter(items.chunks(MAX_PIECE).map(bracket)), gap))
    }
}

fn word(word: &Word, allowance: &Allowance) -> String {
    let syllable =
        |(letter, n): &Syllable| format!("L {} ({})", letter.number() + 1, allowance.digits(n));
    let spell = || list(word.syllables().iter().map(syllable), " ");
    allowance.text(BYTES_PER_SYLLABLE * word.syllables().len(), spell)
}

/// The tree as data for the prelude's checker.
fn expression(tree: &Tree, allowance: &Allowance) -> String {
    let inner = |tree| expression(tree, allowance);
    match tree {
        Tree::Letter(letter) => {
            allowance.text(BYTES_PER_SYLLABLE, || format!("(Letter {})", letter + 1))
        }
        Tree::Product(factors) => match factors.split_first() {
            None => "One".to_string(),
            Some((first, rest)) => {
                let others = rest.iter().map(|factor| format!(" {})", inner(factor))).join("");
                format!("{}{}{others}", "(Mul ".repeat(rest.len()), inner(first))
            }
        },
        Tree::Power(base, Exponent::Number(n)) => {
            format!("(Pow {} ({}))", inner(base), allowance.digits(n))
        }
        Tree::Power(base, n) => format!("(Pow {} ({n}))", inner(base)),
        Tree::Conjugate(u, v) => format!("(Conjugate {} {})", inner(u), inner(v)),
        Tree::Commutator(u, v) => format!("(Commutator {} {})", inner(u), inner(v)),
    }
}
