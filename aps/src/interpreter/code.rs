//! Measures the code that closures keep alive after their program has ended.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::value::Value;
use crate::limits::deeper;
use crate::runtime::{Sources, Visited};
use crate::typing::CheckedProgram;
use crate::typing::tree::{
    Argument, Binding, Block, Body, Call, Command, CommandKind, Expr, ExprKind, Function, Place,
    PlaceKind, Use,
};

/// A binding with its name, and the headers of their allocations.
const BINDING: usize = size_of::<Binding>() + 64;

/// The bytes of the code that these values reach. The store holds no closure, so it hides none.
pub(super) fn reached_by<'a>(roots: impl Iterator<Item = &'a Value>) -> usize {
    let mut tally = Tally::default();
    let mut closures = Visited::default();
    let mut pending = Vec::new();
    for root in roots {
        let Value::Closure(closure) = root else { continue };
        pending.push(closure);
        while let Some(closure) = pending.pop() {
            if !closures.insert(closure) {
                continue;
            }
            tally.function(&closure.function);
            for value in &closure.captured {
                if let Value::Closure(captured) = value {
                    pending.push(captured);
                }
            }
        }
    }
    tally.bytes
}

/// The most bytes of its own code that a program can leave in a session.
pub(super) fn left_by(program: &CheckedProgram) -> usize {
    let Body::Block(block) = &program.main().body else { return 0 };
    let mut tally = Tally::default();
    // No variable holds a function, so only these definitions can lead to one.
    for command in &block.commands {
        match &command.kind {
            CommandKind::Routine(_, function) => tally.function(function),
            CommandKind::Const(binding, value) if !binding.ty.is_storable() => {
                tally.expression(value)
            }
            _ => {}
        }
    }
    tally.bytes
}

/// Adds up trees and their sources, each of them once.
#[derive(Default)]
struct Tally {
    bytes: usize,
    functions: FxHashSet<*const Function>,
    sources: Sources,
}

impl Tally {
    fn function(&mut self, function: &Arc<Function>) {
        if !self.functions.insert(Arc::as_ptr(function)) {
            return;
        }
        self.bytes += size_of::<Function>() + self.sources.count(&function.source);
        self.bytes += function.parameters.len() * BINDING;
        self.bytes += function.captures.len() * (size_of::<Use>() + BINDING);
        match &function.body {
            Body::Expr(expression) => self.expression(expression),
            Body::Block(block) => self.block(block),
        }
    }

    fn block(&mut self, block: &Block) {
        for command in &block.commands {
            deeper(|| self.command(command));
        }
    }

    fn command(&mut self, command: &Command) {
        self.bytes += size_of::<Command>();
        if command.defines().is_some() {
            self.bytes += BINDING;
        }
        match &command.kind {
            CommandKind::Var(_) => {}
            CommandKind::Const(_, value)
            | CommandKind::Echo(value)
            | CommandKind::Return(value) => self.expression(value),
            CommandKind::Routine(_, function) => self.function(function),
            CommandKind::Set(place, value) => {
                self.place(place);
                self.expression(value);
            }
            CommandKind::If(condition, yes, no) => {
                self.expression(condition);
                self.block(yes);
                self.block(no);
            }
            CommandKind::While(condition, body) => {
                self.expression(condition);
                self.block(body);
            }
            CommandKind::Call(call) => self.call(call),
        }
    }

    fn expression(&mut self, expression: &Expr) {
        self.bytes += size_of::<Expr>();
        deeper(|| match &expression.kind {
            ExprKind::Abstraction(function) => self.function(function),
            ExprKind::Call(call) => self.call(call),
            other => {
                for operand in other.operands() {
                    self.expression(operand);
                }
            }
        });
    }

    fn call(&mut self, call: &Call) {
        self.expression(&call.callee);
        for argument in &call.arguments {
            match argument {
                Argument::Value(value) => self.expression(value),
                Argument::Address(place, _) => self.place(place),
            }
        }
    }

    fn place(&mut self, place: &Place) {
        self.bytes += size_of::<Place>();
        if let PlaceKind::Element(vector, index) = &place.kind {
            deeper(|| self.place(vector));
            self.expression(index);
        }
    }
}
