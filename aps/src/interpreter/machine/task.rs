//! What is left for the machine to do.

use crate::source::Span;
use crate::typing::Primitive;
use crate::typing::tree::{Block, Command, Expr, Id, Ids, Place};

/// A judgement to derive, or the second half of a rule. Its ids are those of the function in whose
/// frame it was scheduled.
#[derive(Clone, Copy)]
pub(crate) enum Task {
    Block(Id<Block>),
    /// The block of a function that may not return.
    UnsureBlock(Id<Block>),
    Commands(Ids<Command>),
    Command(Id<Command>),
    Expression(Id<Expr>),
    /// An argument `(adr place)`.
    Address(Id<Place>, Span),
    Cell(Id<Place>),
    Vector(Id<Place>),

    /// Forgets what a block defined, above this height of the stack.
    LeaveBlock(usize),
    Stats(Ids<Command>),
    End1(Span),
    Const(Id<Command>),
    Set(Span),
    Echo(Span),
    Branch(Span, Id<Block>, Id<Block>),
    Loop(Id<Command>, Id<Block>),
    Loop1(Id<Command>),
    LNth1(Id<Place>),
    LNth2(Id<Place>),
    Prim1(Span),
    Prim2(Primitive, Span),
    And(Span, Id<Expr>),
    Or(Span, Id<Expr>),
    If(Span, Id<Expr>, Id<Expr>),
    Alloc(Span),
    Len(Span),
    Nth(Span),
    Vset(Span),
    /// Calls a function on this many arguments. A call made from Rust has no place.
    Apply {
        count: usize,
        call: Option<Span>,
    },
    ExpectResult(Span),
    /// Goes back to the caller's frame.
    Return {
        caller: usize,
        call: Option<Span>,
    },
    /// Ends a judgement of the derivation being recorded.
    Conclude,
}
