//! The machine. The [`fast`] loop runs the instructions that neither allocate nor fail, and stops
//! at any other, which the [`slow`] path then deals with.

mod exchange;
mod fast;
mod slow;

use std::sync::Arc;

use super::bytecode::{CALL_FROM_RUST, Compiled, Export, MAIN};
use super::heap::{Heap, slot};
use super::instruction::{Instruction, Register};
use crate::error::{Call, Calls, Error, Result};
use crate::runtime::{Budget, Fault, Host, Meter, Outcome, Output, Run, Settings, Value};
use crate::typing::Type;

/// A frame of up to this many registers is reached through a window of fixed size, where no
/// access needs a bounds check.
const WINDOW: usize = 256;

/// What a program leaves behind, for Rust to call into.
#[derive(Clone)]
pub(super) struct Memory {
    /// The registers of every frame. The first ones are the top-level definitions.
    stack: Vec<i64>,
    heap: Heap,
    /// The program's imports, where they are host functions.
    hosts: Vec<Option<Arc<Host>>>,
    budget: Budget,
}

impl Memory {
    pub(super) fn new(hosts: Vec<Option<Arc<Host>>>) -> Self {
        Self { stack: Vec::new(), heap: Heap::default(), hosts, budget: Budget::default() }
    }

    /// The value of a top-level definition, unless it is an unset variable.
    pub(super) fn read(&self, export: Export) -> Option<i64> {
        match export {
            Export::Word(word) => Some(word),
            Export::Register(register) => Some(self.stack[register]),
            Export::Flagged(register) => {
                (self.stack[register + 1] != 0).then_some(self.stack[register])
            }
            Export::Boxed(register) => self.heap.objects[slot(self.stack[register])].get(0),
        }
    }
}

/// Where a call goes back to.
#[derive(Clone, Copy, Default)]
struct Frame {
    next: usize,
    base: usize,
}

pub(super) struct Machine<'a> {
    compiled: &'a Compiled,
    memory: &'a mut Memory,
    /// The next instruction.
    next: usize,
    /// Where the current frame's registers start.
    base: usize,
    /// Room for the calls in progress, never more than the depth limit allows.
    frames: Vec<Frame>,
    depth: usize,
    /// Steps that the meter has counted already, and that are still to be made.
    fuel: u64,
    /// How many registers of the frame Rust has filled, before any instruction runs.
    filled: usize,
    meter: Meter,
    output: Output,
}

impl<'a> Machine<'a> {
    pub(super) fn new(compiled: &'a Compiled, memory: &'a mut Memory, settings: &Settings) -> Self {
        let (meter, output) =
            (Meter::new(settings.limits, &settings.interrupt), Output::new(settings.sink.as_ref()));
        Self {
            compiled,
            memory,
            next: MAIN,
            base: 0,
            frames: Vec::new(),
            depth: 0,
            fuel: 0,
            filled: 0,
            meter,
            output,
        }
    }

    /// Runs the program, given the values of the imports that are not functions.
    pub(super) fn program(mut self, imports: &[Option<&Value>]) -> Result<Outcome> {
        let program = &self.compiled.program;
        self.start(imports.iter().copied(), program.ty()).map(|outcome| outcome.of(program))
    }

    /// Calls a function of a program that has run.
    pub(super) fn call(
        mut self,
        function: i64,
        arguments: &[Value],
        result: &Type,
    ) -> Result<Outcome> {
        (self.next, self.base) = (CALL_FROM_RUST, self.compiled.globals);
        // This also gives back the registers of an earlier call that went deep.
        self.memory.stack.resize(self.base + self.window().max(arguments.len() + 1), 0);
        self.set(Register(0), function);
        self.start(arguments.iter().map(Some), Some(result))
    }

    /// Copies `values` into the registers from `r1` on, and runs to the next `halt`.
    fn start<'v>(
        &mut self,
        values: impl Iterator<Item = Option<&'v Value>>,
        result: Option<&Type>,
    ) -> Result<Outcome> {
        self.widen(self.base + self.window());
        let prepared = self.meter.check_interrupt().and_then(|()| {
            (1..).zip(values).try_for_each(|(register, value)| {
                self.filled = register as usize + 1;
                value.map_or(Ok(()), |value| self.import(value, Register(register)))
            })
        });
        prepared.map_err(|fault| fault.into_error(None))?;
        self.run().map_err(|fault| self.report(*fault))?;
        self.meter.refund(self.fuel);
        let value =
            result.and_then(|ty| self.memory.export(self.compiled, self.get(Register(0)), ty));
        Ok(Outcome::new(value, &mut self.output, &self.meter))
    }

    fn run(&mut self) -> Run {
        loop {
            match self.compiled.frame <= WINDOW {
                true => self.fast::<fast::Narrow>(),
                false => self.fast::<fast::Wide>(),
            }
            match self.compiled.code[self.next] {
                Instruction::Halt => return Ok(()),
                instruction => self.slow(instruction)?,
            }
        }
    }

    /// How many registers must exist from the start of any frame.
    fn window(&self) -> usize {
        self.compiled.frame.max(WINDOW)
    }

    fn widen(&mut self, registers: usize) {
        if self.memory.stack.len() < registers {
            self.memory.stack.resize(registers, 0);
        }
    }

    fn get(&self, register: Register) -> i64 {
        self.memory.stack[self.base + register.0 as usize]
    }

    fn set(&mut self, register: Register, value: i64) {
        self.memory.stack[self.base + register.0 as usize] = value;
    }

    fn report(&mut self, fault: Fault) -> Error {
        let (compiled, source) = (self.compiled, self.compiled.program.source_text());
        let frames = &self.frames[..self.depth];
        let frames = &frames[frames.first().map_or(0, |frame| usize::from(frame.next < MAIN))..];
        let inlined = compiled.sites[self.next].inlined.as_deref();
        let calls = Calls::new(frames.len() + usize::from(inlined.is_some()), |index| {
            if let Some((name, span)) = inlined.filter(|_| index == frames.len()) {
                return Call::new(name.as_ref().map(|name| name.as_str()), source, *span);
            }
            let inside = frames.get(index + 1).map_or(self.next, |frame| frame.next - 1);
            let name = compiled.name_at(inside).map(|name| name.as_str());
            Call::new(name, source, compiled.sites[frames[index].next - 1].span)
        });
        let site = (self.next >= MAIN).then(|| (source, compiled.sites[self.next].span));
        fault.into_error(site).with_calls(calls).with_output(self.output.take())
    }
}
