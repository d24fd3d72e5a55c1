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
use super::command::{self, Argument};
use super::forms::{Form, is_unfinished};
use super::history::History;
use super::kernel::Kernel;
use super::session::Session;
use crate::failure::{Exit, Failure, Result, reason};
use crate::terminal::{self, signal};

const HISTORY_LENGTH: usize = 10_000;

pub fn converse<K: Kernel>(mut session: Session<K>, history: &History) -> Result<Exit> {
    let broken = |error| Failure::usage(format!("cannot use the terminal: {error}"));
    let mut editor = editor::<K>().map_err(broken)?;
    let mut file = history.file(K::LANGUAGE);
    // There is no file to load before the first session.
    file.iter().for_each(|file| drop(editor.load_history(file)));
    signal::survive();
    let version = env!("CARGO_PKG_VERSION");
    session.console.line(format_args!(
        "{} (aps {version}). Try `{}`, or `:help`. Ctrl-D leaves.",
        K::LANGUAGE,
        K::EXAMPLE
    ))?;
    session.console.flush()?;

    let prompt = format!("{}> ", K::LANGUAGE).to_lowercase();
    let mut count = 0;
    loop {
        editor.set_helper(Some(Assistant {
            kernel: session.kernel.clone(),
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
        for input in inputs(&session.kernel, &text) {
            count += 1;
            match session.obey(&input, &format!("<input {count}>"), 1) {
                Ok(ControlFlow::Continue(())) => {}
                Ok(ControlFlow::Break(())) | Err(Failure::ClosedPipe) => return Ok(Exit::Success),
                // The rest of a paste would only fail in turn, and it is in the history.
                Err(failure) => {
                    session.console.report(&failure);
                    break;
                }
            }
        }
    }
}

fn editor<K: Kernel>() -> rustyline::Result<Editor<Assistant<K>, FileHistory>> {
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
fn inputs<K: Kernel>(kernel: &K, text: &str) -> Vec<String> {
    if kernel.check_syntax(text.into()).is_ok() {
        return vec![text.to_owned()];
    }
    let mut form = Form::default();
    let mut inputs: Vec<_> = text.lines().filter_map(|line| form.push(kernel, line)).collect();
    inputs.extend(form.take());
    inputs
}

/// Completes, colours and continues the line being edited.
struct Assistant<K> {
    kernel: K,
    /// Brackets are matched only until the line is entered.
    is_editing: Cell<bool>,
}

impl<K: Kernel> Helper for Assistant<K> {}

impl<K: Kernel> Validator for Assistant<K> {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let inputs = inputs(&self.kernel, context.input());
        let is_wrong = |input: &String| {
            command::split(input).is_none() && self.kernel.check_syntax(input.into()).is_err()
        };
        Ok(match inputs.split_last() {
            Some((last, earlier))
                if is_unfinished(&self.kernel, last) && !earlier.iter().any(is_wrong) =>
            {
                ValidationResult::Incomplete
            }
            _ => ValidationResult::Valid(None),
        })
    }
}

impl<K: Kernel> Completer for Assistant<K> {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        let is_name = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
        let takes_file = |word| {
            command::find(K::usages(), word, "")
                .is_ok_and(|usage| matches!(usage.argument, Argument::File(_)))
        };
        let (start, mut words) = match command::split(before) {
            Some((word, "")) => {
                let names = K::usages().into_iter().map(|usage| match usage.argument {
                    Argument::None(_) => usage.name.to_owned(),
                    _ => format!("{} ", usage.name),
                });
                (cursor - word.len(), names.collect())
            }
            Some((word, _)) if takes_file(word) => {
                return FilenameCompleter::new().complete_path(line, cursor);
            }
            _ => {
                let keywords = K::LANGUAGE.keywords().iter().map(|&keyword| keyword.to_owned());
                (
                    before.trim_end_matches(is_name).len(),
                    keywords.chain(self.kernel.names()).collect::<Vec<_>>(),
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
impl<K: Kernel> Hinter for Assistant<K> {
    type Hint = Waiting;

    fn hint(&self, line: &str, cursor: usize, _: &Context<'_>) -> Option<Waiting> {
        (cursor == line.len() && line.ends_with('\n') && is_unfinished(&self.kernel, line))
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

impl<K: Kernel> Highlighter for Assistant<K> {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        paint(K::LANGUAGE, line, self.is_editing.get().then_some(cursor)).into()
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
