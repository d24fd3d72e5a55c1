use std::io;
use std::path::PathBuf;

use aps::{Interpreter, Limits, derivation};
use clap::{Args, ValueEnum};

use crate::failure::Exit;
use crate::options::{DialectFlag, Lang, LangFlag, RunLimits};
use crate::terminal::{self, Output, signal};
use crate::{Result, files};

/// Print the typing or the evaluation derivation of an APS program
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl derive fact.aps
  aps-repl derive fact.aps --evaluation --format html > fact.html
  aps-repl derive fact.aps --format latex > fact.tex && pdflatex fact.tex")]
pub struct Derive {
    /// The program, or `-` for standard input
    file: PathBuf,

    /// Derive its evaluation, instead of its type
    #[arg(long)]
    evaluation: bool,

    /// How to write the tree
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    lang: LangFlag,

    #[command(flatten)]
    dialect: DialectFlag,

    /// The size of the tree
    #[arg(long, value_name = "N", default_value_t = Limits::new().derivation_size(), help_heading = "Limits")]
    max_nodes: usize,

    #[command(flatten)]
    limits: RunLimits,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// An outline that fits the terminal
    #[default]
    Text,
    /// A document for pdflatex
    Latex,
    /// One page, with nodes that fold
    Html,
    /// Nested objects with `rule`, `judgement` and `premises`
    Json,
}

impl Derive {
    pub fn run(self, output: &Output) -> Result {
        self.lang.require(Lang::Aps, &self.file, "`derive`")?;
        let limits = self.limits.limits().with_derivation_size(self.max_nodes);
        let program =
            aps::parse_with(files::read(&self.file, limits)?, self.dialect.dialect, limits)?;
        let interpreter = Interpreter::new().with_limits(limits);
        let derivation = match self.evaluation {
            true => signal::interruptible(interpreter.interrupt_handle(), || {
                derivation::evaluation(&interpreter, &program)
            })?,
            false => derivation::typing(&interpreter, &program)?,
        };
        output.text(match self.format {
            Format::Text => derivation.to_text(columns()),
            Format::Latex => derivation.to_latex(),
            Format::Html => derivation.to_html(),
            Format::Json => derivation.to_json(),
        })?;
        derivation.error().map_or(Ok(Exit::Success), |error| Err(error.clone().into()))
    }
}

/// The width that standard output should keep within.
pub fn columns() -> usize {
    terminal::width(&io::stdout()).unwrap_or(100)
}
