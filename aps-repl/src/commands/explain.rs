use aps::Code;
use clap::Args;

use crate::Result;
use crate::failure::{Exit, Failure};
use crate::terminal::Output;

/// A link to the manual's page, which `cargo package` follows.
const PAGE: &str = include_str!("../../diagnostics.md");

/// Explain a diagnostic code with an example, or list the codes
#[derive(Args)]
#[command(after_help = "Example:\n  aps-repl explain type::missing-adr")]
pub struct Explain {
    /// The code at the top of an error, with or without its `kind::`
    code: Option<String>,
}

impl Explain {
    pub fn run(self, output: &Output) -> Result {
        let mut codes = Code::ALL.iter().map(|code| code.as_str());
        let Some(wanted) = self.code else {
            return codes.try_for_each(|code| output.line(code)).map(|()| Exit::Success);
        };
        let code = codes.find(|code| *code == wanted || code.rsplit("::").next() == Some(&wanted));
        let section =
            code.and_then(|code| Some((code, PAGE.split_once(&format!("### `{code}`"))?.1)));
        let (code, rest) = section.ok_or_else(|| {
            Failure::usage(format!("there is no code `{wanted}`; `aps-repl explain` lists them"))
        })?;
        output.line(code)?;
        let mut in_example = false;
        for line in rest.split("\n##").next().unwrap_or(rest).trim_end().lines().skip(1) {
            match line.starts_with("```") {
                true => in_example = !in_example,
                false => {
                    output.line(format_args!("{}{line}", if in_example { "    " } else { "" }))?
                }
            }
        }
        Ok(Exit::Success)
    }
}
