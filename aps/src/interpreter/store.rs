//! The store σ. It is persistent: a clone is O(1), and independent.

use std::fmt;
use std::hash::{BuildHasherDefault, Hasher};

use rustc_hash::FxHashSet;

use super::cells::Cells;
use super::value::{Closure, Value};
use crate::persistent::Map;
use crate::runtime::{Budget, SHOWN, write_list};

/// Names a variable's cell or a vector in the store of an [`Interpreter`](super::Interpreter).
///
/// It displays as `a1`, `a2` and so on, and serves only to show what is shared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub(crate) u64);

/// One cell: a variable, or an element of a vector. It is packed so that a value is two words.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub(crate) struct Location {
    pub address: Address,
    /// As on the sheet, a variable is at `a + 0`, and element `i` at `a + 1 + i`.
    pub shift: u32,
}

impl Location {
    #[inline]
    pub(super) fn element(address: Address, index: usize) -> Self {
        Self { address, shift: index as u32 + 1 }
    }

    /// Its rank among the cells of its allocation.
    #[inline]
    pub(super) fn offset(self) -> usize {
        self.shift.saturating_sub(1) as usize
    }
}

/// What a cell of the store holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cell {
    /// Nothing yet.
    Unset,
    /// An integer.
    Int(i64),
    /// A boolean.
    Bool(bool),
    /// The vector at this address.
    Vector(Address),
}

/// What one `VAR` or one `alloc` made. It displays like a [`Value`](crate::Value).
#[derive(Clone)]
pub struct Allocation {
    length: u32,
    /// Spares the collector a look at each cell of a vector of integers.
    holds_vectors: bool,
    cells: Cells,
}

#[derive(Clone, Default)]
pub(crate) struct Store {
    allocations: Map<Address, Allocation, BuildHasherDefault<Dense>>,
    last: u64,
    /// What was alive at the last collection, plus all that was allocated since.
    pub(super) bytes: usize,
    pub(super) budget: Budget,
}

impl Store {
    /// The sheet's `alloc(σ)`.
    pub(super) fn variable(&mut self) -> Location {
        Location { address: self.insert(1, Cells::One(Cell::Unset)), shift: 0 }
    }

    /// The sheet's `allocb(σ, n)`. [`Allocation::bytes`] must have been reserved.
    pub(super) fn vector(&mut self, length: usize) -> Address {
        self.insert(length as u32, Cells::unset(length))
    }

    fn insert(&mut self, length: u32, cells: Cells) -> Address {
        self.last += 1;
        self.bytes += Allocation::bytes(length as usize);
        self.allocations
            .insert(Address(self.last), Allocation { length, holds_vectors: false, cells });
        Address(self.last)
    }

    #[inline]
    pub(crate) fn get(&self, address: Address) -> &Allocation {
        &self.allocations[&address]
    }

    /// `σ(a)`
    #[inline]
    pub(crate) fn read(&self, location: Location) -> Cell {
        self.get(location.address).cell(location.offset())
    }

    /// `σ[a := v]`
    #[inline]
    pub(super) fn write(&mut self, location: Location, cell: Cell) {
        let allocation = &mut self.allocations[&{ location.address }];
        allocation.holds_vectors |= matches!(cell, Cell::Vector(_));
        allocation.cells.set(location.offset(), cell);
    }

    /// The addresses that `roots` reach, and the bytes that all they reach takes.
    pub(super) fn reach<'a>(
        &self,
        roots: impl Iterator<Item = &'a Value>,
    ) -> (FxHashSet<Address>, usize) {
        let (mut closures, mut pending) = (FxHashSet::<*const Closure>::default(), Vec::new());
        let (mut reached, mut unread, mut bytes) = (FxHashSet::default(), Vec::new(), 0);
        let mut reach = |address, unread: &mut Vec<_>| {
            if reached.insert(address) {
                unread.push(address);
            }
        };
        for root in roots {
            pending.push(root);
            while let Some(value) = pending.pop() {
                match value {
                    Value::Address(location) => reach(location.address, &mut unread),
                    Value::Vector(address) => reach(*address, &mut unread),
                    Value::Closure(closure) if closures.insert(&**closure) => {
                        bytes += Closure::bytes(closure.captured.len());
                        pending.extend(&closure.captured);
                    }
                    _ => {}
                }
            }
        }
        while let Some(allocation) = unread.pop().map(|address| self.get(address)) {
            bytes += Allocation::bytes(allocation.len());
            for cell in
                allocation.cells().take(if allocation.holds_vectors { usize::MAX } else { 0 })
            {
                if let Cell::Vector(address) = cell {
                    reach(address, &mut unread);
                }
            }
        }
        (reached, bytes)
    }

    /// Drops the cells that `roots` do not reach. A persistent map cannot count references.
    pub(super) fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a Value>) {
        let (alive, bytes) = self.reach(roots);
        self.bytes = bytes;
        if alive.len() < self.allocations.len() / 2 {
            self.allocations = alive.into_iter().map(|it| (it, self.get(it).clone())).collect();
        } else {
            self.allocations.retain(|address, _| alive.contains(address));
        }
    }
}

impl Allocation {
    /// The memory that `length` cells are counted for, with their share of the map.
    pub(super) fn bytes(length: usize) -> usize {
        const ENTRY: usize = 128;
        u32::try_from(length)
            .map_or(usize::MAX, |_| length.saturating_mul(size_of::<Cell>()).saturating_add(ENTRY))
    }

    /// Whether it is a vector, and not a variable.
    pub fn is_vector(&self) -> bool {
        !matches!(self.cells, Cells::One(_))
    }

    /// What each cell holds. A variable has one cell.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell> {
        (0..self.len()).map(|index| self.cell(index))
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.length as usize
    }

    #[inline]
    pub(super) fn cell(&self, index: usize) -> Cell {
        self.cells.get(index)
    }
}

/// Addresses are consecutive, so they fill the map's nodes best when they are their own hash.
#[derive(Default)]
struct Dense(u64);

impl Hasher for Dense {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte));
    }

    fn write_u64(&mut self, address: u64) {
        self.0 = address;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a{}", self.0)
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => f.write_str("unset"),
            Self::Int(n) => write!(f, "{n}"),
            Self::Bool(b) => write!(f, "{b}"),
            Self::Vector(address) => write!(f, "{address}"),
        }
    }
}

impl fmt::Display for Allocation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_vector() {
            return write!(f, "{}", self.cell(0));
        }
        let mut budget = f.precision().unwrap_or(SHOWN);
        write_list(f, self.len(), &mut budget, |f, index, _| write!(f, "{}", self.cell(index)))
    }
}

impl fmt::Debug for Allocation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
