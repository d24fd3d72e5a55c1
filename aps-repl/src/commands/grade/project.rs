//! A student's project, and where its levels are.

use std::path::{Path, PathBuf};

use aps::Dialect;

pub struct Project {
    pub name: String,
    /// What its folder holds, in order.
    subfolders: Vec<PathBuf>,
}

impl Project {
    /// Each is named after its folder, or after its whole path if two would share a name.
    pub fn all(folders: &[PathBuf]) -> Vec<Self> {
        let project = |folder: &PathBuf| {
            let namesakes = folders.iter().filter(|it| it.file_name() == folder.file_name());
            let short = folder.file_name().filter(|_| namesakes.count() == 1);
            let name = short.unwrap_or(folder.as_os_str()).to_string_lossy().into_owned();
            Self { name, subfolders: levels_in(folder) }
        };
        folders.iter().map(project).collect()
    }

    pub fn folder(&self, level: Dialect) -> Option<&Path> {
        self.subfolders.iter().map(PathBuf::as_path).find(|folder| is_for(level, folder))
    }
}

/// An unpacked archive often has one more folder around its levels.
fn levels_in(project: &Path) -> Vec<PathBuf> {
    let has_a_level = |folders: &Vec<PathBuf>| {
        folders.iter().any(|it| Dialect::LEVELS.iter().any(|&level| is_for(level, it)))
    };
    let direct = subfolders(project);
    if has_a_level(&direct) {
        return direct;
    }
    let nested: Vec<_> = direct.iter().map(|it| subfolders(it)).filter(has_a_level).collect();
    // With several, it is the folder of a class, and none of them is its own.
    if nested.len() == 1 { nested.concat() } else { Vec::new() }
}

fn subfolders(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut folders: Vec<_> = entries.map(|entry| entry.path()).filter(|it| it.is_dir()).collect();
    folders.retain(|folder| !folder.ends_with("__MACOSX"));
    folders.sort();
    folders
}

fn is_for(level: Dialect, folder: &Path) -> bool {
    folder.file_name().is_some_and(|name| name.eq_ignore_ascii_case(level.as_str()))
}
