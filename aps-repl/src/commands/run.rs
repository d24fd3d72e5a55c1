use std::path::PathBuf;

use aps::vm::{self, Vm};
use aps::{Interpreter, Source};
use clap::{Args, ValueEnum};

use crate::failure::Exit;
use crate::options::{DialectFlag, Lang, LangFlag, RunLimits};
use crate::terminal::{Output, signal};
use crate::{Result, files};

/// How many elements of a vector the state shows.
const ELEMENTS: usize = 100;

/// Run a program
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl run fact.aps
  aps-repl run --dialect notes --state exercise.aps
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

    /// The engine that runs APS [default: vm, but reference for --state]
    #[arg(long)]
    engine: Option<Engine>,

    /// After the output of an APS program, print its environment and store
    #[arg(long)]
    state: bool,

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

impl Run {
    pub fn run(self, output: &Output) -> Result {
        let Self { file, options } = &self;
        if options.state {
            options.lang.require(Lang::Aps, file, "`--state`")?;
        }
        let source = files::read(file, options.limits.limits())?;
        options.run_aps(source, output)?;
        Ok(Exit::Success)
    }
}

impl Options {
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
            output.line("environment")?;
            print_environment(&interpreter, "  ", output)?;
            output.line("store")?;
            print_store(&interpreter, "  ", output)?;
        }
        Ok(result.map(drop)?)
    }
}

pub fn print_environment(interpreter: &Interpreter, indent: &str, output: &Output) -> Result<()> {
    print_list(interpreter.environment().iter().map(ToString::to_string), indent, output)
}

pub fn print_store(interpreter: &Interpreter, indent: &str, output: &Output) -> Result<()> {
    let lines =
        interpreter.store().into_iter().map(|(address, it)| format!("{address} = {it:.ELEMENTS$}"));
    print_list(lines, indent, output)
}

pub fn print_list(
    lines: impl Iterator<Item = String>,
    indent: &str,
    output: &Output,
) -> Result<()> {
    let mut lines = lines.peekable();
    let nothing = lines.peek().is_none().then(|| "(empty)".to_owned());
    lines.chain(nothing).try_for_each(|line| output.line(format_args!("{indent}{line}")))
}
