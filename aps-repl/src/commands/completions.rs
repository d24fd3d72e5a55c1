use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::Result;
use crate::cli::Cli;
use crate::failure::Exit;
use crate::terminal::Output;

/// Print a script that completes this command in a shell
#[derive(Args)]
#[command(after_help = "Example:\n  source <(aps-repl completions bash)")]
pub struct Completions {
    /// The shell to write it for
    shell: Shell,
}

impl Completions {
    pub fn run(self, output: &Output) -> Result {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "aps-repl", &mut script);
        output.text(String::from_utf8_lossy(&script))?;
        Ok(Exit::Success)
    }
}
