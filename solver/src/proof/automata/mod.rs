//! Proofs from a group's action on a regular set of strings.

mod covers;

pub(crate) use covers::cover;

use super::{ListId, NetworkBuilder, RepresentationId, STATED};
use crate::algebra::Word;
use crate::algebra::automata::Digit;
use crate::budget::Stop;
use crate::problem::Problem;
use dehn_format::v2::{Automata, Expression, Finding, Inference, Op, Proof, Representation};

/// How A, of a question's [A : B], takes away a point that B fixes.
pub(crate) enum Escape {
    /// Its one element moves the point, which is a no.
    Moves { point: Vec<Digit> },
    /// The orbit is infinite. The two words are the g and w of the rule, in the elements of A.
    Pump { point: Vec<Digit>, words: [Word; 2], from: usize, to: usize },
}

/// One proof for all these questions of a group.
pub(crate) fn proof(
    problem: &Problem,
    automata: Automata,
    escapes: Vec<(usize, Escape)>,
) -> Result<Proof, Stop> {
    let mut network = NetworkBuilder::new(problem.generators().len());
    let action = network.representation(STATED, Representation::Automata(automata));
    let mut questions = Vec::new();
    for (question, escape) in escapes {
        let lists = network.lists_of(STATED, &problem.questions[question]);
        let lists = lists.ok_or_else(|| Stop::gave_up("no index answers the question"))?;
        network.escape(action, lists, escape)?;
        questions.push(question as u32);
    }
    let findings = vec![Finding::Bounds; questions.len()];
    Ok(Proof::new(questions, network.finish(findings)))
}

impl NetworkBuilder {
    /// Bounds [A : B] from below.
    pub(crate) fn escape(
        &mut self,
        action: RepresentationId,
        [whole, fixing]: [ListId; 2],
        escape: Escape,
    ) -> Result<(), Stop> {
        let store = |point: Vec<Digit>| point.into_iter().map(u32::from).collect();
        let (representation, b) = (action.number(), fixing.number());
        match escape {
            Escape::Moves { point } => {
                let (point, a) = (store(point), whole.number());
                self.infer(Inference::Moves { representation, point, a, b });
            }
            Escape::Pump { point, words, from, to } => {
                let group = self.group_of(whole);
                let pair = words.iter().map(|word| in_elements(word, self.elements(whole)));
                let pair = self.list(group, pair.collect());
                let (point, a, from, to) = (store(point), pair.number(), from as u32, to as u32);
                self.infer(Inference::Pump { representation, point, a, b, from, to });
                if self.elements(whole) != self.generators_of(group) {
                    self.products([pair, whole], words)?;
                }
                self.triangle(pair, whole, fixing);
            }
        }
        Ok(())
    }
}

fn in_elements(word: &Word, elements: &[Expression]) -> Expression {
    let replace = |op: Op| match op {
        Op::Letter(element) => elements[element as usize].clone(),
        op => vec![op],
    };
    word.expression().into_iter().flat_map(replace).collect()
}
