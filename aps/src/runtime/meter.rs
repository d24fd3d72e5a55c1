//! Holds a run to its limits.

use super::{Fault, InterruptHandle, Run};
use crate::limits::{Exceeded, Limits};

/// Counts the steps of one run, and watches for its interruption.
#[derive(Debug)]
pub(crate) struct Meter {
    limits: Limits,
    interrupt: InterruptHandle,
    steps: u64,
}

impl Meter {
    pub(crate) fn new(limits: Limits, interrupt: &InterruptHandle) -> Self {
        Self { limits, interrupt: interrupt.clone(), steps: 0 }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }

    #[inline]
    pub(crate) fn check_interrupt(&self) -> Run {
        if self.interrupt.take() { Err(Fault::Interrupted.into()) } else { Ok(()) }
    }

    /// Counts one step.
    #[inline]
    pub(crate) fn step(&mut self) -> Run {
        self.advance(1).map(drop)
    }

    /// Counts at least one step and at most `wanted`, ahead of time, and says how many.
    #[inline]
    pub(crate) fn advance(&mut self, wanted: u64) -> Run<u64> {
        self.check_interrupt()?;
        let granted = match self.limits.steps() {
            Some(limit) if self.steps == limit => return Err(Exceeded::Steps(limit).into()),
            Some(limit) => wanted.min(limit - self.steps),
            None => wanted,
        };
        self.steps += granted;
        Ok(granted)
    }

    /// Takes back steps that were counted ahead of time, but not made.
    pub(crate) fn refund(&mut self, steps: u64) {
        self.steps -= steps;
    }

    /// Allows one more call when `depth` are in progress.
    #[inline]
    pub(crate) fn check_depth(&self, depth: usize) -> Run {
        let limit = self.limits.depth();
        if depth < limit { Ok(()) } else { Err(Exceeded::Depth(limit).into()) }
    }
}

/// Tells a heap when to collect its garbage, and when memory has run out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    next_collection: usize,
}

impl Budget {
    /// What may be allocated between two collections, however little is alive.
    const SLACK: usize = 64 << 10;

    /// Whether to collect before holding `bytes` in all, garbage included.
    #[inline]
    pub(crate) fn is_due(self, bytes: usize, limits: &Limits) -> bool {
        bytes > self.next_collection.min(limits.memory())
    }

    /// Allows `bytes` of live data after a collection, and plans the next one.
    ///
    /// The last thirty-second of the limit is kept for garbage: without it, a program just
    /// under the limit would collect at every allocation.
    pub(crate) fn allow(&mut self, bytes: usize, limits: &Limits) -> Run {
        if bytes > limits.memory() - limits.memory() / 32 {
            return Err(Exceeded::Memory(limits.memory()).into());
        }
        self.next_collection = bytes.saturating_add(bytes.max(Self::SLACK));
        Ok(())
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self { next_collection: Self::SLACK }
    }
}
