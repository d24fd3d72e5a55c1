//! The REPL and command line of APS, Logo and PCF. It uses only the public API of `aps`.

mod cli;
mod commands;
mod failure;
mod files;
mod options;
mod repl;
mod state;
mod terminal;

use std::process::ExitCode;

use cli::Cli;
use failure::{Exit, Failure};
use terminal::Output;

fn main() -> ExitCode {
    let output = Output::new();
    let exit = Cli::from_arguments().run(&output).and_then(|exit| output.flush().map(|()| exit));
    exit.unwrap_or_else(|failure| failure.report(&output)).into()
}

/// What a subcommand gives: its exit code, or a failure that is still to be reported.
type Result<T = Exit> = std::result::Result<T, Failure>;
