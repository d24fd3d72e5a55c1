//! The kernel of each language.

mod aps;
mod logo;
mod pcf;

pub use pcf::Pcf;
