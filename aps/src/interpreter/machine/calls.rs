//! Applications and `CALL`. Which rule applies depends on the value that is called.

use std::sync::Arc;

use super::{Machine, Task};
use crate::interpreter::Rule;
use crate::interpreter::value::{Closure, Value};
use crate::proof::Form;
use crate::runtime::{self, Collected, Host, Run};
use crate::typing::tree::{Argument, Body, Call, Function};
use crate::typing::{Primitive, TypeKind};

impl<'a> Machine<'a> {
    /// The first half of APP, APPR, AFP, AFPR, CALL and CALLR: the function, then its arguments.
    #[inline]
    pub(super) fn call(&mut self, call: &'a Call) {
        self.premises([Task::Apply(call)]);
        self.tasks.extend(call.arguments.iter().rev().map(Task::Argument));
        self.premises([Task::Expression(&call.callee)]);
    }

    /// VAL and REF
    #[inline]
    pub(super) fn argument(&mut self, argument: &'a Argument) -> Run {
        match argument {
            Argument::Value(value) => self.expression(value),
            Argument::Address(place, span) => {
                self.judge(Rule::Ref, Form::Argument, *span);
                self.cell(place)
            }
        }
    }

    /// Calls `callee` for Rust, and leaves its result on the stack.
    pub(in crate::interpreter) fn call_with(
        &mut self,
        callee: &Value,
        arguments: &[runtime::Value],
    ) -> Run {
        self.stack.push(callee.clone());
        arguments.iter().try_for_each(|argument| self.import(argument))?;
        self.apply(arguments.len(), None)?;
        self.run()
    }

    /// The second half: the function and its `count` arguments are on the stack.
    #[inline]
    pub(super) fn apply(&mut self, count: usize, call: Option<&'a Call>) -> Run {
        let frame = self.stack.values.len() - count - 1;
        let applied = match &self.stack.values[frame] {
            Value::Primitive(primitive) => self.apply_primitive(*primitive, frame),
            Value::Host(host) => self.apply_host(&host.clone(), frame),
            callee => self.enter(self.pin(callee.closure()), frame, call),
        };
        applied.inspect_err(|_| self.site = call.map(|call| call.span))
    }

    #[inline]
    fn pin(&self, Closure { function, .. }: &Closure) -> &'a Function {
        let key = Arc::as_ptr(function);
        self.pins.get(&key).unwrap_or_else(|| self.pins.insert(key, function.clone()))
    }

    /// The last premise: the body, in `ρ' = r(v₁, …, vₙ)`. The closure stays in slot 0, which is
    /// where a recursive function finds itself.
    #[inline]
    fn enter(&mut self, function: &'a Function, frame: usize, call: Option<&'a Call>) -> Run {
        self.meter.step()?;
        self.meter.check_depth(self.depth)?;
        self.reserve(0)?;
        if let (Some(trace), [Value::Closure(closure), arguments @ ..]) =
            (&mut self.trace, &self.stack.values[frame..])
        {
            trace.enter(closure, arguments);
            self.by(Rule::of_call(function));
        }
        let caller = std::mem::replace(&mut self.stack.frame, frame);
        self.depth += 1;
        let body = match &function.body {
            Body::Expr(body) => Task::Expression(body),
            Body::Block(body) => Task::Block(body),
        };
        self.premises([body, Task::Return(caller, call)]);
        Ok(())
    }

    /// Replaces the frame by its result: what a block returned, or the value of an expression.
    #[inline]
    pub(super) fn leave(&mut self, caller: usize) {
        let result = match self.stack.values[self.stack.frame].closure().function.body {
            Body::Expr(_) => Some(self.stack.pop()),
            Body::Block(_) => self.returned.take(),
        };
        self.stack.values.truncate(self.stack.frame);
        self.stack.values.extend(result);
        self.stack.frame = caller;
        self.depth -= 1;
    }

    /// APPPRIM: a primitive that was passed as a value. So `and` and `or` are strict here.
    fn apply_primitive(&mut self, primitive: Primitive, frame: usize) -> Run {
        self.by(Rule::AppPrim);
        self.stack.values.remove(frame);
        if primitive == Primitive::Not { self.prim1() } else { self.prim2(primitive) }
    }

    /// HOST
    fn apply_host(&mut self, host: &Host, frame: usize) -> Run {
        self.by(Rule::Host);
        self.meter.check_interrupt()?;
        let TypeKind::Function(parameters, _) = host.ty.kind() else { return Ok(()) };
        let arguments = self.stack.values.drain(frame..).skip(1).zip(parameters);
        let arguments: Vec<_> =
            arguments.filter_map(|(value, ty)| self.store.export(&value, ty)).collect();
        let result = host.call(&arguments, self.meter.limits().memory())?;
        result.map_or(Ok(()), |result| self.import(&result))
    }
}
