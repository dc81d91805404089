//! Reduction orders as a caller names them.

use crate::error::Error;
use serde::Serialize;
use std::fmt::{self, Display};

/// What a caller fixes of a completion. For whatever is left open, several choices take turns.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CompletionOptions {
    /// The kind of reduction order.
    pub order: Option<OrderKind>,
    /// The letters or symbols, the least first, such as `a<b<b^-1` or `e<mul<inv`.
    ///
    /// Every generator must be listed, and an inverse that is not comes just above its generator.
    /// The symbols of a theory that are left out come below the rest.
    pub precedence: Option<String>,
    /// For a theory, weights for the Knuth–Bendix order, such as `mul=0,e=1`. Others weigh 1.
    pub weights: Option<String>,
    /// For a theory: where a term is found not to depend on a variable, name it by a new operator.
    pub new_operators: bool,
    /// For normal forms in a group: look only for a shortlex automatic structure.
    pub automatic: bool,
}

/// A family of reduction orders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum OrderKind {
    /// Shorter words first, and then as in a dictionary
    Shortlex,
    /// The recursive path order, which suits nilpotent and solvable groups
    Recursive,
    /// The Knuth–Bendix order, for a theory
    Kbo,
    /// The lexicographic path order, for a theory
    Lpo,
}

impl Display for OrderKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            OrderKind::Shortlex => "shortlex",
            OrderKind::Recursive => "recursive",
            OrderKind::Kbo => "kbo",
            OrderKind::Lpo => "lpo",
        })
    }
}

/// The order that a completion used. As `CompletionOptions`, its fields give the same system again.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ChosenOrder {
    /// Its family.
    #[serde(rename = "order")]
    pub kind: OrderKind,
    /// Every letter or symbol, the least first.
    pub precedence: String,
    /// Every weight, for the Knuth–Bendix order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weights: Option<String>,
}

impl Display for ChosenOrder {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} order, {}", self.kind, self.precedence)?;
        self.weights.iter().try_for_each(|weights| write!(f, ", weights {weights}"))
    }
}

/// The names in a precedence.
pub(super) fn precedence_items(list: &str) -> impl Iterator<Item = &str> {
    list.split(['<', ',']).map(str::trim).filter(|item| !item.is_empty())
}

/// The error for a fault in one of the lists.
pub(super) fn bad_list(list: &str, cause: impl Display) -> Error {
    Error::Unsuitable(format!("in the {list}, {cause}"))
}

/// The numbers of the symbols with these ranks, the least first.
pub(super) fn ascending(ranks: &[u32]) -> Vec<usize> {
    let mut symbols: Vec<usize> = (0..ranks.len()).collect();
    symbols.sort_by_key(|&symbol| ranks[symbol]);
    symbols
}
