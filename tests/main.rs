//! The end-to-end suites: they drive the binary, and the library through its public API.

#![allow(clippy::unwrap_used)]

mod support;
mod testing;
