//! A shorter presentation of a group by Tietze moves, with the proof that it is one.
//!
//! The `search` works on letters and proves nothing. The moves on the way to its best presentation
//! are made again in a `transcript`, from which `proving` writes the isomorphisms.

mod archive;
mod automorphisms;
mod eliminations;
mod kicks;
mod powers;
mod proving;
mod relators;
mod search;
mod spelling;
mod substrings;
mod tidying;
mod transcript;
mod writing;

pub(crate) use archive::Aim;
pub(crate) use tidying::new_names;

use super::{GroupId, NetworkBuilder};
use crate::algebra::{Generator, Meter, Word};
use crate::budget::{Budget, Stop};
use dehn_format::v2::Presentation;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use proving::Station;
use search::{Reach, search};
use spelling::Spelling;
use std::rc::Rc;
use transcript::Transcript;

/// With more generators and relators than this, most are removed before the search proper.
const LARGE: usize = 150;
/// How often long powers and the search take turns.
const ROUNDS: usize = 4;

/// A presentation, and the moves that lead to it.
pub(crate) struct Simplification {
    pub(crate) presentation: Presentation,
    first: Station,
    transcript: Transcript,
    last: Station,
    bytes: usize,
}

impl Simplification {
    /// The relators are the reduced words of the group's, in order. The search takes about `effort`
    /// ticks at most. The result has no more letters, and no more generators.
    pub(crate) fn find(
        names: &[String],
        relators: &[Word],
        aim: Aim,
        effort: u64,
        budget: &mut Budget,
    ) -> Result<Simplification, Stop> {
        let meter = &mut Meter::new(budget);
        let generators = names.len() as u32;
        let mut transcript = Transcript::new(generators, relators, meter)?;
        let first = Station {
            generators: Generator::first(generators).collect(),
            relators: relators.iter().cloned().map(Rc::new).enumerate().collect(),
        };
        let mut shortening = Shortening { aim, generators, length: length(relators), effort };
        powers::reduce(&mut transcript, meter)?;
        for _ in 0..ROUNDS {
            if !shortening.round(&mut transcript, meter)? {
                break;
            }
        }
        let (last, names) = tidying::tidy(&mut transcript, names, meter)?;
        let presentation = presentation(names, &last.words());
        Ok(Simplification { presentation, first, transcript, last, bytes: meter.kept_bytes() })
    }

    /// Adds a group with the presentation, even if it is the source's, and joins the two.
    pub(crate) fn prove(
        &self,
        network: &mut NetworkBuilder,
        source: GroupId,
        budget: &mut Budget,
    ) -> Result<GroupId, Stop> {
        let target = network.group(self.presentation.clone());
        self.join(network, [source, target], budget).map(|()| target)
    }

    /// Joins the source to a group that has the presentation.
    pub(crate) fn join(
        &self,
        network: &mut NetworkBuilder,
        [source, target]: [GroupId; 2],
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        budget.report("writing the proof".into());
        let (first, last) = ((source, self.first.clone()), (target, &self.last));
        let steps = self.transcript.steps();
        budget.holding(self.bytes, |budget| proving::prove(network, first, steps, last, budget))
    }

    /// Whether a quarter of the letters are gone.
    pub(crate) fn is_much_shorter(&self) -> bool {
        length(&self.last.words()) * 4u8 < length(&self.first.words()) * 3u8
    }
}

fn length(relators: &[Word]) -> BigUint {
    relators.iter().map(Word::length).sum()
}

fn presentation(generators: Vec<String>, relators: &[Word]) -> Presentation {
    let relations = relators.iter().map(|word| (writing::expression(word), None)).collect();
    Presentation { generators, relations }
}

/// What the result may not exceed, and the ticks that are left.
struct Shortening {
    aim: Aim,
    generators: u32,
    length: BigUint,
    effort: u64,
}

impl Shortening {
    /// Searches with the long powers hidden. It says whether another round may find more.
    fn round(&mut self, transcript: &mut Transcript, meter: &mut Meter) -> Result<bool, Stop> {
        let (mark, before) = (transcript.mark(), transcript.length());
        let count = transcript.generators().len();
        let (abbreviations, hidden): (Vec<_>, Vec<_>) =
            powers::abbreviate(transcript, meter)?.into_iter().unzip();
        if transcript.generators().len() + transcript.relators().len() > LARGE {
            self.search(transcript, &hidden, Reach::Descent, meter)?;
        }
        self.search(transcript, &hidden, Reach::Whole, meter)?;
        for (generator, relator) in abbreviations.into_iter().zip(&hidden) {
            transcript.eliminate(generator, *relator, meter)?;
        }
        powers::reduce(transcript, meter)?;
        let after = transcript.length();
        if after > self.length || (after == before && transcript.generators().len() == count) {
            transcript.revert(mark);
        }
        Ok(!hidden.is_empty() && after < before)
    }

    fn search(
        &mut self,
        transcript: &mut Transcript,
        hidden: &[usize],
        reach: Reach,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (mut spelling, start) = match Spelling::new(transcript, hidden, meter) {
            Err(Stop::TooLong) => return Ok(()),
            spelt => spelt?,
        };
        let standard = archive::Standard {
            aim: self.aim,
            max_generators: self.generators as usize + hidden.len(),
            max_length: self
                .length
                .to_usize()
                .filter(|_| hidden.is_empty())
                .unwrap_or(start.length),
        };
        let (held, effort) = (meter.kept_bytes(), self.effort);
        let budget = meter.budget();
        let used = budget.used();
        let moves =
            budget.beside(held, |budget| search(&start, standard, reach, effort, budget))?;
        self.effort = effort.saturating_sub(budget.used() - used);
        moves.into_iter().try_for_each(|step| spelling.replay(step, transcript, meter))
    }
}
