//! Typed indices into the lists that hold a function's nodes.

use std::marker::PhantomData;
use std::ops::Range;

/// One node of a function. A source has fewer than 2³² bytes, and so fewer nodes.
pub(crate) struct Id<T>(u32, PhantomData<fn() -> T>);

/// Nodes that follow each other.
pub(crate) struct Ids<T> {
    start: u32,
    end: u32,
    kind: PhantomData<fn() -> T>,
}

impl<T> Id<T> {
    /// Adds a node to its list.
    pub(super) fn push(list: &mut Vec<T>, node: T) -> Self {
        list.push(node);
        Self(list.len() as u32 - 1, PhantomData)
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl<T> Ids<T> {
    /// Adds nodes to their list.
    pub(super) fn push(list: &mut Vec<T>, nodes: Vec<T>) -> Self {
        let start = list.len() as u32;
        list.extend(nodes);
        Self { start, end: list.len() as u32, kind: PhantomData }
    }

    #[inline(always)]
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }

    #[inline(always)]
    pub(crate) fn split_first(self) -> Option<(Id<T>, Self)> {
        if self.is_empty() {
            return None;
        }
        Some((Id(self.start, PhantomData), Self { start: self.start + 1, ..self }))
    }
}

// Deriving these would ask `T` for the same.
impl<T> Copy for Id<T> {}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Copy for Ids<T> {}

impl<T> Clone for Ids<T> {
    fn clone(&self) -> Self {
        *self
    }
}
