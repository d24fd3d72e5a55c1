//! A terminal that cannot move its cursor, as in Emacs. The line editor sees no Ctrl-C there.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal};
use std::os::fd::AsFd;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use aps::Source;
use nix::poll::{PollFd, PollFlags, poll};

use super::typed::Typed;
use crate::failure::{Failure, Result};
use crate::files::STDIN;
use crate::terminal;

/// Whether the line editor has no screen that it can draw on.
pub fn is_needed() -> bool {
    let term = std::env::var("TERM").unwrap_or_default().to_lowercase();
    let has_screen = io::stdout().is_terminal() || File::open("/dev/tty").is_ok();
    matches!(term.as_str(), "dumb" | "emacs" | "cons25") || !has_screen
}

pub struct Reader {
    input: BufReader<File>,
    /// Set by the signal's handler itself, so before any line that is typed after Ctrl-C is read.
    cancelled: Arc<AtomicBool>,
}

impl Reader {
    pub fn new() -> Result<Self> {
        let input = io::stdin().as_fd().try_clone_to_owned().map_err(Failure::terminal)?;
        let cancelled = Arc::default();
        signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&cancelled))
            .map_err(Failure::terminal)?;
        Ok(Self { input: BufReader::new(input.into()), cancelled })
    }

    pub fn read(&mut self, prompt: &str) -> Result<Typed> {
        self.cancelled.store(false, SeqCst);
        terminal::show(prompt);
        loop {
            let is_ready = self.wait();
            if self.cancelled.load(SeqCst) {
                terminal::show("\n");
                return Ok(Typed::Cancel);
            }
            if is_ready {
                break;
            }
        }
        let mut line = Vec::new();
        if self.input.read_until(b'\n', &mut line).map_err(Failure::terminal)? == 0 {
            terminal::show("\n");
            return Ok(Typed::End);
        }
        let line = Source::from_bytes(STDIN, &line)?;
        Ok(Typed::Text(line.text().trim_end_matches(['\r', '\n']).to_owned()))
    }

    /// Waits a moment for a line. Unlike a read, this ends when a signal comes.
    fn wait(&self) -> bool {
        let mut streams = [PollFd::new(self.input.get_ref().as_fd(), PollFlags::POLLIN)];
        !self.input.buffer().is_empty() || poll(&mut streams, 200_u8).is_ok_and(|ready| ready > 0)
    }
}
