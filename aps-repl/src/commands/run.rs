use std::path::{Path, PathBuf};

use aps::vm::{self, Tier, Vm};
use aps::{CheckedProgram, Limits, Source, logo, pcf};
use clap::{Args, ValueEnum};

use super::compile::compile_pcf;
use crate::failure::{Exit, Failure, Result};
use crate::files;
use crate::options::{Lang, ProgramFlags, RunLimits};
use crate::state::print_state;
use crate::terminal::{Console, signal};

/// Run a program
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl run fact.aps
  aps-repl run --dialect notes --state exercise.aps
  aps-repl run tree.logo --svg tree.svg
  echo '[ ECHO 42 ]' | aps-repl run -")]
pub struct Run {
    /// The program, or `-` for standard input
    pub file: PathBuf,

    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    pub program: ProgramFlags<RunLimits>,

    /// The engine that runs APS; --state always uses the reference one [default: auto]
    #[arg(long)]
    engine: Option<Engine>,

    /// After the output of an APS program, print its environment and store
    #[arg(long)]
    state: bool,

    #[command(flatten)]
    scope: ScopeFlag,

    /// Draw the path of a Logo program in this file
    #[arg(long, value_name = "OUT")]
    svg: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Engine {
    /// Starts in the VM, and compiles what gets hot to machine code
    Auto,
    /// Compiles everything to machine code first
    #[cfg(feature = "native")]
    Native,
    /// Compiles to bytecode only
    Vm,
    /// Follows the rules of the sheet
    Reference,
}

#[derive(Args, Clone, Copy)]
pub struct ScopeFlag {
    /// Where a Logo `CALL` looks for its procedure
    #[arg(long, value_enum, default_value_t)]
    scope: Scope,
}

impl ScopeFlag {
    pub fn interpreter(self, limits: Limits) -> logo::Interpreter {
        let scope = match self.scope {
            Scope::Static => logo::Scope::Static,
            Scope::Dynamic => logo::Scope::Dynamic,
        };
        logo::Interpreter::new().with_limits(limits).with_scope(scope)
    }
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Scope {
    /// Where the calling procedure was written
    #[default]
    Static,
    /// Where the call happens
    Dynamic,
}

impl Run {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let Self { file, options } = &self;
        options.check_against(file)?;
        let limits = options.program.limits();
        let source = options.program.read(file)?;
        match options.program.lang.of(file) {
            Lang::Aps => options.run_aps(source, console)?,
            Lang::Logo => options.run_logo(source, console)?,
            Lang::Pcf => run_pcf(&compile_pcf(source, limits)?, limits, console)?,
        }
        Ok(Exit::Success)
    }
}

impl Options {
    /// The first flag that a session has no use for.
    pub fn not_for_a_session(&self) -> Option<&'static str> {
        if self.state {
            Some("--state")
        } else if self.svg.is_some() {
            Some("--svg")
        } else if self.engine == Some(Engine::Vm) {
            Some("--engine vm")
        } else if self.tier() != Tier::Auto {
            Some("--engine native")
        } else {
            None
        }
    }

    fn tier(&self) -> Tier {
        match self.engine {
            Some(Engine::Vm) => Tier::Vm,
            #[cfg(feature = "native")]
            Some(Engine::Native) => Tier::Native,
            Some(Engine::Auto | Engine::Reference) | None => Tier::Auto,
        }
    }

    pub fn logo(&self) -> logo::Interpreter {
        self.scope.interpreter(self.program.limits())
    }

    /// Refuses the flags that do not suit a file.
    fn check_against(&self, file: &Path) -> Result<()> {
        if self.state {
            self.program.lang.require(Lang::Aps, file, "`--state`")?;
        }
        if let Some(picture) = &self.svg {
            self.program.lang.require(Lang::Logo, file, "`--svg`")?;
            if files::are_the_same(file, picture) {
                return Err(Failure::usage("`--svg` would replace the program itself"));
            }
        }
        Ok(())
    }

    fn run_aps(&self, source: Source, console: &Console) -> Result<()> {
        let checked = aps::typecheck(&self.program.parse_aps(source)?)?;
        if self.state || self.engine == Some(Engine::Reference) {
            self.run_on_the_reference(&checked, console)
        } else {
            self.run_on_the_vm(&checked, console)
        }
    }

    fn run_on_the_vm(&self, checked: &CheckedProgram, console: &Console) -> Result<()> {
        let bytecode = vm::compile(checked);
        let mut vm = Vm::new()
            .with_tier(self.tier())
            .with_limits(self.program.limits())
            .with_sink(console.sink());
        signal::interruptible(vm.interrupt_handle(), || vm.run(&bytecode))?;
        Ok(())
    }

    fn run_on_the_reference(&self, checked: &CheckedProgram, console: &Console) -> Result<()> {
        let mut interpreter = self.program.interpreter().with_sink(console.sink());
        let handle = interpreter.interrupt_handle();
        let result = signal::interruptible(handle, || interpreter.run_without_rollback(checked));
        if self.state {
            print_state(&interpreter, console)?;
        }
        result?;
        Ok(())
    }

    fn run_logo(&self, source: Source, console: &Console) -> Result<()> {
        let program = logo::parse_with(source, self.program.limits())?;
        let mut interpreter = self.logo();
        if self.svg.is_none() {
            interpreter = interpreter.with_sink(console.sink());
        }
        let result =
            signal::interruptible(interpreter.interrupt_handle(), || interpreter.run(&program));
        if let Some(picture) = &self.svg {
            // The path up to an error is drawn too: it often shows what went wrong.
            let states = logo_states(&result);
            let written = files::write(picture, logo::svg(states));
            let printed = console.lines(states);
            written.and(printed)?;
        }
        result?;
        Ok(())
    }
}

/// The states of a run, whether it ended or failed.
pub fn logo_states(result: &aps::Result<logo::Outcome>) -> &[logo::State] {
    match result {
        Ok(outcome) => outcome.states(),
        Err(error) => error.states(),
    }
}

pub fn run_pcf(bytecode: &pcf::Bytecode, limits: Limits, console: &Console) -> Result<()> {
    let mut machine = pcf::Machine::new(bytecode).with_limits(limits);
    console.line(signal::interruptible(machine.interrupt_handle(), || machine.run())?)
}
