//! The environment and the store, for `run --state`, `:env` and `:store`.

use aps::{Address, Allocation, Interpreter};

use crate::failure::Result;
use crate::terminal::Console;

/// How many elements of a vector the store shows.
const ELEMENTS: usize = 100;

pub fn print_state(interpreter: &Interpreter, console: &Console) -> Result<()> {
    console.line("environment")?;
    print_environment(interpreter, "  ", console)?;
    console.line("store")?;
    print_store(interpreter, "  ", console)
}

pub fn print_environment(interpreter: &Interpreter, indent: &str, console: &Console) -> Result<()> {
    print_list(interpreter.environment().iter().map(ToString::to_string), indent, console)
}

pub fn print_store(interpreter: &Interpreter, indent: &str, console: &Console) -> Result<()> {
    print_list(interpreter.store().iter().map(allocation_line), indent, console)
}

pub fn allocation_line((address, allocation): &(Address, Allocation)) -> String {
    format!("{address} = {allocation:.ELEMENTS$}")
}

pub fn print_list(
    lines: impl Iterator<Item = String>,
    indent: &str,
    console: &Console,
) -> Result<()> {
    let mut lines = lines.peekable();
    if lines.peek().is_none() {
        return console.line(format_args!("{indent}(empty)"));
    }
    console.lines(lines.map(|line| format!("{indent}{line}")))
}
