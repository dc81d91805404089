//! The general multiplier: two accepted words, and the difference between them.

use super::acceptor::Acceptor;
use super::alphabet::{Alphabet, digits_of};
use super::differences::{Difference, Differences, IDENTITY};
use crate::algebra::Letter;
use crate::algebra::automata::{Automaton, BLANK, Expansion, LivePart, POINTS, START, State};
use crate::budget::{Budget, Stop};

const TICKS_PER_DIGIT: u64 = 4;
const STATE_BITS: u32 = 24;
/// In place of both states, once a word has ended and once two blanks have been read.
const PADDED: State = (1 << STATE_BITS) - 2;
const ENDED: State = PADDED + 1;

/// Two states of the acceptor and a difference, in eight bytes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Triple(u32, u32);

impl Triple {
    #[inline]
    fn new(u: State, v: State, difference: Difference) -> Triple {
        let [low, high] = difference.to_le_bytes().map(u32::from);
        Triple(u | low << STATE_BITS, v | high << STATE_BITS)
    }

    #[inline]
    fn parts(self) -> (State, State, Difference) {
        let difference = [self.0, self.1].map(|half| (half >> STATE_BITS) as u8);
        (self.0 & ENDED, self.1 & ENDED, Difference::from_le_bytes(difference))
    }
}

/// The least one. Its labels are the letters, and `POINTS`.
pub(super) fn multiplier(
    alphabet: &Alphabet,
    machine: &Differences,
    acceptor: &Acceptor,
    budget: &mut Budget,
) -> Result<Automaton, Stop> {
    if acceptor.len() >= PADDED as usize {
        return Err(Stop::Memory);
    }
    let rule = |triple: Triple, expansion: &mut Expansion<Triple>| {
        let (u, v, from) = triple.parts();
        let edges = &mut expansion.edges;
        if machine.is_short(from) {
            edges.push((BLANK, BLANK, Triple::new(ENDED, ENDED, from)));
        }
        if u == ENDED {
            expansion.labels.extend(alphabet.synonyms(from).map(Letter::number));
            expansion.labels.extend((from == IDENTITY).then_some(POINTS));
        }
        if u >= PADDED {
            return;
        }
        let outputs = acceptor.digits(v) | 1 << BLANK;
        for a in digits_of(acceptor.digits(u) | 1 << BLANK) {
            for b in digits_of(machine.outputs(from, a) & outputs) {
                let to = machine.next(from, a, b);
                if a != BLANK && b != BLANK {
                    edges.push((a, b, Triple::new(acceptor.next(u, a), acceptor.next(v, b), to)));
                } else if machine.is_short(to) {
                    edges.push((a, b, Triple::new(PADDED, PADDED, to)));
                }
            }
            expansion.ticks += TICKS_PER_DIGIT;
        }
    };
    let starts = [IDENTITY].into_iter().chain(machine.starts.iter().copied());
    let starts: Vec<Triple> = starts.map(|start| Triple::new(START, START, start)).collect();
    LivePart::new(&starts, budget, rule)?.minimal(budget)
}
