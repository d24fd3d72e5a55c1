//! The formats in which the grades are written.

mod data;
mod page;
mod table;
mod wording;

pub use data::{csv, json};
pub use page::Page;
pub use table::Table;
