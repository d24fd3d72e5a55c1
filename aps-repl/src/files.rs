//! Reading programs, and writing files without ever leaving half of one.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use aps::{Limits, Source};

use crate::Result;
use crate::failure::Failure;

/// What errors call standard input.
pub const STDIN: &str = "<stdin>";

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads and decodes a program. It stops at the size limit, so an endless file is refused.
pub fn read(path: &Path, limits: Limits) -> Result<Source> {
    let (mut bytes, enough) = (Vec::new(), limits.source_size() as u64 + 1);
    let (name, read) = match is_stdin(path) {
        true => (STDIN.into(), io::stdin().take(enough).read_to_end(&mut bytes)),
        false => (
            path.to_string_lossy(),
            File::open(path).and_then(|file| file.take(enough).read_to_end(&mut bytes)),
        ),
    };
    read.map_err(|error| Failure::file("read", path, &error))?;
    Ok(Source::from_bytes_with(name, &bytes, limits)?)
}

/// Creates or replaces a file atomically. It follows a link, and keeps the file's permissions.
pub fn write(path: &Path, contents: &str) -> Result<()> {
    replace(path, contents).map_err(|error| Failure::file("write", path, &error))
}

fn replace(path: &Path, contents: &str) -> io::Result<()> {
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
    copy.write_all(contents.as_bytes())?;
    copy.as_file().set_permissions(existing.permissions())?;
    copy.as_file().sync_all()?;
    copy.persist(target)?;
    Ok(())
}
