//! A session at a terminal.

use std::borrow::Cow;
use std::cell::Cell;
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Editor, Helper};

use super::colours::{FAINT, PROMPT, paint};
use super::engine::Engine;
use super::forms::{Form, is_unfinished};
use super::history::History;
use super::session::{self, Session, split_command};
use crate::Result;
use crate::failure::{Exit, Failure, reason};
use crate::terminal::{self, signal};

const HISTORY_LENGTH: usize = 10_000;

pub fn converse<E: Engine>(mut session: Session<E>, history: &History) -> Result {
    let broken = |error| Failure::usage(format!("cannot use the terminal: {error}"));
    let mut editor = editor::<E>().map_err(broken)?;
    let mut file = history.file(E::LANGUAGE);
    // There is no file to load before the first session.
    file.iter().for_each(|file| drop(editor.load_history(file)));
    signal::survive();
    let version = env!("CARGO_PKG_VERSION");
    session.output.line(format_args!(
        "{} (aps {version}). Try `{}`, or `:help`. Ctrl-D leaves.",
        E::LANGUAGE,
        E::EXAMPLE
    ))?;
    session.output.flush()?;

    let prompt = format!("{}> ", E::LANGUAGE).to_lowercase();
    let mut count = 0;
    loop {
        editor.set_helper(Some(Assistant {
            engine: session.engine.clone(),
            is_editing: true.into(),
        }));
        let text = match editor.readline(&prompt) {
            Ok(text) if text.trim().is_empty() => continue,
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Exit::Success),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                terminal::complain("error", "this terminal does not send UTF-8");
                continue;
            }
            Err(error) => return Err(broken(error)),
        };
        editor.add_history_entry(&text).map_err(broken)?;
        keep_history(&mut editor, &mut file);
        for input in inputs(&session.engine, &text) {
            count += 1;
            match session.obey(&input, &format!("<input {count}>"), 1) {
                Ok(ControlFlow::Continue(())) => {}
                Ok(ControlFlow::Break(())) | Err(Failure::ClosedPipe) => return Ok(Exit::Success),
                // The rest of a paste would only fail in turn, and it is in the history.
                Err(failure) => {
                    failure.report(&session.output);
                    break;
                }
            }
        }
    }
}

fn editor<E: Engine>() -> rustyline::Result<Editor<Assistant<E>, FileHistory>> {
    let colours =
        if terminal::is_coloured(&io::stdout()) { ColorMode::Enabled } else { ColorMode::Disabled };
    let config =
        Config::builder().max_history_size(HISTORY_LENGTH)?.completion_type(CompletionType::List);
    Editor::with_config(config.color_mode(colours).build())
}

/// Appends to the history file. If that fails, the session says so once and goes on without it.
fn keep_history<H: Helper>(editor: &mut Editor<H, FileHistory>, file: &mut Option<PathBuf>) {
    let Some(path) = file else { return };
    let folder = std::fs::create_dir_all(path.parent().unwrap_or(Path::new("")));
    if let Err(error) = folder.map_err(Into::into).and_then(|()| editor.append_history(path)) {
        let why =
            if let ReadlineError::Io(error) = &error { reason(error) } else { error.to_string() };
        terminal::complain(
            "warning",
            format_args!("the history is not kept in {}: {why}", path.display()),
        );
        *file = None;
    }
}

/// The inputs in a text, which is a single one unless it was pasted.
fn inputs<E: Engine>(engine: &E, text: &str) -> Vec<String> {
    if engine.check_syntax(text.into()).is_ok() {
        return vec![text.to_owned()];
    }
    let mut form = Form::default();
    let mut inputs: Vec<_> = text.lines().filter_map(|line| form.push(engine, line)).collect();
    inputs.extend(form.take());
    inputs
}

/// Completes, colours and continues the line being edited.
struct Assistant<E> {
    engine: E,
    /// Brackets are matched only until the line is entered.
    is_editing: Cell<bool>,
}

impl<E: Engine> Helper for Assistant<E> {}

impl<E: Engine> Validator for Assistant<E> {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let inputs = inputs(&self.engine, context.input());
        let is_wrong = |input: &String| {
            split_command(input).is_none() && self.engine.check_syntax(input.into()).is_err()
        };
        Ok(match inputs.split_last() {
            Some((last, earlier))
                if is_unfinished(&self.engine, last) && !earlier.iter().any(is_wrong) =>
            {
                ValidationResult::Incomplete
            }
            _ => ValidationResult::Valid(None),
        })
    }
}

impl<E: Engine> Completer for Assistant<E> {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        let is_name = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
        let takes_file =
            |word| session::resolve::<E>(word).is_ok_and(|usage| usage.ends_with("FILE"));
        let (start, mut words) = match split_command(before) {
            Some((word, "")) => {
                let names = session::commands::<E>()
                    .filter_map(|(usage, _)| usage.split_inclusive(' ').next().map(str::to_owned));
                (cursor - word.len(), names.collect())
            }
            Some((word, _)) if takes_file(word) => {
                return FilenameCompleter::new().complete_path(line, cursor);
            }
            _ => {
                let keywords = E::LANGUAGE.keywords().iter().map(|&keyword| keyword.to_owned());
                (
                    before.trim_end_matches(is_name).len(),
                    keywords.chain(self.engine.names()).collect::<Vec<_>>(),
                )
            }
        };
        words.retain(|word| word.starts_with(&before[start..]));
        words.sort();
        words.dedup();
        Ok((
            start,
            words
                .into_iter()
                .map(|word| Pair { display: word.clone(), replacement: word })
                .collect(),
        ))
    }
}

/// The editor has no second prompt, so a note on the empty line says why it waits.
impl<E: Engine> Hinter for Assistant<E> {
    type Hint = Waiting;

    fn hint(&self, line: &str, cursor: usize, _: &Context<'_>) -> Option<Waiting> {
        (cursor == line.len() && line.ends_with('\n') && is_unfinished(&self.engine, line))
            .then_some(Waiting)
    }
}

struct Waiting;

impl rustyline::hint::Hint for Waiting {
    fn display(&self) -> &str {
        "… unfinished: go on, or Ctrl-C"
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl<E: Engine> Highlighter for Assistant<E> {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        paint(E::LANGUAGE, line, self.is_editing.get().then_some(cursor)).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        format!("{PROMPT}{prompt}{PROMPT:#}").into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        format!("{FAINT}{hint}{FAINT:#}").into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_editing.set(kind != CmdKind::ForcedRefresh);
        true
    }
}
