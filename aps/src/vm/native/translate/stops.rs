//! Going back to the VM, which then finds every frame as it would have left it.

use std::mem::offset_of;

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::{Frame, Translator};
use crate::vm::effects::Effects;
use crate::vm::instruction::Register;
use crate::vm::memory::Caller;
use crate::vm::native::convention::{Room, Stay};

/// Why machine code stops before an instruction. It has changed nothing yet.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    /// The instruction is sure to fail, so the VM needs only its operands.
    Fault,
    /// The VM may be able to do it, and go on.
    Rare,
}

impl Translator<'_, '_> {
    /// Stops before the current instruction if the condition holds.
    pub(super) fn stop_if(&mut self, condition: Value, cause: Cause) {
        self.stop_if_any(&[condition], cause);
    }

    pub(super) fn stop_if_any(&mut self, conditions: &[Value], cause: Cause) {
        let stop = self.cold_block();
        for &condition in conditions {
            self.branch(condition, stop);
        }
        let sequel =
            self.builder.current_block().unwrap_or_else(|| unreachable!("it has branched"));
        self.start_block(stop);
        self.stop(cause);
        self.builder.switch_to_block(sequel);
    }

    pub(super) fn stop(&mut self, cause: Cause) {
        let place = self.frame().place;
        let effects = Effects::at(self.around.compiled, place);
        match cause {
            Cause::Fault => {
                for (rank, register) in effects.reads().enumerate() {
                    let value = self.get(register);
                    self.store_field(offset_of!(Stay, operands) + 8 * rank, value);
                }
                self.finish_stop(!(place as i64));
            }
            Cause::Rare => {
                // An operand may be a temporary that the compiler has already given back.
                let read = effects.reads().map(|register| register.0 + 1).max().unwrap_or(0);
                let count = self.around.compiled.sites[place].live.max(read);
                self.write_frame(count);
                self.finish_stop(place as i64);
            }
        }
    }

    pub(super) fn leave_the_loop(&mut self) {
        let end = self.root.code.end;
        self.write_frame(self.outer_registers());
        self.finish_stop(end as i64);
    }

    fn finish_stop(&mut self, next: i64) {
        let arguments = [self.constant(next).into(), self.builder.use_var(self.fuel).into()];
        let stopping = self.frame().stopping;
        self.builder.ins().jump(stopping, &arguments);
    }

    /// Fills the block that every stop of the current frame ends with.
    pub(super) fn end_stops(&mut self) {
        let Frame { stopping, unwinding, .. } = *self.frame();
        self.start_block(stopping);
        let &[next, fuel] = self.builder.block_params(stopping) else { unreachable!("see `open`") };
        self.store_field(offset_of!(Stay, next), next);
        self.store_field(offset_of!(Stay, fuel), fuel);
        let room = self.room_after(0, 0);
        self.store_field(offset_of!(Stay, room_at_stop), room);
        self.builder.ins().jump(unwinding, &[]);
    }

    /// Fills the block that a stop inside the current call goes through. `frame` is the callee's.
    pub(super) fn unwind_call(&mut self, block: Block, frame: Register) {
        self.start_block(block);
        self.write_caller(frame);
        let unwinding = self.frame().unwinding;
        self.builder.ins().jump(unwinding, &[]);
    }

    /// Writes what the VM keeps of the current frame while it calls.
    pub(super) fn write_caller(&mut self, frame: Register) {
        let place = self.frame().place;
        self.write_frame(frame.0);
        let (registers, calls) = self.taken();
        let callers = self.load_field(offset_of!(Stay, callers));
        let distance = self.builder.ins().imul_imm_u(calls, size_of::<Caller>() as i64);
        let caller = self.builder.ins().iadd(callers, distance);
        let first_base = self.load_field(offset_of!(Stay, base));
        let base = self.builder.ins().iadd(first_base, registers);
        let next = self.constant(place as i64 + 1);
        let flags = MemFlagsData::trusted();
        self.builder.ins().store(flags, next, caller, offset_of!(Caller, next) as i32);
        self.builder.ins().store(flags, base, caller, offset_of!(Caller, base) as i32);
    }

    /// Writes those of the first `count` registers that are needed.
    fn write_frame(&mut self, count: u32) {
        let (registers, _) = self.taken();
        let first = self.load_field(offset_of!(Stay, frame));
        let distance = self.builder.ins().imul_imm_u(registers, 8);
        let frame = self.builder.ins().iadd(first, distance);
        for register in self.registers_to_write(count) {
            let value = self.get(register);
            self.builder.ins().store(self.in_registers, value, frame, 8 * register.0 as i32);
        }
    }

    /// Of the registers from before a loop, the VM's frame still has those that it does not change.
    fn registers_to_write(&self, count: u32) -> Vec<Register> {
        let outer = self.outer_registers();
        let changed = self.written.iter().copied().take_while(|&register| register < outer);
        let registers = changed.chain(outer..count).map(Register);
        let needed = self.around.compiled.sites[self.frame().place].needed;
        registers.filter(|&it| needed.may_hold(it) && !self.is_shared(it)).collect()
    }

    /// By how many registers and calls the current frame is beyond the stay's first.
    fn taken(&mut self) -> (Value, Value) {
        let offset = offset_of!(Stay, room) as i32;
        let stay = self.builder.ins().get_pinned_reg(I64);
        let first = self.builder.ins().load(I32, MemFlagsData::trusted(), stay, offset);
        let room = self.room_after(0, 0);
        let taken = self.builder.ins().isub(room, first);
        let taken = self.builder.ins().uextend(I64, taken);
        let registers = self.builder.ins().band_imm_u(taken, i64::from(Room::MOST_REGISTERS));
        (registers, self.builder.ins().ushr_imm_u(taken, i64::from(Room::CALLS_SHIFT)))
    }

    /// The room inside some more calls from the current frame.
    pub(super) fn room_after(&mut self, registers: u32, calls: u32) -> Value {
        let in_line = self.frames.len() as u32 - 1;
        let taken = Room::taken(self.frame().offset + registers, in_line + calls);
        let room = self.builder.ins().stack_load(I64, I32, self.room, 0);
        self.builder.ins().iadd_imm_u(room, i64::from(taken))
    }
}
