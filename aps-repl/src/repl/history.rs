//! The file in which a session's inputs are remembered.
//!
//! The line editor's own code rewrites whatever file it is given, and gives up at one bad byte.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use aps::{Language, Source};
use clap::Args;
use directories::ProjectDirs;

use crate::failure::reason;
use crate::files;
use crate::terminal;

/// How many inputs are kept.
pub const LENGTH: usize = 10_000;
const HEADER: &str = "#V2";

#[derive(Args)]
pub struct HistoryFlags {
    /// Keep the history of inputs in this file [default: $APS_HISTORY, or in your data folder]
    #[arg(long, value_name = "FILE", help_heading = "Session")]
    history: Option<PathBuf>,

    /// Neither read nor write a history file
    #[arg(long, help_heading = "Session")]
    no_history: bool,
}

impl HistoryFlags {
    fn path(&self, language: Language) -> Option<PathBuf> {
        if self.no_history {
            return None;
        }
        if self.history.is_some() {
            return self.history.clone();
        }
        if let Some(path) = std::env::var_os("APS_HISTORY").filter(|path| !path.is_empty()) {
            return Some(path.into());
        }
        let name = format!("{language}.history").to_lowercase();
        Some(ProjectDirs::from("", "", "aps")?.data_local_dir().join(name))
    }
}

/// If its file cannot be used, a history says so once, and the session goes on without it.
pub struct History {
    path: Option<PathBuf>,
}

impl History {
    pub fn new(flags: &HistoryFlags, language: Language) -> Self {
        // A device such as /dev/null keeps nothing, and reading one may never end.
        let is_device = |path: &PathBuf| path.exists() && !path.is_file() && !path.is_dir();
        Self { path: flags.path(language).filter(|path| !is_device(path)) }
    }

    /// The inputs of earlier sessions, oldest first.
    pub fn load(&mut self) -> Vec<String> {
        let Some(path) = self.path.as_ref().filter(|path| path.exists()) else { return Vec::new() };
        load(path).unwrap_or_else(|error| {
            self.give_up(&error);
            Vec::new()
        })
    }

    pub fn append(&mut self, input: &str) {
        if let Some(path) = &self.path
            && let Err(error) = append(path, input)
        {
            self.give_up(&error);
        }
    }

    fn give_up(&mut self, error: &io::Error) {
        if let Some(path) = self.path.take() {
            let message =
                format!("the history is not kept in {}: {}", path.display(), reason(error));
            terminal::complain("warning", message);
        }
    }
}

fn load(path: &Path) -> io::Result<Vec<String>> {
    let mut file = File::open(path)?;
    check_header(&mut file)?;
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    let lines: Vec<_> = bytes.split_inclusive(|&byte| byte == b'\n').collect();
    let Some((header, entries)) = lines.split_first() else { return Ok(Vec::new()) };
    let kept = &entries[entries.len().saturating_sub(LENGTH)..];
    if kept.len() < entries.len() {
        // If it cannot be shortened, it is only longer than it need be.
        files::write(path, [*header, &kept.concat()].concat()).ok();
    }
    Ok(kept.iter().filter_map(|line| entry(line)).collect())
}

fn append(path: &Path, input: &str) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.read(true).append(true).create(true).open(path)?;
    // Some network file systems have no locks, and one append is whole without them.
    file.lock().ok();
    check_header(&mut file)?;
    let before = match last_byte(&mut file)? {
        None => format!("{HEADER}\n"),
        Some(b'\n') => String::new(),
        Some(_) => "\n".to_owned(),
    };
    let escaped = input.replace('\\', r"\\").replace('\n', r"\n");
    file.write_all(format!("{before}{escaped}\n").as_bytes())
}

/// Refuses a file that holds anything but a history.
fn check_header(file: &mut File) -> io::Result<()> {
    let mut start = Vec::new();
    file.take(8).read_to_end(&mut start)?;
    let start = String::from_utf8_lossy(&start);
    match start.trim_start_matches('\u{feff}').lines().next() {
        None | Some(HEADER) => Ok(()),
        Some(_) => Err(io::Error::other("it is not a history file, so it is left as it is")),
    }
}

fn last_byte(file: &mut File) -> io::Result<Option<u8>> {
    if file.metadata()?.len() == 0 {
        return Ok(None);
    }
    let mut byte = [0];
    file.seek(SeekFrom::End(-1))?;
    file.read_exact(&mut byte)?;
    Ok(Some(byte[0]))
}

/// The input on a line, unless that is not text.
fn entry(line: &[u8]) -> Option<String> {
    let line = Source::from_bytes("", line).ok()?;
    let pieces = line.text().trim_end_matches(['\r', '\n']).split(r"\\");
    Some(pieces.map(|piece| piece.replace(r"\n", "\n")).collect::<Vec<_>>().join(r"\"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_input_comes_back() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("history");
        let inputs = ["one\ntwo", r"\n \\ \", "\\\n", "été"];
        for input in inputs {
            append(&path, input).unwrap();
        }
        assert_eq!(load(&path).unwrap(), inputs);
    }

    #[test]
    fn a_damaged_line_costs_only_itself() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let damaged = b"\xef\xbb\xbf#V2\r\nd\xe9j\xe0\r\n\0\0\nlast";
        fs::write(&file, damaged).unwrap();
        append(file.path(), "new").unwrap();
        assert_eq!(load(file.path()).unwrap(), ["déjà", "last", "new"]);
        assert!(fs::read(&file).unwrap().starts_with(damaged));
    }

    #[test]
    fn only_the_last_inputs_are_kept() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let lines = |first| (first..LENGTH + 5).map(|n| format!("{n}\n")).collect::<String>();
        fs::write(&file, format!("#V2\n{}", lines(0))).unwrap();
        assert_eq!(load(file.path()).unwrap()[0], "5");
        assert_eq!(fs::read_to_string(&file).unwrap(), format!("#V2\n{}", lines(5)));
    }
}
