//! The environment and the store, for `run --state`, `:env` and `:store`.

use aps::Interpreter;

use crate::Result;
use crate::terminal::Output;

/// How many elements of a vector the store shows.
const ELEMENTS: usize = 100;

pub fn print_state(interpreter: &Interpreter, output: &Output) -> Result<()> {
    output.line("environment")?;
    print_environment(interpreter, "  ", output)?;
    output.line("store")?;
    print_store(interpreter, "  ", output)
}

pub fn print_environment(interpreter: &Interpreter, indent: &str, output: &Output) -> Result<()> {
    print_list(interpreter.environment().iter().map(ToString::to_string), indent, output)
}

pub fn print_store(interpreter: &Interpreter, indent: &str, output: &Output) -> Result<()> {
    let lines =
        interpreter.store().into_iter().map(|(address, it)| format!("{address} = {it:.ELEMENTS$}"));
    print_list(lines, indent, output)
}

pub fn print_list(
    lines: impl Iterator<Item = String>,
    indent: &str,
    output: &Output,
) -> Result<()> {
    let mut lines = lines.peekable();
    let nothing = lines.peek().is_none().then(|| "(empty)".to_owned());
    lines.chain(nothing).try_for_each(|line| output.line(format_args!("{indent}{line}")))
}
