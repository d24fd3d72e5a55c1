//! The interactive session, in any of the three languages.

mod colours;
mod command;
mod editor;
mod forms;
mod history;
mod kernel;
mod kernels;
mod pipe;
mod session;

use std::io::{self, IsTerminal};

pub use history::History;
use kernel::Kernel;
use session::Session;

use crate::commands::run::Options;
use crate::failure::{Exit, Failure, Result};
use crate::options::Lang;
use crate::terminal::Console;

pub fn start(options: &Options, history: &History, console: &Console) -> Result<Exit> {
    if let Some(flag) = options.not_for_a_session() {
        return Err(Failure::usage(format!("`{flag}` needs a FILE to run")));
    }
    match options.program.lang.lang.unwrap_or(Lang::Aps) {
        Lang::Aps => {
            converse(options.program.interpreter().with_sink(console.sink()), history, console)
        }
        Lang::Logo => converse(options.logo(), history, console),
        Lang::Pcf => converse(kernels::Pcf(options.program.limits()), history, console),
    }
}

fn converse(kernel: impl Kernel, history: &History, console: &Console) -> Result<Exit> {
    let session = Session::new(kernel, console.clone());
    if io::stdin().is_terminal() {
        editor::converse(session, history)
    } else {
        pipe::converse(session)
    }
}
