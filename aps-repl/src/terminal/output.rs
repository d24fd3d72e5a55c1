use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::Result;
use crate::failure::Failure;

/// Standard output: immediate at a terminal, buffered otherwise. Clones share one buffer.
#[derive(Clone)]
pub struct Output(Arc<Mutex<BufWriter<Stdout>>>);

impl Output {
    pub fn new() -> Self {
        // With no buffer of ours, the standard library's own writes each line as it ends.
        let capacity = if io::stdout().is_terminal() { 0 } else { 32 << 10 };
        Self(Arc::new(Mutex::new(BufWriter::with_capacity(capacity, io::stdout()))))
    }

    pub fn text(&self, text: impl Display) -> Result<()> {
        write!(self.lock(), "{text}").map_err(|error| Failure::output(&error))
    }

    pub fn line(&self, line: impl Display) -> Result<()> {
        self.text(format_args!("{line}\n"))
    }

    pub fn flush(&self) -> Result<()> {
        self.lock().flush().map_err(|error| Failure::output(&error))
    }

    /// A sink for an engine, which prints each item on a line.
    pub fn sink<T: Display>(&self) -> impl Fn(T) -> io::Result<()> + Send + Sync + use<T> {
        let output = self.clone();
        move |item| writeln!(output.lock(), "{item}")
    }

    fn lock(&self) -> MutexGuard<'_, BufWriter<Stdout>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
