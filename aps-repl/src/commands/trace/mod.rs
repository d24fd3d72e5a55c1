mod pcf;
mod rows;
mod table;

use std::path::PathBuf;

use aps::logo;
use clap::{Args, ValueEnum};
pub use pcf::trace;

use super::run::ScopeFlag;
use crate::failure::{Exit, Result};
use crate::files;
use crate::options::{Lang, ProgramFlags, RunLimits};
use crate::terminal::Console;

/// Print the state after each command of APS or Logo, or each state of the PCF machine
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl trace exercise.aps
  aps-repl trace tree.logo --format json
  echo '(fun x -> x + 1) 2' | aps-repl trace -")]
pub struct Trace {
    /// The program, or `-` for standard input, which is PCF unless --lang says otherwise
    file: PathBuf,

    /// A table, or one JSON object a line
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    scope: ScopeFlag,

    #[command(flatten)]
    program: ProgramFlags<RunLimits>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

impl Trace {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let Self { file, format, scope, program } = self;
        let is_pcf_by_default = files::is_stdin(&file) && program.lang.lang.is_none();
        let lang = if is_pcf_by_default { Lang::Pcf } else { program.lang.of(&file) };
        let limits = program.limits();
        let source = program.read(&file)?;
        let print = |trace| match format {
            Format::Text => rows::print_table(trace, lang, console),
            Format::Json => rows::print_json(trace, console),
        };
        match (lang, format) {
            (Lang::Aps, _) => {
                let checked = aps::typecheck(&program.parse_aps(source)?)?;
                print(aps::trace::Trace::new(program.interpreter().start(&checked)?))?;
            }
            (Lang::Logo, _) => {
                let parsed = logo::parse_with(source, limits)?;
                print(aps::trace::Trace::of_logo(&scope.interpreter(limits), &parsed))?;
            }
            (Lang::Pcf, Format::Text) => pcf::trace(source, limits, console)?,
            (Lang::Pcf, Format::Json) => pcf::trace_as_json(source, limits, console)?,
        }
        Ok(Exit::Success)
    }
}
