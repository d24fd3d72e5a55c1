//! When a machine collects its garbage, and when its memory has run out.

use super::fault::Fallible;
use super::meter::Meter;
use crate::limits::Exceeded;

/// What may be allocated between two collections, however little is alive.
const SLACK: usize = 64 << 10;

/// How far a machine may grow before it has to look at its memory again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// The size at which the next collection is due.
    due: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { due: SLACK }
    }
}

/// A machine whose memory is held to its limit.
pub(crate) trait Collected {
    /// What it holds, garbage included.
    fn bytes(&self) -> usize;

    /// Takes the garbage out of [`bytes`](Self::bytes).
    fn collect(&mut self);

    fn accounts(&mut self) -> (&mut Budget, &Meter);

    /// Makes room for `more` bytes. Whatever is still needed must be where `collect` finds it.
    #[inline]
    fn reserve(&mut self, more: usize) -> Fallible {
        let wanted = self.bytes().saturating_add(more);
        let (budget, meter) = self.accounts();
        if wanted > budget.due.min(meter.limits().memory()) {
            self.make_room(more)?;
        }
        Ok(())
    }

    /// The last thirty-second of the limit is kept for garbage: without it, a program just under
    /// the limit would collect at every allocation.
    #[cold]
    fn make_room(&mut self, more: usize) -> Fallible {
        self.collect();
        let wanted = self.bytes().saturating_add(more);
        let (budget, meter) = self.accounts();
        let limit = meter.limits().memory();
        if wanted > limit - limit / 32 {
            return Err(Exceeded::Memory(limit).into());
        }
        budget.due = wanted.saturating_add(wanted.max(SLACK));
        meter.check_interrupt()
    }
}
