//! Reading programs, and writing files without ever leaving half of one.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use aps::{Limits, Source};

use crate::failure::{Failure, Result};

/// What errors call standard input.
pub const STDIN: &str = "<stdin>";

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn are_the_same(first: &Path, second: &Path) -> bool {
    matches!((first.canonicalize(), second.canonicalize()), (Ok(a), Ok(b)) if a == b)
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

/// Creates or replaces a file atomically. It follows a link, and keeps the file's permissions.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    replace(path, contents.as_ref()).map_err(|error| Failure::file("write", path, &error))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let Ok(existing) = fs::metadata(path) else { return fs::write(path, contents) };
    if !existing.is_file() {
        return fs::write(path, contents);
    }
    if existing.permissions().readonly() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let target = path.canonicalize()?;
    let folder = target.parent().unwrap_or(&target);
    let mut copy = tempfile::NamedTempFile::new_in(folder).map_err(|error| error.kind())?;
    copy.write_all(contents)?;
    copy.as_file().set_permissions(existing.permissions())?;
    copy.as_file().sync_all()?;
    copy.persist(target)?;
    Ok(())
}
