//! The names that the rules share.

pub use crate::budget::{ALLOCATION, List, assignments, deduct, hold, limits, release, spend};
pub use crate::error::*;
pub use crate::evaluate::{Monoid, Presented};
pub use crate::integer::{Integer, Integer::Small, ONE, ZERO};
pub use crate::term::{Bindings, Term, Theory, instance, variables};
pub use crate::{Answer, facts::Facts, word::Word};
pub use dehn_format::{self as stored, *};
pub use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// The questions that a proof lists.
pub type Asked<'a> = &'a [&'a Question];

/// An answer, and its area if it has one.
pub type Verdict = (Answer, Option<num_bigint::BigUint>);

/// An answer to each of them.
pub type Answers = Result<Vec<Answer>>;
