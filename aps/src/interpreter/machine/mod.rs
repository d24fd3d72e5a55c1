//! The evaluation rules, on a machine that keeps its calls on the heap.
//!
//! Each rule of the sheet is in two halves. The first lists its premises, in order, with
//! [`Machine::premises`]. Each premise leaves its value on the stack, and the second half, which
//! bears the rule's name, draws the conclusion from them.

mod calls;
mod commands;
mod expressions;
mod places;
mod recording;
mod resources;
mod shortcut;

use std::sync::Arc;

use elsa::FrozenMap;
use rustc_hash::FxBuildHasher;

use super::environment::{Globals, Stack};
use super::store::Store;
use super::trace::Trace;
use super::value::{Closure, Value};
use super::{Interpreter, Rule};
use crate::error::{self, Calls, Error, Result};
use crate::proof::Form;
use crate::runtime::{Fault, Meter, Outcome, Output, Run};
use crate::source::Span;
use crate::typing::tree::{Argument, Binding, Block, Body, Call, Command, Expr, Function, Place};
use crate::typing::{Primitive, Type};

/// Keeps each function that a run enters alive until the run ends, so that tasks can borrow it.
pub(super) type Pins = FrozenMap<*const Function, Arc<Function>, FxBuildHasher>;

/// Something left to do: a judgement to derive, or the second half of a rule.
#[derive(Clone, Copy)]
enum Task<'a> {
    Block(&'a Block),
    Commands(&'a [Command]),
    Command(&'a Command),
    Expression(&'a Expr),
    Argument(&'a Argument),
    Cell(&'a Place),
    Vector(&'a Place),

    LeaveBlock(usize),
    Stats(&'a [Command]),
    End1,
    Const(&'a Binding),
    Set,
    Echo(Span),
    Branch(&'a Block, &'a Block),
    Loop(&'a Command, &'a Block),
    Loop1(&'a Command),
    LNth1(Span),
    Prim1,
    Prim2(Primitive, Span),
    And(&'a Expr),
    Or(&'a Expr),
    If(&'a Expr, &'a Expr),
    Alloc(Span),
    Len,
    Nth(Span),
    Vset(Span),
    Apply(&'a Call),
    /// Goes back to the caller's frame. A call made from Rust has no place.
    Return(usize, Option<&'a Call>),
    /// Ends a judgement of the derivation being recorded.
    Conclude,
}

pub(super) struct Machine<'a> {
    tasks: Vec<Task<'a>>,
    pub stack: Stack,
    pub store: Store,
    pub output: Output,
    pub meter: Meter,
    /// What the last statement gave: a returned value, or the sheet's ε.
    returned: Option<Value>,
    depth: usize,
    /// How many top-level definitions have been made.
    pub defined: usize,
    /// Where the fault is, if there is one.
    site: Option<Span>,
    globals: &'a Globals,
    pins: &'a Pins,
    trace: Option<&'a mut Trace>,
}

impl<'a> Machine<'a> {
    /// A machine on a copy of the interpreter's store.
    pub(super) fn new(
        interpreter: &'a Interpreter,
        pins: &'a Pins,
        trace: Option<&'a mut Trace>,
    ) -> Self {
        let Interpreter { globals, store, settings } = interpreter;
        Self {
            tasks: Vec::new(),
            stack: Stack::default(),
            store: store.clone(),
            output: Output::new(settings.sink.as_ref().filter(|_| trace.is_none())),
            meter: Meter::new(settings.limits, &settings.interrupt),
            returned: None,
            depth: 0,
            defined: 0,
            site: None,
            globals,
            pins,
            trace,
        }
    }

    /// PROG. It leaves the top-level definitions in the first frame, or the expression's value.
    pub(super) fn program(&mut self, main: &'a Arc<Function>) -> Result<()> {
        let imports =
            main.captures.iter().filter_map(|import| self.globals.get(&import.binding.name));
        let captured = imports.map(|global| global.value.clone()).collect();
        let closure = Arc::new(Closure { function: main.clone(), captured });
        if let Some(trace) = &mut self.trace {
            trace.enter(&closure, &[]);
        }
        self.stack.push(Value::Closure(closure));
        match &main.body {
            Body::Expr(expression) => self.premises([Task::Expression(expression)]),
            Body::Block(block) => {
                self.judge(Rule::Prog, Form::Program, block.span);
                self.judge(Rule::Block, Form::Block, block.span);
                self.premises([Task::Commands(&block.commands)]);
            }
        }
        self.reporting(Self::run)
    }

    fn run(&mut self) -> Run {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Block(block) => self.block(block),
                Task::Commands(commands) => self.commands(commands)?,
                Task::Command(command) => self.command(command)?,
                Task::Expression(expression) => self.expression(expression)?,
                Task::Argument(argument) => self.argument(argument)?,
                Task::Cell(place) => self.cell(place)?,
                Task::Vector(place) => self.vector(place)?,

                Task::LeaveBlock(height) => self.stack.values.truncate(height),
                Task::Stats(rest) => self.stats(rest)?,
                Task::End1 => self.returned = Some(self.stack.pop()),
                Task::Const(binding) => self.bind(binding),
                Task::Set => self.set(),
                Task::Echo(span) => self.echo(span)?,
                Task::Branch(yes, no) => self.if_statement(yes, no),
                Task::Loop(repetition, body) => self.loop0_or_1(repetition, body)?,
                Task::Loop1(repetition) => self.loop1a_or_b(repetition),
                Task::LNth1(span) => self.at(span, Self::lnth1)?,
                Task::Nth(span) => self.at(span, Self::nth)?,
                Task::Prim1 => self.prim1()?,
                Task::Prim2(primitive, span) => self.at(span, |this| this.prim2(primitive))?,
                Task::And(second) => self.and(second),
                Task::Or(second) => self.or(second),
                Task::If(yes, no) => self.if_expression(yes, no),
                Task::Alloc(span) => self.at(span, Self::alloc)?,
                Task::Len => self.len(),
                Task::Vset(span) => self.at(span, Self::vset)?,
                Task::Apply(call) => self.apply(call.arguments.len(), Some(call))?,
                Task::Return(caller, _) => self.leave(caller),
                Task::Conclude => self.conclude()?,
            }
        }
        Ok(())
    }

    /// Schedules tasks, to be done in this order before all others.
    #[inline(always)]
    fn premises<const N: usize>(&mut self, tasks: [Task<'a>; N]) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    /// Places the fault of a step, if it has one.
    #[inline(always)]
    fn at<T>(&mut self, span: Span, step: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        step(self).inspect_err(|_| self.site = Some(span))
    }

    /// Runs `work`, and turns its fault into an error with its place, its calls and its output.
    pub(super) fn reporting<T>(&mut self, work: impl FnOnce(&mut Self) -> Run<T>) -> Result<T> {
        self.meter.check_interrupt().and_then(|()| work(self)).map_err(|fault| self.report(*fault))
    }

    /// What the run gave. A value of type `ty`, if there is one, is on top of the stack.
    pub(super) fn outcome(&mut self, ty: Option<&Type>) -> Outcome {
        let result = self.stack.values.last().zip(ty);
        let value = result.and_then(|(value, ty)| self.store.export(value, ty));
        Outcome::new(value, &mut self.output, &self.meter)
    }

    fn report(&mut self, fault: Fault) -> Error {
        if let Some(trace) = &mut self.trace {
            trace.proof.fail(None);
        }
        let function = |frame: usize| &self.stack.values[frame].closure().function;
        let returns: Vec<_> = (self.tasks.iter())
            .filter_map(|task| {
                if let Task::Return(caller, Some(call)) = *task {
                    Some((caller, call))
                } else {
                    None
                }
            })
            .collect();
        let calls = Calls::new(returns.len(), |index| {
            let (caller, call) = returns[index];
            let callee = returns.get(index + 1).map_or(self.stack.frame, |&(frame, _)| frame);
            error::Call::new(
                function(callee).name.as_ref().map(|name| name.as_str()),
                &function(caller).source,
                call.span,
            )
        });
        let site = self.site.map(|span| (&function(self.stack.frame).source, span));
        fault.into_error(site).with_calls(calls).with_output(self.output.take())
    }
}
