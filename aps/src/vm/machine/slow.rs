//! What the inner loop leaves: allocation, the host, the limits, and every fault.

use super::{Frame, Machine, WINDOW};
use crate::runtime::{Budget, Collected, Fault, Meter, Run};
use crate::typing::{Primitive, TypeKind};
use crate::vm::bytecode::Detail;
use crate::vm::heap::offset;
use crate::vm::instruction::{Instruction, Instruction::*, Layout, Native, Register};

/// How many steps may pass between two looks at the interrupt handle.
const FUEL: u64 = 1024;

impl Machine<'_> {
    /// Finishes the instruction that the inner loop stopped at, or clears the way for it.
    #[inline]
    pub(super) fn slow(&mut self, instruction: Instruction) -> Run {
        match instruction {
            Variable(to, layout) => self.allocate(to, layout, 1)?,
            Alloc(to, length, layout) => {
                self.allocate(to, layout, Fault::check_length(self.get(length))?)?
            }
            Closure(first, count, entry) => self.close(first, count as usize, entry.0.into())?,
            Echo(value) => {
                self.meter.check_interrupt()?;
                self.reserve(size_of::<i64>())?;
                self.output.echo(self.get(value))?;
            }
            Step => return self.prepare_call(Register(0)),
            Call(frame, _) => return self.prepare_call(frame),
            Apply(frame) => match Native::of(self.get(frame)) {
                Some(Native::Host(import)) => self.call_host(import, frame)?,
                Some(Native::Primitive(primitive)) => {
                    return self.no_result(
                        primitive,
                        Register(frame.0 + 1),
                        self.get(Register(frame.0 + 2)),
                    );
                }
                None => return self.prepare_call(frame),
            },
            Loop(..) | LoopLt(..) | LoopGe(..) | LoopNeK(..) | LoopLtK(..) | LoopGeK(..) => {
                return self.refuel();
            }
            _ => self.unusual(instruction)?,
        }
        self.next += 1;
        Ok(())
    }

    /// A fault, or a cell that really holds the word that marks unset ones.
    #[cold]
    fn unusual(&mut self, instruction: Instruction) -> Run {
        match instruction {
            Add(_, a, b) | AddLast(_, a, b) => self.no_result(Primitive::Add, a, self.get(b)),
            Sub(_, a, b) => self.no_result(Primitive::Sub, a, self.get(b)),
            Mul(_, a, b) => self.no_result(Primitive::Mul, a, self.get(b)),
            Div(_, a, b) => self.no_result(Primitive::Div, a, self.get(b)),
            AddK(_, a, k) | AddKLast(_, a, k) => self.no_result(Primitive::Add, a, k.into()),
            SubK(_, a, k) => self.no_result(Primitive::Sub, a, k.into()),
            MulK(_, a, k) => self.no_result(Primitive::Mul, a, k.into()),
            DivK(_, a, k) => self.no_result(Primitive::Div, a, k.into()),
            Nth(to, vector, index) | NthBool(to, vector, index) => {
                let offset = self.check_index(vector, index)?;
                self.read(to, vector, offset)
            }
            SetNth(vector, index, from) => {
                let offset = self.check_index(vector, index)?;
                self.write(vector, offset, from)
            }
            SetNthBool(vector, index, _)
            | SetNthBoolK(vector, index, _)
            | Address(_, vector, index) => self.check_index(vector, index).map(drop),
            Read(to, address) | ReadBool(to, address) => {
                self.read(to, address, offset(self.get(address)))
            }
            Write(address, from) => self.write(address, offset(self.get(address)), from),
            Refuse => Err(Fault::SetConstant.into()),
            _ => unreachable!("the inner loop finishes every other instruction"),
        }
    }

    fn no_result(&self, primitive: Primitive, a: Register, b: i64) -> Run {
        Err(Box::new(match self.compiled.sites[self.next].detail {
            Detail::Swapped => Fault::Arithmetic(primitive, b, self.get(a)),
            _ => Fault::Arithmetic(primitive, self.get(a), b),
        }))
    }

    fn check_index(&mut self, vector: Register, index: Register) -> Run<usize> {
        Fault::check_index(self.get(index), self.memory.heap.object(self.get(vector)).len())
    }

    fn read(&mut self, to: Register, object: Register, offset: usize) -> Run {
        let value = self.memory.heap.object(self.get(object)).get(offset);
        let value = value.ok_or_else(|| match &self.compiled.sites[self.next].detail {
            Detail::Reads(variable) => Fault::UnsetVariable(variable.clone()),
            _ => Fault::UnsetElement(offset),
        })?;
        self.set(to, value);
        Ok(())
    }

    fn write(&mut self, object: Register, offset: usize, from: Register) -> Run {
        let (reference, value) = (self.get(object), self.get(from));
        let object = self.memory.heap.object(reference);
        let marks = object.len() - object.bytes.len();
        self.reserve(marks)?;
        self.memory.heap.bytes += marks;
        self.memory.heap.object(reference).set(offset, value);
        Ok(())
    }

    #[inline]
    fn allocate(&mut self, to: Register, layout: Layout, length: usize) -> Run {
        self.reserve(self.memory.heap.cost(layout, length))?;
        let reference = self.memory.heap.allocate(layout, length);
        self.set(to, reference);
        Ok(())
    }

    #[inline]
    fn close(&mut self, first: Register, count: usize, entry: i64) -> Run {
        self.reserve(self.memory.heap.cost(Layout::References, count + 1))?;
        let closure = self.memory.heap.allocate(Layout::References, count + 1);
        let words = &mut self.memory.heap.object(closure).words;
        let captures = &self.memory.stack[self.base + first.0 as usize..];
        words[0] = entry;
        words[1..].iter_mut().zip(captures).for_each(|(word, capture)| *word = *capture);
        self.set(first, closure);
        Ok(())
    }

    fn refuel(&mut self) -> Run {
        if self.fuel == 0 {
            self.fuel = self.meter.advance(FUEL)?;
        }
        Ok(())
    }

    /// Checks the limits in the reference engine's order, and makes room for one more frame.
    fn prepare_call(&mut self, frame: Register) -> Run {
        self.refuel()?;
        self.meter.check_depth(self.depth)?;
        // Room is counted as memory as soon as it is made, so it grows by a small part at a time.
        let grown = |length: usize| length + length / 8 + 16;
        if self.depth == self.frames.len() {
            let length = grown(self.depth).min(self.meter.limits().depth());
            self.reserve((length - self.depth) * size_of::<Frame>())?;
            self.frames.resize(length, Frame::default());
        }
        let needed = self.base + frame.0 as usize + self.window();
        if needed > self.memory.stack.len() {
            self.reserve((grown(needed) - self.memory.stack.len()) * size_of::<i64>())?;
            self.widen(grown(needed));
        }
        Ok(())
    }

    fn call_host(&mut self, import: usize, frame: Register) -> Run {
        self.meter.check_interrupt()?;
        let Some(host) = &self.memory.hosts[import] else { return Ok(()) };
        let TypeKind::Function(parameters, _) = host.ty.kind() else { return Ok(()) };
        let words = self.memory.stack[self.base + frame.0 as usize + 1..].iter().zip(parameters);
        let values: Vec<_> =
            words.filter_map(|(&word, ty)| self.memory.export(self.compiled, word, ty)).collect();
        let result = host.call(&values, self.meter.limits().memory())?;
        result.map_or(Ok(()), |result| self.import(&result, frame))
    }
}

impl Collected for Machine<'_> {
    #[inline]
    fn bytes(&self) -> usize {
        // The window past the last frame is the machine's own, not the program's.
        let registers = (self.memory.stack.len() - WINDOW) * size_of::<i64>();
        self.memory.heap.bytes + registers + size_of_val(&self.frames[..]) + self.output.bytes()
    }

    fn collect(&mut self) {
        let live = self.filled.max(self.compiled.sites[self.next].live as usize);
        let roots = &self.memory.stack[..self.memory.stack.len().min(self.base + live)];
        self.memory.heap.collect(roots);
    }

    #[inline]
    fn accounts(&mut self) -> (&mut Budget, &Meter) {
        (&mut self.memory.budget, &self.meter)
    }
}
