//! Finds the cells that nothing can reach. A persistent store cannot count references.

use rustc_hash::FxHashSet;

use super::allocation::Allocation;
use super::cell::{Address, Cell};
use super::store::Store;
use super::value::{Closure, Value};
use crate::limits::deeper;
use crate::runtime::Visited;

/// What some values reach.
#[derive(Default)]
pub(super) struct Reached {
    pub addresses: FxHashSet<Address>,
    bytes: usize,
    closures: Visited<Closure>,
}

impl Store {
    pub(super) fn reach<'a>(&self, roots: impl Iterator<Item = &'a Value>) -> Reached {
        let mut reached = Reached::default();
        let mut pending = Vec::new();
        for root in roots {
            pending.push(root);
            while let Some(value) = pending.pop() {
                match value {
                    Value::Address(location) => reached.allocation(self, location.address),
                    Value::Vector(address) => reached.allocation(self, *address),
                    Value::Closure(closure) => {
                        if reached.closures.insert(closure) {
                            reached.bytes += Closure::bytes(closure.captured.len());
                            pending.extend(&closure.captured);
                        }
                    }
                    Value::Int(_) | Value::Bool(_) | Value::Primitive(_) | Value::Host(_) => {}
                }
            }
        }
        reached
    }

    /// Drops the cells that `roots` do not reach.
    pub(super) fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a Value>) {
        let reached = self.reach(roots);
        let holes = self.allocations.retain(|address| reached.addresses.contains(&address));
        self.bytes = reached.bytes + holes;
    }
}

impl Reached {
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
