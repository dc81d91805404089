//! The reader, against each language's own rules and against the programs that define them.
//!
//! One generator makes presentations, and a writer for each language spells them. What a text
//! means comes from the language's manual or from its program, never from the reader.

mod meaning;
mod notations;
mod peers;
mod presentation;
mod printouts;
mod questions;
mod reading;
mod round_trip;
mod scripts;
mod spelling;
mod strays;
mod text;
