//! Memory: every allocation is reserved first, which is when garbage is collected.

use super::Machine;
use crate::interpreter::store::Cell;
use crate::limits::Exceeded;
use crate::runtime::{self, Run};

impl Machine<'_> {
    /// Makes room for `bytes` more. Whatever is still needed must be on the stack.
    #[inline]
    pub(super) fn reserve(&mut self, bytes: usize) -> Run {
        let wanted = self.bytes().saturating_add(bytes);
        if self.store.budget.is_due(wanted, self.meter.limits()) {
            self.collect(bytes)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn collect(&mut self, bytes: usize) -> Run {
        self.meter.check_interrupt()?;
        self.store.collect(self.stack.values.iter().chain(self.globals.values()));
        let wanted = self.bytes().saturating_add(bytes);
        self.store.budget.allow(wanted, self.meter.limits())
    }

    #[inline]
    fn bytes(&self) -> usize {
        let frames = size_of_val(&self.tasks[..]) + size_of_val(&self.stack.values[..]);
        self.store.bytes + self.globals.bytes() + frames + self.output.bytes()
    }

    /// Copies a value from Rust onto the stack.
    pub(in crate::interpreter) fn import(&mut self, value: &runtime::Value) -> Run {
        let limit = self.meter.limits().memory();
        self.reserve(value.size_within(size_of::<Cell>(), limit).ok_or(Exceeded::Memory(limit))?)?;
        let cell = self.store.import(value);
        self.stack.values.extend(cell.value());
        Ok(())
    }
}
