//! The witnesses in a line of the journal. They are text, since lines are read back.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// What shows one answer to be right. Its fields are those of `dehn solve --json`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BatchWitness {
    /// For a yes to `u ~ v`, a word g with g⁻¹·u·g = v.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conjugator: Option<String>,
    /// For a yes to `isomorphic`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub maps: Option<BatchMaps>,
}

/// An isomorphism and its inverse, each with a word for the name of each generator.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BatchMaps {
    /// From the problem's group to the question's.
    pub forth: BTreeMap<String, String>,
    /// From the question's group to the problem's.
    pub back: BTreeMap<String, String>,
}
