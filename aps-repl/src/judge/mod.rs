//! Running another implementation of APS and judging it against ours, for `test` and `grade`.
//!
//! The [`probes`] find out how to talk to it. It then climbs the [`ladder`] of features. The
//! [`comparison`] on larger programs leaves out what failed, and its [`groups`] sort the rest.

pub mod answer;
pub mod comparison;
pub mod flags;
pub mod groups;
pub mod ladder;
pub mod probes;
pub mod process;
mod profile;
pub mod reading;
pub mod runner;
pub mod shell;
pub mod shrinking;
pub mod telling;
pub mod tool;
