//! Text to tokens. The three languages share their names, comments and white space.

mod dead_end;
mod encoding;
mod expected;
mod language;
mod name;
mod scanner;
mod stream;
mod token;

pub(crate) use dead_end::DeadEnd;
pub(crate) use expected::Expected;
pub use language::Language;
pub use name::Name;
pub(crate) use stream::{Lexeme, Tokens};
pub use token::{Token, TokenKind};
