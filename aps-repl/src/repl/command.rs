//! The commands of a session, which start with `:`.

use std::fmt;
use std::path::PathBuf;

use aps::Source;

use crate::failure::{Failure, Result, misspelt};

/// These leave `:d` and `:de` to `:derive` and `:e` to `:env`, which scripts rely on.
const YIELDING: [&str; 3] = [":debug", ":dialect", ":explain"];

/// `Q` is what only one language can be asked.
pub enum Command<Q> {
    Query(Q),
    /// A query that first changes how later inputs are read.
    Setting(Q),
    Undo,
    Reset,
    Save(PathBuf),
    SaveOver(PathBuf),
    Load(PathBuf),
    Help,
    Quit,
}

/// How a command is written. It displays as `:type EXPR`.
pub struct Usage<Q> {
    pub name: &'static str,
    pub argument: Argument<Q>,
    pub help: &'static str,
}

/// What follows a command's name, and the command that this makes.
pub enum Argument<Q> {
    None(fn() -> Command<Q>),
    File(fn(PathBuf) -> Command<Q>),
    /// Code, with what the help calls it.
    Code(&'static str, fn(Source) -> Q),
    /// A word that is not code, with what the help calls it.
    Word(&'static str, fn(String) -> Q),
    /// Any words, or none.
    Words(&'static str, fn(String) -> Command<Q>),
    /// A flag, and then code.
    Flagged(&'static str, fn(Source) -> Q),
}

impl<Q> Usage<Q> {
    /// The commands of a session that has a state.
    pub fn of_state() -> [Self; 4] {
        [
            Self {
                name: ":undo",
                argument: Argument::None(|| Command::Undo),
                help: "take back the last input that changed something; repeatable",
            },
            Self {
                name: ":reset",
                argument: Argument::None(|| Command::Reset),
                help: "forget every definition",
            },
            Self {
                name: ":save",
                argument: Argument::File(Command::Save),
                help: "write a program that rebuilds this session",
            },
            Self {
                name: ":save!",
                argument: Argument::File(Command::SaveOver),
                help: "the same, over a file that exists",
            },
        ]
    }

    /// The commands of every session.
    pub fn common() -> [Self; 3] {
        [
            Self {
                name: ":load",
                argument: Argument::File(Command::Load),
                help: "run a file as one input",
            },
            Self {
                name: ":help",
                argument: Argument::None(|| Command::Help),
                help: "show this list",
            },
            Self {
                name: ":quit",
                argument: Argument::None(|| Command::Quit),
                help: "leave, as Ctrl-D does",
            },
        ]
    }

    /// The code in what follows the name, if this command takes code.
    pub fn code<'a>(&self, rest: &'a str) -> Option<&'a str> {
        match self.argument {
            Argument::None(_) | Argument::File(_) | Argument::Word(..) | Argument::Words(..) => {
                None
            }
            Argument::Code(..) => Some(rest),
            Argument::Flagged(flag, _) => rest.trim_start().strip_prefix(flag),
        }
    }

    /// Reads what follows the name. `source` names a piece of code, for its errors.
    pub fn read(&self, rest: &str, source: impl Fn(&str) -> Source) -> Result<Command<Q>> {
        let rest = rest.trim();
        match self.argument {
            Argument::None(command) if rest.is_empty() => Ok(command()),
            Argument::File(command) if !rest.is_empty() => Ok(command(path(rest))),
            Argument::Word(_, query) if !rest.is_empty() => Ok(Command::Query(query(rest.into()))),
            Argument::Words(_, command) => Ok(command(rest.into())),
            Argument::Code(_, query) | Argument::Flagged(_, query) if !rest.is_empty() => {
                let code = self.code(rest).unwrap_or(rest);
                Ok(Command::Query(query(source(code.trim_start()))))
            }
            _ => Err(Failure::usage(format!("this command is written `{self}`"))),
        }
    }
}

impl<Q> fmt::Display for Usage<Q> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name;
        f.pad(&match self.argument {
            Argument::None(_) => name.to_owned(),
            Argument::File(_) => format!("{name} FILE"),
            Argument::Code(what, _) | Argument::Word(what, _) | Argument::Words(what, _) => {
                format!("{name} {what}")
            }
            Argument::Flagged(flag, _) => format!("{name} {flag} INPUT"),
        })
    }
}

/// An input's first word and the text after it, if the input is a command.
pub fn split(input: &str) -> Option<(&str, &str)> {
    let input = input.trim_start();
    if !input.starts_with(':') {
        return None;
    }
    Some(input.split_at(input.find(char::is_whitespace).unwrap_or(input.len())))
}

/// The usage of the command that `word` names, and that `rest` follows.
pub fn find<Q>(mut usages: Vec<Usage<Q>>, word: &str, rest: &str) -> Result<Usage<Q>> {
    let name = full_name(word, usages.iter().map(|usage| usage.name).collect())?;
    usages.retain(|usage| usage.name == name);
    let has_its_flag = |usage: &Usage<Q>| {
        matches!(usage.argument, Argument::Flagged(..)) && usage.code(rest).is_some()
    };
    let rank = usages.iter().position(has_its_flag).unwrap_or(0);
    Ok(usages.swap_remove(rank))
}

/// The name that `word` is, or is the start of. One that ends in `!` must be typed whole.
fn full_name(word: &str, mut names: Vec<&'static str>) -> Result<&'static str> {
    names.dedup();
    if let Some(name) = names.iter().find(|&&name| name == word) {
        return Ok(name);
    }
    let mut started: Vec<_> =
        names.iter().filter(|name| name.starts_with(word) && !name.ends_with('!')).collect();
    if started.len() > 1 {
        started.retain(|name| !YIELDING.contains(name));
    }
    let meant = match started[..] {
        [name] => return Ok(name),
        [_, _, ..] => {
            let message = format!("`{word}` starts several commands; `:help` lists them");
            return Err(Failure::usage(message));
        }
        [] if word == ":exit" => Some(":quit"),
        [] => misspelt(word, names.into_iter()),
    };
    Err(Failure::usage(match meant {
        Some(meant) => format!("there is no command `{word}`; did you mean `{meant}`?"),
        None => format!("there is no command `{word}`; `:help` lists them"),
    }))
}

/// A file's name as it is typed or completed: quoted, with escaped spaces, or under `~`.
fn path(typed: &str) -> PathBuf {
    let name = match typed.chars().next() {
        Some(quote @ ('"' | '\'')) => typed[1..].trim_end_matches(quote).into(),
        _ => rustyline::completion::unescape(typed, cfg!(unix).then_some('\\')),
    };
    match (name.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => name.as_ref().into(),
    }
}
