//! Writing a file without leaving half of one, and without changing anything but its contents.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::{Failure, Result};
use crate::terminal::signal;

/// Creates or replaces a file. It follows symbolic links.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let contents = contents.as_ref();
    let written = match fs::metadata(path) {
        Ok(old) if old.is_file() => signal::undisturbed(|| replace(path, &old, contents)),
        // A device or a pipe has no contents to keep.
        Ok(_) => fs::write(path, contents),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            signal::undisturbed(|| create(&target(path), contents))
        }
        Err(error) => Err(error),
    };
    written.map_err(|error| Failure::file("write", path, &error))
}

fn create(path: &Path, contents: &[u8]) -> io::Result<()> {
    rename(draft_beside(path, None)?, contents, path)
}

/// A rename is atomic, but makes another file. Where that would show, the old one is overwritten.
fn replace(path: &Path, old: &Metadata, contents: &[u8]) -> io::Result<()> {
    if old.permissions().readonly() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // Only the system knows whether this user may write it.
    let mut file = File::options().read(true).write(true).open(path)?;
    let path = target(path);
    if let Ok(draft) = draft_beside(&path, Some(old))
        && can_stand_in(draft.as_file(), &file)
    {
        return rename(draft, contents, &path);
    }
    let mut before = Vec::new();
    file.read_to_end(&mut before)?;
    if let Err(error) = overwrite(&mut file, contents) {
        // The old contents need no new room on the disk.
        overwrite(&mut file, &before).ok();
        return Err(error);
    }
    Ok(())
}

fn overwrite(file: &mut File, contents: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(contents)?;
    file.set_len(contents.len() as u64)?;
    file.sync_all()
}

fn rename(mut draft: NamedTempFile, contents: &[u8], path: &Path) -> io::Result<()> {
    overwrite(draft.as_file_mut(), contents)?;
    draft.persist(path)?;
    Ok(())
}

/// Where a path leads, though nothing may be there yet. The system has ruled out a loop.
fn target(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    while let Ok(link) = path.read_link() {
        path.pop();
        path.push(link);
    }
    path
}

/// An empty file in the same folder, with the permissions of a new file or those of `model`.
fn draft_beside(path: &Path, model: Option<&Metadata>) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(path);
    // Unlike the crate's own, this way respects the umask and keeps its name out of errors.
    let draft =
        tempfile::Builder::new().prefix(".aps").make_in(folder, |it| File::create_new(it))?;
    if let Some(model) = model {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            fchown(draft.as_file(), Some(model.uid()), Some(model.gid()))?;
        }
        draft.as_file().set_permissions(model.permissions())?;
    }
    Ok(draft)
}

/// Whether `old` has nothing that `draft` lacks: no other name, access list or attribute.
#[cfg(unix)]
fn can_stand_in(draft: &File, old: &File) -> bool {
    use std::os::unix::fs::MetadataExt;

    use xattr::FileExt;

    let attributes = |file: &File| -> Vec<_> {
        let names = file.list_xattr().into_iter().flatten();
        names.map(|name| (file.get_xattr(&name).ok(), name)).collect()
    };
    old.metadata().is_ok_and(|old| old.nlink() == 1) && attributes(draft) == attributes(old)
}

/// Here, nothing tells whether a file has other names.
#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &File) -> bool {
    false
}
