use std::path::PathBuf;

use aps::Language;
use clap::Args;
use directories::ProjectDirs;

/// Where a session's inputs are remembered.
#[derive(Args)]
pub struct History {
    /// Keep the history of inputs in this file [default: in your data folder]
    #[arg(long, value_name = "FILE", env = "APS_HISTORY", help_heading = "Session")]
    history: Option<PathBuf>,

    /// Neither read nor write a history file
    #[arg(long, help_heading = "Session")]
    no_history: bool,
}

impl History {
    pub fn file(&self, language: Language) -> Option<PathBuf> {
        let usual = || {
            let name = format!("{language}.history").to_lowercase();
            Some(ProjectDirs::from("", "", "aps")?.data_local_dir().join(name))
        };
        self.history.clone().or_else(usual).filter(|_| !self.no_history)
    }
}
