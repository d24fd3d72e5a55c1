//! The fast engine: a compiler to a typed register bytecode, and its machine.
//!
//! It gives the same output, the same errors and the same count of steps as the
//! [`Interpreter`](crate::Interpreter). Compile once, then run as often as you like, on one
//! [`Vm`] for each thread.
//!
//! ```
//! use aps::vm::{self, Vm};
//!
//! let mut vm = Vm::new();
//! vm.register("discount", |quantity: i64| quantity.min(20));
//! let program = vm.parse("FUN price int [n:int] (mul n (sub 100 (discount n)))")?;
//! let bytecode = vm::compile(&vm.typecheck(&program)?);
//!
//! vm.run(&bytecode)?;
//! assert_eq!(vm.call("price", (50,))?.get::<i64>()?, 4_000);
//! # Ok::<(), aps::Error>(())
//! ```

mod bytecode;
mod compiler;
mod exchange;
mod foreign;
mod heap;
mod instruction;
mod listing;
mod machine;
mod memory;

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

pub use bytecode::Bytecode;
pub use compiler::compile;
use machine::Machine;
use memory::Memory;

use crate::error::Result;
use crate::front;
use crate::lexer::Name;
use crate::limits::Limits;
use crate::runtime::{
    self, Arguments, Host, HostFunction, InterruptHandle, Outcome, Settings, SinkResult, Storable,
    Value,
};
use crate::source::Source;
use crate::syntax::{Dialect, Edition, Program, Unit};
use crate::typing::{CheckedProgram, Predefined, Type};

/// Runs [`Bytecode`].
///
/// It is set up like an [`Interpreter`](crate::Interpreter), but it is not a session. Each
/// [`run`](Self::run) starts afresh from the names that Rust gave, and [`call`](Self::call) and
/// [`get`](Self::get) reach the top-level definitions of the last one, if it succeeded. A clone
/// copies those, shares the host functions and the sink, and has its own interrupt handle.
#[derive(Clone, Default)]
pub struct Vm {
    imports: Imports,
    loaded: Option<Loaded>,
    settings: Settings,
}

/// The last program that ran, and what it left.
#[derive(Clone)]
struct Loaded {
    bytecode: Bytecode,
    memory: Memory,
}

/// The names that Rust gave.
#[derive(Clone, Default)]
struct Imports(HashMap<Name, (Type, Import)>);

#[derive(Clone)]
enum Import {
    Function(Arc<Host>),
    Constant(Value),
}

impl Predefined for Imports {
    fn type_of(&self, name: &Name) -> Option<&Type> {
        self.0.get(name).map(|(ty, _)| ty)
    }

    fn names(&self) -> Box<dyn Iterator<Item = &Name> + '_> {
        Box::new(self.0.keys())
    }
}

impl Vm {
    /// A machine with no host function, in the default dialect and with the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits of each later run or call.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { settings: Settings { limits, ..self.settings }, ..self }
    }

    /// Sets the dialect that [`parse`](Self::parse) reads.
    #[must_use]
    pub fn with_dialect(mut self, dialect: Dialect) -> Self {
        self.settings.variety.dialect = dialect;
        self
    }

    /// Sets the edition of the sheet that [`parse`](Self::parse) follows.
    #[must_use]
    pub fn with_edition(mut self, edition: Edition) -> Self {
        self.settings.variety.edition = edition;
        self
    }

    /// Streams each `ECHO` to `sink`, instead of collecting it in the [`Outcome`].
    #[must_use]
    pub fn with_sink<R: SinkResult>(self, sink: impl Fn(i64) -> R + Send + Sync + 'static) -> Self {
        Self { settings: Settings { sink: Some(runtime::sink(sink)), ..self.settings }, ..self }
    }

    /// The limits of each run or call.
    pub fn limits(&self) -> Limits {
        self.settings.limits
    }

    /// The dialect that it reads.
    pub fn dialect(&self) -> Dialect {
        self.settings.variety.dialect
    }

    /// The edition of the sheet that it follows.
    pub fn edition(&self) -> Edition {
        self.settings.variety.edition
    }

    /// A handle that stops this machine's runs and calls, but not those of its clones.
    pub fn interrupt_handle(&self) -> InterruptHandle {
        self.settings.interrupt.clone()
    }

    /// Gives later runs a Rust closure, as [`Interpreter::register`](crate::Interpreter::register) does.
    pub fn register<Signature>(&mut self, name: &str, function: impl HostFunction<Signature>) {
        let host = Host::new(name, function);
        self.imports.0.insert(host.name.clone(), (host.ty.clone(), Import::Function(host)));
    }

    /// Gives later runs a constant. Each run starts from a copy of `value`.
    ///
    /// # Errors
    ///
    /// If the value is a function.
    pub fn define(&mut self, name: &str, value: impl Into<Value>) -> Result<()> {
        let name = Name::new(name);
        let value = value.into();
        runtime::check_definable(&name, &value, None)?;
        self.imports.0.insert(name, (value.ty(), Import::Constant(value)));
        Ok(())
    }

    /// Parses commands, a bracketed program or a bare expression.
    ///
    /// # Errors
    ///
    /// As [`aps::parse_with`](crate::parse_with).
    pub fn parse(&self, input: impl Into<Source>) -> Result<Program> {
        front::parse_in(
            &self.imports,
            input.into(),
            Unit::Input,
            self.settings.variety,
            self.limits(),
        )
    }

    /// Checks a program against the names that Rust gave.
    ///
    /// # Errors
    ///
    /// As [`aps::typecheck`](crate::typecheck).
    pub fn typecheck(&self, program: &Program) -> Result<CheckedProgram> {
        front::typecheck_in(&self.imports, program)
    }

    /// Runs a program from its start, in place of the last one.
    ///
    /// # Errors
    ///
    /// As [`Interpreter::run`](crate::Interpreter::run). No program is loaded then.
    pub fn run(&mut self, bytecode: &Bytecode) -> Result<Outcome> {
        self.loaded = None;
        let program = &bytecode.0.program;
        program.fits(&self.imports)?;
        let mut hosts = Vec::new();
        let mut constants = Vec::new();
        for import in &program.main().captures {
            match self.imports.0.get(&import.binding.name) {
                Some((_, Import::Function(host))) => {
                    hosts.push(Some(host.clone()));
                    constants.push(None);
                }
                Some((_, Import::Constant(value))) => {
                    hosts.push(None);
                    constants.push(Some(value));
                }
                None => unreachable!("the program fits its imports"),
            }
        }
        let mut memory = Memory::new(hosts);
        let outcome = Machine::new(&bytecode.0, &mut memory, &self.settings).program(&constants)?;
        self.loaded = Some(Loaded { bytecode: bytecode.clone(), memory });
        Ok(outcome)
    }

    /// Calls a top-level function or procedure of the last run. Vectors are passed as copies.
    ///
    /// # Errors
    ///
    /// As [`Interpreter::call`](crate::Interpreter::call), but what the call wrote stays written.
    pub fn call(&mut self, name: &str, arguments: impl Arguments) -> Result<Outcome> {
        let name = Name::new(name);
        let Some(Loaded { bytecode, memory }) = &mut self.loaded else {
            return Err(runtime::undefined(&name));
        };
        let export = bytecode.0.exports.get(&name).ok_or_else(|| runtime::undefined(&name))?;
        let (arguments, result) = runtime::check_arguments(&name, &export.ty, arguments)?;
        let function = memory.read(export.storage).unwrap_or_default();
        Machine::new(&bytecode.0, memory, &self.settings).call(function, &arguments, &result)
    }

    /// Reads a top-level constant or variable of the last run.
    ///
    /// # Errors
    ///
    /// As [`Interpreter::get`](crate::Interpreter::get).
    pub fn get<T: Storable>(&self, name: &str) -> Result<T> {
        let name = Name::new(name);
        let Some(Loaded { bytecode, memory }) = &self.loaded else {
            return Err(runtime::undefined(&name));
        };
        let export = bytecode.0.exports.get(&name).ok_or_else(|| runtime::undefined(&name))?;
        let word = memory.read(export.storage).ok_or_else(|| runtime::unset(&name))?;
        match memory.export(&bytecode.0, word, export.ty.content()) {
            Ok(Some(value)) => value.get_within(self.limits().memory()),
            Ok(None) => Err(runtime::unset(&name)),
            Err(fault) => Err(fault.into_error(None)),
        }
    }
}

impl fmt::Debug for Vm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Vm").field("limits", &self.limits()).finish_non_exhaustive()
    }
}
