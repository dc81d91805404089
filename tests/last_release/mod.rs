//! What worked with the release of format version 1 still works.

mod commands;
mod library;
