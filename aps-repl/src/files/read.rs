//! Reading files. Every text is decoded as programs are.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use aps::{Limits, Source};
use same_file::Handle;

use crate::failure::{Failure, Result};

/// What errors call standard input.
pub const STDIN: &str = "<stdin>";

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether `other` is the file that `path` is read from, under any name.
pub fn are_the_same(path: &Path, other: &Path) -> bool {
    if !other.is_file() {
        return false;
    }
    let handle = if is_stdin(path) { Handle::stdin() } else { Handle::from_path(path) };
    matches!((handle, Handle::from_path(other)), (Ok(first), Ok(second)) if first == second)
}

/// What errors call a file.
pub fn name(path: &Path) -> String {
    if is_stdin(path) { STDIN.to_owned() } else { path.to_string_lossy().into_owned() }
}

/// Reads and decodes a text.
pub fn read(path: &Path, limits: Limits) -> Result<Source> {
    Ok(Source::from_bytes_with(name(path), &read_bytes(path, limits)?, limits)?)
}

/// Reads one byte past the size limit at most, so that an endless file is refused.
pub fn read_bytes(path: &Path, limits: Limits) -> Result<Vec<u8>> {
    let unreadable = |error| Failure::file("read", path, &error);
    let stream: Box<dyn Read> = if is_stdin(path) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(unreadable)?)
    };
    let mut bytes = Vec::new();
    stream.take(limits.source_size() as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

/// The text of a file that need not exist, decoded as a program is, with LF line ends.
pub fn read_optional(path: &Path) -> Result<Option<String>> {
    if !path.try_exists().map_err(|error| Failure::file("read", path, &error))? {
        return Ok(None);
    }
    let limits = Limits::new().with_source_size(Limits::MAX_SOURCE_SIZE);
    let bytes = read_bytes(path, limits)?;
    let text = match Source::from_bytes_with("", &bytes, limits) {
        Ok(source) => with_line_feeds(source.text()),
        // What is wrong with it shows best where it is used.
        Err(_) => String::from_utf8_lossy(&bytes).into_owned(),
    };
    Ok(Some(text))
}

/// Lines may end in LF, CRLF or CR.
pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// A path that no command can take for an option.
pub fn as_argument(path: &Path) -> PathBuf {
    let is_dashed = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    if is_dashed { Path::new(".").join(path) } else { path.to_owned() }
}
