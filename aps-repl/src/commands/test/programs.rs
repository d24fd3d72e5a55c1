//! Finding programs.

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};
use std::{fs, io};

use walkdir::WalkDir;

use crate::failure::{Failure, Result};
use crate::files;
use crate::options::Lang;
use crate::terminal;

/// The files that are named, and those under the folders whose language is `wanted`.
pub fn find(paths: &[PathBuf], wanted: impl Fn(Lang) -> bool) -> Result<Vec<PathBuf>> {
    let mut programs = Vec::new();
    for root in paths {
        if files::is_stdin(root) {
            return Err(Failure::usage("`test` takes files and folders, not standard input"));
        }
        if root.is_dir() {
            search(root, &wanted, &mut programs)?;
        } else {
            fs::metadata(root).map_err(|error| Failure::file("read", root, &error))?;
            programs.push(root.clone());
        }
    }
    Ok(programs)
}

/// Linked folders come after the others, and no folder is searched twice.
fn search(root: &Path, wanted: impl Fn(Lang) -> bool, programs: &mut Vec<PathBuf>) -> Result<()> {
    let mut searched = HashSet::new();
    let mut roots = VecDeque::from([root.to_owned()]);
    while let Some(root) = roots.pop_front() {
        let mut entries = WalkDir::new(&root).sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            let entry = entry.map_err(|error| unreadable(&root, error))?;
            let path = entry.path();
            let is_program = Lang::of(path).is_some_and(&wanted);
            if path.is_dir() {
                if entry.path_is_symlink() && entry.depth() > 0 {
                    roots.push_back(entry.into_path());
                } else if !searched.insert(path.canonicalize().ok()) {
                    entries.skip_current_dir();
                }
            } else if is_program && path.is_file() {
                programs.push(entry.into_path());
            } else if is_program {
                let message = format!("{} is skipped: it leads to no file", path.display());
                terminal::complain("warning", message);
            }
        }
    }
    Ok(())
}

fn unreadable(root: &Path, error: walkdir::Error) -> Failure {
    let path = error.path().unwrap_or(root).to_owned();
    let cause = error.into_io_error().unwrap_or_else(|| io::ErrorKind::Other.into());
    Failure::file("read", &path, &cause)
}
