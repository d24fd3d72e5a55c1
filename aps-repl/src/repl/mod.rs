//! The interactive session, in any of the three languages.

mod aps_engine;
mod colours;
mod editor;
mod engine;
mod forms;
mod history;
mod logo_engine;
mod pcf_engine;
mod pipe;
mod session;

use std::io::{self, IsTerminal};

use engine::Engine;
pub use history::History;
use session::Session;

use crate::Result;
use crate::commands::run::Options;
use crate::failure::Failure;
use crate::options::Lang;
use crate::terminal::Output;

pub fn start(options: &Options, history: &History, output: &Output) -> Result {
    let limits = options.limits.limits();
    if let Some(flag) = options.needs_file() {
        return Err(Failure::usage(format!("`{flag}` needs a FILE to run")));
    }
    match options.lang.lang.unwrap_or(Lang::Aps) {
        Lang::Aps => {
            let aps =
                aps::Interpreter::new().with_limits(limits).with_dialect(options.dialect.dialect);
            converse(aps.with_sink(output.sink()), history, output)
        }
        Lang::Logo => converse(options.logo(), history, output),
        Lang::Pcf => converse(pcf_engine::Pcf(limits), history, output),
    }
}

fn converse(engine: impl Engine, history: &History, output: &Output) -> Result {
    let session = Session::new(engine, output.clone());
    if io::stdin().is_terminal() {
        editor::converse(session, history)
    } else {
        pipe::converse(session)
    }
}
