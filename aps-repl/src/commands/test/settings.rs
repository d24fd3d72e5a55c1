//! The flags that both sorts of test take.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use aps::{Dialect, Edition};
use clap::{Args, ValueEnum};

use crate::judge::flags::seconds;
use crate::options::{EditionFlag, RunLimits, dialects};

#[derive(Args)]
pub struct Settings {
    /// Programs, or folders to search for them [default: ., but none with --against]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,

    /// How long one run may take [default: 10, but less for a tiny program if probes are fast]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,

    /// How many programs run at once [default: one for each processor]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,

    /// How to report
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,

    /// Hold APS to one level of the formula sheet, or to the lecture notes [default: with
    /// --against, the level that probes find]
    #[arg(long, ignore_case = true, value_parser = dialects(Dialect::ALL))]
    pub dialect: Option<Dialect>,

    #[command(flatten)]
    edition: EditionFlag,

    #[command(flatten)]
    pub limits: RunLimits,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    /// Each failure, then a total
    #[default]
    Text,
    /// One object on standard output
    Json,
}

impl Settings {
    pub fn dialect(&self) -> Dialect {
        self.dialect.unwrap_or_default()
    }

    pub fn edition(&self) -> Edition {
        self.edition.edition
    }
}
