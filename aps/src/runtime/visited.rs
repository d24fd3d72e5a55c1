//! Walking a graph of shared values, each of them once.

use std::sync::Arc;

use rustc_hash::FxHashSet;

/// The values that a walk has met.
pub(crate) struct Visited<T>(FxHashSet<*const T>);

impl<T> Visited<T> {
    /// Tells whether `value` is met for the first time. The walk must follow each `Arc` at most
    /// once: then a value with one owner cannot come again, and need not be remembered.
    pub(crate) fn insert(&mut self, value: &Arc<T>) -> bool {
        Arc::strong_count(value) == 1 || self.0.insert(Arc::as_ptr(value))
    }
}

impl<T> Default for Visited<T> {
    fn default() -> Self {
        Self(FxHashSet::default())
    }
}
