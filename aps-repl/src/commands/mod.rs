//! One module for each subcommand.

pub mod check;
pub mod completions;
pub mod explain;
pub mod run;
