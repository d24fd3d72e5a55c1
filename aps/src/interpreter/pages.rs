//! The store's map. A node of a persistent map takes a kilobyte however empty it is, so
//! consecutive addresses share one entry.

use std::hash::{BuildHasherDefault, Hasher};
use std::sync::Arc;

use super::store::{Address, Allocation};
use crate::persistent::Map;

const PAGE: u64 = 16;

type Page = [Option<Allocation>; PAGE as usize];

#[derive(Clone, Default)]
pub(super) struct Pages(Map<u64, Arc<Page>, BuildHasherDefault<Dense>>);

impl Pages {
    #[inline]
    pub(super) fn get(&self, Address(address): Address) -> Option<&Allocation> {
        self.0.get(&(address / PAGE))?[(address % PAGE) as usize].as_ref()
    }

    /// The place of an address that is in use, or was just [opened](Self::open).
    #[inline]
    pub(super) fn slot(&mut self, Address(address): Address) -> &mut Option<Allocation> {
        &mut Arc::make_mut(&mut self.0[&(address / PAGE)])[(address % PAGE) as usize]
    }

    pub(super) fn open(&mut self, address: Address) -> &mut Option<Allocation> {
        if !self.0.contains_key(&(address.0 / PAGE)) {
            self.0.insert(address.0 / PAGE, Arc::default());
        }
        self.slot(address)
    }

    /// Drops what is not alive, and gives the bytes of the holes that this leaves in pages.
    /// Pages that lose nothing stay shared with the store's clones.
    pub(super) fn retain(&mut self, is_alive: impl Fn(Address) -> bool) -> usize {
        let mut holes = 0;
        for number in self.0.keys().copied().collect::<Vec<_>>() {
            let addresses = (number * PAGE..(number + 1) * PAGE).map(Address);
            let dead: Vec<_> = addresses.filter(|&address| !is_alive(address)).collect();
            if dead.len() == PAGE as usize {
                self.0.remove(&number);
                continue;
            }
            holes += dead.len();
            for address in dead {
                if self.get(address).is_some() {
                    *self.slot(address) = None;
                }
            }
        }
        holes * 2 * size_of::<Allocation>()
    }
}

/// Pages are consecutive, so they fill the map's nodes best when they are their own hash.
#[derive(Default)]
struct Dense(u64);

impl Hasher for Dense {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte));
    }

    fn write_u64(&mut self, page: u64) {
        self.0 = page;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
