//! The subcommands, and which one runs.

use std::path::PathBuf;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{
    check, compile, completions, derive, explain, fmt, generate, run, test, trace,
};
use crate::failure::misspelt;
use crate::terminal::{Output, plain};
use crate::{Result, repl};

const EXAMPLES: &str = "\
Examples:
  aps-repl                                 start a session
  aps-repl fact.aps                        run a program
  aps-repl check --dialect aps1 *.aps      check programs against one level of the course
  aps-repl derive fact.aps --format latex  write a typing derivation
  aps-repl test --against './mine {}' --random 200
                                           test your own implementation
  aps-repl run tree.logo --svg tree.svg    draw with Logo
  aps-repl trace fact.pcf                  follow the PCF machine

Exit codes: 0 success, 1 run-time error or failed check, 2 usage or I/O, 3 syntax, 4 type, \
5 limit, 130 interrupted.";

/// Runs, checks and explains programs in APS, Logo and PCF. With no FILE, starts a session.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    /// The program to run, or `-` for standard input
    file: Option<PathBuf>,

    #[command(flatten)]
    run: run::Options,

    #[command(flatten)]
    history: repl::History,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Check(check::Check),
    Derive(derive::Derive),
    Compile(compile::Compile),
    Trace(trace::Trace),
    Fmt(fmt::Fmt),
    #[command(name = "gen")]
    Generate(generate::Generate),
    Test(Box<test::Test>),
    Explain(explain::Explain),
    Completions(completions::Completions),
}

impl Cli {
    /// Reads the arguments. On `--help` or a mistake, it prints the answer and exits.
    pub fn from_arguments() -> Self {
        Self::try_parse().unwrap_or_else(|error| match error.get(ContextKind::InvalidSubcommand) {
            // The parser takes any word after FILE for a subcommand, and would say so.
            Some(word) => {
                let mut command = Self::command();
                let first = std::env::args_os().nth(1).unwrap_or_default();
                let names = command.get_subcommands().map(clap::Command::get_name);
                let advice = match misspelt(&first.to_string_lossy(), names) {
                    Some(name) => format!("did you mean `aps-repl {name}`?"),
                    None => "a subcommand comes before its flags, and one file is run at a time"
                        .to_owned(),
                };
                command
                    .error(
                        ErrorKind::UnknownArgument,
                        format!("unexpected `{}`: {advice}", plain(word)),
                    )
                    .exit()
            }
            None => error.exit(),
        })
    }

    pub fn run(self, output: &Output) -> Result {
        match (self.command, self.file) {
            (None, None) => repl::start(&self.run, &self.history, output),
            (None, Some(file)) => run::Run { file, options: self.run }.run(output),
            (Some(Command::Run(command)), _) => command.run(output),
            (Some(Command::Check(command)), _) => command.run(output),
            (Some(Command::Derive(command)), _) => command.run(output),
            (Some(Command::Compile(command)), _) => command.run(output),
            (Some(Command::Trace(command)), _) => command.run(output),
            (Some(Command::Fmt(command)), _) => command.run(output),
            (Some(Command::Generate(command)), _) => command.run(output),
            (Some(Command::Test(command)), _) => command.run(output),
            (Some(Command::Explain(command)), _) => command.run(output),
            (Some(Command::Completions(command)), _) => command.run(output),
        }
    }
}
