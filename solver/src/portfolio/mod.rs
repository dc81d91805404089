//! The portfolio module.
