//! `fmt`, `gen` and `test`.

#[cfg(unix)]
mod against;
mod bugs;
mod expected;
mod format;
mod generate;
mod stand_in;

use std::fs;

use aps::{Dialect, Limits, Program};
use tempfile::TempDir;

fn parse(text: &str, dialect: Dialect) -> Program {
    aps::parse_with(text, dialect, Limits::new()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// A scratch folder that holds these files.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}
