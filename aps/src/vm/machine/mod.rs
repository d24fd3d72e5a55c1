//! The machine. The [`fast`] loop runs the instructions that neither allocate nor fail, and stops
//! at any other, which the [`slow`] path then deals with.

mod fast;
mod resources;
mod slow;

use super::bytecode::{CALL_FROM_RUST, Compiled, MAIN};
use super::instruction::{Instruction, Register};
use super::memory::Memory;
use crate::error::{Call, Calls, Error, Result};
use crate::lexer::Name;
use crate::runtime::{Fallible, Fault, Meter, Outcome, Output, Settings, Value};
use crate::typing::Type;

/// A frame of up to this many registers is reached through a window of fixed size, where no
/// access needs a bounds check.
const WINDOW: usize = 256;

/// Where a call goes back to.
#[derive(Clone, Copy, Default)]
struct Caller {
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
    callers: Vec<Caller>,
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
        Self {
            compiled,
            memory,
            next: MAIN,
            base: 0,
            callers: Vec::new(),
            depth: 0,
            fuel: 0,
            filled: 0,
            meter: Meter::new(settings.limits, &settings.interrupt),
            output: Output::new(settings.sink.as_ref()),
        }
    }

    /// Runs the program, given the values of the imports that are not functions.
    pub(super) fn program(mut self, imports: &[Option<&Value>]) -> Result<Outcome> {
        let program = &self.compiled.program;
        let outcome = self.start(imports.iter().copied(), program.ty())?;
        Ok(outcome.of(program))
    }

    /// Calls a function of a program that has run.
    pub(super) fn call(
        mut self,
        function: i64,
        arguments: &[Value],
        result: &Type,
    ) -> Result<Outcome> {
        self.next = CALL_FROM_RUST;
        self.base = self.compiled.globals;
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
        if let Err(fault) = self.fill(values) {
            return Err(fault.into_error(None));
        }
        match self.run_for(result) {
            Ok(value) => Ok(Outcome::new(value, &mut self.output, &self.meter)),
            Err(fault) => Err(self.report(*fault)),
        }
    }

    /// Runs, and copies out the value of type `result`, if there is one.
    fn run_for(&mut self, result: Option<&Type>) -> Fallible<Option<Value>> {
        self.run()?;
        self.meter.refund(self.fuel);
        let Some(ty) = result else { return Ok(None) };
        self.memory.export(self.compiled, self.get(Register(0)), ty)
    }

    fn fill<'v>(&mut self, values: impl Iterator<Item = Option<&'v Value>>) -> Fallible {
        self.meter.check_interrupt()?;
        for (register, value) in (1..).zip(values) {
            self.filled = register as usize + 1;
            if let Some(value) = value {
                self.import(value, Register(register))?;
            }
        }
        Ok(())
    }

    fn run(&mut self) -> Fallible {
        loop {
            self.fast();
            match self.compiled.code[self.next] {
                Instruction::Halt => return Ok(()),
                instruction => self.slow(instruction)?,
            }
        }
    }

    /// How many registers must exist from the start of any frame.
    fn window(&self) -> usize {
        self.compiled.largest_frame.max(WINDOW)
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
        let error = if self.next < MAIN {
            fault.into_error(None)
        } else {
            let source = self.compiled.program.source_text();
            fault.into_error(Some((source, self.compiled.sites[self.next].span)))
        };
        error.with_calls(self.calls()).with_output(self.output.take())
    }

    /// The calls in progress. One made from Rust has no place, and is left out.
    fn calls(&self) -> Calls {
        let Compiled { program, sites, .. } = self.compiled;
        let source = program.source_text();
        let callers = match &self.callers[..self.depth] {
            [first, others @ ..] if first.next < MAIN => others,
            all => all,
        };
        let inlined = sites[self.next].inlined.as_deref();
        let count = callers.len() + usize::from(inlined.is_some());
        Calls::new(count, |index| {
            if let Some(call) = inlined
                && index == callers.len()
            {
                return Call::new(call.name.as_ref().map(Name::as_str), source, call.span);
            }
            let inside = match callers.get(index + 1) {
                Some(caller) => caller.next - 1,
                None => self.next,
            };
            let name = self.compiled.name_at(inside).map(Name::as_str);
            Call::new(name, source, sites[callers[index].next - 1].span)
        })
    }
}
