//! The store σ. It is persistent: a clone is O(1), and independent.

use std::fmt;

use super::cells::Cells;
use super::pages::Pages;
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
    pub(super) holds_vectors: bool,
    cells: Cells,
}

#[derive(Clone, Default)]
pub(crate) struct Store {
    pub(super) allocations: Pages,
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
        *self.allocations.open(Address(self.last)) =
            Some(Allocation { length, holds_vectors: false, cells });
        Address(self.last)
    }

    #[inline]
    pub(crate) fn get(&self, address: Address) -> &Allocation {
        self.allocations.get(address).unwrap_or_else(|| unreachable!("what is reached is kept"))
    }

    /// `σ(a)`
    #[inline]
    pub(crate) fn read(&self, location: Location) -> Cell {
        self.get(location.address).cell(location.offset())
    }

    /// `σ[a := v]`
    #[inline]
    pub(super) fn write(&mut self, location: Location, cell: Cell) {
        let Some(allocation) = self.allocations.slot(location.address) else { return };
        allocation.holds_vectors |= matches!(cell, Cell::Vector(_));
        allocation.cells.set(location.offset(), cell);
    }
}

impl Allocation {
    /// The memory that `length` cells are counted for, with their share of the map.
    pub(super) fn bytes(length: usize) -> usize {
        const ENTRY: usize = 96;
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
