use std::path::{Path, PathBuf};

use super::read::read_optional;
use crate::failure::Result;

/// The words of the `flags` file beside a program.
pub struct FolderFlags(pub Vec<String>);

impl FolderFlags {
    pub fn beside(program: &Path) -> PathBuf {
        program.with_file_name("flags")
    }

    pub fn of(program: &Path) -> Result<Self> {
        let text = read_optional(&Self::beside(program))?.unwrap_or_default();
        Ok(Self(text.split_whitespace().map(str::to_owned).collect()))
    }

    /// What follows `flag`, after a space or a `=`.
    pub fn value(&self, flag: &str) -> Option<&str> {
        self.0.iter().flat_map(|word| word.splitn(2, '=')).skip_while(|&word| word != flag).nth(1)
    }
}
