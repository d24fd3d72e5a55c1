use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use super::instruction::Instruction;
use crate::lexer::Name;
use crate::source::Span;
use crate::typing::tree::Binding;
use crate::typing::{CheckedProgram, Type};

/// A compiled program. It can be shared between threads, and cloning is cheap.
///
/// It displays as a listing for people to read, whose form may change from one release to the next.
#[derive(Clone)]
pub struct Bytecode(pub(super) Arc<Compiled>);

/// The code starts with `apply r0; halt`, which serves calls from Rust, and then the program.
pub(super) const CALL_FROM_RUST: usize = 0;
pub(super) const MAIN: usize = 2;

pub(super) struct Compiled {
    pub program: CheckedProgram,
    pub code: Vec<Instruction>,
    /// One for each instruction.
    pub sites: Vec<Site>,
    /// In the order of the code.
    pub routines: Vec<Routine>,
    pub exports: HashMap<Name, Export>,
    /// How many registers the top-level definitions take.
    pub globals: usize,
    /// The size of the largest frame.
    pub largest_frame: usize,
}

/// A function, a procedure or an abstraction that was compiled.
pub(super) struct Routine {
    pub entry: usize,
    pub name: Option<Name>,
}

/// What is known about an instruction, beyond what running it needs.
pub(super) struct Site {
    pub span: Span,
    /// How many registers of the frame are in use.
    pub live: u32,
    pub detail: Detail,
    pub inlined: Option<Arc<InlinedCall>>,
}

/// A call that was replaced by the body of its function.
pub(super) struct InlinedCall {
    pub name: Option<Name>,
    pub span: Span,
}

pub(super) enum Detail {
    None,
    /// The constant operand comes first in the source.
    Swapped,
    Reads(Arc<Binding>),
}

/// A top-level definition, which Rust can reach once the program has run.
#[derive(Clone)]
pub(super) struct Export {
    pub ty: Type,
    pub storage: Storage,
}

/// Where the value of an [`Export`] is.
#[derive(Clone, Copy)]
pub(super) enum Storage {
    Word(i64),
    Register(usize),
    /// The same, provided that the next register says that it is set.
    Flagged(usize),
    /// A register that holds its address.
    Boxed(usize),
}

impl Compiled {
    /// The name of the function that an instruction is in.
    pub(super) fn name_at(&self, place: usize) -> Option<&Name> {
        let next = self.routines.partition_point(|routine| routine.entry <= place);
        self.routines[..next].last()?.name.as_ref()
    }
}

impl fmt::Debug for Bytecode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bytecode")
            .field("source", self.0.program.source_text())
            .finish_non_exhaustive()
    }
}
