//! Moves a point by the letters of a word, with a multiplier.

use super::{Automaton, BLANK, Digit, START, State, digit};
use crate::algebra::Letter;
use crate::budget::{Budget, Stop};

const TICKS_PER_TRACK: u64 = 25;

/// An output for a prefix of the point.
#[derive(Clone, Copy)]
struct Track {
    state: State,
    /// The track that it continues, and its last digit.
    parent: u32,
    output: Digit,
    /// Whether the output is the prefix itself.
    is_copy: bool,
}

/// It keeps the tracks of the prefix that an image leaves alone, so a word that changes only the
/// end of the string takes linear time.
pub(crate) struct Walker<'a> {
    multiplier: &'a Automaton,
    /// Without blanks at its end.
    point: Vec<Digit>,
    tracks: Vec<Track>,
    /// Where the tracks of each prefix start.
    layers: Vec<usize>,
    /// For each state, the latest track that came to it.
    latest: Vec<u32>,
}

impl<'a> Walker<'a> {
    pub(crate) fn new(multiplier: &'a Automaton, point: &[Digit]) -> Self {
        let tracks = vec![Track { state: START, parent: 0, output: BLANK, is_copy: true }];
        let latest = vec![0; multiplier.len()];
        let mut walker =
            Walker { multiplier, point: point.into(), tracks, layers: vec![0], latest };
        walker.trim();
        walker
    }

    pub(crate) fn point(&self) -> &[Digit] {
        &self.point
    }

    pub(crate) fn walk(&mut self, word: &[Letter], budget: &mut Budget) -> Result<(), Stop> {
        word.iter().try_for_each(|&letter| self.step(letter, budget))
    }

    /// Gives up if the string has no image.
    pub(crate) fn step(&mut self, letter: Letter, budget: &mut Budget) -> Result<(), Stop> {
        let mut track = loop {
            let read = self.layers.len() - 1;
            let mut last = self.layers[read]..self.tracks.len();
            if last.is_empty() || read > self.point.len() + self.multiplier.len() {
                return Err(Stop::gave_up("a string has no image"));
            }
            let ends =
                |&track: &usize| self.multiplier.bears(self.tracks[track].state, letter.number());
            if read >= self.point.len()
                && let Some(end) = last.find(ends)
            {
                self.point.resize(read, BLANK);
                break self.tracks[end];
            }
            self.read(digit(&self.point, read), budget)?;
        };
        let mut kept = self.point.len();
        while !track.is_copy {
            kept -= 1;
            self.point[kept] = track.output;
            track = self.tracks[track.parent as usize];
        }
        self.trim();
        if let Some(&stale) = self.layers.get(kept + 1) {
            self.tracks.truncate(stale);
            self.layers.truncate(kept + 1);
        }
        budget.spend(TICKS_PER_TRACK)
    }

    fn read(&mut self, input: Digit, budget: &mut Budget) -> Result<(), Stop> {
        let Walker { multiplier, tracks, layers, latest, .. } = self;
        let (from, to) = (layers[layers.len() - 1], tracks.len());
        budget.spend(TICKS_PER_TRACK * (to - from) as u64)?;
        make_room(tracks, budget)?;
        layers.push(to);
        for parent in from..to {
            let Track { state, is_copy, .. } = tracks[parent];
            for edge in multiplier.reading(state, input) {
                let other = latest[edge.next as usize] as usize;
                if other < to || tracks.get(other).is_none_or(|other| other.state != edge.next) {
                    latest[edge.next as usize] = tracks.len() as u32;
                    let is_copy = is_copy && edge.output == input;
                    let parent = parent as u32;
                    tracks.push(Track { state: edge.next, parent, output: edge.output, is_copy });
                }
            }
        }
        Ok(())
    }

    fn trim(&mut self) {
        while self.point.pop_if(|last| *last == BLANK).is_some() {}
    }
}

/// Declares the memory of a list that grows by layers, and whose places are kept as `u32`.
#[inline]
pub(crate) fn make_room<T>(tracks: &mut Vec<T>, budget: &mut Budget) -> Result<(), Stop> {
    if 2 * tracks.len() > tracks.capacity() {
        u32::try_from(4 * tracks.len()).map_err(|_| Stop::Memory)?;
        budget.hold(4 * size_of_val(&tracks[..]))?;
        tracks.reserve(3 * tracks.len());
    }
    Ok(())
}
