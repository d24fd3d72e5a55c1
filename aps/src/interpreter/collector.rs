//! Finds the cells that nothing can reach. A persistent store cannot count references.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::store::{Address, Allocation, Cell, Store};
use super::value::{Closure, Value};
use crate::limits::deeper;

/// What some values reach.
#[derive(Default)]
pub(super) struct Reached {
    pub addresses: FxHashSet<Address>,
    bytes: usize,
    shared_closures: FxHashSet<*const Closure>,
}

impl Store {
    pub(super) fn reach<'a>(&self, roots: impl Iterator<Item = &'a Value>) -> Reached {
        let (mut reached, mut pending) = (Reached::default(), Vec::new());
        for root in roots {
            pending.push(root);
            while let Some(value) = pending.pop() {
                match value {
                    Value::Address(location) => reached.allocation(self, location.address),
                    Value::Vector(address) => reached.allocation(self, *address),
                    Value::Closure(closure) if reached.closure(closure) => {
                        pending.extend(&closure.captured)
                    }
                    _ => {}
                }
            }
        }
        reached
    }

    /// Drops the cells that `roots` do not reach.
    pub(super) fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a Value>) {
        let reached = self.reach(roots);
        self.bytes = reached.bytes + self.allocations.retain(|it| reached.addresses.contains(&it));
    }
}

impl Reached {
    /// Counts a closure, and tells whether it is met for the first time.
    fn closure(&mut self, closure: &Arc<Closure>) -> bool {
        let is_new =
            Arc::strong_count(closure) == 1 || self.shared_closures.insert(Arc::as_ptr(closure));
        self.bytes += if is_new { Closure::bytes(closure.captured.len()) } else { 0 };
        is_new
    }

    /// Vectors nest only as deeply as their type, so this recursion is bounded.
    fn allocation(&mut self, store: &Store, address: Address) {
        if !self.addresses.insert(address) {
            return;
        }
        let allocation = store.get(address);
        self.bytes += Allocation::bytes(allocation.len());
        if allocation.holds_vectors {
            for cell in allocation.cells() {
                if let Cell::Vector(inner) = cell {
                    deeper(|| self.allocation(store, inner));
                }
            }
        }
    }
}
