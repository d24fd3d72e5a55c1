use std::path::PathBuf;

use clap::Args;

use crate::failure::{Exit, Failure, Result};
use crate::options::{Lang, ProgramFlags, RunLimits};
use crate::terminal::Console;
use crate::{files, repl};

/// Take an APS program forward and backward, with commands at a prompt or from standard input
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl debug fact.aps
  printf 'continue\\nwatch x\\nreverse-continue\\n' | aps-repl debug broken.aps

At its prompt, `help` lists the commands.")]
pub struct Debug {
    /// The program
    file: PathBuf,

    #[command(flatten)]
    program: ProgramFlags<RunLimits>,
}

impl Debug {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let Self { file, program } = self;
        if files::is_stdin(&file) {
            return Err(Failure::usage(
                "`debug` needs a file: its commands come from standard input",
            ));
        }
        program.lang.require(Lang::Aps, &file, "`debug`")?;
        let checked = aps::typecheck(&program.parse_aps(program.read(&file)?)?)?;
        repl::debug(&program.interpreter().with_sink(console.sink()), &checked, console)
    }
}
