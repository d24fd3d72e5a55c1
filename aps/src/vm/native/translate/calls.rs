//! Calls: on the processor's stack, in line, or as a jump. Each counts as it does in the VM.

use std::sync::atomic::Ordering;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Inst, InstBuilder, MemFlagsData, Value};

use super::Translator;
use super::stops::Cause;
use crate::vm::effects::Effects;
use crate::vm::instruction::{Instruction, Register};
use crate::vm::native::convention::{DECLINED, foreign_signature, signature};
use crate::vm::native::unit::{Kind, Unit};

/// How many instructions one unit may have in line, and one function among them.
pub(super) const INLINING_BUDGET: usize = 120;
const LONGEST_IN_LINE: usize = 40;
const DEEPEST_IN_LINE: usize = 3;

impl Translator<'_, '_> {
    pub(super) fn give(&mut self, result: Register) {
        if self.frame().unit.kind == Kind::Loop {
            return self.stop(Cause::Rare);
        }
        let result = if result == Register(0) { self.constant(0) } else { self.get(result) };
        if let Some(sequel) = self.frame().sequel {
            self.set(Register(0), result);
            self.builder.ins().jump(sequel, &[]);
        } else {
            let fuel = self.builder.use_var(self.fuel);
            self.builder.ins().return_(&[fuel, result]);
        }
    }

    /// A call whose body the bytecode has in line.
    pub(super) fn step(&mut self) {
        self.need_room(Register(0));
        self.count_step();
    }

    pub(super) fn call(&mut self, frame: Register, entry: usize) {
        let callee = Unit::routine(self.around.compiled, entry);
        let is_itself = self.root.kind != Kind::Loop && self.root.code.start == entry;
        if is_itself && self.frames.len() == 1 && self.is_last(frame) {
            return self.start_again(frame);
        }
        if self.may_inline(&callee) {
            return self.inline(frame, callee);
        }
        if is_itself {
            let arguments = self.prepare_call(frame);
            let call = self.builder.ins().call(self.around.itself, &arguments);
            return self.take_result(frame, call);
        }
        let address = match self.around.entries[entry].load(Ordering::Acquire) {
            0 => {
                let entry = self.constant(entry as i64);
                self.look_up(entry)
            }
            known => self.constant(known as i64),
        };
        self.call_address(frame, address);
    }

    /// Whether the function gives the result of the current call, and does nothing else.
    fn is_last(&self, frame: Register) -> bool {
        let code = &self.around.compiled.code;
        let mut next = self.frame().place + 1;
        while let Instruction::Jump { target } = code[next] {
            next = target.0 as usize;
        }
        matches!(code[next], Instruction::Return { result } if result == frame || result.0 == 0)
    }

    /// A last call of the function itself. The VM's record of it is written at once, so it needs no
    /// frame on the processor's stack, and still counts toward the depth.
    fn start_again(&mut self, frame: Register) {
        let arguments = self.prepare_call(frame);
        self.write_caller(frame);
        let arguments: Vec<_> = arguments.into_iter().map(Into::into).collect();
        self.builder.ins().jump(self.start, &arguments);
        let unreached = self.builder.create_block();
        self.start_block(unreached);
    }

    /// The address of the function at an entry. Until it is compiled, the VM makes the call.
    pub(super) fn look_up(&mut self, entry: Value) -> Value {
        let table = self.constant(self.around.entries.as_ptr().expose_provenance() as i64);
        let distance = self.builder.ins().imul_imm_u(entry, size_of::<usize>() as i64);
        let slot = self.builder.ins().iadd(table, distance);
        let address = self.builder.ins().atomic_load(I64, MemFlagsData::trusted(), slot);
        let is_missing = self.builder.ins().icmp_imm_u(IntCC::Equal, address, 0);
        self.stop_if(is_missing, Cause::Rare);
        address
    }

    pub(super) fn call_address(&mut self, frame: Register, address: Value) {
        let arguments = self.prepare_call(frame);
        let signature = self.builder.import_signature(signature(arguments.len() - 3));
        let call = self.builder.ins().call_indirect(signature, address, &arguments);
        self.take_result(frame, call);
    }

    /// Counts the current call, and gives its arguments.
    fn prepare_call(&mut self, frame: Register) -> Vec<Value> {
        self.need_room(frame);
        self.count_step();
        let mut arguments = vec![self.room_after(frame.0, 1), self.builder.use_var(self.fuel)];
        let effects = Effects::at(self.around.compiled, self.frame().place);
        if effects.reads().next() != Some(frame) {
            arguments.push(self.constant(0));
        }
        for register in effects.reads() {
            arguments.push(self.get(register));
        }
        arguments
    }

    fn take_result(&mut self, frame: Register, call: Inst) {
        self.takes_stack = true;
        let &[fuel, result] = self.builder.inst_results(call) else {
            unreachable!("see its signature")
        };
        let unwinding = self.cold_block();
        let sequel = self.builder.create_block();
        let has_stopped = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, fuel, 0);
        self.builder.ins().brif(has_stopped, unwinding, &[], sequel, &[]);
        self.unwind_call(unwinding, frame);
        self.start_block(sequel);
        self.builder.def_var(self.fuel, fuel);
        self.set(frame, result);
    }

    pub(super) fn may_inline(&self, callee: &Unit) -> bool {
        let length = callee.code.len();
        let mut instructions = callee.instructions(self.around.compiled);
        length <= LONGEST_IN_LINE.min(self.inlining_budget) && self.frames.len() <= DEEPEST_IN_LINE
        // A loop pays for its call, and is better off with all the processor's registers.
        && !instructions.any(|(place, it)| it.jump().is_some_and(|target| target <= place))
    }

    pub(super) fn inline(&mut self, frame: Register, callee: Unit) {
        self.inlining_budget -= callee.code.len();
        self.need_room(frame);
        self.count_step();
        let offset = self.frame().offset + frame.0;
        let mut outer_ranges = self.ranges.clone();
        outer_ranges.retain(|&distance, _| distance < offset);
        let unwinding = self.cold_block();
        let sequel = self.builder.create_block();
        self.open(callee, offset, Some(sequel), unwinding);
        self.body();
        self.close_frame();
        self.unwind_call(unwinding, frame);
        self.start_block(sequel);
        self.ranges = outer_ranges;
    }

    /// Calls Rust, and stops if that declines.
    pub(super) fn call_helper(&mut self, address: usize, arguments: &[Value]) -> Value {
        let signature = foreign_signature(self.around.convention, arguments.len());
        let signature = self.builder.import_signature(signature);
        let address = self.constant(address as i64);
        let call = self.builder.ins().call_indirect(signature, address, arguments);
        let result = self.builder.inst_results(call)[0];
        let has_declined = self.builder.ins().icmp_imm_s(IntCC::Equal, result, DECLINED);
        self.stop_if(has_declined, Cause::Rare);
        result
    }
}
