//! Taking a lock that a thread may have panicked under.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic is reported where it is caught or joined, and what the threads share stays whole.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
