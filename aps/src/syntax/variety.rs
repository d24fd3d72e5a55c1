use super::dialect::Dialect;
use super::edition::Edition;

/// A dialect in an edition: all that decides which texts are programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Variety {
    pub dialect: Dialect,
    pub edition: Edition,
}

/// The dialect in the default edition.
impl From<Dialect> for Variety {
    fn from(dialect: Dialect) -> Self {
        Self { dialect, edition: Edition::default() }
    }
}
