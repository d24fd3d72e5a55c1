//! The instruction set. Every register is an untagged `i64`: the types chose the instruction.

use std::fmt;

use crate::typing::{Primitive, Type, TypeKind};

/// A register of the current frame. `r0` holds the closure, then the result; the arguments follow.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Register(pub u32);

/// The place of an instruction. While compiling, it is a label.
#[derive(Clone, Copy)]
pub(super) struct Target(pub u32);

/// How the cells of a vector or of a variable are kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Layout {
    Integers,
    /// One byte each.
    Booleans,
    /// Words that the collector follows.
    References,
}

impl Layout {
    pub(super) fn of(content: &Type) -> Self {
        match content.kind() {
            TypeKind::Int => Self::Integers,
            TypeKind::Vec(_) => Self::References,
            // Nothing is ever stored in a vector whose element type is unknown.
            _ => Self::Booleans,
        }
    }
}

/// Where an instruction has a result, that is its first operand.
#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Load(Register, i64),
    Move(Register, Register),
    /// Reads a register of the first frame, where the top-level definitions are.
    GetGlobal(Register, u32),
    SetGlobal(u32, Register),
    GetCapture(Register, u32),

    Add(Register, Register, Register),
    Sub(Register, Register, Register),
    Mul(Register, Register, Register),
    Div(Register, Register, Register),
    AddK(Register, Register, i32),
    SubK(Register, Register, i32),
    MulK(Register, Register, i32),
    DivK(Register, Register, i32),
    /// An addition that ends a loop's body, and goes on to the loop's test without a dispatch.
    AddLast(Register, Register, Register),
    AddKLast(Register, Register, i32),
    /// Divides by two to this power.
    Halve(Register, Register, u8),
    Eq(Register, Register, Register),
    Lt(Register, Register, Register),

    Jump(Target),
    JumpEq(Register, Register, Target),
    JumpNe(Register, Register, Target),
    JumpLt(Register, Register, Target),
    JumpGe(Register, Register, Target),
    JumpEqK(Register, i32, Target),
    JumpNeK(Register, i32, Target),
    JumpLtK(Register, i32, Target),
    JumpGeK(Register, i32, Target),
    /// Jumps back to the body of a loop, which counts one step.
    Loop(Target),
    LoopLt(Register, Register, Target),
    LoopGe(Register, Register, Target),
    LoopNeK(Register, i32, Target),
    LoopLtK(Register, i32, Target),
    LoopGeK(Register, i32, Target),

    /// A variable that cannot live in a register is a vector of one element.
    Variable(Register, Layout),
    Alloc(Register, Register, Layout),
    Len(Register, Register),
    Nth(Register, Register, Register),
    NthBool(Register, Register, Register),
    SetNth(Register, Register, Register),
    SetNthBool(Register, Register, Register),
    SetNthBoolK(Register, Register, bool),
    Address(Register, Register, Register),
    Read(Register, Register),
    ReadBool(Register, Register),
    Write(Register, Register),
    WriteBool(Register, Register),

    /// A function that captures nothing, and so needs no allocation.
    Function(Register, Target),
    /// Makes a closure of a function and as many registers as it captures, from the result's on.
    Closure(Register, u32, Target),
    /// Calls a known function, whose frame starts at this register.
    Call(Register, Target),
    /// Calls the function that this register holds.
    Apply(Register),
    Return(Register),
    /// Counts a call whose body follows in line.
    Step,

    Echo(Register),
    /// APS1's `SET` on a name that has no cell.
    Refuse,
    Halt,
}

/// A function with no bytecode. As a value it is negative, where a [`Target`] is not.
#[derive(Clone, Copy)]
pub(super) enum Native {
    Primitive(Primitive),
    /// The host function that is this import of the program.
    Host(usize),
}

impl Native {
    pub(super) fn word(self) -> i64 {
        !(match self {
            Self::Primitive(primitive) => primitive as usize,
            Self::Host(import) => Primitive::ALL.len() + import,
        } as i64)
    }

    pub(super) fn of(word: i64) -> Option<Self> {
        let index = usize::try_from(!word).ok()?;
        Some(match index.checked_sub(Primitive::ALL.len()) {
            None => Self::Primitive(Primitive::ALL[index]),
            Some(import) => Self::Host(import),
        })
    }
}

impl Instruction {
    pub(super) fn target(&mut self) -> Option<&mut Target> {
        use Instruction::*;
        match self {
            Jump(target)
            | Loop(target)
            | Function(_, target)
            | Closure(_, _, target)
            | Call(_, target) => Some(target),
            JumpEq(.., target) | JumpNe(.., target) | JumpLt(.., target) | JumpGe(.., target) => {
                Some(target)
            }
            JumpEqK(.., target)
            | JumpNeK(.., target)
            | JumpLtK(.., target)
            | JumpGeK(.., target) => Some(target),
            LoopLt(.., target) | LoopGe(.., target) => Some(target),
            LoopNeK(.., target) | LoopLtK(.., target) | LoopGeK(.., target) => Some(target),
            _ => None,
        }
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "r{}", self.0)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "@{}", self.0)
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Instruction::*;
        match *self {
            Load(to, n) => write!(f, "{to} = {n}"),
            Move(to, from) => write!(f, "{to} = {from}"),
            GetGlobal(to, global) => write!(f, "{to} = global r{global}"),
            SetGlobal(global, from) => write!(f, "global r{global} = {from}"),
            GetCapture(to, index) => write!(f, "{to} = capture {index}"),
            Add(to, a, b) | AddLast(to, a, b) => write!(f, "{to} = {a} + {b}"),
            Sub(to, a, b) => write!(f, "{to} = {a} - {b}"),
            Mul(to, a, b) => write!(f, "{to} = {a} * {b}"),
            Div(to, a, b) => write!(f, "{to} = {a} / {b}"),
            AddK(to, a, k) | AddKLast(to, a, k) => write!(f, "{to} = {a} + {k}"),
            SubK(to, a, k) => write!(f, "{to} = {a} - {k}"),
            MulK(to, a, k) => write!(f, "{to} = {a} * {k}"),
            DivK(to, a, k) => write!(f, "{to} = {a} / {k}"),
            Halve(to, a, power) => write!(f, "{to} = {a} / 2^{power}"),
            Eq(to, a, b) => write!(f, "{to} = {a} == {b}"),
            Lt(to, a, b) => write!(f, "{to} = {a} < {b}"),
            Jump(target) => write!(f, "jump {target}"),
            JumpEq(a, b, target) => write!(f, "jump {target} if {a} == {b}"),
            JumpNe(a, b, target) => write!(f, "jump {target} if {a} != {b}"),
            JumpLt(a, b, target) => write!(f, "jump {target} if {a} < {b}"),
            JumpGe(a, b, target) => write!(f, "jump {target} if {a} >= {b}"),
            JumpEqK(a, k, target) => write!(f, "jump {target} if {a} == {k}"),
            JumpNeK(a, k, target) => write!(f, "jump {target} if {a} != {k}"),
            JumpLtK(a, k, target) => write!(f, "jump {target} if {a} < {k}"),
            JumpGeK(a, k, target) => write!(f, "jump {target} if {a} >= {k}"),
            Loop(target) => write!(f, "loop {target}"),
            LoopLt(a, b, target) => write!(f, "loop {target} if {a} < {b}"),
            LoopGe(a, b, target) => write!(f, "loop {target} if {a} >= {b}"),
            LoopNeK(a, k, target) => write!(f, "loop {target} if {a} != {k}"),
            LoopLtK(a, k, target) => write!(f, "loop {target} if {a} < {k}"),
            LoopGeK(a, k, target) => write!(f, "loop {target} if {a} >= {k}"),
            Variable(to, layout) => write!(f, "{to} = variable of {layout:?}"),
            Alloc(to, length, layout) => write!(f, "{to} = alloc {length} {layout:?}"),
            Len(to, vector) => write!(f, "{to} = len {vector}"),
            Nth(to, vector, index) => write!(f, "{to} = {vector}[{index}]"),
            NthBool(to, vector, index) => write!(f, "{to} = bool {vector}[{index}]"),
            SetNth(vector, index, from) => write!(f, "{vector}[{index}] = {from}"),
            SetNthBool(vector, index, from) => write!(f, "bool {vector}[{index}] = {from}"),
            SetNthBoolK(vector, index, k) => write!(f, "bool {vector}[{index}] = {k}"),
            Address(to, vector, index) => write!(f, "{to} = adr {vector}[{index}]"),
            Read(to, address) => write!(f, "{to} = *{address}"),
            ReadBool(to, address) => write!(f, "{to} = bool *{address}"),
            Write(address, from) => write!(f, "*{address} = {from}"),
            WriteBool(address, from) => write!(f, "bool *{address} = {from}"),
            Function(to, entry) => write!(f, "{to} = function {entry}"),
            Closure(to, count, entry) => write!(f, "{to} = closure {entry} over {count} from {to}"),
            Call(frame, entry) => write!(f, "{frame} = call {entry}"),
            Apply(frame) => write!(f, "{frame} = apply {frame}"),
            Return(result) => write!(f, "return {result}"),
            Echo(value) => write!(f, "echo {value}"),
            Step => f.write_str("step"),
            Refuse => f.write_str("refuse"),
            Halt => f.write_str("halt"),
        }
    }
}
