//! `test`: our runs against `.expected` files, or another implementation against ours.

mod against;
mod answer;
mod expected;
mod groups;
mod process;
mod programs;
mod report;
mod runner;
mod tool;

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};

use crate::failure::{Exit, Result};
use crate::options::{DialectFlag, RunLimits};
use crate::terminal::Console;
use runner::Runner;

/// Test programs against their .expected files, or another implementation against this one
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl test exercises
  aps-repl test exercises --write-missing
  aps-repl test exercises -- --engine reference
  aps-repl test --against './eval {}' --dialect aps1 --random 200
  aps-repl test --against './eval {}' --numbers 'Result: (.*)' --failure Fatal exercises
  aps-repl test --against './prolog {} | swipl -s check.pl' --checker --success '^ok$'")]
pub struct Test {
    /// Programs, or folders to search for them [default: ., but none with --against]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Write the .expected file of each program that has none
    #[arg(long, conflicts_with = "against")]
    write_missing: bool,

    /// How long one run may take
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,

    /// How many programs run at once [default: one for each processor]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,

    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    dialect: DialectFlag,

    /// More flags for `run`, such as --engine
    #[arg(last = true, value_name = "FLAG", conflicts_with = "against")]
    flags: Vec<String>,

    #[command(flatten)]
    comparison: against::Options,

    #[command(flatten)]
    limits: RunLimits,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    /// Each failure, then a total
    #[default]
    Text,
    /// One object on standard output
    Json,
}

impl Test {
    pub fn run(self, console: &Console) -> Result<Exit> {
        let runner = Runner::new(self.jobs, self.timeout);
        let exit = runner.interruptible(|| match &self.comparison.against {
            Some(command) => against::run(&self, command, &runner, console),
            None => expected::run(&self, &runner, console),
        });
        if runner.is_interrupted() { Ok(Exit::Interrupted) } else { exit }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
    duration.filter(|it| !it.is_zero()).ok_or("expected a positive number, such as 10 or 0.5")
}
