use std::fmt;
use std::sync::Arc;

use crate::limits::deeper;
use crate::source::{Source, Span};

/// A sequence of instructions. It displays in the document's notation, and cloning is cheap.
#[derive(Clone)]
pub struct Bytecode(Arc<Sequence>);

struct Sequence {
    instructions: Vec<(Instruction, Span)>,
    source: Source,
    span: Span,
}

/// An instruction of the abstract machine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Instruction {
    /// Loads an integer into the accumulator.
    Ldi(i64),
    /// Pushes the accumulator on the stack.
    Push,
    /// Adds the accumulator to the end of the environment.
    Extend,
    /// Loads a value of the environment, counting from 0 at its end.
    Search(usize),
    /// Pushes the environment on the stack.
    Pushenv,
    /// Pops the environment from the stack.
    Popenv,
    /// Loads a closure of this code and the environment.
    Mkclos(Bytecode),
    /// Applies the accumulator to a value that it pops.
    Apply,
    /// Runs the first code if the accumulator is 0, and the second otherwise.
    Test(Bytecode, Bytecode),
    /// Adds to the accumulator a value that it pops.
    Add,
    /// Subtracts from the accumulator a value that it pops.
    Sub,
    /// Multiplies the accumulator by a value that it pops.
    Mult,
    /// Divides the accumulator by a value that it pops.
    Div,
}

impl Bytecode {
    pub(super) fn new(instructions: Vec<(Instruction, Span)>, source: &Source, span: Span) -> Self {
        Self(Arc::new(Sequence { instructions, source: source.clone(), span }))
    }

    /// The instructions, in order.
    pub fn instructions(&self) -> impl ExactSizeIterator<Item = &Instruction> {
        self.located().iter().map(|(instruction, _)| instruction)
    }

    /// Where the term that it was compiled from is.
    pub fn span(&self) -> Span {
        self.0.span
    }

    pub(super) fn located(&self) -> &[(Instruction, Span)] {
        &self.0.instructions
    }

    pub(super) fn source(&self) -> &Source {
        &self.0.source
    }
}

impl fmt::Display for Bytecode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (rank, instruction) in self.instructions().enumerate() {
            if rank > 0 {
                f.write_str(", ")?;
            }
            deeper(|| write!(f, "{instruction}"))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Bytecode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{self}]")
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ldi(n) => write!(f, "Ldi {n}"),
            Self::Search(n) => write!(f, "Search {n}"),
            Self::Mkclos(body) => write!(f, "Mkclos [{body}]"),
            Self::Test(zero, other) => write!(f, "Test([{zero}], [{other}])"),
            bare => write!(f, "{bare:?}"),
        }
    }
}
