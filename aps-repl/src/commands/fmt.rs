use std::path::{Path, PathBuf};

use clap::Args;

use crate::failure::Exit;
use crate::options::{DialectFlag, Lang, LangFlag, ReadLimits};
use crate::terminal::{Output, plain};
use crate::{Result, files};

/// Rewrite APS programs in the canonical layout
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl fmt exercises/*.aps
  aps-repl fmt --check exercises/*.aps
  echo '[echo(add 1 2)]' | aps-repl fmt -")]
pub struct Fmt {
    /// The programs, or `-` to format standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Change nothing: list the files that are not formatted, and fail if there is one
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    lang: LangFlag,

    #[command(flatten)]
    dialect: DialectFlag,

    #[command(flatten)]
    limits: ReadLimits,
}

impl Fmt {
    pub fn run(self, output: &Output) -> Result {
        let exits = self
            .files
            .iter()
            .map(|path| self.format(path, output).unwrap_or_else(|failure| failure.report(output)));
        Ok(exits.fold(Exit::Success, Exit::or))
    }

    fn format(&self, path: &Path, output: &Output) -> Result {
        self.lang.require(Lang::Aps, path, "`fmt`")?;
        let limits = self.limits.limits();
        let source = files::read(path, limits)?;
        let formatted = aps::format(&aps::parse_with(&source, self.dialect.dialect, limits)?);
        match (self.check, formatted == source.text()) {
            (true, false) => {
                output.line(format_args!("{}: not formatted", plain(source.name())))?;
                return Ok(Exit::Failed);
            }
            (false, _) if files::is_stdin(path) => output.text(formatted)?,
            (false, false) => files::write(path, &formatted)?,
            (_, true) => {}
        }
        Ok(Exit::Success)
    }
}
