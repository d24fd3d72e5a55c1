//! The syntax tree to a checked tree, by the typing rules of the sheet.

mod checker;
mod extent;
mod id;
mod lists;
pub(crate) mod notes;
mod prelude;
mod program;
mod rule;
mod scope;
pub(crate) mod trace;
pub(crate) mod tree;
mod types;

pub(crate) use checker::{annotate, check};
pub(crate) use prelude::{Builtin, PRELUDE, Primitive};
pub use program::CheckedProgram;
pub(crate) use rule::Rule;
pub(crate) use scope::Predefined;
pub use types::{Type, TypeKind};
