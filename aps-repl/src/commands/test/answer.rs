//! What an implementation makes of a program, and how two of them can differ.

use aps::{ErrorKind, Interpreter, Limits, Program};

use super::process::Mishap;

/// The steps after which we give a program up, unless `--max-steps` says otherwise.
const STEPS: u64 = 10_000_000;

/// What implementations are asked.
#[derive(Clone, Copy, PartialEq)]
pub enum Question {
    /// What does the program print?
    Run,
    /// Is the program well typed?
    Check,
}

pub struct Answer {
    pub status: Status,
    /// Wider than ours, because other implementations may not overflow where we do.
    pub integers: Vec<i128>,
    /// Our diagnostic, or what the tool wrote.
    pub message: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Success,
    Failure,
    Mishap(Mishap),
}

/// The way in which the other implementation disagrees.
#[derive(Clone, Copy, PartialEq)]
pub enum Symptom {
    Output,
    Fails,
    Succeeds,
    Mishap(Mishap),
}

impl Question {
    /// Our own answer. There is none if the program passes a limit.
    pub fn answer(self, program: &aps::Result<Program>, limits: Limits) -> Option<Answer> {
        let result = match program {
            Ok(program) => self.ask(program, limits),
            Err(error) => return Answer::failure(error),
        };
        result.map_or_else(
            |error| Answer::failure(&error),
            |output| Some(Answer::new(Status::Success, &output, String::new())),
        )
    }

    fn ask(self, program: &Program, limits: Limits) -> aps::Result<Vec<i64>> {
        let checked = aps::typecheck(program)?;
        if self == Self::Check {
            return Ok(Vec::new());
        }
        let limits = limits.with_steps(limits.steps().unwrap_or(STEPS));
        Ok(Interpreter::new().with_limits(limits).run(&checked)?.output().to_vec())
    }
}

impl Answer {
    fn new(status: Status, output: &[i64], message: String) -> Self {
        Self { status, integers: output.iter().copied().map(i128::from).collect(), message }
    }

    fn failure(error: &aps::Error) -> Option<Self> {
        let message = format!("{} error: {}", error.kind(), error.message());
        (error.kind() != ErrorKind::Limit)
            .then(|| Self::new(Status::Failure, error.output(), message))
    }
}

impl Symptom {
    pub fn of(ours: &Answer, theirs: &Answer) -> Option<Self> {
        let differs = match (ours.status, theirs.status) {
            (_, Status::Mishap(mishap)) => return Some(Self::Mishap(mishap)),
            (Status::Success, Status::Success) => ours.integers != theirs.integers,
            (Status::Success, Status::Failure) => return Some(Self::Fails),
            (_, Status::Success) => return Some(Self::Succeeds),
            // A tool that prints at the end loses its output when it fails, and that is no bug.
            (_, Status::Failure) => ours.integers.iter().zip(&theirs.integers).any(|(a, b)| a != b),
        };
        differs.then_some(Self::Output)
    }
}
