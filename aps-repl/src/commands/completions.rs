use clap::Args;
use clap_complete::Shell;

use crate::failure::{Exit, Result};
use crate::terminal::Console;

/// Print a script that completes this command in a shell
#[derive(Args)]
#[command(after_help = "Example:\n  source <(aps-repl completions bash)")]
pub struct Completions {
    /// The shell to write it for
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut grammar: clap::Command, console: &Console) -> Result<Exit> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar, "aps-repl", &mut script);
        // The script for bash spells our hyphen in two ways, so that no subcommand would match.
        console.text(String::from_utf8_lossy(&script).replace("aps__subcmd__repl", "aps__repl"))?;
        Ok(Exit::Success)
    }
}
