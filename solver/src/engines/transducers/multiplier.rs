//! The automaton of some prefix replacements, and the proof that it gives.

use super::prefixes::PrefixMap;
use super::targets::Target;
use super::trees::Witness;
use crate::algebra::automata::{Automaton, Digit, Label, LivePart, POINTS, Pump};
use crate::algebra::{Letter, Word, letters};
use crate::budget::{Budget, Stop};
use crate::model::Model;
use crate::proof::automata::{Escape, cover, proof};
use dehn_format::v2::Proof;

/// A pump is looked for with leads that double, up to this much more than the walk that was seen.
const EXTRA_LEAD: usize = 64;

/// Digits below 4 that are still to be read or written. The first is lowest, and a 1 ends them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Queue(u64);

impl Queue {
    const EMPTY: Queue = Queue(1);
    const CAPACITY: usize = 30;

    fn of(digits: &[Digit]) -> Result<Queue, Stop> {
        let queue = || digits.iter().fold(Queue::EMPTY, |queue, digit| queue.with(*digit));
        (digits.len() <= Queue::CAPACITY).then(queue).ok_or(Stop::TooLong)
    }

    fn with(self, last: Digit) -> Queue {
        Queue(self.0 + ((3 + u64::from(last)) << self.0.ilog2()))
    }

    fn split(self) -> (Digit, Queue) {
        (self.0 as Digit & 3, Queue(self.0 >> 2))
    }

    fn is_blank(self) -> bool {
        self.0.is_power_of_two()
    }
}

/// It guesses the rule, and then delays the longer side's digits. Every string is a point.
fn multiplier(arity: Digit, maps: &[PrefixMap], budget: &mut Budget) -> Result<Automaton, Stop> {
    let mut starts = vec![(POINTS, Queue::EMPTY, Queue::EMPTY)];
    for (label, map) in (0..).zip(maps) {
        for rule in map.rules() {
            starts.push((label, Queue::of(&rule.from)?, Queue::of(&rule.to)?));
        }
    }
    let live = LivePart::new(&starts, budget, |state: (Label, Queue, Queue), expansion| {
        let (label, from, to) = state;
        let edge = |from: Queue, to: Queue| {
            let ((input, from), (output, to)) = (from.split(), to.split());
            (input, output, (label, from, to))
        };
        if from == Queue::EMPTY || to == Queue::EMPTY {
            expansion.edges.extend((0..arity).map(|digit| edge(from.with(digit), to.with(digit))));
        } else {
            expansion.edges.push(edge(from, to));
        }
        // These are just the states from which blanks lead to an end, so it is settled.
        expansion.labels.extend((from.is_blank() && to.is_blank()).then_some(label));
    })?;
    live.minimal(budget)
}

/// One proof for the targets, given the map of each letter.
pub(super) fn prove(
    model: &Model,
    arity: Digit,
    maps: &[PrefixMap],
    found: Vec<(&Target, Witness)>,
    budget: &mut Budget,
) -> Result<Option<Proof>, Stop> {
    let multiplier = multiplier(arity, maps, budget)?;
    let mut escapes = Vec::new();
    for (target, witness) in found {
        let escape = escape(&multiplier, target, witness, budget)?;
        escapes.extend(escape.map(|escape| (target.question, escape)));
    }
    if escapes.is_empty() {
        return Ok(None);
    }
    let cores = model.base.relators().map(|relator| relator.core().1.spell());
    let cores = cores.collect::<Result<Vec<_>, _>>()?;
    let automata = cover(&multiplier, model.base.generators, &[], &cores, budget)?;
    proof(&model.problem, automata, escapes).map(Some)
}

fn escape(
    multiplier: &Automaton,
    target: &Target,
    witness: Witness,
    budget: &mut Budget,
) -> Result<Option<Escape>, Stop> {
    let (point, member, steps) = match witness {
        Witness::Moved(point) => return Ok(Some(Escape::Moves { point })),
        Witness::Wandering { point, member, steps } => (point, member, steps),
    };
    let spelt = |letter: &Letter| {
        let word = &target.moving[letter.generator()].letters;
        if letter.is_inverse() { letters::inverse(word) } else { word.clone() }
    };
    let element = letters::reduce(member.iter().flat_map(spelt));
    for lead in (1..).map(|k| 1 << k).take_while(|lead| *lead <= 2 * steps + EXTRA_LEAD) {
        if let Some(pump) = Pump::find(multiplier, &point, &element, lead, budget)? {
            let power = |exponent: usize| Word::from_letters(&member).power(&exponent.into());
            let words = [power(pump.lead)?, power(pump.period)?];
            return Ok(Some(Escape::Pump { point, words, from: pump.from, to: pump.to }));
        }
    }
    Ok(None)
}
