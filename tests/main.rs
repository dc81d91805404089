//! End-to-end tests of the two binaries and the library.

mod assistants;
mod audit;
mod audit_automata;
mod audit_library;
mod automatic;
mod batch;
mod chains;
mod collection;
mod complete;
mod covers;
mod decider;
mod describe;
mod diagrams;
mod docs;
mod equations;
mod explain;
mod faithful_actions;
mod files;
mod input;
mod languages;
mod laws;
mod library;
mod long_words;
mod monoids;
mod networks;
mod nilpotent;
mod order_bounds;
mod parts;
mod permutation_groups;
#[cfg(unix)]
mod progress;
mod reading_library;
mod readings;
mod released;
mod semigroups;
#[cfg(unix)]
mod signals;
mod simplify;
mod small_cancellation;
mod solve;
mod subgroups;
mod support;
mod theories;
mod tptp;
mod transducers;
mod unknown;
