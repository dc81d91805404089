//! The object that shows an answer to be right, as a value.

mod decoding;
mod values;

pub use decoding::Witnesses;
pub use values::{
    ActionWitness, MatrixWitness, MemberWitness, ModelWitness, StringRules, TermRules, Witness,
};
