//! A session on a real pseudo-terminal.

use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::support::{BINARY, root};

struct Terminal(PtySession);

impl Terminal {
    fn start(history: &Path) -> Self {
        let mut command = Command::new(BINARY);
        command.env("TERM", "xterm").env("NO_COLOR", "1").env("APS_HISTORY", history);
        let mut terminal = Self(spawn_command(command, Some(60_000)).unwrap());
        terminal.0.exp_string("aps> ").unwrap();
        terminal
    }

    fn press(&mut self, keys: &str, answer: &str) {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
        self.0.exp_string(answer).unwrap();
    }

    /// Also waits for the next prompt: keys that come before it may be lost to a Ctrl-C.
    fn enter(&mut self, keys: &str, answer: &str) {
        self.press(keys, answer);
        self.0.exp_string("aps> ").unwrap();
    }

    fn leave(mut self) {
        self.0.send_control('d').unwrap();
        self.0.exp_eof().unwrap();
    }
}

#[test]
fn several_lines_completion_ctrl_c_paste_and_history() {
    let folder = tempfile::tempdir().unwrap();
    let history = folder.path().join("new/history");
    let mut terminal = Terminal::start(&history);
    terminal.enter("FUN twofold int [n:int]\r(mul n\r2)\r", "twofold : (int -> int)");
    terminal.enter("(twof\t 21)\r", "42 : int");
    terminal.enter(":ty\ttwofold\r", "(int -> int)");

    terminal.press("(add 1", "1");
    terminal.enter("\x03", "\n");
    terminal.press("EC\t (mul 111 111); WHILE true []\r", "12321");
    terminal.enter("\x03", "interrupted");
    terminal.enter("\x1b[200~CONST a 5\nCONST b\n  (twofold a)\nb\x1b[201~\r", "10 : int");
    terminal.enter("(sub 1000 1)\r", "999 : int");
    terminal.leave();

    let mut terminal = Terminal::start(&history);
    terminal.enter("\x1b[A\r", "999 : int");
    terminal.leave();
}

#[test]
fn an_unwritable_history_is_only_a_warning() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut terminal = Terminal::start(&file.path().join("history"));
    terminal.enter("1\r", "warning: the history is not kept");
    terminal.enter("(add 1 2)\r", "3 : int");
    terminal.leave();
}

#[test]
fn the_history_of_an_earlier_release_still_opens() {
    let copy = tempfile::NamedTempFile::new().unwrap();
    std::fs::copy(root().join("tests/stored/aps.history"), &copy).unwrap();
    let mut terminal = Terminal::start(copy.path());
    terminal.enter("\x1b[A\r", "42 : int");
    terminal.leave();
}
