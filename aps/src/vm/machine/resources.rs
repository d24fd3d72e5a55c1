//! Memory and steps: each is reserved before it is used.

use super::{Caller, Machine, WINDOW};
use crate::runtime::{Budget, Collected, Fallible, Meter, Value, system};
use crate::vm::instruction::{Layout, Register};

/// How many steps may pass between two looks at the interrupt handle.
const FUEL: u64 = 1024;

impl Machine<'_> {
    /// Makes an object of unset cells, and gives its reference.
    #[inline]
    pub(super) fn allocate(&mut self, layout: Layout, length: usize) -> Fallible<i64> {
        self.reserve(self.memory.heap.cost(layout, length))?;
        self.memory.heap.allocate(layout, length)
    }

    /// Copies a value from Rust into a register.
    pub(super) fn import(&mut self, value: &Value, to: Register) -> Fallible {
        self.reserve(value.size_within(size_of::<i64>(), self.meter.limits().memory())?)?;
        let word = self.memory.heap.import(value)?;
        self.set(to, word);
        Ok(())
    }

    pub(super) fn refuel(&mut self) -> Fallible {
        if self.fuel == 0 {
            self.fuel = self.meter.advance(FUEL)?;
        }
        Ok(())
    }

    /// Checks the limits in the reference engine's order, and makes room for one more frame.
    pub(super) fn prepare_call(&mut self, frame: Register) -> Fallible {
        self.refuel()?;
        self.meter.check_depth(self.depth)?;
        if self.depth == self.callers.len() {
            let length = grown(self.depth).min(self.meter.limits().depth());
            let more = length - self.depth;
            self.check_limit(more * size_of::<Caller>())?;
            system::grow(&mut self.callers, more)?;
            self.callers.resize(length, Caller::default());
        }
        let needed = self.base + frame.0 as usize + self.window();
        if needed > self.memory.stack.len() {
            let more = grown(needed) - self.memory.stack.len();
            self.check_limit(more * size_of::<i64>())?;
            system::grow(&mut self.memory.stack, more)?;
            self.widen(grown(needed));
        }
        Ok(())
    }
}

/// Room is counted as memory as soon as it is made, so it grows by a small part at a time.
fn grown(length: usize) -> usize {
    length + length / 8 + 16
}

impl Collected for Machine<'_> {
    #[inline]
    fn bytes(&self) -> usize {
        // The window past the last frame is the machine's own, not the program's.
        let registers = (self.memory.stack.len() - WINDOW) * size_of::<i64>();
        self.memory.heap.bytes + registers + size_of_val(&self.callers[..]) + self.output.bytes()
    }

    fn collect(&mut self) {
        let live = self.filled.max(self.compiled.sites[self.next].live as usize);
        let roots = &self.memory.stack[..self.memory.stack.len().min(self.base + live)];
        self.memory.heap.collect(roots);
    }

    fn scratch(&self) -> usize {
        self.memory.heap.scratch()
    }

    #[inline]
    fn accounts(&mut self) -> (&mut Budget, &Meter) {
        (&mut self.memory.budget, &self.meter)
    }
}
