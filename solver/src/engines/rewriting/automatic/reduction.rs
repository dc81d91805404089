//! Reduction by a word-difference machine, which stands for infinitely many rules.

use super::differences::{Differences, FRESH, Rival, Standing};
use crate::algebra::automata::{BLANK, Digit, make_room};
use crate::budget::{Budget, Stop};

const TICKS_PER_TRACK: u64 = 25;
const NO_PARENT: u32 = u32::MAX;

/// What a word stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reading {
    Element,
    Coset,
}

/// A candidate after some prefix, with the way that it came.
#[derive(Clone, Copy)]
struct Track {
    rival: Rival,
    output: Digit,
    parent: u32,
}

/// Its tables serve from one word to the next.
#[derive(Default)]
pub(super) struct Reducer {
    tracks: Vec<Track>,
    /// Where the tracks of each prefix start.
    layers: Vec<usize>,
    /// For each difference, the latest track that came to it.
    latest: Vec<u32>,
}

impl Reducer {
    /// Rewrites leftmost first. The listener hears of each rule before it is applied: the prefix
    /// that ends in its left side, and its right side, with blanks to make it as long as the left.
    pub(super) fn reduce(
        &mut self,
        machine: &Differences,
        word: &[Digit],
        reading: Reading,
        budget: &mut Budget,
        mut listener: impl FnMut(&[Digit], &[Digit]),
    ) -> Result<Vec<Digit>, Stop> {
        let first = machine.first_rivals().filter(|_| reading == Reading::Coset);
        self.tracks.clear();
        self.tracks.extend([FRESH].into_iter().chain(first).map(Track::first));
        self.layers.clear();
        self.layers.push(0);
        self.latest.resize(machine.len(), 0);
        let mut unread: Vec<Digit> = word.iter().rev().copied().collect();
        let (mut done, mut right) = (Vec::with_capacity(word.len()), Vec::new());
        while let Some(digit) = unread.pop() {
            done.push(digit);
            let Some(mut track) = self.read(machine, digit, budget)? else { continue };
            right.clear();
            while track.parent != NO_PARENT {
                right.push(track.output);
                track = self.tracks[track.parent as usize];
            }
            let place = done.len() - right.len();
            unread.extend(right.iter().filter(|&&digit| digit != BLANK));
            right.reverse();
            listener(&done, &right);
            done.truncate(place);
            self.tracks.truncate(self.layers[place + 1]);
            self.layers.truncate(place + 1);
        }
        Ok(done)
    }

    /// Adds a layer, and gives a track that reduces the word if it meets one.
    fn read(
        &mut self,
        machine: &Differences,
        digit: Digit,
        budget: &mut Budget,
    ) -> Result<Option<Track>, Stop> {
        let Reducer { tracks, layers, latest } = self;
        let (from, to) = (layers[layers.len() - 1], tracks.len());
        budget.spend(TICKS_PER_TRACK * (to - from) as u64)?;
        make_room(tracks, budget)?;
        layers.push(to);
        tracks.push(Track::first(FRESH));
        for parent in from as u32..to as u32 {
            let rival = tracks[parent as usize].rival;
            let reducing = machine.advance(rival, digit, |output, rival| {
                let track = Track { rival, output, parent };
                if rival.1 == Standing::Shorter {
                    return tracks.push(track);
                }
                let other = &mut latest[rival.0 as usize];
                match tracks.get_mut(*other as usize).filter(|_| *other as usize >= to) {
                    Some(same) if same.rival.0 == rival.0 && same.rival.1 != Standing::Shorter => {
                        if rival.1 < same.rival.1 {
                            *same = track;
                        }
                    }
                    _ => {
                        *other = tracks.len() as u32;
                        tracks.push(track);
                    }
                }
            });
            if let Some(output) = reducing {
                return Ok(Some(Track { rival: FRESH, output, parent }));
            }
        }
        Ok(None)
    }
}

impl Track {
    fn first(rival: Rival) -> Track {
        Track { rival, output: BLANK, parent: NO_PARENT }
    }
}
