//! A [`Debugger`] takes a run of APS forward and backward, between breakpoints and watched writes.

pub use crate::interpreter::debugger::{Debugger, Motion, Reason, Write};
