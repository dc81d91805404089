//! Version 2: its statements, and networks.

mod abelian;
mod automata;
mod bounds;
pub mod costs;
mod enumerator;
mod extensions;
mod findings;
mod finite;
mod maps;
mod orbits;
mod polycyclic;
mod small_cancellation;
mod small_groups;
mod statements;
mod subgroups;
pub mod support;
