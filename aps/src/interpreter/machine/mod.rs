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
mod report;
mod resources;
mod shortcut;

use std::sync::Arc;

use elsa::FrozenMap;
use rustc_hash::FxBuildHasher;

use super::environment::{Globals, Stack};
use super::rule::Rule;
use super::store::Store;
use super::trace::Trace;
use super::value::{Closure, Value};
use crate::error::Result;
use crate::proof::Form;
use crate::runtime::{self, Fallible, Meter, Outcome, Output, Settings};
use crate::source::Span;
use crate::typing::tree::{Argument, Binding, Block, Body, Call, Command, Expr, Function, Place};
use crate::typing::{CheckedProgram, Primitive, Type};

/// Keeps each function that a run enters alive until the run ends, so that tasks can borrow it.
pub(super) type Pins = FrozenMap<*const Function, Arc<Function>, FxBuildHasher>;

/// Something left to do: a judgement to derive, or the second half of a rule.
#[derive(Clone, Copy)]
enum Task<'a> {
    Block(&'a Block),
    /// The block of a function that may not return.
    UnsureBlock(&'a Block),
    Commands(&'a [Command]),
    Command(&'a Command),
    Expression(&'a Expr),
    Argument(&'a Argument),
    Cell(&'a Place),
    Vector(&'a Place),

    /// Forgets what a block defined, above this height of the stack.
    LeaveBlock(usize),
    Stats(&'a [Command]),
    End1,
    Const(&'a Binding),
    Set(Span),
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
    ExpectResult(Span),
    /// Goes back to the caller's frame. A call made from Rust has no place.
    Return {
        caller: usize,
        call: Option<&'a Call>,
    },
    /// Ends a judgement of the derivation being recorded.
    Conclude,
}

pub(super) struct Machine<'a> {
    tasks: Vec<Task<'a>>,
    pub stack: Stack,
    pub store: Store,
    /// The bytes of the pages that the store shares with the session, which a collection may copy.
    shared_pages: usize,
    pub output: Output,
    pub meter: Meter,
    /// What the last statement gave: a returned value, or the sheet's ε.
    returned: Option<Value>,
    depth: usize,
    /// How many top-level definitions have been made.
    pub defined: usize,
    /// Where the fault is, if there is one.
    fault_span: Option<Span>,
    globals: &'a Globals,
    /// The bytes of code that the session keeps: at most this many, until they are measured.
    pub code: usize,
    code_is_measured: bool,
    /// A call from Rust has none.
    running: Option<&'a CheckedProgram>,
    pins: &'a Pins,
    trace: Option<&'a mut Trace>,
}

impl<'a> Machine<'a> {
    pub(super) fn new(
        globals: &'a Globals,
        store: Store,
        settings: &Settings,
        pins: &'a Pins,
        trace: Option<&'a mut Trace>,
    ) -> Self {
        // A derivation shows the output itself.
        let sink = if trace.is_some() { None } else { settings.sink.as_ref() };
        Self {
            tasks: Vec::new(),
            stack: Stack::default(),
            shared_pages: store.allocations.bytes(),
            store,
            output: Output::new(sink),
            meter: Meter::new(settings.limits, &settings.interrupt),
            returned: None,
            depth: 0,
            defined: 0,
            fault_span: None,
            globals,
            code: globals.code,
            code_is_measured: false,
            running: None,
            pins,
            trace,
        }
    }

    /// PROG. It leaves the top-level definitions in the first frame, or the expression's value.
    pub(super) fn program(&mut self, program: &'a CheckedProgram) -> Result<()> {
        program.fits(self.globals)?;
        self.running = Some(program);
        let main = program.main();
        let imports =
            main.captures.iter().filter_map(|import| self.globals.get(&import.binding.name));
        let captured = imports.map(|global| global.value.clone()).collect();
        let closure = Arc::new(Closure { function: main.clone(), captured });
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

    /// Calls `callee` for Rust, and leaves its result on the stack.
    pub(super) fn call_from_rust(
        &mut self,
        callee: &Value,
        arguments: &[runtime::Value],
    ) -> Result<()> {
        self.reporting(|this| {
            this.stack.push(callee.clone());
            for argument in arguments {
                this.import(argument)?;
            }
            this.apply(arguments.len(), None)?;
            this.run()
        })
    }

    fn run(&mut self) -> Fallible {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Block(block) => self.block(block),
                Task::UnsureBlock(block) => {
                    self.premises([
                        Task::Block(block),
                        Task::ExpectResult(block.closing_bracket()),
                    ]);
                }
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
                Task::Set(span) => self.at(span, Self::set)?,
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
                Task::ExpectResult(end) => self.expect_result(end)?,
                Task::Return { caller, .. } => self.leave(caller),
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

    /// Does `work`, and blames `span` for its fault.
    #[inline(always)]
    fn at(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        let result = work(self);
        if result.is_err() {
            self.fault_span = Some(span);
        }
        result
    }

    /// What the run gave. A value of type `ty`, if there is one, is on top of the stack.
    pub(super) fn outcome(&mut self, ty: Option<&Type>) -> Outcome {
        let value = match (self.stack.values.last(), ty) {
            (Some(value), Some(ty)) => self.store.export(value, ty),
            _ => None,
        };
        Outcome::new(value, &mut self.output, &self.meter)
    }
}
