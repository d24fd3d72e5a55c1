//! The other implementation: how to start it, and how to read what it says.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use clap::Args;
use regex_lite::{Regex, RegexBuilder};

use super::answer::{Answer, Question, Status};
use super::process::{self, Finished, SPARE_OUTPUT};
use super::programs;
use super::runner::Runner;
use crate::failure::{Failure, Result, reason};

/// The name that the shell gives itself in its own complaints.
const SHELL: &str = "--against";
/// The name of a temporary program, without its extension.
const STEM: &str = "aps-test";
/// The text that a tool may print around each integer.
const BYTES_PER_INTEGER: usize = 256;

/// The habits of a tool.
#[derive(Args)]
#[command(next_help_heading = "Reading its output")]
pub struct Reading {
    /// Take integers only from the matches of this pattern, or from their first group
    #[arg(long, value_name = "REGEX", value_parser = pattern, requires = "against")]
    numbers: Option<Regex>,

    /// It prints the last integer first
    #[arg(long, requires = "against")]
    reversed: bool,

    /// It has failed if it prints this, whatever its exit code
    #[arg(long, value_name = "REGEX", value_parser = pattern, requires = "against")]
    failure: Option<Regex>,

    /// It has succeeded if and only if it prints this, whatever its exit code
    #[arg(long, value_name = "REGEX", value_parser = pattern, requires = "against")]
    success: Option<Regex>,
}

pub struct Tool<'a> {
    script: Script,
    question: Question,
    reading: &'a Reading,
    runner: &'a Runner,
    integer: Regex,
    colour: Regex,
}

/// A shell command, and how it takes its program.
enum Script {
    Argument(String),
    Input(String),
}

impl<'a> Tool<'a> {
    /// Tries the command once, so that one that cannot start is a single error.
    pub fn start(
        command: &str,
        question: Question,
        reading: &'a Reading,
        runner: &'a Runner,
    ) -> Result<Self> {
        if command.trim().is_empty() {
            return Err(Failure::usage("`--against` needs a command, such as './eval {}'"));
        }
        let integer = pattern(r"-?\b[0-9]+\b").map_err(Failure::usage)?;
        let colour = pattern(r"\x1b\[[0-9;]*[A-Za-z]").map_err(Failure::usage)?;
        let tool =
            Self { script: Script::new(command), question, reading, runner, integer, colour };
        match as_file("[ ECHO 0 ]\n", |path| Ok(obstacle(&tool.run(path, 0)?)))? {
            Some(cause) => Err(Failure::usage(format!("cannot start `{command}`: {cause}"))),
            None => Ok(tool),
        }
    }

    /// Its answer about a file, for which we have given `ours`.
    pub fn answer(&self, program: &Path, ours: &Answer) -> Result<Answer> {
        let Finished { end, stdout, stderr } = self.run(program, ours.integers.len())?;
        let [stdout, stderr] = [&stdout, &stderr].map(|text| self.colour.replace_all(text, ""));
        let says = |pattern: &Regex| pattern.is_match(&stdout) || pattern.is_match(&stderr);
        let Reading { failure, success, .. } = self.reading;
        let status = match end {
            Err(mishap) => Status::Mishap(mishap),
            Ok(_) if failure.as_ref().is_some_and(says) => Status::Failure,
            Ok(code) if success.as_ref().map_or(code == 0, says) => Status::Success,
            Ok(_) => Status::Failure,
        };
        let integers = match (self.question, status) {
            (Question::Check, _) | (_, Status::Mishap(_)) => Vec::new(),
            (Question::Run, _) => self.integers(&stdout),
        };
        let streams = [stderr.trim_end(), stdout.trim_end()];
        let message =
            streams.into_iter().flat_map(str::lines).flat_map(|it| it.chars().chain(['\n']));
        Ok(Answer { status, integers, message: message.take(4 << 10).collect() })
    }

    fn run(&self, program: &Path, integers: usize) -> Result<Finished> {
        let (script, input) = match &self.script {
            Script::Argument(script) => (script, Ok(Stdio::null())),
            Script::Input(script) => (script, File::open(program).map(Stdio::from)),
        };
        let mut shell = Command::new("sh");
        shell.args(["-c", "--", script, SHELL]).arg(programs::as_argument(program));
        shell.stdin(input.map_err(|error| Failure::file("read", program, &error))?);
        let capacity = integers.saturating_mul(BYTES_PER_INTEGER).saturating_add(SPARE_OUTPUT);
        process::supervise(&mut shell, capacity, self.runner)
    }

    fn integers(&self, stdout: &str) -> Vec<i128> {
        let parts: Vec<_> = match &self.reading.numbers {
            Some(pattern) => (pattern.captures_iter(stdout))
                .filter_map(|groups| Some(groups.get(1).or(groups.get(0))?.as_str()))
                .collect(),
            None => vec![stdout],
        };
        let found = parts.into_iter().flat_map(|part| self.integer.find_iter(part));
        let mut integers: Vec<_> =
            found.map(|it| it.as_str().parse().unwrap_or(i128::MAX)).collect();
        if self.reading.reversed {
            integers.reverse();
        }
        integers
    }
}

impl Script {
    /// Each `{}` becomes the shell's `$1`, as one word: the path itself is never read as code.
    fn new(command: &str) -> Self {
        if !command.contains("{}") {
            return Self::Input(command.to_owned());
        }
        let (mut script, mut quote, mut rest) = (String::new(), None, command.chars().peekable());
        while let Some(next) = rest.next() {
            if next == '{' && rest.next_if_eq(&'}').is_some() {
                script += match quote {
                    None => r#""$1""#,
                    Some('"') => "${1}",
                    Some(_) => r#"'"$1"'"#,
                };
                continue;
            }
            script.push(next);
            match (quote, next) {
                (None | Some('"'), '\\') => script.extend(rest.next()),
                (None, '"' | '\'') => quote = Some(next),
                (Some(open), _) if open == next => quote = None,
                _ => {}
            }
        }
        Self::Argument(script)
    }
}

/// Lends a text as a file. Its folder goes afterwards, with whatever a tool wrote beside it.
pub fn as_file<T>(text: &str, work: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
    let failure = |error: std::io::Error| {
        Failure::usage(format!("cannot write a temporary file: {}", reason(&error)))
    };
    let folder = tempfile::Builder::new().prefix("aps").tempdir().map_err(failure)?;
    let path = folder.path().join(STEM).with_extension("aps");
    fs::write(&path, text).map_err(failure)?;
    work(&path)
}

/// Why a command did not even start, if that is so.
fn obstacle(Finished { end, stderr, .. }: &Finished) -> Option<String> {
    // In a pipeline, only the shell's complaint tells that a command is missing.
    let complaint = stderr.lines().find_map(|line| line.strip_prefix(SHELL));
    // An interpreter starts well enough, and then does not find its script.
    let is_missing = |line: &&str| line.contains("No such file") && !line.contains(STEM);
    let cause = match (end.ok()?, complaint) {
        (_, Some(line)) => {
            line.trim_start_matches(|c: char| c.is_ascii_digit() || ": ".contains(c))
        }
        (0, None) => return None,
        (126 | 127, None) => stderr.lines().next().unwrap_or("no such command"),
        (_, None) => stderr.lines().find(is_missing)?,
    };
    Some(cause.to_owned())
}

fn pattern(text: &str) -> std::result::Result<Regex, regex_lite::Error> {
    RegexBuilder::new(text).multi_line(true).build()
}
