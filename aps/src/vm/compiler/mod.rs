//! The checked tree to bytecode, in one pass after the [`analysis`].
//!
//! Registers are taken like a stack: definitions first, then temporaries. A callee's frame starts
//! at its caller's first free register, so arguments are computed where they are needed.

mod analysis;
mod commands;
mod conditions;
mod expressions;
mod functions;
mod inlining;
mod places;

use std::collections::VecDeque;
use std::sync::Arc;

use analysis::{Usage, analyse};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bytecode::{Bytecode, Compiled, Detail, Export, Inlined, Site};
use super::instruction::{Instruction, Native, Register, Target};
use crate::limits::deeper;
use crate::source::Span;
use crate::typing::CheckedProgram;
use crate::typing::tree::{Binding, Body, Expr, Function};

/// Compiles a checked program. No program is too large for this.
pub fn compile(program: &CheckedProgram) -> Bytecode {
    let count = program.binding_count();
    let (usage, first_sets) = analyse(program);
    let mut compiler = Compiler {
        code: Vec::new(),
        sites: Vec::new(),
        labels: Vec::new(),
        usage,
        first_sets,
        homes: vec![Home::Constant(0); count],
        entries: vec![None; count],
        inlinable: FxHashMap::default(),
        waiting: VecDeque::new(),
        frame: Frame::new(true),
        largest_frame: 1,
    };
    let globals = compiler.main(program.main());
    let mut functions = Vec::new();
    while let Some((function, entry)) = compiler.waiting.pop_front() {
        functions.push((compiler.code.len(), function.name.clone()));
        compiler.function(function, entry);
    }

    let Compiler { mut code, sites, labels, usage, homes, largest_frame: frame, .. } = compiler;
    let resolve = |label: Target| labels[label.0 as usize];
    code.iter_mut().filter_map(Instruction::target).for_each(|target| *target = resolve(*target));
    let exports = program.top_level().filter_map(|binding| {
        let export = match (homes[binding.id], usage[binding.id]) {
            (Home::Constant(n), _) => Export::Word(n),
            (Home::Function(entry), _) => Export::Word(resolve(entry).0.into()),
            (Home::Global(register), usage) if usage.boxed => Export::Boxed(register.0 as usize),
            (Home::Global(register), usage) if usage.flagged => {
                Export::Flagged(register.0 as usize)
            }
            (Home::Global(register), _) => Export::Register(register.0 as usize),
            (Home::Register(_) | Home::Capture(_), _) => return None,
        };
        Some((binding.name.clone(), (binding.ty.clone(), export)))
    });
    let exports = exports.collect();
    Bytecode(Arc::new(Compiled {
        program: program.clone(),
        code,
        sites,
        functions,
        exports,
        globals,
        frame,
    }))
}

struct Compiler<'a> {
    code: Vec<Instruction>,
    sites: Vec<Site>,
    labels: Vec<Target>,
    /// The places of the `SET`s that may be their variable's first.
    first_sets: FxHashSet<Span>,
    // These four are indexed by a binding's rank.
    usage: Vec<Usage>,
    homes: Vec<Home>,
    /// For a name that is known to be one function, its entry.
    entries: Vec<Option<Target>>,
    inlinable: FxHashMap<usize, (&'a Function, &'a Expr)>,
    /// The functions that were met, and are still to be compiled.
    waiting: VecDeque<(&'a Function, Target)>,
    frame: Frame,
    largest_frame: usize,
}

/// Where the value of a binding is. That of a boxed variable is its address.
#[derive(Clone, Copy)]
enum Home {
    Constant(i64),
    Function(Target),
    Register(Register),
    /// A register of the first frame, which every function can reach.
    Global(Register),
    Capture(u32),
}

/// The function being compiled.
struct Frame {
    is_main: bool,
    /// The registers before this one hold definitions.
    named: u32,
    /// The first free register.
    top: u32,
    captures: FxHashMap<usize, u32>,
    inlined: Option<Inlined>,
}

impl Frame {
    fn new(is_main: bool) -> Self {
        Self { is_main, named: 1, top: 1, captures: FxHashMap::default(), inlined: None }
    }
}

impl<'a> Compiler<'a> {
    /// Gives the number of registers that stay in use after the program.
    fn main(&mut self, main: &'a Function) -> usize {
        self.emit(Instruction::Apply(Register(0)), Span::default());
        self.emit(Instruction::Halt, Span::default());
        for (rank, import) in main.captures.iter().enumerate() {
            let register = self.named_register();
            self.homes[import.binding.id] = match import.binding.ty.is_storable() {
                true => Home::Global(register),
                false => Home::Constant(Native::Host(rank).word()),
            };
        }
        let end = match &main.body {
            Body::Expr(value) => {
                self.expression(value, Register(0));
                value.span
            }
            Body::Block(block) => {
                self.commands(block);
                block.span
            }
        };
        self.emit(Instruction::Halt, end.after());
        self.frame.top as usize
    }

    fn emit(&mut self, instruction: Instruction, span: Span) {
        self.emit_with(instruction, span, Detail::None);
    }

    fn emit_with(&mut self, instruction: Instruction, span: Span, detail: Detail) {
        self.code.push(instruction);
        self.sites.push(Site {
            span,
            live: self.frame.top,
            detail,
            inlined: self.frame.inlined.clone(),
        });
    }

    fn label(&mut self) -> Target {
        self.labels.push(Target(0));
        Target(self.labels.len() as u32 - 1)
    }

    /// Makes `label` mean the next instruction.
    fn place(&mut self, label: Target) {
        self.labels[label.0 as usize] = Target(self.code.len() as u32);
    }

    fn temporary(&mut self) -> Register {
        self.frame.top += 1;
        self.largest_frame = self.largest_frame.max(self.frame.top as usize);
        Register(self.frame.top - 1)
    }

    fn named_register(&mut self) -> Register {
        let register = self.temporary();
        self.frame.named = self.frame.top;
        register
    }

    /// Whether `register` is the last temporary, so that a frame may start there.
    fn is_last_temporary(&self, register: Register) -> bool {
        register.0 + 1 == self.frame.top && register.0 >= self.frame.named
    }

    /// Compiles something, then frees the registers that it took.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let (named, top) = (self.frame.named, self.frame.top);
        let result = deeper(|| inside(self));
        (self.frame.named, self.frame.top) = (named, top);
        result
    }

    /// Where the function being compiled finds a binding.
    fn home(&self, binding: &Binding) -> Home {
        match (self.frame.captures.get(&binding.id), self.homes[binding.id]) {
            (Some(&index), _) => Home::Capture(index),
            (None, Home::Global(register)) if self.frame.is_main => Home::Register(register),
            (None, home) => home,
        }
    }

    fn copy(&mut self, to: Register, from: Register, span: Span) {
        if to != from {
            self.emit(Instruction::Move(to, from), span);
        }
    }
}
