//! Memory and steps: each is reserved before it is used.

use super::{Flow, Machine, WINDOW};
use crate::runtime::{Budget, Collected, Fallible, InterruptHandle, Meter, NESTED_CALL, system};
use crate::vm::instruction::{Layout, Register};
use crate::vm::memory::Caller;

/// How many steps may pass between two looks at the interrupt handle.
const FUEL: u64 = 1024;
/// The room that stays from one call from Rust to the next, so that a shallow one allocates nothing.
const SPARE_CALLERS: usize = 16;
const SPARE_REGISTERS: usize = 128;

impl Machine<'_> {
    /// Makes an object of unset cells, and gives its reference.
    #[inline]
    pub(super) fn allocate(&mut self, layout: Layout, length: usize) -> Fallible<i64> {
        self.reserve(self.memory.heap.cost(layout, length))?;
        self.memory.heap.allocate(layout, length)
    }

    #[inline]
    pub(super) fn refuel(&mut self) -> Fallible<Flow> {
        if self.fuel == 0 {
            let allowed = self.allowance.saturating_sub(self.meter.steps());
            // A host function's frames are Rust's, and cannot wait.
            if allowed == 0 && self.callbacks.is_empty() {
                return Ok(Flow::Pause);
            }
            self.fuel = self.meter.advance(allowed.clamp(1, FUEL))?;
        }
        Ok(Flow::Continue)
    }

    /// Spares a call from Rust a stop for fuel at its very first step.
    #[inline]
    pub(super) fn top_up(&mut self) {
        if self.fuel == 0 {
            self.fuel =
                self.meter.grant(self.allowance.saturating_sub(self.meter.steps()).min(FUEL));
        }
    }

    /// Checks the limits in the reference engine's order, and makes room for one more frame.
    #[inline]
    pub(super) fn prepare_call(&mut self, frame: Register) -> Fallible<Flow> {
        if self.refuel()? == Flow::Pause {
            return Ok(Flow::Pause);
        }
        self.meter.check_depth(self.at.depth)?;
        if self.at.depth == self.memory.callers.len() {
            self.grow_callers()?;
        }
        self.provide_registers(self.at.base + frame.0 as usize + self.window())?;
        Ok(Flow::Continue)
    }

    #[cold]
    fn grow_callers(&mut self) -> Fallible {
        let length = grown(self.at.depth).min(self.meter.limits().depth());
        let more = length - self.at.depth;
        self.check_limit(more * size_of::<Caller>())?;
        system::grow(&mut self.memory.callers, more)?;
        self.memory.callers.resize(length, Caller::default());
        Ok(())
    }

    #[inline]
    pub(super) fn provide_registers(&mut self, needed: usize) -> Fallible {
        if needed > self.memory.stack.len() { self.grow_stack(grown(needed)) } else { Ok(()) }
    }

    #[cold]
    fn grow_stack(&mut self, length: usize) -> Fallible {
        let more = length - self.memory.stack.len();
        self.check_limit(more * size_of::<i64>())?;
        system::grow(&mut self.memory.stack, more)?;
        self.memory.stack.resize(length, 0);
        Ok(())
    }

    /// Gives back the room of an earlier call that went deep, and keeps that of one frame.
    #[inline]
    pub(super) fn trim_stacks(&mut self) {
        let least = self.compiled.globals + self.window();
        let length = self.memory.stack.len().clamp(least, least + SPARE_REGISTERS);
        if length != self.memory.stack.len() {
            self.memory.stack.resize(length, 0);
        }
        self.memory.callers.truncate(SPARE_CALLERS.min(self.meter.limits().depth()));
    }
}

/// Room is counted as memory as soon as it is made, so it grows by a small part at a time.
fn grown(length: usize) -> usize {
    length + length / 8 + 16
}

impl<'a> Collected for Machine<'a> {
    type Handle = &'a InterruptHandle;

    #[inline]
    fn bytes(&self) -> usize {
        let memory = &*self.memory;
        // The window past the last frame is the machine's own, not the program's.
        let registers = (memory.stack.len() - WINDOW) * size_of::<i64>();
        let calls = size_of_val(&memory.callers[..]) + self.callbacks.len() * NESTED_CALL;
        memory.heap.bytes + memory.paused_bytes + registers + calls + self.output.bytes()
    }

    fn collect(&mut self) {
        self.memory.collect(self.compiled.globals, self.top(), &self.pinned);
    }

    fn scratch(&self) -> usize {
        self.memory.heap.scratch()
    }

    #[inline]
    fn accounts(&mut self) -> (&mut Budget, &Meter<Self::Handle>) {
        (&mut self.memory.budget, &self.meter)
    }
}
