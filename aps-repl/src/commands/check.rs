use std::path::{Path, PathBuf};

use aps::{Dialect, Source, Span};
use clap::{Args, ValueEnum};
use serde_json::{Value, json};

use super::compile::compile_pcf;
use crate::failure::{Exit, Failure};
use crate::options::{DialectFlag, Lang, LangFlag, ReadLimits};
use crate::terminal::{Output, plain};
use crate::{Result, files};

/// Check programs without running them, and tell the lowest level that accepts each
#[derive(Args)]
#[command(after_help = "Examples:
  aps-repl check exercises/*.aps
  aps-repl check --dialect aps1 --format json loop.aps")]
pub struct Check {
    /// The programs, or `-` for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// How to report
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    lang: LangFlag,

    #[command(flatten)]
    dialect: DialectFlag,

    #[command(flatten)]
    limits: ReadLimits,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Format {
    /// A line for each good file, and diagnostics for the others
    #[default]
    Text,
    /// One array on standard output, with an object for each file
    Json,
}

impl Check {
    pub fn run(self, output: &Output) -> Result {
        let (mut exit, mut reports) = (Exit::Success, Vec::new());
        for path in &self.files {
            let verdict = self.check(path);
            exit = exit.or(verdict.as_ref().map_or_else(Failure::exit, |_| Exit::Success));
            match (self.format, verdict) {
                (Format::Json, verdict) => reports.push(file_as_json(path, &verdict)),
                (Format::Text, Err(failure)) => drop(failure.report(output)),
                (Format::Text, Ok(level)) => {
                    let level = level.map(|level| format!(" (lowest level: {level})"));
                    output.line(format_args!(
                        "{}: ok{}",
                        plain(path.display()),
                        level.unwrap_or_default()
                    ))?;
                }
            }
        }
        if self.format == Format::Json {
            output.line(format_args!("{:#}", Value::Array(reports)))?;
        }
        Ok(exit)
    }

    /// Gives the lowest level that accepts a program of the default dialect.
    fn check(&self, path: &Path) -> Result<Option<Dialect>> {
        let (dialect, limits) = (self.dialect.dialect, self.limits.limits());
        let source = files::read(path, limits)?;
        match self.lang.of(path) {
            Lang::Aps => {
                let program = aps::parse_with(source, dialect, limits)?;
                aps::typecheck(&program)?;
                Ok((dialect == Dialect::Default).then(|| aps::lowest_level(&program)).flatten())
            }
            Lang::Logo => Ok(aps::logo::parse_with(source, limits).map(|_| None)?),
            Lang::Pcf => compile_pcf(source, limits).map(|_| None),
        }
    }
}

fn file_as_json(path: &Path, verdict: &Result<Option<Dialect>>) -> Value {
    let diagnostics = match verdict {
        Err(Failure::Program(error)) => error.all().map(error_as_json).collect(),
        Err(Failure::Usage(message)) => {
            vec![json!({ "code": "io", "kind": "io", "message": message })]
        }
        _ => Vec::new(),
    };
    json!({
        "file": path.to_string_lossy(),
        "ok": verdict.is_ok(),
        "level": verdict.as_ref().ok().copied().flatten().map(Dialect::as_str),
        "diagnostics": diagnostics,
    })
}

fn error_as_json(error: &aps::Error) -> Value {
    let label = |source: &Source, span: Span, message: &str| {
        let position = source.position(span);
        let (line, column) = (position.line(), position.column());
        json!({ "message": message, "line": line, "column": column, "start": span.start(), "end": span.end() })
    };
    let labels = error
        .labels()
        .iter()
        .filter_map(|it| Some(label(error.source_text()?, it.span(), it.message())));
    json!({
        "code": error.code().as_str(),
        "kind": error.kind().to_string(),
        "message": error.message(),
        "line": error.position().map(|position| position.line()),
        "column": error.position().map(|position| position.column()),
        "rule": error.rule(),
        "expected": error.expected(),
        "found": error.found(),
        "help": error.help(),
        "labels": labels.collect::<Vec<_>>(),
    })
}
