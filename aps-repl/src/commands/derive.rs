use std::path::PathBuf;

use aps::derivation::{self, Derivation, Style};
use aps::{Interpreter, Limits, Program};
use clap::{Args, ValueEnum};

use crate::failure::{Exit, Result};
use crate::options::{Lang, ProgramFlags, RunLimits};
use crate::terminal::{self, Console, signal};

/// Print the typing or the evaluation derivation of an APS program
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl derive fact.aps
  aps-repl derive fact.aps --evaluation --edition 2022 --legend whole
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

    /// How the legend defines contexts, environments, stores and outputs
    #[arg(long, value_enum, default_value_t)]
    legend: Legend,

    /// Write every term whole, however long it is
    #[arg(long)]
    whole_terms: bool,

    /// The size of the tree
    #[arg(long, value_name = "N", default_value_t = Limits::new().derivation_size(), help_heading = "Limits")]
    max_nodes: usize,

    #[command(flatten)]
    flags: ProgramFlags<RunLimits>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Format {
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

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Legend {
    /// Each from an earlier one, by what has changed
    #[default]
    Chain,
    /// Each with all that it holds
    Whole,
}

impl Derive {
    pub fn run(self, console: &Console) -> Result<Exit> {
        self.flags.lang.require(Lang::Aps, &self.file, "`derive`")?;
        let program = self.flags.parse_aps(self.flags.read(&self.file)?)?;
        let limits = self.flags.limits().with_derivation_size(self.max_nodes);
        let interpreter = self.flags.interpreter().with_limits(limits);
        let style = Style::new()
            .with_whole_legend(self.legend == Legend::Whole)
            .with_whole_terms(self.whole_terms);
        let derivation = if self.evaluation {
            evaluation(&interpreter, &program, style)?
        } else {
            derivation::typing_with(&interpreter, &program, style)?
        };
        print(&derivation, self.format, console)?;
        Ok(Exit::Success)
    }
}

/// Derives an evaluation, which Ctrl-C interrupts.
pub fn evaluation(
    interpreter: &Interpreter,
    program: &Program,
    style: Style,
) -> aps::Result<Derivation> {
    let handle = interpreter.interrupt_handle();
    signal::interruptible(handle, || derivation::evaluation_with(interpreter, program, style))
}

/// Prints a derivation, and then fails if it stops at an error.
pub fn print(derivation: &Derivation, format: Format, console: &Console) -> Result<()> {
    console.text(match format {
        Format::Text => derivation.to_text(terminal::columns()),
        Format::Latex => derivation.to_latex(),
        Format::Html => derivation.to_html(),
        Format::Json => derivation.to_json(),
    })?;
    match derivation.error() {
        Some(error) => Err(error.clone().into()),
        None => Ok(()),
    }
}
