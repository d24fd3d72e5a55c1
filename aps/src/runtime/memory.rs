//! When a machine collects its garbage, and when its memory has run out.

use super::{Meter, Run};
use crate::limits::Exceeded;

/// What may be allocated between two collections, however little is alive.
const SLACK: usize = 64 << 10;

/// The size at which the next collection is due.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget(usize);

impl Default for Budget {
    fn default() -> Self {
        Self(SLACK)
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
    fn reserve(&mut self, more: usize) -> Run {
        let wanted = self.bytes().saturating_add(more);
        let (&mut Budget(due), meter) = self.accounts();
        if wanted > due.min(meter.limits().memory()) { self.make_room(more) } else { Ok(()) }
    }

    /// The last thirty-second of the limit is kept for garbage: without it, a program just under
    /// the limit would collect at every allocation.
    #[cold]
    fn make_room(&mut self, more: usize) -> Run {
        self.collect();
        let wanted = self.bytes().saturating_add(more);
        let (budget, meter) = self.accounts();
        let limit = meter.limits().memory();
        if wanted > limit - limit / 32 {
            return Err(Exceeded::Memory(limit).into());
        }
        *budget = Budget(wanted.saturating_add(wanted.max(SLACK)));
        meter.check_interrupt()
    }
}
