//! Applications and `CALL`. Which rule applies depends on the value that is called.

use std::sync::Arc;

use super::{Machine, Task};
use crate::interpreter::rule::Rule;
use crate::interpreter::value::{Closure, Value};
use crate::proof::Form;
use crate::runtime::{Collected, Fallible, Fault, Host, system};
use crate::source::Span;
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
    pub(super) fn argument(&mut self, argument: &'a Argument) -> Fallible {
        match argument {
            Argument::Value(value) => self.expression(value),
            Argument::Address(place, span) => {
                self.judge(Rule::Ref, Form::Argument, *span);
                self.cell(place)
            }
        }
    }

    /// The second half: the function and its `count` arguments are on the stack.
    #[inline]
    pub(super) fn apply(&mut self, count: usize, call: Option<&'a Call>) -> Fallible {
        let frame = self.stack.values.len() - count - 1;
        let applied = match &self.stack.values[frame] {
            Value::Primitive(primitive) => self.apply_primitive(*primitive, frame),
            Value::Host(host) => self.apply_host(&host.clone(), frame),
            callee => self.enter(self.pin(callee.closure()), frame, call),
        };
        if applied.is_err() {
            self.fault_span = call.map(|call| call.span);
        }
        applied
    }

    #[inline]
    fn pin(&self, Closure { function, .. }: &Closure) -> &'a Function {
        let key = Arc::as_ptr(function);
        match self.pins.get(&key) {
            Some(pinned) => pinned,
            None => self.pins.insert(key, function.clone()),
        }
    }

    /// The last premise: the body, in `ρ' = r(v₁, …, vₙ)`. The closure stays in slot 0, which is
    /// where a recursive function finds itself.
    #[inline]
    fn enter(&mut self, function: &'a Function, frame: usize, call: Option<&'a Call>) -> Fallible {
        self.meter.step()?;
        self.meter.check_depth(self.depth)?;
        self.check_limit(0)?;
        system::keep_spare(&mut self.tasks)?;
        system::keep_spare(&mut self.stack.values)?;
        if let Some(trace) = &mut self.trace
            && let [Value::Closure(closure), arguments @ ..] = &self.stack.values[frame..]
        {
            trace.enter(closure, arguments);
            self.by(Rule::of_call(function));
        }
        let caller = std::mem::replace(&mut self.stack.frame, frame);
        self.depth += 1;
        let body = match &function.body {
            Body::Expr(body) => Task::Expression(body),
            Body::Block(body) if body.may_lack_result => Task::UnsureBlock(body),
            Body::Block(body) => Task::Block(body),
        };
        self.premises([body, Task::Return { caller, call }]);
        Ok(())
    }

    /// A function of the notes must have returned by the `end` of its block.
    #[cold]
    pub(super) fn expect_result(&mut self, end: Span) -> Fallible {
        if self.returned.is_some() {
            return Ok(());
        }
        self.at(end, |_| Err(Fault::NoResult.into()))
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
    fn apply_primitive(&mut self, primitive: Primitive, frame: usize) -> Fallible {
        self.by(Rule::AppPrim);
        self.stack.values.remove(frame);
        if primitive == Primitive::Not { self.prim1() } else { self.prim2(primitive) }
    }

    /// HOST
    fn apply_host(&mut self, host: &Host, frame: usize) -> Fallible {
        self.by(Rule::Host);
        self.meter.check_interrupt()?;
        let TypeKind::Function(parameters, _) = host.ty.kind() else { return Ok(()) };
        let mut arguments = Vec::new();
        for (value, ty) in self.stack.values[frame + 1..].iter().zip(parameters) {
            arguments.extend(self.store.export(value, ty));
        }
        self.stack.values.truncate(frame);
        if let Some(result) = host.call(&arguments, self.meter.limits().memory())? {
            self.import(&result)?;
            if let Some(trace) = &mut self.trace {
                trace.find(&self.store, self.stack.values.last().into_iter());
            }
        }
        Ok(())
    }
}
