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
use failure::{Exit, Result};
use terminal::Console;

fn main() -> ExitCode {
    let console = Console::new();
    match run(&console) {
        Ok(exit) => exit.into(),
        Err(failure) => console.report(&failure).into(),
    }
}

fn run(console: &Console) -> Result<Exit> {
    let exit = Cli::from_arguments().run(console)?;
    console.flush()?;
    Ok(exit)
}
