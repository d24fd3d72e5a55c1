//! Finding programs, and the flags of their folders.

use std::path::{Path, PathBuf};
use std::{fs, io};

use walkdir::WalkDir;

use crate::failure::{Failure, Result};
use crate::files;
use crate::options::Lang;

/// The files that are named, and those under the folders whose language is `wanted`.
pub fn find(paths: &[PathBuf], wanted: impl Fn(Lang) -> bool) -> Result<Vec<PathBuf>> {
    let mut programs = Vec::new();
    for root in paths {
        if files::is_stdin(root) {
            return Err(Failure::usage("`test` takes files and folders, not standard input"));
        }
        for entry in WalkDir::new(root).sort_by_file_name() {
            let entry = entry.map_err(|error| {
                let path = error.path().unwrap_or(root).to_owned();
                let cause = error.into_io_error().unwrap_or_else(|| io::ErrorKind::Other.into());
                Failure::file("read", &path, &cause)
            })?;
            let path = entry.path();
            if path.is_file() && (entry.depth() == 0 || Lang::of(path).is_some_and(&wanted)) {
                programs.push(entry.into_path());
            }
        }
    }
    Ok(programs)
}

/// A path that no command can take for an option.
pub fn as_argument(path: &Path) -> PathBuf {
    let is_dashed = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    if is_dashed { Path::new(".").join(path) } else { path.to_owned() }
}

/// The text of a file that need not exist.
pub fn read_optional(path: &Path) -> Result<Option<String>> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(String::from_utf8_lossy(&bytes).replace("\r\n", "\n"))),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Failure::file("read", path, &error)),
    }
}

/// The words of the `flags` file beside a program.
pub struct FolderFlags(pub Vec<String>);

impl FolderFlags {
    pub fn of(program: &Path) -> Result<Self> {
        let text = read_optional(&program.with_file_name("flags"))?.unwrap_or_default();
        Ok(Self(text.split_whitespace().map(str::to_owned).collect()))
    }

    /// What follows `flag`, after a space or a `=`.
    pub fn value(&self, flag: &str) -> Option<&str> {
        self.0.iter().flat_map(|word| word.splitn(2, '=')).skip_while(|&word| word != flag).nth(1)
    }
}
