//! A representation by permutations, or in a monoid by any maps, turned into an action.
//!
//! The claim is that the relations hold, and that each question has the answer no. Maps act on
//! the right; if the relations hold only on the left, the permutations are inverted.

use super::{Audited, Finding, Report, Verdict, refuse_atoms};
use crate::Problem;
use crate::syntax::claims::{self, Moves};
use crate::syntax::{self, Source, SyntaxError, show_question, show_relation};
use dehn_format::{Action, Argument, Expression, Int, Op, Presentation, Proof, Question};
use num_bigint::BigInt;
use num_traits::Signed;
use std::borrow::Cow;

/// The image of each point.
type Map = Vec<u32>;

/// The most points times generators.
const MOST_HELD: usize = 1 << 28;

struct Representation {
    /// What the text calls each point.
    labels: Vec<u64>,
    maps: Vec<Map>,
}

/// The claim that the maps satisfy the relations, and show that each question's answer is no.
/// Without a question, they are taken to show that each generator that moves a point is not 1.
pub(crate) fn permutations(problem: &Problem, text: &Source) -> Audited {
    refuse_atoms(problem)?;
    let is_separable = |question| matches!(question, &Question::Equal(..) | &Question::Member(..));
    let presentation =
        problem.presentation().filter(|_| problem.questions.iter().all(is_separable));
    let presentation = presentation.ok_or_else(|| {
        let error = SyntaxError::plain("permutations refute `u = v` and `w in <u, v>`, only");
        error.help("name the question with --ask")
    })?;
    let mut representation = Representation::new(&claims::maps(&presentation.generators, text)?)?;
    let claim = "the maps satisfy the relations".to_string();
    let reason = match representation.validate(presentation, problem.group().is_some()) {
        Ok(reason) => reason,
        Err(fault) => return Ok(Report::uncertified(claim, Verdict::Refuted, fault)),
    };

    let mut problem = problem.clone();
    if problem.questions.is_empty() {
        problem.questions = representation.default_questions();
    }
    let mut findings = vec![Finding { claim, verdict: Verdict::Confirmed, reason }];
    let mut proofs = Vec::new();
    for (number, question) in (0..).zip(&problem.questions) {
        let claim = format!("they refute {}", show_question(&problem.structure, question));
        let (verdict, reason) = match representation.witness(question) {
            Ok((point, reason)) => {
                let argument = Argument::Action(representation.action(point));
                proofs.push(Proof { questions: vec![number], argument });
                (Verdict::Confirmed, reason)
            }
            Err(fault) => (Verdict::Refuted, fault.to_string()),
        };
        findings.push(Finding { claim, verdict, reason });
    }
    Ok(Report::certified(&problem, proofs, findings))
}

impl Representation {
    /// Only the points that are named are kept, however large their numbers.
    fn new(moves: &[Moves]) -> Result<Self, SyntaxError> {
        let mut labels: Vec<u64> = moves.iter().flatten().flat_map(|(p, q)| [*p, *q]).collect();
        labels.extend(labels.is_empty().then_some(1));
        labels.sort_unstable();
        labels.dedup();
        if labels.len() * moves.len() > MOST_HELD {
            return Err(SyntaxError::plain(format!("the maps are limited to {MOST_HELD} entries")));
        }
        let point = |label: &u64| labels.partition_point(|other| other < label);
        let map = |moves: &Moves| {
            let mut map = identity(labels.len());
            moves.iter().for_each(|(from, to)| map[point(from)] = point(to) as u32);
            map
        };
        Ok(Representation { maps: moves.iter().map(map).collect(), labels })
    }

    /// How the relations hold, or where they fail.
    fn validate(&mut self, presentation: &Presentation, is_group: bool) -> Result<String, String> {
        let points = self.labels.len();
        let is_lossy = |map: &Map| then(map, &inverse(map)) != identity(points);
        if let Some(lossy) = self.maps.iter().position(is_lossy).filter(|_| is_group) {
            return Err(format!("{} is not a permutation", presentation.generators[lossy]));
        }
        let Some(fault) = self.broken_relation(presentation) else {
            return Ok(format!("on {points} points"));
        };
        if is_group {
            self.maps = self.maps.iter().map(inverse).collect();
            if self.broken_relation(presentation).is_none() {
                return Ok(format!(
                    "on {points} points, but only when composed from right to left"
                ));
            }
        }
        Err(fault)
    }

    fn broken_relation(&self, presentation: &Presentation) -> Option<String> {
        presentation.relations.iter().zip(1..).find_map(|(relation, number)| {
            let right = relation.1.clone().unwrap_or(vec![Op::Product(0)]);
            let (_, how) = self.difference(&relation.0, &right)?;
            let relation = show_relation(&presentation.generators, relation);
            Some(format!("relation {number}, {relation}, fails: {how}"))
        })
    }

    /// The first point that two words send to different places, and how.
    fn difference(&self, left: &Expression, right: &Expression) -> Option<(u32, String)> {
        let (left, right) = (self.value(left), self.value(right));
        let point = (0..left.len()).find(|point| left[*point] != right[*point])?;
        let [from, x, y] = [point as u32, left[point], right[point]].map(|p| self.label(p));
        Some((point as u32, format!("the sides send {from} to {x} and to {y}")))
    }

    /// A point that refutes the question, and how; or why there is none.
    fn witness(&self, question: &Question) -> Result<(u32, String), &'static str> {
        match question {
            Question::Equal(left, right) => {
                self.difference(left, right).ok_or("the sides act alike")
            }
            Question::Member(word, subgroup) => {
                let mut moved: Vec<bool> =
                    (0..).zip(self.value(word)).map(|(p, q)| p != q).collect();
                for map in subgroup.iter().map(|generator| self.value(generator)) {
                    (0..).zip(map).for_each(|(p, q)| moved[p as usize] &= p == q);
                }
                let point = moved.iter().position(|moved| *moved);
                let point = point.ok_or("the word moves no point that the subgroup fixes")? as u32;
                let label = self.label(point);
                Ok((point, format!("the subgroup fixes {label}, and the word moves it")))
            }
            _ => Err("this cannot be shown by permutations"),
        }
    }

    fn default_questions(&self) -> Vec<Question> {
        let moving = (0..).zip(&self.maps).filter(|(_, map)| **map != identity(map.len()));
        moving.map(|(x, _)| Question::Equal(vec![Op::Letter(x)], vec![Op::Product(0)])).collect()
    }

    /// The action, with this point and 0 exchanged.
    fn action(&self, first: u32) -> Action {
        let mut exchange = identity(self.labels.len());
        exchange.swap(0, first as usize);
        let images = |map| {
            let images = then(&then(&exchange, map), &exchange);
            images.into_iter().map(|image| (image, Int(0.into()))).collect()
        };
        let (points, images) = (exchange.len() as u32, self.maps.iter().map(images).collect());
        Action { points, modulus: Int(1.into()), images, witness: Vec::new() }
    }

    fn label(&self, point: u32) -> u64 {
        self.labels[point as usize]
    }

    /// Letters wait on the stack as references, so a long word costs no memory.
    fn value(&self, expression: &Expression) -> Map {
        let mut stack: Vec<Cow<Map>> = Vec::new();
        for op in expression {
            if let Op::Letter(letter) = op {
                stack.push(Cow::Borrowed(&self.maps[*letter as usize]));
                continue;
            }
            let operands = stack.split_off(stack.len() - syntax::arity(op));
            let conjugate = || then(&then(&inverse(&operands[1]), &operands[0]), &operands[1]);
            stack.push(Cow::Owned(match op {
                Op::Power(n) => power(&operands[0], &n.0),
                Op::Conjugate => conjugate(),
                Op::Commutator => then(&inverse(&operands[0]), &conjugate()),
                _ => operands.iter().fold(identity(self.labels.len()), |x, y| then(&x, y)),
            }));
        }
        stack.pop().unwrap_or_default().into_owned()
    }
}

fn identity(points: usize) -> Map {
    (0..points as u32).collect()
}

fn then(first: &Map, second: &Map) -> Map {
    first.iter().map(|point| second[*point as usize]).collect()
}

fn inverse(map: &Map) -> Map {
    let mut inverse = map.clone();
    (0..).zip(map).for_each(|(point, image)| inverse[*image as usize] = point);
    inverse
}

fn power(map: &Map, n: &BigInt) -> Map {
    let base = if n.is_negative() { inverse(map) } else { map.clone() };
    (0..n.bits()).rev().fold(identity(map.len()), |power, bit| {
        let square = then(&power, &power);
        if n.magnitude().bit(bit) { then(&square, &base) } else { square }
    })
}
