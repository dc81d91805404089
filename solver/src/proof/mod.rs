//! Building, trimming and shortening derivations.

mod expand;
mod facts;
mod path;
mod trim;

pub(crate) use expand::Conjugate;
pub(crate) use facts::{Fact, Facts, Triple};
pub(crate) use path::Cursor;
pub(crate) use trim::trim;
