//! Text to tokens. The three languages share their names, comments and white space.

mod comments;
mod dead_end;
mod decode;
#[cfg(feature = "testing")]
mod encode;
mod expected;
mod language;
mod look_alikes;
mod name;
mod plain;
mod scanner;
mod stream;
mod token;

pub(crate) use dead_end::DeadEnd;
#[cfg(feature = "testing")]
pub(crate) use encode::encode_like;
pub(crate) use expected::Expected;
pub use language::Language;
pub use name::Name;
pub(crate) use plain::plain;
pub(crate) use stream::{Lexeme, Tokens};
pub use token::{Token, TokenKind};
