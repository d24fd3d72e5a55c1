use aps::Code;
use clap::Args;

use crate::failure::{Exit, Failure, Result};
use crate::terminal::Console;

/// A copy of the manual's page, since a packaged crate has only its own folder.
const PAGE: &str = include_str!("../../diagnostics.md");

/// Explain a diagnostic code with an example, or list the codes
#[derive(Args)]
#[command(after_help = "Example:\n  aps-repl explain type::missing-adr")]
pub struct Explain {
    /// The code at the top of an error, with or without its `kind::`
    code: Option<String>,
}

impl Explain {
    pub fn run(self, console: &Console) -> Result<Exit> {
        match self.code {
            Some(wanted) => explain(&wanted, console)?,
            None => console.lines(Code::ALL)?,
        }
        Ok(Exit::Success)
    }
}

fn explain(wanted: &str, console: &Console) -> Result<()> {
    let mut codes = Code::ALL.iter().map(|code| code.as_str());
    let Some(code) = codes.find(|&code| code == wanted || code.ends_with(&format!("::{wanted}")))
    else {
        let message = format!("there is no code `{wanted}`; `aps-repl explain` lists them");
        return Err(Failure::usage(message));
    };
    console.line(code)?;
    let mut in_example = false;
    for line in section(code).lines().skip(1) {
        if line.starts_with("```") {
            in_example = !in_example;
        } else if in_example {
            console.line(format_args!("    {line}"))?;
        } else {
            console.line(line)?;
        }
    }
    Ok(())
}

/// What the page says after a code's heading.
fn section(code: &str) -> &'static str {
    let (_, rest) = PAGE.split_once(&format!("### `{code}`")).unwrap_or_default();
    rest[..rest.find("\n##").unwrap_or(rest.len())].trim_end()
}
