use std::path::PathBuf;

use aps::{Limits, Source, pcf, vm};
use clap::Args;

use crate::failure::{Exit, Failure, Result};
use crate::options::{Lang, ProgramFlags, ReadLimits};
use crate::terminal::Console;

/// Print the bytecode of an APS program, or the machine code of a PCF term
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl compile fact.aps
  echo '1 + 2' | aps-repl compile --lang pcf -")]
pub struct Compile {
    /// The program, or `-` for standard input
    file: PathBuf,

    #[command(flatten)]
    flags: ProgramFlags<ReadLimits>,
}

impl Compile {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let source = self.flags.read(&self.file)?;
        match self.flags.lang.of(&self.file) {
            Lang::Aps => {
                let program = self.flags.parse_aps(source)?;
                console.text(vm::compile(&aps::typecheck(&program)?))?;
            }
            Lang::Pcf => console.line(compile_pcf(source, self.flags.limits())?)?,
            Lang::Logo => return Err(Failure::usage("Logo is not compiled: use `aps-repl run`")),
        }
        Ok(Exit::Success)
    }
}

pub fn compile_pcf(source: Source, limits: Limits) -> Result<pcf::Bytecode> {
    Ok(pcf::compile(&pcf::parse_with(source, limits)?)?)
}
