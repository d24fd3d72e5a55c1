//! One stay in machine code, as the VM sees it.

use super::convention::{Room, STOPPED};
use super::raw::Door;
use crate::vm::bytecode::Compiled;
use crate::vm::effects::Effects;
use crate::vm::memory::{Memory, Position};

pub(in crate::vm) enum Ending {
    /// The function has given this result.
    Returned(i64),
    /// The VM goes on from here.
    Stopped(Position),
}

impl Door {
    /// Runs from `at`, the start of its unit, on some `fuel`. It may allocate `allowance` bytes.
    pub(in crate::vm) fn run(
        &self,
        compiled: &Compiled,
        memory: &mut Memory,
        at: Position,
        fuel: &mut u64,
        allowance: usize,
    ) -> Ending {
        // Machine code clamps each slot to the table, which must have one.
        if memory.heap.objects.is_empty() && memory.heap.add_slots().is_err() {
            return Ending::Stopped(at);
        }
        let Some((left, stay)) = self.enter(memory, at, *fuel as i64, allowance) else {
            return Ending::Stopped(at);
        };
        if left != STOPPED {
            *fuel = left as u64;
            return Ending::Returned(stay.result);
        }
        *fuel = stay.fuel as u64;
        let (registers, calls) = Room::split(stay.room_at_stop - stay.room);
        let base = at.base + registers;
        let next = usize::try_from(stay.next).unwrap_or(!stay.next as usize);
        if stay.next < 0 {
            for (register, value) in Effects::at(compiled, next).reads().zip(stay.operands) {
                memory.stack[base + register.0 as usize] = value;
            }
        }
        Ending::Stopped(Position { next, base, depth: at.depth + calls, ..at })
    }
}
