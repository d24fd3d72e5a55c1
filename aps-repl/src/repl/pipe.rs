//! A session whose input is not a terminal. The line editor would lose an unfinished form.

use std::io::{self, BufRead, Read};
use std::ops::ControlFlow;
use std::path::Path;

use aps::{Limits, Source};

use super::forms::Form;
use super::kernel::Kernel;
use super::session::Session;
use crate::failure::{Exit, Failure, Result};
use crate::files;
use crate::files::STDIN;

/// Obeys every input, and gives the exit code of the first error.
pub fn converse<K: Kernel>(mut session: Session<K>) -> Result<Exit> {
    let mut lines = lines(session.kernel.limits())?;
    let (mut exit, mut form, mut first_line) = (Exit::Success, Form::default(), 1);
    for number in 1.. {
        let line = lines.next().transpose()?;
        let input = match &line {
            Some(line) => form.push(&session.kernel, line),
            None => form.take(),
        };
        if let Some(input) = input {
            match session.obey(&input, STDIN, std::mem::replace(&mut first_line, number + 1)) {
                Ok(ControlFlow::Continue(())) => {}
                Ok(ControlFlow::Break(())) | Err(Failure::ClosedPipe) => break,
                Err(failure) if failure.exit() == Exit::Interrupted => return Err(failure),
                Err(failure) => exit = exit.or(session.console.report(&failure)),
            }
        }
        if line.is_none() {
            break;
        }
    }
    Ok(exit)
}

fn lines(limits: Limits) -> Result<Box<dyn Iterator<Item = Result<String>>>> {
    let unreadable = |error| Failure::file("read", Path::new(STDIN), &error);
    // UTF-16 cannot be cut at its line feeds before it is decoded.
    if matches!(
        io::stdin().lock().fill_buf().map_err(unreadable)?,
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..]
    ) {
        let source = files::read(Path::new("-"), limits)?;
        let lines: Vec<_> = source.text().lines().map(|line| Ok(line.to_owned())).collect();
        return Ok(Box::new(lines.into_iter()));
    }
    Ok(Box::new(std::iter::from_fn(move || {
        let mut bytes = Vec::new();
        match io::stdin().lock().take(limits.source_size() as u64 + 1).read_until(b'\n', &mut bytes)
        {
            Ok(0) => None,
            Ok(_) => Some(match Source::from_bytes_with(STDIN, &bytes, limits) {
                Ok(line) => Ok(line.text().trim_end_matches(['\r', '\n']).to_owned()),
                Err(error) => Err(error.into()),
            }),
            Err(error) => Some(Err(unreadable(error))),
        }
    })))
}
