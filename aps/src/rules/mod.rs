//! The typing and evaluation rules, for each edition and level of the sheet and for the notes.
//!
//! Errors need only their names. What each rule says is in `book`, and `fitting` turns what the
//! checker and the reference engine record into a tree of one sheet's rules.
#![cfg_attr(not(feature = "derivation"), allow(dead_code))]

#[cfg(feature = "derivation")]
pub(crate) mod book;
mod evaluation;
#[cfg(any(feature = "derivation", feature = "testing"))]
pub(crate) mod fitting;
mod sheet;
mod typing;

pub(crate) use evaluation::Evaluation;
#[cfg(any(feature = "derivation", feature = "testing"))]
pub(crate) use sheet::Relation;
pub(crate) use sheet::Sheet;
pub(crate) use typing::Typing;
