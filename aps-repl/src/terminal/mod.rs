//! Standard output, standard error and Ctrl-C.

mod output;
mod report;
pub mod signal;

use std::io::IsTerminal;

pub use output::Output;
pub use report::{complain, report};

/// Whether to write colours on a stream.
pub fn is_coloured(stream: &impl IsTerminal) -> bool {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal() && !refused && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// The columns of the terminal, if there is one.
pub fn width() -> Option<usize> {
    terminal_size::terminal_size().map(|(width, _)| width.0.into())
}

/// A user's text on one line, without the characters that a terminal would obey.
pub fn plain(text: impl std::fmt::Display) -> String {
    text.to_string().replace(char::is_control, "?")
}
