//! The algebra that all engines share. The checker has its own.

pub(crate) mod cycles;
pub(crate) mod letters;
pub(crate) mod rotations;
mod show;
pub(crate) mod smith;
mod word;

pub(crate) use show::{show, show_syllables};
pub(crate) use word::{LONGEST, Word};
