//! The names that the rules share.

pub use crate::integer::{Integer, Integer::Small, ONE, ZERO};
pub use crate::term::{Bindings, Term, Theory, instance, renumbered};
pub use crate::{Answer, action::Map, action::Maps, facts::Facts, facts::Free, word::Word};
pub use crate::{budget::*, error::*, evaluate::*};
pub use dehn_format::{self as stored, *};
pub use num_bigint::{BigInt, BigUint, Sign};
pub use std::{collections::*, fmt, rc::Rc};

/// The questions that a proof lists.
pub type Asked<'a> = &'a [&'a Question];

/// An answer, and its area if it has one.
pub type Verdict = (Answer, Option<BigUint>);

/// An answer to each of them.
pub type Answers = Result<Vec<Answer>>;
