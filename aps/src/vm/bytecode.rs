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
    /// The entry and the name of each function, in the order of the code.
    pub functions: Vec<(usize, Option<Name>)>,
    pub exports: HashMap<Name, (Type, Export)>,
    /// How many registers the top-level definitions take.
    pub globals: usize,
    /// The size of the largest frame.
    pub frame: usize,
}

/// What is known about an instruction, beyond what running it needs.
pub(super) struct Site {
    pub span: Span,
    /// How many registers of the frame are in use.
    pub live: u32,
    pub detail: Detail,
    pub inlined: Option<Inlined>,
}

/// The function whose body an instruction belongs to, and the call that it was compiled in place of.
pub(super) type Inlined = Arc<(Option<Name>, Span)>;

pub(super) enum Detail {
    None,
    /// The constant operand comes first in the source.
    Swapped,
    Reads(Arc<Binding>),
}

/// Where Rust finds a top-level definition, once the program has run.
#[derive(Clone, Copy)]
pub(super) enum Export {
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
        let next = self.functions.partition_point(|(entry, _)| *entry <= place);
        self.functions[..next].last()?.1.as_ref()
    }
}

impl fmt::Display for Bytecode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Compiled { program, code, sites, functions, .. } = &*self.0;
        let mut functions = functions.iter().peekable();
        writeln!(f, "program:")?;
        for (place, (instruction, site)) in code.iter().zip(sites).enumerate().skip(MAIN) {
            match functions.next_if(|(entry, _)| *entry == place) {
                Some((_, Some(name))) => writeln!(f, "\nfunction {name}:")?,
                Some((_, None)) => writeln!(f, "\nanonymous function:")?,
                None => {}
            }
            let position = program.source_text().position(site.span);
            writeln!(f, "{place:6}  {:36} // {position}", instruction.to_string())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Bytecode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bytecode")
            .field("source", self.0.program.source_text())
            .finish_non_exhaustive()
    }
}
