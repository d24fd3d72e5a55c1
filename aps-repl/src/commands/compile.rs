use std::path::PathBuf;

use aps::{Limits, Source, pcf, vm};
use clap::Args;

use crate::failure::{Exit, Failure};
use crate::options::{DialectFlag, Lang, LangFlag, ReadLimits};
use crate::terminal::Output;
use crate::{Result, files};

/// Print the bytecode of an APS program, or the machine code of a PCF term
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl compile fact.aps
  echo '1 + 2' | aps-repl compile --lang pcf -")]
pub struct Compile {
    /// The program, or `-` for standard input
    file: PathBuf,

    #[command(flatten)]
    lang: LangFlag,

    #[command(flatten)]
    dialect: DialectFlag,

    #[command(flatten)]
    limits: ReadLimits,
}

impl Compile {
    pub fn run(self, output: &Output) -> Result {
        let limits = self.limits.limits();
        let source = files::read(&self.file, limits)?;
        match self.lang.of(&self.file) {
            Lang::Aps => {
                let program = aps::parse_with(source, self.dialect.dialect, limits)?;
                output.text(vm::compile(&aps::typecheck(&program)?))?;
            }
            Lang::Pcf => output.line(compile_pcf(source, limits)?)?,
            Lang::Logo => return Err(Failure::usage("Logo is not compiled: use `aps-repl run`")),
        }
        Ok(Exit::Success)
    }
}

pub fn compile_pcf(source: Source, limits: Limits) -> Result<pcf::Bytecode> {
    Ok(pcf::compile(&pcf::parse_with(source, limits)?)?)
}
