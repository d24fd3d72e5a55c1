//! Memory: every allocation is reserved first, which is when garbage is collected.

use super::Machine;
use crate::interpreter::cell::Cell;
use crate::runtime::{self, Budget, Collected, Fallible, Meter};

impl Collected for Machine {
    #[inline]
    fn bytes(&self) -> usize {
        let frames = size_of_val(&self.tasks[..]) + size_of_val(&self.stack.values[..]);
        self.store.bytes + self.globals.bytes() + self.code + frames + self.output.bytes()
    }

    fn collect(&mut self) {
        self.store.collect(self.stack.values.iter().chain(self.globals.values()));
        // The session's names do not change during a run.
        if !self.code_is_measured {
            self.code = self.globals.measure_code(self.running.as_ref());
            self.code_is_measured = true;
        }
    }

    fn scratch(&self) -> usize {
        self.store.scratch() + self.shared_pages
    }

    #[inline]
    fn accounts(&mut self) -> (&mut Budget, &Meter) {
        (&mut self.store.budget, &self.meter)
    }
}

impl Machine {
    /// Copies a value from Rust onto the stack.
    pub(in crate::interpreter) fn import(&mut self, value: &runtime::Value) -> Fallible {
        self.check_limit(value.size_within(size_of::<Cell>(), self.meter.limits().memory())?)?;
        let cell = self.store.import(value)?;
        self.stack.values.extend(cell.value());
        Ok(())
    }
}
