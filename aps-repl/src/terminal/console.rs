use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::report::{complain, report};
use crate::failure::{Exit, Failure, Result};

/// Standard output: immediate at a terminal, buffered otherwise. Clones share one buffer.
#[derive(Clone)]
pub struct Console(Arc<Mutex<BufWriter<Stdout>>>);

impl Console {
    pub fn new() -> Self {
        // With no buffer of ours, the standard library's own writes each line as it ends.
        let capacity = if io::stdout().is_terminal() { 0 } else { 32 << 10 };
        Self(Arc::new(Mutex::new(BufWriter::with_capacity(capacity, io::stdout()))))
    }

    pub fn bytes(&self, bytes: &[u8]) -> Result<()> {
        self.lock().write_all(bytes).map_err(|error| Failure::output(&error))
    }

    pub fn text(&self, text: impl Display) -> Result<()> {
        write!(self.lock(), "{text}").map_err(|error| Failure::output(&error))
    }

    pub fn line(&self, line: impl Display) -> Result<()> {
        self.text(format_args!("{line}\n"))
    }

    pub fn lines(&self, lines: impl IntoIterator<Item: Display>) -> Result<()> {
        for line in lines {
            self.line(line)?;
        }
        Ok(())
    }

    pub fn flush(&self) -> Result<()> {
        self.lock().flush().map_err(|error| Failure::output(&error))
    }

    /// A sink for an engine, which prints each item on a line.
    pub fn sink<T: Display>(&self) -> impl Fn(T) -> io::Result<()> + Send + Sync + use<T> {
        let console = self.clone();
        move |item| writeln!(console.lock(), "{item}")
    }

    /// Tells a failure on standard error, after whatever was printed before.
    pub fn report(&self, failure: &Failure) -> Exit {
        // If this fails too, the first failure is still the one to tell.
        self.flush().ok();
        match failure {
            Failure::Program(error) => report(error),
            Failure::Usage(message) => complain("error", message),
            Failure::ClosedPipe | Failure::Interrupted => {}
        }
        failure.exit()
    }

    fn lock(&self) -> MutexGuard<'_, BufWriter<Stdout>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
