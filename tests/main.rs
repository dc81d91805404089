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
mod parts;
mod permutation_groups;
mod reading_library;
mod readings;
mod released;
mod semigroups;
#[cfg(unix)]
mod signals;
mod solve;
mod support;
mod theories;
mod tptp;
