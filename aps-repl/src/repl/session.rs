//! What each input does to a session, wherever the input comes from.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use aps::Source;

use super::engine::Engine;
use crate::failure::{Failure, misspelt};
use crate::options::Lang;
use crate::terminal::{self, Output, plain};
use crate::{Result, files};

/// How far back `:undo` goes. Each snapshot may keep old vectors alive.
const UNDO_DEPTH: usize = 1_000;

/// The commands of a session that has a state.
const STATE_COMMANDS: [(&str, &str); 4] = [
    (":undo", "take back the last input that changed something; repeatable"),
    (":reset", "forget every definition"),
    (":save FILE", "write a program that rebuilds this session"),
    (":save! FILE", "the same, over a file that exists"),
];

/// The commands of every session.
const COMMANDS: [(&str, &str); 3] = [
    (":load FILE", "run a file as one input"),
    (":help", "show this list"),
    (":quit", "leave, as Ctrl-D does"),
];

pub struct Session<E> {
    pub engine: E,
    pub output: Output,
    fresh: E,
    /// The commands of each input that changed something. `:reset` leaves a `None`.
    log: Vec<Option<String>>,
    /// For each of the log's last entries, the engine before it and the start of what was typed.
    snapshots: VecDeque<(E, String)>,
}

/// The usage and the help of each command.
pub fn commands<E: Engine>() -> impl Iterator<Item = (&'static str, &'static str)> {
    let own = E::COMMANDS.iter().map(|command| (command.usage, command.help));
    own.chain(STATE_COMMANDS.into_iter().filter(|_| E::HAS_STATE)).chain(COMMANDS)
}

/// `:type`, for `:type EXPR`.
pub fn name(usage: &str) -> &str {
    usage.split(char::is_whitespace).next().unwrap_or(usage)
}

/// An input's command, and the text after it.
pub fn split_command(input: &str) -> Option<(&str, &str)> {
    let input = input.trim_start();
    input.starts_with(':').then(|| input.split_at(name(input).len()))
}

/// The usage of the command that `word` names, or starts the name of.
pub fn resolve<E: Engine>(word: &str) -> Result<&'static str> {
    let usages = || commands::<E>().map(|(usage, _)| usage);
    let mut started = usages().filter(|usage| usage.starts_with(word) && !usage.contains('!'));
    let abbreviated =
        started.next().filter(|first| started.all(|other| name(other) == name(first)));
    usages().find(|usage| name(usage) == word).or(abbreviated).ok_or_else(|| {
        let meant = match word {
            ":exit" => Some(":quit"),
            _ if usages().any(|usage| usage.starts_with(word)) => {
                return Failure::usage(format!(
                    "`{word}` starts several commands; `:help` lists them"
                ));
            }
            _ => misspelt(word, usages().map(name)),
        };
        Failure::usage(match meant {
            Some(meant) => format!("there is no command `{word}`; did you mean `{meant}`?"),
            None => format!("there is no command `{word}`; `:help` lists them"),
        })
    })
}

impl<E: Engine> Session<E> {
    pub fn new(engine: E, output: Output) -> Self {
        Self { fresh: engine.clone(), engine, output, log: Vec::new(), snapshots: VecDeque::new() }
    }

    /// Obeys one whole input, whose lines are numbered from `line` in the source called `origin`.
    pub fn obey(&mut self, input: &str, origin: &str, line: usize) -> Result<ControlFlow<()>> {
        let source = |text: &str| Source::new(origin, text).with_first_line(line);
        let Some((word, rest)) = split_command(input) else {
            let word = input.trim();
            if matches!(word, "help" | "quit" | "exit")
                && !self.engine.names().iter().any(|name| name == word)
            {
                return Err(Failure::usage(format!(
                    "`{word}` is not defined: `:help` lists the commands, and `:quit` leaves"
                )));
            }
            self.evaluate(source(input), input)?;
            return self.output.flush().map(ControlFlow::Continue);
        };
        let usage = resolve::<E>(word)?;
        if rest.trim().is_empty() == usage.contains(' ') {
            return Err(Failure::usage(format!("this command is written `{usage}`")));
        }
        match (name(usage), E::COMMANDS.iter().find(|command| command.usage == usage)) {
            (_, Some(command)) => (command.run)(&self.engine, source(rest.trim()), &self.output)?,
            (":undo", _) => self.undo()?,
            (":reset", _) => self.reset(),
            (":load", _) => self.load(&path(rest), input)?,
            (":save", _) => self.save_new(&path(rest))?,
            (":save!", _) => self.save(&path(rest))?,
            (":help", _) => self.help()?,
            _ => return Ok(ControlFlow::Break(())),
        }
        self.output.flush().map(ControlFlow::Continue)
    }

    fn evaluate(&mut self, input: Source, typed: &str) -> Result<()> {
        let before = self.engine.clone();
        if let Some(commands) = self.engine.evaluate(input, &self.output)? {
            self.remember(before, typed, Some(commands));
        }
        Ok(())
    }

    fn load(&mut self, path: &Path, typed: &str) -> Result<()> {
        let own = E::LANGUAGE.to_string().to_lowercase();
        if let Some(other) = Lang::of(path).map(Lang::name).filter(|other| *other != own) {
            return Err(Failure::usage(format!(
                "this session reads {}; for that file, start `aps-repl --lang {other}`",
                E::LANGUAGE
            )));
        }
        self.evaluate(files::read(path, self.engine.limits())?, typed)
    }

    fn remember(&mut self, before: E, typed: &str, entry: Option<String>) {
        if self.snapshots.len() == UNDO_DEPTH {
            self.snapshots.pop_front();
        }
        let start: String =
            typed.trim().lines().next().unwrap_or_default().chars().take(60).collect();
        let ellipsis = if start.len() < typed.trim().len() { " …" } else { "" };
        self.snapshots.push_back((before, plain(start) + ellipsis));
        self.log.push(entry);
    }

    fn undo(&mut self) -> Result<()> {
        let (before, typed) =
            self.snapshots.pop_back().ok_or_else(|| Failure::usage("there is nothing to undo"))?;
        self.engine = before;
        self.log.pop();
        self.output.line(format_args!("undone: {typed}"))
    }

    fn reset(&mut self) {
        let before = std::mem::replace(&mut self.engine, self.fresh.clone());
        self.remember(before, ":reset", None);
    }

    fn save_new(&self, path: &Path) -> Result<()> {
        if path.symlink_metadata().is_ok() {
            let path = path.display();
            return Err(Failure::usage(format!(
                "{path} exists; to replace it, use `:save! {path}`"
            )));
        }
        self.save(path)
    }

    fn save(&self, path: &Path) -> Result<()> {
        let since_reset = self.log.rsplit(Option::is_none).next().unwrap_or_default();
        let inputs: Vec<_> = since_reset
            .iter()
            .flatten()
            .map(|it| format!("\n  {}", it.replace('\n', "\n  ")))
            .collect();
        let program = format!("[{}\n]\n", inputs.join(";"));
        files::write(path, &program)?;
        if let Some(caveat) = self.engine.caveat(&program) {
            terminal::complain("warning", caveat);
        }
        self.output.line(format_args!("saved {}", plain(path.display())))
    }

    fn help(&self) -> Result<()> {
        self.output.line(format_args!(
            "Type {}, such as `{}`, or a command:",
            E::LANGUAGE,
            E::EXAMPLE
        ))?;
        commands::<E>()
            .try_for_each(|(usage, help)| self.output.line(format_args!("  {usage:28}{help}")))?;
        self.output.line(
            "An unfinished form continues on the next line. Tab completes, and Ctrl-C cancels.",
        )
    }
}

/// A file's name as it is typed or completed: quoted, with escaped spaces, or under `~`.
fn path(typed: &str) -> PathBuf {
    let typed = typed.trim();
    let unquoted = ['"', '\'']
        .iter()
        .find_map(|&quote| Some(typed.strip_prefix(quote)?.trim_end_matches(quote)));
    let escape = cfg!(unix).then_some('\\');
    let name = unquoted.map_or_else(|| rustyline::completion::unescape(typed, escape), Into::into);
    match name.strip_prefix("~/").zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => name.as_ref().into(),
    }
}
