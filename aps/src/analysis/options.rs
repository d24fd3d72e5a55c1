use crate::lexer::Language;
use crate::limits::Limits;
use crate::syntax::{Dialect, Edition, Variety};

/// How a text is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(super) language: Language,
    pub(super) variety: Variety,
    pub(super) limits: Limits,
}

impl Options {
    /// APS, in the default dialect and edition, within the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the language.
    #[must_use]
    pub fn with_language(self, language: Language) -> Self {
        Self { language, ..self }
    }

    /// Sets the dialect of APS.
    #[must_use]
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { variety: Variety { dialect, ..self.variety }, ..self }
    }

    /// Sets the edition of the sheet.
    #[must_use]
    pub fn with_edition(self, edition: Edition) -> Self {
        Self { variety: Variety { edition, ..self.variety }, ..self }
    }

    /// Sets the limits on a text's size and nesting.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}
