//! The object that shows an answer to be right, as a value.

mod decoding;
mod networks;
mod values;

pub use decoding::Witnesses;
pub use values::{
    ActionWitness, IsomorphismWitness, MatrixWitness, MemberWitness, ModelWitness, StringRules,
    TermRules, Witness,
};
