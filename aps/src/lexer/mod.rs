//! Text to tokens. The three languages share their names, comments and white space.

mod decode;
mod failure;
mod name;
mod scanner;
mod stream;

use std::fmt;

pub(crate) use failure::Failure;
pub use name::Name;
use scanner::Scanner;
pub(crate) use stream::{Lexeme, Tokens};

use crate::source::Span;

/// One of the course's languages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// APS, in any of its dialects.
    #[default]
    Aps,
    /// Logo, the language of the turtle.
    Logo,
    /// PCF, the functional language of the abstract machine.
    Pcf,
}

impl Language {
    /// The reserved words, which cannot be names.
    pub fn keywords(self) -> &'static [&'static str] {
        match self {
            Self::Aps => &[
                "CONST", "FUN", "REC", "VAR", "PROC", "ECHO", "SET", "IF", "WHILE", "CALL",
                "RETURN", "if", "int", "bool",
            ],
            Self::Logo => &[
                "MOVE", "TURN", "CALL", "IF", "PROC", "PROCREC", "true", "false", "not", "and",
                "or",
            ],
            Self::Pcf => &["fun", "fixfun", "ifz", "then", "else", "let", "in"],
        }
    }

    /// Splits any text into tokens, comments included, as an editor needs for its colours.
    ///
    /// ```
    /// use aps::{Language, TokenKind::*};
    ///
    /// let kinds: Vec<_> = Language::Aps.tokens("ECHO x // why").map(|t| t.kind()).collect();
    /// assert_eq!(kinds, [Keyword, Name, Comment]);
    /// ```
    pub fn tokens(self, text: &str) -> impl Iterator<Item = Token> {
        Scanner::new(self, text)
    }

    /// The characters that are tokens on their own.
    fn symbols(self) -> &'static str {
        match self {
            Self::Aps => "[]();:,*+-/",
            Self::Logo => "[]();=<*+-/",
            Self::Pcf => "()=*+-/",
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Aps => "APS",
            Self::Logo => "Logo",
            Self::Pcf => "PCF",
        })
    }
}

/// A word, a symbol or a comment of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    kind: TokenKind,
    span: Span,
}

impl Token {
    /// What sort of token it is.
    pub fn kind(self) -> TokenKind {
        self.kind
    }

    /// Where it is.
    pub fn span(self) -> Span {
        self.span
    }
}

/// What sort of thing a [`Token`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// One of the language's [`keywords`](Language::keywords).
    Keyword,
    /// Any other word.
    Name,
    /// A numeric literal.
    Number,
    /// `(` or `[`.
    Open,
    /// `)` or `]`.
    Close,
    /// Other punctuation, or an operator.
    Symbol,
    /// `(* ... *)` or `// ...`.
    Comment,
    /// A `(*` that is never closed, with the rest of the text.
    UnclosedComment,
    /// A character that the language has no use for.
    Unknown,
}
