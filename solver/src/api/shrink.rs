//! Shortens every proof of a certificate.

use crate::algebra::{Meter, Word};
use crate::budget::{Budget, Control, Grant, Stop};
use crate::certified::Certified;
use crate::engines::search;
use crate::error::{Cause, Error, Unknown};
use crate::model::reading::Reader;
use crate::options::Options;
use crate::problem::Problem;
use crate::proof;
use dehn_check::{Error as CheckError, Theorem};
use dehn_format::v2::{Certificate, Proof, Question};
use num_bigint::BigUint;
use std::time::Duration;

/// The most that the graph search spends on one equality.
const MAX_SEARCH_TICKS: u64 = 500_000_000;
/// It is not tried on a problem of more letters, or one that takes longer to read.
const MAX_SEARCH_LETTERS: u32 = 100_000;
const MAX_READING_TICKS: u64 = 20_000_000;
/// Set aside for checking the result, beyond twice the time that the input took.
const SPARE_TIME: Duration = Duration::from_millis(20);

/// The result of [`shrink_with`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shrunk {
    /// Of the same theorems, with no more area. It is the input, if nothing better was found.
    pub certificate: Certified,
    /// One for each question that has an area.
    pub areas: Vec<AreaChange>,
    /// Why shrinking ended early, if it did.
    pub unfinished: Option<Unknown>,
}

/// How many relations the proof of one question uses, once its lemmas are expanded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AreaChange {
    /// Counted from 1.
    pub question: usize,
    /// In the input.
    pub before: BigUint,
    /// In the result.
    pub after: BigUint,
}

/// A certificate of the same theorems with no more area, and as few bytes as can be found.
///
/// It fails only if the checker does not accept the given one within the options' limits. The
/// result has been checked too. [`shrink_with`] says more, and can be cancelled.
pub fn shrink(bytes: &[u8], options: &Options) -> Result<Vec<u8>, CheckError> {
    let grant = Grant::new(options, &Control::new());
    match shrink_within(bytes, &grant) {
        Ok(shrunk) => Ok(shrunk.certificate.into_parts().0),
        Err(Error::Rejected(error)) => Err(error),
        Err(Error::Unknown(Unknown { cause: Cause::Memory, .. })) => {
            Err(CheckError::Limit("memory"))
        }
        // Only the checker's own error names the limit.
        Err(Error::Unknown(Unknown { cause: Cause::CheckerLimit, .. })) => {
            let checked =
                dehn_check::check_until(bytes, options.limits, move || grant.poll().is_err());
            checked.map(|_| bytes.to_vec())
        }
        Err(_) => Err(CheckError::Stopped),
    }
}

/// Checks a certificate, and looks for one of the same theorems with less area or fewer bytes.
///
/// It fails only if the given one is rejected, or cannot be checked within the call's limits.
/// A call that runs out later gives the best certificate that has been checked.
pub fn shrink_with(bytes: &[u8], options: &Options, control: &Control) -> Result<Shrunk, Error> {
    shrink_within(bytes, &Grant::new(options, control))
}

fn shrink_within(bytes: &[u8], grant: &Grant) -> Result<Shrunk, Error> {
    let input = Certified::from_slice(bytes, grant)?;
    let grant = &grant.sparing_memory(input.held_bytes());
    let searching = grant.sparing_time(2 * grant.elapsed() + SPARE_TIME);
    let shortened = shorten(&input, &searching);
    let mut unfinished = searching.poll().err().map(Unknown::from);
    let checked = shortened.and_then(|shortened| {
        let is_new = shortened != bytes;
        is_new.then(|| Certified::from_bytes(shortened, grant)).transpose()
    });
    let better = match checked {
        Ok(result) => result.filter(|result| is_better(result, &input)),
        Err(Error::Unknown(unknown)) => {
            unfinished = Some(unknown);
            None
        }
        Err(error) => {
            let reason = format_args!("this is a bug: the shorter proof is rejected: {error}");
            unfinished = Some(Unknown::new(Cause::GaveUp, reason));
            None
        }
    };
    let areas = areas(&input, better.as_ref().unwrap_or(&input));
    Ok(Shrunk { certificate: better.unwrap_or(input), areas, unfinished })
}

/// The bytes of the shrunk certificate, which are not yet checked.
fn shorten(input: &Certified, grant: &Grant) -> Result<Vec<u8>, Error> {
    grant.poll()?;
    Budget::new(grant).hold(input.decoded_bytes())?;
    let budget = &mut Budget::new(&grant.sparing_memory(input.decoded_bytes()));
    let Certificate { structure, questions, proofs, annotations, .. } = input.decode()?;
    let problem = Problem::new(structure, questions);
    let count = proofs.len();
    let proofs = (1..).zip(proofs).map(|(number, old): (usize, Proof)| {
        let _shrinking = grant.activity(|| format!("proof {number} of {count}"));
        if budget.poll().is_err() {
            return old;
        }
        let shorter = searched(&problem, &old, input.theorems(), budget);
        proof::shrink(&problem, shorter.unwrap_or(old), budget)
    });
    let proofs: Vec<Proof> = proofs.collect();
    let questions = Vec::from_iter(&problem.questions);
    Ok(dehn_format::v2::encode_parts(&problem.structure, &questions, &proofs, &annotations))
}

/// A path of less area, for a proof that serves one question.
fn searched(
    problem: &Problem,
    proof: &Proof,
    theorems: &[Theorem],
    budget: &mut Budget,
) -> Option<Proof> {
    let &[question] = &proof.questions[..] else { return None };
    let area = theorems[question as usize].area.as_ref()?;
    let is_short = is_searchable(problem, &problem.questions[question as usize], budget).ok()?;
    is_short.then(|| search::shorten(problem, question as usize, area, budget, MAX_SEARCH_TICKS))?
}

/// Whether it is an equality in a group, with few enough letters for the search to index them.
fn is_searchable(
    problem: &Problem,
    question: &Question,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let (Some(group), Question::Equal(left, right)) = (problem.group(), question) else {
        return Ok(false);
    };
    let letters = budget.within(MAX_READING_TICKS, |budget| {
        let meter = &mut Meter::new(budget);
        let reader = Reader::plain();
        let mut words = reader.relators_metered(group, meter)?;
        words.extend([reader.read_metered(left, meter)?, reader.read_metered(right, meter)?]);
        Ok(words.iter().map(Word::length).sum::<BigUint>())
    })?;
    Ok(letters.is_some_and(|letters| letters <= MAX_SEARCH_LETTERS.into()))
}

fn is_better(new: &Certified, old: &Certified) -> bool {
    let mut theorems = new.theorems().iter().zip(old.theorems());
    new.bytes().len() < old.bytes().len() || theorems.any(|(new, old)| new.area < old.area)
}

fn areas(old: &Certified, new: &Certified) -> Vec<AreaChange> {
    let theorems = (1..).zip(old.theorems().iter().zip(new.theorems()));
    let change = |(question, (old, new)): (usize, (&Theorem, &Theorem))| {
        Some(AreaChange { question, before: old.area.clone()?, after: new.area.clone()? })
    };
    theorems.filter_map(change).collect()
}
