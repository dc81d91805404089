//! An automaton that reads two strings in step. It is used where it was decoded, without a copy.

use crate::budget::spend;
use crate::error::{Result, each, ensure, in_range};
use dehn_format::v2 as stored;

pub type Digit = u32;
pub type State = u32;

/// The input, the output and the next state.
pub type Edge = (Digit, Digit, State);

pub const BLANK: Digit = 0;
pub const START: State = 0;

/// No live state has this number, since the length of a list is a `u32`.
pub const DEAD: State = State::MAX;

#[derive(Clone, Copy)]
pub struct Automaton<'a>(&'a [Vec<Edge>]);

impl<'a> Automaton<'a> {
    /// Checks U1, U2 and X1.
    pub fn read(states: &'a stored::Automaton) -> Result<Automaton<'a>> {
        ensure(!states.is_empty(), "U1", "it has no state")?;
        each("state", states, |edges| {
            let mut previous = None;
            each("edge", edges, |&(input, output, next)| {
                in_range(next, states.len(), "state")?;
                let digits = Some((input, output));
                ensure(
                    previous < digits,
                    "U2",
                    "its digits are not after those of the one before",
                )?;
                previous = digits;
                Ok(())
            })
        })?;
        Ok(Automaton(states))
    }

    /// Checks X1.
    pub fn check_ends(self, ends: &[State]) -> Result {
        each("end", ends, |end| in_range(*end, self.states(), "state").map(drop))
    }

    /// The number of live states.
    pub fn states(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn edges(self, state: State) -> &'a [Edge] {
        self.0.get(state as usize).map_or(&[], Vec::as_slice)
    }

    /// The state's edges from the first whose digits are not less than these.
    #[inline(always)]
    fn edges_from(self, state: State, input: Digit, output: Digit) -> Result<&'a [Edge]> {
        let edges = self.edges(state);
        spend((edges.len() + 2).ilog2() as usize)?;
        let sought = pack(input, output);
        let first = edges.partition_point(|&(input, output, _)| pack(input, output) < sought);
        Ok(edges.get(first..).unwrap_or_default())
    }

    /// The state's edges with this input. The caller pays for each that it takes.
    #[inline(always)]
    pub fn reading(self, state: State, input: Digit) -> Result<impl Iterator<Item = &'a Edge>> {
        Ok(self.edges_from(state, input, 0)?.iter().take_while(move |edge| edge.0 == input))
    }

    #[inline(always)]
    pub fn next(self, state: State, input: Digit, output: Digit) -> Result<State> {
        Ok(match self.edges_from(state, input, output)?.first() {
            Some(&(a, b, next)) if (a, b) == (input, output) => next,
            _ => DEAD,
        })
    }
}

/// Two numbers as one, which compares as the pair does.
#[inline(always)]
pub fn pack(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

#[inline(always)]
#[expect(clippy::cast_possible_truncation, reason = "both halves are kept")]
pub fn unpack(pair: u64) -> (u32, u32) {
    ((pair >> 32) as u32, pair as u32)
}
