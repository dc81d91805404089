//! Rejections: each names a numbered condition of `docs/format.md`, a reason and a place.

use crate::budget::spend;
use std::fmt;
use std::slice::SliceIndex;

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A numbered condition of `docs/format.md` fails.
    Rejected { condition: &'static str, reason: String, place: String },
    /// The named limit was reached.
    Limit(&'static str),
    /// The caller of [`check_until`](crate::check_until) asked for the check to end.
    Stopped,
}

impl Error {
    /// Whether the file is of a later format version. Then it may well be true: it was not read.
    pub fn is_later_version(&self) -> bool {
        matches!(self, Error::Rejected { condition: "D2", .. })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Rejected { reason, .. } if self.is_later_version() => {
                write!(f, "{reason}, so it needs a newer release")
            }
            Error::Rejected { condition, reason, place } => {
                write!(f, "{place}: {reason} (condition {condition})")
            }
            Error::Limit(name) => write!(f, "over the limit on {name}"),
            Error::Stopped => f.write_str("the check was stopped"),
        }
    }
}

impl std::error::Error for Error {}

/// The error is boxed so that the results of inner loops stay in registers.
pub type Result<T = (), E = Box<Error>> = std::result::Result<T, E>;

#[cold]
fn rejection(condition: &'static str, reason: &str) -> Box<Error> {
    Box::new(Error::Rejected { condition, reason: reason.into(), place: String::new() })
}

pub fn reject<T>(condition: &'static str, reason: &str) -> Result<T> {
    Err(rejection(condition, reason))
}

#[inline(always)]
pub fn ensure(holds: bool, condition: &'static str, reason: &str) -> Result {
    if holds { Ok(()) } else { reject(condition, reason) }
}

/// Condition P2 fails.
pub fn unsuited<T>() -> Result<T> {
    reject("P2", "the structure, the question and the argument do not suit each other")
}

/// Condition P3: the list has an item for each of `count` things.
pub fn one_each<T>(list: &[T], count: usize, what: &str) -> Result {
    if list.len() != count {
        return reject("P3", &format!("there are {} {what}, not {count}", list.len()));
    }
    Ok(())
}

#[cold]
fn out_of_range(number: u32, what: &str) -> Box<Error> {
    rejection("X1", &format!("there is no {what} {number}"))
}

/// Condition X1: the number is that of one of `count` things.
#[inline(always)]
pub fn in_range(number: u32, count: usize, what: &str) -> Result<usize> {
    if (number as usize) < count { Ok(number as usize) } else { Err(out_of_range(number, what)) }
}

/// Condition X1: the item that a certificate cites by its number.
#[inline(always)]
pub fn cite<'a, T>(list: &'a [T], number: u32, what: &str) -> Result<&'a T> {
    list.get(number as usize).ok_or_else(|| out_of_range(number, what))
}

/// For what the checker's own invariants say is there: a mistake rejects, and cannot panic.
#[inline(always)]
pub fn present<T>(value: Option<T>) -> Result<T> {
    value.ok_or_else(|| rejection("X1", "a number is out of range"))
}

/// A count that the checker's own invariants say fits in 32 bits.
pub fn narrow(count: usize) -> Result<u32> {
    present(u32::try_from(count).ok())
}

/// Indexing and slicing that cannot panic.
pub trait At<T> {
    fn at<I: SliceIndex<[T]>>(&self, index: I) -> Result<&I::Output>;
    fn at_mut<I: SliceIndex<[T]>>(&mut self, index: I) -> Result<&mut I::Output>;
}

impl<T> At<T> for [T] {
    fn at<I: SliceIndex<[T]>>(&self, index: I) -> Result<&I::Output> {
        present(self.get(index))
    }

    fn at_mut<I: SliceIndex<[T]>>(&mut self, index: I) -> Result<&mut I::Output> {
        present(self.get_mut(index))
    }
}

#[cold]
fn locate(outer: impl fmt::Display, mut error: Box<Error>) -> Box<Error> {
    if let Error::Rejected { place, .. } = &mut *error {
        let comma = if place.is_empty() { "" } else { ", " };
        *place = format!("{outer}{comma}{place}");
    }
    error
}

/// Says where a rejection happened, outermost place first.
pub fn within<T>(outer: impl fmt::Display, result: Result<T>) -> Result<T> {
    result.map_err(|error| locate(outer, error))
}

/// Checks the items in turn, at a step each. A rejection names the item by its number.
pub fn each<I>(
    what: &str,
    items: impl IntoIterator<Item = I>,
    mut check: impl FnMut(I) -> Result,
) -> Result {
    for (number, item) in items.into_iter().enumerate() {
        spend(1)?;
        if let Err(error) = check(item) {
            return Err(locate(format!("{what} {number}"), error));
        }
    }
    Ok(())
}
