use std::path::PathBuf;

use aps::vm::{self, Vm};
use aps::{Interpreter, Limits, Source, logo, pcf};
use clap::{Args, ValueEnum};

use super::compile::compile_pcf;
use crate::failure::{Exit, Failure};
use crate::options::{DialectFlag, Lang, LangFlag, RunLimits};
use crate::state::print_state;
use crate::terminal::{Output, signal};
use crate::{Result, files};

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
    pub lang: LangFlag,

    #[command(flatten)]
    pub dialect: DialectFlag,

    /// The engine that runs APS; --state always uses the reference one [default: vm]
    #[arg(long)]
    engine: Option<Engine>,

    /// After the output of an APS program, print its environment and store
    #[arg(long)]
    state: bool,

    /// Where a Logo `CALL` looks for its procedure
    #[arg(long, value_enum, default_value_t)]
    scope: Scope,

    /// Draw the path of a Logo program in this file
    #[arg(long, value_name = "OUT")]
    svg: Option<PathBuf>,

    #[command(flatten)]
    pub limits: RunLimits,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Engine {
    /// Compiles to bytecode, and is fast
    Vm,
    /// Follows the rules of the sheet
    Reference,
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
    pub fn run(self, output: &Output) -> Result {
        let Self { file, options } = &self;
        if options.state {
            options.lang.require(Lang::Aps, file, "`--state`")?;
        }
        if let Some(picture) = &options.svg {
            options.lang.require(Lang::Logo, file, "`--svg`")?;
            if picture
                .canonicalize()
                .is_ok_and(|picture| file.canonicalize().is_ok_and(|file| file == picture))
            {
                return Err(Failure::usage("`--svg` would replace the program itself"));
            }
        }
        let (limits, source) =
            (options.limits.limits(), files::read(file, options.limits.limits())?);
        match options.lang.of(file) {
            Lang::Aps => options.run_aps(source, output)?,
            Lang::Logo => options.run_logo(source, output)?,
            Lang::Pcf => run_pcf(&compile_pcf(source, limits)?, limits, output)?,
        }
        Ok(Exit::Success)
    }
}

impl Options {
    /// The first flag that makes sense only with a file.
    pub fn needs_file(&self) -> Option<&'static str> {
        let flags = [
            (self.state, "--state"),
            (self.svg.is_some(), "--svg"),
            (self.engine == Some(Engine::Vm), "--engine vm"),
        ];
        flags.into_iter().find_map(|(given, flag)| given.then_some(flag))
    }

    pub fn logo(&self) -> logo::Interpreter {
        logo::Interpreter::new().with_limits(self.limits.limits()).with_scope(match self.scope {
            Scope::Static => logo::Scope::Static,
            Scope::Dynamic => logo::Scope::Dynamic,
        })
    }

    fn run_aps(&self, source: Source, output: &Output) -> Result<()> {
        let limits = self.limits.limits();
        let checked = aps::typecheck(&aps::parse_with(source, self.dialect.dialect, limits)?)?;
        if self.engine != Some(Engine::Reference) && !self.state {
            let (mut vm, bytecode) =
                (Vm::new().with_limits(limits).with_sink(output.sink()), vm::compile(&checked));
            return Ok(
                signal::interruptible(vm.interrupt_handle(), || vm.run(&bytecode)).map(drop)?
            );
        }
        let mut interpreter = Interpreter::new().with_limits(limits).with_sink(output.sink());
        let handle = interpreter.interrupt_handle();
        let result = signal::interruptible(handle, || interpreter.run_without_rollback(&checked));
        if self.state {
            print_state(&interpreter, output)?;
        }
        Ok(result.map(drop)?)
    }

    fn run_logo(&self, source: Source, output: &Output) -> Result<()> {
        let program = logo::parse_with(source, self.limits.limits())?;
        let mut interpreter =
            if self.svg.is_some() { self.logo() } else { self.logo().with_sink(output.sink()) };
        let result =
            signal::interruptible(interpreter.interrupt_handle(), || interpreter.run(&program));
        if let Some(picture) = &self.svg {
            // The path up to an error is drawn too: it often shows what went wrong.
            let states = result.as_ref().map_or_else(aps::Error::states, logo::Outcome::states);
            let written = files::write(picture, &logo::svg(states));
            let printed = states.iter().try_for_each(|state| output.line(state));
            written.and(printed)?;
        }
        Ok(result.map(drop)?)
    }
}

pub fn run_pcf(bytecode: &pcf::Bytecode, limits: Limits, output: &Output) -> Result<()> {
    let mut machine = pcf::Machine::new(bytecode).with_limits(limits);
    output.line(signal::interruptible(machine.interrupt_handle(), || machine.run())?)
}
