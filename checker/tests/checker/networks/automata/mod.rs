//! Automata, Moves and Pump.

mod builder;
mod conditions;
pub mod costs;
mod naive;
mod random;
mod strings;
