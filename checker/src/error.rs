//! Rejections: each names a numbered condition of `docs/format.md`, a reason and a place.

use std::{fmt, slice::SliceIndex};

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
pub fn reject<T>(condition: &'static str, reason: &str) -> Result<T> {
    Err(Error::Rejected { condition, reason: reason.into(), place: String::new() }.into())
}

pub fn ensure(holds: bool, condition: &'static str, reason: &str) -> Result {
    if holds { Ok(()) } else { reject(condition, reason) }
}

pub fn unsuited<T>() -> Result<T> {
    reject("P2", "the structure, the question and the argument do not suit each other")
}

/// Condition P3: the list has an item for each of `count` things.
pub fn one_each<T>(list: &[T], count: usize, what: &str) -> Result {
    let wrong = || reject("P3", &format!("there are {} {what}, not {count}", list.len()));
    if list.len() == count { Ok(()) } else { wrong() }
}

/// Condition X1: the number is that of one of `count` things.
pub fn in_range(number: u32, count: usize, what: &str) -> Result<usize> {
    let wrong = || reject("X1", &format!("there is no {what} {number}"));
    if (number as usize) < count { Ok(number as usize) } else { wrong() }
}

/// The item that a certificate cites by its number.
pub fn cite<'a, T>(list: &'a [T], number: u32, what: &str) -> Result<&'a T> {
    list.at(in_range(number, list.len(), what)?)
}

/// For what the checker's own invariants say is there: a mistake rejects, and cannot panic.
pub fn present<T>(value: Option<T>) -> Result<T> {
    value.map_or_else(|| reject("X1", "a number is out of range"), Ok)
}

pub fn distinct<T: Eq + std::hash::Hash>(list: &[T]) -> bool {
    std::collections::HashSet::<_>::from_iter(list).len() == list.len()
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

/// Says where a rejection happened, outermost place first.
pub fn within<T>(outer: impl fmt::Display, result: Result<T>) -> Result<T> {
    result.map_err(|mut error| {
        if let Error::Rejected { place, .. } = &mut *error {
            let comma = if place.is_empty() { "" } else { ", " };
            *place = format!("{outer}{comma}{place}");
        }
        error
    })
}

/// Checks the items in turn; a rejection names the item by its number.
pub fn each<I, T>(
    what: &str,
    items: impl IntoIterator<Item = I>,
    mut check: impl FnMut(I) -> Result<T>,
) -> Result<Vec<T>> {
    let numbered = items.into_iter().enumerate();
    numbered.map(|(number, item)| within(format_args!("{what} {number}"), check(item))).collect()
}
