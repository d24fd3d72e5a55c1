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

/// The columns of a stream, if it is a terminal.
pub fn width(stream: &impl IsTerminal) -> Option<usize> {
    let (width, _) = stream.is_terminal().then(terminal_size::terminal_size)??;
    Some(width.0.into())
}

/// A user's text on one line, without the characters that a terminal would obey.
pub fn plain(text: impl std::fmt::Display) -> String {
    text.to_string().replace(char::is_control, "?")
}
